"""The CE-150's mechanism: a carriage with four pens, and a roller that moves the paper both ways.

In GRAPH mode the coordinates may lead off the paper, sideways or further back than it can be wound.
The pen then waits, lifted, at the edge while the counters go on.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from pc1500.tape import (
    CELL_HEIGHT,
    CELL_WIDTH,
    HEADINGS,
    REWIND,
    STEP_MM,
    WIDTH,
    Point,
    Stroke,
    Tape,
    Text,
)
from pc1500.tape.pen import Line, Pen
from pc1500.tape.stroke_font import glyph

MAX_PAPER_MM = 25_000
# A program can also run away on one spot, so the ink is limited too: to so many times the paper's length.
INK_PER_PAPER, LEAST_INK_MM = 100, 1_000_000
_BLOT = 20  # steps' worth of ink charged for each mark, however small
LARGEST_SIZE = 42  # POKE can set more than CSIZE 9. Beyond this the firmware's 8-bit cell width overflows.
INVISIBLE = 9  # the line type that moves without drawing

# Seconds, fitted to the firmware's cycle counts.
_CARRIAGE_STEP, _FEED_STEP, _MOVE_STEP, _LINE_STEP = 0.00465, 0.00527, 0.00476, 0.00515
_TEXT_LETTER_STEP, _GRAPH_LETTER_STEP = 0.00440, 0.00480
_PEN_DOWN_AND_UP, _NEXT_PEN, _MOTORS_OFF = 0.0165, 0.995, 0.0130

_COUNTED = range(-2048, 2048)  # by the counters of GRAPH mode
_BLANKS = bytes(max(code, 32) for code in range(256))


class _Shape(NamedTuple):
    top: int
    bottom: int
    travel: int
    paths: int


@cache
def _shape(code: int) -> _Shape:
    """How far the pen goes in writing one character at CSIZE 1."""
    paths = glyph(code)
    points = [(0, 0), *(point for path in paths for point in path), (CELL_WIDTH, 0)]
    heights = [y for _, y in points]
    return _Shape(max(heights), min(heights), _length(points), len(paths))


@lru_cache(maxsize=256)
def _shape_of_run(text: bytes) -> _Shape:
    tops, bottoms, travel, paths = zip(*map(_shape, text), strict=True)
    return _Shape(max(tops), min(bottoms), sum(travel), sum(paths))


def _length(points: Sequence[Point]) -> int:
    return sum(max(abs(x1 - x0), abs(y1 - y0)) for (x0, y0), (x1, y1) in pairwise(points))


class Mechanism:
    """It draws on `tape`, and counts the `seconds` that would take. The machine and its ports share it."""

    error: Callable[..., Exception]  # makes the machine's ERROR n
    halt: Callable[[str], Exception]  # makes a stop at a limit

    def __init__(self, max_paper_mm: float = MAX_PAPER_MM) -> None:
        self.tape = Tape()
        self.seconds = 0.0
        self.max_paper_mm = max_paper_mm
        self.graph = False
        self.size, self.colour, self.rotation, self.line_type = 2, 0, 0, 0
        self.carriage = 0
        self.position = (0, 0)
        self._x = self._y = 0  # where on the tape the pen would be, if the paper had no edges
        self._pen_offset = 0  # the pen in use less `colour`: a POKE there does not turn the holder
        self.new_roll()

    def new_roll(self) -> None:
        """Count the limits of paper and ink from here."""
        self._roll_start, self._ink = self._y, 0
        self.shortage = ""  # what has run out. Nothing more is drawn until the next roll

    def set_mode(self, graph: bool) -> None:
        self.move_carriage(0)
        if not graph:
            self._y = self.tape.y
        self.graph, self.position, self.rotation, self.line_type = graph, (0, 0), 0, 0

    def select_pen(self, colour: int) -> None:
        if colour != self.colour:  # the holder turns one way only, by knocking on the left stop
            self.seconds += 2 * self.carriage * _CARRIAGE_STEP + (colour - self.colour) % 4 * _NEXT_PEN
            if colour < self.colour:  # pen 0 is found by a sensor
                self._pen_offset = 0
            self.colour = colour

    def move_carriage(self, to: int) -> None:
        self.seconds += abs(to - self.carriage) * _CARRIAGE_STEP
        self._x = self.carriage = to

    def feed(self, lines: int) -> None:
        pitch = CELL_HEIGHT * self.size
        if lines < 0 and self._y + (1 - lines) * pitch > self.tape.end + REWIND:  # with a line to spare
            raise self.error(71)
        steps = lines * (pitch % 256 or 256)  # an 8-bit count
        self._shift(0, -steps)
        self.seconds += abs(steps) * _FEED_STEP

    def rest(self) -> None:
        self.seconds += _MOTORS_OFF

    def write(self, text: bytes) -> None:
        if not text:
            return
        size, tape = self.size, self.tape
        if not size and not self.graph:
            self._begin_giant(text.translate(_BLANKS).strip()[:1].decode("latin-1"))
            return
        if not 0 < size <= LARGEST_SIZE:
            raise self.halt(f"characters of size {size} are not emulated")
        clear = CELL_WIDTH * size * len(text) + self._x <= WIDTH and self._y + 6 * size <= tape.end + REWIND
        is_plain = clear and not (self.graph or self.rotation)
        if len(text) > 1 and not is_plain:
            for code in text:  # an edge or an error may come at any of them
                self.write(bytes([code]))
            return
        beyond = (self._x - self.carriage, self._y - tape.y)
        letters = text.translate(_BLANKS).decode("latin-1")
        highest, lowest, travel, paths = _shape_of_run(text)
        self._use_ink(size * travel)
        tape.marks.append(Text(self.carriage, tape.y, size, self._pen, self.rotation, letters, beyond))
        step = _GRAPH_LETTER_STEP if self.graph else _TEXT_LETTER_STEP
        self.seconds += size * travel * step + paths * _PEN_DOWN_AND_UP
        top, bottom = 0 if is_plain else size * highest, size * lowest  # going up can only meet an edge
        dx, dy = HEADINGS[self.rotation]
        for along, up in (0, bottom), (0, top - bottom), (0, -top), (CELL_WIDTH * size * len(text), 0):
            if along or up:
                self._shift(along * dx - up * dy, along * dy + up * dx)

    def _begin_giant(self, letter: str) -> None:
        """CSIZE 0 acts as size 256: the first letter is begun, and winds the paper back until it stops."""
        if letter:
            if self._y < self.tape.end + REWIND:
                self.tape.marks.append(Text(self.carriage, self.tape.y, 0, self._pen, self.rotation, letter))
            self.move_carriage(0)
            self._shift(0, self.tape.end + REWIND - self._y)
            raise self.error(71, "a letter at CSIZE 0 is taller than the paper can be wound back")

    def move_to(self, point: Point) -> None:
        dx, dy = point[0] - self.position[0], point[1] - self.position[1]
        self._shift(dx, dy)
        self.seconds += (abs(dx) + abs(dy)) * _MOVE_STEP  # one motor, then the other

    def draw(self, points: Sequence[Point]) -> None:
        moved = points[0] != self.position
        self.move_to(points[0])
        pen = Pen(self.line_type)
        if moved and not self.line_type and (self._x, self._y) == (self.carriage, self.tape.y):
            pen.paths.append([(self._x, self._y)])
            pen.down = True
        try:
            for (x0, y0), (x1, y1) in pairwise(points):
                line = Line(self._x, self._y, x1 - x0, y1 - y0)
                # Coming back onto the paper from the right or the top, the pen misses the outermost step.
                right = WIDTH if line.dx > 0 or self._x == self.carriage else WIDTH - 1
                visible = line.within(right, top=self.tape.end + REWIND - (line.dy < 0))
                self._shift(line.dx, line.dy)
                self.seconds += line.steps * _LINE_STEP
                if self.line_type != INVISIBLE:
                    pen.follow(line, visible)
        finally:
            self.seconds += len(pen.paths) * _PEN_DOWN_AND_UP
            for path in pen.paths:
                self._use_ink(_length(path))
                self.tape.marks.append(Stroke(self._pen, tuple(path)))

    @property
    def _pen(self) -> int:
        return (self.colour + self._pen_offset) % 4

    def _shift(self, dx: int, dy: int) -> None:
        """Run the motors as far as they may go, and raise the error if that is not all the way."""
        tape, error = self.tape, 0
        ceiling = tape.end + REWIND
        if self.graph:
            x, y = self.position
            self.position = x + dx, y + dy
            if not (x + dx in _COUNTED and y + dy in _COUNTED):
                new_x, new_y = (max(_COUNTED[0], min(v, _COUNTED[-1])) for v in self.position)
                self.position, dx, dy, error = (new_x, new_y), new_x - x, new_y - y, 70
        elif max(self._y, self._y + dy) > ceiling or (dx and not dy and self._y == ceiling):
            dx, dy, error = 0, min(max(dy, -1), ceiling + 1 - self._y), 71
        if dx:
            self._x += dx
            self.carriage = max(0, min(self._x, WIDTH if dx > 0 else WIDTH - 1))
            if not self.graph:
                self._x = self.carriage
        if (self._roll_start - self._y - dy) * STEP_MM > self.max_paper_mm:
            self.shortage = f"the tape has reached its limit of {self.max_paper_mm:,.0f} mm"
            raise self.halt(self.shortage)
        self._y += dy
        tape.y, tape.end = min(self._y, ceiling), min(self._y, tape.end)
        if error:
            raise self.error(error)

    def _use_ink(self, steps: int) -> None:
        self._ink += steps + _BLOT
        limit = max(LEAST_INK_MM, INK_PER_PAPER * self.max_paper_mm)
        if self._ink * STEP_MM > limit:
            self.shortage = f"the pens have drawn {limit / 1000:,.0f} m, all that the paper limit allows"
        if self.shortage:
            raise self.halt(self.shortage)
