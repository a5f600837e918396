"""Stand-ins for the arithmetic and the functions, which work on eight-byte registers in memory.

The result replaces the first register. UH is then 0, or the number of an error with C set.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from basic.errors import BasicError, Halt
from basic.numbers import arithmetic, functions
from basic.numbers.arithmetic import ONE, ZERO, from_bytes, to_bytes
from basic.numbers.values import Binary, Value
from basic.state import addresses
from basic.state.routine import BINARY_MARK, FIRST_REGISTER, STRING_MARK
from basic.state.timing import CYCLES
from pc1500.machine.calls.table import stand_in
from pc1500.machine.calls.wiring import Cpu
from pc1500.machine.processor.operations import add_decimal

FIRST, SECOND, SPARE = FIRST_REGISTER, FIRST_REGISTER + 0x10, FIRST_REGISTER + 0x30
SIZE = 8
PAGE = FIRST >> 8

_TEN = Decimal(10)


def value_in(cpu: Cpu, register: int) -> Value:
    """A register may also hold a sixteen-bit integer, or the place and length of a string."""
    cell = cpu.fetch(register, SIZE)
    if cell[4] > BINARY_MARK:
        return cpu.fetch(int.from_bytes(cell[5:7]), cell[7])
    return Binary(from_bytes(cell)) if cell[4] == BINARY_MARK else decimal_in(cpu, register)


def decimal_in(cpu: Cpu, register: int) -> Decimal:
    """The ROM would work on any other bytes too, and give nonsense that is not imitated."""
    cell = cpu.fetch(register, SIZE)
    digits = cell[2:].hex()
    if digits.isdecimal() and (not int(digits) or to_bytes(from_bytes(cell)) == cell):
        return from_bytes(cell)
    kind = {BINARY_MARK: "a binary integer", STRING_MARK: "a string"}.get(cell[4], cell.hex(" ").upper())
    raise Halt(f"the ROM routine &{cpu.p:04X} needs a decimal number at &{register:04X}, and finds {kind}")


def _calculate(cpu: Cpu, result: Callable[[], Decimal]) -> None:
    """X, Y and UL end as they most often do after the ROM's routines, which use them as they go."""
    cpu.x, cpu.y, cpu.ul = FIRST, FIRST + SIZE, 5
    try:
        cpu.put(FIRST, to_bytes(result()))
        cpu.a, cpu.uh, cpu.carry = cpu.tested(cpu.read(FIRST + 1)), 0, False
    except BasicError as error:
        cpu.uh, cpu.carry = error.number, True


def _on_both(operation: Callable[[Decimal, Decimal], Decimal], cpu: Cpu) -> None:
    _calculate(cpu, lambda: operation(decimal_in(cpu, FIRST), decimal_in(cpu, SECOND)))


def _on_first(function: Callable[[Decimal], Decimal], cpu: Cpu) -> None:
    _calculate(cpu, lambda: function(decimal_in(cpu, FIRST)))


def _on_angle(function: Callable[[Decimal, functions.AngleUnit], Decimal], cpu: Cpu) -> None:
    _on_first(lambda x: function(x, cpu.state.angle_unit), cpu)


@stand_in(0xEFBA, "first register + second", 1_200, vector=0xF0, y=SECOND)
def add(cpu: Cpu) -> None:
    """The second term loses its sign and, if it is the smaller, stays shifted into line with the first."""
    first, second = decimal_in(cpu, FIRST), decimal_in(cpu, SECOND)
    if first and not second:  # nothing is done, and UH is not even cleared
        cpu.a, cpu.xh, cpu.xl, cpu.carry, cpu.zero = 0, PAGE, 1, False, True
        return
    _calculate(cpu, lambda: arithmetic.add(first, second))
    if first and second:
        shift = max(0, first.adjusted() - second.adjusted())
        cpu.put(SECOND + 1, (int.from_bytes(cpu.fetch(SECOND + 2, 6)) >> 4 * shift).to_bytes(7))


@stand_in(0xEFB6, "first register - second", 1_220, y=SECOND)
def subtract(cpu: Cpu) -> None:
    cpu.write(SECOND + 1, cpu.read(SECOND + 1) ^ 0x80)
    add(cpu)


@stand_in(0xF01A, "first register * second", 9_000, vector=0x7E, y=FIRST + 9)
def multiply(cpu: Cpu) -> None:
    _on_both(arithmetic.multiply, cpu)


@stand_in(0xF084, "first register / second", 25_000, vector=0x58)
def divide(cpu: Cpu) -> None:
    _on_both(arithmetic.divide, cpu)


stand_in(0xF89C, "first register ^ second", CYCLES["^"])(partial(_on_both, functions.power))

