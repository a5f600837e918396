"""One line of a meter's file as a reading, in each maker's layout."""

import datetime
import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from pc1500.fieldbook.meters.header import SERIAL, Header
from pc1500.formats.tables import cells, headings, missing

Position = tuple[float, float, float]  # lon, lat and height; NaN where the meter has none
NOWHERE = (math.nan, math.nan, math.nan)
LARGEST = 1e9
# Every column that is used or known to be harmless, in the order of a file that has lost its heading.
CG5 = "ALT GRAV SD TILTX TILTY TEMP TIDE DUR REJ TIME DEC.TIME+DATE TERRAIN DATE"
CG6 = (
    "Station Date Time CorrGrav Line StdDev StdErr RawGrav X Y SensorTemp TideCorr TiltCorr TempCorr "
    "DriftCorr MeasurDur InstrHeight LatUser LonUser ElevUser LatGPS LonGPS ElevGPS "
    "Corrections[drift-temp-na-tide-tilt]"
)
_CG6_LOG = (
    "Year Month DayOfMonth Hour Minute Second MilliSec Latitude Longitude Elevation RawGravity CorrGravity "
    "XLevel YLevel SensorTemp Battery1 Battery2 CorrStatus LevelCorr TidalCorr LoadCorr TempCorr DriftCorr "
    "GPSLat GPSLong GPSFixQuality GPSSatellites GPSHDOP GPSOrthHgt InstHeight Gradient MeterStatus"
)
_KNOWN = {"LINE", "STATION", "LAT", "LONG", *CG5.split(), *CG6.split(), *_CG6_LOG.split()}
BURRIS = "date time gravity dial feedback tide level temperature beam height elevation lat lon"
_LOGGED = {"level": "Level", "load": "Ocean Load", "temp": "Temperature", "drift": "Drift"}
ASSUMED_TIDE = "no options are given, so the meter is taken to have applied its tide"


class Reading(NamedTuple):
    line: int
    station: str  # empty if the meter has none
    moment: float  # hours since the calendar's day 0, by the meter's clock
    value: float  # mGal, with the meter's tide correction taken off again; NaN if it has none
    tide: float  # the meter's own, in the 1984 sign: its correction is the negative of this
    typed: Position  # as it was entered
    state: Mapping[str, str]  # the calibration, and every field and column that is not known
    gps: Position = NOWHERE
    instrument_height: float = 0.0
    route: str = ""  # the survey's line
    dial: str = ""
    note: str = ""  # what the operator wrote just before it
    corrections: Mapping[str, tuple[bool, float]] = {}  # whether each other one was applied, and its mGal
    misfit: float = 0.0  # mGal by which the raw reading and the corrections miss the corrected one


def cg5(number: int, line: str, header: Header) -> Reading:
    row = header.row(split(line) if len(line.split()) != len(header.columns) else line.split())
    place = row if "LAT" in row else header
    lon, lat = (
        _value(place, *angle) if angle[0] in place else 0 for angle in (("LONG", "EW"), ("LAT", "NS"))
    )
    station, route = (f"{_value(row, key):.10g}" if key in row else "" for key in ("STATION", "LINE"))
    station = station or row.pop("BM", "")  # the benchmark, which users add to a file of positions
    if "Tide Correction" not in header:
        header.assumed.setdefault(ASSUMED_TIDE, number)

    tide, value = _value(row, "TIDE"), _value(row, "GRAV")
    if _is_on(header.get("Tide Correction", "YES")):
        value -= tide
    if _is_on(header.get("Terrain Corr.", "NO")):
        value -= _value(row, "TERRAIN")
    moment = _moment(row["DATE"], row["TIME"]) if "DATE" in row else _undated(number, row, header)
    note, header.note = header.note, ""
    typed = lon, lat, _value(row, "ALT")
    return Reading(number, station, moment, value, -tide, typed, _state(row, header), route=route, note=note)


def _undated(number: int, row: dict[str, str], header: Header) -> float:
    """An old dump dates only its header. Its decimal time counts days too, but from no fixed one."""
    header.assumed.setdefault(f"the rows have no date, so the first is put on {header['Date']}", number)
    count, time = int(_value(row, "DEC.TIME+DATE")), _moment(header["Date"], row["TIME"])
    last_count, last_time, days = header.last or (count, time, 0)
    days += max(count - last_count, 1 if time < last_time - 12 else 0)
    header.last = count, time, days
    return time + 24 * min(days, 36_500)


def cg6(number: int, line: str, header: Header) -> Reading:
    if "DayOfMonth" in header.columns:
        return _cg6_log(number, header.row(line.split()), header)
    row = header.row(split(line))
    flags = next((heading for heading in row if heading.startswith("Corrections[")), "Corrections")
    switches, names = row.pop(flags), flags.partition("[")[2].rstrip("]").split("-")
    if not re.fullmatch(rf"[01]{{1,{len(names)}}}", switches):  # a spreadsheet drops the leading zeros
        raise ValueError(f"{flags} {cells.quote(switches)} does not say whether the tide was applied")
    corrections = {
        name: (switch == "1", _mgal(row, header, f"{name.title()}Corr", 0))
        for name, switch in zip(names, switches.zfill(len(names)), strict=True)
    }
    value, tide = _mgal(row, header, "CorrGrav"), _mgal(row, header, "TideCorr")
    misfit = (
        value - _mgal(row, header, "RawGrav", math.nan) - sum(mgal for on, mgal in corrections.values() if on)
    )
    return Reading(
        number,
        row["Station"],
        _moment(row["Date"], row["Time"]),
        value - tide if corrections.pop("tide")[0] else value,
        -tide,
        _position(row, header, "LonUser", "LatUser", "ElevUser"),
        _state(row, header),
        _fix(row, header, "LonGPS", "LatGPS", "ElevGPS"),
        _metres(row, header, "InstrHeight"),
        route=row.get("Line", ""),
        corrections=corrections,
        misfit=misfit,
    )


