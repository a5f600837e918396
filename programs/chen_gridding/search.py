"""Finding the stations nearest to each node: by a k-d tree, or by the paper's automatic search.

Points are rows of (x, y). Each search yields one row of nodes at a time, as an array of station numbers
(nodes, count), nearest first. Of stations equally far off each takes the earliest, so they always agree.
Only the selection by azimuth chooses other stations.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from programs.arrays import Floats, Integers

SECTORS = 6  # a straight line of stations can fill only four
AZIMUTH_POOL = 256  # the nearest stations, among which the selection by azimuth chooses
SAMPLE, SAMPLE_NEIGHBOURS = 128, 256


class Neighbours:
    """Searches among one set of stations. `scanned` counts the distances that `automatic` has worked out."""

    def __init__(self, points: Floats) -> None:
        self.points = points
        self.scanned = 0

    def tree(self, xs: Floats, ys: Floats, count: int) -> Iterator[Integers]:
        for x in xs:
            yield self.nearest(np.column_stack([np.full_like(ys, x), ys]), count)

    def automatic(self, xs: Floats, ys: Floats, count: int) -> Iterator[Integers]:
        """The paper's steps (1) to (4), for rising `xs` and `ys`. It needs no radius to be chosen.

        A step to the next node takes no station further off than the length of the step. So the last node's
        radius plus the step is sure to hold enough stations, and they lie in one strip of the sorted list.
        Along a row, its figure 6 does better still: the distance to the furthest of the last node's stations.
        """
        number = np.argsort(self.points[:, 1])  # step (1)
        north, east = self.points[number].T
        slack = 1e-12 * np.abs(self.points).max()  # rounding must not drop a station on the circle
        largest = np.inf
        for x, step_x in zip(xs, np.diff(xs, prepend=xs[0]), strict=True):
            row, radii = np.empty((len(ys), count), dtype=np.int64), np.empty(len(ys))
            radius = largest + step_x  # step (4)
            for node, y in enumerate(ys):  # step (2)
                if node:
                    radius = np.hypot(*(self.points[row[node - 1]] - (x, y)).T).max()
                radius = radius * (1 + 1e-12) + slack
                strip = slice(east.searchsorted(y - radius), east.searchsorted(y + radius, "right"))
                squares = (north[strip] - x) ** 2 + (east[strip] - y) ** 2  # (22)
                self.scanned += len(squares)
                inside = np.flatnonzero(squares <= radius**2)
                best = inside[np.lexsort((number[strip][inside], squares[inside]))[:count]]  # (23)
                row[node], radii[node] = number[strip][best], np.sqrt(squares[best[-1]])
            yield row
            largest = radii.max()
            ahead = north >= x - largest * (1 + 1e-12) - slack  # step (3): no later row can need the rest
            number, north, east = number[ahead], north[ahead], east[ahead]

    def azimuth(self, xs: Floats, ys: Floats, count: int) -> Iterator[Integers]:
        """The paper's conclusion 3: for uneven sampling, let direction count as well as distance.

        It gives no rule. Ours takes the nearest station of each quadrant, then the second nearest of each,
        and so on, so that one crowded stream or line cannot supply them all.
        """
        pool = min(AZIMUTH_POOL, len(self.points))
        for x, found in zip(xs, self.tree(xs, ys, pool), strict=True):
            quadrant = 2 * (self.points[found, 0] < x) + (self.points[found, 1] < ys[:, None])
            turn = sum((quadrant == side) * (quadrant == side).cumsum(axis=1) for side in range(4))
            chosen = np.sort(np.argsort(turn, axis=1, kind="stable")[:, :count], axis=1)
            yield np.take_along_axis(found, chosen, axis=1)

    def nearest(self, nodes: Floats, count: int, spare: int = 1) -> Integers:
        """The `count` stations nearest to each of any nodes, by the tree."""
        asked = min(count + spare, len(self.points))
        distances, found = self._query(nodes, asked)
        tied = np.any(distances[:, 1:] <= distances[:, :-1] * (1 + 1e-12), axis=1)
        if tied.any():
            offsets = self.points[found[tied]] - nodes[tied, None]
            order = np.lexsort((found[tied], offsets[..., 0] ** 2 + offsets[..., 1] ** 2))
            found[tied] = np.take_along_axis(found[tied], order, axis=1)
            unsettled = distances[:, -1] <= distances[:, count - 1] * (1 + 1e-12)  # more may be as near
            if asked < len(self.points) and unsettled.any():
                found[unsettled, :count] = self.nearest(nodes[unsettled], count, 8 * spare)
        return np.asarray(found[:, :count])

    def usual_gap(self) -> float:
        """How far from a station one must look to find another on every side: the upper quartile.

        The distance to the nearest would not do: on survey lines, what matters is the gap between them.
        """
        total = len(self.points)
        chosen = np.random.default_rng(0).choice(total, min(SAMPLE, total), replace=False)
        distances, found = self._query(self.points[chosen], min(SAMPLE_NEIGHBOURS, total))
        distances, found = distances[:, 1:], found[:, 1:]  # the first is the station itself
        offsets = self.points[found] - self.points[chosen, None]
        sector = np.floor(np.arctan2(offsets[..., 1], offsets[..., 0]) * SECTORS / (2 * np.pi)) % SECTORS
        # A sector with no station at all faces out of the survey, and does not count.
        gaps = np.array([np.where(sector == side, distances, np.inf).min(axis=1) for side in range(SECTORS)])
        return float(np.quantile(np.where(np.isinf(gaps), 0, gaps).max(axis=0), 0.75))

    def _query(self, nodes: Floats, count: int) -> tuple[Floats, Integers]:
        """The distances and numbers of the nearest stations, with ties in any order."""
        tree, number = self._tree
        distances, found = tree.query(nodes, count)
        return distances.reshape(-1, count), number[found.reshape(-1, count)]

    @cached_property
    def _tree(self) -> tuple[Any, Integers]:
        """The tree, and the number of each station in it."""
        from scipy.spatial import KDTree

        # Building dominates on a large survey. It is twice as fast with near stations near in memory, so they
        # are first dealt into 256 x 256 blocks, much as in the paper's figure 4.
        north, east = (((v - v.min()) * (255 / (np.ptp(v) or 1))).astype(np.uint16) for v in self.points.T)
        number = np.argsort(256 * north + east, kind="stable")
        points = self.points.take(number, axis=0)
        return KDTree(points, leafsize=32, balanced_tree=False, compact_nodes=False), number
