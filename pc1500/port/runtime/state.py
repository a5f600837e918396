"""The settings that a running port shares, and the ways in which it can be interrupted."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from pc1500.port.runtime.console import Console
from pc1500.tape.plotter import Mechanism

Value = float | str
Routine = Callable[[], Any]  # it may return the routine that comes next

CELL, CELLS, COLUMNS = 6, 26, 156  # the display: dots across a character, characters, and dots


class BasicError(Exception):
    """The machine's ERROR n."""

    def __init__(self, number: int, cause: str = "") -> None:
        super().__init__(cause)
        self.number = number


class NotPorted(Exception):
    """The program has come to something that only the machine can do, such as CALL."""


class NoAnswer(Exception):
    """INPUT was given ENTER alone. The variable keeps its value, and the rest of the line is skipped."""


class End(Exception):
    """END, inside a subroutine."""


class Jump(Exception):
    """A GOTO that leaves a subroutine for good."""

    def __init__(self, routine: Routine) -> None:
        self.routine = routine


class Mask(NamedTuple):
    """A USING mask."""

    marks: str = ""  # the part for numbers, as it was written
    whole: int = 0  # places before the point, the sign's among them; 0 leaves numbers in free form
    fraction: int = 0  # places for the point and the decimals
    string: int = 0


class _Plotter(Mechanism):
    error, halt = BasicError, NotPorted


class State:
    def __init__(self) -> None:
        self.switch_on(Console())

    def switch_on(self, console: Console) -> None:
        self.console = console
        self.plotter = _Plotter()
        self.radians = math.pi / 180  # in the unit of angles
        self.seed = 225_663_103_258
        self.clock_offset = 0.0
        self.indicators = 0x41  # on the display, as after a reset
        self.dots = bytearray(COLUMNS)  # what GPRINT has drawn
        self.cells = ""  # what PRINT has written
        self.variables: dict[str, Any] = {}  # the port's globals
        self.starts: dict[str | int, Routine] = {}  # by label or line, and 0 for RUN
        self.typed_ahead = "", ""  # the last DEF key, and what was typed before it
        self.reset()

    def reset(self) -> None:
        """What RUN does."""
        self.mask = Mask()
        self.cursor: int | None = None  # None: the next PRINT clears the display
        self.waits = True
        self.handler: Routine | None = None
        self.handler_returns = False
        self.error_number = self.error_line = 0


state = State()
