"""Further runs with other numbers for the keys, and the simplest of them that differs."""

import random
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import cycle, islice
from typing import NamedTuple

from pc1500.port.compare.running import Compared
from pc1500.port.compare.transcript import Ending
from pc1500.study.file import Run

MOST_CASES = 1000
MOST_SIMPLER = 60  # runs that are tried in the search for the simplest
_NUMBER = re.compile(
    r"(?P<before>[A-Z]\w?=|)(?P<number>[-+]?(?:\d{1,10}\.?\d{0,10}|\.\d{1,10})(?:E[-+]?\d\d?)?)(?P<after><DEF>.+|)"
)


class Cases(NamedTuple):
    seed: int
    agreeing: int
    differing: int
    unjudged: int  # the machine reached a limit or printed no result
    smallest: Compared | None
    reached: set[int]


def vary(
    runs: Sequence[Run],
    count: int,
    seed: int,
    attempt: Callable[[Run], Compared],
    tick: Callable[[int], object],
) -> Cases:
    """`count` cases, made from the runs in turn. Each must have a numeric key."""
    dice, reached = random.Random(seed), set[int]()
    agreeing = differing = 0
    smallest: Compared | None = None
    for done, run in enumerate(islice(cycle(runs), count), 1):
        case = attempt(_varied(run, dice))
        reached |= case.outcome.reached.keys()
        agreeing += case.judgement.agrees
        if case.judgement.differs:
            differing += 1
            smallest = case if not smallest or _size(case.run) < _size(smallest.run) else smallest
        tick(done)
    return Cases(
        seed,
        agreeing,
        differing,
        count - agreeing - differing,
        smallest and _shrunk(smallest, attempt),
        reached,
    )


def numeric_keys(run: Run) -> dict[int, Decimal]:
    """By their places among the run's lines, of which `start` is the first."""
    matches = (_NUMBER.fullmatch(key.strip()) for key in (run.start, *run.keys))
    return {at: Decimal(found["number"]) for at, found in enumerate(matches) if found}


def _with(run: Run, numbers: dict[int, Decimal]) -> Run:
    lines = [run.start, *run.keys]
    for at, number in numbers.items():
        text = f"{number + 0:f}" if -9 <= number.as_tuple().exponent <= 0 else f"{number:E}".replace("+", "")  # type: ignore[operator]
        lines[at] = _NUMBER.sub(rf"\g<before>{text}\g<after>", lines[at].strip())
    return Run(tuple(lines[1:]), start=lines[0], inkey=run.inkey)


def _varied(run: Run, dice: random.Random) -> Run:
    """Mostly a few keys change, so that the case still makes sense to the program."""
    keys = numeric_keys(run)
    chosen = dice.sample(sorted(keys), min(len(keys), dice.choice([1, 1, 2, 3, len(keys)])))
    return _with(run, {at: _other(keys[at], dice) for at in chosen})


def _other(number: Decimal, dice: random.Random) -> Decimal:
    """Another number with as many decimals, so that a count stays whole."""
    unit = Decimal(1).scaleb(number.as_tuple().exponent)  # type: ignore[arg-type]
    nearby = [number * Decimal(dice.randint(20, 300)) / 100 for _ in range(4)]
    others = [*nearby, number + unit * dice.randint(1, 20), number - unit, number * 10, -number, Decimal(0)]
    return dice.choice([each for other in others if (each := other.quantize(number)) != number])


def _size(run: Run) -> tuple[int, Decimal]:
    numbers = numeric_keys(run).values()
    return sum(len(f"{number:f}") for number in numbers), sum(map(abs, numbers), Decimal(0))


def _shrunk(case: Compared, attempt: Callable[[Run], Compared]) -> Compared:
    """Make one key simpler at a time, for as long as the two still differ."""
    tried = {case.run}
    while len(tried) <= MOST_SIMPLER:
        if not (run := next((run for run in _simpler(case.run) if run not in tried), None)):
            break
        tried.add(run)
        if (simpler := attempt(run)).judgement.differs and _symptom(simpler) == _symptom(case):
            case = simpler
    return case


def _symptom(case: Compared) -> tuple[Ending, int | None]:
    """A simpler case should show the same fault, and not a new one such as a division by zero."""
    row = case.judgement.first_row
    return case.judgement.machine.ending, row.line if row else None


def _simpler(run: Run) -> Iterator[Run]:
    for at, number in numeric_keys(run).items():
        whole = Decimal(int(number))
        for other in (
            Decimal(0),
            Decimal(1),
            Decimal(-1),
            Decimal(int(number / 2)),
            whole,
            whole - Decimal(1).copy_sign(whole),
        ):
            if _size(simpler := _with(run, {at: other})) < _size(run):
                yield simpler
