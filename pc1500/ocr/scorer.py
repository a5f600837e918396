"""How likely a piece is where it stands, by the bigrams of BASIC and the usage of this program."""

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

# All tuned. How far this program's own bigrams count beside those of BASIC at large:
_OWN_SHARE, _UNSEEN_PAIRS, _MOST_SAVED = 0.4, 3, 3.5
_LEAST_COST = 0.1
# Names. One in the same line or the one above counts _NEARBY times.
_NEARBY, _UNSEEN_NAMES, _EXPECTED_NAME, _KNOWN_NAME, _PER_RARITY = 4, 10, 1, 0.4, 0.7
_NEW_NAME, _SECOND_DIGIT, _SECOND_LETTER, _IF_TERSE, _FURTHER_LETTER = 5, 2, 4, 2.5, 5
# Jumps: to a line that nothing else can reach, to any other, to a sum, and to a variable.
_TO_ENTRY, _TO_LINE, _TO_SUM, _TO_VARIABLE = 1, 3, 3, 6
# Beyond the bigrams: RND 6, X*(1/3), 10*(, 10^.5, USING's mask, a label left open, and X(1) in a loop on I.
_NUMBER_ARGUMENT, _TIMES_EXPONENT, _AFTER_TEN = 1.5, 4, {"*(": 2, "^.": 4}
_MASK_AFTER_USING, _OPEN_LABEL, _FIXED_SUBSCRIPT = -4, 6, 3
# Faults that `check` would report.
_NEVER_READ, _NEVER_SET, _NEVER_DIMENSIONED, _NO_SUCH_LINE = 4.5, 5, 9, 11
_OTHER_COUNTER, _NO_COUNTER, _NO_MASK = 3, 7, 25


