"""The three older searches that the paper sets its own against: strips, blocks and a fixed radius.

Each needs a radius R to be chosen beforehand. A node with too few stations within R is tried again with
twice the radius, as the paper allows, so a poor R costs time and never changes the result.
"""

from collections.abc import Iterator

import numpy as np

from programs.arrays import Floats, Integers

KINDS = ("strip", "block", "radius")
SLACK = 1e-12  # rounding must not drop a station on the circle


class PresetSearch:
    """`scanned` counts the distances worked out, and `short` the nodes for which `radius` was too small.

    Strips and blocks are `width` wide, and each also holds the stations within R of it (figures 3 and 4).
    At the default width of R, that is the node's own strip and the two beside it, or its nine blocks.
    """

    def __init__(self, points: Floats, kind: str, radius: float, width: float | None = None) -> None:
        if kind not in KINDS:
            raise ValueError(f"the search is one of {', '.join(KINDS)}")
        self.points, self.kind, self.radius = points, kind, radius
        self.width = radius if width is None else width
        if not (0 < self.radius < np.inf and 0 < self.width < np.inf):
            raise ValueError("the search's radius and width must be above 0")
        self.scanned = self.short = 0
        self._slack = SLACK * np.abs(points).max()
        self._by_east = np.argsort(points[:, 1])
        self._east = points[self._by_east, 1]
        self._strips: dict[tuple[int, int], tuple[Integers, Floats]] = {}

    def rows(self, xs: Floats, ys: Floats, count: int) -> Iterator[Integers]:
        """One row of nodes at a time, as the searches of `Neighbours` give them."""
        if count > len(self.points):
            raise ValueError(f"there are only {len(self.points)} stations, not {count}")
        for x in xs:
            yield np.array([self._nearest(x, y, count) for y in ys])

    def _nearest(self, x: float, y: float, count: int) -> Integers:
        scale = 1
        while True:
            number = self._candidates(x, y, scale)
            north, east = self.points[number].T
            squares = (north - x) ** 2 + (east - y) ** 2
            self.scanned += len(squares)
            inside = np.flatnonzero(squares <= (scale * self.radius) ** 2 * (1 + SLACK))
            if len(inside) >= count:
                self.short += scale > 1
                return number[inside[np.lexsort((number[inside], squares[inside]))[:count]]]
            scale *= 2

    def _candidates(self, x: float, y: float, scale: int) -> Integers:
        if self.kind == "radius":
            return self._by_east
        key = scale, int(y // (scale * self.width))
        if key not in self._strips:
            number = self._by_east[self._near_cell(self._east, y, scale)]
            number = number[np.argsort(self.points[number, 0])]
            self._strips[key] = number, self.points[number, 0]
        number, north = self._strips[key]
        return number if self.kind == "strip" else number[self._near_cell(north, x, scale)]

    def _near_cell(self, rising: Floats, node: float, scale: int) -> slice:
        """The places that lie within R of the node's strip or block, along one axis."""
        width, reach = scale * self.width, scale * self.radius * (1 + SLACK) + self._slack
        start = node // width * width
        return slice(rising.searchsorted(start - reach), rising.searchsorted(start + width + reach, "right"))


def likely_radius(points: Floats, count: int) -> float:
    """A radius that holds twice `count` stations if they are spread evenly, over an area or along a line."""
    sides, share = np.ptp(points, axis=0), 2 * count / len(points)
    return float(max(np.sqrt(share * sides.prod() / np.pi), share * sides.max() / 2))
