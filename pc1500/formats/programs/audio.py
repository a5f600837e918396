"""Tones to bits: a 0 is four cycles of 1250 Hz and a 1 is eight of 2500 Hz.

The decoder measures how strong each tone is and ignores its phase, so an inverted, filtered or
clipped recording sounds the same to it. It times each frame from its own start bit.
"""

from collections.abc import Iterable
from operator import itemgetter

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from pc1500.formats.programs.framing import FRAME_BITS, NO_FRAME
from pc1500.formats.programs.modulation import BAUD, HIGH_HZ, LOW_HZ
from pc1500.formats.programs.wav import Recording, Samples

Times = NDArray[np.float64]
Sums = NDArray[np.complex64]

_STEPS_PER_BIT = 8  # about how often the tones are measured
_SPECTRUM = 1 << 14  # the steps held in memory at a time: a stretch, with a margin on either side
_MARGIN = 1 << 9
_STRETCH = _SPECTRUM - 2 * _MARGIN
_HISS = 1.6  # a stretch whose tones stand out less than this holds nothing
_PURE = 0.75  # of what a sine wave would stand out
_SPEEDS = np.arange(0.88, 1.12, 1 / _SPECTRUM)


def demodulate(wav: Recording) -> bytes:
    """The half-byte of each frame on the tape, with NO_FRAME for each frame's time without one."""
    step = max(1, round(wav.rate / BAUD / _STEPS_PER_BIT))
    bit, steps = wav.rate / BAUD / step, wav.length // step
    if steps < 2 * FRAME_BITS * bit:
        return b""
    turns = 2 * np.pi * np.array([LOW_HZ, HIGH_HZ]) / wav.rate * step  # each tone's angle in one step
    lowness = np.zeros(steps, np.float32)
    for start in range(0, steps, _STRETCH):
        first, last = max(0, start - _MARGIN), min(steps, start + _STRETCH + _MARGIN)
        sums, clearness = _clearest(wav.channels(first * step, last * step), turns, step, round(bit))
        if clearness < _HISS:
            continue
        low, high = _strengths(sums, turns * _speed(sums, turns), round(bit))
        if wav.rate < 2.3 * HIGH_HZ:  # so near half the rate, the high tone beats with its own alias
            high[:] = 0
        lowness[start : start + _STRETCH] = _lowness(low, high, round(bit))[start - first :][:_STRETCH]
    return _frames(lowness, bit)


def _clearest(channels: Iterable[Samples], turns: Times, step: int, bit: int) -> tuple[Sums, float]:
    """The better channel. The second is not needed if the first is nearly a pure tone."""
    heard = []
    for sound in channels:
        heard.append(_listen(sound, turns, step, bit))
        if heard[-1][1] > _PURE * step * bit / 4:
            break
    return max(heard, key=itemgetter(1))


