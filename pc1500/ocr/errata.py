"""A listing as someone's file has it, damage and all, and errata applied to its lines as text."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from basic.syntax.tokens import LAST_LINE_NUMBER, Line, image_of
from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.programs.characters import plain
from pc1500.formats.programs.image import pieces
from pc1500.formats.programs.listing import line_text
from pc1500.formats.programs.program import parse_program
from pc1500.notice import Notice, Place, ignore, listed
from pc1500.ocr.picture import is_picture, read_pictures
from pc1500.ocr.scan import ScannedLine, read_scan, stored, tokens_of
from programs.erratum import Erratum

LIMIT = 100_000_000  # bytes: a listing may come on a cassette
LONGEST_PAGE = 2**20  # bytes of text, some sixty times the 1984 paper

_last_picture: dict[tuple[str, str], "Scan"] = {}  # by name and checksum, since reading takes seconds


class Scan(NamedTuple):
    name: str
    lines: tuple[ScannedLine, ...]
    rest: bytes = b""  # of an image, after its lines: machine code, or a second program
    is_page: bool = False  # rather than a program that `run` would take
    notes: tuple[Notice, ...] = ()  # what the reader had to assume
    checksum: str = ""  # of the file

    def faults(self) -> Iterator[InputError]:
        """Why the machine cannot hold it: something for each line that is at fault."""
        seen: dict[int, bytes] = {}
        for line in self.lines:
            try:
                if seen.setdefault(line.number, _stored(line)) != _stored(line):
                    raise InputError("it stands twice, with different text")
            except InputError as error:
                cause = f"line {line.number} cannot be stored: {error.cause}"
                yield InputError(cause, self.name, line.row or None)

    def as_numbered(self) -> "Scan":
        """With every legible line number as it is written, even where its place on the page belies it."""
        lines = (
            line._replace(number=int(line.written)) if _is_number(line.written) else line
            for line in self.lines
        )
        return self._replace(lines=tuple(lines))

    def image(self) -> bytes:
        """The program's tokens. Raises the first of `faults`."""
        for fault in self.faults():
            raise fault
        return image_of(sorted({Line(line.number, _stored(line)) for line in self.lines})) + self.rest


def open_scan(path: str | os.PathLike[str]) -> Scan:
    """A page of text with a listing on it, or a program in any form that `run` takes."""
    return parse_scan(read_bytes(path, LIMIT, "listing"), os.fspath(path))


def open_page(
    path: str | os.PathLike[str], report: Callable[[float, str], object] = lambda share, doing: None
) -> Scan:
    """The same as `open_scan`, or else the listing in a picture. `report` is told how reading that goes."""
    name, data = os.fspath(path), read_bytes(path, LIMIT, "listing")
    if not is_picture(data):
        return parse_scan(data, name)
    checksum = hashlib.sha256(data).hexdigest()
    if (name, checksum) not in _last_picture:
        lines = read_pictures(path, note=ignore, report=report).lines
        scanned = tuple(line.scanned._replace(row=0) for line in lines if line.scanned)
        doubts = [str(line.scanned.number) for line in lines if line.scanned and line.is_doubtful]
        text = "it was read from a picture" + (
            f", and these lines are doubtful: {listed(doubts)}" if doubts else ""
        )
        notes = (Notice(text, kind="picture", place=Place(name)),)
        _last_picture.clear()
        _last_picture[name, checksum] = Scan(name, scanned, is_page=True, notes=notes, checksum=checksum)
    return _last_picture[name, checksum]


def parse_scan(data: bytes, name: str) -> Scan:
    notes: list[Notice] = []
    checksum = hashlib.sha256(data).hexdigest()
    try:
        image = parse_program(data, name, notes.append)
    except InputError as refusal:
        if (text := _text(data, name)) is None:
            raise refusal from None
        return Scan(name, tuple(read_scan(text, name)), is_page=True, checksum=checksum)
    exact = scan_of(image, name)._replace(notes=tuple(notes), checksum=checksum)
    text = _text(data, name) or ""
    try:  # the page's own text is better, since errata quote it
        page = exact._replace(lines=tuple(read_scan(text, name)), rest=b"")
    except InputError:
        return exact
    written = page.as_numbered()
    if not any(written.faults()) and written.image() == image:
        return page
    # `run` takes `2O:` for line 2, and `'120:` for a comment. But `'120 END` is meant as one.
    damaged = [line.written for line in page.lines if line.written and not line.written.isdigit()]
    is_misread = any(not number.startswith(("'", "//", "#")) or f"{number}:" in text for number in damaged)
    # And it takes `24:1=2` for the rest of the line above, though no other row is.
    rows = sum(bool(row.strip()) for row in text.split("\n"))
    is_misread |= not damaged and len(exact.lines) < len(page.lines) == rows
    return page._replace(notes=()) if is_misread and len(page.lines) >= len(exact.lines) else exact


