"""A correction to a scanned listing. It stands here so that a paper's folder can hold its own."""

from typing import NamedTuple


class Erratum(NamedTuple):
    """One change, made wherever its fragment stands in its line."""

    line: int
    scanned: str
    restored: str
    evidence: str = ""
    without: str = ""  # what was seen elsewhere with only this change left out, such as on the firmware
