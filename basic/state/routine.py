"""CALL: how a variable goes to machine code and back, and a program that is in the middle of it."""

from basic.devices.protocols import Entry, Returned
from basic.errors import BasicError, Halt
from basic.numbers.arithmetic import to_bytes
from basic.numbers.values import SIGNED_WORD, Binary, number, whole
from basic.state.peek import peek
from basic.state.program import Position
from basic.state.state import CLOCK, State
from basic.state.statement import Statement
from basic.state.stops import Finished, Stop
from basic.state.variables import Place
from basic.syntax.tokens import HEADER

IN_ROUTINE = -1  # as a position's offset: what runs next is `State.routine`, a few more instructions
TYPED_CALL = -2  # as that position's line

FIRST_REGISTER = 0x7A00  # eight bytes, where the firmware keeps the value in hand
BINARY_MARK, STRING_MARK = 0xB2, 0xD0  # in its fifth byte

# What the firmware happens to leave in the flags, and in X and A when there is no variable.
_CARRY, _INTERRUPTS, _ZERO, _OVERFLOW, _HALF_CARRY = (1 << bit for bit in range(5))
_SPARE_X, _SPARE_A = 0xC86C, 0x80
_INPUT_BUFFER = 0x7BB0


class KeyWanted(Stop):
    """Machine code waits for a key, and leaves the display as it is."""


def check_variable(place: Place | None) -> None:
    if place and (place.address is None or place is CLOCK):
        raise BasicError(7, "the variable after CALL must exist already")


def call(state: State, line: int, address: int, place: Place | None) -> None:
    """Set the machine code going. Until it returns, each step of the interpreter runs some more of it."""
    if not state.devices.processor:
        raise Halt(f"CALL &{address:04X} would run machine code, and there is no processor")
    processor, caller, after = state.devices.processor(), state.current, state.position
    is_typed = caller.line_number is None

    def go_on() -> None:
        if returned := processor.run():
            state.current, state.position = caller, after
            if place and returned.carry:
                _take_back(state, place, returned)
            if is_typed:
                raise Finished

    text = caller.end + (_INPUT_BUFFER if is_typed else line + HEADER)
    processor.start(Entry(address, text, *_hand_over(state, address, place)))
    if state.suspended and state.suspended.position.offset == IN_ROUTINE:
        state.suspended = None  # its registers have just been lost
    state.position = Position(TYPED_CALL if is_typed else line, IN_ROUTINE)
    where = caller.line_number, caller.tokens, caller.start, caller.end
    state.current = state.routine = Statement(go_on, state.position, *where, 0)


def _hand_over(state: State, address: int, place: Place | None) -> tuple[int, int, int]:
    """X, A and the flags. X is a number's value, or the address of a string with room for A characters."""
    _hold(state, address)
    if not place:
        has_colon = state.current.end < len(state.current.tokens)
        return _SPARE_X, _SPARE_A, _INTERRUPTS | _HALF_CARRY | (_CARRY if has_colon else 0)
    if "$" in place.name:
        assert place.address is not None
        state.memory.write(FIRST_REGISTER + 4, bytes([STRING_MARK, *place.address.to_bytes(2), place.size]))
        return place.address, place.size, _INTERRUPTS | _HALF_CARRY | _OVERFLOW
    value = whole(number(state.variables.load(place)), SIGNED_WORD)
    _hold(state, value)
    return value & 0xFFFF, 0, _INTERRUPTS | _ZERO | (_CARRY | _HALF_CARRY if value < 0 else 0)


def _hold(state: State, value: int) -> None:
    exponent_and_sign = to_bytes(Binary(value))[:2]
    state.memory.write(
        FIRST_REGISTER, bytes([*exponent_and_sign, 0, 0, BINARY_MARK, *(value & 0xFFFF).to_bytes(2), 0])
    )


def _take_back(state: State, place: Place, returned: Returned) -> None:
    x, length, _ = returned
    if "$" in place.name:
        text = bytes(peek(state, x + index & 0xFFFF) for index in range(min(length, place.size)))
        state.store(place, text)
    else:
        state.store(place, Binary(int.from_bytes(x.to_bytes(2), signed=True)))
