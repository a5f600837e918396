"""Stand-ins for the display's routines.

They name a column by a pointer in X. Its high byte, &74 to &77, is the quarter of the display, and its low
byte is twice the column within that quarter. &7800 lies past the right edge.
"""

from basic.compiler.statements.screen import show_alone
from basic.devices.protocols import CELL, CELLS, COLUMNS
from basic.errors import Halt
from basic.numbers.using import NO_MASK
from basic.state import addresses
from basic.syntax.tokens import spell
from pc1500.machine.bus import FONT
from pc1500.machine.calls.numbers import FIRST, value_in
from pc1500.machine.calls.table import stand_in
from pc1500.machine.calls.wiring import Cpu
from pc1500.machine.display import QUARTER

_FIRST_QUARTER, _RIGHT_HALF, _PAST_EDGE = 0x74, 0x76, 0x78
_HALVES = (0x7600, 0x7700)  # of display memory
_SAVED_DISPLAY, _OUTPUT_BUFFER, _INPUT_BUFFER = 0x7B10, 0x7B60, 0x7BB0
_BLINKING, _DISPLAY_KIND = 0x787C, 0x7880
_CYCLES_PER_CHARACTER = 1_300


@stand_in(0xEE71, "clear the display", 2_700, vector=0xF2, a=0, u=0x77FF, zero=True)
def clear(cpu: Cpu) -> None:
    cpu.state.devices.display.clear()


