"""Whether a study's values come out, what each erratum is needed for, and what the runs leave untested."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from basic.syntax.keywords import token
from basic.syntax.lexer import label_of
from pc1500.files import InputError
from pc1500.formats.programs.image import basic_lines
from pc1500.machine import MAX_STEPS
from pc1500.notice import Notice, Place, counted
from pc1500.ocr.errata import Scan, corrected, is_named, open_scan
from pc1500.study.file import Run, Study, read_study
from pc1500.study.matching import Value, Word, agrees, as_published, number_of, words_in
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


class Findings(NamedTuple):
    study: Study
    scan: Scan  # with the errata applied
    image: bytes | None  # None if some line cannot be stored, so that nothing was run
    outcomes: list[Outcome]  # one for each run
    trials: list[Omission]
    unreached: list[int]
    problems: list[str]  # all that fails the study, apart from the values themselves
    notes: list[Notice]

    @property
    def sha256(self) -> str | None:
        return None if self.image is None else hashlib.sha256(self.image).hexdigest()

    @property
    def published(self) -> int:
        return sum(len(run.values) for run in self.study.runs)

    @property
    def found(self) -> int:
        return sum(outcome.found for outcome in self.outcomes)

    @property
    def is_reproduced(self) -> bool:
        return not self.problems and self.found == self.published

    @property
    def summary(self) -> str:
        verdict = "Reproduced" if self.is_reproduced else "Not reproduced"
        errata = sum(bool(trial.places) for trial in self.trials)
        text = f"{verdict}: {self.found:,} of {counted(self.published, 'published value')} found"
        if errata:
            text += ", with 1 erratum" if errata == 1 else f", with {errata} errata"
        return " ".join([text + ".", *self.problems[:1]])


def examine(
    study: Study | str | os.PathLike[str],
    listing: str | os.PathLike[str] | None = None,
    max_steps: int = MAX_STEPS,
) -> Findings:
    """Do all that a study asks. `listing` takes the place of the study's own.

    Raises InputError for a study that could show nothing, or whose errata do not fit its listing.
    """
    study = study if isinstance(study, Study) else read_study(study)
    if not any(run.values for run in study.runs):
        raise study.error('there is nothing to verify: give a [[run]] with values = ["...", ...]', "run")
    original = _open_listing(study, listing)
    likely, places = corrected(original, study.errata)
    _refuse_idle_errata(study, original, places)
    scan = likely.as_numbered()

    problems = [f"{fault}." for fault in scan.faults()]
    image = None if problems else scan.image()
    outcomes = [] if image is None else [perform(study, run, image, max_steps) for run in study.runs]
    problems += [f"Run {n} fails: {each.ending}." for n, each in enumerate(outcomes, 1) if each.fault]
    trials = [_omission(study, original, outcomes, index, count) for index, count in enumerate(places)]
    findings = Findings(study, scan, image, outcomes, trials, _unreached(image, outcomes), problems, [])
    if study.sha256 and findings.sha256 not in (study.sha256, None):
        problems.append("The restored listing is not the one that the study's sha256 describes.")
    return findings._replace(notes=[*scan.notes, *_guessed_numbers(likely), *_planted_values(study)])


def restored_image(study: Study, listing: str | os.PathLike[str] | None = None) -> bytes:
    """The study's program, with its errata applied. `listing` takes the place of the study's own."""
    original = _open_listing(study, listing)
    likely, places = corrected(original, study.errata)
    _refuse_idle_errata(study, original, places)
    image = likely.as_numbered().image()
    if study.sha256 not in ("", hashlib.sha256(image).hexdigest()):
        raise study.error(f"{original.name}, restored, is not the listing that sha256 describes", "sha256")
    return image


def _open_listing(study: Study, listing: str | os.PathLike[str] | None) -> Scan:
    if not (path := listing or study.listing):
        raise study.error('names no listing: add listing = "FILE" at its top, or give --listing FILE')
    return open_scan(path)


def comment_on(study: Study, run: Run, outcome: Outcome, value: Value) -> str:
    """What a reader should know about one value."""
    if (number := number_of(value.published)) is None:
        return ""
    published = as_published(value.published)[0]
    if value.found:
        is_echo = value.word and value.word.value in map(number_of, run.keys)
        return "also a typed key" if is_echo else ""
    if (word := value.word) and word.value is not None:
        if study.rounding != "cut" and agrees(published, word, "cut"):
            return 'agrees if the paper cut its digits off: rounding = "cut"'
        if study.rounding == "cut" and agrees(published, word):
            return "agrees if the paper rounded"
        if word.value == number:
            return "the program prints fewer digits than were published"
    alike = [word for word in outcome.words if agrees(published, word, study.rounding)]
    if any(not (word.is_fixed or word.is_index) for word in alike):
        return "printed, but not in this place in the order"
    return "printed only as part of a label" if alike else ""


def passed_over(outcome: Outcome) -> int:
    """How many printed numbers no published value accounts for. The more, the easier a chance match."""
    printed = sum(word.value is not None and not word.is_fixed for word in outcome.words)
    matched = (word for value in outcome.values if value.found for word in as_published(value.published))
    stand_ins = sum(not value.found and value.word is not None for value in outcome.values)
    return max(0, printed - stand_ins - sum(word.value is not None for word in matched))


def _refuse_idle_errata(study: Study, original: Scan, places: Sequence[int]) -> None:
    """Where the study knows its text by a checksum, a user's copy may be right already."""
    if study.sha256 or 0 not in places:
        return
    erratum = study.errata[index := places.index(0)]
    before, _ = corrected(original, study.errata[:index])
    text = next((line.text for line in before.lines if is_named(line, erratum)), None)
    if text is None:
        raise study.error(f"{original.name} has no line {erratum.line}", "erratum", index, "line")
    cause = f"{erratum.scanned!r} finds nothing to change in line {erratum.line}, which reads {text}"
    raise study.error(cause, "erratum", index, "scanned")


