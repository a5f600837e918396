"""Turn the tree of an expression into Python that works it out.

Types are known from the text alone, yet a wrong one is an error only once its operands have been worked out.
This module gives the meaning. The limits of the real machine are in costs.py and state/string_buffer.py.
"""

from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

from basic.compiler import builtins
from basic.compiler.costs import Cost, cost_of
from basic.compiler.operands import Operand, Type, address_of, codes, failing, place_of, size_of
from basic.compiler.python import Code, apart, called, labelled, python
from basic.errors import BasicError
from basic.numbers.arithmetic import compares_plainly, read_number
from basic.numbers.values import LONGEST_STRING, WORD
from basic.state.stacks import STACK_SIZE
from basic.state.variables import is_bad_name, short_name
from basic.syntax.tree import Node, Token

_MOST_BRACKETS = 50  # in one Python function

_IF_ROOM = "({value} if stacks.free >= {needed} else {error})"
_NO_ROOM = failing(14, "the stack has no room for this expression").after()
_NOT_A_STRING = failing(17, "a string is needed here, not a number")


class Expression:
    """One whole expression, or the subscripts of a variable that is to be assigned, for any machine."""

    def __init__(self, tree: Node) -> None:
        self.cost: Cost = cost_of(tree)
        self._counts_strings = self.cost.characters > LONGEST_STRING
        if self.cost.stack > STACK_SIZE:  # it could never run, and may be too deep to compile
            self.operands = [Operand(_NO_ROOM)]
        else:
            self.operands = self._each(tree) if tree.data == "arguments" else [self._compile(tree)]
        # The machine's limits are seen to before the first operand is worked out.
        code, kind, test, _ = self.operands[0]
        self.operands[0] = Operand(self._within_limits(code), kind, test and self._within_limits(test))

    @property
    def is_string(self) -> bool:
        return self.operands[0].is_string

    @property
    def value(self) -> Code:
        """Twelve working digits become ten when an expression is finished."""
        code, kind, *_ = self.operands[0]
        if kind is Type.WORKING:
            return python("stored({})", code)
        return python("rounded({})", code) if kind is Type.UNKNOWN else code

    @property
    def condition(self) -> Code:
        return self.operands[0].test or python("is_true({}, state.rom)", self.value)

    def _within_limits(self, code: Code) -> Code:
        if self._counts_strings:
            code = python("(state.strings.clear() or {})", code)
        if self.cost.stack:
            code = python(_IF_ROOM, value=code, needed=self.cost.stack, error=_NO_ROOM)
        return code

    def _compile(self, tree: Node) -> Operand:
        operand: Operand = getattr(self, tree.data)(*tree.children)
        if self._counts_strings and operand.is_string and tree.data != "brackets":  # these only pass it on
            operand = Operand(python("state.strings.keep({})", operand.code), Type.STRING)
        if operand.code.source.count("(") > _MOST_BRACKETS:
            operand = Operand(apart(operand.code), operand.type)
        return operand

    def _each(self, arguments: Any) -> list[Operand]:
        return [self._compile(tree) for tree in arguments.children]

    def _listed(self, tree: Node) -> list[Operand]:
        """Each expression of `(A,B)`, or else the only one."""
        return self._each(tree.children[0]) if tree.data == "brackets" else [self._compile(tree)]

    def _using_up(self, left: Operand, template: str, right: Code) -> Code:
        """Code for an operation on `left`. If that is a string, its room in the buffer is then free."""
        if self._counts_strings and left.is_string:
            marked = python("state.strings.mark({})", left.code)
            return python("state.strings.free({})", python(template, left=marked, right=right))
        return python(template, left=left.code, right=right)

    # Each rule of the grammar has a method of its name.

    def fault(self, token: Token) -> Operand:
        return _error(int(token), token)

    def fault_after(self, tree: Node, token: Token) -> Operand:
        return _error(int(token), token, *self._listed(tree), cause="an operator is missing before this")

    def number(self, token: Token) -> Operand:
        try:
            value = _literal(token)
        except BasicError as error:
            return _error(error.number, token)
        kind = Type.EXACT if compares_plainly(value) else Type.WORKING
        return Operand(python("{}", value), kind, literal=value)

    def string(self, token: Token) -> Operand:
        return Operand(python("{}", token.encode("latin-1")[1:].removesuffix(b'"')), Type.STRING)

    def constant(self, name: Token) -> Operand:
        if name not in builtins.CONSTANTS:
            return _error(27, name)
        code = python("{}(state)", labelled(builtins.CONSTANTS[name], _in_python(name)))
        return Operand(code, Type.STRING if "$" in name else Type.WORKING)

    def variable(self, token: Token, arguments: Node | None = None) -> Operand:
        if is_bad_name(name := short_name(token)):
            return _error(20, token)
        subscripts = self._each(arguments) if arguments else []
        address, is_string = address_of(name, subscripts), "$" in name
        if address and is_string:
            code = python("variables.text({address}, {size})", address=address, size=size_of(name))
        elif address:
            code = python("numbers[{}]", address)
        elif subscripts:
            code = python("variables.load({})", place_of(name, subscripts))
        else:
            code = python("variables.string({})" if is_string else "variables.number({})", name)
        return Operand(code, Type.STRING if is_string else Type.UNKNOWN)

    def brackets(self, arguments: Node) -> Operand:
        operands = self._each(arguments)
        return operands[0] if len(operands) == 1 else Operand(failing(18).after(*operands))

    def signed(self, sign: Token, tree: Node) -> Operand:
        if (operand := self._compile(tree)).is_string:
            return _error(131, sign, operand)
        return Operand(python("negate({})" if sign == "-" else "Decimal({})", operand.code))

    def operation(self, left_tree: Node, symbol: Token, right_tree: Node) -> Operand:
        left, right = self._compile(left_tree), self._compile(right_tree)
        if symbol in builtins.BITWISE:
            return _bitwise(left, symbol, right)
        if left.is_string == right.is_string:
            if symbol in builtins.COMPARISONS:
                return self._comparison(left, builtins.COMPARISONS[symbol], right)
            if not left.is_string:
                return Operand(python(builtins.ARITHMETIC[symbol], left=left.code, right=right.code))
            if symbol == "+":
                return Operand(self._using_up(left, "({left} + {right})", right.code), Type.STRING)
        return _error(17, symbol, left, right, cause=f"{symbol} cannot join these two values")

    def _comparison(self, left: Operand, relation: str, right: Operand) -> Operand:
        if left.is_string or Type.EXACT in (left.type, right.type):
            test = self._using_up(left, relation, right.code)
        else:
            test = python(relation, left=python("compare({})", codes(left, right)), right=Code("0"))
        return Operand(python("(ONE if {} else ZERO)", test), Type.EXACT, test)

    def function(self, name: Token, tree: Node) -> Operand:
        if name in builtins.SUBSTRINGS:
            return self._substring(name, tree)
        argument = self._compile(tree)
        if of_string := builtins.OF_STRINGS.get(name):
            if not argument.is_string:
                return Operand(_NOT_A_STRING.after(argument))
            code = called(labelled(of_string, _in_python(name)), argument.code)
            return Operand(code, Type.WORKING if name == "VAL" else Type.EXACT)
        if other := builtins.OTHER_FUNCTIONS.get(name):
            code = called(labelled(other, _in_python(name)), Code("state"), argument.code)
            return Operand(code, Type.STRING if "$" in name else Type.UNKNOWN)
        if name == "~" or argument.is_string:
            return _error(27 if name == "~" else 17, name, argument)
        if angular := builtins.ANGULAR.get(name):
            return Operand(called(angular, argument.code, Code("state.angle_unit")))
        return Operand(called(builtins.MATHEMATICAL[name], argument.code))

    def _substring(self, name: Token, tree: Node) -> Operand:
        numbers, cut = builtins.SUBSTRINGS[name]
        text, *others = self._listed(tree)
        if len(others) != len(numbers):
            return _error(18, name, text, *others, cause=f"{name} takes {len(numbers) + 1} arguments")
        part = called(cut, codes(*others))
        if not text.is_string:
            return Operand(_NOT_A_STRING.after(text, Operand(part)), Type.STRING)
        if all(other.literal is not None for other in others):
            with suppress(BasicError):  # it comes again when the code runs
                part = python("{}", cut(*[other.literal for other in others]))
        return Operand(self._using_up(text, "{left}[{right}]", part), Type.STRING)


def _bitwise(left: Operand, symbol: Token, right: Operand) -> Operand:
    if left.test and right.test:
        both = "({left} & {right})" if symbol == "AND" else "({left} | {right})"
        test = python(both, left=left.test, right=right.test)
        return Operand(python("Binary({})", test), Type.EXACT, test)
    combine = builtins.BITWISE[symbol]
    return Operand(called(combine, left.code, right.code, Code("state.rom")), Type.EXACT)


def compiled(tree: Node) -> Expression:
    """The parser keeps its trees, and each keeps its Expression, so that other machines find it ready."""
    if not tree.compiled:
        tree.compiled = Expression(tree)
    expression: Expression = tree.compiled
    return expression


def _error(number: int, token: Token, *operands: Operand, cause: str = "") -> Operand:
    return Operand(failing(number, cause, token.start_pos).after(*operands))


def _in_python(keyword: str) -> str:
    return keyword.lower().replace("$", "_string").replace("#", "_port")


@lru_cache(maxsize=1024)
def _literal(text: str) -> Decimal:
    if text[0] != "&":
        return read_number(text.encode(), 0)[0]
    if (value := int(text[1:] or "0", 16)) not in WORD:
        raise BasicError(16)
    return Decimal(value)
