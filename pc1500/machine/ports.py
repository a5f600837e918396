"""The input/output chip, in the second address space: the lines to the keys, and the beeper's pin."""

from collections.abc import Callable

from pc1500.machine.beeper import Beeper
from pc1500.machine.clock import Clock
from pc1500.machine.keyboard import Keyboard

CHIP = range(0xF000, 0xF010)
PORT_C, DIRECTION_A, PORT_A, PORT_B = 0xF008, 0xF00C, 0xF00E, 0xF00F
BEEPER_PIN = 0x40  # of port C

# A row of this is one line of port A. Its keys, from the left, pull down input pins 7 to 0.
KEY_MATRIX = (
    b"\x0bNY\x01H852"  # up, SHIFT
    b"\x09XW\x11S\x0f-."  # reserve group, F1, OFF
    b"0MU\x15J741"  # F5
    b"\x0d(I\x16KOL)"  # ENTER, F6
    b"\x19CE\x12D/*+"  # RCL, F2
    b" VR\x13FP\x08="  # F3, left
    b"\x02ZQ\x1bA\x18\x1f\x0c"  # SML, DEF, CL, MODE, right
    b"\x0aBT\x14G963"  # down, F4
)

_AFTER_RESET = {0xF007: 0x23, PORT_C: 0xC0, 0xF009: 0xD7, 0xF00A: 0x01, PORT_A: 0xFF}
_CLICKING = 64000
_KEY_SECONDS = 0.05  # between looks at the keyboard, so that a scan of all eight lines sees one key


class Ports:
    def __init__(self, keyboard: Keyboard, beeper: Beeper, clock: Clock, now: Callable[[], float]) -> None:
        self.keyboard, self.beeper, self._clock, self._now = keyboard, beeper, clock, now
        self._registers = dict.fromkeys(CHIP, 0) | _AFTER_RESET
        self._high_lines = 0  # of port A. Typing RUN has left them low, and some games count on that.
        self._key, self._next_look = b"", 0.0

    def peek(self, address: int) -> int:
        if address == PORT_B:  # an export model's pin, and the clock chip's 64 Hz
            self._clock.read()  # so a program that waits on this pin is known to be waiting for time
            return 0x08 | (int(self._now() * 128) & 1) << 5
        return self._registers.get(address, 0xFF)

    def poke(self, address: int, value: int) -> None:
        if address == _CLICKING or (address == PORT_C and value & ~self._registers[PORT_C] & BEEPER_PIN):
            self.beeper.click()
        if address == PORT_A:
            self._high_lines = value
        if address in CHIP:
            self._registers[address] = value

    def key_pins(self) -> int:
        """What ITA reads. A key pulls its pin down only while its line is an output, and low."""
        if (now := self._now()) >= self._next_look:
            self._key, self._next_look = self.keyboard.held_key(), now + _KEY_SECONDS
        if (place := place_of(self._key)) is None:
            return 0xFF
        line, pin = divmod(place, 8)
        is_low = (self._registers[DIRECTION_A] & ~self._high_lines) >> line & 1
        return 0xFF ^ is_low << 7 - pin


def place_of(key: bytes) -> int | None:
    return KEY_MATRIX.index(key.upper()) if key and key.upper() in KEY_MATRIX else None
