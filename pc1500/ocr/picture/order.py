"""The order in which strips were meant to be read."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pc1500.ocr.picture.font import HEIGHT, WIDTH, Points
from pc1500.ocr.picture.grids import NARROW, WIDE
from pc1500.ocr.picture.sheet import Piece
from pc1500.ocr.picture.strips import MARGIN

_LEVEL = 2.5  # steps


class Box(NamedTuple):
    """Where a strip's characters lie on its page, set upright, in pixels."""

    left: float
    right: float
    top: float
    bottom: float
    piece: Piece
    places: Points  # of its cells


def _pages(pieces: Sequence[Piece]) -> Iterator[list[Box]]:
    for _, group in groupby(pieces, lambda piece: (piece.file, piece.page)):
        page = list(group)
        yield [_box(piece, piece.strip.places * np.exp(-1j * np.angle(page[0].strip.step))) for piece in page]


def _box(piece: Piece, places: Points) -> Box:
    left, right = places[:, [MARGIN, -1 - MARGIN]].real.mean(0)
    return Box(left, right, places[0].imag.mean(), places[-1].imag.mean(), piece, places)


def in_order(pieces: Sequence[Piece], numbers: Callable[[Piece], list[int]]) -> Iterator[Piece]:
    """Page by page: down each column in turn or, if the line numbers rise better so, across each band."""

    def falls(boxes: list[Box]) -> int:
        middles = [np.median(found) for box in boxes if (found := numbers(box.piece))]
        return sum(int(after < before) for before, after in pairwise(middles))

    for page in _pages(pieces):
        bands = [box for band in _parted(page, "top", "bottom") for box in _by_columns(band)]
        yield from (box.piece for box in min(_by_columns(page), bands, key=falls))


def tapes(pieces: Sequence[Piece]) -> Iterator[list[Box]]:
    """The strips that are parts of one printed result, with the leftmost first."""
    for page in _pages(pieces):
        found: list[list[Box]] = []
        for box in sorted(page, key=lambda box: box.left):
            if found and _is_part(box, found[-1]):
                found[-1].append(box)
            else:
                found.append([box])
        yield from found


def _is_part(box: Box, tape: list[Box]) -> bool:
    """Whether a strip lies within the width of a tape. If it stands beside that, their rows must be level."""
    step = min(abs(each.piece.strip.step) for each in (box, *tape))
    beside = [each for each in tape if box.top < each.bottom and each.top < box.bottom]
    if beside and box.left - tape[0].left > NARROW * WIDTH * step:
        heights = np.concatenate([each.places[:, -1].imag for each in beside])
        if np.median(abs(box.places[:, :1].imag - heights).min(1) / step % HEIGHT) > _LEVEL:
            return False
    return box.right - tape[0].left < WIDE * WIDTH * step


def _by_columns(boxes: list[Box]) -> list[Box]:
    return [
        box for column in _parted(boxes, "left", "right") for box in sorted(column, key=lambda box: box.top)
    ]


def _parted(boxes: list[Box], start: str, end: str) -> list[list[Box]]:
    """In runs that overlap along one direction."""
    runs: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: getattr(box, start)):
        if runs and getattr(box, start) <= max(getattr(each, end) for each in runs[-1]):
            runs[-1].append(box)
        else:
            runs.append([box])
    return runs
