"""Stand-ins for the ROM's small services: words, whole numbers, text, waiting, and ways back to BASIC."""

import re
from decimal import Decimal
from string import hexdigits
from typing import NoReturn

from basic.errors import BasicError, Halt
from basic.numbers.arithmetic import to_bytes
from basic.numbers.using import format_number
from basic.numbers.values import BYTE, SIGNED_WORD, WORD, whole
from basic.state.routine import BINARY_MARK, STRING_MARK
from basic.state.timing import CYCLES_PER_TICK
from pc1500.machine.calls.numbers import FIRST, PAGE, decimal_in, value_in
from pc1500.machine.calls.table import stand_in
from pc1500.machine.calls.wiring import Cpu

_POINTERS = 0x7800
_MARK, _PLACE, _LENGTH = FIRST + 4, FIRST + 5, FIRST + 7  # of an integer or a string in the first register
_RANGES = {0x00: WORD, 0x04: SIGNED_WORD, 0x08: BYTE}
_SIGNED = 0x80
_AFTER_UNITS = 0x7A1F  # where the point of a formatted number falls
_HEX_DIGITS = hexdigits.upper().encode()

# Words and memory


@stand_in(0xDDC8, "load X from &78nn", 110, vector=0xCC, inline=1)
def load_x(cpu: Cpu) -> None:
    cpu.x = cpu.word(_POINTERS + cpu.argument())
    cpu.a = cpu.tested(cpu.xh)


@stand_in(0xC001, "store X at &78nn", 80, vector=0xCA, inline=1)
def store_x(cpu: Cpu) -> None:
    cpu.put(address := _POINTERS + cpu.argument(), cpu.x.to_bytes(2))
    cpu.a, cpu.u = cpu.tested(cpu.xl), address + 1


@stand_in(0xDBBC, "load U from the address that follows", 160, vector=0xF4, inline=2)
def load_u(cpu: Cpu) -> None:
    cpu.u = cpu.word(cpu.argument(2))
    cpu.a = cpu.tested(cpu.uh)


@stand_in(0xDDB5, "store U at the address that follows", 130, vector=0xF6, inline=2)
def store_u(cpu: Cpu) -> None:
    cpu.put(address := cpu.argument(2), cpu.u.to_bytes(2))
    cpu.a, cpu.x = cpu.tested(cpu.ul), address + 1 & 0xFFFF


@stand_in(0xF763, "clear UL+1 bytes from X on", 20, vector=0xBA, a=0, ul=0xFF, zero=True)
def clear_bytes(cpu: Cpu) -> None:
    cpu.put(cpu.x, bytes(count := cpu.ul + 1))
    cpu.x, cpu.cycles = cpu.x + count & 0xFFFF, cpu.cycles + 17 * count


# Whole numbers


@stand_in(0xDA71, "U times Y, to X and Y; C if it is too large", 800, vector=0x50, a=0, u=0, zero=True)
def multiply(cpu: Cpu) -> None:
    product = cpu.u * cpu.y
    cpu.x = cpu.y = product & 0xFFFF
    cpu.carry = product > 0xFFFF


def _put_decimal(cpu: Cpu, word: int, form: int) -> None:
    if form & ~_SIGNED:
        raise Halt(f"the stand-in for &{cpu.p:04X} takes &00 or &80 after the call, not &{form:02X}")
    cpu.put(FIRST, to_bytes(Decimal(int.from_bytes(word.to_bytes(2), signed=bool(form)))))
    cpu.a, cpu.xh, cpu.uh, cpu.carry, cpu.zero = 0, PAGE, 0, False, True


@stand_in(0xDD2D, "U to the first register; signed if &80 follows", 3_000, vector=0x10, inline=1)
def from_word(cpu: Cpu) -> None:
    _put_decimal(cpu, cpu.u, cpu.argument())


