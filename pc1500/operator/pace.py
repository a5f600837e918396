"""Keeping a machine to real time, for a person who watches or plays."""

import time
from collections.abc import Callable

from pc1500.machine import Machine

ATTENTIVE = 2.0  # machine seconds of real speed after a look at the keys, or no one could play a game
MOST_LAG = 0.1  # seconds that are made up after a face has been slow to come back


class Pace:
    def __init__(self, machine: Machine, is_real: bool = False, now: Callable[[], float] = time.monotonic):
        self.is_real, self.now = is_real, now
        self._machine = machine
        self._looked_at = -ATTENTIVE
        self._lead: float | None = None  # of the machine's clock over the real one, when they are in step
        self._lingers_until = 0.0
        machine.keyboard.on_look.append(self._notice_look)

    @property
    def is_slow(self) -> bool:
        return self.is_real or self._machine.seconds < self._looked_at + ATTENTIVE

    def ahead(self) -> float:
        """The seconds until the real machine would have got this far."""
        lead = self._machine.seconds - self.now()
        self._lead = min(self._lead, lead + MOST_LAG) if self._lead is not None and self.is_slow else lead
        return max(0.0, lead - self._lead, self._lingers_until - self.now())

    def linger(self, seconds: float) -> None:
        """Let the last statement take its time, whatever the speed."""
        self._lingers_until = self.now() + seconds

    def delay(self, seconds: float) -> None:
        """Let real time pass that the machine does not count, as typing does."""
        if self._lead is not None:
            self._lead -= seconds

    def start_afresh(self) -> None:
        """The machine has waited for a person, and that time is not made up."""
        self._lead, self._looked_at, self._lingers_until = None, -ATTENTIVE, 0.0

    def _notice_look(self) -> None:
        self._looked_at = self._machine.seconds
