"""A listing from its cells: the proofreader chooses among the characters, and the shapes learn from that."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.formats.programs.listing import line_text
from pc1500.ocr.look_alikes import Cell
from pc1500.ocr.picture import wrapping
from pc1500.ocr.picture.font import ALPHABET, Ints
from pc1500.ocr.picture.layout import Number, Rows, lines_of, numbers_of, rows_of
from pc1500.ocr.picture.order import in_order
from pc1500.ocr.picture.printed import DOUBT, Printed, PrintedLine, Rival, cell_doubts, cell_rivals
from pc1500.ocr.picture.sheet import Piece, Report, Sheet
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.scan import ScannedLine

NO_LISTING = (
    "no listing as LLIST prints it was found. For a printed result, give --tape. "
    "For a typeset listing, use Tesseract as docs/read.md describes"
)
_PASSES = 3
# Beyond the first cost, a character's cost grows more slowly, so that the grammar can still insist on it.
_UNLIKELY, _SLOWER, _DEAREST = 8, 4, 26
_LEAST_BASIC = 0.4  # the share of lines that must be BASIC
_JUMP = re.compile(r"(?:GOTO|GOSUB|THEN|RESTORE) +(\d+) *(?=:|$)")


class _Draft(NamedTuple):
    rows: Rows
    number: Number
    cells: Sequence[Cell]
    characters: str
    reader: Proofreader | None  # None if the line is no BASIC


def listing_on(sheet: Sheet, report: Report) -> Printed:
    faded: set[int] = set()
    for done in range(_PASSES):
        report(0.75 + 0.2 * done / _PASSES, "proofreading")
        found = _layout(sheet)
        lines = [each for each in found if each.indent]
        drafts = list(_proofread(sheet, lines, faded))
        if sum(bool(each.reader) for each in drafts) <= _LEAST_BASIC * len(drafts) * done / (_PASSES - 1):
            raise InputError(NO_LISTING, sheet.name)
        if done < _PASSES - 1:
            sheet.relearn(_known(sheet, drafts))
            faded = {cell for each in drafts for cell in _faded(each, faded)}
    report(0.95, "weighing the rivals")
    strays = [each.rows[0] for each in found if not each.indent]
    numbers = {each.number.value for each in drafts}
    cut_short = {
        id(line)
        for line, after in pairwise(found)
        if not after.indent and not _is_aside(sheet, after.rows[0])
    }
    printed = []
    for at, draft in enumerate(drafts):
        doubts = [*_order_doubts(drafts[max(at - 1, 0) : at + 2]), *_jump_doubts(draft.characters, numbers)]
        if draft is drafts[-1] and not draft.characters.endswith(" "):
            doubts.append("it fills the last row that was found, and may go on")
        if id(draft.rows) in cut_short:
            doubts.append("the row after it was left out")
        printed.append(_printed(sheet, draft, doubts, faded))
    return Printed(tuple(printed), tuple(_left_out(sheet, row) for row in strays))


def _layout(sheet: Sheet) -> list[Rows]:
    def numbers(piece: Piece) -> list[int]:
        lines = [each for each in lines_of(rows[id(piece)], sheet.costs) if each.indent]
        return [each.value for each in numbers_of(lines, sheet.costs)]

    rows = {id(piece): rows_of(sheet.rows(piece), sheet.costs) for piece in sheet.pieces}
    ordered = [rows[id(piece)] for piece in in_order(sheet.pieces, numbers)]
    return list(lines_of([row for strip in ordered for row in strip], sheet.costs))


def _proofread(sheet: Sheet, lines: Sequence[Rows], faded: set[int]) -> Iterator[_Draft]:
    """Where the numbers fall another program may begin, so each rising run is proofread by itself."""
    numbers = numbers_of(lines, sheet.costs)
    falls = np.flatnonzero(np.diff([each.value for each in numbers]) <= 0) + 1
    for run in np.split(np.arange(len(lines)), falls):
        scanned = []
        for at in run:
            cells = tuple(_cell(sheet, each, each in faded) for each in lines[at].body)
            text = "".join(next(iter(cell)) for cell in cells)
            scanned.append(ScannedLine(numbers[at].value, text, at + 1, str(numbers[at].value), cells))
        reader = Proofreader(scanned)
        reader.read()
        for at, line in zip(run, scanned, strict=True):
            chosen = reader.characters(line.number)
            yield _Draft(lines[at], numbers[at], line.cells, chosen or line.text, reader if chosen else None)


def _cell(sheet: Sheet, cell: int, is_faded: bool) -> Cell:
    costs = sheet.choices(cell, _DEAREST, is_faded)
    return {each: min(cost, _UNLIKELY + (cost - _UNLIKELY) / _SLOWER) for each, cost in costs.items()}


def _known(sheet: Sheet, drafts: Sequence[_Draft]) -> Ints:
    """The characters that the grammar vouches for: those of keywords, and those that it insisted on."""
    known = np.full(len(sheet.costs), -1)
    for draft in drafts:
        body, chosen = draft.rows.body, np.array([ALPHABET.index(each) for each in draft.characters])
        is_known = sheet.costs[body, chosen] > 0
        for keyword in wrapping.parts(draft.characters, "keyword"):
            is_known[keyword] = True
        known[body[is_known]] = chosen[is_known] if draft.reader else -1
    return known


def _faded(draft: _Draft, before: set[int]) -> list[int]:
    """The cells that cannot be blank. A reading that is no BASIC may have its quotation marks wrong."""
    body = draft.rows.body
    found = body[list(wrapping.stray_blanks(draft.characters, draft.rows.width))].tolist()
    likeliest = [next(iter(cell)) for cell in draft.cells]
    found += [
        int(body[at]) for at, each in enumerate(draft.characters) if each != " " and likeliest[at] == " "
    ]
    is_clear = draft.reader or draft.characters.startswith("DATA ")
    return [*(found if is_clear else []), *before.intersection(body.tolist())]


def _order_doubts(near: Sequence[_Draft]) -> list[str]:
    numbers = [each.number.value for each in near]
    return [] if numbers == sorted(set(numbers)) else ["the line numbers do not rise here"]


def _jump_doubts(characters: str, numbers: set[int]) -> list[str]:
    lacking = {target for target in map(int, _JUMP.findall(characters)) if target not in numbers}
    return [f"no line {each} was read" for each in sorted(lacking) if min(numbers) < each < max(numbers)]


def _printed(sheet: Sheet, draft: _Draft, doubts: list[str], faded: set[int]) -> PrintedLine:
    rows, (number, other_numbers), cells, characters, reader = draft
    body, width = rows.body, rows.width
    literals = [at for each in wrapping.parts(characters, "literal") for at in each]
    readings = [
        (0.0, characters),
        *cell_rivals(sheet, body, characters, literals if reader else range(len(body))),
    ]
    readings += [(each.margin, each.characters) for each in reader.rivals(number, DOUBT)] if reader else []
    listed = sorted(each for each in readings if wrapping.is_as_listed(each[1], width, rows.indent))
    (least, characters), *others = listed or sorted(readings)
    text = line_text(wrapping.tokens_of(characters, width))
    texts = {line_text(wrapping.tokens_of(each, width)): margin - least for margin, each in others[::-1]}
    rivals = [Rival(margin, f"{number} {each}") for each, margin in texts.items() if each != text]
    rivals += [Rival(margin, f"{each} {text}") for margin, each in other_numbers if margin < DOUBT]
    if not reader:
        doubts.append("it is not BASIC as it was read")
    elif not listed or listed[0][1] != draft.characters:
        doubts.append("LLIST would space or wrap it otherwise")
    if faded.intersection(body.tolist()):
        doubts.append("a character has faded")
    spelled = {at for each in wrapping.parts(characters, "keyword") for at in each} if reader else set()
    doubts += cell_doubts(sheet, body, characters, (at for at in range(len(body)) if at not in spelled))
    blank, end = wrapping.added_blank(characters, width), len(characters.rstrip(" "))
    kept = [at for at in range(end) if at != blank]
    scanned = ScannedLine(
        number, "".join(characters[at] for at in kept), 0, str(number), tuple(cells[at] for at in kept)
    )
    piece = sheet.piece_with(rows.rows[0])
    return PrintedLine(
        f"{number} {text}",
        tuple(sorted(rivals)),
        tuple(dict.fromkeys(doubts)),
        piece.file,
        piece.page,
        sheet.crop(rows.rows),
        scanned,
    )


def _is_aside(sheet: Sheet, row: Ints) -> bool:
    """Whether a row begins with a word, as a command does, so that it cannot be a damaged line."""
    return bool(re.match(" ?[A-Z]{3}", sheet.text(row)))


def _left_out(sheet: Sheet, row: Ints) -> PrintedLine:
    piece, doubts = sheet.piece_with(row), () if _is_aside(sheet, row) else ("it may belong to the listing",)
    return PrintedLine(sheet.text(row).rstrip(" "), (), doubts, piece.file, piece.page, sheet.crop([row]))
