"""The CE-150 as a printer: LPRINT and LLIST, and the statements that move the pen by lines and columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from basic.compiler.site import Action, Site, statement
from basic.compiler.statements.screen import item_value
from basic.devices.printer import Printer
from basic.errors import BasicError
from basic.numbers.using import Mask, print_number
from basic.numbers.values import BYTE, SIGNED_WORD, Value, whole
from basic.syntax.keywords import NAMES
from basic.syntax.parser import Node
from basic.syntax.tokens import LAST_LINE_NUMBER, Line

_CELL = 6  # steps across a character at CSIZE 1
_FULL_WIDTH, _WIDTHS = 216, {5: 210, 7: 210, 8: 192}  # of a line, which holds whole characters
_HALF = 18  # characters at CSIZE 1, the only size that puts two columns side by side


def require_mode(printer: Printer, keyword: str, graph: bool) -> None:
    if printer.graph != graph:
        raise BasicError(73, f"{keyword} works only after {'GRAPH' if graph else 'TEXT'}")


def _new_line(printer: Printer) -> None:
    printer.move_carriage(0)
    printer.feed(1)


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
    return re.split(b"[\0\r]", value)[0] + b" " * (mask.string - len(value))  # either code ends a string


def _write_on(printer: Printer, text: bytes) -> None:
    """An item among semicolons: it carries on from the pen and, in TEXT mode, wraps at the margin."""
    cell = max(_CELL * printer.size, 1)
    while text:
        if not printer.graph and _room(printer) < _CELL * printer.size:
            _new_line(printer)
        count = len(text) if printer.graph else max(_room(printer) // cell, 1)
        printer.write(text[:count])
        text = text[count:]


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


def _column_setter(site: Site, column: Node, keyword: str) -> Action:
    printer, wanted = site.basic.devices.printer, site.whole(column, BYTE)

    def run() -> None:
        require_mode(printer, keyword, graph=False)
        steps = _CELL * printer.size * wanted()
        if steps >= printer.carriage + _room(printer):
            raise BasicError(19, f"this column lies outside the line at CSIZE {printer.size}")
        printer.move_carriage(steps)

    return run


@statement()
def lprint(site: Site, *parts: Any) -> Action:
    """Items come alone, as a pair with a comma, or between semicolons. A TAB starts the list anew."""
    basic, printer = site.basic, site.basic.devices.printer
    marks = [*parts[1::2], None]
    items: list[tuple[bool, Callable[[], Any]]] = [
        (True, _column_setter(site, item.children[0], "TAB"))
        if item.data == "column"
        else (False, item_value(site, item))
        for item in parts[::2]
    ]
    ends_open = bool(parts) and len(parts) % 2 == 0 and not items[-1][0]

    def run() -> None:
        printer.line_type, before = 0, None
        for (is_tab, item), mark in zip(items, marks, strict=False):
            if is_tab and before == ",":
                raise BasicError(1, "TAB cannot follow a comma")
            value = item()
            if mark is None:
                site.check_end()
            if is_tab:
                if mark != ";":
                    raise BasicError(1, "a semicolon must follow TAB and its column")
            elif (before == "," and mark) or (before == ";" and mark == ","):
                raise BasicError(1, "a comma parts exactly two items, and does not mix with semicolons")
            elif mark == ",":
                _write_left_half(printer, value, basic.mask)
            elif before == ",":
                _write_half(printer, value, basic.mask)
            elif before or mark:
                _write_on(printer, _text(value, basic.mask))
            else:
                _write_alone(printer, value, basic.mask)
            before = None if is_tab else mark
        site.check_end()
        if ends_open and before == ",":
            raise site.error(1, "an item must follow the comma")
        if not (ends_open or printer.graph):
            _new_line(printer)
        printer.rest()

    return run


def _write_left_half(printer: Printer, value: Value, mask: Mask) -> None:
    require_mode(printer, "a comma in LPRINT", graph=False)
    if printer.carriage:
        _new_line(printer)
    _write_half(printer, value, mask)
    if printer.size == 1:
        printer.move_carriage(_HALF * _CELL)
    else:
        _new_line(printer)


@statement()
def lcursor(site: Site, column: Node) -> Action:
    """Also TAB as a statement."""
    set_column = _column_setter(site, column, "LCURSOR or TAB")

    def run() -> None:
        set_column()
        site.basic.devices.printer.rest()

    return run


@statement()
def lf(site: Site, count: Node) -> Action:
    printer, lines = site.basic.devices.printer, site.whole(count, SIGNED_WORD)

    def run() -> None:
        require_mode(printer, "LF", graph=False)
        printer.feed(lines())
        printer.rest()

    return run


@statement()
def csize(site: Site, size: Node) -> Action:
    printer, wanted = site.basic.devices.printer, site.whole(size, range(10))

    def run() -> None:
        printer.size = wanted()

    return run


@statement()
def llist(site: Site, first: Node | None, comma: object, last: Node | None) -> Action:
    """A number that names no line stands for the next one there is, at either end of the range."""
    program, printer = site.basic.program, site.basic.devices.printer
    first_value, last_value = (site.value(tree) if tree else None for tree in (first, last))

    def find(target: Value) -> int:
        if not isinstance(target, bytes):
            return program.at_or_after(whole(target, range(LAST_LINE_NUMBER + 1)), program.start)
        try:
            return program.find(target)
        except BasicError:
            return program.end

    def run() -> None:
        if program.end <= program.start:
            return
        printer.set_mode(graph=False)
        start = find(first_value()) if first_value else program.start
        if program.is_over(start):
            raise BasicError(11, "there is no such line to list")
        stop = find(last_value()) if last_value else start if first and not comma else program.end
        site.check_end()
        if comma and not (first or last):
            raise site.error(1, "a line number must stand before or after the comma")
        printer.size = 1 if printer.size == 1 else 2
        for line in (line for each in program.starts() for line in program.lines(each)):
            if start <= line <= max(start, stop):
                listed = Line(program.number(line), program.tokens(line))
                for row in listing_rows(listed, width=_FULL_WIDTH // (_CELL * printer.size)):
                    _new_line(printer)
                    printer.write(row)
        printer.move_carriage(0)
        printer.feed(4)
        printer.rest()

    return run


def listing_rows(line: Line, width: int) -> Iterator[bytes]:
    """A line as LLIST wraps it: anywhere but inside a keyword, and indented past its number."""
    indent = 4 if line.number < 1000 else 6
    row = f"{line.number}:".rjust(indent).encode()
    for piece in re.findall(rb"(?s)[\xe0-\xf1].|.", line.tokens):
        name = NAMES.get(int.from_bytes(piece))
        text = name.encode() if name else piece if len(piece) == 1 else b"~"
        if len(row) + len(text) > width:
            yield row
            row = b" " * indent
        row = (row + text + (b" " if name else b""))[:width]
    yield row
