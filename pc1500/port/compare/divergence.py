"""The first line and variable at which one of our ports parts from the machine."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from decimal import Decimal
from itertools import zip_longest
from typing import Any, NamedTuple

from pc1500.operator.assignments import Assignment
from pc1500.port.compare.process import Trail
from pc1500.port.compare.trials import MOST_DRIFT, is_telling
from pc1500.tape import readable

_LAST_DIGIT = Decimal("1E-9")

Held = Decimal | str
Key = tuple[int, str]  # a line and a variable


class Divergence(NamedTuple):
    line: int
    variable: str
    machine: Held | None  # None if this side does not set it there, or not so often
    port: Held | None
    time: int  # the how-manieth time that the line changes the variable


class _Change(NamedTuple):
    value: Held
    order: int


def first_divergence(
    made: list[Assignment],
    trail: Trail,
    trials: list[Trail],
    lines: Collection[int],
    is_rounding: bool,
    last_step: int,
) -> Divergence | None:
    """The first up to `last_step`, among the `lines` that have any Python.

    Where rounding is not to blame for the outputs, what it does to the variables is passed over.
    """
    made = [assignment for assignment in made if assignment.line in lines]
    ours, end = _changes(each[:3] for each in made), sum(each.step <= last_step for each in made)
    theirs, others = _changes(trail), [_changes(trial) for trial in trials]
    if is_rounding:
        found = _divergences(ours, theirs, MOST_DRIFT, end) or _divergences(ours, theirs, Decimal(0), end)
        return next((each for each in found if _is_moved(each, others)), None)
    found = _divergences(ours, theirs, _LAST_DIGIT, end)
    return next((each for each in found if not _is_moved(each, others)), None)


def _changes(assignments: Iterable[tuple[int, str, Any]]) -> dict[Key, list[_Change]]:
    """A value that a variable already has is left out, since a port need not assign it again."""
    changes: dict[Key, list[_Change]] = defaultdict(list)
    last: dict[str, Held] = {}
    for order, (line, name, value) in enumerate(assignments):
        held = _held(value)
        if held != last.get(name, type(held)()):
            changes[line, name].append(_Change(held, order))
        last[name] = held
    return changes


def _held(value: Any) -> Held:
    if isinstance(value, int | float):
        return Decimal(f"{value:.10g}")
    return (
        value
        if isinstance(value, Decimal)
        else readable(value.decode("latin-1") if isinstance(value, bytes) else str(value))
    )


def _divergences(
    ours: dict[Key, list[_Change]], theirs: dict[Key, list[_Change]], share: Decimal, end: int
) -> list[Divergence]:
    """The first of each line and variable, in the machine's order of time."""
    matched: list[tuple[int, int]] = []  # the port's order and the machine's
    found: list[tuple[_Change | None, _Change | None, Key, int]] = []
    for key in ours.keys() | theirs.keys():
        for time, (left, right) in enumerate(zip_longest(ours.get(key, []), theirs.get(key, []))):
            if not (left and right and _are_close(left.value, right.value, share)):
                found.append((left, right, key, time))
                break
            matched.append((right.order, left.order))

    def when(left: _Change | None, right: _Change | None) -> float:
        earlier = (order for other, order in matched if right and other < right.order)
        return left.order if left else max(earlier, default=-1) + 0.5

    found = [each for each in found if when(*each[:2]) < end]
    found.sort(key=lambda each: (when(*each[:2]), each[1].order if each[1] else 0))
    return [
        Divergence(*key, left and left.value, right and right.value, time + 1)
        for left, right, key, time in found
    ]


def _are_close(ours: Held, theirs: Held, share: Decimal) -> bool:
    if isinstance(ours, str) or isinstance(theirs, str) or not theirs.is_finite():
        return ours == theirs
    return abs(ours - theirs) <= share * abs(ours)


def _is_moved(divergence: Divergence, trials: list[dict[Key, list[_Change]]]) -> bool:
    """Whether the port's value there depends on its rounding."""
    machine, port = divergence.machine, divergence.port
    for trial in trials:
        changes = trial.get(divergence[:2], [])[divergence.time - 1 : divergence.time]
        value = changes[0].value if changes else None
        if isinstance(value, Decimal) and isinstance(machine, Decimal) and isinstance(port, Decimal):
            if value.is_finite() and port.is_finite() and is_telling(value - port, machine - port):
                return True
        elif value != port:
            return True
    return False
