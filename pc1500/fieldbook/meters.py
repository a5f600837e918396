"""The files that gravimeters write: Scintrex CG-5 and CG-6, and ZLS Burris."""

import datetime
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.formats.tables import cells, headings
from pc1500.formats.tables.delimited import HEADER_WITHIN

MOST_LINES = 500_000
_BURRIS = re.compile(
    r"[^\n]{1,80}[ ,\t][0-9]{4}/[0-9]{1,2}/[0-9]{1,2}[ ,\t]+[0-9:]{7,8}(?:[ ,\t]+[-0-9.]+){11}"
)
_BURRIS_COLUMNS = "date time gravity dial feedback tide level temperature beam height elevation lat lon"


class Reading(NamedTuple):
    line: int
    station: str
    moment: float  # hours since the calendar's day 0, by the meter's clock
    value: float  # mGal, with the meter's tide correction taken off again
    tide: float  # the meter's own, in the 1984 sign: its correction is the negative of this
    lon: float
    lat: float
    height: float  # of the station
    instrument_height: float = 0.0
    setup: str = ""  # a CG-5's line or a Burris's dial: when it changes, so does the occupation
    gps: tuple[float, float, float] | None = None  # lon, lat and height


class MeterFile(NamedTuple):
    meter: str
    readings: list[Reading]
    utc_offset: float  # as the meter has it; UTC unless it says otherwise
    preamble: list[str]  # the lines that a user has put before the meter's own
    struck_out: list[int]  # the lines of readings that begin with #


class _Header(dict[str, str]):
    """What the lines that begin with a slash have said so far."""

    columns: tuple[str, ...] = ()
    _is_listing = False  # a CG-6's log names its columns a line each

    def take(self, text: str) -> None:
        key, colon, value = text.partition(":")
        if text.startswith("--"):
            self.columns = tuple(re.findall(r"[^-.\s][^-\s]*", text.replace(".-", "-")))
        elif re.match(r"Station\W+Date", text):
            self.columns = tuple(re.split(r"\s*[\t,]\s*| +", text))
        elif key == "Column Headers":
            self.columns, self._is_listing = (), True
        elif colon:
            self[key.strip()] = value.strip()
        elif text and self._is_listing:
            self.columns += (text.partition("(")[0],)
        else:
            self._is_listing = False

    def row(self, values: list[str]) -> dict[str, str]:
        if len(values) != len(self.columns):
            raise ValueError(
                f"this row has {len(values)} cells, and the heading above it {len(self.columns)}"
            )
        return dict(zip(self.columns, values, strict=True))


def read_meter(text: str, name: str) -> MeterFile | None:
    """The readings in a meter's file; None if the text is no such file."""
    if not (found := _recognise(text[:100_000].split("\n")[:HEADER_WITHIN])):
        return None
    meter, start = found
    if text.count("\n") > MOST_LINES:
        raise InputError(f"has more than the limit of {MOST_LINES:,} lines for a meter's file", name)
    lines, header, struck_out = text.split("\n"), _Header(), list[int]()
    readings = list(_readings(lines, start, _PARSERS[meter], header, struck_out, name))
    if not readings:
        raise InputError(f"is a {meter} file with no readings", name)
    return MeterFile(meter, readings, float(header.get("offset", 0)), lines[:start], struck_out)


def _recognise(lines: list[str]) -> tuple[str, int] | None:
    """The meter, and the first of its own lines."""
    for start, line in enumerate(lines):
        if found := re.match(r"/[\s,]*(CG-[56])\b|/(Station)\W+Date\W+Time\W+CorrGrav|/-+(LINE|LAT)-", line):
            return found[1] or ("CG-6" if found[2] else "CG-5"), start
        if re.match(r"Station( ID)?,.*,ObsG,", line) or _BURRIS.match(line):
            return "Burris", start
        if (
            len({headings.meaning(cell) for cell in re.split(r"[,;|\s]", line)[:40]} & {"time", "reading"})
            == 2
        ):
            break  # the header of an ordinary book
    return None


def _readings(
    lines: list[str], start: int, read: "_Parser", header: _Header, struck_out: list[int], name: str
) -> Iterator[Reading]:
    for number, line in enumerate(map(str.strip, lines[start:]), start + 1):
        if line.startswith("/"):
            header.take(line[1:].strip(" \t,"))
        elif line.startswith("#"):
            if re.search(r"[0-9]:[0-9]{2}:[0-9]", line):
                struck_out.append(number)
        elif line and not re.match(r"Line\s+[-0-9.]+ ?[NSEW]?$|Station( ID)?[,\s]+(Obs|Op|Ser|Met)", line):
            try:
                yield read(number, line, header)
            except KeyError as error:
                raise InputError(f"no heading above this row gives its {error}", name, number) from None
            except (ValueError, OverflowError) as error:
                raise InputError(str(error), name, number) from None


