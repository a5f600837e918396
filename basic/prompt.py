"""What the operator can type: a command, a calculation, an answer to INPUT, or a DEF key."""

import re
from typing import Any, NoReturn

from basic.compiler.context import Context, compile_expression
from basic.compiler.lines import compile_statement
from basic.compiler.statements.screen import show_alone
from basic.errors import BasicError
from basic.interpreter import Interpreter, Outcome
from basic.numbers.arithmetic import ZERO, as_basic_error, in_twelve_digits, val
from basic.numbers.using import NO_MASK
from basic.numbers.values import Value
from basic.state.program import Position
from basic.state.statement import TYPED
from basic.state.stops import Asking, Finished, Shown
from basic.state.variables import Place, short_name
from basic.syntax.keywords import FIRST_TOKEN_BYTE, is_command, token
from basic.syntax.lexer import Lexeme, label_of, lexemes
from basic.syntax.parser import parse
from basic.syntax.tokens import tokenise

_PLAIN_NUMBER = re.compile(rb"-?[0-9.]{1,20}")  # most answers to INPUT are, and there is nothing to parse


def command(basic: Interpreter, tokens: bytes) -> Outcome:
    """Carry out a typed line. RUN, GOTO and CONT only set the program going."""

    def run() -> None:
        if tokens[0] < FIRST_TOKEN_BYTE or not is_command(int.from_bytes(tokens[:2])):
            _calculator(basic, tokens)
        statement = basic.current = compile_statement(basic, TYPED, None, tokens, 0)
        basic.position = statement.next
        statement.run()
        if basic.position.line == TYPED:
            _check_end(tokens, basic.position.offset or len(tokens))
            raise Finished

    _blame(basic, tokens)
    return basic.attempt(run)


def answer(basic: Interpreter, question: Asking, text: bytes) -> Outcome:
    """Give INPUT its line. After an error in it, the question stands."""

    def run() -> None:
        value = _typed_value(basic, text, question.place)
        if value is not None:
            basic.store(question.place, value)
        basic.resume()
        if value is None:
            basic.position = question.next_line
        else:
            question.then()

    return basic.attempt(run)


def start_at_label(basic: Interpreter, label: bytes, typed: bytes, shown: Value | None) -> Outcome:
    """A DEF key. AREAD, after the label, takes what was typed or shown before it."""

    def run() -> None:
        basic.abandon()
        line = basic.program.find(label)
        basic.position = basic.found = Position(line)
        tokens = basic.program.tokens(line)
        if tokens.startswith(token("AREAD"), start := label_of(tokens)[1]):
            aread = basic.current = basic.statement_at(basic.position)
            tree: Any = parse(tokens, start).tree
            place = Context(basic, line, tokens, start, start).place(tree.children[0])()
            value = _typed_value(basic, typed, place) if shown is None else shown
            basic.current = aread
            basic.store(place, (b"" if "$" in place.name else ZERO) if value is None else value)
            _blame(basic, b"")

    _blame(basic, b"")
    return basic.attempt(run)


def evaluate(basic: Interpreter, tokens: bytes) -> Value:
    """The value of a whole expression."""
    value, end = compile_expression(basic, tokens, 0)
    try:
        result = in_twelve_digits(value)
    except ArithmeticError as trap:
        raise as_basic_error(trap) from None
    _check_end(tokens, end)
    return result


def _blame(basic: Interpreter, tokens: bytes) -> None:
    """From here on, an error belongs to this typed line and not to the program."""
    basic.current = basic.current.as_typed(tokens, 0)


def _check_end(tokens: bytes, end: int) -> None:
    if end < len(tokens):
        raise BasicError(1, "a typed line should end here", end)


def _typed_value(basic: Interpreter, text: bytes, place: Place) -> Value | None:
    """What a typed line means for this variable: its text, or the value of its expression."""
    tokens = tokenise(text, in_string="$" in place.name)
    _blame(basic, tokens)
    if not tokens:
        return None
    if "$" not in place.name:
        is_plain = _PLAIN_NUMBER.fullmatch(tokens) and basic.stacks.free >= 2  # a sign waits on the stack
        return val(tokens) if is_plain else evaluate(basic, tokens)
    value, _, rest = tokens.partition(b'"')
    if rest:
        raise BasicError(1, "type the text without quotes")
    return value


def _calculator(basic: Interpreter, tokens: bytes) -> NoReturn:
    """Assignments and expressions between commas. The last value is shown."""
    result, end = _calculate(basic, tokens, 0)
    while tokens[end : end + 1] == b",":
        result, end = _calculate(basic, tokens, end + 1)
    _check_end(tokens, end)
    show_alone(basic, result, NO_MASK)
    basic.devices.display.printed()
    raise Shown(result)


def _calculate(basic: Interpreter, tokens: bytes, start: int) -> tuple[Value, int]:
    ahead = list(lexemes(tokens, start))
    if ahead and ahead[0].kind == "ARRAY" and ahead[0].text[0] != "@":
        basic.variables.array(short_name(ahead[0].text))  # it is looked up as if it were to be assigned
    if not _is_assignment(ahead):
        value, end = compile_expression(basic, tokens, start)
        return value(), end
    tree: Any
    tree, end, _ = parse(tokens, start, "assignment")
    context = Context(basic, TYPED, tokens, start, end)
    place, result = context.place(tree.children[0])(), context.value(tree.children[1])()
    basic.store(place, result)
    return result, end


def _is_assignment(ahead: list[Lexeme]) -> bool:
    """Whether a variable and `=` come first. Anywhere else `=` compares."""
    if not ahead or ahead[0].kind not in ("NAME", "ARRAY", "TIME"):
        return False
    depth = int(ahead[0].kind == "ARRAY")
    for lexeme in ahead[1:]:
        if not depth:
            return lexeme.kind == "="
        depth += (lexeme.kind in ("(", "ARRAY")) - (lexeme.kind == ")")
    return False
