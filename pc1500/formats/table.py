"""Survey tables: the one reader and the one writer behind every command."""

import os
import re
import sys
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pc1500.files import InputError, printable, read_bytes, write_file
from pc1500.formats import cells, columns, headings
from pc1500.formats.columns import GAP
from pc1500.formats.delimited import BLANKS, Layout, find_layout, records
from pc1500.formats.text import decode

__all__ = ["LIMIT", "Table", "make_table", "parse_table", "read_input", "read_table", "write_table"]

LIMIT = 128 * 2**20  # bytes
POLE = 10_002_138  # metres of x from the equator
_BATCH = 500  # rows that are held as separate strings at one time

Floats = NDArray[np.float64]
Path = str | os.PathLike[str]
Decimals = int | Mapping[str, int] | None


@dataclass(frozen=True, eq=False)
class Table:
    """A header and rows of text. Columns are asked for by name and come back in standard units."""

    name: str
    header: tuple[str, ...]
    columns: tuple[str, ...]  # see pc1500.formats.columns
    lines: Sequence[int]  # the line of the file on which each row began
    header_line: int | None = None
    doubtful: frozenset[int] = frozenset()  # the columns in which 1.234 may mean 1234

    def __len__(self) -> int:
        return len(self.lines)

    def has(self, name: str) -> bool:
        """Whether there is a column of this name, in any of its spellings."""
        return bool(self._matches(name))

    def texts(self, name: str) -> list[str]:
        """The cells of a column."""
        return self.columns[self._index(name)].split(GAP)

    def numbers(self, name: str, *, blanks: bool = False) -> Floats:
        """A column in metres, degrees, mGal or hours; one of the user's own as it stands.

        An empty cell is refused or, with `blanks`, is NaN.
        """
        index = self._index(name)
        heading, column = self.header[index], self.columns[index]
        try:
            factor = headings.factor(heading, name) if name in headings.COLUMNS else 1
        except ValueError as error:
            raise InputError(f"column {heading!r} {error}", self.name, self.header_line) from None
        unit = headings.parse(heading).unit
        mark = None if index in self.doubtful else "."
        if name == "time" and unit not in headings.DURATION:
            return self._times(unit)
        if name in ("lon", "lat"):
            return self._angles(name, unit, factor)
        values = _plain_numbers(column) if mark else None
        if values is None:
            values = self.each(name, lambda cell: np.nan if blanks and not cell else cells.number(cell, mark))
        with np.errstate(over="ignore"):
            values = values * factor
        self.refuse(np.isinf(values), name, "is not a finite number")
        return values

    def coordinates(self) -> tuple[Floats, Floats]:
        """Gauss-Krueger x (northing) and y (easting, with its zone and 500,000), in metres."""
        x, y = self.numbers("x"), self.numbers("y")
        swapped = "x and y look swapped: x is the northing, and y the easting with its zone"
        zoned = (x >= 1e6) & (x < 61e6)
        self.refuse(
            zoned & (np.abs(y) <= POLE) & ((x > POLE) | (y < -5e5)), "x", f"is no northing; {swapped}"
        )
        example = "write the zone first, as in 20585000 for 585000 in zone 20"
        self.refuse(y < 1e6, "y", f"has no zone number; {example}")
        self.refuse(y >= 61e6, "y", "is beyond zone 60")
        self.refuse(np.abs(x) > POLE, "x", "is beyond the pole")
        return x, y

    def with_columns(self, new: Mapping[str, ArrayLike], decimals: Decimals = None) -> "Table":
        """A copy with columns added, or put in the place of those of the same name.

        `decimals` is for all the numbers or, as a mapping, for each column. NaN is left empty.
        """
        table = self
        for name, values in new.items():
            places = decimals.get(name) if isinstance(decimals, Mapping) else decimals
            column = _spell(np.broadcast_to(values, len(self)), places)
            # A lone letter is too weak a name for its column to be overwritten.
            same = [i for i in table._matches(name) if len(name) == 1 or len(table.header[i]) > 1]
            at = same[0] if same else len(table.header)
            table = replace(
                table,
                header=(*table.header[:at], name, *table.header[at + 1 :]),
                columns=(*table.columns[:at], column, *table.columns[at + 1 :]),
                doubtful=table.doubtful - {at},
            )
        return table

    def error(self, row: int, cause: str) -> InputError:
        """An error that names the file and the line of this row."""
        return InputError(cause, self.name, self.lines[row])

    def refuse(self, wrong: NDArray[np.bool_], name: str, cause: str) -> None:
        """Raise at the first row that is `wrong`, quoting its cell in the column `name`."""
        if wrong.any():
            row = int(wrong.argmax())
            raise self.error(row, f"{name} {cells.quote(self.texts(name)[row])} {cause}")

    def each(self, name: str, parse: Callable[[str], float]) -> Floats:
        """A column read cell by cell, by a function that raises ValueError with a cause."""
        values = np.empty(len(self))
        for row, cell in enumerate(self.texts(name)):
            try:
                values[row] = parse(cell)
            except ValueError as error:
                raise self.error(
                    row, " ".join(filter(None, (name, cell and cells.quote(cell), str(error))))
                ) from None
        return values

    def _angles(self, name: str, unit: str, factor: float) -> Floats:
        packed = unit in headings.PACKED
        values = None if packed else _plain_numbers(self.columns[self._index(name)])
        if values is None:
            hemispheres = "EW" if name == "lon" else "NS"
            values = self.each(name, lambda cell: cells.degrees(cell, hemispheres, packed))
            if factor != 1:
                marked = np.array([not cells.readings(cell) for cell in self.texts(name)])
                self.refuse(marked, name, f"must be a plain number under a heading that says {unit}")
        limit, hint = (360, "") if name == "lon" else (90, "; are lon and lat swapped?")
        self.refuse(np.abs(values) > limit / abs(factor), name, f"is beyond {limit} degrees{hint}")
        return values * factor

    def _times(self, unit: str) -> Floats:
        """Hours from the midnight before the first row."""
        if unit in headings.HOURS and columns.is_plain(column := self.columns[self._index("time")]):
            if re.search(r"\.(?:[6-9]|[0-9]{3})", column):  # these cannot be minutes
                return self.each("time", cells.number)
            cause = "could be hours.minutes or not; head it time (hh.mm) or time (decimal hours)"
            self.refuse(self.each("time", cells.number) % 1 != 0, "time", cause)
        hours = self.each("time", lambda cell: cells.hours(cells.split_moment(cell)[1]))
        days = self.days()
        return hours if days is None else hours + 24 * (days - days[0])

    def days(self) -> Floats | None:
        """Each row's date as an ordinal, if a date column or the times give it. Empty means as above."""
        name = "date" if self.has("date") else "time"

        def day(cell: str) -> float:
            text = cell if name == "date" else cells.split_moment(cell)[0]
            return cells.date(text).toordinal() if text else np.nan

        days = self.each(name, day)
        given = ~np.isnan(days)
        if not given.any():
            return None
        self.refuse(~given[:1], name, "lacks the date that later rows have")
        filled: Floats = days[given][np.cumsum(given) - 1]
        return filled

    def _matches(self, name: str) -> list[int]:
        """The columns that answer to a name. Its own spelling comes before others, and lone letters last."""
        words = [headings.parse(heading).word for heading in self.header]
        if name in headings.COLUMNS:
            known = [i for i, heading in enumerate(self.header) if headings.meaning(heading) == name]
            choices = [[i for i in known if words[i] == name], [i for i in known if len(words[i]) > 1], known]
        else:
            choices = [
                [i for i, heading in enumerate(self.header) if heading == name],
                [i for i, heading in enumerate(self.header) if headings.fold(heading) == headings.fold(name)],
                [i for i, word in enumerate(words) if word == headings.fold(name)],
            ]
        return next(filter(None, choices), [])

    def _index(self, name: str) -> int:
        found = self._matches(name)
        if len(found) == 1 or (found and name in ("station", "note")):
            return found[0]
        names = ", ".join(cells.quote(self.header[i]) for i in (found or range(len(self.header)))[:20])
        cause = f"{names} could each be {name}; keep one" if found else f"no column {name} among {names}"
        raise InputError(cause, self.name, self.header_line)


