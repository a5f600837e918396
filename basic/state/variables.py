"""Variables and arrays, at the addresses where the machine keeps them.

A to Z and A$ to Z$ have fixed places. The others are made on first assignment or by DIM, from the top of
memory down towards the program, each behind a seven-byte header: name, length, two bounds and element size.
"""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, NoReturn

from basic.errors import BasicError
from basic.numbers.arithmetic import ZERO, stored, whole_part
from basic.numbers.values import BYTE, Value, rounded, whole
from basic.state import addresses
from basic.state.memory import NUMBER_SIZE, Memory

LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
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
    for index, letter in enumerate(LETTERS)
} | {
    letter + "$": Place(letter + "$", start + STRING_SIZE * index, STRING_SIZE)
    for letters, start in addresses.STRING_BLOCKS.items()
    for index, letter in enumerate(letters)
}


@lru_cache(maxsize=1024)
def short_name(name: str) -> str:
    """Only two characters count: SUM$( is SU$(."""
    letters = name.rstrip("$(")
    return letters[:2] + name[len(letters) :]


def is_bad_name(name: str) -> bool:
    """`@` begins no name but `@(` and `@$(`."""
    return name[0] == "@" and name not in ("@(", "@$(")


def default_size(name: str) -> int:
    return STRING_SIZE if "$" in name else NUMBER_SIZE


def letter_place(name: str, *subscripts: Value) -> Place:
    """`@(` and `@$(` are A to Z and A$ to Z$ by number."""
    if len(subscripts) > 1:
        raise BasicError(18)
    return FIXED[LETTERS[whole(subscripts[0], range(1, 27)) - 1] + name[1:-1]]


def row_and_column(*subscripts: Value) -> tuple[int, int]:
    if len(subscripts) > 2:
        raise BasicError(8)
    column = whole(rounded(subscripts[-1]), BYTE)
    return whole(rounded(subscripts[0]), BYTE) if len(subscripts) == 2 else 0, column


class Variables:
    def __init__(self, memory: Memory) -> None:
        self._memory, self._ram, self._numbers = memory, memoryview(memory.ram), memory.numbers
        self.entries: dict[str, Entry] = {}
        self._may_overlap = False  # only headers that POKE has changed can put a string where a number waits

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

    def locate(self, name: str, first: Decimal, second: Decimal | None = None) -> int:
        """The address of an element. With one subscript, it lies in row 0."""
        array = self.entries.get(name) or self.array(name)
        column = whole_part(stored(first if second is None else second))
        if 0 <= column <= array.last_column:
            if second is None:
                return array.address + array.size * column
            if 0 <= (row := whole_part(stored(first))) <= array.last_row:
                return array.address + array.size * (row * (array.last_column + 1) + column)
        return self.refuse(name, first) if second is None else self.refuse(name, first, second)

    def element(self, name: str, *subscripts: Decimal | int) -> Place:
        numbers = [Decimal(each) if isinstance(each, int) else each for each in subscripts]
        return Place(name, self.locate(name, *numbers), self.entries[name].size)

    def refuse(self, name: str, *subscripts: Value) -> NoReturn:
        """Raise the first error that the machine finds in subscripts that name no element."""
        _, _, last_row, last_column = self.array(name)
        row, column = row_and_column(*subscripts)
        bounds = f"{last_row},{last_column}" if last_row else last_column
        asked = f"{row},{column}" if row or last_row else column
        raise BasicError(9, f"{name}{asked}) lies outside DIM {name}{bounds})")

    # A variable with a longer name, such as AB or AB$

    def number(self, name: str) -> Decimal:
        entry = self.entries.get(name)
        return self._numbers[entry.address] if entry else ZERO

    def set_number(self, name: str, value: Decimal) -> None:
        self._numbers[(self.entries.get(name) or self.create(name, NUMBER_SIZE)).address] = value

    def string(self, name: str) -> bytes:
        entry = self.entries.get(name)
        return self.text(entry.address, entry.size) if entry else b""

    def set_string(self, name: str, text: bytes) -> None:
        entry = self.entries.get(name) or self.create(name, STRING_SIZE)
        self.set_text(entry.address, entry.size, text)

    # A string by its address, and any value by its Place

    def text(self, address: int, size: int) -> bytes:
        if self._may_overlap:
            self._memory.pack_numbers(address, size)
        return self._ram[address : address + size].tobytes().partition(b"\0")[0]

    def set_text(self, address: int, size: int, text: bytes) -> None:
        text = (text + b"\0")[:size]
        if self._may_overlap:
            self._memory.write(address, text)
        else:
            self._ram[address : address + len(text)] = text

    def load(self, place: Place) -> Value:
        name, address, size = place
        if "$" in name:
            return b"" if address is None else self.text(address, size)
        return ZERO if address is None else self._numbers[address]

    def store(self, place: Place, value: Value) -> None:
        name, address, size = place
        if ("$" in name) != isinstance(value, bytes):
            raise BasicError(7, f"{name.rstrip('(')} cannot hold a {'number' if '$' in name else 'string'}")
        if address is None:
            address = self.create(name, size).address
        if isinstance(value, bytes):
            self.set_text(address, size, value)
        else:
            self._numbers[address] = value

    # Making and dropping variables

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
        self._may_overlap = True
        at = self.start
        while at < min(self._memory.top, addresses.SYSTEM_RAM.start):
            first, second, high, low, last_column, last_row, size = self._memory.read(at, HEADER_SIZE)
            name = _decoded(first, second)
            size = size & 0x7F if "$" in name else NUMBER_SIZE
            self.entries.setdefault(name, Entry(at + HEADER_SIZE, size, last_row, last_column))
            at += 4 + (high << 8 | low)


def _encoded(name: str) -> bytes:
    first, second = name.rstrip("$(").encode().ljust(2, b"\0")
    kind = (_IS_STRING if "$" in name else 0) | (_IS_ARRAY if "(" in name else 0)
    return bytes([first, second & ~_IS_STRING | kind])


def _decoded(first: int, second: int) -> str:
    code = second & ~(_IS_STRING | _IS_ARRAY)
    letter = "" if not code else chr(code if code >= ord("A") else code | _IS_STRING)  # a digit lost that bit
    return chr(first) + letter + ("$" if second & _IS_STRING else "") + ("(" if second & _IS_ARRAY else "")
