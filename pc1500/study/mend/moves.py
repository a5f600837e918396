"""The changes that are worth a run: each line's other readings, and other digits and masks."""

import heapq
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from pc1500.ocr.look_alikes import SELDOM, Cell
from pc1500.ocr.numbering import digit_slips
from pc1500.ocr.proof import Edit
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.spelling import Piece
from pc1500.study.file import Study
from pc1500.study.mend.invention import ends_early
from pc1500.study.mend.trials import Draft
from pc1500.study.words import number_of

# Costs as in pc1500.ocr, and tuned likewise.
NEAR, FAR = 9.0, 14.0  # the most that a move costs, in the first search and in the last
_LEAST_COST, _MOST_TO_UNDO, _MOST_FOR_TWINS = 0.3, 3.0, 6.0
_WIDER_IF_BROKEN = 4  # the beam, for a line that is no BASIC as scanned
_DIGIT_IN_A_RUN, _OTHER_DIGIT, _LOST_POINT = SELDOM, SELDOM + 4, SELDOM + 1  # lost or added
_KNOWN_NUMBER, _KNOWN_MASK = 2.5, 0.4  # saved where the program has the same one elsewhere
_BLOTTED_MASK, _PER_BLOTTED_PLACE, _CLEAR_MASK, _PER_CLEAR_PLACE, _ONE_TOO_LONG = 0.2, 0.3, 4, 0.5, 2
_CARET_IN_BLOT, _CARET_IN_CLEAR, _IN_A_STRING = 1.5, 3.5, 0.5
_SHORT_STRING = 5  # with its quotation marks
_MASK = re.compile(r'"(#*)(?:\.(#*))?"?')


class Move(NamedTuple):
    """From the proofreader's reading to another, which is less likely by `cost`."""

    cost: float
    drops: frozenset[Edit]
    adds: frozenset[Edit]
    kind: str = "reading"  # or "digit", "mask", "text"
    shift: float = 0  # by which a number changes
    is_wider: bool = False  # a mask that has more places, and the same decimals

    @property
    def first(self) -> Edit:
        return min(self.drops | self.adds)

    def clashes_with(self, other: "Move") -> bool:
        mine, its = self.drops | self.adds, other.drops | other.adds
        return any(overlap(a, b) for a in mine for b in its)


Step = tuple[Move, ...]


def overlap(a: Edit, b: Edit) -> bool:
    return a[:3] == b[:3] or (a.line == b.line and a.start < b.end and b.start < a.end)


def applied(draft: Draft, moves: Iterable[Move]) -> Draft:
    for move in moves:
        draft = draft - move.drops | move.adds
    return draft