def _plain_numbers(column: str) -> Floats | None:
    """The quick way, for a column in which every cell is a plain finite number."""
    try:
        values = np.array(column.split(GAP), dtype=float) if columns.is_plain(column) else None
    except ValueError:
        return None
    return values if values is not None and np.isfinite(values).all() else None


def _spell(values: NDArray[np.generic], places: int | None) -> str:
    if values.dtype.kind != "f":
        return GAP.join(str(value).replace(GAP, "") for value in values.tolist())
    form = "%r" if places is None else f"%.{places}f"
    text = (GAP + form) * len(values) % tuple(values.tolist())
    return re.sub(r"\0-(?=0\.?0*(?![^\0]))", GAP, text.replace("nan", ""))[1:]  # no minus before zero


def make_table(new: Mapping[str, ArrayLike], decimals: Decimals = None) -> Table:
    """A table of results, from columns of equal length."""
    count = max(np.size(values) for values in new.values())
    return Table("table", (), (), range(2, count + 2)).with_columns(new, decimals)


def read_input(path: Path, limit: int, kind: str) -> tuple[bytes, str]:
    """The bytes of a file, or of standard input for `-`, and the name to call it by."""
    if path != "-":
        return read_bytes(path, limit, kind), os.fspath(path)
    data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
    if len(data) > limit:
        raise InputError(f"larger than the limit of {limit:,} bytes for a {kind}", "stdin")
    return data, "stdin"


