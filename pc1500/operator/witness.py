"""Watching a run: what each statement shows or prints, and which lines are reached."""

import re
from functools import lru_cache
from typing import NamedTuple

from basic.devices.protocols import CELL
from basic.errors import Halt
from basic.state.addresses import DATA_POINTER
from basic.state.statement import Statement
from basic.syntax.keywords import token
from basic.syntax.tokens import HEADER
from pc1500.analysis.published import number_of
from pc1500.machine import Machine, State
from pc1500.tape import CELL_WIDTH, WIDTH, Text, readable

MOST_OUTPUTS = 20_000

_STRING = re.compile(rb'"([^"\r]*)"?')
_ASKS_FOR_A_VARIABLE = re.compile(r"(L?PRINT)?[A-Z][A-Z\d]?\$?(\([\d,]+\))?")
_READ, _DATA = token("READ"), token("DATA")
_ADDRESS = 0x7FFF
_LONGEST_JOINED = 500


class Output(NamedTuple):
    """What one PRINT or LPRINT wrote, with whatever carried straight on from it."""

    device: str  # "display" or "tape"
    text: str
    line: int | None  # None for a variable that was looked at from the keyboard
    step: int  # how many statements had run
    places: int | None = None  # the decimals that USING allowed
    labels: tuple[str, ...] = ()  # the strings in its statements


class Witness:
    """Stands in for the machine, and runs it a statement at a time to see which one writes what."""

    def __init__(self, machine: Machine) -> None:
        self.outputs: list[Output] = []
        self.reached: dict[int, int] = {}
        self._machine = machine
        self._written: tuple[int, bytes] | None = None  # the last text put on the display, and its column
        self._shown: tuple[int, bytes] | None = None  # the same, if a PRINT put it there
        self._marks = 0
        self._end: tuple[object, ...] = ()  # where text would carry straight on from the last output
        self._data = 0
        machine.display.on_print = self._note_print
        write = machine.display.write

        def note_write(column: int, text: bytes) -> None:
            self._written = column, text
            write(column, text)

        machine.display.write = note_write  # type: ignore[method-assign]

    def submit(self, line: str) -> State:
        """What a typed line shows is no result of the program, unless it only names a variable."""
        machine = self._machine
        is_unasked = machine.state is State.READY and machine.mode == "RUN"
        if is_unasked and number_of(line) is not None:
            raise Halt(f"the key {line!r} is never asked for")
        self._written = None
        machine.submit(line)
        if is_unasked and not machine.error and _ASKS_FOR_A_VARIABLE.fullmatch(line.replace(" ", "")):
            self._collect(machine.basic.current)
        self._shown, self._marks = None, len(machine.tape.marks)
        self._end = () if line else self._end
        return machine.state

    def run(self, steps: int) -> State:
        machine, basic, marks = self._machine, self._machine.basic, self._machine.tape.marks
        for _ in range(steps):
            if basic.steps >= machine.max_steps or len(self.outputs) >= MOST_OUTPUTS:
                machine.press_break()
                limit = f"{machine.max_steps:,} statements" if basic.steps >= machine.max_steps else ""
                raise Halt(f"the limit of {limit or f'{MOST_OUTPUTS:,} outputs'} is reached")
            self._written, data = None, basic.memory.word(DATA_POINTER)
            try:
                machine.run(1)
            finally:
                statement = basic.current
                if statement.line_number is not None:
                    self.reached.setdefault(statement.line_number, basic.steps)
                    if self._shown or len(marks) > self._marks:
                        self._collect(statement)
                    if basic.memory.word(DATA_POINTER) != data and _READ in _own_tokens(statement):
                        self._note_data(data)
                self._shown, self._marks = None, len(marks)
            if machine.state is not State.RUNNING:
                break
        return machine.state

    def _note_print(self) -> None:
        self._shown = self._written

    def _note_data(self, before: int) -> None:
        """One READ may pass through several lines of DATA."""
        basic, program = self._machine.basic, self._machine.basic.program
        for line in program.lines(program.line_around(before & _ADDRESS)):
            if line + HEADER > basic.memory.word(DATA_POINTER) & _ADDRESS:
                break
            if _DATA in program.tokens(line):
                self.reached.setdefault(program.number(line), basic.steps)

    def _collect(self, statement: Statement) -> None:
        if self._shown:
            column, text = self._shown
            self._add(statement, "display", text.decode("latin-1"), (column,), (column + CELL * len(text),))
        own = False  # whether the last output is of this statement
        for mark in self._machine.tape.marks[self._marks :]:
            if isinstance(mark, Text):
                x, y = mark.position(len(mark.text))
                start, end = (mark.x, mark.y), (x, y)
                if own and _wraps(self._end, mark):
                    self._end = ("tape", *start)
                elif own and self._end != ("tape", *start) and self._end[2] == mark.y:  # past a TAB
                    self._add(statement, "tape", " ", self._end[1:], start)
                self._add(statement, "tape", mark.text, start, end)
                own = True

    def _add(
        self, statement: Statement, device: str, text: str, start: tuple[object, ...], end: tuple[object, ...]
    ) -> None:
        basic = self._machine.basic
        places = max(basic.mask.fraction - 1, 0) if basic.mask.whole else None
        labels, text = strings_with_digits(_own_tokens(statement)), readable(text)
        if self._end == (device, *start) and text and not self._starts_afresh(text):
            before = self.outputs.pop()
            text, labels = before.text + text, tuple({*before.labels, *labels})
        self.outputs.append(Output(device, text, statement.line_number, basic.steps, places, labels))
        self._end = (device, *end)

    def _starts_afresh(self, text: str) -> bool:
        """A later statement joins the last output only where a word would otherwise be cut in two."""
        before = self.outputs[-1]
        is_later = before.step != self._machine.basic.steps
        return is_later and (
            text[0] == " " or before.text.endswith(" ") or len(before.text) > _LONGEST_JOINED
        )


def _own_tokens(statement: Statement) -> bytes:
    return statement.tokens[statement.start : statement.end]


def _wraps(end: tuple[object, ...], mark: Text) -> bool:
    """Whether the text before ran into the right margin, and this is the rest of it."""
    return mark.x == 0 and isinstance(end[1], int) and end[1] + CELL_WIDTH * mark.size > WIDTH


@lru_cache(maxsize=1024)
def strings_with_digits(tokens: bytes) -> tuple[str, ...]:
    strings = (readable(string.decode("latin-1")).strip() for string in _STRING.findall(tokens))
    return tuple(string for string in strings if re.search(r"\d", string))
