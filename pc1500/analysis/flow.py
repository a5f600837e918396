"""Which statement can follow which, and so which variables can have been set by then."""

from collections import defaultdict, deque
from collections.abc import Iterator

from pc1500.analysis.findings import UNSET, Finding, shown
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, Role

_DEAD_ENDS = ("goto", "jump", "return_", "end", "chain")

Node = int | str  # the index of a statement, or a loop's variable: each NEXT leads through it to each FOR
Edges = defaultdict[Node, list[Node]]


class Flow:
    """A GOSUB leads both into its routine and on to the next statement; a RETURN leads nowhere."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.edges: Edges = defaultdict(list)
        self.calls: defaultdict[int, list[int | None]] = defaultdict(list)  # None for a missing line
        self.is_known = True  # no jump is worked out as the program runs
        for line in outline.lines:
            for index in range(line.first, line.first + len(line.clauses)):
                self._link(index, line.first + len(line.clauses))
        self.entered = {0, *(node for following in self.edges.values() for node in following)}

    def _link(self, index: int, next_line: int) -> None:
        clause, following = self.outline.clauses[index], self.edges[index]
        if clause.kind not in _DEAD_ENDS or clause.is_broken:
            following.append(index + 1)
        if clause.is_conditional or clause.kind == "input_":
            following.append(next_line)
        if clause.counter and clause.kind == "for_":
            self.edges[clause.counter].append(index + 1)
        elif clause.counter:
            following.append(clause.counter)
        for keyword, node in clause.jumps:
            if keyword in ("RESTORE", "ON ERROR"):
                continue
            target = self.outline.target(clause, node)
            line = None if target is None else self.outline.find(target, clause.part)
            self.is_known &= target is not None
            following += [line.first] if line else []
            if "GOSUB" in keyword:
                self.calls[index].append(line.first if line else None)

    def falls_into_routine(self, ending: Clause) -> Clause | None:
        """The start of a routine that leads to this RETURN, if the main program runs straight on into it."""
        clauses = self.outline.clauses
        level: Edges = defaultdict(list)  # the ways that pass over each GOSUB
        for node, following in self.edges.items():
            called = self.calls.get(node, []) if isinstance(node, int) else []
            level[node] = [each for each in following if each not in called or following.count(each) > 1]
        main = _spread(level, {0: 0}, {})
        for entry in sorted({each for routines in self.calls.values() for each in routines if each}):
            falls = entry - 1 in main and clauses[entry - 1].kind not in _DEAD_ENDS
            if falls and clauses.index(ending) in _spread(level, {entry: 0}, {}):
                return clauses[entry]
        return None

    def early_reads(self) -> Iterator[Finding]:
        """A variable read where nothing on the way from RUN can have set it. Sets of names are bit masks."""
        outline, clauses = self.outline, self.outline.clauses
        if not self.is_known or outline.assigned & {"@(", "@$("}:
            return
        bits = {name: 1 << place for place, name in enumerate(outline.assigned)}
        sets: dict[Node, int] = {
            index: sum({bits[use.name] for use in clause.uses if use.role is Role.SET})
            for index, clause in enumerate(clauses)
        }
        backwards: Edges = defaultdict(list)
        for node, following in self.edges.items():
            for each in following:
                backwards[each].append(node)
        ahead = _spread(backwards, dict(reversed(sets.items())), {})  # what is set from here to the RETURN
        reached = _spread(self.edges, {0: 0}, {})
        orphans = [index for index in range(len(clauses)) if index not in reached]
        lost = 0  # a GOSUB to a missing line was probably meant for lines that nothing else reaches
        for index in orphans:
            lost |= sets[index]
        on_return = dict(sets)  # a routine is credited with its own variables too, which errs towards silence
        for index, routines in self.calls.items():
            for routine in routines:
                on_return[index] |= lost if routine is None else ahead.get(routine, 0)
        # The orphans are started by a DEF key, RUN n or an error, when anything may have been set.
        known = _spread(self.edges, {node: 0 if node == 0 else -1 for node in [0, *orphans]}, on_return)
        for index, clause in enumerate(clauses):
            for use in clause.uses if clause.kind != "next_" else ():
                if use.role is Role.READ and bits.get(use.name, 0) & ~(known[index] | sets[index]):
                    message = f"{shown(use.written)} is read before anything can have set it"
                    yield Finding(clause, use.column, None, message, kind=UNSET)


def _spread(edges: Edges, seeds: dict[Node, int], added: dict[Node, int]) -> dict[Node, int]:
    """Carry bits along the edges, taking on each node's `added` as they leave it, until nothing changes."""
    known, waiting = dict(seeds), deque(seeds)
    while waiting:
        node = waiting.popleft()
        leaving = known[node] | added.get(node, 0)
        for each in edges.get(node, ()):
            if each not in known or leaving & ~known[each]:
                known[each] = known.get(each, 0) | leaving
                waiting.append(each)
    return known
