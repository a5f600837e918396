"""A checked claim as it is shown, and what its verdict means."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Self, get_args

from pc1500.extras import missing

Verdict = Literal["reproduced", "scan", "misprint", "refuted", "uncheckable"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
MEANINGS: dict[Verdict, str] = {
    "reproduced": "It holds as the paper gives it, within the tolerance.",
    "scan": "It fails as scanned, and holds once the stated characters are mended. The author is not blamed:"
    " either the damage is the scan's, or the row says that scan and author cannot be told apart.",
    "misprint": "It fails as printed and holds once corrected, and the row says why the scan is not the"
    " cause.",
    "refuted": "It fails under every fair reading, and no slip of the pen would explain it.",
    "uncheckable": "It needs data that are not published, the answer depends on choices that the paper leaves"
    " open, or this run lacked something.",
}

NOTHING = "-"
EQUAL = "Equal within the tolerance."
NEEDS = "Needs"  # begins the reason of a row for which this run lacked something
NEEDS_LISTING = f"{NEEDS} the 1984 listing: give --listing FILE."
OUR_FAULT = "No verdict: the fault is ours, not the paper's."


class _Fields(NamedTuple):
    paper: str
    claim: str
    published: str
    computed: str
    tolerance: str
    verdict: Verdict
    reason: str


class Row(_Fields):
    """One claim of one paper. Every field is text, as it is shown.

    `id` and `where` stand beside the tuple, so that programs which unpack its seven fields go on working.
    """

    id = ""  # such as ma1984-26; a claim keeps it from release to release
    where = ""  # the section, table or equation

    def __new__(
        cls,
        paper: str,
        claim: str,
        published: str,
        computed: str,
        tolerance: str,
        verdict: Verdict,
        reason: str,
        *,
        id: str = "",
        where: str = "",
    ) -> Self:
        row = super().__new__(cls, paper, claim, published, computed, tolerance, verdict, reason)
        row.id, row.where = id, where
        return row

    def record(self) -> dict[str, Any]:
        """The row for JSON. `Row(**record)` makes it again."""
        return {**self._asdict(), "id": self.id, "where": self.where}

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self.record() | changes)


def our_faults(rows: Iterable[Row]) -> list[str]:
    """A message for each paper whose verdicts were withheld because our port or machine is wrong."""
    return list(dict.fromkeys(f"{row.paper}: {row.reason}" for row in rows if OUR_FAULT in row.reason))


def how_to_get(error: ModuleNotFoundError) -> str:
    """What to install for a missing optional package."""
    package, extra = missing(error)
    return f'{NEEDS} {package}. In the project\'s folder: pip install ".[{extra}]"'
