"""What LLIST's blanks and wrapping say of a line, whose `characters` are rows of `width`, end to end."""

import re
from collections.abc import Iterator

from basic.compiler.statements.listing import listing_rows
from basic.syntax.keywords import CODES
from basic.syntax.tokens import Line, tokenise
from pc1500.formats.programs.characters import machine_codes, to_text

_KEYWORD = "|".join(map(re.escape, sorted(CODES, key=len, reverse=True)))
_PART = re.compile(f'(?P<literal>"[^"]*"?|(?<=REM).+)|(?P<keyword>{_KEYWORD})|(?P<blanks> +)')


def parts(characters: str, kind: str) -> Iterator[range]:
    """Where the parts of one kind stand: "literal" for strings and remarks, "keyword" or "blanks"."""
    return (range(*found.span()) for found in _PART.finditer(characters) if found.lastgroup == kind)


def stray_blanks(characters: str, width: int) -> Iterator[int]:
    """The blanks that LLIST cannot have left, so that something has faded there."""
    keywords = {each.start: each for each in parts(characters, "keyword")}
    ends = {each.stop for each in keywords.values() if each.stop % width}
    for blanks in parts(characters.rstrip(" "), "blanks"):
        is_moved_down = blanks.stop in keywords and blanks.stop % width == 0
        room = len(keywords[blanks.stop]) - 1 if is_moved_down else 0
        yield from range(blanks.start + (blanks.start in ends), blanks.stop - room)


def added_blank(characters: str, width: int) -> int | None:
    """The place of the blank that LLIST puts after REM, and that is no part of the remark."""
    ends = (each.stop for each in parts(characters, "keyword") if characters[each.start : each.stop] == "REM")
    return next((end for end in ends if end % width and characters[end : end + 1] == " "), None)


def tokens_of(characters: str, width: int) -> bytes:
    if (blank := added_blank(characters, width)) is not None:
        characters = characters[:blank] + characters[blank + 1 :]
    return tokenise(machine_codes(characters.rstrip(" ")))


def is_as_listed(characters: str, width: int, indent: int) -> bool:
    """Whether LLIST would print this line in just these rows."""
    line = Line(10 ** (indent - 3), tokens_of(characters, width))
    rows = (to_text(row)[indent:].ljust(width) for row in listing_rows(line, width + indent))
    return "".join(rows).rstrip(" ") == characters.rstrip(" ")
