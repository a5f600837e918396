"""Statements that decide what runs next."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

from lark import Token

from basic.compiler.expressions import failing
from basic.compiler.site import Site, Where, expression_at, statement
from basic.compiler.statements.commands import typed_goto
from basic.errors import BasicError
from basic.numbers.arithmetic import ONE, add
from basic.numbers.values import is_true, number, signed_word
from basic.state.program import Position
from basic.state.stacks import Loop
from basic.state.statement import Action
from basic.state.stops import Break
from basic.state.variables import FIXED, Place
from basic.syntax.lexer import after_commas
from basic.syntax.parser import Node, is_supplied

_LONGEST_LIST = 80  # ON takes this item when its number is out of range, and no list is so long


@statement()
def fault(site: Site, token: Token) -> Action:
    return failing(int(token), column=token.start_pos).run


@statement(Where.PROGRAM)
def rem(site: Site) -> Action:
    return lambda: None


@statement(Where.PROGRAM)
def if_(site: Site, condition: Node, consequence: Node) -> Action:
    state, test, next_line = site.state, site.value(condition), site.next_line
    cycles_to_test = site.cycles
    then = site.action(consequence)
    cycles_if_true, site.cycles = site.cycles - cycles_to_test, cycles_to_test

    def run() -> None:
        if is_true(test(), state.rom):
            state.cycles += cycles_if_true
            then()
        else:
            state.position = next_line

    return run


@statement()
def goto(site: Site, target: Node | None) -> Action:
    if site.is_typed:
        return typed_goto(site, target)
    return jump(site, target) if target else failing(1, "GOTO needs a line or a label").run


@statement(Where.PROGRAM)
def jump(site: Site, target: Node) -> Action:
    state, value = site.state, site.value(target)

    def run() -> None:
        line = site.line_for(value())
        site.check_last("GOTO")
        state.position = Position(line)

    return run


@statement(Where.PROGRAM)
def gosub(site: Site, target: Node) -> Action:
    state, value, back = site.state, site.value(target), site.next

    def run() -> None:
        line = site.line_for(value())
        site.check_end()
        state.stacks.call(back)
        state.position = Position(line)

    return run


@statement(Where.PROGRAM)
def return_(site: Site) -> Action:
    def run() -> None:
        site.check_last("RETURN")
        site.state.position = site.state.stacks.come_back()

    return run


@statement(Where.PROGRAM)
def on(site: Site, selector: Node, way: Token, *_: Node) -> Action:
    """The machine counts commas to the item that it wants, and never reads the others."""
    state, value, first = site.state, site.value(selector), (way.start_pos or 0) + 2
    if not is_supplied(way):
        site.skip_rest()

    def run() -> None:
        choice = int(number(value()))
        if is_supplied(way):
            raise site.error(1, "ON needs GOTO or GOSUB here")
        commas = (choice if 0 < choice < _LONGEST_LIST else _LONGEST_LIST) - 1
        start = after_commas(site.tokens, first, commas)
        if start is None:
            return
        line = site.line_for(expression_at(state, site.line, start)[0]())
        if way == "GOSUB":
            state.stacks.call(site.next)
        else:
            site.check_last("ON ... GOTO")
        state.position = Position(line)

    return run


@statement(Where.PROGRAM)
def on_error(site: Site, target: Node) -> Action:
    value = site.value(target)

    def run() -> None:
        wanted = value()
        is_off = not isinstance(wanted, bytes) and not int(wanted)
        site.state.handler.line = None if is_off else site.line_for(wanted, 0)

    return run


def _counter(site: Site, target: Any) -> Callable[[], Place]:
    if "$" in target.children[0]:
        return failing(7, "a loop cannot count with a string", column=target.children[0].start_pos).run
    return site.place(target)


@statement(Where.PROGRAM)
def for_(site: Site, target: Node, first: Node, last: Node, stride: Node | None) -> Action:
    state, locate, body = site.state, _counter(site, target), site.next
    start, limit, step = site.value(first), site.value(last), site.value(stride) if stride else lambda: ONE

    def run() -> None:
        place = locate()
        depth = state.stacks.depth_for_new_loop(place.address)
        state.store(place, start())
        limit_now, step_now = signed_word(limit(), state.rom), signed_word(step(), state.rom)
        if not step_now:
            raise BasicError(19, "STEP is cut to a whole number, which must not be 0")
        site.check_end()
        address = state.variables.place(place.name).address if place.address is None else place.address
        state.stacks.open_loop(
            depth, Loop(place.name, address or 0, Decimal(limit_now), Decimal(step_now), body)
        )

    return run


@statement(Where.PROGRAM)
def next_(site: Site, target: Any) -> Action:
    """ROM A03 tests and then steps, so a loop can overshoot its limit; A04 steps and then tests."""
    state, locate, ends_well = site.state, _counter(site, target), site.ends_well
    stacks, loops, numbers = state.stacks, state.stacks.loops, state.memory.numbers
    name, steps_first = target.children[0], state.rom == "a04"
    fixed_address = FIXED[name].address if name in FIXED and "$" not in name else None

    def run() -> None:
        address = fixed_address or locate().address
        if not loops or loops[-1].address != address:
            if (depth := stacks.depth_of(address)) is None:
                raise BasicError(2, "NEXT without a FOR for this variable")
            stacks.close_loops(depth + 1)
        _, counter, limit, step, body = loops[-1]
        count = numbers[counter]
        if steps_first:
            count = numbers[counter] = add(count, step)
            goes_on = count >= limit if step.is_signed() else count <= limit
        elif goes_on := count > limit if step.is_signed() else count < limit:
            numbers[counter] = add(count, step)
        if not goes_on:
            stacks.close_loops(len(loops) - 1)
        elif ends_well:  # otherwise the stray token comes next
            state.position = body

    return run


@statement(Where.PROGRAM)
def stop(site: Site) -> Action:
    def run() -> NoReturn:
        site.check_end()
        raise Break

    return run


@statement(Where.PROGRAM)
def end(site: Site) -> Action:
    def run() -> None:
        site.check_last("END")
        site.state.finish()

    return run
