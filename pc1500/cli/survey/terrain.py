"""`pc1500 survey terrain`: add the terrain correction of the intermediate zone to a table of stations."""

import argparse

from pc1500.cli.survey import progress, tables
from pc1500.cli.survey.options import add_output, between, rock_density, zone_number
from pc1500.formats.tables.raster import prj_beside
from pc1500.formats.tables.table import read_table
from pc1500.survey.dem import UNITS
from pc1500.survey.terrain import HEIGHTS, TEMPLATES, add_terrain
from programs.feng2002.template import DENSITY, INNER, MAX_RADIUS, OUTER

MAX_RINGS, MAX_SECTORS = 500, 720
OPTIONS = ["template", "rings", "inner", "outer", "sectors", "rotation", "density", "height", "crs"]
OPTIONS += ["dem_crs", "dem_zone", "dem_unit", "tolerance", "max_gap", "add_to"]

_radius = between(0.1, float(MAX_RADIUS), float)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("stations", metavar="STATIONS.csv", help="x and y, or lon and lat, and height; - is standard input")
    add("dem", metavar="DEM", help="a GeoTIFF, an SRTM .hgt, an ESRI ASCII grid, or a table of points")
    add_output(parser)
    add("--template", choices=TEMPLATES, default="converged", help="paper is 7 x 16, five points a sector")
    add("--rings", type=_rings, metavar="N|R0,R1,...", help="how many rings, or their radii in metres")
    add("--inner", type=_radius, metavar="M", help=f"the first radius (default {INNER:g})")
    add("--outer", type=_radius, metavar="M", help=f"the last radius (default {OUTER:g})")
    add("--sectors", type=between(1, MAX_SECTORS, int), metavar="N", help="sectors to a ring")
    add("--rotation", type=between(-360.0, 360.0, float), default=0.0, metavar="DEG", help="clockwise")
    add("--density", type=rock_density, help=f"g/cm3 or kg/m3 (default: the table's own, or {DENSITY})")
    add("--height", choices=HEIGHTS, default="station", help="where the station's comes from")
    add("--dem-zone", type=zone_number, metavar="N", help="if the DEM's eastings do not say")
    add("--dem-crs", metavar="CRS", help="the DEM's system, if the file does not say")
    add("--dem-unit", choices=UNITS, help="of the DEM's heights, if the file does not say")
    add("--tolerance", type=_radius, metavar="M", help="take a scattered point's own height within this")
    add("--max-gap", type=_radius, metavar="M", help="how far from a scattered point the ground is known")
    add("--add-to", metavar="COLUMN", help="also write COLUMN_complete, the column plus the correction")
    tables.add_table_options(parser)


def execute(args: argparse.Namespace) -> int:
    tables.guard(args, args.stations, args.dem, prj_beside(args.dem))

    table = read_table(args.stations, **tables.read_options(args))
    options = {name: getattr(args, name) for name in OPTIONS}
    result, missing = add_terrain(table, args.dem, **options, note=args.note, progress=progress)
    tables.deliver(args, args.stations, table, result)
    return 1 if missing else 0


def _rings(text: str) -> int | tuple[float, ...]:
    if "," not in text:
        return between(1, MAX_RINGS, int)(text)
    if text.count(",") > MAX_RINGS:
        raise argparse.ArgumentTypeError(f"more than {MAX_RINGS} rings")
    return tuple(map(_radius, text.split(",")))
