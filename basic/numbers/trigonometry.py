"""The circular functions and their inverses, digit by digit, in degrees.

Turning a vector through the angle whose tangent is 10^-n takes only two shifts and two additions. TAN
takes its argument apart into such angles (45, 5.71, 0.573, ...) and turns a vector through them; ATN
turns a vector back to the axis and adds them up. The other four follow from these two.

The loops work on whole numbers, so each `//` drops just the digits that the machine drops.
"""

from decimal import Decimal
from enum import Enum
from functools import lru_cache

from basic.errors import BasicError
from basic.numbers.arithmetic import ONE, add, divide, multiply, negate, scaled, split, subtract
from basic.numbers.logarithms import STEPS, sqr


class AngleUnit(Enum):
    DEGREE = 0
    RADIAN = 1
    GRAD = 2


def _arctangent_of_one_in(n: int) -> int:
    """Gregory's series, in units of 10^-30 radians."""
    return sum((-1) ** (k // 2) * 10**30 // (k * n**k) for k in range(1, 40, 2))


_PI = 16 * _arctangent_of_one_in(5) - 4 * _arctangent_of_one_in(239)  # Machin's formula


def _turn(place: int) -> tuple[int, int]:
    """100^place, and the first twelve digits of arctan(10^-place) in degrees, rounded."""
    radians = _arctangent_of_one_in(10**place) if place else _PI // 4
    return 100**place, (180 * radians * 10 ** (place + 11) // _PI + 5) // 10


_FINE = 7  # from this place on the shift leaves no digit, and the angle has the digits of one radian
_TURNS = [_turn(place) for place in range(_FINE)]
_TURNS[5] = (_TURNS[5][0], _TURNS[5][1] - 1)  # the machine has this one angle rounded down instead of up
_RADIAN = _turn(_FINE)[1]

PI = scaled((_PI // 10**18 + 5) // 10, -11)
_DEGREE = AngleUnit.DEGREE  # a member is slow to look up
_DEGREES_IN = {AngleUnit.RADIAN: scaled(_RADIAN, -10), AngleUnit.GRAD: scaled(9, -1)}
_RIGHT_ANGLE, _HALF_TURN = Decimal(90), Decimal(180)


def sin(x: Decimal, unit: AngleUnit) -> Decimal:
    result = _sine(*_angle(*_degrees(x, unit)))
    return negate(result) if x.is_signed() else result


def cos(x: Decimal, unit: AngleUnit) -> Decimal:
    octant, tangent, secant = _angle(*_degrees(x, unit))
    return _sine((octant + 2) % 8, tangent, secant)


def tan(x: Decimal, unit: AngleUnit) -> Decimal:
    octant, tangent, _ = _angle(*_degrees(x, unit))
    if octant % 4 in (1, 2):
        if not tangent:
            raise BasicError(37, "a right angle has no tangent")
        tangent = divide(ONE, tangent)
    return negate(tangent) if x.is_signed() != (octant % 4 >= 2) else tangent


def _sine(octant: int, tangent: Decimal, secant: Decimal) -> Decimal:
    result = divide(ONE if octant % 4 in (1, 2) else tangent, secant)
    return negate(result) if octant >= 4 else result


def _degrees(x: Decimal, unit: AngleUnit) -> tuple[int, int]:
    """The digits and exponent of an angle's size in degrees.

    Radians and grads are converted and rounded to eleven digits, upwards from a last digit of 4, which
    makes SIN PI zero. A carry out of the first digit is lost, and leaves an angle of zero.
    """
    if unit is _DEGREE:
        return split(x.copy_abs())
    try:
        digits, exponent = split(multiply(x.copy_abs(), _DEGREES_IN[unit]))
    except BasicError:
        raise BasicError(39, "the angle is 1E10 degrees or more") from None
    digits = (digits + 6) // 10 * 10
    return (digits, exponent) if digits < 10**12 else (0, 0)


@lru_cache(maxsize=256)  # SIN and COS of one angle often come together
def _angle(digits: int, exponent: int) -> tuple[int, Decimal, Decimal]:
    octant, tangent = _octant_and_tangent(digits, exponent)
    return octant, tangent, sqr(add(multiply(tangent, tangent), ONE))


def _octant_and_tangent(digits: int, exponent: int) -> tuple[int, Decimal]:
    """Which eighth of the circle holds an angle, and the tangent of its distance to the nearest axis."""
    if exponent < 0:
        return 0, _tangent(digits, 1 - exponent)
    if exponent >= 10:
        raise BasicError(39, "the angle is 1E10 degrees or more")
    eighth = 45 * 10**10  # whole turns are taken off eleven digits only, so the unit is 10^-10 degrees
    octant, angle = divmod(digits // 10 * 10**exponent, eighth)
    if octant % 2:
        angle = eighth - angle
    first = 12 - len(str(angle))
    return octant % 8, _tangent(angle * 10**first, first)


def _tangent(rest: int, first: int) -> Decimal:
    """The tangent of rest * 10^-(10 + first) degrees. `rise` is kept scaled to the present place."""
    turns = []
    for shift, angle in _TURNS[first:]:
        turns.append((shift, rest // angle))
        rest = rest % angle * 10
    # The fine turns share one angle and leave `run` alone, so one long division makes them all.
    rise, run = rest * 10 ** (STEPS - 1 - len(turns)) // _RADIAN * 10 ** len(turns), 10**12
    for shift, count in reversed(turns):
        rise //= 10
        while count:
            rise, run = rise + run, run - rise // shift
            count -= 1
    return divide(scaled(rise, -first), scaled(run, 0))


def atn(x: Decimal, unit: AngleUnit) -> Decimal:
    angle = _arctangent(x.copy_abs())
    return _in_unit(negate(angle) if x.is_signed() else angle, unit)


def asn(x: Decimal, unit: AngleUnit) -> Decimal:
    angle = _direction(x.copy_abs(), _other_side(x))
    return _in_unit(negate(angle) if x.is_signed() else angle, unit)


def acs(x: Decimal, unit: AngleUnit) -> Decimal:
    angle = _direction(_other_side(x), x.copy_abs())
    return _in_unit(subtract(_HALF_TURN, angle) if x.is_signed() else angle, unit)


def _other_side(x: Decimal) -> Decimal:
    """The root of 1 - x*x."""
    try:
        return sqr(subtract(ONE, multiply(x, x)))
    except BasicError:
        raise BasicError(39, "ASN and ACS need a number from -1 to 1") from None


def _direction(rise: Decimal, run: Decimal) -> Decimal:
    return _arctangent(divide(rise, run)) if run else _RIGHT_ANGLE


def _arctangent(slope: Decimal) -> Decimal:
    """In degrees, for a slope that is not negative. A steep one is measured from the other axis."""
    steep = slope >= ONE
    rise, exponent = split(divide(ONE, slope) if steep else slope)
    first, run, total = -exponent, 10**11, 0
    coarse = _TURNS[first:]
    for shift, angle in coarse:
        total *= 10
        while rise >= run:
            rise, run = rise - run, run + rise // shift
            total += angle
        rise *= 10
    fine = 10 ** (STEPS - len(coarse))  # again one long division makes all the fine turns
    total = total * fine + rise * fine // 10 // run * _RADIAN
    result = scaled(total // 10**12, -10 - first)
    return subtract(_RIGHT_ANGLE, result) if steep else result


def _in_unit(degrees: Decimal, unit: AngleUnit) -> Decimal:
    return degrees if unit is _DEGREE else divide(degrees, _DEGREES_IN[unit])
