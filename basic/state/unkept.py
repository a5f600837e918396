"""The parts of system RAM that the firmware works with and this interpreter does not.

They hold what a program puts there, so a PEEK or POKE goes on, but its use is noted.
"""

from typing import NamedTuple


class Area(NamedTuple):
    first: int
    last: int
    name: str
    can_be_read: bool = False  # its value is the machine's, and only a change has no effect
    can_be_written: bool = False  # the reverse


class Use(NamedTuple):
    by: str  # PEEK, POKE or machine code
    address: int
    line: int | None


PROCESSOR_STACK = Area(0x7800, 0x784F, "the processor's stack")
REGISTERS = Area(0x7A00, 0x7A37, "the arithmetic registers")
STACK_POINTERS = Area(0x7890, 0x7891, "a stack pointer that is set to anything but an open loop or call")
OWN_LETTERS = Area(0x785D, 0x785D, "the plotter's use of a program's own characters")
_AREAS = (
    PROCESSOR_STACK,
    REGISTERS,
    Area(0x785B, 0x785C, "the address of a keyboard driver", can_be_read=True),
    Area(0x786C, 0x7870, "the cassette's flags"),
    Area(0x7876, 0x7882, "the state of the cursor and the line editor"),
    Area(0x7883, 0x788C, "the variable in hand and the state of the expression"),
    Area(0x788E, 0x788F, "the state of TRON and of the output buffer"),
    Area(0x7892, 0x7894, "the pointers into an expression's stack and the string buffer"),
    Area(0x789C, 0x789F, "the current line", can_be_read=True),
    Area(0x78A0, 0x78A1, "the address of the previous statement"),
    Area(0x78A2, 0x78A3, "the previous line", can_be_read=True),
    Area(0x78A4, 0x78A5, "the start of the previous line's program"),
    Area(0x78A6, 0x78AB, "the line last searched for", can_be_read=True),
    Area(0x78AC, 0x78B1, "the place of the last break"),
    Area(0x78B2, 0x78B3, "the address of the last error"),
    Area(0x78B6, 0x78B7, "the start of the last error's program"),
    Area(0x78BA, 0x78BD, "the line number and program of ON ERROR GOTO"),
    Area(0x79D0, 0x79D1, "the device that OPN has chosen"),
    Area(0x79D4, 0x79D4, "the switch for a keyboard driver", can_be_read=True),
    Area(0x79E4, 0x79E8, "the counters of the plotter's paper and carriage", can_be_read=True),
    Area(0x79E9, 0x79E9, "the count of the plotter's dashes", can_be_written=True),
    Area(0x79EB, 0x79EF, "the state of the plotter's pen and motors"),
    Area(0x79F5, 0x79FE, "the plotter's working bytes"),
    Area(0x7A38, 0x7AFF, "the contents of the FOR and GOSUB stack"),
    Area(0x7B08, 0x7B0F, "the timers of the keyboard"),
    Area(0x7B10, 0x7B5F, "the string buffer"),
    Area(0x7B60, 0x7BAF, "the output buffer"),
    Area(0x7BB0, 0x7BFF, "the input buffer"),
)
_AREA_AT = {address: area for area in _AREAS for address in range(area.first, area.last + 1)}


def area_at(address: int, is_write: bool) -> Area | None:
    area = _AREA_AT.get(address)
    return None if area and (area.can_be_written if is_write else area.can_be_read) else area
