"""The keywords of the CE-158 serial interface, in a listing.

A machine without one stores their letters, and FEED, ERN or COM$ are good names there. So a word is a
keyword only where it cannot be a variable of the program. It is then rewritten as its token's escapes.
"""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

from basic.state.variables import short_name
from basic.syntax.keywords import CE158, is_command
from basic.syntax.tokens import tokenise
from pc1500.formats.programs.characters import escaped, sift
from pc1500.formats.programs.names import NAME, assigned, skeleton

_WORD = "(?ia)" + "|".join(CE158).replace("$", r"\$")
_BEFORE_STATEMENT = r'(?:^"?|:|<then>|<if>[^:]*(?:[)"$A-Z0-9]|<(?:pi|mem|time|inkey\$)>))$'


class Words:
    """Those of one program, which is given as the text after each line's number."""

    def __init__(self, bodies: list[str]) -> None:
        self._bodies = bodies

    @cached_property
    def _names(self) -> set[str]:
        return assigned(skeleton(_tokens(body)) for body in self._bodies)

    def stored(self, body: str, remark: Callable[[str], None] = lambda cause: None) -> str:
        """The line with escapes for its keywords. `remark` is told of each that could be a variable."""
        for word, start in self.keywords(body):
            if _could_be_variable(word):
                remark(f"{word} is stored as a keyword of the CE-158, since no line sets such a variable")
            body = body[:start] + _escape_of(word) + body[start + len(word) :]
        return body

    def keywords(self, body: str) -> list[tuple[str, int]]:
        """Each with its place, from right to left."""
        keywords: list[tuple[str, int]] = []
        done = 0  # the last keyword's end
        for word, start in _candidates(body):
            left = "<>" if done and not body[done:start].strip() else skeleton(_tokens(body[:start]))
            if self._is_keyword(word, left, skeleton(_tokens(body[start:])), body[:start].endswith(" ")):
                done = start + len(word)
                keywords.insert(0, (word, start))
        return keywords

    def _is_keyword(self, word: str, left: str, right: str, after_blank: bool) -> bool:
        stem, rest = re.search(f"(?:{NAME})?$", left), re.match(f"(?:{NAME})?", right)
        assert stem and rest
        if rest[0].startswith(word) and stem[0] + rest[0] in self._names:  # not the C of C ON SOLE
            return False
        if word == "BREAK":
            return left == "<>"  # after TRANSMIT
        if is_command(CE158[word]):
            is_joined = stem[0] and not stem[0].endswith("$") and not after_blank
            return bool(re.search(_BEFORE_STATEMENT, left)) and not is_joined
        if word == "RINKEY$":
            return not stem[0]
        is_whole = not stem[0] and (rest[0] == word or word.endswith("$"))
        return is_whole and short_name(word) not in map(short_name, self._names)


def listed(bodies: list[str]) -> list[str]:
    """Lines that have their keywords as escapes, with the names instead wherever those read back the same."""
    texts = [spelled_out(body) for body in bodies]
    doubtful = {at for at, text in enumerate(texts) if _has_word(text)}
    while doubtful:
        words = Words(texts.copy())
        wrong = {at for at in doubtful if _stores(words.stored(texts[at])) != _stores(bodies[at])}
        for at in wrong:
            texts[at] = _as_letters(bodies[at])
        doubtful = doubtful - wrong if wrong else set()  # the others may have leaned on those lines
    return texts


def _as_letters(body: str) -> str:
    for word, start in reversed(list(_candidates(body))):
        body = body[:start] + escaped(word[0].encode()) + body[start + 1 :]
    return body


def _has_word(text: str) -> bool:
    """Most programs have none, and need not wait for the pattern to be compiled."""
    return any(map(text.upper().__contains__, CE158))


def _candidates(body: str) -> Iterator[tuple[str, int]]:
    """The words that stand outside strings and remarks, and do not begin inside another keyword."""
    for found in re.finditer(_WORD, body) if _has_word(body) else ():
        before, after = _tokens(body[: found.start()]), _tokens(body[found.start() :])
        if (
            before.count(b'"') % 2 == 0
            and "<rem>" not in skeleton(before)
            and before + after == _tokens(body)
        ):
            yield found[0].upper(), found.start()


def typed(line: str) -> str:
    """A line in the machine's codes, typed alone. Later lines may set ERN or COM$, so those stay names."""
    if not _has_word(line):
        return line
    body = line.lstrip("0123456789 ")
    number = line.removesuffix(body)
    for word, start in Words([body]).keywords(body):
        if not _could_be_variable(word):
            body = body[:start] + CE158[word].to_bytes(2).decode("latin-1") + body[start + len(word) :]
    return number + body


def _could_be_variable(word: str) -> bool:
    return not is_command(CE158[word]) and word != "RINKEY$"  # that would be R and INKEY$


def _escape_of(word: str) -> str:
    return escaped(CE158[word].to_bytes(2))


def spelled_out(body: str) -> str:
    """A line with the name of each keyword in place of its escapes, outside strings and remarks."""
    if "[E8]" not in body and "[F0]" not in body:
        return body
    names = {_escape_of(word): word for word in CE158}
    pieces = r'"[^"]*"?|REM.*|\[[EF][0-9A-F]\]\[[0-9A-F]{2}\]'

    def named(piece: re.Match[str]) -> str:
        after_name = body[: piece.start()][-1:].isalnum()
        return (" " if after_name else "") + f"{names[piece[0]]} " if piece[0] in names else piece[0]

    return re.sub(pieces, named, body).rstrip(" ")


def _tokens(text: str) -> bytes:
    return tokenise(sift(text)[0].upper())


def _stores(text: str) -> tuple[bytes, list[int | str]]:
    return _tokens(text), sift(text)[1]
