"""What a program does as a whole: its names, loops and jumps, and which pieces follow which."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from pc1500.ocr import bigrams
from pc1500.ocr.look_alikes import SELDOM, SOMETIMES, meanings
from pc1500.ocr.spelling import Piece, Vocabulary

Lines = Mapping[int, Sequence[Piece]]

JUMP = "GOTO"  # stands before each line number or label that a statement names
_JUMPS = ("GOTO", "GOSUB", "THEN", "RESTORE")
TARGET = "a target"
SIGNS = ("+", "-", "*", "/", "^")


def context(before: str, piece: Piece) -> str:
    """What the next piece is scored after: a name itself, and anything else by its family."""
    if piece.text in _JUMPS or (piece.text == "," and before == TARGET):
        return JUMP
    if before == JUMP and piece.kind in ("NUMBER", "STRING", "MASK"):
        return TARGET
    if (before, piece.text) == ("(", "1"):
        return "(1"
    if before == "SIN" and piece.kind == "NUMBER":  # RND 0 is no nought
        return ")"
    if piece.kind in ("NUMBER", "STRING", "MASK", "FUNCTION", "CONSTANT"):
        return bigrams.family(piece.kind, piece.text)
    return piece.text


class Usage:
    """Counts over the whole program, in which `aliases` are taken for the names that they stand for."""

    def __init__(self, lines: Lines, aliases: Mapping[str, str] = {}) -> None:
        self.numbers = set(map(str, lines))
        self.labels = {line[0].text for line in lines.values() if line and line[0].kind == "STRING"}
        self._aliases = aliases
        self.pairs_of = {number: Counter(self._pairs_in(line)) for number, line in lines.items()}
        self.pairs = Counter(pair for pairs in self.pairs_of.values() for pair in pairs.elements())
        self.contexts = Counter(before for before, _ in self.pairs.elements())
        self.names_of = {number: self._names_in(line) for number, line in lines.items()}
        self.names = Counter(name for names in self.names_of.values() for name in names)
        self.given = {aliases.get(name, name) for line in lines.values() for name in _given(line)}
        for name in [name for name in self.names if len(name.rstrip("$(")) > 2 and name not in self.given]:
            del self.names[name]  # a long one that is never set is a damaged word, however often it stands
        self.undimensioned = {
            name for name in self.names.keys() - self.given if re.fullmatch(r"\w+\$?\(", name)
        }
        if any((a in SIGNS and b == "0") or (a == "0" and b in SIGNS) for a, b in self.pairs):
            self.names["O"] += 1  # nobody reckons with a 0
        self.unset = self.names.keys() - self.given - self.undimensioned
        longer = sum(count for name, count in self.names.items() if name[1:2].isalnum())
        self.is_terse = 12 * longer < self.names.total()  # its names have one letter
        self.counters = {b for a, b in self.pairs if a == "FOR"}
        above = [(), *lines.values()]
        self.names_above = {number: self._names_in(line) for number, line in zip(lines, above, strict=False)}
        self.entries = {str(n) for n, line in zip(lines, above, strict=False) if _ends_dead(line)}
        self.awaited = dict(_awaited(lines))
        self.subscripts = dict(_subscripts(lines))
        self.in_loops = _open_loops(lines)
        self.vocabulary = Vocabulary([*self.names, *self.numbers])
        self.is_empty = not any(lines.values())

    def _pairs_in(self, line: Sequence[Piece]) -> Iterator[tuple[str, str]]:
        before = ""
        for piece in line:
            piece = piece._replace(text=self._aliases.get(piece.text, piece.text))
            yield before, piece.text
            before = context(before, piece)

    def _names_in(self, line: Sequence[Piece]) -> list[str]:
        return [self._aliases.get(each.text, each.text) for each in line if each.kind in ("NAME", "ARRAY")]

    def label_for(self, seen: str) -> str:
        """The label as the jumps spell it, where they name a look-alike that no line has."""
        wanted = {text for before, text in self.pairs if before == JUMP and text[0] == '"'}
        lacking = sorted(wanted - self.labels) if seen not in wanted else []
        return next((label for label in lacking if looks_like(seen, label, SELDOM)), seen)


def _given(line: Sequence[Piece]) -> Iterator[str]:
    """The variables that a line sets, and the arrays that it makes."""
    head, depth, before = "", 0, ":"
    for piece, after in pairwise([*line, None]):
        assert piece
        if piece.kind == "ARRAY" and head == "DIM" and not depth:
            yield piece.text
        elif piece.kind == "NAME" and not depth:
            is_first = before in (":", "LET", "FOR", ",") or (before == "STRING" and not head)
            if head in ("INPUT", "READ", "AREAD") or (is_first and after and after.text == "="):
                yield piece.text
        if piece.text in (":", "DIM", "INPUT", "READ", "AREAD", "IF"):
            head, depth = piece.text.strip(":"), 0
        depth += (piece.kind in ("(", "ARRAY")) - (piece.kind == ")")
        before = piece.kind


def _awaited(lines: Lines) -> Iterator[tuple[int, set[str]]]:
    """For each line, what the one above sets for it alone: no later line, loop or caller can want it."""
    texts = {number: [piece.text for piece in line] for number, line in lines.items()}
    places = defaultdict(list)
    for number, line in texts.items():
        for text in line:
            places[text].append(number)
    for above, number in pairwise(lines):
        names = {name for name in _given(lines[above]) if texts[above].count(name) == 1}
        last = {
            name for name in names if places[name][-1] in (above, number) and "RETURN" not in texts[above]
        }
        yield number, {name for name in last if name in _given(lines[places[name][0]])}


def looks_like(seen: str, name: str, most: float = SOMETIMES) -> bool:
    costs = (meanings(a).get(b, most + 1) for a, b in zip(seen, name, strict=False))
    return seen != name and len(seen) == len(name) and max(costs) <= most


def _ends_dead(line: Sequence[Piece]) -> bool:
    """Whether the line never runs on into the next, which only a jump can then reach."""
    last = [piece.text for piece in line[-2:]]
    return bool({"END", "RETURN", "GOTO"}.intersection(last)) and all(piece.text != "IF" for piece in line)


def _subscripts(lines: Lines) -> Iterator[tuple[str, str]]:
    """Each array that has as many subscripts in most places as where it first stands, and their number."""
    counts: defaultdict[str, list[int]] = defaultdict(list)
    for line in lines.values():
        brackets: list[tuple[str, int]] = []
        for piece in line:
            if piece.kind in ("(", "ARRAY"):
                brackets.append((piece.text, 1))
            elif piece.kind in (",", ")") and brackets:
                name, count = brackets.pop()
                if piece.kind == ",":
                    brackets.append((name, count + 1))
                else:
                    counts[name].append(count)
    for name, each in counts.items():
        if name != "(" and 3 * each.count(each[0]) > len(each):
            yield name, str(each[0])


def _open_loops(lines: Lines) -> dict[int, set[str]]:
    """The counters of the loops that each line lies in, or that call the routine which it lies in."""
    loops: dict[int, set[str]] = {}
    called: defaultdict[str, set[str]] = defaultdict(set)
    for _ in range(2):
        counters: set[str] = set()
        inherited: set[str] = set()
        for number, line in lines.items():
            inherited |= called[str(number)] | called[line[0].text if line else ""]
            loops[number] = counters | inherited
            for piece, after in pairwise(line):
                if piece.text == "FOR":
                    counters.add(after.text)
                    loops[number].add(after.text)
                elif piece.text == "NEXT":
                    counters.discard(after.text)
                elif piece.text == "GOSUB":
                    called[after.text] |= counters | inherited
            if line and line[-1].text in ("RETURN", "END") and line[0].text != "IF":
                inherited = set()
    return loops
