"""What the language needs from the machine around it."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from basic.devices.cassette import Recorder
from basic.devices.printer import Printer

COLUMNS = 156  # of dots on the display
CELL = 6  # columns to a character
CELLS = COLUMNS // CELL


class Display(Protocol):
    dots: bytearray  # a byte to a column, bit 0 at the top

    def clear(self) -> None: ...

    def write(self, column: int, text: bytes) -> None:
        """Draw characters from this column, as far as the right edge."""

    def printed(self) -> None:
        """PRINT, PAUSE or the calculator has finished with the display."""


class Beeper(Protocol):
    def beep(self, pitch: int, duration: int) -> None: ...


class Keyboard(Protocol):
    looks: int  # how often a program has asked for a key

    def held_key(self) -> bytes:
        """The key that is down now, or nothing."""


class Clock(Protocol):
    def read(self) -> str:
        """Ten digits, MMDDHHMMSS."""

    def set(self, digits: str) -> None: ...

    def chance(self) -> bytes:
        """Twelve packed digits that RANDOM starts afresh from, or nothing if the second alone stirs it."""


class Bus(Protocol):
    """The addresses that are not plain RAM."""

    def peek(self, address: int) -> int | None:
        """The byte there, or None if no device answers."""

    def poke(self, address: int, value: int) -> None: ...

    def peek_port(self, address: int) -> int:
        """A byte of the second address space, where the input/output chips are."""

    def poke_port(self, address: int, value: int) -> None: ...


class Entry(NamedTuple):
    """How CALL enters machine code."""

    address: int
    text: int  # the address at which BASIC will go on
    x: int
    a: int
    flags: int


class Returned(NamedTuple):
    x: int
    a: int
    carry: bool


class Processor(Protocol):
    def start(self, entry: Entry) -> None: ...

    def run(self) -> Returned | None:
        """A few instructions. None means that the routine has not returned yet."""


class Devices(NamedTuple):
    display: Display
    beeper: Beeper
    keyboard: Keyboard
    clock: Clock
    bus: Bus
    printer: Printer
    recorder: Recorder | None
    processor: Callable[[], Processor] | None = None  # it is not built until a program needs it
