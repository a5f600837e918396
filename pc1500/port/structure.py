"""A program's routines, their calls and their loops. Nothing here knows of Python.

A routine starts wherever the program can be entered: at RUN, a DEF key, a GOSUB, ON ERROR or a computed
label. It holds every step that can be reached only through that start. A step that several routines
lead to starts a shared routine of its own, and so does each long branch of a menu.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

from pc1500.analysis.outline import Entry, Outline
from pc1500.files import InputError
from pc1500.port.dominance import Dominance
from pc1500.port.loops import find_breaks, pair
from pc1500.port.steps import LAST_STEPS, Graph, Step, reached
from pc1500.port.targets import label

DEF_KEYS = frozenset("ASDFGHJKL=ZXCVBNM ")
MOST_STATEMENTS = 10_000
_LONG_CHOICE, _SHORT_CHOICE = 10, 4  # steps: once two are long, only the short ones stay in the menu


class Part(Protocol):
    """A study's notes on some lines."""

    @property
    def lines(self) -> Sequence[range]: ...
    @property
    def title(self) -> str: ...
    @property
    def note(self) -> str: ...
    @property
    def formula(self) -> str: ...


class Loop(NamedTuple):
    first: int
    last: int
    counter: str | None  # None for a loop that is made of GOTO


@dataclass(eq=False)
class Routine:
    """`roles` are among "run", "key", "subroutine", "handler", "target", "start" and "shared".

    A "start" is reached by nothing in the program, so it is taken to be meant for RUN or GOTO with a line.
    """

    line: int
    label: str | None = None
    part: Part | None = None
    roles: set[str] = field(default_factory=set)
    starts: list[str | int] = field(default_factory=list)  # the labels and lines that the keyboard may name
    steps: list[Step] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.part.title if self.part else ""

    @property
    def lines(self) -> list[int]:
        return sorted({self.line, *(step.line for step in self.steps)})

    @property
    def calls(self) -> list["Routine"]:
        return list(dict.fromkeys(start.routine for step in self.steps for start in step.calls))

    @property
    def goes_to(self) -> list["Routine"]:
        others = (other.routine for step in self.steps for other in step.next)
        return [routine for routine in dict.fromkeys(others) if routine is not self]

    @property
    def loops(self) -> list[Loop]:
        graph = Dominance(self.steps[0], lambda step: [each for each in step.next if each.routine is self])
        loops = []
        for head, body in graph.loops().items():
            fors = [loop for step in body for loop in step.fors if loop.next[0] is head]
            lines = [step.line for step in (*body, *fors)]
            loops.append(Loop(min(lines), max(lines), fors[0].targets[0].text if fors else None))
        return sorted(loops, key=lambda loop: (loop.first, -loop.last))


