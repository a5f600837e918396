"""Which of a listing's strings only label a result, so that a script may word them in its own way.

`"AREA="` before a number is a label. `"PRIME"` is a result, and so is `"LOSS="` where another statement
prints the same number under `"PROFIT="`.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause
from pc1500.operator.record import strings_in
from pc1500.tape import readable

_PRINTING = "print_", "pause", "lprint"
_ENDS_A_BLOCK = "for_", "next_", "goto", "jump", "on", "return_", "end", "stop", "input_"


class Strings(NamedTuple):
    every: set[str]
    labels: dict[int | None, set[str]]  # by the line that prints them
    results: set[str]  # all others that may be printed
    questions: set[int | None]  # the lines whose PRINT may only begin the question of an INPUT


def strings_of(outline: Outline) -> Strings:
    blocks = [block for block in _blocks(outline) if block]
    wordings = defaultdict[frozenset[str], set[frozenset[str]]](set)  # all that each set of variables has
    for printers in map(_printers, blocks):
        wordings[_variables(printers)].add(frozenset(_strings(printers)))
    labels, results = defaultdict[int | None, set[str]](set), set[tuple[int, str]]()
    for block, following in zip(blocks, [*blocks[1:], []], strict=True):
        variables = _variables(_printers(block))
        is_label = len(wordings[variables]) == 1 if variables else _is_heading(block, following)
        for clause in _printers(block):
            if is_label or _is_passing(clause, block):
                labels[clause.number] |= _strings([clause])
            else:
                results |= {(clause.number, string) for string in _strings([clause])}
    for line, string in results:
        labels[line].discard(string)
    stored = _strings([clause for clause in outline.clauses if clause.kind in ("assignments", "data")])
    return Strings(
        {string.strip() for line in outline.lines for string in strings_in(line.tokens)} - {""},
        labels,
        stored | {string for _, string in results},
        {line.number for line in outline.lines if _only_asks(line.clauses)},
    )


def _printers(clauses: Sequence[Clause]) -> list[Clause]:
    return [clause for clause in clauses if clause.kind in _PRINTING]


def _is_heading(block: list[Clause], following: list[Clause]) -> bool:
    """Whether these words stand over a table, which a loop goes on to print."""
    is_loop = bool(following) and following[0].kind == "for_"
    return (
        is_loop and not any(each.is_conditional for each in block) and bool(_variables(_printers(following)))
    )


def _is_passing(clause: Clause, block: list[Clause]) -> bool:
    """Whether fixed words are shown without a wait, as in `WAIT 0:PRINT "BUSY":WAIT`."""
    waits = [each for each in block if each.kind == "wait" and each.number == clause.number]
    before = [list(_leaves([each], "number")) for each in waits if each.start < clause.start]
    is_between = before[-1:] == [["0"]] and len(before) < len(waits)
    return is_between and clause.kind == "print_" and not _variables([clause])


def _only_asks(clauses: Sequence[Clause]) -> bool:
    """Whether the line's one PRINT leaves its row open for an INPUT, which a subroutine may hold."""
    return len(_printers(clauses)) == 1 and any(
        first.kind == "print_"
        and second.kind in ("input_", "gosub")
        and first.tokens[: first.end].rstrip(b":").endswith(b";")
        for first, second in pairwise(clauses)
    )


def _blocks(outline: Outline) -> Iterator[list[Clause]]:
    """The runs of statements that nothing jumps into or out of."""
    targets = {outline.target(clause, jump.target) for clause in outline.clauses for jump in clause.jumps}
    block: list[Clause] = []
    was_conditional = False
    for line in outline.lines:
        if was_conditional or line.number in targets or line.tokens.startswith(b'"'):
            yield block
            block = []
        for clause in line.clauses:
            if clause.is_conditional or clause.kind in _ENDS_A_BLOCK:
                yield block
                block = []
            block.append(clause)
        was_conditional = any(clause.is_conditional for clause in line.clauses)
    yield block


def _leaves(clauses: list[Clause], rule: str) -> Iterator[Any]:
    return (node.children[0] for clause in clauses for node in clause.action.subtrees() if node.data == rule)


def _variables(clauses: list[Clause]) -> frozenset[str]:
    return frozenset(map(str, _leaves(clauses, "variable")))


def _strings(clauses: list[Clause]) -> set[str]:
    return {readable(token.strip('"')).strip() for token in _leaves(clauses, "string")} - {""}
