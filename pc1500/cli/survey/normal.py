"""`pc1500 survey normal`: look up stations in the 1959 tables, or print the tables."""

import argparse
import sys
from dataclasses import replace

from pc1500.cli.survey import tables
from pc1500.cli.survey.options import add_output, between
from pc1500.files import write_file
from pc1500.formats.tables.table import Table, make_table, read_table
from pc1500.survey.formulas import NAMES
from pc1500.survey.normal import APPENDICES, FORMULA, METHODS, add_normal, book_pages
from programs.chen1959 import TABLES


def configure(parser: argparse.ArgumentParser) -> None:
    job = parser.add_mutually_exclusive_group(required=True).add_argument
    job("stations", nargs="?", metavar="IN.csv", help="x and y, or lat; - is standard input")
    job("--at", nargs=2, metavar=("X", "Y"), help="one station: y with its zone, or as --crs has them")
    job("--table", type=between(TABLES[0], TABLES[-1], int), metavar="N", help="print one table's A, B and C")
    job(
        "--appendix", type=int, choices=APPENDICES, help="print gravity by latitude (1) or the constant K (2)"
    )
    job("--all", action="store_true", help="print the 44 tables and both appendices")
    add = parser.add_argument
    add("--method", choices=METHODS, default="exact", help="the formula itself, or A + B + C")
    add("--formula", type=str.lower, choices=NAMES, help="default 1930, as in the book")
    add("--minutes", type=int, choices=(10, 1), default=10, help="the appendices' step in latitude")
    add(
        "--constant-k",
        type=between(-90.0, 90.0, float),
        metavar="LAT",
        help="rise steadily from this latitude",
    )
    tables.add_table_options(parser)
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    tables.guard(args, args.stations)
    if args.stations is None and args.at is None:
        _print_pages(args)
    else:
        table = _one_station(*args.at) if args.at else read_table(args.stations, **tables.read_options(args))
        options = {name: getattr(args, name) for name in ("formula", "method", "constant_k", "crs")}
        tables.deliver(args, args.stations, table, add_normal(table, **options, note=args.note))
    return 0


def _one_station(x: str, y: str) -> Table:
    return replace(make_table({"x": [x], "y": [y]}), name="--at", lines=[1])


def _print_pages(args: argparse.Namespace) -> None:
    numbers = TABLES if args.all else filter(None, [args.table])
    appendices = APPENDICES if args.all else filter(None, [args.appendix])
    text = book_pages(numbers, appendices, args.formula or FORMULA, args.minutes)
    if args.output in (None, "-"):
        sys.stdout.write(text)
    else:
        write_file(args.output, text)
