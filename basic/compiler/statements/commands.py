"""Commands for the prompt: RUN, GOTO, CONT, LIST and NEW."""

from typing import NoReturn

from basic.compiler.context import Context, Where, statement
from basic.errors import BasicError
from basic.numbers.values import WORD, whole
from basic.state import addresses
from basic.state.program import Position
from basic.state.state import State
from basic.state.statement import Action
from basic.state.stops import Asking, Finished, Listed
from basic.syntax.tokens import LAST_LINE_NUMBER, Line
from basic.syntax.tree import Node


def _require_mode(context: Context, mode: int, command: str) -> None:
    if not context.state.memory.ram[addresses.MODE] & mode:
        raise BasicError(
            26, f"{command} needs {'RUN' if mode == addresses.RUN_MODE else 'PRO'} mode: press MODE"
        )


def _require_program(context: Context) -> None:
    if context.state.program.end <= context.state.program.start:
        raise Finished


def _starter(context: Context, target: Node | None, command: str) -> Action:
    state, find = context.state, context.line_or_first(target)

    def start() -> None:
        _require_mode(context, addresses.RUN_MODE, command)
        _require_program(context)
        line = state.program.start if (found := find()) is None else found
        state.program.begin()
        if command == "RUN":
            state.variables.drop_main()
            state.reset(state.program.start_of(line))
        state.abandon()
        state.devices.display.clear()
        state.position = state.found = Position(line)

    return start


@statement(Where.PROMPT)
def run(context: Context, target: Node | None) -> Action:
    return _starter(context, target, "RUN")


def typed_goto(context: Context, target: Node | None) -> Action:
    """Like RUN, but variables and settings are kept."""
    return _starter(context, target, "GOTO")


@statement(Where.PROMPT)
def cont(context: Context) -> Action:
    def carry_on() -> None:
        _require_mode(context, addresses.RUN_MODE, "CONT")
        context.check_end()
        if not context.state.suspended:
            raise BasicError(1, "there is no stopped program to continue")
        context.state.devices.display.clear()
        if isinstance(stop := context.state.resume(), Asking):  # the prompt is lost
            raise Asking(b"?", False, stop.place, stop.then, stop.next_line)

    return carry_on


@statement(Where.PROMPT)
def list_(context: Context, target: Node | None) -> Action:
    program, value = context.state.program, context.value(target) if target else None

    def show() -> NoReturn:
        _require_mode(context, addresses.PRO_MODE, "LIST")
        _require_program(context)
        wanted = value() if value else None
        context.check_end()
        if isinstance(wanted, bytes):
            line = program.find(wanted)
        else:
            number = 0 if wanted is None else whole(wanted, range(LAST_LINE_NUMBER + 1))
            line = program.at_or_after(number, program.start)
        if program.is_over(line):
            raise BasicError(11, "there is no line with this number or a higher one")
        raise Listed(Line(program.number(line), program.tokens(line)))

    return show


@statement(Where.PROMPT)
def new(context: Context, address: Node | None) -> Action:
    """NEW alone leaves the program's start where it was. In RESERVE mode it erases the function keys."""
    state, start = context.state, context.whole(address, WORD) if address else None

    def erase() -> None:
        if in_reserve_mode(state):
            if address or not context.ends_well:
                raise BasicError(1, "in RESERVE mode, NEW takes no address")
            state.memory.write(addresses.reserve_start(state.memory.ram), bytes(addresses.RESERVE_SIZE + 1))
            return
        _require_mode(context, addresses.PRO_MODE, "NEW")
        wanted = start() if start else None
        context.check_end()
        if wanted is None:
            state.erase(state.program.start)
        else:
            erase_from(state, wanted)

    return erase


def erase_from(state: State, address: int) -> None:
    """NEW 0 puts the program at the lowest address, and NEW n at n."""
    ram = state.memory.ram
    lowest, top = (ram[addresses.RAM_FIRST_PAGE] << 8) + addresses.RESERVED_BYTES, state.memory.top
    if not address:
        ram[addresses.UNLOCKED] = 0xFF
    elif not lowest <= address < top:
        raise BasicError(25, f"with this memory, a program can begin from &{lowest:X} to &{top - 1:X}")
    state.erase(address or lowest)


def in_reserve_mode(state: State) -> bool:
    return bool(state.memory.ram[addresses.MODE] & addresses.RESERVE_MODE)