class Moves:
    def __init__(self, reader: Proofreader, study: Study) -> None:
        self._reader = reader
        edits = {number: reader.edits(number, proof.pieces) for number, proof in reader.proofs.items()}
        self.base = {number: each - ends_early(reader, each) for number, each in edits.items()}
        self.given_up = {number for number in edits if edits[number] != self.base[number]}
        self._known: dict[tuple[int, float], list[Move]] = {}
        pieces = (piece for proof in reader.proofs.values() for piece in proof.pieces)
        self._constants = Counter(piece.text for piece in pieces if piece.kind in ("NUMBER", "MASK"))
        published = (number_of(text) for run in study.runs for text in run.values)
        self._decimals = {max(0, -int(each.as_tuple().exponent)) for each in published if each is not None}

    def of_line(self, number: int, most: float) -> list[Move]:
        if number in self.base and (number, most) not in self._known:
            cheapest: dict[tuple[frozenset[Edit], ...], Move] = {}
            for move in sorted(self._all(number, most), key=lambda move: (move.cost, sorted(move.adds))):
                if move.cost <= most and move.drops != move.adds:
                    cheapest.setdefault(move[1:3], move._replace(cost=max(move.cost, _LEAST_COST)))
            self._known[number, most] = list(cheapest.values())
        return self._known.get((number, most), [])

    def wider_masks(self, number: int) -> Iterator[Move]:
        """With more places before the point: the masks of this line, and of the last one above with any."""
        proofs = self._reader.proofs
        masked = [n for n in proofs if n <= number and any(each.kind == "MASK" for each in proofs[n].pieces)]
        for line in masked[-1 - (number in masked) :]:
            yield from (move for move in self.of_line(line, NEAR) if move.kind == "mask" and move.is_wider)

    def _all(self, number: int, most: float) -> Iterator[Move]:
        reader, base = self._reader, self.base[number]
        proof = reader.proofs[number]
        if not proof.pieces:
            return
        decoder = reader.decoder(number, most if proof.literal else most + _WIDER_IF_BROKEN)
        if best := decoder.best():
            own = best.cost
            if reader.edits(number, best.pieces) != base:
                own += max(0, min(proof.margin, 1))
            for reading in decoder.rivals(own + most):
                edits = reader.edits(number, reading.pieces)
                if not ends_early(reader, edits):
                    yield Move(reading.cost - own, base - edits, edits - base)
        if proof.literal:  # the scan may be right after all
            for drops in base, *map(frozenset, zip(base)):
                yield Move(_MOST_TO_UNDO, drops, frozenset())
        for piece in proof.pieces:
            kinds = {"NUMBER": self._numbers, "MASK": self._masks, "STRING": _strings}
            others = kinds.get(piece.kind, lambda piece, cells: ())
            for cost, text, kind, shift in others(piece, self._cells(number, piece)):
                is_wider = kind == "mask" and text.endswith("#" + piece.text[1:])
                start = piece.end - len(proof.line.text[piece.start : piece.end].lstrip(" "))
                edit = Edit(number, start, piece.end, text)
                adds = frozenset([edit] if text != proof.line.text[start : piece.end] else [])
                drops = frozenset(each for each in base if overlap(each, edit))
                yield Move(cost, drops, adds, kind, shift, is_wider)

    def _cells(self, number: int, piece: Piece) -> Sequence[Cell]:
        """The likelihoods for each character of the piece: the picture's, or else the look-alikes'."""
        if cells := self._reader.proofs[number].line.cells:
            return cells[piece.end - len(piece.text) : piece.end]
        return [self._reader.look_alikes.cell(each) for each in piece.text]

    def _numbers(self, piece: Piece, cells: Sequence[Cell]) -> Iterator[tuple[float, str, str, float]]:
        """A digit for its look-alike, a run of one digit miscounted, a digit too many, or a point lost."""
        text = piece.text
        if not re.fullmatch(r"[\d.]+(E[-+]?\d+)?", text):
            return
        others = dict.fromkeys(digit_slips(text), SELDOM)  # even in a picture, the printer may have slipped
        for cost, other in _swaps(text, cells, str.isdigit):
            if re.sub(r"\d", "0", other) == re.sub(r"\d", "0", text):
                others[other] = min(cost, others.get(other, cost))
        for at, digit in enumerate(text):
            miscount = _DIGIT_IN_A_RUN if text[at + 1 : at + 2] == digit else _OTHER_DIGIT
            if digit.isdigit():
                others.setdefault(text[:at] + digit + text[at:], miscount)
                others.setdefault(text[:at] + text[at + 1 :], miscount)
            if "." not in text:
                others.setdefault(f"{text[:at]}.{text[at:]}", _LOST_POINT)
        for other, cost in others.items():
            if re.fullmatch(r"((0|[1-9]\d*)(\.\d+)?|\.\d+)(E[-+]?\d\d?)?", other):
                saved = _KNOWN_NUMBER if self._constants[other] and len(other) > 3 else 0
                yield cost - saved, other, "digit", float(other) - float(text)

    def _masks(self, piece: Piece, cells: Sequence[Cell]) -> Iterator[tuple[float, str, str, float]]:
        """The mask with more or fewer places, since OCR miscounts a row of #, above all a blotted one."""
        if not (found := _MASK.fullmatch(piece.text)):
            return
        whole, decimals = len(found[1]), len(found[2] or "")
        if decimals and self._reader.style.lacks_carets:  # the ^ that asks for a power of ten
            last = decimals - 1 if piece.cost else decimals  # it may have been taken for a #
            for after in dict.fromkeys([decimals, last]):
                yield (
                    _CARET_IN_BLOT if piece.cost else _CARET_IN_CLEAR,
                    f'"{found[1]}.{"#" * after}^"',
                    "mask",
                    0,
                )
        for after in self._decimals | {decimals}:
            befores = set(range(max(2, whole - 1), whole + 6))
            if not decimals:  # the point may be lost
                befores |= {whole - after - 1, whole - after}
            for before in (each for each in befores if each > 1):
                text = f'"{"#" * before}.{"#" * after}"' if after else f'"{"#" * before}"'
                change: float = abs(before - whole) + abs(after - decimals)
                if not decimals:
                    change = min(change, abs(before + after + 0.7 - whole) + 1)
                if piece.cost:
                    cost = _BLOTTED_MASK + _PER_BLOTTED_PLACE * change
                elif after == decimals - 1 and before == whole:
                    cost = _ONE_TOO_LONG
                else:
                    cost = _CLEAR_MASK + _PER_CLEAR_PLACE * change
                yield cost - (_KNOWN_MASK if self._constants[text] else 0), text, "mask", 0


