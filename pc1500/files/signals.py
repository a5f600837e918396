"""SIGTERM and SIGHUP end a command as Ctrl-C does, so that its `finally` blocks keep what it has made."""

import signal
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
ECHO_SECONDS = 2  # `timeout` and a closing terminal each signal twice, which must not cut the saving short


class Terminated(KeyboardInterrupt):
    """The signal `number` asked the command to end."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


def exit_status(interrupt: KeyboardInterrupt) -> int:
    """128 and the number of the signal, as a shell would report it."""
    return 128 + (interrupt.number if isinstance(interrupt, Terminated) else signal.SIGINT)


@contextmanager
def as_interrupts() -> Iterator[list[int]]:
    """Raise Terminated for SIGTERM and SIGHUP. They are noted too, since a library may swallow it."""
    numbers: list[int] = []
    deaf_until = float("-inf")

    def interrupt(number: int) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + ECHO_SECONDS
            numbers.append(number)
            raise Terminated(number)

    with _handled(ENDINGS, interrupt):
        yield numbers


@contextmanager
def deferred() -> Iterator[list[int]]:
    """Note SIGINT, SIGTERM and SIGHUP in a list instead, so that the statement in hand is finished first."""
    numbers: list[int] = []
    with _handled([signal.SIGINT, *ENDINGS], numbers.append):
        yield numbers


@contextmanager
def _handled(numbers: Iterable[int], action: Callable[[int], None]) -> Iterator[None]:
    usual = {}
    try:
        with suppress(ValueError):  # only the main thread gets signals, or may ask for them
            for number in numbers:
                if signal.getsignal(number) not in (signal.SIG_IGN, None):  # `nohup` is obeyed
                    usual[number] = signal.signal(number, lambda number, _: action(number))
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
