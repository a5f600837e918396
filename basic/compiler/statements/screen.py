"""Statements for the display.

PRINT clears the display unless the cursor has been *kept*: by CURSOR, GCURSOR or a closing `;` or `,`.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from basic.compiler.context import Context, Where, statement
from basic.devices.protocols import CELL, CELLS, COLUMNS
from basic.errors import BasicError
from basic.numbers.arithmetic import ZERO
from basic.numbers.using import Mask, format_field, format_number, format_string, parse_mask
from basic.numbers.values import BYTE, WORD, Value, whole
from basic.state import addresses
from basic.state.state import State
from basic.state.statement import Action
from basic.state.stops import Shown
from basic.state.timing import CYCLES_PER_TICK
from basic.syntax.tree import Node, Token

_HALF = CELLS // 2
_OUTPUT_BUFFER = 80
_PAUSE_TICKS = 55
_HEX_DIGITS = b"0123456789ABCDEF"


def _is_kept(state: State) -> bool:
    return bool(state.memory.ram[addresses.CURSOR_KEPT] & 1)


def _put_cursor(state: State, column: int, kept: bool) -> None:
    state.memory.ram[addresses.CURSOR], state.memory.ram[addresses.CURSOR_KEPT] = column, kept


def _open(state: State) -> int:
    """The column at which output starts."""
    if not _is_kept(state):
        state.devices.display.clear()
        _put_cursor(state, 0, kept=False)
    return state.memory.ram[addresses.CURSOR]


def _write(state: State, column: int, text: bytes, keep: bool = False) -> None:
    state.devices.display.write(column, text)
    end = column + CELL * len(text)
    keep = keep and (end < COLUMNS or not text)
    _put_cursor(state, end if keep else 0, keep)


def open_for_input(state: State) -> None:
    if not _is_kept(state):
        state.devices.display.clear()
    if state.memory.ram[addresses.CURSOR] > COLUMNS - CELL:
        raise BasicError(32)


def show_alone(state: State, value: Value, mask: Mask) -> None:
    """One value on a cleared display: a string at the left, a number at the right."""
    _write(state, 0, _in_field(value, mask, CELLS))


def _in_field(value: Value, mask: Mask, width: int) -> bytes:
    if isinstance(value, bytes):
        return format_string(value, mask)[:width].ljust(width)
    return format_field(value, mask, width)


def _in_list(value: Value, mask: Mask) -> bytes:
    """A value as it is written between semicolons."""
    return format_string(value, mask) if isinstance(value, bytes) else format_number(value, mask)


def mask_setter(context: Context, mask: Any, may_follow: Callable[[], None]) -> Action:
    """USING, as a statement or before an item. `may_follow` checks the next token before the mask changes."""
    (word,) = mask.children
    state, text = context.state, context.value(word) if word else lambda: b""
    is_number = word and word.data == "variable" and "$" not in word.children[0]

    def run() -> None:
        if is_number:
            raise BasicError(7, "a USING mask is a string")
        parsed = parse_mask(text(), state.mask)
        may_follow()
        state.mask = parsed

    return run


def item_value(context: Context, item: Any) -> Callable[[], Value]:
    """An item of PRINT, with the USING that may stand before it."""
    mask, separator, expression = item.children

    def check_semicolon() -> None:
        if separator != ";" or separator.is_supplied:
            raise BasicError(1, "a semicolon must follow the mask")

    set_mask, value = mask_setter(context, mask, check_semicolon) if mask else None, context.value(expression)

    def run() -> Value:
        if set_mask:
            set_mask()
        found = value()
        if on_item := context.state.on_item:
            on_item(found)
        return found

    return run


@statement()
def using(context: Context, mask: Node) -> Action:
    def check_colon() -> None:
        if context.tokens[context.end : context.end + 1] not in b":":
            raise context.error(1, "the statement should end after the mask")

    return mask_setter(context, mask, check_colon)


def _display_items(context: Context, items: Any) -> Callable[[], Value | None]:
    """Lay out the items of PRINT or PAUSE, and give back the last."""
    state, marks = context.state, items.children[1::2]
    values = [item_value(context, item) for item in items.children[::2]]
    is_open = len(marks) == len(values) > 0
    in_halves = marks[:1] == [","]

    def run() -> Value | None:
        text, value = b"", None
        for index, item in enumerate(values):
            value = item()
            mark = marks[index] if index < len(marks) else None
            if mark is None:
                context.check_end()
            elif index and (in_halves or mark == ","):
                raise BasicError(1, "a comma parts exactly two items, and does not mix with semicolons")
            if not marks and not _is_kept(state):
                show_alone(state, value, state.mask)
                return value
            text += _in_field(value, state.mask, _HALF) if in_halves else _in_list(value, state.mask)
        context.check_end()
        if not values:
            _put_cursor(state, 0, kept=False)
            return None
        if in_halves:
            _put_cursor(state, 0, kept=False)
        _write(state, _open(state), text[:_OUTPUT_BUFFER], keep=is_open)
        return value

    return run


def _hold(context: Context, value: Value | None) -> None:
    """Leave the display to be read for as long as WAIT says."""
    memory = context.state.memory
    kind = memory.ram[addresses.WAIT_KIND]
    if context.is_typed or kind & 3 == addresses.WAIT_FOR_ENTER:
        raise Shown(value)
    if kind & 3 == addresses.WAIT_TIMED:
        context.state.cycles += memory.word(addresses.WAIT_TICKS) * CYCLES_PER_TICK


@statement()
def print_(context: Context, items: Node) -> Action:
    display_items = _display_items(context, items)

    def run() -> None:
        value = display_items()
        context.state.devices.display.printed()
        _hold(context, value)

    return run


@statement(Where.PROGRAM)
def pause(context: Context, items: Node) -> Action:
    display_items = _display_items(context, items)

    def run() -> None:
        display_items()
        context.state.devices.display.printed()
        context.state.cycles += _PAUSE_TICKS * CYCLES_PER_TICK

    return run


@statement()
def wait(context: Context, time: Node | None) -> Action:
    memory, ticks = context.state.memory, context.whole(time, WORD) if time else None

    def run() -> None:
        if ticks:
            memory.set_word(addresses.WAIT_TICKS, count := ticks())
            memory.ram[addresses.WAIT_KIND] = addresses.WAIT_TIMED if count else addresses.WAIT_NEVER
        else:
            context.check_end()
            memory.ram[addresses.WAIT_KIND] = addresses.WAIT_FOR_ENTER

    return run


@statement()
def cls(context: Context) -> Action:
    def run() -> None:
        context.state.devices.display.clear()
        _put_cursor(context.state, 0, kept=False)

    return run


@statement()
def cursor(context: Context, position: Node | None) -> Action:
    if position:
        cell = context.whole(position, range(CELLS))
        return lambda: _put_cursor(context.state, CELL * cell(), kept=True)

    def release() -> None:
        context.check_end()
        _put_cursor(context.state, 0, kept=False)

    return release


@statement()
def gcursor(context: Context, position: Node) -> Action:
    column = context.whole(position, range(COLUMNS))
    return lambda: _put_cursor(context.state, column(), kept=True)


def _columns(value: Value) -> Iterator[int]:
    """One by one, since what falls off the right edge is not even checked."""
    if not isinstance(value, bytes):
        yield whole(value, BYTE)
        return
    for at in range(0, len(value) - 1, 2):
        if value[at : at + 2].strip(_HEX_DIGITS):
            raise BasicError(36, "a string for GPRINT holds pairs of hex digits")
        yield int(value[at : at + 2], 16)


@statement()
def gprint(context: Context, *parts: Any) -> Action:
    """Each number, or pair of hex digits in a string, is a column of dots; a comma leaves a blank one."""
    state, ram = context.state, context.state.memory.ram
    steps = [part if isinstance(part, Token) else context.value(part) for part in parts]
    is_open = bool(parts) and isinstance(parts[-1], Token)

    def draw(value: Value) -> None:
        for dots in islice(_columns(value), max(0, COLUMNS - ram[addresses.CURSOR])):
            state.devices.display.dots[ram[addresses.CURSOR]] = dots
            ram[addresses.CURSOR] += 1

    def run() -> None:
        if parts or not context.ends_well:
            _open(state)
        try:
            for step in steps:
                if step != ";":
                    draw(ZERO if isinstance(step, Token) else step())
        finally:
            if ram[addresses.CURSOR] >= COLUMNS:
                ram[addresses.CURSOR] = 0
        context.check_end()
        _put_cursor(state, ram[addresses.CURSOR] if is_open else 0, kept=is_open)
        _hold(context, None)

    return run
