"""The verdict on a study: whether its values come out, and what its runs leave untested."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from basic.syntax.keywords import token
from basic.syntax.lexer import label_of
from pc1500.analysis.suspicion import silent_habits
from pc1500.formats.programs.image import basic_lines
from pc1500.machine import MAX_STEPS
from pc1500.notice import Notice, Place, counted
from pc1500.ocr.errata import Scan, corrected, is_named, open_page
from pc1500.study.chance import weigh
from pc1500.study.file import Study, read_study
from pc1500.study.omissions import Omission, leave_out
from pc1500.study.running import Outcome, lost_keys, perform
from pc1500.study.words import Word, words_in

Listing = str | os.PathLike[str] | None
Progress = Callable[[float, str], object]  # is given the share of the runs that are done, and what comes next


class Findings(NamedTuple):
    study: Study
    scan: Scan  # with the errata applied
    image: bytes | None  # None if some line cannot be stored, so that nothing was run
    outcomes: list[Outcome]  # one for each run
    trials: list[Omission]
    unreached: list[int]
    problems: list[str]  # all that fails the study, apart from the values themselves
    notes: list[Notice]
    chance: float | None = None  # that the values would all be found by accident, if they are all found
    doubts: Sequence[Notice] = ()  # why they are too little to go by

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
    def verdict(self) -> str:
        if self.problems or self.found < self.published:
            return "not reproduced"
        return "inconclusive" if self.doubts else "reproduced"

    @property
    def is_reproduced(self) -> bool:
        return self.verdict == "reproduced"

    @property
    def summary(self) -> str:
        values = counted(self.published, "published value")
        text = f"{self.verdict.capitalize()}: {self.found:,} of {values} found"
        if errata := sum(bool(trial.places) for trial in self.trials):
            text += ", with 1 erratum" if errata == 1 else f", with {errata} errata"
        if self.doubts:
            text += f", but {self.doubts[0].worded()}"
        return " ".join([text + ".", *self.problems[:1]])


def examine(
    study: Study | str | os.PathLike[str],
    listing: Listing = None,
    max_steps: int = MAX_STEPS,
    *,
    progress: Progress = lambda share, doing: None,
) -> Findings:
    """Do all that a study asks. `listing` takes the place of the study's own.

    Raises InputError for a study that could show nothing, or whose errata do not fit its listing.
    """
    study = study if isinstance(study, Study) else read_study(study)
    _refuse_empty(study)
    original, runs = _open_listing(study, listing), len(study.runs)

    def tell(erratum: int, run: int) -> None:
        without = f" without erratum {erratum} of {len(study.errata)}" if erratum else ""
        progress((erratum + run / runs) / (len(study.errata) + 1), f"run {run + 1} of {runs}{without}")

    findings = _judge(study, original, max_steps, partial(tell, 0))
    findings.trials.extend(
        leave_out(study, original, findings.image, findings.outcomes, index, places, partial(tell, index + 1))
        for index, places in enumerate(corrected(original, study.errata)[1])
    )
    return findings


def judge(
    study: Study,
    listing: Listing = None,
    max_steps: int = MAX_STEPS,
    tick: Callable[[], object] | None = None,
) -> Findings:
    """The verdict of `examine`, without leaving the errata out. `tick` is called often, and may raise."""
    _refuse_empty(study)
    return _judge(study, _open_listing(study, listing), max_steps, lambda run: tick and tick())


def _judge(study: Study, original: Scan, max_steps: int, tick: Callable[[int], object]) -> Findings:
    likely, places = corrected(original, study.errata)
    _refuse_idle_errata(study, original, places)
    scan = likely.as_numbered()
    problems = [f"{fault}." for fault in scan.faults()]
    notes = [*scan.notes, *_guessed_numbers(likely), *_planted_values(study)]
    if problems:
        return Findings(study, scan, None, [], [], [], problems, notes)
    image = scan.image()
    outcomes = [perform(study, run, image, max_steps, partial(tick, n)) for n, run in enumerate(study.runs)]
    for number, outcome in enumerate(outcomes, 1):
        if outcome.fault:
            problems.append(f"Run {number} fails: {outcome.ending}.")
        notes += (note.changed(text=f"in run {number}, {note.text}") for note in lost_keys(outcome))
    notes += dict.fromkeys(notice for outcome in outcomes for notice in outcome.machine.notices)
    findings = Findings(study, scan, image, outcomes, [], _unreached(image, outcomes), problems, notes)
    if study.sha256 not in ("", findings.sha256):
        problems.append("The restored listing is not the one that the study's sha256 describes.")
    if not findings.is_reproduced:
        notes += silent_habits(image)  # such as a PC-1211's products, which give a wrong number and no error
        return findings
    chance, doubts = weigh(study, image, outcomes)
    return findings._replace(chance=chance, doubts=doubts)


def restored_image(study: Study, listing: Listing = None) -> bytes:
    """The study's program, with its errata applied. `listing` takes the place of the study's own."""
    original = _open_listing(study, listing)
    likely, places = corrected(original, study.errata)
    _refuse_idle_errata(study, original, places)
    image = likely.as_numbered().image()
    if study.sha256 not in ("", hashlib.sha256(image).hexdigest()):
        raise study.error(f"{original.name}, restored, is not the listing that sha256 describes", "sha256")
    return image


def _refuse_empty(study: Study) -> None:
    if not any(run.values or run.figure for run in study.runs):
        raise study.error('there is nothing to verify: give a [[run]] with values = ["...", ...]', "run")


def _open_listing(study: Study, listing: Listing) -> Scan:
    if not (path := listing or study.listing):
        raise study.error('names no listing: add listing = "FILE" at its top, or give --listing FILE')
    return open_page(path)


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
