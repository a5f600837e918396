"""What the steps share: how they tell their caller of remarks and of progress, and how they check a name."""

from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext

from pc1500.files import InputError
from pc1500.formats.tables.notes import Note as Note
from pc1500.formats.tables.notes import warn as warn

# Takes the size of the work and its unit. The context gives a function to call with each amount done.
Progress = Callable[[int, str], AbstractContextManager[Callable[[int], object]]]


def no_progress(total: int, unit: str) -> AbstractContextManager[Callable[[int], object]]:
    return nullcontext(lambda count: None)


def one_of(choices: Collection[str], name: str, what: str) -> str:
    """The name, if it is among the choices."""
    if name not in choices:
        raise InputError(f"the {what} is one of {', '.join(map(repr, choices))}, not {name!r}")
    return name
