"""A page of OCR text as numbered lines. No row is refused, however damaged: `stored` does that, line by line.

l20:FOR I=OTO 9        is line 120, since only that look-alike lies between its neighbours
1020:YB=N2-1:Z1=N
3:W=INT(N1/4)          is the rest of line 1020, since 3 is out of order and the page is wrapped
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from math import log
from statistics import median
from typing import Any, NamedTuple

from basic.syntax.keywords import CODES
from basic.syntax.tokens import LAST_LINE_NUMBER
from pc1500.files import InputError
from pc1500.formats.programs.characters import plain
from pc1500.formats.programs.listing import ROWS_LIMIT, line_tokens
from pc1500.formats.programs.wrapping import LONGEST_ROW, PROSE, Row, closing_prose, unwrap, wants_more
from pc1500.ocr import look_alikes
from pc1500.ocr.look_alikes import ON_TAPE, Cell, LookAlikes, font_of

_CLEAR_START = re.compile(
    r' *([1-9][0-9@]{0,4}(?:O(?=[:;.,]))?) ?([:; ](?! ?[-\d.]+(?:[,; ]|$))|[.,](?= ?[A-Z"])|(?=[A-Z"]))'
)
_LIKE_A_START = re.compile(r".{,2}\d[\w@]{,2}([:; ]|[.,][A-Z])")
_CODE = re.compile(rf'\d[\d@O]*(:.|[ ;]*("|\S+=|{"|".join(map(re.escape, CODES))}))', re.IGNORECASE)
_ON_TAPE_START = re.compile(r'(?=.{,3}[\d@])[\w@$§]{2,5} ?[:;.°] ?[1\[0]?[A-Z"]')
_DAMAGED_START = re.compile(r'[1-9l|][\dO@]{,3}[05O@][:;.,][A-Z"]')
_COMMENT = re.compile(r"('|//|#) (?!\d+:)")


# Costs on the scale of `look_alikes`, set by trial on the benchmark's tuning scans and on the 1984 scan.
_OUT_OF_ORDER, _NO_NUMBER, _UNROUND_NUMBER = 11, 12, 3
_STRAY_COLON, _LOST_COLON, _DIGIT_AFTER_NUMBER = 3, 4, 6
_HEADING, _JOIN_FULL_ROW, _JOIN_SHORT_ROW, _JOIN_UNWRAPPED, _JOIN_NUMBERED = 9, 2, 6, 11, 5
_JOIN_ON_TAPE = 8  # a row that looks numbered, in the plotter's font
_BLANK_IN_NUMBER, _ECHOED_LETTER, _ECHOED_DIGIT = 3, 4, 8
_SLASHED_ZERO, _PER_LONGER_STEP, _LONGEST_STEP = 0.3, 0.8, 3  # on tape, where 188 may be 100, 108, 180 or 188
_MOST_COST, _MOST_PATHS = 12, 12  # of one number, and through the page


class ScannedLine(NamedTuple):
    number: int  # the written one, unless that is no number or out of order
    text: str  # all after the number and its colon
    row: int
    written: str  # the number as it was scanned; empty if it is lost, and `number` merely lies in its place
    cells: Sequence[Cell] = ()  # if it was read from a picture: the likelihoods for each character of `text`


class _Start(NamedTuple):
    """One way to take a row: as a line whose text begins at `at`, or with no number as the rest of one."""

    cost: float
    number: int | None
    written: str = ""
    at: int = 0


def read_scan(text: str, name: str) -> list[ScannedLine]:
    """The lines on a page. Prose is passed over, and so is all outside the ``` fences if it has any."""
    rows = _rows(text, name)
    page = _Page(rows)
    ways = zip(rows, _likeliest(rows, page), strict=True)
    starts = {row.place: start for row, start in ways if start.number is not None}
    lines: list[ScannedLine] = []
    for row in unwrap(rows, name, lambda note: None, starts, page.look_alikes.font is ON_TAPE):
        if start := starts.pop(row.place, None):
            number = start.number or _between(lines[-1].number, starts.values())
            body = row.text[row.indent + start.at :].lstrip(" ")
            lines.append(ScannedLine(number, body, row.place, start.written))
    return lines


def stored(line: ScannedLine) -> bytes:
    """The line's tokens. Raises InputError, with no file name, if the machine could not hold it."""
    return line_tokens(line.number, line.text)


@lru_cache(maxsize=20_000)
def tokens_of(number: int, text: str) -> bytes | None:
    """None if the machine cannot hold the line."""
    with suppress(InputError):
        return line_tokens(number, text)
    return None


def _rows(text: str, name: str) -> list[Row]:
    typed = text.split("\n")
    if len(typed) > ROWS_LIMIT:
        raise InputError(f"has more than the limit of {ROWS_LIMIT:,} rows for a listing", name)
    page = [Row(place, plain(row[: LONGEST_ROW + 1].rstrip("\r"))) for place, row in enumerate(typed, 1)]
    page = [row for row in page if row.words and not _COMMENT.match(row.words)]
    page = page[: closing_prose(page)]
    fenced = _with_code(_blocks(page, lambda row: row.words.startswith("```"))[1::2])
    rows = _with_code(_blocks(fenced or page, _is_prose))
    if not rows:
        raise InputError("holds no numbered lines of BASIC", name)
    if long := next((row for row in rows if len(row.text) > LONGEST_ROW), None):
        raise InputError(f"this row is longer than the limit of {LONGEST_ROW:,} characters", name, long.place)
    return rows


