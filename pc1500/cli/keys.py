"""Where `pc1500 run` gets its typed lines: a terminal, a file or a pipe."""

import sys
from collections import deque

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.listing import machine_codes

MAX_BYTES = 4 * 2**20


class TerminalKeys:
    is_person = True

    def next_line(self, prompt: str) -> str | None:
        """The next line in the machine's codes, or None when there are no more."""
        while True:
            print(prompt, end="", file=sys.stderr, flush=True)
            if not (line := sys.stdin.readline()):
                print(file=sys.stderr)
                return None
            try:
                return machine_codes(line.rstrip("\r\n")).decode("latin-1")
            except InputError as error:
                print(error, file=sys.stderr)


class FileKeys:
    """Standard input is not touched until a line is needed, so a program that asks nothing never waits."""

    is_person = False

    def __init__(self, path: str | None) -> None:
        self.name = path or "standard input"
        self.line_number = 0
        self.enters_pressed = 0  # at PRINT, unasked: an empty line that was meant for that is passed over
        self._lines = self._split(read_bytes(path, MAX_BYTES, "file of keys")) if path else None

    @property
    def is_open(self) -> bool:
        return self._lines is not None

    def next_line(self, prompt: str) -> str | None:
        if self._lines is None:
            if len(data := sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b"") > MAX_BYTES:
                raise InputError(
                    f"larger than the limit of {MAX_BYTES:,} bytes for a file of keys", self.name
                )
            self._lines = self._split(data)
        while self._lines:
            self.line_number, line = self.line_number + 1, self._lines.popleft()
            if not line and self.enters_pressed:
                self.enters_pressed -= 1
            elif self.line_number > 1 or line.strip() != "RUN":  # that has been typed already
                self.enters_pressed = 0
                return self._codes(line)
        return None

    def _split(self, data: bytes) -> deque[str]:
        text = decode(data, self.name)
        return deque(text.removesuffix("\n").split("\n") if text else ())

    def _codes(self, line: str) -> str:
        try:
            return machine_codes(line).decode("latin-1")
        except InputError as error:
            raise InputError(error.cause, self.name, self.line_number) from None
