"""Recordings that are not plain WAV files, read by soundfile from the `audio` extra."""

import os
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from pc1500.files import InputError
from pc1500.formats.programs.sound_formats import MINUTES_LIMIT, NEVER_READ
from pc1500.formats.programs.wav import Samples, check_limits

_CONVERT = "convert it to a plain WAV, for example with `ffmpeg -i IN OUT.wav`"
_UNKNOWN_LENGTH = 2**36  # or more. An encoder that writes to a pipe cannot go back to fill the length in


class OtherSound:
    """As `Wav`. It only reads forwards, because a seek in an MP3 does not land on the exact sample."""

    def __init__(self, file: BinaryIO, name: str, form: str) -> None:
        self._name, self._what = name, f"is a sound file in the format {form}"
        if form in NEVER_READ:
            raise InputError(f"{self._what}, which cannot be read here; {_CONVERT}", name)
        try:
            import soundfile
        except (ImportError, OSError):
            raise InputError(f"{self._what}; install pc1500[audio] to read it, or {_CONVERT}", name) from None

        class Forwards(soundfile.SoundFile):  # type: ignore[misc]
            def seekable(self) -> bool:
                return False  # or it would seek after each read, which fails at an end that was not announced

        size = file.seek(0, os.SEEK_END)
        file.seek(0)
        try:
            self._sound = Forwards(file)
        except RuntimeError:
            raise self._unreadable() from None
        self.rate: int = self._sound.samplerate
        self.length: int = self._sound.frames
        if self.length >= _UNKNOWN_LENGTH:
            check_limits(size, self._sound.channels, self.rate, 0, name)
            self.length = self._counted()
            file.seek(0)
            self._sound = Forwards(file)
        check_limits(size, self._sound.channels, self.rate, self.length, name)
        self._held, self._held_from = np.zeros((0, self._sound.channels), np.float32), 0

    def _counted(self) -> int:
        """The samples to the end, or to just past the limit."""
        second, length = np.zeros((self.rate, self._sound.channels), np.float32), 0
        while length <= MINUTES_LIMIT * 60 * self.rate and (count := self._read_into(second)):
            length += count
        return length

    def _read_into(self, samples: Samples) -> int:
        try:
            return int(self._sound.buffer_read_into(samples, "float32"))
        except RuntimeError:
            raise self._unreadable() from None

    def channels(self, start: int, stop: int) -> Iterator[Samples]:
        wanted = stop - self._held_from - len(self._held)
        more = np.zeros((max(0, wanted), self._sound.channels), np.float32)  # silence, if it ends too soon
        self._read_into(more)
        self._held, self._held_from = np.concatenate([self._held, more])[start - self._held_from :], start
        for channel in self._held[: stop - start].T:
            yield np.nan_to_num(channel).clip(-1e6, 1e6)

    def _unreadable(self) -> InputError:
        return InputError(
            f"{self._what}, but damaged or of a kind that cannot be read; {_CONVERT}", self._name
        )
