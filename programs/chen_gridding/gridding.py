"""Scattered stations to a regular grid. Coordinates are metres on one plane: x north, y east."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats, floats
from programs.chen_gridding.interpolators import METHODS, inverse_distance
from programs.chen_gridding.preset import KINDS, PresetSearch, likely_radius
from programs.chen_gridding.projection import require
from programs.chen_gridding.search import Neighbours

SEARCHES = ("tree", "automatic", *KINDS, "azimuth")
NEIGHBOURS, MAX_NEIGHBOURS = 10, 32  # the paper advises 7 to 10
MAX_NODES, MAX_SIDE = 4_000_000, 10_000
SAME_PLACE = 0.001  # metres: positions that round alike to this are one station
LARGEST = 1e15  # of any input, so that squares and sums cannot overflow


class Gridded(NamedTuple):
    """`values[row, column]` lies at `xs[row]`, `ys[column]`, and is NaN where the node is blank."""

    xs: Floats
    ys: Floats
    values: Floats
    stations: Floats  # rows of (x, y), after merging
    max_distance: float
    failed: int  # nodes where the method gave no value: inverse distance stands in, except for Lagrange


def lay_out(x: ArrayLike, y: ArrayLike, spacing: float) -> tuple[Floats, Floats]:
    """The nodes' x and y in metres: the multiples of `spacing` that cover the stations.

    So neighbouring surveys share their nodes. There may be 4,000,000, and 10,000 to a side.
    """
    low, high = np.array([np.min(x), np.min(y)]), np.array([np.max(x), np.max(y)])
    size = f"a survey of {high[1] - low[1]:,.0f} by {high[0] - low[0]:,.0f} m"
    if not spacing >= SAME_PLACE:
        raise ValueError(f"the spacing must be at least {SAME_PLACE} m")
    if spacing > max(high - low):
        raise ValueError(f"a spacing of {spacing:,.10g} m is larger than {size}")
    # A station within rounding of a node does not call for another row.
    first, last = np.floor(low / spacing + 1e-6), np.ceil(high / spacing - 1e-6)
    rows, columns = last - first + 1
    if rows * columns > MAX_NODES or max(rows, columns) > MAX_SIDE:
        raise ValueError(
            f"a spacing of {spacing:,.10g} m on {size} makes {columns:,.0f} x {rows:,.0f} nodes; "
            f"the limit is {MAX_NODES:,}, and {MAX_SIDE:,} to a side. The spacing is in metres"
        )
    return spacing * (first[0] + np.arange(rows)), spacing * (first[1] + np.arange(columns))


def merge_repeats(points: Floats, values: Floats) -> tuple[Floats, Floats]:
    """One station for each position, with the mean of its values, in the order given."""
    north, east = np.rint(points / SAME_PLACE).astype(np.int64).T
    # Sorting pairs is slow. One scrambled number to a station finds the few that may be repeats.
    key = north * 0x5851F42D4C957F2D + east
    ordered = np.sort(key)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(repeated):
        return points, values
    suspects = np.flatnonzero(repeated.take(repeated.searchsorted(key), mode="clip") == key)
    _, first, group = np.unique(north[suspects] + 1j * east[suspects], return_index=True, return_inverse=True)
    values, keep = values.copy(), np.ones(len(values), dtype=bool)
    values[suspects[first]] = np.bincount(group, values[suspects]) / np.bincount(group)
    keep[np.delete(suspects, first)] = False
    return points[keep], values[keep]


def grid(
    x: ArrayLike,
    y: ArrayLike,
    values: ArrayLike,
    xs: ArrayLike,
    ys: ArrayLike,
    *,
    method: str = "idw",
    neighbours: int = NEIGHBOURS,
    search: str = "tree",
    radius: float | None = None,
    max_distance: float | None = None,
    advance: Callable[[int], object] = lambda nodes: None,
) -> Gridded:
    """Interpolate the stations to each node of the rising `xs` by `ys` (see `lay_out`).

    Lengths are in metres, and the result has the unit of `values`. The searches and the methods are the
    paper's, equations (22) to (27), except `tree` and `spline`. There may be up to 32 `neighbours`.

    A node further than `max_distance` from every station is blank. By default that is the usual gap between
    stations, but enough to fill any cell that holds one. `advance` is told of the nodes as they are done.

    The searches `strip`, `block` and `radius` start from `radius`, by default one that suits evenly spread
    stations. Every search finds the nearest stations, except `azimuth`, which spreads them round the node.
    """
    x, y, values = (column.ravel() for column in floats(x, y, values))
    (xs,), (ys,) = floats(xs), floats(ys)
    for name, column in (("x", x), ("y", y), ("the value", values)):
        require(np.abs(column) < LARGEST, f"{name} must be a number below {LARGEST:g} in size")
    if method not in METHODS or search not in SEARCHES:
        raise ValueError(f"the method is one of {', '.join(METHODS)}; the search, of {', '.join(SEARCHES)}")
    if radius is not None and search not in KINDS:
        raise ValueError(f"the {search} search takes no radius; those that do are {', '.join(KINDS)}")
    if radius is not None and not SAME_PLACE <= radius < LARGEST:
        raise ValueError(f"the search's radius must be from {SAME_PLACE} to {LARGEST:g} m")
    if not all(axis.ndim == 1 and len(axis) and np.all(np.diff(axis) > 0) for axis in (xs, ys)):
        raise ValueError("xs and ys must each be a list of rising numbers")
    interpolate, fewest, falls_back = METHODS[method]
    if not fewest <= neighbours <= MAX_NEIGHBOURS:
        raise ValueError(f"{method} takes from {fewest} to {MAX_NEIGHBOURS} neighbours, not {neighbours}")
    points, values = merge_repeats(np.column_stack([x, y]), values)
    if len(points) < (needed := max(fewest, 3)):
        raise ValueError(f"{method} needs stations in {needed} different places, and there are {len(points)}")

    finder = Neighbours(points)
    if max_distance is None:
        cell = np.hypot(np.diff(xs).max(initial=0), np.diff(ys).max(initial=0))
        max_distance = max(finder.usual_gap(), float(cell / 2))
    count = min(neighbours, len(points))
    if search in KINDS:
        rows = PresetSearch(points, search, radius or likely_radius(points, count)).rows(xs, ys, count)
    else:
        rows = getattr(finder, search)(xs, ys, count)
    result, failed = np.full((len(xs), len(ys)), np.nan), 0
    for row, found in enumerate(rows):
        offsets = points[found] - np.column_stack([np.full_like(ys, xs[row]), ys])[:, None]
        near = np.hypot(*offsets[:, 0].T) <= max_distance
        offsets, known = offsets[near], values[found[near]]
        estimate = interpolate(offsets, known)
        missing = np.isnan(estimate)
        if falls_back:
            estimate[missing] = inverse_distance(offsets[missing], known[missing])
        result[row, near] = estimate
        failed += int(missing.sum())
        advance(len(ys))
    return Gridded(xs, ys, result, points, max_distance, failed)
