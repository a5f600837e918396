"""Text to rows of cells: which sign parts the cells, and which row is the header."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.formats import headings
from pc1500.formats.cells import readings

MOST_LINES = 4_000_000
MOST_COLUMNS = 500
LONGEST_LINE = 20_000  # characters
HEADER_WITHIN = 200  # lines from the top
BLANKS = " "  # as a delimiter: any run of blanks
DELIMITERS = (",", "\t", ";", "|", "，", "；", BLANKS)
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
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    start = skip + 1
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


def find_layout(text: str, name: str) -> Layout:
    """The header is the row, above the numbers, that names most of the known columns."""
    if text.count("\n") > MOST_LINES:
        raise InputError(f"has more than the limit of {MOST_LINES:,} lines for a table", name)
    lines = first_lines(text, name)
    best: tuple[tuple[int, ...], Layout] | None = None
    for number, line in enumerate(lines, 1):
        splits = {sign: split_line(line.lstrip("#"), sign) for sign in DELIMITERS if sign in line}
        for delimiter, cells in (splits or {",": [line.strip()]}).items():
            rank = _rank(cells[:MOST_COLUMNS], delimiter, number)
            if rank and (best is None or rank > best[0]):
                best = rank, Layout(delimiter, cells, number)
        if (best is None or best[0][0] < 2) and (bare := _headerless(lines, number, best)):
            return bare
        if best and best[0][0] >= 4 and _is_data(line, best[1]):
            break
    if best is None:
        cause = "has no header: a row that names the columns, such as station,x,y,height"
        raise InputError(cause if text.strip() else "is empty", name)
    layout = _with_units(best[1], name, lines)
    if len(layout.header) > MOST_COLUMNS:
        raise InputError(f"has more than the limit of {MOST_COLUMNS} columns", name, layout.line)
    return layout


def _rank(cells: list[str], delimiter: str, line: int) -> tuple[int, ...] | None:
    words = [cell for cell in cells if cell]
    known = {headings.meaning(cell) for cell in words[:30]} - {None}
    numbers = sum(cell[0].isdigit() or bool(readings(cell)) for cell in words[:30])
    if not words or numbers >= max(1, len(known)):
        return None
    if delimiter == BLANKS and (2 * len(known) < len(words) - 4 or any(s in "".join(words) for s in ",;")):
        return None  # a sentence
    return len(known), delimiter != BLANKS, len(words) if known else min(len(words), 2), -line


def _is_data(line: str, layout: Layout) -> bool:
    return sum(bool(readings(cell)) for cell in split_line(line, layout.delimiter)[:30]) >= 2


def _headerless(lines: list[str], number: int, best: tuple[tuple[int, ...], Layout] | None) -> Layout | None:
    """Three numbers with no three headings above them are a DEM's points."""
    for delimiter in (BLANKS, ",", ";", "\t"):
        cells = split_line(lines[number - 1], delimiter)
        if len(cells) == len(HEADERLESS) and all(map(readings, cells)):
            above = next((line for line in reversed(lines[: number - 1]) if line.strip()), "#")
            if best is None or above.startswith("#") or len(best[1].header) != len(HEADERLESS):
                return Layout(delimiter, HEADERLESS, number - 1)
    return None


def _with_units(layout: Layout, name: str, lines: list[str]) -> Layout:
    """Take in a row of units under the headings."""
    delimiter, header, line = layout
    with suppress(IndexError):
        units = [cell.strip("()[]（）") for cell in split_line(lines[line], delimiter)]
        known = [headings.fold(unit) in headings.UNITS for unit in units if headings.fold(unit)]
        if 2 * sum(known) > len(known) and not re.search(r"^[+-]?[0-9.,]+$", "\n".join(units), re.MULTILINE):
            if delimiter == BLANKS and len(units) != len(header):
                raise InputError("these units cannot be matched to their columns", name, line + 1)
            units += [""] * len(header)
            header = [f"{a} ({b})" if headings.fold(b) else a for a, b in zip(header, units, strict=False)]
            line += 1
    return Layout(delimiter, header, line)
