"""The tape in character cells: 36 across, as at CSIZE 1, with the drawing in braille dots."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from pc1500.tape import CELL_HEIGHT, CELL_WIDTH, WIDTH, Point, Stroke, Tape, Text, readable

COLUMNS = WIDTH // CELL_WIDTH
BRAILLE = 0x2800
DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))  # a braille cell's bits, by column and row
_NEAR = 3  # rows

Cell = tuple[str, int]  # a character and its pen


class _Letter(NamedTuple):
    character: str
    colour: int
    size: int  # 1 for a turned one, which keeps its true place


class Paper:
    """Follows a growing tape, at a cost that depends only on what is new and what is looked at."""

    def __init__(self, tape: Tape) -> None:
        self._tape, self._seen = tape, 0
        self._ink: defaultdict[int, dict[int, tuple[int, int]]] = defaultdict(dict)  # row, column: bits, pen
        self._letters: defaultdict[int, dict[int, _Letter]] = defaultdict(dict)  # row, x

    def rows(self, count: int) -> list[list[Cell]]:
        """The last so many rows, or all that there are."""
        for mark in self._tape.marks[self._seen :]:
            self._draw(mark) if isinstance(mark, Stroke) else self._write(mark)
        self._seen = len(self._tape.marks)
        used = self._ink.keys() | self._letters.keys()
        rows: list[list[Cell]] = []
        covered = 0  # by the height of the large letters below
        for row in range(max(used, default=0), min(used, default=1) - 1, -1):
            if len(rows) == count:
                break
            if row in used or covered <= 0:
                size = self._text_size(row)
                rows.append(self._cells(row, size))
                covered = size
            covered -= 1
        return rows[::-1]

    def _text_size(self, row: int) -> int:
        """Large letters are closed up for reading, unless they label a drawing or stand among others."""
        sizes = {letter.size for letter in self._letters.get(row, {}).values()}
        is_label = any(near in self._ink for near in range(row - _NEAR, row + _NEAR + 1))
        return sizes.pop() if len(sizes) == 1 and not is_label else 1

    def _cells(self, row: int, size: int) -> list[Cell]:
        cells = [(" ", 0)] * COLUMNS
        for column, (bits, colour) in self._ink.get(row, {}).items():
            cells[column] = chr(BRAILLE + bits), colour
        for x, letter in self._letters.get(row, {}).items():
            cells[x // (CELL_WIDTH * size)] = letter[:2]
        return cells

    def _write(self, text: Text) -> None:
        for index, character in enumerate(readable(text.text)):
            x, y = text.position(index)
            if character != " " and 0 <= x < WIDTH and text.beyond == (0, 0):
                size = 1 if text.rotation else text.size
                self._letters[-(y + 3) // CELL_HEIGHT][x] = _Letter(character, text.colour, size)

    def _draw(self, stroke: Stroke) -> None:
        points = [_dot(point) for point in stroke.points]
        for (x0, y0), (x1, y1) in pairwise([points[0], *points]):
            length = max(abs(x1 - x0), abs(y1 - y0), 1)
            for step in range(length + 1):
                column, across = divmod(round(x0 + (x1 - x0) * step / length), 2)
                row, down = divmod(round(y0 + (y1 - y0) * step / length), 4)
                bits = self._ink[row].get(column, (0, 0))[0]
                self._ink[row][column] = bits | DOTS[across][down], stroke.colour


def _dot(point: Point) -> Point:
    return max(0, min(point[0], WIDTH - 1)) * 2 // CELL_WIDTH, -point[1] * 4 // CELL_HEIGHT
