"""Looking for a paper's published values, in order, in what a program has shown and printed."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from itertools import pairwise, repeat
from typing import NamedTuple

from pc1500.formats.programs.characters import plain

ROUNDINGS = {"nearest": ROUND_HALF_UP, "cut": ROUND_DOWN}

# A number is always taken whole, with its sign and its exponent. A date such as 3.11.81 is none.
_WORD = re.compile(
    r"""(?x) (?P<number> (?:[-+]\**)? (?: \d{1,3}(?:,\d{3})+(?!\d) (?:\.\d*)? | \d+(?:\.\d*)? | \.\d+ )
                         (?: E[ ]\d\d(?![\d.]) | [Ee][-+]?\d{1,2}(?!\d) )? (?!\.?\d) )
           | [A-Za-z]+\.? | [\d.]+ | \S""",
    re.ASCII,
)
_IN_GROUPS = re.compile(r"[-+]?\d{1,3}( \d{3})*(\.(\d{3} )*\d+)?")  # 979 849.281
_POWER_OF_TEN = re.compile(r"(?<=\d) *[*x·] *10\^([-+]?\d+)$")
_SUBSCRIPTS = re.compile(r"[A-Za-z][A-Za-z0-9]?\$?\([ \d,]+\)|(?<=[A-Za-z]) ?\d+ *[=:]")
_EXACT = Context(prec=600)
_MOST_PAIRS = 200_000  # of a missing value and a printed number, that are weighed
_UNLIKE = 0.99  # a number that is less like a missing value than this does not stand in for it


class Word(NamedTuple):
    """A number, a name or a sign."""

    text: str
    value: Decimal | None = None  # of a number, with the digits that were written
    row: int = 0  # which of the output's rows holds it
    is_cut: bool = False  # by a mask, so that its further digits are unknown rather than zero
    is_fixed: bool = False  # part of a string in the listing: the program has not worked it out
    is_index: bool = False  # as in X( 2)=


class Value(NamedTuple):
    """A published value, and the word that matches it or else stands in its place."""

    published: str
    found: bool
    word: Word | None

    @property
    def printed(self) -> str | None:
        return self.word.text if self.word else None


def words_in(
    text: str, row: int = 0, places: Container[int] = (), labels: Sequence[str] = ()
) -> Iterator[Word]:
    """The words of a row. `places` are the decimals that USING allows, and `labels` the listing's strings."""
    fixed = [at.span() for label in labels if label in text for at in re.finditer(re.escape(label), text)]
    indices = [at.span() for at in _SUBSCRIPTS.finditer(text)]
    for found in _WORD.finditer(text):
        if not found["number"]:
            yield Word(found[0], None, row)
            continue
        value = Decimal(re.sub(r"[ ,*]", "", found[0]))
        decimals = re.split("[Ee]", found[0])[0].partition(".")[2]
        is_fixed, is_index = (
            any(start <= found.start() and found.end() <= end for start, end in spans)
            for spans in (fixed, indices)
        )
        yield Word(
            found[0], value, row, len(decimals) in places or decimals.endswith("0"), is_fixed, is_index
        )


@lru_cache(maxsize=4096)
def as_published(text: str) -> tuple[Word, ...]:
    """A value as a paper writes it: usually one number, but it may have a label, or be only words."""
    text = _POWER_OF_TEN.sub(r"E\1", plain(text).strip())
    return tuple(words_in(text.replace(" ", "") if _IN_GROUPS.fullmatch(text) else text))


def number_of(published: str) -> Decimal | None:
    """The value, if it is one number and nothing else."""
    words = as_published(published)
    return words[0].value if len(words) == 1 else None


def agrees(published: Word, printed: Word, rounding: str = "nearest") -> bool:
    """Whether the printed word, taken to the published one's last digit, is the same."""
    if published.value is None or printed.value is None:
        return published.text == printed.text
    if printed.is_cut and _last_place(printed.value) > _last_place(published.value):
        return False
    if published.value.is_signed() and printed.value > 0:  # -0.00
        return False
    return printed.value.quantize(published.value, ROUNDINGS[rounding], _EXACT) == published.value


