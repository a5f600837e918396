"""From rows of cells to numbered lines, by the way that LLIST lays them out.

     20:PRINT "ABCDEF
        GHI":GOSUB 1
     1000:GOTO 20

A number below 1000 ends in the third column and any other in the fifth. Later rows hang beyond the colon.
"""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from basic.syntax.tokens import LAST_LINE_NUMBER
from pc1500.ocr.picture.font import ALPHABET, BLANK, Floats, Ints
from pc1500.ocr.picture.grids import NARROW, WIDE
from pc1500.ocr.picture.strips import MARGIN

_INDENTS = (4, 6)
_DIGITS = [ALPHABET.index(each) for each in "0123456789"]
_COLONS = [ALPHABET.index(each) for each in ":.;"]  # as it is, faded and blotted
_DEAREST = 8  # no one cell decides what a row is
_STRAY, _SLIP = 13, 7  # the cost of a row that is no part of a listing, and of one pasted a column aside
_FALL, _NOT_ROUND = 14, 1.2  # of a number that does not rise, and of one that is no multiple of 5, or of 10
_FAINT = 4  # a mark that stands alone in a row must be so much likelier than a blank
_HINT = 0.7
_CANDIDATES = 12


class Row(NamedTuple):
    """`cells` are places in the table of all cells, from the tape's first column to its last."""

    cells: Ints
    indent: int  # 4 or 6 where a line begins, and otherwise 0
    is_stray: bool


class Rows(NamedTuple):
    """The rows of one line."""

    rows: list[Ints]
    indent: int

    @property
    def width(self) -> int:
        """Of a row, beyond the indent."""
        return len(self.rows[0]) - self.indent

    @property
    def body(self) -> Ints:
        return np.concatenate([row[self.indent :] for row in self.rows])


class Number(NamedTuple):
    value: int
    rivals: list[tuple[float, int]]  # how much dearer each is


def rows_of(cells: Ints, costs: Floats) -> list[Row]:
    """A strip's rows, cut to the width of the tape. The cell -1 is blank."""
    if not len(cells):
        return []
    width = WIDE if cells.shape[1] > NARROW + 2 * MARGIN + 1 else NARROW
    padded = np.pad(cells, ((0, 0), (_INDENTS[1], width)), constant_values=-1)
    windows = np.lib.stride_tricks.sliding_window_view(padded, width, axis=1)[:, : cells.shape[1]]
    blank, digit, colon = (costs[:, each].min(1).clip(max=_DEAREST) for each in ([BLANK], _DIGITS, _COLONS))
    hanging = [blank[windows[..., :at]].sum(-1) + _HINT * (blank[windows[..., at]] == 0) for at in _INDENTS]
    kinds = [np.min(hanging, axis=0)]
    for indent, fewest in zip(_INDENTS, (1, 4), strict=True):
        field = windows[..., : indent - 1]
        numbers = [
            blank[field[..., :at]].sum(-1) + digit[field[..., at:]].sum(-1) for at in range(indent - fewest)
        ]
        kinds.append(np.min(numbers, axis=0) + colon[windows[..., indent - 1]])
    # A character to the left or right of the tape would be lost.
    before = np.cumsum(blank[padded] == _DEAREST, axis=1)
    left = np.pad(before, ((0, 0), (1, 0)))[:, : cells.shape[1]]
    outside = 2.5 * (left + before[:, -1:] - before[:, width - 1 :][:, : cells.shape[1]])
    outside -= _HINT * (blank[windows[..., -1]] > 0)  # most rows are full
    prices = np.array([*(kind + outside for kind in kinds), np.full(outside.shape, _STRAY)])
    lefts = _steady(prices.min(0) - 2 * np.isin(prices.argmin(0), (1, 2)))
    chosen = prices[:, np.arange(len(cells)), lefts].argmin(0)
    rows = [Row(windows[at, lefts[at]], (0, *_INDENTS, 0)[kind], kind == 3) for at, kind in enumerate(chosen)]
    return _trimmed(rows, costs)


