"""From a flow graph to nested statements, by way of its dominators.

A node with one way in is written where that way leads to it. A node with several is written after the
statement that holds them all, and each way there must then be a fall-through, a `break` or a `continue`.
Where it is none of these, a flag carries the jump past what lies between.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from pc1500.port.blocks import Block, Compound, Line, branch, breaks, flattened, question, repeated
from pc1500.port.conditions import Test
from pc1500.port.dominance import Dominance
from pc1500.port.steps import Step


@dataclass(eq=False)
class Node:
    """`kind` is do, if (yes, no), try (answered, skipped) or for (body, done). A last node has no edge."""

    kind: str
    step: Step
    block: Block = field(default_factory=list)
    test: Test | None = None
    counter: str = ""  # of a for, and its `values`
    values: str = ""


Edges = dict[Node, list[Node]]


def dominance(entry: Node, edges: Edges) -> Dominance[Node]:
    """Searching the later lines first leaves the nodes in about the order of the listing."""
    return Dominance(entry, lambda node: sorted(edges[node], key=lambda other: -other.step.index))


@dataclass(eq=False)
class _Stop:
    """A place that falling off a statement leads to, and the flags that must be looked at there."""

    node: Node
    flags: list[Node] = field(default_factory=list)
    is_alias: bool = False  # the node is written further out


class _Context(NamedTuple):
    ahead: tuple[_Stop, ...] = ()  # within the innermost loop, the nearest first
    head: Node | None = None
    exit: _Stop | None = None


class Nesting:
    """The graph must be reducible: each loop has one way in."""

    def __init__(self, entry: Node, edges: Edges) -> None:
        self._edges = edges
        self.graph = graph = dominance(entry, edges)
        self.loops = graph.loops()
        self.flags: dict[Node, str] = {}  # by where they lead
        self.in_the_way: list[Node] = []  # those that a flagged jump leads to or passes
        self._after: defaultdict[Node, list[Node]] = defaultdict(list)
        self._after_loop: defaultdict[Node, list[Node]] = defaultdict(list)
        self._placed: set[Node] = set()
        for node in graph.order:
            if sum(graph.rank[before] < graph.rank[node] for before in graph.earlier[node]) > 1:
                parent = graph.parent[node]
                left = [head for head, body in self.loops.items() if parent in body and node not in body]
                (self._after_loop[left[0]] if left else self._after[parent]).append(node)
                self._placed.add(node)
        self.block = self._code(entry, _Context())

    def _code(self, node: Node, context: _Context, is_entered: bool = False) -> Block:
        """A node and all that it dominates."""
        block: Block = []
        while True:
            is_loop = node in self.loops and not is_entered
            stops = self._exits(node, context) if is_loop else [_Stop(each) for each in self._after[node]]
            inner = context._replace(ahead=(*stops, *context.ahead))
            if not is_loop and not stops and node.kind == "do" and self._leads_on(node):
                block, node, is_entered = block + node.block, self._edges[node][0], False
                continue
            part = self._loop(node, inner, stops) if is_loop else self._single(node, inner)
            last = stops[-1] if stops and not stops[-1].is_alias else None
            for place, stop in enumerate(stops, 1):
                if stop is not last or stop.flags:
                    part += self._resumed(stop, context._replace(ahead=inner.ahead[place:]))
            block += [line for stop in stops if not stop.is_alias for line in self._lowered(stop.node, node)]
            block += part
            if not last or last.flags:
                return block
            node, is_entered = last.node, False

    def _leads_on(self, node: Node) -> bool:
        return any(self._is_inline(node, other) for other in self._edges[node])

    def _is_inline(self, node: Node, other: Node) -> bool:
        return other not in self._placed and self.graph.rank[other] > self.graph.rank[node]

    def _single(self, node: Node, context: _Context) -> Block:
        ways = [
            self._way(node, other, context) for other in self._edges[node][: 1 if node.kind == "for" else 2]
        ]
        if node.kind == "if":
            assert node.test
            return branch(node.test, node.step, *ways)
        if node.kind == "try":
            return question(node.step, node.block, *ways)
        return node.block + (ways[0] if ways else [])

    def _way(self, node: Node, other: Node, context: _Context) -> Block:
        return (
            self._code(other, context)
            if self._is_inline(node, other)
            else self._jump(other, node.step, context)
        )

    def _loop(self, head: Node, context: _Context, stops: list[_Stop]) -> Block:
        body = self._code(head, _Context((_Stop(head),), head, stops[0] if stops else None), is_entered=True)
        body = self._lowered(head, head) + body
        if head.kind != "for":
            return [repeated(head.step, body)]
        other = self._way(head, self._edges[head][1], context)
        loop = Compound(
            "for",
            head.step,
            flattened(body) or [Line("pass", head.step)],
            counter=head.counter,
            values=head.values,
        )
        if not breaks(body):
            return [loop, *other]
        loop.other = other
        return [loop]

    def _exits(self, head: Node, context: _Context) -> list[_Stop]:
        """What is written after a loop. `break` leads to the first of them."""
        if self._after_loop[head]:
            return [_Stop(node) for node in self._after_loop[head]]
        body, graph = self.loops[head], self.graph
        nested = {node for other, inside in self.loops.items() if other in body - {head} for node in inside}
        ways = [(node, other) for node in graph.order if node in body for other in self._edges[node]]
        ways = [(node, other) for node, other in ways if other not in body]
        onward: dict[tuple[Node, Node], set[Node]] = {}  # where each way out comes to in the end
        for node, other in ways:
            own = set(graph.below(other)) if self._is_inline(node, other) else set()
            onward[node, other] = {to for each in own for to in self._edges[each]} - own if own else {other}
        free = [(node, other) for node, other in ways if node not in nested and self._is_inline(node, other)]
        if head.kind == "for":
            free = [way for way in free if way[0] is head]
        else:
            free = [way for way in free if not way[1].step.error]
        for way in sorted(free, key=lambda way: (bool(self._edges[way[1]]), way[1].step.index), reverse=True):
            if not any(ends for other, ends in onward.items() if other != way):
                self._placed.add(way[1])
                return [_Stop(way[1])]
        counted = (ends for (node, _), ends in onward.items() if head.kind != "for" or node is not head)
        counts = Counter(node for ends in counted for node in sorted(ends, key=graph.rank.__getitem__))
        return [_Stop(node, is_alias=True) for node, _ in counts.most_common(1)]

    def _jump(self, target: Node, step: Step, context: _Context, is_flagged: bool = False) -> Block:
        ahead = [stop.node for stop in context.ahead]
        if ahead[:1] == [target]:
            return []
        if target is context.head or (context.exit and target is context.exit.node):
            return [Line("continue" if target is context.head else "break", step, ends=True)]
        stop = context.ahead[0] if target in ahead else context.exit
        assert stop
        stop.flags += [] if target in stop.flags else [target]
        self.in_the_way += [target, *(ahead[: ahead.index(target)] if target in ahead else [stop.node])]
        if target not in self.flags:
            name = f"skip_to_{target.step.line}"
            self.flags[target] = f"{name}_{len(self.flags)}" if name in self.flags.values() else name
        raised: Block = [] if is_flagged else [Line("True", step, self.flags[target])]
        return raised if target in ahead else [*raised, Line("break", step, ends=True)]

    def _resumed(self, stop: _Stop, context: _Context) -> Block:
        step = stop.node.step
        block = self._jump(stop.node, step, context) if stop.is_alias else self._code(stop.node, context)
        for target in stop.flags:
            if (onward := self._jump(target, step, context, is_flagged=True)) or block:
                block = branch(Test("", (self.flags[target],)), step, onward, block)
        return block

    def _lowered(self, target: Node, place: Node) -> Block:
        return [Line("False", place.step, self.flags[target])] if target in self.flags else []
