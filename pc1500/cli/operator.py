"""Sit at the machine for `pc1500 run`: type each line when it is wanted, and pass on the output."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from basic.errors import BasicError, Halt
from basic.syntax.keywords import token
from pc1500.analysis.diagnosis import describe, describe_halt
from pc1500.cli import INTERRUPTED
from pc1500.cli.keys import FileKeys, TerminalKeys
from pc1500.files import InputError, printable
from pc1500.machine import Machine, State
from pc1500.machine.capitals import capitals_outside_strings
from pc1500.tape import RowReader, readable

FAILED = 1
MAX_DISPLAYS = 20_000  # shown on standard error; also the most PRINTs in a row that ENTER is pressed for
STEPS_AT_A_TIME = 2000  # between looks at the tape and at Ctrl-C


def say(text: str) -> None:
    print(printable(text), file=sys.stderr)


def print_rows(rows: list[str]) -> None:
    if rows:
        print(*map(readable, rows), sep="\n", flush=True)


@contextmanager
def ctrl_c_deferred() -> Iterator[list[int]]:
    """Note each Ctrl-C in a list, so that the statement in hand is finished first, as for the BREAK key."""
    interrupts: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    try:
        yield interrupts
    finally:
        signal.signal(signal.SIGINT, usual)


class Operator:
    def __init__(self, machine: Machine, keys: TerminalKeys | FileKeys, program: str) -> None:
        self.rows = RowReader(machine.tape)
        self._machine, self._keys, self._program = machine, keys, program
        self._displays = 0
        self._interrupts: list[int] = []
        self._submit: Callable[[str], object] = machine.submit
        self._run: Callable[[int], object] = machine.run
        machine.display.on_print = self._pass_on_display

    def trace(self) -> None:
        from pc1500.operator.trace import Tracer

        tracer = Tracer(self._machine, say)
        self._submit, self._run = tracer.submit, tracer.run

    def work(self, line: str | None) -> int:
        machine, keys = self._machine, self._keys
        while line is not None:
            try:
                self._type(line)
            except Halt as halt:
                say(f"{self._program}: {describe_halt(halt, machine)}")
                return FAILED
            if error := machine.error:
                self._report(error)
                if error.line is not None or not keys.is_person:
                    return FAILED
            elif machine.state is State.READY and machine.upcoming and not machine.shows_result:
                say(self._display().strip())
            if self._interrupts and not keys.is_person:
                return INTERRUPTED
            line = self._next_line()
        if machine.state is State.INPUT:
            name = keys.name if isinstance(keys, FileKeys) else None
            cause = f"no line is left for {self._prompt()!r}, the INPUT of line {machine.basic.previous_line}"
            raise InputError(cause, name)
        return 0

    def _type(self, line: str) -> None:
        machine, keys = self._machine, self._keys
        steps_before = machine.basic.steps
        with ctrl_c_deferred() as self._interrupts, self._runner() as run:
            self._submit(line if machine.wants_string else capitals_outside_strings(line))
            while machine.state is State.RUNNING or (
                machine.state is State.PAUSED and isinstance(keys, FileKeys)
            ):
                if self._interrupts:
                    machine.press_break()
                elif machine.state is State.RUNNING:
                    run(STEPS_AT_A_TIME)
                elif isinstance(keys, FileKeys):
                    keys.enters_pressed += 1
                    if (
                        keys.enters_pressed > MAX_DISPLAYS
                        or machine.basic.steps - steps_before > machine.max_steps
                    ):
                        raise Halt("the limit is reached for a program that goes on printing to the display")
                    machine.submit("")
                print_rows(self.rows.finished() if sys.stdout.isatty() else self.rows.settled())

    def _runner(self) -> AbstractContextManager[Callable[[int], object]]:
        """At a terminal, INKEY$ finds the keys as they are pressed, once those of --inkey are used up."""
        if not (self._keys.is_person and os.name == "posix" and token("INKEY$") in self._machine.image):
            return nullcontext(self._run)
        from pc1500.terminal.live import live_keys

        return live_keys(self._machine, self._run)

    def _next_line(self) -> str | None:
        machine, keys = self._machine, self._keys
        is_over = machine.state is State.READY and not machine.upcoming
        if is_over and not (isinstance(keys, FileKeys) and keys.is_open):
            return None
        try:
            return keys.next_line(self._prompt())
        except KeyboardInterrupt:
            if machine.state is State.READY or not keys.is_person:
                raise
            machine.press_break()
            say("\n" + self._display().strip())
            return self._next_line()

    def _prompt(self) -> str:
        machine = self._machine
        if machine.state is not State.INPUT:
            return "(ENTER) " if machine.state is State.PAUSED else "> "
        if machine.error:
            machine.submit("<CL>")
        return self._display().removesuffix("_")

    def _report(self, error: BasicError) -> None:
        keys = self._keys
        was_typed = error.line is None and isinstance(keys, FileKeys) and keys.line_number
        where = (
            f"{keys.name}:{keys.line_number}" if was_typed and isinstance(keys, FileKeys) else self._program
        )
        say(f"{describe(error)}\n  in {where}")

    def _display(self) -> str:
        text = self._machine.display.text
        return "(graphics)" if text is None else readable(text)

    def _pass_on_display(self) -> None:
        self._displays += 1
        if self._displays <= MAX_DISPLAYS:
            say(self._display())
        elif self._displays == MAX_DISPLAYS + 1:
            say(f"(after {MAX_DISPLAYS:,} PRINTs, the display is no longer shown)")
