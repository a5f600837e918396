"""LLIST: the program on the CE-150's paper."""

import re
from collections.abc import Iterator

from basic.compiler.context import Context, statement
from basic.compiler.statements.printing import characters_in_line, new_line
from basic.errors import BasicError
from basic.numbers.values import Value, whole
from basic.state.statement import Action
from basic.syntax.keywords import NAMES
from basic.syntax.tokens import LAST_LINE_NUMBER, Line
from basic.syntax.tree import Node


@statement()
def llist(context: Context, first: Node | None, comma: object, last: Node | None) -> Action:
    """A number that names no line stands for the next one there is, at either end of the range."""
    program, printer = context.state.program, context.state.devices.printer
    first_value, last_value = (context.value(tree) if tree else None for tree in (first, last))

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
        context.check_end()
        if comma and not (first or last):
            raise context.error(1, "a line number must stand before or after the comma")
        printer.size = 1 if printer.size == 1 else 2
        for line in (line for each in program.starts() for line in program.lines(each)):
            if start <= line <= max(start, stop):
                listed = Line(program.number(line), program.tokens(line))
                for row in listing_rows(listed, width=characters_in_line(printer)):
                    new_line(printer)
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
