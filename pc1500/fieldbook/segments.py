"""Segmented scale values: a table of from, to and scale, in a file of its own or inside a field book."""

import numpy as np

from pc1500.formats.tables.table import Path, Table, parse_table, read_input
from programs.arrays import Floats
from programs.fan_scale.table import ScaleTable

__all__ = ["read_scale_table", "readings_within", "scale_table"]

LIMIT = 2**20  # bytes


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
