"""The whole job: proofread, search, weigh, and write up. It can be stopped at any time."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.formats.programs.listing import line_text, to_listing
from pc1500.ocr.errata import Scan, corrected, open_page
from pc1500.ocr.proof import Edit
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.scan import tokens_of
from pc1500.study.file import Study
from pc1500.study.findings import judge
from pc1500.study.matching import Value
from pc1500.study.mend import evidence, proposals
from pc1500.study.mend.moves import Moves
from pc1500.study.mend.search import Search
from pc1500.study.mend.trials import NUMBER, Bench
from programs.erratum import Erratum

SECONDS = 270  # so that a slow machine too has started, searched and reported within five minutes
MAX_STEPS = 200_000
_SEARCH_SHARE, _LEAST_SHARE = 0.88, 0.5  # of the time; the rest is for weighing what was found
_TRIALS_TO_WEIGH = 3  # for each change
_MOST_NAMED = 30  # readings in one remark
_INTERRUPTED = "interrupted"


class Progress(NamedTuple):
    share: float  # of the time that is allowed
    doing: str


class Mended(NamedTuple):
    listing: str
    errata: list[Erratum]  # to follow those that the study has
    values: tuple[Value, ...]
    stops: list[str]
    open_questions: list[str]
    trials: int
    cut_short: str  # why the search did not come to its end, if it did not
    is_reproduced: bool


class _OutOfTime(Exception):
    pass


class _Watch:
    """Keeps each stage within its share of the time. `tick` reports progress, and ends a late stage."""

    def __init__(
        self, seconds: float, clock: Callable[[], float], report: Callable[[Progress], object]
    ) -> None:
        self._seconds, self._clock, self._report, self._start = seconds, clock, report, clock()
        self.used, self.share = 0.0, 1.0
        self.doing: Callable[[], str] = str
        self.cut_short = ""

    def tick(self) -> None:
        self.used = (self._clock() - self._start) / self._seconds
        self._report(Progress(min(self.used, 1), self.doing()))
        if self.used > self.share:
            raise _OutOfTime

    @contextmanager
    def stage(self, doing: str, share: float = 1) -> Iterator[None]:
        self.doing, self.share = lambda: doing, share
        try:
            yield
        except _OutOfTime:
            self.cut_short = self.cut_short or f"stopped at the limit of {self._seconds:g} seconds"
        except KeyboardInterrupt:
            self.cut_short = _INTERRUPTED


def mend(
    study: Study,
    listing: str | os.PathLike[str] | None = None,
    *,
    seconds: float = SECONDS,
    max_steps: int = MAX_STEPS,
    report: Callable[[Progress], object] = lambda progress: None,
    clock: Callable[[], float] = time.monotonic,
) -> Mended:
    """Search for the smallest look-alike changes with which a study's listing gives its values."""
    watch, scan = _Watch(seconds, clock, report), None
    with watch.stage("reading the picture"):
        scan = _scan(study, listing, watch.tick)
    if scan is None:
        raise study.error(f"reading its listing was {watch.cut_short}")
    reader = Proofreader(scan.lines, tick=watch.tick)
    with watch.stage("reading", _SEARCH_SHARE):
        reader.read(watch.tick)
    lines = {number: proof.line for number, proof in reader.proofs.items()}
    bench, moves = Bench(study, lines, scan.rest, max_steps, watch.tick), Moves(reader, study)
    numbers = (Edit(n, NUMBER, NUMBER, "") for n, line in lines.items() if line.written != str(n))
    search = Search(bench, reader, moves, frozenset(numbers).union(*moves.base.values()))

    selection = evidence.unweighed(bench, reader, search.draft)
    if not watch.cut_short:
        _search(watch, bench, search)
    questions = ["The changes could not be tried one by one, so only the proofreader's are proposed."]
    with watch.stage("weighing each change"):
        selection, questions = evidence.weigh(bench, reader, search.draft, search.taken), []

    texts, trial = bench.listing(selection.draft), selection.trial
    unread = [number for number, text in texts if not tokens_of(number, text)]
    is_reproduced = False
    if trial.is_reproduced and trial.values and not (unread or questions):
        with watch.stage("verifying"):
            errata = (*study.errata, *proposals.errata(bench, selection, {}))
            is_reproduced, questions = _verified(study._replace(errata=errata), listing, watch.tick)

    rivals: dict[frozenset[Edit], list[str]] = {}
    doubts: list[str] = []
    if selection.changes and watch.cut_short != _INTERRUPTED:
        with watch.stage("looking for rivals"):
            rivals.update(proposals.rivals(bench, moves, search, selection))
            doubts.extend(proposals.toss_ups(bench, reader, moves, selection))
    return Mended(
        _as_text(texts) if unread else to_listing(bench.image(selection.draft)),
        list(proposals.errata(bench, selection, rivals)),
        trial.values,
        [stop.words for stop in trial.stops],
        [*questions, *_open_questions(bench, reader, moves, selection, unread, doubts)],
        bench.tried,
        watch.cut_short,
        is_reproduced,
    )


