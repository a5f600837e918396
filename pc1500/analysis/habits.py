"""Recognise the habits of later BASICs in a statement. They are listed in habit_table.py."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from basic.syntax.keywords import FIRST_TOKEN_BYTE
from pc1500.analysis.findings import UNSET, Finding, shown
from pc1500.analysis.habit_table import SILENT, TROUBLES
from pc1500.analysis.outline import Outline
from pc1500.analysis.reading import Clause, Role

_UNSET = "{0} is read as a variable, which is never set"
_SHORTHANDS = {
    "<first>": "(?P<first#>^|(?<=THEN))",
    "<word>": "(?<!(?-i:[A-Z0-9.]))",
    "<known>": r"(?P<known#>[0-9.]+|(?-i:[A-Z][A-Z0-9]*))",
    "<here>": "(?P<here#>)",
}


class Habit(NamedTuple):
    pattern: re.Pattern[str]
    message: str
    hint: str
    cause: str = ""


class Sighting(NamedTuple):
    start: int  # columns of the line
    end: int
    is_statement: bool  # it stands where a statement begins
    told: Finding


def recognised(outline: Outline, clause: Clause, findings: list[Finding]) -> list[Finding]:
    """The statement's findings, with the habit in place of those that are only its symptoms."""
    explained = [each.told for each in _sightings(SILENT, outline, clause)]
    troubles = [*findings, *_strangers(outline, clause)]
    for sighting in _sightings(TROUBLES, outline, clause) if troubles else ():
        symptoms = [each for each in troubles if _is_symptom(each, sighting, outline)]
        if sighting.is_statement and not any(
            each.error or each.column == sighting.start for each in symptoms
        ):
            continue  # a name that merely begins like the habit
        troubles = [each for each in troubles if each not in symptoms]
        told = sighting.told
        errors = [each for each in symptoms if each.error is not None]
        for each in errors:
            explained.append(
                each._replace(
                    message=told.message, hint=told.hint, cause=told.cause or each.cause, kind=told.kind
                )
            )
        if symptoms and not errors:
            explained.append(told._replace(message=told.message + _misreading(symptoms[0], told)))
    return [*explained, *(each for each in troubles if each.message)]


def _strangers(outline: Outline, clause: Clause) -> Iterator[Finding]:
    """Names that, spelled so, are only ever read or only ever set. `B MOD 3` is the name BMOD3."""
    for use in clause.uses:
        roles = outline.spellings.get(use.written, {use.role})
        if len(roles) == 1 and use.role is not Role.DIM:
            yield Finding(clause, use.column, None, "")


def _is_symptom(trouble: Finding, sighting: Sighting, outline: Outline) -> bool:
    clause, column = trouble.clause, trouble.column
    if trouble.is_break:
        stray_end = next((piece.end for piece in clause.pieces if piece.start == column), column + 1)
        return column <= sighting.end and sighting.start < stray_end
    use = next((use for use in clause.uses if use.column == column), None)
    if not use or trouble.error not in (None, 6, 8, 17):
        return trouble.error is not None and column == sighting.start
    is_own = Role.SET in outline.spellings.get(use.written, ())  # the program's own MAX() lacks only a DIM
    overlaps = column < sighting.end and sighting.start < column + len(use.written)
    return overlaps and (sighting.is_statement or not is_own)


def _misreading(symptom: Finding, told: Finding) -> str:
    """Why there is no error."""
    use = next(use for use in symptom.clause.uses if use.column == symptom.column)
    return "" if told.kind == UNSET else f": the machine reads {shown(use.written)} as a name"


def _sightings(table: str, outline: Outline, clause: Clause) -> Iterator[Sighting]:
    text, columns = _text(clause)
    for habit in _habits(table):
        for found in habit.pattern.finditer(text):
            marks = {name: word for name, word in found.groupdict().items() if word is not None}
            if not all(_is_known(word, outline, clause) for word in marks.values() if word):
                continue
            start = next((found.start(name) for name in marks if name.startswith("here")), found.start())
            groups = set(range(1, habit.pattern.groups + 1)) - set(habit.pattern.groupindex.values())
            words = [(found[group] or "").upper() for group in sorted(groups)]
            kind, message = (UNSET, _UNSET) if habit.message == "<unset>" else ("habit", habit.message)
            message, hint = (shown(each.format(*words).encode("latin-1")) for each in (message, habit.hint))
            is_statement = any(name.startswith("first") for name in marks)
            cause = habit.cause or (_as_array(clause, columns[start]) if is_statement else "")
            told = Finding(clause, columns[start], None, message, hint, cause, kind)
            yield Sighting(columns[start], columns[found.end()], is_statement, told)


def _as_array(clause: Clause, column: int) -> str:
    """The cause that the machine gives if it takes the habit's own word for an array, as in SWAP A(1),B."""
    words = (use for use in clause.uses if use.column == column and use.subscripts and len(use.written) > 4)
    return next((re.escape(f" {shown(use.name)} has not") for use in words), "")


def _is_known(word: str, outline: Outline, clause: Clause) -> bool:
    is_name = word in outline.spellings or f"{word}(" in outline.spellings
    return not word[0].isalpha() or is_name or (clause.is_broken and len(word) == 1)


def _text(clause: Clause) -> tuple[str, list[int]]:
    """The statement as the patterns see it, and the column of each character and of the end.

    Keywords are in small letters, so that a pattern can tell where a name ends.
    """
    text, columns = "", []
    for piece in clause.pieces:
        stored = clause.tokens[piece.start : piece.end]
        if stored[0] >= FIRST_TOKEN_BYTE or piece.kind == "STRING":
            word = '""' if piece.kind == "STRING" else piece.text.lower()
            columns += [piece.start] * len(word)
        else:
            word = "·" if stored.islower() else stored.decode("latin-1")
            columns += range(piece.start, piece.end)
        text += word
    return text, [*columns, clause.end]


@cache
def _habits(table: str) -> list[Habit]:
    rows = (paragraph.splitlines() for paragraph in table.strip().split("\n\n"))
    return [Habit(_compiled(pattern), *words) for pattern, *words in rows]


def _compiled(pattern: str) -> re.Pattern[str]:
    def spelled_out(found: re.Match[str]) -> str:
        return _SHORTHANDS[found[0]].replace("#", str(found.start()))  # each group needs a name of its own

    return re.compile(re.sub("|".join(_SHORTHANDS), spelled_out, pattern), re.IGNORECASE | re.ASCII)
