"""The processor, wired to the memory that PEEK and POKE see."""

from collections.abc import Mapping

from basic.errors import Halt
from basic.state import addresses
from basic.state.peek import note_if_unkept, peek, poke, unmirrored
from basic.state.state import State
from basic.state.unkept import PROCESSOR_STACK, REGISTERS, area_at
from pc1500.machine.bus import ROM_START, Bus, is_known
from pc1500.machine.processor import PORTS, Processor
from pc1500.machine.processor.processor import Prepared

STACK = range(0x7800, 0x7850)
VECTOR_PAGE = 0xFF00
_POINTERS = range(STACK.stop, 0x78C0)
_FOR_STAND_INS = (0x787C, 0x7880)  # the display's routines go by these
_NUMBERS_AND_PLOTTER = range(addresses.NUMBERS, 0x7A00)


class Cpu(Processor):
    def __init__(self, state: State, bus: Bus, vectors: Mapping[int, int]) -> None:
        super().__init__(self._read, self._write)
        self.state, self.bus, self.ports, self._vectors = state, bus, bus.ports, vectors
        self.read_keys = bus.ports.key_pins
        self.written: dict[int, int] | None = None  # while a trace looks on
        self._ram = state.memory.ram
        self._display = bus.display
        # PEEK and POKE are slow, so each address that needs none of their care is noted, with where it leads.
        self._readable: dict[int, int] = {}
        self._writable: dict[int, int] = {}
        self._on_display: dict[int, int] = {}

    def look_afresh(self) -> None:
        """The program or the variables may now lie where there were none."""
        self._readable.clear()
        self._writable.clear()

    def _prepare(self) -> Prepared:
        place, known = self._readable.get(self.p), self._in_ram.get(self.p)
        if known and place is not None and self._ram.startswith(known[0], place):
            return known[1]
        return super()._prepare()

    def _read(self, address: int) -> int:
        if (place := self._readable.get(address)) is not None:
            return self._ram[place]
        if place := self._on_display.get(address):
            return self._display.peek(place) or 0
        if address >= PORTS:
            return self.bus.peek_port(address - PORTS)
        if address >= VECTOR_PAGE:
            return self._vector_byte(address)
        if not is_known(address):
            raise Halt(f"machine code reads &{address:04X}, in Sharp's ROM, which this machine does not have")
        self._note_if_unkept(address, is_write=False)
        self._note(address)
        return peek(self.state, address)

    def _write(self, address: int, byte: int) -> None:
        if self.written is not None and address not in STACK:
            self.written[address] = byte
        if (place := self._writable.get(address)) is not None:
            self._ram[place] = byte
        elif place := self._on_display.get(address):
            self._display.poke(place, byte)
        elif address >= PORTS:
            self.bus.poke_port(address - PORTS, byte)
        else:
            if address in _POINTERS and address not in _FOR_STAND_INS:
                self._note_if_unkept(address, is_write=True)
            self._note(address)
            poke(self.state, address, byte)
            if unmirrored(self.state.memory, address) in _POINTERS and address != addresses.CURSOR:
                self.look_afresh()

    def _note_if_unkept(self, address: int, is_write: bool) -> None:
        """Machine code does have its stack and the registers, and a buffer that it has written is its own."""
        if self.p < ROM_START and area_at(address, is_write) not in (PROCESSOR_STACK, REGISTERS):
            note_if_unkept(self.state, "machine code", address, is_write)

    def _note(self, address: int) -> None:
        """Care is needed for BASIC's pointers, for numbers that wait unpacked, and for compiled lines."""
        state = self.state
        place = unmirrored(state.memory, address)
        delicate = _POINTERS, _NUMBERS_AND_PLOTTER, range(state.variables.start, state.memory.top)
        if self._display.peek(place) is not None:
            self._on_display[address] = place
        elif state.memory.is_ram(place) and not any(place in area for area in delicate):
            self._readable[address] = place
            if not state.program.start <= place <= state.program.end:
                self._writable[address] = place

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
