"""What `check` reports."""

from typing import NamedTuple

from pc1500.analysis.diagnosis import spelled, with_caret
from pc1500.analysis.reading import Clause


class Finding(NamedTuple):
    """With an error number, the machine stops if it gets there. Without one, it is only a doubt."""

    clause: Clause
    column: int
    error: int | None
    message: str
    hint: str = ""

    @property
    def verdict(self) -> str:
        return "doubt" if self.error is None else f"ERROR {self.error}"

    def rows(self) -> list[str]:
        number, tokens = self.clause.number, self.clause.tokens
        details = [*with_caret(number, tokens, self.column), *filter(None, [self.hint])]
        return [f"line {number}: {self.verdict}: {self.message}", *("    " + row for row in details)]


def shown(text: str | bytes) -> str:
    """A name or some tokens, for a message: an array gets its closing bracket."""
    words = spelled(text if isinstance(text, bytes) else text.encode("latin-1")).strip()
    return words + ")" * (isinstance(text, str) and len(text) > 1 and text.endswith("("))
