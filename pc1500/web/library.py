"""Programs for the page: those that come with the package, and those that the user opens."""

import re
from collections.abc import Sequence
from pathlib import Path

from basic.syntax.keywords import CODES
from pc1500.files import InputError, bundled
from pc1500.files.text import decode
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.listing import LISTING_LIMIT, from_listing, to_listing
from pc1500.formats.programs.program import is_wav, parse_program
from pc1500.gravity import parse_copy, restore
from pc1500.gravity.program import EDITION
from pc1500.gravity.restoration import Copy
from pc1500.gravity.routines import ROUTINES
from pc1500.machine.lcd_font import GLYPHS
from pc1500.machine.models import MEMORIES
from pc1500.notice import Notice
from pc1500.render.ink import PEN_COLOURS
from pc1500.web.fieldbook import shelf
from pc1500.web.message import Json, Message
from pc1500.web.terms import as_control
from programs.ma1984.errata import ERRATA

NAME = "program"
MOST_NOTES = 5


def catalogue(original: Copy | None, studies: Sequence[Json] = ()) -> Json:
    """All that the page needs to start. Programs travel as text, so that it never has to name a file."""
    in_menu = {f"class/{study['name']}.toml": study for study in studies}
    programs = {name: study["programs"][0] for name, study in in_menu.items()}
    programs |= {name: Path(bundled.FOLDER, name).read_text("utf-8") for name in bundled.names()}
    return {
        "programs": programs,
        "studies": [
            {"program": name, "name": study["name"], "title": study["title"], "machine": study["machine"]}
            for name, study in in_menu.items()
        ],
        "edition": EDITION.read_text("utf-8"),
        "original": original and _described(original),
        "errata": [erratum._asdict() for erratum in ERRATA],
        "routines": {name: [routine.title for routine in table] for name, table in ROUTINES.items()},
        **shelf(),
        "glyphs": {code: list(glyph) for code, glyph in GLYPHS.items()},
        "keywords": list(CODES),
        "memories": list(MEMORIES),
        "pens": PEN_COLOURS,
    }


def image_of_source(source: str, notes: list[Notice]) -> bytes:
    """The editor's text as a token image."""
    if len(source) > LISTING_LIMIT:
        raise InputError(f"longer than the limit of {LISTING_LIMIT:,} characters for a listing", NAME)
    return from_listing(source, NAME, notes.append) if source.strip() else b""


def open_program(data: bytes, name: str) -> Json:
    """Any supported file as text for the editor. The 1984 paper, which is no program, goes to the lesson."""
    notes: list[Notice] = []
    try:
        image = parse_program(data, name, notes.append)
    except InputError as error:
        if paper := _as_paper(data, name):
            return {"original": _described(paper)}
        raise error from None
    return {"source": _own_text(data, image) or to_listing(image), "notes": summary(notes)}


def open_original(data: bytes, name: str) -> Json:
    return {"original": _described(parse_copy(data, name))}


def restored(message: Message) -> Json:
    """The user's copy with the chosen errata."""
    image, chosen = image_of_source(message.get("copy", ""), []), set(message.many("errata", int))
    errata = [erratum for index, erratum in enumerate(ERRATA) if index in chosen]
    return {"source": to_listing(restore(image, errata).image)}


def summary(notes: list[Notice]) -> list[str]:
    shown = [note.worded(as_control) for note in notes[:MOST_NOTES]]
    if rest := notes[MOST_NOTES:]:
        shown.append(f"And {len(rest):,} more.")
    return shown


def _described(copy: Copy) -> Json:
    """Only an erratum that has something to change in this copy can be switched off."""
    needed = [ERRATA.index(erratum) for erratum in restore(copy.image).applied]
    return {"name": Path(copy.name).name, "copy": to_listing(copy.image), "needed": needed}


def _as_paper(data: bytes, name: str) -> Copy | None:
    try:
        copy = None if is_wav(data) else parse_copy(data, name)
    except InputError:
        return None
    return copy if copy and copy.from_paper else None


def _own_text(data: bytes, image: bytes) -> str | None:
    """The file's text, comments and all, if it gives each line one row as the debugger needs."""
    try:
        text = decode(data, NAME) if len(data) <= LISTING_LIMIT else ""
        is_same = image_of_source(text, []) == image
    except InputError:
        return None
    rows = [row for row in text.split("\n") if not re.match(r"\s*($|'|//|#)", row)]
    return text if is_same and len(rows) == len(basic_lines(image)) else None
