"""Setting two lists of tokens side by side, so that each that is not optional has its partner, in order."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pc1500.port.compare.tokens import Token

MOST_DIFFERENCES = 50
_MOST_STATES, _LOOK_AHEAD = 500_000, 200  # of the search for a way through, and of that for a way back in

State = tuple[int, int]  # how many tokens of each side are accounted for


class Alignment(NamedTuple):
    pairs: list[State]  # the indexes of tokens that agree
    differences: list[tuple[int | None, int | None]]  # None where that side has nothing


class Aligner:
    """`same` says whether the tokens with two indexes agree, if they are numbers, or may, if phrases."""

    def __init__(
        self, machine: Sequence[Token], port: Sequence[Token], same: Callable[[int, int], bool]
    ) -> None:
        self._machine, self._port, self._same = machine, port, same
        self._end = len(machine), len(port)

    def align(self) -> Alignment:
        alignment, state = Alignment([], []), (0, 0)
        while len(alignment.differences) < MOST_DIFFERENCES:
            stuck, pairs = self._search(state, _MOST_STATES)
            alignment.pairs.extend(pairs)
            if stuck == self._end:
                break
            state = max(self._ways_past(stuck), key=lambda way: len(self._search(way, _LOOK_AHEAD)[1]))
            i, j = (now if now < later else None for now, later in zip(stuck, state, strict=True))
            alignment.differences.append((i, j))
        return alignment

    def _search(self, start: State, most: int) -> tuple[State, list[State]]:
        """The furthest state that can be reached, depth first, and the pairs on the way to it."""
        came_from: dict[State, State] = {}
        waiting, best = [(start, start)], start
        while waiting and best != self._end and len(came_from) < most:
            state, before = waiting.pop()
            if state not in came_from:
                came_from[state] = before
                best = max(best, state, key=sum)
                waiting += ((after, state) for after in self._moves(*state))
        pairs: list[State] = []
        state = best
        while state != start:
            (i, j), (next_i, next_j) = came_from[state], state
            if i < next_i and j < next_j:  # one phrase may stand for several
                pairs += [(each, next_j - 1) for each in range(next_i - 1, i, -1)]
                pairs += [(i, each) for each in range(next_j - 1, j - 1, -1)]
            state = i, j
        return best, pairs[::-1]

    def _moves(self, i: int, j: int) -> Iterator[State]:
        """The last is tried first."""
        machine, port = self._machine[i : i + 1], self._port[j : j + 1]
        if port and port[0].is_optional:
            yield i, j + 1
        if machine and machine[0].is_optional:
            yield i + 1, j
        if machine and port and bool(machine[0].number) == bool(port[0].number) and self._same(i, j):
            yield from [(i + 1, j + 1)] if port[0].number else self._spelling_the_same(i, j)

    def _spelling_the_same(self, i: int, j: int) -> Iterator[State]:
        """The state after the fewest phrases that spell the same, since rows may be broken anywhere."""
        left, right = self._machine[i].key, self._port[j].key
        while left != right:
            if right.startswith(left) and i + 1 < len(self._machine) and not self._machine[i + 1].number:
                left += self._machine[i := i + 1].key
            elif left.startswith(right) and j + 1 < len(self._port) and not self._port[j + 1].number:
                right += self._port[j := j + 1].key
            else:
                return
        yield i + 1, j + 1

    def _ways_past(self, state: State) -> Iterator[State]:
        """A token is wrong, missing or extra, or the rest of a row is."""
        i, j = state
        row_i, row_j = _next_row(self._machine, i), _next_row(self._port, j)
        for way in (i + 1, j + 1), (row_i, row_j), (row_i, j), (i, row_j), (i + 1, j), (i, j + 1):
            if way != state and way[0] <= self._end[0] and way[1] <= self._end[1]:
                yield way


def _next_row(tokens: Sequence[Token], index: int) -> int:
    later = (at for at in range(index, len(tokens)) if tokens[at].row != tokens[index].row)
    return next(later, len(tokens))
