"""What the language needs of the CE-150 printer/plotter. Distances are in steps of 0.2 mm."""

from collections.abc import Sequence
from typing import Protocol

Point = tuple[int, int]

COORDINATES = range(-2048, 2048)


class Printer(Protocol):
    graph: bool  # GRAPH mode, not TEXT
    size: int
    rotation: int
    line_type: int
    carriage: int  # the pen's distance from the left margin
    position: Point  # in GRAPH mode, the pen's coordinates from the origin

    def set_mode(self, graph: bool) -> None:
        """Return the carriage, make that place the origin, and reset the rotation and the line type."""

    def select_pen(self, colour: int) -> None: ...

    def write(self, text: bytes) -> None:
        """Write characters from where the pen stands, with no regard to the margin."""

    def move_carriage(self, to: int) -> None: ...

    def feed(self, lines: int) -> None:
        """Move the paper by lines of the present size; backwards if negative."""

    def move_to(self, point: Point) -> None:
        """Go to these coordinates with the pen lifted."""

    def draw(self, points: Sequence[Point]) -> None:
        """Go to the first point, then draw through the rest in the present line type."""

    def rest(self) -> None:
        """Switch the motors off, as every statement that has run them does."""
