"""Looking for a paper's published values, in order, in what a program has shown and printed."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby, pairwise, repeat
from typing import NamedTuple

from pc1500.study.stand_ins import stand_ins
from pc1500.study.words import Word, agrees, as_published, joined, last_place, number_of, shortened

_FEWEST_DECIMALS, _MOST_DECIMALS = 2, 5  # a bare 0 must hold to as many as the run's finest value has
_THOUSANDS = re.compile(r"(?<![\d,])(\d{1,3}),(\d{3})(?![\d,.])")
_DENIALS = {"NO", "NOT", "NON"}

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
    rooms = _rooms(wanted, places, matched, len(words)) if len(matched) == len(wanted) else []
    for index in _swapped(places, rooms, words):
        del matched[index]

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
    if len(matched) < len(wanted):
        return values
    return [
        value._replace(room=room, places=_within(found, room, len(value.wanted)))
        for value, found, room in zip(values, places, rooms, strict=True)
    ]


class _Candidates:
    """The words by what they come to at each last digit, so that a long table is not searched many times."""

    def __init__(self, words: Sequence[Word], rounding: str) -> None:
        self._words, self._rounding = words, rounding
        self._tables: dict[int | None, defaultdict[object, list[int]]] = {}

    def places(self, phrase: Phrase, following: Sequence[int] = ()) -> list[int]:
        """Where a value stands. An index counts only in a row that goes on with the `following` value."""
        words = self._words
        places = [at for at in self._like(phrase[0]) if self._stands_at(at, phrase)]
        if phrase[0].value is None:
            return [at for at in places if not self._is_denied(at, phrase)]
        if len(phrase) > 1:
            return places
        rows = {words[at].row: at for at in following}
        return [
            at
            for at in places
            if not words[at].is_fixed and (not words[at].is_index or rows.get(words[at].row, -1) > at)
        ]

    def _is_denied(self, at: int, phrase: Phrase) -> bool:
        """PRIME is not found in NOT PRIME."""
        row = self._words[at].first_row
        before = [w.text.upper() for w in self._words[max(at - 2, 0) : at] if w.first_row == row]
        nearest = [text for text in before if text not in ("-", "A")][-1:]
        return all(word.value is None for word in phrase) and not _DENIALS.isdisjoint(nearest)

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
    numbers = [word.value for phrase in wanted for word in phrase if word.value is not None]
    if 0 not in numbers:
        return places
    decimals = min(max(-min(map(last_place, numbers)), _FEWEST_DECIMALS), _MOST_DECIMALS)
    negligible = Decimal("0.5").scaleb(-decimals)

    def rounded(phrase: Phrase, at: int) -> set[Decimal]:
        """The phrase's whole numbers that stand for a fraction here."""
        return {
            abs(published.value)
            for published, printed in zip(phrase, words[at : at + len(phrase)], strict=True)
            if published.value is not None and printed.value is not None and last_place(published.value) == 0
            if abs(abs(printed.value) - abs(published.value)) >= negligible
        }

    pairs = list(zip(wanted, places, strict=True))
    others = [min(max(rounded(phrase, at), default=0) for at in found) for phrase, found in pairs if found]
    if any(number >= 10 for number in others) or sum(map(bool, others)) > 1:  # one digit alone may be chance
        return places
    return [[at for at in found if 0 not in rounded(phrase, at)] for phrase, found in pairs]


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


def _within(places: list[int], room: range, length: int = 1) -> list[int]:
    return places[bisect_left(places, room.start) : bisect_right(places, room.stop - length)]


def _rooms(
    wanted: Sequence[Phrase], places: list[list[int]], earliest: dict[int, int], end: int
) -> list[range]:
    """Each value's room lies between the earliest place of the one before and the latest of the one after."""
    rooms = []
    for index in reversed(range(len(wanted))):
        rooms.append(range(earliest[index - 1] + len(wanted[index - 1]) if index else 0, end))
        end = _within(places[index], rooms[-1], len(wanted[index]))[-1]
    return rooms[::-1]


def _swapped(places: list[list[int]], rooms: list[range], words: Sequence[Word]) -> Iterator[int]:
    """Each value that follows the one before it only because the run gives both twice, in the other order.

    It may do so on the display and then on the tape, say. That is fair only if the paper lists both sets.
    """
    for index, (before, after) in enumerate(pairwise(rooms), 1):
        first, second = places[index - 1 : index + 1]
        a, b = (set(_within(found, range(before.start, after.stop))) for found in (first, second))
        turns = [next(turn) for _, turn in groupby(sorted(a | b), a.__contains__)]
        if len(turns) < 4 or turns[0] in a or a & b or second in places[:index] or first in places[index:]:
            continue
        if not any(words[x].first_row == words[y].first_row for x, y in pairwise(turns) if x in a):
            yield index
