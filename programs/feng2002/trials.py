"""Ground on which to try a template: cones and planes, whose corrections are known, and a real DEM."""

from collections.abc import Callable

import numpy as np

from programs.arrays import Floats
from programs.feng2002.surfaces import Grid
from programs.feng2002.template import DENSITY, GRAVITATION, INNER, OUTER, Template

SLAB = 2 * np.pi * GRAVITATION * DENSITY  # mGal per metre


def cone(slope: float) -> tuple[Callable[[Floats, Floats], Floats], float]:
    """The relief round a station on the apex, and its exact correction: 2 pi G rho (R2 - R1)(1 - cos a)."""
    angle = np.radians(slope)
    return lambda x, y: -np.tan(angle) * np.hypot(x, y), float(SLAB * (OUTER - INNER) * (1 - np.cos(angle)))


def plane(slope: float) -> tuple[Callable[[Floats, Floats], Floats], float]:
    """The same for a plane rising eastward: G rho (R2 - R1)(2 pi - 4 cos a K(sin^2 a))."""
    angle = np.radians(slope)
    mean, root = 1.0, np.cos(angle)
    for _ in range(8):  # the elliptic integral K is pi/2 over this arithmetic-geometric mean
        mean, root = (mean + root) / 2, np.sqrt(mean * root)
    return lambda x, y: np.tan(angle) * y, float(SLAB * (OUTER - INNER) * (1 - np.cos(angle) / mean))


def template_error(template: Template, relief: Callable[[Floats, Floats], Floats], exact: float) -> float:
    """By how many percent the template misses a cone's or a plane's correction."""
    sectors = template.sector_heights(relief(*template.offsets()))
    return float(100 * (template.ring_corrections(sectors).sum() / exact - 1))


def jacksboro() -> Grid:
    """The Jacksboro fault in Tennessee: matplotlib's sample DEM, its 3" cells taken as 92 x 74 m."""
    from matplotlib.cbook import get_sample_data

    with np.load(get_sample_data("jacksboro_fault_dem.npz", asfileobj=False)) as sample:
        return Grid(sample["elevation"][::-1].astype(float), 0, 0, (92, 74))


def stations_on(grid: Grid, count: int = 53, seed: int = 2002) -> tuple[Floats, Floats, Floats]:
    """x, y and height of random stations on the ground, with their rings inside the grid."""
    corner = np.array([grid.south, grid.west])
    size = np.multiply(grid.step, np.subtract(grid.values.shape, 1))
    x, y = np.random.default_rng(seed).uniform(corner + OUTER, corner + size - OUTER, (count, 2)).T
    return x, y, grid.heights(x, y)
