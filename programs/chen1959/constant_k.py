"""The method that the book's tables replace: one gradient K for a whole survey some 20 km across."""

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.chen1959.formulas import INTERNATIONAL, Formula, normal_gravity, northing

K_AT_45 = 0.8122  # mGal/km; the book takes it from the International formula


def constant_k(latitude: ArrayLike) -> Floats:
    """K = 0.8122 sin 2B: how fast normal gravity rises northward, in mGal/km."""
    return np.asarray(K_AT_45 * np.sin(2 * np.radians(latitude)))


def by_constant_k(latitude: ArrayLike, base: float, formula: Formula = INTERNATIONAL) -> Floats:
    """Normal gravity in mGal: that at the latitude of the `base`, plus its K times the kilometres north.

    Latitudes are in degrees. The error grows as the square of that distance: at 30 degrees, 0.01 mGal at
    10 km and 0.7 at 100 km. This is the older method that Chen (1959) describes.
    """
    return normal_gravity(base, formula) + constant_k(base) * (northing(latitude) - northing(base))