def _search(watch: _Watch, bench: Bench, search: Search) -> None:
    """Search for as long as leaves time to weigh the changes, at the pace of the trials so far."""
    start = watch.used

    def doing() -> str:
        needed = _TRIALS_TO_WEIGH * (len(search.draft) + 1) * (watch.used - start) / max(bench.tried, 1)
        watch.share = max(_LEAST_SHARE, min(_SEARCH_SHARE, 1 - needed))
        return f"{bench.tried:,} trials; {search.trial.summary}"

    with watch.stage("searching"):
        watch.doing = doing
        search.run()


def _verified(
    study: Study, listing: str | os.PathLike[str] | None, tick: Callable[[], None]
) -> tuple[bool, list[str]]:
    """Whether `verify` would call this study Reproduced, and if not, what it would say."""
    try:
        findings = judge(study, listing, tick=tick)
    except InputError as error:
        return False, [f"With these errata, `verify` refuses the study: {error.cause}."]
    return findings.is_reproduced, [] if findings.is_reproduced else [
        f"With these errata, `verify` says: {findings.summary}"
    ]


def _scan(study: Study, listing: str | os.PathLike[str] | None, tick: Callable[[], None]) -> Scan:
    if not (path := listing or study.listing):
        raise study.error("this study names no listing; give your copy with --listing")
    scan, counts = corrected(open_page(path, lambda share, doing: tick()), study.errata)
    if 0 in counts:
        at = counts.index(0)
        raise study.error(
            f"this erratum finds nothing to change in line {study.errata[at].line}", "erratum", at
        )
    lines = {line.number: line for line in scan.lines}
    for line in (line for line in scan.lines if line.text != lines[line.number].text):
        cause = (
            f"line {line.number} stands at row {lines[line.number].row} too, with other text; renumber one"
        )
        raise InputError(cause, scan.name, line.row)
    return scan._replace(lines=tuple(lines[number] for number in sorted(lines)))


def _as_text(lines: list[tuple[int, str]]) -> str:
    stored = ((number, text, tokens_of(number, text)) for number, text in lines)
    return "".join(f"{number} {line_text(tokens) if tokens else text}\n" for number, text, tokens in stored)


def _some(readings: list[str]) -> str:
    more = [f"and {len(readings) - _MOST_NAMED} more"] if readings[_MOST_NAMED:] else []
    return "; ".join(readings[:_MOST_NAMED] + more)


def _open_questions(
    bench: Bench,
    reader: Proofreader,
    moves: Moves,
    selection: evidence.Selection,
    unread: list[int],
    doubts: list[str],
) -> Iterator[str]:
    def listed(numbers: list[int]) -> str:
        return f"line{'s' if numbers[1:] else ''} {', '.join(map(str, numbers))}"

    if not selection.trial.values:
        yield "The study has no published values, so nothing can confirm the listing."
    if unread:
        yield f"No reading was found for {listed(unread)}. The machine cannot hold the text as it is."
    if beyond := sorted(({edit.line for edit in selection.invented} | moves.given_up) - {*unread}):
        yield f"Part of {listed(beyond)} is too damaged to read. Copy it from the page, as an erratum."
    if reader.look_alikes.font:
        yield "This scan takes a slashed zero for 8. Compare each 8 that no value tests with the page."
    for change in selection.refused:
        what = " and ".join(proposals.described(bench, change.edits, change.edits))
        yield f"{what} would give {', '.join(change.lost)}. That is too little to change a sound line for."
    if guesses := [each for c in selection.doubted for each in proposals.described(bench, c.edits, c.edits)]:
        yield f"These readings are likelier, but the scan's own are good BASIC: {_some(guesses)}."
    if doubts:
        yield f"These readings fit as well as the scan's own: {_some(list(dict.fromkeys(doubts)))}."
    unreached = [number for number in reader.proofs if number not in selection.trial.reached]
    if unreached and selection.trial.reached:
        yield f"No run reaches {listed(unreached)}, so no value vouches for what stands there."
    if selection.changes:
        yield "No value vouches for remarks, for the text of strings, or for digits too small to show."
