"""How far a line has come in the grammar, as a value, so that many readings can be followed side by side.

It uses the parser's own stack. Beside each state lies a type: N for a number, S for a string.
"""

from functools import lru_cache

from basic.compiler.builtins import SUBSTRINGS
from basic.syntax.grammar import END, Rule
from basic.syntax.stack import Stack, empty, fed
from pc1500.analysis.syntax import OF_NUMBERS, TAKES_STRING

LINE_START: Stack = ()
_AFTER_LABEL: Stack = (-1, "", ())
_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_KEEP_TYPES = {"arguments", "brackets", "number", "string", "constant", "atom", "applied", "power", "factor"}
_KEEP_TYPES |= {"product", "sum", "comparison", "logic", "expression"}


def type_of(kind: str, text: str) -> str:
    """N or S for an operand; for a function, its result's and then its arguments'; for = and +, the sign."""
    own = "S" if "$" in text or kind == "STRING" else "N"
    if kind == "FUNCTION":
        numbers = len(SUBSTRINGS[text][0]) if text in SUBSTRINGS else 0
        return own + ("S" if text in TAKES_STRING else "N") + "N" * numbers
    if kind in ("NUMBER", "STRING", "NAME", "ARRAY", "CONSTANT", "TIME"):
        return own
    return "=" if kind in _COMPARISONS else "+" if kind == "+" else ""


@lru_cache(maxsize=200_000)
def advance(stack: Stack, kind: str, its_type: str) -> Stack | None:
    """The stack after one more piece, or None if that cannot stand here."""
    first = empty("statement")
    if stack == LINE_START and kind == "STRING":
        return _AFTER_LABEL
    if kind == ":":
        return first if can_end(stack) else None
    return fed(first if stack in (LINE_START, _AFTER_LABEL) else stack, kind, its_type, _joined)


@lru_cache(maxsize=20_000)
def compares_oddly(stack: Stack) -> bool:
    """Whether the = that has just been read stands within an assignment's value, or within a subscript."""
    return bool(below := stack[2]) and (below[1] in ("=", "N1", "N2", "S1", "S2") or compares_oddly(below))


@lru_cache(maxsize=20_000)
def can_end(stack: Stack) -> bool:
    return stack == _AFTER_LABEL or (stack != LINE_START and fed(stack, END, "", _joined) is not None)


def _joined(made: Rule, parts: list[str]) -> str | None:
    """The type of what a rule makes of its parts, or None if they do not go together."""
    rule, types = made.name, "".join(parts)
    if rule == "operation":
        return {"NN": "N", "N+N": "N", "N=N": "N", "S=S": "N", "S+S": "S"}.get(types)
    if rule == "assignment":
        return "" if types in ("N=N", "S=S") else None
    if rule == "function":
        return types[0] if types[1:] == 2 * types[1 : len(types) // 2 + 1] else None
    if rule in ("variable", "target"):
        return types[0] if types[1:] in ("", "N", "NN", "1N", "2NN") else None  # a digit: how many it has
    if rule in OF_NUMBERS and "S" in types:
        return None
    if rule == "signed":
        return "N"
    return types[:4] if rule in _KEEP_TYPES or rule.startswith("__") else ""  # __ is a list's tail
