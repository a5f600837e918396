"""Which of a listing's strings only label a result, so that a script may word them in its own way.

`"AREA="` before a number is a label. `"PRIME"` is a result, and so is `"LOSS="` where another statement
prints the same number under `"PROFIT="`.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause
from pc1500.tape import readable

_PRINTING = "print_", "pause", "lprint"
_ENDS_A_BLOCK = "for_", "next_", "goto", "jump", "on", "return_", "end", "stop", "input_"


class Strings(NamedTuple):
    every: set[str]
    labels: dict[int | None, set[str]]  # by the line that prints them


def strings_of(outline: Outline) -> Strings:
    printers = [[clause for clause in block if clause.kind in _PRINTING] for block in _blocks(outline)]
    wordings = defaultdict[frozenset[str], set[frozenset[str]]](set)  # all that each set of variables has
    for block in printers:
        wordings[_variables(block)].add(frozenset(_strings(block)))
    labels, results = defaultdict[int | None, set[str]](set), set[tuple[int, str]]()
    for block in printers:
        variables = _variables(block)
        for clause in block:
            if variables and len(wordings[variables]) == 1:
                labels[clause.number] |= _strings([clause])
            else:
                results |= {(clause.number, string) for string in _strings([clause])}
    for line, string in results:
        labels[line].discard(string)
    quoted = (line.tokens.split(b'"')[1::2] for line in outline.lines)
    return Strings({_text(string) for strings in quoted for string in strings} - {""}, labels)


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
    return {_text(token.strip('"').encode("latin-1")) for token in _leaves(clauses, "string")} - {""}


def _text(codes: bytes) -> str:
    return readable(codes.decode("latin-1")).strip()
