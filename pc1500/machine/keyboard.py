"""The keyboard, as a running program sees it."""

from collections import deque
from collections.abc import Callable


class Keyboard:
    """What INKEY$ sees: each of `queue` once (0 is no key), and then `held` for as long as it is set."""

    def __init__(self) -> None:
        self.queue: deque[int] = deque()
        self.held = 0
        self.on_look: list[Callable[[], None]] = []  # called just before a program reads `held`

    def held_key(self) -> bytes:
        for notice in () if self.queue else self.on_look:
            notice()
        code = self.queue.popleft() if self.queue else self.held
        return bytes([code]) if code else b""
