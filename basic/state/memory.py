"""The machine's RAM, byte for byte."""

from decimal import Decimal

from basic.numbers.arithmetic import from_bytes, to_bytes
from basic.numbers.values import Binary
from basic.state import addresses

NUMBER_SIZE = 8
_BINARY_MARK = 0xB2


class _Numbers(dict[int, Decimal]):
    """Numeric variables by address. One that is not here yet is decoded from its bytes."""

    def __init__(self, ram: bytearray) -> None:
        self._ram = ram

    def __missing__(self, address: int) -> Decimal:
        value = self[address] = self.decode(address)
        return value

    def decode(self, address: int) -> Decimal:
        cell = bytes(self._ram[address : address + NUMBER_SIZE]).ljust(NUMBER_SIZE, b"\0")
        return Binary(from_bytes(cell)) if cell[4] == _BINARY_MARK else from_bytes(cell)


class Memory:
    """Packing every result into bytes would be slow, so numbers wait in `numbers` until someone looks."""

    def __init__(self, user_ram: range) -> None:
        self.user_ram = user_ram
        self.system_ram = addresses.SYSTEM_RAM  # the PC-1500A has more
        self.ram = bytearray(0x10000)
        self.numbers = _Numbers(self.ram)
        self.ram[addresses.RAM_FIRST_PAGE] = user_ram.start >> 8
        self.ram[addresses.RAM_END_PAGE] = user_ram.stop >> 8

    @property
    def top(self) -> int:
        """The address after user RAM. A program may lower it to keep some bytes for itself."""
        return self.ram[addresses.RAM_END_PAGE] << 8

    def word(self, address: int) -> int:
        return self.ram[address] << 8 | self.ram[address + 1]

    def set_word(self, address: int, value: int) -> None:
        self.ram[address], self.ram[address + 1] = value >> 8 & 0xFF, value & 0xFF

    def is_ram(self, address: int) -> bool:
        return address in self.user_ram or address in self.system_ram

    def read(self, start: int, length: int) -> bytes:
        self.pack_numbers(start, length)
        return bytes(self.ram[start : start + length])

    def write(self, start: int, data: bytes) -> None:
        data = data[: max(0, len(self.ram) - start)]
        self.pack_numbers(start, len(data))
        self.ram[start : start + len(data)] = data

    def pack_numbers(self, start: int, length: int) -> None:
        touched = range(start - NUMBER_SIZE + 1, start + length)
        fewer, more = (touched, self.numbers) if length < len(self.numbers) else (self.numbers, touched)
        for address in [each for each in fewer if each in more]:
            value, before = self.numbers.pop(address), self.numbers.decode(address)
            if value != before or type(value) is not type(before):  # POKEd bytes need not be a proper number
                self.ram[address : address + NUMBER_SIZE] = _packed(value)


def _packed(value: Decimal) -> bytes:
    if type(value) is Binary:
        return bytes([0, 0, 0, 0, _BINARY_MARK, *int(value).to_bytes(2, signed=True), 0])
    return to_bytes(value)
