"""The samples of a WAV file, a stretch at a time.

The standard library's `wave` does not open the float and "extensible" files that audio editors save.
"""

import os
import struct
from collections.abc import Iterator
from typing import BinaryIO, Protocol

import numpy as np
from numpy.typing import NDArray

from pc1500.files import InputError
from pc1500.formats.programs.sound_formats import MINUTES_LIMIT

Samples = NDArray[np.float32]

SIZE_LIMIT = 400_000_000

_INTEGER, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
# Of a wide integer sample only the top two bytes are read.
_TYPES = {(_INTEGER, 1): "u1", (_INTEGER, 2): "<i2", (_INTEGER, 3): "<i2", (_INTEGER, 4): "<i2"}
_TYPES |= {(_FLOAT, 4): "<f4", (_FLOAT, 8): "<f8"}
_RATES = range(4_000, 192_001)
_MOST_CHUNKS = 1000


class Recording(Protocol):
    """`length` samples in each channel, `rate` to the second."""

    rate: int
    length: int

    def channels(self, start: int, stop: int) -> Iterator[Samples]: ...


class Compressed(InputError):
    """A WAV file whose samples are not plain numbers."""


def check_limits(size: int, channels: int, rate: int, length: int, name: str) -> None:
    if size > SIZE_LIMIT:
        raise InputError(f"larger than the limit of {SIZE_LIMIT:,} bytes for a sound file", name)
    if channels not in (1, 2) or rate not in _RATES:
        found = f"{channels} channels at {rate} Hz"
        raise InputError(f"has {found}; a cassette needs mono or stereo, at 4 to 192 kHz", name)
    if length > MINUTES_LIMIT * 60 * rate:
        raise InputError(f"longer than the limit of {MINUTES_LIMIT} minutes for a sound file", name)


class Wav:
    """An open WAV file."""

    def __init__(self, file: BinaryIO, name: str) -> None:
        self._file = file
        size = file.seek(0, os.SEEK_END)
        form, declared = self._find_samples(name)
        self._start = file.tell()
        coding, self._channels, self.rate, _, self._stride, _ = struct.unpack_from("<HHIIHH", form)
        if coding == _EXTENSIBLE:
            coding = int.from_bytes(form[24:26], "little")
        # A recorder that was stopped short leaves the size at 0, or larger than the file.
        self.length: int = min(declared or size, size - self._start) // (self._stride or size)
        check_limits(size, self._channels, self.rate, self.length, name)
        self._width, odd = divmod(self._stride, self._channels)
        if odd or (coding, self._width) not in _TYPES:
            raise Compressed("is a compressed or damaged WAV file; save it as 8- or 16-bit PCM", name)
        self._type = np.dtype(_TYPES[coding, self._width])

    def _find_samples(self, name: str) -> tuple[bytes, int]:
        """Move to the first sample; return the format chunk and the declared size of the samples."""
        form, at = b"", 12
        for _ in range(_MOST_CHUNKS):
            self._file.seek(at)
            head = self._file.read(8)
            size = int.from_bytes(head[4:], "little")
            if head[:4] == b"fmt ":
                form = self._file.read(min(size, 40))
            elif head[:4] == b"data" and len(head) == 8 and len(form) >= 16:
                return form, size
            at += 8 + size + size % 2
        raise InputError("is a damaged WAV file: its format or its samples are missing", name)

    def channels(self, start: int, stop: int) -> Iterator[Samples]:
        """Samples `start` to `stop` of each channel, at any scale and offset."""
        self._file.seek(self._start + start * self._stride)
        data = self._file.read((stop - start) * self._stride)
        count, unread = len(data) // self._stride, self._width - self._type.itemsize
        for offset in range(unread, self._stride, self._width):
            view = np.ndarray(count, self._type, data, offset, (self._stride,))
            yield (np.nan_to_num(view).clip(-1e6, 1e6) if self._type.kind == "f" else view).astype(np.float32)