def scan_of(image: bytes, name: str = "") -> Scan:
    lines: list[Line] = []
    for piece in pieces(image):
        if not (
            isinstance(piece, Line) and piece.tokens and piece.number > (lines[-1].number if lines else 0)
        ):
            break
        lines.append(piece)
    listed = (ScannedLine(number, line_text(tokens), 0, str(number)) for number, tokens in lines)
    return Scan(name, tuple(listed), image[len(image_of(lines)) :])


def corrected(scan: Scan, errata: Iterable[Erratum]) -> tuple[Scan, list[int]]:
    """The listing with the errata applied in turn, and in how many places each found something to change."""
    lines, counts = list(scan.lines), []
    for erratum in errata:
        counts.append(_apply(erratum, lines))
    return scan._replace(lines=tuple(lines)), counts


def erratum_for(line: int, scanned: str, restored: str, evidence: str = "") -> Erratum:
    """The erratum that turns one text of a line into another. It quotes whole names, and fits only there."""
    start = _alike(scanned, restored)
    end = _alike(scanned[start:][::-1], restored[start:][::-1])
    while True:
        start = len(re.sub(r"[\w.]+$", "", scanned[:start]))
        end = len(re.sub(r"^[\w.]+", "", scanned[len(scanned) - end :]))
        before, after = (text[start : len(text) - end] for text in (scanned, restored))
        erratum = Erratum(line, before, after, evidence)
        is_exact = len(before.strip()) > 1 and _changed(scanned, erratum) == (restored, 1)
        if is_exact or not (start or end):
            return erratum
        start, end = max(start - 1, 0), max(end - 1, 0)


def is_named(line: ScannedLine, erratum: Erratum) -> bool:
    """Whether the erratum names this line: by its number as scanned, or by the one that fits its place."""
    return str(erratum.line) in (line.written, str(line.number))


def _stored(line: ScannedLine) -> bytes:
    return tokens_of(line.number, line.text) or stored(line)  # which raises the cause


def _is_number(written: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,5}", written)) and 0 < int(written) <= LAST_LINE_NUMBER


def _alike(a: str, b: str) -> int:
    """How many characters two texts share at their start."""
    return next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def _text(data: bytes, name: str) -> str | None:
    """The file as text, or None for a token image or a cassette."""
    try:
        return decode(data, name) if len(data) <= LONGEST_PAGE else None
    except InputError:
        return None


def _apply(erratum: Erratum, lines: list[ScannedLine]) -> int:
    if not erratum.scanned:  # a line that the scan has lost
        if is_lost := all(line.number != erratum.line for line in lines):
            lines.append(ScannedLine(erratum.line, erratum.restored, 0, str(erratum.line)))
        return int(is_lost)
    for index, line in enumerate(lines):
        if (number := _new_number(line, erratum)) is not None:
            lines[index] = line._replace(number=number, written=str(number))
            return 1
    total = 0
    for index, line in reversed(list(enumerate(lines))):
        if is_named(line, erratum):
            text, count = _changed(line.text, erratum)
            lines[index : index + 1] = (
                [line._replace(text=text, cells=() if count else line.cells)]
                if text.strip() or not count
                else []
            )
            total += count
    return total


def _new_number(line: ScannedLine, erratum: Erratum) -> int | None:
    """The number that an erratum such as `160:` for `168:` gives this line, if it is one of that kind."""
    found = re.fullmatch(r" *([1-9][0-9]{0,4}) *(:?) *", erratum.restored)
    if not found or not (is_named(line, erratum) or erratum.line == int(found[1])):
        return None
    scanned = plain(erratum.scanned).strip(" :")
    if scanned.isdigit() and is_named(line, erratum) and _changed(line.text, erratum)[1]:
        return None  # the same digits stand in its text
    if scanned == line.written and (found[2] or not scanned.isdigit()):
        return int(found[1])
    return int(found[1]) if found[2] and scanned == str(line.number) == str(erratum.line) else None


def _changed(text: str, erratum: Erratum) -> tuple[str, int]:
    scanned, restored = plain(erratum.scanned), plain(erratum.restored)
    right = _places(text, restored) if restored else []  # GOSUB45 is part of GOSUB450
    places = [
        (start, end)
        for start, end in _places(text, scanned)
        if not any(a <= start and end <= b and b - a > end - start for a, b in right)
    ]
    for start, end in reversed(places):
        text = text[:start] + restored + text[end:]
    return text, len(places)


def _places(text: str, fragment: str) -> list[tuple[int, int]]:
    """Where a fragment stands. Blanks outside strings do not count, unless the fragment has its own."""
    verbatim = [found.span() for found in re.finditer(re.escape(fragment), text)]
    tight = "".join(fragment[at] for at in _counted(fragment))
    if not tight or (verbatim and tight != fragment):
        return verbatim
    kept = _counted(text)
    matches = re.finditer(re.escape(tight), "".join(text[at] for at in kept))
    return [(kept[found.start()], kept[found.end() - 1] + 1) for found in matches]


def _counted(text: str) -> Sequence[int]:
    return [at for found in re.finditer(r'"[^"]*"?|[^ "]+', text) for at in range(*found.span())]
