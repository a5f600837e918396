"""The CE-150: LPRINT's layout, and drawing. The pen and the paper are those of `pc1500.tape`."""

from typing import NamedTuple

from pc1500.port.runtime.formats import Using, laid_out, using
from pc1500.port.runtime.numbers import whole
from pc1500.port.runtime.state import BasicError, Value, state
from pc1500.tape import CELL_WIDTH, WIDTH, Point, Text

Place = tuple[float, float]

_WIDTHS = {5: 210, 7: 210, 8: 192}  # of a line, which holds whole characters
_HALF = WIDTH // 2  # only CSIZE 1 puts two columns side by side
_REACH = 2048


class Tab(NamedTuple):
    """TAB among the items of `lprint`."""

    column: float


def lprint(*items: Value | Tab | Using, end: str = "\n", columns: bool = False) -> None:
    """LPRINT. A number has a place for its sign, and alone on its line it stands at the right.

    `end=""` is a closing semicolon, and `columns` a comma between the last two items.
    """
    plotter = state.plotter
    plotter.line_type = 0
    values = [index for index, item in enumerate(items) if not isinstance(item, Using)]
    is_first = True
    for index, item in enumerate(items):
        if isinstance(item, Using):
            using(item.mask)
        elif isinstance(item, Tab):
            lcursor(item.column)
            is_first = True
        elif columns and index in values[-2:]:
            _write_half(item, is_left=index != values[-1])
        else:
            _write(item, is_alone=is_first and index == values[-1] and bool(end))
            is_first = False
    if end and not plotter.graph:
        _new_line()


def _room() -> int:
    return _WIDTHS.get(state.plotter.size, WIDTH) - state.plotter.carriage


def _spare(characters: int, room: int) -> int:
    if (spare := room - CELL_WIDTH * state.plotter.size * characters) < 0:
        raise BasicError(76, "the number does not fit on one line at this character size")
    return spare


def _put(text: str) -> None:
    plotter, seen = state.plotter, len(state.plotter.tape.marks)
    plotter.write(text.encode("latin-1", "replace"))
    for mark in plotter.tape.marks[seen:]:
        assert isinstance(mark, Text)
        state.console.wrote(plotter.tape, mark)


def _new_line() -> None:
    state.plotter.move_carriage(0)
    feed(1)


def _write(value: Value, is_alone: bool) -> None:
    plotter, text = state.plotter, laid_out(value).partition("\r")[0]
    cell = max(CELL_WIDTH * plotter.size, 1)
    if is_alone and not isinstance(value, str) and not plotter.graph:
        if not plotter.carriage:
            plotter.move_carriage(_spare(len(text), _room()))
        elif state.mask.whole:
            _spare(state.mask.whole + state.mask.fraction, _room())
    while text:
        if not plotter.graph and _room() < cell:
            _new_line()
        count = len(text) if plotter.graph else max(_room() // cell, 1)
        _put(text[:count])
        text = text[count:]


def _write_half(value: Value, is_left: bool) -> None:
    plotter = state.plotter
    _require(graph=False)
    if is_left and plotter.carriage:
        _new_line()
    text, room = laid_out(value), _HALF if plotter.size == 1 else _room()
    if not isinstance(value, str):
        plotter.move_carriage(plotter.carriage + _spare(len(text), room))
    _put(text[: room // max(CELL_WIDTH * plotter.size, 1)])
    if is_left and plotter.size == 1:
        plotter.move_carriage(_HALF)
    elif is_left:
        _new_line()


def _require(graph: bool) -> None:
    if state.plotter.graph != graph:
        raise BasicError(73, f"this works only after {'GRAPH' if graph else 'TEXT'}")


def lcursor(column: float) -> None:
    _require(graph=False)
    steps = CELL_WIDTH * state.plotter.size * whole(column, 0, 255)
    state.plotter.move_carriage(whole(steps, 0, state.plotter.carriage + _room() - 1))


def feed(lines: float) -> None:
    """LF."""
    _require(graph=False)
    state.plotter.feed(whole(lines))
    state.console.wrote(state.plotter.tape)


def csize(size: float) -> None:
    state.plotter.size = whole(size, 0, 9)


def color(pen: float) -> None:
    state.plotter.select_pen(whole(pen, 0, 3))


def text_mode() -> None:
    state.plotter.set_mode(graph=False)
    csize(2)


def graph_mode() -> None:
    state.plotter.set_mode(graph=True)
    csize(2)


def rotate(turns: float) -> None:
    _require(graph=True)
    state.plotter.rotation = whole(turns, 0, 3)


def sorgn() -> None:
    """Make the pen's place the origin."""
    _require(graph=True)
    state.plotter.position = 0, 0


def _point(place: Place, base: Point = (0, 0)) -> Point:
    x, y = base[0] + whole(place[0]), base[1] + whole(place[1])
    if not (-_REACH <= x < _REACH and -_REACH <= y < _REACH):
        raise BasicError(70, f"({x},{y}) lies outside the range -2048 to 2047")
    return x, y


def glcursor(x: float, y: float) -> None:
    """Move the lifted pen, in steps of 0.2 mm."""
    _require(graph=True)
    state.plotter.move_to(_point((x, y)))


def line(
    *places: Place | None, dashes: float | None = None, pen: float | None = None, box: bool = False
) -> None:
    """Draw through the places. None is where the pen stands."""
    _draw([_point(place) if place else state.plotter.position for place in places], dashes, pen, box)


def rline(*moves: Place, dashes: float | None = None, pen: float | None = None, box: bool = False) -> None:
    """As `line`, with each place measured from the one before, and the first from the pen."""
    points = [state.plotter.position]
    for move in moves:
        points.append(_point(move, points[-1]))
    _draw(points[1:], dashes, pen, box)


def _draw(points: list[Point], dashes: float | None, pen: float | None, box: bool) -> None:
    _require(graph=True)
    if dashes is not None:
        state.plotter.line_type = whole(dashes, 0, 9)
    if pen is not None:
        color(pen)
    (x0, y0), (x1, y1) = points[:2]
    state.plotter.draw([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)] if box else points)
