"""Plain standard input, output and error, for the faces that draw no screen."""

import os
import sys
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

from basic.state.routine import IN_ROUTINE
from pc1500.files import printable
from pc1500.files.signals import Terminated
from pc1500.operator.operator import Operator, reads_keys
from pc1500.tape import readable


def say(text: str) -> None:
    print(printable(text), file=sys.stderr)


def print_rows(rows: list[str]) -> None:
    if rows:
        print(*map(readable, rows), sep="\n", flush=True)


def ask(operator: Operator) -> str | None:
    """A line from the person at the terminal, or None after Ctrl-D."""
    print(printable(operator.prompt), end="", file=sys.stderr, flush=True)
    line = ""
    try:
        line = sys.stdin.readline()
    finally:
        if not line:
            print(file=sys.stderr)
    return line.rstrip("\r\n") if line else None


def is_ctrl_c(interrupt: KeyboardInterrupt) -> bool:
    return not isinstance(interrupt, Terminated)


def _may_look(operator: Operator) -> bool:
    return reads_keys(operator.machine.image) or operator.machine.basic.position.offset == IN_ROUTINE


def work_for_person(operator: Operator, between_frames: Callable[[], None]) -> None:
    """Run until a line is wanted. Meanwhile INKEY$ finds the keys as they are pressed."""
    waiting: AbstractContextManager[Callable[[float], None]] = nullcontext(time.sleep)
    if os.name == "posix" and operator.is_busy and _may_look(operator):
        from pc1500.terminal.live_keys import live_keys

        waiting = live_keys(operator)
    with waiting as wait:

        def idle(seconds: float) -> None:
            between_frames()
            wait(seconds)

        operator.work(idle)
    between_frames()
