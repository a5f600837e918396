"""How likely a piece is where it stands, by the customs of BASIC and the habits of this program."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from math import exp, log

from basic.syntax.keywords import CODES
from pc1500.ocr import bigrams
from pc1500.ocr.look_alikes import SOMETIMES
from pc1500.ocr.spelling import Piece
from pc1500.ocr.usage import JUMP, SIGNS, TARGET, Usage, context, looks_like

_KEYWORD = re.compile("|".join(map(re.escape, CODES)))
_HEAD = re.compile(f'({"|".join(bigrams.LISTS)})|(?<!"):')
_EXPONENT = re.compile(r" ?\((1/\w+\)|\d/3\)|-)")
_IDLE_SUM = re.compile(r" ?[-+] ?1(?![\d.E/])|/\d+[=<>]|(?<=\(1)[-+]\d+\)")
_NEARBY = 4  # a name in the same line or the one above counts so many times
_NEVER_READ, _NEVER_SET, _NEVER_DIMENSIONED, _NO_SUCH_LINE = 4.5, 5, 9, 11


class Judge:
    """For one line. That is judged by the other lines, so that no slip vouches for itself."""

    def __init__(self, usage: Usage, number: int, seen: str, counts_subscripts: bool = True) -> None:
        self._usage, self._seen, self._counts_subscripts = usage, seen, counts_subscripts
        self._own, self._loops = usage.pairs_of[number], usage.in_loops[number]
        self._names = usage.names - Counter(set(usage.names_of[number]))
        for name in {*usage.names_of[number], *usage.names_above[number]} & self._names.keys():
            self._names[name] *= _NEARBY
        # These are set in the line above to no purpose, unless this line reads them.
        self._awaited = usage.awaited.get(number, set()) - {*re.findall(r"\w+\$?", _KEYWORD.sub(" ", seen))}
        self._all_names = self._names.total() + 10
        self._own_contexts = Counter(before for before, _ in self._own.elements())
        self._heads = [(-1, ""), *((found.start(), found[1] or "") for found in _HEAD.finditer(seen))]
        self._costs: dict[tuple[str, str, str, int], float] = {}

    def cost(self, before: str, piece: Piece) -> float:
        key = before, piece.text, piece.kind, piece.end
        if (cost := self._costs.get(key)) is None:
            cost = self._in_general(before, piece)
            is_common_slip = self._is_nought(piece) or self._is_fixed_subscript(before, piece)
            is_common_slip |= bool({"*", "^"} & {before, piece.text})  # or one guess would vouch for the next
            is_common_slip |= before in SIGNS and (piece.text in SIGNS or piece.text in "01234")
            if before != JUMP and piece.kind not in ("STRING", "REM") and not is_common_slip:
                count = self._usage.pairs[before, piece.text] - self._own[before, piece.text]
                share = count / (self._usage.contexts[before] - self._own_contexts[before] + 3)
                cost = max(-log(0.6 * exp(-min(cost, 50)) + 0.4 * share), cost - 3.5)
            cost = self._costs[key] = max(cost, 0.1) + self._fault(before, piece)
        return cost

    def finds_fault(self, pieces: Sequence[Piece]) -> bool:
        befores = accumulate(pieces, context, initial="")
        return any(self._fault(*each) >= _NEVER_SET for each in zip(befores, pieces, strict=False))

    def subscripts(self, array: str) -> str:
        """How many an array always has, as a digit; or nothing, if that is not known."""
        return self._usage.subscripts.get(array, "") if self._counts_subscripts else ""

    def ending(self, before: str) -> float:
        return bigrams.following(_family(before), ":")

    def _in_general(self, before: str, piece: Piece) -> float:
        if before == JUMP and piece.text in self._usage.numbers:
            return 1 if piece.text in self._usage.entries else 3
        is_name = piece.kind in ("NAME", "ARRAY")
        cost = self._of_name(before, piece) if is_name else bigrams.which(piece.kind, piece.text)
        if piece.kind == "NUMBER" and self._seen[: piece.start].rstrip().endswith(("RND", "POINT", "CHR$")):
            return cost + 1.5  # these are given numbers, unlike SIN
        cost += bigrams.following(_family(before), bigrams.family(piece.kind, piece.text), self._head(piece))
        if piece.text in "*/" and _EXPONENT.match(self._seen, piece.end):
            return cost + 4
        if before == "10" and piece.text + self._seen[piece.end :].lstrip(" ")[:1] in ("*(", "^."):
            return cost + 2 + 2 * (piece.text == "^")
        if before == "USING" and piece.kind == "MASK":
            return cost - 4
        if not before and piece.kind in ("STRING", "MASK"):
            return cost + 6 * (piece.text.count('"') == 1)
        return cost + 3 * self._is_fixed_subscript(before, piece)

    def _of_name(self, before: str, piece: Piece) -> float:
        text = piece.text
        if text in self._loops or (text in self._usage.unset and self._is_set_here(before, piece)):
            return 1
        if (count := self._names[text]) and not self._is_nought(piece):
            return 0.4 + 0.7 * log(self._all_names / count)
        letters = text.rstrip("$(")
        lookalikes = (looks_like(text, name) for name in self._usage.unset)
        is_idle = self._is_set_here(before, piece) and any(lookalikes)  # it is set in place of an unset name
        second = 0 if len(letters) == 1 else (2 if letters[1].isdigit() else 4) + 2.5 * self._usage.is_terse
        return 5 + (letters == "O") + second + 5 * len(letters[2:]) + text.count("$") + _NEVER_READ * is_idle

    def _is_set_here(self, before: str, piece: Piece) -> bool:
        is_assigned = _family(before) == ":" and self._seen[piece.end :].lstrip(" ")[:1] == "="
        is_listed = before in (";", ",", "INPUT", "READ") and self._head(piece) in ("INPUT", "READ")
        return is_assigned or is_listed

    def _head(self, piece: Piece) -> str:
        """The keyword of the list that the piece seems to stand in, if any."""
        return self._heads[bisect_left(self._heads, (piece.start, "")) - 1][1]

    def _is_nought(self, piece: Piece) -> bool:
        """Even where O is a variable, OCR makes one word of 0THEN."""
        return piece.text == "O" and ("O" not in self._usage.given or self._seen[piece.end :][:1].isalpha())

    def _is_fixed_subscript(self, before: str, piece: Piece) -> bool:
        return piece.text == "1" and before[1:].endswith("(") and "I" in self._loops

    def _fault(self, before: str, piece: Piece) -> float:
        """What `check` would object to."""
        usage, text, following = self._usage, piece.text, self._seen[piece.end :].lstrip(" ")[:1]
        if before == "USING" and piece.kind == "STRING" and text != '""':
            return 25
        if usage.is_empty:
            return 0
        if before == JUMP and piece.kind in ("NUMBER", "STRING", "NAME", "MASK"):
            if text in usage.numbers or text in usage.labels or text == "0":
                return 0
            return 3 if following in ("+", "-", "*") else 6 if text in usage.given else _NO_SUCH_LINE
        if before == JUMP and text in SIGNS:
            return _NO_SUCH_LINE
        if any(looks_like(text, name) for name in self._awaited):
            return _NEVER_READ
        if piece.text == "1" and _IDLE_SUM.match(self._seen, piece.end):
            return SOMETIMES  # nobody writes 1+1
        if before == "NEXT" and text not in self._loops:
            return 3 if text in usage.counters else 7
        if piece.kind == "ARRAY" and text not in usage.given and text[0] != "@":
            return 0 if "DIM" in self._seen else _NEVER_DIMENSIONED / max(1, usage.names[text] - 1)
        if piece.kind == "ARRAY" and "DIM" in self._seen and usage.names[text] == 1:
            return _NEVER_DIMENSIONED * bool(usage.undimensioned)  # unused, while another lacks its DIM
        if piece.kind == "NAME" and text not in usage.given:
            is_set = following == "=" or self._is_set_here(before, piece)
            return 0 if is_set else _NEVER_SET / max(1, usage.names[text] / 3 * (text != "O"))
        return 0


@cache
def _family(context: str) -> str:
    if context in ("", "THEN", "LET", "FOR", "NEXT", "READ", "DIM"):
        return ":"
    if context not in CODES and re.match("[@-Z]", context):
        return "A(" if context.endswith("(") else "A"
    return "45" if context == TARGET else bigrams.family(context, context)
