"""The whole job: proofread, search, weigh, and write up. It can be stopped at any time."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pc1500.files import InputError
from pc1500.formats.programs.listing import line_text, to_listing
from pc1500.ocr.errata import Scan, corrected, open_scan
from pc1500.ocr.proofreading import Edit, Proofreader
from pc1500.ocr.scan import tokens_of
from pc1500.study.file import Study
from pc1500.study.matching import Value
from pc1500.study.mend import evidence, proposals
from pc1500.study.mend.moves import Moves
from pc1500.study.mend.search import Search
from pc1500.study.mend.trials import NUMBER, Bench
from programs.erratum import Erratum

SECONDS = 270  # so that a slow machine too has started, searched and reported within five minutes
MAX_STEPS = 200_000
_SEARCH_SHARE = 0.88  # of the time; the rest is for weighing what was found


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
    def __init__(
        self, seconds: float, clock: Callable[[], float], report: Callable[[Progress], object]
    ) -> None:
        self._seconds, self._clock, self._report, self._start = seconds, clock, report, clock()
        self.cut_short = ""

    def ticker(self, share: float, doing: Callable[[], str]) -> Callable[[], None]:
        def tick() -> None:
            used = (self._clock() - self._start) / self._seconds
            self._report(Progress(min(used, 1), doing()))
            if used > share or (self.cut_short == "interrupted" and share <= 1):
                raise _OutOfTime

        return tick

    @contextmanager
    def while_allowed(self) -> Iterator[None]:
        try:
            yield
        except _OutOfTime:
            self.cut_short = self.cut_short or f"stopped at the limit of {self._seconds:g} seconds"
        except KeyboardInterrupt:
            self.cut_short = "interrupted"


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
    watch, scan = _Watch(seconds, clock, report), _scan(study, listing)
    reader = Proofreader(scan.lines)
    with watch.while_allowed():
        reader.read(watch.ticker(_SEARCH_SHARE, lambda: "reading"))
    bench = Bench(
        study, {number: proof.line for number, proof in reader.proofs.items()}, scan.rest, max_steps
    )
    moves = Moves(reader, study)
    numbers = (Edit(n, NUMBER, NUMBER, "") for n, line in bench.lines.items() if line.written != str(n))
    base = frozenset(numbers).union(*moves.base.values())

    search = Search(bench, reader, moves, base)
    with watch.while_allowed():
        bench.tick = watch.ticker(_SEARCH_SHARE, lambda: f"{bench.tried:,} trials; {search.trial.summary}")
        search.run()
    bench.tick = watch.ticker(float("inf"), lambda: "weighing each change")
    selection = evidence.weigh(bench, reader, search.draft, search.taken)

    rivals: dict[frozenset[Edit], list[str]] = {}
    doubts: list[str] = []
    with watch.while_allowed():
        bench.tick = watch.ticker(1, lambda: "looking for rivals")
        rivals.update(proposals.rivals(bench, moves, search, selection))
        doubts.extend(proposals.toss_ups(bench, reader, moves, selection) if selection.changes else ())

    lines = bench.listing(selection.draft)
    unread = [number for number, text in lines if not tokens_of(number, text)]
    return Mended(
        _as_text(lines) if unread else to_listing(bench.image(selection.draft)),
        list(proposals.errata(bench, selection, rivals)),
        selection.trial.values,
        [stop.words for stop in selection.trial.stops],
        list(_open_questions(bench, reader, selection, unread, doubts)),
        bench.tried,
        watch.cut_short,
        selection.trial.is_reproduced and bool(selection.trial.values) and not unread,
    )


def _scan(study: Study, listing: str | os.PathLike[str] | None) -> Scan:
    if not (path := listing or study.listing):
        raise study.error("this study names no listing; give your copy with --listing")
    scan, counts = corrected(open_scan(path), study.errata)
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


def _open_questions(
    bench: Bench, reader: Proofreader, selection: evidence.Selection, unread: list[int], doubts: list[str]
) -> Iterator[str]:
    def listed(numbers: list[int]) -> str:
        return f"line{'s' if numbers[1:] else ''} {', '.join(map(str, numbers))}"

    if not selection.trial.values:
        yield "The study has no published values, so nothing can confirm the listing."
    if unread:
        yield f"No reading was found for {listed(unread)}. The machine cannot hold the text as it is."
    for change in selection.refused:
        what = " and ".join(proposals.described(bench, change.edits, change.edits))
        yield f"{what} would give {', '.join(change.lost)}. That is too little to change a sound line for."
    if guesses := [each for c in selection.doubted for each in proposals.described(bench, c.edits, c.edits)]:
        yield f"These readings are likelier, but the scan's own are good BASIC: {'; '.join(guesses)}."
    if doubts:
        yield f"These readings fit as well as the scan's own: {'; '.join(dict.fromkeys(doubts))}."
    if unreached := [number for number in reader.proofs if number not in selection.trial.reached]:
        yield f"No run reaches {listed(unreached)}, so no value vouches for what stands there."
    if selection.changes:
        yield "No value vouches for remarks, for the text of strings, or for digits too small to show."
