"""A printed result's rows. No grammar governs them, so each cell stands on its own likelihoods."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.ocr.picture.font import WIDTH, Ints
from pc1500.ocr.picture.order import Box, tapes
from pc1500.ocr.picture.printed import Printed, PrintedLine, Rival, cell_doubts, cell_rivals
from pc1500.ocr.picture.sheet import NO_TAPE, Sheet
from pc1500.ocr.picture.wording import worded

_SPECK = re.compile(r'(?<![^ ])[.,"~](?![^ ])')


class _Part(NamedTuple):
    """The cells of a strip's row, from its first character to its last. Lengths are in pixels."""

    start: complex
    cell_width: float
    cells: Ints


def result_on(sheet: Sheet) -> Printed:
    before = sheet.costs.argmin(1)
    _favour_words(sheet)
    after = sheet.costs.argmin(1)
    sheet.relearn(np.where(after == before, -1, after))
    _favour_words(sheet)
    lines: list[PrintedLine] = []
    for tape in tapes(sheet.pieces):
        parts = sorted((row for box in tape for row in _rows(sheet, box)), key=lambda part: part.start.imag)
        left = min((part.start.real for part in parts), default=0)
        rows: list[list[_Part]] = []
        for part in parts:
            if rows and part.start.imag - rows[-1][0].start.imag < part.cell_width / 2:
                rows[-1].append(part)
            else:
                rows.append([part])
        lines += [_printed(sheet, row, left) for row in rows]
    if not lines:
        raise InputError(NO_TAPE, sheet.name)
    return Printed(tuple(lines))


def _favour_words(sheet: Sheet) -> None:
    for cells in (row for piece in sheet.pieces for row in piece.cells):
        sheet.costs[cells] = worded(sheet.costs[cells])


def _rows(sheet: Sheet, box: Box) -> Iterator[_Part]:
    for cells in box.piece.cells:
        is_inked = np.array([each != " " for each in sheet.text(cells)])
        if is_inked.any():
            first, last = np.flatnonzero(is_inked)[[0, -1]]
            start = complex(box.places[box.piece.cells == cells[first]][0])
            yield _Part(start, WIDTH * abs(box.piece.strip.step), cells[first : last + 1])


def _printed(sheet: Sheet, row: list[_Part], left: float) -> PrintedLine:
    cells = np.zeros(0, int)
    for part in sorted(row, key=lambda part: part.start.real):
        column = round((part.start.real - left) / part.cell_width)
        cells = np.r_[cells, np.full(max(column - len(cells), 0), -1), part.cells]
    text, piece, places = sheet.text(cells), sheet.piece_with(cells), range(len(cells))
    rivals = [Rival(margin, other.rstrip(" ")) for margin, other in cell_rivals(sheet, cells, text, places)]
    doubts = [
        *cell_doubts(sheet, cells, text, places),
        *(f"the lone {each} may be a speck" for each in _SPECK.findall(text)),
    ]
    crop = sheet.crop([cells])
    return PrintedLine(
        text, tuple(sorted(rivals)), tuple(dict.fromkeys(doubts)), piece.file, piece.page, crop
    )
