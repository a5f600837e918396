"""A field book's positions and heights, as the Gauss-Krueger metres that the 1984 program wants."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from pc1500.fieldbook.preamble import name_unread
from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Table
from pc1500.geodesy.heights import GRADIENT, height_column, heights
from pc1500.geodesy.metres import by_line
from pc1500.geodesy.positions import GAUSS, NAME_THE_SYSTEM, locate, position_columns
from pc1500.notice import Cure, Level, Notice, Notify, caution, ignore, listed, remark
from programs.arrays import Floats
from programs.chen_gridding.projection import ZONE_PREFIX, forward

HEIGHTS = (-2_000, 10_000)  # metres
_INSTRUMENT = re.compile(r"(instr(ument)?|inst|meter|sensor|tripod)(height|ht)|hi|仪器高")


class Sites(NamedTuple):
    x: Floats
    y: Floats
    height: Floats
    lon: Floats
    lat: Floats
    are_angles_known: bool  # False if they rest only on taking the metres for Gauss-Krueger
    crs: str | None  # of the book's own metres, if they are in another system
    used: tuple[str, ...]  # the book's headings that these columns stand for


def read_sites(book: Table, names: list[str], stations: Table | None, crs: str | None, note: Notify) -> Sites:
    """From the book's own columns or, as far as it has them, from a list of `stations`."""
    source = book if stations is None else _rows_for(stations, names)
    table, levels = (source if position_columns(source) else book), (source if source.has("height") else book)
    if source is not book:
        taken = [what for what, part in (("positions", table), ("heights", levels)) if part is source]
        if not taken:
            raise InputError("gives neither positions nor heights", source.name, source.header_line)
        note(remark(f"the {' and '.join(taken)} are those of {source.name}", "stations"))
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
        zones = ", ".join(f"{zone:.0f}" for zone in np.unique(y // ZONE_PREFIX))
        west = "; the tape counts longitude east to 360" if y.max() > 31 * ZONE_PREFIX else ""
        note(
            remark(
                f"the positions are typed as six-degree Gauss-Krueger metres, in zone {zones}{west}", "zone"
            )
        )
    lon, lat = places.lon, places.lat
    if table.has("lon") and table.has("lat") and not (system and system.is_geographic):
        lon, lat, used = table.numbers("lon"), table.numbers("lat"), [*used, "lon", "lat"]
    height, heading = heights(levels, system, note).round(12), height_column(levels, ignore)
    levels.refuse((height < HEIGHTS[0]) | (height > HEIGHTS[1]), heading, "is no height on land, in metres")
    own = [*(map(table.heading, used) if table is book else ()), *([heading] if levels is book else ())]
    label = system.label if system and places.projected and table is book else None
    return Sites(x, y, height, lon, lat, is_confirmed or used != ["x", "y"], label, tuple(own))


def place_columns(table: Table) -> list[str]:
    """Those that give a row's position and height."""
    return position_columns(table) + ([height_column(table, ignore)] if table.has("height") else [])


def check_instrument_heights(book: Table, note: Notify) -> None:
    """Whoever keeps a book by hand may have allowed for them already."""
    for heading in book.header:
        if _INSTRUMENT.fullmatch(headings.parse(heading).word):
            try:
                raised = book.numbers(heading, blanks=True) * book.factor(heading, "height")
            except InputError:
                continue
            if spread := np.ptp(np.nan_to_num(raised)):
                unused = f"{heading!r} varies and is not used; unless the readings allow for it,"
                size = GRADIENT * spread
                note(
                    caution(
                        f"{unused} gravity is wrong by up to {size:.3f} mGal", "instrument-height", size=size
                    )
                )


def check_meter_places(book: Table, sites: Sites, stations: Table | None, note: Notify) -> None:
    if (unset := (sites.lon == 0) & (sites.lat == 0)).any():
        raise book.error(
            int(unset.argmax()), "no position was entered in the meter", Cure("give {}", "stations=FILE")
        )
    if stations is not None:
        return
    same = [
        what for what, values in (("position", sites.lat), ("height", sites.height)) if not np.ptp(values)
    ]
    trouble = f"the meter gives every station the same {' and '.join(same)}"
    text = (
        f"{trouble if same else 'the positions and heights are as the meter has them'}. The anomalies are "
        f"out by {GRADIENT:.2f} mGal for each metre of error in height, and by up to 0.8 for each km north"
    )
    cure = Cure("{} gives surveyed ones", "stations=FILE")
    note(Notice(text, Level.CAUTION if same else Level.REMARK, "meter-places", cure=cure))


def _rows_for(stations: Table, names: list[str]) -> Table:
    own = stations.texts("station")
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
