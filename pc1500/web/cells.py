"""The lesson's field book as a grid of cells. The cells go through the same reader as a file.

What the grid has no place for travels with it: `more` settings, a meter's own tide at the end of each row,
and the `notes` that were made in reading the file.
"""

import csv
import datetime
import io
from dataclasses import replace

from pc1500.fieldbook.book import FieldBook, parse_book
from pc1500.fieldbook.clock import shifted
from pc1500.files import InputError
from pc1500.geodesy.positions import GAUSS
from pc1500.gravity.keyboard import MOST_ROWS
from pc1500.notice import Cure, Notice, as_notice
from pc1500.web.message import Json, Message, utf_8
from pc1500.web.terms import as_control
from programs.ma1984 import Survey
from programs.ma1984.tide import BEIJING

NAME = "field book"
SETTINGS = ("date", "scale", "g_start", "g_end")
LABELS = ("the date", "the scale", "the first base", "the last base")
COLUMNS = ("station", "y", "x", "height", "time", "reading")
LARGEST = 1_000_000  # bytes
MOST_MORE = 90  # lines: the header must be among the first hundred

_USE_THE_COMMAND = "the command `pc1500 gravity` has an option for that"
_MEND_THE_ROW = "fill it in, or remove the row"


def for_the_page(notice: Notice) -> Notice:
    """With its cure in the page's terms. Where the page lacks the setting, the cure points to the command."""
    if not notice.cure:
        return notice
    return notice.changed(cure=Cure(notice.cure.worded(as_control) or _USE_THE_COMMAND))


def open_book(data: bytes, name: str) -> Json:
    if len(data) > LARGEST:
        raise InputError(f"larger than the page's limit of {LARGEST:,} bytes for a field book", name)
    try:
        book = parse_book(data, name)
    except InputError as error:
        notice = for_the_page(error.notice)
        raise InputError(notice.text, error.file, error.line, cure=notice.cure) from None
    if len(book.survey) > MOST_ROWS or isinstance(book.survey.scale, tuple):
        limits = f"the BASIC program takes one scale value and at most {MOST_ROWS} rows"
        raise InputError(f"{limits}; use `pc1500 gravity --port-only`", name)
    cells = cells_of(book.survey, book.utc_offset)
    for row, tide in zip(cells["rows"], () if book.meter_tide is None else book.meter_tide, strict=False):
        row.append(f"{tide:.12g}")
    named = {"utc_offset": book.utc_offset, "density": book.density, "terrain_radius": book.terrain_radius}
    checks = set(book.survey.station) - {book.survey.station[0], book.survey.station[-1]}
    more = [f"{key} = {value:.12g}" for key, value in named.items() if value is not None]
    more += [f"base {station} = {value}" for station, value in book.bases.items() if station in checks]
    if book.sites and book.sites.are_angles_known:
        more.append(f"crs = {GAUSS}")
    if more:
        cells["more"] = more
    made_again = book_of(Message(cells)).notes
    notes = [for_the_page(note) for note in book.notes if note not in made_again]
    return cells | ({"notes": notes} if notes else {})


def cells_of(survey: Survey, utc_offset: float | None = None) -> Json:
    """The times are by the book's own clock, and past midnight each has its date."""
    date, times = shifted(survey.date, survey.time, 0 if utc_offset is None else utc_offset - BEIJING)
    settings = [str(date), *(f"{getattr(survey, name):.12g}" for name in SETTINGS[1:])]
    moments = [_clock(time, date if round(times[-1], 7) >= 24 else None) for time in times]
    columns = zip(survey.station, survey.y, survey.x, survey.height, moments, survey.reading, strict=True)
    rows = [
        [station, f"{y:.12g}", f"{x:.12g}", f"{height:.12g}", moment, f"{reading:.12g}"]
        for station, y, x, height, moment, reading in columns
    ]
    return {"settings": settings, "rows": rows}


def book_of(cells: Message) -> FieldBook:
    """An error's line is the row of the grid, from 1, or None if a setting is at fault."""
    settings, rows = cells.many("settings", str), cells.many("rows", list)
    more, notes = (cells.many(key, str) if cells.has(key) else [] for key in ("more", "notes"))
    if len(rows) > MOST_ROWS:
        raise InputError(f"the BASIC program takes at most {MOST_ROWS} rows", NAME)
    for label, setting in zip(LABELS, settings, strict=False):
        if not setting.strip():
            raise InputError(f"{label} is empty", NAME)
    for number, cells_of_row in enumerate(rows, 1):
        for name, cell in zip(COLUMNS[1:], cells_of_row[1:], strict=False):
            if not str(cell).strip():
                raise InputError(f"{name} is empty; {_MEND_THE_ROW}", NAME, number)
    columns = (*COLUMNS, "meter_tide") if any(len(row) > len(COLUMNS) for row in rows) else COLUMNS
    heading = [*zip(SETTINGS, settings, strict=False), *([line] for line in more[:MOST_MORE]), (), columns]
    text = io.StringIO()
    csv.writer(text).writerows([" ".join(str(cell).split()) for cell in row] for row in [*heading, *rows])
    try:
        book = parse_book(utf_8(text.getvalue()), NAME)
    except InputError as error:
        notice, row = for_the_page(error.notice), (error.line or 0) - len(heading)
        cause = notice.text
        if error.line and error.line <= len(SETTINGS):  # the grid has its own label for this line's setting
            cause = cause.replace(SETTINGS[error.line - 1], LABELS[error.line - 1], 1)
        raise InputError(cause, NAME, row if row > 0 else None, cure=notice.cure) from None
    # A file's reader leaves out a row with NA or -9999 in it, but here the tape must match the grid.
    kept = {line - len(heading) for line in book.table.lines} if book.table else set()
    if lost := [number for number in range(1, len(rows) + 1) if number not in kept]:
        raise InputError(f"a cell holds no measurement; {_MEND_THE_ROW}", NAME, lost[0])
    own = [note for note in book.notes if note.kind != "columns"]  # the grid's columns are no guess
    return replace(book, notes=(*map(as_notice, filter(None, notes)), *own))


def _clock(hours: float, date: datetime.date | None) -> str:
    minutes, milliseconds = divmod(round(hours * 3_600_000), 60_000)
    days, minutes = divmod(minutes, 24 * 60)
    seconds = f":{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".") if milliseconds else ""
    day = f"{date + datetime.timedelta(days)} " if date else ""
    return f"{day}{minutes // 60}:{minutes % 60:02}{seconds}"
