"""Change a routine's flow graph, without changing what it does, until it nests well.

Tests that lead to the same place are joined. A few statements are written twice if that saves a flag, or
gives a loop a single way in. A loop that still has several ways in becomes a dispatch loop.
"""

from dataclasses import replace
from typing import NamedTuple

from pc1500.port.blocks import Block, Line, size
from pc1500.port.conditions import Test
from pc1500.port.dominance import Dominance
from pc1500.port.nesting import Edges, Nesting, Node, dominance

MOST_REPEATED = 8  # statements, to save a flag
MOST_REPEATED_FOR_A_LOOP = 24
MOST_FLAGS = 3  # with more, a dispatch loop is easier to follow
_MOST_TRIALS, _HOPELESS = 60, 25  # repetitions that are tried, and flags that they could never save
DISPATCHER = "next_line"


class Nested(NamedTuple):
    block: Block
    dispatches: bool


def nested(entry: Node, edges: Edges) -> Nested:
    """`entry` is a node that nothing leads to."""
    joined = _joined(entry, edges)
    edges, dispatches = _reducible(entry, joined)
    best, trials = Nesting(entry, edges), 0
    candidates = _candidates(best) if len(best.flags) <= _HOPELESS else []
    while candidates and trials < _MOST_TRIALS:
        trials += 1
        changed = _joined(entry, _repeated(candidates.pop(), best.graph, edges))
        if len((trial := Nesting(entry, changed)).in_the_way) < len(best.in_the_way):
            best, edges, candidates = trial, changed, _candidates(trial)
    if len(best.flags) > MOST_FLAGS and (flat := _flat(entry, joined)) and len(flat.flags) < len(best.flags):
        return Nested(flat.block, dispatches=True)
    return Nested(best.block, dispatches)


def _flat(entry: Node, edges: Edges) -> Nesting | None:
    """One dispatch loop, over as few places as leave no flags outside the `for` loops."""
    graph, doors = dominance(entry, edges), set[Node]()
    in_for = {node for head, body in graph.loops().items() if head.kind == "for" for node in body}
    joins = {node for node in graph.order if len(graph.earlier[node]) > 1} - in_for
    nesting = None
    while True:
        changed = _dispatched(list(doors), graph, edges) if doors else edges
        if not (more := joins.intersection(_doors(dominance(entry, changed), changed)[0]) - doors):
            nesting = Nesting(entry, _reducible(entry, changed)[0])
            more = joins.intersection(nesting.flags) - doors or joins.intersection(nesting.in_the_way) - doors
        if not more:
            return nesting if doors else None
        doors |= more if len(doors) < _HOPELESS else joins


def _joined(entry: Node, edges: Edges) -> Edges:
    graph, edges = dominance(entry, edges), dict(edges)
    ways_in = {node: len(graph.earlier[node]) for node in graph.order}
    for node in reversed(graph.order):
        while node.kind == "if" and (joining := _joining(node, edges, ways_in)):
            test, shared, other = joining
            ways_in[shared] -= 1
            new = replace(node, test=test)
            ways_in[new], edges[new] = ways_in[node], [shared, other]
            for before in [each for each in edges if node in edges[each]]:
                edges[before] = [new if each is node else each for each in edges[before]]
            node = new
    return edges


def _joining(node: Node, edges: Edges, ways_in: dict[Node, int]) -> tuple[Test, Node, Node] | None:
    """One test for this and the next, the place that both can lead to, and the other place."""
    for side, (shared, second) in enumerate((edges[node], edges[node][::-1])):
        if (
            node.test
            and second.test
            and ways_in[second] == 1
            and shared in edges[second]
            and second is not node
        ):
            place = edges[second].index(shared)
            tests = (
                node.test.opposite() if side else node.test,
                second.test.opposite() if place else second.test,
            )
            return tests[0].joined("or", tests[1]), shared, edges[second][1 - place]
    return None


def _cost(nodes: list[Node]) -> int:
    return sum(size(node.block) + (node.kind != "do") for node in nodes)


