"""Every keyword, name, number, mark or string that may have been printed at one place of a scanned line."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from basic.syntax.keywords import CODES
from basic.syntax.lexer import lexemes
from basic.syntax.tokens import tokenise
from pc1500.formats.programs.characters import machine_codes
from pc1500.ocr import prose
from pc1500.ocr.look_alikes import OFTEN, lost, meanings, second_halves, spurious
from pc1500.ocr.parsing import type_of

Slip = tuple[str, str]  # what was printed, and what was read

MARKS = (*"()+-*/^=<>,;:#?√π", "<=", ">=", "<>")
_MAY_BE_LOST = ";:,()*/-=^I1JF"
_NUMBER_START = re.compile(r"(\d+\.?\d*|\.\d*)(E[-+]?\d{,2})?|&[0-9A-F]{,4}")
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)(E[-+]?\d\d?)?|&[0-9A-F]{1,4}")
_NAME = re.compile(r"[A-Z][A-Z0-9]*\$?\(?|@\$?\(")
_QUOTE = re.compile("[\"']")

# Tuned: what a slip costs in these places, and the most that one word's slips may cost.
_AFTER_QUOTE, _ECHO, _ECHOED_QUOTE, _BLANK_IN_WORD, _LOST_QUOTE = 5.5, 3.5, 2.5, 1.5, lost('"') + 1
_AMONG_DIGITS, _INTO_QUOTE = 2, -2  # added for a speck between digits, and for a mark lost after a string
_BOLD, _MOST_FOR_KNOWN, _MOST_FOR_NEW = 5.0, 14.5, 11.0
_LONGEST_STRING, _MOST_SPECKS = 90, 2  # characters


class Piece(NamedTuple):
    """`text` was printed where the scan has the characters from `start` to `end`."""

    start: int
    end: int
    text: str
    kind: str  # as the lexer names it
    type: str
    cost: float = 0
    slips: tuple[Slip, ...] = ()


class Vocabulary:
    """The words that are known beforehand. More is forgiven in these than in a new name or number."""

    def __init__(self, own: Iterable[str] = ()) -> None:
        self.whole = {*CODES, *MARKS, *own}
        self.next: dict[str, set[str]] = {}
        for word in self.whole:
            for at in range(len(word) + 1):
                self.next.setdefault(word[:at], set()).update(word[at : at + 1])


class Speller:
    """Spells one line. `slip_costs` has the slips that this scan makes often; `exact` allows no slip."""

    def __init__(
        self, seen: str, vocabulary: Vocabulary, slip_costs: Mapping[Slip, float], exact: bool = False
    ) -> None:
        self._seen, self._vocabulary, self._slip_costs, self._exact = seen, vocabulary, slip_costs, exact
        self._pieces: dict[int, tuple[float, Iterable[Piece]]] = {}
        self._steps = [list(self._steps_at(at)) for at in range(len(seen))] + [[]]

    def _steps_at(self, at: int) -> Iterator[tuple[str, str, float]]:
        """What is read here, what was printed for it, and the cost."""
        seen = self._seen
        for read in dict.fromkeys(seen[at : at + length] for length in (1, 2, 3)):
            for printed, cost in meanings(read).items():
                if printed == read or (self._exact and printed == read.upper() and not self._is_stray(read)):
                    yield read, printed, 0
                elif not self._exact:
                    if (printed, read) == ("0", "O") and seen[at + 1 : at + 3].isalpha():
                        cost /= 2  # OCR likes a word: OTHEN
                    yield read, printed, min(cost, self._slip_costs.get((printed, read), cost))
        if seen[at] == " ":
            yield " ", "", 0
        elif not self._exact:
            yield seen[at], "", self._spurious(at)
            # A semicolon is blurred by the quotation mark before it.
            if seen[at - 1 : at] == '"' and seen[at] not in ";:":
                yield seen[at], ";", _AFTER_QUOTE

    def _is_stray(self, read: str) -> bool:
        """Whether it is a small l among capitals, and so an I or a 1."""
        return read == "l" and not re.search("[a-km-z]", re.sub('"[^"]*"?', "", self._seen))

    def _spurious(self, at: int) -> float:
        """The cost of a character too many. It is low beside a look-alike, as OCR often writes both: PO0."""
        seen, beside = self._seen[at], self._seen[max(at - 1, 0) : at] + self._seen[at + 1 : at + 2]
        twins = {each: meanings(seen).get(each, 99) for each in beside if each != seen or seen in '"#'}
        echoes = [
            max(cost + (-0.5 if each not in "0=" else 1.5 if seen in "Oo" else 3), _ECHO)
            for each, cost in twins.items()
            if seen not in "();" and not (seen + each).isdigit()
        ]
        if self._seen.startswith("--", at):
            echoes.append(_ECHO)
        is_among_digits = beside.isdigit() and seen.isascii() and not seen.isalpha()
        return min([spurious(seen), *echoes]) + (_AMONG_DIGITS if is_among_digits else 0)

    def rest(self, at: int) -> float | None:
        """The cost of all from here on being specks."""
        specks = self._seen[at:].replace(" ", "")
        if len(specks) > (0 if self._exact else _MOST_SPECKS):
            return None
        return sum(self._spurious(each) for each in range(at, len(self._seen)) if self._seen[each] != " ")

    def lost_pieces(self, at: int) -> Iterator[Piece]:
        for text in "" if self._exact else _MAY_BE_LOST:
            cost = self._slip_costs.get((text, "")) or lost(text, self._seen[at : at + 1])
            if text in ";:," and self._seen[at - 1 : at] == '"':
                cost += _INTO_QUOTE
            yield Piece(at, at, text, *_kind(text), cost, ((text, ""),))

    def halves(self, last: Piece | None) -> list[Piece]:
        """Pieces that may have run into one character with the lost end of the last piece, as in L for I,"""
        if not (last and last.slips and last.slips[-1] == (last.text[-1], "")):
            return []
        at, seen = last.end, self._seen[last.end : last.end + 1]
        if last.text[-1] + seen == "()":  # or all of (J) is read as one bracket
            return [Piece(at, at, "J", *_kind("J"), 1, (("J", ""),))]
        others = second_halves(last.text[-1], seen).items()
        return [Piece(at, at + 1, text, *_kind(text), cost, ((text, ""),)) for text, cost in others]

    def pieces(self, start: int, budget: float) -> Iterable[Piece]:
        """All but strings, as far as their slips cost no more than the budget."""
        if self._pieces.get(start, (-1,))[0] < budget:
            self._pieces[start] = budget, self._spelled(start, budget)
        return self._pieces[start][1]

    def _spelled(self, start: int, budget: float) -> Iterable[Piece]:
        """The words that may start here. A new one may have one bold slip, and no digit for another."""
        known, found = self._vocabulary.next, dict[tuple[int, str], Piece]()
        waiting: list[tuple[int, str, float, tuple[Slip, ...], bool]] = [(start, "", 0.0, (), True)]
        least: dict[tuple[int, str, bool], float] = {}
        while waiting:
            at, word, cost, slips, may_be_new = waiting.pop()
            if least.get((at, word, may_be_new), 99) <= cost:
                continue
            least[at, word, may_be_new] = cost
            is_whole = word in self._vocabulary.whole or (may_be_new and _is_word(word))
            is_whole &= at > start and self._seen[at - 1] != " " and (word != "REM" or cost < _BOLD)
            if is_whole and ((at, word) not in found or cost < found[at, word].cost):
                found[at, word] = Piece(start, at, word, *_kind(word), cost, slips)
            for read, printed, price in self._steps[at]:
                longer, total = word + printed, cost + price
                if total > budget and (price > OFTEN or total > 2 * budget):
                    continue
                if read == " " and word and self._seen[at + 1 : at + 2] not in "($=> ":
                    total += _BLANK_IN_WORD
                new = may_be_new and _may_begin(longer) and total <= _MOST_FOR_NEW
                if new and price:
                    new = not (price > _BOLD and (cost > _BOLD or (read.isdigit() and word[:1].isdigit())))
                    new &= not (price > _BOLD and (read + printed).isdigit())
                if new and cost and word[:1].isalpha() and len(longer.rstrip("$(")) > 2:
                    new = all(seen.upper() == meant for meant, seen in slips)
                if new or (longer in known and total <= _MOST_FOR_KNOWN):
                    slip = ((printed, read),) if price else ()
                    waiting.append((at + len(read), longer, total, slips + slip, new))
            for printed in known.get(word, ()) if at > start and word and not self._exact else ():
                if (total := cost + lost(printed, self._seen[at : at + 1])) <= min(budget, _MOST_FOR_NEW):
                    waiting.append((at, word + printed, total, (*slips, (printed, "")), False))
        return found.values()

    def strings(self, start: int, budget: float) -> Iterator[Piece]:
        """Strings and masks, whose quotation marks may be misread, doubled or lost."""
        seen = self._seen
        first = len(seen) - len(seen[start:].lstrip(" "))
        if not _QUOTE.search(seen, first):
            return
        openings = [(first + len(read), cost) for read, printed, cost in self._steps[first] if printed == '"']
        if not self._exact and seen[first : first + 1] not in '"':
            openings.append((first, _LOST_QUOTE))
            if seen[first + 1 : first + 2] == '"':
                openings.append((first + 2, self._spurious(first)))
        for inside, opening in (each for each in openings if each[1] <= budget):
            for at in range(inside, min(len(seen), inside + _LONGEST_STRING) + 1):
                content = seen[inside:at]
                if content.count('"') > (0 if self._exact else _MOST_SPECKS):
                    break
                for end, closing in self._closings(at, content):
                    if _QUOTE.search(seen[first:inside] + seen[at:end]) and opening + closing <= budget:
                        is_open = closing == 0 and end == at
                        yield from self._literals(start, end, content, opening + closing, is_open)

    def _closings(self, at: int, content: str) -> Iterator[tuple[int, float]]:
        yield from ((at + len(read), cost) for read, printed, cost in self._steps[at] if printed == '"')
        if at == len(self._seen):
            yield at, 0  # the machine closes a string at the end of the line
        elif not self._exact and content and (self._seen[at] in ";:," or re.search("[#H]{2}.?$", content)):
            yield at, _LOST_QUOTE
        elif not self._exact and not content and re.fullmatch(r'=":[A-Z][^"]+', self._seen[at - 2 :]):
            yield at, OFTEN  # the two marks of an empty string are read as one

    def _literals(self, start: int, end: int, content: str, cost: float, is_open: bool) -> Iterator[Piece]:
        before, closing = self._seen[:start].rstrip(' "'), "" if is_open else '"'
        shape = "." if before.endswith("USING") else "#|HH" if re.search("SING.?$|=$", before) else "^[#.&]+$"
        may_be_mask = re.search(shape, content)
        mask, price = (may_be_mask and prose.as_mask(content)) or ("", 0)
        if mask and (price == 0 or not self._exact):
            slips = (("#", "H"),) * ceil((cost + price) / 3)
            yield Piece(start, end, f'"{mask}{closing}', "MASK", "S", cost + price, slips)
        text, price = prose.as_text(content)
        for quote in re.finditer('"', text):  # one beside another is an echo
            price += _ECHOED_QUOTE if quote.start() in (0, len(text) - 1) else spurious('"') + 2
        if price == 0 or not self._exact:
            text = text.replace('"', "")
            text = text if self._exact else text.replace("'", "")
            slips = (('"', ""),) if cost + price else ()
            yield Piece(start, end, f'"{text}{closing}', "STRING", "S", cost + price, slips)

    def remark(self, piece: Piece) -> Piece:
        """The piece REM together with the rest of the line."""
        rest = self._seen[piece.end :]  # which may be in any language
        text = "".join(each if each.isalpha() else prose.as_text(each)[0] or each for each in rest)
        return piece._replace(end=len(self._seen), text="REM" + text)


@lru_cache(maxsize=50_000)
def _may_begin(word: str) -> bool:
    return word in ("", "@", "@$") or bool(_NUMBER_START.fullmatch(word)) or _is_word(word)


@lru_cache(maxsize=50_000)
def _is_word(word: str) -> bool:
    """A number, or a name that hides no keyword."""
    return bool(_NUMBER.fullmatch(word) or (_NAME.fullmatch(word) and tokenise(word.encode()).isascii()))


@lru_cache(maxsize=50_000)
def _kind(word: str) -> tuple[str, str]:
    lexeme = next(lexemes(tokenise(machine_codes("1" if word[0] in "0123456789.&" else word))))
    return lexeme.kind, type_of(lexeme.kind, lexeme.text)
