"""From bytes to an instruction, for the processor and for people."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from pc1500.machine.processor.table import FORMS, PREFIX


class Operand(NamedTuple):
    form: str  # as in the table: XL, (ab), +i
    number: int  # that followed the opcode for it; for a branch, the address that it leads to

    def __str__(self) -> str:
        if self.form in ("+i", "-i"):
            return f"&{self.number:04X}"
        return self.form.replace("ab", f"&{self.number:04X}").replace("i", f"&{self.number:02X}")


class Instruction(NamedTuple):
    address: int
    code: bytes
    mnemonic: str  # empty if the bytes are no instruction
    operands: tuple[Operand, ...] = ()
    cycles: int = 0

    @property
    def following(self) -> int:
        return self.address + len(self.code) & 0xFFFF

    def __str__(self) -> str:
        return f"{self.mnemonic or '?'} {','.join(map(str, self.operands))}".rstrip()


def decode(read: Callable[[int], int], address: int) -> Instruction:
    code = bytearray()

    def take(count: int) -> int:
        taken = bytes([read(address + len(code) + index & 0xFFFF) for index in range(count)])
        code.extend(taken)
        return int.from_bytes(taken)

    def operand(form: str) -> Operand:
        number = take(2 if "ab" in form else form.count("i"))
        if form in ("+i", "-i"):
            number = address + len(code) + (number if form == "+i" else -number) & 0xFFFF
        return Operand(form, number)

    if (opcode := take(1)) == PREFIX:
        opcode = opcode << 8 | take(1)
    if not (form := FORMS.get(opcode)):
        return Instruction(address, bytes(code), "")
    operands = tuple(map(operand, form.operands))
    return Instruction(address, bytes(code), form.mnemonic, operands, form.cycles)


def disassemble(code: bytes, start: int) -> Iterator[Instruction]:
    """Each instruction of some bytes that lie from `start` on. One that is cut short has no mnemonic."""
    at = 0
    while at < len(code):
        found = decode(lambda address: int.from_bytes(code[address - start & 0xFFFF :][:1]), start + at)
        yield found if at + len(found.code) <= len(code) else Instruction(start + at, code[at:], "")
        at += len(found.code)
