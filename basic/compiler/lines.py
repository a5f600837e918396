"""Compile a statement of the program the first time that it is reached."""

import basic.compiler.statements  # noqa: F401 - fills the table of statements
from basic.compiler.context import Context
from basic.compiler.operands import failing
from basic.compiler.python import function_for, shown
from basic.state.program import Position
from basic.state.state import State
from basic.state.statement import Statement
from basic.state.timing import CYCLES
from basic.syntax.lexer import label_of
from basic.syntax.parser import parse


def compile_at(state: State, position: Position) -> Statement:
    line, offset = position
    if state.program.is_over(line):
        return Statement(state.finish, position, None, b"", 0, 0, 0)
    number, tokens = state.program.number(line), state.program.tokens(line)
    if offset and tokens[offset : offset + 1] != b":":
        stray = failing(1, "the statement should end here", column=offset).run
        return Statement(stray, position, number, tokens, offset, offset, 0)
    start = offset + 1 if offset else label_of(tokens)[1]
    if not offset and start == len(tokens) and not tokens.endswith(b'":'):  # nothing but a label
        context = Context(state, line, tokens, 0, start)
        return Statement(lambda: None, context.next, number, tokens, 0, start, CYCLES["statement"])
    return compile_statement(state, line, number, tokens, start)


def compile_statement(state: State, line: int, number: int | None, tokens: bytes, start: int) -> Statement:
    tree, end, _ = parse(tokens, start)
    context = Context(state, line, tokens, start, end)
    action = function_for(state, context.code(tree))
    return Statement(
        action, context.next, number, tokens, start, context.end, CYCLES["statement"] + context.cycles
    )


def python_of(state: State, tokens: bytes, start: int) -> list[str]:
    """For a reader: the Python that the statement of a program line at `tokens[start]` is compiled to."""
    tree, end, _ = parse(tokens, start)
    return shown(Context(state, state.program.start, tokens, start, end).code(tree)).splitlines()
