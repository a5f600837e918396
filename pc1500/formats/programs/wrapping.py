"""Joining the rows of a listing that was wrapped, as LLIST wraps it on 58 mm paper.

     20:PRINT "ABCDEF
        GHI":GOSUB 1
        000:GOTO 20

A row that begins with digits may be a new line or the rest of one. The evidence is its indentation,
whether the row above is full or unfinished, the colon after its number, and the order of the numbers.
"""

import re
from collections import Counter
from collections.abc import Container
from itertools import pairwise

from basic.syntax.tokens import LAST_LINE_NUMBER
from pc1500.files import InputError
from pc1500.formats.programs.characters import ESCAPE
from pc1500.notice import Notice, Notify, Place

LONGEST_ROW = 2000  # characters; the longest line that can be stored takes about 1,200
STATEMENT_START = re.compile(r'[A-Za-z"@[]')
PROSE = re.compile(r'```|[^"]*?([\u4e00-\u9fff]|\b[a-z]{2,}(,? [a-z]+){1,2},? [a-z]{2,}\b|\\[a-z]{3})')

_HEADING = re.compile(r'[A-Z][a-z]{2}[^="]*$')
_TAPE_WIDTHS = (18, 36)  # CSIZE 2 and CSIZE 1
_USUAL_WIDTHS = (*_TAPE_WIDTHS, 26, 40, 64, 72, 80)  # the display, and other printers and screens
_MOST_ROWS = 100  # of one line
_LLIST_INDENTS = (4, 6)  # for line numbers of up to three digits, and of more
_NUMBERED = re.compile(r" *([0-9]+)( *:| |) *(.*)")
_BYTES = re.compile(f"(?:{ESCAPE})+")
_LITERAL = re.compile(r'(?is)"[^"]*"|(".*)|(REM.*)')
_WANT_OPERANDS = """
    ABS ACS AND ASC ASN ATN BEEP CALL CHR$ COLOR COS CSIZE DATA DEG DIM DMS EXP FOR GCURSOR GOSUB GOTO GPRINT
    IF INPUT LCURSOR LEN LET LF LN LOG NOT OR PEEK POINT POKE RND ROTATE SGN SIN SQR STATUS STEP STR$ TAB TAN
    THEN TO VAL
"""
_OPEN_ENDS = (*"-+*/^=<>(,&", *_WANT_OPERANDS.split())
_CLOSING_QUOTE = re.compile(r'[^"]*"($|[:;,+)])')
_NO_STATEMENT = re.compile(r'(?i)[^A-Z"@]|THEN|TO\b|STEP|AND|OR\b')


class Row:
    """A row of the file. If it could be a whole line it is `possible`; if it cannot, it is a `stray`."""

    def __init__(self, place: int, text: str) -> None:
        self.place, self.text = place, text
        self.words = text.strip(" ")
        self.indent = len(text) - len(text.lstrip(" "))
        self.end = self.indent + len(self.words)
        self.comment = self.words.startswith(("'", "//", "#"))
        self.only_bytes = _BYTES.fullmatch(text.rstrip(" ")) is not None
        found = _NUMBERED.match(text)
        self.number = min(int(found[1]), LAST_LINE_NUMBER + 1) if found else None
        self.number_end = found.end(1) if found else 0
        self.mark, self.body = (found[2][-1:], found[3]) if found else ("", "")
        self.possible = (
            0 < (self.number or 0) <= LAST_LINE_NUMBER
            and not (self.body or "0")[0].isdigit()
            and bool(self.mark == " " or STATEMENT_START.match(self.body))
        )
        self.stray = not (self.possible or self.comment)


def unwrap(
    rows: list[Row], name: str, note: Notify, firsts: Container[int] | None = None, is_ragged: bool = False
) -> list[Row]:
    """One row for each line, without the comments.

    `firsts` has the places of the rows that begin lines, from a caller who can read damaged numbers.
    `is_ragged` says that OCR has spoiled the rows' lengths, which then tell nothing of the blanks at a cut.
    """
    if firsts is None and (end := closing_prose(rows)) < len(rows):
        cause = f"skipped as a description: the program ends at row {rows[end - 1].place}"
        note(Notice(cause, kind="description", place=Place(name, rows[end].place)))
        rows = rows[:end]
    layout = _Layout([row for row in rows if not row.comment and not row.only_bytes] or rows, name, note)
    lines: list[_Line] = []
    for before, row in zip([None, *rows], rows, strict=False):
        line = lines[-1] if lines else None
        if firsts is not None:
            goes_on = row.place not in firsts
        elif line and line.first.number is not None:
            goes_on = layout.continues(line, row, commented=line.last is not before)
        else:
            goes_on = False
        if line and goes_on:
            layout.join(line, row, is_ragged)
            if firsts is None and (len(line.text) > LONGEST_ROW or row.place - line.first.place > _MOST_ROWS):
                raise InputError("the line that goes on here is too long to be stored", name, row.place)
        elif firsts is not None or not row.comment:
            lines.append(_Line(row))
    return [line.first if line.last is line.first else Row(line.first.place, line.text) for line in lines]