@stand_in(0xEE22, "point X at column A", 60)
def point_at(cpu: Cpu) -> None:
    quarter = min(cpu.a // QUARTER, 3)
    offset = cpu.a - QUARTER * quarter
    cpu.xh, cpu.a = _FIRST_QUARTER + quarter, cpu.add(offset, offset)
    cpu.xl = cpu.a


@stand_in(0xEE1F, "point X at the cursor's column", 75, vector=0x8C)
def point_at_cursor(cpu: Cpu) -> None:
    cpu.a = cpu.read(addresses.CURSOR)
    point_at(cpu)


@stand_in(0xEDF6, "draw the dots in A at X, and move X on", 125, vector=0x88)
def column(cpu: Cpu) -> None:
    shift, cpu.uh = (4 if cpu.xh >= _RIGHT_HALF else 0), cpu.a
    for half in (cpu.uh & 0xF, cpu.uh >> 4):
        cpu.a = cpu.read(cpu.x) & ~(0xF << shift) | half << shift
        cpu.write(cpu.x, cpu.a)
        cpu.x = cpu.x + 1 & 0xFFFF
    cpu.subtract(cpu.xl, 2 * QUARTER)
    if cpu.carry:
        cpu.xh, cpu.xl = cpu.add(cpu.xh, 1), 0


@stand_in(0xEDEF, "draw the dots in A at the cursor", 240)
def column_at_cursor(cpu: Cpu) -> None:
    dots = cpu.a
    point_at_cursor(cpu)
    cpu.a = dots
    column(cpu)


@stand_in(0xED5B, "draw the character A at X, and move X on; C at the edge", 0, vector=0x8A)
def character(cpu: Cpu) -> None:
    cpu.cycles += _CYCLES_PER_CHARACTER
    for index, dots in enumerate(cpu.bus.display.dots_of(cpu.a)):
        cpu.a, cpu.ul = dots, CELL - 2 - index
        column(cpu)
        cpu.subtract(cpu.xh, _PAST_EDGE)
        if cpu.carry:
            break
    cpu.zero = True


@stand_in(0xED57, "draw the character A at the cursor", 110)
def character_at_cursor(cpu: Cpu) -> None:
    code = cpu.a
    point_at_cursor(cpu)
    cpu.a = code
    character(cpu)


def _advance(cpu: Cpu) -> None:
    cpu.write(addresses.CURSOR, cpu.add(cpu.read(addresses.CURSOR), CELL))


@stand_in(0xED4D, "draw the character A, and move the cursor on", 170)
def character_and_advance(cpu: Cpu) -> None:
    character_at_cursor(cpu)
    if cpu.carry:
        cpu.write(addresses.CURSOR, 0)
    else:
        _advance(cpu)


@stand_in(0xED00, "draw A characters from U on, and move the cursor on; C at the edge", 250, vector=0x92)
def text(cpu: Cpu) -> None:
    count, start = cpu.a, cpu.u
    point_at_cursor(cpu)
    for index in range(count):
        cpu.a = cpu.read(address := start + index & 0xFFFF)
        character(cpu)
        if cpu.carry:
            cpu.a, cpu.u = cpu.tested(count - 1 - index), address
            return
        _advance(cpu)
    cpu.a, cpu.u = cpu.add(0, 0xFF), start + count & 0xFFFF


@stand_in(0xED3B, "draw XL characters from U on, at the left", 350)
def text_at_left(cpu: Cpu) -> None:
    cursor, cpu.a = cpu.read(addresses.CURSOR), cpu.xl
    cpu.write(addresses.CURSOR, 0)
    text(cpu)
    cpu.a = cpu.tested(cursor)
    cpu.write(addresses.CURSOR, cursor)


@stand_in(0xECFA, "draw the output buffer at the cursor", 270)
def output_buffer(cpu: Cpu) -> None:
    cpu.a, cpu.u = CELLS, _OUTPUT_BUFFER
    text(cpu)


@stand_in(0xE8CA, "show the first arithmetic register, or the input buffer, as &7880 says", 40_000)
def show(cpu: Cpu) -> None:
    kind, line = cpu.read(_DISPLAY_KIND), cpu.fetch(_INPUT_BUFFER, 80).partition(b"\r")[0]
    if kind == 0x20:
        show_alone(cpu.state, value_in(cpu, FIRST), NO_MASK)
        cpu.state.devices.display.printed()
    elif kind == 0 or (kind == 0x40 and cpu.y == _INPUT_BUFFER + len(line) and len(spell(line)) < CELLS):
        cpu.state.devices.display.write(0, (spell(line) + (b"_" if kind else b"")).ljust(CELLS))
    else:
        raise Halt(f"the stand-in for &E8CA cannot show this line with &{kind:02X} in &7880")


@stand_in(0xEDAB, "the cursor's column to A; C past the edge", 30, vector=0x90)
def cursor_column(cpu: Cpu) -> None:
    cpu.a = cpu.read(addresses.CURSOR)
    cpu.subtract(cpu.a, COLUMNS)


@stand_in(0xEDB1, "move the cursor on by a column; C at the edge", 65, vector=0x8E)
def next_column(cpu: Cpu) -> None:
    following = cpu.read(addresses.CURSOR) + 1
    cpu.a, cpu.carry, cpu.zero = min(following, COLUMNS), following >= COLUMNS, False
    cpu.write(addresses.CURSOR, cpu.a)


@stand_in(0xEF00, "stop the cursor from blinking", 30, vector=0x84)
def stop_blinking(cpu: Cpu) -> None:
    cpu.write(_BLINKING, cpu.tested(cpu.read(_BLINKING) & ~3))


@stand_in(0xEE48, "point Y at the five columns of the character A", 80, carry=False)
def glyph_address(cpu: Cpu) -> None:
    if cpu.a > 0x7F and cpu.bus.display.own_character(cpu.a):
        raise Halt("the stand-in for &EE48 does not find a program's own characters")
    code = max(cpu.a & 0x7F, ord(" "))
    cpu.a, cpu.y, cpu.zero = code, FONT.start + 5 * (code - ord(" ")), False


@stand_in(0xEDC1, "save the display in the buffers", 2_900, x=0x774E, ul=0xFF, carry=False)
def save(cpu: Cpu) -> None:
    cpu.put(_SAVED_DISPLAY, b"".join(cpu.fetch(half, 2 * QUARTER) for half in _HALVES))


@stand_in(0xEDD8, "bring the saved display back", 2_900, x=0x7BAC, ul=0xFF, carry=False)
def restore(cpu: Cpu) -> None:
    for index, half in enumerate(_HALVES):
        cpu.put(half, cpu.fetch(_SAVED_DISPLAY + 2 * QUARTER * index, 2 * QUARTER))
