"""The reasons for which the interpreter hands control back. A statement raises one; `run` returns it."""

from collections.abc import Callable

from basic.numbers.values import Value
from basic.state.program import Position
from basic.state.variables import Place
from basic.syntax.tokens import Line


class Stop(Exception):
    pass


class Finished(Stop):
    """The program or the typed command has ended."""


class Break(Stop):
    """STOP, the BREAK key or, with `traced`, the end of a line under TRON."""

    def __init__(self, traced: bool = False) -> None:
        self.traced = traced


class Shown(Stop):
    """PRINT or the calculator has put a value on the display, where it stays until ENTER."""

    def __init__(self, value: Value | None) -> None:
        self.value = value


class Listed(Stop):
    """LIST has picked a line to show."""

    def __init__(self, line: Line) -> None:
        self.line = line


class Asking(Stop):
    """INPUT waits for a line. `then` is the rest of the statement; ENTER alone goes to `next_line`."""

    def __init__(
        self, prompt: bytes, stays: bool, place: Place, then: Callable[[], None], next_line: Position
    ) -> None:
        self.prompt = prompt
        self.stays = stays  # whether the answer is typed after the prompt, rather than over it
        self.place = place
        self.then = then
        self.next_line = next_line
