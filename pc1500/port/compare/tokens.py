"""Rows of output cut into numbers and phrases, each marked with whether the other side may do without it."""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from pc1500.operator.record import Device
from pc1500.port.compare.labels import Strings
from pc1500.port.compare.numbers import NUMBER, Number, cut_like, is_whole, value_of
from pc1500.port.compare.transcript import Row

LETTERS = re.compile(r"[^\W\d_]+")
_PHRASE = re.compile(r"[^:=]+")
_PUNCTUATION = re.compile(r"[\s.,;!?'\"|()\[\]]")
_LAST_MINUS = re.compile(r"(?<!-)- *$")
_RULE = re.compile(r"([-=_*.#~+ ])\1\1[-=_*.#~+ ]*")


class Token(NamedTuple):
    row: int
    text: str
    key: str = ""  # what is compared of a phrase
    number: Number | None = None
    is_optional: bool = False


def exactly(rows: Sequence[Row]) -> list[Token]:
    """For a port that has the machine's own formats: all that was output counts, but for its blanks."""
    return [
        token._replace(key="".join(token.text.split()))
        for at, row in enumerate(with_signs(rows))
        if not row.is_asking
        for token in split(at, row, set(), whole_phrases=True)
    ]


def of_listing(rows: Sequence[Row], strings: Strings, has_menu: bool) -> list[Token]:
    """The machine's output, to be set beside a script's. Its title, menus and labels are optional."""
    texts = [string for string in strings.every if LETTERS.search(string) and re.search(r"\d", string)]
    tokens: list[Token] = []
    opening = Opening(has_menu)
    for at, row in enumerate(with_signs(rows)):
        whole = row.text + row.hidden
        labels = places_of(whole, strings.labels.get(row.line, ()))
        found = list(split(at, row, labels | set(range(len(row.text), len(whole)))))
        fixed = list(split(at, row, places_of(whole, texts)))
        is_rule = _RULE.fullmatch(whole.strip()) and whole.strip() in strings.every
        is_asked = any(following.is_asking for following in rows[at + 1 : at + 2])
        is_question = is_asked and row.line in strings.questions and all(map(is_whole, row.numbers))
        if row.is_asking or is_rule or opening.has(row, fixed) or is_question:
            found = [token._replace(is_optional=True) for token in found]
        if sum(bool(token.number) for token in found) == 1:  # its label may stand on either side of it
            labels_again = [token for token in found if token.is_optional and not token.number]
            found = [*labels_again, *found, *labels_again]
        tokens += found
    return tokens


def with_signs(rows: Sequence[Row]) -> list[Row]:
    """The rows, with each minus that was printed apart moved to its number."""
    signed = list(rows)
    for at, (row, following) in enumerate(pairwise(rows)):
        if _LAST_MINUS.search(row.text) and following.text.lstrip()[:1].isdigit() and not following.is_asking:
            signed[at] = signed[at]._replace(text=signed[at].text.rstrip().removesuffix("-"))
            signed[at + 1] = following._replace(text="-" + following.text)
    return signed


class Opening:
    """Knows the rows that come before any key or result, such as a title or a menu, when they come again."""

    def __init__(self, has_menu: bool = False) -> None:
        self._texts: set[str] = set()
        self._lines: set[int | None] = set()
        self._has_menu = has_menu  # whose items are shown in turn until INKEY$ finds a key
        self._is_over = False

    def has(self, row: Row, tokens: list[Token]) -> bool:
        has_result = any(token.number and not token.is_optional for token in tokens)
        self._is_over |= not row.is_early or (has_result and not row.is_asking)
        if not self._is_over:
            self._texts.add(row.text)
            self._lines.add(row.line if row.device == Device.DISPLAY else 0)
        return row.text in self._texts or (self._has_menu and row.line in self._lines and not has_result)


def places_of(text: str, strings: Collection[str]) -> set[int]:
    """The places in the text that these strings cover, where they are not part of a longer word."""
    return {
        place
        for string in strings
        if string in text
        for found in re.finditer(re.escape(string), text)
        if not _is_within_a_word(text, found.start()) and not _is_within_a_word(text, found.end())
        for place in range(*found.span())
    }


def _is_within_a_word(text: str, place: int) -> bool:
    pair = text[max(place - 1, 0) : place + 1]
    return len(pair) == 2 and (pair.isalpha() or pair.isdigit())


def split(
    at: int, row: Row, optional: set[int], *, whole_phrases: bool = False, words: set[int] | None = None
) -> Iterator[Token]:
    """The tokens of a row. One that lies wholly on `optional` places is optional.

    `words` stands in for those places where the token is a phrase.
    """
    text, held = (row.text + row.hidden).replace("−", "-"), list(row.numbers)
    start = 0
    for found in [*NUMBER.finditer(text), None]:
        between = range(start, found.start() if found else len(text))
        if whole_phrases:
            if phrase := text[between.start : between.stop].strip():
                yield Token(at, phrase)
        else:
            yield from _phrases(at, text, between, optional if words is None else words)
        if found:
            is_optional = optional.issuperset(range(*found.span("digits")))
            is_label = is_optional and found.start() < len(row.text)
            number = _number(found, len(row.text), [] if is_label else held)
            yield Token(at, found[0], "", number, is_optional)
            start = found.end()


def _phrases(at: int, text: str, places: range, optional: set[int]) -> Iterator[Token]:
    edges = [place for place in places[1:] if (place in optional) != (place - 1 in optional)]
    for start, end in zip([places.start, *edges], [*edges, places.stop], strict=True):
        for phrase in _PHRASE.findall(text[start:end]):
            if key := "".join(LETTERS.findall(phrase)).casefold() or _PUNCTUATION.sub("", phrase):
                yield Token(at, phrase.strip(), key, None, start in optional)


def _number(found: re.Match[str], edge: int, held: list[Decimal]) -> Number:
    """The number that was found, and the first of `held` that prints as it, which is taken off the list."""
    printed = value = value_of(found)
    for index, candidate in enumerate(held):
        if cut_like(candidate, printed).copy_abs() == printed.copy_abs():
            value = candidate.copy_sign(printed)  # a minus may have been printed apart
            del held[: index + 1]
            break
    seen = NUMBER.match(found.string[:edge], found.start()) if found.start() < edge < found.end() else None
    return Number(value_of(seen) if seen and not found["power"] else printed, value)
