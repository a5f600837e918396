"""The addresses that are not plain RAM."""

from basic.errors import Halt
from pc1500.machine.display import Display
from pc1500.machine.lcd_font import GLYPHS
from pc1500.machine.plotter import Plotter
from pc1500.machine.ports import KEY_MATRIX, Ports

ROM_START = 0xA000
FONT = range(0xFCA0, 0xFCA0 + 5 * len(GLYPHS))
KEY_CODES = range(0xFE80, 0xFE80 + len(KEY_MATRIX))  # the code of each key, by its place in the matrix

# The published PEEKs by which programs tell the ROM versions apart.
_VERSIONS = {
    "a03": {0xC443: 59, 0xC5BD: 129, 0xC5C0: 6, 0xE2B9: 56},
    "a04": {0xC443: 59, 0xC5BD: 74, 0xC5C0: 10, 0xE2B9: 56},
}
_PLOTTER_MARKS = {0xA000: 192, 0xB000: 85, 0xB002: 77, 0xB800: 85}  # and by which they find a CE-150
_PLOTTER_CHIP = range(0xB000, 0xB010)


def is_known(address: int) -> bool:
    """Whether PEEK can answer for this address, without Sharp's ROM."""
    tables = FONT, KEY_CODES, _VERSIONS["a03"], _PLOTTER_MARKS
    return address < ROM_START or any(address in table for table in tables)


class Bus:
    def __init__(self, display: Display, plotter: Plotter, ports: Ports, rom: str) -> None:
        self.display, self._plotter, self.ports = display, plotter, ports
        self._rom = _VERSIONS[rom] | _PLOTTER_MARKS | dict(zip(KEY_CODES, KEY_MATRIX, strict=True))

    def peek(self, address: int) -> int | None:
        if address in FONT:  # banner programs read the character table, and get our glyphs
            glyph, column = divmod(address - FONT.start, 5)
            return GLYPHS[ord(" ") + glyph][column]
        if not is_known(address):
            raise Halt(f"PEEK &{address:04X} reads Sharp's ROM, which this machine does not have")
        byte = self._rom.get(address, self.display.peek(address))
        return self._plotter.peek(address) if byte is None else byte

    def poke(self, address: int, value: int) -> None:
        self.display.poke(address, value)
        self._plotter.poke(address, value)

    def peek_port(self, address: int) -> int:
        if address in _PLOTTER_CHIP:
            raise Halt(f"PEEK# &{address:04X} reads the plotter's input/output chip, which is not emulated")
        return self.ports.peek(address)

    def poke_port(self, address: int, value: int) -> None:
        self.ports.poke(address, value)
