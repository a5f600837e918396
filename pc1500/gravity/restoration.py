"""Recovering the 1984 listing from the user's copy of the paper."""

import hashlib
import os
from collections.abc import Iterable
from typing import NamedTuple

from basic.syntax.tokens import Line, lines_of
from pc1500.files import InputError
from pc1500.formats.programs.listing import tell
from pc1500.ocr.errata import Scan, corrected, open_scan, parse_scan, scan_of
from programs.ma1984.errata import ERRATA, IMAGE_SHA256, LINE_CHECKSUMS, Erratum

_SHARED_BY_CHANCE = 12  # lines such as RETURN and NEXT I


class Copy(NamedTuple):
    """The listing as someone's file has it."""

    name: str
    image: bytes
    from_paper: bool


class Restoration(NamedTuple):
    image: bytes
    applied: tuple[Erratum, ...]  # those that found something to change

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.image).hexdigest()

    @property
    def exact(self) -> bool:
        """Whether this is the known text, byte for byte."""
        return self.sha256 == IMAGE_SHA256


def read_copy(path: str | os.PathLike[str]) -> Copy:
    """The listing in a file: the text of the paper, or a program in any form that `run` takes."""
    return _copy(open_scan(path))


def parse_copy(data: bytes, name: str) -> Copy:
    """The listing in `data`, which messages call `name`."""
    return _copy(parse_scan(data, name))


def _copy(scan: Scan) -> Copy:
    image = scan.image()
    if not any(map(_is_known, lines_of(image))):
        raise InputError("holds no line of the 1984 listing; other programs go to `pc1500 run`", scan.name)
    for note in scan.notes:
        tell(note)
    return Copy(scan.name, image, from_paper=scan.is_page)


def restore(image: bytes, errata: Iterable[Erratum] = ERRATA) -> Restoration:
    """Apply any of the errata to a copy's token image. A line that is already right is left alone."""
    scan, applied = scan_of(image), []
    for erratum in errata:
        mended, (places,) = corrected(scan, [erratum])
        if places and not any(mended.faults()):
            scan = mended
            applied.append(erratum)
    return Restoration(scan.image(), tuple(applied))


def differing_lines(image: bytes) -> dict[int, str]:
    """The line numbers at which a program is not the known text: `changed`, `missing` or `extra`."""
    lines = lines_of(image)
    found = dict.fromkeys(LINE_CHECKSUMS.keys() - {line.number for line in lines}, "missing")
    for line in lines:
        if not _is_known(line):
            found[line.number] = "changed" if line.number in LINE_CHECKSUMS else "extra"
    return dict(sorted(found.items()))


def holds_listing(image: bytes) -> bool:
    """Whether a program has more of the listing's lines, under any numbers, than chance would give it."""
    sums = {hashlib.sha256(line.tokens).hexdigest()[:6] for line in lines_of(image)}
    return len(sums & set(LINE_CHECKSUMS.values())) > _SHARED_BY_CHANCE


def name_lines(differing: dict[int, str]) -> str:
    """`changed: 105, 760; missing: 790`."""
    kinds = {kind: [str(n) for n in differing if differing[n] == kind] for kind in differing.values()}
    return "; ".join(f"{kind}: {', '.join(numbers)}" for kind, numbers in kinds.items())


def _is_known(line: Line) -> bool:
    return hashlib.sha256(line.tokens).hexdigest().startswith(LINE_CHECKSUMS.get(line.number, "none"))
