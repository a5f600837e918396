"""Whole columns of cells: what one cell leaves open, its neighbours may settle.

A column is kept as one string, its cells joined by NUL, which no text holds. A million cells then take
ten megabytes, not seventy, and a regular expression can pass over all of them at once.
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from pc1500.files import InputError
from pc1500.formats.tables.cells import as_numbers, plain_number, quote
from programs.arrays import Floats

GAP = "\0"
BATCH = 500  # rows that are held as separate strings at one time
_PLAIN = re.compile(r"[-+.eE0-9\0]*")
_NUMERIC = re.compile(r"[-+.,'’eE0-9\s\0−–０-９．，－＋]*")
_DECIMAL = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]*)?")
_SAMPLE = 10_000  # characters of a column that are asked for their decimal sign
LABELS = ("station", "note", "date")  # these stay as typed, however much they look like numbers


def is_plain(column: str) -> bool:
    """Whether the column holds only what Python's own numbers are spelled with."""
    return _PLAIN.fullmatch(column) is not None


def is_numeric(column: str) -> bool:
    """Whether the column's first filled cell is a number."""
    first = re.search(r"[^\0]+", column)
    return first is not None and bool(as_numbers(first[0]))


def plain_numbers(column: str) -> Floats | None:
    """The quick way, for a batch in which every cell is a plain finite number."""
    if not is_plain(column):
        return None
    try:
        values = np.array(column.split(GAP), dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def plain_times(column: str) -> Floats | None:
    """The quick way to hours, for a batch in which all cells are like 13:01, or all like 13:01:30."""
    for parts in (2, 3):
        if re.fullmatch(rf"(?:(?:[01]?[0-9]|2[0-3])(?::[0-5][0-9]){{{parts - 1}}}\0)*+", column + GAP):
            values = np.array(column.replace(":", GAP).split(GAP), dtype=float).reshape(-1, parts)
            return np.asarray(sum(values[:, part] / 60**part for part in range(parts)))
    return None


def with_plain_numbers(
    columns: list[str], names: list[str | None], marks: set[str]
) -> tuple[list[str], set[int]]:
    """Numbers respelled with a decimal point and no grouping, and the columns where that was not safe.

    A column shows its own decimal sign or else takes that of the others, and of `marks`. The other sign is
    taken for thousands only in a file that shows such grouping beyond doubt, as 1.234,5 or 1,234,567 do.
    """
    numeric = [i for i, name in enumerate(names) if name not in LABELS and _NUMERIC.fullmatch(columns[i])]
    own = {i: _decimal_marks(columns[i], _SAMPLE // len(numeric) + 200) for i in numeric}
    marks = marks.union(*(own[i] for i in numeric if names[i] != "time"))  # 13.01 is no decimal
    grouped = any("," in columns[i] or "," in own[i] for i in numeric) and any(
        re.search(r"[.,][0-9]{3}[.,]", columns[i]) for i in numeric
    )
    result, doubtful = list(columns), set()
    for index, column in enumerate(columns):
        seen = own.get(index) or marks or (set() if "," in column else {"."})
        if "," not in column and "." in seen:
            seen = {"."}
        mark, other = (".", ",") if "." in seen else (",", ".")
        safe = len(seen) == 1 and (grouped or other not in column)
        plain = _respelled(column, mark) if safe and index in own else None
        if plain is not None:
            result[index] = plain
        elif "," in column or ("," in seen and "." in column):
            doubtful.add(index)
    return result, doubtful


def _decimal_marks(column: str, characters: int) -> set[str]:
    """The decimal signs that the column shows beyond doubt: 764,08 does, and 1,234 does not."""
    first = min((at for at in (column.find("."), column.find(",")) if at >= 0), default=len(column))
    start = column.rfind(GAP, 0, first) + 1
    sample = (column[start : start + characters] + GAP)[:characters].split(GAP)[:-1]
    return {mark for marks in map(as_numbers, sample) if len(marks) == 1 for mark in marks}


def _respelled(column: str, mark: str) -> str | None:
    if mark == "." and is_plain(column):
        return column
    one_comma = mark == "," and "." not in column and not re.search(r",[^\0,]*+,", column)
    if one_comma and is_plain(pointed := column.replace(",", ".")):
        return pointed
    plain = []
    for batch in batches(column):
        spelled = [cell and plain_number(cell, mark) for cell in batch.split(GAP)]
        if None in spelled:
            return None
        plain.append(GAP.join(map(str, spelled)))
    return GAP.join(plain)


def with_leading_digits(column: str, name: str, file: str, lines: Sequence[int]) -> str:
    """Coordinates in full where, as in Table 1, `205 85000` is followed by `76150`."""
    if not re.match(r"[0-9]{1,3}\s[0-9]{5}", column):
        return column
    cells, leading, last = column.split(GAP), "", ""
    for row, cell in enumerate(cells):
        if found := re.fullmatch(r"([0-9]{1,3})\s([0-9]{5})([.,][0-9]+)?", cell):
            leading, last = found[1], found[2]
        elif leading and (found := re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", cell)):
            if abs(int(found[1]) - int(last)) >= 50_000:  # the leading digits may have changed
                cause = f"would be 50 km or more from the row above if it began with {leading}"
                raise InputError(f"{name} {quote(cell)} {cause}; write it in full", file, lines[row])
            cells[row], last = leading + cell, found[1]
        else:
            leading = ""
    return GAP.join(cells)


def spell(values: NDArray[np.generic], places: int | None) -> str:
    """A column of results. NaN is an empty cell."""
    if values.dtype.kind != "f":
        return GAP.join(str(value).replace(GAP, "") for value in values.tolist())
    form = GAP + ("%r" if places is None else f"%.{places}f")
    pieces = (values[start : start + BATCH].tolist() for start in range(0, len(values), BATCH))
    text = "".join(form * len(batch) % tuple(batch) for batch in pieces)
    return re.sub(r"\0-(?=0\.?0*(?![^\0]))", GAP, text.replace("nan", ""))[1:]  # no minus before zero


def largest_change(old: str, new: str) -> float | None:
    """The greatest difference between the numbers of two columns, if they have any in the same rows."""
    pairs = zip(old.split(GAP), new.split(GAP), strict=True)
    changes = (abs(float(a) - float(b)) for a, b in pairs if _DECIMAL.fullmatch(a) and _DECIMAL.fullmatch(b))
    largest = max(changes, default=None)
    return largest and round(largest, 6)


def csv_blocks(header: Sequence[str], columns: Sequence[str], rows: int) -> Iterator[str]:
    """Comma-separated text, some rows at a time."""
    yield ",".join(_csv_cells(GAP.join(header))) + "\n"
    for batch in zip(*map(batches, columns), strict=True) if rows else ():
        yield "\n".join(map(",".join, zip(*map(_csv_cells, batch), strict=True))) + "\n"


def _csv_cells(column: str) -> list[str]:
    """An apostrophe goes before what a spreadsheet would run as a formula. Numbers stay numbers."""
    number = r"[+-](?:[0-9]*+\.?[0-9]*+(?:[eE][+-]?[0-9]+)?|[0-9]+°[0-9'\" .]*+)(?![^\0])"
    cells = re.sub(rf"\0(?=[-+=@\t\r])(?!{number})", "\0'", GAP + column).split(GAP)[1:]
    special = ',;"\t\r\n'
    if not any(sign in column for sign in special):
        return cells
    return ['"' + c.replace('"', '""') + '"' if set(special) & set(c) else c for c in cells]


def batches(column: str) -> Iterator[str]:
    """The column in pieces of BATCH cells."""
    batch, start = re.compile(rf"(?:[^\0]*+\0){{{BATCH}}}"), 0
    while found := batch.match(column, start):
        yield found[0][:-1]
        start = found.end()
    yield column[start:]
