import pytest

from basic.compiler.lines import compile_at
from basic.errors import BasicError
from basic.state.program import Position


def test_each_statement_knows_the_next(state, enter):
    first, second = enter('10 "L"A=1:B=2', "20 END")
    statement = compile_at(state, Position(first))
    assert (statement.line_number, statement.start, statement.next) == (10, 3, Position(first, 6))
    assert compile_at(state, statement.next).next == Position(second)


def test_the_good_part_of_a_broken_statement_is_carried_out(state, enter):
    (line,) = enter("10 A=1,B=2+")
    statement = compile_at(state, Position(line))
    with pytest.raises(BasicError, match=r"^ERROR 1$"):
        statement.run()
    assert [state.variables.load(state.variables.place(name)) for name in "AB"] == [1, 0]
