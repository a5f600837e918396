import pytest

from basic.errors import BasicError


def test_lines_are_sorted_replaced_and_deleted(state, enter):
    lines = enter("30 C=3", "10 A=1", "20 B=2", "10 A=100", "20")
    program = state.program
    assert [(program.number(line), program.tokens(line)) for line in lines] == [(10, b"A=100"), (30, b"C=3")]


def test_a_line_is_found_by_number_or_by_label(state, enter):
    _, second = enter("10 END", '20 "X"END')
    assert state.program.find(20) == state.program.find(b"X") == second
    with pytest.raises(BasicError, match=r"^ERROR 11$"):
        state.program.find(15)


def test_a_program_that_is_too_long_leaves_the_old_one(state, enter):
    enter("10 A=1")
    before = state.program.image
    with pytest.raises(BasicError, match=r"^ERROR 13$"):
        state.program.replace_from(state.program.start, bytes(10043))
    assert state.program.image == before
