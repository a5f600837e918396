"""What the text of a port says about its listing: the BASIC line of each statement, and each variable."""

import ast
import io
import re
import tokenize
from functools import lru_cache

_IMPORTS_RUN = re.compile(r"^from pc1500\.port\.runtime import (\([^)]*|.*)\brun\b", re.MULTILINE)
_CALLS_RUN = re.compile(r"^[ \t]*run\(", re.MULTILINE)
_LINE = re.compile(r"# (\d+)\b")
_NAME = re.compile(r"([a-z][a-z0-9]*)(_str)?(_array)?_?")


def is_port(source: str) -> bool:
    """Whether `run` starts it. A script that only borrows some helpers reads and prints in its own way."""
    return bool(_IMPORTS_RUN.search(source) and _CALLS_RUN.search(source))


@lru_cache(maxsize=4)  # ON ERROR asks at every error
def lines(source: str) -> dict[int, int]:
    """The BASIC line of each Python line. A statement of several lines has its comment on the first."""
    found: dict[int, int] = {}
    number, in_statement = None, False
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        if token.type == tokenize.COMMENT:
            if in_statement and (match := _LINE.match(token.string)):
                number = int(match[1])
        elif token.type in (tokenize.NEWLINE, tokenize.NL):
            if number is not None:
                found[token.start[0]] = number
            if token.type == tokenize.NEWLINE:
                number, in_statement = None, False
        elif token.type not in (tokenize.INDENT, tokenize.DEDENT):
            in_statement = True
    return found


def basic_name(name: str, is_array: bool = False) -> str | None:
    """The variable that a Python name stands for, as the machine keeps it: `sum_str` is SU$."""
    if not (match := _NAME.fullmatch(name)):
        return None
    return match[1][:2].upper() + ("$" if match[2] else "") + ("(" if is_array else "")


def names(source: str) -> dict[str, str]:
    """The BASIC name of each Python variable that has one."""
    makers: dict[str, str] = {}  # the class that makes it, if any
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name(maker))) if maker.istitle():
                makers[name] = maker
            case ast.Name(name, ast.Store()) | ast.arg(name):
                makers.setdefault(name, "")
    variables = (name for name, maker in makers.items() if maker in ("", "Array"))
    return {name: basic for name in variables if (basic := basic_name(name, bool(makers[name])))}
