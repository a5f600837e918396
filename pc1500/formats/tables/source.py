"""From a file, a pipe or a workbook to the text of a table."""

import os
from collections.abc import Collection

from pc1500.files import InputError, read_bytes, read_standard_input
from pc1500.files.text import decode
from pc1500.formats.tables import workbook
from pc1500.notice import Cure, Notify, warn

Path = str | os.PathLike[str]
OF_STATIONS = ("x", "y", "lon", "lat", "reading")  # a sheet of stations has one of these columns


def read_input(path: Path, limit: int, kind: str) -> tuple[bytes, str]:
    """The bytes of a file, or of standard input for `-`, and the name to call it by."""
    if path != "-":
        return read_bytes(path, limit, kind), os.fspath(path)
    return read_standard_input(limit, kind), "stdin"


def text_of(
    data: bytes,
    name: str,
    encoding: str | None = None,
    sheet: str | None = None,
    note: Notify = warn,
    wanted: Collection[str] = OF_STATIONS,
) -> str:
    """The text of a file. Of a workbook it is one sheet as CSV, with a line for each row."""
    if workbook.is_workbook(data):
        return workbook.sheet_text(data, name, sheet, wanted, note)
    if sheet is not None:
        raise InputError(
            "is not an .xlsx workbook, so it has no sheets", name, cure=Cure("leave out {}", "sheet")
        )
    return decode(data, name, encoding, note)
