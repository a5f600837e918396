"""Text listings to token images and back."""

import re
import sys
from collections.abc import Callable, Collection, Iterator
from itertools import islice

from basic.syntax.keywords import NAMES, token
from basic.syntax.tokens import LAST_LINE_NUMBER, LONGEST_LINE, Line, image_of, tokenise
from pc1500.files import InputError, printable
from pc1500.formats.programs.ce158_words import Words, listed
from pc1500.formats.programs.characters import (
    HELD,
    escaped,
    machine_codes,
    missing,
    plain,
    sift,
    to_text,
    unaccented,
)
from pc1500.formats.programs.image import AS_CODE, CLOSING, IMAGE_LIMIT, pieces
from pc1500.formats.programs.wrapping import LONGEST_ROW, STATEMENT_START, Row, unwrap
from pc1500.notice import Notice, Notify, Place

__all__ = ["LISTING_LIMIT", "from_listing", "machine_codes", "tell", "to_listing"]

LISTING_LIMIT = 300_000
ROWS_LIMIT = 20_000

_REM = token("REM")
_STRING = re.compile(rb'"[^"]*"?')
_LITERAL = re.compile(rb'(?s)("[^"]*"?|%b.*)' % _REM)
_PIECE = re.compile(rb'(?s)"[^"]*"?|%b.*|[\xe0-\xff].|.' % _REM)
_QUOTES_IN_STRING = re.compile(r'(?i)REM.*|("[^"“”]*“[^"“”]*”[^"“”]*")|["“”][^"“”]*["“”]?')
_RULE = re.compile(r"(?i)[-=]{3,} *BASIC program")  # as in the files of the pc1500.com archive
_BETWEEN_PROGRAMS = re.compile(r"(?i)#\s*SEGMENT\b.*|99999:?")  # as other converters write it
_NO_WAY_ON = re.compile(r"(?i)(?:END|RETURN|GOTO[^:]+)$")
_BYTES_IN_A_ROW = 16


def tell(note: Notice | InputError) -> None:
    """Print what a reader had to assume or change."""
    level = "" if isinstance(note, Notice) and note.is_caution else "note: "  # a caution names its own
    print(f"pc1500: {level}{printable(str(note))}", file=sys.stderr)


def from_listing(text: str, name: str, note: Notify = tell) -> bytes:
    """The image of a listing. `note` is told of all that was assumed or changed."""
    image = bytearray()
    lines: dict[int, tuple[int, bytes]] = {}  # each number's row in the file, and its tokens
    size = previous = 0

    def flush() -> None:
        image.extend(image_of(Line(number, lines[number][1]) for number in sorted(lines)))
        lines.clear()

    rows = _rows(text, name, note)
    unwrapped = unwrap(rows, name, note)
    was_wrapped = len(unwrapped) < sum(not row.comment for row in rows)
    words = Words([row.body for row in unwrapped])
    for index, row in enumerate(unwrapped):

        def remark(cause: str, kind: str = "retyped", place: int = row.place) -> None:
            note(Notice(cause, kind=kind, place=Place(name, place)))

        try:
            if row.only_bytes:  # stored as it stands, after which the numbers may start afresh
                flush()
                image += machine_codes(row.words)
                size, previous = len(image), 0
            else:
                number = _number(row)
                tokens = line_tokens(number, words.stored(row.body, remark), remark)
                if number < previous and _starts_again(unwrapped, index, lines):
                    remark(f"the numbers start again at {number}: kept as another program", "merged")
                    flush()
                    image += CLOSING
                    previous = 0
                if number in lines and lines[number][1] != tokens:
                    place = lines[number][0]
                    raise InputError(f"line {number} stands at row {place} too, with other text; keep one")
                if number in lines:
                    remark(f"line {number} is repeated; it is stored once", "repeated-line")
                elif number < previous and was_wrapped:
                    raise InputError(
                        f"line {number} follows line {previous}: is one the rest of a wrapped line?"
                    )
                elif number < previous:
                    remark(
                        f"line {number} follows line {previous}; it is stored in order, as if typed",
                        "line-order",
                    )
                lines[number], previous = (row.place, tokens), number
                size += len(tokens) + 4
            if size > IMAGE_LIMIT:
                raise InputError(f"the program passes the limit of {IMAGE_LIMIT:,} bytes here", kind="limit")
        except InputError as error:
            raise InputError(error.cause, name, row.place, kind=error.notice.kind) from None
    flush()
    return bytes(image)


