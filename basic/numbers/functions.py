"""Every numeric function of the machine. The digit-by-digit ones have modules of their own."""

from decimal import ROUND_DOWN, ROUND_FLOOR, Decimal

from basic.errors import BasicError
from basic.numbers.arithmetic import ONE, WIDE, ZERO, add, divide, from_bytes, multiply, negate, scaled, split
from basic.numbers.logarithms import exp, ln, log, power, sqr
from basic.numbers.trigonometry import PI, AngleUnit, acs, asn, atn, cos, sin, tan

__all__ = [
    "FIRST_SEED", "PI", "AngleUnit", "absolute", "acs", "asn", "atn", "cos", "deg", "dms", "exp", "integer",
    "ln", "log", "power", "randomised", "rnd", "sign", "sin", "sqr", "tan",
]  # fmt: skip

_SIX_TENTHS = scaled(6, -1)


def integer(x: Decimal) -> Decimal:
    """INT, which rounds down."""
    return x.to_integral_value(ROUND_FLOOR, WIDE)


def absolute(x: Decimal) -> Decimal:
    return x.copy_abs()


def sign(x: Decimal) -> Decimal:
    return x.compare(ZERO, WIDE)


def deg(x: Decimal) -> Decimal:
    """Degrees.MMSS to decimal degrees."""
    coarse, seconds = _cut(x, 2)
    degrees, minutes = _cut(coarse, 0)
    return add(degrees, divide(add(minutes, divide(seconds, _SIX_TENTHS)), _SIX_TENTHS))


def dms(x: Decimal) -> Decimal:
    """Decimal degrees to degrees.MMSS. It cuts to ten digits, so DMS DEG 0.3015 is 0.3014999999."""
    degrees, fraction = _cut(x, 0)
    coarse, rest = _cut(add(degrees, multiply(fraction, _SIX_TENTHS)), 2)
    return _ten_digits(add(coarse, _ten_digits(multiply(rest, _SIX_TENTHS))))


def _cut(x: Decimal, decimals: int) -> tuple[Decimal, Decimal]:
    """A number up to so many decimals, and the rest of it."""
    head = WIDE.scaleb(WIDE.scaleb(x, decimals).to_integral_value(ROUND_DOWN, WIDE), -decimals)
    return head, WIDE.subtract(x, head)


def _ten_digits(x: Decimal) -> Decimal:
    digits, exponent = split(x.copy_abs())
    result = scaled(digits // 100, exponent - 9)
    return negate(result) if x.is_signed() else result


# The seed is twelve digits, packed like a number's in the last six of the eight bytes at &7B00.
FIRST_SEED = bytes.fromhex(f"{225_663_103_258:016}")


def rnd(x: Decimal, seed: bytes) -> tuple[Decimal, bytes]:
    """RND and the next seed: a whole number from 1 to x, or a fraction if x is under 1.

    The digits of a negative x replace the seed, so that the same sequence follows each time.
    """
    state = _next_state(-split(x)[0] if x < ZERO else _state(seed))
    result = scaled(state // 100, -10)
    if x >= ONE:
        if x.adjusted() >= 10:
            raise BasicError(39, "RND needs a number under 1E10")
        result = add(integer(multiply(result, x)), ONE)
    return result, _seed(seed, state)


def randomised(second: int, seed: bytes) -> bytes:
    """The seed after RANDOM, which stirs in the clock's second. TIME can set that as high as 99."""
    tens, units = divmod(second, 10)
    return _seed(seed, _next_state(_state(seed) + ((tens % 8 | 2) * 10 + units % 8) * 10**10))


def _next_state(state: int) -> int:
    return (23 * state + 1) % 10**12


def _state(seed: bytes) -> int:
    return int(from_bytes(bytes([11, 0]) + seed[2:]))


def _seed(old: bytes, state: int) -> bytes:
    return old[:1] + bytes.fromhex(f"{state:014}")