def look_for(
    published: Sequence[str], words: Sequence[Word], rounding: str = "nearest", typed: Sequence[str] = ()
) -> list[Value]:
    """Match as many of the values as can be in order. No word serves twice. `typed` are the run's keys."""
    wanted = [as_published(text) for text in published]
    places: dict[int, list[int]] = {}
    candidates = _Candidates(words, rounding)
    for index in reversed(range(len(wanted))):
        places[index] = candidates.places(wanted[index], places.get(index + 1, []))
    matched = _longest_chain(places, [len(value) for value in wanted])

    values: list[Value] = []
    start = 0
    for index in [*sorted(matched), len(wanted)]:
        at, missing = matched.get(index, len(words)), published[len(values) : index]
        if missing:
            stand_ins = _stand_ins(missing, words[start:at], set(map(number_of, typed)))
            values += [Value(text, False, word) for text, word in zip(missing, stand_ins, strict=True)]
        if index in matched:
            start = at + len(wanted[index])
            values.append(Value(published[index], True, words[at]._replace(text=_joined(words[at:start]))))
    return values


def _last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _joined(words: Sequence[Word]) -> str:
    return " ".join(word.text for word in words)


class _Candidates:
    """The words by what they come to at each last digit, so that a long table is not searched many times."""

    def __init__(self, words: Sequence[Word], rounding: str) -> None:
        self._words, self._rounding = words, rounding
        self._tables: dict[int | None, defaultdict[object, list[int]]] = {}

    def places(self, value: Sequence[Word], following: list[int]) -> list[int]:
        """Where a value stands. An index counts only in a row that goes on with the `following` value."""
        words = self._words
        places = [at for at in self._like(value[0]) if self._stands_at(at, value)]
        if len(value) > 1 or value[0].value is None:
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
            return word.value.quantize(published.value, ROUNDINGS[self._rounding], _EXACT)

        place = None if published.value is None else _last_place(published.value)
        if place not in self._tables:
            self._tables[place] = defaultdict(list)
            for at, word in enumerate(self._words):
                self._tables[place][key(word)].append(at)
        return self._tables[place][key(published)]

    def _stands_at(self, at: int, value: Sequence[Word]) -> bool:
        there = [word for word in self._words[at : at + len(value)] if word.row == self._words[at].row]
        return len(there) == len(value) and all(map(agrees, value, there, repeat(self._rounding)))


class _Chain(NamedTuple):
    end: int  # the first word that it leaves free
    value: int
    before: "_Chain | None"


def _longest_chain(places: dict[int, list[int]], lengths: list[int]) -> dict[int, int]:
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


def _stand_ins(missing: Sequence[str], gap: Sequence[Word], typed: set[Decimal | None]) -> list[Word | None]:
    """What was printed in the place of each missing value. It explains a failure, and decides no verdict."""
    numbers = [word for word in gap if word.value is not None and not (word.is_fixed or word.is_index)]
    results = [word for word in numbers if word.value not in typed]
    wanted = list(map(number_of, missing))
    for candidates in numbers, results:
        if len(candidates) == len(wanted) and None not in wanted:
            return list(candidates)
    results = results[: _MOST_PAIRS // len(wanted)]
    # costs[i][j] is the least for placing the first i values among the first j results.
    costs = [[0.0] * (len(results) + 1)]
    for number in wanted:
        above, row = costs[-1], [costs[-1][0] + _UNLIKE]
        for at, word in enumerate(results):
            row.append(min(row[-1], above[at + 1] + _UNLIKE, above[at] + _unlikeness(number, word)))
        costs.append(row)
    chosen: list[Word | None] = []
    at = len(results)
    for above, row in reversed(list(pairwise(costs))):
        while at and row[at] == row[at - 1]:
            at -= 1
        is_placed = row[at] != above[at] + _UNLIKE
        at -= is_placed
        chosen.append(results[at] if is_placed else None)
    return chosen[::-1]


def _unlikeness(published: Decimal | None, word: Word) -> float:
    """From 0 for the same size to 1. A whole number, such as a count, is no stand-in for a fraction."""
    if published is None or word.value is None or _last_place(word.value) == 0 > _last_place(published):
        return 2.0
    a, b = abs(float(published)), abs(float(word.value))
    return abs(a - b) / (a + b or 1)
