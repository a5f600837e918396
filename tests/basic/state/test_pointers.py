import pytest

from basic.errors import BasicError
from basic.state import addresses


def test_the_handler_is_kept_as_the_address_of_its_first_token(state, enter):
    (line,) = enter("10 END")
    assert (state.handler.line, state.memory.word(addresses.ERROR_HANDLER)) == (None, 0x8000)
    state.handler.line = line
    assert (state.handler.line, state.memory.word(addresses.ERROR_HANDLER)) == (line, line + 3)


def test_read_goes_from_item_to_item_of_the_lines_that_begin_with_data(state, enter):
    _, second, third = enter("10 A=1:DATA 9", "20 DATA 1,2", '30 "L"DATA 3')
    for line, offset in [(second, 2), (second, 4), (third, 5)]:
        assert state.data.next_item() == (line, offset)
        state.data.move_to(line, offset + 1)
    with pytest.raises(BasicError, match=r"^ERROR 4$"):
        state.data.next_item()
    state.data.rewind(third)
    assert state.data.next_item() == (third, 5)
