"""Which variables each function takes and returns, and which have to be global.

Every variable of BASIC is global. Here one is so only if its value must outlast a function that nothing
calls directly, such as a DEF key's, or if handing it on would make a list too long to read.
"""

from collections import defaultdict
from collections.abc import Iterable

from pc1500.port.effects import EVERYTHING, changes, set_by
from pc1500.port.loops import earlier_steps
from pc1500.port.lowering import Lowering
from pc1500.port.steps import Step
from pc1500.port.structure import Routine

MOST_PARAMETERS, MOST_RESULTS = 6, 4


def read_by(step: Step) -> set[str]:
    """The simple variables that a step itself reads."""
    terms = [*step.values, *(subscript for target in step.targets for subscript in target.args)]
    if step.word == "aread" or keeps_value(step):
        terms += step.targets
    return {name for term in terms for name in term.names() if "(" not in name}


def keeps_value(step: Step) -> bool:
    """Whether it is an INPUT of one simple variable, on which ENTER alone skips nothing else."""
    is_single = step.kind == "input" and len(step.targets) == 1
    return is_single and step.targets[0].is_scalar and step.next[0] is step.next[1]


class Scope:
    """`pinned` are variables that something reads from outside the functions."""

    def __init__(self, program: Lowering, pinned: Iterable[str]) -> None:
        routines = program.routines
        steps = [step for routine in routines for step in routine.steps]
        self._reads = {step: read_by(step) for step in steps}
        self.names = {name for step in steps for name in self._reads[step] | set_by(step)} - {EVERYTHING}
        self.changed = {
            r: self.names if EVERYTHING in names else names for r, names in changes(routines).items()
        }
        self.live: defaultdict[Step, set[str]] = defaultdict(set)  # what may yet be read, before each step
        self._wanted: defaultdict[Routine, set[str]] = defaultdict(set)  # after each routine's RETURN
        self._find_live(routines)

        self.globals = set(pinned)
        entered = {start.routine for step in steps if step.kind == "leave" for start in step.calls}
        self.open = entered | program.relaying | {r for r in routines if r.roles - {"subroutine", "shared"}}
        for routine in self.open:
            self.globals |= self.live[routine.steps[0]] | self._wanted[routine]
        for step in steps:
            if step.word == "stop" or program.catches:  # a value may be mended before CONT
                self.globals |= self.names if step.routine in program.called else self.live[step]
        self._outlasting = set(self.globals)
        for routine in routines:
            if len(self.parameters(routine)) > MOST_PARAMETERS:
                self.globals.update(self.parameters(routine))
            if len(self.results(routine)) > MOST_RESULTS:
                self.globals.update(self.results(routine))
        for routine in routines:  # what is never read was left for the user to look at
            stores = (step for step in routine.steps if step.kind != "for" and not self.is_needless(step))
            stored = {name for step in stores for name in set_by(step)} - {EVERYTHING}
            self.globals |= stored.difference(*map(self._needs, routine.steps))

    def parameters(self, routine: Routine) -> list[str]:
        return sorted(self.live[routine.steps[0]] - self.globals)

    def results(self, routine: Routine) -> list[str]:
        return sorted(self._wanted[routine] - self.globals)

    def is_wanted(self, name: str, step: Step) -> bool:
        """Whether anything may read the value that a variable has before this step."""
        return name in self._outlasting or name in self.live[step]

    def is_needless(self, step: Step) -> bool:
        """Whether it sets a counter only to leave its loop."""
        return step.word == "last" and not self.is_wanted(step.targets[0].text, step.next[0])

    def _needs(self, step: Step) -> set[str]:
        if step.kind == "return":
            return self._wanted[step.routine]
        return self._reads[step].union(*(self.live[start] for start in step.calls))

    def _find_live(self, routines: list[Routine]) -> None:
        """Work backwards from each use until nothing changes."""
        steps = [step for routine in routines for step in routine.steps]
        earlier = earlier_steps(steps)
        for step in steps:
            for start in step.calls:
                earlier[start].append(step)
        waiting = dict.fromkeys(steps)
        while waiting:
            step = waiting.popitem()[0]
            if (live := self._before(step, waiting)) != self.live[step]:
                self.live[step] = live
                waiting |= dict.fromkeys(earlier[step])

    def _before(self, step: Step, waiting: dict[Step, None]) -> set[str]:
        after = set().union(*(self.live[other] for other in step.next))
        if step.kind == "leave" and step.word != "jump":
            after = self._wanted[step.routine]
        kept = set() if step.calls else after
        for routine in (start.routine for start in step.calls):
            if new := (after & self.changed[routine]) - self._wanted[routine]:
                self._wanted[routine] |= new
                waiting |= dict.fromkeys(each for each in routine.steps if not each.next)
            kept |= after - self.changed[routine]
        kept = {name for name in kept if "." in name} if step.word == "clear" else kept - set_by(step)
        skipped = self.live[step.next[1]] if step.kind == "input" else set()
        unread = set_by(step) - after if step.word == "last" else set()
        return (kept | skipped | self._needs(step)) - unread
