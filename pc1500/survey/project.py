"""`pc1500 survey project`: between longitude and latitude and Gauss-Krueger x and y."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from pc1500.cli.survey import note
from pc1500.cli.survey.options import add_output, zone_number
from pc1500.formats.tables.table import Table, read_table, write_table
from programs.arrays import Floats, Integers
from programs.chen_gridding.projection import (
    ZONE_PREFIX,
    PointError,
    forward,
    inverse,
    split_zone,
    zone_of,
)
from programs.chen_gridding.zones import change_zone

# Over 500 km from its meridian y begins with the wrong zone number, so this column keeps the right one.
ZONE_COLUMN = "gauss_zone"
DECIMALS = {"x": 4, "y": 4, "lon": 9, "lat": 9}  # each about 0.1 mm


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
    table = read_table(args.table)
    with by_line(table):
        if args.inverse:
            lon, lat = inverse(*plane(table, args.zone))
            table = table.with_columns({"lon": lon, "lat": lat}, DECIMALS)
        else:
            table = _projected(table, args.zone)
    write_table(table, args.output)
    return 0


@contextmanager
def by_line(table: Table) -> Iterator[None]:
    """Report a point that the port refuses at its line of the table."""
    try:
        yield
    except PointError as error:
        raise table.error(error.index, str(error)) from None


def has_plane(table: Table) -> bool:
    """Whether the positions are to be read from x and y, rather than from lon and lat."""
    return (table.has("x") and table.has("y")) or not (table.has("lon") or table.has("lat"))


def plane(table: Table, zone: int | None = None) -> tuple[Floats, Floats, Integers]:
    """x, y and the zone of each row. The `zone` of them all may be given."""
    if zone is None and not table.has(ZONE_COLUMN):
        x, y = table.coordinates()
        return x, y, split_zone(y)[0]
    x, y = table.numbers("x"), table.numbers("y")
    if table.has(ZONE_COLUMN):
        zones = table.numbers(ZONE_COLUMN)
        table.refuse(zones != (zone or zones), ZONE_COLUMN, f"is not zone {zone}")
    else:
        zones = np.full(len(table), zone, dtype=np.float64)
        table.refuse((y >= 0) & (y < ZONE_PREFIX), "y", f"has no zone number; write {zone} before it")
    with by_line(table):
        return x, y, split_zone(y, zones)[0]


def geographic(table: Table) -> tuple[Floats, Floats]:
    """The longitude and latitude of each row, whichever way the table gives its positions."""
    if not has_plane(table):
        return table.numbers("lon"), table.numbers("lat")
    with by_line(table):
        return inverse(*plane(table))


def _projected(table: Table, new_zone: int | None) -> Table:
    if new_zone and has_plane(table):
        x, y, zones = plane(table)
        x, y = change_zone(x, y, new_zone, zones)
        zones = np.full(len(table), new_zone)
    elif table.has("x") and table.has("y") and not table.has("lon"):
        raise table.error(0, "these are x and y already: give --inverse for lon and lat, or --zone N")
    else:
        lon, lat = table.numbers("lon"), table.numbers("lat")
        zones = np.full(len(table), new_zone) if new_zone else zone_of(lon)
        x, y = forward(lon, lat, zones)
    table = table.with_columns({"x": x, "y": y}, DECIMALS)
    if far := np.count_nonzero(y.round(DECIMALS["y"]) // ZONE_PREFIX != zones):
        note(
            f"{far:,} of the points lie over 500 km from the meridian of zone {new_zone}, so their y begins "
            f"with another number. Keep the added column {ZONE_COLUMN} with them"
        )
    return table.with_columns({ZONE_COLUMN: zones}) if far or table.has(ZONE_COLUMN) else table
