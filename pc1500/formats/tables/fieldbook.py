"""A field book: the day's settings, then a table of stations from base to base."""

import datetime
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from pc1500.files import InputError
from pc1500.files.text import decode
from pc1500.formats.tables import cells, headings
from pc1500.formats.tables.delimited import BLANKS, Layout, find_layout, first_lines, split_line
from pc1500.formats.tables.segments import readings_within, scale_table
from pc1500.formats.tables.table import LIMIT, Path, Table, read_input, table_of
from programs.arrays import Floats
from programs.fan_scale.table import Segments
from programs.ma1984.survey import Survey

__all__ = ["parse_fieldbook", "read_fieldbook"]

# The listing's prompts and the paper's words serve as names too.
SETTINGS: headings.Vocabulary = {
    "date": ("surveydate 日期 观测日期", {}),
    "year": ("年", {}),
    "month": ("mon 月", {}),
    "day": ("日", {}),
    "scale": ("r k scalevalue scalefactor 格值", headings.SCALE),
    "g_start": ("g1 startgravity 早基 早基点 早基点重力值 早基点绝对重力值", headings.GRAVITY),
    "g_end": ("g2 endgravity 晚基 晚基点 晚基点重力值 晚基点绝对重力值", headings.GRAVITY),
    "density": ("密度", {}),
    "timezone": ("时区", {}),
}
EXAMPLES = {"date": "1981-11-03", "scale": "0.09711", "g_start": "979844.157", "g_end": "979858.595"}
# Passing over these as if they were titles would change the results in silence.
NOT_SETTINGS = {"density": "give it as the option --density", "timezone": "times are Beijing time, UTC+8"}
YEARS = (1901, 2099)  # the program counts from 1900 and takes every fourth year for a leap year
EARTHS_GRAVITY = (970_000, 990_000)  # mGal
HEIGHTS = (-2_000, 10_000)  # metres

Value = TypeVar("Value")


class Setting(NamedTuple):
    name: str
    heading: str
    text: str
    line: int


def read_fieldbook(path: Path) -> Survey:
    """The survey in a file; `-` is standard input."""
    return parse_fieldbook(*read_input(path, LIMIT, "field book"))


def parse_fieldbook(data: bytes, name: str) -> Survey:
    """The survey in `data`, which messages call `name`."""
    text = decode(data, name)
    layout = find_layout(text, name)
    above = first_lines(text, name)[: layout.line]
    found = list(_settings_above(above, layout.delimiter))
    numbers = (cells.readings(setting.text) for setting in found if SETTINGS[setting.name][1])
    table = table_of(text, name, layout, {mark for marks in numbers if len(marks) == 1 for mark in marks})
    x, y = _positions(table)
    height, time, reading = table.numbers("height"), _times(table), table.numbers("reading")
    table.refuse((height < HEIGHTS[0]) | (height > HEIGHTS[1]), "height", "is no height on land, in metres")

    settings = _Settings([*found, *_settings_in_columns(table)], name)
    segments = _segments(above, layout.delimiter, table, settings)
    date = _date(table, settings)
    missing = [
        key
        for key in EXAMPLES
        if key not in settings.given and not {"date": date, "scale": segments}.get(key)
    ]
    if missing or date is None:
        lines = " / ".join(f"{key}{layout.delimiter.replace(chr(9), ' ')}{EXAMPLES[key]}" for key in missing)
        raise InputError(
            f"lacks {', '.join(missing)}; above the header, add lines such as {lines}", name, layout.line
        )
    stations = table.texts("station") if table.has("station") else [""] * len(table)
    return Survey(
        date=date,
        scale=segments or settings.get("scale", _scale),
        g_start=settings.get("g_start", _gravity),
        g_end=settings.get("g_end", _gravity),
        station=[station or str(row) for row, station in enumerate(stations)],
        y=y,
        x=x,
        height=height,
        time=time,
        reading=reading,
    )


def _positions(table: Table) -> tuple[Floats, Floats]:
    x, y = table.coordinates()
    if np.abs(x).max() >= 1e6:
        table.refuse(np.abs(x) < 1e5, "x", "lacks its leading digits; write it in full")
    beyond_zone = np.abs(y % 1e6 - 5e5) > 4e5  # no zone is this wide
    table.refuse(
        beyond_zone & (x > 1e5) & (x < 9e5), "x", "is an easting without its zone: x and y look swapped"
    )
    return x, y


def _times(table: Table) -> Floats:
    if len(table) < 3:
        cause = "fewer than three rows; a run needs a base, a station and a base"
        raise table.error(len(table) - 1, cause)
    time = table.numbers("time")
    table.refuse((time < 0) | (time >= 100), "time", "is not within four days of the first midnight")
    if time[0] == time[-1]:
        raise table.error(len(table) - 1, "the two base stations have the same time, so the drift is unknown")
    table.refuse_backwards(time)
    return time


