"""Variables and arrays, at the addresses where the machine keeps them.

A to Z and A$ to Z$ have fixed places. The others are made on first assignment or by DIM, from the top of
memory down towards the program, each behind a seven-byte header: name, length, two bounds and element size.
"""

from string import ascii_uppercase
from typing import NamedTuple

from basic.errors import BasicError
from basic.numbers.arithmetic import ZERO
from basic.numbers.values import Value
from basic.state import addresses
from basic.state.memory import NUMBER_SIZE, Memory

HEADER_SIZE = 7
STRING_SIZE = 16
_IS_ARRAY, _IS_STRING, _NUMERIC = 0x80, 0x20, 0x88


class Place(NamedTuple):
    """Where one value is kept. A name ends in `$` for a string and in `(` for an array: `A$(`."""

    name: str
    address: int | None  # None until the variable is first assigned
    size: int


class Entry(NamedTuple):
    """A variable or array in main memory. DIM A(5) is one row: its bounds are (0, 5)."""

    address: int
    size: int
    last_row: int = 0
    last_column: int = 0


FIXED = {
    letter: Place(letter, addresses.NUMBERS + NUMBER_SIZE * index, NUMBER_SIZE)
    for index, letter in enumerate(ascii_uppercase)
} | {
    letter + "$": Place(letter + "$", start + STRING_SIZE * index, STRING_SIZE)
    for letters, start in addresses.STRING_BLOCKS.items()
    for index, letter in enumerate(letters)
}


def short_name(name: str) -> str:
    """Only two characters count: SUM$( is SU$(."""
    letters = name.rstrip("$(")
    return letters[:2] + name[len(letters) :]


def is_bad_name(name: str) -> bool:
    """`@` begins no name but `@(` and `@$(`."""
    return name[0] == "@" and name not in ("@(", "@$(")


def default_size(name: str) -> int:
    return STRING_SIZE if "$" in name else NUMBER_SIZE


class Variables:
    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self.entries: dict[str, Entry] = {}

    @property
    def start(self) -> int:
        return self._memory.word(addresses.VARIABLES_START)

    def place(self, name: str) -> Place:
        if entry := self.entries.get(name):
            return Place(name, entry.address, entry.size)
        return FIXED.get(name) or Place(name, None, default_size(name))

    def array(self, name: str) -> Entry:
        if name not in self.entries:
            raise BasicError(6, f"the array {name}) has not been dimensioned")
        return self.entries[name]

    def element(self, name: str, row: int, column: int) -> Place:
        address, size, last_row, last_column = self.array(name)
        if row > last_row or column > last_column:
            bounds = f"{last_row},{last_column}" if last_row else last_column
            asked = f"{row},{column}" if row or last_row else column
            raise BasicError(9, f"{name}{asked}) lies outside DIM {name}{bounds})")
        return Place(name, address + size * (row * (last_column + 1) + column), size)

    def load(self, place: Place) -> Value:
        name, address, size = place
        if "$" in name:
            return b"" if address is None else self._memory.read(address, size).partition(b"\0")[0]
        return ZERO if address is None else self._memory.numbers[address]

    def store(self, place: Place, value: Value) -> None:
        name, address, size = place
        if ("$" in name) != isinstance(value, bytes):
            raise BasicError(7, f"{name.rstrip('(')} cannot hold a {'number' if '$' in name else 'string'}")
        if address is None:
            address = self.create(name, size).address
        if isinstance(value, bytes):
            self._memory.write(address, (value + b"\0")[:size])
        else:
            self._memory.numbers[address] = value

    def create(self, name: str, size: int, last_row: int = 0, last_column: int = 0) -> Entry:
        length = size * (last_row + 1) * (last_column + 1)
        start, floor = self.start - HEADER_SIZE - length, self._memory.word(addresses.PROGRAM_END) + 1
        if start < floor:
            needed, free = HEADER_SIZE + length, self.start - floor
            raise BasicError(10, f"{name.replace('(', '()')} needs {needed} bytes and only {free} are free")
        shape = bytes([last_column, last_row, size if "$" in name else _NUMERIC])
        self._memory.write(start, _encoded(name) + (length + len(shape)).to_bytes(2) + shape + bytes(length))
        self._memory.set_word(addresses.VARIABLES_START, start)
        entry = self.entries[name] = Entry(start + HEADER_SIZE, size, last_row, last_column)
        return entry

    def drop_main(self) -> None:
        """Forget all but the fixed variables, as RUN does."""
        self._memory.set_word(addresses.VARIABLES_START, self._memory.top)
        self.entries.clear()

    def clear(self) -> None:
        for _, address, size in FIXED.values():
            self._memory.write(address or 0, bytes(size))
        self.drop_main()

    def reread(self) -> None:
        """Read the headers again, after something else has written to memory."""
        self.entries.clear()
        at = self.start
        while at < min(self._memory.top, addresses.SYSTEM_RAM.start):
            first, second, high, low, last_column, last_row, size = self._memory.read(at, HEADER_SIZE)
            name = _decoded(first, second)
            size = size & 0x7F if "$" in name else NUMBER_SIZE
            self.entries.setdefault(name, Entry(at + HEADER_SIZE, size, last_row, last_column))
            at += 4 + (high << 8 | low)


def _encoded(name: str) -> bytes:
    first, second = name.rstrip("$(").encode().ljust(2, b"\0")
    return bytes([first, second & ~_IS_STRING | _IS_STRING * ("$" in name) | _IS_ARRAY * ("(" in name)])


def _decoded(first: int, second: int) -> str:
    code = second & ~(_IS_STRING | _IS_ARRAY)
    letter = "" if not code else chr(code if code >= ord("A") else code | _IS_STRING)  # a digit lost that bit
    return chr(first) + letter + "$" * bool(second & _IS_STRING) + "(" * bool(second & _IS_ARRAY)