def _blocks(rows: list[Row], parts_them: Callable[[Row], bool]) -> list[list[Row]]:
    blocks: list[list[Row]] = [[]]
    for row in rows:
        if parts_them(row):
            blocks.append([])
        else:
            blocks[-1].append(row)
    return blocks


def _with_code(blocks: list[list[Row]]) -> list[Row]:
    return [row for block in blocks if any(_CODE.match(each.words) for each in block) for row in block]


def _is_prose(row: Row) -> bool:
    return bool(PROSE.match(row.words) and not _CODE.match(row.words))


class _Page:
    """What the rows have in common: the mark after a number, the step between numbers, and any wrapping."""

    def __init__(self, rows: list[Row]) -> None:
        starts = [_CLEAR_START.match(row.words) for row in rows]
        clear = [found for found in starts if found]
        marks = Counter(found[2] for found in clear)
        self.has_colons = marks[":"] > 0 and 2 * sum(marks[mark] for mark in ":;.,") > len(clear)
        self.look_alikes = LookAlikes(font := font_of(row.words for row in rows))
        if font:  # a line's number has far more zeros than eights
            self.look_alikes = LookAlikes(font, {("0", seen): _SLASHED_ZERO for seen in "8@"})
        self.out_of_order = 2 * _OUT_OF_ORDER if font is ON_TAPE else _OUT_OF_ORDER  # LLIST is never so
        round_ones = sum(found[1][-1] in ("05O8@" if font else "05O") for found in clear)
        self.is_round = round_ones > 0.6 * len(clear)
        cut = [len(a.words) for a, b in pairwise(rows) if not _LIKE_A_START.match(b.words)]
        if len(cut) < max(3, len(rows) / 3):  # then a short row is followed by a lost number, not by its rest
            cut = [length for length in cut if length > 9]
        is_often = len(cut) > max(1, len(rows) / 8)
        is_longest = bool(cut) and median(cut) >= 0.9 * max(len(row.words) for row in rows)
        self.width = median(cut) if is_often or is_longest else None

    def starts(self, row: Row) -> Iterator[_Start]:
        for digits, at, cost in _numbers(row.words, self.look_alikes):
            rest = row.words[at:].lstrip(" ")
            if not 0 < int(digits) <= LAST_LINE_NUMBER or not rest:
                continue
            written = row.words[:at].strip()
            is_doubted = written != digits or (self.look_alikes.font and digits[-1] == "8")
            if is_doubted and self.is_round and digits[-1] not in "05":
                cost += _UNROUND_NUMBER
            after = len(row.words) - len(rest)
            if (colon := self.look_alikes.cell(rest[0]).get(":")) is not None:
                colon += 0 if self.has_colons else _STRAY_COLON
                yield _Start(cost + colon, int(digits), written, after + 1)
            if rest[0] not in (":;.," if self.has_colons else ":;"):
                cost += 0 if after > at else _DIGIT_AFTER_NUMBER if rest[0].isdigit() else 1
                yield _Start(cost + (_LOST_COLON if self.has_colons else 0), int(digits), written, after)

    def step(self, size: int) -> float:
        """The cost of this rise in the numbers. Of two look-alikes, the smaller step is the likelier."""
        if self.look_alikes.font:
            return min(_PER_LONGER_STEP * log(max(size / 10, 1)), _LONGEST_STEP)
        return min(size / 100, 1)

    def joining(self, above: Row | None, row: Row) -> float:
        """The cost of taking the row for the rest of the line above, or for a heading if there is none."""
        found = _CLEAR_START.match(row.words)
        looks_numbered = found is not None and found[2] in ((":",) if self.has_colons else (" ", ";"))
        looks_numbered = looks_numbered or (self.has_colons and bool(_DAMAGED_START.match(row.words)))
        if above is None:
            return 2 * _HEADING if looks_numbered or re.search(r'[=:]\S|"', row.words) else _HEADING
        is_open = wants_more(above.words) or (row.indent > above.indent + 2 and not looks_numbered)
        if self.width is not None and len(above.words) >= 0.6 * self.width:
            cost = 0 if is_open else _JOIN_FULL_ROW
        else:
            cost = _JOIN_SHORT_ROW if is_open or self.width else _JOIN_UNWRAPPED
        if self.look_alikes.font and _ON_TAPE_START.match(row.words):
            cost += _JOIN_NUMBERED if is_open else _JOIN_ON_TAPE
            return cost + _JOIN_NUMBERED if re.match(".{3,6}(.ATA|REM)", row.words) else cost
        return cost + _JOIN_NUMBERED if looks_numbered else cost


