"""A running program in real time: its pace, and the key that INKEY$ finds.

A terminal never says when a key is let go. So each key waits until the program looks for one, and is then
held down for as long as a finger would; the terminal's repeats keep it down.
"""

import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pc1500.machine import Machine, State
from pc1500.terminal.keys import KeyReader, key_by_key

# In the machine's seconds.
HELD, RELEASED = 0.12, 0.04
ATTENTIVE = 2.0  # after INKEY$ a program keeps real speed for so long, or no one could play it

FRAME = 0.03  # real seconds between looks at the keyboard and the screen
_STEPS_AT_FULL_SPEED = 100
_CODES = {"left": 8, "down": 10, "up": 11, "right": 12, "enter": 13, "escape": 24, "tab": 31, "f2": 27}


def inkey_code(key: str) -> int:
    """0 for a key that the machine does not have."""
    return ord(key.upper()) if len(key) == 1 and key.isascii() else _CODES.get(key, 0)


class Live:
    def __init__(
        self,
        machine: Machine,
        run: Callable[[int], object],
        is_real_speed: bool = False,
        now: Callable[[], float] = time.monotonic,
    ) -> None:
        self.is_real_speed = is_real_speed
        self.keys: deque[str] = deque()  # typed, and not yet taken by INKEY$ or by anyone else
        self._machine, self._run, self._now = machine, run, now
        self._pressed_at = self._looked_at = -ATTENTIVE
        self._lead: float | None = None  # of the machine's clock over the real one, while it runs

    def advance(self) -> float:
        """Run for a frame at most. Returns the real seconds until there is more to do."""
        machine, deadline = self._machine, self._now() + FRAME
        while machine.state is State.RUNNING and (now := self._now()) < deadline:
            is_paced = self.is_real_speed or machine.seconds < self._looked_at + ATTENTIVE
            lead = machine.seconds - now
            if self._lead is None or not is_paced or lead < self._lead - 5 * FRAME:
                self._lead = lead  # time that is lost is not made up
            if lead > self._lead:
                return lead - self._lead
            self._step(1 if is_paced else _STEPS_AT_FULL_SPEED)
        return 0

    def rest(self) -> None:
        """The machine waits for its operator, so the key is let go and the clock starts afresh."""
        self._drop_repeats()
        self._machine.keyboard.held, self._lead = 0, None
        self._pressed_at = self._looked_at = -ATTENTIVE

    def _step(self, steps: int) -> None:
        """The keyboard's queue is offered one key. If it is taken, the program has looked."""
        machine, keyboard = self._machine, self._machine.keyboard
        if keyboard.queue:  # keys that were given beforehand come first
            self._run(steps)
            return
        if keyboard.held and machine.seconds > self._pressed_at + HELD:
            if self._drop_repeats():
                self._pressed_at = machine.seconds
            else:
                keyboard.held, self._pressed_at = 0, machine.seconds - HELD
        is_free = not keyboard.held and machine.seconds > self._pressed_at + HELD + RELEASED
        key = next(filter(inkey_code, self.keys), "") if is_free else ""
        keyboard.queue.append(keyboard.held or inkey_code(key))
        self._run(steps)
        if keyboard.queue:
            keyboard.queue.clear()
            return
        self._looked_at = machine.seconds
        if key:
            self.keys.remove(key)
            keyboard.held, self._pressed_at = inkey_code(key), machine.seconds

    def _drop_repeats(self) -> bool:
        held, count = self._machine.keyboard.held, len(self.keys)
        while held and self.keys and inkey_code(self.keys[0]) == held:
            self.keys.popleft()
        return len(self.keys) < count


@contextmanager
def live_keys(machine: Machine, run: Callable[[int], object]) -> Iterator[Callable[[int], object]]:
    """For `pc1500 run` on a terminal: a stand-in for `run`, under which INKEY$ sees the keys."""
    live, reader = Live(machine, run), KeyReader(sys.stdin.fileno())

    def run_a_frame(_: int) -> None:
        seconds = min(live.advance(), FRAME)
        try:
            live.keys.extend(reader.read(seconds) if machine.state is State.RUNNING else ())
        except EOFError:
            machine.press_break()

    with key_by_key(sys.stdin.fileno(), signals=True):
        yield run_a_frame
    live.rest()
