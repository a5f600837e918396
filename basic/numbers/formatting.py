"""Numbers as text, without a mask.

Nothing here rounds: digits after the tenth are dropped. PRINT shows 2/3 as 6.666666667E-01 because
its expression has been through `stored`; STR$ (2/3) is 6.666666666E-01.
"""

from decimal import ROUND_DOWN, Context, Decimal

from basic.numbers.arithmetic import split

_SHOWN = Context(10, ROUND_DOWN, Emin=-999, Emax=999, clamp=0, traps=[])


def ten_digits(x: Decimal) -> tuple[bytes, int]:
    """The digits that can be shown, and the exponent of the first."""
    digits, exponent = split(x)
    return b"%010d" % (abs(digits) // 100), exponent


def around_point(digits: bytes, exponent: int) -> tuple[bytes, bytes]:
    """The whole part and the decimals."""
    if exponent < 0:
        return b"0", b"0" * (-exponent - 1) + digits
    return digits[: exponent + 1].ljust(exponent + 1, b"0"), digits[exponent + 1 :]


def power_of_ten(exponent: int) -> bytes:
    return b"E% 03d" % exponent


def free_form(x: Decimal) -> tuple[bytes, bytes, bytes]:
    """The whole part, the point with its decimals, and the power of ten; the last two may be empty.

    A number is written out if that takes at most ten whole digits and at most nine decimals.
    """
    size = _SHOWN.normalize(x.copy_abs())
    exponent = size.adjusted()
    whole, point, decimals = f"{size:f}".encode().partition(b".")
    if exponent < 10 and len(decimals) < 10:
        return whole, point + decimals, b""
    whole, point, decimals = f"{_SHOWN.scaleb(size, -exponent):f}".encode().partition(b".")
    return whole, point + decimals, power_of_ten(exponent)


def plain(x: Decimal) -> bytes:
    """The number as STR$ gives it."""
    return (b"-" if x.is_signed() else b"") + b"".join(free_form(x))
