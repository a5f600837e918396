"""Where a computed jump, such as GOTO A$ or GOSUB 100+10*K, can lead."""

import math
import operator
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise, product
from typing import Any

from basic.errors import BasicError
from basic.syntax.lexer import label_of
from pc1500.analysis.outline import Entry, Outline
from pc1500.analysis.reading import Clause, Role
from pc1500.port.terms import Term, term_of, terms_in

Values = set[Any] | None  # None: it could be anything

_MOST_VALUES = 400
_SHORT_TABLE = 10  # lines, which may run on into each other
_WIDE_STRIDE = 50  # GOTO 100*K is taken to mean any of the hundreds
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "negative": operator.neg, "INT": math.floor, "ABS": abs,
}  # fmt: skip


def label(line: Entry | Clause) -> str | None:
    codes = label_of(line.tokens)[0]
    return None if codes is None else codes.decode("latin-1")


def labels_of(outline: Outline) -> dict[str, Entry]:
    """Of two lines with one label, the machine finds the first."""
    labels: dict[str, Entry] = {}
    for line in outline.lines:
        if (text := label(line)) is not None:
            labels.setdefault(text, line)
    return labels


def data_of(line: Entry) -> list[Term | BasicError]:
    """The items that READ can find in a line, as far as the first faulty one."""
    items: list[Term | BasicError] = []
    if line.clauses and (clause := line.clauses[0]).tree.data == "data":
        try:
            for node in clause.tree.children:
                items.append(term_of(node))
        except BasicError as error:
            return [*items, error]
        if clause.is_broken or not items:
            items[-1:] = [BasicError(1)]
    return items


class Targets:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self.labels = labels_of(outline)
        self._known: defaultdict[str, Values] = defaultdict(lambda: None)

    def by_label(self, term: Term) -> list[str]:
        values = self.values(term)
        prefix = term.args[0].text if term.op == "+" and term.args[0].op == "string" else ""
        found = [text for text in self.labels if values is None or text in values]
        return [text for text in found if text.startswith(prefix)]

    def by_number(self, term: Term, part: int) -> tuple[list[Entry], bool]:
        """The lines, and whether it is sure that there are no others."""
        lines = [line for line in self._outline.lines if line.part == part]
        if (values := self.values(term)) is not None:
            numbers = {int(value) for value in values}
            return [line for line in lines if line.number in numbers], True
        base, stride = _linear(term)
        fitting = [line for line in lines if (line.number - base) % stride == 0]
        if abs(stride) >= _WIDE_STRIDE:
            return fitting, True
        # Any line might do, so keep to a run of lines from the base, and to those that nothing else leads to.
        cut_off = {line.number for before, line in pairwise(lines) if _ends_in_jump(before)}
        table, numbers = {base, base + abs(stride)} if base else set(), {line.number for line in lines}
        while table and (number := max(table) + abs(stride)) in (
            numbers if len(table) < _SHORT_TABLE else cut_off
        ):
            table.add(number)
        outline = self._outline
        named = {outline.target(clause, node) for clause in outline.clauses for _, node in clause.jumps}
        table |= (cut_off - named) | {base + stride * value for value in self._literals(term)}
        likely = [line for line in fitting if line.number in table]
        return likely, len(likely) == len(fitting)

    def _literals(self, term: Term) -> set[int]:
        """The whole numbers in the statements that set an expression's variables, or in their DATA."""
        uses = (each for name in term.names() for each in self._outline.uses[name])
        setters = [clause for clause, use in uses if use.role is Role.SET]
        if any(clause.kind == "read" for clause in setters):
            setters += [clause for clause in self._outline.clauses if clause.kind == "data"]
        return {
            int(piece.text)
            for clause in setters
            for piece in clause.pieces
            if piece.kind == "NUMBER" and piece.text.isdigit()
        }

    def values(self, term: Term) -> Values:
        """All that an expression can be, if the assignments of the whole program show it."""
        if term.op in ("number", "string"):
            return {term.text if term.is_string else term.number}
        if term.is_test or term.op == "SGN":
            return {0, 1} if term.is_test else {-1, 0, 1}
        if term.op in ("INKEY$", "CHR$"):
            return {"", *map(chr, range(256))}
        if term.op == "RND" and 1 <= (limit := term.args[0].number or 0) <= _MOST_VALUES:
            return set(range(1, math.ceil(limit) + 1))
        if term.op == "variable":
            if term.text not in self._known:
                self._known[term.text] = None  # while it is worked out, for one that is made from itself
                self._known[term.text] = self._held(term)
            return self._known[term.text]
        operands = [values for values in map(self.values, term.args) if values is not None]
        is_known = term.op in _OPERATIONS and len(operands) == len(term.args)
        if is_known and math.prod(map(len, operands)) <= _MOST_VALUES:
            with suppress(ArithmeticError, ValueError):
                results = {_OPERATIONS[term.op](*each) for each in product(*operands)}
                return (
                    results
                    if term.is_string
                    else {round(result, 9) for result in results if abs(result) < 1e100}
                )
        return None

    def _held(self, term: Term) -> Values:
        outline = self._outline
        setters = [clause for clause, use in outline.uses.get(term.text, []) if use.role is Role.SET]
        if not setters or term.text[0] == "@" or outline.assigned & {"@(", "@$("}:
            return None
        values: set[Any] = {"" if term.is_string else 0}
        for clause in setters:
            with suppress(BasicError):
                if (given := self._given(clause, term)) is None:
                    return None
                values |= given
        return values

    def _given(self, clause: Clause, term: Term) -> Values:
        """What one statement can put in a variable."""
        if clause.kind == "for_":
            first, last, step = [*(each.number for each in terms_in(clause.action)), 1][:3]
            if first is None or last is None or not step or first % 1 or abs(last - first) > _MOST_VALUES:
                return None
            return {first, *range(int(first), int(last + step), int(step) or 1)}
        if clause.kind == "assignments":
            pairs = [tuple(map(term_of, each.children)) for each in clause.action.children]
            sources = [value for target, value in pairs if target.text == term.text]
        elif clause.kind == "read":
            sources = [
                item for line in self._outline.lines for item in data_of(line) if isinstance(item, Term)
            ]
        else:
            return None
        found = [self.values(source) for source in sources if source.is_string == term.is_string]
        return None if None in found else {value for values in found for value in values or ()}


def _ends_in_jump(line: Entry) -> bool:
    is_open = any(clause.is_conditional for clause in line.clauses)
    return bool(line.clauses) and not is_open and line.clauses[-1].kind in ("goto", "return_", "end")


def _linear(term: Term) -> tuple[int, int]:
    """The expression as base + stride * something, which is taken to be a whole number."""
    if term.op in ("+", "-", "*"):
        for known, other in (term.args, term.args[::-1]):
            if (value := known.number) and value == int(value):
                (base, stride), value = _linear(other), int(value)
                if term.op == "*":
                    return base * value, stride * value
                if term.op == "+" or known is term.args[1]:
                    return base + (value if term.op == "+" else -value), stride
                return value - base, -stride
    return 0, 1
