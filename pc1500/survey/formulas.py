"""Normal gravity by name, and the terms that carry it up to a station. Units: mGal, degrees, metres."""

import numpy as np

from pc1500.survey.provenance import PLATE
from programs import chen1959
from programs.arrays import Floats
from programs.ma1984.reduction import free_air_correction, slab_attraction

NAMES = {"grs80": "GRS80"} | {key: formula.name for key, formula in chen1959.FORMULAS.items()}
SLABS = {"plate": "an endless plate", "disc": "the 1984 disc of 20 km radius"}
# GRS80, in SI units.
MAJOR, MINOR = 6_378_137.0, 6_378_137.0 * (1 - 1 / 298.257222101)
GM, SPIN = 3.986005e14, 7.292115e-5


def normal_gravity(latitude: Floats, formula: str) -> Floats:
    """At sea level."""
    if formula == "grs80":
        return grs80(latitude, np.zeros_like(latitude))
    return chen1959.normal_gravity(latitude, chen1959.FORMULAS[formula])


def free_air_term(latitude: Floats, height: Floats, formula: str) -> Floats:
    """How much weaker normal gravity is at this height. The older formulas take Ma's series (1984)."""
    if formula == "grs80":
        return normal_gravity(latitude, formula) - grs80(latitude, height)
    return free_air_correction(latitude, height)


def grs80(latitude: Floats, height: Floats) -> Floats:
    """The ellipsoid's gravity at any height, in closed form.

    The point lies on a larger ellipsoid with the same foci, whose semi-minor axis is `u`.
    """
    sine2, focus2 = np.sin(np.radians(latitude)) ** 2, MAJOR**2 - MINOR**2
    along_normal = MAJOR**2 / np.sqrt(MAJOR**2 - focus2 * sine2)
    z2 = (along_normal * (MINOR / MAJOR) ** 2 + height) ** 2 * sine2
    half = ((along_normal + height) ** 2 * (1 - sine2) + z2 - focus2) / 2
    u2 = half + np.sqrt(half**2 + focus2 * z2)
    reduced2, focus = z2 / u2, np.sqrt(focus2)  # the squared sine of the reduced latitude
    ratio, own = np.sqrt(u2) / focus, MINOR / focus
    q0 = ((1 + 3 * own**2) * np.arctan(1 / own) - 3 * own) / 2
    q1 = 3 * (1 + ratio**2) * (1 - ratio * np.arctan(1 / ratio)) - 1
    attraction = (GM + (SPIN * MAJOR) ** 2 * focus * q1 / q0 * (reduced2 / 2 - 1 / 6)) / (u2 + focus2)
    flung = SPIN**2 * np.sqrt(u2) * (1 - reduced2)
    return np.asarray(1e5 * (attraction - flung) * np.sqrt((u2 + focus2) / (u2 + focus2 * reduced2)))


def slab_term(height: Floats, density: float, slab: str) -> Floats:
    """The pull of the rock between a station and sea level, for a density in g/cm3."""
    if slab == "plate":
        return PLATE * density * height
    return np.sign(height) * slab_attraction(np.abs(height), density)


def span(values: Floats) -> str:
    """Such as `14.9 to 15.2 mGal higher`."""
    low, high = (f"{value:z.1f}" for value in (np.abs(values).min(), np.abs(values).max()))
    if values.min() < 0 < values.max():
        return f"up to {high} mGal different"
    return f"{low if low == high else f'{low} to {high}'} mGal {'higher' if values.max() > 0 else 'lower'}"
