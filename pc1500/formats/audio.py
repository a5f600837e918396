"""Bits to tones and back: a 0 is four cycles of 1250 Hz and a 1 is eight of 2500 Hz.

The decoder measures how strong each tone is and ignores its phase, so an inverted, filtered or
clipped recording sounds the same to it. It times each frame from its own start bit.
"""

import io
import wave

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from pc1500.formats.framing import FRAME_BITS, NO_FRAME
from pc1500.formats.wav import Samples, Wav

LOW_HZ, HIGH_HZ = 1250, 2500
BAUD = LOW_HZ / 4

_RATE = 10_000  # at 5 kHz the high tone would not survive a sound card's resampling
_UP, _DOWN = b"\xe0", b"\x20"
_WAVES = {"0": (_UP * 4 + _DOWN * 4) * 4, "1": (_UP * 2 + _DOWN * 2) * 8}
_STEPS_PER_BIT = 8  # about how often the tones are measured
_STRETCH, _MARGIN = 1 << 14, 1 << 9  # in steps: what is held in memory, and its overlap


def modulate(bits: str) -> bytes:
    """A WAV file that plays these bits."""
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 1, _RATE, 0, "NONE", ""))
        file.writeframes(b"".join(map(_WAVES.__getitem__, bits)))
    return buffer.getvalue()


def demodulate(wav: Wav) -> bytes:
    """The half-byte of each frame on the tape, with NO_FRAME for each frame's time without one."""
    step = max(1, round(wav.rate / BAUD / _STEPS_PER_BIT))
    bit, steps = wav.rate / BAUD / step, wav.length // step
    if steps < 2 * FRAME_BITS * bit:
        return b""
    zero = np.empty(steps, bool)
    for start in range(0, steps, _STRETCH):
        first, last = max(0, start - _MARGIN), min(steps, start + _STRETCH + _MARGIN)
        tones = [
            _tones(sound, wav.rate, step, round(bit)) for sound in wav.channels(first * step, last * step)
        ]
        low, high, _ = max(tones, key=lambda measured: measured[2])
        zero[start : start + _STRETCH] = _sounds_low(low, high, round(bit))[start - first :][:_STRETCH]
    return _frames(zero, bit)


def _tones(sound: Samples, rate: int, step: int, bit: int) -> tuple[Samples, Samples, float]:
    """The strength of each tone over one bit's time, at every step, and how clearly they stand out."""
    sound -= sound.mean()
    turn = 2 * np.pi * np.array([LOW_HZ, HIGH_HZ]) / rate
    within = np.exp(1j * np.outer(np.arange(step), turn)).astype(np.complex64)
    sums = (sound.reshape(-1, step) @ within.view(np.float32)).view(np.complex64).T.copy()
    count = sums.shape[1]
    padded = np.pad(sums, ((0, 0), (bit // 2, bit)))
    between = np.exp(1j * np.outer(np.arange(bit) * step, turn)).astype(np.complex64)
    low, high = np.abs(sum(padded[:, at : at + count] * between[at, :, None] for at in range(bit)))
    return low, high, float(low @ low + high @ high) / (float(sound @ sound) or 1)


def _sounds_low(low: Samples, high: Samples, bit: int) -> NDArray[np.bool_]:
    """Where a 0 is sounding. The high tone has only a veto, because dull recordings lose it."""
    frame = FRAME_BITS * bit
    peaks = np.pad(low, (frame, frame + -len(low) % frame)).reshape(-1, frame).max(axis=1)
    nearby = np.maximum(np.maximum(peaks[:-2], peaks[1:-1]), peaks[2:])  # every frame holds a 0
    level = np.maximum(0.5 * nearby, 0.1 * peaks.max()).repeat(frame)[: len(low)]
    return np.asarray((low > level) & (low > 0.4 * high))


def _frames(zero: NDArray[np.bool_], bit: float) -> bytes:
    edges = np.flatnonzero(~zero[:-1] & zero[1:]) + 1
    edges = edges[zero.take(edges + round(bit / 2), mode="clip")]  # a click is shorter than a start bit
    following = np.searchsorted(edges, edges + 6.5 * bit).tolist()  # past the data, among the stop bits
    chain, at = [], 0
    while at < len(following):
        chain.append(at)
        at = following[at]
    starts = edges[chain]
    # Frames come in runs, so an edge with no neighbour one frame away is noise.
    apart = np.diff(starts) / (FRAME_BITS * bit)
    regular = (apart > 0.85) & (apart < 1.2)
    if not regular.any():
        return b""
    slowness = np.median(sliding_window_view(np.pad(apart[regular], 7, "reflect"), 15), axis=1)
    timed = starts[:-1][regular]
    starts = starts[np.append(regular, False) | np.append(False, regular)]
    bits = bit * np.interp(starts, timed, slowness)
    middles = (starts[:, None] + bits[:, None] * (np.arange(4) + 1.5)).astype(int)
    values = ~zero.take(middles, mode="clip") @ np.array([1, 2, 4, 8])
    places = np.append(0, np.rint(np.diff(starts) / (FRAME_BITS * bits[1:])).clip(1).cumsum()).astype(int)
    halves = np.full(places[-1] + 1, NO_FRAME, np.uint8)
    halves[places] = values
    return halves.tobytes()
