"""The processor's loop: find the instruction at P, move P past it, and carry it out."""

from collections.abc import Callable, Container
from functools import partial

from basic.errors import Halt
from pc1500.machine.processor.decoding import decode
from pc1500.machine.processor.operands import Location
from pc1500.machine.processor.operations import OPERATIONS
from pc1500.machine.processor.registers import Registers

Prepared = tuple[Callable[[], object], int, int]  # what to do, the address after it, and its cycles


class UnknownInstruction(Halt):
    pass


class Processor(Registers):
    """Each instruction is decoded once. Outside `rom` its bytes are read again, in case they have changed."""

    def __init__(
        self, read: Callable[[int], int], write: Callable[[int, int], None], rom: Container[int] = ()
    ) -> None:
        super().__init__(read, write)
        self._rom = rom
        self._in_rom: dict[int, Prepared] = {}
        self._in_ram: dict[int, tuple[bytes, Prepared]] = {}

    def run(self, until: int, stops: Container[int] = ()) -> None:
        """Carry out one instruction, and more until `cycles` reaches `until` or P is one of `stops`."""
        known = self._in_rom.get
        while True:
            action, self.p, cycles = known(self.p) or self._prepare()
            self.cycles += cycles
            action()
            if self.p in stops or self.cycles >= until:
                return

    def step(self) -> None:
        self.run(until=0)

    def _prepare(self) -> Prepared:
        address = self.p
        if address in self._in_ram:
            code, prepared = self._in_ram[address]
            if code == bytes(map(self.read, range(address, address + len(code)))):
                return prepared
        found = decode(self.read, address)
        if not found.mnemonic:
            raise UnknownInstruction(f"&{found.code.hex().upper()} at &{address:04X} is no instruction")
        places = [Location(operand, self) for operand in found.operands]
        prepared = partial(OPERATIONS[found.mnemonic], self, *places), found.following, found.cycles
        if address in self._rom:
            self._in_rom[address] = prepared
        else:
            self._in_ram[address] = found.code, prepared
        return prepared
