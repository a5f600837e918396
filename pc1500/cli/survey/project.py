"""`pc1500 survey project`: between longitude and latitude and Gauss-Krueger x and y."""

import argparse

from pc1500.cli.survey import note
from pc1500.cli.survey.options import add_output, zone_number
from pc1500.files.outputs import guard_outputs
from pc1500.formats.tables.table import read_table, write_table
from pc1500.survey.project import add_degrees, add_metres


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "table", metavar="IN.csv", help="columns lon and lat, or x and y; - is standard input"
    )
    parser.add_argument("--inverse", action="store_true", help="add lon and lat from x and y")
    parser.add_argument(
        "--zone",
        type=zone_number,
        metavar="N",
        help="put every point in this six-degree zone; with --inverse, the zone that they are in",
    )
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.table], [args.output])
    table = read_table(args.table)
    if args.inverse:
        write_table(add_degrees(table, zone=args.zone), args.output)
    else:
        write_table(add_metres(table, zone=args.zone, note=note), args.output)
    return 0
