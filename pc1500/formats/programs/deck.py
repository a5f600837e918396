"""How a cassette recorder winds and searches, whatever its tape is kept in, and the one kept in memory."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from basic.devices.cassette import DATA, TapeFile
from basic.errors import Halt
from pc1500.files import first_of

MOST_FILES, MOST_BYTES = 100, 200_000  # in memory
MOST_TITLES = 12  # in a message

# Positions sort in the tape's order. Without its last item, a file's position lies just before that file.
Position = tuple[Any, ...]


class Deck(ABC):
    def __init__(self) -> None:
        self._positions: dict[tuple[int, bytes], Position] = {}  # where each kind and name was last played
        self._rolling: set[bytes] = set()  # the data files recorded, and not played since

    def record(self, file: TapeFile) -> None:
        """A recording supersedes any with its kind and name, but data files can follow each other."""
        follows = file.kind == DATA and file.name in self._rolling
        position = self._keep(file, follows)
        if not follows:
            self._wind(file, position[:-1])  # ready for CLOAD? or INPUT#
        if file.kind == DATA:
            self._rolling.add(file.name)

    def play(self, kind: int, name: bytes) -> TapeFile:
        """The next such file, starting again from the beginning after the last."""
        last, chosen = self._positions.get((kind, name), ()), None
        for position, file in self._search(kind, name):
            if file.kind == kind and name in (b"", file.name):
                if position > last:
                    chosen = position, file
                    break
                chosen = chosen or (position, file)
        if chosen is None:
            wanted, (where, titles) = TapeFile(kind, name, b"").title(), self._contents()
            holds = first_of(titles, MOST_TITLES) or "no recordings"
            raise Halt(f"no {wanted.removesuffix(' without a name')} {where}, which holds {holds}")
        position, file = chosen
        self._wind(file, position)
        if kind == DATA:
            self._rolling.discard(file.name)
        return file

    def _wind(self, file: TapeFile, position: Position) -> None:
        self._positions[file.kind, b""] = self._positions[file.kind, file.name] = position

    @abstractmethod
    def _keep(self, file: TapeFile, follows: bool) -> Position:
        """Store the file, after its namesakes if it `follows` them and otherwise in their stead."""

    @abstractmethod
    def _search(self, kind: int, name: bytes) -> Iterable[tuple[Position, TapeFile]]:
        """The files among which to look for this one, in order."""

    @abstractmethod
    def _contents(self) -> tuple[str, list[str]]:
        """For a message: where a file was looked for, and what is there."""


class MemoryRecorder(Deck):
    def __init__(self) -> None:
        super().__init__()
        self._tape: dict[int, TapeFile] = {}

    @property
    def files(self) -> list[TapeFile]:
        return list(self._tape.values())

    def insert(self, files: Iterable[TapeFile]) -> None:
        """Another cassette, wound to its start. Raises Halt if it is too long."""
        self._tape = _checked(dict(enumerate(files)))
        self._positions.clear()
        self._rolling.clear()

    def _keep(self, file: TapeFile, follows: bool) -> Position:
        end = max(self._tape, default=0) + 1
        others = {at: each for at, each in self._tape.items() if follows or each[:2] != file[:2]}
        self._tape = _checked(others | {end: file})
        return end, 0

    def _search(self, kind: int, name: bytes) -> Iterable[tuple[Position, TapeFile]]:
        return (((at, 0), file) for at, file in self._tape.items())

    def _contents(self) -> tuple[str, list[str]]:
        return "is on the cassette", list(dict.fromkeys(file.title() for file in self.files))


def _checked(tape: dict[int, TapeFile]) -> dict[int, TapeFile]:
    if len(tape) > MOST_FILES or sum(len(file.data) for file in tape.values()) > MOST_BYTES:
        raise Halt(f"the cassette holds at most {MOST_FILES} recordings and {MOST_BYTES:,} bytes")
    return tape
