"""Compile a statement of the program, or a typed command, the first time that it is reached."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn

import basic.statements  # noqa: F401 - fills the table of statements
from basic.errors import BasicError
from basic.expressions import failing
from basic.keywords import FIRST_TOKEN_BYTE, is_command
from basic.lexer import label_of, lexemes
from basic.parser import parse
from basic.program import Position
from basic.site import TYPED, Action, Site, Statement
from basic.statements.screen import show_alone
from basic.stops import Shown
from basic.timing import CYCLES
from basic.using import NO_MASK
from basic.values import Value
from basic.variables import short_name

if TYPE_CHECKING:
    from basic.interpreter import Interpreter


def compile_at(basic: Interpreter, position: Position) -> Statement:
    line, offset = position
    if basic.program.is_over(line):
        return Statement(basic.finish, position, None, b"", 0, 0, 0)
    number, tokens = basic.program.number(line), basic.program.tokens(line)
    if offset and tokens[offset : offset + 1] != b":":
        stray = failing(1, "the statement should end here", column=offset).run
        return Statement(stray, position, number, tokens, offset, offset, 0)
    start = offset + 1 if offset else label_of(tokens)[1]
    if not offset and start == len(tokens) and not tokens.endswith(b'":'):  # nothing but a label
        site = Site(basic, line, tokens, 0, start)
        return Statement(lambda: None, site.next, number, tokens, 0, start, CYCLES["statement"])
    return _compile(basic, line, number, tokens, start)


def compile_typed(basic: Interpreter, tokens: bytes) -> Statement:
    if tokens[0] >= FIRST_TOKEN_BYTE and is_command(int.from_bytes(tokens[:2])):
        return _compile(basic, TYPED, None, tokens, 0)
    return Statement(_calculator(basic, tokens), Position(TYPED), None, tokens, 0, len(tokens), 0)


def compile_expression(basic: Interpreter, tokens: bytes, start: int) -> tuple[Callable[[], Value], int]:
    """The expression that begins at `start`, and where it ends."""
    tree, end, _ = parse(tokens, start, "expression")
    return Site(basic, TYPED, tokens, start, end).value(tree), end


def _compile(basic: Interpreter, line: int, number: int | None, tokens: bytes, start: int) -> Statement:
    tree, end, _ = parse(tokens, start)
    site = Site(basic, line, tokens, start, end)
    action = site.action(tree)
    return Statement(action, site.next, number, tokens, start, site.end, CYCLES["statement"] + site.cycles)


def _calculator(basic: Interpreter, tokens: bytes) -> Action:
    """Assignments and expressions between commas. The last value is shown."""

    def calculate(start: int) -> tuple[Value, int]:
        if not _is_assignment(tokens, start):
            for first in islice(lexemes(tokens, start), 1):
                if (
                    first.kind == "ARRAY" and first.text[0] != "@"
                ):  # it is looked up as if it were to be assigned
                    basic.variables.array(short_name(first.text))
            value, end = compile_expression(basic, tokens, start)
            return value(), end
        tree: Any
        tree, end, _ = parse(tokens, start, "assignment")
        site = Site(basic, TYPED, tokens, start, end)
        place, result = site.place(tree.children[0])(), site.value(tree.children[1])()
        basic.store(place, result)
        return result, end

    def run() -> NoReturn:
        result, end = calculate(0)
        while tokens[end : end + 1] == b",":
            result, end = calculate(end + 1)
        if end < len(tokens):
            error = BasicError(1, "the line should end here")
            error.column = end
            raise error
        show_alone(basic, result, NO_MASK)
        basic.devices.display.printed()
        raise Shown(result)

    return run


def _is_assignment(tokens: bytes, start: int) -> bool:
    """Whether a variable and `=` come next. Anywhere else `=` compares."""
    depth = 0
    for index, lexeme in enumerate(lexemes(tokens, start)):
        if index == 0 and lexeme.kind not in ("NAME", "ARRAY", "TIME"):
            return False
        if index and not depth:
            return lexeme.kind == "="
        depth += (lexeme.kind in ("(", "ARRAY")) - (lexeme.kind == ")")
    return False