def _cg5(number: int, line: str, header: _Header) -> Reading:
    row = header.row(line.split())
    # GMT DIFF. is what the meter adds to its clock, so it is positive in the west.
    offset = str(0.0 - _value(header, "GMT DIFF."))
    if header.setdefault("offset", offset) != offset:
        raise ValueError("GMT DIFF. has changed above this row; put each survey in a file of its own")
    place = row if "LAT" in row else header
    lon, lat = _value(place, "LONG", "EW"), _value(place, "LAT", "NS")
    station = f"{_value(row, 'STATION'):.10g}" if "STATION" in row else f"{lat:.5f} {lon:.5f}"
    tide, value = _value(row, "TIDE"), _value(row, "GRAV")
    value -= tide if header["Tide Correction"].upper() == "YES" else 0
    value -= _value(row, "TERRAIN") if header.get("Terrain Corr.", "").upper() == "YES" else 0
    route = f"{_value(row, 'LINE'):.10g}" if "LINE" in row else ""
    moment = _moment(row["DATE"], row["TIME"])
    return Reading(number, station, moment, value, -tide, lon, lat, _value(row, "ALT"), setup=route)


def _cg6(number: int, line: str, header: _Header) -> Reading:
    if "DayOfMonth" in header.columns:
        return _cg6_log(number, header.row(line.split()), header)
    row = header.row([cell.strip() for cell in line.split(next((s for s in "\t," if s in line), None))])
    flags = next((heading for heading in row if heading.startswith("Corrections[")), "Corrections")
    switches, names = row[flags], flags.partition("[")[2].rstrip("]").split("-")
    if not re.fullmatch(r"[01]+", switches):
        raise ValueError(f"{flags} {cells.quote(switches)} does not say whether the tide was applied")
    is_applied = dict(zip(names, switches.zfill(len(names)), strict=False))["tide"] == "1"
    tide, moment = _value(row, "TideCorr"), _moment(row["Date"], row["Time"])
    lon, lat, height = _place(row, "LonUser", "LatUser", "ElevUser")
    gps = _place(row, "LonGPS", "LatGPS", "ElevGPS") if row.get("LatGPS", "").strip("-0.") else None
    value, raised = _value(row, "CorrGrav") - (tide if is_applied else 0), _value(row, "InstrHeight")
    return Reading(number, row["Station"], moment, value, -tide, lon, lat, height, raised, gps=gps)


def _cg6_log(number: int, row: dict[str, str], header: _Header) -> Reading:
    """The format in which a CG-6 logs to a computer, for Tsoft. Its ocean loading stays in the reading."""
    date = "-".join(row[key] for key in ("Year", "Month", "DayOfMonth"))
    moment = _moment(date, ":".join(row[key].zfill(2) for key in ("Hour", "Minute", "Second")))
    tide = _value(row, "TidalCorr")
    value = _value(row, "CorrGravity") - (tide if header["Tidal Correction"] == "Enabled" else 0)
    place = _place(row, "Longitude", "Latitude", "Elevation")
    return Reading(number, header["Station"], moment, value, -tide, *place, _value(row, "InstHeight") / 100)


def _burris(number: int, line: str, header: _Header) -> Reading:
    values = [cell.strip() for cell in line.split(next((sign for sign in ",\t" if sign in line), None))]
    names = _BURRIS_COLUMNS.split()
    at = next((at for at, cell in enumerate(values[:5]) if at and cell.count("/") == 2), len(values))
    if len(values) < at + len(names) or at not in (2, 3):  # the operator may be left out
        raise ValueError("is not a Burris row: station, operator, meter, date, time and eleven numbers")
    if header.setdefault("meter", values[at - 1]) != values[at - 1]:
        raise ValueError("this reading is from another meter; put each meter's in a file of its own")
    row = dict(zip(names, values[at:], strict=False))
    tide, moment = _value(row, "tide"), _moment(row["date"], row["time"])
    place, dial = _place(row, "lon", "lat", "elevation"), f"{_value(row, 'dial'):g}"
    value = _value(row, "gravity") - tide
    return Reading(number, values[0], moment, value, -tide, *place, _value(row, "height"), dial)


_Parser = Callable[[int, str, _Header], Reading]
_PARSERS: dict[str, _Parser] = {"CG-5": _cg5, "CG-6": _cg6, "Burris": _burris}


def _value(row: dict[str, str], name: str, hemispheres: str = "") -> float:
    try:
        value = cells.degrees(row[name], hemispheres) if hemispheres else _number(row[name])
    except ValueError as error:
        raise ValueError(f"{name} {cells.quote(row[name])} {error}") from None
    if abs(value) > 1e9:
        raise ValueError(f"{name} {cells.quote(row[name])} is too large")
    return value


def _number(cell: str) -> float:
    return float(cell) if re.fullmatch(r"-?[0-9]{1,12}(\.[0-9]*)?", cell) else cells.number(cell)


def _place(row: dict[str, str], lon: str, lat: str, height: str) -> tuple[float, float, float]:
    return _value(row, lon), _value(row, lat), _value(row, height)


_date: Callable[[str], datetime.date] = lru_cache(cells.date)


def _moment(date: str, time: str) -> float:
    try:
        return 24 * _date(date).toordinal() + cells.hours(time)
    except ValueError as error:
        raise ValueError(f"{cells.quote(f'{date} {time}')} {error}") from None
