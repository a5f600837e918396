"""Normal gravity by name, and the terms that carry it up to a station. Units: mGal, degrees, metres."""

import numpy as np

from pc1500.formats.tables.provenance import PLATE
from programs import chen1959
from programs.arrays import Floats
from programs.ma1984.reduction import free_air_correction, slab_attraction

NAMES = {"grs80": "GRS80"} | {key: formula.name for key, formula in chen1959.FORMULAS.items()}
SLABS = {"plate": "an endless plate", "disc": "the 1984 disc of 20 km radius"}


def normal_gravity(latitude: Floats, formula: str) -> Floats:
    """At sea level. GRS80's is Somigliana's closed form, with the constants of Moritz (1980)."""
    if formula != "grs80":
        return chen1959.normal_gravity(latitude, chen1959.FORMULAS[formula])
    sine2 = np.sin(np.radians(latitude)) ** 2
    return np.asarray(978032.67715 * (1 + 0.001931851353 * sine2) / np.sqrt(1 - 0.00669438002290 * sine2))


def free_air_term(latitude: Floats, height: Floats, formula: str) -> Floats:
    """How much weaker normal gravity is at this height, to second order. Old formulas take Ma's (1984)."""
    if formula != "grs80":
        return free_air_correction(latitude, height)
    sine2 = np.sin(np.radians(latitude)) ** 2
    return np.asarray((0.3087691 - 0.0004398 * sine2) * height - 7.2125e-8 * height**2)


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