def read_table(path: Path) -> Table:
    """The table in a file; `-` is standard input."""
    return parse_table(*read_input(path, LIMIT, "table"))


def parse_table(data: bytes, name: str) -> Table:
    """The table in `data`, which messages call `name`."""
    text = decode(data, name)
    return table_of(text, name, find_layout(text, name))


def table_of(text: str, name: str, layout: Layout, marks: Iterable[str] = ()) -> Table:
    """The rows under a header. `marks` are decimal signs that were seen above it."""
    lines, short = array("l"), {}
    parts: list[list[str]] = [[] for _ in layout.header]
    rows = _rows(text, name, layout, lines, short)
    while batch := list(islice(rows, _BATCH)):
        for part, column in zip(parts, zip(*batch, strict=True), strict=True):
            part.append(GAP.join(map(str.strip, column)))
    if not lines:
        raise InputError("has a header but no rows", name, layout.line)
    joined = [GAP.join(part) for part in parts]
    for width, line in short.items():  # a remark may be left off; a lost number would shift the others
        if layout.delimiter == BLANKS and headings.meaning(layout.header[width]) != "note":
            raise _uneven(width, layout, name, line)
        if any(columns.is_numeric(column) for column in joined[width:]):
            raise _uneven(width, layout, name, line)
    kept = [i for i, heading in enumerate(layout.header) if heading or joined[i].strip(GAP)]
    table = Table(
        name,
        tuple(layout.header[i] for i in kept),
        tuple(joined[i] for i in kept),
        lines,
        layout.line or None,
    )
    return _with_plain_numbers(table, set(marks))


