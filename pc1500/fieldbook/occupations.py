"""A meter's repeated readings, averaged into the rows of a field book."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from pc1500.fieldbook.meters import MeterFile, Reading
from pc1500.fieldbook.runs import choose_day
from pc1500.files import InputError
from pc1500.formats.tables.table import Table, make_table
from pc1500.geodesy.heights import GRADIENT, METER_HEIGHT
from pc1500.notice import Level, Notice, Notify, caution, counted, listed, remark

PAUSE = 0.5  # hours without a reading that end an occupation
LONGEST, ENDS = 3, 0.5  # hours: of a meter that was left logging for longer, only the two ends count
STRAY = 0.02  # mGal from the median: a nearer reading is never rejected
SIGMAS = 4 * 1.4826  # four standard deviations, in median absolute deviations
UNSTEADY = 0.05  # mGal of standard deviation
ELSEWHERE = 0.15  # mGal between two visits that cannot be to one station
DECIMALS = {"lon": 7, "lat": 7, "height": 3, "instrument_height": 3, "reading": 5, "meter_tide": 5, "sd": 4}

Visit = list[Reading]


def occupations(file: MeterFile, name: str, date: datetime.date | None, note: Notify) -> Table:
    """One day's table, with a row for each time that the meter was set up."""
    for before, reading in pairwise(file.readings):
        if reading.moment < before.moment:
            raise InputError(
                "this reading is earlier than the one above; is it another survey's?", name, reading.line
            )
    visits = list(_visits(file.readings))
    moments = np.array([visit[0].moment for visit in visits])
    visits = visits[choose_day(moments, [visit[0].station for visit in visits], date, name)]
    count, (first, last) = sum(map(len, visits)), (visits[0][0].line, visits[-1][-1].line)
    text = (
        f"read {counted(count, 'reading')} of a {file.meter} as {counted(len(visits), 'occupation')}; "
        "each is the mean of its readings, with the meter's own tide correction taken off"
    )
    note(remark(text, "meter"))
    if logged := sum(first <= reading.line <= last for reading in file.readings) - count:
        text = f"{counted(logged, 'reading')} are left out where the meter logged for over {LONGEST} hours"
        note(remark(text, "left-out"))
    if struck := [line for line in file.struck_out if first <= line <= last]:
        note(
            remark(
                f"left out {counted(len(struck), 'reading')} marked with #, on {_lines(struck)}", "left-out"
            )
        )
    rows = [_mean(visit) for visit in _without_strays(visits, note)]
    columns = {key: np.array([row[key] for row in rows]) for key in rows[0]}
    for visit, sd in zip(visits, columns["sd"], strict=True):
        if sd > UNSTEADY:
            text = f"the readings of {visit[0].station} from line {visit[0].line} scatter by {sd:.3f} mGal"
            note(caution(f"{text}; was the meter moved without a new name?", "scatter", size=sd))
    if file.meter == "CG-5":
        columns["station"] = _with_lines(visits, columns, note)
    elif len(dials := dict.fromkeys(visit[0].setup for visit in visits)) > 1:
        note(
            caution(
                f"the dial was moved ({', '.join(dials)}); any error of its screw is in the results", "dial"
            )
        )
    _prefer_gps(visits, columns, note)
    _reduce_to_the_marks(columns, note)
    table = make_table(columns, DECIMALS)
    return replace(table, name=name, lines=[visit[0].line for visit in visits])


def _visits(readings: list[Reading]) -> Iterator[Visit]:
    def setup(reading: Reading) -> tuple[object, ...]:
        return reading.station, reading.setup, reading.instrument_height

    pairs = enumerate(pairwise(readings), 1)
    breaks = [at for at, (a, b) in pairs if setup(a) != setup(b) or b.moment - a.moment > PAUSE]
    for start, end in pairwise([0, *breaks, len(readings)]):
        visit = readings[start:end]
        if visit[-1].moment - visit[0].moment <= LONGEST:
            yield visit
        else:
            yield [reading for reading in visit if reading.moment <= visit[0].moment + ENDS]
            yield [reading for reading in visit if reading.moment >= visit[-1].moment - ENDS]


