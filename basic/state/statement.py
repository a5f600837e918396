"""A statement once it has been compiled: what the compiler makes, and the interpreter runs."""

from collections.abc import Callable
from typing import NamedTuple

from basic.state.program import Position

Action = Callable[[], object]

TYPED = -1  # stands for the line's address in a command typed at the prompt


class Statement(NamedTuple):
    """A compiled statement: `tokens[start:end]` of its line."""

    run: Action
    next: Position
    line_number: int | None  # None for a typed command
    tokens: bytes
    start: int
    end: int
    cycles: int
