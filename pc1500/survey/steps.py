"""What the steps share: how they tell their caller of remarks and of progress, and how they check a name."""

import warnings
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext

from pc1500.files import InputError, printable

# Takes a sentence on what was assumed, left out or found doubtful.
Note = Callable[[str], object]
# Takes the size of the work and its unit. The context gives a function to call with each amount done.
Progress = Callable[[int, str], AbstractContextManager[Callable[[int], object]]]


def warn(message: str) -> None:
    """The default Note, so that a caller who asks for no remarks still does not miss them."""
    warnings.warn(printable(message), stacklevel=2)


def no_progress(total: int, unit: str) -> AbstractContextManager[Callable[[int], object]]:
    return nullcontext(lambda count: None)


def one_of(choices: Collection[str], name: str, what: str) -> str:
    """The name, if it is among the choices."""
    if name not in choices:
        raise InputError(f"the {what} is one of {', '.join(map(repr, choices))}, not {name!r}")
    return name