def _ways_in(node: Node, graph: Dominance[Node]) -> list[Node]:
    return [before for before in dict.fromkeys(graph.earlier[node]) if graph.rank[before] < graph.rank[node]]


def _candidates(nesting: Nesting) -> list[Node]:
    """The nodes that it might help to repeat, the cheapest last."""
    graph = nesting.graph
    costs = {
        node: _cost(graph.below(node)) * (len(_ways_in(node, graph)) - 1)
        for node in dict.fromkeys(nesting.in_the_way)
    }
    return sorted((node for node in costs if 0 < costs[node] <= MOST_REPEATED), key=lambda node: -costs[node])


def _repeated(node: Node, graph: Dominance[Node], edges: Edges) -> Edges:
    for before in _ways_in(node, graph)[1:]:
        edges = _copied(graph.below(node), [before], edges)
    return edges


def _copied(nodes: list[Node], sources: list[Node], edges: Edges) -> Edges:
    """The graph in which `sources` lead to copies of these nodes."""
    copies = {node: replace(node) for node in nodes}
    return edges | {
        copies.get(node, node): [copies.get(to, to) for to in edges[node]] for node in nodes + sources
    }


def _spread(starts: list[Node], following: Edges, allowed: set[Node]) -> list[Node]:
    found = dict.fromkeys(node for node in starts if node in allowed)
    waiting = list(found)
    while waiting:
        new = [node for node in following[waiting.pop()] if node in allowed and node not in found]
        found |= dict.fromkeys(new)
        waiting += new
    return list(found)


def _doors(graph: Dominance[Node], edges: Edges) -> tuple[list[Node], set[Node]]:
    """The ways into the outermost loop that has several, and all its nodes."""
    crossings = [(graph.common(*edge), edge[1]) for edge in graph.back_edges()]
    if not (crossings := [(top, node) for top, node in crossings if top is not node]):
        return [], set()
    top, node = min(crossings, key=lambda crossing: graph.rank[crossing[0]])
    beneath = set(graph.below(top)[1:])
    ring = set(_spread([node], edges, beneath)) & set(_spread([node], graph.earlier, beneath))
    return [each for each in graph.order if each in ring and not ring.issuperset(graph.earlier[each])], ring


def _reducible(entry: Node, edges: Edges) -> tuple[Edges, bool]:
    allowance, dispatches = MOST_REPEATED_FOR_A_LOOP, False
    while True:
        doors, ring = _doors(graph := dominance(entry, edges), edges)
        if not doors:
            return edges, dispatches
        outside = [each for each in graph.order if each not in ring and ring.intersection(edges[each])]
        nodes = min((_spread(doors, edges, ring - {door}) for door in doors), key=_cost)
        if (allowance := allowance - max(1, _cost(nodes))) >= 0:
            edges = _copied(nodes, outside, edges)
        else:
            edges, dispatches = _dispatched(doors, graph, edges), True


def _dispatched(doors: list[Node], graph: Dominance[Node], edges: Edges) -> Edges:
    """The graph in which each way to one of these sets its line number, and one row of tests finds it."""
    edges, doors = dict(edges), sorted(doors, key=lambda door: (door.step.index, graph.rank[door]))
    numbers: dict[Node, str] = {}
    for door in doors:
        same = sum(other.step.line == door.step.line for other in numbers)
        numbers[door] = f"{door.step.line}.{same}" if same else str(door.step.line)
    first = doors[-1]
    for door in reversed(doors[:-1]):
        case = door.step.made("if", "case")
        edges[test := Node("if", case, test=Test("==", (DISPATCHER, numbers[door])))] = [door, first]
        first = test
    for node in graph.order:
        setters = {
            to: Node("do", node.step, [Line(numbers[to], node.step, DISPATCHER)])
            for to in edges[node]
            if to in numbers
        }
        edges |= {setter: [first] for setter in setters.values()}
        edges[node] = [setters.get(to, to) for to in edges[node]]
    return edges
