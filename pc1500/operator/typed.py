"""The keys of a person's latest run, in the form in which they can be typed into another machine."""

import re

from basic.syntax.tokens import spell, tokenise
from pc1500.machine import Machine, State
from pc1500.machine.keyboard import KEYS
from pc1500.machine.reserve import ENTER
from pc1500.tape import readable

MOST_LINES, MOST_LOOKS = 5000, 100_000

_SETTING = re.compile(r"(LET)?[A-Z][A-Z\d]*\$?(\([^=]*\))?=.+|DEGREE|RADIAN|GRAD|CLEAR")
_FUNCTION_KEY = re.compile(r"<F([1-6])>$")
_OTHER_KEY = re.compile(r"<(CL|MODE|RESERVE|RCL|SELECT)>$")
_KEY_NAMES = {code: f"<{name}>" for name, code in KEYS.items()}


class Typed:
    """A run begins with RUN, and goes on through answers, DEF keys and CONT.

    BREAK comes at no particular statement, so it cannot be repeated: CONT undoes it, and any other start
    begins a new run. Calculations are left out, since they are no part of the program's work.
    """

    def __init__(self, machine: Machine) -> None:
        self.lines: list[str] = []  # an empty one is ENTER alone
        self.looks = bytearray()  # what INKEY$ found each time; 0 is no key
        self._machine = machine
        self._settings: list[str] = []  # such as A=5, which count once the program has been started
        self._is_cut_short = False
        self._owes_enter = False  # a PRINT waits, though the display has been used for something else
        machine.keyboard.on_look.append(self._note_look)

    @property
    def is_too_long(self) -> bool:
        return len(self.lines) > MOST_LINES or len(self.looks) > MOST_LOOKS

    @property
    def inkey(self) -> str:
        """The looks as a study writes them."""
        return "".join(_KEY_NAMES.get(code) or readable(chr(code)) for code in self.looks.rstrip(b"\0"))

    def cut_short(self) -> None:
        """The run is being stopped by BREAK, by an error, or by another program."""
        self._is_cut_short = True
        self._owes_enter |= self._machine.state is State.PAUSED

    def in_full(self, line: str) -> str:
        """A line that is about to be typed, with what function keys have typed and will type."""
        machine = self._machine
        if pressed := _FUNCTION_KEY.search(line):
            text, _, _ = machine.reserve.text(int(pressed[1]) - 1).partition(ENTER)
            line = line[: pressed.start()] + spell(text).decode("latin-1")
        return machine.draft + line

    def note(self, line: str, before: State) -> None:
        """A line has just been typed, while the machine was in the state `before`."""
        machine = self._machine
        self._is_cut_short |= before is State.RUNNING
        self._owes_enter |= before is State.PAUSED
        if machine.error or machine.draft or _OTHER_KEY.search(line):
            return
        is_def_key = line[:-1].endswith("<DEF>")
        if before is State.INPUT and not is_def_key:
            self._add(line)
            return
        if not is_def_key:  # a port knows no abbreviations
            line = spell(tokenise(line.encode("latin-1"))).decode("latin-1").strip()
        if machine.state is State.RUNNING:
            self._note_start(line, is_anew=self._is_cut_short or before is State.INPUT)
        elif machine.mode == "RUN" and _SETTING.fullmatch(line.replace(" ", "")):
            self._settings.append(line)

    def _note_start(self, line: str, is_anew: bool) -> None:
        is_going_on = line in ("", "CONT")
        if is_going_on and self._owes_enter:
            self._add("")
        elif is_going_on and self._is_cut_short:
            self._add()
        else:
            if is_anew or line.startswith("RUN"):
                self.lines.clear()
                self.looks.clear()
            self._add(*self._settings, line)

    def _add(self, *lines: str) -> None:
        if len(self.lines) <= MOST_LINES:
            self.lines += map(readable, lines)
        self._settings.clear()
        self._is_cut_short = self._owes_enter = False

    def _note_look(self) -> None:
        if len(self.looks) <= MOST_LOOKS:
            self.looks.append(self._machine.keyboard.held)
