"""Running a draft of the listing, and saying how far it is from what was published."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from decimal import Decimal
from difflib import SequenceMatcher
from hashlib import blake2b
from math import ceil, log10
from typing import NamedTuple

from basic.errors import BasicError
from basic.syntax.tokens import Line, image_of
from pc1500.ocr.proof import Edit, edited
from pc1500.ocr.scan import ScannedLine, tokens_of
from pc1500.study.file import Study
from pc1500.study.matching import Value
from pc1500.study.running import perform
from pc1500.study.words import number_of

Draft = frozenset[Edit]

NUMBER = -1  # an edit that starts here gives the line the number that it is known by
DIGIT = 2.3  # what one more right digit is worth, in the units of a slip's cost
MASK_ERROR = 36
_UNREADABLE = b"?"  # stands for a line that cannot be stored, and stops the machine there
_PAST_A_FAULT, _PER_LINE = 15, 0.4  # tuned: the gain for getting further
_WRONG_VALUE, _LAST_DIGIT_OFF, _OTHER_DECIMALS = 2, 1.0, 0.5  # tuned: the loss for one value
_SPARE_STEPS, _STEPS_PAST_A_FAULT = 1000, 20_000


class Stop(NamedTuple):
    """A run that did not end well."""

    run: int
    line: int
    error: int | None  # None at a limit, or for a key that is never asked for
    step: int
    column: int
    words: str

    @property
    def reach(self) -> tuple[int, ...]:
        """How far the run came. A number that overflows its mask has at least been worked out."""
        return self.run, self.step, self.error == MASK_ERROR, self.column


class Trial(NamedTuple):
    values: tuple[Value, ...]  # of all the runs
    printed_in: tuple[int | None, ...]  # the line of each value's word
    stops: tuple[Stop, ...]
    reached: frozenset[int]
    steps: int  # of the longest run
    loss: float

    @property
    def found(self) -> int:
        return sum(value.found for value in self.values)

    @property
    def is_reproduced(self) -> bool:
        return not self.stops and self.found == len(self.values)

    @property
    def summary(self) -> str:
        count = f"{self.found} of {len(self.values)} values"
        return f"{self.stops[0].words}, and {count}" if self.stops else count

    def gain_over(self, old: "Trial") -> float:
        """How much better this is: values that are closer, and faults that are passed."""
        gain = old.loss - self.loss + _PAST_A_FAULT * (len(old.stops) - len(self.stops))
        if old.stops and self.stops and len(old.stops) == len(self.stops):
            before, now = old.stops[0], self.stops[0]
            if before[1:3] != now[1:3] or before.column != now.column:
                is_further = now.reach > before.reach
                is_further &= len(self.reached) >= len(old.reached) and now.error is not None
                gain += _PAST_A_FAULT * (1 if is_further else -1)
        if old.stops or self.stops:
            gain += _PER_LINE * (len(self.reached) - len(old.reached))
        return gain

    def fits_as_well_as(self, other: "Trial") -> bool:
        keeps = all(mine.found >= its.found for mine, its in zip(self.values, other.values, strict=True))
        return keeps and all(stop[:3] in [each[:3] for each in other.stops] for stop in self.stops)


class Bench:
    """Tries drafts, each at most once. `tick` is called before and during each run, and may raise."""

    def __init__(
        self,
        study: Study,
        lines: Mapping[int, ScannedLine],
        rest: bytes,
        max_steps: int,
        tick: Callable[[], object],
    ) -> None:
        self.lines, self.max_steps, self.tick = lines, max_steps, tick
        self.tried = 0
        self._study, self._rest = study, rest
        self._trials: dict[tuple[bytes, int], Trial] = {}  # by checksum, and by the limit if it was reached

    def listing(self, draft: Draft) -> list[tuple[int, str]]:
        edits = defaultdict(list)
        for edit in draft:
            edits[edit.line].append(edit)
        listing = []
        for number, line in self.lines.items():
            changes = [edit for edit in edits.get(number, ()) if edit.start != NUMBER]
            is_as_written = len(changes) == len(edits.get(number, ())) and re.fullmatch(
                r"[1-9]\d{,3}", line.written
            )
            text = edited(line.text, changes) if changes else line.text
            listing.append((int(line.written) if is_as_written else number, text))
        return sorted(listing)

    def image(self, draft: Draft) -> bytes:
        lines = (Line(number, tokens_of(number, text) or _UNREADABLE) for number, text in self.listing(draft))
        return image_of(lines) + self._rest

    def trial(self, draft: Draft, like: Trial | None = None) -> Trial:
        """Run a draft, but not far longer than the one that it is `like`: it has then gone into a loop."""
        steps = self.max_steps
        if like:
            is_cut_short = any(stop.error for stop in like.stops)
            usual = 2 * like.steps + (_STEPS_PAST_A_FAULT if is_cut_short else _SPARE_STEPS)
            steps = min(steps, usual if like.steps < steps else _STEPS_PAST_A_FAULT)
        image = self.image(draft)
        key = blake2b(image, digest_size=16).digest()
        known = self._trials.get((key, 0)) or self._trials.get((key, steps))
        if not known:
            self.tick()
            self.tried += 1
            known = self._run(image, steps)
            self._trials[key, steps if known.steps >= steps else 0] = known
        return known

    def last_known(self, draft: Draft) -> Trial:
        """The draft's trial if it has had one, and otherwise one in which nothing came out."""
        key = blake2b(self.image(draft), digest_size=16).digest()
        values = tuple(Value(each, False, None) for run in self._study.runs for each in run.values)
        stop = Stop(0, 0, None, 0, 0, "there was no time to finish it")
        unrun = Trial(values, (None,) * len(values), (stop,), frozenset(), 0, 0)
        return self._trials.get((key, 0)) or self._trials.get((key, self.max_steps), unrun)

    def _run(self, image: bytes, max_steps: int) -> Trial:
        values: list[Value] = []
        printed_in: list[int | None] = []
        stops, reached, steps = [], set[int](), 0
        for index, run in enumerate(self._study.runs):
            outcome = perform(self._study, run, image, max_steps, self.tick)
            basic, fault = outcome.machine.basic, outcome.fault
            values += outcome.values
            printed_in += [each.word and outcome.outputs[each.word.row].line for each in outcome.values]
            reached, steps = reached | outcome.reached.keys(), max(steps, basic.steps)
            if isinstance(fault, BasicError):
                stops.append(
                    Stop(index, fault.line or 0, fault.number, basic.steps, fault.column or 0, str(fault))
                )
            elif fault:
                stops.append(Stop(index, basic.previous_line, None, basic.steps, 0, str(fault)))
        loss = sum(map(_loss, values))
        return Trial(tuple(values), tuple(printed_in), tuple(stops), frozenset(reached), steps, loss)


