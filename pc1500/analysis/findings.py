"""What `check` reports."""

from typing import NamedTuple

from pc1500.analysis.diagnosis import spelled, with_caret
from pc1500.analysis.reading import Clause
from pc1500.notice import Cure, Level, Notice, Place

# The kinds of finding that other rules go by. The last two are told once for the whole program.
NO_LINE, NO_LABEL, DAMAGED_WORD, NO_DIM, UNSET = "no-line", "no-label", "damaged-word", "no-dim", "unset"


class Finding(NamedTuple):
    """With an error number, the machine stops if it gets there. Without one, it is only a doubt."""

    clause: Clause
    column: int
    error: int | None
    message: str
    hint: str = ""
    cause: str = ""  # a pattern for the machine's cause, where the number is not enough to pin a stop on this
    kind: str = "statement"
    cure: Cure | None = None  # the hint again, if it names a setting

    @property
    def number(self) -> int:
        return self.clause.number

    @property
    def is_break(self) -> bool:
        """Whether this is where the statement can be read no further."""
        return self.clause.is_broken and self.column == self.clause.read_to and self.error is not None

    @property
    def verdict(self) -> str:
        return "doubt" if self.error is None else f"ERROR {self.error}"

    @property
    def notice(self) -> Notice:
        level = Level.CAUTION if self.error is None else Level.ERROR
        cure = self.cure or (Cure(self.hint) if self.hint else None)
        return Notice(self.message, level, self.kind, Place(line=self.number), cure=cure)

    def rows(self) -> list[str]:
        number, tokens = self.clause.number, self.clause.tokens
        details = [*with_caret(number, tokens, self.column), *filter(None, [self.hint])]
        return [f"line {number}: {self.verdict}: {self.message}", *("    " + row for row in details)]


def shown(text: str | bytes) -> str:
    """A name or some tokens, for a message: an array gets its closing bracket."""
    words = spelled(text if isinstance(text, bytes) else text.encode("latin-1")).strip()
    return words + ")" if isinstance(text, str) and len(text) > 1 and text.endswith("(") else words
