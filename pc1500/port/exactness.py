"""How exact each number is, so that a port rounds or cuts only where that could make a difference."""

from collections import defaultdict
from enum import IntEnum

from pc1500.port.scope import Scope
from pc1500.port.steps import Step
from pc1500.port.structure import Routine
from pc1500.port.terms import COMPARISONS, Term


class Kind(IntEnum):
    COUNT = 0  # a small int, which Python writes as STR$ does
    WHOLE = 1  # any int or bool
    EXACT = 2  # the float nearest to a number that the machine can hold
    INEXACT = 3


Kinds = dict[str, Kind]

_OF_FUNCTION = {
    **dict.fromkeys(("LEN", "ASC", "SGN", "WHOLE", "PEEK", "POINT", "STATUS", "MEM", "NOT"), Kind.COUNT),
    **dict.fromkeys(("INT", "AND", "OR", *COMPARISONS), Kind.WHOLE),
    **dict.fromkeys(("VAL", "TIME", "RND"), Kind.EXACT),
}


def is_fraction(term: Term) -> bool:
    """Whether it is X - INT X."""
    return term.op == "-" and term.args[1] == Term("INT", term.args[:1]) and term.is_steady


class Exactness:
    """`read` are the items of DATA."""

    def __init__(self, routines: list[Routine], scope: Scope, read: list[Term]) -> None:
        steps = [step for routine in routines for step in routine.steps]
        tests = (t for step in steps for value in step.values for t in value.walk() if t.op in COMPARISONS)
        self._compared = {operand.text for test in tests for operand in test.args if operand.is_scalar}
        self._scope, self._anywhere = scope, defaultdict[str, Kind](lambda: Kind.EXACT)
        self._anywhere |= {target.text: Kind.COUNT for step in steps for target in step.targets}
        doors = [r.steps[0] for r in routines if r.starts or "run" in r.roles]
        for step in doors + [step for step in steps if step.word == "stop"]:  # where a value can be typed in
            self._anywhere |= dict.fromkeys(
                (name for name in scope.live[step] if "." not in name), Kind.EXACT
            )
        self._sets_letters = "@(" in self._anywhere  # which rounds what it is given
        self._before: dict[Step, Kinds] = {}
        self._of_data = max((self._kind(item, {}) for item in read if not item.is_string), default=Kind.COUNT)
        if any(item.names() for item in read):
            self._of_data = Kind.INEXACT
        assumed = None
        while assumed != self._anywhere:
            assumed = dict(self._anywhere)
            self._spread([routine.steps[0] for routine in routines if routine in scope.open])

    def kind(self, term: Term, step: Step | None) -> Kind:
        return self._kind(term, self._before.get(step, {}) if step else {})

    def accumulates(self, step: Step) -> bool:
        """Whether it is such as X=X+.1 with X compared somewhere, so that binary errors would pile up."""
        (target,), (value,) = step.targets, step.values
        is_sum = value.op in ("+", "-") and value.args[0] == target and target.text in self._compared
        return is_sum and not target.is_string and self.kind(value.args[1], step) > Kind.WHOLE

    def _kind(self, term: Term, known: Kinds) -> Kind:
        """A variable that is not `known` may hold whatever any statement gives it."""
        if term.op == "number":
            return Kind.COUNT if term.text.isdigit() and len(term.text) < 10 else Kind.EXACT
        if term.op == "variable":
            is_aliased = len(term.text) == 1 and self._sets_letters
            anywhere = max(self._anywhere[term.text], Kind.EXACT if is_aliased else Kind.COUNT)
            return Kind.EXACT if term.text == "@(" else known.get(term.text, anywhere)
        if term.op == "RND" and (term.args[0].number or 0) >= 1:
            return Kind.COUNT
        if term.op in _OF_FUNCTION or term.is_string:
            return _OF_FUNCTION.get(term.op, Kind.COUNT)
        least, *_, most = sorted([self._kind(arg, known) for arg in term.args or [Term("TIME")]] * 2)
        if term.op in ("negative", "ABS") or is_fraction(term):
            return min(most, Kind.EXACT) if term.op == "-" else most
        if term.op in ("+", "-") and least <= Kind.WHOLE:
            return most if any(arg.op == "number" for arg in term.args) else max(most, Kind.WHOLE)
        is_product = term.op == "*" or (term.op == "^" and term.args[1].op == "number")
        return Kind.WHOLE if is_product and most <= Kind.WHOLE else Kind.INEXACT

    def _spread(self, starts: list[Step]) -> None:
        self._before = {start: {} for start in starts}
        waiting = dict.fromkeys(starts)
        while waiting:
            del waiting[step := next(iter(waiting))]
            before, after = self._before[step], self._after(step)
            for place, other in enumerate([*step.next, *step.calls]):
                given = before if place >= len(step.next) else after
                known = self._before.get(other, given)
                joined = {name: max(kind, given[name]) for name, kind in known.items() if name in given}
                if other not in self._before or joined != known:
                    self._before[other], waiting[other] = joined, None

    def _after(self, step: Step) -> Kinds:
        known = self._before[step]
        if step.word in ("clear", "stop"):
            return {}
        for start in step.calls:
            changed = self._scope.changed[start.routine]
            known = {
                n: kind
                for n, kind in known.items()
                if n not in changed and not (self._sets_letters and len(n) == 1)
            }
        for target in step.targets if step.kind != "next" and step.word != "dim" else ():
            kind = self._of_data if step.word == "read" else Kind.EXACT
            if step.word in ("let", "last", "for_"):
                kind = self.kind(step.values[0], step)
                is_rounded = step.kind == "for" or self.accumulates(step)
                kind = min(kind, Kind.EXACT) if is_rounded else kind
            self._anywhere[target.text] = max(self._anywhere[target.text], kind)
            if step.kind == "input":  # ENTER alone keeps the old value
                kind = max(kind, self._kind(target, known))
            if target.text == "@(":
                known = {name: max(old, Kind.EXACT) if len(name) == 1 else old for name, old in known.items()}
            elif target.is_scalar:
                known = known | {target.text: kind}
        return known
