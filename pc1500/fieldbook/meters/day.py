"""One day of a meter's readings, and whether the meter itself stayed the same through it."""

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from pc1500.fieldbook.meters.file import MeterFile
from pc1500.fieldbook.meters.header import CALIBRATION, CLOCK, SERIAL
from pc1500.fieldbook.meters.layouts import ASSUMED_TIDE, Reading
from pc1500.fieldbook.runs import choose_day
from pc1500.fieldbook.settings import name_comments
from pc1500.files import InputError
from pc1500.formats.tables import cells
from pc1500.formats.tables.topics import WEIGHTY
from pc1500.geodesy.crs import METRES_PER_DEGREE
from pc1500.notice import Cure, Level, Notice, Notify, Place, caution, counted, listed, remark

PAUSE = 0.5  # hours without a reading that end an occupation
LONGEST, ENDS = 3, 0.5  # hours: of a meter that was left logging for longer, only the two ends count
MOVED = 50  # metres between two positions that cannot be one station's
STEP, CARRIED = 5, 2 / 60  # metres of GPS and hours without a reading, which together show a short move
NEXT_DOOR = 0.02  # mGal between two readings, one after the other, that are hardly one station's
VISIBLE = 0.005  # mGal

Visit = list[Reading]


def days_visits(file: MeterFile, name: str, date: datetime.date | None, note: Notify) -> list[Visit]:
    """One day's readings in order of time, with a list for each time that the meter was set up."""
    readings, repeated = _in_order(file.readings)
    visits = list(_visits(readings))
    moments = np.array([visit[0].moment for visit in visits])
    visits = visits[choose_day(moments, [visit[0].station or "?" for visit in visits], date, name)]
    day = [reading for visit in visits for reading in visit]
    lines = range(min(r.line for r in day), max(r.line for r in day) + 1)
    _check_state(day, name, note)
    _check_order(day, name, note)
    for text, line in file.assumed.items():
        size = float(np.ptp(np.nan_to_num([r.tide for r in day]))) if text == ASSUMED_TIDE else None
        worth = "" if size is None else f", which is worth up to {size:.3f} mGal"
        note(caution(text + worth, "assumed", Place(name, line), size))
    if file.cut and lines[-1] == file.readings[-1].line:
        note(caution("the last row is cut short, and is left out", "left-out", Place(name, file.cut)))
    comments = {line: text for line, text in file.comments.items() if line in lines}
    struck = [line for line, text in comments.items() if re.search(r"[0-9]:[0-9]{2}:[0-9]", text)]
    name_comments({line: comments[line] for line in sorted(comments.keys() - struck)}, name, note)
    span, used = (day[0].moment, day[-1].moment), {reading.line for reading in day}
    left_out = {
        "marked with #": struck,
        "that the file has twice": [r.line for r in repeated if span[0] <= r.moment <= span[1]],
        f"where the meter logged for over {LONGEST} hours": [
            r.line for r in readings if span[0] <= r.moment <= span[1] and r.line not in used
        ],
    }
    for why, some in left_out.items():
        if some:
            note(
                remark(f"left out {counted(len(some), 'reading')} {why}, on {named_lines(some)}", "left-out")
            )
    if blank := [reading.line for reading in day if math.isnan(reading.value + reading.tide)]:
        text = f"left out {counted(len(blank), 'reading')} with no value, on {named_lines(blank)}"
        note(caution(text, "no-value"))
    visits = [[r for r in visit if not math.isnan(r.value + r.tide)] for visit in visits]
    if not any(visits):
        raise InputError("has no reading with a value", name)
    return _corrected_alike(list(filter(None, visits)), name, note)


def named_lines(numbers: Sequence[int]) -> str:
    return f"{'lines' if len(numbers) > 1 else 'line'} {listed(list(map(str, numbers)))}"


def metres_apart(one: Sequence[float], other: Sequence[float]) -> float:
    """Between two longitudes and latitudes; NaN if either is unknown."""
    east = ((one[0] - other[0] + 180) % 360 - 180) * math.cos(math.radians(one[1]))
    return METRES_PER_DEGREE * math.hypot(east, one[1] - other[1])


def _in_order(readings: list[Reading]) -> tuple[list[Reading], list[Reading]]:
    """The readings by time, and those that only repeat one, as when a meter is dumped twice into one file."""
    first: dict[object, Reading] = {}
    repeated = [r for r in readings if first.setdefault((r.moment, r.station, r.value), r) is not r]
    return sorted(first.values(), key=lambda reading: reading.moment), repeated


def _visits(readings: list[Reading]) -> Iterator[Visit]:
    has_one_name = len({reading.station for reading in readings}) == 1
    breaks = [
        at
        for at, pair in enumerate(pairwise(readings), 1)
        if _is_set_up_anew(*pair) or (has_one_name and _is_carried(*pair))
    ]
    for start, end in pairwise([0, *breaks, len(readings)]):
        visit = readings[start:end]
        if visit[-1].moment - visit[0].moment <= LONGEST:
            yield visit
        else:
            yield [reading for reading in visit if reading.moment <= visit[0].moment + ENDS]
            yield [reading for reading in visit if reading.moment >= visit[-1].moment - ENDS]


