"""Checked claims as a table for a terminal."""

from collections import Counter
from itertools import groupby, zip_longest
from textwrap import wrap

from pc1500.papers.catalogue import PAPERS
from pc1500.papers.rows import VERDICTS, Row

SHARES = {"claim": 38, "published": 20, "computed": 24, "tolerance": 18}  # of the width that is left
_ID = len("chen_gridding-00")
_GAP = "  "


def tally(rows: list[Row]) -> str:
    """`12 claims: 10 reproduced, 2 refuted`."""
    counts = Counter(row.verdict for row in rows)
    return f"{len(rows)} claims: " + ", ".join(f"{counts[v]} {v}" for v in VERDICTS if counts[v])


def to_text(rows: list[Row], width: int) -> str:
    """Each row with its reason beneath it. Rows that follow one another with the same reason share it."""
    room = width - _ID - len(_GAP) * len(SHARES)
    widths = [_ID, *(share * room // 100 for share in SHARES.values())]
    indent = " " * _ID + _GAP + "> "

    def spread(cells: list[str]) -> list[str]:
        lines = zip_longest(
            *(wrap(c, w, break_on_hyphens=False) for c, w in zip(cells, widths, strict=True)), fillvalue=""
        )
        return [_GAP.join(map(str.ljust, line, widths)).rstrip() for line in lines]

    lines = []
    for key, of_paper in groupby(rows, key=lambda row: row.paper):
        heading = spread(["id, verdict", "claim [where]", *list(SHARES)[1:]])
        lines += [f"{key}: {PAPERS[key].short}, {PAPERS[key].subject}", *heading, "-" * width]
        for reason, alike in groupby(of_paper, key=lambda row: row.reason):
            for row in alike:
                name, claim = f"{row.id.ljust(_ID)} {row.verdict}".strip(), f"{row.claim} [{row.where}]"
                lines += spread([name, claim, row.published, row.computed, row.tolerance])
            lines += wrap(reason, width, initial_indent=indent, subsequent_indent=indent)
        lines.append("")
    return "\n".join(lines)
