"""The keyboard, as a running program sees it."""

from collections import deque
from collections.abc import Callable

FUNCTION_KEYS = tuple(f"F{number}" for number in range(1, 7))
# The code of each key that has no character. SELECT is the one with the two arrows, and NONE is no key.
KEYS = {name: code for code, name in enumerate(FUNCTION_KEYS, 0x11)}
KEYS |= {"LEFT": 8, "RIGHT": 12, "UP": 11, "DOWN": 10, "ENTER": 13, "SPACE": 32, "CL": 24, "MODE": 31}
KEYS |= {"DEF": 27, "SHIFT": 1, "SML": 2, "RCL": 25, "SELECT": 9, "OFF": 15, "NONE": 0}

Keystroke = str | bytes  # a key's name, or a run of characters

_WITH_SHIFT, _WITH_DEF = {"RESERVE": 30}, 0x40
_REMEMBERED = 100_000


class Keyboard:
    """What INKEY$ sees: each of `queue` once (0 is no key), and then `held` for as long as it is set."""

    def __init__(self) -> None:
        self.queue: deque[int] = deque()
        self.held = 0
        self.on_look: list[Callable[[], None]] = []  # called just before a program reads `held`
        self.ahead: deque[Keystroke] = deque()  # what is left of the typed line, for whatever waits next
        self.found: deque[int] = deque(maxlen=_REMEMBERED)  # by the latest looks
        self.looks = 0
        self.vain_looks = 0  # with no key down and none in the queue
        self._taken = 0  # the held key that `next_key` has given already

    def held_key(self) -> bytes:
        self.looks += 1
        if self.queue:
            code = self.queue.popleft()
        else:
            for notice in self.on_look:
                notice()
            code = self.held
            self.vain_looks += not code
        self.found.append(code)
        return bytes([code]) if code else b""

    def next_key(self) -> int | None:
        """For machine code that waits. It is 0 while a person may yet press one, and None if nobody will."""
        if self.ahead:
            return self._next_typed()
        while self.queue:
            if key := self.held_key():
                return key[0]
        if not self.on_look:
            return None
        taken, self._taken = self._taken, int.from_bytes(self.held_key())
        return 0 if self._taken == taken else self._taken

    def _next_typed(self) -> int:
        codes = codes_of(self.ahead.popleft())
        self.ahead.extendleft(filter(None, [codes[1:]]))
        return codes[0]


def codes_of(key: Keystroke) -> bytes:
    if isinstance(key, bytes):
        return key
    return bytes([(KEYS | _WITH_SHIFT).get(key) or ord(key[-1]) + _WITH_DEF])
