"""A listing with its study's notes: what its parts are called, and what its variables mean."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from basic.state.variables import short_name
from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.explain import wrapped
from pc1500.analysis.findings import shown
from pc1500.analysis.outline import Entry, Outline
from pc1500.analysis.reading import Clause
from pc1500.files import InputError, printable
from pc1500.port.structure import Loop, Routine, Structure
from pc1500.port.studies import starts_in
from pc1500.study.file import Part, Study

Rows = list[tuple[str, str]]  # a few words of heading, and a text

_HEADING_WIDTH = 13


class Annotated:
    """A bare listing has a study with no notes."""

    def __init__(self, outline: Outline, name: str, study: Study) -> None:
        self.outline, self.name, self.study = outline, name, study
        # By each variable's name as the machine keeps it, such as "AT(".
        self.meanings = {
            short_name(name.removesuffix(")")): " ".join(printable(meaning).split())
            for name, meaning in study.names.items()
        }

    @cached_property
    def starts(self) -> list[int | str]:
        """The lines and labels at which the study's runs start the program."""
        typed = (line for run in self.study.runs for line in (run.start, *run.keys))
        return starts_in(typed, self.outline.image)

    @cached_property
    def structure(self) -> Structure:
        try:
            return Structure(self.outline, self.study.parts, self.starts, self.study.rom)
        except InputError as error:
            raise InputError(error.cause, self.name) from None

    @property
    def routines(self) -> list[Routine]:
        return self.structure.routines

    def names(self) -> Rows:
        """What the study says of the variables that the listing has."""
        return [
            (shown(name), self.meanings[name]) for name in sorted(self.meanings.keys() & self.outline.uses)
        ]

    def notes_before(self, numbers: list[int], width: int) -> dict[int, list[str]]:
        """Each part's notes as text, by the first of these lines that it holds."""
        notes: dict[int, list[str]] = {}
        for part in self.parts_in(numbers):
            rows = as_text(f"{part.title} ({line_or_lines(part.span)})", note_rows(part), width)
            notes.setdefault(next(filter(part.holds, numbers)), []).extend(rows)
        return notes

    def parts_in(self, numbers: Iterable[int]) -> list[Part]:
        """The parts that hold any of these lines, in the order of their first lines."""
        lines = list(numbers)
        parts = (part for part in self.study.parts if any(map(part.holds, lines)))
        return sorted(parts, key=lambda part: (min(r.start for r in part.lines), -sum(map(len, part.lines))))

    def own_part(self, routine: Routine) -> Part | None:
        """The narrowest part that holds the whole routine."""
        parts = (part for part in self.study.parts if holds_all(part, routine))
        return min(parts, key=lambda part: sum(map(len, part.lines)), default=None)

    def lines(self, routine: Routine) -> list[int]:
        """Its lines, with each lone GOTO that follows one of them. A GOTO is no step of its own."""
        own = set(routine.lines)
        for before, line in pairwise(self.outline.lines):
            if before.number in own and _kinds(line) == {"goto"} and line.number not in self._first_lines:
                own.add(line.number)
        return sorted(own)

    def last_line(self, routine: Routine, loop: Loop) -> int:
        """Where a loop ends, which may be at such a GOTO."""
        later = (line for line in self.outline.lines if line.number > loop.last)
        if not loop.counter and (line := next(later, None)) and _kinds(line) == {"goto"}:
            clause = line.clauses[0]
            target = self.outline.target(clause, clause.jumps[0].target) if clause.jumps else None
            back = None if target is None else self.outline.find(target, clause.part)
            if back and routine.line <= back.number <= loop.first:
                return line.number
        return loop.last

    @cached_property
    def _first_lines(self) -> set[int]:
        return {routine.line for routine in self.routines}

    def stretches(self, numbers: Iterable[int]) -> str:
        """Such as "lines 10-40, 90". Only a line that does something parts two stretches."""
        wanted, runs, is_open = set(numbers), list[list[int]](), False
        for line in self.outline.lines:
            if line.number not in wanted:
                is_open &= _kinds(line) <= {"rem", "data", "goto"}
            elif is_open:
                runs[-1].append(line.number)
            else:
                runs.append([line.number])
                is_open = True
        spans = (f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
        return line_or_lines(", ".join(spans))


def _kinds(line: Entry) -> set[str]:
    return {clause.tree.data for clause in line.clauses}


def holds_all(part: Part, routine: Routine) -> bool:
    """The remarks before a routine may lie outside the part."""
    return all(part.holds(step.line) for step in routine.steps)


def called(routine: Routine) -> str:
    """How a jump names it: its first line, and its label."""
    return (
        f'{routine.line} "{shown(routine.label)}"'
        if routine.label and routine.label.strip()
        else str(routine.line)
    )


def statement(clause: Clause) -> str:
    """Its text without the IFs before it."""
    first, tree = 0, clause.tree
    while tree.data == "if_":
        first, tree = clause.span(tree.children[0]).stop, tree.children[1]
    return written(clause, range(first, len(clause.pieces))).removeprefix("THEN ")


def written(clause: Clause, span: range) -> str:
    """Some pieces of a statement. Unlike LIST, this parts a keyword from a name or number before it."""
    text = ""
    for piece in clause.pieces[span.start : span.stop]:
        word = spelled(clause.tokens[piece.start : piece.end])
        text += f" {word}" if word[:1].isalpha() and text[-1:].isalnum() else word
    return text.strip()


def line_or_lines(spans: str) -> str:
    return f"line {spans}" if spans.isdigit() else f"lines {spans}"


def note_rows(part: Part) -> Iterator[tuple[str, str]]:
    if part.note:
        yield "note", " ".join(part.note.split())
    if part.formula:
        yield "formula", part.formula.strip()


def as_text(title: str, rows: Iterable[tuple[str, str]], width: int) -> Iterator[str]:
    """A section for the terminal, with an empty row after it."""
    yield printable(title).replace("\n", " ")
    indent = " " * (len(title) - len(title.lstrip()) + 2)
    for heading, text in rows:
        for index, row in enumerate(printable(text).split("\n")):
            yield from wrapped(indent + ("" if index else heading).ljust(_HEADING_WIDTH), row, width)
    yield ""
