"""How far the machine's unrounded results may lie from the port's, from its precision alone.

A variable keeps ten digits, so storing a value moves it by at most half a unit of its tenth digit. Within an
expression twelve are kept. Each bound adds up the worst case of every such rounding in either program,
times its effect on the result. The port's own error, near the sixteenth digit, is nothing beside these.
"""

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.ma1984 import Reduction, Survey, projection, reduction, tide

RELATIVE = 5e-10  # the most that storing changes a value, as a share of it
# mGal per radian. The Moon's tide at perigee changes by 0.245 per radian of zenith angle; its longitude
# moves up to 1.2 times as fast as its mean longitude, and its distance adds 0.045.
TIDE_SLOPE = 0.35
LARGEST_TIDE = 0.25  # mGal


def stored(value: ArrayLike) -> Floats:
    """Half a unit of the tenth digit."""
    return np.asarray(RELATIVE * 10 ** np.floor(np.log10(np.maximum(np.abs(value), 0.1))))


def working(value: ArrayLike) -> Floats:
    """A whole unit of the twelfth digit: what one operation can lose."""
    return stored(value) / 50


def error_bounds(survey: Survey, results: Reduction) -> dict[str, Floats]:
    """For each result that the machine keeps, its bound at each row: in degrees or mGal."""
    lon, lat = _position(survey, results)
    tides = _tide(survey)
    gravity = _gravity(survey, results, tides)
    # Normal gravity is 978030 times a sum near 1: two additions, and less than a third for all the rest.
    normal = stored(results.normal) + 3 * working(1.0) * results.normal
    height_term = results.free_air - results.gravity + results.normal
    free_air = gravity + normal + 2 * stored(height_term) + 2 * stored(results.free_air)
    bouguer = free_air + 2 * stored(results.free_air - results.bouguer) + 2 * stored(results.bouguer)
    return {
        "lon": lon,
        "lat": lat,
        "tide": tides,
        "gravity": gravity,
        "free_air": free_air,
        "bouguer": bouguer,
    }


def routine_bounds(survey: Survey, results: Reduction) -> dict[str, Floats]:
    """The same for every routine's results, by their names in routines.py. They only place a fault."""
    kept = error_bounds(survey, results)
    centuries = tide.julian_centuries(survey.date, survey.time)
    now, shifted = tide.mean_elements(centuries), tide.mean_elements(centuries + stored(centuries))
    s, h, p, n, ps, tilt = (np.abs(b - a) + 4 * stored(a) for a, b in zip(now, shifted, strict=True))
    angle = _angle(survey)
    height_term = results.free_air - results.gravity + results.normal
    return {
        "longitude": kept["lon"],
        "latitude": kept["lat"],
        "centuries": 2 * stored(centuries),
        **{"s": s, "h": h, "p": p, "N": n, "ps": ps, "ε": tilt},
        **{"c/r": 0.1 * np.radians(angle) + 4 * RELATIVE, "λ": 1.2 * angle, "β": 0.2 * angle},
        **{"cs/rs": 0.02 * np.radians(h + ps) + 2 * RELATIVE, "λs": 1.5 * h},
        "θ": 2 * h + 4 * stored(now.sun + 2000),
        **{"cos Z": 1.2 * np.radians(angle), "cos Zs": np.radians(angle)},
        "tide": kept["tide"],
        "meter": kept["tide"] + 2 * stored(reduction.meter_gravity(survey.reading, survey.scale, 0)),
        "drift": kept["gravity"] - stored(results.gravity),
        "gravity": kept["gravity"],
        "normal gravity": stored(results.normal) + 3 * working(1.0) * results.normal,
        "free-air correction": 3 * stored(height_term),
        "free-air anomaly": kept["free_air"],
        "slab": 3 * stored(results.free_air - results.bouguer),
        "Bouguer anomaly": kept["bouguer"],
    }


def _position(survey: Survey, results: Reduction) -> tuple[Floats, Floats]:
    footpoint = projection.footpoint_latitude(survey.x)
    # The footpoint is stored, and so is its first coefficient; its polynomial has six terms.
    leading = stored(projection.FOOTPOINT[1]) * np.abs(survey.x) / projection.MEGAMETRE
    footpoint_error = stored(footpoint) + leading + 6 * working(footpoint)
    # The steps from there, south and east, each pass through at most eight stored values.
    south = np.abs(footpoint - results.lat)
    east = np.abs(results.lon - projection.central_meridian(survey.y))
    slope = np.abs(np.tan(np.radians(footpoint)))
    lon = (
        stored(results.lon)
        + working(results.lon)
        + east * (8 * RELATIVE + slope * np.radians(footpoint_error))
    )
    return lon, stored(results.lat) + working(results.lat) + footpoint_error + south * 8 * RELATIVE


def _angle(survey: Survey) -> Floats:
    """Degrees by which the Moon, the Sun and the meridian may together be out of place."""
    centuries = tide.julian_centuries(survey.date, survey.time)
    now, shifted = tide.mean_elements(centuries), tide.mean_elements(centuries + stored(centuries))
    angle = (shifted.moon - now.moon) + (shifted.sun - now.sun)
    # Neither program reduces its angles, which reach a million degrees. Each is stored up to four times,
    # and the original stores the Moon's four times more in radians. Sidereal time is under h + 1000.
    angle += 4 * (stored(now.moon) + np.degrees(stored(np.radians(now.moon))) + stored(now.sun + 1000))
    return np.asarray(angle)


def _tide(survey: Survey) -> Floats:
    return np.asarray(TIDE_SLOPE * np.radians(_angle(survey)) + 20 * RELATIVE * LARGEST_TIDE)


def _gravity(survey: Survey, results: Reduction, tides: Floats) -> Floats:
    meter = reduction.meter_gravity(survey.reading, survey.scale, results.tide)
    duration = survey.time[-1] - survey.time[0]
    share = (survey.time - survey.time[0]) / duration
    # A row's error: its tide, its stored meter value, and the drift during the rounding of its time.
    row = tides + 2 * stored(meter) + 2 * stored(survey.time) * abs(results.drift[-1] / duration)
    spread = row + np.abs(1 - share) * row[0] + np.abs(share) * row[-1]
    # The original stores gravity twice: first as the excess over 979000.
    sums = stored(results.gravity - 979000) + stored(results.gravity) + working(results.gravity)
    return np.asarray(spread + 3 * RELATIVE * np.abs(results.drift) + sums)
