"""The line printer's contour map: a symbol for each band of values, north at the top."""

import numpy as np

from programs.arrays import Floats
from programs.chen_gridding.gridding import Gridded

SYMBOLS = ".:-=+*o%#@"  # from light to dark; a blank is a blank node
ASPECT = 2  # a character is about twice as tall as it is wide
WIDTH = 78


def contour_levels(values: Floats, most: int) -> Floats:
    """At most `most` round levels. They ignore the extreme 1%, so that one wild node cannot take them all."""
    known = values[np.isfinite(values)]
    if not len(known):
        raise ValueError("every node is blank")
    for low, high in (np.quantile(known, [0.005, 0.995]), (known.min(), known.max())):
        if high - low > 1e-9 * max(abs(low), abs(high), 1e-100):
            decade = 10 ** np.floor(np.log10((high - low) / most))
            step = next(
                step for step in decade * np.array([1, 2, 2.5, 3, 4, 5, 10, 20]) if step * most > high - low
            )
            return np.asarray(step * np.arange(np.floor(low / step) + 1, np.ceil(high / step)) + 0.0)
    return np.empty(0)  # a constant field has no contours


def symbol_map(gridded: Gridded, width: int = WIDTH) -> str:
    """The map in a frame, true to shape and at most `width` characters either way, and then its key."""
    xs, ys, values = gridded[:3]
    levels = contour_levels(values, len(SYMBOLS) - 1)
    cell = max(np.diff(xs).max(initial=0), np.diff(ys).max(initial=0)) or 1
    north, east = np.ptp(xs) + cell, np.ptp(ys) + cell
    character = max(north, east) / (width - 2)
    shrunk = _resample(_resample(values, north / character / ASPECT).T, east / character).T
    symbols = np.array(list(SYMBOLS))[np.linspace(0, len(SYMBOLS) - 1, len(levels) + 1).round().astype(int)]
    picture = np.where(
        np.isnan(shrunk), " ", symbols[np.searchsorted(levels, np.nan_to_num(shrunk), "right")]
    )

    edge = f"+{'-' * picture.shape[1]}+"
    lines = [edge, *(f"|{''.join(row)}|" for row in picture[::-1]), edge]
    lines.append(f"x {xs[0]:.10g} to {xs[-1]:.10g} upwards, y {ys[0]:.10g} to {ys[-1]:.10g} across")
    ends = np.array([np.nanmin(values), np.nanmax(values)])
    if len(levels) > 1:  # to a hundredth of a band or so
        ends = ends.round(2 - int(np.floor(np.log10(levels[1] - levels[0])))) + 0.0
    bounds = [f"{bound:.10g}" for bound in (ends[0], *levels, ends[1])]
    lines += [f"{symbol}  {bounds[band]} to {bounds[band + 1]}" for band, symbol in enumerate(symbols)]
    return "\n".join(lines) + "\n"


def _resample(values: Floats, rows: float) -> Floats:
    """So many rows: repeated if there are too few, or averaged, so that a narrow survey does not vanish."""
    count = max(round(rows), 1)
    middle = 0.5 if count > len(values) else 0
    starts = ((np.arange(count) + middle) * len(values) / count).astype(int)
    with np.errstate(invalid="ignore"):
        return np.asarray(
            np.add.reduceat(np.nan_to_num(values), starts) / np.add.reduceat(1.0 * ~np.isnan(values), starts)
        )
