"""What the operator reports. A face decides only where and how to show each kind."""

from enum import Enum
from typing import NamedTuple

from pc1500.machine.display import GRAPHICS

FLAG, ARGUMENT = "--{} {}", '{}="{}"'  # how advice names an option: for the command line, and for Python


class Kind(Enum):
    TYPED = "typed"  # a line, after the prompt that it answers
    SHOWN = "shown"  # the display after PRINT, PAUSE or a calculation
    LISTED = "listed"  # program lines in full, of which the display holds only 26 characters
    TRACED = "traced"  # a statement and what it changed
    NOTE = "note"
    BREAK = "break"
    ERROR = "error"  # the machine's own, with its cause and a hint
    HALT = "halt"  # a limit, or something that is not emulated


class Event(NamedTuple):
    kind: Kind
    text: str

    @property
    def is_fault(self) -> bool:
        return self.kind in (Kind.ERROR, Kind.HALT)

    @property
    def in_transcript(self) -> str:
        """The text for a face that shows the display itself too. It is empty if there is nothing to add."""
        if self.kind is Kind.SHOWN:
            return "" if self.text == GRAPHICS else self.text.strip()
        return f"{self.text} (CONT goes on)" if self.kind is Kind.BREAK else self.text
