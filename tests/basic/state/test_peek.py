from basic.state import addresses
from basic.state.peek import peek, poke


def test_system_ram_answers_at_its_mirror_and_missing_ram_reads_ff(state):
    poke(state, 0x7D00, 7)
    poke(state, 0x6000, 7)
    assert (peek(state, 0x7900), peek(state, 0x6000)) == (7, 0xFF)


def test_the_gosub_pointer_follows_the_stack(state):
    state.stacks.call(state.position)
    assert peek(state, addresses.GOSUB_POINTER) == 0xFF - 6


def test_only_a_poke_into_the_program_drops_what_was_compiled(state, enter):
    (line,) = enter("10 A=1")
    state.compiled_statements[state.position] = state.current
    poke(state, addresses.NUMBERS, 1)
    assert state.compiled_statements
    poke(state, line + 5, ord("2"))
    assert (state.program.tokens(line), state.compiled_statements) == (b"A=2", {})