def closing_prose(rows: list[Row]) -> int:
    """The index of the row where words begin that follow the last line, or else the number of rows."""
    lines = [
        at for at, row in enumerate(rows) if row.possible and not PROSE.match(row.body.partition("REM")[0])
    ]
    if not lines:
        return len(rows)
    line, is_wrapped = _Line(rows[lines[-1]]), any(row.stray for row in rows[lines[0] : lines[-1]])
    last_prose = max((at for at, row in enumerate(rows) if row.stray and PROSE.match(row.words)), default=0)
    for at, row in enumerate(rows[lines[-1] + 1 :], lines[-1] + 1):
        is_apart = row.place > line.last.place + 1 and not line.in_string
        is_apart |= not (is_wrapped or line.in_literal or row.indent > line.first.indent)
        is_title = at < last_prose and not is_wrapped and row.words.rstrip(":").replace(" ", "").isalpha()
        is_words = is_title or _HEADING.match(row.words) or PROSE.match(row.words)
        if row.stray and is_apart and is_words and not line.unfinished:
            return at
        if not row.comment:
            line.extend(row, line.text[-LONGEST_ROW:] + row.words)
    return len(rows)


class _Line:
    """The rows of one line so far, and how its text ends."""

    def __init__(self, row: Row) -> None:
        self.first = row
        self.extend(row, row.text)

    def extend(self, row: Row, text: str) -> None:
        self.last, self.text = row, text
        text = text[-LONGEST_ROW:]  # a longer line cannot be stored in any case
        string, remark = (_LITERAL.findall(text) or [("", "")])[-1]
        self.in_string, self.in_literal = bool(string), bool(string or remark)
        code = _LITERAL.sub('"', text).rstrip(" ")
        self.unfinished = not self.in_literal and (wants_more(code) or code.count("(") > code.count(")"))


def wants_more(code: str) -> bool:
    """Whether it ends with a sign or a keyword that needs an operand."""
    return code[-8:].upper().endswith(_OPEN_ENDS)


