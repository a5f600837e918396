"""A field book as the lines that are typed into the machine, from RUN to the CONT at the break."""

import datetime
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from basic.errors import BasicError, Halt
from pc1500.files import InputError
from pc1500.gravity.program import Program
from pc1500.machine import Machine, State
from pc1500.notice import Cure
from pc1500.operator.operator import Operator
from programs.ma1984.tape import CENTURY, clock, ten_digits

if TYPE_CHECKING:
    from programs.ma1984 import Survey

# Both programs take every fourth year for a leap year, which 1900 and 2100 are not.
FIRST_DAY, LAST_DAY = datetime.date(1900, 3, 1), datetime.date(2100, 2, 28)
MOST_ROWS = 256  # a subscript runs from 0 to 255
MAX_STEPS = 200_000  # some six times what the largest survey takes; only a damaged listing gets there
_ANSWERS = 5  # for each row

Stop = BasicError | Halt


def keys(survey: "Survey", year: int | None = None) -> Iterator[str]:
    """Every line that the operator types, from RUN to CONT. `year` overrides the answer to YEAR=."""
    if isinstance(survey.scale, tuple):
        cause = "the BASIC program takes one scale value, not a table of them"
        raise InputError(cause, cure=Cure("use {}", "port_only"))
    date = survey.date
    if not FIRST_DAY <= date <= LAST_DAY:
        raise InputError(f"the BASIC program's calendar runs from {FIRST_DAY} to {LAST_DAY}, not to {date}")
    yield "RUN"
    heading = (date.year - CENTURY if year is None else year, date.month, date.day, len(survey))
    yield from map(_figures, (*heading, survey.scale, survey.g_start, survey.g_end))
    columns = (survey.y, survey.x, survey.height, survey.time, survey.reading)
    for y, x, height, time, reading in zip(*columns, strict=True):
        yield from map(_figures, (y, x, height, clock(time), reading))
    yield "CONT"


def keys_of_rows(lines: list[str], rows: list[int]) -> list[str]:
    """From the keys of a whole survey, those of a survey of these rows alone."""
    run, year, month, day, _, scale, g_start, g_end, *answers, cont = lines
    chosen = (answer for row in rows for answer in answers[row * _ANSWERS : (row + 1) * _ANSWERS])
    return [run, year, month, day, str(len(rows)), scale, g_start, g_end, *chosen, cont]


def operate(machine: Machine, program: Program, survey: "Survey", year: int | None = None) -> Stop | None:
    """Load the program and type the survey. Returns what stopped it short, if anything did."""
    try:
        machine.load(program.image)
        return Operator(machine).follow(_when_wanted(machine, keys(survey, year)))
    except (BasicError, Halt) as stop:
        return stop


def _when_wanted(machine: Machine, lines: Iterator[str]) -> Iterator[str]:
    """A damaged listing may wait in the wrong place, and must not be given a number meant for another."""
    for line in lines:
        if (machine.state is State.INPUT) == (line in ("RUN", "CONT")) or machine.state is State.PAUSED:
            raise Halt(f"the display shows {machine.display.text!r} where {line} was to be typed")
        yield line


def number_in(machine: Machine, expression: str) -> float | None:
    """The value of a BASIC expression, or None if it has none yet, as with an array before its DIM."""
    try:
        value = machine.evaluate(expression)
    except BasicError:
        return None
    return float(value) if isinstance(value, Decimal) else None


def _figures(value: float) -> str:
    number = ten_digits(value)
    return f"{number:f}" if abs(number.adjusted()) < 10 else f"{number:E}".replace("+", "")
