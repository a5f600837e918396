"""When a number that a port printed agrees with one that the machine printed."""

import re
from decimal import ROUND_DOWN, ROUND_HALF_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

DIGITS = 10  # that the machine keeps and prints
SLACK = 5  # in the last of them: each operation that led to a number may have lost half of one

# A sign may stand apart from its number, USING pads with stars, and the machine writes 1E+10 as 1E 10.
NUMBER = re.compile(
    r"(?:(?P<sign>(?<![-+])[-+]) *\$?)?(?:\*+(?=\d))?"
    r"(?P<digits>[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d+)?|\d+(?:\.\d+|\.(?=E))?|(?<![A-Za-z.])\.\d+)"
    r"(?P<power>E \d\d(?![\d.])|[Ee][-+]?\d{1,3}(?![\d.]))?",
    re.ASCII,
)
_EXACT = Context(prec=2500, traps=[])  # room for any two exponents side by side


class Number(NamedTuple):
    """A number of the machine's, as it was printed and as the machine held it."""

    printed: Decimal
    held: Decimal

    @property
    def is_cut(self) -> bool:
        """Whether USING or the display's edge chose its last digit. In free form no decimal ends in 0."""
        digits, last_place = self.printed.as_tuple().digits, _last_place(self.printed)
        return self.printed != self.held or (last_place < 0 and digits[-1] == 0)


class Rule(NamedTuple):
    digits: int = DIGITS
    may_round: bool = True  # where USING cuts, as a script's own formats do

    def gap(self, number: Number, port: Decimal) -> Decimal:
        """How far apart the two are, leaving aside what USING and the display's edge account for."""
        if number.is_cut:
            if cut_like(port, number.printed) == number.printed:
                return Decimal(0)
            rounded = (cut_like(number.held, port, way) for way in (ROUND_HALF_UP, ROUND_HALF_DOWN))
            if self.may_round and _last_place(port) <= _last_place(number.printed) and port in rounded:
                return Decimal(0)
        return _EXACT.subtract(port, number.held).copy_abs()

    def agrees(self, number: Number, port: Decimal, drift: Decimal = Decimal(0)) -> bool:
        """`drift` is how far the machine's rounding has been shown to move this number."""
        held = number.held
        if port == held:
            return True
        is_count = held.copy_abs() < 10**self.digits and is_whole(held) and is_whole(port)
        slack = 0 if is_count or not held else Decimal(SLACK).scaleb(held.adjusted() + 1 - self.digits)
        return self.gap(number, port) <= slack + drift

    def __str__(self) -> str:
        rounding = ", or be rounded there" if self.may_round else ""
        return (
            f"A number must be within {SLACK} in the last of {self.digits} digits, or within what the "
            "machine's rounding is shown to cost, and whole numbers must be equal. Where USING or the "
            f"display cut a number, the port's must have the digits that were printed{rounding}."
        )


def value_of(found: re.Match[str]) -> Decimal:
    """What `NUMBER` found, with as many decimals as were written."""
    sign = found["sign"] or ""
    return Decimal(sign + found["digits"].replace(",", "") + (found["power"] or "").replace(" ", "+"))


def cut_like(value: Decimal, model: Decimal, rounding: str = ROUND_DOWN) -> Decimal:
    """The value with as many decimals as the model has."""
    return value.quantize(model, rounding, _EXACT)


def is_whole(value: Decimal) -> bool:
    return value == value.to_integral_value()


def _last_place(value: Decimal) -> int:
    return int(value.as_tuple().exponent)
