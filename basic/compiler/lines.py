"""Compile a statement of the program the first time that it is reached."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import basic.compiler.statements  # noqa: F401 - fills the table of statements
from basic.compiler.expressions import failing
from basic.compiler.site import TYPED, Site, Statement
from basic.numbers.values import Value
from basic.state.program import Position
from basic.state.timing import CYCLES
from basic.syntax.lexer import label_of
from basic.syntax.parser import parse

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
    return compile_statement(basic, line, number, tokens, start)


def compile_expression(basic: Interpreter, tokens: bytes, start: int) -> tuple[Callable[[], Value], int]:
    """The expression that begins at `start`, and where it ends."""
    tree, end, _ = parse(tokens, start, "expression")
    return Site(basic, TYPED, tokens, start, end).value(tree), end


def compile_statement(
    basic: Interpreter, line: int, number: int | None, tokens: bytes, start: int
) -> Statement:
    tree, end, _ = parse(tokens, start)
    site = Site(basic, line, tokens, start, end)
    action = site.action(tree)
    return Statement(action, site.next, number, tokens, start, site.end, CYCLES["statement"] + site.cycles)
