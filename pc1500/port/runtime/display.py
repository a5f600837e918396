"""The display. PRINT clears it, unless the cursor has been kept by CURSOR or a closing semicolon."""

from pc1500.port.runtime.formats import Using, laid_out, using
from pc1500.port.runtime.numbers import whole
from pc1500.port.runtime.state import CELL, CELLS, COLUMNS, BasicError, NotPorted, Value, state
from pc1500.port.runtime.typed import obey

_BUFFER = 80  # characters
_MOST_DECIMALS = 13  # with the point, before a power of ten


def show(*items: Value | Using, end: str = "\n", columns: bool = False, pause: bool = False) -> None:
    """PRINT, or PAUSE. A number has a place for its sign, and alone it stands at the right.

    `end=""` is a closing semicolon, and `columns` a comma, which gives each item half the display.
    """
    is_alone = sum(not isinstance(item, Using) for item in items) == 1 and end and state.cursor is None
    width = CELLS // 2 if columns else CELLS if is_alone else 0
    text = ""
    for item in items:
        if isinstance(item, Using):
            using(item.mask)
        else:
            text += _in_field(item, width) if width else laid_out(item, _MOST_DECIMALS)
    if columns or not items:
        state.cursor = None
    column, text = open_display() if items else 0, text[:_BUFFER]
    cell, after = column // CELL, column + CELL * len(text)
    state.cells = state.cells[:cell].ljust(cell) + text + state.cells[cell + len(text) :]
    state.dots[column:after] = bytes(len(state.dots[column:after]))
    state.cursor = after if not end and (after < COLUMNS or not text) else None
    state.console.show(state.cells if items else "", column, text, state.cursor is not None)
    if not pause:
        _hold()


def _in_field(value: Value, width: int) -> str:
    if isinstance(value, str):
        return laid_out(value)[:width].ljust(width)
    text = laid_out(value, min(_MOST_DECIMALS, width - len("-1E 00"))).rjust(width)[-width:]
    if text[0] not in " +-":
        raise BasicError(36, f"the number and its sign do not fit in {width} cells of the display")
    return text


def open_display() -> int:
    """The column of dots at which output starts."""
    if state.cursor is None:
        cls()
    return state.cursor or 0


def _hold() -> None:
    while state.waits and (line := state.console.pause()) and not obey(line):
        pass


def cls() -> None:
    state.console.flush()
    state.cells, state.cursor, state.dots = "", None, bytearray(COLUMNS)


def cursor(cell: float | None = None) -> None:
    state.cursor = None if cell is None else CELL * whole(cell, 0, CELLS - 1)


def gcursor(column: float) -> None:
    state.cursor = whole(column, 0, COLUMNS - 1)


def wait(ticks: float | None = None) -> None:
    """Without a time, PRINT waits for ENTER. A port lets no time pass."""
    state.waits = ticks is None


def beep(times: float, pitch: float = 8, length: float = 160) -> None:
    """A port is silent."""


def gprint(*items: Value, end: str = "\n") -> None:
    """Each number, or pair of hex digits in a string, is a column of dots. They are kept for `point`."""
    column = open_display() if items else 0
    for item in items:
        pairs = item[: len(item) // 2 * 2] if isinstance(item, str) else f"{whole(item, 0, 255):02X}"
        if pairs.strip("0123456789ABCDEF"):
            raise BasicError(36, "a string for GPRINT holds pairs of hex digits")
        dots = bytes.fromhex(pairs)[: COLUMNS - column]
        state.dots[column : column + len(dots)] = dots
        column += len(dots)
    state.cursor = None if end else column % COLUMNS
    _hold()


def point(column: float) -> int:
    column = whole(column, 0, COLUMNS - 1)
    if not state.dots[column] and state.cells[column // CELL :][:1].strip():
        raise NotPorted("POINT on a character is not ported")
    return state.dots[column]
