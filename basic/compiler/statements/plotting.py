"""The CE-150 as a plotter: its modes and pens, and the statements of GRAPH mode."""

from collections.abc import Callable
from typing import Any

from basic.compiler.context import Context, statement
from basic.compiler.statements.printing import require_mode
from basic.devices.printer import COORDINATES, Point, Printer
from basic.errors import BasicError
from basic.numbers.values import SIGNED_WORD
from basic.state.statement import Action
from basic.syntax.tree import Node

_PENS, _LINE_TYPES, _ROTATIONS = range(4), range(10), range(4)
_MOST_SEGMENTS = 6


def _set_mode(printer: Printer, graph: bool) -> None:
    printer.set_mode(graph)
    printer.size = 2
    printer.rest()


@statement()
def text(context: Context) -> Action:
    return lambda: _set_mode(context.state.devices.printer, graph=False)


@statement()
def graph(context: Context) -> Action:
    return lambda: _set_mode(context.state.devices.printer, graph=True)


@statement()
def color(context: Context, pen: Node) -> Action:
    printer, wanted = context.state.devices.printer, context.whole(pen, _PENS)

    def run() -> None:
        printer.select_pen(wanted())
        printer.rest()

    return run


@statement()
def rotate(context: Context, turns: Node) -> Action:
    printer, wanted = context.state.devices.printer, context.whole(turns, _ROTATIONS)

    def run() -> None:
        require_mode(printer, "ROTATE", graph=True)
        printer.rotation = wanted()

    return run


@statement()
def sorgn(context: Context) -> Action:
    printer = context.state.devices.printer

    def run() -> None:
        require_mode(printer, "SORGN", graph=True)
        printer.position = 0, 0

    return run


def _point(context: Context, point: Any) -> Callable[[Point], Point]:
    """`(x, y)`, measured from the point that the closure is given."""
    coordinates = [context.whole(tree, SIGNED_WORD) for tree in point.children[0].children]

    def run(base: Point) -> Point:
        values = [origin + coordinate() for origin, coordinate in zip(base, coordinates, strict=False)]
        if len(coordinates) != 2:
            raise BasicError(1, "a point has two coordinates: (x,y)")
        x, y = values
        if x not in COORDINATES or y not in COORDINATES:
            raise BasicError(70, f"({x},{y}) lies outside the range -2048 to 2047")
        return x, y

    return run


@statement()
def glcursor(context: Context, point: Node) -> Action:
    printer, wanted = context.state.devices.printer, _point(context, point)

    def run() -> None:
        require_mode(printer, "GLCURSOR", graph=True)
        printer.move_to(wanted((0, 0)))
        printer.rest()

    return run


def _box(corner: Point, opposite: Point) -> list[Point]:
    return [corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1]), corner]


def _option(context: Context, option: Any, allowed: range, name: str) -> Callable[[], int | None]:
    """The line type or the pen. It may be left out only before a comma, and any fault in it is ERROR 19."""
    comma, tree = option.children
    value = context.whole(tree, allowed) if tree else None
    is_skipped = context.tokens.startswith(b",,", comma.start_pos)

    def run() -> int | None:
        try:
            if value or is_skipped:
                return value() if value else None
        except (BasicError, ArithmeticError):
            pass
        raise BasicError(19, f"the {name} must be a number from 0 to {allowed[-1]}")

    return run


@statement()
def line(context: Context, keyword: str, start: Node | None, ends: Any, options: Any) -> Action:
    """LINE and RLINE. The type and the pen change as they are read; the drawing comes last."""
    printer = context.state.devices.printer
    first = _point(context, start) if start else None
    further = [_point(context, point) for point in ends.children]
    settings = [
        _option(context, option, *meaning)
        for option, meaning in zip(
            options.children, [(_LINE_TYPES, "line type"), (_PENS, "colour")], strict=False
        )
    ]
    third = options.children[2].children[0].start_pos if options.children[2:] else None
    is_box = third is not None and context.tokens.startswith(b",B", third)
    if third is not None:
        context.end_at(third + len(b",B") if is_box else third)  # the machine reads no further

    def path() -> list[Point]:
        def base(previous: Point) -> Point:
            return previous if keyword == "RLINE" else (0, 0)

        points = [first(base(printer.position)) if first else printer.position]
        for point in further:
            points.append(point(base(points[-1])))
            if len(points) - 1 > _MOST_SEGMENTS:
                raise BasicError(74)
        if not further:
            raise context.error(1, f"{keyword} needs a point to draw to: -(x,y)")
        return points

    def run() -> None:
        require_mode(printer, keyword, graph=True)
        points = path()
        if settings and (line_type := settings[0]()) is not None:
            printer.line_type = line_type
        if settings[1:] and (pen := settings[1]()) is not None:
            printer.select_pen(pen)
        if not is_box:
            context.check_end()
        printer.draw(_box(*points[:2]) if is_box else points)
        printer.rest()

    return run


@statement()
def test(context: Context) -> Action:
    """A square with each pen, gone over twice."""
    printer = context.state.devices.printer

    def run() -> None:
        _set_mode(printer, graph=False)
        printer.feed(4)
        for pen in _PENS:
            printer.move_carriage(40 * pen)
            printer.select_pen(pen)
            for _ in range(2):
                printer.draw(_box((0, 0), (25, 25)))
        printer.move_carriage(0)
        printer.select_pen(0)
        printer.feed(4)

    return run
