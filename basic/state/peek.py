"""PEEK and POKE: memory as a program sees it, kept in step with what the interpreter holds in Python."""

from basic.state import addresses, unkept
from basic.state.memory import Memory
from basic.state.stacks import CALL_SIZE, LOOP_SIZE
from basic.state.state import State
from basic.syntax.tokens import HEADER

_NO_MEMORY = 0xFF
_COLUMNS = 5  # of a character
_FIRST_LOOP, _FIRST_CALL = 0x38, 0xFF  # loops are stacked upwards in their page, and calls downwards


def peek(state: State, address: int) -> int:
    address = unmirrored(state.memory, address)
    if (byte := state.devices.bus.peek(address)) is not None:
        return byte
    if addresses.FOR_POINTER <= address <= addresses.FOUND_LINE + 5:
        _write_pointers(state)
    return state.memory.read(address, 1)[0] if state.memory.is_ram(address) else _NO_MEMORY


def poke(state: State, address: int, value: int) -> None:
    address, memory = unmirrored(state.memory, address & 0xFFFF), state.memory
    state.devices.bus.poke(address, value)
    if not memory.is_ram(address):
        return
    memory.write(address, bytes([value]))
    if address in (addresses.FOR_POINTER, addresses.GOSUB_POINTER):
        _move_stack_pointer(state, address, value)
    elif address == addresses.OWN_CHARACTERS and not value:
        _note(state, unkept.OWN_LETTERS, "POKE", address)
    is_pointer = addresses.RAM_END_PAGE <= address <= addresses.PROGRAM_END + 1
    if is_pointer or state.program.start <= address <= state.program.end:
        state.forget_compiled()
    is_pointer |= address - addresses.VARIABLES_START in (0, 1)
    if is_pointer or state.variables.start <= address < memory.top:
        state.variables.reread()


def peek_function(state: State, address: int) -> int:
    note_if_unkept(state, "PEEK", address, is_write=False)
    return peek(state, address)


def poke_statement(state: State, address: int, value: int) -> None:
    note_if_unkept(state, "POKE", address, is_write=True)
    poke(state, address, value)


def note_if_unkept(state: State, by: str, address: int, is_write: bool) -> None:
    if area := unkept.area_at(unmirrored(state.memory, address), is_write):
        _note(state, area, by, address)


def _note(state: State, area: unkept.Area, by: str, address: int) -> None:
    if area not in state.unkept:
        state.unkept[area] = unkept.Use(by, address, state.current.line_number)


def _move_stack_pointer(state: State, address: int, value: int) -> None:
    """Programs leave loops and subroutines by moving a pointer back."""
    stacks = state.stacks
    loops, calls = len(stacks.loops), len(stacks.calls)
    if address == addresses.FOR_POINTER:
        loops, spare = divmod(value - _FIRST_LOOP, LOOP_SIZE)
    else:
        calls, spare = divmod(_FIRST_CALL - value, CALL_SIZE)
    if spare or not 0 <= loops <= len(stacks.loops) or calls > len(stacks.calls):
        _note(state, unkept.STACK_POINTERS, "POKE", address)
    else:
        stacks.keep(loops, calls)


def own_character(state: State, code: int) -> bytes | None:
    """The five columns of a character from 128 up, if the program has a table of them."""
    switch, page = state.memory.ram[addresses.OWN_CHARACTERS : addresses.OWN_CHARACTERS + 2]
    if switch & 0x7F:
        return None
    start = (page << 8) + _COLUMNS * (code - 0x80)
    return bytes(peek(state, start + column & 0xFFFF) for column in range(_COLUMNS))


def _write_pointers(state: State) -> None:
    memory = state.memory
    memory.ram[addresses.FOR_POINTER] = _FIRST_LOOP + LOOP_SIZE * len(state.stacks.loops)
    memory.ram[addresses.GOSUB_POINTER] = _FIRST_CALL - CALL_SIZE * len(state.stacks.calls)
    memory.set_word(addresses.CURRENT_LINE, state.current.line_number or 0)
    memory.set_word(addresses.PREVIOUS_LINE, state.previous_line)
    if state.current.line_number is not None:
        memory.set_word(addresses.CURRENT_PROGRAM, state.program.start_of(state.position.line))
    if state.found:
        line = state.found.line
        for index, word in enumerate(
            [line + HEADER, state.program.number(line), state.program.start_of(line)]
        ):
            memory.set_word(addresses.FOUND_LINE + 2 * index, word)


def unmirrored(memory: Memory, address: int) -> int:
    """System RAM is only partly decoded, so it answers at several addresses."""
    if 0x7000 <= address < 0x7600:
        return 0x7600 | address & 0x1FF
    return address - 0x400 if 0x7C00 <= address < 0x8000 and not memory.is_ram(address) else address