def _settings_above(lines: list[str], delimiter: str) -> Iterator[Setting]:
    """`name,value`, `name: value` and `name = value` lines, or a row of names over a row of values."""
    rows = [[cell for cell in split_line(line.lstrip("# "), delimiter) if cell] for line in lines]
    for number, row in enumerate(rows[:-1], 1):
        names = [headings.meaning(cell, SETTINGS) for cell in row[:30]]
        if len(row) > 1 and all(names) and len(rows[number]) == len(row):
            pairs, number = list(zip(row, rows[number], strict=True)), number + 1
        elif len(row) > 1 and names[0]:
            pairs = [(row[0], (" " if delimiter == BLANKS else ", ").join(row[1:]).lstrip(":=： "))]
        else:
            pairs = re.findall(r"^([^:=：]+)[:=：] *(.+)", ", ".join(row))
        for heading, text in pairs:
            if name := headings.meaning(heading, SETTINGS):
                yield Setting(name, heading, text, number)


def _settings_in_columns(table: Table) -> Iterator[Setting]:
    """A flat export repeats the settings in every row, or fills them in once."""
    for heading in table.header:
        name = headings.meaning(heading, SETTINGS)
        if name and name != "date" and len(heading) > 1:
            firsts = dict(zip(reversed(table.texts(heading)), reversed(table.lines), strict=True))
            yield from (Setting(name, heading, text, line) for text, line in reversed(firsts.items()) if text)


class _Settings:
    def __init__(self, found: list[Setting], file: str) -> None:
        self.file = file
        self.given: dict[str, Setting] = {}
        for setting in found:
            if setting.name in NOT_SETTINGS:
                cause = f"a field book does not set the {setting.name}: {NOT_SETTINGS[setting.name]}"
                raise InputError(cause, file, setting.line)
            first = self.given.setdefault(setting.name, setting)
            if first.text != setting.text:
                raise self.error(setting, f"differs from the {first.name} on line {first.line}")

    def get(self, name: str, parse: Callable[[Setting], Value]) -> Value:
        try:
            return parse(self.given[name])
        except ValueError as error:
            raise self.error(self.given[name], str(error)) from None

    def error(self, setting: Setting, cause: str) -> InputError:
        return InputError(f"{setting.name} {cells.quote(setting.text)} {cause}", self.file, setting.line)


def _quantity(setting: Setting) -> float:
    """A number in mGal or mGal per division. Its unit may follow it or its name."""
    text, unit = re.split(r"[,\s(]*(?=[^\W\deE_])|$", setting.text, maxsplit=1)
    heading = f"{setting.name} ({unit.rstrip(')')})" if unit else setting.heading
    mark = "." if "." in text else ","  # neither a scale value nor gravity can be 1,234 with a thousands sign
    return cells.number(text or unit, mark) * headings.factor(heading, setting.name, SETTINGS)


def _scale(setting: Setting) -> float:
    if not 0 < abs(value := _quantity(setting)) < 1000:
        raise ValueError("cannot be a scale value in mGal per division")
    return value


def _gravity(setting: Setting) -> float:
    if not EARTHS_GRAVITY[0] < (value := _quantity(setting)) < EARTHS_GRAVITY[1]:
        raise ValueError("is not the Earth's gravity in mGal; write it in full, as in 979844.157")
    return round(value, 9)  # converting a unit leaves binary noise


def _date(table: Table, settings: _Settings) -> datetime.date | None:
    """The day of the first row, from whichever places give it; they must agree."""
    dates = {}
    if "date" in settings.given:
        dates[settings.get("date", lambda setting: cells.date(setting.text))] = settings.given["date"].line
    if {"year", "month", "day"} <= settings.given.keys():
        year, month, day = (settings.given[key] for key in ("year", "month", "day"))
        try:
            dates[cells.date(f"{year.text}年{month.text}月{day.text}日")] = day.line
        except ValueError:
            raise InputError("year, month and day do not make a date", table.name, day.line) from None
    if (days := table.days()) is not None:
        dates[datetime.date.fromordinal(int(days[0]))] = table.lines[0]
    if len(dates) > 1:
        raise InputError(f"gives two dates, {' and '.join(map(str, dates))}", table.name, max(dates.values()))
    for date, line in dates.items():
        if not YEARS[0] <= date.year <= YEARS[1]:
            raise InputError(
                f"the date {date} is outside the years {YEARS[0]} to {YEARS[1]}", table.name, line
            )
    return next(iter(dates), None)


def _segments(lines: list[str], delimiter: str, table: Table, settings: _Settings) -> Segments | None:
    """The block of from, to and scale that may stand in the place of one scale value."""
    rows = [split_line(line, delimiter) for line in lines]
    for start, header in enumerate(rows, 1):
        if {"from", "to", "scale"} <= {headings.meaning(cell) for cell in header[:30]}:
            if "scale" in settings.given:
                raise settings.error(settings.given["scale"], "stands beside a scale table; keep one of them")
            named = (n for n in range(start, len(rows)) if re.match(r"[\s\"]*[^\W\d]", lines[n]))
            block = "\n".join(lines[: next(named, len(rows))])
            scale = scale_table(table_of(block, table.name, Layout(delimiter, header, start)))
            readings_within(scale, table)
            return tuple(zip((scale.limits[0], *scale.breaks), scale.values, strict=True))
    return None
