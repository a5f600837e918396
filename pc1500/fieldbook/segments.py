"""Segmented scale values: a table of from, to and scale, in a file, in a field book or in one cell."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from pc1500.fieldbook import settings
from pc1500.formats.tables import headings
from pc1500.formats.tables.columns import is_numeric, spell
from pc1500.formats.tables.delimited import Layout, split_line
from pc1500.formats.tables.table import Path, Table, parse_table, read_input, table_of
from programs.arrays import Floats
from programs.fan_scale.table import ScaleTable

__all__ = ["read_scale_table", "readings_within", "scale_table"]

LIMIT = 2**20  # bytes
ROUNDING = 0.02  # mGal, of the values in a maker's table
MOST_UNEVEN = 0.01  # of a factor, from the median of the table's
_SEGMENT = re.compile(r"from (\S+) to (\S+) by (\S+)")


def read_scale_table(path: Path) -> ScaleTable:
    """The scale table in a file."""
    return scale_table(parse_table(*read_input(path, LIMIT, "scale table")))


def scale_table(table: Table) -> ScaleTable:
    """One segment to a row: the readings at which it begins and ends, and its mGal per division.

    A table with no `from` may be LaCoste & Romberg's: a counter reading, its value and the interval's factor.
    """
    numeric = tuple(filter(is_numeric, table.columns))
    if not table.has("from") and len(numeric) == 2 and len(table) > 2:
        numeric += (_slopes(replace(table, header=("counter", "value"), columns=numeric)),)
    if not table.has("from") and numeric and len(numeric) % 3 == 0:
        header = tuple(f"column {at + 1}" for at in range(len(numeric)))
        return _lacoste_romberg(replace(table, header=header, columns=numeric))
    starts, ends, values = (table.numbers(name) for name in ("from", "to", "scale"))
    table.refuse(ends <= starts, "to", "is not above the start of its segment")
    table.refuse(np.append(False, starts[1:] != ends[:-1]), "from", "is not where the segment above ends")
    table.refuse(values == 0, "scale", "cannot be a scale value")
    table.refuse(np.sign(values) != np.sign(values[0]), "scale", "differs in sign from the first")
    return ScaleTable(tuple(starts[1:].tolist()), tuple(values.tolist()), (float(starts[0]), float(ends[-1])))


def _lacoste_romberg(table: Table) -> ScaleTable:
    """It may be printed in several blocks side by side. Its values must bear out its factors."""
    cells = np.array([table.numbers(heading, blanks=True) for heading in table.header])
    three = np.hstack(list(cells.reshape(-1, 3, len(table))))
    rows = np.flatnonzero(~np.isnan(three).all(axis=0))
    fits, (counters, _, factors) = max(
        ((_leads_on(*order), order) for order in permutations(three[:, rows])), key=lambda pair: pair[0].sum()
    )
    if not (fits.size and fits.all()) or factors[-1] <= 0:
        cause = "is neither from, to and scale, nor a counter reading, its value in mGal and a factor that"
        row = rows[fits.argmin()] % len(table) if fits.size else 0
        raise table.error(int(row), f"{cause} leads to the next row's value")
    if not np.isnan(factors[-1]):  # the last interval is as long as the one before
        counters = np.append(counters, 2 * counters[-1] - counters[-2])
    ends = counters.tolist()
    return ScaleTable(tuple(ends[1:-1]), tuple(factors[: len(ends) - 1].tolist()), (ends[0], ends[-1]))


def _slopes(table: Table) -> str:
    """The column of factors, for a table that gives only the values. A meter's are all much alike."""
    with np.errstate(all="ignore"):
        slopes = np.diff(table.numbers("value")) / np.diff(table.numbers("counter"))
        is_alike = np.abs(slopes / np.median(slopes) - 1) < MOST_UNEVEN
    table.refuse(np.append(False, ~is_alike), "value", "is out of step with the other counter readings' mGal")
    return spell(np.append(slopes, np.nan), None)


def _leads_on(counters: Floats, values: Floats, factors: Floats) -> NDArray[np.bool_]:
    """Which rows' factors lead to the next row's value. Counter readings are whole."""
    steps = np.diff(counters)
    misfits = np.abs(np.diff(values) - steps * factors[:-1])
    return np.asarray((steps > 0) & (steps % 1 == 0) & (factors[:-1] > 0) & (misfits < ROUNDING))


def readings_within(scale: ScaleTable, table: Table) -> Floats:
    """The table's readings, each of which must lie in a segment."""
    readings, (low, high) = table.numbers("reading"), scale.limits
    table.refuse(~scale.covers(readings), "reading", f"is outside the scale table, {low:g} to {high:g}")
    return readings


def scale_block(lines: Sequence[str], delimiter: str, name: str) -> tuple[ScaleTable | None, list[str]]:
    """The block among the lines above a header, if there is one, and those lines with it blanked out."""
    for start, line in enumerate(lines, 1):
        header = split_line(line, delimiter)
        if {"from", "to", "scale"} <= {headings.meaning(cell) for cell in header[:30]}:
            named = (n for n in range(start, len(lines)) if re.match(r"[#\s\"]*[^\W\d]", lines[n]))
            end = next(named, len(lines))
            block = table_of("\n".join(lines[:end]), name, Layout(delimiter, header, start))
            return scale_table(block), [*lines[: start - 1], *[""] * (end - start + 1), *lines[end:]]
    return None, list(lines)


def chosen_scale(block: ScaleTable | None, chosen: settings.Settings) -> ScaleTable | float | None:
    """A book's segments, from its block or its setting, or else its one scale value."""
    if block and "scale" in chosen.given:
        raise chosen.error(chosen.given["scale"], "stands beside a scale table; keep one of them")
    block = block or chosen.get("scale", lambda setting: from_cell(setting.text, chosen.file))
    return block or chosen.get("scale", settings.scale)


def to_cell(scale: ScaleTable) -> str:
    starts, ends = (scale.limits[0], *scale.breaks), (*scale.breaks, scale.limits[1])
    return " ".join(
        f"from {a} to {b} by {value}" for a, b, value in zip(starts, ends, scale.values, strict=True)
    )


def from_cell(text: str, name: str) -> ScaleTable | None:
    if not (segments := _SEGMENT.findall(text)):
        return None
    rows = "\n".join(map(",".join, segments))
    return scale_table(table_of(rows, name, Layout(",", ["from", "to", "scale"], 0)))
