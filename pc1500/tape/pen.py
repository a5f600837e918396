"""Which parts of a line receive ink: clipping at the paper's edges, and dashes."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from pc1500.tape import WIDTH, Point


class Line(NamedTuple):
    """A straight move. One motor turns at every step, and the other as often as the slope needs."""

    x: int
    y: int
    dx: int
    dy: int

    @property
    def steps(self) -> int:
        return max(abs(self.dx), abs(self.dy))

    def after(self, step: int) -> Point:
        """Where the pen is after so many steps."""
        steps = self.steps
        # The slower motor starts half a step behind. Along the paper, the firmware halves only the low byte.
        lag = (steps % 256 if abs(self.dy) == steps else steps) // 2
        across, up = (-((lag - abs(distance) * step) // steps) for distance in (self.dx, self.dy))
        return self.x + (across if self.dx > 0 else -across), self.y + (up if self.dy > 0 else -up)

    def within(self, right: int, top: int) -> range:
        """The steps that end on the paper. They are consecutive, because a line never turns back."""
        steps = range(1, self.steps + 1)
        x, y, dx, dy = self
        if 0 <= x <= right and 0 <= x + dx <= right and max(y, y + dy) <= top:
            return steps
        for inside in (
            lambda step: self.after(step)[0] >= 0,
            lambda step: self.after(step)[0] <= right,
            lambda step: self.after(step)[1] <= top,
        ):
            steps = _where(inside, steps)
        return steps


def _where(inside: Callable[[int], bool], steps: range) -> range:
    """The steps on the inner side of an edge that the line crosses at most once."""
    if not steps or not inside(steps[0]):
        return steps[bisect_left(steps, True, key=inside) :]
    if inside(steps[-1]):
        return steps
    return steps[: bisect_left(steps, True, key=lambda step: not inside(step))]


class Pen:
    """The pen during one LINE statement. Line type n from 1 to 8 draws n + 1 steps and skips as many."""

    def __init__(self, line_type: int) -> None:
        self.paths: list[list[Point]] = []
        self.down = False
        self._dash = line_type + 1 if line_type else 0
        self._in_dash = False
        self._left = 0  # steps to go in this dash or gap

    def follow(self, line: Line, visible: range) -> None:
        """Draw the visible steps of a line. Leaving the paper lifts the pen and ends a dash or a gap."""
        if line.steps and 1 not in visible:
            self.down, self._left = False, 0
        while visible:
            if not self._left:
                self._in_dash, self._left = not (self._dash and self._in_dash), self._dash or len(visible)
            part, visible = visible[: self._left], visible[self._left :]
            self._left -= len(part)
            if self._in_dash:
                if not self.down:
                    x, y = line.after(part[0] - 1)
                    self.paths.append([(max(0, min(x, WIDTH)), y)])
                self.paths[-1].append(line.after(part[-1]))
            self.down = self._in_dash
            if not visible and part[-1] < line.steps:
                self.down, self._left = False, 0
