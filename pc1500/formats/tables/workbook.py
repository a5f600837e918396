"""Excel workbooks, by openpyxl. A sheet is turned into CSV text, so that one reader serves for both."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Any

from pc1500.files import InputError, printable
from pc1500.formats.tables import headings
from pc1500.formats.tables.cells import quote
from pc1500.formats.tables.columns import GAP, LABELS
from pc1500.formats.tables.delimited import HEADER_WITHIN, MOST_COLUMNS
from pc1500.formats.tables.topics import WEIGHTY
from pc1500.notice import Cure, Notify, Place, caution, listed, remark

MOST_UNPACKED = 256 << 20  # bytes
MOST_CELLS = 5_000_000
MOST_ROWS = 1_048_576  # Excel's own limit
_LABEL = re.compile(r"(?i)line|code|serial|profile|number|label|(?<![a-z])(id|no)(?![a-z])")
_HALF_SECOND = datetime.timedelta(seconds=0.5)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?(?:e[-+]?[0-9]{1,2})?")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_text(data: bytes, name: str, sheet: str | None, wanted: Collection[str], note: Notify) -> str:
    """A line for each row of `sheet`: by default, of the only one with any of the `wanted` columns."""
    import openpyxl

    unheeded: set[str] = set()
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED:,} bytes", name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            title = _choose(values.worksheets, name, sheet, wanted, note)
            # A script that cannot work formulas out stores 0 for each, and asks the spreadsheet to do it.
            is_scripted = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
            set_aside = _hidden_rows(archive.read(values[title]._worksheet_path))
            rows = list(_rows(values[title], formulas[title], name, is_scripted, set_aside, unheeded))
            unheeded.update(_comments(archive))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zip, XML and openpyxl each have errors of their own
        raise InputError(f"is a damaged workbook ({str(error)[:80]}); save it again", name) from None
    width = max(map(len, rows), default=0)
    if width * len(rows) > 5 * MOST_CELLS:
        raise InputError(f"has more than the limit of {MOST_CELLS:,} cells for a workbook", name)
    if lines := [str(line) for line in sorted(set_aside) if line <= len(rows) and rows[line - 1]]:
        cure = Cure("put # before any that is not to count")
        cause = f"rows that are hidden or struck through are read: {listed(lines)}"
        note(caution(cause, "hidden", Place(name), cure=cure))
    if unheeded:
        note(caution(f"no heed is paid to {listed(sorted(unheeded))}", "unused", Place(name)))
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


def _hidden_rows(xml: bytes) -> set[int]:
    """Openpyxl does not tell these of a sheet that it streams."""
    tags = re.findall(rb'<(?:\w+:)?row [^>]*hidden="(?:1|true)"[^>]*', xml)
    return {int(found[1]) for tag in tags if (found := re.search(rb' r="([0-9]+)"', tag))}


def _comments(archive: zipfile.ZipFile) -> Iterator[str]:
    """The comments on cells that could bear on a result."""
    for part in filter(re.compile(r"xl/comments.*\.xml").fullmatch, archive.namelist()):
        for xml in archive.read(part).decode().split("<comment ")[1:]:
            if WEIGHTY.search(text := re.sub(r"<[^<>]*>", "", "<" + xml).strip()):
                yield f"the comment {quote(text)}"


def _rows(
    values: Any, formulas: Any, name: str, is_scripted: bool, struck: set[int], unheeded: set[str]
) -> Iterator[list[str]]:
    """A formula gives the value that was stored with it or, failing that, its own text.

    Rows that are struck through are added to `struck`, and formats that are not understood to `unheeded`.
    """
    heads: dict[int, list[str]] = {}  # for each column of a known quantity, the row that has its heading
    values.reset_dimensions()
    formulas.reset_dimensions()
    typed, passed, room = formulas.iter_rows(values_only=True), 0, MOST_CELLS
    for number, row in enumerate(values.iter_rows(), 1):
        if (room := room - max(1, len(row))) < 0:
            raise InputError(f"has more than the limit of {MOST_CELLS:,} cells for a workbook", name, number)
        cells = [_spell(cell) for cell in row]
        unknown = [
            at
            for at, cell in enumerate(row)
            if cell.data_type == "n" and (cell.value is None or (is_scripted and cell.value == 0))
        ]
        if unknown:
            texts, passed = next(islice(typed, number - passed - 1, None)), number
            for at in unknown:
                if texts[at]:
                    cells[at] = " ".join(str(getattr(texts[at], "text", texts[at])).split())
        _heed_units(row, cells, heads, unheeded)
        if (first := next((cell for cell in row if cell.value is not None), None)) and first.font.strike:
            struck.add(number)
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _heed_units(
    row: Sequence[Any], cells: list[str], heads: dict[int, list[str]], unheeded: set[str]
) -> None:
    """A unit in a cell's format goes to its heading. If that has another, it stays to be refused."""
    for at, cell in enumerate(row):
        if cell.data_type == "s" and _quantity(cells[at]) not in (None, "time", *LABELS):
            heads[at] = cells
        elif at in heads and isinstance(cell.value, int | float) and (unit := _unit_of(cell.number_format)):
            heading = heads[at][at]
            if headings.fold(unit) not in headings.UNITS:
                unheeded.add(f"the {quote(unit)} in the format of {quote(heading)}")
                continue
            factors = headings.COLUMNS[_quantity(heading) or ""][1]
            own = headings.parse(heading).unit
            if factors.get(headings.fold(unit)) == factors.get(own, 1):
                continue
            if own:
                cells[at] += f" {unit}"
            else:
                heads[at][at] = f"{heading} ({unit})"


