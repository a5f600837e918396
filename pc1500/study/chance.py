"""How easily the values that were found could have matched if the paper were wrong.

A value's chance is the share of the numbers like it that the run would have matched just as well, in the
room that the other values leave to it. A title, a counter or an echoed key would have matched anyway.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from math import prod
from typing import NamedTuple

from basic.syntax.keywords import token
from basic.syntax.tokens import lines_of
from pc1500.notice import Cure, Notice, caution
from pc1500.operator.record import Device
from pc1500.study.echoes import Echoes, repeats
from pc1500.study.file import Run, Study
from pc1500.study.matching import Value
from pc1500.study.running import Outcome
from pc1500.study.words import Word, as_published, last_place, shortened

MOST_CHANCE = 0.25  # of all the values together. One digit that nothing else could have given has 0.1.
_CROWDED = 0.5  # a value with this chance is not vouched for by the others, unless it stands beside one
_DIGIT_CHANCE = 0.1
_MOST_DROPPED = 4  # digits, in which a value's rivals may differ from it
_WORDS_CHANCE = 0.1  # of a value without a number: a program has few such answers to choose from
_MOST_PLACES, _MOST_RIVALS, _MOST_PROBES = 20, 2000, 10  # that are weighed for one value, and tried in all

_REASONS = {  # why a match may be weak, and what would settle it
    "echo": ("only repeats a typed key", "add a result that the program works out"),
    "counter": ("is only one step of a count", "list the result beside it too, or the whole count"),
    "title": ("is only a title or a label", "add a result that the program works out"),
    "prompt": ("is only part of a question", "give it with its label, or leave it out"),
    "crowd": ("is one of many like it", "give more of its digits, its label, or the values around it"),
}
_HARMLESS = "echo", "title"  # a paper may well list these beside its results
_STEP = re.compile(re.escape(token("STEP")) + rb"-?(\d+)")


class Weight(NamedTuple):
    chance: float
    reason: str = "crowd"  # why it may be high: one of _REASONS


def weigh(study: Study, image: bytes, outcomes: Sequence[Outcome]) -> tuple[float, list[Notice]]:
    """The chance that all the values match by accident, and a notice for each that is too weak a match."""
    if not any(run.values for run in study.runs):
        return 1, [caution("a figure is not judged", "figure", cure=Cure("to settle it, add values"))]
    runs = [_Matches(study, run, image, each) for run, each in zip(study.runs, outcomes, strict=True)]
    weights = {(n, at): run.weigh(value) for n, run in enumerate(runs) for at, value in enumerate(run.values)}

    def chance() -> float:
        return prod(weight.chance for weight in weights.values())

    for n, at in [place for place, weight in weights.items() if weight.reason == "echo"][:_MOST_PROBES]:
        if chance() > MOST_CHANCE and runs[n].is_worked_out(runs[n].values[at]):
            weights[n, at] = runs[n].weigh(runs[n].values[at], echoes=False)
    notices, in_all = [], chance()
    for (n, at), (size, reason) in weights.items():
        is_adrift = size >= _CROWDED and reason not in _HARMLESS and not runs[n].is_anchored(at)
        if is_adrift or in_all > MOST_CHANCE:
            why, cure = _REASONS[reason]
            text = f"in run {n + 1}, {runs[n].values[at].published} {why}"
            notices.append(caution(text, reason, size=size, cure=Cure(f"to settle it, {cure}")))
    return in_all, notices


class _Matches:
    """Weighs the values of one run, all of which have been found."""

    def __init__(self, study: Study, run: Run, image: bytes, outcome: Outcome) -> None:
        self.values, self._echoes = outcome.values, Echoes(study, run, image, outcome)
        self._study, self._run, self._lines = study, run, dict(lines_of(image))
        self._listing = b"\r".join(self._lines.values())
        self._outcome, self._words = outcome, outcome.words
        self._preset = _numbers(run.start.partition("RUN")[0])
        self._keys = {self._preset, *map(_numbers, run.keys)} - {()}
        self._typed = {key[0].value for key in self._keys if len(key) == 1 and key[0].value is not None}
        self._counters, self._titles = set(self._counts()), self._shown_before_any_key()
        self._questions = {  # by the step of each PRINT that leads into an INPUT
            entry.step: following.text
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

    def is_worked_out(self, value: Value) -> bool:
        """Whether a value's one number only happens to equal a key."""
        numbers = [n for n, word in enumerate(value.wanted) if word.value is not None]
        places = [at + numbers[0] for at in value.places[-_MOST_PLACES:]] if len(numbers) == 1 else []
        return any(at not in self._counters and self._echoes.is_worked_out(at) for at in places)

    def _weigh_at(self, value: Value, at: int, echoes: bool) -> Weight:
        there = range(at, at + len(value.wanted))
        free = [n for n in there if self._words[n].value is not None and not self._words[n].is_fixed]
        if free and len(there) == 1 and self._is_asked(value.wanted[0], self._words[at]):
            return Weight(1, "prompt")
        if self._is_title(there, free):
            return Weight(1, "title")
        if not free:
            is_typed = value.published.strip().upper() in (key.strip().upper() for key in self._run.keys)
            return Weight(1, "echo") if is_typed else Weight(_WORDS_CHANCE)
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

    def _is_title(self, there: range, free: list[int]) -> bool:
        """Whether it is the listing's own text, and either comes before any key or only names a number."""
        words, last = self._words, self._words[there[-1]]
        output = self._outcome.outputs[last.row]
        if output.text in self._titles:
            digits = (re.escape(words[n].text.lstrip("+- ")).encode() for n in free)
            return all(re.search(rb"(?<![\d.])%b(?![\d.])" % each, self._listing) for each in digits)
        following = bisect_right(self._results, there[-1])
        is_label = any(words[n].row == last.row for n in self._results[following : following + 1])
        if free or not is_label or last.text.encode() not in self._lines.get(output.line or 0, b""):
            return False
        nearby = [tokens for number, tokens in self._lines.items() if number <= (output.line or 0)][-2:]
        return not any(token("IF") in tokens for tokens in nearby)  # a label that is chosen is an answer

    def _shown_before_any_key(self) -> set[str]:
        """Nothing is, if the start sets a value or if no result follows the first key."""
        entries, outputs = self._outcome.record.entries, self._outcome.outputs
        first = next((entry.step for entry in entries if entry.device in (Device.ANSWER, Device.INKEY)), None)
        if first is None or self._preset or outputs[-1].step < first:
            return set()
        return {output.text for output in outputs if output.step <= first}

    def _is_asked(self, published: Word, printed: Word) -> bool:
        """As the 0 of "OLD 0, NEW?". One digit need only lead into the question."""
        output = self._outcome.outputs[printed.row]
        if (question := self._questions.get(output.step)) is None:
            return False
        return _digits(published) == 1 or (printed.text.isdigit() and output.text.strip() in question)

    def _is_echo(self, word: Word) -> bool:
        return any(repeats(word, key) for key in self._typed) if word.is_cut else word.value in self._typed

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
        steps = {1, *(int(digits) for digits in _STEP.findall(self._listing))} - {0}
        for places in self._outcome.by_origin().values():
            stretches = [places[:1]]
            for before, at in pairwise(places):
                a, b = self._words[before].value or 0, self._words[at].value or 0
                if abs(a - b) in steps and a == int(a):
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
