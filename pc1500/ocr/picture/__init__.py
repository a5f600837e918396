"""Reading the plotter's tape from a picture of a printed page.

`spotting` finds characters and their size, `grids` gathers them, and `strips` cuts a listing's cells, or
`tracing` a result's. `strays` finds what they missed. `grouping` and `shapes` learn the page's own shapes,
beginning from our `font` and a `network` trained on it, and give each cell its likelihoods. `layout` makes
lines of the rows, and `listing` has the proofreader choose among the characters; `wording` does that for a
`result`. All that needs the extra `scan`, and is imported late.
"""

import os
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from pc1500.files import read_bytes
from pc1500.formats.pictures import is_picture
from pc1500.notice import Notify, warn

if TYPE_CHECKING:
    from pc1500.ocr.picture.printed import Printed

__all__ = ["is_picture", "read_pictures"]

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
    import PIL  # noqa: F401  (first, since only the extra `scan` has it)

    from pc1500.ocr.picture.listing import listing_on
    from pc1500.ocr.picture.printed import PrintedLine
    from pc1500.ocr.picture.result import result_on
    from pc1500.ocr.picture.sheet import Sheet

    files = [(os.fspath(path), read_bytes(path, FILE_LIMIT, "picture")) for path in paths]
    sheet = Sheet(files, pages, tape, report)
    printed = result_on(sheet) if tape else listing_on(sheet, report)
    used = {(line.file, line.page) for line in printed.lines}
    doubts = ("it looks like tape, but is in no strip",)
    strays = (PrintedLine(row.text, (), doubts, file, page, row.crop) for file, page, row in sheet.strays)
    printed = printed._replace(
        left_out=(*printed.left_out, *strays),
        empty_pages=tuple(page for page in sheet.pages if page not in used),
    )
    for notice in printed.notices():
        note(notice)
    return printed
