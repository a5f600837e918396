import pytest
from lark import Token

from basic.syntax.parser import parse
from basic.syntax.repair import is_supplied
from basic.syntax.tokens import tokenise


@pytest.mark.parametrize(
    ("text", "fault", "made_up"),
    [
        (b'A=1/0"X"', 5, [("NO_OPERATOR", "1")]),
        (b"A=(1/0", 6, [("OR", "OR"), ("NO_OPERAND", "1")]),
        (b"\xe8\x82", 0, [("NO_COMMAND", "27")]),
        (b"STEP 2", 0, [("NO_COMMAND", "1")]),
        (b"A=2+", 4, [("NO_OPERAND", "1")]),
        (b"IF A THEN", 5, [("NO_OPERAND", "1")]),
        (b"+1", 0, [("NO_COMMAND", "21")]),
        (b"READ 5", 2, [("NO_VARIABLE", "21")]),
        (b"FOR I=1", 5, [("NO_OPERAND", "1")]),
    ],
)
def test_a_placeholder_stands_where_the_statement_went_wrong(text, fault, made_up):
    parsed = parse(tokenise(text))
    supplied = list(parsed.tree.scan_values(lambda leaf: isinstance(leaf, Token) and is_supplied(leaf)))
    assert [(leaf.type, leaf.value) for leaf in supplied] == made_up
    assert {parsed.fault, *(leaf.start_pos for leaf in supplied)} == {fault}


def test_a_statement_cut_anywhere_still_has_a_tree():
    tokens = tokenise(b'IF A$(1,2)<"X"FOR I=-(1+2)TO LEN MID$(B$,1,2)STEP 2')
    for end in range(2, len(tokens)):
        assert parse(tokens[:end]).tree.data == "if_"