def _rows(
    text: str, name: str, layout: Layout, lines: "array[int]", short: dict[int, int]
) -> Iterator[list[str]]:
    """Rows as wide as the header. Notes each one's line, and the first line of each lesser width."""
    width, first = len(layout.header), layout.header[0]
    for line, row in records(text, name, layout.delimiter, layout.line):
        if len(row) != width or row[0] == first or row[0][:1] in "# \t":
            row = [cell.strip() for cell in row]
            comment = (
                row and row[0].startswith("#") and (len(row) != width or not any(map(cells.readings, row)))
            )
            if not any(row) or comment or row == layout.header:
                continue
            if any(row[width:]):
                raise _uneven(len(row), layout, name, line)
            if len(row) < width:
                short.setdefault(len(row), line)
            row = (row + [""] * width)[:width]
        lines.append(line)
        yield row


def _uneven(count: int, layout: Layout, name: str, line: int) -> InputError:
    width = len(layout.header)
    hints = {
        ",": "; with decimal commas, part the cells with semicolons",
        BLANKS: "; with blanks inside cells, part the cells with commas or tabs",
    }
    hint = hints.get(layout.delimiter, "") if count > width else "; if it is a remark, begin it with #"
    return InputError(
        f"this row has {count} cell{'s' * (count != 1)} and the header has {width}{hint}", name, line
    )


def _with_plain_numbers(table: Table, marks: set[str]) -> Table:
    """Respell the numbers. A column shows its own decimal sign or else takes that of the others."""
    names = [headings.meaning(heading) for heading in table.header]
    labels = [name in ("station", "note", "date") for name in names]
    own = [
        set() if label else columns.decimal_marks(c) for c, label in zip(table.columns, labels, strict=True)
    ]
    marks = marks.union(*(seen for seen, name in zip(own, names, strict=True) if name != "time"))
    result, doubtful = [], set()
    for index, column in enumerate(table.columns):
        if names[index] in ("x", "y") and re.match(r"[0-9]+\s[0-9]{5}", column):
            column = _in_full(table, names[index] or "", column)
        seen = own[index] or marks
        mark = next(iter(seen)) if len(seen) == 1 else None if seen or "," in column else "."
        if mark == "," and not own[index] and "." in column:
            mark = None  # 1.234 among decimal commas
        plain = column if labels[index] else columns.with_plain_numbers(column, mark)
        if mark != "." and plain is column and ("," in column or "." in column):
            doubtful.add(index)
        result.append(plain)
    return replace(table, columns=tuple(result), doubtful=frozenset(doubtful))


def _in_full(table: Table, name: str, column: str) -> str:
    full: list[str] = []
    try:
        for cell in columns.with_leading_digits(column):
            full.append(cell)  # one at a time, so that an error knows its row
    except ValueError as error:
        raise table.error(len(full), f"{name} {cells.quote(column.split(GAP)[len(full)])} {error}") from None
    return GAP.join(full)


def write_table(table: Table, path: Path | None) -> None:
    """Comma-separated UTF-8, to a file or, for None or `-`, to standard output."""
    whole = [
        f"{heading}{GAP}{column}" if len(table) else heading
        for heading, column in zip(table.header, table.columns, strict=True)
    ]
    pieces = [_batches(_quoted(columns.safe_in_a_spreadsheet(column))) for column in whole]
    blocks = (
        "\n".join(map(",".join, zip(*batch, strict=True))) + "\n" for batch in zip(*pieces, strict=True)
    )
    if path is not None and path != "-":
        write_file(path, b"".join(block.encode() for block in blocks))
        return
    for block in blocks:
        sys.stdout.write(re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", lambda found: printable(found[0]), block))


def _quoted(column: str) -> str:
    special = re.compile(r'[,;"\t\n]')
    if not special.search(column):
        return column
    return GAP.join('"' + c.replace('"', '""') + '"' if special.search(c) else c for c in column.split(GAP))


def _batches(column: str) -> Iterator[list[str]]:
    for found in re.finditer(rf"(?:[^\0]*+\0){{1,{_BATCH}}}+", column + GAP):
        yield found[0][:-1].split(GAP)
