"""Which FOR loops can be Python's `for`. Each of the others becomes a counter and a test."""

from basic.errors import BasicError
from basic.syntax.keywords import token
from pc1500.port.effects import EVERYTHING, changes, set_by
from pc1500.port.loops import earlier_steps, stride
from pc1500.port.steps import LAST_STEPS, Step
from pc1500.port.structure import Routine
from pc1500.port.terms import Term, number, variable

_FOR = token("FOR")


def lower_loops(routines: list[Routine], rom: str) -> None:
    steps = [step for routine in routines for step in routine.steps]
    earlier, changed = earlier_steps(steps), changes(routines)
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
        is_simple = counter.is_scalar and not any(counter.text in term.names() for term in loop.values[1:])
        is_shared = any(closer.fors != [loop] for step in endings for closer in step.closers)
        if endings and is_left_alone and is_simple and not is_shared and _nests(loop, endings, body):
            plain.add(loop)
    strays = [step for step in nexts if step.may_stray and step.fors[0] not in plain]
    checked = {loop for step in strays for ending in (step, *step.closers) for loop in ending.fors}
    plain -= checked
    if rom == "a04":  # the counter is left one step beyond its last value
        plain = {loop for loop in plain if stride(loop).number is not None}
        for loop in plain:
            endings = [step for step in nexts if step.fors == [loop]]
            moved = _moved(loop.targets[0], _shared([stride(loop)], ""))
            last = endings[0].let(loop.targets[0], moved, endings[0].next[-1])
            last.word = "last"
            for step in endings:
                step.next[-1] = last
    nexts = [step for step in nexts if step.fors[0] not in plain]
    rewritten = {step: _next(step, rom, not checked.isdisjoint(step.fors)) for step in nexts}
    wanted = {name for step in rewritten.values() for name in _hidden_names(step)}
    rewritten |= {step: _start(step, wanted) for step in steps if step.kind == "for" and step not in plain}
    for step, other in rewritten.items():
        step.become(other)


def _next(step: Step, rom: str, is_checked: bool) -> Step:
    """If it `is_checked`, a variable says whether the loop is open, and so by which FOR."""
    counter, (*bodies, done) = step.targets[0], step.next
    limit = _shared([loop.values[1] for loop in step.fors], f"{counter.text}.last")
    by = _shared(list(map(stride, step.fors)), f"{counter.text}.step")
    again, opener = bodies[0], variable(f"{counter.text}.loop")
    done = step.let(opener, number(0), done) if is_checked else done
    for loop, body in zip(step.fors[1:], bodies[1:], strict=True):
        if body is not bodies[0]:
            is_this = Term("=", (opener, _mark(loop)))
            again = step.made("if", "if", values=[is_this], next=[body, again])
    is_down = (by.number or 0) < 0
    moved = _moved(counter, by)
    relation = (">" if is_down else "<") + ("=" if rom == "a04" else "")
    test = Term(relation, (counter, limit))
    if by.number is None:
        test = Term(relation, (Term("*", (Term("-", (counter, limit)), by)), number(0)))
    if rom == "a04":
        first = step.let(counter, moved, step.made("if", "if", values=[test], next=[again, done]))
    else:
        first = step.made("if", "if", values=[test], next=[step.let(counter, moved, again), done])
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
            step = loop.let(variable(name), Term("WHOLE", (value,)), step)
    return loop.let(counter, loop.values[0], step)
