"""ESRI ASCII grids: a few `key value` lines, then the cells row by row from the north."""

import math
import os
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from programs.arrays import Floats

MAX_BYTES = 256 << 20
MAX_CELLS = 25_000_000
NODATA = -9999  # the format's own default

# GDAL writes dx and dy in place of cellsize where the cells are not square.
_KEYS = ["ncols", "nrows", "xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx", "dy"]
_SPELLINGS = {key: key for key in _KEYS} | {
    "xllcentre": "xllcenter",
    "yllcentre": "yllcenter",
    "nodata_value": "nodata_value",
    "nodata": "nodata_value",
}
_FIRST_WORD = re.compile(r"\s*([A-Za-z_]+)[ \t]")
_ROW = re.compile(r"\S.{0,1000000}")
_PIECE = re.compile(r".{1,65536}\S*", re.DOTALL)  # ends between cells, so memory stays bounded

Header = dict[str, tuple[float, int]]  # key -> value, line


class Grid(NamedTuple):
    """Values at the centres of square cells. `values[0, 0]` is the south-west one; NaN is NODATA.

    The file's x is `west` and its y is `south`: the other way round from the papers' x and y.
    """

    values: Floats
    west: float
    south: float
    spacing: float

    @property
    def eastings(self) -> Floats:
        return self.west + self.spacing * np.arange(self.values.shape[1], dtype=np.float64)

    @property
    def northings(self) -> Floats:
        return self.south + self.spacing * np.arange(self.values.shape[0], dtype=np.float64)


def is_grid(data: bytes) -> bool:
    """Whether a file begins as a grid does, in any encoding."""
    start = data[:1024].replace(b"\0", b"").lower()
    return all(re.search(rb"(?<![a-z_])%s[ \t]+\S" % key, start) for key in (b"ncols", b"nrows"))


def read_grid(path: str | os.PathLike[str]) -> Grid:
    return parse_grid(read_bytes(path, MAX_BYTES, "grid"), os.fspath(path))


def parse_grid(data: bytes, name: str) -> Grid:
    values, west, south, (height, width) = parse_cells(data, name)
    if not math.isclose(width, height):
        raise InputError(f"cells must be square, not {width:g} x {height:g}", name)
    return Grid(values, west, south, width)


def parse_cells(data: bytes, name: str) -> tuple[Floats, float, float, tuple[float, float]]:
    """The same as a Grid, but with two spacings: to the north and to the east."""
    if not is_grid(data):
        raise InputError("not an ESRI ASCII grid: it does not begin with ncols and nrows", name, 1)
    text = decode(data, name)
    header, start = _header(text, name)
    columns, rows = (_count(header, key, name) for key in ("ncols", "nrows"))
    if columns * rows > MAX_CELLS:
        cause = f"{columns:,} x {rows:,} cells are more than the limit of {MAX_CELLS:,}"
        raise InputError(cause, name, header["nrows"][1])
    width, height = (_spacing(header, axis, name) for axis in "xy")
    west, south = _first_centre(header, "x", width, name), _first_centre(header, "y", height, name)
    values = _cells(text, start, columns * rows, name)
    _refuse_swapped_counts(text, start, columns, rows, name)
    nodata = header["nodata_value"][0] if "nodata_value" in header else NODATA
    # A single-precision marker such as -3.4028235e38 is often spelled to other lengths in the cells.
    values[np.isclose(values, nodata, rtol=1e-6 if abs(nodata) > 1e30 else 0, atol=0)] = np.nan
    return values.reshape(rows, columns)[::-1], west, south, (height, width)


def format_grid(grid: Grid) -> str:
    """The file's text, with ten significant digits to a cell."""
    nodata = NODATA
    while np.any(np.abs(grid.values - nodata) < 1):  # a real value must not read back as a blank
        nodata = 10 * nodata - 9
    rows, columns = grid.values.shape
    header = {
        "ncols": columns,
        "nrows": rows,
        "xllcorner": grid.west - grid.spacing / 2,
        "yllcorner": grid.south - grid.spacing / 2,
        "cellsize": grid.spacing,
        "NODATA_value": nodata,
    }
    lines = [f"{key:13}{value:.15g}" for key, value in header.items()]
    row_format = " ".join(["%.10g"] * columns)
    lines += [row_format % tuple(row) for row in np.where(np.isnan(grid.values), nodata, grid.values)[::-1]]
    return "\n".join(lines) + "\n"


