"""A program's outline in plain words: where it starts, what calls what, and what each part does."""

from collections.abc import Callable, Iterable, Iterator

from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.findings import shown
from pc1500.analysis.reading import Clause, Role
from pc1500.port.steps import Step
from pc1500.port.structure import Routine
from pc1500.study.file import Part
from pc1500.teach.notes import (
    Annotated,
    Rows,
    as_text,
    called,
    holds_all,
    line_or_lines,
    note_rows,
    statement,
)

_MOST_QUOTED = 8  # texts that one part shows or prints
_OUTPUTS = {"shows": ("PRINT", "PAUSE"), "prints": ("LPRINT",)}
_OTHER_WORK = {
    "draws on the tape": ("LINE", "RLINE"),
    "draws on the display": ("GPRINT",),
    "looks for a key with INKEY$": ("INKEY$",),
    "takes values from DATA": ("READ",),
    "stops until CONT is typed": ("STOP",),
    "runs machine code": ("CALL",),
}
_CASSETTE = ("print_tape", "input_tape", "csave", "cload", "chain", "merge")


def outline_text(program: Annotated, routines: list[Routine], width: int) -> Iterator[str]:
    """The overview, these routines, and what the variables mean."""
    is_whole = routines == program.routines
    if is_whole:
        yield from as_text(program.study.title or program.name, overview(program), width)
    for title, rows in _sections(program, routines):
        yield from as_text(title, rows, width)
    for part in program.study.parts if is_whole else ():
        if not any(part.holds(line) for routine in routines for line in routine.lines):  # such as DATA
            yield from as_text(
                f"{line_or_lines(part.span).capitalize()}: {part.title}", note_rows(part), width
            )
    if is_whole and program.names():
        yield from as_text("Variables", program.names(), width)


def overview(program: Annotated) -> Rows:
    """Where the program can be started, its subroutines, and the lines that nothing reaches."""
    entries = [
        f"{' or '.join(_starts(routine))} (line {routine.line})"
        for routine in program.routines
        if _starts(routine)
    ]
    subroutines = [called(routine) for routine in program.routines if "subroutine" in routine.roles]
    unreached = program.structure.left_out
    return _filled(
        ("starts with", "; ".join(entries)),
        ("subroutines", ", ".join(subroutines) or "none"),
        ("not reached", program.stretches(unreached) if unreached else ""),
    )


def _sections(program: Annotated, routines: list[Routine]) -> Iterator[tuple[str, Rows]]:
    """A title and its rows for each routine, and then for each of the study's parts within it."""
    told: set[Part] = set()
    for routine in routines:
        own = program.own_part(routine)
        notes = list(note_rows(own)) if own and own not in told else []
        yield title_of(program, routine), notes + summary(program, routine)
        for part in program.parts_in(routine.lines):
            if not holds_all(part, routine):
                lines = program.stretches(filter(part.holds, program.lines(routine)))
                notes = [] if part in told else list(note_rows(part))
                yield f"  Within it, {lines}: {part.title}", notes + _work(routine, part.holds)
            elif part is not own and part not in told:
                yield f"  It belongs to {line_or_lines(part.span)}: {part.title}", list(note_rows(part))
            told.add(part)


def title_of(program: Annotated, routine: Routine) -> str:
    part, title = program.own_part(routine), program.stretches(program.lines(routine)).capitalize()
    if routine.label and routine.label.strip():
        title += f', "{shown(routine.label)}"'
    return f"{title}: {part.title}" if part else title


def summary(program: Annotated, routine: Routine) -> Rows:
    """How a routine is reached, what it does, and where it leads."""
    steps = [step for other in program.routines for step in other.steps]
    callers = [step for step in steps if routine.steps[0] in step.calls]
    handled = [step for step in steps if step.handler is routine.steps[0]]
    before = [step for step in steps if step.routine is not routine and routine.steps[0] in step.next]
    ways = _starts(routine)
    if callers:
        ways.append(f"GOSUB in {_lines(callers)}")
    if handled:
        ways.append(f"an error, after ON ERROR in {_lines(handled)}")
    if before:
        ways.append(f"going on after {_lines(before)}")
    faults = (
        f"ERROR {step.error.number} in line {step.line}"
        for step in routine.steps
        if _is_fault(step) and step.error
    )
    return _filled(
        ("reached by", "; ".join(ways)),
        *_work(routine, lambda _: True),
        ("loops", _loops(program, routine)),
        ("calls", ", ".join(map(called, routine.calls))),
        ("goes on to", ", ".join(map(called, routine.goes_to))),
        ("can fail", _listed(faults)),
    )


