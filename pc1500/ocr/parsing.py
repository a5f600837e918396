"""How far a line has come in the grammar, as a value, so that many readings can be followed side by side.

It uses the parser's own stack. Beside each state lies a type: N for a number, S for a string.
"""

from functools import cached_property

from basic.compiler.builtins import SUBSTRINGS
from basic.syntax.grammar import END, Rule
from basic.syntax.stack import Stack, empty, fed
from pc1500.analysis.syntax import OF_NUMBERS, TAKES_STRING

_LINE_START: Stack = ()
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


class State:
    """A place in the grammar. Each is made once, so that it is quick to compare however deep its stack is."""

    def __init__(self, stack: Stack = _LINE_START, known: dict[Stack, "State"] | None = None) -> None:
        self._stack, self._known = stack, {} if known is None else known
        self._next: dict[tuple[str, str], State | None] = {}

    def after(self, group: tuple[str, str]) -> "State | None":
        """The state after one more piece of this kind and type, or None if that cannot stand here."""
        if group not in self._next:
            stack = self._fed(*group)
            self._next[group] = self._known.setdefault(stack, State(stack, self._known)) if stack else None
        return self._next[group]

    def _fed(self, kind: str, its_type: str) -> Stack | None:
        stack, first = self._stack, empty("statement")
        if stack == _LINE_START and kind == "STRING":
            return _AFTER_LABEL
        if kind == ":":
            return first if self.can_end else None
        return fed(first if stack in (_LINE_START, _AFTER_LABEL) else stack, kind, its_type, _joined)

    @cached_property
    def can_end(self) -> bool:
        stack = self._stack
        return stack == _AFTER_LABEL or (stack != _LINE_START and fed(stack, END, "", _joined) is not None)

    @cached_property
    def compares_oddly(self) -> bool:
        """Whether the = that has just been read stands within an assignment's value or a subscript."""
        below = self._stack[2]
        while below and below[1] not in ("=", "N1", "N2", "S1", "S2"):
            below = below[2]
        return bool(below)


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