class Scorer:
    """Scores the pieces of one line by the other lines, so that no slip vouches for itself."""

    def __init__(self, usage: Usage, number: int, seen: str, counts_subscripts: bool = True) -> None:
        self._usage, self._seen, self._counts_subscripts = usage, seen, counts_subscripts
        self._own, self._loops = usage.pairs_of[number], usage.in_loops[number]
        self._names = usage.names - Counter(set(usage.names_of[number]))
        for name in {*usage.names_of[number], *usage.names_above[number]} & self._names.keys():
            self._names[name] *= _NEARBY
        # These are set in the line above to no purpose, unless this line reads them.
        self._awaited = usage.awaited.get(number, set()) - {*re.findall(r"\w+\$?", _KEYWORD.sub(" ", seen))}
        self._all_names = self._names.total() + _UNSEEN_NAMES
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
                share = count / (self._usage.contexts[before] - self._own_contexts[before] + _UNSEEN_PAIRS)
                chance = (1 - _OWN_SHARE) * exp(-min(cost, 50)) + _OWN_SHARE * share
                cost = max(-log(chance), cost - _MOST_SAVED)
            cost = self._costs[key] = max(cost, _LEAST_COST) + self._fault(before, piece)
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
            return _TO_ENTRY if piece.text in self._usage.entries else _TO_LINE
        is_name = piece.kind in ("NAME", "ARRAY")
        cost = self._of_name(before, piece) if is_name else bigrams.which(piece.kind, piece.text)
        if piece.kind == "NUMBER" and self._seen[: piece.start].rstrip().endswith(("RND", "POINT", "CHR$")):
            return cost + _NUMBER_ARGUMENT
        cost += bigrams.following(_family(before), bigrams.family(piece.kind, piece.text), self._head(piece))
        if piece.text in "*/" and _EXPONENT.match(self._seen, piece.end):
            return cost + _TIMES_EXPONENT
        if before == "10" and (odd := _AFTER_TEN.get(piece.text + self._next(piece))):
            return cost + odd
        if before == "USING" and piece.kind == "MASK":
            return cost + _MASK_AFTER_USING
        if not before and piece.kind in ("STRING", "MASK") and piece.text.count('"') == 1:
            return cost + _OPEN_LABEL
        return cost + _FIXED_SUBSCRIPT if self._is_fixed_subscript(before, piece) else cost

    def _next(self, piece: Piece) -> str:
        return self._seen[piece.end :].lstrip(" ")[:1]

    def _of_name(self, before: str, piece: Piece) -> float:
        text = piece.text
        if text in self._loops or (text in self._usage.unset and self._is_set_here(before, piece)):
            return _EXPECTED_NAME
        if (count := self._names[text]) and not self._is_nought(piece):
            return _KNOWN_NAME + _PER_RARITY * log(self._all_names / count)
        letters = text.rstrip("$(")
        cost: float = _NEW_NAME + (letters == "O") + _FURTHER_LETTER * len(letters[2:]) + text.count("$")
        if letters[1:]:
            cost += _SECOND_DIGIT if letters[1].isdigit() else _SECOND_LETTER
            cost += _IF_TERSE if self._usage.is_terse else 0
        if self._is_set_here(before, piece) and any(looks_like(text, name) for name in self._usage.unset):
            cost += _NEVER_READ  # it is set in place of an unset name
        return cost

    def _is_set_here(self, before: str, piece: Piece) -> bool:
        is_assigned = _family(before) == ":" and self._next(piece) == "="
        is_listed = before in (";", ",", "INPUT", "READ") and self._head(piece) in ("INPUT", "READ")
        return is_assigned or is_listed

    def _head(self, piece: Piece) -> str:
        """The keyword of the list that the piece seems to stand in, if any."""
        return self._heads[bisect_left(self._heads, (piece.start, "")) - 1][1]

    def _is_nought(self, piece: Piece) -> bool:
        """Whether an O is likelier a zero: O is never set, or a letter follows, as when 0THEN is read."""
        return piece.text == "O" and ("O" not in self._usage.given or self._seen[piece.end :][:1].isalpha())

    def _is_fixed_subscript(self, before: str, piece: Piece) -> bool:
        return piece.text == "1" and before[1:].endswith("(") and "I" in self._loops

    def _fault(self, before: str, piece: Piece) -> float:
        """The cost of what `check` would object to."""
        usage, text, following = self._usage, piece.text, self._next(piece)
        if before == "USING" and piece.kind == "STRING" and text != '""':
            return _NO_MASK
        if usage.is_empty:
            return 0
        if before == JUMP and piece.kind in ("NUMBER", "STRING", "NAME", "MASK"):
            if text in usage.numbers or text in usage.labels or text == "0":
                return 0
            return (
                _TO_SUM
                if following in ("+", "-", "*")
                else _TO_VARIABLE
                if text in usage.given
                else _NO_SUCH_LINE
            )
        if before == JUMP and text in SIGNS:
            return _NO_SUCH_LINE
        if any(looks_like(text, name) for name in self._awaited):
            return _NEVER_READ
        if piece.text == "1" and _IDLE_SUM.match(self._seen, piece.end):
            return SOMETIMES  # nobody writes 1+1
        if before == "NEXT" and text not in self._loops:
            return _OTHER_COUNTER if text in usage.counters else _NO_COUNTER
        if piece.kind == "ARRAY" and text not in usage.given and text[0] != "@":
            return 0 if "DIM" in self._seen else _NEVER_DIMENSIONED / max(1, usage.names[text] - 1)
        if piece.kind == "ARRAY" and "DIM" in self._seen and usage.names[text] == 1:
            return _NEVER_DIMENSIONED if usage.undimensioned else 0  # unused, while another lacks its DIM
        if piece.kind == "NAME" and text not in usage.given and following != "=":
            uses = 1 if text == "O" else max(1, usage.names[text] / 3)
            return 0 if self._is_set_here(before, piece) else _NEVER_SET / uses
        return 0


@cache
def _family(context: str) -> str:
    if context in ("", "THEN", "LET", "FOR", "NEXT", "READ", "DIM"):
        return ":"
    if context not in CODES and re.match("[@-Z]", context):
        return "A(" if context.endswith("(") else "A"
    return "45" if context == TARGET else bigrams.family(context, context)
