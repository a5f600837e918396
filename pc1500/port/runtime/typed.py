"""Lines typed at a port: a number or a sum, and the few commands that start a program or mend a value."""

import math
import operator
import re
from collections.abc import Callable
from typing import Any

from pc1500.port.runtime import numbers
from pc1500.port.runtime.formats import text, val
from pc1500.port.runtime.state import CELLS, Jump, NotPorted, Routine, state
from pc1500.port.runtime.storage import Array, Data, forget, python_name

DEF = "<DEF>"

_NUMBER = r"[\d.]+(?:E[-+]?\d+)?"
_HEXADECIMAL = r"&[\dA-F]{1,4}"
_VARIABLE = r"([A-Z][A-Z\d]*\$?)(?:\((\d+)(?:,(\d+))?\))?"
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "[": math.sqrt, "SQR": math.sqrt, "LN": math.log, "LOG": math.log10, "EXP": math.exp, "ABS": abs,
    "INT": numbers.floor, "SIN": numbers.sin, "COS": numbers.cos, "TAN": numbers.tan, "ASN": numbers.asin,
    "ACS": numbers.acos, "ATN": numbers.atan, "DEG": numbers.deg, "DMS": numbers.dms,
    "SGN": numbers.sign, "RND": numbers.rnd,
}  # fmt: skip
_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {  # each with how tightly it binds
    "+": (1, operator.add), "-": (1, operator.sub), "*": (2, operator.mul), "/": (2, operator.truediv),
    "^": (3, numbers.power),
}  # fmt: skip


def value_of(line: str) -> float:
    """Raises NotPorted for what is no sum of numbers and variables."""
    line = line.upper().replace(" ", "")
    if re.fullmatch(f"-?{_NUMBER}", line):
        return val(line)
    words = "|".join(map(re.escape, [*_FUNCTIONS, "PI"]))
    pieces = [found[0] for found in re.finditer(f"{_NUMBER}|{_HEXADECIMAL}|{words}|{_VARIABLE}|.", line)][
        ::-1
    ]
    try:
        value = _sum(pieces)
        if not pieces:
            return numbers.rounded(value)
    except (IndexError, TypeError, ValueError, ArithmeticError, RecursionError):
        pass
    raise NotPorted(f"a port cannot work out {line!r}")


def _sum(pieces: list[str], binding: int = 1) -> Any:
    piece = pieces.pop()
    if piece == "(":
        value = _sum(pieces)
        if pieces.pop() != ")":
            raise IndexError
    elif piece in ("+", "-"):
        value = _OPERATORS[piece][1](0, _sum(pieces, 3))
    elif piece in _FUNCTIONS:
        value = _FUNCTIONS[piece](_sum(pieces, 4))
    elif piece in ("PI", "]"):
        value = math.pi
    elif piece.startswith("&"):
        value = int(piece[1:], 16)
    else:
        value = val(piece) if re.fullmatch(_NUMBER, piece) else _load(piece)
    while pieces and pieces[-1] in _OPERATORS and _OPERATORS[pieces[-1]][0] >= binding:
        tightness, apply = _OPERATORS[pieces.pop()]
        value = apply(value, _sum(pieces, min(tightness + 1, 3)))
    return value


def _place(variable: str) -> tuple[dict[Any, Any], Any]:
    """The dictionary that holds a variable or an element, and its key there."""
    from pc1500.port.source_map import basic_name

    if not (match := re.fullmatch(_VARIABLE, variable)):
        raise NotPorted(f"a port cannot work out {variable!r}")
    subscripts = tuple(int(each) for each in match.groups()[1:] if each)
    wanted = basic_name(python_name(match[1]), is_array=bool(subscripts))
    for name, value in state.variables.items():
        is_variable = isinstance(value, int | float | str | Array)
        if is_variable and basic_name(name, isinstance(value, Array)) == wanted:
            return (
                (value, subscripts if subscripts[1:] else subscripts[0])
                if subscripts
                else (state.variables, name)
            )
    if subscripts:
        raise NotPorted(f"the port has no array {match[1]}()")
    if state.console.is_scripted:  # it has watched the functions' own variables
        state.console.locals.setdefault(wanted, "" if "$" in variable else 0)
    return state.console.locals, wanted


def _load(variable: str) -> Any:
    holder, key = _place(variable)
    try:
        return holder[key]
    except KeyError:
        raise NotPorted(f"the port keeps {variable} inside a function") from None


def obey(line: str) -> bool:
    """Carry out a command, and say whether it was CONT. One that starts the program raises Jump."""
    if found := re.fullmatch(r"(.*?)(?:<DEF>|DEF ?)(.|<SPACE>)", line, re.IGNORECASE):
        key = found[2].upper().replace("<SPACE>", " ")
        state.typed_ahead = key, found[1]
        raise Jump(_start(key))
    pieces = line.split('"')
    pieces[::2] = [piece.upper().replace(" ", "") for piece in pieces[::2]]
    line = '"'.join(pieces)
    if found := re.fullmatch(r'(RUN|GOTO)(?:(\d*)|"([^"]*)"?)', line):
        routine = _start(int(found[2] or 0) if found[3] is None else found[3])
        if found[1] == "RUN":
            _start_afresh()
        raise Jump(routine)
    if line in ("DEGREE", "RADIAN", "GRAD"):
        numbers.angles(line.lower())
    elif line == "CLEAR":
        forget(state.variables)
        state.console.locals.clear()
    elif re.match(f"{_VARIABLE}=", line):
        for assignment in re.split(f",(?={_VARIABLE}=)", line)[::4]:
            variable, _, value = assignment.partition("=")
            holder, key = _place(variable)
            holder[key] = value.strip('"')[:16] if "$" in variable else value_of(value)
    elif re.fullmatch(_VARIABLE, name := line.removeprefix("PRINT")) and len(re.split(r"[$(]", name)[0]) <= 2:
        value = _load(name)
        shown = value.ljust(CELLS) if isinstance(value, str) else text(value).rjust(CELLS)
        state.console.show(shown, 0, shown, False)
    elif re.search(r"[-+*/^(&]", name) or name.startswith(tuple(_FUNCTIONS)):
        shown = text(value_of(name)).rjust(CELLS)
        if not state.console.is_scripted:  # a sum is none of the program's output
            state.console.show(shown, 0, shown, False)
    elif line not in ("", "CONT", "<CL>"):
        raise NotPorted(f"a port takes no command {line!r}")
    return line == "CONT"


def _start(target: str | int) -> Routine:
    starts = state.starts
    if isinstance(target, int) and target not in starts:
        starts = {
            basic_line(start.__code__.co_filename, start.__code__.co_firstlineno): start
            for start in starts.values()
        }
    if target not in starts:
        raise NotPorted(f"the port has no function that starts at {target!r}")
    return starts[target]


def _start_afresh() -> None:
    state.reset()
    forget(state.variables, keeps_letters=True)
    for value in state.variables.values():
        if isinstance(value, Data):
            value.restore()


def basic_line(file: str, line: int) -> int:
    """The number in the comment beside a line of a port, or 0."""
    import linecache

    from pc1500.port.source_map import lines

    return lines("".join(linecache.getlines(file))).get(line, 0)