class Structure:
    """`starts` are further lines or labels at which the program is to be started."""

    def __init__(
        self, outline: Outline, parts: Iterable[Part] = (), starts: Iterable[int | str] = (), rom: str = "a03"
    ) -> None:
        if not 0 < len(outline.clauses) <= MOST_STATEMENTS:
            raise InputError(f"a program needs from 1 to {MOST_STATEMENTS:,} statements")
        self.outline, self._graph = outline, Graph(outline)
        self._heads: dict[Step, Routine] = {}
        # The first statement of each line that is named by a jump, or has a label.
        named = (
            (clause, outline.target(clause, node)) for clause in outline.clauses for _, node in clause.jumps
        )
        lines = (outline.find(to, clause.part) for clause, to in named if to and clause.kind != "restore")
        self.jumped_to = {line.first for line in [*lines, *self._graph.labels.values()] if line}
        pair(self._graph.steps, self._graph.start_of(outline.lines[0]))
        if rom == "a03":  # A04 steps the counter once more
            find_breaks(self._graph.steps)
        self._enter(outline.lines[0], "run")
        for start in starts:
            if not (
                line := outline.find(start if isinstance(start, int) else start.encode(errors="replace"), 0)
            ):
                raise InputError(f"no line has the number or label {start!r}")
            self._enter(line, "start", start)
        for text, line in self._graph.labels.items():
            if text in DEF_KEYS and not self._is_in_loop(line):
                self._enter(line, "key", text)
        self.left_out: list[int] = []  # lines that nothing reaches
        self._enter_the_rest()
        self._divide()
        self.routines = sorted(self._heads.values(), key=lambda routine: routine.steps[0].index)
        for routine in self.routines:
            own = [part for part in parts if routine.line <= part.lines[0].start <= routine.steps[0].line]
            routine.part = max(own, key=lambda part: sum(map(len, part.lines)), default=None)

    def _enter(self, line: Entry, role: str, start: int | str | None = None) -> None:
        routine = self._routine_at(self._graph.start_of(line), role)
        routine.starts += [start] if start is not None and start not in routine.starts else []

    def _routine_at(self, step: Step, role: str) -> Routine:
        if step not in self._heads:
            lines, first = self.outline.lines, None
            for line in reversed([line for line in lines if line.first <= step.index]):
                is_own = line.first in self.jumped_to or all(clause.kind == "rem" for clause in line.clauses)
                is_own = is_own and not any(
                    clause.jumps for clause in line.clauses
                )  # as remarks before it are
                if first and (
                    label(first) is not None or not is_own or self._graph.start_of(line) is not step
                ):
                    break
                first = line
            assert first
            is_whole = self._graph.start_of(first) is step
            self._heads[step] = Routine(first.number, label(first) if is_whole else None)
        self._heads[step].roles.add(role)
        return self._heads[step]

    def _is_in_loop(self, line: Entry) -> bool:
        """A key cannot start the program there, since NEXT would find no FOR."""
        start = self._graph.start_of(line)
        spans = ((loop.index, step.index) for step in self._graph.steps for loop in step.fors)
        return any(first < line.first <= last and first < start.index <= last for first, last in spans)

    def _enter_the_rest(self) -> None:
        """Lines that nothing reaches are programs of their own, unless they lead into another's loop."""
        known = set(reached(self._heads))
        for line in self.outline.lines:
            start = self._graph.start_of(line)
            is_own = line.first <= start.index < line.first + len(line.clauses)
            if start in known or not is_own or start.kind in LAST_STEPS:
                continue
            steps = reached([start], known)
            joins = [other for step in steps for other in step.next if other in known and other.next]
            is_stray = any(loop not in steps for step in steps for loop in step.fors)
            if is_stray or (label(line) is None and any(other not in self._heads for other in joins)):
                self.left_out.append(line.number)
            else:
                self._enter(line, "start", label(line) or (None if line.part else line.number))
                known.update(steps)
        lines = {step.line for step in known}
        self.left_out = [number for number in self.left_out if number not in lines]

    def _divide(self) -> None:
        steps = dict.fromkeys(reached(self._heads))
        for step in steps:
            step.fors = [loop for loop in step.fors if loop in steps] or step.fors
            step.next[:-1] = [loop.next[0] for loop in step.fors] or step.next[:-1]
            for start in step.calls:
                self._routine_at(start, "subroutine")
            for start in (step.calls or step.next) if step.word == "labels" else ():
                self._routine_at(start, "target")
            if step.handler:
                self._routine_at(step.handler, "handler")
        for step in steps:  # each way to an END or a RETURN has one of its own
            if step.word != "labels" or step.kind == "gosub":
                copies = {other: replace(other) for other in step.next if other.kind in LAST_STEPS}
                step.next = [copies.get(other, other) for other in step.next]
        root = next(iter(steps)).made("do", "pass", next=list(self._heads))
        for start in _long_choices(Dominance(root, lambda step: step.next[::-1])):
            self._routine_at(start, "shared")
        root.next = list(self._heads)
        graph = Dominance(root, lambda step: step.next[::-1])
        for step in graph.order[1:]:
            if graph.parent[step] is root:
                step.routine = self._heads.get(step) or self._routine_at(step, "shared")
            else:
                step.routine = graph.parent[step].routine
            step.routine.steps.append(step)


def _long_choices(graph: Dominance[Step]) -> list[Step]:
    """The branches of each menu, such as ON K GOTO, if they are long enough to be routines of their own."""
    bodies = {step.next[0] for step in graph.order if step.kind == "for"}
    in_for = {step for head, body in graph.loops().items() if head in bodies for step in body}
    starts = []
    for step in graph.order:
        if step.kind == "switch" and step.word != "labels" and step not in in_for:
            ways = [way for way in step.next[:-1] if way.next and way.clause is not step.clause]
            sizes = {way: len(graph.below(way)) for way in ways}
            if sum(size >= _LONG_CHOICE for size in sizes.values()) > 1:
                starts += [way for way in ways if sizes[way] >= _SHORT_CHOICE]
    return starts
