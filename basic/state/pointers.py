"""Two bookmarks in the program: where ON ERROR GOTO leads, and how far READ has come.

Each is a word of system RAM, since programs PEEK and POKE them. It holds an address in the program, and
no such address has its top bit set, so the firmware uses that bit as a flag.
"""

from basic.errors import BasicError
from basic.state import addresses
from basic.state.memory import Memory
from basic.state.program import Program
from basic.syntax.keywords import token
from basic.syntax.lexer import label_of
from basic.syntax.tokens import HEADER

_FLAG = 0x8000
_DATA = token("DATA")


class ErrorHandler:
    """The word is the address of the handler's first token. The flag means that there is no handler."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    @property
    def line(self) -> int | None:
        word = self._memory.word(addresses.ERROR_HANDLER)
        return None if word & _FLAG else word - HEADER

    @line.setter
    def line(self, line: int | None) -> None:
        self._memory.set_word(addresses.ERROR_HANDLER, _FLAG if line is None else line + HEADER)


class DataPointer:
    """The word is the address after the item last read. The flag means that it is a line's first token."""

    def __init__(self, memory: Memory, program: Program) -> None:
        self._memory, self._program = memory, program

    def rewind(self, line: int) -> None:
        """Let the next READ look for DATA from this line on."""
        self._memory.set_word(addresses.DATA_POINTER, (line + HEADER) | _FLAG)

    def move_to(self, line: int, offset: int) -> None:
        """An item that ends here has been read."""
        self._memory.set_word(addresses.DATA_POINTER, line + HEADER + offset)

    def next_item(self) -> tuple[int, int]:
        """The line and offset at which the next item begins."""
        word = self._memory.word(addresses.DATA_POINTER)
        if word & _FLAG:
            return self._first_item_from(word - _FLAG - HEADER)
        line = self._program.line_around(word)
        if self._memory.ram[word] == ord(","):
            return line, word + 1 - line - HEADER
        return self._first_item_from(self._program.after(line))

    def _first_item_from(self, first: int) -> tuple[int, int]:
        """DATA counts only as the first statement of its line."""
        for line in self._program.lines(first):
            tokens = self._program.tokens(line)
            if tokens.startswith(_DATA, start := label_of(tokens)[1]):
                return line, start + len(_DATA)
        raise BasicError(4)
