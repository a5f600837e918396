"""Parse one statement with Lark.

The machine carries a statement out as it reads it: `A=1,B=2+` sets A before it stops with ERROR 1, and
`PRINT 1/0+` is ERROR 38. So a syntax error is not raised here. The statement is cut at the bad token and
finished with a placeholder, which raises the error when its turn comes.
"""

import os
import sys
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from basic.syntax.keywords import CODES, is_command
from basic.syntax.lexer import OPERAND_STARTS, Lexeme, lexemes

Node = Tree[Token]

_END = Token("$END", "")
# What to supply, in order of preference, to end a broken statement. `=` is also an operator, so it is late.
_FILLERS = ("NO_OPERAND", "NO_VARIABLE", "NO_COMMAND", ")", "TO", "GOTO", "(", ";", ",", "=", "ON")


class Parse(NamedTuple):
    tree: Node
    end: int  # of what was read; anything but a colon or the line's end here is a stray token
    fault: int | None = None  # where the statement went wrong, if it had to be finished with a placeholder


@lru_cache(maxsize=4096)
def parse(tokens: bytes, start: int = 0, rule: str = "statement") -> Parse:
    """Read as much of `tokens[start:]` as makes a statement, an assignment or an expression."""
    parser, read = _grammar().parse_interactive("", rule), []
    for stray in lexemes(tokens, start):
        try:
            parser.feed_token(_token(stray))
        except UnexpectedToken:
            break
        read.append(stray)
    else:
        stray = Lexeme("", "", len(tokens), len(tokens))
    if not (stray.kind in OPERAND_STARTS and "NO_OPERATOR" in parser.choices()):
        with suppress(UnexpectedToken):
            return Parse(parser.feed_token(_END), stray.start)
    return Parse(_repaired(read, stray, rule), stray.start, stray.start)


def _repaired(read: list[Lexeme], stray: Lexeme, rule: str) -> Node:
    parser = _grammar().parse_interactive("", rule)  # afresh, since a refused token has left its mark
    for lexeme in read:
        parser.feed_token(_token(lexeme))

    def supply(kind: str, error: int = 1) -> None:
        text = str(error) if kind.startswith("NO_") else kind
        parser.feed_token(Token(_name(kind), text, stray.start, end_pos=stray.start))

    for kind, error in _first_aid(parser.accepts(), stray):
        supply(kind, error)
    while "$END" not in (accepted := parser.accepts()):
        supply(next(kind for kind in _FILLERS if _name(kind) in accepted))
    tree: Node = parser.feed_token(_END)
    return tree


def _token(lexeme: Lexeme) -> Token:
    return Token(_name(lexeme.kind), lexeme.text, lexeme.start)


def _name(kind: str) -> str:
    return _terminals().get(kind, kind)


def _first_aid(accepted: set[str], stray: Lexeme) -> list[tuple[str, int]]:
    """The placeholder for the first thing missing, where it is not simply the next filler with ERROR 1."""
    if "NO_OPERATOR" in accepted and stray.kind in OPERAND_STARTS:
        return [("NO_OPERATOR", 1)]  # two operands in a row: no waiting operator or function is applied
    is_keyword = stray.kind in CODES and is_command(CODES[stray.kind])
    if "NO_COMMAND" in accepted and (is_keyword or stray.kind == "~" or "NO_OPERAND" not in accepted):
        return [("NO_COMMAND", 27 if stray.kind == "~" else 1 if is_keyword else 21)]
    if "NO_VARIABLE" in accepted and "NO_OPERAND" not in accepted:
        return [("NO_VARIABLE", 21)]
    if _name(")") in accepted and "OR" in accepted:
        return [("OR", 1), ("NO_OPERAND", 1)]  # an open bracket: what is inside is worked out first
    return []


def is_supplied(token: Token) -> bool:
    """Whether the parser made this token up to finish a broken statement."""
    return token.end_pos is not None


class _NoLexer(Lexer):
    """Stands in for Lark's lexer, since `parse` feeds the terminals itself."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *_: object):  # type: ignore[no-untyped-def]
        yield from ()


@cache
def _grammar() -> Lark:
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as file:
        rules = ["statement", "assignment", "expression"]
        return Lark(file.read(), parser="lalr", lexer=_NoLexer, start=rules, cache=_table_file())


@cache
def _terminals() -> dict[str, str]:
    """Lark's own name for each keyword and mark: COMMA for `,`."""
    return {terminal.pattern.value: terminal.name for terminal in _grammar().terminals}


def _table_file() -> str | bool:
    """Where Lark may keep its parse table, which takes longer to build than most programs take to run."""
    folder = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "pc1500")
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
    except OSError:
        return False
    return os.path.join(folder, f"grammar-{sys.implementation.cache_tag}.lalr")
