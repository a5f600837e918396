"""Statements that give variables their values: LET, DIM, READ and INPUT."""

from collections.abc import Callable
from functools import partial
from typing import Any

from basic.compiler.context import Context, Where, compile_expression, statement
from basic.compiler.operands import codes, failing, size_of
from basic.compiler.python import Code, called, lines, python
from basic.compiler.statements.screen import open_for_input
from basic.errors import BasicError, Item
from basic.numbers.arithmetic import as_basic_error
from basic.numbers.values import LONGEST_STRING, Value
from basic.state import addresses
from basic.state.state import State
from basic.state.statement import Action
from basic.state.stops import Asking
from basic.state.variables import FIXED, default_size, is_bad_name, row_and_column, short_name
from basic.syntax.keywords import FIRST_TOKEN_BYTE
from basic.syntax.tree import Node, Token


@statement(Where.PROGRAM)
def assignments(context: Context, *trees: Any) -> Code:
    return lines(*[_assignment(context, *tree.children) for tree in trees])


def _assignment(context: Context, tree: Any, expression: Node) -> Code:
    """`State.store` takes any variable and any value, but mostly the text tells what it would do."""
    target, result, token = context.target(tree), context.expression(expression), tree.children[0]
    name, address, value = short_name(token), target.address, result.value
    has_long_name = token.type == "NAME" and not address and not is_bad_name(name)
    if result.is_string != ("$" in name) or not (address or has_long_name):
        return python("state.store({place}, {value})", place=target.place, value=value)
    if has_long_name:
        return called(
            Code("variables.set_string" if result.is_string else "variables.set_number"), name, value
        )
    if result.is_string:
        return called(Code("variables.set_text"), address, size_of(name), value)
    if name in FIXED:
        return python("numbers[{address}] = {value}", address=address, value=value)
    # The subscripts are worked out before the value.
    return python("address = {element}\nnumbers[address] = {value}", element=address, value=value)


@statement()
def dim(context: Context, *dimensions: Any) -> Action:
    actions = [_dimension(context, *tree.children) for tree in dimensions]
    return lambda: [action() for action in actions]


def _dimension(context: Context, target: Any, length: Node | None) -> Action:
    written: Token = target.children[0]
    name, variables = short_name(written), context.state.variables
    if written.type == "NO_VARIABLE" or is_bad_name(name):
        return context.place(target)
    if written.type != "ARRAY" or name[0] == "@":
        return failing(7, "DIM needs an array, such as A(9)", column=written.start_pos).run
    subscripts = context.expression(target.children[1]).operands
    bounds = context.function(python("[{}]", codes(*subscripts)))
    sized = context.whole(length, range(1, LONGEST_STRING + 1)) if length and "$" in name else None

    def run() -> None:
        if name in variables.entries:
            raise BasicError(5, f"the array {name}) has already been dimensioned")
        last_row, last_column = row_and_column(*bounds())
        variables.create(name, sized() if sized else default_size(name), last_row, last_column)
        if length and not sized:
            raise BasicError(1, "only an array of strings takes a length")

    return run


@statement()
def clear(context: Context) -> Action:
    return context.state.variables.clear


@statement(Where.PROGRAM)
def data(context: Context, *_: Node) -> Code:
    """Execution passes over DATA unread; only READ looks at the items."""
    context.skip_rest()
    return python("pass")


@statement(Where.PROGRAM)
def restore(context: Context, target: Node | None) -> Action:
    state, find = context.state, context.line_or_first(target)
    first_line = state.program.start_of(context.line)

    def run() -> None:
        line = find()
        state.data.rewind(first_line if line is None else line)

    return run


@statement(Where.PROGRAM)
def read(context: Context, *targets: Any) -> Code:
    def read_into(tree: Any) -> Code:
        name = tree.children[0]
        store = python("state.store" if name.type == "TIME" else "variables.store")
        return called(store, context.target(tree).place, called(_next_item, Code("state"), name.start_pos))

    return lines(*map(read_into, targets))


def _next_item(state: State, column: int) -> Value:
    """The value for the variable of READ that stands in this column."""
    pointer = state.memory.word(addresses.DATA_POINTER)
    if not (item := state.compiled_items.get(pointer)):
        item = state.compiled_items[pointer] = _item(state, *state.data.next_item())
    return item(column)


def _item(state: State, line: int, start: int) -> Callable[[int], Value]:
    """What works out an item of DATA, and moves the pointer past it."""
    number, tokens = state.program.number(line), state.program.tokens(line)
    value, end = compile_expression(state, tokens, start)
    stray = tokens[end : end + 1].strip(b",:")

    def run(column: int) -> Value:
        try:
            result = value()
            if stray:
                # The machine takes the high byte of the stray token for the error's number.
                cause = f"an item of DATA in line {number} does not end properly"
                raise BasicError(stray[0] if stray[0] >= FIRST_TOKEN_BYTE else 0, cause, end)
        except (BasicError, ArithmeticError) as raised:
            error = raised if isinstance(raised, BasicError) else as_basic_error(raised)
            error.item = Item(number, tokens, start if error.column is None else error.column)
            error.column = column
            raise error from None
        state.data.move_to(line, end)
        return result

    return run


@statement()
def input_(context: Context, *questions: Any) -> Action:
    if context.is_typed:
        return failing(26, "INPUT is allowed only in a program").run
    asked = [
        (prompt, mark, context.place(target)) for prompt, mark, target in (q.children for q in questions)
    ]

    def ask(index: int) -> None:
        if index < len(asked):
            prompt, mark, locate = asked[index]
            place = locate()
            open_for_input(context.state)
            text = prompt.encode("latin-1").strip(b'"') if prompt else b"?"
            raise Asking(text, mark == ";", place, partial(ask, index + 1), context.next_line)

    return partial(ask, 0)


@statement(Where.PROGRAM)
def aread(context: Context, *_: Node) -> Code:
    """AREAD acts only when a DEF key starts its line: see `prompt.start_at_label`."""
    return data(context)
