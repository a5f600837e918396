"""What was read from a page, and how sure it is."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from pc1500.notice import Level, Notice, Place, caution
from pc1500.ocr.picture.font import ALPHABET, Ints
from pc1500.ocr.scan import ScannedLine

if TYPE_CHECKING:
    from PIL.Image import Image

    from pc1500.ocr.picture.sheet import Sheet

DOUBT = 5.0  # a rival that costs less than this more makes a line doubtful
_RIVALS_TOLD, _CONTEXT = 2, 3
_OVERRULED, _STRANGE = 6.0, 0.4


class Rival(NamedTuple):
    margin: float  # the logarithm of how much less likely it is
    text: str


class PrintedLine(NamedTuple):
    """A line of a listing, with its number, or a row of a result."""

    text: str
    rivals: tuple[Rival, ...]  # the likeliest first
    doubts: tuple[str, ...]  # any other reasons to look at it
    file: str
    page: int
    crop: "Image"
    scanned: ScannedLine | None = None  # its cells, for the proofreader

    @property
    def is_doubtful(self) -> bool:
        return bool(self.rivals or self.doubts)

    def reasons(self) -> str:
        """The doubts and the nearest rivals, in one sentence."""
        changes = [_change(self.text, rival.text) for rival in self.rivals[:_RIVALS_TOLD]]
        more = [f"{len(self.rivals) - _RIVALS_TOLD} more"] if self.rivals[_RIVALS_TOLD:] else []
        return "; ".join([*self.doubts, *changes, *more])


class Printed(NamedTuple):
    lines: tuple[PrintedLine, ...]
    left_out: tuple[PrintedLine, ...] = ()  # rows of tape that belong to no line
    empty_pages: tuple[tuple[str, int], ...] = ()  # the file and page of each that gave nothing

    @property
    def text(self) -> str:
        return "".join(line.text + "\n" for line in self.lines)

    @property
    def is_doubtful(self) -> bool:
        return any(line.is_doubtful for line in (*self.lines, *self.left_out))

    @property
    def summary(self) -> str:
        kind = "line" if self.lines[0].scanned else "row"
        doubtful = sum(line.is_doubtful for line in self.lines) or "none"
        lost = sum(line.is_doubtful for line in self.left_out)
        read = f"{len(self.lines)} {kind}{'s' if self.lines[1:] else ''} read, {doubtful} doubtful"
        return f"{read}, {lost} left out" if lost else read

    def notices(self) -> Iterator[Notice]:
        for file, page in self.empty_pages:
            yield Notice(f"nothing was read on page {page}", kind="empty-page", place=Place(file))
        for row, line in enumerate(self.lines, 1):
            if line.is_doubtful and line.scanned:
                yield caution(line.reasons(), "doubtful-line", Place(line=line.scanned.number))
            elif line.is_doubtful:
                yield caution(f"row {row}: {line.reasons()}", "doubtful-row")
        for line in self.left_out:
            text = f"a row on page {line.page} was left out: {line.text.strip()}"
            yield Notice(
                text, Level.CAUTION if line.is_doubtful else Level.REMARK, "row-left-out", Place(line.file)
            )


def difference(text: str, other: str) -> tuple[int, int]:
    """How many characters two texts share at their start, and then at their end."""
    start = _shared(text, other)
    return start, _shared(text[start:][::-1], other[start:][::-1])


def _shared(text: str, other: str) -> int:
    shorter = min(len(text), len(other))
    return next((at for at in range(shorter) if text[at] != other[at]), shorter)


def _change(text: str, other: str) -> str:
    start, end = (max(each - _CONTEXT, 0) for each in difference(text, other))
    return f"`{text[start : len(text) - end].strip()}` may be `{other[start : len(other) - end].strip()}`"


def cell_rivals(
    sheet: "Sheet", cells: Ints, characters: str, places: Iterable[int]
) -> Iterator[tuple[float, str]]:
    """The readings that differ in one of these places, where only the cell's own likelihoods decide."""
    for at in places:
        for other, cost in sheet.choices(cells[at], DOUBT).items():
            if other != characters[at]:
                yield cost, characters[:at] + other + characters[at + 1 :]


def cell_doubts(sheet: "Sheet", cells: Ints, characters: str, places: Iterable[int]) -> Iterator[str]:
    for at in places:
        cell, seen, chosen = cells[at], sheet.text(cells[at : at + 1]), characters[at]
        if sheet.costs[cell, ALPHABET.index(chosen)] > _OVERRULED:
            yield "a character has faded" if seen == " " else f"what was taken for {chosen} looks like {seen}"
        elif sheet.strangeness[cell] > _STRANGE:
            yield f"what was taken for {chosen} is like no character"
