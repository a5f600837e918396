"""A printed result's rows. No grammar governs them, so each cell stands on its own likelihoods."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.ocr.picture.font import WIDTH, Ints
from pc1500.ocr.picture.order import Box, tapes
from pc1500.ocr.picture.printed import Printed, PrintedLine, Rival, cell_doubts, cell_rivals
from pc1500.ocr.picture.sheet import NO_TAPE, OTHER_TYPE, Sheet
from pc1500.ocr.picture.strips import MARGIN

_OUT_OF_PLACE = 6
_IN_WORD, _IN_CAPITALS, _IN_NUMBER = "[0-9!]", "[0-9!a-z]", "[A-DF-Za-z!)?]"
_SPECK = re.compile(r'(?<![^ ])[.,"~](?![^ ])')


class _Part(NamedTuple):
    """The cells of a strip's row, from its first character to its last. Lengths are in pixels."""

    start: complex
    cell_width: float
    cells: Ints


def result_on(sheet: Sheet) -> Printed:
    before = sheet.costs.argmin(1)
    _favour_words(sheet, 1.5 * _OUT_OF_PLACE)
    after = sheet.costs.argmin(1)
    sheet.relearn(np.where(after == before, -1, after))
    _favour_words(sheet, _OUT_OF_PLACE)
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


def _favour_words(sheet: Sheet, cost: float) -> None:
    """Charge for a digit in a word, a small letter among capitals, and a letter or bracket in a number."""
    for cells in (row for piece in sheet.pieces for row in piece.cells):
        text = sheet.text(cells)
        for word in re.finditer(r"[A-Za-z0-9.!]+" if "(" in text else r"[A-Za-z0-9.!)]+", text):
            capitals, small, digits = (
                len(re.findall(each, word[0])) for each in ("[A-Z]", "[a-z]", "[0-9.]")
            )
            letters = capitals + small
            if max(letters, digits) >= 2 and letters != digits:
                among_letters = _IN_CAPITALS if capitals > small else _IN_WORD
                sheet.charge(
                    cells[slice(*word.span())], among_letters if letters > digits else _IN_NUMBER, cost
                )


def _rows(sheet: Sheet, box: Box) -> Iterator[_Part]:
    for cells in sheet.rows(box.piece):
        is_inked = np.array([each != " " for each in sheet.text(cells)])
        # A mark in the margin may be a sign or a point, or else a piece of a frame.
        for at in (*range(MARGIN - 1, -1, -1), *range(-MARGIN, 0)):
            is_inked[at] &= (
                is_inked[at + 1 if at >= 0 else at - 1] and sheet.strangeness[cells[at]] < OTHER_TYPE
            )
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
