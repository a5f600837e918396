from decimal import Decimal

from basic.numbers.using import NO_MASK, parse_mask


def test_an_edit_resets_the_settings_and_keeps_the_variables(state, enter):
    state.store(state.variables.place("AB"), Decimal(5))
    state.mask, state.handler.line = parse_mask(b"###", NO_MASK), state.program.start
    state.stacks.call(state.position)
    enter("10 END")
    assert (state.mask, state.handler.line, state.stacks.calls) == (NO_MASK, None, [])
    assert state.variables.load(state.variables.place("AB")) == 5


def test_a_reset_clears_the_display_settings_and_not_their_neighbours(state):
    state.memory.write(0x7870, b"\1" * 16)
    state.reset(state.program.start)
    assert state.memory.read(0x7870, 16) == b"\1" + bytes(14) + b"\1"


def test_a_program_that_grows_into_the_variables_drops_them(state, enter):
    state.variables.create("A(", 8, 4, 249)
    enter("10 END")
    assert "A(" in state.variables.entries
    enter("20 REM" + "X" * 40)
    assert not state.variables.entries
