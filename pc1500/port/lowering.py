"""Rewrite the flow graph until each step has a counterpart in Python.

A FOR that Python's `for` cannot stand for becomes a counter and a test, ON becomes a row of tests, and
each way from one routine into another becomes a step of its own.
"""

from collections.abc import Callable, Iterable

from basic.errors import BasicError
from basic.syntax.keywords import token
from pc1500.port.loops import earlier_steps, stride
from pc1500.port.steps import LAST_STEPS, Step
from pc1500.port.structure import Routine
from pc1500.port.terms import Term, number, variable

EVERYTHING = "*"  # what CLEAR sets
_FOR = token("FOR")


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


class Lowering:
    """Afterwards no step leads out of its routine, and there are these further words:

    relay: return the routine that comes next. jump: raise it, to leave the GOSUBs that are open.
    """

    def __init__(self, routines: list[Routine], rom: str) -> None:
        self.routines, self._rom = routines, rom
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
        self._lower_loops([step for routine in routines for step in routine.steps])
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
            _become(step, _tests(step))
        elif step.kind == "if" and step.next[0] is step.next[1] and step.values[0].is_steady:
            _become(step, step.made("do", "idle", next=step.next[:1]))
        elif step.word == "let" and not step.targets[0].is_steady and not step.values[0].is_steady:
            _become(step, _subscripts_first(step))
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

    # FOR and NEXT

    def _lower_loops(self, steps: list[Step]) -> None:
        earlier, changed = earlier_steps(steps), changes(self.routines)
        nexts = [step for step in steps if step.kind == "next"]
        plain = set()
        for loop in (step for step in steps if step.kind == "for"):
            endings = [step for step in nexts if loop in step.fors]
            body, seen = list(endings), {loop, *endings}
            for step in body:
                body += (new := set(earlier[step]) - seen)
                seen |= new
            setters = [set_by(step).union(*(changed[start.routine] for start in step.calls)) for step in body]
            counter = loop.targets[0]
            is_left_alone = not any(names & {counter.text, EVERYTHING} for names in setters)
            is_simple = counter.is_scalar and not any(
                counter.text in term.names() for term in loop.values[1:]
            )
            is_shared = any(closer.fors != [loop] for step in endings for closer in step.closers)
            if endings and is_left_alone and is_simple and not is_shared and _nests(loop, endings, body):
                plain.add(loop)
        strays = [step for step in nexts if step.may_stray and step.fors[0] not in plain]
        checked = {loop for step in strays for ending in (step, *step.closers) for loop in ending.fors}
        plain -= checked
        if self._rom == "a04":  # the counter is left one step beyond its last value
            plain = {loop for loop in plain if stride(loop).number is not None}
            for loop in plain:
                endings = [step for step in nexts if step.fors == [loop]]
                moved = _moved(loop.targets[0], _shared([stride(loop)], ""))
                last = _let(endings[0], loop.targets[0], moved, endings[0].next[-1])
                last.word = "last"
                for step in endings:
                    step.next[-1] = last
        nexts = [step for step in nexts if step.fors[0] not in plain]
        rewritten = {step: self._next(step, not checked.isdisjoint(step.fors)) for step in nexts}
        wanted = {name for step in rewritten.values() for name in _hidden_names(step)}
        rewritten |= {
            step: _start(step, wanted) for step in steps if step.kind == "for" and step not in plain
        }
        for step, other in rewritten.items():
            _become(step, other)

    def _next(self, step: Step, is_checked: bool) -> Step:
        """If it `is_checked`, a variable says whether the loop is open, and so by which FOR."""
        counter, (*bodies, done) = step.targets[0], step.next
        limit = _shared([loop.values[1] for loop in step.fors], f"{counter.text}.last")
        by = _shared(list(map(stride, step.fors)), f"{counter.text}.step")
        again, opener = bodies[0], variable(f"{counter.text}.loop")
        done = _let(step, opener, number(0), done) if is_checked else done
        for loop, body in zip(step.fors[1:], bodies[1:], strict=True):
            if body is not bodies[0]:
                is_this = Term("=", (opener, _mark(loop)))
                again = step.made("if", "if", values=[is_this], next=[body, again])
        is_down = (by.number or 0) < 0
        moved = _moved(counter, by)
        relation = (">" if is_down else "<") + ("=" if self._rom == "a04" else "")
        test = Term(relation, (counter, limit))
        if by.number is None:
            test = Term(relation, (Term("*", (Term("-", (counter, limit)), by)), number(0)))
        if self._rom == "a04":
            first = _let(step, counter, moved, step.made("if", "if", values=[test], next=[again, done]))
        else:
            first = step.made("if", "if", values=[test], next=[_let(step, counter, moved, again), done])
        if not step.may_stray:
            return first
        stray = step.made("fault", "missing", error=BasicError(2, "NEXT without a FOR for this variable"))
        return step.made("if", "if", values=[Term("=", (opener, number(0)))], next=[stray, first])


