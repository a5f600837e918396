"""A bar on standard error for work that takes a while. It is drawn only on a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pc1500.files import printable

_BAR, _REDRAW_SECONDS = 24, 0.2


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """Gives a function of the share that is done and of what is being done."""
    drawn = 0.0

    def draw(share: float, doing: str) -> None:
        nonlocal drawn
        if sys.stderr.isatty() and time.monotonic() - drawn > _REDRAW_SECONDS:
            drawn = time.monotonic()
            row = f"[{'#' * round(_BAR * share):{_BAR}}] {printable(doing)}"
            row = row[: shutil.get_terminal_size().columns - 1]
            print(f"\r{row}\x1b[K", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
