"""Find a scan's or a typist's mistakes by rules that hold for any program."""

from collections.abc import Iterable, Iterator

from pc1500.analysis import habits, hints, other_sharps, references, storage, syntax
from pc1500.analysis.findings import NO_DIM, NO_LINE, UNSET, Finding
from pc1500.analysis.flow import Flow
from pc1500.analysis.harmless import softened
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, clauses_of

# Each guess reads its line again many times, so only the first findings get one, and no hopeless line.
MOST_HINTS, _MOST_DAMAGE = 40, 4

_OF_STATEMENT = (syntax.grammar, syntax.placing, syntax.layout, syntax.masks, syntax.types)
_IN_PROGRAM = (references.targets, references.partners, references.names)


def check(
    outline: Outline, memory: str | None = "8K", line: int | None = None, model: str = "pc1500"
) -> list[Finding]:
    """All that is wrong or doubtful, or all in one line, in the program's order."""
    flow = Flow(outline)
    local = list(_local(outline, (each for each in outline.clauses if line in (None, each.number))))
    overall = [*storage.twins(outline), *storage.subscripts(outline)]
    overall += storage.room(outline, memory, model) if memory else ()
    if "call" in outline.kinds:
        from pc1500.analysis import machine_code  # late: it brings the processor

        overall += machine_code.doubts(outline)
    order = {clause: index for index, clause in enumerate(outline.clauses)}
    misread = {_name_at(each) for each in local if each.hint} - {None}  # BMOD3 needs no second doubt
    overall = [
        each for each in [*overall, *flow.early_reads()] if each.error or _name_at(each) not in misread
    ]
    wanted = (each for each in [*local, *overall] if line in (None, each.clause.number))
    findings = list(_once(sorted(wanted, key=lambda each: (order[each.clause], *_place(each)))))
    findings = references.in_another_bank(outline, findings)
    findings = _with_products(outline, findings) if line is None else findings
    mendable = set(local)
    for index, finding in enumerate(findings[:MOST_HINTS]):
        if finding in mendable:
            findings[index] = hinted(finding, flow)
    return softened(findings, flow) if line is None else findings


def _with_products(outline: Outline, findings: list[Finding]) -> list[Finding]:
    """In a listing for the PC-1211, one finding comes first and stands for the doubts about its products."""
    if not (products := other_sharps.products(outline.image)):
        return findings
    first, notice = products[0], other_sharps.notice_of(products)
    clauses = (each for each in outline.clauses if each.number == first.line and each.end > first.column)
    advice = notice.cure.advice if notice.cure else ""
    told = Finding(next(clauses), first.column, None, notice.text, advice, kind=notice.kind)
    places = {(each.line, each.column) for each in products if each.is_silent}
    others = [each for each in findings if each.error or (each.number, each.column) not in places]
    return [told, *others]


def examine(flow: Flow, clause: Clause) -> list[Finding]:
    """What is wrong or doubtful in one statement, from left to right, without the guesses."""
    return sorted(_local(flow.outline, [clause]), key=_place)


def _name_at(finding: Finding) -> tuple[Clause, int] | None:
    uses = (use for use in finding.clause.uses if 0 <= finding.column - use.column < len(use.written))
    return next(((finding.clause, use.column) for use in uses), None)


def _place(finding: Finding) -> tuple[int, int]:
    """An array is looked up, with ERROR 6, before its subscripts can fail."""
    return finding.column, finding.error != 6


def _local(outline: Outline, clauses: Iterable[Clause]) -> Iterator[Finding]:
    for clause in clauses:
        findings = [finding for rule in _OF_STATEMENT for finding in rule(clause)]
        findings += [finding for rule in _IN_PROGRAM for finding in rule(outline, clause)]
        yield from habits.recognised(outline, clause, findings)


def _once(findings: Iterable[Finding]) -> Iterator[Finding]:
    """An error is told once in each line, but what a variable or an array lacks once in all."""
    told = set()
    for finding in findings:
        key = finding.message, None if finding.kind in (NO_DIM, UNSET) else finding.number
        if key not in told:
            told.add(key)
            yield finding


def hinted(finding: Finding, flow: Flow) -> Finding:
    """The finding with a guess at what was meant, unless it has its hint already."""
    line = clauses_of(finding.clause.part, finding.clause.number, finding.clause.tokens)
    if finding.hint or sum(clause.damage for clause in line) > _MOST_DAMAGE:
        return finding
    return finding._replace(hint=_hint(finding, flow))


def _hint(finding: Finding, flow: Flow) -> str:
    clause = finding.clause

    def faults(tokens: bytes) -> set[str]:
        """A name that the program has nowhere else counts as one too."""
        clauses = list(clauses_of(clause.part, clause.number, tokens))
        names = {use.name for each in clauses for use in each.uses} - flow.outline.uses.keys()
        return {each.message for each in _local(flow.outline, clauses)} | (names - flow.outline.assigned)

    if finding.kind == NO_LINE:
        return hints.nearby_line(finding, flow)
    look_alike = hints.look_alike(finding, faults)
    if finding.is_break:
        return (
            look_alike
            or hints.left_out(finding, faults)
            or hints.hidden_keyword(finding, flow.outline)
            or hints.misspelled(finding, faults)
            or hints.remark(finding)
        )
    if finding.error == 2 and clause.kind == "next_":
        return look_alike or hints.open_loop(clause, flow.outline)
    if finding.error in (None, 6) and any(use.column == finding.column for use in clause.uses):
        beside = hints.keyword_beside(finding, flow.outline)
        if look_alike and beside:
            return hints.Guess(f"{look_alike}; {beside}")
        return look_alike or beside or hints.missing_dim(finding)
    return look_alike
