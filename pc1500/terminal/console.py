"""Typed lines in, a transcript out. The full screen and a plain pipe both work the machine through this."""

import re
from collections.abc import Callable
from enum import Enum

from basic.errors import BasicError, Halt
from basic.syntax.keywords import token
from basic.syntax.tokens import Line, tokenise
from pc1500.analysis.diagnosis import describe, describe_halt
from pc1500.files import InputError
from pc1500.formats.programs.characters import plain
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.listing import line_text, machine_codes
from pc1500.machine import LONGEST_TYPED_LINE, Machine, State
from pc1500.machine.capitals import capitals, capitals_outside_strings
from pc1500.tape import readable

_BREAK = re.compile(r" BREAK IN \d+|\d+:")  # the second is TRON's
_NUMBERED = re.compile(r"\s*0*[1-9]")
_LOOKS_LIKE_A_LINE = re.compile(rb'\d+(?:[A-DF-Z"]|E\D|[\xe0-\xff][\x80-\xff])')


class Tone(Enum):
    TYPED = "typed"
    SHOWN = "shown"  # what the display has held, or a listing
    NOTE = "note"
    ERROR = "error"


class Console:
    def __init__(self, machine: Machine, say: Callable[[str, Tone], None]) -> None:
        self.machine, self.say = machine, say
        self._has_draft = False
        machine.display.on_print = self._pass_on_display

    @property
    def prompt(self) -> str:
        """INPUT's question, or the keywords that DEF keys have typed so far."""
        machine, text = self.machine, self._display()
        if machine.state is State.INPUT:
            return "? " if machine.error or text == "?" else text.removesuffix("_") + " " * (text[-1:] != "_")
        if machine.state is State.PAUSED:
            return "(Enter) "
        return "> " + (text[:-1] if self._has_draft else "")

    def type(self, text: str) -> None:
        """Type a line and ENTER, or a key such as `<MODE>`. A program that it starts is left to `run`."""
        machine = self.machine
        line = machine_codes(self._in_machine_case(text)).decode("latin-1")
        was_asked, mode = machine.state is State.INPUT, machine.mode
        if len(line) > LONGEST_TYPED_LINE:
            return self._store_long(line)
        self._attempt(lambda: machine.submit(line))
        self._has_draft = "<DEF>" in line and machine.state is State.READY and self._display().endswith("_")
        tokens = b"" if was_asked else tokenise(line.encode("latin-1"))
        if line == "<MODE>" and machine.mode == mode:
            self.say("LOCK has disabled the MODE key; UNLOCK frees it.", Tone.NOTE)
        elif machine.error and mode == "RUN" and _LOOKS_LIKE_A_LINE.match(tokens):
            self.say("A numbered line is stored only in PRO mode: press Tab, or type /mode.", Tone.NOTE)
        elif tokens.startswith(token("LIST")) and not machine.error:
            number = re.match(r"\d+", self._display())
            self.show_listing(int(number[0]) if number and tokens[2:] else None)
        return None

    def run(self, steps: int | None = None) -> None:
        self._attempt(lambda: self.machine.run(steps))

    def press_break(self) -> None:
        self._attempt(self.machine.press_break)

    def lines(self) -> list[Line]:
        return basic_lines(self.machine.image)

    def show_listing(self, number: int | None = None) -> None:
        """The display holds 26 characters of one line, so the transcript gives the rest."""
        for line in self.lines():
            if number in (None, line.number):
                self.say(f"{line.number} {line_text(line.tokens)}", Tone.SHOWN)

    def _in_machine_case(self, text: str) -> str:
        """Capitals, as the machine's keys give, but for strings, remarks and a string typed in mixed case."""
        if self.machine.wants_string:
            return capitals(text) if text.islower() else text
        return capitals_outside_strings(plain(text))

    def _store_long(self, line: str) -> None:
        """Owners entered such lines in several passes."""
        if self.machine.mode != "PRO" or not _NUMBERED.match(line):
            raise InputError(f"the machine takes at most {LONGEST_TYPED_LINE} characters at a time")
        try:
            self.machine.enter([line])
        except BasicError as error:
            self.say(describe(error), Tone.ERROR)

    def _attempt(self, action: Callable[[], object]) -> None:
        machine = self.machine
        try:
            action()
        except Halt as halt:
            return self.say(describe_halt(halt, machine), Tone.ERROR)
        if machine.error:
            self.say(describe(machine.error), Tone.ERROR)
            if machine.state is State.INPUT:
                machine.submit("<CL>")  # the question comes back
        elif machine.state is State.READY and machine.upcoming and _BREAK.fullmatch(self._display()):
            self.say(f"{self._display().strip()} (CONT goes on)", Tone.NOTE)
        return None

    def _display(self) -> str:
        return readable(self.machine.display.text or "")

    def _pass_on_display(self) -> None:
        if text := self._display().strip():
            self.say(text, Tone.SHOWN)
