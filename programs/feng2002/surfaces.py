"""The ground: a grid of heights, or scattered points joined into triangles.

As in the papers, x is north and y is east. A height that is not known is NaN.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from programs.arrays import Floats
from programs.chen_gridding.projection import FLATTENING, SEMI_MAJOR_AXIS
from programs.feng2002.mesh import Mesh, tree_of

SMALLEST_GAP = 400.0  # metres: a valley floor may well lie this far from any contour
GAP_SPACINGS = 4  # or this many times the points' mean spacing, if that is more
FULL_LATTICE = 0.9  # points that fill this much of a regular lattice are a grid


class Surface(Protocol):
    """What the terrain correction asks of the ground. Positions are in the surface's own units."""

    def heights(self, x: Floats, y: Floats) -> Floats: ...

    def unit(self, x: Floats) -> tuple[Floats, Floats]:
        """Metres to a unit of x and to a unit of y."""

    def margin(self, x: Floats, y: Floats) -> Floats:
        """Metres to the nearest edge; negative outside."""

    def voids(self, x: float, y: float, radius: float) -> tuple[Floats, Floats]:
        """For each NODATA within about `radius`: the least and greatest distance of the ground it spoils."""


def metres_per_degree(latitude: Floats) -> tuple[Floats, Floats]:
    """Along the meridian, and along the parallel."""
    angle, eccentricity2 = np.radians(latitude), FLATTENING * (2 - FLATTENING)
    bulge = 1 - eccentricity2 * np.sin(angle) ** 2
    along_normal = np.radians(SEMI_MAJOR_AXIS) / np.sqrt(bulge)
    return along_normal * (1 - eccentricity2) / bulge, along_normal * np.cos(angle)


@dataclass(frozen=True)
class Grid:
    """Heights in metres, `values[row, column]`, at cells' centres from the south-west; bilinear between."""

    values: Floats
    south: float
    west: float
    step: tuple[float, float]  # north, east
    degrees: bool = False  # x is latitude and y longitude

    def __post_init__(self) -> None:
        if self.values.ndim != 2 or min(self.values.shape) < 2 or not min(self.step) > 0:
            raise ValueError("a DEM needs at least 2 x 2 cells, of a size above 0")

    @cached_property
    def _flat(self) -> Floats:
        return np.ascontiguousarray(self.values, dtype=float).ravel()

    @cached_property
    def _complete(self) -> bool:
        return not np.isnan(self._flat).any()

    def _cell(self, x: Floats | float, y: Floats | float) -> tuple[Floats, Floats]:
        return np.subtract(x, self.south) / self.step[0], np.subtract(y, self.west) / self.step[1]

    def heights(self, x: Floats, y: Floats) -> Floats:
        """The edge cells' slopes run on beyond their centres: `margin` says where the grid ends."""
        (rows, columns), (up, across) = self.values.shape, self._cell(x, y)
        row, column = (
            np.clip(up, 0, rows - 2).astype(np.intp),
            np.clip(across, 0, columns - 2).astype(np.intp),
        )
        up, across, corner = up - row, across - column, row * columns + column
        south_west, south_east, north_west, north_east = (
            self._flat[shift:].take(corner) for shift in (0, 1, columns, columns + 1)
        )
        south = south_west + (south_east - south_west) * across
        return np.asarray(south + (north_west + (north_east - north_west) * across - south) * up)

    def unit(self, x: Floats) -> tuple[Floats, Floats]:
        return metres_per_degree(x) if self.degrees else (np.ones_like(x), np.ones_like(x))

    def margin(self, x: Floats, y: Floats) -> Floats:
        axes = zip(self._cell(x, y), self.values.shape, self.step, self.unit(x), strict=True)
        north, east = (np.minimum(at + 0.5, size - 0.5 - at) * step * unit for at, size, step, unit in axes)
        return np.asarray(np.minimum(north, east))

    def voids(self, x: float, y: float, radius: float) -> tuple[Floats, Floats]:
        if self._complete:
            return np.empty(0), np.empty(0)
        centre, metres = np.array(self._cell(x, y)), np.multiply(self.step, self.unit(np.asarray(x)))
        low = np.clip(centre - radius / metres - 1, 0, self.values.shape).astype(int)
        high = np.clip(centre + radius / metres + 2, 0, self.values.shape).astype(int)
        cells = np.argwhere(np.isnan(self.values[low[0] : high[0], low[1] : high[1]]))
        away = np.abs(cells + low - centre)
        # Interpolation spreads a void as far as the centres of the cells around it.
        return np.hypot(*(np.maximum(away - 1, 0) * metres).T), np.hypot(*((away + 1) * metres).T)


