"""Between longitude and latitude and Gauss-Krueger x and y."""

import numpy as np

from pc1500.formats.tables.table import Table
from pc1500.survey.positions import ZONE_COLUMN, by_line, degrees, has_plane, plane
from pc1500.survey.steps import Note, warn
from programs.arrays import Floats, Integers
from programs.chen_gridding.projection import ZONE_PREFIX, forward, inverse, zone_of
from programs.chen_gridding.zones import change_zone

DECIMALS = {"x": 4, "y": 4, "lon": 9, "lat": 9}  # each about 0.1 mm


def add_degrees(table: Table, *, zone: int | None = None) -> Table:
    """The table with lon and lat from its x and y. These are in `zone`, if given, whatever y begins with."""
    with by_line(table):
        lon, lat = inverse(*plane(table, zone))
    return table.with_columns({"lon": lon, "lat": lat}, DECIMALS)


def add_metres(table: Table, *, zone: int | None = None, note: Note = warn) -> Table:
    """The table with x and y: every point in `zone`, or else each in its own."""
    with by_line(table):
        x, y, zones = _projected(table, zone)
    table = table.with_columns({"x": x, "y": y}, DECIMALS)
    if far := np.count_nonzero(y.round(DECIMALS["y"]) // ZONE_PREFIX != zones):
        note(
            f"{far:,} of the points lie over 500 km from the meridian of zone {zone}, so their y begins "
            f"with another number. Keep the added column {ZONE_COLUMN} with them"
        )
    return table.with_columns({ZONE_COLUMN: zones}) if far or table.has(ZONE_COLUMN) else table


def _projected(table: Table, new_zone: int | None) -> tuple[Floats, Floats, Integers]:
    if new_zone and has_plane(table):
        x, y, zones = plane(table)
        return *change_zone(x, y, new_zone, zones), np.full(len(table), new_zone)
    if table.has("x") and table.has("y") and not table.has("lon"):
        raise table.error(0, "these are x and y already: give --inverse for lon and lat, or --zone N")
    lon, lat = degrees(table)
    zones = np.full(len(table), new_zone) if new_zone else zone_of(lon)
    return *forward(lon, lat, zones), zones
