"""Text to rows of cells: which sign parts the cells, and which row is the header."""

import csv
import re
from array import array
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.cells import as_numbers
from pc1500.formats.tables.columns import BATCH, GAP, is_numeric
from pc1500.notice import Cure, counted

MOST_LINES = 4_000_000
MOST_COLUMNS = 500
MOST_CELLS = 25_000_000
MOST_NAMED = 40  # cells of a row that are looked up when the header is sought
LONGEST_LINE = 20_000  # characters
MOST_COMMENTS = 1000
TALLEST_ROW = 50  # lines, for a row with line breaks inside quotes
HEADER_WITHIN = 100  # lines from the top
BLANKS = " "  # as a delimiter: any run of blanks
DELIMITERS = (",", "\t", ";", "|", "，", "；", BLANKS)
TOTALS = ("total", "totals", "grandtotal", "sum", "mean", "average", "合计", "总计", "平均")
HEADERLESS = ["x", "y", "height"]

Record = tuple[int, list[str]]  # a row's line number and its cells


class Layout(NamedTuple):
    delimiter: str
    header: list[str]
    line: int  # the header's last line; the rows come after it


def _lines(text: str, name: str, skip: int) -> Iterator[str]:
    """Line by line, without holding a second copy of a large file."""
    start = number = 0
    while start < len(text):
        end = text.rfind("\n", start, start + LONGEST_LINE + 1)
        if len(text) - start <= LONGEST_LINE:
            end = len(text)
        elif end < 0:
            raise InputError(
                f"is longer than the limit of {LONGEST_LINE:,} characters a line", name, number + 1
            )
        lines = text[start:end].split("\n")
        yield from lines[max(0, skip - number) :]
        start, number = end + 1, number + len(lines)


def records(text: str, name: str, delimiter: str, skip: int = 0) -> Iterator[Record]:
    """Every row after the first `skip` lines."""
    lines = _lines(text, name, skip)
    if delimiter == BLANKS:
        yield from enumerate(map(str.split, lines), skip + 1)
        return
    start = skip + 1

    def feed() -> Iterator[str]:
        for number, line in enumerate(lines, skip + 1):
            if number - start >= TALLEST_ROW:
                raise csv.Error
            yield line + "\n"

    reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield start, cells
            start = skip + reader.line_num + 1
    except csv.Error:
        raise InputError("a quoted cell does not end with its closing quote", name, start) from None


def split_line(line: str, delimiter: str) -> list[str]:
    """The trimmed cells of one line taken alone, as a title's stray quote must be."""
    if delimiter == BLANKS:  # a unit in brackets stays with its heading
        return re.findall(r"[^\s(\[（]+(?:\s?[(\[（][^()\[\]（）]{0,40}[)\]）])?|\S+", line.replace('"', ""))
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def first_lines(text: str, name: str) -> list[str]:
    """The lines among which the header must stand."""
    return list(islice(_lines(text, name, 0), HEADER_WITHIN))


def find_layout(text: str, name: str, wanted: Collection[str] = ()) -> Layout:
    """The header is the row, near the top, that has most of the known and the `wanted` headings."""
    if text.count("\n") > MOST_LINES:
        raise InputError(f"has more than the limit of {MOST_LINES:,} lines for a table", name)
    lines = first_lines(text, name)
    ranked = (
        (rank, Layout(delimiter, cells, number))
        for number, line in enumerate(lines, 1)
        for delimiter in _delimiters(line, "".join(lines[number : number + 1]))
        if (rank := _rank(cells := split_line(line.lstrip("#"), delimiter), delimiter, wanted))
    )
    (known, *_), layout = max(ranked, key=lambda pair: pair[0], default=((0,), None))
    if known < 2 and (bare := _headerless(lines, layout)):
        return bare
    if layout is None:
        if not text.strip():
            raise InputError("is empty", name)
        cause = "has no header: a row that names the columns, such as station,x,y,height"
        raise InputError(cause, name, cure=Cure("add one, or give {}", "columns"))
    if len(layout.header) > MOST_COLUMNS:
        raise InputError(f"has more than the limit of {MOST_COLUMNS} columns", name, layout.line)
    return _with_units(layout, name, lines)


def _delimiters(line: str, below: str) -> list[str]:
    """The signs that may part a heading's cells. Its blanks do not, if only its tabs match the row below."""
    is_tabbed = 0 < line.count("\t") == below.count("\t") and not re.search(r"\S +\S", below)
    is_tabbed &= len(split_line(line.lstrip("#"), BLANKS)) > len(below.split())
    return [sign for sign in DELIMITERS if sign in line and not (is_tabbed and sign == BLANKS)] or [","]


def named_layout(text: str, name: str, header: Sequence[str]) -> Layout:
    """For columns that the user names. The rows begin at the first that is as wide and mostly numbers."""
    for number, line in enumerate(first_lines(text, name)):
        for delimiter in (";", "\t", ",", BLANKS):
            cells = split_line(line, delimiter)
            numbers = sum(cell.lstrip("+-.")[:1].isdigit() for cell in cells)
            if len(cells) == len(header) and 2 * numbers >= len(cells) and not line.startswith("#"):
                return Layout(delimiter, list(header), number)
    raise InputError(f"has no row of numbers with the {len(header)} cells that are named", name)


