"""What a program POKEs and where it CALLs, as far as the listing alone can tell.

The statements are read in their order, with the variables whose values are plain from the text. Only loops
that READ or POKE are gone round. All else is unknown: INPUT, RND, arrays, and what a jump may have changed.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from basic.compiler.context import compile_expression
from basic.errors import BasicError, Halt
from basic.numbers.values import BYTE, WORD, Value, is_true
from basic.state import addresses
from basic.state.variables import short_name
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, Role
from pc1500.machine import Machine

MOST_STEPS, MOST_TURNS = 30_000, 4_096
_LONGEST_LOOP = 12  # statements
_LONGEST_PATCH = 2  # bytes that only change an operand of code that is there already
_UNKNOWABLE = {"RND", "INKEY$", "TIME", "POINT", "PEEK#"}
_KNOWN_POINTERS = range(addresses.RAM_FIRST_PAGE, addresses.PROGRAM_END + 2)


@dataclass(eq=False)
class Block:
    """Bytes that lie one after another, each with the POKE that put it there. None is not known."""

    start: int | None
    code: list[int | None] = field(default_factory=list)
    sources: list[Clause] = field(default_factory=list)

    @property
    def span(self) -> range:
        return range(0) if self.start is None else range(self.start, self.start + len(self.code))


class Poked:
    def __init__(self, outline: Outline) -> None:
        self.blocks: list[Block] = []
        self.calls: dict[Clause, int] = {}
        self._outline, self._clauses = outline, outline.clauses
        self._basic = Machine().basic
        with suppress(BasicError):  # only STATUS and the pointers need the program
            self._basic.load(outline.image)
        self._compiled: dict[int, Callable[[], Value]] = {}
        self._known: set[str] = set()
        self._varying = {
            name for name, uses in outline.uses.items() if sum(use.role is Role.SET for _, use in uses) > 1
        } | {name for name in outline.counters if name}
        self._items = [
            (index, clause, item)
            for index, clause in enumerate(self._clauses)
            if clause.kind == "data"
            for item in clause.action.children
        ]
        self._entrances = {
            target
            for index, clause in enumerate(self._clauses)
            for jump in clause.jumps
            if jump.keyword != "RESTORE" and (target := self._line(clause, jump.target)) is not None
            if not self._loads(target, index)
        } | {line.first for line in outline.lines if line.tokens.startswith(b'"')}
        for _ in range(2):  # the second reading has the constants that the first found further down
            self._read_through()
        for clause in self._clauses:  # also those that the reading has passed over
            is_call = clause.kind == "call" and not clause.is_broken
            if is_call and (address := outline.whole(clause, clause.action.children[0])) is not None:
                self.calls[clause] = address

    def _read_through(self) -> None:
        self.blocks, self._next_item = [], 0 if self._items else None
        self._known -= self._varying
        self._loops: list[tuple[int, int, int]] = []  # where each began, its limit and its step
        self._is_sure, self._jumped_from, index = True, -1, 0
        for _ in range(MOST_STEPS):
            if index >= len(self._clauses):
                break
            if index in self._entrances and index > self._jumped_from and not self._loops:
                self._known -= self._varying
                self._next_item = self._next_item and None
            index = self._step(index, self._clauses[index])

    def _step(self, index: int, clause: Clause) -> int:
        """Take one statement, and say which is next."""
        if not index or self._clauses[index - 1].number != clause.number:
            self._is_sure = True
        tree = clause.tree
        while tree.data == "if_" and not clause.is_broken:
            condition, tree = self._value(clause, tree.children[0]), tree.children[1]
            self._is_sure &= condition is not None
            if condition is not None and not is_true(condition, "a03"):
                rest = range(index, len(self._clauses))
                return next((at for at in rest if self._clauses[at].number != clause.number), rest.stop)
        action = getattr(self, f"_take_{clause.kind}", None)
        if action and not clause.is_broken:
            following: int | None = action(index, clause, *tree.children)
            return index + 1 if following is None else following
        self._known -= {use.name for use in clause.uses if use.role is Role.SET}
        return index + 1

    # One method for each kind of statement that matters. It may return where to go on.

    def _take_assignments(self, index: int, clause: Clause, *assignments: Any) -> None:
        for target, source in (each.children for each in assignments):
            self._assign(target, self._value(clause, source))

    def _take_call(self, index: int, clause: Clause, where: Any, target: Any) -> None:
        if (address := self._whole(clause, where, WORD)) is not None:
            self.calls.setdefault(clause, address)
        if target:
            self._assign(target, None)

    def _take_restore(self, index: int, clause: Clause, target: Any) -> None:
        first = self._line(clause, target) if target else 0
        known = first is not None and self._is_sure
        self._next_item = sum(at < (first or 0) for at, _, _ in self._items) if known else None

    def _take_read(self, index: int, clause: Clause, *targets: Any) -> None:
        for target in targets:
            item = self._next_item if self._is_sure and self._next_item != len(self._items) else None
            self._assign(target, None if item is None else self._value(*self._items[item][1:]))
            self._next_item = None if item is None else item + 1

    def _take_for_(self, index: int, clause: Clause, target: Any, first: Any, last: Any, by: Any) -> None:
        later = enumerate(self._clauses[index:], index)
        end = next((at for at, each in later if each.kind == "next_" and each.counter == clause.counter), 0)
        start, limit = self._value(clause, first), self._whole(clause, last)
        step = self._whole(clause, by) if by else 1
        is_short = isinstance(start, Decimal) and limit is not None and abs(limit - start) < MOST_TURNS
        if is_short and limit is not None and step and self._is_sure and self._loads(index, end):
            self._loops.append((index, limit, step))
            return self._assign(target, start)
        body = self._clauses[index : end + 1] or [clause]
        self._known -= {use.name for each in body for use in each.uses if use.role is Role.SET}
        if any(each.kind == "read" for each in body):
            self._next_item = None
        return None

    def _take_next_(self, index: int, clause: Clause, target: Any) -> int | None:
        if not self._loops or self._clauses[self._loops[-1][0]].counter != clause.counter:
            return None
        start, limit, step = self._loops[-1]
        variables = self._basic.variables
        value = (
            variables.load(variables.place(clause.counter or "")) if clause.counter in self._known else b""
        )
        if isinstance(value, bytes) or (limit - value) * step <= 0:
            self._loops.pop()
            return None
        self._assign(target, value + step)
        return start + 1

    def _take_goto(self, index: int, clause: Clause, target: Any) -> int | None:
        """Go round a loop that loads, while its data last, and leave it when the program does."""
        there = self._line(clause, target) if target and self._is_sure else None
        reads = there is not None and any(each.kind == "read" for each in self._clauses[there:index])
        if there is not None and reads and self._loads(there, index) and self._next_item is not None:
            self._jumped_from = index
            return there
        return self._jumped_from + 1 if there and index < self._jumped_from < there else None

    _take_jump = _take_goto

    def _take_poke(self, index: int, clause: Clause, where: Any, *what: Any) -> None:
        start, code = self._whole(clause, where, WORD), [self._whole(clause, each, BYTE) for each in what]
        block = next((each for each in reversed(self.blocks) if each.span and each.span.stop == start), None)
        if not block:
            is_inside = start is None or any(start in each.span for each in self.blocks)
            is_loop = self._loops or (index and self._clauses[index - 1].kind == "read")
            if is_inside and len(code) <= _LONGEST_PATCH and (start is None or not is_loop):
                return
            self.blocks.append(block := Block(start))
        block.code += code
        block.sources += [clause] * len(code)

    # Values

    def _loads(self, first: int, last: int) -> bool:
        """Whether these statements are few, and READ or POKE."""
        kinds = {clause.kind for clause in self._clauses[first : last + 1][: _LONGEST_LOOP + 1]}
        return last - first < _LONGEST_LOOP and bool(kinds & {"read", "poke"})

    def _line(self, clause: Clause, node: Any) -> int | None:
        target = self._outline.target(clause, node)
        line = None if target is None else self._outline.find(target, clause.part)
        return line.first if line else None

    def _assign(self, target: Any, value: Value | None) -> None:
        self._known.discard(name := short_name(target.children[0]))
        if value is not None and self._is_sure and target.children[0].type == "NAME":
            with suppress(BasicError):
                self._basic.variables.store(self._basic.variables.place(name), value)
                self._known.add(name)

    def _whole(self, clause: Clause, node: Any, allowed: range | None = None) -> int | None:
        value = self._value(clause, node)
        return int(value) if isinstance(value, Decimal) and int(value) in (allowed or [int(value)]) else None

    def _value(self, clause: Clause, node: Any) -> Value | None:
        if not all(self._is_plain(clause, each) for each in node.subtrees()):
            return None
        try:
            if id(node) not in self._compiled:
                self._compiled[id(node)] = compile_expression(self._basic, clause.source(node), 0)[0]
            return self._compiled[id(node)]()
        except (BasicError, Halt, ArithmeticError):
            return None

    def _is_plain(self, clause: Clause, node: Any) -> bool:
        if node.data == "variable":
            return short_name(node.children[0]) in self._known
        if node.data == "function" and node.children[0] == "PEEK":
            return self._whole(clause, node.children[1]) in _KNOWN_POINTERS
        return node.data not in ("function", "constant") or node.children[0] not in _UNKNOWABLE
