"""`pc1500 survey anomaly`: free-air and Bouguer anomalies from position, height and gravity."""

import argparse

from pc1500.cli.survey import tables
from pc1500.cli.survey.options import add_output, rock_density
from pc1500.survey.anomaly import FORMULA, add_anomalies
from pc1500.survey.formulas import NAMES, SLABS
from programs.ma1984.reduction import DENSITY


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("table", metavar="IN.csv", help="lat (or x and y), height and gravity; - is standard input")
    add("--formula", type=str.lower, choices=NAMES, default=FORMULA, help=f"default {FORMULA}")
    add("--density", type=rock_density, help=f"g/cm3 or kg/m3 (default: the table's own, or {DENSITY})")
    add(
        "--slab", choices=SLABS, help="an endless plate, or the 1984 disc of 20 km (the default with helmert)"
    )
    add("--marine", action="store_true", help="a negative height is the depth of water under a ship")
    tables.add_table_options(parser)
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    return tables.run_step(args, args.table, add_anomalies, "formula", "density", "slab", "marine")
