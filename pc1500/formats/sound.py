"""The beeps as a WAV file, at the machine's pitch and length."""

import io
import wave
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from pc1500.machine.beeper import Beep, frequency, seconds

RATE = 44_100
LONGEST_SILENCE = 2.0  # seconds
MAX_SECONDS = 600
_LOUDNESS = 8000  # of 32,767


def schedule(beeps: Iterable[Beep]) -> list[Beep]:
    """The beeps at their times in the file: the first at once, and long silences shortened.

    Those that would begin after MAX_SECONDS are left out.
    """
    played: list[Beep] = []
    end, machine_end = 0.0, float("inf")
    for beep in beeps:
        start = end + max(0.0, min(beep.at_seconds - machine_end, LONGEST_SILENCE))
        if start >= MAX_SECONDS:
            break
        played.append(beep._replace(at_seconds=start))
        length = seconds(beep.pitch, beep.duration)
        end, machine_end = start + length, beep.at_seconds + length
    return played


def to_wav(beeps: Iterable[Beep]) -> bytes:
    """Mono, 16 bits, at most MAX_SECONDS long."""
    file = io.BytesIO()
    with wave.open(file, "wb") as wav:
        wav.setparams((1, 2, RATE, 0, "NONE", ""))
        for pitch, duration, start in schedule(beeps):
            wav.writeframesraw(bytes(2 * max(0, round(start * RATE) - wav.tell())))
            count = min(round(seconds(pitch, duration) * RATE), MAX_SECONDS * RATE - wav.tell())
            for first in range(0, count, RATE):
                wav.writeframesraw(_square(frequency(pitch), first, min(first + RATE, count)).tobytes())
    return file.getvalue()


def _square(hertz: float, first: int, last: int) -> NDArray[np.int16]:
    """A square wave averaged over each sample, which softens the aliases of a high pitch.

    The integral of a square wave is a triangle, so each average is a difference of two of its values.
    """
    waves_per_sample = hertz / RATE
    triangle = 0.5 - abs(np.arange(first, last + 1) * waves_per_sample % 1 - 0.5)
    return np.array(_LOUDNESS * np.diff(triangle) / waves_per_sample, np.int16)
