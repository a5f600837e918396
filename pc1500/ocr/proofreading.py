"""A whole listing, read three times. Each pass learns the usage and the common slips from the last."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import inf, log

from pc1500.ocr.aliases import aliases
from pc1500.ocr.decoder import Candidate, Decoder
from pc1500.ocr.look_alikes import (
    NO_CARET,
    OFTEN,
    ON_TAPE,
    USUALLY,
    LookAlikes,
    font_of,
    spurious,
)
from pc1500.ocr.numbering import likeliest_numbers
from pc1500.ocr.parsing import State
from pc1500.ocr.proof import Edit, Proof, Rival, edited
from pc1500.ocr.scan import ScannedLine
from pc1500.ocr.scorer import Scorer
from pc1500.ocr.spelling import Piece, Speller
from pc1500.ocr.style import Style
from pc1500.ocr.text_spelling import TextSpeller
from pc1500.ocr.usage import Usage

LONGEST_LINE = 400  # characters; a longer one is left as it is
_WORK_IN_A_TICK = 30_000  # pieces spelled and scored
_MOST_RELEARNED = 400  # lines; a longer listing is not surveyed again after each change

# All tuned. The widths of the beam:
_NARROW, _WIDE, _WIDEST = 6, 12, 20
# Signs of OCR: the margin that counts for nothing, the most from one line, and how many make a scan.
_NO_SIGN, _ONE_SIGN, _ENOUGH_SIGNS, _SIGNS_PER_LINE = 2, 8, 9, 1 / 40
_EIGHT_FOR_ZERO = 3  # in a line's number
# Slips that are learned from the scan: characters added to the count, and a game's rare ^.
_UNSEEN_CHARACTERS, _POWER_IN_A_GAME = 5, 2.5


class _Spent(Exception):
    pass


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
        self.proofs = {number: self.proofs[old] for old, number in likeliest_numbers(self.proofs).items()}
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


def _in_cells(pieces: Sequence[Piece], length: int) -> str:
    row = ""
    for piece in pieces:
        row = row.ljust(piece.end - len(piece.text)) + piece.text
    return row.ljust(length)


def _names(proof: Proof) -> set[str]:
    return {piece.text for piece in proof.pieces if piece.kind in ("NAME", "ARRAY")}
