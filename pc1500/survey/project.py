"""Between longitude and latitude and plane coordinates: Gauss-Krueger x and y, or those of any system."""

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.geodesy.crs import System
from pc1500.geodesy.metres import ZONE_COLUMN, by_line
from pc1500.notice import Cure, Notify, remark, warn
from pc1500.survey.stations import Stations, find_stations
from programs.chen_gridding.projection import ZONE_PREFIX

DECIMALS = dict.fromkeys(("x", "y", "easting", "northing"), 4) | {"lon": 9, "lat": 9}  # each about 0.1 mm


def add_degrees(
    table: Table, *, zone: int | None = None, crs: str | None = None, note: Notify = warn
) -> Table:
    """The table with lon and lat from its x and y. These are in `zone`, if given, whatever y begins with."""
    if not (table.has("x") and table.has("y")):
        raise InputError("has no x and y, or easting and northing, to turn into degrees", table.name)
    stations = find_stations(table, crs, note, zone=zone)
    places = stations.places
    if zone and places.projected:
        raise InputError("with --inverse, --zone is a Gauss-Krueger zone; leave out either it or --crs")
    if not (places.plane or places.system) and table.has("lat"):
        find_stations(
            table.without(["lon", "lat"]), crs, note, zone=zone
        )  # says why the metres are of no use
    return _with_degrees(stations, note)


def add_metres(
    table: Table, *, zone: int | None = None, crs: str | None = None, note: Notify = warn
) -> Table:
    """The table with Gauss-Krueger x and y: every point in `zone`, or else each in its own.

    With a projected `crs` and no `zone`, it gets that system's easting and northing instead or, if those are
    all that it has, lon and lat.
    """
    stations = find_stations(table, crs, note, is_target=zone is None)
    places, has_angles = stations.places, table.has("lon") and table.has("lat")
    if places.system and not places.system.is_geographic and zone is None:
        if places.projected and not has_angles:
            return _with_degrees(stations, note)
        return _with_system(stations, places.system, note)
    if places.plane and not (zone or has_angles):
        raise table.error(
            0, "these are x and y already", Cure("give {} for lon and lat, or {}", ("inverse", "zone=N"))
        )
    if places.plane and not zone:
        places = places._replace(
            plane=None, lon=stations.table.numbers("lon"), lat=stations.table.numbers("lat")
        )
    with by_line(stations.table):
        x, y, zones = places.gauss(zone)
    columns = {"x": x, "y": y}
    if places.system and not has_angles:  # x and y may be about to replace the only other position
        stations = stations._replace(whole=_with_degrees(stations, note), crs=None)
    if far := np.count_nonzero(y.round(DECIMALS["y"]) // ZONE_PREFIX != zones):
        text = (
            f"{far:,} of the points lie over 500 km from the meridian of zone {zone}, so their y begins "
            f"with another number. Keep the added column {ZONE_COLUMN} with them"
        )
        note(remark(text, "zone"))
    if far or table.has(ZONE_COLUMN):
        columns[ZONE_COLUMN] = zones.astype(float)
    return stations.adding(columns, DECIMALS | {ZONE_COLUMN: 0}, note)


def _with_degrees(stations: Stations, note: Notify) -> Table:
    places = stations.places
    if places.system and places.system.is_geographic:  # the new angles are on WGS 84, and not in that system
        stations = stations._replace(crs=None)
    return stations.adding({"lon": places.lon, "lat": places.lat}, DECIMALS, note)


def _with_system(stations: Stations, system: System, note: Notify) -> Table:
    places = stations.places
    east, north = places.projected or system.from_degrees(places.lon, places.lat)
    if not np.isfinite(east + north).all():
        raise stations.table.error(int(np.isfinite(east + north).argmin()), f"is beyond {system.name}")
    note(remark(f"easting and northing are in {system.name}, by the {system.unit_name}", "axes"))
    if not places.projected and (notice := system.datum_remark(places.lon, places.lat)):
        note(notice)
    return stations._replace(crs=system).adding({"easting": east, "northing": north}, DECIMALS, note)
