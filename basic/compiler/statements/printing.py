"""The CE-150 as a printer: LPRINT, and the statements that move the pen by lines and columns."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from basic.compiler.context import Context, statement
from basic.compiler.statements.screen import item_value
from basic.devices.printer import Printer
from basic.errors import BasicError
from basic.numbers.using import Mask, print_number
from basic.numbers.values import BYTE, SIGNED_WORD, Value
from basic.state.statement import Action
from basic.syntax.tree import Node

_CELL = 6  # steps across a character at CSIZE 1
_FULL_WIDTH, _WIDTHS = 216, {5: 210, 7: 210, 8: 192}  # of a line, which holds whole characters
_HALF = 18  # characters at CSIZE 1, the only size that puts two columns side by side


def require_mode(printer: Printer, keyword: str, graph: bool) -> None:
    if printer.graph != graph:
        raise BasicError(73, f"{keyword} works only after {'GRAPH' if graph else 'TEXT'}")


def new_line(printer: Printer) -> None:
    printer.move_carriage(0)
    printer.feed(1)


def characters_in_line(printer: Printer) -> int:
    return _FULL_WIDTH // (_CELL * printer.size)


def _room(printer: Printer) -> int:
    """Steps between the pen and the right margin."""
    return _WIDTHS.get(printer.size, _FULL_WIDTH) - printer.carriage


def _spare(printer: Printer, characters: int, room: int) -> int:
    """The steps that are left of `room` beside a number of this length, which must fit."""
    if (spare := room - _CELL * printer.size * characters) < 0:
        raise BasicError(76)
    return spare


def _text(value: Value, mask: Mask) -> bytes:
    if not isinstance(value, bytes):
        return print_number(value, mask)
    value = value[: mask.string or None]
    shown = value.partition(b"\0")[0].partition(b"\r")[0]  # either code ends a string
    return shown + b" " * (mask.string - len(value))


def _write_on(printer: Printer, text: bytes) -> None:
    """Carry on from the pen and, in TEXT mode, wrap at the margin."""
    cell = max(_CELL * printer.size, 1)
    while text:
        if not printer.graph and _room(printer) < _CELL * printer.size:
            new_line(printer)
        count = len(text) if printer.graph else max(_room(printer) // cell, 1)
        printer.write(text[:count])
        text = text[count:]


def _write_in_list(printer: Printer, value: Value, mask: Mask) -> None:
    """An item among semicolons."""
    _write_on(printer, _text(value, mask))


def _write_alone(printer: Printer, value: Value, mask: Mask) -> None:
    """The only item. A number goes to the right margin, unless the line has been begun."""
    text = _text(value, mask)
    if isinstance(value, Decimal) and not printer.graph:
        if not printer.carriage:
            printer.move_carriage(_spare(printer, len(text), _room(printer)))
        elif mask.whole:  # the firmware leaves an exponent out of this count, and lets it wrap
            _spare(printer, mask.whole + mask.fraction, _room(printer))
    _write_on(printer, text)


def _write_half(printer: Printer, value: Value, mask: Mask) -> None:
    """An item beside a comma: a string at the left of its field and cut short, a number at the right."""
    text = _text(value, mask)
    room = _HALF * _CELL if printer.size == 1 else _room(printer)
    if isinstance(value, Decimal):
        printer.move_carriage(printer.carriage + _spare(printer, len(text), room))
    printer.write(text[: room // max(_CELL * printer.size, 1)])


def _write_left_half(printer: Printer, value: Value, mask: Mask) -> None:
    require_mode(printer, "a comma in LPRINT", graph=False)
    if printer.carriage:
        new_line(printer)
    _write_half(printer, value, mask)
    if printer.size == 1:
        printer.move_carriage(_HALF * _CELL)
    else:
        new_line(printer)


# How an item is written, by the marks before and after it. No other pair of marks is allowed.
_WRITERS: dict[tuple[str, str], Callable[[Printer, Value, Mask], None]] = {
    ("", ""): _write_alone,  # LPRINT A
    ("", ","): _write_left_half,  # LPRINT A,B
    (",", ""): _write_half,
    ("", ";"): _write_in_list,  # LPRINT A;B;C
    (";", ";"): _write_in_list,
    (";", ""): _write_in_list,
}


def _column_setter(context: Context, column: Node, keyword: str) -> Action:
    printer, wanted = context.state.devices.printer, context.whole(column, BYTE)

    def run() -> None:
        require_mode(printer, keyword, graph=False)
        steps = _CELL * printer.size * wanted()
        if steps >= printer.carriage + _room(printer):
            raise BasicError(19, f"this column lies outside the line at CSIZE {printer.size}")
        printer.move_carriage(steps)

    return run


def _item(context: Context, item: Node, before: str, after: str) -> Action:
    """One item of LPRINT. It is worked out before the mark after it can be found wrong."""
    state, find_value, write = context.state, item_value(context, item), _WRITERS.get((before, after))

    def run() -> None:
        value = find_value()
        if not after:
            context.check_end()
        if not write:
            raise BasicError(1, "a comma parts exactly two items, and does not mix with semicolons")
        write(state.devices.printer, value, state.mask)

    return run


def _tab(context: Context, column: Node, before: str, after: str) -> Action:
    """TAB among the items of LPRINT."""
    set_column = _column_setter(context, column, "TAB")

    def run() -> None:
        if before == ",":
            raise BasicError(1, "TAB cannot follow a comma")
        set_column()
        if not after:
            context.check_end()
        if after != ";":
            raise BasicError(1, "a semicolon must follow TAB and its column")

    return run


@statement()
def lprint(context: Context, *parts: Any) -> Action:
    """`parts` are items and marks in turn. A semicolon after the last item keeps the line open."""
    printer, steps, mark = context.state.devices.printer, [], ""
    for item, after in zip(parts[::2], [*parts[1::2], ""], strict=False):
        is_tab = item.data == "column"
        steps.append(
            _tab(context, item.children[0], mark, after) if is_tab else _item(context, item, mark, after)
        )
        mark = "" if is_tab else after  # a TAB starts the list anew

    def run() -> None:
        printer.line_type = 0
        for step in steps:
            step()
        context.check_end()
        if mark == ",":
            raise context.error(1, "an item must follow the comma")
        if mark != ";" and not printer.graph:
            new_line(printer)
        printer.rest()

    return run


@statement()
def lcursor(context: Context, column: Node) -> Action:
    """Also TAB as a statement."""
    set_column = _column_setter(context, column, "LCURSOR or TAB")

    def run() -> None:
        set_column()
        context.state.devices.printer.rest()

    return run


@statement()
def lf(context: Context, count: Node) -> Action:
    printer, lines = context.state.devices.printer, context.whole(count, SIGNED_WORD)

    def run() -> None:
        require_mode(printer, "LF", graph=False)
        printer.feed(lines())
        printer.rest()

    return run


@statement()
def csize(context: Context, size: Node) -> Action:
    printer, wanted = context.state.devices.printer, context.whole(size, range(10))

    def run() -> None:
        printer.size = wanted()

    return run
