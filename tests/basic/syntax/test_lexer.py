import pytest

from basic.syntax.lexer import after_commas, end_of_statement, label_of, lexemes
from basic.syntax.tokens import tokenise


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (b'A$(1E-3)<="X', "ARRAY NUMBER ) <= STRING"),
        (b"SIN PI +[&FF", "FUNCTION CONSTANT + FUNCTION NUMBER"),
        (b"CLOAD M", "CLOAD MACHINE"),
        (b"PRINT M:REM A=1", "PRINT NAME : REM"),
    ],
)
def test_kinds(text, kinds):
    assert [lexeme.kind for lexeme in lexemes(tokenise(text))] == kinds.split()


def test_marks_inside_strings_do_not_count():
    line = b'"A,:",2:3,4'
    assert end_of_statement(line, 0) == 7
    assert [after_commas(line, 0, count) for count in range(3)] == [0, 6, None]


def test_a_label_may_be_followed_by_a_colon():
    assert [label_of(line) for line in (b'"A"B=1', b'"A":B=1', b"B=1")] == [(b"A", 3), (b"A", 4), (None, 0)]
