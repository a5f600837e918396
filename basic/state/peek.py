"""PEEK and POKE: memory as a program sees it, kept in step with what the interpreter holds in Python."""

from basic.state import addresses
from basic.state.memory import Memory
from basic.state.stacks import CALL_SIZE, LOOP_SIZE
from basic.state.state import State

_NO_MEMORY = 0xFF
_FIRST_LOOP, _FIRST_CALL = 0x38, 0xFF  # loops are stacked upwards in their page, and calls downwards


def peek(state: State, address: int) -> int:
    address = unmirrored(state.memory, address)
    if (byte := state.devices.bus.peek(address)) is not None:
        return byte
    if addresses.FOR_POINTER <= address <= addresses.PREVIOUS_LINE + 1:
        _write_pointers(state)
    return state.memory.read(address, 1)[0] if state.memory.is_ram(address) else _NO_MEMORY


def poke(state: State, address: int, value: int) -> None:
    address, memory = unmirrored(state.memory, address & 0xFFFF), state.memory
    state.devices.bus.poke(address, value)
    if not memory.is_ram(address):
        return
    memory.write(address, bytes([value]))
    is_pointer = addresses.RAM_END_PAGE <= address <= addresses.PROGRAM_END + 1
    if is_pointer or state.program.start <= address <= state.program.end:
        state.forget_compiled()
    is_pointer |= address - addresses.VARIABLES_START in (0, 1)
    if is_pointer or state.variables.start <= address < memory.top:
        state.variables.reread()


def _write_pointers(state: State) -> None:
    memory = state.memory
    memory.ram[addresses.FOR_POINTER] = _FIRST_LOOP + LOOP_SIZE * len(state.stacks.loops)
    memory.ram[addresses.GOSUB_POINTER] = _FIRST_CALL - CALL_SIZE * len(state.stacks.calls)
    memory.set_word(addresses.CURRENT_LINE, state.current.line_number or 0)
    memory.set_word(addresses.PREVIOUS_LINE, state.previous_line)
    if state.current.line_number is not None:
        memory.set_word(addresses.CURRENT_PROGRAM, state.program.start_of(state.position.line))


def unmirrored(memory: Memory, address: int) -> int:
    """System RAM is only partly decoded, so it answers at several addresses."""
    if 0x7000 <= address < 0x7600:
        return 0x7600 | address & 0x1FF
    return address - 0x400 if 0x7C00 <= address < 0x8000 and not memory.is_ram(address) else address