@stand_in(0xDD1A, "make the first register decimal; skip if it is a string", 150, vector=0xD2, inline=2)
def to_decimal(cpu: Cpu) -> None:
    distance, mark = cpu.argument(), cpu.read(_MARK)
    if mark > BINARY_MARK:
        return cpu.skip(distance)
    form = cpu.argument()
    return _put_decimal(cpu, cpu.word(_PLACE), form) if mark == BINARY_MARK else None


@stand_in(0xD5F9, "the first register to U; skip if it is out of range", 500, vector=0xD0, inline=2)
def to_word(cpu: Cpu) -> None:
    kind, distance, value = cpu.argument(), cpu.argument(), value_in(cpu, FIRST)
    if kind not in _RANGES:
        raise Halt(f"the stand-in for &D5F9 takes &00, &04 or &08 after the call, not &{kind:02X}")
    try:
        cpu.u = whole(value, _RANGES[kind]) & 0xFFFF
        cpu.put(_MARK, bytes([BINARY_MARK, cpu.uh, cpu.ul]))
        cpu.a = cpu.ul
    except BasicError as error:
        cpu.uh = error.number
        cpu.skip(distance)


# Text


@stand_in(0xED95, "two hexadecimal digits at X to A; C if they are such", 230)
def from_hex(cpu: Cpu) -> None:
    start = cpu.x
    for _ in range(2):
        cpu.a, cpu.x = cpu.read(cpu.x), cpu.x + 1 & 0xFFFF
        if cpu.a not in _HEX_DIGITS:
            cpu.carry, cpu.zero = False, cpu.a in b":G"
            return
    cpu.a, cpu.carry = cpu.tested(int(cpu.fetch(start, 2), 16)), True


@stand_in(0xDEAF, "name the A characters at X in the first register", 70, vector=0x24, u=_MARK, zero=False)
def name_string(cpu: Cpu) -> None:
    cpu.put(_MARK, bytes([STRING_MARK, cpu.xh, cpu.xl, cpu.a]))
    cpu.a = STRING_MARK


@stand_in(0xDEBC, "the place of the first register's string to X, and its length to A", 56, vector=0xDC)
def find_string(cpu: Cpu) -> None:
    cpu.x, cpu.a = cpu.word(_PLACE), cpu.tested(cpu.read(_LENGTH))
    cpu.uh, cpu.ul = PAGE, cpu.a


@stand_in(0xEA78, "the first register as text by USING: A characters at X", 3_000, vector=0x96)
def to_text(cpu: Cpu) -> None:
    if cpu.a != 1:
        raise Halt(f"the stand-in for &EA78 takes 1 in A, not {cpu.a}")
    try:
        text = format_number(decimal_in(cpu, FIRST), cpu.state.mask)
        cpu.carry = False
    except BasicError:
        text, cpu.carry = b" ", True
    cpu.x, cpu.a = _AFTER_UNITS - len(re.split(rb"[.E]", text)[0]), cpu.tested(len(text))
    cpu.put(cpu.x, text)


# Waiting and leaving


@stand_in(0xE88C, "wait for U/64 seconds", 0, vector=0xAC, a=2, u=0xFF, carry=False, zero=False)
def wait(cpu: Cpu) -> None:
    cpu.cycles += cpu.u * CYCLES_PER_TICK + CYCLES_PER_TICK // 2


@stand_in(0xCD8B, "stop with the error in UH", 0, vector=0xE0, returns=False)
def error_in_uh(cpu: Cpu) -> NoReturn:
    raise BasicError(cpu.uh, "the machine code has asked for this error")


@stand_in(0xCD89, "stop with ERROR 1", 0, vector=0xE4, returns=False)
def error_1(cpu: Cpu) -> NoReturn:
    cpu.uh = 1
    error_in_uh(cpu)


@stand_in(0xCD71, "switch off, as the OFF key does", 0, returns=False)
@stand_in(0xCA58, "go to the prompt", 0, vector=0x42, returns=False)
def to_prompt(cpu: Cpu) -> NoReturn:
    cpu.state.finish()
