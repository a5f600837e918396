"""What the machine's rounding can account for, judged from trials of a port that is made to round."""

from decimal import Decimal

from pc1500.port.compare.judging import Judgement

MOST_DRIFT = Decimal("1E-6")  # of a number; more than this is a difference, whatever its cause
_MOST_RESIDUE = Decimal("1E-8")  # of the run's largest number, that may stand where 0 is meant
_MARGIN = 3  # since three trials only sample what rounding can do
_TELLING = 10  # a trial that moves a number by this part of its gap shows that rounding could make the gap


def drifts(plain: Judgement, trials: list[Judgement]) -> dict[int, Decimal]:
    """For each number that the port printed, how far from the machine's the rounding may have put it."""
    scale = max([abs(token.number.held) for token in plain.left if token.number] + [Decimal(1)])
    found: dict[int, Decimal] = {}
    for trial in trials:
        if len(trial.right) != len(plain.right):
            continue  # it took another path
        for at, (token, moved) in enumerate(zip(plain.right, trial.right, strict=True)):
            if token.number and moved.number:
                value = token.number.held
                most = (
                    _MOST_RESIDUE * scale if abs(value) < _MOST_RESIDUE * scale else MOST_DRIFT * abs(value)
                )
                found[at] = max(
                    found.get(at, Decimal(0)), min(_MARGIN * abs(moved.number.held - value), most)
                )
    return found


def blame_rounding(plain: Judgement, trials: list[Judgement]) -> bool:
    """Whether a trial gets past the first difference, or moves the number there by a good part of its gap."""
    if any(not trial.differs or _first(trial) > _first(plain) for trial in trials):
        return True
    if not plain.differences or not (numbers := plain.numbers(*plain.differences[0])):
        return False
    at, (number, value) = plain.differences[0][1] or 0, numbers
    moved = (
        token.number
        for trial in trials
        if _first(trial) == _first(plain)
        for token in trial.right[at : at + 1]
    )
    return any(each and is_telling(each.held - value, number.held - value) for each in moved)


def is_telling(move: Decimal, gap: Decimal) -> bool:
    return abs(move) * _TELLING >= abs(gap)


def _first(judgement: Judgement) -> int:
    """How many of the machine's tokens come before the first difference."""
    if not judgement.differences:
        return len(judgement.left) + 1
    i, j = judgement.differences[0]
    return i if i is not None else max((a + 1 for a, b in judgement.pairs if b < (j or 0)), default=0)
