"""What proofreading makes of one line: its readings, and the edits that give them."""

from collections.abc import Iterable
from typing import NamedTuple

from pc1500.ocr.decoder import Candidate
from pc1500.ocr.look_alikes import SELDOM, SOMETIMES
from pc1500.ocr.scan import ScannedLine
from pc1500.ocr.spelling import Piece

# Tuned: the margin by which a reading displaces the scan's own, more for each rare slip, and shows OCR.
_LEAST_MARGIN, _FOR_RARE_SLIP, _CLEAR_MARGIN = 0.7, 3, 4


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


def edited(seen: str, edits: Iterable[Edit]) -> str:
    for _, start, end, text in sorted(edits, reverse=True):
        seen = seen[:start] + text + seen[end:]
    return seen.strip(" ")
