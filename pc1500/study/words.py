"""Printed and published text as words, and when two words agree."""

import re
from collections.abc import Container, Iterator, Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from basic.syntax.lexer import label_of
from basic.syntax.tokens import lines_of
from pc1500.formats.programs.characters import plain
from pc1500.operator.record import Entry, strings_in

ROUNDINGS = {"nearest": ROUND_HALF_UP, "cut": ROUND_DOWN}

# A number is always taken whole, with its sign and its exponent. A date such as 3.11.81 is none.
_WORD = re.compile(
    r"""(?x) (?P<number> (?: (?P<apart>(?<!-)[-+][ ]+) | [-+][$]?\** )?
                         (?P<digits> [1-9]\d{,2}(?:,\d{3})+(?!\d) (?:\.\d*)? | \d+(?:\.\d*)? | \.\d+ )
                         (?: E[ ]\d\d(?![\d.]) | [Ee][-+]?\d{1,2}(?!\d) )? (?!\.?\d) )
           | [A-Za-z]+\.? | [\d.]+ | \S""",
    re.ASCII,
)
_IN_GROUPS = re.compile(r"[-+]?\d{1,3}( \d{3})*(\.(\d{3} )*\d+)?")  # 979 849.281
_DECIMAL_COMMA = re.compile(r"(?<![\d,.])(?![1-9]\d{,2},\d{3}(?!\d))(\d+),(\d+)(?![\d,.])")  # not 1,250
_POINTS_AND_COMMA = re.compile(r"[-+]?\d{1,3}(\.\d{3})+,\d+")  # 1.234,56
_POWER_OF_TEN = re.compile(r"(?<=\d) *[*x·] *10\^([-+]?\d+)$")
_SUBSCRIPTS = re.compile(r"[A-Za-z][A-Za-z0-9]?\$?\([ \d,]+\)|(?<=[A-Za-z]) ?\d+ *[=:]")
_BEFORE_A_SIGN = re.compile(r"(?:^|[=:(,$]|\d ?[A-Za-z]) *$")  # as in X= - 5, or 3X - 5
_AFTER_A_TERM = re.compile(r"[A-Za-z]\b| ?[IJXijx]\b| ?\*")  # as in 1 - 5I
_OPEN_SIGN = re.compile(r"(?<!-)[-+] *$")
_MINUS_BEFORE_A_UNIT = re.compile(r"(?<![A-Za-z-])-( *[IJij] ?\*? *|\$ +)(?=\.?\d)")  # as in 1 - J 5
_TRAILING_MINUS = re.compile(r"(?<![^ =:$*])(\d[\d,]*\.?\d*)-(?= *$)")  # as in a ledger's 42.75-
_EXACT = Context(prec=600)


class Word(NamedTuple):
    """A number, a name or a sign."""

    text: str
    value: Decimal | None = None  # of a number, with the digits that were written
    row: int = 0  # which of the outputs holds it
    is_cut: bool = False  # by a mask, so that its further digits are unknown rather than zero
    is_fixed: bool = False  # part of a string in the listing: the program has not worked it out
    is_index: bool = False  # as in X( 2)=
    is_dashed: bool = False  # as in MEAN - 5, where the stroke may be a minus or only a dash
    first_row: int = 0  # the output that began its row of the display or the tape

    @property
    def is_result(self) -> bool:
        return self.value is not None and not (self.is_fixed or self.is_index)


def words_in(
    text: str,
    row: int = 0,
    places: Container[int] = (),
    labels: Sequence[str] = (),
    minuses: tuple[str, ...] = (),
    before: str = "",
) -> Iterator[Word]:
    """The words of an output, which follows the text `before` in its row.

    `places` are the decimals that USING allows, and `labels` the listing's strings. `minuses` are those
    of its strings that are known to end in a minus, and not in a dash.
    """
    fixed = [at.span() for label in labels if label in text for at in re.finditer(re.escape(label), text)]
    indices = [at.span() for at in _SUBSCRIPTS.finditer(text)]
    for found in _WORD.finditer(_TRAILING_MINUS.sub(r"-\1", _MINUS_BEFORE_A_UNIT.sub(r"\1-", text))):
        if not found["number"]:
            yield Word(found[0], None, row)
            continue
        value, decimals = Decimal(re.sub(r"[ ,*$]", "", found[0])), found["digits"].partition(".")[2]
        is_fixed, is_index = (
            any(start <= found.start("digits") and found.end() <= end for start, end in spans)
            for spans in (fixed, indices)
        )
        is_cut = len(decimals) in places or decimals.endswith("0")
        if found["apart"] and found[0][0] == "-" and not _is_minus(found, before, minuses):
            yield Word(found[0], value.copy_abs(), row, is_cut, is_fixed, is_index, is_dashed=True)
        else:
            yield Word(found[0], value, row, is_cut, is_fixed, is_index)


