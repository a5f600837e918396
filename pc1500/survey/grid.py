"""`pc1500 survey grid`: stations to an ESRI ASCII grid, a contour map and a symbol map."""

import argparse
import io
import os
import re
import sys
import warnings

import numpy as np

from pc1500.cli.survey import note, progress
from pc1500.cli.survey.options import between, zone_number
from pc1500.files import InputError, printable, write_file
from pc1500.formats.tables.esri import Grid, format_grid
from pc1500.formats.tables.table import Table, read_table
from pc1500.survey.project import by_line, has_plane, plane
from programs.arrays import Floats
from programs.chen_gridding import change_zone, contour_map, forward, grid, inverse, lay_out, symbol_map
from programs.chen_gridding.gridding import LARGEST, NEIGHBOURS, SEARCHES, Gridded
from programs.chen_gridding.interpolators import METHODS
from programs.chen_gridding.projection import central_meridian
from programs.chen_gridding.symbols import WIDTH
from programs.chen_gridding.zones import middle_zone

PICTURES = (".png", ".svg", ".pdf")
LAGRANGE = (
    "warning: the paper's Lagrange formula does not even reproduce a constant, and its errors can be "
    "millions of times the values. It is here as a demonstration; --method spline honours the stations"
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("table", metavar="IN.csv", help="columns x and y, or lon and lat; - is standard input")
    add("--value", required=True, metavar="COLUMN", help="the column to grid")
    add("--spacing", required=True, type=_length, metavar="S", help="between nodes: metres, or as in 5km")
    add("--method", choices=METHODS, default="idw", help="default: idw, inverse distance squared")
    add("-o", "--output", metavar="OUT.asc", help="write the grid here, and print the symbol map instead")
    add("--map", type=_picture, metavar="OUT.png", help=f"draw the contour map: {', '.join(PICTURES)}")
    add("--neighbours", type=int, default=NEIGHBOURS, metavar="K", help="to each node (default: %(default)s)")
    add(
        "--search", choices=SEARCHES, default="tree", help="scipy's k-d tree (the default) or the paper's own"
    )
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


def execute(args: argparse.Namespace) -> int:
    paths = [
        os.path.realpath(path) for path in (args.table, args.output, args.map) if path not in (None, "-")
    ]
    if len(set(paths)) < len(paths):
        raise InputError("the table, the grid and the map must be different files")
    table = read_table(args.table)
    values = table.numbers(args.value, blanks=True)
    x, y, zone = (
        (table.numbers("x"), table.numbers("y"), None) if args.local else _in_one_zone(table, args.zone)
    )
    for name, column in ((args.value, values), ("x", x), ("y", y)):
        table.refuse(np.abs(column) >= LARGEST, name, f"is beyond the limit of {LARGEST:g}")
    known = ~np.isnan(values)
    if args.method == "lagrange":
        note(LAGRANGE)
    try:
        gridded = _gridded(x[known], y[known], values[known], args)
    except ValueError as error:
        raise InputError(str(error), table.name) from None

    # The picture is made before anything is written: without matplotlib, nothing is half done.
    picture = _draw(gridded, zone, args) if args.map else b""
    text = format_grid(Grid(gridded.values, gridded.ys[0], gridded.xs[0], args.spacing))
    if args.output not in (None, "-"):
        write_file(args.output, text)
        text = symbol_map(gridded, args.width)
    if picture:
        write_file(args.map, picture)
    sys.stdout.write(text)
    sys.stdout.flush()
    _report(gridded, zone, len(table), int(known.sum()), args.method)
    return 0


def _in_one_zone(table: Table, zone: int | None) -> tuple[Floats, Floats, int]:
    """Every station in one zone."""
    with by_line(table):
        if not has_plane(table):
            lon, lat = table.numbers("lon"), table.numbers("lat")
            zone = zone or middle_zone(lon)
            return *forward(lon, lat, zone), zone
        try:
            x, y, zones = plane(table)
        except InputError as error:
            hint = "; or give --local for a plane of your own" * ("zone number" in error.cause)
            raise InputError(error.cause + hint, error.file, error.line) from None
        if np.all(zones == (zone or zones[0])):
            return x, y, int(zones[0])
        zone = zone or middle_zone(inverse(x, y, zones)[0])
        return *change_zone(x, y, zone, zones), zone


def _gridded(x: Floats, y: Floats, values: Floats, args: argparse.Namespace) -> Gridded:
    if len(values) < 3:
        raise ValueError(f"gridding needs at least 3 stations with a value, and there are {len(values)}")
    xs, ys = lay_out(x, y, args.spacing)
    options = {name: getattr(args, name) for name in ("method", "neighbours", "search", "max_distance")}
    with progress(len(xs) * len(ys), "nodes") as advance:
        gridded = grid(x, y, values, xs, ys, advance=advance, **options)
    if np.isnan(gridded.values).all():
        if gridded.failed:
            raise ValueError("Lagrange's formula divides by zero at every node: stations share an x or a y")
        raise ValueError(f"no node is within {gridded.max_distance:g} m of a station; raise --max-distance")
    return gridded


def _draw(gridded: Gridded, zone: int | None, args: argparse.Namespace) -> bytes:
    caption = f"{len(gridded.stations):,} stations, {args.method}, {args.spacing:,.10g} m grid"
    figure = contour_map(gridded, printable(args.value), caption + (f", zone {zone}" if zone else ""), zone)
    file = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a Chinese heading, in a font that lacks it
        figure.savefig(file, format=args.map[-3:].lower(), bbox_inches="tight")
    return file.getvalue()


def _report(gridded: Gridded, zone: int | None, rows: int, known: int, method: str) -> None:
    height, width = gridded.values.shape
    meridian = (central_meridian(zone or 0) + 180) % 360 - 180
    place = f" in zone {zone} (meridian {abs(meridian):g} {'W' if meridian < 0 else 'E'})" if zone else ""
    note(f"{len(gridded.stations):,} stations to {width:,} x {height:,} nodes{place}")
    falls_back = METHODS[method].falls_back
    far = int(np.isnan(gridded.values).sum()) - (0 if falls_back else gridded.failed)
    reach = round(gridded.max_distance, 0 if gridded.max_distance > 100 else 3)
    counts = {
        "rows left out for an empty value": rows - known,
        "rows averaged with another at the same position": known - len(gridded.stations),
        f"nodes blank, with no station within {reach:,.10g} m (--max-distance)": far,
        f"nodes by idw, as their stations are too badly placed for {method}"
        if falls_back
        else "nodes blank, as two of their stations share an x or a y": gridded.failed,
    }
    for what, count in counts.items():
        if count:
            note(f"{what}: {count:,}")


def _length(text: str) -> float:
    found = re.fullmatch(r"((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?) *(km|m|)", text.strip().lower())
    if not (found and 0 < float(found[1]) < LARGEST):
        raise argparse.ArgumentTypeError(f"{text!r} is not a length above 0, such as 500 (metres) or 2.5km")
    return float(found[1]) * (1000 if found[2] == "km" else 1)


def _picture(path: str) -> str:
    if not path.lower().endswith(PICTURES):
        raise argparse.ArgumentTypeError(f"{path!r} must end in one of {', '.join(PICTURES)}")
    return path
