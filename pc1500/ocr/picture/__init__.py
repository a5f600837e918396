"""Reading the plotter's tape from a picture of a printed page.

`spotting` finds characters and their size, and `strips` puts them on a grid. `grouping` and `shapes` learn
the page's own shapes, beginning from our `font`, and give each cell its likelihoods. `layout` makes lines of
the rows, and `listing` has the proofreader choose among the characters. All that needs the extra `scan`, and
is imported late.
"""

import os
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING

from pc1500.files import read_bytes
from pc1500.formats.pictures import is_picture
from pc1500.notice import Notify, warn
from pc1500.ocr.scan import ScannedLine

if TYPE_CHECKING:
    from pc1500.ocr.picture.printed import Printed

__all__ = ["is_picture", "read_pictures", "scanned_lines"]

FILE_LIMIT = 200_000_000  # bytes


def read_pictures(
    *paths: str | os.PathLike[str],
    tape: bool = False,
    pages: Collection[int] | None = None,
    note: Notify = warn,
    report: Callable[[float, str], object] = lambda share, doing: None,
) -> "Printed":
    """The listing in these pictures or, with `tape`, the rows of a printed result.

    `pages` chooses among each file's pages, from 1. `note` is told of each doubt, and `report` of progress.
    """
    files = [(os.fspath(path), read_bytes(path, FILE_LIMIT, "picture")) for path in paths]
    printed = _read(files, tape, pages, report)
    for notice in printed.notices():
        note(notice)
    return printed


def scanned_lines(data: bytes, name: str) -> list[ScannedLine]:
    """The lines of a picture's listing with their cells, for `verify` and `mend`."""
    lines = _read([(name, data)], False, None, lambda share, doing: None).lines
    return [line.scanned._replace(row=row) for row, line in enumerate(lines, 1) if line.scanned]


def _read(
    files: Sequence[tuple[str, bytes]],
    tape: bool,
    pages: Collection[int] | None,
    report: Callable[[float, str], object],
) -> "Printed":
    from pc1500.ocr.picture.listing import listing_on
    from pc1500.ocr.picture.result import result_on
    from pc1500.ocr.picture.sheet import Sheet
    from pc1500.ocr.picture.strips import NARROW, WIDE

    sheet = Sheet(files, pages, WIDE if tape else NARROW, report)
    printed = result_on(sheet) if tape else listing_on(sheet, report)
    used = {(line.file, line.page) for line in printed.lines}
    return printed._replace(empty_pages=tuple(page for page in sheet.pages if page not in used))
