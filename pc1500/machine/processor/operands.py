"""An operand as a place that an operation can read and write, whatever its form."""

from collections.abc import Callable
from functools import partial
from typing import NoReturn

from pc1500.machine.processor.decoding import Operand
from pc1500.machine.processor.registers import PORTS, Registers

Access = tuple[Callable[[], int], Callable[[int], None]]


class Location:
    __slots__ = ("form", "get", "is_word", "set")

    def __init__(self, operand: Operand, cpu: Registers) -> None:
        self.form = form = operand.form
        self.is_word = form in ("X", "Y", "U", "S", "P")
        if "(" in form:
            access = _in_memory(cpu, form.strip("#()").lower(), operand.number, PORTS if "#" in form else 0)
        elif form[0] in "AXYUSP":
            access = partial(getattr, cpu, form.lower()), partial(setattr, cpu, form.lower())
        else:
            value = operand.number if form.islower() else int(form, 16)  # VEJ has its vector in the opcode
            access = lambda: value, _constant
        self.get, self.set = access


def _in_memory(cpu: Registers, pointer: str, address: int, space: int) -> Access:
    read, write = cpu.read, cpu.write
    if pointer == "ab":
        return partial(read, space + address), partial(write, space + address)
    return (
        lambda: read(space + getattr(cpu, pointer)),
        lambda byte: write(space + getattr(cpu, pointer), byte),
    )


def _constant(_: int) -> NoReturn:
    raise TypeError("no instruction stores into a constant")