def _quantity(heading: str) -> str | None:
    return headings.meaning(heading) or headings.second_choice(heading)


@lru_cache(256)
def _unit_of(number_format: str) -> str:
    """The words that a format shows beside its number."""
    literals = re.findall(r'"([^"]*)"|\\(.)', number_format.partition(";")[0])
    return "".join(map("".join, literals)).strip(" ()+-,.")


def _spell(cell: Any) -> str:
    """A cell as it is shown, but with all its digits.

    Times are rounded to the second, since a workbook keeps them as fractions of a day. An angle that is
    kept as a time, or a time that shows a fraction, keeps its milliseconds.
    """
    value = cell.value
    if isinstance(value, datetime.datetime):
        if value.time() == datetime.time() and "h" not in cell.number_format.lower():
            return f"{value:%Y-%m-%d}"
        return f"{value + _HALF_SECOND:{'%H:%M:%S' if value.year <= 1900 else '%Y-%m-%d %H:%M:%S'}}"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        places = 3 if re.search(r"°|s\.0", cell.number_format) else 0
        minutes, seconds = divmod(round(abs(value.total_seconds()), places), 60)
        sign, shown = "-" if value.days < 0 else "", f"{seconds:06.3f}" if places else f"{seconds:02.0f}"
        return f"{sign}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{shown}"
    if type(value) in (int, float) and (zeros := re.fullmatch(r"(0+)(?:\.(0+))?", cell.number_format)):
        shown = f"{value:0{len(zeros[0])}.{len(zeros[2] or '')}f}"  # a label such as 1.10 or 007
        if float(shown) == value:
            return shown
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
        if not text or (not is_label and _is_number(text)):
            return float(text) if text else None
        cell = openpyxl.cell.WriteOnlyCell(
            sheet, re.sub(r"[\0-\x08\x0b-\x1f]", lambda c: printable(c[0]), text)
        )
        cell.data_type = "s"
        return cell

    labels, file = list(map(_holds_labels, header, columns)), io.BytesIO()
    try:  # openpyxl keeps the rows in a temporary file
        sheet.append(list(map(stored, header)))
        for row in zip(*(column.split(GAP) for column in columns), strict=True):
            sheet.append(list(map(stored, row, labels)))
        book.save(file)
    except OSError as error:
        with suppress(Exception):
            sheet.close()
        raise InputError(f"cannot be written: {error.strerror or error}", name) from None
    return file.getvalue()


def _is_number(text: str) -> bool:
    """Whether a workbook's number would keep all of this text's digits. 1e5 is more likely a code."""
    return bool(_NUMBER.fullmatch(text)) and ("e" not in text or repr(float(text)) == text)


def _holds_labels(heading: str, column: str) -> bool:
    """Whether closing zeros may tell a column's cells apart, as they do 1.10 from 1.1."""
    if name := headings.meaning(heading):
        return name in LABELS
    if not re.search(r"\.[0-9]*0(?![^\0])", column):
        return False
    texts = set(filter(_is_number, column.split(GAP)))
    return bool(_LABEL.search(heading)) or len(texts) > len(set(map(float, texts)))
