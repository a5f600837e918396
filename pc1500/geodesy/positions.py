"""Where a table's stations are. Every command asks here, whether it wants degrees or metres."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import cells, headings
from pc1500.formats.tables.table import Table
from pc1500.geodesy import metres
from pc1500.geodesy.crs import METRES_PER_DEGREE, System, offsets
from pc1500.geodesy.metres import Plane, by_line
from pc1500.notice import Cure, Notice, Notify, remark, warn
from programs.arrays import Floats
from programs.chen_gridding.projection import forward, inverse, zone_of
from programs.chen_gridding.zones import change_zone
from programs.ma1984.projection import geographic

CRS_COLUMN = "crs"  # stands in for --crs, so that the next step of a pipe needs no option
GAUSS = "gauss"  # as a system's name: the default, confirmed
NOT_GAUSS = "not-gauss"  # the kind of refusal for metres that cannot be the papers'
NAME_THE_SYSTEM = Cure("for UTM or another system, give {}", "crs")
NORTHWARD = 0.00082  # mGal a metre: the most that normal gravity changes
# Metres between a row's angles and its plane coordinates.
SAME_PLACE = 5
ONE_ROW = 50  # beyond what all the rows share
ALL_ROWS = 250  # which two datums may explain
# Words for the papers' own metres. They do not tell the zones' width, so they confirm nothing.
_PAPERS_OWN = re.compile(
    r"(?:gausskr(?:ue?|ü)ger|gk|(?:beijing|bj|北京)(?:19)?54|1954年?北京|krass?ovsky|高斯|克吕格|投影|坐标系|/)+"
)
_HEMISPHERE = re.compile(
    r"(lat|lon|long|latitude|longitude)?(n/?s|e/?w|hem|hemi|hemisphere)|(lat|lon)(dir|ref)"
)


class Places(NamedTuple):
    lon: Floats
    lat: Floats
    system: System | None = None  # if one was named
    plane: Plane | None = None  # the table's own x and y, if they are the papers' Gauss-Krueger
    projected: tuple[Floats, Floats] | None = None  # its own east and north, if they are in the system

    def gauss(self, zone: int | None = None) -> Plane:
        """Gauss-Krueger x, y and zones: all in `zone`, or else each in its own. May raise PointError."""
        if self.plane and (zone is None or np.all(self.plane[2] == zone)):
            return self.plane
        zones = zone_of(self.lon) if zone is None else np.full(len(self.lon), zone)
        if self.plane:
            return *change_zone(self.plane[0], self.plane[1], zones, self.plane[2]), zones
        return *forward(self.lon, self.lat, zones), zones


def named(table: Table, crs: str | System | None) -> System | str | None:
    """The system that is given, or else the one in the table's `crs` column. It may be GAUSS."""
    text = crs or table.constant(CRS_COLUMN)
    if isinstance(text, str) and table.has("x") and _PAPERS_OWN.fullmatch(headings.fold(text)):
        return None
    if isinstance(text, str):
        return GAUSS if text.lower() == GAUSS else System(text, None if crs else f"{table.name}, column crs")
    return text


def is_gauss(table: Table) -> bool:
    """Whether the table has x and y that can be the papers' metres."""
    try:
        return bool(_in_gauss(table, None))
    except InputError:
        return False


def position_columns(table: Table) -> list[str]:
    """The columns that give a row's position."""
    return [name for name in ("x", "y", "lon", "lat") if table.has(name)]


def locate(
    table: Table,
    crs: str | System | None = None,
    note: Notify = warn,
    *,
    zone: int | None = None,
    latitude_only: bool = False,
) -> Places:
    """Each row's position. Where there are both angles and metres they must agree, and the metres count.

    `zone` is the Gauss-Krueger zone of x and y, whatever y begins with. With `latitude_only`, `lon` may be
    lacking, and is then NaN.
    """
    crs = named(table, crs)
    system = crs if isinstance(crs, System) else None
    _refuse_hemispheres(table)
    has_metres = table.has("x") and table.has("y")
    if not has_metres and (table.has("lon") or table.has("lat")):
        places = _angles(table, system, latitude_only)
    elif has_metres and table.has("lat"):
        places = _both(table, _angles(table, system, latitude_only=True), zone, note, latitude_only)
    elif system:
        places = _in_system(table, system, note)
        metres.check_zones(table, system, note)
    else:
        places = _in_gauss(table, zone)
        if not (zone or crs) and places.plane and (notice := metres.check_gauss(places.plane, *places[:2])):
            note(notice)
    if system and np.isfinite(places.lon).all():
        metres.check_area(table, system, places.lon, places.lat, note)
        if (places.projected or system.is_geographic) and (notice := system.datum_remark(*places[:2])):
            note(notice)
    return places._replace(system=system)


def _refuse_hemispheres(table: Table) -> None:
    """An S or a W in a column of its own would else be passed through, and the angle keep its sign."""
    for heading in filter(lambda heading: _HEMISPHERE.fullmatch(headings.fold(heading)), table.header):
        letters = np.array([text[:1].upper() for text in table.texts(heading)])
        for name, letter in (("lat", "S"), ("lon", "W")):
            if table.has(name) and letter in letters:
                cause = f"has {letter} under {heading!r}; write it with a minus, or with the letter after it"
                table.refuse((letters == letter) & (table.numbers(name) > 0), name, cause)


