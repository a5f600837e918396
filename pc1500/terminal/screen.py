"""The picture on the terminal, as rows of text: the display, the transcript, the tape and the typed line."""

import os
import textwrap
from collections import deque
from itertools import groupby, islice, zip_longest

from basic.devices.protocols import COLUMNS
from pc1500.analysis.inspection import angle_unit
from pc1500.files import printable
from pc1500.machine import Machine, State
from pc1500.operator.events import Event, Kind
from pc1500.tape import readable
from pc1500.terminal import paper

MOST_ROWS = 5000  # of the transcript

_STYLES = {Kind.TYPED: "1", Kind.NOTE: "2", Kind.BREAK: "2", Kind.ERROR: "31", Kind.HALT: "31"}
_PENS = ("", "94", "32", "31")
_HINTS = "F1 help   Tab mode   Ctrl-C break   Ctrl-D quit"
_TAPE_BESIDE = 76  # the least width for it


def half_blocks(dots: bytes) -> list[str]:
    return ["".join(" ▀▄█"[column >> row & 3] for column in dots) for row in range(0, 8, 2)]


def braille(dots: bytes) -> list[str]:
    def cell(pair: bytes, top: int) -> str:
        lit = (
            bit
            for column, bits in zip(pair, paper.DOTS, strict=True)
            for row, bit in enumerate(bits, top)
            if column >> row & 1
        )
        return chr(paper.BRAILLE + sum(lit))

    return ["".join(cell(dots[at : at + 2], top) for at in range(0, len(dots), 2)) for top in (0, 4)]


def _wrapped(text: str, width: int) -> list[str]:
    """An indented row may have a caret under it, so it is cut at the margin and not between words."""
    if len(text) > width and not text.startswith(" "):
        return textwrap.wrap(text, width, break_on_hyphens=False)
    return [text[at : at + width] for at in range(0, len(text) or 1, width)]


class Screen:
    def __init__(self, machine: Machine) -> None:
        self.back = 0  # rows scrolled back
        self._machine, self._paper = machine, paper.Paper(machine.tape)
        self._transcript: deque[tuple[str, Kind]] = deque(maxlen=MOST_ROWS)
        self._is_plain = bool(os.environ.get("NO_COLOR"))

    def show(self, event: Event) -> None:
        if text := event.in_transcript:
            self._transcript.extend((row, event.kind) for row in printable(text).split("\n"))

    def rows(self, width: int, height: int, flags: list[str], typed: str) -> list[str]:
        """Exactly `height` rows, none wider than `width`, of which `typed` is the last."""
        head = [*self._display(width, height), self._styled(self._status(width, flags), "7")]
        foot = [self._styled(_HINTS[:width], "2"), typed] if height > 12 else [typed]
        body = self._body(width, max(0, height - len(head) - len(foot)))
        return (head + body + foot)[-height:]

    def _display(self, width: int, height: int) -> list[str]:
        dots, text = self._machine.display.visible_dots, self._machine.display.text
        if width >= COLUMNS + 2 and height >= 20:
            rows = half_blocks(dots)
        elif width >= COLUMNS // 2 + 2:
            rows = braille(dots)
        else:  # letters as they are, and graphics in two halves
            halves = braille(dots[: COLUMNS // 2 + 2]) + braille(dots[COLUMNS // 2 + 2 :])
            rows = halves if text is None else [readable(text).ljust(26)]
        inside = max(0, min(len(rows[0]), width - 2))
        framed = [f"┌{'─' * inside}┐", *(f"│{row[:inside]:{inside}}│" for row in rows), f"└{'─' * inside}┘"]
        return [row[:width] for row in (framed if height > 10 else rows)]

    def _status(self, width: int, flags: list[str]) -> str:
        """The annunciators, and the display once more in plain letters."""
        machine = self._machine
        angle = angle_unit(machine.basic)
        busy = ["BUSY"] if machine.state is State.RUNNING else []
        lamps = "  ".join(["", machine.mode, angle, *flags, *busy])[1:]
        text = f"[{readable(machine.display.text or ''):26}] " if width >= COLUMNS // 2 + 2 else ""
        return (lamps.ljust(width - len(text)) + text)[:width]

    def _body(self, width: int, height: int) -> list[str]:
        if not self._machine.tape.marks or height < 4:
            return self._window(self._said(width, height), height, " " * width)
        is_beside = width >= _TAPE_BESIDE
        left = width - paper.COLUMNS - 3 if is_beside else width
        upper, lower = (height, height) if is_beside else (height // 2, height - height // 2 - 1)
        said = self._said(left, upper)
        tape = [self._inked(cells[:width]) for cells in self._paper.rows(lower + self.back)]
        wanted, most = self.back, max(len(said) - upper, len(tape) - lower, 0)
        self.back = min(wanted, most)
        said, tape = self._window(said, upper, " " * left, most), self._window(tape, lower, "", most)
        if is_beside:
            return [f"{words} │ {ink}" for words, ink in zip_longest(said, tape)]
        return [*said, "─" * min(width, paper.COLUMNS), *tape]

    def _said(self, width: int, height: int) -> list[str]:
        """The end of the transcript, wrapped."""
        latest = list(islice(reversed(self._transcript), height + self.back))
        return [
            self._styled(row.ljust(width), _STYLES.get(kind, ""))
            for text, kind in reversed(latest)
            for row in _wrapped(text, width)
        ]

    def _window(self, rows: list[str], height: int, blank: str, most: int | None = None) -> list[str]:
        if most is None:
            self.back = min(self.back, max(0, len(rows) - height))
        shown = rows[max(0, len(rows) - height - self.back) :][:height]
        return shown + [blank] * (height - len(shown))

    def _inked(self, cells: list[paper.Cell]) -> str:
        runs = groupby(cells, key=lambda cell: cell[1])
        return "".join(self._styled("".join(c for c, _ in run), _PENS[pen % 4]) for pen, run in runs)

    def _styled(self, text: str, style: str) -> str:
        is_colour = len(style) > 1
        return f"\x1b[{style}m{text}\x1b[m" if style and not (self._is_plain and is_colour) else text