def _rows(text: str, name: str, note: Notify) -> list[Row]:
    """The rows that are not empty, from the first of the program on, in plain characters."""
    if text.count("\n") > ROWS_LIMIT:
        raise InputError(f"has more than the limit of {ROWS_LIMIT:,} rows for a listing", name, kind="limit")
    rows = []
    for place, typed in enumerate(text.split("\n"), 1):
        if len(typed) > LONGEST_ROW:
            raise InputError(
                f"this row is longer than the limit of {LONGEST_ROW:,} characters", name, place, kind="limit"
            )
        row = Row(place, plain(re.sub(r"^[ \t]+", lambda blanks: blanks[0].expandtabs(), typed)))
        if row.possible and "“" in typed and any(_QUOTES_IN_STRING.findall(typed)):
            raise InputError("a string cannot hold quotation marks; CHR$ 34 gives one", name, place)
        if row.words:
            rows.append(row)
    if len(rows) > 1 and all(row.text.endswith(" ") for row in rows if not row.comment):
        rows = [Row(row.place, row.text.rstrip(" ")) for row in rows]  # padding, not the end of a string

    rule = next((at + 1 for at, row in enumerate(rows) if _RULE.match(row.words)), 0)
    starts = (at for at in range(rule, len(rows)) if rows[at].number is not None or rows[at].only_bytes)
    start = next(starts, None)
    if start is None:
        raise InputError("holds no numbered lines of BASIC", name, cure=None if text.isascii() else AS_CODE)
    if prose := [row.place for row in rows[:start] if not row.comment]:
        cause = f"skipped as a description: the program begins at row {rows[start].place}"
        note(Notice(cause, kind="description", place=Place(name, prose[0])))
    for at in range(start, len(rows) - 1):
        if _BETWEEN_PROGRAMS.fullmatch(rows[at].words):
            rows[at] = Row(rows[at].place, escaped(CLOSING))
    return rows[start:]


def _starts_again(rows: list[Row], index: int, earlier: Collection[int]) -> bool:
    """Whether another program begins at this row, as MERGE leaves it, and not just a line out of order.

    Its numbers go on from their new start. And it has a label and an end, or else repeats several numbers.
    """
    if len(earlier) < 2 or (rows[index].number or 0) > min(earlier):
        return False
    run = [rows[index]]
    for row in islice(rows, index + 1, None):
        if (row.number or 0) <= (run[-1].number or 0):
            break
        run.append(row)
    if sum(row.number in earlier for row in run) > 1:
        texts = {(row.number, row.body) for row in rows[:index]}
        return sum(row.number in earlier and (row.number, row.body) not in texts for row in run) > 1
    goes_on = len(run) == 1 or (run[1].number or 0) <= max(earlier)
    return goes_on and run[0].body.startswith('"') and bool(_NO_WAY_ON.search(run[-1].body.rstrip()))


def _number(row: Row) -> int:
    if row.number is None or not (row.possible or row.mark or not row.body):
        shown = row.words[:20] + "..." if len(row.words) > 20 else row.words
        raise InputError(f"{shown!r} is not a numbered line, the rest of a wrapped one, or a comment (')")
    if not 0 < row.number <= LAST_LINE_NUMBER:
        raise InputError(f"line numbers run from 1 to {LAST_LINE_NUMBER}")
    return row.number


def line_tokens(number: int, text: str, remark: Callable[[str], None] = lambda cause: None) -> bytes:
    """What is stored for the text after a line's number. `remark` is told of all that was changed."""
    if text[:1].isdigit():
        raise InputError(f"line {number} goes on with a digit, which the machine would add to its number")
    if not (tokens := _store(text, remark)):
        raise InputError(f"line {number} is empty; typed like this it would be deleted")
    if len(tokens) > LONGEST_LINE:
        raise InputError(f"line {number} takes {len(tokens)} bytes; a stored line holds {LONGEST_LINE}")
    return tokens


