"""Statements that decide what runs next."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

from basic.compiler.operands import failing
from basic.compiler.python import Code, called, labelled, lines, python
from basic.compiler.site import Site, Target, Where, compile_expression, shared_position, statement
from basic.compiler.statements.commands import typed_goto
from basic.errors import BasicError
from basic.numbers.values import Value
from basic.state.program import Position
from basic.state.stacks import Loop
from basic.state.statement import Action
from basic.state.stops import Break
from basic.state.variables import Place
from basic.syntax.lexer import after_commas
from basic.syntax.tree import Node, Token

_LONGEST_LIST = 80  # ON takes this item when its number is out of range, and no list is so long


class _Lines(dict[Value, Position]):
    """Where a statement jumps to, by label or number. Each line is looked for when it is first wanted."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def __missing__(self, target: Value) -> Position:
        position = shared_position(self._site.line_for(target), 0)
        if isinstance(target, bytes) or target == abs(int(target)):  # there is no end to the fractions
            self[target] = position
        return position


@statement()
def fault(site: Site, token: Token) -> Code:
    return failing(int(token), column=token.start_pos).after()


@statement(Where.PROGRAM)
def rem(site: Site) -> Code:
    return python("pass")


_IF = """\
if not {test}:
    state.position = {next_line}
    return
state.cycles += {cycles}
{then}"""


@statement(Where.PROGRAM)
def if_(site: Site, condition: Node, consequence: Node) -> Code:
    test = site.expression(condition).condition
    cycles_to_test = site.cycles
    then = site.code(consequence)
    cycles_if_true, site.cycles = site.cycles - cycles_to_test, cycles_to_test
    next_line = labelled(site.next_line, "next_line")
    return python(_IF, test=test, next_line=next_line, cycles=cycles_if_true, then=then)


@statement()
def goto(site: Site, target: Node | None) -> Code | Action:
    if site.is_typed:
        return typed_goto(site, target)
    return jump(site, target) if target else failing(1, "GOTO needs a line or a label").after()


def _line(site: Site, target: Code) -> Code:
    return python("{lines}[{target}]", lines=labelled(_Lines(site), "lines"), target=target)


def _jump(site: Site, line: Code, keyword: str) -> Code:
    if site.ends_line:
        return python("state.position = {}", line)
    return lines(line, called(site.check_last, keyword))


def _call(site: Site, line: Code) -> Code:
    if site.ends_well:
        back = labelled(site.next, "next_statement")
        return python("line = {line}\nstacks.call({back})\nstate.position = line", line=line, back=back)
    return lines(line, called(site.check_end))


@statement(Where.PROGRAM)
def jump(site: Site, target: Node) -> Code:
    return _jump(site, _line(site, site.expression(target).value), "GOTO")


@statement(Where.PROGRAM)
def gosub(site: Site, target: Node) -> Code:
    return _call(site, _line(site, site.expression(target).value))


@statement(Where.PROGRAM)
def return_(site: Site) -> Code:
    if site.ends_line:
        return python("state.position = stacks.come_back()")
    return called(site.check_last, "RETURN")


class _Items(dict[int, Callable[[], Value] | None]):
    """The list of ON, by number. The machine counts commas to the item that it wants, and reads no other."""

    def __init__(self, site: Site, first: int) -> None:
        self._site, self._first = site, first

    def __missing__(self, choice: int) -> Callable[[], Value] | None:
        if not 0 < choice <= _LONGEST_LIST:
            return self[_LONGEST_LIST]
        site = self._site
        start = after_commas(site.tokens, self._first, choice - 1)
        self[choice] = None if start is None else compile_expression(site.state, site.tokens, start)[0]
        return self[choice]


_ON = """\
item = {items}[whole_part({choice})]
if not item:
    return
{go}"""


@statement(Where.PROGRAM)
def on(site: Site, selector: Node, way: Token, *_: Node) -> Code:
    choice = site.expression(selector)
    value = python("number({})", choice.value) if choice.is_string else choice.value
    if way.is_supplied:
        return lines(value, failing(1, "ON needs GOTO or GOSUB here", site.end).after())
    site.skip_rest()
    line = _line(site, python("item()"))
    go = _call(site, line) if way == "GOSUB" else _jump(site, line, "ON ... GOTO")
    return python(_ON, items=labelled(_Items(site, way.start_pos + 2), "items"), choice=value, go=go)


@statement(Where.PROGRAM)
def on_error(site: Site, target: Node) -> Action:
    value = site.value(target)

    def run() -> None:
        wanted = value()
        is_off = not isinstance(wanted, bytes) and not int(wanted)
        site.state.handler.line = None if is_off else site.line_for(wanted, 0)

    return run


def _counter(site: Site, tree: Any) -> Target:
    if "$" in (name := tree.children[0]):
        return Target(failing(7, "a loop cannot count with a string", column=name.start_pos).after())
    return site.target(tree)


_FOR = """\
counter = {counter}
depth = stacks.depth_for_new_loop(counter.address)
state.store(counter, {start})
{open_loop}(counter, depth, signed_word({limit}, state.rom), signed_word({step}, state.rom))"""


@statement(Where.PROGRAM)
def for_(site: Site, target: Node, first: Node, last: Node, stride: Node | None) -> Code:
    state, counter, body = site.state, _counter(site, target), site.next
    start, limit = site.expression(first).value, site.expression(last).value
    step = site.expression(stride).value if stride else python("ONE")

    def open_loop(place: Place, depth: int, limit: int, step: int) -> None:
        if not step:
            raise BasicError(19, "STEP is cut to a whole number, which must not be 0")
        site.check_end()
        address = state.variables.place(place.name).address if place.address is None else place.address
        state.stacks.open_loop(depth, Loop(place.name, address or 0, Decimal(limit), Decimal(step), body))

    return python(_FOR, counter=counter.place, start=start, open_loop=open_loop, limit=limit, step=step)


# ROM A03 tests and then steps, so a loop can overshoot its limit; A04 steps and then tests.
_NEXT = """\
if (counter := {address}) != stacks.counter:
    stacks.close_inside(counter)
{test_and_step}
else:
    stacks.close_loop()"""
_STEP_A03 = """\
count, step = numbers[counter], stacks.step
if count > stacks.limit if step.is_signed() else count < stacks.limit:
    numbers[counter] = add(count, step)
    {again}"""
_STEP_A04 = """\
count = numbers[counter] = add(numbers[counter], stacks.step)
if count >= stacks.limit if stacks.step.is_signed() else count <= stacks.limit:
    {again}"""


@statement(Where.PROGRAM)
def next_(site: Site, target: Any) -> Code:
    counter = _counter(site, target)
    address = counter.address or python("({}).address", counter.place)
    again = python("state.position = stacks.body" if site.ends_well else "pass")  # or a stray token is next
    test_and_step = python(_STEP_A04 if site.state.rom == "a04" else _STEP_A03, again=again)
    return python(_NEXT, address=address, test_and_step=test_and_step)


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
