"""The words and numbers that stand in a cell for "no value"."""

import re

import numpy as np
from numpy.typing import NDArray

from programs.arrays import Floats

_WORDS = re.compile(
    r"'?(?:|[-+]?nan|#?n/?a|n\.?[ad]\.?|<na>|null|none|nil|no ?data|missing|\*+|[-–—]+|\?|\."
    r"|#(?:value|div/0|ref|num)!)",  # a spreadsheet's failed formula
    re.I,
)
_NINES = [float(f"{'9' * digits}.{end}") for digits in range(3, 10) for end in (0, 25, 9, 99, 999, 9999)]
# The first are dummies unless they lie among the other values. The second could well be real.
_USUAL = [-32768, -32767, *(-nines for nines in _NINES if nines > 1000)]
_POSSIBLE = [32767, *(sign * nines for nines in _NINES for sign in (1, -1) if sign * nines != 999)]
_HUGE = 1e30  # Surfer, Geosoft and GDAL each have a dummy beyond this


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or says NaN, NA, null or the like."""
    return _WORDS.fullmatch(cell) is not None


def could_be_real(value: float) -> bool:
    """Whether a number that looks like a dummy is also one that an instrument may well show, as 9999 is."""
    return value in _POSSIBLE and value not in _USUAL


def dummies(values: Floats) -> NDArray[np.bool_]:
    """Where -9999 and its kin stand apart from the other values, and so are no measurements."""
    huge = np.abs(values) >= _HUGE
    usual, possible = np.isin(values, _USUAL), np.isin(values, _POSSIBLE)
    others = values[~(huge | usual | possible | np.isnan(values))]
    if not others.size:
        return np.asarray(huge | usual)
    apart = np.maximum(others.min() - values, values - others.max())
    spread = np.ptp(others)
    clear = max(spread, np.abs(others).max() / 10)
    return np.asarray(huge | (usual & (apart > spread / 10)) | (possible & (apart > clear)))
