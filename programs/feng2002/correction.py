"""The terrain correction of many stations, and the paper's two estimates of its error."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from programs.arrays import Floats, floats
from programs.feng2002.surfaces import Surface, Triangles
from programs.feng2002.template import CONVERGED, DENSITY, Template

BATCH = 12_000  # heights read at once: few enough to stay in the processor's cache
CHECK_TURN = 10.0  # degrees
TOUCH = 1e-6  # metres by which rounding may push a ring over an edge that it only touches


class Correction(NamedTuple):
    """By station and ring. Ground that is not known is never taken as flat: such a ring is NaN."""

    rings: Floats  # mGal
    outside: NDArray[np.bool_]  # the ring leaves the DEM; any other NaN met NODATA or a gap

    @property
    def total(self) -> Floats:
        """Each station's correction in mGal, to be added to its Bouguer anomaly."""
        return np.asarray(self.rings.sum(axis=-1))


def terrain_correction(
    surface: Surface,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    template: Template = CONVERGED,
    density: float = DENSITY,
    advance: Callable[[int], object] = lambda stations: None,
) -> Correction:
    """Each station's correction in mGal, by Feng (2002), equation (1), for a flat Earth out to 50 km.

    `x` (north) and `y` (east) are in the surface's own coordinates, `height` in metres, `density` in g/cm³.
    """
    x, y, height = (values.ravel() for values in floats(x, y, height))
    radii, (north, east) = np.array(template.radii), template.offsets()
    if isinstance(points := getattr(surface, "ground", surface), Triangles):  # a Selection has its own
        points.prepare(x, y, radii[-1])
    rings = np.empty((len(x), template.rings))
    outside = np.empty(rings.shape, dtype=bool)
    size = max(1, BATCH // north.size)
    for start in range(0, len(x), size):
        batch = slice(start, start + size)
        here_x, here_y = x[batch, None, None], y[batch, None, None]
        unit_x, unit_y = surface.unit(here_x)
        ground = surface.heights(here_x + north / unit_x, here_y + east / unit_y)
        relief = template.sector_heights(ground) - height[batch, None, None]
        rings[batch] = template.ring_corrections(relief, density)
        outside[batch] = radii[1:] > surface.margin(x[batch], y[batch])[:, None] + TOUCH
        advance(len(here_x))
    rings[outside] = np.nan
    for station in range(len(x)):  # a void may lie between the template's points
        nearest, furthest = surface.voids(x[station], y[station], radii[-1])
        if nearest.size:
            begun = np.searchsorted(np.sort(nearest), radii[1:])
            ended = np.searchsorted(np.sort(furthest), radii[:-1])
            rings[station, begun > ended] = np.nan
    return Correction(rings, outside)


def turned(template: Template) -> Template:
    """The paper's first check: 10 degrees on, or half a sector where 10 would land on the same edges."""
    sector = 360 / template.sectors
    turn = sector / 2 if template.sectors * CHECK_TURN % 360 == 0 else CHECK_TURN
    return replace(template, rotation=template.rotation % 360 + turn)


def doubled(template: Template) -> Template:
    """Its second check: twice the sectors."""
    return replace(template, sectors=2 * template.sectors)


def repeat_error(first: Floats, second: Floats) -> float:
    """Feng's equation (2), for two results of equal weight and in their unit: sqrt(sum d^2 / 2n)."""
    return reference_error(first, second) / 2**0.5


def reference_error(result: Floats, better: Floats) -> float:
    """Feng's equation (3), against a result taken as true: sqrt(sum d^2 / n) over the stations in both."""
    differences = (result - better)[np.isfinite(result - better)]
    return float(np.sqrt(np.mean(differences**2))) if differences.size else float("nan")
