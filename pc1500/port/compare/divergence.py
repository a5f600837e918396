"""The first line and variable at which one of our ports parts from the machine.

Each variable takes a series of values on either side. A port leaves out assignments that nothing reads,
so it may pass over the machine's values, but for those of a line in which it sets that variable too.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from pc1500.operator.assignments import Assignment
from pc1500.port.compare.process import Trail
from pc1500.port.compare.trials import MOST_DRIFT, is_telling
from pc1500.tape import readable

_LAST_DIGIT = Decimal("1E-9")

Held = Decimal | str


class Divergence(NamedTuple):
    line: int
    variable: str
    machine: Held | None  # None if this side does not set it there, or not so often
    port: Held | None


class _Set(NamedTuple):
    line: int
    value: Held
    order: int  # among all the assignments of its side


class _Found(NamedTuple):
    variable: str
    machine: _Set | None
    port: _Set | None
    place: int  # in the port's series


Series = dict[str, list[_Set]]


def first_divergence(
    made: list[Assignment],
    trail: Trail,
    trials: list[Trail],
    counters: Collection[str | None],
    is_rounding: bool,
    last_step: int,
) -> Divergence | None:
    """The first up to the machine's `last_step`.

    Where rounding is not to blame for the outputs, what it does to the variables is passed over.
    """
    ours, theirs, others = _series(each[:3] for each in made), _series(trail), [*map(_series, trials)]
    end = sum(each.step <= last_step for each in made)
    for share in (MOST_DRIFT, Decimal(0)) if is_rounding else (_LAST_DIGIT,):
        for found in _in_order(ours, theirs, counters, share, end):
            if _is_moved(found, theirs, others) == is_rounding:
                variable, machine, port, _ = found
                line = next(side.line for side in (machine, port) if side)
                return Divergence(line, variable, machine and machine.value, port and port.value)
    return None


def _series(assignments: Iterable[tuple[int, str, Any]]) -> Series:
    series: Series = defaultdict(list)
    for order, (line, name, value) in enumerate(assignments):
        if isinstance(value, int | float):
            value = Decimal(f"{value:.10g}")
        elif not isinstance(value, Decimal):
            value = readable(value.decode("latin-1") if isinstance(value, bytes) else str(value))
        series[name].append(_Set(line, value, order))
    return series


def _in_order(
    ours: Series, theirs: Series, counters: Collection[str | None], share: Decimal, end: int
) -> list[_Found]:
    """Where each variable first differs, by the machine's order of time."""
    matched: list[tuple[int, int]] = []  # the port's order and the machine's
    found = [
        each
        for name, series in theirs.items()
        for each in _follow(name, ours.get(name, []), series, name in counters, share, matched)
    ]

    def when(each: _Found) -> float:
        if each.machine or not each.port:
            return each.machine.order if each.machine else 0
        return max((order for other, order in matched if other < each.port.order), default=-1) + 0.5

    return sorted((each for each in found if when(each) < end), key=when)


def _follow(
    name: str,
    ours: list[_Set],
    theirs: list[_Set],
    is_counter: bool,
    share: Decimal,
    matched: list[tuple[int, int]],
) -> Iterator[_Found]:
    """The first difference of one variable. If the two set it in different lines, either may be at fault."""
    kept = set() if is_counter else {each.line for each in theirs}
    blank: Held = "" if "$" in name else Decimal(0)
    at, on_machine, in_port = 0, blank, blank
    for index, port in enumerate([*theirs, None]):
        is_next = port and at < len(ours) and ours[at].line == port.line
        if port and any(later.line == port.line for later in theirs[index + 1 : index + 2]):
            is_next = is_next and _are_close(ours[at].value, port.value, share)  # else it stands for CLEAR
        if port and not is_next and _are_close(on_machine, port.value, share):
            in_port = port.value
            continue
        start = at
        while at < len(ours) and not (port and _are_close(ours[at].value, port.value, share)):
            is_new = not any(_are_close(ours[at].value, old, share) for old in (on_machine, in_port))
            if is_new and ours[at].line in kept:
                break
            at += 1
        if port and at < len(ours) and _are_close(ours[at].value, port.value, share):
            matched.append((port.order, ours[at].order))
            at, on_machine, in_port = at + 1, ours[at].value, port.value
            continue
        passed = [each for each in ours[start : at + 1] if not _are_close(each.value, on_machine, share)]
        # A function's result is assigned in the line that calls it, and not where the machine sets it.
        partners = [each for each in passed if port and each.line == port.line]
        partners += [each for each in passed[:1] if not is_counter and each.line not in kept]
        if port:
            yield _Found(name, next(iter(partners), None), port, index)
        if at < len(ours) and ours[at] not in partners[:1]:
            yield _Found(name, ours[at], None, index)
        return


def _are_close(ours: Held, theirs: Held, share: Decimal) -> bool:
    if isinstance(ours, str) or isinstance(theirs, str) or not theirs.is_finite():
        return ours == theirs
    return abs(ours - theirs) <= share * abs(ours)


def _is_moved(found: _Found, plain: Series, trials: list[Series]) -> bool:
    """Whether the port's value there depends on its rounding."""
    place = slice(found.place, found.place + 1)
    before = [each.value for each in plain[found.variable][place]]
    for trial in trials:
        after = [each.value for each in trial[found.variable][place]]
        match found.machine and found.machine.value, before, after:
            case Decimal() as machine, [Decimal() as port], [Decimal() as moved] if (
                port.is_finite() and moved.is_finite()
            ):
                if is_telling(moved - port, machine - port):
                    return True
            case str() as machine, [str()], [str() as moved]:
                if moved == machine:
                    return True
            case _ if before != after:
                return True
    return False
