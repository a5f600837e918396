"""The addresses that are not plain RAM."""

from basic.errors import Halt
from pc1500.machine.board import ROMS
from pc1500.machine.display import Display
from pc1500.machine.lcd_font import GLYPHS
from pc1500.machine.plotter import Plotter

_PLOTTER_MARKS = {0xA000: 192, 0xB000: 85, 0xB002: 77}  # by which programs find that a CE-150 is attached
_ROM_START = 0xA000
_FONT = range(0xFCA0, 0xFCA0 + 5 * len(GLYPHS))


class Bus:
    def __init__(self, display: Display, plotter: Plotter, rom: str) -> None:
        self._display, self._plotter, self._version = display, plotter, ROMS[rom] | _PLOTTER_MARKS

    def peek(self, address: int) -> int | None:
        if address in _FONT:  # banner programs read the character table, and get our glyphs
            glyph, column = divmod(address - _FONT.start, 5)
            return GLYPHS[ord(" ") + glyph][column]
        if address >= _ROM_START and address not in self._version:
            raise Halt(f"PEEK &{address:04X} reads Sharp's ROM, which this machine does not have")
        byte = self._version.get(address, self._display.peek(address))
        return self._plotter.peek(address) if byte is None else byte

    def poke(self, address: int, value: int) -> None:
        self._display.poke(address, value)
        self._plotter.poke(address, value)
