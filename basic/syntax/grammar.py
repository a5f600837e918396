"""Lark turns grammar.lark into an LALR parse table, which is kept as plain data.

Building the table, or even importing Lark, takes longer than most programs run. So it is kept in a file.
"""

import marshal
import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

END = "$END"  # the terminal that follows the last one
STARTS = ["statement", "assignment", "expression"]
_FORMAT = 2


class Rule(NamedTuple):
    """One alternative of the grammar, such as `"GOTO" expression -> goto`."""

    origin: str  # command
    name: str  # goto
    length: int  # 2
    kept: list[int | None]  # [1]: the parts that become children, with None for one that is left out
    is_passing: bool  # a rule marked with ? makes no node for a single child
    is_renaming: bool  # it has only that child, as in `?sum: product`


class Table(NamedTuple):
    """For each state and symbol, the next state. A negative number is the index of a rule to apply."""

    states: list[dict[str, int]]
    rules: list[Rule]
    first: dict[str, int]  # the state to begin in, for each of STARTS
    last: list[int]  # the states in which one of them is whole


@cache
def table() -> Table:
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as source:
        text = source.read()
    folder = os.path.join(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "pc1500")
    path = os.path.join(folder, f"grammar-{sys.implementation.cache_tag}.table")
    heading = f"{_FORMAT} {STARTS}\n{text}".encode()
    with suppress(Exception), open(path, "rb") as file:  # a file that is missing or damaged is made anew
        if file.read(len(heading)) == heading:
            checksum, data = int.from_bytes(file.read(4)), file.read()
            if checksum == zlib.crc32(data):  # one wrong number would give wrong trees, and no error
                states, rules, first, last = marshal.loads(data)
                return Table(states, list(map(Rule._make, rules)), first, last)
    made = _built(text)
    data = marshal.dumps((made.states, list(map(tuple, made.rules)), made.first, made.last))
    draft = f"{path}.{os.getpid()}"
    try:
        with suppress(OSError):
            os.makedirs(folder, mode=0o700, exist_ok=True)
            with open(draft, "wb") as kept:
                kept.write(heading + zlib.crc32(data).to_bytes(4) + data)
            os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.remove(draft)
    return made


def _built(text: str) -> Table:
    from lark import Lark
    from lark.lexer import Lexer

    class NoLexer(Lexer):  # lexer.py cuts up the line
        def __init__(self, configuration: object) -> None:
            pass

        def lex(self, *_: object):  # type: ignore[no-untyped-def]
            yield from ()

    lark = Lark(text, parser="lalr", lexer=NoLexer, start=STARTS)
    built = lark.parse_interactive("", STARTS[0]).parser_state.parse_conf.parse_table
    written = {terminal.name: terminal.pattern.value for terminal in lark.terminals}  # `,` for COMMA
    indexes = {rule: index - len(lark.rules) for index, rule in enumerate(lark.rules)}
    states = [
        {sys.intern(written.get(symbol, str(symbol))): indexes.get(to, to) for symbol, (_, to) in row.items()}
        for _, row in sorted(built.states.items())
    ]
    return Table(states, list(map(_rule, lark.rules)), built.start_states, [*built.end_states.values()])


def _rule(rule: Any) -> Rule:
    options, parts = rule.options, iter(enumerate(rule.expansion))
    kept: list[int | None] = []
    for is_left_out in options.empty_indices or [False] * len(rule.expansion):
        index, symbol = (None, None) if is_left_out else next(parts)
        if options.keep_all_tokens or not getattr(symbol, "filter_out", False):
            kept.append(index)
    origin = str(rule.origin.name)
    is_passing = options.expand1 and not rule.alias
    is_renaming = is_passing and len(rule.expansion) == 1 and kept == [0]
    return Rule(origin, str(rule.alias or origin), len(rule.expansion), kept, is_passing, is_renaming)
