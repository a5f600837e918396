import decimal
from decimal import Decimal

import pytest

from basic import prompt
from basic.errors import BasicError
from basic.interpreter import Interpreter
from basic.state.program import Position
from basic.syntax.tokens import tokenise


@pytest.fixture
def state(state):
    return Interpreter(state.memory.user_ram, state.devices)


def run(state, first_line):
    state.position = Position(first_line)
    return state.run(1000)


def test_the_callers_decimal_context_plays_no_part_and_is_put_back(state, enter):
    (line,) = enter("10 A=100-1/3-99,B=1/0")
    with decimal.localcontext(decimal.Context(2, traps=[decimal.Inexact])) as context:
        assert run(state, line).number == 38
        assert prompt.evaluate(state, tokenise(b"A")) == Decimal("0.666666667")
        assert prompt.evaluate(state, tokenise(b"1-1/3*3")) == Decimal("1E-11")
        assert decimal.getcontext() is context


@pytest.mark.parametrize(
    ("item", "number", "offset"),
    [("2+,3", 1, 2), ("1/0", 38, 0), ("2)", 0, 1), ("9.999999999E99+9E89", 37, 0)],
)
def test_an_error_in_data_points_at_the_variable_of_read_and_at_the_item(state, enter, item, number, offset):
    first, _ = enter("10 READ A,B,C", f"20 DATA 1234567,{item}")
    error = run(state, first)
    assert isinstance(error, BasicError)
    assert (error.number, error.line, error.source[error.column :]) == (number, 10, b"B,C")
    assert (error.item.line, error.item.source[error.item.column :]) == (20, item[offset:].encode())
