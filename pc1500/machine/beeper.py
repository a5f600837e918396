"""The beeper's pitch and timing, from the cycle counts of the firmware's tone loop."""

from collections.abc import Callable
from typing import NamedTuple

from basic.errors import Halt
from basic.state.timing import CYCLES_PER_SECOND

MAX_BEEPS = 200_000
_CLICK_PITCH = 24  # half a wave of it lasts a quarter of a millisecond


class Beep(NamedTuple):
    """One tone of `BEEP count, pitch, duration`, and when it began."""

    pitch: int
    duration: int
    at_seconds: float


def frequency(pitch: int) -> float:
    """Hz: from 8,075 at pitch 0 down to 225 at pitch 255."""
    return CYCLES_PER_SECOND / (161 + 22 * pitch)


def seconds(pitch: int, duration: int) -> float:
    """How long a tone lasts. The duration counts waves, so a low tone is a long one."""
    return (max(duration, 0) + 0.5) / frequency(pitch)


class Beeper:
    def __init__(self, now: Callable[[], float]) -> None:
        self.beeps: list[Beep] = []
        self.sounds: list[Beep] = []  # the beeps and the clicks
        self.seconds = 0.0
        self._now = now

    def beep(self, pitch: int, duration: int) -> None:
        if len(self.beeps) >= MAX_BEEPS:
            raise Halt(f"the limit of {MAX_BEEPS:,} beeps is reached")
        self.beeps.append(Beep(pitch, duration, self._now()))
        self.sounds.append(self.beeps[-1])
        self.seconds += seconds(pitch, duration)

    def click(self) -> None:
        """One push of the diaphragm. Clicks beyond the limit are not kept, and stop nothing."""
        if len(self.sounds) < MAX_BEEPS:
            self.sounds.append(Beep(_CLICK_PITCH, 0, self._now()))
