"""Whole columns of cells: what one cell leaves open, its neighbours may settle.

A column is kept as one string, its cells joined by NUL, which no text holds. A million cells then take
ten megabytes, not seventy, and a regular expression can pass over all of them at once.
"""

import re
from collections.abc import Iterator

from pc1500.formats.cells import plain_number, readings

GAP = "\0"
_PLAIN = re.compile(r"[-+.eE0-9\0]*")
_NUMERIC = re.compile(r"[-+.,'’eE0-9\s\0−–０-９．，－＋]*")
_SAMPLE = 2000  # cells that are asked for their decimal sign


def is_plain(column: str) -> bool:
    """Whether the column holds only what Python's own numbers are spelled with."""
    return _PLAIN.fullmatch(column) is not None


def decimal_marks(column: str) -> set[str]:
    """The decimal signs that the column shows beyond doubt: 764,08 does, and 1,234 does not."""
    if not _NUMERIC.fullmatch(column):
        return set()
    marked = re.finditer(r"(?<![^\0])[^\0.,]*+[.,][^\0]*", column)
    found = (readings(cell[0]) for cell, _ in zip(marked, range(_SAMPLE), strict=False))
    return {mark for marks in found if len(marks) == 1 for mark in marks}


def with_plain_numbers(column: str, mark: str | None) -> str:
    """A column of numbers respelled with a decimal point and no grouping; any other column as it is."""
    if mark is None or (mark == "." and is_plain(column)) or not _NUMERIC.fullmatch(column):
        return column
    if mark == "," and "." not in column and is_plain(pointed := column.replace(",", ".")):
        return column if re.search(r",[^\0,]*,", column) else pointed
    plain = []
    for cell in column.split(GAP):
        plain.append(cell and (plain_number(cell, mark) or ""))
        if cell and not plain[-1]:
            return column
    return GAP.join(plain)


def with_leading_digits(column: str) -> Iterator[str]:
    """Coordinates in full where, as in Table 1, `205 85000` is followed by `76150`.

    Raises ValueError at a row that may lie across a boundary, where the leading digits would change.
    """
    leading, last = "", ""
    for cell in column.split(GAP):
        if found := re.fullmatch(r"([0-9]{1,3})\s([0-9]{5})([.,][0-9]+)?", cell):
            leading, last = found[1], found[2]
        elif leading and (found := re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", cell)):
            if abs(int(found[1]) - int(last)) >= 50_000:
                raise ValueError(
                    f"is 50 km or more from the row above if it begins with {leading}; write it in full"
                )
            cell, last = leading + cell, found[1]
        else:
            leading = ""
        yield cell


def safe_in_a_spreadsheet(column: str) -> str:
    """An apostrophe before each cell that a spreadsheet would run as a formula. Numbers stay numbers."""
    number = r"[+-](?:[0-9]*\.?[0-9]*+(?:[eE][+-]?[0-9]+)?|[0-9][0-9°'\" .:]*+)(?![^\0])"
    return re.sub(rf"\0(?=[-+=@\t])(?!{number})", "\0'", GAP + column)[1:]


def is_numeric(column: str) -> bool:
    """Whether the column's first filled cell is a number."""
    first = re.search(r"[^\0]+", column)
    return first is not None and bool(readings(first[0]))
