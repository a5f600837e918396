"""The machine's numeric functions."""

from decimal import ROUND_FLOOR, Context, Decimal
from enum import Enum

from basic.arithmetic import ONE, ZERO, add, compare, divide, from_bytes, multiply, subtract, to_bytes
from basic.errors import BasicError

PI = Decimal("3.141592654")
FIRST_SEED = bytes(8)
_WIDE = Context(30)
_PI = Decimal("3.14159265358979323846264338328")


class AngleUnit(Enum):
    DEGREE = 0
    RADIAN = 1
    GRAD = 2


_HALF_TURN = {AngleUnit.DEGREE: Decimal(180), AngleUnit.RADIAN: _PI, AngleUnit.GRAD: Decimal(200)}


def _need(condition: bool) -> None:
    if not condition:
        raise BasicError(39)


def sqr(x: Decimal) -> Decimal:
    _need(x >= 0)
    return add(_WIDE.sqrt(x), ZERO)


def ln(x: Decimal) -> Decimal:
    _need(x > 0)
    return add(_WIDE.ln(x), ZERO)


def log(x: Decimal) -> Decimal:
    _need(x > 0)
    return add(_WIDE.log10(x), ZERO)


def exp(x: Decimal) -> Decimal:
    return add(_WIDE.exp(x), ZERO)


def power(a: Decimal, b: Decimal) -> Decimal:
    _need(a >= 0 or b == integer(b))
    return add(_WIDE.power(a, b), ZERO) if a else ZERO


def integer(x: Decimal) -> Decimal:
    return x.to_integral_value(ROUND_FLOOR, _WIDE)


def absolute(x: Decimal) -> Decimal:
    return x.copy_abs()


def sign(x: Decimal) -> Decimal:
    return Decimal(compare(x, ZERO))


def _rebase(x: Decimal, old: int, new: int) -> Decimal:
    whole, rest = _WIDE.divmod(x, 1)
    minutes, rest = _WIDE.divmod(multiply(rest, old), 1)
    return add(whole, divide(add(minutes, divide(multiply(rest, old), new)), new))


def deg(x: Decimal) -> Decimal:
    return _rebase(x, 100, 60)


def dms(x: Decimal) -> Decimal:
    return _rebase(x, 60, 100)


def sin(x: Decimal, unit: AngleUnit) -> Decimal:
    x = _WIDE.remainder_near(_WIDE.divide(x, _HALF_TURN[unit]), 2)
    total = term = x = _WIDE.multiply(x, _PI)
    for n in range(2, 40, 2):
        term = _WIDE.divide(_WIDE.multiply(term, _WIDE.multiply(x, x)), -n * (n + 1))
        total = _WIDE.add(total, term)
    return add(total, ZERO)


def cos(x: Decimal, unit: AngleUnit) -> Decimal:
    return sin(_WIDE.fma(_HALF_TURN[unit], Decimal("0.5"), x), unit)


def tan(x: Decimal, unit: AngleUnit) -> Decimal:
    return divide(sin(x, unit), cos(x, unit))


def atn(x: Decimal, unit: AngleUnit) -> Decimal:
    for _ in range(20):
        x = _WIDE.divide(x, _WIDE.add(1, _WIDE.sqrt(_WIDE.fma(x, x, 1))))
    return multiply(x, _WIDE.divide(_WIDE.multiply(_HALF_TURN[unit], 2**20), _PI))


def asn(x: Decimal, unit: AngleUnit) -> Decimal:
    return multiply(2, atn(divide(x, add(ONE, sqr(subtract(ONE, multiply(x, x))))), unit))


def acs(x: Decimal, unit: AngleUnit) -> Decimal:
    return subtract(divide(_HALF_TURN[unit], 2), asn(x, unit))


def rnd(x: Decimal, seed: bytes) -> tuple[Decimal, bytes]:
    fraction = _WIDE.remainder(_WIDE.fma(from_bytes(seed), 23, Decimal("0.1234567")), 1)
    return (add(integer(multiply(fraction, x)), ONE) if x >= 1 else fraction), to_bytes(fraction)


def randomised(entropy: int) -> bytes:
    return to_bytes(divide(entropy % 9973, 9973))