def _trimmed(rows: list[Row], costs: Floats) -> list[Row]:
    """Without the blank rows at either end, and without a heading or a caption that stands apart."""
    inked = [at for at, row in enumerate(rows) if not _is_blank(row, costs)]
    for end, inner in ((0, 1), (-1, -2)):
        if (
            inked[1:]
            and abs(inked[inner] - inked[end]) > 1
            and _is_caption(rows[inked[end]], costs, end == 0)
        ):
            del inked[end]
    return rows[inked[0] : inked[-1] + 1] if inked else []


def _is_caption(row: Row, costs: Floats, is_above: bool) -> bool:
    text = "".join(ALPHABET[each] for each in costs[row.cells].argmin(1)).replace(" ", "")
    return (row.is_stray and is_above) or (not row.indent and 2 * sum(map(str.islower, text)) > len(text))


def _is_blank(row: Row, costs: Floats) -> bool:
    return not row.indent and bool((costs[row.cells, BLANK] < _FAINT).all())


def _steady(prices: Floats) -> list[int]:
    """The cheapest left edge for each row, where moving it costs something."""
    edges = np.arange(prices.shape[1])
    moves = _SLIP * abs(edges - edges[:, None])
    totals = [prices[0]]
    for price in prices[1:]:
        totals.append((totals[-1] + moves).min(1) + price)
    lefts = [int(totals.pop().argmin())]
    while totals:
        lefts.append(int((totals.pop() + moves[lefts[-1]]).argmin()))
    return lefts[::-1]


def lines_of(rows: Sequence[Row], costs: Floats) -> Iterator[Rows]:
    """Each line, and with an indent of 0 each row that belongs to none."""
    line: Rows | None = None
    blanks: list[Ints] = []
    for row in rows:
        if _is_blank(row, costs):
            blanks.append(row.cells)
            continue
        if line and not row.indent and not row.is_stray and len(row.cells) == len(line.rows[0]):
            line.rows.extend([*blanks, row.cells])
        else:
            yield from [line] if line else []
            line = Rows([row.cells], row.indent) if row.indent else None
            yield from [] if line else [Rows([row.cells], 0)]
        blanks = []
    yield from [line] if line else []


def numbers_of(lines: Sequence[Rows], costs: Floats) -> list[Number]:
    """The likeliest rising numbers, and what each other choice would cost."""
    if not lines:
        return []
    options = [_options(line, costs) for line in lines]
    values = [np.array([value for _, value in each]) for each in options]
    own = [np.array([cost for cost, _ in each]) for each in options]
    steps = [_FALL * (after <= before[:, None]) for before, after in pairwise(values)]
    forward, backward = [own[0]], [np.zeros(len(own[-1]))]
    for step, cost in zip(steps, own[1:], strict=True):
        forward.append((forward[-1][:, None] + step).min(0) + cost)
    for step, cost in zip(steps[::-1], own[:0:-1], strict=True):
        backward.append((step + backward[-1] + cost).min(1))
    numbers = []
    for value, before, after in zip(values, forward, backward[::-1], strict=True):
        (least, best), *others = sorted(zip((before + after).tolist(), value.tolist(), strict=True))
        numbers.append(Number(best, [(total - least, other) for total, other in others]))
    return numbers


def _options(line: Rows, costs: Floats) -> list[tuple[float, int]]:
    written = [(0.0, "")]
    for at, cell in enumerate(line.rows[0][: line.indent - 1]):
        may_be_blank = at < (2 if line.indent == _INDENTS[0] else 1)
        longer = [
            (cost + float(costs[cell, ALPHABET.index(each)]), (text + each).strip())
            for cost, text in written
            for each in ("0123456789" if text else "123456789 " if may_be_blank else "123456789")
        ]
        written = nsmallest(_CANDIDATES, longer)
    values = [(cost, min(int(text), LAST_LINE_NUMBER)) for cost, text in written]
    return [(cost + _NOT_ROUND * ((value % 5 > 0) + (value % 10 > 0)), value) for cost, value in values]
