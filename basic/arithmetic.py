"""The machine's numbers: twelve decimal digits while working, ten when stored."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal, DivisionByZero, InvalidOperation, Overflow

from basic.errors import BasicError

ZERO, ONE = Decimal(0), Decimal(1)
TRAPS: dict[type[ArithmeticError], int] = {Overflow: 37, DivisionByZero: 38, InvalidOperation: 38}
_WORKING = Context(12, ROUND_DOWN, -99, 99, traps=[Overflow, DivisionByZero, InvalidOperation])
_STORED = Context(10, ROUND_HALF_UP, -99, 99, traps=[Overflow])
add, subtract, multiply, divide = _WORKING.add, _WORKING.subtract, _WORKING.multiply, _WORKING.divide
negate, stored = _WORKING.minus, _STORED.plus


def compare(a: Decimal, b: Decimal) -> int:
    return (a > b) - (a < b)


def read_number(text: bytes, start: int) -> tuple[Decimal, int]:
    match = re.compile(rb"(\d*\.?\d*)(?:E([-+]?\d+))?").match(text, start)
    if not match:
        raise BasicError(1)
    digits = "0" + match[1].decode()
    return _WORKING.create_decimal(f"{digits}E{int(match[2] or 0)}"), match.end()


def val(text: bytes) -> Decimal:
    text = text.replace(b" ", b"")
    value = read_number(text.lstrip(b"+-"), 0)[0]
    return negate(value) if text.startswith(b"-") else value


def to_bytes(x: Decimal) -> bytes:
    if not x:
        return bytes(8)
    digits = "".join(map(str, x.as_tuple().digits)).ljust(12, "0")
    return bytes([x.adjusted() & 255, 0x80 * (x < 0)]) + bytes.fromhex(digits[:12])


def from_bytes(cell: bytes) -> Decimal:
    if cell[4] == 0xB2:
        return Decimal(int.from_bytes(cell[5:7], signed=True))
    digits = tuple(min(int(digit, 16), 9) for digit in cell[2:8].hex())
    return Decimal((cell[1] >> 7, digits, int.from_bytes(cell[:1], signed=True) - 11)) or ZERO
