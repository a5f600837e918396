"""How a reader or a step tells its caller what it assumed, left out or found doubtful."""

import warnings
from collections.abc import Callable

from pc1500.files import printable

Note = Callable[[str], object]  # takes one sentence
WARNING = "warning: "


class Doubt(str):
    """A warning. Where its sentence gives a size in mGal, `size` is that figure, for programs to read."""

    size: float | None


def doubt(text: str, size: float | None) -> Doubt:
    warning = Doubt(WARNING + text)
    warning.size = None if size is None else float(size)
    return warning


def warn(message: str) -> None:
    """The default Note, so that a caller who asks for no remarks still does not miss them."""
    warnings.warn(printable(message), stacklevel=2)


def unheard(message: str) -> None:
    """For remarks that are made elsewhere, or that do not bear on the result."""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
