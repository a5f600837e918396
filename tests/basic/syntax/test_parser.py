import pytest
from lark import Tree

from basic.syntax.parser import parse
from basic.syntax.tokens import tokenise


def bracketed(tree):
    if not isinstance(tree, Tree):
        return tree
    text = " ".join(map(bracketed, tree.children))
    return f"({text})" if len(tree.children) > 1 else text


@pytest.mark.parametrize(
    ("text", "grouping"),
    [
        (b"1-2-3*4", "((1 - 2) - (3 * 4))"),
        (b"2^3^2", "(2 ^ (3 ^ 2))"),
        (b"SIN 30^2", "((SIN 30) ^ 2)"),
        (b"SIN -30^2", "(SIN (- (30 ^ 2)))"),
        (b"A OR B AND C<1", "((A OR B) AND (C < 1))"),
    ],
)
def test_binding(text, grouping):
    assert bracketed(parse(tokenise(text), 0, "expression").tree) == grouping


def test_one_statement_is_read_and_what_follows_is_left():
    assert parse(b"A=1:B=2)")[1:] == (3, None)
    assert parse(b"A=1:B=2)", 4)[1:] == (7, None)