class Slanted:
    """A grid in any projection, whose rows and columns need be neither square nor set to the north.

    `scale` is the matrix from metres on the ground (north, east) to (rows, columns).
    """

    def __init__(self, values: Floats, scale: Floats) -> None:
        step = 1 / np.linalg.norm(scale, axis=1)  # metres between rows, and between columns
        self._grid, self._turn = Grid(values, 0, 0, tuple(step)), scale * step[:, None]
        self._most, self._least = np.linalg.svd(self._turn, compute_uv=False)  # 1 if they cross squarely

    def _turned(self, x: Floats | float, y: Floats | float) -> tuple[Any, Any]:
        (a, b), (c, d) = self._turn
        return a * x + b * y, c * x + d * y

    def heights(self, x: Floats, y: Floats) -> Floats:
        return self._grid.heights(*self._turned(x, y))

    def unit(self, x: Floats) -> tuple[Floats, Floats]:
        return self._grid.unit(x)

    def margin(self, x: Floats, y: Floats) -> Floats:
        return self._grid.margin(*self._turned(x, y))

    def voids(self, x: float, y: float, radius: float) -> tuple[Floats, Floats]:
        nearest, furthest = self._grid.voids(*self._turned(x, y), radius * self._most)
        return nearest / self._most, furthest / self._least


class Triangles:
    """Scattered points in metres, as from digitised contours; linear over their Delaunay triangles.

    Ground further than `gap` from every point is unknown. Needs scipy.
    """

    def __init__(self, x: Floats, y: Floats, height: Floats, gap: float | None = None) -> None:
        from scipy.spatial import ConvexHull, QhullError

        x, y, self._height, _ = merge_repeats(x, y, height)
        if len(x) < 3:
            raise ValueError("a DEM needs at least three points in different places")
        # Eight-digit coordinates would cost Qhull its precision.
        self._origin = np.array([x.mean(), y.mean()])
        self._points = self._local(x, y)
        try:
            hull = ConvexHull(self._points)
        except QhullError:
            raise ValueError("the DEM's points lie on one line") from None
        self._edges, self._corners = hull.equations, hull.vertices
        self._voids = tree_of(self._points[np.isnan(self._height)])
        self._usual_gap = max(SMALLEST_GAP, GAP_SPACINGS * float(np.sqrt(hull.volume / len(x))))
        self.gap = gap or self._usual_gap
        self._mesh = Mesh(self._points, self._corners)

    def _local(self, x: Floats, y: Floats) -> Floats:
        return np.asarray(np.stack([x, y], axis=-1) - self._origin)

    def prepare(self, x: Floats, y: Floats, radius: float) -> None:
        """Heights will be asked for within `radius` of these places: only that need be triangulated."""
        self._mesh.cover(self._local(x, y), radius + self._usual_gap)  # triangles cross the last ring

    def heights(self, x: Floats, y: Floats) -> Floats:
        points = self._local(x, y).reshape(-1, 2)
        heights = np.full(len(points), np.nan)
        found, corners, weights = self._mesh.triangles(points, self.gap)
        heights[found] = (weights * self._height[corners]).sum(axis=1) / weights.sum(axis=1)
        return heights.reshape(np.shape(x))

    def unit(self, x: Floats) -> tuple[Floats, Floats]:
        return np.ones_like(x), np.ones_like(x)

    def margin(self, x: Floats, y: Floats) -> Floats:
        return np.asarray(-np.max(self._local(x, y) @ self._edges[:, :2].T + self._edges[:, 2], axis=-1))

    def voids(self, x: float, y: float, radius: float) -> tuple[Floats, Floats]:
        centre = np.array([x, y]) - self._origin
        distance = np.hypot(*(self._voids.data[self._voids.query_ball_point(centre, radius)] - centre).T)
        return distance, distance


def merge_repeats(x: Floats, y: Floats, height: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each position once: x, y, the mean of its heights, and how far apart they were."""
    order = np.lexsort((y, x))
    x, y, height = x[order], y[order], height[order]
    first = np.flatnonzero((np.diff(x, prepend=np.inf) != 0) | (np.diff(y, prepend=np.inf) != 0))
    spread = np.maximum.reduceat(height, first) - np.minimum.reduceat(height, first)
    return x[first], y[first], np.add.reduceat(height, first) / np.diff(first, append=len(x)), spread


def as_grid(x: Floats, y: Floats, height: Floats, degrees: bool = False) -> Grid | None:
    """The grid that these points are, if they were exported from one. Its missing nodes are NODATA."""
    x, y, height, _ = merge_repeats(x, y, height)
    (norths, rows), (easts, columns) = np.unique(x, return_inverse=True), np.unique(y, return_inverse=True)
    if min(len(norths), len(easts)) < 2 or len(x) < FULL_LATTICE * len(norths) * len(easts):
        return None
    north, east = (float(np.ptp(axis)) / (len(axis) - 1) for axis in (norths, easts))
    for axis, step in ((norths, north), (easts, east)):
        if np.abs(axis - axis[0] - step * np.arange(len(axis))).max() > step / 100:  # more than rounding
            return None
    values = np.full((len(norths), len(easts)), np.nan)
    values[rows, columns] = height
    return Grid(values, float(norths[0]), float(easts[0]), (north, east), degrees)
