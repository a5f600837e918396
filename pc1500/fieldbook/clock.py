"""A field book's clock, and the Beijing time that the 1984 program wants."""

import datetime
import re
from dataclasses import replace

import numpy as np

from pc1500.fieldbook.settings import Settings
from pc1500.files import InputError
from pc1500.formats.tables import cells, headings
from pc1500.formats.tables.table import Table
from pc1500.notice import Cure, Notify, caution, remark
from programs.arrays import Floats
from programs.ma1984.tide import BEIJING

YEARS = (1901, 2099)  # the program counts from 1900 and takes every fourth year for a leap year
OFFSETS = np.arange(-12, 14.25, 0.25)  # hours east of Greenwich that a clock may keep
HOW_TO_STATE = Cure("give {} or a line such as utc_offset,-7", "utc_offset=HOURS")
_IN_HEADING = re.compile(r"(?<![a-z])(?:utc?|gmt|z)(?![a-z])(?: ?[-+] ?[0-9:.]+)?|beijing|bjt|北京")
_IN_CELL = re.compile(r"(.*:[0-9.]+?) ?(Z|UTC|GMT|[-+][0-9]{2}(?::?[0-9]{2})?)")
_OTHER_NAMES = re.compile(
    r"(date)?(time)?(utc|gmt)[+0-9]*(time)?|elapsed(time)?|timeelapsed|localtime|timelocal"
    r"|timestamp|date/time"
)


def offset_of(text: str) -> float:
    """Hours east of Greenwich, from -7, 5.5, +05:30, UTC-7, UTC or Beijing."""
    text = cells.tidy(text).lower().replace(" ", "").replace(",", ".")
    if re.fullmatch(r"beijing(time)?|bjt|北京(时间?)?", text):
        return BEIJING
    size = r"([0-9]{1,2}):?([0-9]{2})(?::00)?|([0-9]{1,2}(?:\.[0-9]*)?)"
    form = rf"(?:utc?|gmt|z)?(?:([-+]?)(?:{size}))?(?:h|hours?)?"
    if text and (found := re.fullmatch(form, text)):
        hours = float(found[2] or found[4] or 0) + int(found[3] or 0) / 60
        if (hours := -hours if found[1] == "-" else hours) in OFFSETS:
            return hours + 0.0
    raise ValueError("is not the clock's hours east of Greenwich, such as 0, -7, 5.5 or +05:45")


def named(offset: float) -> str:
    hours, minutes = divmod(round(abs(offset) * 60), 60)
    name = f"UTC{'-' if offset < 0 else '+'}{hours}" if offset else "UTC"
    return f"{name}:{minutes:02}" if minutes else name


def with_plain_times(table: Table) -> tuple[Table, float | None]:
    """The table with a column `time` that names no zone in its cells, and the offset that it did name."""
    if not table.has("time"):
        header = (_as_time(h) if _OTHER_NAMES.fullmatch(headings.parse(h).word) else h for h in table.header)
        table = replace(table, header=tuple(header))
    if not table.has("time") and table.has("date") and ":" in table.texts("date")[0]:
        date = table.heading("date")  # it holds the times too
        table = replace(table, header=tuple(_as_time(h) if h == date else h for h in table.header))
    heading, texts = table.heading("time"), table.texts("time")
    zones = _IN_HEADING.findall(cells.tidy(heading).lower())
    if not zones and table.has("date") and "local" not in heading.lower():
        zones = _IN_HEADING.findall(cells.tidy(table.heading("date")).lower())
    if _IN_CELL.fullmatch(texts[0][: cells.LONGEST]):
        parts = [_IN_CELL.fullmatch(text[: cells.LONGEST]) for text in texts]
        times, own = zip(*(found.groups() if found else ("", "") for found in parts), strict=True)
        table.refuse(np.array(own) != own[0], "time", "is on another clock than the first row; use one")
        table, zones = table.with_columns({heading: np.array(times)}), [*zones, own[0]]
    try:
        offsets = set(map(offset_of, zones))
    except ValueError as error:
        raise InputError(f"the zone of {heading!r} {error}", table.name, table.header_line) from None
    if len(offsets) > 1:
        raise table.error(0, f"the heading {heading!r} and its cells name different clocks")
    return table, next(iter(offsets), None)


