"""How easily the values that were found could have matched if the paper were wrong.

A value's chance is the share of the numbers like it that the run would have matched just as well, in the
room that the other values leave to it. A loop's counter or an echoed key would have matched anyway.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from math import prod
from typing import NamedTuple

from pc1500.notice import Cure, Notice, caution
from pc1500.operator.record import Device
from pc1500.study.file import Run, Study
from pc1500.study.matching import Value
from pc1500.study.running import Outcome, perform
from pc1500.study.words import Word, agrees, as_published, last_place, shortened

MOST_CHANCE = 0.25  # of all the values together. One digit that nothing else could have given has 0.1.
_CROWDED = 0.5  # a value with this chance is not vouched for by the others, unless it stands beside one
_DIGIT_CHANCE = 0.1
_MOST_DROPPED = 4  # digits, in which a value's rivals may differ from it
_WORDS_CHANCE = 0.1  # of a value without a number: a program has few such answers to choose from
_MOST_PLACES, _MOST_RIVALS, _MOST_PROBES = 20, 2000, 10  # that are weighed for one value, and tried in all

_REASONS = {  # why a match may be weak, and what would settle it
    "echo": ("only repeats a typed key", "add a result that the program works out"),
    "counter": ("is only one step of a count", "list the result beside it too, or the whole count"),
    "prompt": ("is one digit in a question", "give it with its label, or leave it out"),
    "crowd": ("is one of many like it", "give more of its digits, its label, or the values around it"),
}

Origin = tuple[int | None, int, int]  # a statement's line and column, and which of its numbers


class Weight(NamedTuple):
    chance: float
    reason: str = "crowd"  # why it may be high: one of _REASONS


def weigh(study: Study, image: bytes, outcomes: Sequence[Outcome]) -> tuple[float, list[Notice]]:
    """The chance that all the values match by accident, and a notice for each that is too weak a match."""
    if not any(run.values for run in study.runs):
        return 1, [caution("a figure is not judged", "figure", cure=Cure("to settle it, add values"))]
    runs = [_Matches(study, run, outcome) for run, outcome in zip(study.runs, outcomes, strict=True)]
    weights = {(n, at): run.weigh(value) for n, run in enumerate(runs) for at, value in enumerate(run.values)}

    def chance() -> float:
        return prod(weight.chance for weight in weights.values())

    for n, at in [place for place, weight in weights.items() if weight.reason == "echo"][:_MOST_PROBES]:
        if chance() > MOST_CHANCE and runs[n].is_worked_out(runs[n].values[at], image):
            weights[n, at] = runs[n].weigh(runs[n].values[at], echoes=False)
    notices, in_all = [], chance()
    for (n, at), (size, reason) in weights.items():
        is_adrift = size >= _CROWDED and reason != "echo" and not runs[n].is_anchored(at)
        if is_adrift or in_all > MOST_CHANCE:
            why, cure = _REASONS[reason]
            text = f"in run {n + 1}, {runs[n].values[at].published} {why}"
            notices.append(caution(text, reason, size=size, cure=Cure(f"to settle it, {cure}")))
    return in_all, notices


class _Matches:
    """Weighs the values of one run, all of which have been found."""

    def __init__(self, study: Study, run: Run, outcome: Outcome) -> None:
        self.values = outcome.values
        self._study, self._run, self._outcome, self._words = study, run, outcome, outcome.words
        self._keys = {_numbers(key) for key in (run.start.partition("RUN")[0], *run.keys)} - {()}
        self._typed = {numbers[0].value for numbers in self._keys if len(numbers) == 1}
        self._counters = set(self._counts())
        self._questions = {
            entry.step
            for entry, following in pairwise(outcome.record.entries)
            if (entry.device, following.device, entry.line) == (Device.DISPLAY, Device.PROMPT, following.line)
        }
        self._results = [at for at, word in enumerate(self._words) if word.is_result]

    def weigh(self, value: Value, echoes: bool = True) -> Weight:
        """At the best of its places."""
        places = {*value.places[:_MOST_PLACES], *value.places[-_MOST_PLACES:]}
        return min(self._weigh_at(value, at, echoes) for at in places)

    def is_anchored(self, index: int) -> bool:
        """Whether a value shares a row with one of its neighbours, or is the very next number to it."""
        words, neighbours = (
            self._words,
            self.values[max(index - 1, 0) : index] + self.values[index + 1 : index + 2],
        )
        theirs = {at + n for value in neighbours for at in value.places for n in range(len(value.wanted))}
        rows = {words[at].first_row for at in theirs}
        beside = {b for pair in pairwise(self._results) for a, b in (pair, pair[::-1]) if a in theirs}
        return any(at in beside or words[at].first_row in rows for at in self.values[index].places)

    def is_worked_out(self, value: Value, image: bytes) -> bool:
        """Whether a number only happens to equal a key: with that key changed, it does not follow suit."""
        run, numbers = self._run, [n for n, word in enumerate(value.wanted) if word.value is not None]
        places = {at + numbers[0] for at in value.places} if len(numbers) == 1 else set()
        if not places or (word := self._words[max(places)]).value is None:
            return False
        other = word.value - 1 if word.value > 1 else word.value + 1
        keys = [
            str(other) if [w.value for w in as_published(key)] == [word.value] else key for key in run.keys
        ]
        if keys == list(run.keys):
            return False
        machine, changed = self._outcome.machine, run._replace(keys=tuple(keys), values=())
        limit = min(machine.max_steps, 2 * machine.basic.steps + 1000)
        probe = perform(self._study, changed, image, limit, manner=self._outcome.manner)
        then = _by_origin(probe)
        return any(
            turn < len(then[origin]) and probe.words[then[origin][turn]].value != other
            for origin, now in _by_origin(self._outcome).items()
            for turn, at in enumerate(now)
            if at in places and self._words[at].value == word.value and at not in self._counters
        )

    def _weigh_at(self, value: Value, at: int, echoes: bool) -> Weight:
        there = range(at, at + len(value.wanted))
        free = [n for n in there if self._words[n].value is not None and not self._words[n].is_fixed]
        if not free:
            is_typed = value.published.strip().upper() in (key.strip().upper() for key in self._run.keys)
            return Weight(1, "echo") if is_typed else Weight(_WORDS_CHANCE)
        is_asked = self._outcome.outputs[self._words[at].row].step in self._questions
        if is_asked and len(there) == _digits(value.wanted[0]) == 1:  # as in the 0 of "OLD 0, NEW?"
            return Weight(1, "prompt")
        numbers = [self._words[n].value for n in free]
        if echoes and any(numbers == [word.value for word in key] for key in self._keys):
            return Weight(1, "echo")
        telling = [
            n for n in free if n not in self._counters and not (echoes and self._is_echo(self._words[n]))
        ]
        if not telling:
            return Weight(1, "counter" if free[0] in self._counters else "echo")
        if len(there) > 1 or at in self._results[-1:]:  # a label, or being the last answer, singles it out
            return Weight(prod(_DIGIT_CHANCE ** _digits(value.wanted[n - at]) for n in telling))
        return Weight(self._share(value, at))

    def _is_echo(self, word: Word) -> bool:
        if word.is_cut:
            return any(agrees(word, key[0], "cut") for key in self._keys if len(key) == 1)
        return word.value in self._typed

    def _share(self, value: Value, at: int) -> float:
        """Of the numbers that differ from a value in its last digits, how many would have matched too."""
        published, digits = value.wanted[0].value, _digits(value.wanted[0])
        assert published is not None
        is_exact = self._words[at].value == published  # then a number that must be rounded is no rival
        rivals = set()
        for n in range(max(value.room.start, at - _MOST_RIVALS), min(value.room.stop, at + _MOST_RIVALS)):
            word = self._words[n]
            if word.value is None or not word.is_result or n in self._counters or self._is_echo(word):
                continue
            rival = shortened(word.value, published, self._study.rounding)
            if rival != published and (rival == word.value or (rival and not is_exact)):
                rivals.add(rival)

        def head(number: Decimal, dropped: int) -> tuple[bool, int]:
            return number < 0, int(abs(number).scaleb(-last_place(published) - dropped))

        shares = (
            sum(head(rival, dropped) == head(published, dropped) for rival in rivals) / 10**dropped
            for dropped in range(1, min(digits, _MOST_DROPPED) + 1)
        )
        return float(max(shares)) + _DIGIT_CHANCE**digits

    def _counts(self) -> Iterator[int]:
        """The words of each count that one statement prints, unless the values list all of it."""
        listed = {at + n for value in self.values for at in value.places for n in range(len(value.wanted))}
        for places in _by_origin(self._outcome).values():
            stretches = [places[:1]]
            for before, at in pairwise(places):
                a, b = self._words[before].value or 0, self._words[at].value or 0
                if abs(a - b) == 1 and a == int(a):
                    stretches[-1].append(at)
                else:
                    stretches.append([at])
            for stretch in stretches:
                is_count = len(stretch) > 2 or [self._words[at].value for at in stretch] == [1, 2]
                if is_count and not all(at in listed for at in stretch):
                    yield from stretch


def _numbers(key: str) -> tuple[Word, ...]:
    """Those in a typed line, such as 4.5, V=1.19 or 8/17/1982."""
    words = as_published(key.rpartition("=")[2].partition("<")[0], decimal_comma=False)
    return tuple(word for word in words if word.value is not None)


def _digits(word: Word) -> int:
    return len(word.value.as_tuple().digits) if word.value is not None else 0


def _by_origin(outcome: Outcome) -> defaultdict[Origin, list[int]]:
    """The places of the numbers among a run's words, by the item of the statement that printed them."""
    places: defaultdict[Origin, list[int]] = defaultdict(list)
    seen: Counter[int] = Counter()
    for at, word in enumerate(outcome.words):
        if word.value is not None and not word.is_fixed:
            output = outcome.outputs[word.row]
            places[output.line, output.column, seen[word.row]].append(at)
            seen[word.row] += 1
    return places
