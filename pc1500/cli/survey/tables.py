"""What the steps' commands do alike: read the table, and write it out again with more columns."""

import argparse
import os
from collections.abc import Callable
from typing import Any

from pc1500.cli.survey.options import add_crs, add_reading
from pc1500.files import InputError, read_bytes, streams
from pc1500.files.outputs import guard_outputs
from pc1500.files.text import decode
from pc1500.formats.tables import workbook
from pc1500.formats.tables.delimited import records
from pc1500.formats.tables.table import LIMIT, Table, read_table, write_table


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add_crs(parser)
    add_reading(parser)
    text = "name the columns of a file that has no header, as in lat,lon,height,gravity"
    parser.add_argument("--columns", type=lambda names: names.split(","), metavar="A,B,...", help=text)


def read_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `read_table`."""
    given = {name: getattr(args, name) for name in ("encoding", "sheet", "note")}
    return given | {"header": args.columns, "column": dict(args.column or ())}


def guard(args: argparse.Namespace, table: str | None, *others: str | None) -> None:
    """The table's own file may be the output: `deliver` then sees that nothing in it is lost."""
    prj = (getattr(args, option, None) for option in ("crs", "dem_crs"))
    guard_outputs([None if _is_in_place(table, args.output) else table, *others, *prj], [args.output])


def deliver(args: argparse.Namespace, path: str | None, table: Table, result: Table) -> None:
    """Write the result: to the table's own file only if every cell, row and line of that is kept."""
    if _is_in_place(path, args.output):
        data = read_bytes(args.output, LIMIT, "table")
        if loss := _loss(data, table, result, args.encoding):
            cause = f"is the file that this command reads, and {loss} would be lost; write to another name"
            raise InputError(cause, args.output)
    write_table(result, args.output)


def run_step(args: argparse.Namespace, path: str, step: Callable[..., Table], *options: str) -> int:
    """Read a table, hand it to the step with these options, and write the result."""
    guard(args, path)
    table, given = read_table(path, **read_options(args)), {name: getattr(args, name) for name in options}
    deliver(args, path, table, step(table, **given, crs=args.crs, note=args.note))
    return 0


def _is_in_place(table: str | None, output: str | None) -> bool:
    if not (table and output and all(name != "-" and os.path.isfile(name) for name in (table, output))):
        return False
    return os.path.samefile(table, output) and streams.descriptor(output) is None


def _loss(data: bytes, table: Table, result: Table, encoding: str | None) -> str | None:
    if workbook.is_workbook(data):
        return "the workbook's formulas, formats and other sheets"
    if any(line.strip() for line in table.above):
        return "the lines above its header"
    for at, heading in enumerate(table.header):
        if (result.header[at], result.columns[at]) != (heading, table.columns[at]):
            return f"its column {heading}"
    rows = records(decode(data, table.name, encoding), table.name, table.delimiter)
    kept = {table.header_line, *table.lines}
    lost = next((line for line, cells in rows if "".join(cells).strip() and line not in kept), None)
    return None if lost is None else f"line {lost}"
