"""Arithmetic where ten decimal digits, or the unit of angles, would otherwise show."""

import math
from collections.abc import Iterable

from pc1500.port.runtime.state import BasicError, state

_NUDGE = 1 + 1e-14  # so that a decimal half, which binary may hold a hair low, rounds up
_ABSOLUTE, _RELATIVE = 4e-11, 4e-13  # nearer to a whole number than the machine's digits can come
_UNITS = {"degree": math.pi / 180, "radian": 1.0, "grad": math.pi / 200}
_WORD = 32768


def digits_of(x: float) -> str:
    """Ten digits and an exponent, as in -1.234567890e+05."""
    if not -1e100 < x < 1e100:
        raise BasicError(37, "the result is larger than 9.999999999E 99")
    return f"{x * _NUDGE if abs(x) >= 1e-99 else 0.0:.9e}"


def rounded(x: float) -> float:
    """The number as the machine would store it. In binary 0.1 + 0.2 is not 0.3, but rounded it is."""
    return float(digits_of(x))


def floor(x: float) -> int:
    """INT. In binary 4.35 * 100 is a hair under 435, which `math.floor` would make 434."""
    nearest = round(x)
    return nearest if nearest - x < _ABSOLUTE + _RELATIVE * abs(x) else nearest - 1


def fraction(x: float) -> float:
    """X - INT X, without the binary error that the subtraction would bring to the front."""
    return max(0.0, round(x - floor(x), 12 - len(str(abs(int(x)))))) if abs(x) >= 1 else x - floor(x)


def whole(x: float, lowest: int = -_WORD, highest: int = _WORD - 1) -> int:
    """A number without its fraction, where the machine wants a count or a position."""
    result = int(x) if x == int(x) else int(rounded(x))
    if not lowest <= result <= highest:
        raise BasicError(19, f"{result} lies outside the range {lowest} to {highest}")
    return result


def through(first: float, last: float, step: float = 1, overshoot: bool = True) -> Iterable[float]:
    """The values of a FOR loop. It always runs once, and its limit and step are cut to whole numbers.

    ROM A03 goes on until the limit is reached, so 0 TO 10 STEP 3 ends with 12. A04 does not overshoot.
    """
    last, step = whole(last), whole(step)
    if not step:
        raise BasicError(19, "STEP is cut to a whole number, which must not be 0")
    first = rounded(first) if first % 1 else int(first)
    strides = (last - first) / step
    count = 1 + max(0, math.ceil(strides) if overshoot else math.floor(strides))
    if first % 1:
        return (rounded(first + index * step) for index in range(count))
    return range(int(first), int(first) + count * step, step)


def sign(x: float) -> int:
    return (x > 0) - (x < 0)


def is_true(bits: int) -> bool:
    """IF's test of what AND, OR or NOT has made. ROM A03 looks only at the sign and the low byte."""
    return bits > 0 and bits % 256 != 0


def power(base: float, exponent: float) -> float:
    """As `**`, but a fractional power of a negative number is an error and not a complex number."""
    if not base and exponent <= 0:
        raise BasicError(39, "zero can only be raised to a power above zero")
    result = math.pow(base, rounded(exponent) if base < 0 else exponent)
    if abs(result) >= 1e100:
        raise BasicError(39, "the power is larger than 9.999999999E 99")
    return result


def angles(unit: str) -> None:
    """Choose "degree", "radian" or "grad". The machine starts in degrees."""
    state.radians = _UNITS[unit]


def sin(x: float) -> float:
    """In the unit of `angles`. Like `cos`, it is exactly 0 where it should be."""
    x *= state.radians
    result = math.sin(x)
    return result if abs(result) > _RELATIVE * abs(x) else 0.0


def cos(x: float) -> float:
    x *= state.radians
    result = math.cos(x)
    return result if abs(result) > _RELATIVE * abs(x) else 0.0


def tan(x: float) -> float:
    if not (run := cos(x)):
        raise BasicError(37, "a right angle has no tangent")
    return sin(x) / run


def asin(x: float) -> float:
    return math.asin(x if abs(x) <= 1 else rounded(x)) / state.radians


def acos(x: float) -> float:
    return math.acos(x if abs(x) < 1 - _RELATIVE else rounded(x)) / state.radians


def atan(x: float) -> float:
    return math.atan(x) / state.radians


def deg(x: float) -> float:
    """Degrees.MMSS to decimal degrees."""
    degrees, rest = divmod(round(abs(x) * 10_000, 7), 10_000)
    minutes, seconds = divmod(rest, 100)
    return math.copysign(degrees + minutes / 60 + seconds / 3600, x)


def dms(x: float) -> float:
    """Decimal degrees to degrees.MMSS."""
    degrees, rest = divmod(float(f"{abs(x) * 3600:.12e}"), 3600)
    minutes, seconds = divmod(rest, 60)
    return math.copysign(degrees + minutes / 100 + seconds / 10_000, x)


def stir(seed: int) -> None:
    state.seed = (23 * seed + 1) % 10**12


def rnd(limit: float) -> float:
    """The machine's own sequence: a whole number from 1 to `limit`, or a fraction if that is under 1."""
    stir(int(f"{-limit:.11e}"[:13].replace(".", "")) if limit < 0 else state.seed)
    digits = state.seed // 100
    return floor(digits * limit / 10**10) + 1 if limit >= 1 else digits / 10**10
