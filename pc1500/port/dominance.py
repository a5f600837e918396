"""Dominators and natural loops, for any flow graph. A node dominates those that lie only beyond it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

N = TypeVar("N", bound=Hashable)


class Dominance(Generic[N]):
    """The method is Cooper, Harvey and Kennedy's. The search takes the first of `following` first."""

    def __init__(self, entry: N, following: Callable[[N], Sequence[N]]) -> None:
        self.earlier: defaultdict[N, list[N]] = defaultdict(list)
        self.order: list[N] = []  # each node before those that follow it, but for the edges that go back
        path, seen = [(entry, iter(following(entry)))], {entry}
        while path:
            node, rest = path[-1]
            for other in rest:
                self.earlier[other].append(node)
                if other not in seen:
                    seen.add(other)
                    path.append((other, iter(following(other))))
                    break
            else:
                self.order.append(path.pop()[0])
        self.order.reverse()
        self.rank = {node: rank for rank, node in enumerate(self.order)}
        self.parent = {entry: entry}
        is_settled = False
        while not is_settled:
            is_settled = True
            for node in self.order[1:]:
                parent, *others = (each for each in self.earlier[node] if each in self.parent)
                for other in others:
                    parent = self.common(parent, other)
                is_settled &= node in self.parent and self.parent[node] is parent
                self.parent[node] = parent

    def common(self, one: N, other: N) -> N:
        """The nearest node that dominates both."""
        while one is not other:
            if self.rank[one] > self.rank[other]:
                one = self.parent[one]
            else:
                other = self.parent[other]
        return one

    def below(self, top: N) -> list[N]:
        """A node and all that it dominates."""
        nodes = {top: None}
        for node in self.order[self.rank[top] + 1 :]:
            if self.parent[node] in nodes:
                nodes[node] = None
        return list(nodes)

    def back_edges(self) -> list[tuple[N, N]]:
        edges = ((before, node) for node in self.order for before in self.earlier[node])
        return [(before, node) for before, node in edges if self.rank[before] >= self.rank[node]]

    def loops(self) -> dict[N, set[N]]:
        """The nodes of each loop by its head, the outer loops first."""
        loops: dict[N, set[N]] = {}
        for last, head in self.back_edges():
            if self.common(last, head) is head:
                body, waiting = loops.setdefault(head, {head}), [last]
                while waiting:
                    if (node := waiting.pop()) not in body:
                        body.add(node)
                        waiting += self.earlier[node]
        return loops
