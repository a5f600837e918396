"""`pc1500 survey project`: between longitude and latitude and Gauss-Krueger x and y."""

import argparse

from pc1500.cli.survey import tables
from pc1500.cli.survey.options import add_output, zone_number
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
    tables.add_table_options(parser)
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    return tables.run_step(args, args.table, add_degrees if args.inverse else add_metres, "zone")
