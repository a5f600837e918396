"""The little of the machine's memory that programs use for housekeeping."""

import math
import sys

from pc1500.port.runtime.numbers import whole
from pc1500.port.runtime.state import state
from pc1500.port.runtime.storage import Array

INDICATORS, MODE, GRAPH_MODE = 0x764E, 0x764F, 0x79F0
READABLE = INDICATORS, MODE, GRAPH_MODE

_RUN_MODE = 0x40
_UNITS = {180: 3, 3: 4, 200: 6}  # the mode's last bits, by the whole units in a half turn


def peek(address: int) -> int:
    """PEEK of the display's indicators, the unit of angles, or whether the printer is in GRAPH mode."""
    if address == MODE:
        return _RUN_MODE | _UNITS[round(math.pi / state.radians)]
    return 255 * state.plotter.graph if address == GRAPH_MODE else state.indicators


def set_indicators(byte: float) -> None:
    """POKE &764E, which lights SHIFT, SMALL, DEF and the like."""
    state.indicators = whole(byte, 0, 255)


def array_bytes() -> int:
    """The room that the arrays of the caller's module would take on the machine."""
    return sum(each.size for each in sys._getframe(1).f_globals.values() if isinstance(each, Array))
