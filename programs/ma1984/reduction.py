"""From readings to anomalies (Ma 1984, sections 2.3 to 2.5). Gravity is in mGal, lengths in metres."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.fan_scale.table import ScaleTable, Segments
from programs.ma1984.coefficients import TEXT, Coefficients
from programs.ma1984.projection import geographic
from programs.ma1984.survey import Survey
from programs.ma1984.tide import earth_tide

DENSITY = 2.67  # g/cm³
TERRAIN_RADIUS = 20_000.0  # metres
BLOCK = 8192  # stations at a time: the series' many temporary arrays then stay in the processor's cache


class Reduction(NamedTuple):
    """One value for each row of the survey, the base stations included."""

    lon: Floats  # degrees
    lat: Floats
    tide: Floats  # mGal, as are the rest; it is taken from the reading
    drift: Floats  # added to the reading
    gravity: Floats
    normal: Floats
    free_air: Floats
    bouguer: Floats


def meter_gravity(reading: ArrayLike, scale: float | Segments, tide: ArrayLike) -> Floats:
    """Readings in mGal, less the tide. Their zero is arbitrary, and drifts."""
    if isinstance(scale, tuple):
        return np.asarray(ScaleTable.of(scale).to_mgal(reading) - np.asarray(tide))
    return np.asarray(np.multiply(reading, scale) - tide)


def drift_correction(meter: Floats, time: Floats, g_start: float, g_end: float) -> Floats:
    """What to add to each `meter` value so that the run closes on both bases, if the drift is steady.

    Gravity is in mGal and `time` in any unit; the first and last times must differ. Ma 1984, section 2.3.
    """
    misclosure = (meter[-1] - meter[0]) - (g_end - g_start)
    return np.asarray(-misclosure * (time - time[0]) / (time[-1] - time[0]))


def normal_gravity(latitude: ArrayLike) -> Floats:
    """Gravity in mGal at sea level on a smooth Earth, at a latitude from -90 to 90 degrees.

    Helmert's formula of 1901, in the Potsdam system, which is about 14 mGal too high. Ma 1984, section 2.4.
    """
    sine2 = np.sin(np.radians(latitude)) ** 2
    double_angle2 = 4 * sine2 * (1 - sine2)  # sin² 2φ
    return np.asarray(978030 * (1 + 0.005302 * sine2 - 0.000007 * double_angle2))


def free_air_correction(latitude: ArrayLike, height: ArrayLike) -> Floats:
    """By how many mGal normal gravity is weaker at `height` metres than at sea level.

    `latitude` is in degrees. The series stops at the height's square, so it is for heights on land.
    Ma 1984, section 2.4.
    """
    gradient = 0.3086 * (1 + 0.0007 * np.cos(2 * np.radians(latitude))) - np.multiply(0.72e-7, height)
    return np.asarray(gradient * height)


def slab_attraction(
    height: ArrayLike, density: float = DENSITY, terrain_radius: float = TERRAIN_RADIUS
) -> Floats:
    """The pull in mGal of a disc of rock between sea level and a station `height` metres above it.

    `density` is in g/cm³. The disc's `terrain_radius`, in metres, must be far larger than the height.
    Ma 1984, section 2.5.
    """
    thickness = np.asarray(height, dtype=float)
    return np.asarray((0.0419 - 0.02095 * thickness / terrain_radius) * density * thickness)


def reduce_survey(
    survey: Survey,
    coefficients: Coefficients = TEXT,
    density: float = DENSITY,
    terrain_radius: float = TERRAIN_RADIUS,
) -> Reduction:
    """Positions, gravity and anomalies for any number of stations, by Ma 1984, sections 2.1 to 2.5.

    `density` and `terrain_radius` are as for `slab_attraction`; `Survey` and `Reduction` give other units.
    """
    lon, lat, tide = np.empty((3, len(survey)))
    for start in range(0, len(survey), BLOCK):
        part = slice(start, start + BLOCK)
        lon[part], lat[part] = geographic(survey.x[part], survey.y[part], coefficients)
        tide[part] = earth_tide(survey.date, survey.time[part], lon[part], lat[part], coefficients)
    meter = meter_gravity(survey.reading, survey.scale, tide)
    drift = drift_correction(meter, survey.time, survey.g_start, survey.g_end)
    gravity = survey.g_start + (meter - meter[0] + drift)
    normal = normal_gravity(lat)
    free_air = gravity - normal + free_air_correction(lat, survey.height)
    bouguer = free_air - slab_attraction(survey.height, density, terrain_radius)
    return Reduction(lon, lat, tide, drift, gravity, normal, free_air, bouguer)
