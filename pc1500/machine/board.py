"""The devices that surround the interpreter, other than the display, the clock and the plotter."""

from collections import deque
from collections.abc import Callable

from basic.errors import Halt
from pc1500.machine import beeper
from pc1500.machine.display import Display
from pc1500.machine.lcd_font import GLYPHS
from pc1500.machine.plotter import Plotter

# User RAM with no module, and with the CE-151, CE-155 and CE-161.
MEMORIES = {
    "2K": range(0x4000, 0x4800),
    "4K": range(0x4000, 0x5800),
    "8K": range(0x3800, 0x6000),
    "16K": range(0x0000, 0x4800),
}
# The published PEEKs by which programs tell the ROM versions apart.
ROMS = {"a03": {0xC443: 59, 0xC5BD: 129, 0xE2B9: 56}, "a04": {0xC443: 59, 0xC5BD: 74, 0xE2B9: 56}}
_PLOTTER_MARKS = {0xA000: 192, 0xB000: 85, 0xB002: 77}  # and by which they find that a CE-150 is attached
MAX_BEEPS = 200_000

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


class Beeper:
    def __init__(self, now: Callable[[], float]) -> None:
        self.beeps: list[beeper.Beep] = []
        self.seconds = 0.0
        self._now = now

    def beep(self, pitch: int, duration: int) -> None:
        if len(self.beeps) >= MAX_BEEPS:
            raise Halt(f"the limit of {MAX_BEEPS:,} beeps is reached")
        self.beeps.append(beeper.Beep(pitch, duration, self._now()))
        self.seconds += beeper.seconds(pitch, duration)


class Keyboard:
    """What INKEY$ sees: each of `queue` once (0 is no key), and then `held` for as long as it is set."""

    def __init__(self) -> None:
        self.queue: deque[int] = deque()
        self.held = 0
        self.on_look: list[Callable[[], None]] = []  # called just before a program reads `held`

    def held_key(self) -> bytes:
        for notice in () if self.queue else self.on_look:
            notice()
        code = self.queue.popleft() if self.queue else self.held
        return bytes([code]) if code else b""
