"""The paper as the page has it: sent a little at a time, torn off, and saved."""

import secrets
from collections.abc import Callable
from itertools import groupby

from pc1500.render import ink
from pc1500.render.svg import path_data, to_svg
from pc1500.tape import RowReader, Stroke, Tape, Text, readable
from pc1500.web.message import Json


def _to_png(tape: Tape) -> bytes:
    from pc1500.render.png import to_png  # late, since it needs NumPy

    return to_png(tape)


PICTURES: dict[str, tuple[Callable[[Tape], str | bytes], str]] = {
    "svg": (to_svg, "image/svg+xml"),
    "png": (_to_png, "image/png"),
    "txt": (Tape.text, "text/plain"),
}
_MARKS_PER_PATH = 20  # a browser skips a path that is out of sight, but never a part of one


class Roll:
    """What has been printed since the paper was last torn off."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self.tear_off()

    def tear_off(self) -> None:
        self._first, self._origin = len(self._tape.marks), self._tape.y
        self._start_afresh()

    @property
    def is_blank(self) -> bool:
        return len(self._tape.marks) <= self._first

    def take_back(self) -> None:
        """The machine has stepped backwards, and some of the ink may be gone."""
        if (len(self._tape.marks), self._tape.y) != (self._first + len(self._sent.marks), self._sent.y):
            self._start_afresh()

    def _start_afresh(self) -> None:
        self._name = secrets.token_hex(4)  # a new name tells the page to start afresh
        self._top = self._bottom = self._origin
        self._drawn: set[Text | Stroke] = set()
        self._sent = Tape()
        self._rows = RowReader(self._sent)

    def news(self) -> Json:
        """The ink that the page has not had yet. As in SVG, y runs down the paper."""
        unsent = self._tape.marks[self._first + len(self._sent.marks) :]
        self._sent.marks += unsent
        self._sent.y = self._tape.y
        fresh = [mark for mark in dict.fromkeys(unsent) if mark not in self._drawn]
        self._drawn.update(fresh)
        for high, low in [*map(ink.span, fresh), (self._tape.y, self._tape.y)]:
            self._top, self._bottom = max(self._top, high), min(self._bottom, low)
        paths = [
            (colour, "".join(map(path_data, strokes)))
            for at in range(0, len(fresh), _MARKS_PER_PATH)
            for colour, strokes in groupby(
                ink.paths(fresh[at : at + _MARKS_PER_PATH]), lambda path: path.colour
            )
        ]
        rows = [readable(row) for row in self._rows.finished()]
        return {"name": self._name, "top": -self._top, "bottom": -self._bottom, "paths": paths, "rows": rows}

    def piece(self) -> Tape:
        """This length of paper as a tape of its own."""
        piece, origin = Tape(), self._origin
        piece.y, piece.end = self._tape.y - origin, self._bottom - origin
        piece.marks = [
            mark._replace(y=mark.y - origin)
            if isinstance(mark, Text)
            else mark._replace(points=tuple((x, y - origin) for x, y in mark.points))
            for mark in self._tape.marks[self._first :]
        ]
        return piece
