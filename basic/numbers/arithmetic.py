"""The machine's numbers: twelve decimal digits while working, ten when stored.

A number is zero or lies between 1E-99 and 9.99999999999E99 in size. Every operation cuts its result
to twelve digits without rounding, and a result too small to hold becomes zero.
"""

import re
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal, Overflow, Subnormal, getcontext, setcontext
from functools import partial, wraps
from typing import TypeVar

from basic.errors import BasicError

ZERO, ONE = Decimal(0), Decimal(1)
_TINY = -87  # under this exponent, two numbers can be less than 1E-99 apart

# Every setting is spelt out, because one left open is copied from the caller's decimal.DefaultContext.
_WORKING = Context(12, ROUND_DOWN, Emin=-99, Emax=99, clamp=0, traps=[Overflow, Subnormal])
_STORING = Context(10, ROUND_HALF_UP, Emin=-99, Emax=99, clamp=0, traps=[Overflow])
WIDE = Context(30, ROUND_DOWN, Emin=-999, Emax=999, clamp=0, traps=[])  # for steps that lose nothing

_scale = _WORKING.scaleb
_TWELFTH_DIGIT = {exponent: WIDE.scaleb(1, exponent - 11) for exponent in range(-99, 100)}

# The machine rounds to ten digits once, at the end of a whole expression. That may overflow, and for
# speed `stored` is the bare method: its caller hands the exception to `as_basic_error`.
stored = _STORING.plus
negate = _WORKING.minus
whole_part = Decimal.__trunc__  # as `int`, in half the time

Result = TypeVar("Result")
Operation = Callable[[Decimal, Decimal], Decimal]


def in_twelve_digits(action: Callable[[], Result]) -> Result:
    """Do something while Python's own + - * / cut their results as the machine does."""
    usual = getcontext()
    setcontext(_WORKING)
    try:
        return action()
    finally:
        setcontext(usual)


def _operation(bare: Operation) -> Operation:
    """Make it safe to call from anywhere. The interpreter sets the context once, and calls `bare`."""

    @wraps(bare)
    def safe(a: Decimal, b: Decimal) -> Decimal:
        return bare(a, b) if getcontext() is _WORKING else in_twelve_digits(partial(bare, a, b))

    return safe


def as_basic_error(trap: ArithmeticError) -> BasicError:
    return BasicError(37 if isinstance(trap, Overflow) else 39)


def split(x: Decimal) -> tuple[int, int]:
    """The twelve digits and the exponent: 31.4 gives (314_000_000_000, 1)."""
    exponent = x.adjusted() if x else 0
    return whole_part(_scale(x, 11 - exponent)), exponent


def scaled(digits: int, power: int) -> Decimal:
    """digits * 10^power as a working number."""
    try:
        return _scale(digits, power) or ZERO
    except Subnormal:
        return ZERO
    except Overflow:
        raise BasicError(37) from None


@_operation
def add(a: Decimal, b: Decimal) -> Decimal:
    """With equal signs, aligning the terms changes nothing: cutting their sum comes to the same."""
    try:
        return a + b if a.is_signed() is b.is_signed() else _aligned_difference(a, b.copy_negate())
    except Subnormal:
        return ZERO
    except Overflow:
        raise BasicError(37) from None


@_operation
def subtract(a: Decimal, b: Decimal) -> Decimal:
    try:
        return _aligned_difference(a, b)
    except Subnormal:
        return ZERO
    except Overflow:
        raise BasicError(37) from None


def _aligned_difference(a: Decimal, b: Decimal) -> Decimal:
    """There is no guard digit: the smaller term is first cut at the larger one's last place.

    So 1 - 0.999999999999 is 1E-11.
    """
    left, right = a.adjusted(), b.adjusted()
    if left > right and a:
        b = b.quantize(_TWELFTH_DIGIT[left])
    elif right > left and b:
        a = a.quantize(_TWELFTH_DIGIT[right])
    return a - b or ZERO


