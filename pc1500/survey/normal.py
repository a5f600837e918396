"""`pc1500 survey normal`: look up stations in the 1959 tables, or print the tables."""

import argparse
import sys
from dataclasses import replace

from pc1500.cli.survey import note
from pc1500.cli.survey.options import add_output, between
from pc1500.files import write_file
from pc1500.formats.tables.table import Table, make_table, read_table, write_table
from pc1500.survey.project import geographic, has_plane, plane
from programs.chen1959 import FORMULAS, TABLES, Formula, appendix_pages, look_up, normal_gravity, table_pages
from programs.chen_gridding.projection import PointError, forward, split_zone

FORM_FEED = "\f"


def configure(parser: argparse.ArgumentParser) -> None:
    job = parser.add_mutually_exclusive_group(required=True).add_argument
    job("stations", nargs="?", metavar="IN.csv", help="x and y, or lat; - is standard input")
    job("--at", nargs=2, metavar=("X", "Y"), help="one station, in metres, y with its zone")
    job("--table", type=between(TABLES[0], TABLES[-1], int), metavar="N", help="print one table's A, B and C")
    job("--appendix", type=int, choices=(1, 2), help="print gravity by latitude (1) or the constant K (2)")
    job("--all", action="store_true", help="print the 44 tables and both appendices")
    add = parser.add_argument
    add("--method", choices=("exact", "book"), default="exact", help="the formula itself, or A + B + C")
    add("--formula", type=str.lower, choices=FORMULAS, default="1930", help="default 1930, as in the book")
    add("--minutes", type=int, choices=(10, 1), default=10, help="the appendices' step in latitude")
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    formula = FORMULAS[args.formula]
    if args.stations is None and args.at is None:
        _print_pages(args, formula)
        return 0
    table = _one_station(*args.at) if args.at else read_table(args.stations)
    if table.has("normal"):
        note(f"the column normal is replaced, by the {formula.name} formula; any anomalies stay as they were")
    write_table((_by_book if args.method == "book" else _exactly)(table, formula), args.output)
    return 0


def _one_station(x: str, y: str) -> Table:
    return replace(make_table({"x": [x], "y": [y]}), name="--at", lines=[1])


def _exactly(table: Table, formula: Formula) -> Table:
    latitude = geographic(table)[1] if has_plane(table) else table.numbers("lat")
    return table.with_columns({"normal": normal_gravity(latitude, formula)}, 3)


def _by_book(table: Table, formula: Formula) -> Table:
    try:
        x, y, zones = plane(table) if has_plane(table) else (*forward(*geographic(table)), None)
        found = look_up(x, split_zone(y, zones)[1], formula)
    except PointError as error:
        raise table.error(error.index, f"{error}; use --method exact") from None
    note("table C is a reconstruction: the book defines the correction, but its layout is lost")
    parts = {"table_a": found.a, "table_b": found.b, "table_c": found.c, "normal": found.gravity}
    return table.with_columns({"table": found.table}, 0).with_columns(parts, 2)


def _print_pages(args: argparse.Namespace, formula: Formula) -> None:
    pages = []
    for number in TABLES if args.all else filter(None, [args.table]):
        pages += table_pages(number, formula)
    for number in (1, 2) if args.all else filter(None, [args.appendix]):
        pages += appendix_pages(number, formula, args.minutes)
    text = f"{FORM_FEED}\n".join(pages)
    if args.output in (None, "-"):
        sys.stdout.write(text)
    else:
        write_file(args.output, text)
