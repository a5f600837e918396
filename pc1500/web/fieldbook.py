"""The lesson's field book as a grid of cells. The cells go through the same reader as a file."""

import csv
import io

from pc1500.files import InputError
from pc1500.formats.tables.fieldbook import parse_fieldbook
from pc1500.gravity.keyboard import MOST_ROWS
from pc1500.web.message import Json, Message, utf_8
from programs.ma1984 import Survey

NAME = "field book"
SETTINGS = ("date", "scale", "g_start", "g_end")
COLUMNS = ("station", "y", "x", "height", "time", "reading")
LARGEST = 1_000_000  # bytes


def open_book(data: bytes, name: str) -> Json:
    if len(data) > LARGEST:
        raise InputError(f"larger than the page's limit of {LARGEST:,} bytes for a field book", name)
    survey = parse_fieldbook(data, name)
    if len(survey) > MOST_ROWS or isinstance(survey.scale, tuple):
        limits = f"the BASIC program takes one scale value and at most {MOST_ROWS} rows"
        raise InputError(f"{limits}; use `pc1500 gravity --port-only`", name)
    return cells_of(survey)


def cells_of(survey: Survey) -> Json:
    settings = [str(survey.date), *(f"{getattr(survey, name):.12g}" for name in SETTINGS[1:])]
    columns = zip(survey.station, survey.y, survey.x, survey.height, survey.time, survey.reading, strict=True)
    rows = [
        [station, f"{y:.12g}", f"{x:.12g}", f"{height:.12g}", _clock(time), f"{reading:.12g}"]
        for station, y, x, height, time, reading in columns
    ]
    return {"settings": settings, "rows": rows}


def survey_of(book: Message) -> Survey:
    """An error's line is the row of the grid, from 1, or None if a setting is at fault."""
    settings, rows = book.many("settings", str), book.many("rows", list)
    if len(rows) > MOST_ROWS:
        raise InputError(f"the BASIC program takes at most {MOST_ROWS} rows", NAME)
    heading = [*zip(SETTINGS, settings, strict=False), (), COLUMNS]
    text = io.StringIO()
    csv.writer(text).writerows([" ".join(str(cell).split()) for cell in row] for row in [*heading, *rows])
    try:
        return parse_fieldbook(utf_8(text.getvalue()), NAME)
    except InputError as error:
        row = (error.line or 0) - len(heading)
        raise InputError(error.cause, NAME, row if row > 0 else None) from None


def _clock(hours: float) -> str:
    minutes, milliseconds = divmod(round(hours * 3_600_000), 60_000)
    seconds = f":{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".") if milliseconds else ""
    return f"{minutes // 60}:{minutes % 60:02}{seconds}"
