"""A gravimeter's scale values, segment by segment."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from programs.arrays import Floats

# One pair for each segment, in rising order: (the reading at which it begins, mGal per division).
Segments = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class ScaleTable:
    """Scale `values` in mGal per dial division, and the `breaks` between them: one fewer, rising.

    The paper's table is `ScaleTable((B,), (K1, K2), limits=(A, C))`; one scale value is
    `ScaleTable((), (K,))`. A table that makes no sense raises ValueError.
    """

    breaks: tuple[float, ...]
    values: tuple[float, ...]
    limits: tuple[float, float] = (-math.inf, math.inf)  # the calibrated range of the dial

    def __post_init__(self) -> None:
        if len(self.values) != len(self.breaks) + 1:
            raise ValueError(f"{len(self.values)} scale values do not fit {len(self.breaks)} breaks")
        for value in self.values:
            if not math.isfinite(value) or value == 0:
                raise ValueError(f"{value:g} cannot be a scale value")
        if min(self.values) < 0 < max(self.values):
            raise ValueError("the scale values differ in sign")
        for start, end in pairwise((self.limits[0], *self.breaks, self.limits[1])):
            if not start < end:
                raise ValueError(f"the segments must rise, but {end:g} follows {start:g}")

    @classmethod
    def of(cls, scale: float | Segments) -> "ScaleTable":
        """A field book's scale: one value, or its segments."""
        if not isinstance(scale, tuple):
            return cls((), (scale,))
        starts, values = zip(*scale, strict=True)
        return cls(starts[1:], values)

    def covers(self, readings: ArrayLike) -> NDArray[np.bool_]:
        """Which readings lie in the calibrated range."""
        dial = np.asarray(readings, dtype=float)
        return (self.limits[0] <= dial) & (dial <= self.limits[1])

    def segment(self, readings: ArrayLike) -> NDArray[np.intp]:
        """Each reading's segment, from 0. As in the paper, a break belongs to the segment below it."""
        return np.searchsorted(self.breaks, np.asarray(readings, dtype=float))

    def to_mgal(self, readings: ArrayLike) -> Floats:
        """Dial readings in mGal: the scale value integrated along the dial, K S in the first segment.

        Only differences mean anything. A reading outside the calibrated range raises ValueError.
        """
        dial = np.asarray(readings, dtype=float)
        outside = dial[~self.covers(dial)]
        if outside.size:
            low, high = self.limits
            raise ValueError(f"the reading {outside[0]:g} is outside the scale table ({low:g} to {high:g})")
        slopes = np.array(self.values, dtype=float)
        # Each segment is a straight line that meets the one before it at their break.
        offsets = np.append(0.0, np.cumsum(-np.diff(slopes) * self.breaks))
        segment = self.segment(dial)
        return np.asarray(slopes[segment] * dial + offsets[segment])
