"""A run-time error together with what `check` knows of its cause. No hint is better than a wrong one."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from basic.errors import CAUSES, BasicError
from basic.syntax.keywords import CODES, token
from basic.syntax.lexer import lexemes
from pc1500.analysis.check import examine, hinted
from pc1500.analysis.diagnosis import describe, with_caret
from pc1500.analysis.findings import Finding, shown
from pc1500.analysis.flow import Flow
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import TYPED, Clause, Role

# Typed in RUN mode, this is taken for a calculation. The mode is at fault, and not the line.
_NUMBERED = re.compile(rb'\d+(?:[\xe0-\xff][\x80-\xff]|["?]|[A-Z][A-Z0-9]*\$?(?:\(.*\))?=)')


def explain_error(error: BasicError, image: bytes) -> str:
    """The machine's message, its cause, the line with a caret, and a hint where there is a sure one."""
    rows = [describe(error)]
    with suppress(Exception):  # the error itself must be told, whatever POKE has made of the program
        rows += ["  " + row for row in advice(error, image)]
    return "\n".join(rows)


def advice(error: BasicError, image: bytes) -> list[str]:
    """The rows that follow the caret."""
    if not error.source:
        return []
    flow, column = _read(image), error.column or 0
    if error.line is None:
        return _for_typed(error, flow)
    lines = (line for line in flow.outline.lines if (line.number, line.tokens) == (error.line, error.source))
    clauses = [clause for line in lines for clause in line.clauses]
    here = next((clause for clause in clauses if clause.start <= column <= clause.end), None)
    if here and (finding := _cause(error, flow, here, column)):
        return _rows(finding, error)
    return next(_elsewhere(error, flow, here), []) if here else []


@lru_cache(maxsize=1)
def _read(image: bytes) -> Flow:
    return Flow(Outline(image))


def _cause(error: BasicError, flow: Flow, clause: Clause, column: int | None) -> Finding | None:
    """The finding that the machine has run into. It stops at a break only once it has read so far."""
    for finding in examine(flow, clause):
        if finding.is_break and finding.column == column:
            fits = True
        elif finding.cause:
            fits = bool(re.search(finding.cause, error.cause))
        else:
            fits = finding.error == error.number and not finding.is_break
        if fits:
            return hinted(finding, flow)
    return None


def _rows(finding: Finding, error: BasicError) -> list[str]:
    """The finding's message is left out where the machine has said as much."""
    is_vague = error.cause == CAUSES.get(error.number) and error.number in (1, 21)
    is_told = finding.message[:12] == error.cause[:12] or not (is_vague or finding.hint)
    rows = [] if is_told else [finding.message]
    return [*rows, finding.hint] if finding.hint else rows


def _for_typed(error: BasicError, flow: Flow) -> list[str]:
    """A typed line is a statement or a calculation, and the answer to an INPUT is a calculation too."""
    tokens, column = error.source, error.column or 0
    if _NUMBERED.match(tokens):
        return []
    if error.number == 1 and column and tokens[column : column + 1] == b":":
        return ["a colon joins statements only in a program; type them one at a time"]
    is_command = next(lexemes(tokens)).kind in CODES
    for before in [b""] if is_command else [b"", token("PRINT")]:
        clause = Clause(0, TYPED, before + tokens, 0)
        finding = _cause(error, flow, clause, len(before) + column)
        if finding and finding.hint:
            return _rows(finding, error)
    return []


def _elsewhere(error: BasicError, flow: Flow, clause: Clause) -> Iterator[list[str]]:
    """Causes that lie in another statement than the one where the machine stops."""
    outline = flow.outline
    if error.number == 6:
        for name in (use.name for use in clause.uses if f" {shown(use.name)} " in error.cause):
            for dim in (each for each, use in outline.uses[name] if use.role is Role.DIM):
                yield [f"its DIM, in line {dim.number}, must run first, and again after any CLEAR"]
    elif error.number == 2 and clause.kind == "return_":
        if entry := flow.falls_into_routine(clause):
            yield [f"the program runs on into the routine at line {entry.number}; put END or GOTO before it"]
    elif error.number == 36 and clause.kind in ("print_", "pause", "lprint"):
        masks = _masks([clause]) or _masks(outline.clauses)
        if len(masks) == 1 and (mask := masks[0][1]).data == "string" and "#" in mask.children[0]:
            where = f"the mask is {shown(mask.children[0])}, in line {masks[0][0].number}"
            yield [f"{where}; before its point it needs a # for each digit, and one for the sign"]
    elif clause.kind == "read" and not clause.is_broken:
        data = [each for each in outline.clauses if each.kind == "data"]
        data = [each for each in data if not error.item or each.number == error.item.line]
        column = error.item.column if error.item else None
        found = [finding for each in data if (finding := _cause(error, flow, each, column))]
        if len(found) == 1 or (found and "restore" not in outline.kinds):
            yield found[0].rows()
    if error.item:  # the machine charges an error in DATA to the READ
        yield ["it is in this item of DATA:", *("    " + row for row in with_caret(*error.item))]


def _masks(clauses: list[Clause]) -> list[tuple[Clause, Any]]:
    nodes = ((clause, node) for clause in clauses for node in clause.nodes if node.data == "mask")
    return [(clause, node.children[0]) for clause, node in nodes if node.children[0]]