def _is_minus(number: re.Match[str], before: str, minuses: tuple[str, ...]) -> bool:
    """Whether a stroke that stands apart from its number can only be its sign."""
    before += number.string[: number.start()]
    if _BEFORE_A_SIGN.search(before) or f"{before}-".endswith(minuses):
        return True
    return before.rstrip()[-1].isdigit() and bool(_AFTER_A_TERM.match(number.string, number.end()))


def words_of(outputs: Sequence[Entry], image: bytes) -> list[Word]:
    """All that a program has shown and printed."""
    labels, minuses = _telling_strings(image)
    texts = [output.text for output in outputs]
    words: list[Word] = []
    first_row, before = 0, ""
    for row, output in enumerate(outputs):
        if not output.continues:
            first_row, before = row, ""
        is_continued = row + 1 < len(outputs) and outputs[row + 1].continues
        if is_continued and (sign := _OPEN_SIGN.search(texts[row])):  # of the next statement's number
            texts[row : row + 2] = texts[row][: sign.start()], sign[0] + texts[row + 1]
        found = words_in(texts[row], row, output.places, output.labels + labels, minuses, before)
        words += (word._replace(first_row=first_row) for word in found)
        before = (before + texts[row])[-80:]
    return words


@lru_cache(maxsize=16)
def _telling_strings(image: bytes) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The labels such as "TABLE 2", whichever statement prints them, and the strings that end in a minus.

    A program that chooses between "X -" and either "X +" or "X" means a sign by it.
    """
    strings = {text for _, tokens in lines_of(image) for text in strings_in(tokens[label_of(tokens)[1] :])}
    labels = {text.strip() for text in strings if re.search(r"\d", text) and re.search("[A-Za-z]", text)}
    trimmed = {text.strip() for text in strings}
    stems = (text[:-1] for text in trimmed if text.endswith("-"))
    minuses = [f"{stem}-" for stem in stems if f"{stem}+" in trimmed or (stem and stem.strip() in trimmed)]
    if "-" in strings and not any(text.rstrip().endswith(" -") for text in strings):
        minuses.append(" -")  # after a blank, it can only be that string
    return tuple(labels), tuple(minuses)


@lru_cache(maxsize=4096)
def as_published(text: str, decimal_comma: bool = True) -> tuple[Word, ...]:
    """A value as a paper writes it: usually one number, but it may have a label, or be only words."""
    text = plain(text).strip()
    if _POINTS_AND_COMMA.fullmatch(text):
        text = text.replace(".", "").replace(",", ".")
    text = _POWER_OF_TEN.sub(r"E\1", _DECIMAL_COMMA.sub(r"\1.\2", text) if decimal_comma else text)
    return tuple(words_in(text.replace(" ", "") if _IN_GROUPS.fullmatch(text) else text, minuses=("-",)))


def number_of(published: str) -> Decimal | None:
    """The value, if it is one number and nothing else."""
    words = as_published(published)
    return words[0].value if len(words) == 1 else None


def joined(words: Sequence[Word]) -> Word:
    """The first of some words, with the text of them all."""
    return words[0]._replace(text=" ".join(word.text for word in words))


def last_place(number: Decimal) -> int:
    """The power of ten of its last digit."""
    return int(number.as_tuple().exponent)


def shortened(number: Decimal, like: Decimal, rounding: str = "nearest") -> Decimal:
    return number.quantize(like, ROUNDINGS[rounding], _EXACT)


def agrees(published: Word, printed: Word, rounding: str = "nearest") -> bool:
    """Whether the printed word, taken to the published one's last digit, is the same."""
    if published.value is None or printed.value is None:
        return published.text == printed.text
    if printed.is_cut and last_place(printed.value) > last_place(published.value):
        return False
    value = -printed.value if printed.is_dashed and published.value.is_signed() else printed.value
    if published.value.is_signed() and value > 0:  # -0.00
        return False
    return shortened(value, published.value, rounding) == published.value
