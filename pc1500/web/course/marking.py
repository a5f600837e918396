"""Marking by a model answer: on the same keys, a student's program must give the model's results.

Labels, units, headings, masks and the order of different results are the student's own affair.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from pc1500.operator.record import Device
from pc1500.tape import Point
from pc1500.web.course.attempt import Attempt, Case, Miss, Printed, Trial, numbers_in

PENS = ("black", "blue", "green", "red")
_EIGHT_DIGITS = 1e-8  # another formula for the same thing may change the last two of the ten
_NEARBY = list(product((0, -1, 1), repeat=2))  # the pen's steps are whole, so one more or less is no fault


class Marking(NamedTuple):
    """How closely the results must match. docs/teach.md describes each field."""

    within: float | None = None
    same_digits: bool = False
    last_only: bool = False
    on_tape: bool = False
    words: Sequence[str] = ()


class Result(NamedTuple):
    """A number that the model prints."""

    text: str
    is_cut: bool


def mark(
    attempt: Attempt, model: Attempt, cases: Sequence[Case], marking: Marking, hints: Mapping[Attempt, str]
) -> None:
    """Raise `Miss` at the first case that goes wrong. A known mistake's hint goes only with its results."""
    for case in cases:
        trial, key = attempt.run(case), AnswerKey(model.run(case), case, marking)
        wish = next(key.unmet(trial), None)
        for mistake, hint in hints.items():
            if wrong := key.shared_mistake(trial, mistake):
                raise trial.miss(f"{wish or f'the program still prints {wrong[0]}.'} {hint}")
        if wish:
            raise trial.miss(wish)


