"""All that an instruction may touch: the registers, the flags, and memory through two functions."""

from collections.abc import Callable

PORTS = 0x10000  # added to an address, it means the second address space


class _Half:
    """One byte of a sixteen-bit register, as an attribute: `xh` is the high byte of `x`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._whole, self._shift = name[0], (8 if name[1] == "h" else 0)

    def __get__(self, cpu: "Registers", owner: type) -> int:
        return int(getattr(cpu, self._whole)) >> self._shift & 0xFF

    def __set__(self, cpu: "Registers", byte: int) -> None:
        other_half = getattr(cpu, self._whole) & 0xFF00 >> self._shift
        setattr(cpu, self._whole, other_half | (byte & 0xFF) << self._shift)


class Registers:
    """A is the accumulator. X, Y and U hold sixteen bits, as do the stack pointer S and the counter P."""

    xh, xl, yh, yl, uh, ul = (_Half() for _ in range(6))

    def __init__(self, read: Callable[[int], int], write: Callable[[int, int], None]) -> None:
        self.read, self.write = read, write
        self.read_keys: Callable[[], int] = lambda: 0xFF  # the eight input pins; a key that is down gives 0
        self.a = self.x = self.y = self.u = self.s = self.p = 0
        self.carry = self.interrupts = self.zero = self.overflow = self.half_carry = False
        self.pu = self.pv = False  # two output pins, which choose between the ROMs of attached devices
        self.is_off = False
        self.cycles = 0

    @property
    def t(self) -> int:
        """The flags as a byte."""
        return self.carry | self.interrupts << 1 | self.zero << 2 | self.overflow << 3 | self.half_carry << 4

    @t.setter
    def t(self, bits: int) -> None:
        flags = [bool(bits >> bit & 1) for bit in range(5)]
        self.carry, self.interrupts, self.zero, self.overflow, self.half_carry = flags

    def add(self, first: int, second: int, carry: bool = False) -> int:
        """The sum of two bytes, which sets all four flags."""
        total = first + second + carry
        carries = first ^ second ^ total  # each bit is the carry that came into it
        self.carry, self.half_carry = total > 0xFF, carries & 0x10 != 0
        self.overflow, self.zero = (carries & 0x80 != 0) != self.carry, total & 0xFF == 0
        return total & 0xFF

    def subtract(self, first: int, second: int, carry: bool = True) -> int:
        """Carry is set when nothing is borrowed."""
        return self.add(first, second ^ 0xFF, carry)

    def tested(self, byte: int) -> int:
        self.zero = byte == 0
        return byte

    def push(self, byte: int) -> None:
        self.write(self.s, byte)
        self.s = self.s - 1 & 0xFFFF

    def pop(self) -> int:
        self.s = self.s + 1 & 0xFFFF
        return self.read(self.s)

    def push_word(self, word: int) -> None:
        self.push(word & 0xFF)
        self.push(word >> 8)

    def pop_word(self) -> int:
        return self.pop() << 8 | self.pop()
