"""The cheapest readings of one line, found by following all the likely ones from left to right."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pc1500.ocr.parsing import State
from pc1500.ocr.scorer import Scorer
from pc1500.ocr.spelling import Piece, Speller
from pc1500.ocr.usage import context

_ODD_COMPARISON = 5  # tuned: an = within a value or a subscript
_NODES_PER_WIDTH = 2  # tuned: how many readings go on from one place

Node = tuple[int, State, str]  # the place, doubled, and odd after a lost piece; the grammar; the context


class Candidate(NamedTuple):
    cost: float
    pieces: tuple[Piece, ...]


class Decoder:
    """A beam search: a reading is dropped once it costs `width` more than one that has come as far.

    `spend` is told how many pieces were spelled and scored at each place, and may raise to end the search.
    """

    def __init__(
        self,
        seen: str,
        start: State,
        speller: Speller,
        scorer: Scorer,
        width: float,
        spend: Callable[[int], object],
    ) -> None:
        self._speller, self._scorer = speller, scorer
        self._ways_in: dict[Node, tuple[float, Node | None, Piece | None]] = {}
        self._edges: list[tuple[Node, Piece, float, Node]] = []
        self._endings: dict[Node, float] = {}
        self._at: defaultdict[int, list[Node]] = defaultdict(list)
        self._least = [float("inf")] * (2 * len(seen) + 2)
        self._width, self._spend = width, spend
        self._reach((0, start, ""), 0, None, None)
        for place in range(len(self._least)):
            if place in self._at:
                self._leave(place)

    def _reach(self, node: Node, cost: float, origin: Node | None, piece: Piece | None) -> None:
        if node not in self._ways_in:
            self._at[node[0]].append(node)
        elif cost >= self._ways_in[node][0]:
            return
        self._ways_in[node] = cost, origin, piece
        self._least[node[0]] = min(self._least[node[0]], cost)

    def _leave(self, place: int) -> None:
        at, speller, ways_in = place // 2, self._speller, self._ways_in
        bound = min(self._least[2 * at :]) + self._width
        nodes = [node for node in self._at[place] if ways_in[node][0] <= bound]
        nodes = sorted(nodes, key=lambda node: ways_in[node][0])[: int(_NODES_PER_WIDTH * self._width)]
        if not nodes:
            return
        groups: defaultdict[tuple[str, str], list[Piece]] = defaultdict(list)
        spelled_before = speller.work
        budget = min(bound - ways_in[nodes[0]][0], self._width) + 1
        for piece in [*speller.pieces(at, budget), *(() if place % 2 else speller.lost_pieces(at))]:
            if piece.cost <= budget or piece.end > at:
                its_type = piece.type + (self._scorer.subscripts(piece.text) if piece.kind == "ARRAY" else "")
                groups[piece.kind, its_type].append(speller.remark(piece) if piece.kind == "REM" else piece)
        if any(node[1].after(("STRING", "S")) for node in nodes):
            groups["STRING", "S"] += speller.strings(at, budget)
        for pieces in groups.values():
            pieces.sort(key=lambda piece: piece.cost)  # so that the dear ones meet a bound
        specks, scored = speller.rest(at), len(nodes) + sum(map(len, groups.values()))
        for node in nodes:
            so_far, before = ways_in[node][0], node[2]
            if specks is not None and node[1].can_end:
                self._endings[node] = specks + self._scorer.ending(before)
            halves = [((half.kind, half.type), [half]) for half in speller.halves(ways_in[node][2])]
            for group, pieces in [*groups.items(), *halves]:
                if (state := node[1].after(group)) is None:
                    continue
                oddness = _ODD_COMPARISON if group[0] == "=" and state.compares_oddly else 0
                for piece in pieces:
                    goal = 2 * piece.end + (piece.end == at)
                    most = (bound if piece.end == at else self._least[goal] + self._width) - so_far
                    if (cost := piece.cost + oddness) > most:
                        continue
                    scored += 1
                    if (cost := cost + self._scorer.cost(before, piece)) <= most:
                        target = goal, state, context(before, piece)
                        self._edges.append((node, piece, cost, target))
                        self._reach(target, so_far + cost, node, piece)
        self._spend(scored + speller.work - spelled_before)

    def _up_to(self, node: Node | None) -> tuple[Piece, ...]:
        pieces = []
        while node:
            _, node, piece = self._ways_in[node]
            pieces += [piece] if piece else []
        return tuple(reversed(pieces))

    def best(self) -> Candidate | None:
        totals = {node: self._ways_in[node][0] + specks for node, specks in self._endings.items()}
        last = min(totals, key=totals.__getitem__, default=None)
        return Candidate(totals[last], self._up_to(last)) if last else None

    def rivals(self, most: float) -> Iterator[Candidate]:
        """For each piece that may stand anywhere, the best reading with it, if that costs at most so much."""
        onward = {node: Candidate(specks, ()) for node, specks in self._endings.items()}
        through: dict[Piece, tuple[float, Node, Node]] = {}
        for origin, piece, cost, target in reversed(self._edges):
            if rest := onward.get(target):
                if origin not in onward or cost + rest.cost < onward[origin].cost:
                    onward[origin] = Candidate(cost + rest.cost, (piece, *rest.pieces))
                total = self._ways_in[origin][0] + cost + rest.cost
                if total <= through.get(piece, (most,))[0]:
                    through[piece] = total, origin, target
        for piece, (total, origin, target) in through.items():
            yield Candidate(total, (*self._up_to(origin), piece, *onward[target].pieces))
