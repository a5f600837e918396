"""The display: 156 columns of seven dots."""

from collections import deque
from collections.abc import Callable
from functools import cache

from basic.devices.protocols import CELL, COLUMNS
from pc1500.machine.lcd_font import GLYPHS

HISTORY = 20_000  # PRINTs that are remembered

GRAPHICS = "(graphics)"  # stands for a display that holds more than whole characters
_BLANK = bytes(CELL)
_CELLS = {code: glyph.ljust(CELL, b"\0") for code, glyph in GLYPHS.items() if code != ord("`")}
_CELL_OF = [_CELLS.get(code & 0x7F, _BLANK) for code in range(256)]
_CHARACTER_OF = {cell: chr(code) for code, cell in _CELLS.items() if code != 0x7F}  # that is a block
_SEVEN_ROWS = bytes(range(128)) * 2
QUARTER = COLUMNS // 4


class Display:
    def __init__(self) -> None:
        self.dots = bytearray(COLUMNS)
        self.on_print: Callable[[], object] | None = None  # called after each PRINT, PAUSE and result
        self.on_write: Callable[[int, bytes], object] | None = None  # given the column and the whole text
        self.own_character: Callable[[int], bytes | None] = lambda code: None  # for a code from 128 up
        self.history: deque[bytes] = deque(maxlen=HISTORY)  # the dots at each of those moments

    def __repr__(self) -> str:
        return f"<Display {self.text!r}>"

    def _repr_svg_(self) -> str:
        from pc1500.render import lcd

        return lcd.to_svg([self.visible_dots])

    @property
    def visible_dots(self) -> bytes:
        """Memory holds an eighth row, which POINT sees and the glass does not show."""
        return bytes(self.dots.translate(_SEVEN_ROWS))

    @property
    def text(self) -> str | None:
        """The 26 cells in the machine's codes, right-trimmed; None if any is not a whole character."""
        return text_of(self.visible_dots)

    def clear(self) -> None:
        self.dots[:] = bytes(COLUMNS)

    def write(self, column: int, text: bytes) -> None:
        dots = b"".join(map(_CELL_OF.__getitem__ if text.isascii() else self.dots_of, text))[
            : max(0, COLUMNS - column)
        ]
        self.dots[column : column + len(dots)] = dots
        if self.on_write:
            self.on_write(column, text)

    def dots_of(self, code: int) -> bytes:
        own = self.own_character(code) if code > 0x7F else None
        return _CELL_OF[code] if own is None else own.ljust(CELL, b"\0")

    def show(self, text: bytes) -> None:
        self.clear()
        self.write(0, text)

    def printed(self) -> None:
        self.history.append(self.visible_dots)
        if self.on_print:
            self.on_print()

    def peek(self, address: int) -> int | None:
        if not (place := _place(address)):
            return None
        left, right, shift = place
        return self.dots[left] >> shift & 0xF | (self.dots[right] >> shift & 0xF) << 4

    def poke(self, address: int, value: int) -> None:
        if place := _place(address):
            left, right, shift = place
            dots, other_half = self.dots, 0xF0 >> shift
            dots[left] = dots[left] & other_half | (value & 0xF) << shift
            dots[right] = dots[right] & other_half | value >> 4 << shift


def text_of(dots: bytes) -> str | None:
    cells = [_CHARACTER_OF.get(dots[at : at + CELL], "") for at in range(0, len(dots.rstrip(b"\0")), CELL)]
    return "".join(cells).rstrip() if all(cells) else None


@cache
def _place(address: int) -> tuple[int, int, int] | None:
    """A byte of display memory holds the upper or the lower half of two columns, half the display apart."""
    page, offset = divmod(address - 0x7600, 0x100)
    if page not in (0, 1) or offset >= 2 * QUARTER:
        return None
    column = page * QUARTER + offset // 2
    return column, column + 2 * QUARTER, 4 * (offset % 2)
