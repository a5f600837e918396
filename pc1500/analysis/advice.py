"""A run-time error together with what `check` knows of the statement that caused it."""

from contextlib import suppress
from functools import lru_cache

from basic.errors import CAUSES, BasicError
from pc1500.analysis.check import check
from pc1500.analysis.diagnosis import describe
from pc1500.analysis.findings import Finding
from pc1500.analysis.outline import Outline


def explain_error(error: BasicError, image: bytes) -> str:
    """The machine's message, its cause, the line with a caret, and a hint where there is a sure one."""
    rows = [describe(error)]
    with suppress(Exception):  # the error itself must be told, whatever POKE has made of the program
        rows += ["  " + row for row in _advice(error, image)]
    return "\n".join(rows)


def _advice(error: BasicError, image: bytes) -> list[str]:
    if error.line is None:
        return []
    for finding in check(_outline(image), None, error.line):
        if _is_cause(finding, error):
            is_vague = error.cause == CAUSES.get(error.number) or "comparison" in finding.message
            return [finding.message] * is_vague + [finding.hint] * bool(finding.hint)
    return []


def _is_cause(finding: Finding, error: BasicError) -> bool:
    clause = finding.clause
    is_there = clause.tokens == error.source and clause.start <= (error.column or 0) <= clause.end
    return is_there and finding.error == error.number


@lru_cache(maxsize=1)
def _outline(image: bytes) -> Outline:
    return Outline(image)
