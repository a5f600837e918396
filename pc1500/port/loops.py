"""Which FOR each NEXT belongs to. The machine finds out as it runs, so the two may lie far apart."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from basic.errors import BasicError
from pc1500.port.steps import Step, reached
from pc1500.port.terms import Term, number

Earlier = defaultdict[Step, list[Step]]


def earlier_steps(steps: Iterable[Step]) -> Earlier:
    earlier: Earlier = defaultdict(list)
    for step in steps:
        for following in step.next:
            earlier[following].append(step)
    return earlier


def stride(loop: Step) -> Term:
    return loop.values[2] if loop.values[2:] else number(1)


def pair(steps: list[Step], first: Step) -> None:
    """Give each NEXT its FORs, and an edge back to the body of each. `first` is where RUN starts."""
    earlier = earlier_steps(step for step in steps if step.kind != "switch" or step.word != "labels")
    from_anywhere: set[Step | None] = set()
    for step in steps:
        from_anywhere.update([step.handler], step.onward if step.word == "labels" else ())
        for start in step.calls:
            earlier[start].append(step)
    called = cache(lambda start: reached([start]))
    nexts = [step for step in steps if step.kind == "next"]
    for step in nexts:
        behind, seen = [step], {step}
        for later in behind:
            for before in _sources(earlier[later], later, step, called):
                if before in seen:
                    continue
                seen.add(before)
                if not _counts_alike(before, step):
                    behind.append(before)
                else:
                    (step.fors if before.kind == "for" else step.closers).append(before)
        is_open = any(each in from_anywhere for each in behind)
        step.may_stray = is_open or bool(step.closers) or any(e is first or not earlier[e] for e in behind)
        if is_open and not step.fors:
            step.fors = [loop for loop in steps if loop.kind == "for" and _counts_alike(loop, step)]
    for step in nexts:
        step.next[:0] = [loop.next[0] for loop in step.fors]
        if not step.fors:
            step.kind, step.word, step.next, step.targets = "fault", "fault", [], []
            step.error = BasicError(2, "NEXT without a FOR for this variable")


def _counts_alike(step: Step, ending: Step) -> bool:
    return step.kind in ("for", "next") and step.targets == ending.targets


def _sources(
    earlier: list[Step], later: Step, ending: Step, called: Callable[[Step], list[Step]]
) -> list[Step]:
    """The steps before one. A subroutine is looked into only if it counts with the NEXT's variable."""
    sources = []
    for before in earlier:
        inside = [step for start in before.calls if later in before.next for step in called(start)]
        if counts := any(_counts_alike(step, ending) for step in inside):
            sources += [step for step in _own_steps(before.calls) if step.kind == "return"]
        if not counts or before.calls[1:] or later in before.calls:
            sources.append(before)
    return sources


def _own_steps(starts: list[Step]) -> list[Step]:
    steps = dict.fromkeys(waiting := list(starts))
    while waiting:
        new = [step for step in waiting.pop().next if step not in steps]
        steps |= dict.fromkeys(new)
        waiting += new
    return list(steps)


def find_breaks(steps: list[Step]) -> None:
    """A counter that is set to its limit just before NEXT leaves the loop: lead such steps past the NEXT."""
    earlier = earlier_steps(steps)
    for step in steps:
        if step.word != "let" or not (counter := step.targets[0]).is_scalar:
            continue
        last, names = step, {counter.text, *step.values[0].names()}
        while (
            _is_plain(following := last.next[0], names)
            and following is not step
            and earlier[following] == [last]
        ):
            last = following
        is_its_next = following.kind == "next" and following.targets == [counter] and len(following.fors) == 1
        if is_its_next and not following.may_stray and _is_limit(step.values[0], following, steps):
            step.word, last.next = "last", following.next[-1:]
            earlier[last.next[0]].append(last)


def _is_plain(step: Step, names: set[str]) -> bool:
    is_safe = step.kind == "do" and step.word not in ("clear", "stop")
    return is_safe and not any(target.text in names or target.text == "@(" for target in step.targets)


def _is_limit(value: Term, ending: Step, steps: list[Step]) -> bool:
    (loop,) = ending.fors
    limit, direction = loop.values[1], stride(loop).number
    if direction is None:
        return False
    if value.number is not None and limit.number is not None:
        return (value.number - int(limit.number)) * direction >= 0
    if value != limit or not value.is_scalar or value == loop.targets[0] or direction < 0:
        return False
    inside = [step for step in steps if loop.index <= step.index <= ending.index]
    setters = [step for step in steps if value in step.targets]
    has_calls = any(step.calls for step in inside)
    return bool(inside) and not set(setters) & set(inside) and not (has_calls and setters[1:])
