from decimal import Decimal
from functools import partial

import pytest

from basic.compiler.context import compile_expression
from basic.errors import BasicError
from basic.numbers.arithmetic import in_twelve_digits
from basic.syntax.tokens import tokenise

LONG = '"' + "X" * 41 + '"'


def compiled(state, text):
    return partial(in_twelve_digits, compile_expression(state, tokenise(text.encode()), 0)[0])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2/3", Decimal("0.6666666667")),
        ("6AND &3", 2),
        ('"A"<"B"', 1),
        ('MID$("HELLO",2,3)+STR$ 1', b"ELL1"),
        (f"LEN LEFT$({LONG},1)+LEN ({LONG})", 42),
    ],
)
def test_value_is_the_same_every_time(state, text, value):
    run = compiled(state, text)
    assert [run(), run()] == [value, value]


@pytest.mark.parametrize(
    ("text", "number"),
    [('1+"A"', 17), ('U(1)+"A"', 6), ("1+", 1), (f"LEN {LONG}+LEN {LONG}", 15), ("-" * 2000 + "1", 14)],
    ids=lambda text: str(text)[:12],
)
def test_an_error_comes_when_the_code_runs(state, text, number):
    run = compiled(state, text)
    with pytest.raises(BasicError, match=rf"^ERROR {number}$"):
        run()


def test_open_calls_take_the_room_of_an_expression(state):
    run = compiled(state, "1+2")
    for _ in range(30):
        state.stacks.call(state.position)
    assert run() == 3
    state.stacks.call(state.position)
    with pytest.raises(BasicError, match=r"^ERROR 14$"):
        run()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1" + "+1" * 300, 301),
        ("1" + "=1" * 300, 1),
        ("(1=1)" + "AND (2=2)" * 300, 1),
        ("-(" * 48 + "1" + ")" * 48, 1),
        ('LEN (AB$+"X"' + '+""' * 300 + ")", 1),
    ],
    ids=lambda text: str(text)[:12],
)
def test_an_expression_may_be_deeper_than_python_can_read(state, text, value):
    assert compiled(state, text)() == value
