"""Survey tables: the one reader and the one writer behind every command."""

import io
import os
import re
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pc1500.files import InputError, printable, read_bytes, read_standard_input, write_file
from pc1500.files.text import decode
from pc1500.formats.tables import columns, esri, headings, workbook
from pc1500.formats.tables.delimited import Layout, find_layout, first_lines, named_layout, read_columns
from pc1500.formats.tables.frame import Decimals as Decimals
from pc1500.formats.tables.frame import Table
from pc1500.notice import Cure, Notify, warn

__all__ = ["LIMIT", "Table", "make_table", "parse_table", "read_input", "read_table", "write_table"]

LIMIT = 128 * 2**20  # bytes

Path = str | os.PathLike[str]
OF_STATIONS = ("x", "y", "lon", "lat", "reading")  # a sheet of stations has one of these columns


def make_table(new: Mapping[str, ArrayLike], decimals: Decimals = None) -> Table:
    """A table of results, from columns of equal length."""
    rows = max(np.size(values) for values in new.values())
    return Table("table", (), (), range(2, rows + 2)).with_columns(new, decimals)


def read_table(path: Path, **how: Any) -> Table:
    """The table in a file; `-` is standard input. The keywords are those of `parse_table`."""
    return parse_table(*read_input(path, LIMIT, "table"), **how)


def parse_table(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    header: Sequence[str] | None = None,
    column: Mapping[str, str] | None = None,
    wanted: Collection[str] = OF_STATIONS,
    note: Notify = warn,
) -> Table:
    """The table in `data`, which messages call `name`. A `header` names the columns of a file that has none.

    Of a workbook, it is the `sheet` named, or else the only one with any of the `wanted` columns.
    `column` gives the heading of any known column, as in {"height": "Elev"}, in the place of a guess.
    """
    if esri.is_grid(data):
        raise InputError("is an ESRI ASCII grid, where a table is needed", name)
    text = text_of(data, name, encoding, sheet, note, wanted)
    del data  # it may be large
    column = column or {}
    layout = named_layout(text, name, header) if header else find_layout(text, name, column.values())
    return table_of(text, name, layout).choosing(column)


def table_of(text: str, name: str, layout: Layout, marks: Iterable[str] = ()) -> Table:
    """The rows under a header. `marks` are decimal signs that were seen above it."""
    comments: dict[int, str] = {}
    header, raw, lines = read_columns(text, name, layout, comments)
    names = [headings.meaning(heading) for heading in header]
    for index, key in enumerate(names):
        if key in ("x", "y"):
            raw[index] = columns.with_leading_digits(raw[index], key, name, lines)
    plain, doubtful = columns.with_plain_numbers(raw, names, set(marks))
    above = tuple(first_lines(text, name)[: max(0, layout.line - 1)])
    line = layout.line or None
    return Table(
        name,
        tuple(header),
        tuple(plain),
        lines,
        line,
        frozenset(doubtful),
        above,
        layout.delimiter,
        {},
        comments,
    )


def write_table(table: Table, path: Path | None) -> None:
    """Comma-separated UTF-8, to a file or, for None or `-`, to standard output. An .xlsx is a workbook."""
    if path is not None and os.fspath(path).lower().endswith(".xlsx"):
        write_file(path, workbook.format_workbook(table.header, table.columns, os.fspath(path)))
        return
    blocks = columns.csv_blocks(table.header, table.columns, len(table))
    if path is not None and path != "-":
        with io.BytesIO() as content:
            content.writelines(block.encode() for block in blocks)
            write_file(path, content.getvalue())
        return
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # the next step must get every name, whatever the locale
    for block in blocks:
        sys.stdout.write(re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", lambda found: printable(found[0]), block))


def read_input(path: Path, limit: int, kind: str) -> tuple[bytes, str]:
    """The bytes of a file, or of standard input for `-`, and the name to call it by."""
    if path != "-":
        return read_bytes(path, limit, kind), os.fspath(path)
    return read_standard_input(limit, kind), "stdin"


def text_of(
    data: bytes,
    name: str,
    encoding: str | None = None,
    sheet: str | None = None,
    note: Notify = warn,
    wanted: Collection[str] = OF_STATIONS,
) -> str:
    """The text of a file. Of a workbook it is one sheet as CSV, with a line for each row."""
    if workbook.is_workbook(data):
        return workbook.sheet_text(data, name, sheet, wanted, note)
    if sheet is not None:
        raise InputError(
            "is not an .xlsx workbook, so it has no sheets", name, cure=Cure("leave out {}", "sheet")
        )
    return decode(data, name, encoding, note)
