"""Checks of a book's clock, longitude and tide. Each caution says what the fault would do to gravity."""

import datetime

import numpy as np

from pc1500.fieldbook.clock import HOW_TO_STATE, OFFSETS, named
from pc1500.fieldbook.meters.day import MOVED
from pc1500.fieldbook.places import Sites
from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.formats.tables.topics import topic
from pc1500.geodesy.crs import offsets
from pc1500.geodesy.heights import GRADIENT
from pc1500.geodesy.positions import NORTHWARD
from pc1500.notice import Cure, Notify, caution
from programs.arrays import Floats
from programs.ma1984 import Survey, drift_correction, earth_tide
from programs.ma1984.tide import BEIJING

# Longitudes and latitudes around the land and shelf where Beijing time is the natural guess. It is no border:
# it is good to about 100 km.
_OUTLINE = """73.5 39.5  75 37  78 35.5  78.5 32  81 30  86 27.9  92 27.8  97 28.3  98.5 27  97.5 24  99.5 22
    101.7 21.1  102 22.4  105.3 23.2  108 21.5  108 17.8  112 17.8  122.3 21.5  124 31  124.2 39.8  128 41.5
    131.2 42.7  131.3 44.9  133.2 45  135.1 48.4  131 47.7  127.5 49.8  125.8 53  121 53.5  116.7 49.9
    115.5 47.8  119.8 46.8  111.8 45.1  110.5 42.8  105 41.7  96.4 42.8  95.3 44.3  90.9 45.3  90.9 47
    87.3 49.2  85.5 47.1  83 47.2  79.9 44.9  80.2 42.1"""
OUTLINE = np.array(_OUTLINE.split(), dtype=float).reshape(-1, 2)
FAR = 3.5  # hours between a clock and the Sun: no country's is further out
RISEN = 0.5  # metres between two heights of one station
FASTEST = 200  # km an hour, over land
OTHER_CLOCK = 0.005  # mGal rms between the 1984 tide and a meter's own, past which another clock is sought


def keeps_beijing_time(lon: float, lat: float) -> bool:
    """Whether a line due east from the place leaves the outline: it then crosses an odd number of sides."""
    (x1, y1), (x2, y2) = OUTLINE.T, np.roll(OUTLINE, 1, axis=0).T
    is_level = (y1 > lat) != (y2 > lat)
    side = (x2 - x1) * (lat - y1) - (lon % 360 - x1) * (y2 - y1)
    return bool(np.sum(is_level & (side * (y2 - y1) > 0)) % 2)


def solar_offset(lon: float) -> int:
    """The hours east of Greenwich that a clock at this longitude is likely to keep."""
    return round(((lon + 180) % 360 - 180) / 15)


def check_clock(
    survey: Survey, lon: Floats, lat: Floats, offset: float | None, is_guess: bool, note: Notify
) -> None:
    """Caution if the clock that was taken is doubtful. `is_guess` says that nothing bears it out."""
    local = solar_offset(lon[0])

    def doubt(text: str, *others: int, cure: Cure | None = None) -> None:
        taken = BEIJING if offset is None else offset
        sizes = {other: _change(survey, lon, lat, taken - other, 0) for other in others if other != taken}
        by = ", and ".join(f"by up to {size:.3f} mGal if it is {named(o)}" for o, size in sizes.items())
        note(caution(f"{text} is wrong {by}", "clock", size=max(sizes.values()), cure=cure))

    if offset is None and not keeps_beijing_time(lon[0], lat[0]):
        text = "the survey is outside China and states no clock, so Beijing time is taken. Gravity"
        doubt(text, local, 0, cure=HOW_TO_STATE)
    elif offset is not None and offset != BEIJING:
        if is_guess and offset != local:
            doubt("the meter has no tide to confirm its clock; gravity", local)
        elif offset and abs((offset - local + 12) % 24 - 12) > FAR:
            doubt(f"{named(offset)} is far from this place's own time; gravity", local)


def check_tide(survey: Survey, table: Table, sites: Sites, note: Notify) -> None:
    """A book that was copied from a meter may have readings from which the tide is gone already."""
    named_so = (h for h in table.header if topic(h) == "tide" and h != "meter_tide")
    if heading := next(named_so, None):
        size = _undrifted(survey, earth_tide(survey.date, survey.time, sites.lon, sites.lat))
        text = (
            f"{heading!r} is not used, and the 1984 tide is taken off each reading. If the readings "
            f"are corrected for the tide already, gravity is wrong by up to {size:.3f} mGal"
        )
        note(caution(text, "tide", size=size))


