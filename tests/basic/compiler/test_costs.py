import pytest

from basic.compiler.costs import cost_of
from basic.state.timing import CYCLES
from basic.syntax.parser import parse
from basic.syntax.tokens import tokenise


def cost(text):
    return cost_of(parse(tokenise(text), 0, "expression").tree)


@pytest.mark.parametrize(
    ("text", "stack"),
    [(b"1", 0), (b"-(1)", 4), (b"1+2+3", 12), (b"1+2*3", 22), (b"1+SIN (3)", 14), (b"MID$(A$,1,2)", 26)],
)
def test_stack(text, stack):
    assert cost(text).stack == stack


def test_each_part_adds_its_time():
    parts = ("letter", "*", "SIN", "brackets", "name")
    assert cost(b"A*SIN (AB)").cycles == sum(CYCLES[part] for part in parts)
    assert cost(b'LEFT$("A",1)').cycles == sum(CYCLES[part] for part in ("LEFT$", "string", "number"))
