"""A field book's positions and heights, as the Gauss-Krueger metres that the 1984 program wants."""

import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from pc1500.fieldbook.preamble import name_unread
from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.geodesy.account import POSITION, check_unused, described, taken_for
from pc1500.geodesy.heights import GRADIENT, height_column, heights
from pc1500.geodesy.metres import by_line
from pc1500.geodesy.positions import GAUSS, NAME_THE_SYSTEM, locate, position_columns
from pc1500.notice import Cure, Notify, caution, ignore, listed
from programs.arrays import Floats
from programs.chen_gridding.projection import ZONE_PREFIX, forward

HEIGHTS = (-2_000, 10_000)  # metres


class Sites(NamedTuple):
    x: Floats
    y: Floats
    height: Floats
    lon: Floats
    lat: Floats
    are_angles_known: bool  # False if they rest only on taking the metres for Gauss-Krueger
    crs: str | None  # of the book's own metres, if they are in another system
    used: tuple[str, ...]  # the book's headings that these columns stand for
    taken: Mapping[str, str] = {}  # what was taken for the position and the height, in words


def read_sites(book: Table, names: list[str], stations: Table | None, crs: str | None, note: Notify) -> Sites:
    """From the book's own columns or, as far as it has them, from a list of `stations`."""
    source = book if stations is None else _rows_for(stations, names)
    table, levels = (source if position_columns(source) else book), (source if source.has("height") else book)
    if source is not book:
        if table is book and levels is book:
            raise InputError("gives neither positions nor heights", source.name, source.header_line)
        name_unread(source, note)
    places, is_confirmed = locate(table, crs, note), (crs or "").lower() == GAUSS
    system, used = places.system, []
    if places.plane and np.all(places.plane[1] // ZONE_PREFIX == places.plane[2]):
        x, y, _ = places.plane
        _refuse_slips(table, x, y)
        used += ["x", "y"]
    else:
        with by_line(table):
            x, y = np.round(forward(places.lon, places.lat), 2)  # the machine keeps ten digits

    lon, lat = places.lon, places.lat
    if table.has("lon") and table.has("lat") and not (system and system.is_geographic):
        lon, lat, used = table.numbers("lon"), table.numbers("lat"), [*used, "lon", "lat"]
    height, heading = heights(levels, system, note).round(12), height_column(levels, ignore)
    levels.refuse((height < HEIGHTS[0]) | (height > HEIGHTS[1]), heading, "is no height on land, in metres")
    own = [*(map(table.heading, used) if table is book else ()), *([heading] if levels is book else ())]
    label = system.label if system and places.projected and table is book else None
    taken: dict[str, str] = {}
    for part, roles in ((levels, ["height"]), (table, POSITION)):
        columns, where = taken_for(part, roles, system), "" if part is book else f" of {part.name}"
        taken |= {what: words + where for what, words in described(part, columns, system).items()}
        check_unused(part, columns, note)
    return Sites(x, y, height, lon, lat, is_confirmed or used != ["x", "y"], label, tuple(own), taken)


def place_columns(table: Table) -> list[str]:
    """Those that give a row's position and height."""
    return position_columns(table) + ([height_column(table, ignore)] if table.has("height") else [])


def surveyed_in(stations: Table | None) -> list[str]:
    """Which of `position` and `height` a list of stations gives."""
    has = {"position": position_columns(stations), "height": stations.has("height")} if stations else {}
    return [what for what in has if has[what]]


def one_form(name: str) -> str:
    """A station's name with each accent in one code, as macOS and Windows do not write them alike."""
    return unicodedata.normalize("NFC", name)


def check_meter_places(book: Table, sites: Sites, surveyed: Collection[str], note: Notify) -> None:
    if (unset := (sites.lon == 0) & (sites.lat == 0)).any():
        raise book.error(
            int(unset.argmax()), "no position was entered in the meter", Cure("give {}", "stations=FILE")
        )
    sources = (("position", np.ptp(sites.lat) + np.ptp(sites.lon)), ("height", np.ptp(sites.height)))
    if same := [what for what, spread in sources if not spread and what not in surveyed]:
        text = (
            f"the meter gives every station the same {' and '.join(same)}. The anomalies are out by "
            f"{GRADIENT:.2f} mGal for each metre of error in height, and by up to 0.8 for each km north"
        )
        note(caution(text, "meter-places", cure=Cure("{} gives surveyed ones", "stations=FILE")))


def _rows_for(stations: Table, names: list[str]) -> Table:
    own = list(map(one_form, stations.texts("station")))
    counts, rows = Counter(own), {name: row for row, name in enumerate(own)}
    if lacking := [name for name in dict.fromkeys(names) if name not in rows]:
        raise InputError(f"lacks the station {listed(lacking)}", stations.name)
    stations.refuse(
        np.array([counts[name] > 1 for name in own]) & np.isin(own, names), "station", "is listed twice"
    )
    for name in place_columns(stations):
        lacks = np.isnan(stations.numbers(name, blanks=True, unit=False))
        stations.refuse(lacks & np.isin(own, names), name, "is no value, and the book has this station")
    return stations.take([rows[name] for name in names])


def _refuse_slips(table: Table, x: Floats, y: Floats) -> None:
    if np.abs(x).max() >= 1e6:
        table.refuse(np.abs(x) < 1e5, "x", "lacks its leading digits; write it in full")
    beyond_zone = np.abs(y % 1e6 - 5e5) > 4e5  # no zone is this wide
    swapped = "is an easting without its zone: x and y look swapped"
    table.refuse(beyond_zone & (x > 1e5) & (x < 9e5), "x", swapped, NAME_THE_SYSTEM)
