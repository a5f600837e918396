"""Errors that do not stop a program are only doubts: it catches them, or never comes to them."""

from basic.syntax.lexer import label_of
from pc1500.analysis.findings import Finding
from pc1500.analysis.flow import Flow, Node
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause

_SYNTAX, _TOO_LONG = 1, 13  # ON ERROR GOTO catches neither


def softened(findings: list[Finding], flow: Flow) -> list[Finding]:
    """Only if that leaves no error, since one damaged jump can put half of a program out of reach."""
    errors = [each for each in findings if each.error is not None]
    reached = _reached(flow) if errors else set()
    reasons = {each: _reason(each, flow.outline, reached) for each in errors}
    if not all(reasons.values()):
        return findings
    return [
        each._replace(error=None, message=f"{each.message}; that is ERROR {each.error}, but {reasons[each]}")
        if each in reasons
        else each
        for each in findings
    ]


def _reason(finding: Finding, outline: Outline, reached: set[Clause]) -> str:
    clause = finding.clause
    if finding.error == _TOO_LONG:
        return ""
    if clause.kind == "data" and not clause.is_conditional and "read" not in outline.kinds:
        return "nothing reads this DATA"
    if clause not in reached:
        return "neither RUN nor a label leads here"
    if finding.error != _SYNTAX and _follows_on_error(clause, outline):
        return "ON ERROR GOTO catches it"
    return ""


def _follows_on_error(clause: Clause, outline: Outline) -> bool:
    """An error that is meant comes at once. A handler from further up is for the user's slips."""
    index = outline.clauses.index(clause)
    before = outline.clauses[index - 1]
    if not index or before.kind != "on_error" or before.is_broken or not before.jumps:
        return False
    return bool(outline.target(before, before.jumps[0].target))


def _reached(flow: Flow) -> set[Clause]:
    outline = flow.outline
    if not flow.is_known:
        return set(outline.clauses)
    waiting: list[Node] = [0, *(line.first for line in outline.lines if label_of(line.tokens)[0] is not None)]
    waiting += [index for index, clause in enumerate(outline.clauses) if clause.kind == "data"]
    for clause in outline.clauses:
        if clause.kind == "on_error" and clause.jumps:
            if (target := outline.target(clause, clause.jumps[0].target)) is None:
                return set(outline.clauses)
            if line := outline.find(target, clause.part):
                waiting.append(line.first)
    seen: set[Node] = set()
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            waiting += flow.edges.get(node, ())
    return {clause for index, clause in enumerate(outline.clauses) if index in seen}