def miss(value: Value) -> float | None:
    """The printed number less the published one, in units of that one's last digit."""
    published = number_of(value.published)
    if published is None or not value.word or value.word.value is None:
        return None
    return float((value.word.value - published).scaleb(-_place(published)))


def wrong_digits(value: Value) -> int:
    """How many digits of a published value would have to be misprints, for the program to be right."""
    published, printed = number_of(value.published), value.word and value.word.value
    if published is None or printed is None:
        return len(_digits(published)) if published is not None else 3
    wanted, got = _digits(published), _digits(Decimal(f"{printed:.{max(0, -_place(published))}f}"))
    same = sum(block.size for block in SequenceMatcher(None, wanted, got).get_matching_blocks())
    return max(1, min(max(len(wanted), len(got)) - same, ceil(log10(abs(miss(value) or 0) + 1)), len(wanted)))


def _loss(value: Value) -> float:
    published, off = number_of(value.published), miss(value)
    if value.found:  # but a mask is likelier to have as many decimals as the paper
        printed = value.word.value if value.word and value.word.is_cut else None
        differs = published is not None and printed is not None and _place(printed) != _place(published)
        return _OTHER_DECIMALS if differs else 0
    digits = len(_digits(published)) if published is not None else 3
    if off is None:
        return _WRONG_VALUE + DIGIT * (digits + 1)
    wrong = log10(min(abs(off), 1e99) + 1)
    word = value.word
    is_short = word and word.is_cut and _place(word.value or Decimal(0)) > _place(published or Decimal(0))
    if abs(off) < 1.5 and not is_short:
        return _LAST_DIGIT_OFF  # which luck would often mend
    return _WRONG_VALUE + DIGIT * (
        bool(is_short) + min(wrong, digits) + 1 - 1 / (1 + max(0, wrong - digits) / 3)
    )


def _digits(number: Decimal) -> str:
    return "".join(map(str, number.as_tuple().digits))


def _place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)
