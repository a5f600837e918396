"""The 80 bytes in which the firmware keeps the strings of the expression that it is working out.

Python needs no such buffer, so only the bytes are counted, to give ERROR 15 where the machine does.
Every string is put at the end of the buffer. Joining, comparing and cutting free the strings that they
were given; LEN, ASC and VAL do not. So `LEN A$(0)+LEN A$(0)` overflows if A$(0) holds 41 characters.

Each method passes its argument on, so that it can be wrapped around a part of an expression.
"""

from typing import TypeVar

from basic.errors import BasicError
from basic.numbers.values import LONGEST_STRING

Result = TypeVar("Result")


class StringBuffer:
    def __init__(self) -> None:
        self.used = 0
        self._marks: list[int] = []

    def clear(self) -> None:
        self.used = 0
        self._marks.clear()

    def keep(self, text: bytes) -> bytes:
        """A string has been made, and stays in the buffer."""
        self.used += len(text)
        if self.used > LONGEST_STRING:
            raise BasicError(15, "the strings in this expression take more than 80 characters")
        return text

    def mark(self, text: bytes) -> bytes:
        """The string that was kept last is the first operand of something that will free it."""
        self._marks.append(self.used - len(text))
        return text

    def free(self, result: Result) -> Result:
        """Free the marked string, and all that were put after it."""
        self.used = self._marks.pop()
        return result
