"""Python source with holes in it, and the function that is made from it.

A program's text never becomes Python text. Its strings, numbers and names are values that fill holes, like
the parameters of an SQL query:

    A=B+1    becomes    numbers[?] = stored(add(numbers[?], ?))    with the values &7900, &7908 and 1

So `C=D+2` has the same source, and Python compiles that only once, for every machine.
"""

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache, lru_cache
from types import CodeType, FunctionType
from typing import Any, LiteralString, NamedTuple

from basic.numbers import arithmetic, functions, values
from basic.state.program import Position
from basic.state.state import State
from basic.state.variables import letter_place

# The source may use these parts of its machine, and these names. It has no others, not even Python's own.
_PARAMETERS = "state, variables, numbers, stacks"
_FUNCTIONS: list[Callable[..., object]] = [
    arithmetic.add, arithmetic.subtract, arithmetic.multiply, arithmetic.divide, functions.power,
    arithmetic.compare, values.rounded, values.whole, values.signed_word, values.is_true, values.Binary,
    values.number, Decimal, letter_place,
]  # fmt: skip
_NAMES = {function.__name__: getattr(function, "__wrapped__", function) for function in _FUNCTIONS} | {
    "negate": arithmetic.negate,
    "whole_part": arithmetic.whole_part,
    "stored": arithmetic.stored,
    "ZERO": arithmetic.ZERO,
    "ONE": arithmetic.ONE,
    "__builtins__": {},
}


class Code(NamedTuple):
    """An expression, or some lines."""

    source: str  # with a ? for each hole
    values: tuple[Any, ...] = ()
    labels: tuple[Any, ...] = ()  # what a reader is shown in place of each value


def python(template: LiteralString, *unnamed: object, **named: object) -> Code:
    """The template with a part in each hole. Code is written in, and anything else goes in as a value.

    A template with several holes names them: `python("{a} + {b}", a=left, b=right)`.
    """
    parts: Iterable[object] = unnamed
    if named:
        template, names = _holes(template)
        parts = [named[name] for name in names]
    sources = []
    filling: tuple[Any, ...] = ()
    labels: tuple[Any, ...] = ()
    for part in parts:
        source, its_values, its_labels = part if isinstance(part, Code) else ("?", (part,), (part,))
        sources.append(source)
        filling += its_values
        labels += its_labels
    return Code(template.format(*sources), filling, labels)


@cache
def _holes(template: str) -> tuple[str, list[str]]:
    """The template without the names of its holes, and those names in order."""
    pieces = template.replace("}", "{").split("{")
    return "{}".join(pieces[::2]), pieces[1::2]


def called(function: object, *arguments: object) -> Code:
    return python("{function}({arguments})", function=function, arguments=listed(*arguments))


def labelled(value: object, label: str | Code) -> Code:
    """A value that a reader knows better by another name, as an address by its variable."""
    return Code("?", (value,), (Code(label) if isinstance(label, str) else label,))


def lines(*parts: Code) -> Code:
    return python("\n".join(["{}"] * len(parts)), *parts)


def listed(*parts: object) -> Code:
    return python(", ".join(["{}"] * len(parts)), *parts)


def apart(expression: Code) -> Code:
    """A call of the expression, which gets a function to itself: Python reads only 200 nested brackets."""
    function = _function(python("return {}", expression))
    return called(labelled(function, python("(lambda *_: {})", expression)), Code(_PARAMETERS))


def function_for(state: State, body: Code) -> Callable[[], Any]:
    """A function that carries out these lines on this machine. It must be called `in_twelve_digits`."""
    return _function(body, state, state.variables, state.memory.numbers, state.stacks)


def _function(body: Code, *machine: object) -> FunctionType:
    """Each hole is a parameter, whose default is the value."""
    return FunctionType(_compiled(body.source), _NAMES, None, machine + body.values)


@lru_cache(maxsize=4096)
def _compiled(source: str) -> CodeType:
    holes = [f"v{index}" for index in range(source.count("?"))]
    body = source.replace("?", "{}").format(*holes).replace("\n", "\n ")
    module = compile(f"def run({', '.join([_PARAMETERS, *holes])}):\n {body}", "<BASIC>", "exec")
    function: CodeType = module.co_consts[0]
    return function


def shown(code: Code) -> str:
    """The source for a reader, with the values written into their holes. This text is never run."""
    return code.source.replace("?", "{}").format(*map(_written, code.labels))


def _written(label: object) -> str:
    if isinstance(label, Code):
        return shown(label)
    if isinstance(label, Decimal):
        return f"{label:f}" if abs(label.adjusted()) < 10 else str(label)
    if isinstance(label, Position):
        return f"Position(0x{label.line:04X}, {label.offset})"
    return getattr(label, "__name__", "").lstrip("_") or repr(label)
