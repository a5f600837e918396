"""`pc1500.run`: a program from start to end, for Python."""

import os
import warnings
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from numbers import Integral
from typing import Any

from basic.errors import BasicError, Halt
from basic.numbers.formatting import plain
from basic.syntax.keywords import is_command
from basic.syntax.tokens import tokenise
from pc1500.analysis.suspicion import silent_habits
from pc1500.files import InputError
from pc1500.formats.programs.listing import machine_codes
from pc1500.formats.programs.program import parse_files
from pc1500.machine import Machine, State
from pc1500.machine.keystrokes import names_key
from pc1500.machine.values import to_number
from pc1500.notice import Notice, Notify
from pc1500.operator.events import ARGUMENT
from pc1500.operator.keys import Keys, lines_in, read_lines
from pc1500.operator.loading import Loadable, loadable, prepare, read_loadable
from pc1500.operator.operator import Operator

MOST_KEYS = 1_000_000


class ExplainedError(BasicError):
    """A BasicError whose text has the cause, the line with a caret and any hint."""

    def __init__(self, error: BasicError, explanation: str) -> None:
        super().__init__(error.number)
        vars(self).update(vars(error))
        self._explanation = explanation

    def __str__(self) -> str:
        return self._explanation


def run(
    program: str | bytes | os.PathLike[str],
    keys: object = (),
    *,
    start: str = "RUN",
    inkey: str = "",
    new: int | None = None,
    reserve: str | os.PathLike[str] | None = None,
    **machine_options: Any,
) -> Machine:
    """Run a program as `pc1500 run` does, and return the machine.

    `program` is a listing's text, the bytes of a program file, or a Path. `keys` are the numbers and
    lines of text to type, one whenever the machine waits. `new` is an address for NEW, `reserve` a file of
    RESERVE keys, and `machine_options` are those of `Machine`.

    Raises BasicError for the machine's errors, Halt at a limit, and InputError for a program that cannot
    be read or for too few or too many keys. Once the run has begun, the error has a `machine`.
    """
    notes: list[Notice] = []
    loaded = _loadable(program, notes.append)
    machine = Machine(machine_options.pop("memory", loaded.memory), **machine_options)
    prepare(machine, loaded, new, reserve, inkey, ARGUMENT, notes.append)
    for note in [*notes, *(InputError(doubt, loaded.name) for doubt in silent_habits(machine.image))]:
        warnings.warn(str(note), stacklevel=2)
    script = _keys(keys)
    operator = _CarefulOperator(machine, script)
    try:
        if isinstance(fault := script.play(operator, start), BasicError):
            raise ExplainedError(fault, operator.explanation())
        if fault:
            raise Halt(operator.explanation())
    except (BasicError, Halt, InputError) as error:
        vars(error)["machine"] = machine
        raise
    for notice in machine.notices:
        warnings.warn(notice, stacklevel=2)
    return machine


def _loadable(program: object, note: Notify) -> Loadable:
    name = "program"
    if isinstance(program, os.PathLike):
        return read_loadable(program, note)
    if isinstance(program, str) and _is_file_name(program):
        raise InputError(f"text is taken as a listing; for the file, give Path({program!r})", name)
    if not isinstance(program, str | bytes | bytearray):
        raise TypeError(f"a program is text, bytes or a Path, not {type(program).__name__}")
    data = program.encode() if isinstance(program, str) else bytes(program)
    return loadable(parse_files(data, name, note), name, note)


def _is_file_name(text: str) -> bool:
    return os.path.isfile(text) or (len(text.split()) == 1 and not text.lstrip()[0].isdigit())


def _keys(keys: object) -> Keys:
    if isinstance(keys, os.PathLike):
        return Keys(read_lines(keys), str(keys))
    if isinstance(keys, str | bytes):  # lines, and not a key for each character
        return Keys(lines_in(keys.encode() if isinstance(keys, str) else keys, "keys"))
    if isinstance(keys, Mapping | Set):
        raise TypeError("keys are typed in order, so give them as a list")
    is_several = isinstance(keys, Iterable) and getattr(keys, "ndim", 1) != 0
    items = list(islice(keys, MOST_KEYS + 1)) if is_several and isinstance(keys, Iterable) else [keys]
    if len(items) > MOST_KEYS:
        raise InputError(f"there are more than the limit of {MOST_KEYS:,}", "keys")
    return Keys([_line(key, place) for place, key in enumerate(items, 1)])


class _Number(str):
    """A number as it is typed. A string's INPUT gets `in_full`, so that a long whole number stays whole."""

    in_full: str


def _line(key: object, place: int) -> str:
    if isinstance(key, str):
        return str(key)
    try:
        line = _Number(plain(to_number(key)).decode().replace(" ", ""))
    except (TypeError, ValueError) as error:
        raise type(error)(f"keys:{place}: {error}") from None
    line.in_full = str(int(key)) if isinstance(key, Integral) else line
    return line


class _CarefulOperator(Operator):
    """Refuses an answer that nothing has asked for. The machine would take it as a calculation."""

    def __init__(self, machine: Machine, keys: Keys) -> None:
        super().__init__(machine, presses_enter=True, option=ARGUMENT)
        self._keys = keys

    def type(self, text: str, *, shifts: bool = False) -> None:
        machine = self.machine
        is_unasked = (
            self._keys.line_number
            and machine.state is State.READY
            and machine.mode == "RUN"
            and not machine.draft
        )
        if is_unasked and text.strip() and not _is_command(text):
            why = f"stopped in line {machine.basic.previous_line}" if machine.upcoming else "ended"
            raise InputError(f"{text!r} is never asked for: the program has {why}")
        super().type(text.in_full if isinstance(text, _Number) and machine.wants_string else text)


def _is_command(text: str) -> bool:
    """Whether a line does something: a statement, an assignment or a key."""
    tokens = tokenise(machine_codes(text).upper())
    return is_command(int.from_bytes(tokens[:2])) or "=" in text or names_key(text.upper())