def _without_strays(visits: list[Visit], note: Notify) -> list[Visit]:
    kept, strays = [], dict[int, float]()
    for visit in visits:
        values = np.array([reading.value - reading.tide for reading in visit])
        apart = np.abs(values - np.median(values))
        limit = max(STRAY, SIGMAS * np.median(apart))
        kept.append([reading for reading, far in zip(visit, apart, strict=True) if far <= limit])
        strays |= {reading.line: far for reading, far in zip(visit, apart, strict=True) if far > limit}
    if strays:
        worst = max(strays.values())
        text = (
            f"rejected {counted(len(strays), 'reading')} up to {worst:.3f} mGal from the others of the "
            f"occupation, on {_lines(list(strays))}"
        )
        note(Notice(text, Level.CAUTION if worst > ELSEWHERE else Level.REMARK, "rejected", size=worst))
    return kept


def _mean(visit: Visit) -> dict[str, Any]:
    moments, values, tides, lon, lat, height = np.array([reading[2:8] for reading in visit]).T
    middle = moments[0] + np.mean(moments - moments[0])
    moment = datetime.datetime.min + datetime.timedelta(seconds=round((middle - 24) * 3600))
    # The tide is curved, so over a long occupation its mean is not its value at the mean time.
    tide = np.interp(middle, moments, tides) if np.ptp(moments) > ENDS else tides.mean()
    return {
        "station": visit[0].station,
        "date": moment.date().isoformat(),
        "time": moment.time().isoformat(),
        **{"lon": np.median(lon), "lat": np.median(lat), "height": np.median(height)},
        "reading": np.mean(values - tides) + tide,
        "meter_tide": tide,
        "instrument_height": visit[0].instrument_height,
        "repeats": len(visit),
        "sd": np.std(values - tides, ddof=1) if len(visit) > 1 else np.nan,
    }


def _with_lines(visits: list[Visit], columns: dict[str, Any], note: Notify) -> Any:
    """Some surveys number their stations afresh on each line, and others do not. The readings tell."""
    seen: dict[str, dict[str, float]] = defaultdict(dict)
    for visit, value in zip(visits, columns["reading"] - columns["meter_tide"], strict=True):
        seen[visit[0].station][visit[0].setup] = value
    if all(np.ptp(list(lines.values())) < ELSEWHERE for lines in seen.values()):
        return columns["station"]
    text = "a station's number recurs on another line with another reading, so the names are line/station"
    note(remark(text, "names"))
    return np.array([f"{visit[0].setup}/{visit[0].station}" for visit in visits])


def _prefer_gps(visits: list[Visit], columns: dict[str, Any], note: Notify) -> None:
    """A CG-6 keeps the position that was last entered, however far it has been carried since."""
    fixes = [[reading.gps for reading in visit if reading.gps] for visit in visits]
    if all(fixes) and np.ptp(columns["lon"]) == np.ptp(columns["lat"]) == 0:
        columns["lon"], columns["lat"], height = np.array([np.median(own, axis=0) for own in fixes]).T
        columns["height"] = columns["height"] if np.ptp(columns["height"]) else height
        note(
            remark(
                "the position entered in the meter never changes, so its GPS is taken instead",
                "two-positions",
            )
        )


def _reduce_to_the_marks(columns: dict[str, Any], note: Notify) -> None:
    raised = columns["instrument_height"]
    if not (spread := float(np.ptp(raised))):
        return  # it cancels
    if np.abs(raised).max() > METER_HEIGHT:
        text = f"the instrument heights differ by {spread:g}, but cannot be metres and are not used"
        note(caution(text, "instrument-height"))
        return
    columns["reading"] = columns["reading"] + GRADIENT * raised
    text = (
        f"the instrument heights differ by {spread:.3f} m, so each reading is brought down to its mark at "
        f"{GRADIENT} mGal/m, which changes gravity by up to {GRADIENT * spread:.3f} mGal"
    )
    note(remark(text, "instrument-height", size=GRADIENT * spread))


def _lines(numbers: Sequence[int]) -> str:
    return f"{'lines' if len(numbers) > 1 else 'line'} {listed(list(map(str, numbers)))}"
