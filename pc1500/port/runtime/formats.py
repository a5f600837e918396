"""Numbers as text and text as numbers, with and without USING, and the parts of a string."""

import re
from typing import NamedTuple

from pc1500.port.runtime.numbers import digits_of, whole
from pc1500.port.runtime.state import BasicError, Mask, state

_MASK = r"(&*)(([#*+,]*)(\.[#*+,]*)?(\^*))(&*)"
_NUMBER = r"([-+ ]*)([0-9. ]*)(?:E([-+ E]*)([0-9. E]*))?"
_MOST_PLACES, _LONGEST_STRING = 15, 80


class Using(NamedTuple):
    """USING among the items of `show` or `lprint`."""

    mask: str = ""


def using(mask: str = "") -> None:
    """Lay out what follows, as in "###.##". Decimals are cut, not rounded, and the sign takes a place."""
    match = re.fullmatch(_MASK, mask)
    if not match or (match[1] and match[6]):
        raise BasicError(12, f"{mask!r} is not a USING mask")
    before, marks, units, decimals, carets, after = match.groups("")
    now = state.mask if mask else Mask()
    if marks:
        places = [min(len(re.sub("[+,]", "", part)), _MOST_PLACES) for part in (units, decimals)]
        now = Mask(marks, max(places[0], 2 if carets else 0), places[1], now.string)
    state.mask = now._replace(string=len(before + after) or now.string)


def _parts(x: float, mask: Mask) -> tuple[str, str, str]:
    """The whole part, the point with its decimals, and the power of ten."""
    mantissa, _, power = digits_of(abs(x)).partition("e")
    digits, exponent = mantissa.replace(".", ""), int(power)
    is_short = exponent < 10 and len(digits.rstrip("0")) - exponent <= 10
    if "^" in mask.marks if mask.whole else not is_short:
        units, decimals, power = digits[0], digits[1:], f"E{exponent: 03}"
    elif exponent < 0:
        units, decimals, power = "0", "0" * (-exponent - 1) + digits, ""
    else:
        units, decimals, power = digits[: exponent + 1].ljust(exponent + 1, "0"), digits[exponent + 1 :], ""
    if mask.whole:
        return units, f".{decimals}".ljust(mask.fraction, "0")[: mask.fraction], power
    return units, f".{decimals}".rstrip("0").rstrip("."), power


def laid_out(value: float | str, most_decimals: int = _MOST_PLACES) -> str:
    """An item of PRINT or LPRINT. `most_decimals` counts the point, and bears only on a power of ten."""
    mask = state.mask
    if isinstance(value, str):
        return value[: mask.string].ljust(mask.string) if mask.string else value
    units, decimals, power = _parts(value, mask)
    sign = "-" if value <= -1e-99 else "+" if "+" in mask.marks else " "
    if "," in mask.marks:
        units = f"{int(units):,}"
    if mask.whole and len(units) >= mask.whole:
        raise BasicError(36, "the number does not fit its USING mask")
    if "*" in mask.marks:
        units = units.rjust(mask.whole - 1, "*")
    return (sign + units).rjust(mask.whole) + (decimals[:most_decimals] if power else decimals) + power


def text(x: float) -> str:
    """STR$: at most ten digits, and a power of ten where they would not do."""
    if -1e10 < x < 1e10 and x == int(x):
        return str(int(x))
    return ("-" if x <= -1e-99 else "") + "".join(_parts(x, Mask()))


def val(string: str) -> float:
    """VAL: the first ten digits of the number that the string begins with, or zero."""
    match = re.match(_NUMBER, string)
    assert match  # every part is optional
    signs, mantissa, power_signs, power = match.groups("")
    units, _, decimals = mantissa.replace(" ", "").partition(".")
    decimals = decimals.replace(".", "")
    digits = (units + decimals).lstrip("0")
    exponent = int(re.sub(r"\D", "", power)[-2:] or 0) * (-1) ** power_signs.count("-")
    size = float(f"{digits[:10] or 0}e{exponent - len(decimals) + len(digits[10:])}")
    if size >= 1e100:
        raise BasicError(16, "the number is too large to be read")
    return -size if signs.count("-") % 2 else size


def asc(string: str) -> int:
    return ord(string[0]) if string else 0


def char(code: float) -> str:
    """CHR$."""
    return chr(whole(code, 0, 255)).strip("\0")


def left(string: str, count: float) -> str:
    return string[: whole(count, 0, _LONGEST_STRING)]


def right(string: str, count: float) -> str:
    return string[max(0, len(string) - whole(count, 0, _LONGEST_STRING)) :]


def mid(string: str, first: float, count: float) -> str:
    """MID$, which counts from 1."""
    return left(string[whole(first, 1, _LONGEST_STRING) - 1 :], count)
