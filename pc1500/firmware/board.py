"""What the processor finds at each address: RAM, the two ROMs, and the two input/output chips."""

from collections.abc import Callable
from copy import deepcopy

from basic.state.timing import CYCLES_PER_SECOND
from pc1500.firmware.mechanism import Mechanism
from pc1500.machine.models import user_ram
from pc1500.machine.processor import PORTS, Processor

CE150_ROM, SYSTEM_ROM = range(0xA000, 0xC000), range(0xC000, 0x10000)

_NOTHING = 0xFF
_REGISTERS = ("a", "x", "y", "u", "s", "p", "t", "pu", "pv", "cycles")
_OWN_CHIP, _PLOTTER_CHIP = PORTS + 0xF000, PORTS + 0xB000
_CLOCK_PINS, _OWN_INPUTS = _OWN_CHIP + 0x8, _OWN_CHIP + 0xF
_MOTORS, _PEN_DIRECTION, _PLOTTER_KEYS, _PEN = (_PLOTTER_CHIP + register for register in (0x8, 0xD, 0xE, 0xF))
_PULSE_CYCLES = CYCLES_PER_SECOND / 128  # the clock chip's 64 Hz, up or down


class ClockChip:
    """It can be set and read, a bit at a time, but it stands still so that a run repeats."""

    _DATA, _STROBE, _SHIFT, _OTHER_COMMAND = 0x01, 0x02, 0x04, 0x20
    _SHIFTING, _SETTING, _READING = 1, 2, 3

    def __init__(self) -> None:
        self.register = self._mode = 0
        self._time = 0x1001000000  # midnight on 1 January

    def drive(self, pins: int, risen: int) -> None:
        if risen & self._STROBE and not pins & self._OTHER_COMMAND:
            self._mode = pins >> 3 & 3
            if self._mode == self._SETTING:
                self._time = self.register
            elif self._mode == self._READING:
                self.register = self._time
        if risen & self._SHIFT and self._mode == self._SHIFTING:
            self.register = (pins & self._DATA) << 39 | self.register >> 1


class Board:
    """Both address spaces lie in one array. A byte that answers at several addresses is kept at each."""

    def __init__(self, system_rom: bytes, ce150_rom: bytes, memory: str, model: str) -> None:
        self.mechanism, self._clock = Mechanism(), ClockChip()
        self.bytes = bytearray([_NOTHING]) * (2 * PORTS)
        self.bytes[CE150_ROM.start : SYSTEM_ROM.stop] = ce150_rom + system_rom
        self._homes = _homes(memory, model)
        for address in self._homes:
            self.bytes[address] = 0
        self.cpu = Processor(self._read, self.write, rom=range(CE150_ROM.start, SYSTEM_ROM.stop))
        self.cpu.p = self.word(0xFFFE)

    def bookmark(self) -> Callable[[], None]:
        """A function that puts everything back as it is now."""
        contents, chips = bytes(self.bytes), deepcopy((self.mechanism, self._clock))
        registers = {name: getattr(self.cpu, name) for name in _REGISTERS}

        def put_back() -> None:
            self.bytes[:], (self.mechanism, self._clock) = contents, deepcopy(chips)
            for name, value in registers.items():
                setattr(self.cpu, name, value)

        return put_back

    def word(self, address: int) -> int:
        return int.from_bytes(self.bytes[address : address + 2])

    def write(self, address: int, byte: int) -> None:
        if address >= PORTS:
            self._drive(address, byte)
        for home in self._homes.get(address, ()):
            self.bytes[home] = byte

    def _read(self, address: int) -> int:
        if address < 0xA000:
            return self.bytes[address]
        if address == _OWN_INPUTS:  # bit 3 says that the machine is an export model
            return 0x08 | int(self.cpu.cycles / _PULSE_CYCLES) % 2 << 5 | self._clock.register % 2 << 6
        if address == _PEN:
            return self.mechanism.senses_first_pen << 2
        is_hidden = self.cpu.pv and address in CE150_ROM  # PV gives those addresses to the CE-158
        return _NOTHING if is_hidden else 0 if address == _PLOTTER_KEYS else self.bytes[address]

    def _drive(self, address: int, byte: int) -> None:
        if address == _MOTORS:
            self.mechanism.drive(byte)
        elif address == _CLOCK_PINS:
            self._clock.drive(byte, risen=byte & ~self.bytes[address])
        elif address == _PEN:
            outputs = byte & self.bytes[_PEN_DIRECTION]
            if outputs & 1:
                self.mechanism.lift()
            if outputs & 2:
                self.mechanism.lower()


def _homes(memory: str, model: str) -> dict[int, range]:
    """For each address that can be written, all the addresses that show the same byte."""
    chips = [*range(_OWN_CHIP, _OWN_CHIP + 16), *range(_PLOTTER_CHIP, _PLOTTER_CHIP + 16)]
    homes = {address: range(address, address + 1) for address in (*user_ram(memory, model), *chips)}
    for area, size in (
        (range(0x7000, 0x7800), 0x200),
        (range(0x7800, 0x8000), 0x800 if model == "pc1500a" else 0x400),
    ):
        homes |= {address: area[(address - area.start) % size :: size] for address in area}
    return homes