def _numbers(
    text: str, alike: LookAlikes, at: int = 0, digits: str = "", cost: float = 0
) -> Iterator[tuple[str, int, float]]:
    """Each number that the start of the text may stand for, with where it ends and what it costs."""
    if at == len(text) or at > 7 or cost > _MOST_COST:
        return
    seen = text[at]
    for printed, price in alike.cell(seen).items():
        if printed.isdigit() and printed.isascii() and (digits or printed != "0" or seen == "0"):
            if cost + price <= _MOST_COST:
                yield str(int(digits + printed)), at + 1, cost + price
            yield from _numbers(text, alike, at + 1, digits + printed, cost + price)
    is_echo = bool(digits) and seen != digits[-1] and digits[-1] in alike.cell(seen)  # 10O for 10
    is_echo |= text[at + 1 : at + 2].isdigit() and text[at + 1] in alike.cell(seen)
    echo = _ECHOED_DIGIT if seen.isdigit() else _ECHOED_LETTER
    price = _BLANK_IN_NUMBER if seen == " " else echo if is_echo else look_alikes.spurious(seen)
    if is_echo and digits and cost + price <= _MOST_COST:
        yield str(int(digits)), at + 1, cost + price
    yield from _numbers(text, alike, at + 1, digits, cost + price)


def _likeliest(rows: list[Row], page: _Page) -> list[_Start]:
    """The cheapest way to take all the rows so that the numbers rise. A lost number is 0."""
    paths: dict[int, tuple[float, Any]] = {0: (0, ())}  # by the last number: the cost, and a linked list
    for above, row in zip([None, *rows], rows, strict=False):
        starts = list(page.starts(row))
        following: dict[int, tuple[float, Any]] = {}
        for last, (total, path) in paths.items():
            ways = [_Start(page.joining(above if last else None, row), None)]
            if last:
                ways.append(_Start(_NO_NUMBER - 2 if re.match(":|[A-Z]", row.words) else _NO_NUMBER, 0))
            for start in starts:
                number = start.number or 0
                if number > last:
                    ways.append(start._replace(cost=start.cost + page.step(number - last)))
                elif start.written == str(number):
                    ways.append(start._replace(cost=start.cost + page.out_of_order))
            for way in ways:
                key = way.number or last
                if key not in following or total + way.cost < following[key][0]:
                    following[key] = total + way.cost, (path, way)
        paths = dict(sorted(following.items(), key=lambda item: item[1][0])[:_MOST_PATHS])
    chosen, path = [], next(iter(paths.values()))[1]
    while path:
        path, start = path
        chosen.append(start)
    return chosen[::-1]


def _between(last: int, coming: Iterable[_Start]) -> int:
    """A number for a line that has lost its own."""
    following = next((start.number for start in coming if start.number), last + 20)
    return min(last + max(1, min(10, (following - last) // 2)), LAST_LINE_NUMBER)