def _moved(counter: Term, by: Term) -> Term:
    return Term("-", (counter, by.args[0])) if (by.number or 0) < 0 else Term("+", (counter, by))


def _mark(loop: Step) -> Term:
    """What tells a FOR from the others: its line, unless another comes before it there."""
    return (
        number(loop.line) if not loop.clause.tokens.count(_FOR, 0, loop.clause.start) else number(-loop.index)
    )


def _stray_return() -> BasicError:
    return BasicError(2, "RETURN without a GOSUB")


def _goes_by_label(step: Step) -> bool:
    return step.kind == "switch" and step.word == "labels"


def _become(step: Step, other: Step) -> None:
    vars(step).update(vars(other), routine=step.routine)


def _let(step: Step, target: Term, value: Term, following: Step) -> Step:
    return step.made("do", "let", targets=[target], values=[value], next=[following])


def _nests(loop: Step, endings: list[Step], body: list[Step]) -> bool:
    """Whether the body is entered only by this FOR, and its NEXTs all go on alike."""
    exits = {
        step.next[-1].word if step.next[-1].kind in LAST_STEPS[:2] else step.next[-1] for step in endings
    }
    is_inside = all(step.routine is loop.routine and step is not loop.routine.steps[0] for step in body)
    return is_inside and len(exits) == 1 and exits.isdisjoint(body) and all(s.fors == [loop] for s in endings)


def _shared(terms: list[Term], name: str) -> Term:
    """The number that all these are, or else the variable in which FOR leaves it."""
    value = terms[0].number
    return number(int(value)) if value is not None and len(set(terms)) == 1 else variable(name)


def _hidden_names(step: Step) -> set[str]:
    """The variables of our own that the steps of one NEXT read."""
    own = [step]
    for each in own:
        own += [other for other in each.next if other.routine is None]
    return {name for each in own for value in each.values for name in value.names() if "." in name}


def _start(loop: Step, wanted: set[str]) -> Step:
    counter, step = loop.targets[0], loop.next[0]
    if (by := stride(loop).number) is not None and not int(by):
        step = loop.made(
            "fault", "fault", error=BasicError(19, "STEP is cut to a whole number, which must not be 0")
        )
    for suffix, value in ("loop", _mark(loop)), ("step", stride(loop)), ("last", loop.values[1]):
        if (name := f"{counter.text}.{suffix}") in wanted:
            step = _let(loop, variable(name), Term("WHOLE", (value,)), step)
    return _let(loop, counter, loop.values[0], step)


def _subscripts_first(step: Step) -> Step:
    """For A(RND 9)=RND 6, of which Python would work out the right side first."""
    (target,), names = step.targets, (variable("at.first"), variable("at.second"))
    first = _let(step, target._replace(args=names[: len(target.args)]), step.values[0], step.next[0])
    for name, subscript in reversed(list(zip(names, target.args, strict=False))):
        first = _let(step, name, subscript, first)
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
            _let(switch, variable("on.choice"), chosen, step)
            if not chosen.is_steady
            else switch.made("do", "idle", next=[step])
        )
    return step if is_simple else _let(switch, subject, chosen, step)
