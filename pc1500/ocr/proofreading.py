"""A whole listing, read three times. Each pass learns the usage and the common slips from the last."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf, log
from typing import NamedTuple

from pc1500.ocr.aliases import aliases
from pc1500.ocr.decoder import Candidate, Decoder
from pc1500.ocr.look_alikes import (
    NO_CARET,
    OFTEN,
    ON_TAPE,
    SELDOM,
    SOMETIMES,
    USUALLY,
    LookAlikes,
    font_of,
    meanings,
    spurious,
)
from pc1500.ocr.parsing import State
from pc1500.ocr.scan import ScannedLine
from pc1500.ocr.scorer import Scorer
from pc1500.ocr.spelling import Piece, Speller
from pc1500.ocr.style import Style
from pc1500.ocr.text_spelling import TextSpeller
from pc1500.ocr.usage import JUMP, Usage

LONGEST_LINE = 400  # characters; a longer one is left as it is
_WORK_IN_A_TICK = 30_000  # pieces spelled and scored
_MOST_RELEARNED = 400  # lines; a longer listing is not surveyed again after each change

# All tuned. The widths of the beam:
_NARROW, _WIDE, _WIDEST = 6, 12, 20
# How much likelier a reading must be to displace the scan's own, more for each rare slip, and to show OCR.
_LEAST_MARGIN, _FOR_RARE_SLIP, _CLEAR_MARGIN = 0.7, 3, 4
# Signs of OCR: the margin that counts for nothing, the most from one line, and how many make a scan.
_NO_SIGN, _ONE_SIGN, _ENOUGH_SIGNS, _SIGNS_PER_LINE = 2, 8, 9, 1 / 40
_EIGHT_FOR_ZERO = 3  # in a line's number
# Slips that are learned from the scan: characters added to the count, and a game's rare ^.
_UNSEEN_CHARACTERS, _POWER_IN_A_GAME = 5, 2.5


class _Spent(Exception):
    pass


class Edit(NamedTuple):
    """`text` in place of a line's scanned characters from `start` to `end`."""

    line: int
    start: int
    end: int
    text: str


class Rival(NamedTuple):
    margin: float  # how much more it costs than the likeliest reading
    text: str
    characters: str  # one for each cell


class Proof(NamedTuple):
    """One line: how it reads as it stands, if it does, and how it reads best."""

    line: ScannedLine
    literal: Candidate | None
    best: Candidate | None

    @property
    def margin(self) -> float:
        """How much likelier the best reading is than the scan's own."""
        if not self.best:
            return 0
        return self.literal.cost - self.best.cost if self.literal else float("inf")

    @property
    def pieces(self) -> tuple[Piece, ...]:
        if self.line.cells and self.best:  # its likelihoods were measured, so no allowance is made for them
            return self.best.pieces
        rare = sum(piece.cost >= SELDOM for piece in self.best.pieces) if self.best else 0
        reading = self.best if self.margin > _LEAST_MARGIN + _FOR_RARE_SLIP * rare else self.literal
        return reading.pieces if reading else ()

    @property
    def shows_ocr(self) -> bool:
        return self.margin > _CLEAR_MARGIN and self.is_typical

    @property
    def is_typical(self) -> bool:
        """Whether its slips are OCR's rather than a typist's."""
        slipped = [piece for piece in self.pieces if piece.slips]
        return bool(slipped) and all(
            each.cost <= SOMETIMES * (len(each.slips) if any(printed for printed, _ in each.slips) else 1)
            for each in slipped
        )