def _cg6_log(number: int, row: dict[str, str], header: Header) -> Reading:
    """The format in which a CG-6 logs to a computer, for Tsoft. Its ocean loading stays in the reading."""
    date = "-".join(row[key] for key in ("Year", "Month", "DayOfMonth"))
    value, tide = _mgal(row, header, "CorrGravity"), _mgal(row, header, "TidalCorr")
    corrections = {
        name: (_is_on(header.get(f"{field} Correction", "YES")), _mgal(row, header, f"{name.title()}Corr", 0))
        for name, field in _LOGGED.items()
    }
    return Reading(
        number,
        header["Station"],
        _moment(date, ":".join(row[key].zfill(2) for key in ("Hour", "Minute", "Second"))),
        value - tide if _is_on(header["Tidal Correction"]) else value,
        -tide,
        _position(row, header, "Longitude", "Latitude", "Elevation"),
        _state(row, header),
        _fix(row, header, "GPSLong", "GPSLat", "GPSOrthHgt"),
        _metres(row, header, "InstHeight", "cm"),
        route=header.get("Line", ""),
        corrections=corrections,
    )


def burris(number: int, line: str, header: Header) -> Reading:
    """Its observed gravity includes the dial, the feedback and every correction."""
    values, names = split(line), BURRIS.split()
    at = next((at for at, cell in enumerate(values[:5]) if at and cell.count("/") == 2), len(values))
    if len(values) < at + len(names) or at not in (2, 3):  # the operator may be left out
        raise ValueError("is not a Burris row: station, operator, meter, date, time and eleven numbers")
    header.set(SERIAL, values[at - 1])
    row = dict(zip(names, values[at:], strict=False))
    value, tide = _mgal(row, header, "gravity"), _mgal(row, header, "tide")
    return Reading(
        number,
        values[0],
        _moment(row["date"], row["time"]),
        value - tide,
        -tide,
        _position(row, header, "lon", "lat", "elevation"),
        header.state,
        instrument_height=_metres(row, header, "height"),
        dial=f"{_value(row, 'dial'):g}",
    )


PARSERS: dict[str, Callable[[int, str, Header], Reading]] = {"CG-5": cg5, "CG-6": cg6, "Burris": burris}


def split(line: str) -> list[str]:
    return [cell.strip() for cell in line.split(next((sign for sign in "\t;," if sign in line), None))]


def _state(row: dict[str, str], header: Header) -> Mapping[str, str]:
    unknown = row.keys() - _KNOWN
    return {**header.state, **{name: row[name] for name in sorted(unknown)}} if unknown else header.state


def _is_on(switch: str) -> bool:
    if switch.lower() not in ("yes", "no", "enabled", "disabled"):
        raise ValueError(f"a correction above this row is {cells.quote(switch)}, which is neither on nor off")
    return switch.lower() in ("yes", "enabled")


def _value(row: Mapping[str, str], name: str, hemispheres: str = "") -> float:
    """NaN for the dashes that a meter writes where it has no value."""
    cell = row[name]
    if re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]*)?", cell):
        return float(cell)
    if missing.is_blank(cell) and name != "DEC.TIME+DATE":
        return math.nan
    try:
        value = (
            cells.degrees(cell, hemispheres)
            if hemispheres
            else cells.number(cell, "," if "," in cell else ".")
        )
    except ValueError as error:
        raise ValueError(f"{name} {cells.quote(cell)} {error}") from None
    if abs(value) > LARGEST:
        raise ValueError(f"{name} {cells.quote(cell)} is too large")
    return value


def _mgal(row: dict[str, str], header: Header, name: str, default: float | None = None) -> float:
    if default is not None and name not in row:
        return default
    return _value(row, name) * header.factor(name, headings.GRAVITY, "mgal")


def _metres(row: dict[str, str], header: Header, name: str, usual: str = "m") -> float:
    return _value(row, name) * header.factor(name, headings.LENGTH, usual)


def _position(row: dict[str, str], header: Header, lon: str, lat: str, height: str) -> Position:
    return _value(row, lon, "EW"), _value(row, lat, "NS"), _metres(row, header, height)


def _fix(row: dict[str, str], header: Header, lon: str, lat: str, height: str) -> Position:
    return _position(row, header, lon, lat, height) if row.get(lat, "").strip("-0.,") else NOWHERE


_date: Callable[[str], datetime.date] = lru_cache(cells.date)


def _moment(date: str, time: str) -> float:
    try:
        return 24 * _date(date).toordinal() + cells.hours(time)
    except ValueError as error:
        raise ValueError(f"{cells.quote(f'{date} {time}')} {error}") from None
