"""Rewrite the flow graph until each step has a counterpart in Python.

ON becomes a row of tests, and each way from one routine into another becomes a step of its own.
"""

from basic.errors import BasicError
from pc1500.port.counting import lower_loops
from pc1500.port.effects import closure
from pc1500.port.steps import Step
from pc1500.port.structure import Routine
from pc1500.port.terms import Term, number, variable


class Lowering:
    """Afterwards no step leads out of its routine, and there are these further words:

    relay: return the routine that comes next. jump: raise it, to leave the GOSUBs that are open.
    """

    def __init__(self, routines: list[Routine], rom: str) -> None:
        self.routines = routines
        goes_to = {routine: routine.goes_to for routine in routines}
        self._ahead = {routine: closure(goes_to[routine], goes_to.__getitem__) for routine in routines}
        ends = {routine for routine in routines if any(step.kind == "return" for step in routine.steps)}
        self._returning = {routine for routine in routines if ends & {routine, *self._ahead[routine]}}
        # A handler that RETURNs ends whichever subroutine had the error, so each GOSUB must catch errors.
        self.catches = any("handler" in routine.roles for routine in self._returning)
        roles = {"subroutine", "handler"} if self.catches else {"subroutine"}
        unused = [routine for routine in self._returning if routine.roles == {"start"}]  # subroutines
        self.called = closure([*unused, *(r for r in routines if r.roles & roles)], self._stays_called)
        self.relaying = {routine for routine in routines if any(map(_goes_by_label, routine.steps))}
        while more := {r for r in routines if any(self._relays(r, to) for to in goes_to[r])} - self.relaying:
            self.relaying |= more
        lower_loops(routines, rom)
        for routine in routines:
            for step in routine.steps:
                self._lower(step)
            self._tidy(routine)

    def _stays_called(self, routine: Routine) -> list[Routine]:
        by_label = [other.routine for step in routine.steps if _goes_by_label(step) for other in step.next]
        return by_label + [other for other in routine.goes_to if other in self._returning]

    def _jumps(self, routine: Routine, other: Routine) -> bool:
        return routine in self.called and other not in self._returning

    def _relays(self, routine: Routine, other: Routine) -> bool:
        """Routines that lead round to each other cannot simply call: the calls would never unwind."""
        return not self._jumps(routine, other) and (routine in self._ahead[other] or other in self.relaying)

    def _lower(self, step: Step) -> None:
        if _goes_by_label(step):
            step.kind, step.calls, step.next = "leave", step.next, []
        elif step.kind == "switch":
            step.become(_tests(step))
        elif step.kind == "if" and step.next[0] is step.next[1] and _is_idle(step.values[0]):
            step.become(step.made("do", "idle", next=step.next[:1]))
        elif step.word == "let" and not step.targets[0].is_steady and not step.values[0].is_steady:
            step.become(_subscripts_first(step))
        elif step.kind == "return" and step.routine not in self.called:
            step.kind, step.word, step.error = "fault", "return_", _stray_return()

    def _tidy(self, routine: Routine) -> None:
        """Give the routine its new steps, and an ending wherever it leads into another."""
        steps, seen = routine.steps[:1], {routine.steps[0]}
        calls: dict[Step, Step] = {}  # one call of another routine serves all the ways into it
        for step in steps:
            step.routine = routine
            others = (each for each in step.next if each.routine not in (None, routine))
            endings = {each: calls.get(each) or self._way_into(each, step) for each in others}
            calls |= {each: ending for each, ending in endings.items() if ending.next}
            step.next = [endings.get(each, each) for each in step.next]
            new = [each for each in dict.fromkeys(step.next) if each not in seen]
            steps += new
            seen.update(new)
        routine.steps = steps

    def _way_into(self, start: Step, step: Step) -> Step:
        routine, other = step.routine, start.routine
        if self._jumps(routine, other) or self._relays(routine, other):
            return step.made("leave", "jump" if self._jumps(routine, other) else "relay", calls=[start])
        if routine in self.called:
            ending = step.made("return", "return_")
        elif other in self.called and other in self._returning:
            ending = step.made("fault", "return_", error=_stray_return())
            ending.clause = next((s.clause for s in other.steps if s.kind == "return"), step.clause)
        else:
            ending = step.made("end", "end")
        return step.made("gosub", "into", calls=[start], next=[ending])


def _stray_return() -> BasicError:
    return BasicError(2, "RETURN without a GOSUB")


def _is_idle(condition: Term) -> bool:
    return condition.is_steady and not any(term.op == "/" for term in condition.walk())


def _goes_by_label(step: Step) -> bool:
    return step.kind == "switch" and step.word == "labels"


def _subscripts_first(step: Step) -> Step:
    """For A(RND 9)=RND 6, of which Python would work out the right side first."""
    (target,), names = step.targets, (variable("at.first"), variable("at.second"))
    first = step.let(target._replace(args=names[: len(target.args)]), step.values[0], step.next[0])
    for name, subscript in reversed(list(zip(names, target.args, strict=False))):
        first = step.let(name, subscript, first)
    return first


def _tests(switch: Step) -> Step:
    """ON, or a computed line number, as one test after another."""
    chosen, (*ways, step) = Term("WHOLE", tuple(switch.values)), switch.next
    is_simple = switch.values[0].is_scalar
    subject = chosen if is_simple else variable("on.choice" if switch.word == "on" else "to.line")
    tests: dict[Step, Term] = {}
    for case, way in zip(switch.cases, ways, strict=True):
        test = Term("=", (subject, number(case)))
        tests[way] = Term("OR", (tests[way], test)) if way in tests else test
    for way, test in reversed(tests.items()):
        step = step if way is switch.next[-1] else switch.made("if", "case", values=[test], next=[way, step])
    if step is switch.next[-1]:  # every choice leads to the same place
        return (
            switch.let(variable("on.choice"), chosen, step)
            if not chosen.is_steady
            else switch.made("do", "idle", next=[step])
        )
    return step if is_simple else switch.let(subject, chosen, step)
