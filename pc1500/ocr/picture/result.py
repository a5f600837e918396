"""A printed result's rows. No grammar governs them, so each cell stands on its own likelihoods."""

import re
from collections.abc import Iterator

import numpy as np

from pc1500.files import InputError
from pc1500.ocr.picture.font import WIDTH, Ints
from pc1500.ocr.picture.order import Box, tapes
from pc1500.ocr.picture.printed import Printed, PrintedLine, Rival, cell_doubts, cell_rivals
from pc1500.ocr.picture.sheet import NO_TAPE, OTHER_TYPE, Sheet
from pc1500.ocr.picture.strips import MARGIN

_SPECK = re.compile(r'(?<![^ ])[.,"~](?![^ ])')


def result_on(sheet: Sheet) -> Printed:
    lines: list[PrintedLine] = []
    for tape in tapes(sheet.pieces):
        rows = sorted((row for box in tape for row in _rows(sheet, box)), key=lambda row: row[0].imag)
        left = min((start.real for start, _, _ in rows), default=0)
        for start, cells, box in rows:
            indent = " " * round((start.real - left) / abs(WIDTH * box.piece.strip.step))
            lines.append(_printed(sheet, cells, indent))
    if not lines:
        raise InputError(NO_TAPE, sheet.name)
    return Printed(tuple(lines))


def _rows(sheet: Sheet, box: Box) -> Iterator[tuple[complex, Ints, Box]]:
    """Each row that holds text: where it begins, and its cells from there to its end."""
    for cells in sheet.rows(box.piece):
        is_inked = np.array([each != " " for each in sheet.text(cells)])
        # A mark in the margin may be a sign or a point, or else a piece of a frame.
        for at in (*range(MARGIN - 1, -1, -1), *range(-MARGIN, 0)):
            is_inked[at] &= (
                is_inked[at + 1 if at >= 0 else at - 1] and sheet.strangeness[cells[at]] < OTHER_TYPE
            )
        if is_inked.any():
            first, last = np.flatnonzero(is_inked)[[0, -1]]
            yield complex(box.places[box.piece.cells == cells[first]][0]), cells[first : last + 1], box


def _printed(sheet: Sheet, cells: Ints, indent: str) -> PrintedLine:
    text, piece, places = sheet.text(cells), sheet.piece_with(cells), range(len(cells))
    rivals = [
        Rival(margin, (indent + other).rstrip(" "))
        for margin, other in cell_rivals(sheet, cells, text, places)
    ]
    doubts = [
        *cell_doubts(sheet, cells, text, places),
        *(f"the lone {each} may be a speck" for each in _SPECK.findall(text)),
    ]
    crop = sheet.crop([cells])
    return PrintedLine(
        indent + text, tuple(sorted(rivals)), tuple(dict.fromkeys(doubts)), piece.file, piece.page, crop
    )
