"""SIGTERM and SIGHUP end a command as Ctrl-C does, so that its `finally` blocks keep what it has made."""

import signal
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
ECHO_SECONDS = 2  # `timeout` and a closing terminal each signal twice, which must not cut the saving short

_last_ending = float("-inf")


class Terminated(KeyboardInterrupt):
    """The signal `number` asked the command to end."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.number = number


def exit_status(interrupt: KeyboardInterrupt) -> int:
    """128 and the number of the signal, as a shell would report it."""
    return 128 + (interrupt.number if isinstance(interrupt, Terminated) else signal.SIGINT)


def as_interrupts() -> AbstractContextManager[None]:
    """Raise Terminated for SIGTERM and SIGHUP."""
    global _last_ending
    _last_ending = float("-inf")

    def interrupt(number: int) -> None:
        raise Terminated(number)

    return _handled(ENDINGS, interrupt)


@contextmanager
def deferred() -> Iterator[list[int]]:
    """Note SIGINT, SIGTERM and SIGHUP in a list instead, so that the statement in hand is finished first."""
    numbers: list[int] = []
    with _handled([signal.SIGINT, *ENDINGS], numbers.append):
        yield numbers


@contextmanager
def _handled(numbers: Iterable[int], action: Callable[[int], None]) -> Iterator[None]:
    def handle(number: int, frame: object) -> None:
        global _last_ending
        if number in ENDINGS:
            if time.monotonic() - _last_ending < ECHO_SECONDS:
                return
            _last_ending = time.monotonic()
        action(number)

    usual = {}
    try:
        with suppress(ValueError):  # only the main thread gets signals, or may ask for them
            for number in numbers:
                if signal.getsignal(number) not in (signal.SIG_IGN, None):  # `nohup` is obeyed
                    usual[number] = signal.signal(number, handle)
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
