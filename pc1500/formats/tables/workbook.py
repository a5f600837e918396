"""Excel workbooks, by openpyxl. A sheet is turned into CSV text, so that one reader serves for both."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any

from pc1500.files import InputError, printable
from pc1500.formats.tables import headings
from pc1500.formats.tables.cells import quote
from pc1500.formats.tables.columns import GAP, LABELS
from pc1500.formats.tables.delimited import HEADER_WITHIN, MOST_COLUMNS
from pc1500.notice import Cure, Notify, Place, remark

MOST_UNPACKED = 256 << 20  # bytes
MOST_CELLS = 5_000_000
MOST_ROWS = 1_048_576  # Excel's own limit
_HALF_SECOND = datetime.timedelta(seconds=0.5)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?(?:e[-+]?[0-9]{1,2})?")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_text(data: bytes, name: str, sheet: str | None, wanted: Collection[str], note: Notify) -> str:
    """A line for each row of `sheet`: by default, of the only one with any of the `wanted` columns."""
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_UNPACKED:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED:,} bytes", name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            title = _choose(values.worksheets, name, sheet, wanted, note)
            rows = list(_rows(values[title], formulas[title], name))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zip, XML and openpyxl each have errors of their own
        raise InputError(f"is a damaged workbook ({str(error)[:80]}); save it again", name) from None
    width = max(map(len, rows), default=0)
    if width * len(rows) > 5 * MOST_CELLS:
        raise InputError(f"has more than the limit of {MOST_CELLS:,} cells for a workbook", name)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row and row + [""] * (width - len(row)) for row in rows)
    return text.getvalue()


def _choose(sheets: list[Any], name: str, asked: str | None, wanted: Collection[str], note: Notify) -> str:
    if asked is not None:
        if found := [sheet for sheet in sheets if sheet.title.casefold() == asked.casefold()]:
            return str(found[0].title)
        raise InputError(f"has no sheet {quote(asked)} among {_titles(sheets)}", name)
    words = {sheet: _top_words(sheet) for sheet in sheets}
    filled = [sheet for sheet in sheets if words[sheet]] or sheets[:1]
    fitting = [sheet for sheet in filled if any(headings.meaning(word) in wanted for word in words[sheet])]
    chosen, *others = fitting or filled
    if others:
        raise InputError(
            f"has the sheets {_titles([chosen, *others])}", name, cure=Cure("name one with {}", "sheet")
        )
    if unread := [sheet for sheet in filled if sheet is not chosen]:
        text = f"the sheet {quote(chosen.title)} is read, and not {_titles(unread)}"
        note(remark(text, "sheet", Place(name), cure=Cure("see {}", "sheet")))
    return str(chosen.title)


def _titles(sheets: list[Any]) -> str:
    return ", ".join(quote(sheet.title) for sheet in sheets[:20])


def _top_words(sheet: Any) -> set[str]:
    sheet.reset_dimensions()  # some programs record a wrong size, which would cut the table short
    rows = islice(sheet.iter_rows(values_only=True), HEADER_WITHIN)
    return {str(value) for row in rows for value in row[:MOST_COLUMNS] if value is not None}


def _rows(values: Any, formulas: Any, name: str) -> Iterator[list[str]]:
    """A formula gives the value that was stored with it or, failing that, its own text."""
    values.reset_dimensions()
    formulas.reset_dimensions()
    typed, passed, room = formulas.iter_rows(values_only=True), 0, MOST_CELLS
    for number, row in enumerate(values.iter_rows(), 1):
        if (room := room - max(1, len(row))) < 0:
            raise InputError(f"has more than the limit of {MOST_CELLS:,} cells for a workbook", name, number)
        cells = [_spell(cell) for cell in row]
        if unknown := [at for at, cell in enumerate(row) if cell.value is None and cell.data_type == "n"]:
            texts, passed = next(islice(typed, number - passed - 1, None)), number
            for at in unknown:
                cells[at] = (
                    "" if texts[at] is None else " ".join(str(getattr(texts[at], "text", texts[at])).split())
                )
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _spell(cell: Any) -> str:
    """Times are rounded to the second, since a workbook keeps them as fractions of a day."""
    value = cell.value
    if isinstance(value, datetime.datetime):
        if value.time() == datetime.time() and "h" not in cell.number_format.lower():
            return f"{value:%Y-%m-%d}"
        return f"{value + _HALF_SECOND:{'%H:%M:%S' if value.year <= 1900 else '%Y-%m-%d %H:%M:%S'}}"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else " ".join(str(value).replace(GAP, "").split())


def format_workbook(header: Sequence[str], columns: Sequence[str], name: str) -> bytes:
    """One sheet, in which numbers are numbers and all else is text, never a formula."""
    import openpyxl

    rows = columns[0].count(GAP) + 1
    if rows >= MOST_ROWS or rows * len(columns) > MOST_CELLS:
        raise InputError(f"{rows:,} rows are too many for a workbook; write CSV", name)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("table")

    def stored(text: str, is_label: bool = True) -> Any:
        if not text or (not is_label and _NUMBER.fullmatch(text)):
            return float(text) if text else None
        cell = openpyxl.cell.WriteOnlyCell(
            sheet, re.sub(r"[\0-\x08\x0b-\x1f]", lambda c: printable(c[0]), text)
        )
        cell.data_type = "s"
        return cell

    labels = [headings.meaning(heading) in LABELS for heading in header]
    sheet.append(list(map(stored, header)))
    for row in zip(*(column.split(GAP) for column in columns), strict=True):
        sheet.append(list(map(stored, row, labels)))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
