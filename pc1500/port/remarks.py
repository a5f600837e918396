"""What a port says in words: the listing's remarks, a study's notes, and what each function is."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable

from pc1500.port.names import remark_of
from pc1500.port.program import Program
from pc1500.port.structure import DEF_KEYS, Part, Routine
from pc1500.tape import readable

_ROLES = {"run": "RUN", "subroutine": "GOSUB", "handler": "ON ERROR"}
# What a reader needs to be told, by a name that the port uses.
_CONVENTIONS = {
    "sin cos tan asin acos atan": "Angles are in degrees until `angles` chooses another unit.",
    "through": "`through(a, b)` counts from a to b, and at least once, as FOR does.",
    "skippable": "ENTER alone, as an answer, skips the rest of a `with skippable()`.",
    "rounded": "`rounded` gives the ten decimal digits that the machine would have.",
}


def introduction(program: Program, name: str, used: set[str]) -> list[str]:
    sentences = ["The number beside a statement is its line in the listing."]
    sentences += [text for names, text in _CONVENTIONS.items() if used.intersection(names.split())]
    if program.control.relaying:
        sentences.append("A function that returns another hands on to it, as GOTO does.")
    return [f"{name}, ported from the BASIC of the Sharp PC-1500.", " ".join(sentences)]


def description(program: Program, routine: Routine, dispatches: bool) -> list[str]:
    """The paragraphs of a function's docstring."""
    keys = [key for key in routine.starts if isinstance(key, str) and key in DEF_KEYS]
    ways = [word for role, word in _ROLES.items() if role in routine.roles]
    ways += [f"DEF {key.replace(' ', 'SPACE')}" for key in keys]
    facts = _span(program, program.lines[routine])
    if routine.label and routine.label not in keys:
        facts += f', labelled "{readable(routine.label)}"'
    facts += f", reached by {' or '.join(ways)}." if ways else "."
    if dispatches:
        facts += " Its jumps do not nest, so a dispatch loop chooses the next line."
    part = routine.part
    return [part.title.rstrip(".") + ".", part.note, part.formula, facts] if part else [facts]


def _span(program: Program, numbers: list[int]) -> str:
    """Such as "Lines 10-50, 90". Only the lines of another routine break a run."""
    others = sorted({number for lines in program.lines.values() for number in lines}.difference(numbers))
    runs: list[list[int]] = []
    for number in numbers:
        if runs and bisect_left(others, runs[-1][-1]) == bisect_left(others, number):
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ("Lines " if numbers[1:] else "Line ") + ", ".join("-".join(map(str, run)) for run in runs)


def placed(program: Program, parts: Iterable[Part], written: set[int]) -> dict[int, list[str]]:
    """The comments above each statement, by its index. `written` are the statements that the port has.

    A remark goes above the statements that it follows in its line, or else above the next.
    """
    indexes, clauses = sorted(written), program.outline.clauses
    notes = []
    for part in parts:
        later = [index for index, clause in enumerate(clauses) if clause.number >= part.lines[0].start]
        if later and all(part is not routine.part for routine in program.routines):
            notes += [(later[0], text) for text in (part.title, part.note, part.formula) if text]
    for line in program.outline.lines:
        own = range(line.first, line.first + len(line.clauses))
        if line.clauses and line.clauses[-1].kind == "rem":
            notes.append((min(written.intersection(own), default=own[-1]), remark_of(line.clauses[-1])))
    remarks: defaultdict[int, list[str]] = defaultdict(list)
    for index, text in notes if indexes else ():
        remarks[indexes[min(bisect_left(indexes, index), len(indexes) - 1)]].append(text)
    return remarks
