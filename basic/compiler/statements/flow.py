"""Statements that decide what runs next."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

from basic.compiler.context import Context, Target, Where, compile_expression, shared_position, statement
from basic.compiler.operands import failing
from basic.compiler.python import Code, called, labelled, lines, python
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

    def __init__(self, context: Context) -> None:
        self._context = context

    def __missing__(self, target: Value) -> Position:
        position = shared_position(self._context.line_for(target), 0)
        if isinstance(target, bytes) or target == abs(int(target)):  # there is no end to the fractions
            self[target] = position
        return position


@statement()
def fault(context: Context, token: Token) -> Code:
    return failing(int(token), column=token.start_pos).after()


@statement(Where.PROGRAM)
def rem(context: Context) -> Code:
    return python("pass")


_IF = """\
if not {test}:
    state.position = {next_line}
    return
state.cycles += {cycles}
{then}"""


@statement(Where.PROGRAM)
def if_(context: Context, condition: Node, consequence: Node) -> Code:
    test = context.expression(condition).condition
    cycles_to_test = context.cycles
    then = context.code(consequence)
    cycles_if_true, context.cycles = context.cycles - cycles_to_test, cycles_to_test
    next_line = labelled(context.next_line, "next_line")
    return python(_IF, test=test, next_line=next_line, cycles=cycles_if_true, then=then)


@statement()
def goto(context: Context, target: Node | None) -> Code | Action:
    if context.is_typed:
        return typed_goto(context, target)
    return jump(context, target) if target else failing(1, "GOTO needs a line or a label").after()


def _line(context: Context, target: Code) -> Code:
    return python("{lines}[{target}]", lines=labelled(_Lines(context), "lines"), target=target)


def _jump(context: Context, line: Code, keyword: str) -> Code:
    if context.ends_line:
        return python("state.position = state.found = {}", line)
    return lines(line, called(context.check_last, keyword))


def _call(context: Context, line: Code) -> Code:
    if context.ends_well:
        back = labelled(context.next, "next_statement")
        return python(
            "line = {line}\nstacks.call({back})\nstate.position = state.found = line", line=line, back=back
        )
    return lines(line, called(context.check_end))


@statement(Where.PROGRAM)
def jump(context: Context, target: Node) -> Code:
    return _jump(context, _line(context, context.expression(target).value), "GOTO")


@statement(Where.PROGRAM)
def gosub(context: Context, target: Node) -> Code:
    return _call(context, _line(context, context.expression(target).value))


@statement(Where.PROGRAM)
def return_(context: Context) -> Code:
    if context.ends_line:
        return python("state.position = stacks.come_back()")
    return called(context.check_last, "RETURN")


class _Items(dict[int, Callable[[], Value] | None]):
    """The list of ON, by number. The machine counts commas to the item that it wants, and reads no other."""

    def __init__(self, context: Context, first: int) -> None:
        self._context, self._first = context, first

    def __missing__(self, choice: int) -> Callable[[], Value] | None:
        if not 0 < choice <= _LONGEST_LIST:
            return self[_LONGEST_LIST]
        context = self._context
        start = after_commas(context.tokens, self._first, choice - 1)
        self[choice] = None if start is None else compile_expression(context.state, context.tokens, start)[0]
        return self[choice]


_ON = """\
item = {items}[whole_part({choice})]
if not item:
    return
{go}"""


@statement(Where.PROGRAM)
def on(context: Context, selector: Node, way: Token, *_: Node) -> Code:
    choice = context.expression(selector)
    value = python("number({})", choice.value) if choice.is_string else choice.value
    if way.is_supplied:
        return lines(value, failing(1, "ON needs GOTO or GOSUB here", context.end).after())
    context.skip_rest()
    line = _line(context, python("item()"))
    go = _call(context, line) if way == "GOSUB" else _jump(context, line, "ON ... GOTO")
    return python(_ON, items=labelled(_Items(context, way.start_pos + 2), "items"), choice=value, go=go)


@statement(Where.PROGRAM)
def on_error(context: Context, target: Node) -> Action:
    value = context.value(target)

    def run() -> None:
        wanted = value()
        is_off = not isinstance(wanted, bytes) and not int(wanted)
        context.state.handler.line = None if is_off else context.line_for(wanted, 0)

    return run


def _counter(context: Context, tree: Any) -> Target:
    if "$" in (name := tree.children[0]):
        return Target(failing(7, "a loop cannot count with a string", column=name.start_pos).after())
    return context.target(tree)


_FOR = """\
counter = {counter}
depth = stacks.depth_for_new_loop(counter.address)
state.store(counter, {start})
{open_loop}(counter, depth, signed_word({limit}, state.rom), signed_word({step}, state.rom))"""


@statement(Where.PROGRAM)
def for_(context: Context, target: Node, first: Node, last: Node, stride: Node | None) -> Code:
    state, counter, body = context.state, _counter(context, target), context.next
    start, limit = context.expression(first).value, context.expression(last).value
    step = context.expression(stride).value if stride else python("ONE")

    def open_loop(place: Place, depth: int, limit: int, step: int) -> None:
        if not step:
            raise BasicError(19, "STEP is cut to a whole number, which must not be 0")
        context.check_end()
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
def next_(context: Context, target: Any) -> Code:
    counter = _counter(context, target)
    address = counter.address or python("({}).address", counter.place)
    again = python(
        "state.position = stacks.body" if context.ends_well else "pass"
    )  # or a stray token is next
    test_and_step = python(_STEP_A04 if context.state.rom == "a04" else _STEP_A03, again=again)
    return python(_NEXT, address=address, test_and_step=test_and_step)


@statement(Where.PROGRAM)
def stop(context: Context) -> Action:
    def run() -> NoReturn:
        context.check_end()
        raise Break

    return run


@statement(Where.PROGRAM)
def end(context: Context) -> Action:
    def run() -> None:
        context.check_last("END")
        context.state.finish()

    return run
