"""The key that INKEY$ finds.

A terminal never says when a key is let go. So each key waits until the program looks for one, and is then
held down for as long as a finger would; the terminal's repeats keep it down.
"""

import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pc1500.machine import Machine
from pc1500.machine.keyboard import KEYS
from pc1500.operator.operator import Operator
from pc1500.terminal.keys import KeyReader, key_by_key

HELD, RELEASED = 0.12, 0.04  # in the machine's seconds
FUNCTION_KEYS = {f"alt-{n}": f"F{n}" for n in range(1, 7)} | {"f5": "F5", "f6": "F6"}  # at any time
FUNCTION_KEYS |= {"f7": "SELECT", "f8": "RCL"}

_NAMES = FUNCTION_KEYS | {name.lower(): name for name in KEYS}
_NAMES |= {"escape": "CL", "tab": "MODE", "ctrl-f": "DEF"}
_CODES = {key: KEYS[name] for key, name in _NAMES.items()}


def inkey_code(key: str) -> int:
    """0 for a key that the machine does not have."""
    return ord(key.upper()) if len(key) == 1 and key.isascii() else _CODES.get(key, 0)


class LiveKeys:
    def __init__(self, machine: Machine) -> None:
        self.keys: deque[str] = deque()  # typed, and not yet taken by INKEY$ or by anyone else
        self._machine = machine
        self._next_change = 0.0  # when the key may go up, or the next one down
        machine.keyboard.on_look.append(self.move)

    def move(self) -> None:
        """The program is about to look at the keys."""
        keyboard, now = self._machine.keyboard, self._machine.seconds
        if now < self._next_change:
            return
        if keyboard.held and not self._drop_repeats():
            keyboard.held, self._next_change = 0, now + RELEASED
        elif keyboard.held:
            self._next_change = now + HELD
        elif key := next(filter(inkey_code, self.keys), ""):
            self.keys.remove(key)
            keyboard.held, self._next_change = inkey_code(key), now + HELD
            self._machine.restart_count()  # a game may go on for as long as it is played

    def rest(self) -> None:
        """The machine waits for a line, so the key is let go."""
        self._drop_repeats()
        self._machine.keyboard.held, self._next_change = 0, 0.0

    def _drop_repeats(self) -> bool:
        held, count = self._machine.keyboard.held, len(self.keys)
        while held and self.keys and inkey_code(self.keys[0]) == held:
            self.keys.popleft()
        return len(self.keys) < count


@contextmanager
def live_keys(operator: Operator) -> Iterator[Callable[[float], None]]:
    """For a face with no screen of its own: a way to wait, during which keys are taken for INKEY$."""
    live, reader = LiveKeys(operator.machine), KeyReader(sys.stdin.fileno())

    def wait(seconds: float) -> None:
        try:
            live.keys.extend(reader.read(seconds) if operator.is_busy else ())
        except EOFError:
            operator.press_break()

    try:
        with key_by_key(sys.stdin.fileno(), signals=True):
            yield wait
    finally:
        live.rest()
        operator.machine.keyboard.on_look.remove(live.move)
