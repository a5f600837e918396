"""Writing a cassette as a WAV file of two tones. At the small rate this needs no NumPy."""

import io
import wave
from collections.abc import Iterator

from basic.devices.cassette import TapeFile
from pc1500.files import InputError
from pc1500.formats.programs.framing import to_bits
from pc1500.formats.programs.sound_formats import MINUTES_LIMIT, SMALL_RATE

LOW_HZ, HIGH_HZ = 1250, 2500
BAUD = LOW_HZ / 4

_LOUDNESS = 24_000
_UP, _DOWN = b"\xe0", b"\x20"
_WAVES = {"0": (_UP * 4 + _DOWN * 4) * 4, "1": (_UP * 2 + _DOWN * 2) * 8}


def to_cassette(*files: TapeFile, rate: int = SMALL_RATE) -> bytes:
    """A WAV file that holds these files."""
    bits = "".join(map(to_bits, files))
    if len(bits) > MINUTES_LIMIT * 60 * BAUD:
        raise InputError(f"the recording would be longer than the limit of {MINUTES_LIMIT} minutes")
    return modulate(bits, rate)


def modulate(bits: str, rate: int = SMALL_RATE) -> bytes:
    """A WAV file that plays these bits: of 8-bit samples at the small rate, and otherwise of 16."""
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 1 if rate == SMALL_RATE else 2, rate, 0, "NONE", ""))
        if rate == SMALL_RATE:
            file.writeframes(b"".join(map(_WAVES.__getitem__, bits)))
        else:
            file.writeframes(b"".join(_sampled(bits, rate)))
    return buffer.getvalue()


def _sampled(bits: str, rate: int) -> Iterator[bytes]:
    """Two seconds at a time, which hold a whole number of bits and of samples.

    The square waves have sloping sides, so that each crossing keeps its time between two samples.
    """
    import numpy as np

    times = np.arange(2 * rate) / rate
    low, high = (
        (_LOUDNESS * (2 * np.sin(2 * np.pi * hertz * times)).clip(-1, 1)).astype("<i2")
        for hertz in (LOW_HZ, HIGH_HZ)
    )
    count = int(2 * BAUD)
    which = np.arange(2 * rate) * count // (2 * rate)
    for start in range(0, len(bits), count):
        ones = np.frombuffer(bits[start : start + count].encode(), np.uint8) == ord("1")
        heard = which[which < len(ones)]
        yield np.where(ones[heard], high[: len(heard)], low[: len(heard)]).tobytes()