def _store(text: str, remark: Callable[[str], None]) -> bytes:
    """The tokens of a line. Strings and remarks keep their case, and escapes are stored as they stand."""
    typed, held = sift(text)
    strings, waiting = iter(_STRING.findall(typed)), iter(held)
    stored, changes = bytearray(), {}
    if b"'" in _STRING.sub(b"", typed).upper().partition(b"REM")[0]:
        changes["remark"] = "the machine drops ' and reads what follows as BASIC; a remark begins with :REM"
    for part in _LITERAL.split(tokenise(typed.upper())):
        if part.startswith(_REM):
            part = _REM + typed[len(typed) - len(part) + len(_REM) :].rstrip(b" ")
        elif part.startswith(b'"'):
            part = next(strings)
            if b"'" in part:
                changes["'"] = "the machine drops ' from a string; [27] stores its code"
                part = part.replace(b"'", b"")
        first, *others = part.split(HELD)
        stored += first
        for following, item in zip(others, waiting, strict=False):
            if isinstance(item, str):
                letter = _stand_in(item, part)
                changes.setdefault("", f"{missing(item)}; it is stored as {letter}, and others likewise")
                item = ord(letter)
            stored += bytes([item]) + following
    for change in changes.values():
        remark(change)
    return bytes(stored)


def _stand_in(character: str, part: bytes) -> str:
    """A remark does nothing, and an accent does little; anything else would change the program."""
    letter = unaccented(character)
    if part.startswith(_REM) or (letter and part.startswith(b'"')):
        return letter or "?"
    raise InputError(f"{missing(character)}; use its own letters, or a code such as [7F]")


def to_listing(image: bytes) -> str:
    """Text that `from_listing` reads back to the same bytes, whatever they are."""
    rows = list(_rows_of(image))
    texts = iter(listed([text for number, text in rows if number]))
    return "".join(f"{number} {next(texts)}\n" if number else f"{text}\n" for number, text in rows)


def _rows_of(image: bytes) -> Iterator[tuple[int | None, str]]:
    previous = 0
    for piece in pieces(image):
        if isinstance(piece, Line) and piece.number > previous and piece.tokens:
            previous = piece.number
            yield piece.number, line_text(piece.tokens)
            continue
        previous = 0
        if isinstance(piece, Line):
            yield None, f"' Cannot be typed in this place: {piece.number} {line_text(piece.tokens)}".rstrip()
            piece = image_of([piece])
        else:
            yield None, "' End of a program" if piece == CLOSING else "' Bytes that are not BASIC"
        for at in range(0, len(piece), _BYTES_IN_A_ROW):
            yield None, escaped(piece[at : at + _BYTES_IN_A_ROW])


def line_text(tokens: bytes) -> str:
    """A line as LIST shows it, with escapes wherever the plain text would be stored otherwise."""
    parts = _PIECE.findall(tokens)
    for careful in (False, True):
        texts = [_part_text(part, careful) for part in parts]
        if texts and not STATEMENT_START.match(texts[0]):
            texts[0] = escaped(parts[0])
        text = "".join(texts).rstrip(" ")
        if _store(text, lambda cause: None) == tokens:
            return text
    return escaped(tokens)


def _part_text(part: bytes, careful: bool) -> str:
    if part.startswith((b'"', _REM)):
        kept = part.rstrip(b" ")
        text = "REM" + to_text(kept[2:]) if part.startswith(_REM) else to_text(kept).replace("'", "[27]")
        return text + escaped(part[len(kept) :])
    if name := NAMES.get(int.from_bytes(part)):
        return f"{name} "
    misread = part.islower() or part in b" '" or (careful and (part.isupper() or part == b"#"))
    return escaped(part) if misread or len(part) > 1 else to_text(part)
