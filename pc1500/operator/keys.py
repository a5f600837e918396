"""Lines that were written beforehand for a run: in a file, in a pipe or in Python."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from pc1500.files import InputError
from pc1500.files.text import decode
from pc1500.formats.programs.characters import machine_codes
from pc1500.machine import State
from pc1500.machine.keyboard import KEYS
from pc1500.operator.operator import Fault, Operator

MAX_BYTES = 4 * 2**20


def lines_in(data: bytes, name: str) -> list[str]:
    text = decode(data, name)
    return text.removesuffix("\n").split("\n") if text else []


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
        self._fetch = lines if callable(lines) else None
        self._lines = deque(() if callable(lines) else lines)

    def play(
        self, operator: Operator, start: str = "RUN", idle: Callable[[float], object] | None = None
    ) -> Fault | None:
        """Type `start` and then each line, with an operator who presses ENTER. Returns the first fault."""
        try:
            fault = operator.follow([start], idle)
            if self._fetch and not fault and (operator.machine.upcoming or operator.machine.draft):
                self._lines.extend(self._fetch())
            fault = fault or operator.follow(self._in_turn(operator), idle)
        except InputError as error:
            if error.file or not self.line_number:
                raise
            raise InputError(error.cause, self.name, self.line_number) from None
        if not fault and operator.machine.state is State.INPUT:
            raise InputError(operator.unanswered, self.name)
        return fault

    def _in_turn(self, operator: Operator) -> Iterator[str]:
        spare_enters = operator.enters_pressed  # an empty line that was meant for a PRINT is passed over
        while self._lines:
            self.line_number, line = self.line_number + 1, self._lines.popleft()
            if not line and spare_enters:
                spare_enters -= 1
            elif self.line_number > 1 or line.strip() != "RUN":  # that has been typed already
                yield line
                spare_enters = operator.enters_pressed
