"""Parse one statement with Lark. A syntax error is not raised here: repair.py says why."""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from lark import UnexpectedToken

from basic.syntax.grammar import END, new_parser, token_of
from basic.syntax.grammar import Node as Node
from basic.syntax.lexer import OPERAND_STARTS, Lexeme, lexemes
from basic.syntax.repair import is_supplied as is_supplied
from basic.syntax.repair import repaired


class Parse(NamedTuple):
    tree: Node
    end: int  # of what was read; anything but a colon or the line's end here is a stray token
    fault: int | None = None  # where the statement went wrong, if it had to be repaired


@lru_cache(maxsize=4096)
def parse(tokens: bytes, start: int = 0, rule: str = "statement") -> Parse:
    """Read as much of `tokens[start:]` as makes a statement, an assignment or an expression."""
    parser, read = new_parser(rule), []
    for stray in lexemes(tokens, start):
        try:
            parser.feed_token(token_of(stray))
        except UnexpectedToken:
            break
        read.append(stray)
    else:
        stray = Lexeme("", "", len(tokens), len(tokens))
    # `A=1"X"` is not the statement `A=1` and something after it: the error lies inside the expression.
    lacks_operator = stray.kind in OPERAND_STARTS and "NO_OPERATOR" in parser.choices()
    if not lacks_operator:
        with suppress(UnexpectedToken):
            return Parse(parser.feed_token(END), stray.start)
    return Parse(repaired(read, stray, rule), stray.start, stray.start)
