"""Joining the rows of a listing that was wrapped, as LLIST wraps it on 58 mm paper.

     20:PRINT "ABCDEF
        GHI":GOSUB 1
        000:GOTO 20

A row that begins with digits may be a new line or the rest of one. The evidence is its indentation,
whether the row above is full or unfinished, the colon after its number, and the order of the numbers.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import TypeVar

from basic.tokens import LAST_LINE_NUMBER
from pc1500.files import InputError
from pc1500.formats.characters import ESCAPE

Note = Callable[[InputError], object]  # told of whatever a reader had to assume or change
Item = TypeVar("Item")

LONGEST_ROW = 4000  # characters; the longest line that can be stored takes about 1,200
STATEMENT_START = re.compile(r'[A-Za-z"@[]')

_TAPE_WIDTHS = (18, 36)  # CSIZE 2 and CSIZE 1
_LLIST_INDENTS = (4, 6)  # for line numbers of up to three digits, and of more
_NUMBERED = re.compile(r" *([0-9]+)( *:| |) *(.*)")
_BYTES = re.compile(f"(?:{ESCAPE})+")
_LITERAL = re.compile(r'(?is)"[^"]*"|(".*)|(REM.*)')
_UNFINISHED = re.compile(r"(?i)([-+*/^=<>(,&]|GOSUB|THEN|TO|STEP|AND|OR|IF|LET)$")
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
        self.number = int(found[1]) if found else None
        self.number_end = found.end(1) if found else 0
        self.mark, self.body = (found[2][-1:], found[3]) if found else ("", "")
        self.possible = (
            0 < (self.number or 0) <= LAST_LINE_NUMBER
            and not (self.body or "0")[0].isdigit()
            and bool(self.mark == " " or STATEMENT_START.match(self.body))
        )
        self.stray = not (self.possible or self.comment)


def unwrap(rows: list[Row], name: str, note: Note) -> list[Row]:
    """One row for each line, without the comments."""
    layout = _Layout([row for row in rows if not row.comment and not row.only_bytes] or rows, name, note)
    lines: list[_Line] = []
    for before, row in zip([None, *rows], rows, strict=False):
        line = lines[-1] if lines and lines[-1].first.number is not None else None
        commented = before is not None and before.comment and not (line and line.last is before)
        if line and layout.continues(line, row, commented):
            layout.join(line, row)
        elif not row.comment:
            lines.append(_Line(row))
    return [line.first if line.last is line.first else Row(line.first.place, line.text) for line in lines]


class _Line:
    """The rows of one line so far, and how its text ends."""

    def __init__(self, row: Row) -> None:
        self.first = row
        self.extend(row, row.text)

    def extend(self, row: Row, text: str) -> None:
        self.last, self.text = row, text
        string, remark = (_LITERAL.findall(text) or [("", "")])[-1]
        self.in_string, self.in_literal = bool(string), bool(string or remark)
        code = _LITERAL.sub('"', text).rstrip(" ")
        wanting = _UNFINISHED.search(code[-5:]) is not None or code.count("(") > code.count(")")
        self.unfinished = wanting and not self.in_literal


def _commonest(items: Iterable[Item], default: Item) -> Item:
    return next((item for item, _ in Counter(items).most_common(1)), default)


class _Layout:
    """What the whole file shows about its wrapping."""

    def __init__(self, rows: list[Row], name: str, note: Note) -> None:
        self.name, self.note, self.told = name, note, False
        breaks = [(above, row) for above, row in pairwise(rows) if row.stray]
        self.wrapped = bool(breaks)
        self.mark = _commonest((row.mark for row in rows if row.possible), " ")
        self.indents = {row.indent for _, row in breaks}
        self.indent = _commonest((row.indent for _, row in breaks), 0)
        self.spacing = min((row.place - above.place for above, row in pairwise(rows)), default=1)

        self.width = max(row.end for row in rows)
        filled = sum(above.end == self.width for above, _ in breaks)
        self.llist = self.mark == ":" and (self.indent in _LLIST_INDENTS or not breaks)
        if self.llist and filled < 2 and breaks:  # the last columns may always have been blank
            self.width = next((width for width in _TAPE_WIDTHS if 0 < width - self.width < 3), self.width)
        self.tape = self.width in _TAPE_WIDTHS
        self.llist &= self.tape
        self.cut_anywhere = self.llist or 3 * filled >= 2 * len(breaks)  # rather than between words
        forced = sum(self._no_room(above, row) for above, row in breaks)
        self.measured = self.tape or (self.width >= 14 and 2 * forced > max(len(breaks), 2))

        # For each row, the next line number that is beyond doubt.
        self.upcoming: dict[int, int] = {}
        number = LAST_LINE_NUMBER + 1
        for above, row in reversed(list(pairwise(rows))):
            self.upcoming[row.place] = number
            if row.number and row.possible and row.mark == self.mark and self._clear_of(above):
                number = row.number

    def _clear_of(self, above: Row) -> bool:
        return above.end < self.width - 1 and not _UNFINISHED.search(above.words[-5:])

    def _no_room(self, above: Row, row: Row) -> bool:
        return above.end + 1 + len(row.words.partition(" ")[0]) > self.width

    def _indented(self, line: _Line, row: Row) -> bool:
        first = line.first
        return row.indent > first.indent and (row.indent >= first.number_end or row.indent in self.indents)

    def continues(self, line: _Line, row: Row, commented: bool) -> bool:
        """Whether the row is the rest of the line above it."""
        indented, no_room = self._indented(line, row), self._no_room(line.last, row)
        if row.only_bytes and (commented or row.words.upper().startswith("[FF]")):
            return False
        if row.comment:  # but a USING mask, or PRINT#, may be cut before its #
            if not (self.measured and no_room) or commented:
                return False
            wanted = line.in_string and ('"' in row.words or row.end == self.width)
            return wanted or (indented and line.in_literal) or line.last.words.endswith(("PRINT", "INPUT"))
        if row.stray:
            open_ended = line.in_literal or line.last.words.endswith((":", ";"))
            if indented:
                return no_room or line.unfinished or open_ended or bool(_NO_STATEMENT.match(row.words))
            lost_indent = self.mark == ":" and self.width <= max(_TAPE_WIDTHS)  # as scanning leaves LLIST
            return line.unfinished or lost_indent or (self.measured and (no_room or line.in_literal))
        return not commented and self._digits_continue(line, row, indented, no_room)

    def _digits_continue(self, line: _Line, row: Row, indented: bool, no_room: bool) -> bool:
        number, previous = row.number or 0, line.first.number or 0
        misfit = row.mark != self.mark or not previous < number < self.upcoming.get(row.place, number + 1)
        closes_string = line.in_string and row.words.count('"') % 2 == 1
        full = line.last.end >= self.width - (1 if line.in_literal else 0)
        if indented:
            if line.unfinished or row.indent in self.indents or (self.llist and line.in_literal):
                return True
            if no_room and (misfit or closes_string or self.llist):
                return True
            return no_room and line.in_literal and self._doubt(line, row)
        wraps_to_margin = self.indent <= row.indent <= line.first.indent and self.measured
        if not (wraps_to_margin and (self.wrapped or self.mark == ":" or row.mark != self.mark)):
            return False
        if (no_room and line.unfinished) or (misfit and (full or line.in_literal)):
            return True
        if full and line.in_literal:
            return (closes_string and line.last is line.first and number % 10 != 0) or (
                number % 10 != 0 and number != previous + 1 and self._doubt(line, row)
            )
        cut_number = full and row.mark == ":" and line.last.words[-1].isdigit()
        return cut_number and number % 10 != 0 and number != previous + 1 and self._doubt(line, row)

    def _doubt(self, line: _Line, row: Row) -> bool:
        doubt = f"this may be line {row.number} or the rest of line {line.first.number}"
        if self.wrapped:
            remedy = "join it to the row above, or put a row with only ' between them"
            raise InputError(f"{doubt}; {remedy}", self.name, row.place)
        self.note(InputError(f"{doubt}; read as line {row.number}", self.name, row.place))
        return False

    def join(self, line: _Line, row: Row) -> None:
        if not self.told and not (self.tape and self._indented(line, row)):
            self.told = True
            cause = (
                f"read as the rest of line {line.first.number}, and any later rows like it in the same way"
            )
            self.note(InputError(cause, self.name, row.place))
        rest = self._literal_rest(line, row) if line.in_literal else row.text.lstrip(" ")
        if len(line.text) + len(rest) > LONGEST_ROW:
            raise InputError(f"line {line.first.number} is too long to be stored", self.name, row.place)
        line.extend(row, line.text + rest)

    def _literal_rest(self, line: _Line, row: Row) -> str:
        """Inside a string or a remark, the blanks at the break count."""
        column = line.first.number_end + 1
        hangs = row.indent == column or (self.llist and column in _LLIST_INDENTS)
        indent = min(row.indent, column if hangs else self.indent if self.wrapped else row.indent)
        blanks = max(self.width - len(line.last.text), 0)
        if self.llist:  # a row of nothing but blanks looks empty
            blanks += ((row.place - line.last.place) // self.spacing - 1) * (self.width - indent)
        elif not self.cut_anywhere:
            blanks = 0 if line.last.text.endswith(" ") or row.indent > indent else 1
        if line.in_string and not self.llist and (blanks or not self.cut_anywhere):
            cause = f"a string of line {line.first.number} is cut here; check its blanks"
            self.note(InputError(cause, self.name, row.place))
        return " " * blanks + row.text[indent:]
