"""SQR, LOG, LN, EXP and `^`, digit by digit.

Multiplying by 1 + 10^-n takes only a shift and an addition. LOG builds its argument from such factors
(2, 1.1, 1.01, ...) and adds up their logarithms; EXP takes its argument apart into those logarithms and
multiplies the factors. Both use thirteen consecutive factors, from the first that can matter. The method is
known as pseudo-division and pseudo-multiplication.

The loops work on whole numbers, so each `//` drops just the digits that the machine drops.
"""

from decimal import Decimal
from functools import lru_cache
from math import isqrt

from basic.errors import BasicError
from basic.numbers.arithmetic import ONE, WIDE, ZERO, add, divide, multiply, negate, scaled, split

STEPS = 13
_FINE = 7  # places


def _factor(place: int) -> tuple[int, int]:
    """10^place, and the first twelve digits of log(1 + 10^-place), rounded."""
    logarithm = WIDE.log10(WIDE.add(1, WIDE.scaleb(1, -place)))
    return 10**place, (int(WIDE.scaleb(logarithm, place + 13)) + 5) // 10


# Further down nothing changes: the shift leaves no digit, and the logarithm has the digits of log e.
_FACTORS = [_factor(place) for place in range(14)]
_FACTORS += _FACTORS[-1:] * 100
_LOG_E = scaled(_FACTORS[-1][1], -12)


def sqr(x: Decimal) -> Decimal:
    """The machine's long-hand square root is the true one, cut to twelve digits."""
    digits, exponent = split(x)
    if digits < 0:
        raise BasicError(39, "SQR needs a number that is not negative")
    half, odd = divmod(exponent, 2)
    return scaled(isqrt(digits * (10**12 if odd else 10**11)), half - 11)


def log(x: Decimal) -> Decimal:
    if x <= ZERO:
        raise BasicError(39, "LOG and LN need a number above zero")
    if x < ONE:
        return negate(_log(*split(divide(ONE, x))))
    return _log(*split(x))


def ln(x: Decimal) -> Decimal:
    return divide(log(x), _LOG_E)


@lru_cache(maxsize=256)  # a polynomial raises one base to several powers
def _log(digits: int, exponent: int) -> Decimal:
    """Grow a product from 1 towards the digits, keeping the gap between them scaled to the present place."""
    product, total = 10**11, 0
    gap = digits - product
    first = 12 - len(str(gap))
    gap *= 10**first
    for shift, logarithm in _FACTORS[first : first + STEPS]:
        count = 0
        while gap >= product:
            gap -= product
            product += product // shift
            count += 1
        total = 10 * total + count * logarithm
        gap *= 10
    return add(Decimal(exponent), scaled(total // 10**12, -12 - first))


def exp(x: Decimal) -> Decimal:
    return _ten_to(*split(multiply(x, _LOG_E)))


@lru_cache(maxsize=256)  # a loop works out the same power again and again
def _ten_to(digits: int, exponent: int) -> Decimal:
    if exponent >= 2:
        if digits < 0:
            return ZERO
        raise BasicError(37)
    if exponent >= 0:
        first, (whole, rest) = 0, divmod(abs(digits) * 10 ** (exponent + 1), 10**12)
    else:
        first, whole, rest = -exponent - 1, 0, abs(digits)
    counts = []
    for shift, logarithm in _FACTORS[first:_FINE]:
        count, rest = divmod(rest, logarithm)
        counts.append((shift, count))
        rest *= 10
    # The smallest factors come first, while their shifts keep only the product's leading 1.
    fine = 0
    for _, logarithm in _FACTORS[max(first, _FINE) : STEPS]:
        count, rest = divmod(rest, logarithm)
        fine = 10 * fine + count
        rest *= 10
    product = 10**12 + fine
    for shift, count in reversed(counts):
        while count:
            product += product // shift
            count -= 1
    result = scaled(product, whole - 12)
    return divide(ONE, result) if digits < 0 else result


def power(a: Decimal, b: Decimal) -> Decimal:
    """10^(b * LOG a), even for whole powers, so 17^4 is 83520.99999."""
    if not a:
        if b <= ZERO:
            raise BasicError(39, "zero can only be raised to a power above zero")
        return ZERO
    odd = False
    if a < ZERO:
        whole = int(b)
        if whole != b:
            raise BasicError(39, "a negative number can only be raised to a whole power")
        odd = whole % 2 == 1 and abs(whole) < 10**11  # the machine takes longer powers to be even
    try:
        result = _ten_to(*split(multiply(log(a.copy_abs()), b)))
    except BasicError:
        raise BasicError(39, "the power is larger than 9.999999999E 99") from None
    return negate(result) if odd else result
