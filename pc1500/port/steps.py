"""The flow graph of a program. A step is a statement, or one part of it; a GOTO is only an edge."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, cast

from basic.errors import BasicError
from basic.syntax.lexer import label_of
from pc1500.analysis.outline import Entry, Outline
from pc1500.analysis.reading import Clause
from pc1500.port.targets import Targets
from pc1500.port.terms import Term, term_of, terms_in

if TYPE_CHECKING:
    from pc1500.port.structure import Routine

LAST_STEPS = ("return", "end", "fault")
_PASSED_OVER = ("rem", "data", "arun", "beep_switch", "rmt", "opn")
_UNUSED_SETTINGS = ("LOCK", "UNLOCK", "TROFF")
_AT_THE_PROMPT = ("run", "cont", "list_", "new")
_LAST_IN_LINE = ("goto", "jump", "return_", "end")


@dataclass(eq=False, repr=False)
class Step:
    """`kind` says how the step leads on, and `word` what it does: mostly the grammar's rule for it.

    do, for, gosub: one step in `next`. if: yes, no. input: answered, ENTER alone. next: again, done.
    switch: one for each of `cases` and, unless they are labels, one for any other. The LAST_STEPS: none.
    """

    kind: str
    word: str
    clause: Clause
    index: int  # of the clause in the program
    node: Any = None  # the tree of the statement, or of IF's condition
    targets: list[Term] = field(default_factory=list)
    values: list[Term] = field(default_factory=list)
    next: list["Step"] = field(default_factory=list)
    calls: list["Step"] = field(default_factory=list)
    cases: list[Any] = field(default_factory=list)
    handler: "Step | None" = None  # of ON ERROR
    error: BasicError | None = None  # of a fault
    fors: list["Step"] = field(default_factory=list)  # those that a NEXT may belong to
    closers: list["Step"] = field(default_factory=list)  # other NEXTs that may have closed its loop
    may_stray: bool = False  # a NEXT that can be reached with none of them open
    routine: "Routine" = field(default=cast("Routine", None), repr=False)  # Structure sets it

    @property
    def line(self) -> int:
        return self.clause.number

    @property
    def onward(self) -> list["Step"]:
        return [*self.next, *self.calls, *filter(None, [self.handler])]

    def made(self, kind: str, word: str, **fields: Any) -> "Step":
        """Another step for the same statement."""
        return Step(kind, word, self.clause, self.index, **fields)

    def let(self, target: Term, value: Term, following: "Step") -> "Step":
        return self.made("do", "let", targets=[target], values=[value], next=[following])

    def become(self, other: "Step") -> None:
        """Stand for another step, so that the edges to this one need not change."""
        vars(self).update(vars(other), routine=self.routine)


def reached(starts: Iterable[Step], known: Iterable[Step] = ()) -> list[Step]:
    """Every step that can come after these, and is not known yet."""
    seen = set(known)
    steps = [step for step in dict.fromkeys(starts) if step not in seen]
    seen.update(steps)
    for step in steps:
        for other in step.onward:
            if other not in seen:
                seen.add(other)
                steps.append(other)
    return steps


class Graph:
    """NEXT leads only onwards as yet: loops.py finds its FOR."""

    def __init__(self, outline: Outline) -> None:
        self.outline, self._targets = outline, Targets(outline)
        clauses = outline.clauses
        self._places = [Step("do", "pass", clause, index) for index, clause in enumerate(clauses)]
        self._ends: dict[int, Step] = {}
        self.labels = self._targets.labels
        for line in outline.lines:
            for place in self._places[line.first : line.first + len(line.clauses)]:
                self._part, self._next_line = (
                    line.part,
                    self._place(line.first + len(line.clauses), line.part),
                )
                place.next = [self._conditional(place, place.clause.tree)]
        steps = reached(self._places)
        for step in steps:
            step.next, step.calls = list(map(_past_gaps, step.next)), list(map(_past_gaps, step.calls))
            step.handler = step.handler and _past_gaps(step.handler)
        self.steps = [step for step in steps if step.word != "pass"]

    def start_of(self, line: Entry) -> Step:
        return _past_gaps(self._place(line.first, line.part))

    def _place(self, index: int, part: int) -> Step:
        """Each of the programs that MERGE has joined ends after its own last line."""
        if index < len(self._places) and self._places[index].clause.part == part:
            return self._places[index]
        return self._ends.setdefault(index, Step("end", "end", self._places[index - 1].clause, index))

    def _conditional(self, place: Step, tree: Any) -> Step:
        try:
            if tree.data != "if_":
                return self._statement(place, tree)
            condition = tree.children[0]
            values = [term_of(condition)]
        except BasicError as error:
            return place.made("fault", "fault", error=error)
        branches = [self._conditional(place, tree.children[1]), self._next_line]
        return place.made("if", "if", node=condition, values=values, next=branches)

    def _statement(self, place: Step, tree: Any) -> Step:
        clause, word, after = place.clause, tree.data, self._place(place.index + 1, self._part)
        if word in _PASSED_OVER or (word == "setting" and tree.children[0] in _UNUSED_SETTINGS):
            return after
        is_first = clause.start == label_of(clause.tokens)[1] > 0 and not clause.is_conditional
        if word == "aread" and (clause.fault is not None or not is_first):
            return after
        if word == "line":
            tree = _without_box(tree)
        parts = [] if word == "on" else [node for node in tree.subtrees() if node.data == "target"]
        targets, values = list(map(term_of, parts)), terms_in(tree.children[0] if word == "on" else tree)
        if word in ("print_tape", "call"):
            targets, values = [], values + targets
        is_followed = word in _LAST_IN_LINE and clause.end < len(clause.tokens)
        if clause.is_broken or is_followed or word in _AT_THE_PROMPT or (word == "goto" and not values):
            raise BasicError(1)
        if word in ("assignments", "read", "dim"):
            return _in_turn(list(self._parts(place, tree)), after)
        if word in ("goto", "jump", "gosub"):
            return self._jump(place, values[0], after if word == "gosub" else None)
        if word == "on":
            return self._on(place, values[0], tree, after)
        if word in ("return_", "end"):
            return place.made(word.rstrip("_"), word)
        step = place.made("do", word, node=tree, targets=targets, values=values, next=[after])
        if word == "input_":
            step.kind, step.next = "input", [after, self._next_line]
        elif word == "glcursor" and len(values) != 2:
            raise BasicError(1, "a point has two coordinates")
        elif word in ("for_", "next_"):
            if targets[0].op == "TIME":
                raise BasicError(1)
            if targets[0].is_string or any(value.is_string for value in values):
                raise BasicError(7 if targets[0].is_string or values[0].is_string else 17)
            step.kind = word.rstrip("_")
        elif word in ("on_error", "restore") and values and values[0].op in ("number", "string"):
            line = self._line(values[0]) if values[0].number != 0 else None
            step.values, step.cases = [], [line.number] if line else []
            step.handler = self._place(line.first, line.part) if line and word == "on_error" else None
        return step

    def _parts(self, place: Step, tree: Any) -> Iterator[Step]:
        """A step for each variable of LET, READ or DIM."""
        word = "let" if tree.data == "assignments" else tree.data
        for part in tree.children:
            target, values = term_of(part if word == "read" else part.children[0]), terms_in(part)
            is_wrong = target.is_string != values[0].is_string if word == "let" else False
            if is_wrong or (word == "dim" and (not target.args or target.text[0] == "@")):
                yield place.made("fault", "fault", error=BasicError(7))
                return
            yield place.made("do", word, targets=[target], values=values)

    def _line(self, term: Term) -> Entry:
        target = term.text.encode("latin-1") if term.is_string else int(term.number or 0)
        if not (line := self.outline.find(target, self._part)):
            name = f'labelled "{term.text}"' if term.is_string else term.text
            raise BasicError(11, f"there is no line {name}")
        return line

    def _jump(self, place: Step, term: Term, back: Step | None) -> Step:
        """A GOTO or, if it comes `back`, a GOSUB."""

        def to(line: Entry) -> Step:
            start = self._place(line.first, line.part)
            return place.made("gosub", "gosub", calls=[start], next=[back]) if back else start

        if term.op in ("number", "string"):
            return to(self._line(term))
        if term.is_string:
            labels = self._targets.by_label(term)
            starts = [self._place(line.first, line.part) for line in map(self.labels.__getitem__, labels)]
            if back:
                return place.made("gosub", "labels", values=[term], cases=labels, calls=starts, next=[back])
            return place.made("switch", "labels", values=[term], cases=labels, next=starts)
        lines, is_sure = self._targets.by_number(term, self._part)
        other = place.made("fault", "missing" if is_sure else "unforeseen", error=BasicError(11))
        cases = [line.number for line in lines]
        return place.made("switch", "lines", values=[term], cases=cases, next=[*map(to, lines), other])

    def _on(self, place: Step, selector: Term, tree: Any, after: Step) -> Step:
        _, way, *items = tree.children
        if selector.is_string:
            raise BasicError(17)
        ways: list[Step] = []
        made: dict[Term, Step] = {}
        for item in items:
            try:
                if way == "GOTO" and place.clause.end < len(place.clause.tokens):
                    raise BasicError(1, "nothing may follow ON ... GOTO on its line")
                if (term := term_of(item)) not in made:
                    made[term] = self._jump(place, term, after if way == "GOSUB" else None)
                ways.append(made[term])
            except BasicError as error:
                ways.append(place.made("fault", "fault", error=error))
        cases = list(range(1, len(ways) + 1))
        return place.made("switch", "on", values=[selector], cases=cases, next=[*ways, after])


def _without_box(tree: Any) -> Any:
    """LINE's third option is the letter B, and no variable."""
    *rest, options = tree.children
    if not options.children[2:]:
        return tree
    return type(tree)("box", [*rest, type(tree)("options", options.children[:2])])


def _in_turn(steps: list[Step], after: Step) -> Step:
    for step, following in zip(steps, [*steps[1:], after], strict=True):
        step.next = [] if step.kind == "fault" else [following]
    return steps[0]


def _past_gaps(step: Step) -> Step:
    """The first step from here that does something. A ring of bare GOTOs keeps one that does nothing."""
    passed = set()
    while step.word == "pass":
        if step in passed:
            step.word = "idle"
            break
        passed.add(step)
        step = step.next[0]
    for gap in passed - {step}:
        gap.next = [step]
    return step
