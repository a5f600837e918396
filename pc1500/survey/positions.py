"""Where a table's stations are. Every step asks here, whether it wants degrees or metres."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from programs.arrays import Floats, Integers
from programs.chen_gridding.projection import ZONE_PREFIX, PointError, forward, inverse, split_zone
from programs.chen_gridding.zones import change_zone, middle_zone

# Over 500 km from its meridian y begins with the wrong zone number, so this column keeps the right one.
ZONE_COLUMN = "gauss_zone"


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


def local(table: Table) -> tuple[Floats, Floats]:
    """x and y as they stand: metres on a plane that need have no zone."""
    return table.numbers("x"), table.numbers("y")


def degrees(table: Table) -> tuple[Floats, Floats]:
    """lon and lat as they stand."""
    return table.numbers("lon"), table.numbers("lat")


def plane(table: Table, zone: int | None = None) -> tuple[Floats, Floats, Integers]:
    """x, y and the zone of each row. The `zone` of them all may be given."""
    if zone is None and not table.has(ZONE_COLUMN):
        x, y = table.coordinates()
        return x, y, split_zone(y)[0]
    x, y = local(table)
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
        return degrees(table)
    with by_line(table):
        return inverse(*plane(table))


def latitudes(table: Table) -> Floats:
    """The latitude of each row. A table in degrees needs no longitude for this."""
    return geographic(table)[1] if has_plane(table) else table.numbers("lat")


def in_one_zone(table: Table, zone: int | None) -> tuple[Floats, Floats, int]:
    """x and y of every row in one zone, by default the survey's middle one, and that zone."""
    with by_line(table):
        if not has_plane(table):
            lon, lat = degrees(table)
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
