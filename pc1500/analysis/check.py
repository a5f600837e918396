"""Find a scan's or a typist's mistakes by rules that hold for any program."""

from collections.abc import Iterable, Iterator

from basic.keywords import CODES, is_command
from pc1500.analysis import hints, references, storage, syntax
from pc1500.analysis.findings import Finding
from pc1500.analysis.flow import Flow
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, clauses_of

MOST_HINTS = 100  # each guess reads its line again many times

_OF_STATEMENT = (syntax.grammar, syntax.placing, syntax.layout, syntax.masks, syntax.types)
_IN_PROGRAM = (references.targets, references.partners, references.names)


def check(outline: Outline, memory: str | None = "8K", line: int | None = None) -> list[Finding]:
    """All that is wrong or doubtful, or all in one line, in the program's order."""
    flow = Flow(outline)
    local = list(_local(outline, outline.clauses))
    overall = [*storage.twins(outline), *storage.subscripts(outline)]
    overall += storage.room(outline, memory) if memory else ()
    order = {clause: index for index, clause in enumerate(outline.clauses)}
    wanted = (each for each in [*local, *overall, *flow.early_reads()] if line in (None, each.clause.number))
    findings = list(_once(sorted(wanted, key=lambda each: (order[each.clause], each.column))))
    mendable = set(local)
    for index, finding in enumerate(findings[:MOST_HINTS]):
        if finding in mendable and not finding.hint:
            findings[index] = finding._replace(hint=_hint(finding, flow))
    return findings


def _local(outline: Outline, clauses: Iterable[Clause]) -> Iterator[Finding]:
    for clause in clauses:
        for rule in _OF_STATEMENT:
            yield from rule(clause)
        for wider_rule in _IN_PROGRAM:
            yield from wider_rule(outline, clause)


def _once(findings: Iterable[Finding]) -> Iterator[Finding]:
    """An error is told once in each line, and a doubt about a variable once in all."""
    told = set()
    for finding in findings:
        key = finding.message, None if " is read " in finding.message else finding.clause.number
        if key not in told:
            told.add(key)
            yield finding


def _hint(finding: Finding, flow: Flow) -> str:
    clause = finding.clause

    def faults(tokens: bytes) -> set[str]:
        """A name that the program has nowhere else counts as one too."""
        clauses = list(clauses_of(clause.part, clause.number, tokens))
        names = {use.name for each in clauses for use in each.uses} - flow.outline.uses.keys()
        return {each.message for each in _local(flow.outline, clauses)} | (names - flow.outline.assigned)

    guesses = [hints.look_alike(finding, faults)]
    if finding.message.startswith("there is no line"):
        guesses.append(hints.nearby_line(finding, flow))
    elif clause.is_broken and finding.column == clause.read_to:
        guesses += [] if guesses[0] else [hints.hidden_keyword(finding)]
        stray = next((piece for piece in clause.pieces if piece.start == clause.read_to), None)
        parted = clause.tokens[: clause.read_to] + b":" + clause.tokens[clause.read_to :]
        if stray and is_command(CODES.get(stray.kind, 0)) and faults(parted) < faults(clause.tokens):
            guesses.append(f"perhaps a colon is missing before {stray.text}")
        if clause.is_conditional and clause.kind == "fault" and b"=" in clause.tokens and not any(guesses):
            guesses.append("an assignment after IF needs LET")
    elif any(use.column == finding.column for use in clause.uses) and finding.error in (None, 6):
        guesses.append(hints.keyword_beside(finding))
    return "; ".join(filter(None, guesses))
