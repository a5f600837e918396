"""`pc1500 survey grid`: stations to a grid, a contour map and a symbol map."""

import argparse
import os
import re
import sys

from pc1500.cli.survey import progress, tables
from pc1500.cli.survey.options import PICTURES, between, picture_name, zone_number
from pc1500.files import InputError, streams, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.tables.esri import format_grid
from pc1500.formats.tables.raster import GEOTIFF
from pc1500.formats.tables.table import read_table
from pc1500.notice import caution
from pc1500.survey.grid import grid_stations
from programs.chen_gridding.gridding import LARGEST, NEIGHBOURS, SEARCHES
from programs.chen_gridding.interpolators import METHODS
from programs.chen_gridding.symbols import WIDTH, symbol_map

OPTIONS = ("method", "neighbours", "search", "max_distance", "radius", "crs", "zone", "local")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("table", metavar="IN.csv", help="columns x and y, or lon and lat; - is standard input")
    add("--value", required=True, metavar="COLUMN", help="the column to grid")
    add("--spacing", required=True, type=_length, metavar="S", help="between nodes: metres, or as in 5km")
    add("--method", choices=METHODS, default="idw", help="default: idw, inverse distance squared")
    add("-o", "--output", metavar="OUT.asc", help="write the grid here (.tif is GeoTIFF), and print a map")
    add("--map", type=picture_name, metavar="OUT.png", help=f"draw the contour map: {', '.join(PICTURES)}")
    add("--neighbours", type=int, default=NEIGHBOURS, metavar="K", help="to each node (default: %(default)s)")
    add(
        "--search",
        choices=SEARCHES,
        default="tree",
        help="scipy's k-d tree (the default) or one of the paper's",
    )
    add("--radius", type=_length, metavar="D", help="where the strip, block and radius searches start")
    add(
        "--max-distance",
        type=_length,
        metavar="D",
        help="leave a node blank with no station this near (default: the usual gap between stations)",
    )
    add("--width", type=between(10, 1000, int), default=WIDTH, help=f"of the symbol map (default: {WIDTH})")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--zone", type=zone_number, metavar="N", help="the grid's zone (default: the survey's middle one)")
    either("--local", action="store_true", help="x and y are metres on a plane of your own, with no zone")
    tables.add_table_options(parser)


def execute(args: argparse.Namespace) -> int:
    prj = _prj_name(args.output)
    guard_outputs([args.table, args.crs], [args.output, None if args.local else prj, args.map])
    table = read_table(args.table, **tables.read_options(args))
    options = {name: getattr(args, name) for name in OPTIONS}
    result = grid_stations(table, args.value, args.spacing, **options, note=args.note, progress=progress)
    # The picture is made before anything is written: without matplotlib, nothing is half done.
    picture = result.picture(args.map[-3:].lower()) if args.map else b""
    output = args.output or "-"
    content = result.geotiff() if output.lower().endswith(GEOTIFF) else format_grid(result.raster())
    place = result.prj() if prj else None
    if picture:
        write_file(args.map, picture)
    write_file(output, content)
    if prj and place:
        write_file(prj, place + "\n")
    elif prj and os.path.exists(prj):
        args.note(caution(f"a GIS would place this local grid by the older {prj}; delete that file", "stale"))
    if streams.descriptor(output) != streams.STDOUT:
        sys.stdout.write(symbol_map(result.gridded, args.width))
        sys.stdout.flush()
    for line in result.summary():
        args.note(line)
    return 0


def _prj_name(output: str | None) -> str | None:
    """An ASCII grid in a file of its own is placed on Earth by a .prj beside it."""
    if (
        not output
        or "\0" in output
        or output.lower().endswith(GEOTIFF)
        or streams.descriptor(output) is not None
    ):
        return None
    if os.path.exists(output) and not os.path.isfile(output):
        return None
    stem = os.path.splitext(output)[0]
    if os.path.exists(stem + ".prj") and os.path.exists(stem + ".shp"):
        raise InputError(f"would share its .prj with {stem}.shp; write to another name", output)
    return stem + ".prj"


def _length(text: str) -> float:
    found = re.fullmatch(r"((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?) *(km|m|)", text.strip().lower())
    if not (found and 0 < float(found[1]) < LARGEST):
        raise argparse.ArgumentTypeError(f"{text!r} is not a length above 0, such as 500 (metres) or 2.5km")
    return float(found[1]) * (1000 if found[2] == "km" else 1)