def _rank(cells: list[str], delimiter: str, wanted: Collection[str]) -> tuple[int, ...] | None:
    """How much a row looks like a header; None if it is numbers or a sentence."""
    words = [cell for cell in cells if cell]
    known = {
        word if word in wanted else headings.meaning(word) or headings.second_choice(word)
        for word in words[:MOST_NAMED]
    } - {None}
    numbers = sum(word.lstrip("+-.")[:1].isdigit() for word in words[:MOST_NAMED])
    if not words or (numbers >= len(known) and 2 * numbers >= len(words)):
        return None
    if delimiter == BLANKS and any(sign in word for word in words for sign in ",;|"):
        return None
    return len(known), delimiter != BLANKS, len(words) if known else min(len(words), 2)


def _headerless(lines: list[str], best: Layout | None) -> Layout | None:
    """Rows of three numbers are a DEM's points, unless a header stands just above them."""
    for number, line in enumerate(lines):
        for delimiter in (",", ";", "\t", BLANKS):
            cells = split_line(line, delimiter) if len(line) < 200 else []
            if len(cells) == len(HEADERLESS) and sum(bool(as_numbers(cell)) for cell in cells) >= 2:
                if best and len(best.header) >= len(cells) and not lines[best.line - 1].startswith("#"):
                    return None
                return Layout(delimiter, HEADERLESS, number)
    return None


def _with_units(layout: Layout, name: str, lines: list[str]) -> Layout:
    """Take in a row of units under the headings."""
    delimiter, header, line = layout
    units = [cell.strip("()[]（）") for cell in split_line("".join(lines[line : line + 1]), delimiter)]
    known = [headings.fold(unit) in headings.UNITS for unit in units if headings.fold(unit)]
    if not any(known) or any(map(as_numbers, units)) or (2 * sum(known) <= len(known) and len(header) < 3):
        return layout
    if delimiter == BLANKS and len(units) != len(header):
        raise InputError("these units cannot be matched to their columns", name, line + 1)
    pairs = zip(header, units + [""] * len(header), strict=False)
    return Layout(
        delimiter, [f"{word} ({unit})" if headings.fold(unit) else word for word, unit in pairs], line + 1
    )


def read_columns(
    text: str, name: str, layout: Layout, comments: dict[int, str]
) -> tuple[list[str], list[str], Sequence[int]]:
    """The headings, the columns under them and each row's line. Blank unnamed columns are dropped.

    The first lines that begin with # are put in `comments`.
    """
    lines = array("l")
    short: dict[int, int] = {}  # the first line of each width less than the header's
    parts: list[list[str]] = [[] for _ in layout.header]
    rows = _rows(text, name, layout, short, comments)
    while batch := list(islice(rows, BATCH)):
        numbers, cells = zip(*batch, strict=True)
        lines.extend(numbers)
        for part, column in zip(parts, zip(*cells, strict=True), strict=True):
            part.append(GAP.join(map(str.strip, column)))
    if not lines:
        raise InputError("has a header but no rows", name, layout.line)
    columns = [GAP.join(parts.pop(0)) for _ in layout.header]
    for width, line in short.items():  # a remark may be left off; a lost number would shift the others
        left_off = {headings.meaning(heading) for heading in layout.header[width:]}
        if any(map(is_numeric, columns[width:])) or (layout.delimiter == BLANKS and left_off != {"note"}):
            raise _uneven(width, layout, name, line)
    if any(headings.fold(column[column.rfind(GAP) + 1 :]) in TOTALS for column in columns[:2]):
        raise InputError("this row sums up the others and is no station; delete it", name, lines[-1])
    kept = [i for i, heading in enumerate(layout.header) if heading or columns[i].strip(GAP)]
    return [layout.header[i] for i in kept], [columns[i] for i in kept], lines


def _rows(
    text: str, name: str, layout: Layout, short: dict[int, int], comments: dict[int, str]
) -> Iterator[Record]:
    """The rows that hold data, each as wide as the header."""
    width, first, room = len(layout.header), layout.header[0], MOST_CELLS
    for line, row in records(text, name, layout.delimiter, layout.line):
        if not row:
            continue
        if len(row) != width or not row[0][-1:].isalnum() or row[0][0] == "#" or row[0] == first:
            row = [cell.strip() for cell in row]
            if _is_filler(row, layout.header):
                if row[0].startswith("#") and len(comments) < MOST_COMMENTS:
                    comments[line] = " ".join(row).lstrip("# ").strip()
                continue
            # In 764,08, the 08 would pass for a remark and the true, empty remark for a closing comma.
            split = layout.delimiter == "," and len(row) > width and _may_be_decimals(row, layout.header)
            if split or any(row[width:]):
                raise _uneven(len(row), layout, name, line)
            if len(row) < width:
                short.setdefault(len(row), line)
            row = (row + [""] * width)[:width]
        if (room := room - width) < 0:
            raise InputError(f"has more than the limit of {MOST_CELLS:,} cells for a table", name, line)
        yield line, row


def _is_filler(row: list[str], header: list[str]) -> bool:
    """An empty row, a ruled line, a comment, or the header again. `#12` may be a station's name."""
    if row[0].startswith("#") and (row[0][:2].strip() == "#" or len(row) != len(header)):
        return True
    return row == header or not "".join(row).strip("-=_:`") or row[0].startswith("```")


def _may_be_decimals(row: list[str], header: list[str]) -> bool:
    return row[len(header) - 1].isdigit() and headings.meaning(header[-1]) == "note"


def _uneven(count: int, layout: Layout, name: str, line: int) -> InputError:
    width = len(layout.header)
    hints = {
        ",": "; with decimal commas, part the cells with semicolons",
        BLANKS: "; with blanks inside cells, part the cells with commas or tabs",
    }
    hint = hints.get(layout.delimiter, "") if count > width else "; if it is a remark, begin it with #"
    return InputError(f"this row has {counted(count, 'cell')}, not {width}{hint}", name, line)
