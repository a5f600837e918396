"""Turn the tree of an expression into a closure that works it out.

Types are known from the text alone, yet a wrong one is an error only once its operands have been worked out.
This module gives the meaning. The limits of the real machine are in costs.py and string_buffer.py.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn

from lark import Token

from basic.compiler import builtins
from basic.compiler.costs import cost_of
from basic.compiler.string_buffer import StringBuffer
from basic.errors import BasicError
from basic.numbers.arithmetic import ONE, ZERO, compare, negate, read_number, stored
from basic.numbers.values import BYTE, SIGNED_WORD, WORD, Binary, Value, signed_word, string, whole
from basic.state import addresses
from basic.state.stacks import STACK_SIZE
from basic.state.state import State
from basic.state.variables import FIXED, Place, Variables, is_bad_name, short_name
from basic.syntax.parser import Node

_NO_ROOM = "the stack has no room for this expression"


class Code(NamedTuple):
    """A compiled part of an expression."""

    run: Callable[[], Any]
    is_string: bool = False
    may_be_binary: bool = False  # a 16-bit result, as of AND or PEEK, which is not to be rounded


def failing(number: int, cause: str = "", after: tuple[Code, ...] = (), column: int | None = None) -> Code:
    """Code that works out `after` and then stops with an error."""

    def fail() -> NoReturn:
        for code in after:
            code.run()
        raise BasicError(number, cause, column)

    return Code(fail)


def subscripted(variables: Variables, name: str, subscripts: list[Value]) -> Place:
    """The element of an array, or of `@(`, which is A to Z by number."""
    if name[0] == "@":
        if len(subscripts) > 1:
            raise BasicError(18)
        return FIXED[chr(ord("@") + whole(subscripts[0], range(1, 27))) + name[1:-1]]
    variables.array(name)
    return variables.element(name, *row_and_column(subscripts))


def row_and_column(subscripts: list[Value]) -> tuple[int, int]:
    if len(subscripts) > 2:
        raise BasicError(8)
    column = whole(rounded(subscripts[-1]), BYTE)
    return whole(rounded(subscripts[0]), BYTE) if len(subscripts) == 2 else 0, column


def rounded(value: Value) -> Value:
    """Twelve working digits become ten when an expression is finished."""
    return stored(value) if type(value) is Decimal else value


class Expression:
    """Compiles one whole expression, or the list of subscripts of a variable that is to be assigned."""

    def __init__(self, state: State, tree: Node) -> None:
        self._state, self._tree = state, tree
        self._buffer = StringBuffer()
        self._has_strings = False
        self.cost = cost_of(tree)

    def value(self) -> Callable[[], Any]:
        if self.cost.stack > STACK_SIZE:  # it could never run, and may be too deep for Python to compile
            return failing(14, _NO_ROOM).run
        code = self._compile(self._tree)
        return self._within_limits(code.run, rounded if code.is_string or code.may_be_binary else stored)

    def values(self) -> Callable[[], list[Value]]:
        if self.cost.stack > STACK_SIZE:
            return failing(14, _NO_ROOM).run
        codes = self._arguments(self._tree)
        return self._within_limits(lambda: [code.run() for code in codes], list)

    def _within_limits(self, run: Callable[[], Any], finish: Callable[[Any], Any]) -> Callable[[], Any]:
        """Code for `finish(run())` that first sees to the stack and the string buffer, if it uses them."""
        stacks, needed, buffer = self._state.stacks, self.cost.stack, self._buffer
        if not needed and not self._has_strings:
            return lambda: finish(run())

        def check_then_run() -> Any:
            if needed and needed > stacks.free:
                raise BasicError(14, _NO_ROOM)
            buffer.used = 0
            return finish(run())

        return check_then_run

    def _compile(self, tree: Node) -> Code:
        code: Code = getattr(self, tree.data)(*tree.children)
        if code.is_string and tree.data != "brackets":  # brackets only pass their string on
            self._has_strings = True
            return Code(self._buffer.keeping(code.run), is_string=True)
        return code

    def _arguments(self, arguments: Any) -> list[Code]:
        return [self._compile(tree) for tree in arguments.children]

    def _listed(self, tree: Node) -> list[Code]:
        """Each expression of `(A,B)`, or else the only one."""
        return self._arguments(tree.children[0]) if tree.data == "brackets" else [self._compile(tree)]

    # Each rule of the grammar has a method of its name.

    def fault(self, token: Token) -> Code:
        return failing(int(token), column=token.start_pos)

    def fault_after(self, tree: Node, token: Token) -> Code:
        before = tuple(self._listed(tree))
        return failing(int(token), "an operator is missing before this", before, token.start_pos)

    def number(self, token: Token) -> Code:
        try:
            value = _literal(token)
        except BasicError as error:
            return failing(error.number, column=token.start_pos)
        return Code(lambda: value)

    def string(self, token: Token) -> Code:
        text = token.encode("latin-1")[1:].removesuffix(b'"')
        return Code(lambda: text, is_string=True)

    def constant(self, name: Token) -> Code:
        if name not in builtins.CONSTANTS:
            return failing(27, column=name.start_pos)
        state, constant = self._state, builtins.CONSTANTS[name]
        return Code(lambda: constant(state), is_string="$" in name)

    def variable(self, token: Token, arguments: Node | None = None) -> Code:
        name, variables, numbers = short_name(token), self._state.variables, self._state.memory.numbers
        if is_bad_name(name):
            return failing(20, column=token.start_pos)
        if name in FIXED and "$" not in name:
            address = FIXED[name].address or 0
            return Code(lambda: numbers[address], may_be_binary=True)
        if not arguments and "$" not in name:
            entries = variables.entries
            return Code(lambda: numbers[entries[name][0]] if name in entries else ZERO, may_be_binary=True)
        codes = self._arguments(arguments) if arguments else []

        def load() -> Value:
            if not codes:
                return variables.load(variables.place(name))
            return variables.load(subscripted(variables, name, [code.run() for code in codes]))

        return Code(load, is_string="$" in name, may_be_binary=True)

    def brackets(self, arguments: Node) -> Code:
        codes = self._arguments(arguments)
        return codes[0] if len(codes) == 1 else failing(18, after=tuple(codes))

    def signed(self, sign: Token, tree: Node) -> Code:
        operand = self._compile(tree)
        if operand.is_string:
            return failing(131, after=(operand,), column=sign.start_pos)
        run = operand.run
        return Code(lambda: negate(run())) if sign == "-" else Code(lambda: Decimal(run()))

    def operation(self, left_tree: Node, symbol: Token, right_tree: Node) -> Code:
        first, second = self._compile(left_tree), self._compile(right_tree)
        left, right = first.run, second.run
        if symbol in builtins.BITWISE:
            return self._bitwise(builtins.BITWISE[symbol], left, right)
        if not first.is_string and not second.is_string:
            if symbol in builtins.COMPARISONS:
                holds = builtins.COMPARISONS[symbol]
                return Code(lambda: ONE if holds(compare(left(), right()), 0) else ZERO)
            calculate = builtins.ARITHMETIC[symbol]
            return Code(lambda: calculate(left(), right()))
        if first.is_string and second.is_string:
            if symbol in builtins.COMPARISONS:
                holds = builtins.COMPARISONS[symbol]
                return Code(self._buffer.freeing(left, lambda text: ONE if holds(text, right()) else ZERO))
            if symbol == "+":
                return Code(self._buffer.freeing(left, lambda text: text + right()), is_string=True)
        return failing(17, f"{symbol} cannot join these two values", (first, second), symbol.start_pos)

    def _bitwise(
        self, combine: Callable[[int, int], int], left: Callable[[], Value], right: Callable[[], Value]
    ) -> Code:
        rom = self._state.rom

        def run() -> Binary:
            first, second = left(), right()
            return Binary(combine(signed_word(second, rom), whole(first, SIGNED_WORD)))

        return Code(run, may_be_binary=True)

    def function(self, name: Token, tree: Node) -> Code:
        if name in builtins.SUBSTRINGS:
            return self._substring(name, tree)
        state, argument = self._state, self._compile(tree)
        run, ram = argument.run, state.memory.ram
        if other := builtins.OTHER_FUNCTIONS.get(name):
            return Code(lambda: other(state, run()), is_string="$" in name, may_be_binary=True)
        if name == "~" or argument.is_string:
            return failing(27 if name == "~" else 17, after=(argument,), column=name.start_pos)
        if angular := builtins.ANGULAR.get(name):
            units = builtins.ANGLE_UNITS
            return Code(lambda: angular(run(), units[ram[addresses.MODE] & addresses.ANGLE_BITS]))
        mathematical = builtins.MATHEMATICAL[name]
        return Code(lambda: mathematical(run()))

    def _substring(self, name: Token, tree: Node) -> Code:
        ranges, cut = builtins.SUBSTRINGS[name]
        text, *numbers = self._listed(tree)
        if len(numbers) != len(ranges):
            return failing(18, f"{name} takes {len(ranges) + 1} arguments", (text, *numbers), name.start_pos)

        def pick(source: Value) -> bytes:
            pairs = list(zip([code.run() for code in numbers], ranges, strict=True))
            limits = [whole(value, allowed) for value, allowed in reversed(pairs)]
            return cut(string(source), *reversed(limits))

        run = self._buffer.freeing(text.run, pick) if text.is_string else lambda: pick(text.run())
        return Code(run, is_string=True)


@lru_cache(maxsize=1024)
def _literal(text: str) -> Decimal:
    if text[0] != "&":
        return read_number(text.encode(), 0)[0]
    if (value := int(text[1:] or "0", 16)) not in WORD:
        raise BasicError(16)
    return Decimal(value)
