"""The face of `pc1500 run`: the tape goes to standard output, and all else to standard error."""

import sys

from basic.errors import BasicError, Halt
from pc1500.files import InputError
from pc1500.machine import Machine, State
from pc1500.operator.events import Event, Kind
from pc1500.operator.keys import Keys
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace
from pc1500.tape import RowReader
from pc1500.terminal.streams import ask, is_ctrl_c, print_rows, say, work_for_person

MOST_DISPLAYS = 20_000  # that are shown


class Run:
    """One run of a program. Without `keys`, a person at the terminal does the typing."""

    def __init__(self, machine: Machine, program: str, keys: Keys | None, transcript: bool = False) -> None:
        pace = None if keys else Pace(machine)
        self.operator = Operator(machine, self._show, pace=pace, presses_enter=bool(keys))
        self.operator.echoes = transcript
        self._program, self._keys, self._is_watched = program, keys, sys.stdout.isatty()
        self._rows, self._displays = RowReader(machine.tape), 0

    def work(self, start: str) -> bool:
        """Returns whether all went well. However it ends, the tape so far is printed."""
        try:
            if self._keys:
                return not self._keys.play(self.operator, start, lambda _: self._pass_on_tape())
            return self._with_person(start)
        finally:
            print_rows(self._rows.rest())

    def _with_person(self, start: str) -> bool:
        """A mistake in a typed line can be put right, but one in the program ends the run."""
        operator, line = self.operator, start
        while True:
            try:
                operator.type(line, shifts=True)
                work_for_person(operator, self._pass_on_tape)
            except InputError as error:
                say(str(error))
            if isinstance(fault := operator.fault, Halt) or (fault and fault.line is not None):
                return False
            if not operator.machine.upcoming or (following := self._ask()) is None:
                break
            line = following
        if operator.machine.state is State.INPUT:
            raise InputError(operator.unanswered)
        return True

    def _ask(self) -> str | None:
        try:
            return ask(self.operator)
        except KeyboardInterrupt as interrupt:
            if self.operator.machine.state is State.READY or not is_ctrl_c(interrupt):
                raise
            self.operator.press_break()
            return self._ask()

    def _pass_on_tape(self) -> None:
        print_rows(self._rows.finished() if self._is_watched else self._rows.settled())

    def _show(self, event: Event) -> None:
        if event.kind is Kind.SHOWN:
            self._show_display(event.text)
        elif event.kind is Kind.ERROR:
            say(f"{event.text}\n  in {self._source()}")
        elif event.kind is Kind.HALT:
            say(f"{self._program}: {event.text}")
        else:
            say(event.text)
        if event.kind is Kind.TRACED:
            self._pass_on_tape()

    def _show_display(self, text: str) -> None:
        self._displays += 1
        if self._displays <= MOST_DISPLAYS:
            say(text)
        elif self._displays == MOST_DISPLAYS + 1:
            say(f"(after {MOST_DISPLAYS:,} PRINTs, the display is no longer shown)")

    def _source(self) -> str:
        """The file that holds the line at fault."""
        keys, error = self._keys, self.operator.fault
        was_typed = isinstance(error, BasicError) and error.line is None
        return f"{keys.name}:{keys.line_number}" if was_typed and keys and keys.line_number else self._program