class AnswerKey:
    """What the model answer gives in one case."""

    def __init__(self, model: Trial, case: Case, marking: Marking) -> None:
        self._model, self._case, self._marking = model, case, marking
        self._devices = [Device.TAPE] if marking.on_tape else [Device.TAPE, Device.DISPLAY]
        self._typed = set(map(float, numbers_in(" ".join([*case.keys, *case.data.split(",")]))))
        self._rows = [row for row in model.rows if row.numbers and row.device in self._devices]
        self._pens = [pen for pen in range(len(PENS)) if model.drawn(pen)]

    @property
    def is_empty(self) -> bool:
        return not (self._rows or self._pens or self._marking.words)

    def unmet(self, trial: Trial) -> Iterator[str]:
        """The ways in which a run falls short of the model's, each as the end of a sentence."""
        if trial.is_asking and not self._model.is_asking:
            yield f"line {trial.machine.basic.previous_line} asks for more than the exercise gives it."
        said, wanted = self._words(trial), self._words(self._model)
        if said != wanted:
            instead = f", but it says {', '.join(said)}" if said else ""
            yield f"the program should say {', '.join(wanted) or 'nothing of that'}{instead}."
        yield from self._unmet_numbers(trial)
        yield from self._unmet_repeats(trial)
        yield from self._wrong_labels(trial)
        yield from self._unmet_drawing(trial)

    def shared_mistake(self, trial: Trial, mistake: Attempt) -> list[str]:
        """The wrong numbers of a known mistake, if the student's program prints them all."""
        try:
            theirs = mistake.run(self._case).numbers
        except Miss:
            return []
        right = [Result(number, row.is_cut) for row in self._model.rows for number in row.numbers]
        wrong = [n for n in self._untyped(theirs) if not any(self._is_same(n, result) for result in right)]
        return wrong if all(self._holds(trial.numbers, Result(n, False)) for n in wrong) else []

    def _words(self, trial: Trial) -> list[str]:
        """Those on the tape, or on the display if the tape has none."""
        words = "|".join(re.escape(word.upper()) for word in sorted(self._marking.words, key=len)[::-1])
        for device in self._devices if words else ():
            text = "\n".join(row.text.upper() for row in trial.rows if row.device == device)
            if found := re.findall(rf"(?<!\w)(?:{words})(?!\w)", text):
                return found
        return []

    def _unmet_numbers(self, trial: Trial) -> Iterator[str]:
        by_statement = defaultdict(list)
        for row in self._rows:
            by_statement[row.statement].append(list(self._results(row).values()))
        used: dict[int, Printed] = {}
        for series in by_statement.values():
            found = next(filter(None, (self._find(series, trial, device) for device in self._devices)), {})
            if not found:
                values = ", ".join(result.text for results in series for result in results)
                where = " on the tape" if self._marking.on_tape else ""
                how = ", row by row" if len(series) > 1 else ""
                yield f"the program should print {values}{where}{how}."
            used |= found
        looks = {_look(row) for row in used.values()}
        echoes = [row.numbers for row in self._model.rows]
        for index, row in enumerate(trial.rows):
            is_spare = index not in used and _look(row) in looks and self._untyped(row.numbers)
            if is_spare and sum(each.numbers == row.numbers for each in trial.rows) > echoes.count(
                row.numbers
            ):
                extra = self._untyped(row.numbers)[-1]
                yield f"the row with {extra} is one too many. If it is no result, give it a label of its own."

    def _unmet_repeats(self, trial: Trial) -> Iterator[str]:
        """Equal results need a number each, unless the model has one on the tape and one on the display."""
        numbers = [number for row in trial.rows if row.device in self._devices for number in row.numbers]
        for device in self._devices:
            rows = [row for row in self._rows if row.device == device]
            for result, count in Counter(r for row in rows for r in self._results(row).values()).items():
                if count > 1 and sum(self._is_same(number, result) for number in numbers) < count:
                    yield f"the program should print {result.text} for each of {count} results."

    def _results(self, row: Printed) -> dict[int, Result]:
        """By their places in the row. An echo of an input is no result, unless it ends the row."""
        last = len(row.numbers) - 1
        return {
            place: Result(number, row.is_cut)
            for place, number in enumerate(row.numbers)
            if place == last or not (self._marking.last_only or float(number) in self._typed)
        }

    def _find(self, series: list[list[Result]], trial: Trial, device: str) -> dict[int, Printed]:
        """The rows, by their places, that hold a series of results in its order; none if one is lacking.

        The results of a single row may be spread over several.
        """
        found: dict[int, Printed] = {}
        after = 0
        for results in series:
            places = [at for at in range(after, len(trial.rows)) if trial.rows[at].device == device]
            for result in results:
                at = next((at for at in places if self._holds(trial.rows[at].numbers, result)), None)
                if at is None:
                    return {}
                found[at], after = trial.rows[at], max(after, at + 1)
        return found

    def _wrong_labels(self, trial: Trial) -> Iterator[str]:
        """Where the student has kept the model's labels, each result must stand by its own."""
        ours, theirs = _by_layout(self._rows), _by_layout(trial.rows)
        for (layout, count), rows in ours.items():
            if layout.strip("#") and len(rows) == len(theirs[layout, count]):
                for row, other in zip(rows, theirs[layout, count], strict=True):
                    if not all(self._is_same(other.numbers[at], r) for at, r in self._results(row).items()):
                        yield f"the row “{other.text.strip()}” should be “{row.text.strip()}”."

    def _unmet_drawing(self, trial: Trial) -> Iterator[str]:
        """The lines of each pen that the model uses. The drawing as a whole may stand anywhere."""
        for pen in self._pens:
            if not trial.drawn(pen):
                yield f"no {PENS[pen]} line is drawn. The {PENS[pen]} pen is number {pen}."
        for pen, ours, theirs in zip(self._pens, self._shapes(self._model), self._shapes(trial), strict=True):
            if not _covers(theirs, ours):
                yield f"some of the {PENS[pen]} lines are missing, or not where they should be."
            elif not _covers(ours, theirs):
                yield f"the {PENS[pen]} pen draws more than it should."

    def _shapes(self, trial: Trial) -> list[set[Point]]:
        """Each pen's points, from the corner of the first pen's."""
        drawn = [trial.drawn(pen) for pen in self._pens]
        first = drawn[0] if drawn else []
        left, bottom = min((x for x, _ in first), default=0), min((y for _, y in first), default=0)
        return [{(x - left, y - bottom) for x, y in points} for points in drawn]

    def _untyped(self, numbers: list[str]) -> list[str]:
        return [number for number in numbers if float(number) not in self._typed]

    def _holds(self, numbers: Sequence[str], result: Result) -> bool:
        return any(self._is_same(number, result) for number in numbers)

    def _is_same(self, number: str, result: Result) -> bool:
        theirs, ours, marking = float(number), float(result.text), self._marking
        if marking.same_digits and _decimals(number) != _decimals(result.text):
            return False
        if marking.within is not None or marking.same_digits:
            return abs(theirs - ours) <= (marking.within or 0)
        if result.is_cut and "E" not in result.text and _decimals(number) > _decimals(result.text):
            beyond = (theirs - ours) / math.copysign(10 ** -_decimals(result.text), ours)
            return -0.5 <= round(beyond, 6) < 1  # rounding or cutting would give the model's digits
        return math.isclose(theirs, ours, rel_tol=_EIGHT_DIGITS)


def _decimals(number: str) -> int:
    return len(number.partition(".")[2])


def _by_layout(rows: list[Printed]) -> defaultdict[tuple[str, int], list[Printed]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.layout, len(row.numbers)].append(row)
    return groups


def _covers(points: set[Point], others: set[Point]) -> bool:
    return all(any((x + dx, y + dy) in points for dx, dy in _NEARBY) for x, y in others)


def _look(row: Printed) -> tuple[str, str]:
    """Rows with the same words on the same device cannot be told apart by a reader."""
    return row.device, row.layout.replace("#", "")
