"""Expressions as plain values, which can be compared, taken apart and made up."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from basic.compiler import builtins
from basic.errors import BasicError
from basic.numbers.arithmetic import read_number
from basic.state.variables import is_bad_name, short_name

EXPRESSIONS = {
    *("number", "string", "constant", "variable", "brackets", "signed", "operation", "function"),
    *("fault", "fault_after"),
}
COMPARISONS, LONGEST_STRING = tuple(builtins.COMPARISONS), builtins.LONGEST_STRING
_LONGEST = 200  # operators and operands in one expression; a line that the machine can run has fewer


class Term(NamedTuple):
    """`op` is "number", "string", "variable", "negative", an operator, or a keyword such as SIN or PI.

    `text` is a literal, or a variable's name as the machine keeps it. An element has subscripts in `args`.
    """

    op: str
    args: tuple["Term", ...] = ()
    text: str = ""

    @property
    def is_string(self) -> bool:
        if self.op == "+":
            return self.args[0].is_string
        return self.op == "string" or "$" in (self.text if self.op == "variable" else self.op)

    @property
    def is_test(self) -> bool:
        """Whether it can only be 1 or 0."""
        return self.op in COMPARISONS or (self.op in builtins.BITWISE and all(a.is_test for a in self.args))

    @property
    def is_steady(self) -> bool:
        """Whether working it out once, twice or not at all comes to the same."""
        return not any(each.op in ("RND", "INKEY$", "TIME", "PEEK", "PEEK#") for each in self.walk())

    @property
    def is_scalar(self) -> bool:
        return self.op == "variable" and not self.args

    @property
    def number(self) -> float | None:
        """The value of a number that is written out."""
        if self.op == "negative" and (size := self.args[0].number) is not None:
            return -size
        return float(self.text) if self.op == "number" else None

    def walk(self) -> Iterator["Term"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def names(self) -> set[str]:
        return {term.text for term in self.walk() if term.op == "variable"}


def number(value: int) -> Term:
    return Term("negative", (number(-value),)) if value < 0 else Term("number", text=str(value))


def variable(name: str) -> Term:
    return Term("variable", text=name)


def term_of(node: Any) -> Term:
    """Raises the BasicError that the machine would, if the text alone shows one."""
    if len(node.subtrees()) > _LONGEST:
        raise BasicError(14)
    return _read(node)


def _read(node: Any) -> Term:
    first, *rest = node.children
    match node.data:
        case "number":
            return Term("number", text=_literal(first))
        case "string":
            return Term("string", text=first[1:].removesuffix('"'))
        case "constant" if first in builtins.CONSTANTS:
            return Term(str(first))
        case "target" if first.type == "TIME":
            return Term("TIME")
        case "target" if first.type == "NO_VARIABLE":
            raise BasicError(int(first))
        case "variable" | "target":
            return _variable(short_name(first), tuple(map(_read, rest[0].children)) if rest else ())
        case "brackets":
            return _read(_only(first.children, 1)[0])
        case "signed":
            operand = _numeric(_read(rest[0]), 131)
            return Term("negative", (operand,)) if first == "-" else operand
        case "operation":
            return _operation(_read(first), str(rest[0]), _read(rest[1]))
        case "function" if first != "~":
            return _function(str(first), rest[0])
    raise BasicError(int(node.children[-1]) if node.data.startswith("fault") else 27)


def _literal(token: str) -> str:
    """Only the ten digits that the machine reads, in the notation of the listing."""
    if token.startswith("&"):
        if (word := int(token[1:] or "0", 16)) > 0xFFFF:
            raise BasicError(16)
        return str(word)
    value: Decimal = read_number(token.encode(), 0)[0].normalize()
    is_long = abs(value.adjusted()) > 12
    return f"{value:e}".replace("+", "") if value and ("E" in token or is_long) else f"{value:f}"


def _only(arguments: list[Any], count: int) -> list[Any]:
    if len(arguments) != count:
        raise BasicError(18)
    return arguments


def _numeric(term: Term, error: int = 17) -> Term:
    if term.is_string:
        raise BasicError(error)
    return term


def _variable(name: str, subscripts: tuple[Term, ...]) -> Term:
    if is_bad_name(name):
        raise BasicError(20)
    if len(subscripts) > (1 if name[0] == "@" else 2):
        raise BasicError(18 if name[0] == "@" else 8)
    return Term("variable", tuple(map(_numeric, subscripts)), name)


def _operation(left: Term, symbol: str, right: Term) -> Term:
    if left.is_string != right.is_string or (left.is_string and symbol not in ("+", *COMPARISONS)):
        raise BasicError(17)
    return Term(symbol, (left, right))


def _function(name: str, argument: Any) -> Term:
    if name in builtins.SUBSTRINGS:
        listed = argument.children[0].children if argument.data == "brackets" else [argument]
        first, *others = map(_read, _only(listed, 1 + len(builtins.SUBSTRINGS[name][0])))
    else:
        first, others = _read(argument), []
    if first.is_string != (name in builtins.SUBSTRINGS or name in builtins.OF_STRINGS):
        raise BasicError(17)
    return Term(name, (first, *map(_numeric, others)))


def terms_in(node: Any) -> list[Term]:
    """The whole expressions of a statement, from left to right."""
    if not hasattr(node, "children") or node.data == "target":
        return []
    if node.data in EXPRESSIONS:
        return [term_of(node)]
    return [term for child in node.children for term in terms_in(child)]
