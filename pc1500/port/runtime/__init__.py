"""What a port imports: the few things that a PC-1500 does differently from Python.

Numbers are ordinary floats. Nothing here imports the interpreter or NumPy.
"""

from pc1500.port.runtime.control import (
    Labels,
    error_line,
    error_number,
    gosub,
    not_ported,
    on_error,
    run,
    stop,
)
from pc1500.port.runtime.display import beep, cls, cursor, gcursor, gprint, point, show, wait
from pc1500.port.runtime.formats import Using, asc, char, left, mid, right, text, using, val
from pc1500.port.runtime.keys import aread, ask, ask_text, clock, inkey, randomise, set_clock, skippable
from pc1500.port.runtime.numbers import (
    acos,
    angles,
    asin,
    atan,
    cos,
    deg,
    dms,
    floor,
    fraction,
    is_true,
    power,
    rnd,
    rounded,
    sign,
    sin,
    tan,
    through,
    whole,
)
from pc1500.port.runtime.printer import (
    Tab,
    color,
    csize,
    feed,
    glcursor,
    graph_mode,
    lcursor,
    line,
    lprint,
    rline,
    rotate,
    sorgn,
    text_mode,
)
from pc1500.port.runtime.state import BasicError, End, Jump, NoAnswer, NotPorted
from pc1500.port.runtime.storage import Array, Data, Letters, clear

__all__ = [
    "Array", "BasicError", "Data", "End", "Jump", "Labels", "Letters", "NoAnswer", "NotPorted", "Tab",
    "Using", "acos", "angles", "aread", "asc", "asin", "ask", "ask_text", "atan", "beep", "char", "clear",
    "clock", "cls", "color", "cos", "csize", "cursor", "deg", "dms", "error_line", "error_number", "feed",
    "floor", "fraction", "gcursor", "glcursor", "gosub", "gprint", "graph_mode", "inkey", "is_true",
    "lcursor", "left", "line", "lprint", "mid", "not_ported",
    "on_error", "point", "power", "randomise", "right", "rline",
    "rnd", "rotate", "rounded", "run", "set_clock", "show", "sign", "sin", "skippable", "sorgn", "stop",
    "tan", "text", "text_mode", "through", "using", "val", "wait", "whole",
]  # fmt: skip
