"""Segmented scale values: a table of from, to and scale, in a file, in a field book or in one cell."""

import re
from collections.abc import Sequence

import numpy as np

from pc1500.fieldbook import settings
from pc1500.formats.tables import headings
from pc1500.formats.tables.delimited import Layout, split_line
from pc1500.formats.tables.table import Path, Table, parse_table, read_input, table_of
from programs.arrays import Floats
from programs.fan_scale.table import ScaleTable

__all__ = ["read_scale_table", "readings_within", "scale_table"]

LIMIT = 2**20  # bytes
_SEGMENT = re.compile(r"from (\S+) to (\S+) by (\S+)")


def read_scale_table(path: Path) -> ScaleTable:
    """The scale table in a file."""
    return scale_table(parse_table(*read_input(path, LIMIT, "scale table")))


def scale_table(table: Table) -> ScaleTable:
    """One segment to a row: the readings at which it begins and ends, and its mGal per division."""
    starts, ends, values = (table.numbers(name) for name in ("from", "to", "scale"))
    table.refuse(ends <= starts, "to", "is not above the start of its segment")
    table.refuse(np.append(False, starts[1:] != ends[:-1]), "from", "is not where the segment above ends")
    table.refuse(values == 0, "scale", "cannot be a scale value")
    table.refuse(np.sign(values) != np.sign(values[0]), "scale", "differs in sign from the first")
    return ScaleTable(tuple(starts[1:].tolist()), tuple(values.tolist()), (float(starts[0]), float(ends[-1])))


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
