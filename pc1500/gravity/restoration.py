"""Recovering the 1984 listing from the user's copy of the paper."""

import hashlib
import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from basic.syntax.tokens import LONGEST_LINE, Line, image_of, lines_of, spell, tokenise
from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.program import parse_program
from programs.ma1984.errata import ERRATA, IMAGE_SHA256, LINE_CHECKSUMS, Erratum

LIMIT = 100_000_000  # bytes: a listing may come on a cassette
_NUMBERED = re.compile(r"\s*(\d{1,5})\s*[:：](.*)")
_CHINESE_PROSE = re.compile(r"[^'#/]*?[\u4e00-\u9fff]{10}")
_LONGEST_PAPER = 2**20  # bytes, some sixty times the real one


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
    return parse_copy(read_bytes(path, LIMIT, "listing"), os.fspath(path))


def parse_copy(data: bytes, name: str) -> Copy:
    """The listing in `data`, which messages call `name`."""
    rows = _rows_in_paper(data, name)
    image = parse_program(data if rows is None else _unwrap(rows).encode(), name)
    if not any(map(_is_known, lines_of(image))):
        raise InputError("holds no line of the 1984 listing; other programs go to `pc1500 run`", name)
    return Copy(name, image, from_paper=rows is not None)


def restore(image: bytes, errata: Iterable[Erratum] = ERRATA) -> Restoration:
    """Apply any of the errata to a copy's token image. A line that is already right is left alone."""
    lines, applied = lines_of(image), []
    for erratum in errata:
        for index, line in enumerate(lines):
            if line.number == erratum.line and (mended := _mend(line, erratum)) != line:
                lines[index] = mended
                applied.append(erratum)
    return Restoration(image_of(lines), tuple(applied))


def differing_lines(image: bytes) -> dict[int, str]:
    """The line numbers at which a program is not the known text: `changed`, `missing` or `extra`."""
    lines = lines_of(image)
    found = dict.fromkeys(LINE_CHECKSUMS.keys() - {line.number for line in lines}, "missing")
    for line in lines:
        if not _is_known(line):
            found[line.number] = "changed" if line.number in LINE_CHECKSUMS else "extra"
    return dict(sorted(found.items()))


def name_lines(differing: dict[int, str]) -> str:
    """`changed: 105, 760; missing: 790`."""
    kinds = {kind: [str(n) for n in differing if differing[n] == kind] for kind in differing.values()}
    return "; ".join(f"{kind}: {', '.join(numbers)}" for kind, numbers in kinds.items())


def _is_known(line: Line) -> bool:
    return hashlib.sha256(line.tokens).hexdigest().startswith(LINE_CHECKSUMS.get(line.number, "none"))


def _mend(line: Line, erratum: Erratum) -> Line:
    text = re.sub(rb'("[^"]*"?)| ', rb"\1", spell(line.tokens))
    scanned, restored = erratum.scanned.encode(), erratum.restored.encode()
    if scanned not in text or (scanned in restored and restored in text):  # GOSUB45 is part of GOSUB450
        return line
    tokens = tokenise(text.replace(scanned, restored))
    return Line(line.number, tokens) if len(tokens) <= LONGEST_LINE else line


def _rows_in_paper(data: bytes, name: str) -> list[str] | None:
    """The printed rows of the listing, each in its place in the file; None if the file is not the paper."""
    try:
        rows = decode(data, name).split("\n") if len(data) <= _LONGEST_PAPER else []
    except InputError:
        return None  # a token image or a cassette
    fences = [index for index, row in enumerate(rows) if row.lstrip().startswith("```")]
    numbered = {index for index, row in enumerate(rows) if _NUMBERED.match(row)}
    if fences:
        blocks = [range(a + 1, b) for a, b in zip(fences[::2], [*fences[1::2], len(rows)], strict=False)]
        kept = {index for block in blocks if numbered.intersection(block) for index in block}
        if not kept:
            raise InputError("holds no listing: no fenced row begins with a line number and a colon", name)
    elif numbered and sum(bool(_CHINESE_PROSE.match(row)) for row in rows) > 5:  # the paper, without fences
        kept = set(range(min(numbered), max(numbered) + 1))
    else:
        return None
    return [row if index in kept else "" for index, row in enumerate(rows)]


def _unwrap(rows: list[str]) -> str:
    """Join each line's rows at the place of its first, so that an error can name that row of the paper."""
    joined, start, last = [""] * len(rows), 0, -1
    for index, row in enumerate(rows):
        # A wrap inside `N3:W=` leaves a row that begins `3:`, so not every number starts a line.
        if (found := _NUMBERED.match(row)) and (int(found[1]) > last or int(found[1]) in LINE_CHECKSUMS):
            start, last = index, int(found[1])
            joined[start] = f"{last} {found[2]}"
        else:
            joined[start] += row
    return "\n".join(joined)
