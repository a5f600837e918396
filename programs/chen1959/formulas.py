"""Normal gravity, and the book's way of carrying it from parallels to northings.

Gravity is in mGal and angles in degrees. As in the book, lengths here are in kilometres.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.chen_gridding.projection import from_plane, to_plane

KILOMETRE = 1000
MINUTES = 60  # in a degree
STEP = 10  # minutes between the parallels from which table A is interpolated
K_MERIDIAN = 2  # degrees from the central meridian, where the distance between parallels is near its mean


class Formula(NamedTuple):
    """gamma = equator (1 + beta sin^2 B - beta1 sin^2 2B), with `equator` in mGal of the Potsdam system."""

    name: str
    equator: float
    beta: float
    beta1: float


INTERNATIONAL = Formula("International 1930", 978_049, 0.0052884, 0.0000059)
HELMERT = Formula("Helmert 1901-1909", 978_030, 0.005302, 0.000007)
FORMULAS = {"1930": INTERNATIONAL, "helmert": HELMERT}


def normal_gravity(latitude: ArrayLike, formula: Formula = INTERNATIONAL) -> Floats:
    """Normal gravity in mGal at sea level, from -90 to 90 degrees of latitude, as Chen (1959) gives it."""
    angle = np.radians(np.asarray(latitude, dtype=float))
    terms = formula.beta * np.sin(angle) ** 2 - formula.beta1 * np.sin(2 * angle) ** 2
    return np.asarray(formula.equator * (1 + terms))


def northing(latitude: ArrayLike, offset: float = 0) -> Floats:
    """The x of a parallel, `offset` degrees from the central meridian."""
    return to_plane(offset, latitude, 0)[0] / KILOMETRE


def latitude_at(x: ArrayLike, east: ArrayLike = 0) -> Floats:
    """The latitude of a point `east` of the central meridian."""
    return from_plane(np.multiply(x, KILOMETRE), np.multiply(east, KILOMETRE), 0)[1]


def gradient(south: ArrayLike, formula: Formula = INTERNATIONAL, minutes: int = STEP) -> Floats:
    """Equation (1): K in mGal/km, from the parallel `south` to the next."""
    north = np.add(south, minutes / MINUTES)
    rise = normal_gravity(north, formula) - normal_gravity(south, formula)
    return rise / (northing(north, K_MERIDIAN) - northing(south, K_MERIDIAN))


def parallel_below(x: ArrayLike) -> Floats:
    """The latitude of the last 10' parallel that the central meridian crosses before `x`."""
    return np.asarray(np.floor(latitude_at(x) * MINUTES / STEP) * STEP / MINUTES)


def interpolated_gravity(x: ArrayLike, formula: Formula = INTERNATIONAL) -> Floats:
    """Equation (2): gravity on the central meridian, from the parallel to the south and its K."""
    south = parallel_below(x)
    beyond: Floats = np.subtract(x, northing(south))
    return normal_gravity(south, formula) + gradient(south, formula) * beyond


def meridian_correction(x: ArrayLike, east: ArrayLike, formula: Formula = INTERNATIONAL) -> Floats:
    """What table C holds. Parallels bend poleward on the map, so off the meridian x overstates gravity."""
    return normal_gravity(latitude_at(x, east), formula) - normal_gravity(latitude_at(x), formula)
