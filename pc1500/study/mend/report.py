"""What `mend` has found, as text that can be pasted into the study: all but the errata is a comment."""

import textwrap
from collections.abc import Iterator

from pc1500.files import printable
from pc1500.study.file import erratum_text
from pc1500.study.mend.mending import Mended

_MOST_VALUES = 20


def to_text(mended: Mended) -> str:
    rows = [
        row
        for remark in _remarks(mended)
        for row in textwrap.wrap(printable(remark), 98, subsequent_indent="  ")
    ]
    return (
        "\n"
        + "".join(f"{erratum_text(each)}\n" for each in mended.errata)
        + "\n".join(f"# {row}" for row in rows)
    )


def _remarks(mended: Mended) -> Iterator[str]:
    if mended.open_questions:
        yield "What the data cannot decide:"
        yield from (f"- {question}" for question in mended.open_questions)
    missing = [value for value in mended.values if not value.found]
    for value in missing[:_MOST_VALUES]:
        yield f"Published {value.published}, but " + (
            f"printed {value.printed}." if value.word else "not printed."
        )
    yield from (f"A run still stops: {stop}." for stop in mended.stops)
    if mended.cut_short:
        yield f"The work was {mended.cut_short}, so there may be more to find."
    count, total = len(mended.errata), len(mended.values)
    proposed = f"{count or 'No'} errat{'a' if count > 1 else 'um'}"
    trials = f"{mended.trials:,} trial{'s' if mended.trials > 1 else ''}"
    yield f"{proposed} proposed, after {trials}: {total - len(missing)} of {total} values come out."
