"""Statements that give variables their values: LET, DIM, READ and INPUT."""

from collections.abc import Callable
from functools import partial
from typing import Any

from lark import Token

from basic.compiler.builtins import LONGEST_STRING
from basic.compiler.expressions import failing, row_and_column
from basic.compiler.site import Site, Where, expression_at, statement
from basic.compiler.statements.screen import open_for_input
from basic.errors import BasicError
from basic.numbers.values import Value
from basic.state.state import State
from basic.state.statement import Action
from basic.state.stops import Asking
from basic.state.variables import FIXED, default_size, is_bad_name, short_name
from basic.syntax.keywords import FIRST_TOKEN_BYTE
from basic.syntax.parser import Node


def in_order(actions: list[Action]) -> Action:
    def run() -> None:
        for action in actions:
            action()

    return actions[0] if len(actions) == 1 else run


@statement(Where.PROGRAM)
def assignments(site: Site, *trees: Any) -> Action:
    return in_order([_assignment(site, *tree.children) for tree in trees])


def _assignment(site: Site, target: Any, expression: Node) -> Action:
    state, locate, value = site.state, site.place(target), site.value(expression)
    numbers, name = state.memory.numbers, target.children[0]
    if name not in FIXED or "$" in name:
        return lambda: state.store(locate(), value())
    place = FIXED[name]
    address = place.address or 0

    def assign_letter() -> None:
        """The commonest statement of all, taken by the shortest way."""
        result = value()
        if isinstance(result, bytes):
            state.store(place, result)
        else:
            numbers[address] = result

    return assign_letter


@statement()
def dim(site: Site, *dimensions: Any) -> Action:
    return in_order([_dimension(site, *tree.children) for tree in dimensions])


def _dimension(site: Site, target: Any, length: Node | None) -> Action:
    written: Token = target.children[0]
    name, variables = short_name(written), site.state.variables
    if written.type == "NO_VARIABLE" or is_bad_name(name):
        return site.place(target)
    if written.type != "ARRAY" or name[0] == "@":
        return failing(7, "DIM needs an array, such as A(9)", column=written.start_pos).run
    bounds = site.subscripts(target.children[1])
    sized = site.whole(length, range(1, LONGEST_STRING + 1)) if length and "$" in name else None

    def run() -> None:
        if name in variables.entries:
            raise BasicError(5, f"the array {name}) has already been dimensioned")
        last_row, last_column = row_and_column(bounds())
        variables.create(name, sized() if sized else default_size(name), last_row, last_column)
        if length and not sized:
            raise BasicError(1, "only an array of strings takes a length")

    return run


@statement()
def clear(site: Site) -> Action:
    return site.state.variables.clear


@statement(Where.PROGRAM)
def data(site: Site, *_: Node) -> Action:
    """Execution passes over DATA unread; only READ looks at the items."""
    site.skip_rest()
    return lambda: None


@statement(Where.PROGRAM)
def restore(site: Site, target: Node | None) -> Action:
    state, find = site.state, site.line_or_first(target)

    def run() -> None:
        line = find()
        state.data.rewind(state.program.start_of(site.line) if line is None else line)

    return run


@statement(Where.PROGRAM)
def read(site: Site, *targets: Node) -> Action:
    state = site.state

    def read_into(locate: Callable[[], Any]) -> None:
        state.store(locate(), _next_item(state))

    return in_order([partial(read_into, site.place(target)) for target in targets])


def _next_item(state: State) -> Value:
    line, start = state.data.next_item()
    value, end = expression_at(state, line, start)
    result, stray = value(), state.program.tokens(line)[end : end + 1]
    if stray not in b",:":
        # The machine takes the high byte of the stray token for the error's number.
        number = stray[0] if stray[0] >= FIRST_TOKEN_BYTE else 0
        raise BasicError(
            number, f"an item of DATA in line {state.program.number(line)} does not end properly"
        )
    state.data.move_to(line, end)
    return result


@statement()
def input_(site: Site, *questions: Any) -> Action:
    if site.is_typed:
        return failing(26, "INPUT is allowed only in a program").run
    asked = [(prompt, mark, site.place(target)) for prompt, mark, target in (q.children for q in questions)]

    def ask(index: int) -> None:
        if index < len(asked):
            prompt, mark, locate = asked[index]
            place = locate()
            open_for_input(site.state)
            text = prompt.encode("latin-1").strip(b'"') if prompt else b"?"
            raise Asking(text, mark == ";", place, partial(ask, index + 1), site.next_line)

    return partial(ask, 0)


@statement(Where.PROGRAM)
def aread(site: Site, *_: Node) -> Action:
    """AREAD acts only when a DEF key starts its line: see `prompt.start_at_label`."""
    return data(site)
