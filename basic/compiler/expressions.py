"""Turn the tree of an expression into a closure that works it out.

Types are known from the text alone, yet a wrong one is an error only once its operands have been worked out.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from lark import Token

from basic.compiler import builtins
from basic.errors import BasicError
from basic.numbers.arithmetic import ONE, ZERO, compare, negate, read_number, stored
from basic.numbers.values import BYTE, SIGNED_WORD, WORD, Binary, Value, signed_word, string, whole
from basic.state import addresses
from basic.state.stacks import STACK_SIZE
from basic.state.timing import CYCLES, OTHER
from basic.state.variables import FIXED, Place, Variables, is_bad_name, short_name
from basic.syntax.parser import Node

if TYPE_CHECKING:
    from basic.interpreter import Interpreter

_OPERATOR, _OPERAND = 2, 8  # bytes that each takes on the stack while it waits


class Code(NamedTuple):
    run: Callable[[], Any]
    is_string: bool = False
    may_be_binary: bool = False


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
    """Compiles one whole expression. Each rule of the grammar has a method of its name.

    `held` is how many bytes of stack the waiting operators and operands take at that point.
    """

    def __init__(self, basic: Interpreter) -> None:
        self._basic = basic
        self._stack_needed = 0
        self._has_strings = False
        self.cycles = 0

    def finished(self, tree: Node) -> Callable[[], Any]:
        code = self._compile(tree, 0)
        return self._whole(code.run, rounded if code.is_string or code.may_be_binary else stored)

    def listed(self, arguments: Node) -> Callable[[], list[Value]]:
        """The subscripts of a variable that is to be assigned."""
        codes = self._arguments(arguments, 0)
        return self._whole(lambda: [code.run() for code in codes], list)

    def _whole(self, run: Callable[[], Any], finish: Callable[[Any], Any]) -> Callable[[], Any]:
        basic, stacks, needed = self._basic, self._basic.stacks, self._stack_needed
        if not needed and not self._has_strings:
            return lambda: finish(run())

        def check_then_run() -> Any:
            if needed and needed > stacks.free:
                raise BasicError(14, "the stack has no room for this expression")
            basic.string_buffer_used = 0
            return finish(run())

        return check_then_run

    def _compile(self, tree: Node, held: int) -> Code:
        self._stack_needed = max(self._stack_needed, held)
        if held > STACK_SIZE:
            return failing(14)
        code: Code = getattr(self, tree.data)(held, *tree.children)
        self._has_strings |= code.is_string
        return code

    def _arguments(self, arguments: Any, held: int) -> list[Code]:
        first, *others = arguments.children
        codes = [self._compile(first, held)]
        for tree in others:
            codes.append(self._right_operand(tree, held))
            held += _OPERATOR + _OPERAND
        return codes

    def _right_operand(self, tree: Node, held: int) -> Code:
        held += _OPERATOR + _OPERAND
        self._stack_needed = max(self._stack_needed, held + 2)  # the machine keeps a margin below an operand
        return self._compile(tree, held)

    def _spend(self, on: str) -> None:
        self.cycles += CYCLES.get(on, OTHER)

    def _buffered(self, make: Callable[[], Any]) -> Code:
        """Every string passes through one 80-byte buffer, and stays there unless an operator consumes it."""
        basic = self._basic

        def run() -> Any:
            text = make()
            basic.string_buffer_used += len(text)
            if basic.string_buffer_used > builtins.LONGEST_STRING:
                raise BasicError(15, "the strings in this expression take more than 80 characters")
            return text

        return Code(run, is_string=True)

    def _consuming(self, first: Code, combine: Callable[[bytes], Any]) -> Callable[[], Any]:
        """Free the buffer from the string `first` onwards, once `combine` has made something of it."""
        basic = self._basic

        def run() -> Any:
            text = first.run()
            start = basic.string_buffer_used - len(text)
            result = combine(text)
            basic.string_buffer_used = start
            return result

        return run

    def fault(self, held: int, token: Token) -> Code:
        return failing(int(token), column=token.start_pos)

    def fault_after(self, held: int, tree: Node, token: Token) -> Code:
        is_list = tree.data == "brackets"
        before = (
            self._arguments(tree.children[0], held + _OPERATOR) if is_list else [self._compile(tree, held)]
        )
        return failing(int(token), "an operator is missing before this", tuple(before), token.start_pos)

    def number(self, held: int, token: Token) -> Code:
        self._spend("number")
        try:
            value = _literal(token)
        except BasicError as error:
            return failing(error.number, column=token.start_pos)
        return Code(lambda: value)

    def string(self, held: int, token: Token) -> Code:
        self._spend("string")
        text = token.encode("latin-1")[1:].removesuffix(b'"')
        return self._buffered(lambda: text)

    def constant(self, held: int, name: Token) -> Code:
        self._spend(name)
        if name not in builtins.CONSTANTS:
            return failing(27, column=name.start_pos)
        basic, constant = self._basic, builtins.CONSTANTS[name]
        return self._buffered(lambda: constant(basic)) if "$" in name else Code(lambda: constant(basic))

    def variable(self, held: int, token: Token, arguments: Node | None = None) -> Code:
        name, variables, numbers = short_name(token), self._basic.variables, self._basic.memory.numbers
        self._spend("array" if arguments else "letter" if name in FIXED else "name")
        if is_bad_name(name):
            return failing(20, column=token.start_pos)
        if name in FIXED and "$" not in name:
            address = FIXED[name].address or 0
            return Code(lambda: numbers[address], may_be_binary=True)
        if not arguments and "$" not in name:
            entries = variables.entries
            return Code(lambda: numbers[entries[name][0]] if name in entries else ZERO, may_be_binary=True)
        codes = self._arguments(arguments, held + _OPERATOR) if arguments else []

        def load() -> Value:
            if not codes:
                return variables.load(variables.place(name))
            return variables.load(subscripted(variables, name, [code.run() for code in codes]))

        return self._buffered(load) if "$" in name else Code(load, may_be_binary=True)

    def brackets(self, held: int, arguments: Node) -> Code:
        self._spend("(")
        codes = self._arguments(arguments, held + _OPERATOR)
        return codes[0] if len(codes) == 1 else failing(18, after=tuple(codes))

    def signed(self, held: int, sign: Token, tree: Node) -> Code:
        self._spend("sign")
        operand = self._compile(tree, held + _OPERATOR)
        if operand.is_string:
            return failing(131, after=(operand,), column=sign.start_pos)
        run = operand.run
        return Code(lambda: negate(run())) if sign == "-" else Code(lambda: Decimal(run()))

    def operation(self, held: int, left_tree: Node, symbol: Token, right_tree: Node) -> Code:
        self._spend(symbol)
        first, second = self._compile(left_tree, held), self._right_operand(right_tree, held)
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
                return Code(self._consuming(first, lambda text: ONE if holds(text, right()) else ZERO))
            if symbol == "+":
                return self._buffered(self._consuming(first, lambda text: text + right()))
        return failing(17, f"{symbol} cannot join these two values", (first, second), symbol.start_pos)

    def _bitwise(
        self, combine: Callable[[int, int], int], left: Callable[[], Value], right: Callable[[], Value]
    ) -> Code:
        rom = self._basic.rom

        def run() -> Binary:
            first, second = left(), right()
            return Binary(combine(signed_word(second, rom), whole(first, SIGNED_WORD)))

        return Code(run, may_be_binary=True)

    def function(self, held: int, name: Token, tree: Node) -> Code:
        self._spend(name)
        if name in builtins.SUBSTRINGS:
            return self._substring(held + _OPERATOR, name, tree)
        basic, argument = self._basic, self._compile(tree, held + _OPERATOR)
        run, ram = argument.run, basic.memory.ram
        if other := builtins.OTHER_FUNCTIONS.get(name):
            if "$" in name:
                return self._buffered(lambda: other(basic, run()))
            return Code(lambda: other(basic, run()), may_be_binary=True)
        if name == "~" or argument.is_string:
            return failing(27 if name == "~" else 17, after=(argument,), column=name.start_pos)
        if angular := builtins.ANGULAR.get(name):
            units = builtins.ANGLE_UNITS
            return Code(lambda: angular(run(), units[ram[addresses.MODE] & addresses.ANGLE_BITS]))
        mathematical = builtins.MATHEMATICAL[name]
        return Code(lambda: mathematical(run()))

    def _substring(self, held: int, name: Token, tree: Node) -> Code:
        ranges, cut = builtins.SUBSTRINGS[name]
        if tree.data == "brackets":
            text, *numbers = self._arguments(tree.children[0], held + _OPERATOR)
        else:
            text, numbers = self._compile(tree, held), []
        if len(numbers) != len(ranges):
            return failing(18, f"{name} takes {len(ranges) + 1} arguments", (text, *numbers), name.start_pos)

        def pick(source: Value) -> bytes:
            pairs = list(zip([code.run() for code in numbers], ranges, strict=True))
            limits = [whole(value, allowed) for value, allowed in reversed(pairs)]
            return cut(string(source), *reversed(limits))

        return self._buffered(self._consuming(text, pick) if text.is_string else lambda: pick(text.run()))


@lru_cache(maxsize=1024)
def _literal(text: str) -> Decimal:
    if text[0] != "&":
        return read_number(text.encode(), 0)[0]
    if (value := int(text[1:] or "0", 16)) not in WORD:
        raise BasicError(16)
    return Decimal(value)
