"""Watching a run: what each statement shows or prints, and which lines are reached."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from basic.devices.protocols import CELL, COLUMNS
from basic.errors import Halt
from basic.state.addresses import DATA_POINTER
from basic.state.statement import Statement
from basic.syntax.keywords import token
from basic.syntax.tokens import HEADER
from pc1500.machine import Machine, State
from pc1500.study.matching import number_of
from pc1500.tape import CELL_WIDTH, WIDTH, Text, readable

MOST_OUTPUTS = 20_000

_STRING = re.compile(rb'"([^"\r]*)"?')
_NUMBER = re.compile(r"[\d.,]*\d(E[- ]\d\d)?")
_ASKS_FOR_A_VARIABLE = re.compile(r"(L?PRINT)?[A-Z][A-Z\d]?\$?(\([\d,]+\))?")
_READ, _DATA, _USING, _LPRINT = map(token, ("READ", "DATA", "USING", "LPRINT"))
_MOST_DECIMALS = 15
_ADDRESS = 0x7FFF
_LONGEST_JOINED = 500


class Output(NamedTuple):
    """What one PRINT or LPRINT wrote, with whatever carried straight on from it."""

    device: str  # "display" or "tape"
    text: str
    line: int | None  # None for a variable that was looked at from the keyboard
    step: int  # how many statements had run
    places: Collection[int] = ()  # a number with so many decimals has been through a USING mask
    labels: tuple[str, ...] = ()  # the strings in its statements


class _Spot(NamedTuple):
    device: str
    x: int
    y: int


class Witness:
    """Stands in for the machine, and runs it a statement at a time to see which one writes what."""

    def __init__(self, machine: Machine) -> None:
        self.outputs: list[Output] = []
        self.reached: dict[int, int] = {}
        self._machine = machine
        self._written: tuple[int, bytes] | None = None  # the last text put on the display, and its column
        self._shown: tuple[int, bytes] | None = None  # the same, if a PRINT put it there
        self._marks = 0
        self._end: _Spot | None = None  # where text would carry straight on from the last output
        machine.display.on_write, machine.display.on_print = self._note_write, self._note_print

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
        self._end = None if line else self._end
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

    def _note_write(self, column: int, text: bytes) -> None:
        self._written = column, text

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
            column, codes = self._shown
            text, places = _visible(codes.decode("latin-1"), (COLUMNS - column) // CELL)
            start, end = (_Spot("display", column + CELL * cells, 0) for cells in (0, len(codes)))
            self._add(statement, text, start, end, places)
        if _LPRINT not in _own_tokens(statement):  # LLIST and TEST print no results
            return
        last: _Spot | None = None
        for mark in self._machine.tape.marks[self._marks :]:
            if isinstance(mark, Text):
                meant = mark._replace(x=mark.x + mark.beyond[0], y=mark.y + mark.beyond[1])
                start, end = (_Spot("tape", *meant.position(index)) for index in (0, len(mark.text)))
                if last and last.y == start.y and last != start:  # past a TAB or a comma
                    self._add(statement, " " + mark.text, last, end)
                elif last and not start.x and last.x + CELL_WIDTH * mark.size > WIDTH:  # past the margin
                    self._add(statement, mark.text, last, end)
                else:
                    self._add(statement, mark.text, start, end)
                last = end

    def _add(
        self, statement: Statement, text: str, start: _Spot, end: _Spot, cut: Iterable[int] = ()
    ) -> None:
        basic, tokens = self._machine.basic, _own_tokens(statement)
        places = {*cut, *([max(basic.mask.fraction - 1, 0)] if basic.mask.whole else ())}
        if _USING in tokens:  # each item may have had a mask of its own
            places.update(range(_MOST_DECIMALS))
        labels, text = strings_with_digits(tokens), readable(text)
        if self._end == start and text and self._is_joined(text):
            before = self.outputs.pop()
            text, labels = before.text + text, tuple({*before.labels, *labels})
            places.update(before.places)
        self.outputs.append(Output(start.device, text, statement.line_number, basic.steps, places, labels))
        self._end = end

    def _is_joined(self, text: str) -> bool:
        """A later statement joins the last output only where a word would otherwise be cut in two."""
        before = self.outputs[-1]
        if before.step == self._machine.basic.steps:
            return True
        return " " not in (before.text[-1:], text[0]) and len(before.text) < _LONGEST_JOINED


def _own_tokens(statement: Statement) -> bytes:
    return statement.tokens[statement.start : statement.end]


def _visible(text: str, cells: int) -> tuple[str, list[int]]:
    """What the display has room for, and the decimals left to a number that its edge cuts.

    A number that would lose its size there is kept whole, so that 12345 cannot pass for 12.
    """
    for number in _NUMBER.finditer(text):
        if number.start() < cells < number.end():
            _, point, decimals = text[number.start() : cells].partition(".")
            return (text[:cells], [len(decimals)]) if point and not number[1] else (text[: number.end()], [])
    return text[:cells], []


@lru_cache(maxsize=1024)
def strings_with_digits(tokens: bytes) -> tuple[str, ...]:
    strings = (readable(string.decode("latin-1")).strip() for string in _STRING.findall(tokens))
    return tuple(string for string in strings if re.search(r"\d", string))