def _starts(routine: Routine) -> list[str]:
    """What is typed to start there."""
    ways = ["RUN"] if "run" in routine.roles else []
    for start in routine.starts:
        if isinstance(start, int):
            ways.append(f"RUN {start}")
        elif "key" in routine.roles and len(start) == 1:
            ways.append(f"DEF {start.strip() or 'SPACE'}")
        else:
            ways.append(f'RUN "{shown(start)}"')
    return ways


def _work(routine: Routine, holds: Callable[[int], bool]) -> Rows:
    """What the routine's statements in some of its lines ask, read, set and put out."""
    steps = sorted((step for step in routine.steps if holds(step.line)), key=lambda step: step.index)
    clauses = list(dict.fromkeys(step.clause for step in steps))
    questions = [clause for clause in clauses if clause.kind in ("input_", "aread")]
    others = [clause for clause in clauses if clause not in questions]
    keywords = {piece.text for clause in clauses for piece in clause.pieces if piece.kind != "STRING"}
    besides = [words for words, signs in _OTHER_WORK.items() if keywords.intersection(signs)]
    if any(clause.kind in _CASSETTE for clause in clauses):
        besides.append("uses the cassette")
    return _filled(
        ("asks for", _listed(answer for clause in questions for answer in _asked(clause))),
        ("reads", _variables(_inputs(routine, steps))),
        ("makes", _variables(_used(others, Role.DIM))),
        ("sets", _variables(_used(others, Role.SET))),
        *((verb, _put_out(clauses, signs)) for verb, signs in _OUTPUTS.items()),
        ("also", "; ".join(besides)),
    )


def _asked(clause: Clause) -> Iterator[str]:
    """Each variable of an INPUT, with the question that stands just before it."""
    columns = {use.column: use for use in clause.uses if use.role is Role.SET}
    for index, piece in enumerate(clause.pieces):
        if use := columns.get(piece.start):
            before = clause.pieces[max(index - 2, 0)]
            question = spelled(clause.tokens[before.start : before.end])
            yield f"{shown(use.name)} ({question})" if before.kind == "STRING" else shown(use.name)


def _inputs(routine: Routine, steps: list[Step]) -> set[str]:
    """The variables that these steps can read before they set them, and all the arrays that they read."""
    inside, found = set(steps), set()
    sets = {step: _used([step.clause], Role.SET) for step in steps if step.kind != "if"}
    reads = {step: _used([step.clause], Role.READ) for step in steps if step.kind != "next"}
    entries = [
        other for step in routine.steps if step not in inside for other in step.next if other in inside
    ]
    first = (
        routine.steps[0] if routine.steps[0] in inside else min(entries, key=lambda s: s.index, default=None)
    )
    set_by = {first: set[str]()} if first else {}  # what is surely set on the way to each step
    waiting = list(set_by)
    while waiting:
        step = waiting.pop()
        leaving = set_by[step] | sets.get(step, set())
        for other in step.next:
            if other.routine is routine and (other not in set_by or set_by[other] - leaving):
                set_by[other] = set_by.get(other, leaving) & leaving
                waiting.append(other)
    for step, names in reads.items():
        found |= {name for name in names if "(" in name or name not in set_by.get(step, ())}
    return found


def _put_out(clauses: list[Clause], keywords: tuple[str, ...]) -> str:
    """The items of each PRINT or LPRINT, as they are written."""
    items = []
    for clause in clauses:
        keyword, _, rest = statement(clause).partition(" ")
        if keyword in keywords and rest and clause.kind not in _CASSETTE:
            items.append(rest.rstrip("; "))
    items = list(dict.fromkeys(items))
    if len(items) > _MOST_QUOTED:
        items[_MOST_QUOTED:] = [f"and {len(items) - _MOST_QUOTED} more"]
    return "\n".join(items)


def _loops(program: Annotated, routine: Routine) -> str:
    counted, jumping = [], []
    for loop in routine.loops:
        last = program.last_line(routine, loop)
        span = str(last) if loop.first == last else f"{loop.first}-{last}"
        if loop.counter:
            counted.append(f"{line_or_lines(span)}, counting {shown(loop.counter)}")
        else:
            jumping.append(span)
    by_jumps = [f"{line_or_lines(', '.join(jumping))}, by a jump back"] if jumping else []
    return "; ".join(counted + by_jumps)


def _is_fault(step: Step) -> bool:
    """A computed jump always has a way to ERROR 11, which says nothing about the program."""
    return step.word == "fault"


def _used(clauses: Iterable[Clause], role: Role) -> set[str]:
    return {use.name for clause in clauses for use in clause.uses if use.role is role}


def _variables(names: set[str]) -> str:
    return ", ".join(map(shown, sorted(names)))


def _lines(steps: list[Step]) -> str:
    return _listed(map(str, sorted(step.line for step in steps)))


def _listed(items: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(items))


def _filled(*rows: tuple[str, str]) -> Rows:
    return [(heading, text) for heading, text in rows if text]