def in_degrees(table: Table, name: str, system: System | None) -> Floats:
    """Plain numbers under a bare `lon` or `lat` are in their system's unit, which may be the grad."""
    values = table.numbers(name)
    if not system or system.unit == 1 or headings.parse(table.heading(name)).unit or table.parts(name):
        return values
    return values * system.unit if cells.as_numbers(table.texts(name)[0]) else values


def _angles(table: Table, system: System | None, latitude_only: bool) -> Places:
    """They are on WGS 84, unless the system itself is one of angles."""
    own = system if system and system.is_geographic else None
    if latitude_only and not table.has("lon"):
        return Places(np.full(len(table), np.nan), in_degrees(table, "lat", own), system)
    lon, lat = in_degrees(table, "lon", own), in_degrees(table, "lat", own)
    if own:
        lon, lat = own.to_degrees(lon / own.unit, lat / own.unit)
    return Places(lon, lat, system)


def _in_gauss(table: Table, zone: int | None) -> Places:
    try:
        plane = metres.gauss(table, zone)
        with by_line(table):
            return Places(*inverse(*plane), plane=plane)
    except InputError as error:
        table.numbers("x"), table.numbers("y")  # a bad cell is no matter of the system
        raise InputError(error.cause, error.file, error.line, cure=NAME_THE_SYSTEM, kind=NOT_GAUSS) from None


def _in_system(table: Table, system: System, note: Notify) -> Places:
    pair = metres.plane_columns(table) or ("x", "y")
    east, north = metres.in_system(table, system, pair, note)
    return Places(*system.to_degrees(east, north), projected=None if system.is_geographic else (east, north))


def _both(table: Table, angles: Places, zone: int | None, note: Notify, latitude_only: bool) -> Places:
    """The metres in the first system that the angles bear out."""
    system, refusals, notices = angles.system, [], list[Notice]()
    named = [system] if system and not system.is_geographic else []
    for candidate in [*named, None]:  # Gauss-Krueger too, which an earlier step may have added
        try:
            places = _in_system(table, candidate, notices.append) if candidate else _in_gauss(table, zone)
        except InputError as error:
            refusals += [error] if candidate or zone or _is_mostly_zoned(table) else []
            continue
        fits = [_misfit(table, angles, *other, candidate) for other in _angles_of(places, candidate)]
        distance, refusal = min(fits, key=lambda fit: (fit[1] is not None, fit[0]))
        if refusal:  # UTM's eastings pass 1,000 km beside their zone, and then look like zone 1
            is_utm = not (candidate or zone) and distance > 1e6 and table.numbers("y").max() < 2e6
            refusals += [] if is_utm else [refusal]
            continue
        for notice in notices if candidate else ():
            note(notice)
        if distance > SAME_PLACE:
            size = NORTHWARD * distance
            text = (
                f"lon and lat are up to {distance:.0f} m from the metres, which are used; rounding or a "
                f"datum may explain it, and it is at most {size:.3f} mGal of normal gravity"
            )
            note(remark(text, "two-positions", size=size))
        return places
    if refusals:
        raise refusals[0]
    if not latitude_only:
        table.numbers("lon")
    unread = " and ".join(table.heading(name) for name in ("x", "y"))
    text = f"the angles are used; {unread} are not Gauss-Krueger metres"
    note(remark(text, "two-positions", cure=Cure("without {} they cannot be checked", "crs")))
    return angles


def _is_mostly_zoned(table: Table) -> bool:
    """Whether metres that cannot all be read were meant as Gauss-Krueger."""
    x, y = table.numbers("x"), table.numbers("y")
    return bool(np.median(np.maximum(x, y)) > 10_002_138 or np.median(y) > 1e6 > np.median(np.abs(x)))


def _angles_of(places: Places, system: System | None) -> Iterator[tuple[Floats, Floats]]:
    """The angles that may fairly stand beside these metres."""
    yield places.lon, places.lat
    if system and places.projected:
        yield system.to_degrees(*places.projected, shift=False)
    elif places.plane:  # the results of `pc1500 gravity` have the 1984 formula's, which strays far from China
        yield geographic(*places.plane[:2])


def _misfit(
    table: Table, angles: Places, lon: Floats, lat: Floats, system: System | None
) -> tuple[float, InputError | None]:
    """The greatest distance between the table's angles and these, and the refusal if it is too great."""
    given = np.where(np.isnan(angles.lon), lon, angles.lon)
    east, north = offsets(given, angles.lat, lon, lat)
    distance, own = np.hypot(east, north), np.hypot(east - np.median(east), north - np.median(north))
    rounding = (
        METRES_PER_DEGREE / 1000 if np.allclose(angles.lat, angles.lat.round(3), rtol=0, atol=1e-9) else 0
    )
    wrong = ~((distance <= ALL_ROWS + rounding) & (own <= ONE_ROW + rounding))
    if not wrong.any():
        return float(distance.max()), None
    row = int(np.where(wrong, distance, -1).argmax())
    cure = Cure("or name the metres' own system with {}", "crs")
    cause = (
        f"the angles and the metres disagree by {distance[row] / 1000:,.3f} km: in "
        f"{system.name if system else 'six-degree Gauss-Krueger'} the metres mean longitude {lon[row]:.5f}, "
        f"latitude {lat[row]:.5f}; mend the row, or rename the pair that is not to be used"
    )
    return float(distance[row]), table.error(row, cause, cure)
