"""The port's own tape, laid out as the 1984 program prints it. It owes nothing to the interpreter."""

import math
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from programs.ma1984.reduction import Reduction
    from programs.ma1984.survey import Survey

WIDTH, SECOND_COLUMN = 36, 18  # characters, at the smallest size
CENTURY = 1900  # the program counts years from here
# The rows under each point's number, and the fields of `Reduction` that they show.
RESULT_ROWS = (("gravity",), ("lon", "lat"), ("free_air", "bouguer"))
# Each result's label and USING mask. The mask's first place is for the sign.
FORMATS = {
    "gravity": ("Gg=", "#######.###"),
    "lon": ("L=", "####.####"),
    "lat": ("B=", "####.####"),
    "free_air": ("GF=", "####.##"),
    "bouguer": ("GB=", "####.##"),
}

_TEN_DIGITS = Context(prec=10, rounding=ROUND_HALF_UP)


def ten_digits(value: float) -> Decimal:
    """The value as the calculator would hold it."""
    return _TEN_DIGITS.create_decimal(repr(float(value))).normalize(_TEN_DIGITS)


def clock(hours: float) -> float:
    """Decimal hours as H.MMSS: 13.5 is 13.30."""
    return _sexagesimal(round(hours * 3600, 3))  # to the millisecond, or 13:01 could be 13:00:59.99...


def cell(quantity: str, value: float) -> str:
    """One labelled result. The printer cuts digits off; the program adds a half first, except to gravity."""
    label, mask = FORMATS[quantity]
    if quantity in ("lon", "lat"):
        value = _sexagesimal(value * 3600) + 0.00005  # 59.7 seconds print as 60
    elif quantity != "gravity":
        value += math.copysign(0.005, value)
    decimals = len(mask.partition(".")[2])
    whole, _, fraction = f"{ten_digits(abs(value)):f}".partition(".")
    figure = f"{'-' if value < 0 else ' '}{whole}.{fraction[:decimals].ljust(decimals, '0')}"
    return label + figure.rjust(len(mask))


def fits(quantity: str, value: float) -> bool:
    """Whether the mask holds this result. If not, the port prints wider and the calculator stops."""
    return len(cell(quantity, value)) == len("".join(FORMATS[quantity]))


def tape_rows(survey: "Survey", reduction: "Reduction") -> list[str]:
    """The whole tape: the field book, then the results of each point between the bases.

    Gravity is in mGal, lengths in metres, times H.MMSS and angles D.MMSS, as in the paper's Table 2.
    """
    rows = list(_field_book(survey))
    for point in range(1, len(survey) - 1):
        rows.append(f"    {point}")
        for quantities in RESULT_ROWS:
            rows.append(_row(*(cell(name, float(getattr(reduction, name)[point])) for name in quantities)))
    return rows


def _field_book(survey: "Survey") -> Iterator[str]:
    yield f"{survey.date.year - CENTURY:5}{survey.date.month:5}{survey.date.day:5}"
    scale = " TABLE" if isinstance(survey.scale, tuple) else _plain(survey.scale)
    heading = f" {_plain(len(survey))} {scale} {_plain(survey.g_start)} {_plain(survey.g_end)}"
    yield from (heading[start : start + WIDTH].rstrip() for start in range(0, len(heading), WIDTH))
    columns = (survey.y, survey.x, survey.height, survey.time, survey.reading)
    for number, (y, x, height, time, reading) in enumerate(zip(*(c.tolist() for c in columns), strict=True)):
        yield f"    {number}"
        yield _row("Y=" + _plain(y), "X=" + _plain(x))
        yield _row("H=" + _plain(height), "T=" + _plain(clock(time)))
        yield "G=" + _plain(reading)


def _row(left: str, right: str = "") -> str:
    return (left.ljust(SECOND_COLUMN) + right).rstrip()


def _plain(value: float) -> str:
    """A sign or a blank, then the number in full if ten places hold it, or else with an exponent."""
    number = ten_digits(abs(value))
    text = f"{number:f}"
    if len(text.replace(".", "")) > 10:
        power = number.adjusted()
        text = f"{number.scaleb(-power, _TEN_DIGITS):f}E{power: 03}"
    return ("-" if value < 0 else " ") + text


def _sexagesimal(total_seconds: float) -> float:
    minutes, seconds = divmod(abs(total_seconds), 60)
    return math.copysign(minutes // 60 + minutes % 60 / 100 + seconds / 10_000, total_seconds)
