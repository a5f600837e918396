"""What the steps share: how they tell their caller of progress, and how they check an option."""

from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, nullcontext

from pc1500.files import InputError

MAX_DENSITY = 10  # g/cm3

# Takes the size of the work and its unit. The context gives a function to call with each amount done.
Progress = Callable[[int, str], AbstractContextManager[Callable[[int], object]]]


def no_progress(total: int, unit: str) -> AbstractContextManager[Callable[[int], object]]:
    return nullcontext(lambda count: None)


def one_of(choices: Collection[str], name: str, what: str) -> str:
    """The name, if it is among the choices."""
    if name not in choices:
        raise InputError(f"the {what} is one of {', '.join(map(repr, choices))}, not {name!r}")
    return name


def rock_density(density: float) -> float:
    if not 0 <= density <= MAX_DENSITY:
        raise InputError(f"{density:g} is no rock's density in g/cm3, such as 2.67")
    return density