def _line(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _plain(text: str) -> str:
    """With decimal points, and without the 1_000 that only Python would take for a number."""
    return text.replace(",", ".").replace("_", "?")


def _number(word: str, name: str, line: int) -> float:
    try:
        return float(_plain(word))
    except ValueError:
        raise InputError(f"{word[:40]!r} is not a number", name, line) from None


def _header(text: str, name: str) -> tuple[Header, int]:
    """The header, and the offset at which the cells begin."""
    header: Header = {}
    start = 0
    while (match := _FIRST_WORD.match(text, start)) and match[1].lower() not in ("nan", "inf"):
        key, line = _SPELLINGS.get(match[1].lower()), _line(text, match.end())
        if key is None or key in header:
            raise InputError(f"{match[1][:40]!r} is {'repeated' if key else 'not a header key'}", name, line)
        start = end if (end := text.find("\n", match.end())) >= 0 else len(text)
        value = _number(text[match.end() : start].strip(), name, line)
        if key != "nodata_value" and not abs(value) < 1e12:
            raise InputError(f"{key} cannot be {value:g}", name, line)
        header[key] = value, line
    return header, start


def _entry(header: Header, keys: list[str], name: str) -> tuple[str, float, int]:
    """The one of `keys` that the header has, with its value and line."""
    found = [key for key in keys if key in header]
    if len(found) != 1:
        cause = f"the header has both {' and '.join(found)}" if found else f"the header lacks {keys[0]}"
        raise InputError(cause, name, max((line for _, line in header.values()), default=1))
    return found[0], *header[found[0]]


def _count(header: Header, key: str, name: str) -> int:
    _, value, line = _entry(header, [key], name)
    if value < 1 or not value.is_integer():
        raise InputError(f"{key} must be a whole number above 0, not {value:g}", name, line)
    return int(value)


def _spacing(header: Header, axis: str, name: str) -> float:
    key, size, line = _entry(header, ["cellsize", f"d{axis}"], name)
    if size <= 0:
        raise InputError(f"{key} must be above 0, not {size:g}", name, line)
    return size


def _first_centre(header: Header, axis: str, spacing: float, name: str) -> float:
    key, value, _ = _entry(header, [f"{axis}llcorner", f"{axis}llcenter"], name)
    return value + spacing / 2 if key.endswith("corner") else value


def _words(text: str, start: int, end: int) -> Iterator[tuple[str, int]]:
    """Each cell with its line: the slow way, for finding a fault."""
    for line, row in enumerate(text[start:end].split("\n"), _line(text, start)):
        yield from ((word, line) for word in row.split())


def _cells(text: str, start: int, count: int, name: str) -> Floats:
    """The cells in the file's order. Rows may be wrapped anywhere: only their total is fixed."""
    if (comma := text.find(",", start)) >= 0 and text.find(".", start) >= 0:
        raise InputError(
            "the cells have both commas and points; part them with blanks", name, _line(text, comma)
        )
    values, filled = np.empty(count), 0
    for piece in _PIECE.finditer(text, start):
        try:
            cells = np.array(_plain(piece[0]).split(), dtype=np.float64)
            sound = filled + len(cells) <= count and not np.isinf(cells).any()
        except ValueError:
            sound = False
        if not sound:
            for index, (word, line) in enumerate(_words(text, *piece.span()), filled):
                if math.isinf(_number(word, name, line)):
                    raise InputError(f"{word[:40]!r} is not a finite number", name, line)
                if index == count:
                    raise InputError(f"more cells than the {count:,} of ncols x nrows", name, line)
        values[filled : filled + len(cells)] = cells
        filled += len(cells)
    if filled < count:
        cause = f"ends after {filled:,} cells, and ncols x nrows is {count:,}"
        raise InputError(cause, name, _line(text, len(text.rstrip())))
    return values


def _refuse_swapped_counts(text: str, start: int, columns: int, rows: int, name: str) -> None:
    """With ncols and nrows swapped the total is still right, and only the lines' lengths tell."""
    if columns != rows and all(len(row[0].split()) == rows for row in _ROW.finditer(text, start)):
        cause = f"{columns:,} rows of {rows:,} cells follow: are ncols and nrows swapped?"
        raise InputError(cause, name, _line(text, start) + 1)
