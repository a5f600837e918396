"""The processor, wired to the memory that PEEK and POKE see."""

from collections.abc import Mapping

from basic.errors import Halt
from basic.state import addresses
from basic.state.peek import peek, poke, unmirrored
from basic.state.state import State
from pc1500.machine.bus import Bus, is_known
from pc1500.machine.processor import PORTS, Processor

STACK = range(0x7800, 0x7850)
VECTOR_PAGE = 0xFF00
_POINTERS = range(STACK.stop, 0x78C0)
_SCRATCH = range(0x7A00, 0x7C00)  # the arithmetic registers and the buffers


class _Half:
    """One byte of a sixteen-bit register, as an attribute: `xh` is the high byte of `x`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._whole, self._shift = name[0], 8 * (name[1] == "h")

    def __get__(self, cpu: Processor, owner: type) -> int:
        return int(getattr(cpu, self._whole)) >> self._shift & 0xFF

    def __set__(self, cpu: Processor, byte: int) -> None:
        other_half = getattr(cpu, self._whole) & 0xFF00 >> self._shift
        setattr(cpu, self._whole, other_half | (byte & 0xFF) << self._shift)


class Cpu(Processor):
    xh, xl, yh, yl, uh, ul = (_Half() for _ in range(6))

    def __init__(self, state: State, bus: Bus, vectors: Mapping[int, int]) -> None:
        super().__init__(self._read, self._write)
        self.state, self.bus, self.ports, self._vectors = state, bus, bus.ports, vectors
        self.read_keys = bus.ports.key_pins
        self.written: dict[int, int] | None = None  # while a trace looks on
        self._ram = state.memory.ram
        self._plain: dict[int, int] = {}  # addresses that can be read straight from RAM, and where

    def look_afresh(self) -> None:
        """BASIC has run, and may have put variables where there were none."""
        self._plain.clear()

    def _read(self, address: int) -> int:
        if (place := self._plain.get(address)) is not None:
            return self._ram[place]
        if address >= PORTS:
            return self.bus.peek_port(address - PORTS)
        if address >= VECTOR_PAGE:
            return self._vector_byte(address)
        if not is_known(address):
            raise Halt(f"machine code reads &{address:04X}, in Sharp's ROM, which this machine does not have")
        if self._is_plain(place := unmirrored(self.state.memory, address)):
            self._plain[address] = place
        return peek(self.state, address)

    def _write(self, address: int, byte: int) -> None:
        if self.written is not None and address not in STACK:
            self.written[address] = byte
        if address in STACK or address in _SCRATCH:
            self._ram[address] = byte
        elif address >= PORTS:
            self.bus.poke_port(address - PORTS, byte)
        else:
            poke(self.state, address, byte)

    def _is_plain(self, address: int) -> bool:
        """Whether it is RAM for which no device answers, with none of BASIC's numbers or pointers."""
        state = self.state
        if address in state.memory.user_ram:
            return not state.variables.start <= address < state.memory.top
        is_basics = address in _POINTERS or addresses.NUMBERS <= address < _SCRATCH.start
        return state.memory.is_ram(address) and not is_basics and self.bus.peek(address) is None

    def _vector_byte(self, address: int) -> int:
        if (vector := address & 0xFE) not in self._vectors:
            raise Halt(
                f"machine code calls Sharp's ROM through vector &{vector:02X}, at &{address & ~1:04X}, "
                "and this machine has no stand-in for that routine"
            )
        return self._vectors[vector].to_bytes(2)[address & 1]

    # For the stand-ins

    def fetch(self, start: int, length: int) -> bytes:
        return bytes(self.read(start + index & 0xFFFF) for index in range(length))

    def put(self, start: int, data: bytes) -> None:
        for index, byte in enumerate(data):
            self.write(start + index & 0xFFFF, byte)

    def word(self, address: int) -> int:
        return int.from_bytes(self.fetch(address, 2))

    def argument(self, length: int = 1) -> int:
        """Take the next of the bytes that follow the calling instruction."""
        start = self.pop_word()
        self.push_word(start + length & 0xFFFF)
        return int.from_bytes(self.fetch(start, length))

    def skip(self, distance: int) -> None:
        """Return so many bytes further on, as routines do to report a failure."""
        self.push_word(self.pop_word() + distance & 0xFFFF)
