"""What comes from outside the program: INPUT, INKEY$, AREAD and the clock."""

import time
from contextlib import suppress
from typing import Any

from pc1500.port.runtime.display import open_display
from pc1500.port.runtime.numbers import stir
from pc1500.port.runtime.state import CELL, COLUMNS, BasicError, NoAnswer, NotPorted, Value, state
from pc1500.port.runtime.typed import DEF, obey, value_of

_DAY = 86_400


def ask(prompt: str = "?", kept: float | None = None) -> Any:
    """INPUT of a number, or a sum such as 2*PI. ENTER alone gives `kept`, or else raises NoAnswer."""
    while line := _answer(prompt, kept).strip():
        try:
            return value_of(line)
        except NotPorted as error:
            state.console.refuse(line, error)
    if kept is None:
        raise NoAnswer
    return kept


def ask_text(prompt: str = "?", kept: str | None = None, length: int = 16) -> Any:
    """INPUT of a string, which is cut to its variable's length."""
    return _answer(prompt, kept).partition('"')[0][:length] or kept or ""


def _answer(prompt: str, kept: Value | None) -> str:
    if open_display() > COLUMNS - CELL:
        raise BasicError(32, "the cursor is too far right for INPUT")
    line = state.console.answer(prompt)
    if DEF in line:
        obey(line)
    if not line and kept is None:
        raise NoAnswer
    return line


def skippable() -> suppress:
    """`with skippable():` holds an INPUT and the rest of its line, which ENTER alone skips."""
    return suppress(NoAnswer)


def inkey() -> str:
    """INKEY$: the key that is down, or ""."""
    return state.console.key()


def aread(key: str, kept: Value) -> Any:
    """What was typed before this DEF key, if that has just started the program."""
    (pressed, line), state.typed_ahead = state.typed_ahead, ("", "")
    if pressed != key:
        return kept
    return line[:16] if isinstance(kept, str) else value_of(line or "0")


def clock() -> float:
    """TIME, as MMDDHH.MMSS."""
    if digits := state.console.reading():
        return int(digits) / 10**4
    seconds = (state.console.seconds() + state.clock_offset) % (365 * _DAY)
    return float(time.strftime("%m%d%H.%M%S", time.gmtime(seconds)))


def set_clock(value: float) -> None:
    month, day, hour, minute, second = (
        round(value * 10**4) // 100**place % 100 for place in range(4, -1, -1)
    )
    days = sum((31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30)[: max(month - 1, 0)]) + max(day - 1, 0)
    state.clock_offset = days * _DAY + hour * 3600 + minute * 60 + second - state.console.seconds()


def randomise() -> None:
    """RANDOM."""
    stir(state.seed + state.console.chance())
