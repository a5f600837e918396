"""Witnesses from outside the project: PROJ for coordinates, and JPL's ephemeris DE421 for the tide."""

import datetime
from contextlib import closing
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.ma1984.tide import BEIJING, ELASTIC_FACTOR

GM = {"moon": 4.9028e12, "sun": 1.32712440e20}  # m³/s²
MGAL = 1e-5  # m/s²


def proj_geographic(x: Floats, y: Floats, zone: int) -> tuple[Floats, Floats]:
    """Longitude and latitude on Krassovsky's ellipsoid, for `y` with its zone."""
    from pyproj import Proj

    projection = Proj(proj="tmerc", ellps="krass", lon_0=6 * zone - 3, k=1, x_0=zone * 1e6 + 5e5)
    lon, lat = projection(y, x, inverse=True)
    return lon, lat


def de421_tide(date: datetime.date, time: Floats, lon: ArrayLike, lat: ArrayLike) -> Floats:
    """What the Moon and the Sun add to gravity, in mGal, `time` hours after midnight in Beijing.

    This is Newton's law with no series: each body's pull on the station less its pull on the Earth's centre.
    """
    from skyfield.api import load, load_file, wgs84
    from skyfield.framelib import itrs
    from skyfield.nutationlib import iau2000b_radians

    moments = load.timescale(builtin=True).utc(date.year, date.month, date.day, time - BEIJING)
    moments._nutation_angles_radians = iau2000b_radians(moments)  # the short series: good to 0.001"
    lon, lat, _ = np.broadcast_arrays(lon, lat, time)
    station = wgs84.latlon(lat, lon).itrs_xyz.m
    east, north = np.radians(lon), np.radians(lat)
    up = np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    pull = np.zeros_like(station)
    with closing(load_file(str(files("skyfield_data") / "data" / "de421.bsp"))) as ephemeris:
        for name, mass in GM.items():
            body = (ephemeris[name] - ephemeris["earth"]).at(moments).frame_xyz(itrs).m
            for sign, line in ((1, body - station), (-1, body)):
                pull += sign * mass * line / np.linalg.norm(line, axis=0) ** 3
    return np.asarray(-ELASTIC_FACTOR * (pull * up).sum(axis=0) / MGAL)
