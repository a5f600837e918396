"""The one record of a run: all that was shown, printed and typed, in order of time, and the lines reached.

The machine runs at its own speed. Each statement reports when it first runs, and only those that print,
read DATA or look at the keys report again.
"""

import re
from collections.abc import Callable, Collection
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from basic.devices.protocols import CELL, COLUMNS
from basic.errors import Halt
from basic.numbers.values import Value
from basic.state.addresses import DATA_POINTER
from basic.state.program import Position
from basic.state.statement import Action, Statement
from basic.syntax.keywords import token
from basic.syntax.tokens import HEADER
from pc1500.machine import Machine, State
from pc1500.operator import wording
from pc1500.operator.edge import visible
from pc1500.tape import CELL_WIDTH, WIDTH, Text, readable

MOST_OUTPUTS = 20_000

_STRING = re.compile(rb'"([^"\r]*)"?')
_ASKS_FOR_A_VARIABLE = re.compile(r"(L?PRINT)?[A-Z][A-Z\d]?\$?(\([\d,]+\))?")
_READ, _DATA, _USING, _LPRINT, _INKEY = map(token, ("READ", "DATA", "USING", "LPRINT", "INKEY$"))
_MOST_DECIMALS = 15
_ADDRESS = 0x7FFF
_LONGEST_JOINED = 500


class Device(StrEnum):
    DISPLAY = "display"
    TAPE = "tape"
    PROMPT = "prompt"  # INPUT's question
    ANSWER = "answer"  # the line that was typed to it
    ENTER = "enter"  # pressed where PRINT waits
    COMMAND = "command"  # any other typed line, such as RUN or a DEF key
    INKEY = "inkey"  # a key that INKEY$ found


class Entry(NamedTuple):
    """A key or a prompt, or what one statement wrote. A word that several statements wrote is kept whole."""

    device: Device
    text: str
    line: int | None  # None for a typed command, or a variable that was looked at from the keyboard
    step: int  # how many statements had run
    column: int = 0  # where the statement begins among its line's tokens
    places: Collection[int] = ()  # a number with so many decimals has been cut, by USING or the display
    labels: tuple[str, ...] = ()  # the strings with digits in its statements
    hidden: str = ""  # what follows `text` beyond the display's edge
    continues: bool = False  # the row of the output before it
    numbers: tuple[Decimal, ...] = ()  # that it printed, as they were before USING cut them


class _Spot(NamedTuple):
    device: Device
    x: int
    y: int


class _Compiled(dict[Position, Statement]):
    """The interpreter's compiled statements, each of which is first shown to `watch`."""

    def __init__(self, watch: Callable[[Statement], None]) -> None:
        self._watch = watch

    def __setitem__(self, position: Position, statement: Statement) -> None:
        self._watch(statement)
        super().__setitem__(position, statement)


