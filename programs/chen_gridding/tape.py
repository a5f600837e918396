"""The tape of gridding.bas, from the port: the automatic search, then inverse distance on seven stations."""

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import floats
from programs.chen_gridding.interpolators import inverse_distance
from programs.chen_gridding.search import Neighbours

NEIGHBOURS = 7


def tape(x: ArrayLike, y: ArrayLike, values: ArrayLike, xs: ArrayLike, ys: ArrayLike) -> list[str]:
    """A row for each node: its x and y, the final search radius and the value."""
    x, y, values = floats(x, y, values)
    (xs,), (ys,) = floats(xs), floats(ys)
    order = np.argsort(y, kind="stable")  # the program's order, which settles ties
    points, values = np.column_stack([x, y])[order], values[order]
    rows = [f"{'X':>9}{'Y':>9}{'RADIUS':>8}{'VALUE':>10}"]
    for north, found in zip(xs, Neighbours(points).automatic(xs, ys, NEIGHBOURS), strict=True):
        offsets = points[found] - np.column_stack([np.full_like(ys, north), ys])[:, None]
        nodes = zip(ys, np.hypot(*offsets[:, -1].T), inverse_distance(offsets, values[found]), strict=True)
        rows += [f"{int(north):9}{int(east):9}{radius:8.0f}{value:10.2f}" for east, radius, value in nodes]
    return rows
