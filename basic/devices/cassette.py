"""What the interpreter knows of a cassette recorder: it records files and finds them again."""

from typing import NamedTuple, Protocol

MACHINE_CODE, PROGRAM, RESERVE, DATA = 0, 1, 2, 4  # as the header on the tape numbers them
KINDS = {MACHINE_CODE: "machine code", PROGRAM: "BASIC program", RESERVE: "RESERVE keys", DATA: "data file"}
NAME_LENGTH = 16
DESCRIPTOR = 5  # bytes before a variable's values: two of size, two of dimensions, one of type


class TapeFile(NamedTuple):
    """One file. A program's data ends with its FF; a data file's is a run of `variables`."""

    kind: int
    name: bytes
    data: bytes
    start: int = 0  # the address it was saved from
    entry: int = 0  # where machine code begins to run
    fault: str = ""  # why it could not all be read; `data` then holds what was heard
    doubtful: tuple[range, ...] = ()  # the places in `data` of its bad blocks

    def title(self) -> str:
        name = f'"{self.name.decode("latin-1")}"' if self.name else "without a name"
        return f"{KINDS.get(self.kind, f'file of kind {self.kind}')} {name}"


class Recorder(Protocol):
    def record(self, file: TapeFile) -> None:
        """Keep the file, or raise Halt."""

    def play(self, kind: int, name: bytes) -> TapeFile:
        """The next file of this kind and name (of any name, if it is empty), or raise Halt."""


def values_size(descriptor: bytes) -> int:
    """The size in a descriptor counts its own last three bytes."""
    return max(int.from_bytes(descriptor[:2]) - 3, 0)


def variables(data: bytes) -> list[tuple[bytes, bytes]]:
    """The descriptor and the values of each variable in a data file."""
    found, at = [], 0
    while descriptor := data[at : at + DESCRIPTOR]:
        start = at + DESCRIPTOR
        at = start + values_size(descriptor)
        found.append((descriptor, data[start:at]))
    return found
