"""A cassette recorder whose tape is a folder of WAV files.

A name from BASIC is only ever compared with the headers of the recordings, or cut down to letters and
digits to name a new file. Links and subfolders are passed over, so nothing outside the folder is reached.
"""

import os
import re
from collections.abc import Container, Iterator
from contextlib import suppress
from itertools import count

from basic.devices.cassette import TapeFile
from basic.errors import Halt
from pc1500.files import InputError, write_file
from pc1500.formats.programs.deck import Deck, Position
from pc1500.formats.programs.sound_formats import RATES, SMALL_RATE

__all__ = ["FolderRecorder"]

RECORDINGS_LIMIT = 500  # for one recorder, so that a runaway program cannot fill the disk
BYTES_LIMIT = 200_000_000

_DEVICE = re.compile(r"(?i)CON|PRN|AUX|NUL|(COM|LPT)[0-9]")  # Windows keeps these names


class FolderRecorder(Deck):
    """CSAVE "NAME" writes NAME.wav in the folder, and CLOAD "NAME" finds that name on any WAV there."""

    def __init__(self, folder: str | os.PathLike[str], rate: int = SMALL_RATE) -> None:
        if rate not in RATES:
            raise ValueError(f"rate is one of {RATES}")
        if not os.path.isdir(folder):
            raise InputError("is not a folder; make it first, to hold the cassette's WAV files", folder)
        super().__init__()
        self.folder, self._rate = os.path.realpath(folder), rate
        self._heard: dict[tuple[str, int, int, int], list[TapeFile]] = {}
        self._series: dict[tuple[int, bytes], dict[str, int]] = {}  # each kind and name's WAVs, with inodes
        self._unreadable: dict[str, str] = {}
        self._recordings = self._bytes = 0

    def _keep(self, file: TapeFile, follows: bool) -> Position:
        try:
            return _order(self._write(file, follows)), 0
        except (InputError, OSError) as error:
            raise Halt(f"cannot record the {file.title()}: {error}") from None

    def _write(self, file: TapeFile, follows: bool) -> str:
        """Write a new WAV, and return its name. One that it supersedes is renamed to .bak, never deleted."""
        from pc1500.formats.programs.modulation import to_cassette

        sound = to_cassette(file, rate=self._rate)
        self._recordings += 1
        self._bytes += len(sound)
        if self._recordings > RECORDINGS_LIMIT or self._bytes > BYTES_LIMIT:
            raise InputError(f"the limit is {RECORDINGS_LIMIT} recordings or {BYTES_LIMIT:,} bytes in a run")
        stem = _stem(file.name)
        earlier = [] if follows else self._own(file.kind, file.name)
        if len(earlier) == 1 and self._files(earlier[0]) == [file]:
            entry = earlier[0]
        else:
            # The old recordings give way only once the new one is safely written.
            draft = f"{stem}.{os.urandom(4).hex()}.new"
            write_file(self._path(draft), sound)
            for old in earlier:
                self._move(old, (f"{old}.{n}.bak" for n in count(1)))
            entry = self._move(draft, (f"{stem}.wav" if n == 1 else f"{stem}-{n}.wav" for n in count(1)))
        self._check_series(file, entry, follows)
        return entry

    def _move(self, entry: str, names: Iterator[str]) -> str:
        """To the first name that is free. It is claimed first, so that no other process can take it too."""
        while True:
            name = next(name for name in names if not os.path.lexists(self._path(name)))
            with suppress(FileExistsError):
                open(self._path(name), "xb").close()
                break
        try:
            os.replace(self._path(entry), self._path(name))
        except OSError:
            os.remove(self._path(name))
            raise
        return name

    def _check_series(self, file: TapeFile, entry: str, follows: bool) -> None:
        """The WAVs of this kind and name must be just those that we have recorded one after another."""
        series = self._series[file[:2]] = self._series[file[:2]] if follows else {}
        series[entry] = os.stat(self._path(entry)).st_ino
        with os.scandir(self.folder) as listing:
            inodes = {each.name: each.inode() for each in listing if each.name in series}
        if inodes != series or self._own(file.kind, file.name, but=series):
            raise InputError(
                "another program is recording under this name, so the folder's series is not whole; "
                "each recording is still there, as a .wav or a .bak"
            )

    def _search(self, kind: int, name: bytes) -> Iterator[tuple[Position, TapeFile]]:
        try:
            for entry in (self._own(kind, name) if name else []) or self._entries():
                for index, file in enumerate(self._files(entry)):
                    yield (_order(entry), index), file
        except OSError as error:
            raise Halt(f"cannot read the cassette folder: {error}") from None

    def _contents(self) -> tuple[str, list[str]]:
        found = [f"{file.title()} ({entry})" for entry in self._entries() for file in self._files(entry)]
        found += [f"{entry}, which {cause}" for entry, cause in self._unreadable.items()]
        return f"in {self.folder}", found

    def _path(self, entry: str) -> str:
        return os.path.join(self.folder, entry)

    def _entries(self) -> list[str]:
        with os.scandir(self.folder) as listing:
            names = [entry.name for entry in listing if entry.is_file(follow_symlinks=False)]
        return sorted((name for name in names if name.lower().endswith(".wav")), key=_order)

    def _own(self, kind: int, name: bytes, but: Container[str] = ()) -> list[str]:
        """The WAVs that are called after this file and hold nothing else."""
        called = re.compile(rf"{_stem(name)}(-[0-9]+)?\.wav").fullmatch
        entries = (entry for entry in self._entries() if entry not in but and called(entry))
        return [entry for entry in entries if [file[:2] for file in self._files(entry)] == [(kind, name)]]

    def _files(self, entry: str) -> list[TapeFile]:
        from pc1500.formats.programs.cassette import read_cassette

        try:
            with open(self._path(entry), "rb", opener=_no_links) as file:
                status = os.fstat(file.fileno())
                version = (entry, status.st_ino, status.st_size, status.st_mtime_ns)
                if version not in self._heard:
                    self._heard[version] = []
                    self._heard[version] = read_cassette(file, entry)
                return self._heard[version]
        except InputError as error:
            self._unreadable[entry] = f"cannot be used ({error.cause})"
        except OSError as error:
            self._unreadable[entry] = f"cannot be read ({error.strerror})"
        return []


def _no_links(path: str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_NOFOLLOW", 0))


def _stem(name: bytes) -> str:
    stem = re.sub(rb"[^A-Za-z0-9-]", b"_", name).decode().lstrip("-") or "untitled"
    return f"{stem}_" if _DEVICE.fullmatch(stem) else stem


def _order(entry: str) -> list[tuple[str, int]]:
    """A.wav comes before A-2.wav, and that before A-10.wav."""
    parts = re.findall(r"([^0-9]*)([0-9]*)", entry[: -len(".wav")])
    return [(text.lower(), int(digits or -1)) for text, digits in parts] + [(entry, 0)]
