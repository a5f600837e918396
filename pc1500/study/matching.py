"""Looking for a paper's published values, in order, in what a program has shown and printed."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise, repeat
from typing import NamedTuple

from pc1500.study.stand_ins import stand_ins
from pc1500.study.words import Word, agrees, as_published, joined, last_place, number_of, shortened

_NEGLIGIBLE = Decimal("0.005")  # a number so near to a whole one has not really been rounded
_THOUSANDS = re.compile(r"(?<![\d,])(\d{1,3}),(\d{3})(?![\d,.])")

Phrase = tuple[Word, ...]  # the words of one published value


class Value(NamedTuple):
    """A published value, and the word that matches it or else stands in its place."""

    published: str
    found: bool
    word: Word | None
    wanted: Phrase = ()  # as it was read
    # If all the run's values are found: the words that the others leave to this one, and its matches there.
    room: range = range(0)
    places: Sequence[int] = ()

    @property
    def printed(self) -> str | None:
        return self.word.text if self.word else None


def look_for(
    published: Sequence[str], words: Sequence[Word], rounding: str = "nearest", typed: Sequence[str] = ()
) -> list[Value]:
    """Match as many of the values as can be in order. No word serves twice. `typed` are the run's keys."""
    candidates = _Candidates(words, rounding)
    wanted = _as_read(published, candidates)
    places: list[list[int]] = [[]]
    for phrase in reversed(wanted):
        places.append(candidates.places(phrase, places[-1]))
    places = _without_coarse_zeros(wanted, places[:0:-1], words)
    matched = _longest_chain(places, [len(phrase) for phrase in wanted])
    for index in _swapped(wanted, places, words):
        matched.pop(index, None)

    values: list[Value] = []
    start = 0
    for index in [*sorted(matched), len(wanted)]:
        at = matched.get(index, len(words))
        if missing := range(len(values), index):
            others = stand_ins([wanted[n] for n in missing], words[start:at], set(map(number_of, typed)))
            values += [
                Value(published[n], False, word, wanted[n]) for n, word in zip(missing, others, strict=True)
            ]
        if index in matched:
            start = at + len(wanted[index])
            values.append(Value(published[index], True, joined(words[at:start]), wanted[index]))
    if len(matched) == len(wanted):
        return _with_rooms(values, places, matched, len(words))
    return values


class _Candidates:
    """The words by what they come to at each last digit, so that a long table is not searched many times."""

    def __init__(self, words: Sequence[Word], rounding: str) -> None:
        self._words, self._rounding = words, rounding
        self._tables: dict[int | None, defaultdict[object, list[int]]] = {}

    def places(self, phrase: Phrase, following: Sequence[int] = ()) -> list[int]:
        """Where a value stands. An index counts only in a row that goes on with the `following` value."""
        words = self._words
        places = [at for at in self._like(phrase[0]) if self._stands_at(at, phrase)]
        if len(phrase) > 1 or phrase[0].value is None:
            return places
        rows = {words[at].row: at for at in following}
        return [
            at
            for at in places
            if not words[at].is_fixed and (not words[at].is_index or rows.get(words[at].row, -1) > at)
        ]

    def _like(self, published: Word) -> list[int]:
        def key(word: Word) -> object:
            if published.value is None or word.value is None:
                return word.text
            return shortened(word.value.copy_abs(), published.value, self._rounding)

        place = None if published.value is None else last_place(published.value)
        if place not in self._tables:
            self._tables[place] = defaultdict(list)
            for at, word in enumerate(self._words):
                self._tables[place][key(word)].append(at)
        return self._tables[place][key(published)]

    def _stands_at(self, at: int, phrase: Phrase) -> bool:
        there = self._words[at : at + len(phrase)]
        is_one_row = len(there) == len(phrase) and there[0].first_row == there[-1].first_row
        return is_one_row and all(map(agrees, phrase, there, repeat(self._rounding)))


def _as_read(published: Sequence[str], candidates: _Candidates) -> list[Phrase]:
    """3,4 is 3.4, unless the program prints just that. Beside such a decimal comma, 1,250 is 1.250."""
    literal = [as_published(text, decimal_comma=False) for text in published]
    wanted = [
        phrase if phrase != as_published(text) and candidates.places(phrase) else as_published(text)
        for text, phrase in zip(published, literal, strict=True)
    ]
    if wanted == literal:
        return wanted
    return [
        as_published(_THOUSANDS.sub(r"\1.\2", text)) if _THOUSANDS.search(text) else phrase
        for text, phrase in zip(published, wanted, strict=True)
    ]


def _without_coarse_zeros(
    wanted: Sequence[Phrase], places: list[list[int]], words: Sequence[Word]
) -> list[list[int]]:
    """A bare 0 has no digit to agree in. It stands for 0.4 only where the paper rounds other values so."""

    def is_rounded(phrase: Phrase, at: int, zero: bool) -> bool:
        return any(
            abs(abs(printed.value) - abs(published.value)) >= _NEGLIGIBLE
            for published, printed in zip(phrase, words[at : at + len(phrase)], strict=True)
            if published.value is not None and printed.value is not None
            if last_place(published.value) == 0 and (published.value == 0) == zero
        )

    pairs = list(zip(wanted, places, strict=True))
    if not any(word.value == 0 for phrase in wanted for word in phrase):
        return places
    if any(found and all(is_rounded(phrase, at, zero=False) for at in found) for phrase, found in pairs):
        return places
    return [[at for at in found if not is_rounded(phrase, at, zero=True)] for phrase, found in pairs]


class _Chain(NamedTuple):
    end: int  # the first word that it leaves free
    value: int
    before: "_Chain | None"


def _longest_chain(places: list[list[int]], lengths: list[int]) -> dict[int, int]:
    """For each matched value, its place. One that is missing, or stands much later, costs only itself."""
    chains = [_Chain(0, -1, None)]  # of each length, the one that ends first
    for value, length in enumerate(lengths):
        for count in reversed(range(len(chains))):
            nearest = bisect_left(places[value], chains[count].end)
            if nearest < len(places[value]):
                longer = _Chain(places[value][nearest] + length, value, chains[count])
                if count + 1 == len(chains) or longer.end < chains[count + 1].end:
                    chains[count + 1 : count + 2] = [longer]
    matched, chain = {}, chains[-1]
    while chain.before:
        matched[chain.value], chain = chain.end - lengths[chain.value], chain.before
    return matched


def _swapped(wanted: Sequence[Phrase], places: list[list[int]], words: Sequence[Word]) -> Iterator[int]:
    """Each value that the display and the tape both give only before the one that it is said to follow.

    In order of time it would be found on the second device. That is fair only if the paper lists both sets.
    """

    def is_reversed(first: list[int], second: list[int], device: str) -> bool:
        first, second = ([at for at in found if words[at].device == device] for found in (first, second))
        return bool(first and second) and second[-1] < first[0]

    for index, (first, second) in enumerate(pairwise(places), 1):
        is_swapped = all(is_reversed(first, second, device) for device in ("display", "tape"))
        if is_swapped and second not in places[: index - 1] and first not in places[index + 1 :]:
            yield index


def _with_rooms(
    values: list[Value], places: list[list[int]], earliest: dict[int, int], end: int
) -> list[Value]:
    """Going backwards, each value takes its latest place, which is where the room of the one before ends."""
    for index, value in reversed(list(enumerate(values))):
        start = earliest[index - 1] + len(values[index - 1].wanted) if index else 0
        found = places[index]
        found = found[bisect_left(found, start) : bisect_right(found, end - len(value.wanted))]
        values[index], end = value._replace(room=range(start, end), places=found), found[-1]
    return values