class _Layout:
    """What the whole file shows about its wrapping."""

    def __init__(self, rows: list[Row], name: str, note: Notify) -> None:
        self.name, self.note, self.told = name, note, False
        self.mark = Counter([row.mark for row in rows if row.possible] or " ").most_common(1)[0][0]
        self.spacing = min(row.place - above.place for above, row in pairwise(rows)) if rows[3:] else 1
        breaks = [(above, row) for above, row in pairwise(rows) if row.stray]
        self.wrapped = bool(breaks)
        self.indents = {row.indent for _, row in breaks}
        self.indent = min(self.indents, default=0)
        self.hanging = 0 not in self.indents and all(  # the rest of each line stands under its text
            row.indent > above.number_end for above, row in breaks if above.indent < self.indent
        )
        offsets = [row.indent - above.number_end for above, row in breaks if above.indent < self.indent]
        self.fixed_indent = len(offsets) > max(2, 2 * offsets.count(1))  # whatever the width of the number
        self.blank_first = self.indents == {1} and len(breaks) < 3  # no indent, but a cut before a blank

        self.width = max(row.end for row in rows)
        self.llist = self.mark == ":" and self.width <= max(_TAPE_WIDTHS)
        # A scan of LLIST loses the indentation, which leaves the rest of a line short of the width.
        self.lost_indent = (
            self.llist and self.indents == {0} and all(r.end < self.width - 2 for _, r in breaks)
        )
        self.llist &= self.hanging or self.lost_indent
        if self.llist and breaks:  # the last columns may always have been blank
            self.width = next((width for width in _TAPE_WIDTHS if 0 <= width - self.width < 3), self.width)
        self.llist &= self.width in _TAPE_WIDTHS
        self.lost_indent &= self.llist
        filled = sum(above.end >= self.width - 1 for above, _ in breaks)
        self.cut_anywhere = self.llist or 3 * filled >= 2 * len(breaks)  # rather than between words
        forced = sum(self._no_room(above.end, row) for above, row in breaks)
        self.measured = self.width in _USUAL_WIDTHS or (self.width >= 14 and 2 * forced > max(len(breaks), 2))

        # For each row, the next line number that is beyond doubt; and how such numbers end.
        self.upcoming: dict[int, int] = {}
        self.last_digits, number = {0}, LAST_LINE_NUMBER + 1
        for above, row in reversed(list(pairwise(rows))):
            self.upcoming[row.place] = number
            if row.number and row.possible and row.mark == self.mark and self._has_ended(above, row):
                number = row.number
                self.last_digits.add(number % 10)

    def _has_ended(self, above: Row, row: Row) -> bool:
        end = above.end + (max(_LLIST_INDENTS) if self.lost_indent else 0)
        room = end < self.width - 1 if self.cut_anywhere else not self._no_room(end, row)
        return room and not wants_more(above.words) and row.indent < above.indent + 3

    def _no_room(self, end: int, row: Row) -> bool:
        return end + 1 + len(row.words.partition(" ")[0]) > self.width

    def _end(self, line: _Line) -> int:
        """The column that the line's last row reaches, with any trailing blanks."""
        if not self.lost_indent:
            return len(line.last.text)
        indent = _LLIST_INDENTS[(line.first.number or 0) > 999]
        return len(line.last.text) + indent - (line.first.number_end + 1 if line.last is line.first else 0)

    def _indented(self, line: _Line, row: Row) -> bool:
        first = line.first
        return row.indent > first.indent and (row.indent >= first.number_end or row.indent in self.indents)

    def continues(self, line: _Line, row: Row, commented: bool) -> bool:
        """Whether the row is the rest of the line above it."""
        indented, no_room = self._indented(line, row), self._no_room(self._end(line), row)
        if row.only_bytes and (commented or row.words.upper().startswith("[FF]")):
            return False
        if row.comment:  # but a USING mask, or PRINT#, may be cut before its #
            looks_meant = not indented and row.words.startswith(("'", "# ", "// "))
            if commented or looks_meant or not (self.measured and no_room):
                return False
            wanted = line.in_string and ('"' in row.words or row.end == self.width)
            return wanted or (indented and line.in_literal) or line.last.words.endswith(("PRINT", "INPUT"))
        if row.stray and indented:
            open_ended = line.unfinished or line.in_literal or line.last.words.endswith((":", ";"))
            return no_room or open_ended or bool(_NO_STATEMENT.match(row.words))
        if row.stray:
            return line.unfinished or self.lost_indent or (self.measured and (no_room or line.in_literal))
        return not commented and self._digits_continue(line, row, indented, no_room)

    def _digits_continue(self, line: _Line, row: Row, indented: bool, no_room: bool) -> bool:
        number, previous = row.number or 0, line.first.number or 0
        late = previous < self.upcoming.get(row.place, 0) <= number
        misfit = row.mark != self.mark or number <= previous
        closes_string = line.in_string and bool(_CLOSING_QUOTE.match(row.words))
        if indented:
            usual_indent = row.indent in self.indents and (row.indent > 1 or no_room or misfit or late)
            if line.unfinished or usual_indent or (self.llist and line.in_literal):
                return True
            if no_room and (misfit or late or closes_string or self.llist):
                return True
            return no_room and line.in_literal and self._doubt(line, row)
        if not (self.measured and no_room and self.indent <= row.indent):
            return False
        full = self._end(line) >= self.width - line.in_literal
        could_join = full and (line.in_literal or (row.mark != " " and line.last.words[-1].isdigit()))
        if not self.wrapped:  # a file that shows no other wrapping is taken at its word, if it can be
            return (could_join and misfit) or (line.unfinished and (misfit or self.llist))
        if (
            line.unfinished
            or row.mark != self.mark
            or number <= previous
            or (full and (late or closes_string))
        ):
            return True
        usual = number % 10 in self.last_digits or number == previous + 1
        return (late or (could_join and not usual)) and self._doubt(line, row)

    def _doubt(self, line: _Line, row: Row) -> bool:
        doubt = f"this may be line {row.number} or the rest of line {line.first.number}"
        if self.wrapped:
            remedy = "join it to the row above, or put a row with only ' between them"
            raise InputError(f"{doubt}; {remedy}", self.name, row.place)
        self.note(
            Notice(f"{doubt}; read as line {row.number}", kind="wrapped", place=Place(self.name, row.place))
        )
        return False

    def join(self, line: _Line, row: Row, is_ragged: bool) -> None:
        if not self.told and not (self.width in _TAPE_WIDTHS and self._indented(line, row)):
            self.told = True
            cause = f"read as the rest of line {line.first.number}, as are later rows like it"
            self.note(Notice(cause, kind="wrapped", place=Place(self.name, row.place)))
        rest = self._literal_rest(line, row) if line.in_literal and not is_ragged else row.text.lstrip(" ")
        line.extend(row, line.text + rest)

    def _literal_rest(self, line: _Line, row: Row) -> str:
        """Inside a string or a remark, the blanks at the break count."""
        column = line.first.number_end + 1
        indent = max(self.indent, column if self.hanging else 0)
        if not self.wrapped:
            indent = max(column, min(row.indent, 4))
        if self.blank_first or (self.indent != 1 and not self._indented(line, row)):
            indent = 0
        elif self.fixed_indent:
            indent = self.indent
        elif self.llist and column in _LLIST_INDENTS:
            indent = column
        indent = min(indent, row.indent)
        if self.cut_anywhere:  # a row of nothing but blanks looks empty
            empty_rows = (row.place - line.last.place) // self.spacing - 1
            blanks = max(self.width - self._end(line), 0) + empty_rows * (self.width - indent)
        else:
            blanks = 0 if line.last.text.endswith(" ") or row.indent > indent else 1
        plain_cut = self.cut_anywhere and blanks < 2 and row.indent <= self.indent
        exact = not self.lost_indent and (self.llist or plain_cut)
        if line.in_string and not exact:
            cause = f"a string of line {line.first.number} is cut here; check its blanks"
            self.note(Notice(cause, kind="wrapped", place=Place(self.name, row.place)))
        return " " * blanks + row.text[indent:]