class Proofreader:
    """Reads a listing into `proofs`, by each line's likeliest number. An interrupt leaves them usable.

    Once `most_work` pieces have been tried, the lines that are left are only read as they stand.
    `tick` is called now and then within a long line, and may raise.
    """

    def __init__(
        self, lines: Sequence[ScannedLine], most_work: float = inf, tick: Callable[[], object] = lambda: None
    ) -> None:
        self.work, self._most_work, self.tick = 0, most_work, tick
        self.proofs = {line.number: Proof(line, None, None) for line in lines}
        self.look_alikes = LookAlikes(font_of(f"{line.written}:{line.text}" for line in lines))
        self.rare_slips: dict[Edit, float] = {}  # what the edits cost that are not among the common ones
        self._start = State()
        self.usage = Usage(dict.fromkeys(self.proofs, ()))
        self.style = Style([line.text for line in lines])

    def read(self, tick: Callable[[], object] = lambda: None, wary: bool = False) -> None:
        """Proofread, calling `tick` after each line. With `wary`, stop if no faulty line looks like OCR."""
        if self.is_picture:
            self._read_cells(tick)
            return
        self._read(sorted(self.proofs, key=lambda number: len(self.proofs[number].line.text)), False, tick)
        self._learn(wary)
        faulty = [number for number in self.proofs if self.finds_fault(number)]
        self._read(faulty, True, tick)
        if wary and not self._signs():
            return
        self._read([number for number in self.proofs if number not in faulty], True, tick)
        self.proofs = {number: self.proofs[old] for old, number in self._numbers().items()}
        is_scan = self.is_scan
        self._learn(wary and not is_scan)
        # Two lines may each have taken on the other's spelling of a name. The less sure one gives way first.
        for number, proof in sorted(self.proofs.items(), key=lambda item: abs(item[1].margin)):
            if proof.margin <= 0 and 2 * self.work > self._most_work:  # keep the rest for the changed lines
                continue
            self._read_line(number, is_scan or proof.margin > 0)
            if _names(self.proofs[number]) != _names(proof) and len(self.proofs) <= _MOST_RELEARNED:
                self._learn(wary and not is_scan)
            tick()

    def _read_cells(self, tick: Callable[[], object]) -> None:
        """Read twice, the second time knowing the usage. Nothing else is learned, or renumbered."""
        for _ in range(2):
            for number, proof in self.proofs.items():
                best = self._best(number, None)
                is_literal = best and not self.edits(number, best.pieces)
                self.proofs[number] = Proof(proof.line, best if is_literal else self._literal(number), best)
                tick()
            self.usage = Usage({number: proof.pieces for number, proof in self.proofs.items()})

    @property
    def is_picture(self) -> bool:
        return any(proof.line.cells for proof in self.proofs.values())

    @property
    def is_scan(self) -> bool:
        """Whether the listing has been through OCR at all. Only then is a possible line doubted."""
        return self._signs() >= _ENOUGH_SIGNS + _SIGNS_PER_LINE * len(self.proofs)

    def _signs(self) -> float:
        proofs = self.proofs.values()
        margins = [min(max(each.margin - _NO_SIGN, 0), _ONE_SIGN) for each in proofs if each.is_typical]
        numbers = sum(not each.line.written.isdigit() for each in proofs)
        if self.look_alikes.font:
            margins += [_EIGHT_FOR_ZERO for each in proofs if each.line.written != str(each.line.number)]
        return sum(margins) + _ONE_SIGN * numbers + self.style.signs_of_ocr

    def finds_fault(self, number: int) -> bool:
        """Whether the line as it stands is no BASIC, or names what the program does not have."""
        literal = self.proofs[number].literal
        return not literal or self._is_faulty(number, literal)

    def _read(self, numbers: list[int], are_doubted: bool, tick: Callable[[], object]) -> None:
        for number in numbers:
            self._read_line(number, are_doubted)
            tick()

    def _read_line(self, number: int, is_doubted: bool) -> None:
        """Score the line as it stands, and search for a better reading if it is doubted or no BASIC."""
        proof = self.proofs[number]
        if len(proof.line.text) > LONGEST_LINE or (self.is_spent and (proof.best or not self.usage.is_empty)):
            return
        best = literal = self._literal(number)
        if (is_doubted or not literal) and not self.is_spent:
            try:
                best = self._best(number, literal)
            except _Spent:
                if proof.best:
                    return
        self.proofs[number] = Proof(proof.line, literal, best)

    def _literal(self, number: int) -> Candidate | None:
        if reading := self.decoder(number, _WIDEST, exact=True).best():
            return reading
        reading = self.decoder(number, _WIDEST, exact=True, counts_subscripts=False).best()
        return reading and reading._replace(cost=reading.cost + _WIDE)

    def _best(self, number: int, literal: Candidate | None) -> Candidate | None:
        """The cheapest reading. The beam is widened only where a narrow one finds nothing cheap."""
        best = self.decoder(number, _NARROW).best()
        if best and self.usage.is_empty:  # the next pass will know better
            return best
        cheap = OFTEN if self.look_alikes.font is ON_TAPE else 0  # where every line has many slips
        dear = sum(each.cost for each in best.pieces if each.cost > cheap * len(each.slips)) if best else inf
        if not best or dear > _NARROW or self._is_faulty(number, best):
            best = self.decoder(number, _WIDE).best() or best
        return best or self.decoder(number, _WIDEST).best() or literal

    def _is_faulty(self, number: int, reading: Candidate) -> bool:
        return Scorer(self.usage, number, self.proofs[number].line.text).finds_fault(reading.pieces)

    def decoder(
        self, number: int, width: float, exact: bool = False, counts_subscripts: bool = True
    ) -> Decoder:
        line, vocabulary = self.proofs[number].line, self.usage.vocabulary
        if line.cells and not exact:
            speller = Speller(line.text, vocabulary, line.cells)
        else:
            speller = TextSpeller(line.text, vocabulary, self.look_alikes, exact or self.is_picture)
        scorer = Scorer(self.usage, number, line.text, counts_subscripts)
        return Decoder(
            line.text, self._start, speller, scorer, width, (lambda work: None) if exact else self._spend
        )

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work % _WORK_IN_A_TICK < work:
            self.tick()
        if self.is_spent:
            raise _Spent

    @property
    def is_spent(self) -> bool:
        return self.work > self._most_work

    def text(self, number: int) -> str:
        """The line's likeliest reading, or its own text if no reading is BASIC."""
        proof = self.proofs[number]
        return edited(proof.line.text, self.edits(number, proof.pieces))

    def characters(self, number: int) -> str:
        """What the likeliest reading has in each cell. It is empty if no reading is BASIC."""
        proof = self.proofs[number]
        return _in_cells(proof.pieces, len(proof.line.text)) if proof.pieces else ""

    def rivals(self, number: int, within: float = _NARROW) -> list[Rival]:
        """The other readings of a line of cells, nearest first, but for those within strings and remarks."""
        line, own = self.proofs[number].line, self.characters(number)
        decoder = self.decoder(number, within + 1)
        if not (own and (best := decoder.best())):
            return []
        margins: dict[str, float] = {}
        for cost, pieces in sorted(decoder.rivals(best.cost + within)):
            margins.setdefault(_in_cells(pieces, len(line.text)), cost)
        least = margins.pop(own, best.cost)
        return [Rival(max(cost - least, 0), each.strip(" "), each) for each, cost in margins.items()]

    def margin(self, number: int) -> float:
        """How much less likely the nearest rival is: infinite if there is none, and 0 if nothing is BASIC."""
        nearest = (rival.margin for rival in self.rivals(number))
        return next(nearest, inf) if self.proofs[number].pieces else 0

    def _learn(self, wary: bool) -> None:
        lines = {number: proof.pieces for number, proof in self.proofs.items()}
        pieces = [piece for line in lines.values() for piece in line if piece.kind not in ("STRING", "REM")]
        slips = Counter(slip for piece in pieces for slip in piece.slips if all(slip))
        printed = Counter("".join(piece.text for piece in pieces))
        for number, proof in self.proofs.items():
            printed.update(str(number))
            if len(proof.line.written) == len(str(number)):
                slips.update((a, b) for a, b in zip(str(number), proof.line.written, strict=True) if a != b)
        learned = {
            slip: max(USUALLY, log((printed[slip[0][0]] + _UNSEEN_CHARACTERS) / (count - 1)))
            for slip, count in slips.items()
            if count > 1
        }
        if self.style.lacks_carets and self.look_alikes.font is not ON_TAPE:
            rarity = _POWER_IN_A_GAME if self.style.is_game else 0
            learned |= {("^", seen): cost + rarity for seen, cost in NO_CARET.items()}
        self.look_alikes = LookAlikes(self.look_alikes.font, learned)
        self.usage = Usage(lines, dict(aliases(Usage(lines), slips, not wary and self._signs() > 0)))

    def _numbers(self) -> dict[int, int]:
        """Each line's likeliest number: 168 is 160 if the others are round, and no jump wants 168."""
        numbers = list(self.proofs)
        usage = Usage({number: _as_scanned(proof) for number, proof in self.proofs.items()})
        named = {text for before, text in usage.pairs if before == JUMP}
        is_round = sum(number % 10 == 0 for number in numbers) > 0.6 * len(numbers)
        chosen: dict[int, int] = {}
        for at, number in enumerate(numbers):
            last = chosen[numbers[at - 1]] if at else 0
            room = range(last + 1, numbers[at + 1] if numbers[at + 1 :] else number + 100)
            others = [n for n in map(int, digit_slips(str(number))) if n in room and n not in numbers]
            is_odd = number % 5 and str(number) not in named
            is_remark = self.proofs[number].line.text.startswith("REM")
            rounder = [n for n in others if is_odd and n % 10 == 0]
            likelier = [n for n in rounder if str(n) in named] + (
                rounder if is_round and not is_remark else []
            )
            chosen[number] = next(iter(likelier), number)
        return chosen

    def edits(self, number: int, pieces: Sequence[Piece]) -> frozenset[Edit]:
        """What must change for the line to read so. Blanks and small letters stay where they do no harm."""
        seen, edits = self.proofs[number].line.text, []
        if self.proofs[number].line.cells and pieces:
            read, ends = _in_cells(pieces, len(seen)), [0, *(piece.end for piece in pieces[:-1]), len(seen)]
            return frozenset(
                Edit(number, a, b, read[a:b]) for a, b in pairwise(ends) if read[a:b] != seen[a:b]
            )
        for index, piece in enumerate(pieces):
            there, text = seen[piece.start : piece.end].lstrip(" "), piece.text
            start = piece.end - len(there)
            if piece.kind in ("STRING", "REM"):
                text = self.style.respelled(pieces, index, self.usage)
            if piece.kind not in ("STRING", "MASK", "REM"):
                there = there.replace(" ", "").upper()
            if there != text and not (piece.kind == "REM" and there[:3].upper() + there[3:] == text):
                edits.append(edit := Edit(number, start, piece.end, text))
                if piece.cost > OFTEN * len(piece.slips) and piece.kind != "MASK":
                    self.rare_slips[edit] = piece.cost
        if pieces and seen[pieces[-1].end :].strip(" "):
            edits.append(edit := Edit(number, pieces[-1].end, len(seen), ""))
            self.rare_slips[edit] = sum(map(spurious, seen[edit.start :].replace(" ", "")))
        return frozenset(edits)


def edited(seen: str, edits: Iterable[Edit]) -> str:
    for _, start, end, text in sorted(edits, reverse=True):
        seen = seen[:start] + text + seen[end:]
    return seen.strip(" ")


def digit_slips(number: str) -> Iterator[str]:
    """The number with one digit taken for a look-alike."""
    for at, seen in enumerate(number):
        for printed in meanings(seen) if seen.isdigit() else ():
            if printed != seen and printed.isdigit():
                yield number[:at] + printed + number[at + 1 :]


def _in_cells(pieces: Sequence[Piece], length: int) -> str:
    row = ""
    for piece in pieces:
        row = row.ljust(piece.end - len(piece.text)) + piece.text
    return row.ljust(length)


def _names(proof: Proof) -> set[str]:
    return {piece.text for piece in proof.pieces if piece.kind in ("NAME", "ARRAY")}


def _as_scanned(proof: Proof) -> list[Piece]:
    """The best reading, but with the numbers that the scan has, though they may name no line."""
    texts = ((piece, proof.line.text[piece.start : piece.end].strip()) for piece in proof.pieces)
    return [piece._replace(text=text) if text.isdigit() else piece for piece, text in texts]
