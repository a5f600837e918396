"""The machine without a screen: lines from a pipe, a file, or a terminal that cannot draw."""

import select
import sys
from collections.abc import Iterator
from contextlib import suppress

from pc1500.files import InputError, printable, read_standard_input
from pc1500.machine import Machine, State
from pc1500.operator.events import Event, Kind
from pc1500.operator.keys import MAX_BYTES, lines_in
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace
from pc1500.tape import RowReader
from pc1500.terminal.commands import Commands
from pc1500.terminal.streams import ask, is_ctrl_c, print_rows, work_for_person

PATIENCE = 3  # seconds for a pipe's first byte: some programs start others with a pipe that stays silent
_NAME = "standard input"


def piped_lines() -> list[str]:
    if sys.stdin is None:
        return []
    with suppress(OSError):  # Windows cannot wait for a pipe in this way
        if not select.select([sys.stdin], [], [], PATIENCE)[0]:
            raise InputError(f"not a terminal, and no line came in {PATIENCE} s; see `pc1500 --help`", _NAME)
    lines = lines_in(read_standard_input(MAX_BYTES, "file of keys"), _NAME)
    return lines if any(map(str.strip, lines)) else []


class Teletype:
    """The display and the tape go to standard output in the order they appear; the rest to standard error."""

    def __init__(self, machine: Machine, is_person: bool) -> None:
        self.has_failed = False
        self._machine, self._is_person, self._place = machine, is_person, ""
        self._operator = Operator(
            machine,
            self._show,
            pace=Pace(machine) if is_person else None,
            presses_enter=not is_person,
            mode_key="type /mode",
        )
        self._rows = RowReader(machine.tape)
        self.commands = Commands(self._operator, asks=is_person)

    def work(self, lines: list[str]) -> None:
        try:
            for number, line in enumerate(self._typed() if self._is_person else lines, 1):
                self._place = "" if self._is_person else f"{_NAME}:{number}: "
                self.commands.enter(line)
                if self.commands.draft:  # there is no editor to take it
                    self._operator.say(Kind.LISTED, self.commands.draft)
                    self.commands.draft = ""
                if self._is_person:
                    work_for_person(self._operator, self._pass_on_tape)
                else:
                    self._operator.work(lambda _: self._pass_on_tape())
                    self._pass_on_tape()
                if self.commands.is_over:
                    return
        finally:
            print_rows(self._rows.rest())
        if self._machine.state is State.INPUT and not self._is_person:
            raise InputError(self._operator.unanswered, _NAME)

    def _typed(self) -> Iterator[str]:
        while True:
            try:
                line = ask(self._operator)
            except KeyboardInterrupt as interrupt:
                if not is_ctrl_c(interrupt):
                    raise
                self._operator.press_break()
            else:
                yield "/quit" if line is None else line

    def _pass_on_tape(self) -> None:
        print_rows(self._rows.finished())

    def _show(self, event: Event) -> None:
        self._pass_on_tape()
        self.has_failed |= event.is_fault and not self._is_person
        if event.kind is not Kind.TYPED and (text := event.in_transcript):
            stream = sys.stdout if event.kind in (Kind.SHOWN, Kind.LISTED) else sys.stderr
            print(printable(self._place + text if event.is_fault else text), file=stream, flush=True)
