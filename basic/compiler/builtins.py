"""Tables of the operators, functions and constants. Those that need the machine take it as an argument."""

from collections.abc import Callable
from decimal import Decimal

from basic.devices.protocols import COLUMNS
from basic.errors import BasicError
from basic.numbers import arithmetic, functions
from basic.numbers.formatting import plain
from basic.numbers.values import BYTE, SIGNED_WORD, WORD, Binary, Value, number, signed_word, whole
from basic.numbers.values import LONGEST_STRING as LONGEST_STRING
from basic.state import addresses
from basic.state.peek import peek_function
from basic.state.state import State

ARITHMETIC = {
    "+": "add({left}, {right})",
    "-": "subtract({left}, {right})",
    "*": "multiply({left}, {right})",
    "/": "divide({left}, {right})",
    "^": "power({left}, {right})",
}
COMPARISONS = {
    "=": "({left} == {right})",
    "<>": "({left} != {right})",
    "<": "({left} < {right})",
    ">": "({left} > {right})",
    "<=": "({left} <= {right})",
    ">=": "({left} >= {right})",
}


def _and(left: Value, right: Value, rom: str) -> Binary:
    return Binary(signed_word(right, rom) & whole(left, SIGNED_WORD))


def _or(left: Value, right: Value, rom: str) -> Binary:
    return Binary(signed_word(right, rom) | whole(left, SIGNED_WORD))


BITWISE = {"AND": _and, "OR": _or}

MATHEMATICAL: dict[str, Callable[[Decimal], Decimal]] = {
    "SQR": functions.sqr,
    "LN": functions.ln,
    "LOG": functions.log,
    "EXP": functions.exp,
    "INT": functions.integer,
    "ABS": functions.absolute,
    "SGN": functions.sign,
    "DEG": functions.deg,
    "DMS": functions.dms,
}
ANGULAR: dict[str, Callable[[Decimal, functions.AngleUnit], Decimal]] = {
    "SIN": functions.sin,
    "COS": functions.cos,
    "TAN": functions.tan,
    "ASN": functions.asn,
    "ACS": functions.acs,
    "ATN": functions.atn,
}


def _rnd(state: State, value: Value) -> Decimal:
    limit, seed = number(value), state.memory.read(addresses.RANDOM_SEED, 8)
    try:
        result, seed = functions.rnd(limit, seed)
    except BasicError:  # the generator has stepped by then
        seed = functions.rnd(arithmetic.ZERO, seed)[1]
        raise
    finally:
        state.memory.write(addresses.RANDOM_SEED, seed)
    return result


def _status(state: State, value: Value) -> Decimal:
    program = state.program
    figures = (
        max(0, state.memory.top - program.end - 1),  # MEM: it takes no account of variables
        program.end - program.start + 1 if program.end > program.start else 0,
        program.end + 1,
        state.variables.start,
        state.previous_line,
    )
    return Decimal(figures[min(whole(value, BYTE), 4)])


def _time(state: State) -> Decimal:
    return Decimal(state.devices.clock.read() + "E-4")


_BINARY = [Binary(byte) for byte in BYTE]

OF_STRINGS: dict[str, Callable[[bytes], Decimal]] = {
    "LEN": lambda text: _BINARY[len(text)],
    "ASC": lambda text: _BINARY[text[0] if text else 0],
    "VAL": arithmetic.val,
}
OTHER_FUNCTIONS: dict[str, Callable[[State, Value], Value]] = {
    "RND": _rnd,
    "STATUS": _status,
    "NOT": lambda state, x: Binary(~signed_word(x, state.rom)),
    "PEEK": lambda state, x: Binary(peek_function(state, whole(x, WORD))),
    "PEEK#": lambda state, x: Binary(state.devices.bus.peek_port(whole(x, WORD))),
    "POINT": lambda state, x: Binary(state.devices.display.dots[whole(x, range(COLUMNS))]),
    "CHR$": lambda _, x: bytes([whole(x, BYTE)]).rstrip(b"\0"),
    "STR$": lambda _, x: plain(number(x)),
}

_COUNT, _POSITION = range(LONGEST_STRING + 1), range(1, LONGEST_STRING + 1)


def _left(count: Value) -> slice:
    return slice(whole(count, _COUNT))


def _right(count: Value) -> slice:
    length = whole(count, _COUNT)
    return slice(-length, None if length else 0)


def _mid(first: Value, count: Value) -> slice:
    length, start = whole(count, _COUNT), whole(first, _POSITION) - 1  # the last is checked first
    return slice(start, start + length)


# The numbers that follow the string, and the part of it that they pick.
SUBSTRINGS: dict[str, tuple[tuple[str, ...], Callable[..., slice]]] = {
    "LEFT$": (("count",), _left),
    "RIGHT$": (("count",), _right),
    "MID$": (("first", "count"), _mid),
}

CONSTANTS: dict[str, Callable[[State], Value]] = {
    "PI": lambda _: functions.PI,
    "MEM": lambda state: _status(state, arithmetic.ZERO),
    "TIME": _time,
    "INKEY$": lambda state: state.devices.keyboard.held_key(),
}
