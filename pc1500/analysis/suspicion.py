"""Habits of later BASICs that raise no error, such as A=B MOD 3, for a note before a run.

Reading a whole program takes longer than most runs, so a glance first tells whether it is worth it.
"""

import re
from collections.abc import Iterable, Iterator
from string import ascii_uppercase
from typing import TYPE_CHECKING

from basic.syntax.keywords import CODES, token
from basic.syntax.lexer import lexemes
from basic.syntax.tokens import LONGEST_LINE, Line, image_of
from pc1500.analysis.other_sharps import looks_like_pc1211
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.names import NAME, assigned, skeleton
from pc1500.notice import Cure, Notice, Place

if TYPE_CHECKING:
    from pc1500.analysis.findings import Finding

MOST_NOTES = 5

# RND 1, and NOT or two comparisons after IF. These are good BASIC here too, but mean something else.
_RND_1 = rb"\xf1\x7c(?:\(1\)|1(?![\d.E]))"
_CONDITION = r"<if>(?:<not>|-?\w+[<>]=?[A-Z]\w*[<>]=?[-0A-Z])"


def silent_habits(image: bytes) -> list[Notice]:
    """What `check` says of each. A listing for the PC-1211 gets one notice for all its products."""
    if other_model := looks_like_pc1211(image):
        return [other_model]
    if not _is_suspect(image):
        return []
    notes = list(dict.fromkeys(_notice(each, Place(line=each.number)) for each in _habits(image)))
    if len(notes) > MOST_NOTES:
        notes[MOST_NOTES:] = [Notice("`pc1500 check` has more doubts of this kind", kind="habit")]
    return notes


def typed_habits(tokens: bytes, variables: Iterable[str]) -> list[Notice]:
    """The same for a line typed at the prompt, on a machine that has these variables beside A to Z."""
    if not tokens or not _is_suspect(image_of([Line(1, tokens)])):
        return []
    if next(lexemes(tokens)).kind not in CODES and not assigned([skeleton(tokens)]):
        tokens = token("PRINT") + tokens
    names = {*ascii_uppercase, *variables} & {
        name[:length] for name in re.findall(f"(?=({NAME}))", skeleton(tokens)) for length in (1, 2, 3)
    }
    known = [Line(1, f"{name}={name}".encode()) for name in names]
    found = _habits(image_of([*known, Line(2, tokens[:LONGEST_LINE])]))
    return list(dict.fromkeys(_notice(each, Place()) for each in found if each.number == 2))


def _habits(image: bytes) -> Iterator["Finding"]:
    from pc1500.analysis.habits import recognised
    from pc1500.analysis.outline import Outline

    outline = Outline(image)
    whole = (clause for clause in outline.clauses if not clause.is_broken)
    return (finding for clause in whole for finding in recognised(outline, clause, []))


def _notice(finding: "Finding", place: Place) -> Notice:
    return Notice(finding.message, kind=finding.kind, place=place, cure=Cure(finding.hint))


def _is_suspect(image: bytes) -> bool:
    """A foreign word becomes part of a name, which is then never set, or else stands only once."""
    skeletons = [skeleton(line.tokens) for line in basic_lines(image)]
    text = "\n".join(skeletons)
    names = [name for name in re.findall(NAME, text) if name[1:2].isalpha() or len(name.rstrip("$")) > 2]
    known = assigned(skeletons) if names else set()
    if any(name not in known or (len(name) > 3 and names.count(name) == 1) for name in set(names)):
        return True
    return bool(re.search(_RND_1, image) or re.search(_CONDITION, text))