for _address, _name, _effect in (
    (0xF0E9, "SQR", partial(_on_first, functions.sqr)),
    (0xF161, "LN", partial(_on_first, functions.ln)),
    (0xF165, "LOG", partial(_on_first, functions.log)),
    (0xF1CB, "EXP", partial(_on_first, functions.exp)),
    (0xF391, "COS", partial(_on_angle, functions.cos)),
    (0xF39E, "TAN", partial(_on_angle, functions.tan)),
    (0xF3A2, "SIN", partial(_on_angle, functions.sin)),
    (0xF492, "ACS", partial(_on_angle, functions.acs)),
    (0xF49A, "ASN", partial(_on_angle, functions.asn)),
    (0xF531, "DEG", partial(_on_first, functions.deg)),
    (0xF564, "DMS", partial(_on_first, functions.dms)),
):
    stand_in(_address, f"{_name} of the first register", CYCLES[_name])(_effect)

stand_in(0xF59D, "SGN of the first register", 340, x=FIRST + 2)(partial(_on_first, functions.sign))
stand_in(0xF5BE, "INT of the first register", 1_150, y=SECOND + SIZE)(partial(_on_first, functions.integer))


@stand_in(0xF496, "ATN of the first register; C must be clear", CYCLES["ATN"])
def arctangent(cpu: Cpu) -> None:
    """Given a fraction, the ROM takes a carry that was already set for an error of its own."""
    if cpu.carry and 0 < decimal_in(cpu, FIRST).copy_abs() < 1:
        absolute(cpu)
        cpu.uh = 39
    else:
        _on_angle(functions.atn, cpu)


@stand_in(0xF597, "ABS of the first register", 56, uh=0, carry=False, zero=True)
def absolute(cpu: Cpu) -> None:
    cpu.write(FIRST + 1, 0)


@stand_in(0xF019, "the square of the first register", 9_200, y=FIRST + 9)
def square(cpu: Cpu) -> None:
    cpu.put(SECOND, cpu.fetch(FIRST, SIZE))
    multiply(cpu)


@stand_in(0xF080, "1 / the first register", 26_000, vector=0x6E)
def reciprocal(cpu: Cpu) -> None:
    cpu.put(SECOND, cpu.fetch(FIRST, SIZE))
    cpu.put(FIRST, to_bytes(ONE))
    divide(cpu)


@stand_in(0xF1D4, "10 ^ the first register", CYCLES["EXP"])
def power_of_ten(cpu: Cpu) -> None:
    _on_first(partial(functions.power, _TEN), cpu)
    cpu.uh = 37 * cpu.carry


@stand_in(0xF5B5, "PI to both registers", 480, x=SECOND + SIZE, y=FIRST + SIZE, u=0xFF, carry=False)
def pi(cpu: Cpu) -> None:
    for register in (FIRST, SECOND):
        cpu.put(register, to_bytes(functions.PI))


@stand_in(0xF5DD, "RND of the first register", 12_000)
def rnd(cpu: Cpu) -> None:
    """Games call it with anything in the register, and read the seed."""

    def draw() -> Decimal:
        seed, cell = cpu.fetch(addresses.RANDOM_SEED, SIZE), cpu.fetch(FIRST, SIZE)
        is_negative, is_small = cell[1] & 0x80, cell[0] & 0x80 or cell[2] < 0x10
        cpu.put(addresses.RANDOM_SEED + 1, b"\0" + _stirred(cpu, (cell if is_negative else seed)[2:]))
        if is_negative:
            return functions.rnd(ZERO, cell)[0]
        return functions.rnd(ZERO if is_small else decimal_in(cpu, FIRST), seed)[0]

    _calculate(cpu, draw)


def _stirred(cpu: Cpu, seed: bytes) -> bytes:
    """23 * seed + 1 by the processor's decimal sums, since games write bytes there that are no digits."""

    def plus_seed(total: bytes, carry: bool = False) -> bytes:
        cpu.carry, digits = carry, bytearray(total)
        for at in reversed(range(len(seed))):
            add_decimal(cpu, seed[at] + 0x66, total[at])
            digits[at] = cpu.a
        return bytes(digits)

    twenty = bytes.fromhex(plus_seed(seed).hex()[1:] + "0")
    return plus_seed(plus_seed(plus_seed(twenty)), carry=True)


@stand_in(0xD0D2, "compare the two registers: A is 0 for <>, or adds 1 for <, 2 for >, 4 for =", 1_500)
def compare(cpu: Cpu) -> None:
    order = arithmetic.compare(decimal_in(cpu, FIRST), decimal_in(cpu, SECOND))
    holds = (cpu.a or 3) & {-1: 1, 1: 2, 0: 4}[order]
    cpu.put(FIRST, to_bytes(ONE if holds else ZERO))
    cpu.a, cpu.x, cpu.ul, cpu.zero = 0, FIRST + SIZE, 0xFF, not holds
