"""Leaving each erratum out in turn, to see what the study needs it for."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from basic.syntax.keywords import token
from basic.syntax.lexer import label_of
from basic.syntax.tokens import lines_of
from pc1500.files import InputError
from pc1500.notice import counted
from pc1500.ocr.errata import Scan, corrected
from pc1500.study.file import Run, Study
from pc1500.study.matching import Value
from pc1500.study.running import Outcome, perform
from programs.erratum import Erratum

# With an erratum left out, a run may take so many times its own statements, and so many more.
_PATIENCE, _SPARE_STEPS = 5, 20_000
_MOST_EXAMPLES = 2


class Omission(NamedTuple):
    """An erratum, and what happens when it alone is left out."""

    erratum: Erratum
    places: int  # that it changes
    is_needed: bool | None  # for the values; None if that could not be tried
    found: int | None  # how many of them come out without it
    effect: str


class _Result(NamedTuple):
    """What is kept of a run, so that its machine can go."""

    values: list[Value]
    fault: str
    output: int  # a hash of all that it showed and drew
    is_reached: bool  # the erratum's line

    @classmethod
    def of(cls, outcome: Outcome, line: int) -> "_Result":
        output = *(each.text for each in outcome.outputs), *outcome.machine.tape.marks, outcome.ending
        fault = outcome.ending if outcome.fault else ""
        return cls(outcome.values, fault, hash(output), line in outcome.reached)

    @property
    def found(self) -> int:
        return sum(value.found for value in self.values)


def leave_out(
    study: Study,
    original: Scan,
    restored: bytes | None,
    outcomes: Sequence[Outcome],
    index: int,
    places: int,
    tick: Callable[[int], object],
) -> Omission:
    """Repeat the runs without one erratum, which changes so many `places`. `tick` gets each run's index."""
    erratum = study.errata[index]
    if not places:
        return Omission(erratum, 0, None, None, "it finds nothing to change in this copy")
    if restored is None:
        return Omission(erratum, places, None, None, "not tried, since the listing cannot be stored")
    if any(outcome.machine.basic.steps >= outcome.machine.max_steps for outcome in outcomes):
        return Omission(erratum, places, None, None, "not tried, since a run does not end")
    scan, _ = corrected(original, study.errata[:index] + study.errata[index + 1 :])
    try:
        image = scan.as_numbered().image()
    except InputError as error:
        return Omission(erratum, places, True, 0, error.cause)
    changed, pairs = _changed_lines(restored, image), []
    known: dict[Run, _Result] = {}
    for number, (run, outcome) in enumerate(zip(study.runs, outcomes, strict=True)):
        result = _Result.of(outcome, erratum.line)
        if run not in known and (changed is None or changed & outcome.reached.keys()):
            tick(number)
            limit = min(outcome.machine.max_steps, outcome.machine.basic.steps * _PATIENCE + _SPARE_STEPS)
            known[run] = _Result.of(perform(study, run, image, limit, manner=outcome.manner), erratum.line)
        pairs.append((result, known.get(run, result)))
    is_needed = any(b.found < a.found or (b.fault and not a.fault) for a, b in pairs)
    return Omission(erratum, places, is_needed, sum(b.found for _, b in pairs), _effect(pairs))


def _changed_lines(a: bytes, b: bytes) -> set[int] | None:
    """The lines in which two programs differ, or None if that could matter to a run that never reaches them.

    GOTO looks for numbers and labels, and READ for DATA, in lines that do not run.
    """
    left, right = dict(lines_of(a)), dict(lines_of(b))
    if left.keys() != right.keys():
        return None
    changed = {number for number in left if left[number] != right[number]}
    for here, there in ((left[number], right[number]) for number in changed):
        if label_of(here)[0] != label_of(there)[0] or token("DATA") in here + there:
            return None
    return changed


def _effect(pairs: list[tuple[_Result, _Result]]) -> str:
    """The difference between the runs with an erratum and those without it."""
    values = [pair for a, b in pairs for pair in zip(a.values, b.values, strict=True)]
    score = f"{sum(b.found for _, b in values)} of {counted(len(values), 'value')}"
    for number, (a, b) in enumerate(pairs, 1):
        if a.fault != b.fault:
            where = f" in run {number}" if len(pairs) > 1 else ""
            return f"{b.fault or 'no error'}{where}; {score}"
    if changed := [b for a, b in values if a.found != b.found or (not a.found and a.printed != b.printed)]:
        examples = [f"{b.printed or 'nothing'} for {b.published}" for b in changed[:_MOST_EXAMPLES]]
        return f"{score}: {', '.join(examples)}{', ...' if len(changed) > _MOST_EXAMPLES else ''}"
    if any(a.output != b.output for a, b in pairs):
        return f"the output changes, but still {score}"
    is_reached = any(result.is_reached for pair in pairs for result in pair)
    return "nothing changes" + ("" if is_reached else ": no run reaches the line")
