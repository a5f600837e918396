"""Line numbers that are legible and in order, and yet misread."""

from collections.abc import Iterator, Mapping

from pc1500.ocr.look_alikes import meanings
from pc1500.ocr.proof import Proof
from pc1500.ocr.spelling import Piece
from pc1500.ocr.usage import JUMP, Usage


def likeliest_numbers(proofs: Mapping[int, Proof]) -> dict[int, int]:
    """Each line's likeliest number: 168 is 160 if the others are round, and no jump wants 168."""
    numbers = list(proofs)
    usage = Usage({number: _as_scanned(proof) for number, proof in proofs.items()})
    named = {text for before, text in usage.pairs if before == JUMP}
    is_round = sum(number % 10 == 0 for number in numbers) > 0.6 * len(numbers)
    chosen: dict[int, int] = {}
    for at, number in enumerate(numbers):
        last = chosen[numbers[at - 1]] if at else 0
        room = range(last + 1, numbers[at + 1] if numbers[at + 1 :] else number + 100)
        others = [n for n in map(int, digit_slips(str(number))) if n in room and n not in numbers]
        is_odd = number % 5 and str(number) not in named
        is_remark = proofs[number].line.text.startswith("REM")
        rounder = [n for n in others if is_odd and n % 10 == 0]
        likelier = [n for n in rounder if str(n) in named]
        likelier += rounder if is_round and not is_remark else []
        chosen[number] = next(iter(likelier), number)
    return chosen


def digit_slips(number: str) -> Iterator[str]:
    """The number with one digit taken for a look-alike."""
    for at, seen in enumerate(number):
        for printed in meanings(seen) if seen.isdigit() else ():
            if printed != seen and printed.isdigit():
                yield number[:at] + printed + number[at + 1 :]


def _as_scanned(proof: Proof) -> list[Piece]:
    """The best reading, but with the numbers that the scan has, though they may name no line."""
    texts = ((piece, proof.line.text[piece.start : piece.end].strip()) for piece in proof.pieces)
    return [piece._replace(text=text) if text.isdigit() else piece for piece, text in texts]
