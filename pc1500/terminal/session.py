"""The full screen: read keys, let the machine run, paint, and leave the terminal as it was found."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pc1500.files import printable
from pc1500.formats.programs.reserve import key_text
from pc1500.machine import Machine, State
from pc1500.machine.keystrokes import names_key
from pc1500.machine.reserve import GROUPS
from pc1500.operator.events import Kind
from pc1500.operator.operator import FRAME, Operator, reads_keys
from pc1500.operator.pace import Pace
from pc1500.terminal.commands import Commands
from pc1500.terminal.editor import Editor
from pc1500.terminal.keys import KeyReader, key_by_key
from pc1500.terminal.live_keys import FUNCTION_KEYS, LiveKeys
from pc1500.terminal.screen import Screen

_ENTER_SCREEN, _LEAVE_SCREEN = "\x1b[?1049h\x1b[?7l", "\x1b[m\x1b[?7h\x1b[?25h\x1b[?1049l"
_IDLE_SECONDS = 0.2  # between looks at the window's size
_PAGE = 10  # rows
_URGENT = ("ctrl-c", "ctrl-d", "ctrl-l", "ctrl-z", "page-up", "page-down")  # even while it runs
_UNLESS_READ = ("f1", "f3")  # so are these, unless the program reads the keys
_COMMAND_KEYS = {"tab": "/mode", "f4": "/mode", "shift-tab": "/reserve", "f1": "/help", "f3": "/speed"}
_COMMAND_KEYS |= {"ctrl-d": "/quit"}
_GREETING = "Sharp PC-{model}, {memory}, with its plotter.\nType 2+3, or press F1 for help."


class Session:
    """All but the terminal itself, which `work` supplies."""

    def __init__(self, machine: Machine) -> None:
        self.machine, self.editor, self.screen = machine, Editor(), Screen(machine)
        self.pace, self.live_keys = Pace(machine), LiveKeys(machine)
        self.operator = Operator(machine, self.screen.show, pace=self.pace, mode_key="press Tab")
        self.commands = Commands(self.operator, asks=True)
        self.wants_suspending = False
        self.painted: list[str] = []
        self._is_def_down = False
        self.operator.say(Kind.NOTE, _GREETING.format(model=machine.model[2:].upper(), memory=machine.memory))

    def advance(self, keys: list[str]) -> float:
        """Take these keys and run for a frame. Returns how long it can wait for more."""
        waiting = self.live_keys.keys
        waiting.extend(keys)
        while not (self.commands.is_over or self.wants_suspending):
            if self.machine.state is not State.RUNNING:
                self.live_keys.rest()
                if not waiting:
                    return _IDLE_SECONDS
                self._press(waiting.popleft())
            elif urgent := next((key for key in waiting if self._is_urgent(key)), None):
                while urgent in ("ctrl-c", "ctrl-d") and waiting[0] != urgent:
                    waiting.popleft()  # what was typed ahead was meant for the program
                waiting.remove(urgent)
                self._press(urgent)
            else:
                return min(self.operator.advance(), FRAME)
        return 0

    def _is_urgent(self, key: str) -> bool:
        return key in _URGENT or (key in _UNLESS_READ and not reads_keys(self.machine.image))

    def _press(self, key: str) -> None:
        editor, is_def = self.editor, self._is_def_down
        self._is_def_down = key == "f2" and not is_def
        if key in ("page-up", "page-down"):
            self.screen.back = max(0, self.screen.back + (_PAGE if key == "page-up" else -_PAGE))
            return
        self.screen.back = 0
        letter = key.removeprefix("alt-").upper() if is_def or key.startswith("alt-") else ""
        if len(letter) == 1 and letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ =":
            self._enter(f"{editor.take()}<DEF>{letter}")
        elif key in FUNCTION_KEYS:
            self._press_function_key(f"<{FUNCTION_KEYS[key]}>")
        elif key == "enter":
            self._enter(editor.take())
        elif key in ("escape", "ctrl-c"):
            editor.set("")
            is_break = key == "ctrl-c" and self.machine.state is not State.READY
            self.operator.press_break() if is_break else self.operator.type("<CL>")
        elif key == "ctrl-d" and editor.text:
            editor.press("delete")
        elif key in _COMMAND_KEYS:
            self.commands.enter(_COMMAND_KEYS[key], is_typed=False)
        elif key == "ctrl-z":
            self.wants_suspending = True
        elif key == "ctrl-l":
            self.painted = []
        else:
            editor.press(key)

    def _press_function_key(self, name: str) -> None:
        """In RESERVE mode the key's text comes to the editor, to be changed."""
        if self.machine.mode == "RESERVE" and name.startswith("<F"):
            self.editor.set(name + key_text(self.machine.reserve.text(int(name[2]) - 1)))
        elif not self.editor.text or (names_key(self.editor.text + name) and not self.machine.wants_string):
            self._enter(self.editor.take() + name)

    def _enter(self, line: str) -> None:
        self.commands.enter(line)
        self.editor.set(self.commands.draft)
        self.commands.draft = ""

    def picture(self, width: int, height: int) -> tuple[list[str], int | None]:
        """The screen's rows, and the cursor's column in the last, unless the machine is busy."""
        is_busy = self.machine.state is State.RUNNING
        prompt = "" if is_busy else self.operator.prompt
        cursor = len(prompt) + self.editor.cursor
        start = max(0, cursor - width + 1)
        typed = printable(prompt + self.editor.text)[start : start + width]
        flags = ["real speed" if self.pace.is_real else "full speed"]
        if self._is_def_down:
            flags.append("DEF")
        flags += [GROUPS[group]] if (group := self.machine.reserve.group) else []
        if (beeps := self.machine.beeps) and is_busy and self.machine.seconds - beeps[-1].at_seconds < 0.5:
            flags.append("♪")
        return self.screen.rows(width, height, flags, typed), None if is_busy else cursor - start


def work(session: Session) -> None:
    """Until the user quits, or the terminal goes."""
    reader = KeyReader(sys.stdin.fileno())
    with suppress(EOFError):
        while not session.commands.is_over:
            with key_by_key(sys.stdin.fileno(), signals=False), _own_screen():
                _attend(session, reader)
            if session.wants_suspending:
                session.wants_suspending = False
                os.kill(os.getpid(), signal.SIGTSTP)


def _attend(session: Session, reader: KeyReader) -> None:
    keys: list[str] = []
    size, cursor_before = None, None
    while True:
        seconds = session.advance(keys)
        if session.commands.is_over or session.wants_suspending:
            return
        if size != (size := os.get_terminal_size(sys.stdout.fileno())):
            session.painted = []
        rows, cursor = session.picture(size.columns or 80, size.lines or 24)
        changed = [at for at, row in enumerate(rows) if session.painted[at : at + 1] != [row]]
        if changed or cursor != cursor_before:
            text = "".join(f"\x1b[{at + 1}H\x1b[2K{rows[at]}" for at in changed)
            caret = "" if cursor is None else f"\x1b[{len(rows)};{cursor + 1}H\x1b[?25h"
            print(f"\x1b[?25l{text}{caret}", end="", flush=True)
        session.painted, cursor_before = rows, cursor
        keys = reader.read(seconds)


@contextmanager
def _own_screen() -> Iterator[None]:
    try:
        print(_ENTER_SCREEN, end="", flush=True)
        yield
    finally:
        with suppress(OSError):
            print(_LEAVE_SCREEN, end="", flush=True)
