"""Witnesses that owe the ports nothing: PROJ, JPL's ephemeris DE421, and workings from first principles.

Nothing here comes from `programs`, not even a constant: a fault that both sides shared would go unseen.
As in the papers, x is north and y is east; lengths are in metres, angles in degrees and gravity in mGal.
"""

import datetime
import math
from collections.abc import Callable, Sequence
from contextlib import closing
from importlib.resources import files
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Relief = Callable[[Floats, Floats], Floats]

AXIS, FLATTENING = 6_378_245.0, 1 / 298.3  # Krassovsky's ellipsoid
ECCENTRICITY = math.sqrt(FLATTENING * (2 - FLATTENING))
SPIN = 2 * math.pi / 86_164.1  # the Earth's, in radians a second
GM = {"moon": 4.9028e12, "sun": 1.32712440e20}  # m³/s²
MGAL = 1e-5  # m/s²
TIDAL_FACTOR, BEIJING = 1.15, 8  # as Ma gives them
ROCK = 6.67e-11 * 2670 / MGAL  # Feng's G times his density, in mGal/m


def proj_geographic(x: Floats, y: Floats, zone: int) -> tuple[Floats, Floats]:
    """Longitude and latitude on Krassovsky's ellipsoid, for `y` with its zone."""
    from pyproj import Proj

    projection = Proj(proj="tmerc", ellps="krass", lon_0=6 * zone - 3, k=1, x_0=zone * 1e6 + 5e5)
    lon, lat = projection(y, x, inverse=True)
    return lon, lat


def de421_tide(date: datetime.date, time: Floats, lon: ArrayLike, lat: ArrayLike) -> Floats:
    """What the Moon and the Sun add to gravity, `time` hours after midnight in Beijing.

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
    return np.asarray(-TIDAL_FACTOR * (pull * up).sum(axis=0) / MGAL)


def gauss_plane(east: ArrayLike, latitude: ArrayLike) -> tuple[Floats, Floats]:
    """(x, y) of a point so many degrees `east` of the meridian, by the projection's definition.

    x + iy is the meridian's arc up to the complex latitude whose isometric latitude is the point's + i east.
    """
    e, sine = ECCENTRICITY, np.sin(np.radians(latitude))
    isometric = np.arctanh(sine) - e * np.arctanh(e * sine) + 1j * np.radians(east)
    for _ in range(8):  # each pass gains two digits
        sine = np.tanh(isometric + e * np.arctanh(e * sine))
    angle, (nodes, weights) = np.asarray(np.arcsin(sine)), leggauss(12)
    curvature = AXIS * (1 - e**2) / (1 - (e * np.sin(angle[..., None] * (nodes + 1) / 2)) ** 2) ** 1.5
    arc = curvature @ weights * angle / 2
    return arc.real, arc.imag


def international(latitude: ArrayLike) -> Floats:
    """Normal gravity by the formula of 1930."""
    cosine = np.cos(2 * np.radians(latitude))
    return np.asarray(978_049 * (1 + 0.0052884 * (1 - cosine) / 2 - 0.0000059 * (1 - cosine**2)))


def helmert(latitude: ArrayLike) -> Floats:
    """Normal gravity by the formula of 1901."""
    cosine = np.cos(2 * np.radians(latitude))
    return np.asarray(978_030 * (1 + 0.005302 * (1 - cosine) / 2 - 0.000007 * (1 - cosine**2)))


def terrain(relief: Relief, inner: float = 50, outer: float = 2000) -> float:
    """The pull of smooth ground between two circles: Newton's law, integrated with no template."""
    nodes, weights = leggauss(64)
    radius = (inner + (outer - inner) * (nodes + 1) / 2)[:, None]
    turn = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    height = relief(radius * np.cos(turn), radius * np.sin(turn))
    return float(
        ROCK * np.pi * (outer - inner) * weights @ (1 - radius / np.hypot(radius, height)).mean(axis=1)
    )


def five_point_terrain(relief: Relief, radii: Sequence[float], sectors: int, turn: float = 0) -> float:
    """Feng's section 1, one sector at a time."""
    total, edges = 0.0, np.radians(turn + np.linspace(0, 360, sectors + 1))
    for a, b in pairwise(radii):
        for left, right in pairwise(edges):
            r, angle = np.array([[a, a, b, b, (a + b) / 2], [left, right, left, right, (left + right) / 2]])
            rise = relief(r * np.cos(angle), r * np.sin(angle)).mean()
            total += ROCK * (right - left) * (b - a + math.hypot(a, rise) - math.hypot(b, rise))
    return total


def nearest(points: Floats, nodes: Floats, count: int) -> Integers:
    """The numbers of each node's nearest stations, in order, from the distance to every one."""
    squares = (points[:, 0] - nodes[:, :1]) ** 2 + (points[:, 1] - nodes[:, 1:]) ** 2
    found = np.argpartition(squares, count - 1)[:, :count]
    return np.take_along_axis(found, np.take_along_axis(squares, found, 1).argsort(), 1)


def automatic_work(points: Floats, axis: Floats, chosen: Integers) -> list[int]:
    """How many stations the gridding paper's steps must measure in each row, given each node's answer."""
    work, behind, largest = [], -np.inf, np.inf
    for x, row in zip(axis, points[chosen].reshape(len(axis), len(axis), -1, 2), strict=True):
        nodes = np.column_stack([np.full_like(axis, x), axis])[:, None]
        start = [largest + axis[1] - axis[0], *np.linalg.norm(row[:-1] - nodes[1:], axis=2).max(axis=1)]
        work.append(int((np.abs(points[points[:, 0] >= behind, 1:] - axis) <= start).sum()))
        largest = np.linalg.norm(row - nodes, axis=2).max()
        behind = max(behind, x - largest)
    return work


def interpolated(offsets: Floats, values: Floats) -> tuple[float, float, float]:
    """One node by the gridding paper's three formulas: inverse distance, (24) to (26), and (27)."""
    x, y = offsets.T
    surface = np.linalg.lstsq(np.column_stack([x**0, x, y, x * y, x**2, y**2]), values, rcond=None)[0]
    stations = range(len(values))
    weights = [
        math.prod(x[j] * y[j] / (x[i] - x[j]) / (y[i] - y[j]) for j in stations if j != i) for i in stations
    ]
    return float(np.average(values, weights=1 / (x**2 + y**2))), float(surface[0]), float(values @ weights)
