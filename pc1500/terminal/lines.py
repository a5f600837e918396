"""The machine without a screen: lines from a pipe, a file, or a terminal that cannot draw."""

import select
import sys
from collections.abc import Iterator
from contextlib import suppress

from pc1500.cli.keys import MAX_BYTES
from pc1500.cli.operator import MAX_DISPLAYS, STEPS_AT_A_TIME, ctrl_c_deferred, print_rows
from pc1500.files import InputError, printable
from pc1500.files.text import decode
from pc1500.machine import Machine, State
from pc1500.tape import RowReader
from pc1500.terminal.commands import Commands
from pc1500.terminal.console import Console, Tone

PATIENCE = 3  # seconds for a pipe's first byte: some programs start others with a pipe that stays silent
_NAME = "standard input"


def piped_lines() -> list[str]:
    if sys.stdin is None:
        return []
    with suppress(OSError):  # Windows cannot wait for a pipe in this way
        if not select.select([sys.stdin], [], [], PATIENCE)[0]:
            raise InputError(f"not a terminal, and no line came in {PATIENCE} s; see `pc1500 --help`", _NAME)
    if len(data := sys.stdin.buffer.read(MAX_BYTES + 1)) > MAX_BYTES:
        raise InputError(f"larger than the limit of {MAX_BYTES:,} bytes for typed lines", _NAME)
    text = decode(data, _NAME)
    return text.removesuffix("\n").split("\n") if text.strip() else []


class Teletype:
    """The display and the tape go to standard output in the order they appear; the rest to standard error."""

    def __init__(self, machine: Machine, memory: str, is_person: bool) -> None:
        self.has_failed = False
        self._machine, self._is_person, self._place = machine, is_person, ""
        self._console, self._rows = Console(machine, self._say), RowReader(machine.tape)
        self.commands = Commands(self._console, memory, asks=is_person)

    def work(self, lines: list[str]) -> None:
        try:
            for number, line in enumerate(self._typed() if self._is_person else lines, 1):
                self._place = "" if self._is_person else f"{_NAME}:{number}: "
                self.commands.enter(line)
                if self.commands.draft:  # there is no editor to take it
                    self._say(self.commands.draft, Tone.SHOWN)
                    self.commands.draft = ""
                self._run()
                if self.commands.is_over:
                    return
        finally:
            print_rows(self._rows.rest())
        if self._machine.state is State.INPUT and not self._is_person:
            raise InputError(
                f"no line is left for the INPUT of line {self._machine.basic.previous_line}", _NAME
            )

    def _typed(self) -> Iterator[str]:
        while True:
            try:
                print(self._console.prompt, end="", file=sys.stderr, flush=True)
                line = sys.stdin.readline()
            except KeyboardInterrupt:
                print(file=sys.stderr)
                self._console.press_break()
                continue
            if not line:
                print(file=sys.stderr)
            yield line.rstrip("\r\n") if line else "/quit"

    def _run(self) -> None:
        """ENTER is pressed after each PRINT, unless a person is there to do it."""
        machine, presses, steps_before = self._machine, 0, self._machine.basic.steps
        with ctrl_c_deferred() as interrupts:
            while machine.state is State.RUNNING or (machine.state is State.PAUSED and not self._is_person):
                if interrupts:
                    self._console.press_break()
                elif machine.state is State.RUNNING:
                    self._console.run(STEPS_AT_A_TIME)
                elif presses >= MAX_DISPLAYS or machine.basic.steps - steps_before > machine.max_steps:
                    self._say("STOPPED: the limit is reached for a program that goes on printing", Tone.ERROR)
                    machine.press_break()
                else:
                    presses += 1
                    self._console.type("")
                print_rows(self._rows.finished())
        print_rows(self._rows.finished())
        if interrupts and not self._is_person:
            raise KeyboardInterrupt

    def _say(self, text: str, tone: Tone) -> None:
        print_rows(self._rows.finished())
        self.has_failed |= tone is Tone.ERROR and not self._is_person
        place = self._place if tone is Tone.ERROR else ""
        print(printable(place + text), file=sys.stdout if tone is Tone.SHOWN else sys.stderr, flush=True)
