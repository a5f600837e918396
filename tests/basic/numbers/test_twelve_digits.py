"""Every operation against results recorded from the firmware's own routines."""

import decimal
from decimal import Decimal
from pathlib import Path

import pytest

from basic.errors import BasicError
from basic.numbers import arithmetic, functions

LINES = Path(__file__).with_name("twelve_digits.txt").read_text().splitlines()[1:]
UNITS = functions.AngleUnit.__members__


def disagreements(lines):
    for line in lines:
        question, answer = line.split(" = ")
        name, *words = question.split()
        operation = getattr(arithmetic, name, None) or getattr(functions, name)
        try:
            result = operation(*(UNITS.get(word) or Decimal(word) for word in words))
        except BasicError as error:
            result = str(error)
        if result != (answer if answer.startswith("ERROR") else Decimal(answer)):
            yield f"{line}, not {result}"


@pytest.mark.parametrize("name", sorted({line.split()[0] for line in LINES}))
def test_recorded_results(name):
    assert list(disagreements(line for line in LINES if line.split()[0] == name)) == []


def test_the_callers_decimal_context_plays_no_part():
    signals = [decimal.Inexact, decimal.Rounded, decimal.Clamped, decimal.Subnormal]
    with decimal.localcontext(decimal.Context(1, decimal.ROUND_UP, Emin=-1, Emax=1, traps=signals)):
        assert list(disagreements(LINES)) == []


def test_the_calculator_forensics_value_published_from_real_machines():
    x = Decimal(9)
    for name in ("sin", "cos", "tan", "atn", "acs", "asn"):
        x = getattr(functions, name)(x, functions.AngleUnit.DEGREE)
    assert x == Decimal("8.99998153428")
