"""`pc1500 survey scale`: gravity from a single run or from three-pass loops, with segmented scale values."""

import argparse

from pc1500.cli.survey import tables
from pc1500.cli.survey.options import add_output, between
from pc1500.fieldbook.segments import LIMIT, scale_table
from pc1500.files import InputError
from pc1500.formats.tables.table import parse_table, read_input, read_table
from pc1500.survey.scale import LARGEST, TIDES, add_gravity, read_run
from programs.fan_scale import ScaleTable

_gravity = between(-1e6, 1e6, float)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("readings", metavar="IN.csv", help="time, reading and perhaps tide, or a field book; - is stdin")
    source = parser.add_mutually_exclusive_group().add_argument
    source("--table", metavar="SCALE.csv", help="the segments, as columns from, to and scale")
    source("--scale", type=_numbers, metavar="K1,K2,...", help="or their scale values, in mGal per division")
    add("--breaks", type=_numbers, default=(), metavar="B1,...", help="the readings between those values")
    add("--start", type=_gravity, metavar="MGAL", help="gravity at the first row")
    add("--end", type=_gravity, metavar="MGAL", help="gravity at the last row, if it is another station")
    add("--loops", action="store_true", help="every four rows are a loop: stations 1, 2, 1, 2")
    add("--tide", choices=TIDES, help="what to do with the tide column (default: subtract it)")
    tables.add_table_options(parser)
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    tables.guard(args, args.readings, args.table)
    scale = _given_scale(args)
    run = read_run(read_table(args.readings, **tables.read_options(args)), scale, args.start, args.end)
    result = add_gravity(*run, loops=args.loops, tide=args.tide, crs=args.crs, note=args.note)
    tables.deliver(args, args.readings, run.table, result)
    return 0


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(between(-LARGEST, LARGEST, float), text.split(",")))


def _given_scale(args: argparse.Namespace) -> ScaleTable | None:
    if args.breaks and not args.scale:
        raise InputError("--breaks goes with --scale")
    if args.table:
        file = read_input(args.table, LIMIT, "scale table")
        return scale_table(parse_table(*file, wanted=["from"], note=args.note))
    try:
        return ScaleTable(args.breaks, args.scale) if args.scale else None
    except ValueError as error:
        raise InputError(f"--scale and --breaks: {error}") from None
