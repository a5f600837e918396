"""What must hold for every number, whatever its last digits."""

import contextlib
import math
import random
from decimal import Decimal
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basic.errors import BasicError
from basic.numbers import arithmetic, functions, using
from basic.numbers.arithmetic import from_bytes, scaled, stored, to_bytes, val
from basic.numbers.formatting import plain
from basic.numbers.functions import AngleUnit

DIGITS = st.integers(10**11, 10**12 - 1) | st.sampled_from([0, 10**11, 10**12 - 1])
EXPONENTS = st.integers(-3, 3) | st.integers(-99, 99) | st.sampled_from([-99, 99])
NUMBERS = st.builds(
    lambda sign, digits, exponent: scaled(sign * digits, exponent - 11),
    st.sampled_from([1, -1]),
    DIGITS,
    EXPONENTS,
)
BINARY = [arithmetic.add, arithmetic.subtract, arithmetic.multiply, arithmetic.divide, functions.power]
UNARY = [getattr(functions, name) for name in ("sqr", "ln", "log", "exp", "integer", "sign", "deg", "dms")]
UNARY += [
    partial(getattr(functions, name), unit=unit)
    for name in ("sin", "cos", "tan", "asn", "acs", "atn")
    for unit in AngleUnit
]


@given(NUMBERS, NUMBERS)
def test_every_result_is_a_number_of_the_machine_or_one_of_its_errors(a, b):
    for operation in [partial(binary, b) for binary in BINARY] + UNARY + [arithmetic.negate]:
        try:
            result = operation(a)
        except BasicError as error:
            assert error.number in (37, 38, 39)
        else:
            assert from_bytes(to_bytes(result)) == result
            assert result or not result.is_signed()


@given(st.binary(min_size=8, max_size=8), NUMBERS)
def test_any_poked_bytes_can_be_calculated_with(cell, x):
    poked = from_bytes(cell)
    assert from_bytes(to_bytes(poked)) == poked
    assert 0 <= functions.rnd(Decimal(0), cell)[0] < 1
    with contextlib.suppress(BasicError):
        assert arithmetic.subtract(poked, x) == arithmetic.negate(arithmetic.subtract(x, poked))


def test_the_memory_forms():
    assert to_bytes(Decimal("-0.00123456789012")).hex(" ") == "fd 80 12 34 56 78 90 12"
    assert from_bytes(bytes.fromhex("01 02 03 04 b2 ff fa 05")) == -6


def test_storing_rounds_half_up_and_its_overflow_has_an_error_number():
    assert stored(Decimal("-1.00000000050")) == Decimal("-1.000000001")
    with pytest.raises(ArithmeticError) as caught:
        stored(Decimal("9.9999999995E99"))
    assert arithmetic.as_basic_error(caught.value).number == 37


@given(NUMBERS)
def test_val_reads_back_the_ten_digits_that_str_writes(x):
    digits, exponent = arithmetic.split(x.copy_abs())
    assert val(plain(x)) == scaled(digits // 100, exponent - 9).copy_sign(x)


def test_a_literal_ends_where_the_scanner_stops():
    assert arithmetic.read_number(b"A=1.5E-3-2", 2) == (Decimal("0.0015"), 8)


@given(st.text("#*+,.^&", max_size=20).map(str.encode), NUMBERS)
def test_a_mask_gives_its_width_or_an_error(text, x):
    try:
        mask = using.parse_mask(text)
        printed = using.print_number(x, mask)
        field = using.format_field(x, mask, 13)
    except BasicError as error:
        assert error.number in (12, 36)
    else:
        assert len(field) == 13
        assert not mask.whole or len(printed) == mask.whole + mask.fraction + 4 * (b"^" in text)


@pytest.mark.parametrize(
    ("ours", "true", "low", "high", "bound"),
    [
        (functions.sqr, math.sqrt, 0.01, 1000, 1e-11),
        (functions.ln, math.log, 2, 1000, 1e-10),
        (functions.exp, math.exp, -10, 10, 2e-10),
        (lambda x: functions.power(x, Decimal(3)), lambda x: x**3, 0.01, 1000, 1e-9),
        (partial(functions.sin, unit=AngleUnit.DEGREE), lambda x: math.sin(math.radians(x)), 1, 90, 2e-10),
        (partial(functions.atn, unit=AngleUnit.RADIAN), math.atan, 0.01, 10, 2e-10),
    ],
)
def test_relative_error_against_the_true_function(ours, true, low, high, bound):
    rng = random.Random(1500)
    for _ in range(500):
        x = Decimal(f"{rng.uniform(low, high):.10g}")
        assert float(ours(x)) == pytest.approx(true(float(x)), rel=bound, abs=0)
