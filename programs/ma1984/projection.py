"""Gauss-Krueger coordinates to longitude and latitude, on Krassovsky's ellipsoid (Ma 1984, section 2.1)."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.ma1984.coefficients import TEXT, Coefficients

SEMI_MAJOR_AXIS = 6_378_245.0  # metres
MEGAMETRE = 1_000_000.0  # the zone number stands in front of y, in this place
FALSE_EASTING = 500_000.0
ZONE_WIDTH = 6  # degrees
# Degrees from x in megametres. The text names these coefficients; only the listing gives their values.
# They are fitted to China, and hold 0.02 seconds only from 0 to 6,500 km.
FOOTPOINT = (0, 9.04353692458, -0.00001007623, -0.00074438204, -0.00000463064, 0.00000505846, -0.00000016754)


def footpoint_latitude(x: ArrayLike) -> Floats:
    """The latitude, in degrees, of the point on the central meridian whose northing is `x` metres."""
    return np.asarray(polyval(np.asarray(x, dtype=float) / MEGAMETRE, FOOTPOINT))


def central_meridian(y: ArrayLike) -> Floats:
    """The longitude, in degrees, of the middle of the zone whose number leads the easting `y`."""
    return np.asarray((np.floor(np.divide(y, MEGAMETRE)) - 0.5) * ZONE_WIDTH)


def geographic(x: ArrayLike, y: ArrayLike, coefficients: Coefficients = TEXT) -> tuple[Floats, Floats]:
    """Longitude and latitude in degrees, from northing `x` and zoned easting `y` in metres.

    `x` should be from 0 to 6,500 km, and `y` lie in its six-degree zone. Ma 1984, section 2.1.
    """
    easting = np.mod(y, MEGAMETRE) - FALSE_EASTING
    footpoint = footpoint_latitude(x)
    tangent = np.tan(np.radians(footpoint))
    t2 = tangent**2
    cosine2 = 1 / (1 + t2)
    eta2 = coefficients.second_eccentricity**2 * cosine2
    w2 = 1 - coefficients.eccentricity**2 * (1 - cosine2)
    prime_vertical = SEMI_MAJOR_AXIS / np.sqrt(w2)  # the two radii of curvature, N and M
    meridian = prime_vertical * (1 - coefficients.eccentricity**2) / w2
    q2 = (easting / prime_vertical) ** 2

    south = 1 - q2 / 12 * (5 + 3 * t2 + eta2 - 9 * eta2 * t2) + q2**2 / 360 * (61 + 90 * t2 + 45 * t2**2)
    south *= tangent * easting**2 / (2 * meridian * prime_vertical)
    east = 1 - q2 / 6 * (1 + 2 * t2 + eta2) + q2**2 / 120 * (5 + 28 * t2 + 24 * t2**2 + eta2 * (6 + 8 * t2))
    east *= easting / (prime_vertical * np.sqrt(cosine2))
    return central_meridian(y) + np.degrees(east), footpoint - np.degrees(south)