def check_zone(survey: Survey, lon: Floats, lat: Floats, note: Notify) -> None:
    """China's three-degree zones have the numbers of six-degree zones in the Pacific and America."""
    zone = int(survey.y[0] // 1e6)
    turn = 3 * zone - (6 * zone - 3)
    if zone > 23 and keeps_beijing_time(lon[0] + turn, lat[0]):
        size = _change(survey, lon, lat, 0, turn)
        text = (
            f"as a three-degree zone, {zone} would put the survey in China, and change gravity by "
            f"up to {size:.3f} mGal"
        )
        codes = (
            f"EPSG:{2376 + zone} for Beijing 1954, EPSG:{2324 + zone} for Xian 1980 "
            f"or EPSG:{4488 + zone} for CGCS2000"
        )
        note(caution(text, "zone", size=size, cure=Cure("if so, give {}: " + codes, "crs")))


def check_journeys(survey: Survey, sites: Sites, note: Notify) -> None:
    """A slip in a longitude shows in no anomaly, but it moves the tide."""
    lon, lat = sites.lon, sites.lat
    km, hours = np.hypot(*offsets(lon[:-1], lat[:-1], lon[1:], lat[1:])) / 1000, np.diff(survey.time)
    row = int(np.argmax(km - FASTEST * hours))
    if km[row] > FASTEST * (hours[row] + 0.5):
        there, here = survey.station[row : row + 2]
        text = f"station {here} is about {km[row]:,.0f} km from {there}, and is read {hours[row]:.2f} h later"
        note(caution(text, "journey", cure=Cure("unless the meter was flown, check their positions")))


def check_marks(survey: Survey, sites: Sites, note: Notify) -> None:
    """The visits to one station are so many sources for its position and its height."""
    firsts: dict[str, int] = {}
    first = np.array([firsts.setdefault(name, row) for row, name in enumerate(survey.station)])
    moved = np.hypot(*offsets(sites.lon[first], sites.lat[first], sites.lon, sites.lat))
    risen = np.abs(sites.height - sites.height[first])
    for what, metres, limit, mgal in (
        ("positions", moved, MOVED, NORTHWARD),
        ("heights", risen, RISEN, GRADIENT),
    ):
        row = int(metres.argmax())
        if metres[row] > limit:
            size = mgal * metres[row]
            text = (
                f"station {survey.station[row]} has {what} {metres[row]:,.1f} m apart, which is up to "
                f"{size:.3f} mGal of its anomalies"
            )
            note(caution(text, "two-sources", size=size, cure=Cure("if it is two stations, name them apart")))


def meter_offset(
    offset: float, date: datetime.date, time: Floats, sites: Sites, tide: Floats | None, name: str
) -> float:
    """The meter's clock, unless its own tide was plainly worked out for another."""
    if tide is not None:
        ours = earth_tide(date, time + BEIJING - offset, sites.lon, sites.lat)
        misfit = float(np.sqrt(np.mean((ours - tide) ** 2)))
        other, least = _fitting_offset(date, time, sites.lon, sites.lat, tide)
        if least < OTHER_CLOCK < misfit and least < misfit / 2:
            raise InputError(
                f"the meter's tide fits a clock on {named(other)} ({least * 1000:.1f} microgal rms), not on "
                f"{named(offset)} ({misfit * 1000:.1f})",
                name,
                cure=Cure("say which is right with {}", "utc_offset"),
            )
    return offset


def refuse_unknown_local_time(table: Table, sites: Sites) -> None:
    lon, lat, heading = sites.lon[0], sites.lat[0], table.heading("time")
    is_abroad = not keeps_beijing_time(lon, lat) and abs(solar_offset(lon) - BEIJING) > 1
    if "local" in heading.lower() and is_abroad:
        where = f"at longitude {(lon + 180) % 360 - 180:.1f}, near {named(solar_offset(lon))}"
        cause = f"{heading!r} does not say which clock is kept {where}"
        raise InputError(cause, table.name, table.header_line, cure=HOW_TO_STATE)


def _fitting_offset(
    date: datetime.date, time: Floats, lon: Floats, lat: Floats, tide: Floats
) -> tuple[float, float]:
    """The clock by which the 1984 tide is nearest to a meter's own, and the rms between them in mGal."""
    some = slice(None, None, len(time) // 200 + 1)
    ours = earth_tide(date, time[some] + BEIJING - OFFSETS[:, None], lon[some], lat[some])
    misfits = np.sqrt(np.mean((ours - tide[some]) ** 2, axis=1))
    return float(OFFSETS[misfits.argmin()]), float(misfits.min())


def _change(survey: Survey, lon: Floats, lat: Floats, hours: float, degrees: float) -> float:
    """The most that gravity changes if the tide is for a later time or further east."""
    change = earth_tide(survey.date, survey.time + hours, lon + degrees, lat)
    return _undrifted(survey, change - earth_tide(survey.date, survey.time, lon, lat))


def _undrifted(survey: Survey, change: Floats) -> float:
    """The most of a change that is left once the drift has taken its share."""
    return float(np.abs(change - change[0] + drift_correction(change, survey.time, 0, 0)).max())
