"""Every keyword, name, number, mark or string that may have been printed at one place of a scanned line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from basic.syntax.keywords import CODES
from basic.syntax.lexer import lexemes
from basic.syntax.tokens import tokenise
from pc1500.formats.programs.characters import machine_codes
from pc1500.ocr import prose
from pc1500.ocr.look_alikes import OFTEN, Cell, Slip
from pc1500.ocr.parsing import type_of

Step = tuple[str, str, float]  # what is read at one place, what was printed for it, and the cost

MARKS = (*"()+-*/^=<>,;:#?√π", "<=", ">=", "<>")
LONGEST_STRING = 90  # characters
_NUMBER_START = re.compile(r"(\d+\.?\d*|\.\d*)(E[-+]?\d{,2})?|&[0-9A-F]{,4}")
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)(E[-+]?\d\d?)?|&[0-9A-F]{1,4}")
_NAME = re.compile(r"[A-Z][A-Z0-9]*\$?\(?|@\$?\(")
_IN_MASKS = "#*+,.^&"

# Tuned: a slip that counts as bold, and the most that one word's slips may cost.
_BOLD, _MOST_FOR_KNOWN, _MOST_FOR_NEW, _BLANK_IN_WORD = 5.0, 14.5, 11.0, 1.5
_MOST_SWAPS = 2  # in one new word, of a digit for a digit or a letter for a letter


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
    """Spells one line from the likelihoods of its cells, each of which holds exactly one character."""

    is_on_grid = True

    def __init__(self, seen: str, vocabulary: Vocabulary, cells: Sequence[Cell]) -> None:
        self._seen, self._vocabulary, self._cells = seen, vocabulary, cells
        self.work = 0  # the beginnings of words that have been tried
        self._pieces: dict[int, tuple[float, list[Piece]]] = {}
        self._steps = [sorted(self._steps_at(at), key=lambda step: step[2]) for at in range(len(seen))] + [[]]

    def _steps_at(self, at: int) -> Iterator[Step]:
        return ((self._seen[at], printed.strip(" "), cost) for printed, cost in self._cells[at].items())

    def pieces(self, start: int, budget: float) -> Iterable[Piece]:
        """All but strings, as far as their slips cost no more than the budget."""
        if self._pieces.get(start, (-1,))[0] < budget:
            self._pieces[start] = budget, self._spelled(start, budget)
        return self._pieces[start][1]

    def _spelled(self, start: int, budget: float) -> list[Piece]:
        known, found = self._vocabulary.next, dict[tuple[int, str], Piece]()
        waiting: list[tuple[int, str, float, tuple[Slip, ...], bool]] = [(start, "", 0.0, (), True)]
        least: dict[tuple[int, str, bool], float] = {}
        while waiting:
            at, word, cost, slips, may_be_new = waiting.pop()
            if least.get((at, word, may_be_new), 99) <= cost:
                continue
            least[at, word, may_be_new] = cost
            is_whole = word in self._vocabulary.whole or (may_be_new and _is_word(word))
            if is_whole and at > start and (self.is_on_grid or self._seen[at - 1] != " "):
                is_cheaper = (at, word) not in found or cost < found[at, word].cost
                if is_cheaper and (word != "REM" or cost < _BOLD or self.is_on_grid):
                    found[at, word] = Piece(start, at, word, *kind_of(word), cost, slips)
            for read, printed, price in self._steps[at]:
                longer, total = word + printed, cost + price
                if total > budget and (price > OFTEN or total > 2 * budget):
                    break
                if word and not printed and self.is_on_grid:
                    continue
                if word and not printed and read == " " and self._seen[at + 1 : at + 2] not in "($=> ":
                    total += _BLANK_IN_WORD
                new = may_be_new and total <= _MOST_FOR_NEW and _may_begin(longer)
                if new and total:
                    new = self._may_be_new(word, cost, slips, (read, printed, price))
                if new or (longer in known and total <= _MOST_FOR_KNOWN):
                    slip = ((printed, read),) if price else ()
                    waiting.append((at + len(read), longer, total, slips + slip, new))
            for _, printed, price in self._unread(word, at) if word and at > start else ():
                if cost + price <= min(budget, _MOST_FOR_NEW):
                    waiting.append((at, word + printed, cost + price, (*slips, (printed, "")), False))
        self.work += len(least)
        return list(found.values())

    def _may_be_new(self, word: str, cost: float, slips: tuple[Slip, ...], step: Step) -> bool:
        """Whether a word that the program does not have may take this step, since few slips are forgiven."""
        read, printed, price = step
        is_long_name = word[:1].isalpha() and len((word + printed).rstrip("$(")) > 2
        if is_long_name and any(seen.upper() != meant for meant, seen in slips):
            return False
        if price and (read + printed).isalnum() and read.isdigit() == printed.isdigit():
            swaps = sum((a + b).isalnum() and a.isdigit() == b.isdigit() and a != b.upper() for a, b in slips)
            if swaps >= _MOST_SWAPS:
                return False
        is_digit = read.isdigit() and (word[:1].isdigit() or (read + printed).isdigit())
        return price <= _BOLD or (cost <= _BOLD and (self.is_on_grid or not is_digit))

    def _unread(self, word: str, at: int) -> Iterable[Step]:
        """The characters that may follow in a known word, though nothing was read for them."""
        return ()

    def lost_pieces(self, at: int) -> Iterable[Piece]:
        return ()

    def halves(self, last: Piece | None) -> list[Piece]:
        return []

    def rest(self, at: int) -> float | None:
        """The cost of nothing being printed from here on, if that may be."""
        costs = [cell.get(" ", inf) for cell in self._cells[at:]]
        return sum(costs) if inf not in costs else None

    def strings(self, start: int, budget: float) -> Iterator[Piece]:
        """Strings and masks. Within them, each cell has its likeliest character that may stand there."""
        cells, blanks = self._cells, 0.0
        for first in range(start, len(cells)):
            if (opening := blanks + cells[first].get('"', inf)) <= budget:
                yield from self._quoted(start, first, opening, budget)
            if (blanks := blanks + cells[first].get(" ", inf)) > budget:
                break

    def _quoted(self, start: int, first: int, opening: float, budget: float) -> Iterator[Piece]:
        cells = self._cells
        for kind in "STRING", "MASK":
            text, cost = '"', opening
            for at, cell in enumerate(cells[first + 1 : first + LONGEST_STRING], first + 1):
                if cost + cell.get('"', inf) <= 2 * budget:
                    yield from _literal(start, at + 1, text + '"', kind, cost + cell['"'])
                allowed = (each for each in cell if (each in _IN_MASKS if kind == "MASK" else each != '"'))
                if (character := min(allowed, key=cell.__getitem__, default=None)) is None:
                    break
                text, cost = text + character, cost + cell[character]
            if start and first + len(text) == len(
                cells
            ):  # the machine closes a string at the end of the line
                yield from _literal(start, len(cells), text, kind, cost)

    def remark(self, piece: Piece) -> Piece:
        """The piece REM together with the rest of the line."""
        return piece._replace(end=len(self._seen), text="REM" + self._seen[piece.end :])


def _literal(start: int, end: int, text: str, kind: str, cost: float) -> Iterator[Piece]:
    if kind == "STRING" or prose.is_mask(text.strip('"')):
        yield Piece(start, end, text, kind, "S", cost, (('"', ""),) if cost else ())


@lru_cache(maxsize=50_000)
def _may_begin(word: str) -> bool:
    return word in ("", "@", "@$") or bool(_NUMBER_START.fullmatch(word)) or _is_word(word)


@lru_cache(maxsize=50_000)
def _is_word(word: str) -> bool:
    """A number, or a name that hides no keyword."""
    return bool(_NUMBER.fullmatch(word) or (_NAME.fullmatch(word) and tokenise(word.encode()).isascii()))


@lru_cache(maxsize=50_000)
def kind_of(word: str) -> tuple[str, str]:
    lexeme = next(lexemes(tokenise(machine_codes("1" if word[0] in "0123456789.&" else word))))
    return lexeme.kind, type_of(lexeme.kind, lexeme.text)
