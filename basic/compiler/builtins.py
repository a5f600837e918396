"""Tables of the operators, functions and constants. Those that need the machine take it as an argument."""

import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from basic.devices.protocols import COLUMNS
from basic.errors import BasicError
from basic.numbers import arithmetic, functions
from basic.numbers.formatting import plain
from basic.numbers.values import BYTE, WORD, Binary, Value, number, signed_word, string, whole
from basic.state import addresses
from basic.state.peek import peek
from basic.state.state import State

LONGEST_STRING = 80

ARITHMETIC: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": arithmetic.add,
    "-": arithmetic.subtract,
    "*": arithmetic.multiply,
    "/": arithmetic.divide,
    "^": functions.power,
}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
BITWISE: dict[str, Callable[[int, int], int]] = {"AND": operator.and_, "OR": operator.or_}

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
# By the three annunciator bits, so that POKE can change the unit too.
ANGLE_UNITS = [functions.AngleUnit.RADIAN] * 8
for _name, _bits in addresses.ANGLES.items():
    ANGLE_UNITS[_bits] = functions.AngleUnit[_name]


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


OTHER_FUNCTIONS: dict[str, Callable[[State, Value], Value]] = {
    "RND": _rnd,
    "STATUS": _status,
    "NOT": lambda state, x: Binary(~signed_word(x, state.rom)),
    "PEEK": lambda state, x: Binary(peek(state, whole(x, WORD))),
    "PEEK#": lambda state, x: Binary(state.devices.bus.peek_port(whole(x, WORD))),
    "POINT": lambda state, x: Binary(state.devices.display.dots[whole(x, range(COLUMNS))]),
    "LEN": lambda _, text: Binary(len(string(text))),
    "ASC": lambda _, text: Binary(int.from_bytes(string(text)[:1])),
    "VAL": lambda _, text: arithmetic.val(string(text)),
    "CHR$": lambda _, x: bytes([whole(x, BYTE)]).rstrip(b"\0"),
    "STR$": lambda _, x: plain(number(x)),
}

_COUNT, _POSITION = range(LONGEST_STRING + 1), range(1, LONGEST_STRING + 1)
# The range of each number after the string, and the part of the string that they pick.
SUBSTRINGS: dict[str, tuple[tuple[range, ...], Callable[..., bytes]]] = {
    "LEFT$": ((_COUNT,), lambda text, count: text[:count]),
    "RIGHT$": ((_COUNT,), lambda text, count: text[max(0, len(text) - count) :]),
    "MID$": ((_POSITION, _COUNT), lambda text, first, count: text[first - 1 :][:count]),
}

CONSTANTS: dict[str, Callable[[State], Value]] = {
    "PI": lambda _: functions.PI,
    "MEM": lambda state: _status(state, arithmetic.ZERO),
    "TIME": _time,
    "INKEY$": lambda state: state.devices.keyboard.held_key(),
}