@_operation
def multiply(a: Decimal, b: Decimal) -> Decimal:
    try:
        return a * b or ZERO
    except Subnormal:
        return ZERO
    except Overflow:
        return _overflow(WIDE.multiply(a, b), a.adjusted() + b.adjusted())


@_operation
def divide(a: Decimal, b: Decimal) -> Decimal:
    if not b:
        raise BasicError(38)
    try:
        return a / b or ZERO
    except Subnormal:
        return ZERO
    except Overflow:
        return _overflow(WIDE.divide(a, b), a.adjusted() - b.adjusted() - 1)


def _overflow(result: Decimal, first_exponent: int) -> Decimal:
    """The exponent is a signed byte. When a carry steps it from 127 to -128, 5E99*5E28 comes out as 0."""
    if first_exponent == 127 and result.adjusted() == 128:
        return ZERO
    raise BasicError(37) from None


def compare(a: Decimal, b: Decimal) -> int:
    """-1, 0 or 1. The machine subtracts, so numbers less than 1E-99 apart are equal.

    That takes two numbers under 1E-87. All others compare as plain Decimals do.
    """
    if a == b or (a.adjusted() < _TINY and b.adjusted() < _TINY and not subtract(a, b)):
        return 0
    return 1 if a > b else -1


def compares_plainly(x: Decimal) -> bool:
    """Whether `compare` agrees with Python for this number and any other."""
    return x.adjusted() >= _TINY


# The scanner skips blanks, a second point and a second E, and lets signs pile up before the digits.
_NUMBER = re.compile(rb"([-+ ]*)([0-9. ]*)(?:E([-+ E]*)([0-9. E]*))?")
_LONGEST_LITERAL = 79


def read_number(text: bytes, start: int) -> tuple[Decimal, int]:
    """The value of the literal at `start`, and the index after it."""
    return _scan(text, start, start + _LONGEST_LITERAL)


def val(text: bytes) -> Decimal:
    """VAL: the number that the text begins with, or zero."""
    return _scan(text, 0, len(text))[0]


def _scan(text: bytes, start: int, limit: int) -> tuple[Decimal, int]:
    """Ten significant digits count and the rest are dropped. Of the exponent, the last two digits count."""
    match = _NUMBER.match(text, start, limit)
    assert match  # every part is optional
    signs, mantissa, power_signs, power_digits = match.groups(b"")
    whole, _, fraction = mantissa.replace(b" ", b"").partition(b".")
    fraction = fraction.replace(b".", b"")
    digits = (whole + fraction).lstrip(b"0")
    if not digits:
        return ZERO, match.end()
    downwards = power_signs.count(b"-") % 2
    power = int(power_digits.translate(None, b". E")[-2:] or 0)
    exponent = len(digits) - len(fraction) - 1 + (-power if downwards else power)
    exponent = (exponent + 128) % 256 - 128
    if abs(exponent) > 99:
        if downwards:
            return ZERO, match.end()
        raise BasicError(16)
    kept = digits[:10]
    value = scaled(int(kept), exponent + 1 - len(kept))
    return negate(value) if signs.count(b"-") % 2 else value, match.end()


_BINARY_MARK = 0xB2


def to_bytes(x: Decimal) -> bytes:
    """The eight bytes in memory: exponent, sign, and twelve digits packed in pairs."""
    digits, exponent = split(x)
    return bytes.fromhex(f"{exponent & 255:02x}{0x80 if digits < 0 else 0:02x}{abs(digits):012}")


def from_bytes(cell: bytes) -> Decimal:
    """The number in eight bytes, packed or in the binary form that LEN, PEEK, AND and the like leave.

    POKE can write bytes that are no number. Digits above 9 and exponents above 99 are read as the highest.
    """
    cell = cell[:8].ljust(8, b"\0")
    if cell[4] == _BINARY_MARK:
        return Decimal(int.from_bytes(cell[5:7], signed=True))
    digits = int(cell[2:].hex().translate(str.maketrans("abcdef", "999999")))
    exponent = min(int.from_bytes(cell[:1], signed=True), 99)
    return scaled(-digits if cell[1] & 0x80 else digits, exponent - 11)
