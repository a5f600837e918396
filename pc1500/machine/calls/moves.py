"""Stand-ins that move numbers between the arithmetic registers.

The ROM finds some of the registers through XH and YH, which should be &7A.
"""

from functools import partial

from basic.numbers.arithmetic import ONE, to_bytes
from pc1500.machine.calls.numbers import FIRST, PAGE, SECOND, SIZE, SPARE
from pc1500.machine.calls.table import stand_in
from pc1500.machine.calls.wiring import Cpu


def _copy(source: int, target: int, cpu: Cpu) -> None:
    source, target = cpu.xh << 8 | source & 0xFF, cpu.yh << 8 | target & 0xFF
    cpu.put(target, cpu.fetch(source, SIZE))
    cpu.x, cpu.y, cpu.ul = source + SIZE, target + SIZE, 0xFF


def _save(target: int, cpu: Cpu) -> None:
    point_at_registers(cpu)
    _copy(FIRST, target, cpu)


def _swap(other: int, cpu: Cpu) -> None:
    here, there = cpu.xh << 8, cpu.yh << 8 | other & 0xFF
    first, second = cpu.fetch(here, SIZE), cpu.fetch(there, SIZE)
    cpu.put(here, second)
    cpu.put(there, first)
    cpu.x, cpu.y, cpu.ul = here + SIZE, there + SIZE, 0xFF
    cpu.a = cpu.uh = cpu.tested(first[-1])


@stand_in(0xF7B0, "point XH and YH at the registers", 23, vector=0x54)
def point_at_registers(cpu: Cpu) -> None:
    cpu.xh = cpu.yh = PAGE


stand_in(0xF70D, "copy the first register to the second", 230, vector=0xE6, zero=False)(
    partial(_save, SECOND)
)
stand_in(0xF707, "copy the first register to the spare", 230, vector=0x80, zero=False)(partial(_save, SPARE))
stand_in(0xF73D, "copy the second register to the first", 170, vector=0x56)(partial(_copy, SECOND, FIRST))
stand_in(0xF715, "copy the spare register to the second", 180, vector=0x68)(partial(_copy, SPARE, SECOND))
stand_in(0xF7B9, "swap the first register and the second", 430, vector=0x66)(partial(_swap, SECOND))
stand_in(0xF7B5, "swap the first register and the spare", 440, vector=0x64)(partial(_swap, SPARE))


@stand_in(0xF757, "0 to the first register", 180, vector=0xEC, a=0, x=FIRST + SIZE, ul=0xFF, zero=True)
def zero(cpu: Cpu) -> None:
    cpu.put(FIRST, bytes(SIZE))


@stand_in(0xF88F, "1 to the second register", 300, vector=0x6A, x=FIRST + 0xEF, y=SECOND + 3, ul=0xFF)
def one(cpu: Cpu) -> None:
    cpu.put(cpu.xh << 8 | SECOND + 1 & 0xFF, bytes(SIZE - 1))
    cpu.put(cpu.yh << 8 | SECOND & 0xFF, to_bytes(ONE)[:3])


@stand_in(0xF6FB, "take the sign off the first register, into A", 36, vector=0x6C, zero=True)
def take_sign(cpu: Cpu) -> None:
    cpu.xl = 1
    cpu.a = cpu.read(cpu.x)
    cpu.write(cpu.x, 0)
