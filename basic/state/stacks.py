"""The 200 bytes that FOR loops, GOSUB calls and half-finished expressions share."""

from decimal import Decimal
from typing import NamedTuple

from basic.errors import BasicError
from basic.numbers.arithmetic import ZERO
from basic.state.program import Position

STACK_SIZE = 196  # what an expression can use when no loop or call is open
LOOP_SIZE, CALL_SIZE = 12, 6


class Loop(NamedTuple):
    name: str
    address: int  # of the counter
    limit: Decimal
    step: Decimal
    body: Position


_NO_LOOP = Loop("", -1, ZERO, ZERO, Position(0))


class Stacks:
    """Loops and calls are kept apart: RETURN leaves open loops open, and NEXT does not see calls.

    `free` is the room that they leave. `counter`, `limit`, `step` and `body` are the innermost loop's.
    """

    def __init__(self) -> None:
        self.loops: list[Loop] = []
        self.calls: list[Position] = []
        self._recount()

    def reset(self) -> None:
        self.loops.clear()
        self.calls.clear()
        self._recount()

    def depth_of(self, address: int | None) -> int | None:
        """The index of the open loop that counts with this variable."""
        for depth in range(len(self.loops) - 1, -1, -1):
            if self.loops[depth].address == address:
                return depth
        return None

    def depth_for_new_loop(self, address: int | None) -> int:
        """A second FOR with the same variable takes the place of the first."""
        depth = self.depth_of(address)
        if depth is None and self.free < LOOP_SIZE - 4:
            raise BasicError(14, "too many FOR loops and GOSUB calls are open")
        return len(self.loops) if depth is None else depth

    def open_loop(self, depth: int, loop: Loop) -> None:
        self.loops[depth:] = [loop]
        self._recount()

    def close_inside(self, address: int | None) -> None:
        """Make this variable's loop the innermost, as NEXT does."""
        if (depth := self.depth_of(address)) is None:
            raise BasicError(2, "NEXT without a FOR for this variable")
        del self.loops[depth + 1 :]
        self._recount()

    def close_loop(self) -> None:
        self.loops.pop()
        self._recount()

    def call(self, back: Position) -> None:
        if self.free < CALL_SIZE - 4:
            raise BasicError(15, "too many GOSUB calls and FOR loops are open")
        self.calls.append(back)
        self.free -= CALL_SIZE

    def come_back(self) -> Position:
        if not self.calls:
            raise BasicError(2, "RETURN without a GOSUB")
        self.free += CALL_SIZE
        return self.calls.pop()

    def keep(self, loops: int, calls: int) -> None:
        """Forget all but so many of the outermost."""
        del self.loops[loops:], self.calls[calls:]
        self._recount()

    def _recount(self) -> None:
        self.free = STACK_SIZE - LOOP_SIZE * len(self.loops) - CALL_SIZE * len(self.calls)
        _, self.counter, self.limit, self.step, self.body = self.loops[-1] if self.loops else _NO_LOOP
