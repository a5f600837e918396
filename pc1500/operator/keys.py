"""Lines that were written beforehand for a run: in a file, in a pipe or in Python."""

import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.characters import machine_codes
from pc1500.machine import State
from pc1500.machine.keyboard import KEYS
from pc1500.operator.operator import Fault, Operator

MAX_BYTES = 4 * 2**20

# A start such as V=1.19 or RADIAN, after which RUN is still to come.
_SETTING = re.compile(r"(?i)[^<]*=|\s*(DEGREE|RADIAN|GRAD|CLEAR)")


def lines_in(data: bytes, name: str) -> list[str]:
    text = decode(data, name)
    return text.removesuffix("\n").split("\n") if text else []


def read_lines(path: str | os.PathLike[str]) -> list[str]:
    """The lines of a file of keys."""
    return lines_in(read_bytes(path, MAX_BYTES, "file of keys"), str(path))


def key_codes(text: str) -> bytes:
    """For INKEY$: characters, and other keys by their names, such as `<F1>`."""
    parts = re.split(r"<([A-Za-z][A-Za-z0-9]+)>", text)
    codes = bytearray(machine_codes(parts[0]))
    for name, following in zip(parts[1::2], parts[2::2], strict=True):
        if name.upper() not in KEYS:
            raise InputError(f"there is no key <{name}>; the names are {', '.join(KEYS)}")
        codes += bytes([KEYS[name.upper()]]) + machine_codes(following)
    return bytes(codes)


class Keys:
    """`lines` may be a function, which is not called until the program waits: a pipe may stay silent."""

    def __init__(self, lines: Iterable[str] | Callable[[], Iterable[str]], name: str = "keys") -> None:
        self.name = name
        self.line_number = 0  # of the last line taken
        self.passed_over: dict[int, int] = {}  # each empty line that INPUT did not get, and at which step
        self._upcoming: tuple[int, str] | None = None
        self._fetch = lines if callable(lines) else None
        self._lines = deque(() if callable(lines) else lines)

    @property
    def upcoming(self) -> tuple[int, str]:
        """How many empty lines come next, and the line after them, which is empty if there is none."""
        if self._upcoming is None:
            self._upcoming = next(((count, line) for count, line in enumerate(self._lines) if line), (0, ""))
        return self._upcoming

    def play(
        self, operator: Operator, start: str = "RUN", idle: Callable[[float], object] | None = None
    ) -> Fault | None:
        """Type `start` and then each line, with an operator who presses ENTER. Returns the first fault."""
        try:
            fault = operator.follow([start], idle)
            has_begun = not _SETTING.match(start)
            if (
                self._fetch
                and not fault
                and (operator.machine.upcoming or operator.machine.draft or not has_begun)
            ):
                self._lines.extend(self._fetch())
            fault = fault or operator.follow(self._in_turn(operator, has_begun), idle)
        except InputError as error:
            if error.file or not self.line_number:
                raise
            raise InputError(error.cause, self.name, self.line_number) from None
        if not fault and operator.machine.state is State.INPUT:
            raise InputError(operator.unanswered, self.name)
        return fault

    def _in_turn(self, operator: Operator, has_begun: bool) -> Iterator[str]:
        spare_enters = operator.enters_pressed  # an empty line that was meant for a PRINT is passed over
        while self._lines:
            self.line_number, line = self.line_number + 1, self._lines.popleft()
            self._upcoming = None
            if not line and spare_enters:
                spare_enters -= 1
                if operator.machine.state is State.INPUT:
                    self.passed_over[self.line_number] = operator.machine.basic.steps
            elif self.line_number > 1 or line.strip() != "RUN" or not has_begun:  # or it has been typed
                yield line
                spare_enters = operator.enters_pressed
