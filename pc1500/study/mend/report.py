"""What `mend` has found, as text that can be pasted into the study: all but the errata is a comment."""

import textwrap
from collections.abc import Iterator

from pc1500.files import printable
from pc1500.notice import counted
from pc1500.study.file import erratum_text
from pc1500.study.mend.mending import Mended

_MOST_VALUES = 20


def to_text(mended: Mended) -> str:
    wrap = textwrap.TextWrapper(98, subsequent_indent="  ").wrap
    rows = [f"# {row}" for remark in _remarks(mended) for row in wrap(printable(remark))]
    return "\n".join(["", *map(erratum_text, mended.errata), *rows])


def _remarks(mended: Mended) -> Iterator[str]:
    if mended.open_questions:
        yield "What the data cannot decide:"
        yield from (f"- {question}" for question in mended.open_questions)
    missing = [value for value in mended.values if not value.found]
    for value in [each for each in missing if each.word or not mended.stops][:_MOST_VALUES]:
        outcome = f"printed {value.printed}" if value.word else "not printed"
        yield f"Published {value.published}, but {outcome}."
    yield from (f"A run still stops: {stop}." for stop in mended.stops)
    if mended.cut_short:
        yield f"The work was {mended.cut_short}, so there may be more to find."
    count, total = len(mended.errata), len(mended.values)
    proposed = f"{count or 'No'} errat{'a' if count > 1 else 'um'}"
    trials = counted(mended.trials, "trial")
    yield f"{proposed} proposed, after {trials}: {total - len(missing)} of {total} values come out."
