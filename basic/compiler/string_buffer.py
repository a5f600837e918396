"""The 80 bytes in which the firmware keeps the strings of the expression that it is working out.

Python needs no such buffer, so only the bytes are counted, to give ERROR 15 where the machine does.
Every string is put at the end of the buffer. Joining, comparing and cutting free the strings that they
were given; LEN, ASC and VAL do not. So `LEN A$(0)+LEN A$(0)` overflows if A$(0) holds 41 characters.
"""

from collections.abc import Callable
from typing import Any

from basic.compiler.builtins import LONGEST_STRING
from basic.errors import BasicError


class StringBuffer:
    def __init__(self) -> None:
        self.used = 0

    def keeping(self, make: Callable[[], bytes]) -> Callable[[], bytes]:
        """Code that makes a string and leaves it in the buffer."""

        def run() -> bytes:
            text = make()
            self.used += len(text)
            if self.used > LONGEST_STRING:
                raise BasicError(15, "the strings in this expression take more than 80 characters")
            return text

        return run

    def freeing(self, first: Callable[[], bytes], use: Callable[[bytes], Any]) -> Callable[[], Any]:
        """Code for `use(first())`, which then frees that string and all that were put after it."""

        def run() -> Any:
            text = first()
            start = self.used - len(text)
            result = use(text)
            self.used = start
            return result

        return run
