from decimal import Decimal

import pytest

from basic.errors import BasicError
from basic.state.variables import short_name


def test_two_characters_of_a_name_count():
    assert [short_name(name) for name in ("SUM", "SUM$(", "A(")] == ["SU", "SU$(", "A("]


def test_a_string_is_made_on_assignment_and_cut_to_its_size(state):
    variables = state.variables
    variables.store(variables.place("AB$"), b"0123456789ABCDEFGH")
    assert variables.start == state.memory.top - 23
    assert variables.load(variables.place("AB$")) == b"0123456789ABCDEF"


def test_an_array_lies_row_by_row(state):
    first = state.variables.create("W(", 8, 2, 3).address
    assert state.variables.element("W(", 1, 2).address == first + 8 * (4 + 2)
    with pytest.raises(BasicError, match=r"^ERROR 9$"):
        state.variables.element("W(", 0, 4)


def test_the_headers_in_memory_describe_every_variable(state):
    made = {name: state.variables.create(name, 8, 0, "(" in name) for name in ("X1", "X1$", "AB(", "A$(")}
    state.variables.reread()
    assert state.variables.entries == made


def test_a_string_that_a_forged_header_lays_over_a_number_shares_its_bytes(state):
    variables = state.variables
    variables.set_number("AB", Decimal(0))
    address = variables.create("AC$", 16).address
    state.memory.write(address - 1, bytes([31]))  # its size now takes in AB's header and value
    variables.reread()
    variables.set_number("AB", Decimal(5))
    variables.set_string("AC$", b"X" * 23 + b"\1\0\x42" + bytes(5))
    assert variables.number("AB") == 42
