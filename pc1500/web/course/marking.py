"""Marking by a model answer: on the same keys, a student's program must print the model's results.

Labels, units, headings, masks and the order of different results are the student's own affair.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pc1500.web.course.attempt import Attempt, Case, Miss, Printed, Trial, numbers_in

DEVICES = ("tape", "display")


class Marking(NamedTuple):
    """The cases to try, and how closely the results must match."""

    cases: Sequence[Case]
    within: float = 0  # how far a number may lie from the model's
    same_digits: bool = False  # 12 is then not 12.0
    last_only: bool = False  # of each of the model's rows, only the last number is a result
    on_tape: bool = False  # the display does not count
    words: Sequence[str] = ()  # each of these must appear as often as in the model's output

    def is_same(self, one: str, other: str) -> bool:
        if self.same_digits and len(one.partition(".")[2]) != len(other.partition(".")[2]):
            return False
        return abs(float(one) - float(other)) <= self.within

    def has(self, numbers: Sequence[str], wanted: str) -> bool:
        return any(self.is_same(number, wanted) for number in numbers)


def mark(attempt: Attempt, model: Attempt, marking: Marking, mistakes: Mapping[Attempt, str]) -> None:
    """Raise `Miss` at the first case that goes wrong. A known mistake's hint goes only with its results."""
    for case in marking.cases:
        trial, expected = attempt.run(case), model.run(case)
        typed = numbers_in(" ".join(case.keys) + " " + case.data.replace(",", " "))
        wish = _unmet(trial, expected, marking, typed)
        for mistake, hint in mistakes.items():
            if wrong := _shared_mistake(trial, expected, mistake, case, marking, typed):
                raise trial.miss(f"{wish or f'the program still prints {wrong[0]}.'} {hint}")
        if wish:
            raise trial.miss(wish)


def _unmet(trial: Trial, expected: Trial, marking: Marking, typed: list[str]) -> str | None:
    """The first way in which a run falls short of the model's, as the end of a sentence."""
    said, wanted = (_key_words(each, marking.words) for each in (trial, expected))
    if said != wanted:
        instead = f", but it says {', '.join(said)}" if said else ""
        return f"the program should say {', '.join(wanted) or 'nothing of that'}{instead}."
    used: dict[int, Printed] = {}
    for series in _results(expected, marking, typed):
        devices = DEVICES[:1] if marking.on_tape else DEVICES
        found = next(filter(None, (_find(series, trial, device, marking) for device in devices)), None)
        if not found:
            values = ", ".join(number for row in series for number in row)
            where = " on the tape" if marking.on_tape else ""
            how = ", row by row" if len(series) > 1 else ""
            return f"the program should print {values}{where}{how}."
        used |= found
    looks = {_look(row) for row in used.values()}
    for index, row in enumerate(trial.rows):
        others = [number for number in numbers_in(row.text) if not _is_typed(number, typed)]
        if index not in used and _look(row) in looks and others:
            return (
                f"the row with {others[-1]} is one too many. If it is no result, give it a label of its own."
            )
    return None


def _results(expected: Trial, marking: Marking, typed: list[str]) -> list[list[list[str]]]:
    """For each line of the model, the results in each row that it prints. An echo of an input is none."""
    by_line: dict[int | None, list[list[str]]] = {}
    for row in expected.rows:
        if (numbers := numbers_in(row.text)) and (row.device == "tape" or not marking.on_tape):
            others = [] if marking.last_only else [n for n in numbers[:-1] if not _is_typed(n, typed)]
            by_line.setdefault(row.line, []).append([*others, numbers[-1]])
    return list(by_line.values())


def _find(series: list[list[str]], trial: Trial, device: str, marking: Marking) -> dict[int, Printed]:
    """The rows, by their places, that hold a series of results in its order; none if one is lacking.

    The results of a single row may be spread over several.
    """
    rows = [(index, row) for index, row in enumerate(trial.rows) if row.device == device]
    found: dict[int, Printed] = {}
    for results in series:
        after = max(found, default=-1)
        for result in results:
            holders = ((at, row) for at, row in rows if marking.has(numbers_in(row.text), result))
            if not (holder := next(((at, row) for at, row in holders if at > after), None)):
                return {}
            found[holder[0]] = holder[1]
    return found


def _shared_mistake(
    trial: Trial, expected: Trial, mistake: Attempt, case: Case, marking: Marking, typed: list[str]
) -> list[str]:
    """The wrong numbers of a known mistake, if the student's program prints them all."""
    try:
        theirs = numbers_in(mistake.run(case).text)
    except Miss:
        return []
    right, printed = numbers_in(expected.text), numbers_in(trial.text)
    wrong = [number for number in theirs if not marking.has(right, number) and not _is_typed(number, typed)]
    return wrong if all(marking.has(printed, number) for number in wrong) else []


def _is_typed(number: str, typed: list[str]) -> bool:
    return any(float(number) == float(each) for each in typed)


def _key_words(trial: Trial, words: Sequence[str]) -> list[str]:
    """Those on the tape, or on the display if the tape has none."""
    found = {device: list[str]() for device in DEVICES}
    for row in trial.rows:
        found[row.device] += [word for word in re.findall(r"\w+", row.text.upper()) if word in words]
    return found["tape"] or found["display"]


def _look(row: Printed) -> tuple[str, ...]:
    """Rows with the same look on the same device cannot be told apart by a reader."""
    return (row.device, *re.findall("[A-Za-z]+", re.sub(r"(?<=\d)E[- ]\d\d", "", row.text)))
