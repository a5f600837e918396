"""Habits of later BASICs that raise no error, such as A=B MOD 3, for a note before a run.

Reading a whole program takes longer than most runs, so a glance first tells whether it is worth it.
"""

import re
from typing import TYPE_CHECKING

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
    from pc1500.analysis.habits import recognised
    from pc1500.analysis.outline import Outline

    outline = Outline(image)
    whole = (clause for clause in outline.clauses if not clause.is_broken)
    found = (finding for clause in whole for finding in recognised(outline, clause, []))
    notes = list(dict.fromkeys(_notice(each) for each in found))
    if len(notes) > MOST_NOTES:
        notes[MOST_NOTES:] = [Notice("`pc1500 check` has more doubts of this kind", kind="habit")]
    return notes


def _notice(finding: "Finding") -> Notice:
    return Notice(
        finding.message, kind=finding.kind, place=Place(line=finding.number), cure=Cure(finding.hint)
    )


def _is_suspect(image: bytes) -> bool:
    """A foreign word becomes part of a name, which is then never set, or else stands only once."""
    skeletons = [skeleton(line.tokens) for line in basic_lines(image)]
    text = "\n".join(skeletons)
    names = [name for name in re.findall(NAME, text) if name[1:2].isalpha() or len(name.rstrip("$")) > 2]
    known = assigned(skeletons) if names else set()
    if any(name not in known or (len(name) > 3 and names.count(name) == 1) for name in set(names)):
        return True
    return bool(re.search(_RND_1, image) or re.search(_CONDITION, text))
