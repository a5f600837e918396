"""Which variables a step or a routine may set."""

from collections.abc import Callable, Iterable

from pc1500.port.steps import Step
from pc1500.port.structure import Routine

EVERYTHING = "*"  # what CLEAR sets


def closure(starts: Iterable[Routine], following: Callable[[Routine], Iterable[Routine]]) -> set[Routine]:
    found, waiting = set(), list(starts)
    while waiting:
        if (routine := waiting.pop()) not in found:
            found.add(routine)
            waiting += following(routine)
    return found


def set_by(step: Step) -> set[str]:
    """The simple variables that a step itself may set."""
    if step.word == "clear":
        return {EVERYTHING}
    return {target.text for target in step.targets if target.is_scalar and step.kind != "next"}


def changes(routines: list[Routine]) -> dict[Routine, set[str]]:
    """The simple variables that each routine may have set by the time that it returns."""
    own = {routine: {name for step in routine.steps for name in set_by(step)} for routine in routines}
    onward = {
        routine: {
            other.routine for step in routine.steps if step.word != "jump" for other in step.next + step.calls
        }
        for routine in routines
    }
    return {r: {name for other in closure([r], onward.__getitem__) for name in own[other]} for r in routines}
