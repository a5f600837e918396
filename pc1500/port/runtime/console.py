"""Where a port's keys come from and its output goes: `input` and `print`, unless `play` stands in."""

import os
import sys
import time

from pc1500.files import printable
from pc1500.tape import SIGNS, RowReader, Tape, Text, readable

_CODES = {ord(sign): code for code, sign in SIGNS.items()}
_VAIN_LOOKS = 1000  # of INKEY$, after which the program is taken to be waiting
_PAGE = 20  # PRINTs that would each wait for ENTER


class NoMoreKeys(Exception):
    """`at` is what waits: "input", "inkey" or "print"."""

    def __init__(self, at: str) -> None:
        self.at = at


def in_codes(text: str) -> str:
    return text.translate(_CODES)


class Console:
    is_scripted = False

    def __init__(self) -> None:
        self._open_row = ""  # a PRINT that the next may carry on
        self._rows: RowReader | None = None
        self.locals: dict[str | None, float | str] = {}  # variables that are not global, by BASIC name
        self._keys = ""
        self._looks = self._pauses = 0
        self._seen: set[str] = set()  # since the last key, to see when a menu has gone round

    def answer(self, prompt: str) -> str:
        """The line for an INPUT."""
        if (line := self._line(prompt)) is None:
            raise NoMoreKeys("input")
        return line

    def command(self, prompt: str) -> str | None:
        """A line typed while no program runs."""
        self.flush()
        return self._line(prompt)

    def pause(self) -> str:
        """What is typed while PRINT waits. A terminal keeps what is printed, so it waits once a page."""
        self._pauses += 1
        if self._pauses < _PAGE or not (sys.stdin.isatty() and sys.stdout.isatty()):
            return ""
        return self.command("(ENTER goes on) ") or ""

    def key(self) -> str:
        """What INKEY$ finds. It asks only once the program does nothing but look."""
        self._looks += 1
        if not self._keys and self._looks > _VAIN_LOOKS:
            if (line := self.command("key? ")) is None:
                raise NoMoreKeys("inkey")
            self._keys = line.upper().replace("<ENTER>", "\r")
        key, self._keys = self._keys[:1], self._keys[1:]
        if key:
            self._looks, self._seen = 0, set()
        return key

    def show(self, row: str, column: int, text: str, is_open: bool) -> None:
        """`row` is the whole display, to which `text` has been added."""
        self._open_row = row
        if not is_open:
            self.flush()

    def flush(self) -> None:
        row, self._open_row = self._open_row.rstrip(), ""
        if row:
            print(printable(readable(row)))
            if self._looks and row in self._seen:
                self._looks = _VAIN_LOOKS
            elif len(self._seen) < _PAGE:
                self._seen.add(row)

    def wrote(self, tape: Tape, mark: Text | None = None) -> None:
        """The printer has made this mark, or has moved the paper."""
        self._rows = self._rows or RowReader(tape)
        for row in self._rows.finished():
            print(readable(row))

    def finish(self) -> None:
        self.flush()
        for row in self._rows.rest() if self._rows else ():
            print(readable(row))

    def reading(self) -> str | None:
        """The clock as MMDDHHMMSS, if it is to follow a machine's."""
        return None

    def seconds(self) -> float:
        """Since the year began."""
        now = time.localtime()
        return ((now.tm_yday - 1) * 24 + now.tm_hour) * 3600 + now.tm_min * 60 + now.tm_sec

    def chance(self) -> int:
        return int.from_bytes(os.urandom(5))

    def refuse(self, line: str, error: Exception) -> None:
        """A person may type again, but lines from a pipe would then answer the wrong questions."""
        if not sys.stdin.isatty():
            raise error
        print(printable(f"{line!r}: {error}"), file=sys.stderr)

    def _line(self, prompt: str) -> str | None:
        prompt, self._open_row = self._open_row + prompt, ""
        self._looks, self._pauses, self._seen = 0, 0, set()
        try:
            line = input(printable(readable(prompt)))
        except EOFError:
            print()
            return None
        if sys.stdin.isatty():
            return in_codes(line.upper() if line.islower() else line)  # as the machine's own keys give it
        print(printable(line))
        return in_codes(line)
