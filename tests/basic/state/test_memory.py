from decimal import Decimal

from basic.state.addresses import NUMBERS


def test_a_number_is_packed_when_its_bytes_are_read(state):
    state.memory.numbers[NUMBERS] = Decimal("-123.5")
    assert state.memory.read(NUMBERS, 8).hex() == "0280123500000000"


def test_writing_one_byte_changes_the_number(state):
    state.memory.numbers[NUMBERS] = Decimal("1.5")
    state.memory.write(NUMBERS, bytes([2]))
    assert state.memory.numbers[NUMBERS] == 150
