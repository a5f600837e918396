"""What a statement can ask for while it is being compiled, and the table of all statements."""

from collections.abc import Callable
from enum import Enum
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from basic.compiler.costs import variable_cycles
from basic.compiler.expressions import Expression, compiled
from basic.compiler.operands import address_of, failing, place_of
from basic.compiler.python import Code, called, function_for, labelled, listed, python
from basic.errors import BasicError
from basic.numbers.arithmetic import ZERO
from basic.numbers.values import Value, whole
from basic.state.program import Position
from basic.state.state import CLOCK, State
from basic.state.statement import TYPED, Action
from basic.state.timing import CYCLES, OTHER
from basic.state.variables import Place, is_bad_name, short_name
from basic.syntax.lexer import end_of_statement
from basic.syntax.parser import parse
from basic.syntax.tokens import HEADER, LAST_LINE_NUMBER
from basic.syntax.tree import Node, Token

Compiler = TypeVar("Compiler", bound=Callable[..., Code | Action])

# The interpreter looks up a position at every step, which is quickest if equal ones are the same object.
shared_position = lru_cache(maxsize=8192)(Position)


class Where(Enum):
    PROGRAM = "only in a program"
    PROMPT = "only at the prompt"
    ANYWHERE = "anywhere"


STATEMENTS: dict[str, tuple[Callable[..., Code | Action], Where]] = {}


def statement(where: Where = Where.ANYWHERE) -> Callable[[Compiler], Compiler]:
    """Register a function as the compiler of the grammar rule of its name.

    It is given a Context and the rule's children, and returns the Python that carries the statement out.
    One whose time goes on a device, and not on its own dispatch, returns a closure instead.
    """

    def register(compiler: Compiler) -> Compiler:
        STATEMENTS[compiler.__name__] = compiler, where
        return compiler

    return register


class Target(NamedTuple):
    place: Code
    address: Code | None = None  # for a single letter, or an element of an array


class Context:
    """The machine's state and one statement's place in its line: what a statement's compiler is given."""

    def __init__(self, state: State, line: int, tokens: bytes, start: int, end: int) -> None:
        self.state, self.line, self.tokens = state, line, tokens
        self.is_typed = line == TYPED
        self.start = start
        self.end_at(end)
        self.cycles = 0
        self._lines: dict[int | bytes, int] = {}
        self._functions: list[Code] = []

    @property
    def next_line(self) -> Position:
        return shared_position(TYPED if self.is_typed else self.line + HEADER + len(self.tokens) + 1, 0)

    @property
    def next(self) -> Position:
        return self.position_at(self.end)

    def position_at(self, offset: int) -> Position:
        return self.next_line if offset == len(self.tokens) else shared_position(self.line, offset)

    def end_at(self, end: int) -> None:
        self.end, self.ends_line = end, end == len(self.tokens)
        self.ends_well = self.ends_line or (not self.is_typed and self.tokens[end] == ord(":"))

    def skip_rest(self) -> None:
        """Let the statement end at its colon, whatever stands before that."""
        self.end_at(end_of_statement(self.tokens, self.start))

    def check_end(self) -> None:
        """Most statements act, and a stray token after them is found later. Some call this first."""
        if not self.ends_well:
            raise self.error(1, "the statement should end here")

    def check_last(self, keyword: str) -> None:
        if not self.ends_line:
            raise self.error(1, f"nothing may follow {keyword} on its line")

    def error(self, number: int, cause: str = "") -> BasicError:
        """An error that points at the end of what was read."""
        return BasicError(number, cause, self.end)

    def code(self, tree: Node) -> Code:
        """The lines of Python that carry out a statement."""
        compiler, where = STATEMENTS[tree.data]
        self.cycles += CYCLES.get(tree.data, OTHER)
        if where is (Where.PROGRAM if self.is_typed else Where.PROMPT):
            keyword = {"assignments": "let"}.get(tree.data, tree.data).replace("_", " ").strip().upper()
            return failing(1, f"{keyword} is allowed {where.value}").after()
        self._functions.clear()
        made = compiler(self, *tree.children)
        return made if isinstance(made, Code) else self.call(made, tree.data)

    def call(self, action: Action, name: str) -> Code:
        """A call of a closure. A reader is shown its name, and the functions that were made for it."""
        given = listed(*[python("lambda: {}", each) for each in self._functions])
        return python("{}()", labelled(action, called(Code(name.rstrip("_")), given)))

    # The parts of a statement as Python source

    def expression(self, tree: Node) -> Expression:
        expression = compiled(tree)
        self.cycles += expression.cost.cycles
        return expression

    def target(self, tree: Any) -> Target:
        """A variable to be assigned."""
        token: Token = tree.children[0]
        name = short_name(token)
        self.cycles += variable_cycles(name)
        if token.type == "TIME":
            return Target(labelled(CLOCK, "TIME"))
        if token.type == "NO_VARIABLE" or is_bad_name(name):
            return Target(failing(20 if is_bad_name(name) else int(token), column=token.start_pos).after())
        subscripts = self.expression(tree.children[1]).operands if token.type == "ARRAY" else []
        place, address = place_of(name, subscripts), address_of(name, subscripts)
        if subscripts and address:  # a missing DIM is found before any error in the subscripts
            checked = "({found} if {name} in variables.entries else variables.array({name}))"
            place, address = (python(checked, found=found, name=name) for found in (place, address))
        return Target(place, address)

    # The same as functions, for a statement that is a closure

    def function(self, expression: Code) -> Callable[[], Any]:
        self._functions.append(expression)
        return function_for(self.state, python("return {}", expression))

    def value(self, tree: Node) -> Callable[[], Value]:
        """An expression, rounded to ten digits."""
        return self.function(self.expression(tree).value)

    def whole(self, tree: Node, allowed: range) -> Callable[[], int]:
        """An expression that must give a number in `allowed`, once its fraction is dropped."""
        return self.function(called(Code("whole"), self.expression(tree).value, allowed))

    def place(self, target: Node) -> Callable[[], Place]:
        """A variable to be assigned, with `State.store`."""
        return self.function(self.target(target).place)

    # Lines

    def line_for(self, target: Value, lowest: int = 1) -> int:
        """The line that a label or a number names."""
        key = target if isinstance(target, bytes) else whole(target, range(lowest, LAST_LINE_NUMBER + 1))
        if key not in self._lines:
            self._lines[key] = self.state.program.find(key, None if self.is_typed else self.line)
        self.state.found = shared_position(self._lines[key], 0)
        return self._lines[key]

    def line_or_first(self, tree: Node | None) -> Callable[[], int | None]:
        """The argument of RUN or RESTORE. None, for no argument or 0, means the first line."""
        value = self.value(tree) if tree else lambda: ZERO

        def find() -> int | None:
            target = value()
            self.check_end()
            if isinstance(target, bytes) or int(target):
                return self.line_for(target, 0)
            self.state.found = shared_position(self.state.program.start, 0)
            return None

        return find


def compile_expression(state: State, tokens: bytes, start: int) -> tuple[Callable[[], Value], int]:
    """The expression that begins at `start`, and where it ends."""
    tree, end, _ = parse(tokens, start, "expression")
    return function_for(state, python("return {}", compiled(tree).value)), end
