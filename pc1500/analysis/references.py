"""Rules that hold one statement against the rest of the program: its jumps, its loops and its names."""

import re
from collections.abc import Iterator

from basic.state.variables import FIXED
from pc1500.analysis.findings import DAMAGED_WORD, NO_DIM, NO_LABEL, NO_LINE, UNSET, Finding, shown
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, Role
from pc1500.notice import counted

_ANOTHER_BANK = 10  # so many missing lines and arrays are no slips

# Each needs one of its partners somewhere in the program.
_PARTNERS = {
    "return_": ({"gosub", "on"}, 2, "RETURN, but the program has no GOSUB"),
    "read": ({"data"}, 4, "READ, but the program has no DATA"),
}


def targets(outline: Outline, clause: Clause) -> Iterator[Finding]:
    for keyword, node in clause.jumps:
        target = outline.target(clause, node)
        if target is None or clause.is_broken or outline.find(target, clause.part):
            continue
        if isinstance(target, bytes):
            message = f'no line has the label "{shown(target)}"'
            yield Finding(clause, clause.column(node), 11, message, cause=re.escape(message), kind=NO_LABEL)
        elif target or keyword not in ("RESTORE", "ON ERROR"):
            message = f"there is no line {target}"
            error, cause = (11, f"{message}$") if 0 < target < 65280 else (19, "range 1 to 65279")
            yield Finding(clause, clause.column(node), error, message, cause=cause, kind=NO_LINE)


def partners(outline: Outline, clause: Clause) -> Iterator[Finding]:
    if clause.is_broken:
        return
    if clause.kind in _PARTNERS and not outline.kinds & _PARTNERS[clause.kind][0]:
        yield Finding(clause, clause.start, *_PARTNERS[clause.kind][1:])
    if (counter := clause.counter) is None:
        return
    column = clause.column(clause.action.children[0])
    if clause.kind == "next_" and counter not in outline.counters:
        yield Finding(clause, column, 2, f"no FOR counts with {shown(counter)}")
    if clause.kind == "for_" and not outline.closed & {counter, None}:
        yield Finding(clause, column, None, f"no NEXT closes the loop of {shown(counter)}")
    if clause.kind == "for_" and (step := clause.action.children[3]):
        value, whole = outline.constant(clause, step), outline.whole(clause, step)
        if whole is not None and (not whole or whole != value):
            message = f"STEP is cut to a whole number, here {whole}"
            hint = "count in whole numbers and scale them, as in FOR I=0 TO 10:X=I/10" if value else ""
            cause = "" if whole else "STEP"
            yield Finding(clause, clause.column(step), None if whole else 19, message, hint, cause)


def names(outline: Outline, clause: Clause) -> Iterator[Finding]:
    """Arrays without DIM, and variables that are read and never set."""
    for use in clause.uses:
        name, is_array = use.name, use.name.endswith("(")
        if name[0] == "@" and name not in ("@(", "@$("):
            yield Finding(clause, use.column, 20, "@ needs a subscript in brackets")
        if name[0] == "@" or (clause.is_broken and use.role is not Role.READ):
            continue
        if is_array and name not in outline.dimensioned:
            message = f"the array {shown(use.written)} is never dimensioned"
            kind = NO_DIM if len(use.written.rstrip("$(")) <= 2 else DAMAGED_WORD
            yield Finding(
                clause, use.column, 6, message, cause=re.escape(f" {shown(name)} has not"), kind=kind
            )
        elif len(use.subscripts) > 2:
            yield Finding(clause, use.column, 8, "an array has at most two subscripts")
        elif use.role is Role.DIM and not is_array:
            yield Finding(clause, use.column, 7, "DIM needs an array, such as A(9)")
        elif use.role is Role.READ and clause.kind != "next_" and not may_be_set(outline, name):
            yield Finding(clause, use.column, None, f"{shown(use.written)} is read but never set", kind=UNSET)


def in_another_bank(outline: Outline, findings: list[Finding]) -> list[Finding]:
    """A module may switch between banks of its program. Then one finding stands for all that the rest has."""
    lines = {each.message for each in findings if each.error == 11}
    arrays = {each.message for each in findings if each.kind in (NO_DIM, DAMAGED_WORD)}
    is_garbled = sum(clause.is_broken for clause in outline.clauses) * 4 > len(lines | arrays)
    if len(lines | arrays) < _ANOTHER_BANK or is_garbled:
        return findings
    first = next(each for each in findings if each.message in lines | arrays)
    counts = {"line": len(lines), "array": len(arrays)}
    missing = " and ".join(counted(count, word) for word, count in counts.items() if count)
    message = f"{missing} seem to lie in another bank or program; the first is here"
    hint = f"{first.message}; the others are not listed, nor variables that the other part may set"
    told = Finding(first.clause, first.column, None, message, hint)
    others = (each for each in findings if each.message not in lines | arrays or each is first)
    return [told if each is first else each for each in others if each.kind != UNSET]


def may_be_set(outline: Outline, name: str) -> bool:
    """`@(1)` is A, so an assignment through it may set any letter."""
    by_number = "@$(" if "$" in name else "@("
    return name in outline.assigned or (name in FIXED and by_number in outline.assigned)
