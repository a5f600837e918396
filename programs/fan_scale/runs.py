"""The two ways of observing. With readings in mGal, the paper's eight cases are these two formulas.

`tide` is the paper's R, the tidal effect in mGal, which is subtracted. Times are in any one unit.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.fan_scale.table import ScaleTable


def single_run(
    table: ScaleTable,
    readings: ArrayLike,
    times: ArrayLike,
    opening: float,
    closing: float,
    tide: ArrayLike = 0.0,
) -> Floats:
    """Gravity in mGal along a run from a base of gravity `opening` to one of gravity `closing`.

    G = G1 + (vi - v1) - [(v2 - v1) - (G2 - G1)] (Ti - T1) / (T2 - T1), v being a reading in mGal less
    the tide. This is Fan's six cases in one. The last axis holds the run's dial readings, at rising times
    in any unit, with its bases first and last.
    """
    observed, clock = _observations(table, readings, times, tide, fewest=2)
    rise, elapsed = observed - observed[..., :1], clock - clock[..., :1]
    if np.any(elapsed[..., -1] == 0):
        raise ValueError("the two bases were read at the same time, so the drift is unknown")
    drift = rise[..., -1:] - (closing - opening)
    return opening + rise - drift * elapsed / elapsed[..., -1:]


class LoopTies(NamedTuple):
    """Gravity differences in mGal between the two stations of each loop."""

    outward: Floats  # the paper's dG1: the second station less the first
    back: Floats  # its dG2: the first less the second
    tie: Floats  # the independent increment, second less first


def loop_ties(table: ScaleTable, readings: ArrayLike, times: ArrayLike, tide: ArrayLike = 0.0) -> LoopTies:
    """Ties in mGal from three-pass loops: Fan's two cases in one formula, with `tide` in mGal.

    The last axis holds a loop's four dial readings, at stations 1, 2, 1, 2 and at rising times. Each middle
    reading is compared with the other station's two, interpolated to its time.
    """
    observed, clock = _observations(table, readings, times, tide, fewest=4)
    if observed.shape[-1] != 4:
        raise ValueError(f"a loop has four readings, not {observed.shape[-1]}")
    span = clock[..., 2:] - clock[..., :2]
    if np.any(span == 0):
        raise ValueError("a station was read twice at the same time, so the drift is unknown")
    drift = (observed[..., 2:] - observed[..., :2]) * (clock[..., 1:3] - clock[..., :2]) / span
    halves = observed[..., 1:3] - observed[..., :2] - drift
    outward, back = halves[..., 0], halves[..., 1]
    return LoopTies(outward, back, (outward - back) / 2)  # they run opposite ways: a plain mean is 0


def _observations(
    table: ScaleTable, readings: ArrayLike, times: ArrayLike, tide: ArrayLike, fewest: int
) -> tuple[Floats, Floats]:
    observed = np.atleast_1d(table.to_mgal(readings) - np.asarray(tide, dtype=float))
    if observed.shape[-1] < fewest:
        raise ValueError(f"at least {fewest} readings are needed, not {observed.shape[-1]}")
    clock = np.broadcast_to(np.asarray(times, dtype=float), observed.shape)
    if not np.all(np.diff(clock) >= 0):
        raise ValueError("the times go backwards")
    return observed, clock
