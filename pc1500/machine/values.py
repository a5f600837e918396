"""Python's numbers and text as the machine holds them. What it cannot hold is refused, never cut."""

import re
from decimal import Decimal, InvalidOperation, Overflow
from numbers import Rational, Real

from basic.numbers.arithmetic import WIDE, ZERO, stored
from pc1500.tape import SIGNS

_CODES = {ord(sign): code for code, sign in SIGNS.items()}
_FOREIGN = re.compile("[^ -Z^-~√¥π]")  # the three signs stand where ASCII has [ \ ]
_SMALLEST = Decimal("1E-99")


def to_number(value: object) -> Decimal:
    """Any real number of Python or NumPy, rounded to the ten digits that a variable keeps."""
    exact = _decimal(value)
    if not exact.is_finite():
        raise ValueError(f"the machine has no number {value}")
    try:
        number = stored(exact)
    except Overflow:
        raise ValueError(f"{exact:.10g} is too large: the machine stops at 9.999999999E99") from None
    if value and number.copy_abs() < _SMALLEST:
        raise ValueError(f"{exact:.10g} is too small: the machine has nothing between 0 and 1E-99")
    return number or ZERO


def _decimal(value: object) -> Decimal:
    if getattr(value, "shape", None) == () and getattr(value, "dtype", None) == "bool":
        value = bool(value)
    elif getattr(value, "shape", None) == ():  # a NumPy array with no dimensions holds one number
        value = value[()]  # type: ignore[index]
    try:
        if isinstance(value, Decimal):
            return value
        if isinstance(value, Rational):
            return WIDE.divide(int(value.numerator), int(value.denominator))
        if isinstance(value, Real):  # by its shortest spelling, so that a float32's 0.1 is 0.1
            return Decimal(str(value))
    except (InvalidOperation, TypeError):
        pass
    raise TypeError(f"a real number is needed, not {type(value).__name__}")


def to_string(value: object) -> bytes:
    """Text in the machine's codes. Bytes are taken as codes already."""
    if isinstance(value, bytes):
        if 0 in value:
            raise ValueError("a string cannot hold the code 0, which marks its end")
        return bytes(value)
    if not isinstance(value, str):
        raise TypeError(f"text is needed, not {type(value).__name__}")
    if foreign := _FOREIGN.search(value):
        raise ValueError(f"the PC-1500 has no character {foreign[0]!r}")
    return value.translate(_CODES).encode()


def to_keystrokes(line: str) -> bytes:
    """A typed line. Each character is the machine's code of that number, unless the line has a π or a √."""
    if foreign := re.search("[^\0-\xff√π]", line):
        raise ValueError(f"the PC-1500 has no character {foreign[0]!r}")
    return (line.translate(_CODES) if "π" in line or "√" in line else line).encode("latin-1")
