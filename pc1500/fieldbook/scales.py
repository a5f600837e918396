"""Segmented scale values in a field book: a block of from, to and scale, or the same in one cell."""

import re
from collections.abc import Sequence

from pc1500.fieldbook import settings
from pc1500.fieldbook.segments import scale_table
from pc1500.formats.tables import headings
from pc1500.formats.tables.delimited import Layout, split_line
from pc1500.formats.tables.table import table_of
from programs.fan_scale.table import ScaleTable

_SEGMENT = re.compile(r"from (\S+) to (\S+) by (\S+)")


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