def _is_carried(before: Reading, reading: Reading) -> bool:
    return metres_apart(before.gps, reading.gps) > STEP and reading.moment - before.moment > CARRIED


def _is_set_up_anew(before: Reading, reading: Reading) -> bool:
    """A GPS may jump while the meter stands still, so the reading must bear a move out."""
    has_moved = any(
        metres_apart(*pair) > MOVED for pair in ((before.gps, reading.gps), (before.typed, reading.typed))
    )
    return bool(
        (before.station, before.route, before.dial) != (reading.station, reading.route, reading.dial)
        or reading.note
        or reading.moment - before.moment > PAUSE
        or abs(reading.instrument_height - before.instrument_height) > 0
        or (has_moved and abs(reading.value - before.value) > NEXT_DOOR)
        or (not reading.station and before.typed[:2] != reading.typed[:2])
    )


def _check_order(day: list[Reading], name: str, note: Notify) -> None:
    """A day's rows may be in any order, unless sorting them shuffles two surveys together."""
    as_filed = sorted(day, key=lambda reading: reading.line)
    starts = [at for at, (a, b) in enumerate(pairwise(as_filed), 1) if b.moment < a.moment]
    if not starts:
        return
    sorted_moves, filed_moves = (
        sum(a.station != b.station for a, b in pairwise(rows)) for rows in (day, as_filed)
    )
    text, place = "this reading is earlier than the one above", Place(name, as_filed[starts[0]].line)
    if sorted_moves > filed_moves + len(starts):
        raise InputError(f"{text}; is it another survey's?", *place)
    note(
        caution(
            f"{text}; all are taken in order of time, which is wrong if the clock was reset", "order", place
        )
    )


def _check_state(day: list[Reading], name: str, note: Notify) -> None:
    """A field or column that is not free must stay the same all day. One that is not known is named."""
    first: dict[str, str] = {}
    changes: dict[str, Reading] = {}
    for reading in day:
        for key, value in reading.state.items():
            if first.setdefault(key, value) != value:
                changes.setdefault(key, reading)
    for key, reading in changes.items():
        place = Place(name, reading.line)
        change = f"{key[:40]} changes from {cells.quote(first[key])} to {cells.quote(reading.state[key])}"
        if key == SERIAL:
            raise InputError(f"this reading is from another meter ({change}); give each its own file", *place)
        if key == CLOCK:
            raise InputError(f"{change}; put each survey in a file of its own", *place)
        if CALIBRATION.fullmatch(key):
            cure = Cure("readings from here on may not match those before; {} reduces a part", "loop=N")
            note(caution(f"the meter's {change}", "calibration", place, cure=cure))
        else:
            note(caution(f"{change}; it is not known, and is not used", "unused", place))
    for key in [key for key in first if key not in changes and not CALIBRATION.fullmatch(key)]:
        text = f"{key}: {first[key]}".removesuffix(": ")
        level = Level.CAUTION if WEIGHTY.search(text) or re.search(r"(?i)corr", key) else Level.REMARK
        note(Notice(f"{cells.quote(text)} is not known, and is not used", level, "unused", Place(name)))


def _corrected_alike(visits: list[Visit], name: str, note: Notify) -> list[Visit]:
    """A correction that was switched during the day is put on every reading, or else taken off them all."""
    day = [reading for visit in visits for reading in visit]
    change = np.zeros(len(day))
    for kind in day[0].corrections:
        is_on, mgal = np.nan_to_num([r.corrections.get(kind, (False, 0)) for r in day]).T
        if np.ptp(is_on):
            can_add = mgal[is_on == 0].any()
            change += np.where(is_on, 0, mgal) if can_add else np.where(is_on, -mgal, 0)
            size, done = np.abs(mgal).max(), "put on every reading" if can_add else "taken off every reading"
            text = f"the meter's {kind} correction, of up to {size:.3f} mGal, is switched here; it is {done}"
            note(caution(text, "switched", Place(name, day[int(np.argmax(is_on != is_on[0]))].line), size))
        elif not is_on[0] and kind != "drift" and (size := np.ptp(mgal)) > VISIBLE:
            text = (
                f"the meter's {kind} correction is off and is not made, though it varies by {size:.3f} mGal"
            )
            note(caution(text, "unused", Place(name), size))
    misfits = np.nan_to_num([reading.misfit for reading in day])
    if (size := np.ptp(misfits)) > VISIBLE:
        text = f"CorrGrav is used, but RawGrav and the corrections differ from it by up to {size:.3f} mGal"
        line = day[int(np.abs(misfits - np.median(misfits)).argmax())].line
        note(caution(text, "two-sources", Place(name, line), size))
    by_line = dict(zip((reading.line for reading in day), change.tolist(), strict=True))
    return [[r._replace(value=r.value + by_line[r.line]) for r in visit] for visit in visits]