def _listen(sound: Samples, turns: Times, step: int, bit: int) -> tuple[Sums, float]:
    """Each step of the sound summed against each tone, and how far the tones stand out from white noise."""
    sound -= sound.mean()
    tones = np.exp(-1j * np.outer(np.arange(step) / step, turns)).astype(np.complex64).view(np.float32)
    # In small pieces, or the BLAS would spend longer on its threads than on the product.
    pieces = np.split(sound.reshape(-1, step), range(2048, len(sound) // step, 2048))
    sums = np.concatenate([piece @ tones for piece in pieces]).view(np.complex64).T.copy()
    # The clearest of its short spans speaks for the stretch, since speech or a thump may fill the rest.
    span = bit * min(32, sums.shape[1] // bit)
    spans = sums.shape[1] // span
    power = (_strengths(sums, turns, bit)[:, : spans * span] ** 2).reshape(2, spans, -1).sum(axis=(0, 2))
    samples = sound[: spans * span * step].reshape(spans, -1)
    energy = np.einsum("ij,ij->i", samples, samples)
    hum = (np.einsum("ijk->ij", samples.reshape(spans, -1, bit * step)) ** 2).sum(axis=1) / (bit * step)
    as_noise = 2 * bit * np.maximum(energy - hum, energy / 50)  # what outlasts a bit hides no tone
    return sums, float((power / (as_noise + 1e-20)).max())


def _strengths(sums: Sums, turns: Times, bit: int) -> Samples:
    """The strength of each tone over one bit's time, at every step."""
    count, padded = sums.shape[1], np.pad(sums, ((0, 0), (bit // 2, bit)))
    phases = np.exp(-1j * np.outer(np.arange(bit), turns)).astype(np.complex64)
    return np.asarray(np.abs(sum(padded[:, at : at + count] * phases[at, :, None] for at in range(bit))))


def _speed(sums: Sums, turns: Times) -> float:
    """The tape speed at which the two tones together are strongest."""
    power = np.abs(np.fft.fft(sums, _SPECTRUM)) ** 2
    bins = np.rint(np.outer(turns, _SPEEDS) / (2 * np.pi) * _SPECTRUM).astype(int) % _SPECTRUM
    strength = np.take_along_axis(power, bins, axis=1).sum(axis=0)
    return float(_SPEEDS[np.convolve(strength, np.hanning(257), "same").argmax()])


def _lowness(low: Samples, high: Samples, bit: int) -> Samples:
    """Positive where the two strengths lie nearer to those of a 0 than to those of a 1.

    What a 0 and a 1 sound like is taken from the neighbourhood, so the level may drift,
    and a dull recording that has lost its high tone is read from the low one alone.
    """
    span = (FRAME_BITS + 2) * bit  # long enough to hold both a start bit and stop bits
    lows, highs = (np.pad(tone, (0, -len(low) % span), "reflect").reshape(-1, span) for tone in (low, high))
    zero = 0.9 * lows.max(axis=1)  # noise lifts a peak above the tone
    one = np.sort(highs, axis=1)[:, span * 2 // 3]  # most of any frame is 1s
    low_level, high_level = _sustained(zero), _sustained(one)
    tilt = min(max(low_level / high_level, 0.2), 1.5)
    zero = np.maximum(np.maximum(zero, tilt * one), 0.8 * (low_level - tilt * high_level))  # pauses hold no 0
    one, zero = (_smoothed(level)[:, None] for level in (tilt * one, zero))
    lowness = (lows - zero / 2) * zero - (tilt * highs - one / 2) * one
    return np.asarray(lowness, np.float32).ravel()[: len(low)]


def _smoothed(levels: Samples) -> Samples:
    return np.convolve(np.pad(levels, 1, "edge"), np.array([0.25, 0.5, 0.25], np.float32), "valid")


def _sustained(peaks: Samples) -> float:
    """The loudest level that lasts longer than a click."""
    return float(sliding_window_view(np.pad(peaks, 2, "edge"), 4).min(axis=1).max()) or 1e-9


def _frames(lowness: Samples, bit: float) -> bytes:
    starts = _start_bits(lowness, bit)
    # Frames come in runs, so an edge with no neighbour one frame away is noise.
    apart = np.diff(starts)
    regular = abs(apart / (FRAME_BITS * bit) - 1) < 0.2
    if not regular.any():
        return b""
    timed = starts[:-1][regular]
    starts = starts[np.append(regular, False) | np.append(False, regular)]
    # The neighbours of a frame tell the tape's speed there, and where its start would be without noise.
    frame = np.interp(starts, timed, np.median(_neighbours(apart[regular], 7), axis=1))
    votes = _neighbours(starts, 2) - starts[:, None] - frame[:, None] * np.arange(-2, 3)
    starts = starts + np.median(np.where(abs(votes) < bit, votes, 0), axis=1)
    middles = starts[:, None] + frame[:, None] / FRAME_BITS * (np.arange(4) + 1.5)
    values = (lowness.take(np.rint(middles).astype(int), mode="clip") < 0) @ np.array([1, 2, 4, 8])
    places = np.append(0, np.rint(np.diff(starts) / frame[1:]).clip(1).cumsum()).astype(int)
    halves = np.full(places[-1] + 1, NO_FRAME, np.uint8)
    halves[places] = values
    return halves.tobytes()


def _start_bits(lowness: Samples, bit: float) -> Times:
    zero = lowness > 0
    edges = np.flatnonzero(~zero[:-1] & zero[1:])
    edges = edges[zero.take(edges + round(bit / 2), mode="clip")]  # a click is shorter than a start bit
    following = np.searchsorted(edges, edges + 6.5 * bit)  # past the data, among the stop bits
    chain, at = [], 0
    while at < len(following):
        chain.append(at)
        at = following.item(at)
    before, after = lowness[edges[chain]], lowness[edges[chain] + 1]
    return np.asarray(edges[chain] + before / (before - after), np.float64)


def _neighbours(values: Times, reach: int) -> Times:
    return sliding_window_view(np.pad(values, reach, "edge"), 2 * reach + 1)
