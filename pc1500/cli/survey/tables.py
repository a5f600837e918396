"""What the steps' commands do alike: read the table, and write it out again with more columns."""

import argparse
import os
from typing import Any

from pc1500.cli.survey import note
from pc1500.cli.survey.options import add_crs, add_reading
from pc1500.files import streams
from pc1500.files.outputs import guard_outputs
from pc1500.formats.tables.in_place import refuse_loss
from pc1500.formats.tables.table import Table, write_table


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add_crs(parser)
    add_reading(parser)
    text = "name the columns of a file that has no header, as in lat,lon,height,gravity"
    parser.add_argument("--columns", type=lambda names: names.split(","), metavar="A,B,...", help=text)


def read_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `read_table`."""
    return {"encoding": args.encoding, "sheet": args.sheet, "header": args.columns, "note": note}


def guard(args: argparse.Namespace, table: str | None, *others: str | None) -> None:
    """The table's own file may be the output: `deliver` then sees that nothing in it is lost."""
    prj = (getattr(args, option, None) for option in ("crs", "dem_crs"))
    guard_outputs([None if _is_in_place(table, args.output) else table, *others, *prj], [args.output])


def deliver(args: argparse.Namespace, path: str | None, table: Table, result: Table) -> None:
    if _is_in_place(path, args.output):
        refuse_loss(args.output, table, result, args.encoding)
    write_table(result, args.output)


def _is_in_place(table: str | None, output: str | None) -> bool:
    if not (table and output and all(name != "-" and os.path.isfile(name) for name in (table, output))):
        return False
    return os.path.samefile(table, output) and streams.descriptor(output) is None
