"""Checked claims as a table for a terminal."""

from collections import Counter
from itertools import groupby, zip_longest
from textwrap import wrap

from pc1500.verify.papers import PAPERS
from pc1500.verify.rows import VERDICTS, Row

COLUMNS = {"verdict": 0, "claim": 38, "published": 20, "computed": 24, "tolerance": 18}  # shares of the width
_VERDICT = max(map(len, VERDICTS))
_GAP = "  "


def tally(rows: list[Row]) -> str:
    """`12 claims: 10 reproduced, 2 refuted`."""
    counts = Counter(row.verdict for row in rows)
    return f"{len(rows)} claims: " + ", ".join(f"{counts[v]} {v}" for v in VERDICTS if counts[v])


def to_text(rows: list[Row], width: int) -> str:
    """Each row with its reason beneath it. Rows that follow one another with the same reason share it."""
    room = width - _VERDICT - len(_GAP) * (len(COLUMNS) - 1)
    widths = [share * room // 100 or _VERDICT for share in COLUMNS.values()]
    indent = " " * _VERDICT + _GAP + "> "

    def spread(cells: list[str]) -> list[str]:
        lines = zip_longest(
            *(wrap(c, w, break_on_hyphens=False) for c, w in zip(cells, widths, strict=True)), fillvalue=""
        )
        return [_GAP.join(map(str.ljust, line, widths)).rstrip() for line in lines]

    lines = []
    for key, of_paper in groupby(rows, key=lambda row: row.paper):
        lines += [f"{key}: {PAPERS[key].short}, {PAPERS[key].subject}", *spread(list(COLUMNS)), "-" * width]
        for reason, alike in groupby(of_paper, key=lambda row: row.reason):
            for row in alike:
                lines += spread([getattr(row, column) for column in COLUMNS])
            lines += wrap(reason, width, initial_indent=indent, subsequent_indent=indent)
        lines.append("")
    return "\n".join(lines)