def _strings(piece: Piece, cells: Sequence[Cell]) -> Iterator[tuple[float, str, str, float]]:
    """A short string with one look-alike in it, since it may be a label or be compared with another."""
    if len(piece.text) <= _SHORT_STRING:
        for cost, text in _swaps(piece.text, cells, lambda each: each.isalnum() and each.isascii()):
            if text.count('"') == piece.text.count('"'):
                yield cost + _IN_A_STRING, text, "text", 0


def _swaps(text: str, cells: Sequence[Cell], is_apt: Callable[[str], bool]) -> Iterator[tuple[float, str]]:
    """The text with one character given up for a rival in its cell, and what that costs."""
    for at, (own, cell) in enumerate(zip(text, cells, strict=True)):
        for printed, cost in cell.items():
            if printed != own and is_apt(printed):
                yield cost - cell.get(own, 0), text[:at] + printed + text[at + 1 :]


def cheapest_together(costs: dict[Step, float]) -> Iterator[Step]:
    """Every union of two or more steps that do not clash, in order of cost."""
    steps = sorted(costs, key=costs.__getitem__)
    waiting: list[tuple[float, tuple[int, ...]]] = [(costs[step], (at,)) for at, step in enumerate(steps[:1])]
    while waiting:
        cost, (*before, last) = heapq.heappop(waiting)
        moves = [move for at in before for move in steps[at]]
        fits = not any(move.clashes_with(other) for move in steps[last] for other in moves)
        if fits and before:
            yield *moves, *steps[last]
        for following in steps[last + 1 : last + 2]:
            heapq.heappush(waiting, (cost - costs[steps[last]] + costs[following], (*before, last + 1)))
            if fits:
                heapq.heappush(waiting, (cost + costs[following], (*before, last, last + 1)))


def twins(moves: Iterable[Move], reader: Proofreader) -> Iterator[list[Move]]:
    """Groups of moves that undo the same slip, since one put right alone may not help."""
    groups: defaultdict[tuple[object, ...], list[Move]] = defaultdict(list)
    for move in moves:
        if move.cost <= _MOST_FOR_TWINS and len(move.adds | move.drops) == 1:
            line, start, end, text = move.first
            seen = reader.proofs[line].line.text
            slip = seen[start:end], text, bool(move.adds)
            for likeness in (line,), (seen[end : end + 1], "after"), (seen[start - 1 : start], "before"), ():
                groups[*slip, *likeness].append(move)
    yield from (list(group) for group in dict.fromkeys(map(tuple, groups.values())) if len(group) > 1)