class Record:
    """Stands between an operator and its machine: `operator.driven = record = Record(machine)`.

    The machine's `max_steps` then limit the whole run. `tick` is called between stretches, and may raise.
    """

    def __init__(self, machine: Machine, tick: Callable[[], object] | None = None) -> None:
        self.entries: list[Entry] = []
        self.reached: dict[int, int] = {}  # each line that ran, or whose DATA was read, and at which step
        self.looks = bytearray()  # what each look at the keyboard found, with 0 for no key
        self.times: list[str] = []  # what the clock said each time that it was read
        machine.clock.on_read = self.times.append
        self.typed = 0  # lines and ENTERs
        self._machine, self._tick = machine, tick
        self._written = -1, 0, b""  # the last text put on the display, after its step and its column
        self._items: list[tuple[int, Decimal]] = []  # numbers that are about to be printed, with their step
        self._is_typing = self._has_result = False
        self._writes, self._last = 0, 0  # the second is the place of the last output among the entries
        self._end: _Spot | None = None  # where text would carry straight on from that output
        machine.display.on_write, machine.display.on_print = self._note_write, self._note_print
        machine.basic.on_item = self._note_item
        machine.basic.compiled_statements = _Compiled(self._watch)

    @property
    def outputs(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.device in (Device.DISPLAY, Device.TAPE)]

    @property
    def rows(self) -> list[Entry]:
        """The outputs, with those that share a row joined. Each keeps the line that began it."""
        rows: list[Entry] = []
        for output in self.outputs:
            if output.continues:
                rows[-1] = rows[-1]._replace(
                    text=f"{rows[-1].text} {output.text}", numbers=rows[-1].numbers + output.numbers
                )
            else:
                rows.append(output)
        return rows

    def submit(self, line: str) -> State:
        """What a typed line shows is no result of the program, unless it only names a variable."""
        machine, marks = self._machine, len(self._machine.tape.marks)
        is_unasked = machine.state is State.READY and machine.mode == "RUN"
        self.typed += 1
        self._note_typed(readable(line))
        self._is_typing, self._has_result, self._items = True, False, []
        try:
            machine.submit(line)
        finally:
            self._is_typing = False
        if is_unasked and not machine.error and _ASKS_FOR_A_VARIABLE.fullmatch(line.replace(" ", "")):
            if self._has_result:
                self._collect_display()
            self._collect_tape(marks)
        self._end = None if line else self._end
        return machine.state

    def run(self, steps: int) -> State:
        machine = self._machine
        if self._tick:
            self._tick()
        if (left := machine.max_steps - machine.basic.steps) <= 0:
            machine.press_break()
            raise Halt(f"the limit of {machine.max_steps:,} statements is reached")
        keyboard, looks = machine.keyboard, machine.keyboard.looks
        try:
            machine.run(min(steps, left))
        finally:
            self.looks += bytes(islice(reversed(keyboard.found), keyboard.looks - looks))[::-1]
        if machine.state is State.INPUT:
            self._note(Device.PROMPT, wording.prompt(machine).rstrip())
        return machine.state

    def _note(self, device: Device, text: str) -> None:
        basic = self._machine.basic
        line = None if device is Device.COMMAND else basic.current.line_number
        self.entries.append(Entry(device, text, line, basic.steps, basic.current.start))

    def _note_typed(self, line: str) -> None:
        if self._machine.state is State.INPUT:
            self._note(Device.ANSWER, line)
        else:
            self._note(Device.COMMAND if line or self._machine.state is State.READY else Device.ENTER, line)

    # Watching statements

    def _watch(self, statement: Statement) -> None:
        if (number := statement.line_number) is None:
            return
        action, tokens = statement.run, _own_tokens(statement)
        for keyword, watched in (_LPRINT, self._printing), (_READ, self._reading), (_INKEY, self._looking):
            if keyword in tokens:
                action = watched(action)

        def first_time() -> object:
            self.reached.setdefault(number, self._machine.basic.steps)
            statement.run = action
            return action()

        statement.run = first_time

    def _printing(self, action: Action) -> Action:
        def run() -> None:
            before = len(self._machine.tape.marks)
            try:
                action()
            finally:
                self._collect_tape(before)

        return run

    def _reading(self, action: Action) -> Action:
        """One READ may pass through several lines of DATA."""
        basic, program = self._machine.basic, self._machine.basic.program
        seen = set[tuple[int, int]]()

        def run() -> None:
            before = basic.memory.word(DATA_POINTER) & _ADDRESS
            try:
                action()
            finally:
                after = basic.memory.word(DATA_POINTER) & _ADDRESS
                if before != after and (before, after) not in seen:
                    seen.add((before, after))
                    for line in program.lines(program.line_around(before)):
                        if line + HEADER > after:
                            break
                        if _DATA in program.tokens(line):
                            self.reached.setdefault(program.number(line), basic.steps)

        return run

    def _looking(self, action: Action) -> Action:
        found = self._machine.keyboard.found

        def run() -> None:
            action()
            if found and found[-1]:
                self._note(Device.INKEY, chr(found[-1]))

        return run

    # Collecting text

    def _note_item(self, value: Value) -> None:
        if isinstance(value, Decimal):
            self._items.append((self._machine.basic.steps, value))

    def _note_write(self, column: int, text: bytes) -> None:
        self._written = self._machine.basic.steps, column, text

    def _note_print(self) -> None:
        basic = self._machine.basic
        if self._is_typing:
            self._has_result = True
        elif self._written[0] == basic.steps and basic.current.line_number is not None:
            self._collect_display()

    def _collect_display(self) -> None:
        _, column, codes = self._written
        whole = codes.decode("latin-1")
        text, places = visible(whole, (COLUMNS - column) // CELL)
        start, end = (_Spot(Device.DISPLAY, column + CELL * cells, 0) for cells in (0, len(codes)))
        self._add(text, start, end, places, readable(whole[len(text) :].rstrip()))

    def _collect_tape(self, seen: int) -> None:
        last: _Spot | None = None
        for mark in self._machine.tape.marks[seen:]:
            if isinstance(mark, Text):
                meant = mark._replace(x=mark.x + mark.beyond[0], y=mark.y + mark.beyond[1])
                start, end = (_Spot(Device.TAPE, *meant.position(index)) for index in (0, len(mark.text)))
                if last and last.y == start.y and last != start:  # past a TAB or a comma
                    self._add(" " + mark.text, last, end)
                elif last and not start.x and last.x + CELL_WIDTH * mark.size > WIDTH:  # past the margin
                    self._add(mark.text, last, end)
                else:
                    self._add(mark.text, start, end)
                last = end

    def _add(self, text: str, start: _Spot, end: _Spot, cut: Collection[int] = (), hidden: str = "") -> None:
        basic = self._machine.basic
        statement, tokens = basic.current, _own_tokens(basic.current)
        places = {*cut, *([max(basic.mask.fraction - 1, 0)] if basic.mask.whole else ())}
        if _USING in tokens:  # each item may have had a mask of its own
            places.update(range(_MOST_DECIMALS))
        labels, text, continues = strings_with_digits(tokens), readable(text), self._continues(start)
        numbers, self._items = tuple(number for step, number in self._items if step == basic.steps), []
        if self._end == start and text and self._is_joined(text):
            before = self.entries.pop(self._last)
            text, labels, continues = before.text + text, tuple({*before.labels, *labels}), before.continues
            places.update(before.places)
            numbers = before.numbers + numbers
        else:
            self._writes += 1
        self._last, self._end = len(self.entries), end
        where = statement.line_number, basic.steps, statement.start
        self.entries.append(Entry(start.device, text, *where, places, labels, hidden, continues, numbers))
        if self._writes >= MOST_OUTPUTS:
            raise Halt(f"the limit of {MOST_OUTPUTS:,} outputs is reached")

    def _continues(self, start: _Spot) -> bool:
        """Whether text from this spot stands in the row of the last output, and after it."""
        if not self._end or (self._end.device, self._end.y) != (start.device, start.y):
            return False
        if start.device is Device.TAPE:
            return True
        text = self.entries[self._last].text
        last_column = self._end.x - CELL * (len(text) - len(text.rstrip()))
        return last_column <= start.x and any(self._machine.display.dots[: start.x])

    def _is_joined(self, text: str) -> bool:
        """A later statement joins the last output only where a word would otherwise be cut in two."""
        before = self.entries[self._last]
        if before.step == self._machine.basic.steps:
            return True
        return " " not in (before.text[-1:], text[0]) and len(before.text) < _LONGEST_JOINED


def _own_tokens(statement: Statement) -> bytes:
    return statement.tokens[statement.start : statement.end]


def strings_in(tokens: bytes) -> list[str]:
    return [readable(string.decode("latin-1")) for string in _STRING.findall(tokens)]


@lru_cache(maxsize=1024)
def strings_with_digits(tokens: bytes) -> tuple[str, ...]:
    return tuple(string.strip() for string in strings_in(tokens) if re.search(r"\d", string))