def _omission(study: Study, original: Scan, outcomes: list[Outcome], index: int, places: int) -> Omission:
    erratum = study.errata[index]
    if not places:
        return Omission(erratum, 0, None, None, "it finds nothing to change in this copy")
    if not outcomes:
        return Omission(erratum, places, None, None, "not tried, since the listing cannot be stored")
    if any(outcome.machine.basic.steps >= outcome.machine.max_steps for outcome in outcomes):
        return Omission(erratum, places, None, None, "not tried, since a run does not end")
    scan, _ = corrected(original, study.errata[:index] + study.errata[index + 1 :])
    try:
        image = scan.as_numbered().image()
    except InputError as error:
        return Omission(erratum, places, True, 0, error.cause)
    others = []
    for run, outcome in zip(study.runs, outcomes, strict=True):
        machine = outcome.machine
        limit = min(machine.max_steps, machine.basic.steps * _PATIENCE + _SPARE_STEPS)
        others.append(perform(study, run, image, limit))
    pairs = list(zip(outcomes, others, strict=True))
    is_needed = any(b.found < a.found or (b.fault and not a.fault) for a, b in pairs)
    return Omission(erratum, places, is_needed, sum(other.found for other in others), _effect(erratum, pairs))


def _effect(erratum: Erratum, pairs: list[tuple[Outcome, Outcome]]) -> str:
    """The difference between the runs with an erratum and those without it."""
    values = [pair for a, b in pairs for pair in zip(a.values, b.values, strict=True)]
    score = f"{sum(b.found for _, b in values)} of {counted(len(values), 'value')}"
    for number, (a, b) in enumerate(pairs, 1):
        if a.ending != b.ending and (a.fault or b.fault):
            where = f" in run {number}" if len(pairs) > 1 else ""
            return f"{b.ending if b.fault else 'no error'}{where}; {score}"
    if changed := [b for a, b in values if a.found != b.found or (not a.found and a.printed != b.printed)]:
        examples = [f"{b.printed or 'nothing'} for {b.published}" for b in changed[:_MOST_EXAMPLES]]
        return f"{score}: {', '.join(examples)}{', ...' if len(changed) > _MOST_EXAMPLES else ''}"
    if any(_output(a) != _output(b) for a, b in pairs):
        return f"the output changes, but still {score}"
    is_reached = any(erratum.line in outcome.reached for pair in pairs for outcome in pair)
    return "nothing changes" + ("" if is_reached else ": no run reaches the line")


def _output(outcome: Outcome) -> object:
    machine = outcome.machine
    return [output.text for output in outcome.outputs], machine.tape.marks, outcome.ending


def _unreached(image: bytes | None, outcomes: list[Outcome]) -> list[int]:
    """A remark has nothing to test, so it is not listed."""
    return [
        number
        for number, tokens in basic_lines(image or b"")
        if not any(number in outcome.reached for outcome in outcomes)
        and not tokens[label_of(tokens)[1] :].startswith(token("REM"))
    ]


def _guessed_numbers(scan: Scan) -> Iterator[Notice]:
    for line, taken in zip(scan.lines, scan.as_numbered().lines, strict=True):
        place = Place(scan.name, line.row)
        if line.number != taken.number:
            yield Notice(
                f"line {taken.number} stands where line {line.number} would fit", kind="order", place=place
            )
        elif line.written.lstrip("0") != str(line.number):
            seen = f"{line.written!r}" if line.written else "a row without a number"
            yield Notice(f"{seen} is read as line {line.number}", kind="line-number", place=place)


def _planted_values(study: Study) -> Iterator[Notice]:
    """An erratum that holds the answer proves nothing by giving it."""

    def numbers(text: str) -> list[Word]:
        return [word for word in words_in(text) if word.value is not None and len(word.text) > 2]

    published = {word.value for run in study.runs for value in run.values for word in numbers(value)}
    for erratum in study.errata:
        new = {w.value for w in numbers(erratum.restored)} - {w.value for w in numbers(erratum.scanned)}
        if planted := new & published:
            text = f"The erratum for line {erratum.line} itself holds the published value {planted.pop()}"
            yield Notice(text, kind="planted-value")
