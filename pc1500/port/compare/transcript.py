"""What one side of a comparison showed, printed and drew, and how it ended."""

from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from basic.devices.protocols import CELL
from basic.errors import BasicError
from pc1500.machine import State
from pc1500.operator.operator import KeyAwaited
from pc1500.operator.record import Device, Entry
from pc1500.port.playing import Played
from pc1500.study.running import Outcome
from pc1500.tape import CELL_WIDTH, WIDTH, Tape, Text, readable

_OUTPUTS = Device.DISPLAY, Device.TAPE


class Ending(StrEnum):
    ENDED = "ended"
    INPUT = "input"  # waits for a line
    INKEY = "inkey"  # waits for a key
    PRINT = "print"  # waits for ENTER, with more to show
    FAILED = "failed"
    LIMIT = "limit"  # was stopped by us


class Row(NamedTuple):
    text: str
    device: str = ""  # a script has only its standard output
    line: int | None = None  # of the BASIC
    step: int = 0  # how many statements the machine had run
    hidden: str = ""  # what follows `text` beyond the display's edge
    numbers: tuple[Decimal, ...] = ()  # as the machine held them
    is_early: bool = False  # it came before the first key

    @property
    def is_asking(self) -> bool:
        """Whether this is INPUT's question or its answer, which are no results."""
        return self.device in (Device.PROMPT, Device.ANSWER)


class Transcript(NamedTuple):
    rows: list[Row]
    ending: Ending
    how: str  # the ending in words
    error: int | None = None  # the machine's number for it
    tape: Tape | None = None
    has_looked: bool = False  # for a key, with INKEY$


def of_machine(outcome: Outcome) -> Transcript:
    entries = outcome.record.entries
    keys = (at for at, entry in enumerate(entries) if _is_key(entry))
    ending = _ending(outcome)
    first_key = next(keys, len(entries) if ending in (Ending.INPUT, Ending.INKEY) else 0)
    rows: list[Row] = []
    for at, entry in enumerate(entries):
        row = Row(
            entry.text, entry.device, entry.line, entry.step, entry.hidden, entry.numbers, at < first_key
        )
        if entry.device in _OUTPUTS or (row.is_asking and row.text):
            rows.append(row)
    error = fault.number if isinstance(fault := outcome.operator.fault, BasicError) else None
    machine = outcome.machine
    return Transcript(rows, ending, outcome.ending, error, machine.tape, machine.keyboard.looks > 0)


def _is_key(entry: Entry) -> bool:
    return entry.device in (Device.ANSWER, Device.INKEY) or (
        entry.device is Device.COMMAND and entry.step > 0
    )


def _ending(outcome: Outcome) -> Ending:
    if isinstance(outcome.operator.fault, BasicError):
        return Ending.FAILED
    if outcome.fault:
        return Ending.LIMIT
    if isinstance(outcome.operator.fault, KeyAwaited):
        return Ending.INKEY
    return {State.INPUT: Ending.INPUT, State.PAUSED: Ending.PRINT}.get(outcome.machine.state, Ending.ENDED)


def of_port(played: Played) -> Transcript:
    """Pieces of text are joined as the machine's record joins them, so that a wrapped number is whole."""
    marks = (mark for mark in played.tape.marks if isinstance(mark, Text))
    rows: list[Row] = []
    last: Text | None = None
    end = None  # of the display's last text
    for output in played.outputs:
        mark = next(marks, None) if output.device == Device.TAPE else None
        row, is_shown = (
            Row(readable(output.text), output.device, output.line),
            output.device == Device.DISPLAY,
        )
        glue = _glue(last, mark, rows[-1].line == row.line) if last and mark else None
        if is_shown and output.column == end:
            glue = ""
        if glue is None:
            rows.append(row)
        else:
            rows[-1] = rows[-1]._replace(text=rows[-1].text + glue + row.text)
        last, end = mark, output.column + CELL * len(output.text) if is_shown else None
    ending, failure = Ending(played.ending), played.error
    if not failure:
        return Transcript(rows, ending, WAITS.get(ending, "ends"), None, played.tape)
    place = f" in line {failure.line}" if failure.line else ""
    how = f"ERROR {failure.number}{place}" if failure.number else f"{failure.cause}{place}"
    return Transcript(rows, ending, how, failure.number, played.tape)


WAITS = {
    Ending.INPUT: "waits for more input",
    Ending.INKEY: "waits for a key",
    Ending.PRINT: "waits for ENTER",
}


def _glue(last: Text, mark: Text, is_same_line: bool) -> str | None:
    """What stands between two marks of one row, or None if the second begins another."""
    end = last.position(len(last.text))
    if (mark.x, mark.y) == end:
        return ""
    if is_same_line and not mark.x and end[0] + CELL_WIDTH * mark.size > WIDTH:
        return ""
    return " " if mark.y == last.y and is_same_line else None
