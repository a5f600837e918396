"""A node's value from its nearest stations: the paper's three methods, and a spline.

Each takes `offsets` (nodes, stations, 2), the stations' positions less the node's, and `values`
(nodes, stations). It returns a value for each node, or NaN where the method has none worth giving.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from programs.arrays import Floats

RIDGE = 1e-14  # keeps a singular system solvable, so that one bad node does not stop the rest


def inverse_distance(offsets: Floats, values: Floats) -> Floats:
    """The mean weighted by 1 / distance squared. A node on a station takes its value."""
    squares = np.einsum("nsi,nsi->ns", offsets, offsets)
    weights = 1 / np.maximum(squares, 1e-100)
    return np.asarray((weights * values).sum(axis=1) / weights.sum(axis=1))


def quadratic(offsets: Floats, values: Floats) -> Floats:
    """Equations (24) to (26): the least-squares quadratic surface, which smooths.

    The origin is put at the node. In Gauss coordinates, the fourth powers in (25) would use up every digit.
    """
    x, y = _scaled(offsets)
    terms = np.stack([np.ones_like(x), x, y, x * y, x * x, y * y], axis=-1)
    return _if_sound(_fitting(terms)[:, 0], terms, values)


def spline(offsets: Floats, values: Floats) -> Floats:
    """The thin-plate spline through the stations. It is not in the paper, but does what (27) was meant to."""
    x, y = _scaled(offsets)
    terms = np.stack([np.ones_like(x), x, y], axis=-1)
    nodes, count = values.shape
    between = _bending((x[:, :, None] - x[:, None]) ** 2 + (y[:, :, None] - y[:, None]) ** 2)
    system = np.block([[between, terms], [terms.swapaxes(1, 2), np.zeros((nodes, 3, 3))]])
    system += RIDGE * np.diag([1] * count + [-1] * 3)
    at_node = np.column_stack([_bending(x * x + y * y), np.tile([1, 0, 0], (nodes, 1))])
    return _if_sound(np.linalg.solve(system, at_node[..., None])[:, :count, 0], terms, values)


def lagrange(offsets: Floats, values: Floats) -> Floats:
    """Equation (27), for demonstration only: its weights do not add up to 1.

    It also divides by zero where two stations share an x or a y.
    """
    others = ~np.eye(values.shape[1], dtype=bool)[..., None]
    with np.errstate(all="ignore"):
        factors = offsets[:, None] / (offsets[:, None] - offsets[:, :, None])
        result = (factors.prod(axis=(2, 3), where=others) * values).sum(axis=1)
    return np.where(np.isfinite(result), result, np.nan)


class Method(NamedTuple):
    interpolate: Callable[[Floats, Floats], Floats]
    fewest: int  # stations: one more than the polynomial has terms, so that its misfit is known
    falls_back: bool  # to inverse distance, where it gives NaN


METHODS = {
    "idw": Method(inverse_distance, 1, False),
    "quadratic": Method(quadratic, 7, True),
    "spline": Method(spline, 4, True),
    "lagrange": Method(lagrange, 1, False),
}


def _scaled(offsets: Floats) -> Floats:
    """x and y in units of each node's largest offset."""
    return np.asarray(offsets / np.abs(offsets).max(axis=(1, 2), keepdims=True)).transpose(2, 0, 1)


def _bending(squares: Floats) -> Floats:
    return np.asarray(squares * np.log(np.maximum(squares, 1e-100)))


def _fitting(terms: Floats) -> Floats:
    """For each node, the matrix that turns the stations' values into least-squares coefficients."""
    transposed = terms.swapaxes(1, 2)
    return np.asarray(np.linalg.solve(transposed @ terms + RIDGE * np.eye(terms.shape[2]), transposed))


def _if_sound(weights: Floats, terms: Floats, values: Floats) -> Floats:
    """The weighted sum, unless the stations' layout cannot support it.

    Stations in a line leave the polynomial undetermined. Close together, or all to one side, they magnify
    whatever it does not fit. So a value may overshoot theirs by one standard deviation at most, unless the
    polynomial fits so well that its error at the node is under a hundredth of that.
    """
    count, size = terms.shape[1:]
    determined = np.abs(np.einsum("ns,nst->nt", weights, terms) - np.eye(size)[0]).max(axis=1) < 1e-6
    rises = values - values[:, :1]  # over the nearest station: gravity itself has six digits to lose
    rise, spread = (weights * rises).sum(axis=1), rises.std(axis=1, ddof=1)
    overshoot = np.maximum(rise - rises.max(axis=1), rises.min(axis=1) - rise)
    misfit = rises - (terms @ (_fitting(terms) @ rises[..., None]))[..., 0]
    error = np.linalg.norm(misfit, axis=1) / np.sqrt(count - size) * np.linalg.norm(weights, axis=1)
    return np.where(determined & (np.minimum(overshoot, 100 * error) <= spread), values[:, 0] + rise, np.nan)
