"""Load grammar.lark, and feed Lark's parser one terminal at a time."""

import os
import sys
from functools import cache

from lark import Lark, Token, Tree
from lark.lexer import Lexer
from lark.parsers.lalr_interactive_parser import InteractiveParser

from basic.syntax.lexer import Lexeme

Node = Tree[Token]

END = Token("$END", "")  # feeding this gives back the tree


def new_parser(rule: str) -> InteractiveParser:
    return _grammar().parse_interactive("", rule)


def token_of(lexeme: Lexeme) -> Token:
    return Token(terminal(lexeme.kind), lexeme.text, lexeme.start)


def terminal(kind: str) -> str:
    """Lark's own name for a keyword or a mark: COMMA for `,`."""
    return _terminals().get(kind, kind)


class _NoLexer(Lexer):
    """Stands in for Lark's lexer, since lexer.py cuts up the line."""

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
    return {terminal.pattern.value: terminal.name for terminal in _grammar().terminals}


def _table_file() -> str | bool:
    """Where Lark may keep its parse table, which takes longer to build than most programs take to run."""
    folder = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "pc1500")
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
    except OSError:
        return False
    return os.path.join(folder, f"grammar-{sys.implementation.cache_tag}.lalr")
