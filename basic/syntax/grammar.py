"""Load grammar.lark, and feed Lark's parser one terminal at a time."""

import io
import os
import pickle
import sys
from contextlib import suppress
from copy import copy
from functools import cache
from typing import Any

import lark
from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer, LexerThread
from lark.parsers.lalr_analysis import Action
from lark.parsers.lalr_interactive_parser import InteractiveParser
from lark.parsers.lalr_parser_state import ParserState

from basic.syntax.lexer import Lexeme

Node = Tree[Token]

END = Token("$END", "")  # feeding this gives back the tree

_STARTS = ["statement", "assignment", "expression"]
_NO_TEXT = LexerThread(None, None)  # type: ignore[arg-type]  # the parser is fed by hand


def new_parser(rule: str) -> InteractiveParser:
    return InteractiveParser(None, ParserState(_grammar()[0][rule], _NO_TEXT), _NO_TEXT)


def would_take(parser: InteractiveParser, kind: str) -> bool:
    """As `kind in parser.accepts()`, without trying every other terminal too."""
    state, table = parser.parser_state, copy(parser.parser_state.parse_conf)
    table.callbacks = {}  # so that the trial builds no tree
    trial = ParserState(table, _NO_TEXT, [*state.state_stack], [*state.value_stack])
    try:
        trial.feed_token(Token(terminal(kind), ""), kind == END.type)
    except UnexpectedToken:
        return False
    return True


def token_of(lexeme: Lexeme) -> Token:
    return Token(terminal(lexeme.kind), lexeme.text, lexeme.start)


def terminal(kind: str) -> str:
    """Lark's own name for a keyword or a mark: COMMA for `,`."""
    return _grammar()[1].get(kind, kind)


class _NoLexer(Lexer):
    """Stands in for Lark's lexer, since lexer.py cuts up the line."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *_: object):  # type: ignore[no-untyped-def]
        yield from ()


_Grammar = tuple[dict[str, Any], dict[str, str]]  # the parse table for each start, and the terminals' names


@cache
def _grammar() -> _Grammar:
    """Building the table takes longer than most programs run, so it is kept in a file.

    Lark has a cache of its own, but unpacking that would be a seventh of the time to start.
    """
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as source:
        text = source.read()
    folder = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "pc1500")
    path = os.path.join(folder, f"grammar-{sys.implementation.cache_tag}.pickle")
    made_from = f"{lark.__version__} {_STARTS}\n{text}".encode()
    with suppress(Exception), open(path, "rb") as file:  # a file that is missing or damaged is made anew
        if file.read(len(made_from)) == made_from:
            kept: _Grammar = pickle.load(file)
            return kept
    grammar = _built(text)
    with suppress(OSError):
        os.makedirs(folder, mode=0o700, exist_ok=True)
        _keep(grammar, made_from, path)
    return grammar


def _built(text: str) -> _Grammar:
    Lark(text, parser="lalr", lexer=_NoLexer, start=_STARTS).save(saved := io.BytesIO())
    parser = Lark.load(io.BytesIO(saved.getvalue()))  # its rules' names are now plain, and quicker to compare
    tables = {rule: parser.parse_interactive("", rule).parser_state.parse_conf for rule in _STARTS}
    return tables, {terminal.pattern.value: terminal.name for terminal in parser.terminals}


def _keep(grammar: _Grammar, heading: bytes, path: str) -> None:
    with open(draft := f"{path}.{os.getpid()}", "wb") as file:
        file.write(heading)
        pickler = pickle.Pickler(file)
        pickler.dispatch_table = {Action: str}  # by name, since the parser knows Shift by its identity
        pickler.dump(grammar)
    os.replace(draft, path)
