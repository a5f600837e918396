"""What the display's edge cuts off."""

import re

from basic.devices.protocols import CELL, CELLS, COLUMNS
from basic.syntax.keywords import token
from pc1500.machine import Machine, State
from pc1500.notice import Cure, Notice, Place

MOST_NOTICES = 5

_NUMBER = re.compile(r"[\d.,]*\d(E[- ]\d\d)?")
_SHOWS = token("PRINT"), token("PAUSE")


def visible(text: str, cells: int) -> tuple[str, list[int]]:
    """What the display has room for, and the decimals left to a number that its edge cuts.

    A number that would lose its size there is kept whole, so that 12345 cannot pass for 12.
    """
    for number in _NUMBER.finditer(text):
        if number.start() < cells < number.end():
            _, point, decimals = text[number.start() : cells].partition(".")
            return (text[:cells], [len(decimals)]) if point and not number[1] else (text[: number.end()], [])
    return text[:cells], []


def cut_numbers(machine: Machine) -> dict[int, Notice]:
    """From now on, the result gains a notice for each line in which the display cuts a number."""
    notices: dict[int, Notice] = {}

    def look(column: int, codes: bytes) -> None:
        cells, statement = (COLUMNS - column) // CELL, machine.basic.current
        line = statement.line_number
        if len(codes) <= cells or line is None or line in notices or len(notices) == MOST_NOTICES:
            return
        if machine.state is State.RUNNING and any(
            word in statement.tokens[statement.start : statement.end] for word in _SHOWS
        ):
            numbers = _NUMBER.finditer(codes.decode("latin-1"))
            if number := next((number for number in numbers if number.end() > cells), None):
                shown = number.string[number.start() : cells] or "nothing"
                text = f"the display's {CELLS} characters cut a number: it shows {shown} of {number[0]}"
                cure = Cure("shorten the text before it, or use LPRINT")
                notices[line] = Notice(text, kind="cut-number", place=Place(line=line), cure=cure)

    machine.display.on_write = look
    return notices
