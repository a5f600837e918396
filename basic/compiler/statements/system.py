"""Statements for the machine itself: its memory, its settings and its beeper."""

from collections.abc import Callable
from functools import partial

from basic.compiler.context import Context, Where, statement
from basic.errors import BasicError
from basic.numbers.arithmetic import ZERO
from basic.numbers.functions import randomised
from basic.numbers.values import BYTE, WORD, whole
from basic.state import addresses, peek, routine
from basic.state.statement import Action
from basic.state.timing import CYCLES_PER_TICK
from basic.syntax.lexer import end_of_statement
from basic.syntax.tokens import LAST_LINE_NUMBER
from basic.syntax.tree import Node, Token

# For each keyword: an address, the bits of it that change, and their new value.
_SETTINGS = {
    name: (addresses.MODE, addresses.ANGLE_BITS, bits) for name, bits in addresses.ANGLES.items()
} | {
    "TRON": (addresses.TRACING, 0xFF, 0x60),
    "TROFF": (addresses.TRACING, 0xFF, 0),
    "LOCK": (addresses.UNLOCKED, 0xFF, 0),
    "UNLOCK": (addresses.UNLOCKED, 0xFF, 0x60),
    "ON": (addresses.BEEP_OFF, 1, 0),
    "OFF": (addresses.BEEP_OFF, 1, 1),
}
_USUAL_PITCH, _USUAL_DURATION, _TICKS_BETWEEN_BEEPS = 8, 160, 6
_DEVICE_NAMES = (b"LCD", b"CMT", b"MGP")


@statement()
def setting(context: Context, keyword: Token) -> Action:
    ram, (address, changed, bits) = context.state.memory.ram, _SETTINGS[keyword]

    def run() -> None:
        ram[address] = ram[address] & ~changed | bits

    return run


@statement()
def beep_switch(context: Context, switch: Token) -> Action:
    return setting(context, switch)


@statement()
def beep(context: Context, times: Node, tone: Node | None, length: Node | None) -> Action:
    state, count = context.state, context.value(times)
    pitch = context.whole(tone, BYTE) if tone else lambda: _USUAL_PITCH
    duration = context.whole(length, range(LAST_LINE_NUMBER + 1)) if length else lambda: _USUAL_DURATION
    after_silence = context.position_at(end_of_statement(context.tokens, context.start))

    def run() -> None:
        wanted = ZERO if state.memory.ram[addresses.BEEP_OFF] & 1 else count()
        if isinstance(wanted, bytes):
            raise BasicError(0, "BEEP needs a number")
        if wanted <= 0:
            state.position = after_silence  # the rest of a silent BEEP is not even read
            return
        beeps, pitch_now, duration_now = whole(wanted, WORD) or len(WORD), pitch(), duration()
        context.check_end()
        for index in range(beeps):
            state.cycles += _TICKS_BETWEEN_BEEPS * CYCLES_PER_TICK if index else 0
            state.devices.beeper.beep(pitch_now, duration_now)

    return run


@statement()
def poke(context: Context, where: Node, *what: Node) -> Action:
    return _writing(context, partial(peek.poke_statement, context.state), where, what)


@statement()
def poke_port(context: Context, where: Node, *what: Node) -> Action:
    return _writing(
        context, lambda address, byte: context.state.devices.bus.poke_port(address, byte), where, what
    )


def _writing(
    context: Context, write: Callable[[int, int], None], where: Node, what: tuple[Node, ...]
) -> Action:
    start, values = context.whole(where, WORD), [context.whole(tree, BYTE) for tree in what]

    def run() -> None:
        for address, value in enumerate(values, start()):
            write(address & 0xFFFF, value())

    return run


@statement()
def call(context: Context, where: Node, target: Node | None) -> Action:
    address, locate = context.whole(where, WORD), context.place(target) if target else lambda: None

    def run() -> None:
        start, place = address(), locate()
        routine.check_variable(place)
        context.check_end()
        routine.call(context.state, context.line, start, place)

    return run


@statement()
def random(context: Context) -> Action:
    memory, clock = context.state.memory, context.state.devices.clock

    def run() -> None:
        seconds, seed = int(clock.read()[-2:]), memory.read(addresses.RANDOM_SEED, 8)
        memory.write(addresses.RANDOM_SEED, randomised(seconds, seed[:2] + (clock.chance() or seed[2:])))

    return run


@statement()
def opn(context: Context, device: Node | None) -> Action:
    """With no CE-158 attached there is nothing to redirect, so only the name is checked."""
    name = context.value(device) if device else lambda: b"LCD"

    def run() -> None:
        wanted = name()
        context.check_end()
        if wanted not in _DEVICE_NAMES:
            raise BasicError(34 if isinstance(wanted, bytes) else 1)

    return run


@statement(Where.PROGRAM)
def arun(context: Context) -> Action:
    """ARUN acts only when the machine is switched on."""
    context.skip_rest()
    return lambda: None