def _as_time(heading: str) -> str:
    found = re.search(rf"{_IN_HEADING.pattern}|local", cells.tidy(heading).lower())
    return f"time ({found[0] if found else headings.parse(heading).unit})".removesuffix(" ()")


def stated_offset(settings: Settings, written: float | None, note: Notify) -> float | None:
    """From the option or the setting, or as `written` with the times. They must agree."""
    offset = settings.optional("utc_offset", lambda setting: offset_of(setting.text), note)
    if offset is not None and written not in (None, offset):
        raise settings.error(
            settings.given["utc_offset"], f"contradicts the times' own {named(written or 0)}"
        )
    return written if offset is None else offset


def clock_hours(table: Table) -> Floats:
    """The times as they stand. A column of decimal hours or minutes may begin afresh with each date."""
    time, days = table.numbers("time"), table.days()
    return time if days is None or time.max() >= 24 else time + 24 * (days - days[0])


def read_times(table: Table, settings: Settings, note: Notify) -> Floats:
    """Hours from the midnight before the first row, by the book's own clock."""
    time, heading = clock_hours(table), table.heading("time")
    is_count = headings.DURATION.get(headings.parse(heading).unit, 1) < 1  # of minutes or seconds
    could_be_elapsed = is_count or time[0] < 1
    start = settings.optional("start_time", lambda s: cells.hours(s.text), note) if could_be_elapsed else None
    if start is not None and (time[0] == 0 or time[0] < 1 < start):
        note(
            remark(f"{heading} is counted from the start time, {settings.given['start_time'].text}", "clock")
        )
        time = table.numbers("time") + start
    elif is_count and (time[0] < 1 if start is None else abs(time[0] - start) > 1):
        cause = "could count from midnight or from the start; write times of day, or give start_time,08:00"
        raise table.error(0, f"{heading} {cause} and begin at 0")
    elif is_count or (time[0] == 0 and not cells.split_moment(table.texts("time")[0])[0]):
        cure = Cure("if it is from the start, give {}", "start_time")
        note(caution(f"{heading} is counted from midnight", "clock", cure=cure))
    elif "start_time" in settings.given:
        note(remark("the start time is not used, since the rows have times of day", "unused"))
    cure = Cure("choose one day with {}", "date")
    table.refuse((time < 0) | (time >= 100), "time", "is not within four days of the first midnight", cure)
    if time[0] == time[-1]:
        raise table.error(len(table) - 1, "the two base stations have the same time, so the drift is unknown")
    table.refuse_backwards(time)
    return time


def read_date(table: Table, settings: Settings) -> datetime.date | None:
    """The day of the first row, from whichever places give it; they must agree."""
    dates = {}
    if date := settings.get("date", lambda setting: cells.date(setting.text)):
        dates[date] = settings.given["date"].line or 0
    if {"year", "month", "day"} <= settings.given.keys():
        year, month, day = (settings.given[key] for key in ("year", "month", "day"))
        try:
            dates[cells.date(f"{year.text}年{month.text}月{day.text}日")] = day.line or 0
        except ValueError:
            raise InputError("year, month and day do not make a date", table.name, day.line) from None
    if (days := table.days()) is not None:
        dates[datetime.date.fromordinal(int(days[0]))] = table.lines[0]
    if len(dates) > 1:
        raise InputError(f"gives two dates, {' and '.join(map(str, dates))}", table.name, max(dates.values()))
    for date, line in dates.items():
        if not YEARS[0] <= date.year <= YEARS[1]:
            cause = f"the date {date} is outside the years {YEARS[0]} to {YEARS[1]}"
            raise InputError(cause, table.name, line or None)
    return next(iter(dates), None)


def shifted(date: datetime.date, time: Floats, hours: float) -> tuple[datetime.date, Floats]:
    """The same moments by a clock that is so many hours ahead. The date is again that of the first."""
    days = int((time[0] + hours) // 24) if hours else 0
    return date + datetime.timedelta(days), time + (hours - 24 * days)
