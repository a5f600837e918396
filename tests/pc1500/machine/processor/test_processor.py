"""Small routines whose results are known from arithmetic. The firmware tests try the whole table."""

import random

import pytest

from pc1500.machine.processor import PORTS, Processor, UnknownInstruction, disassemble
from pc1500.machine.processor.operations import OPERATIONS
from pc1500.machine.processor.table import FORMS

START = 0x4000


def run(code, memory=None, **registers):
    memory = memory or bytearray(2 * PORTS)
    code = bytes.fromhex(code)
    memory[START : START + len(code)] = code
    cpu = Processor(memory.__getitem__, memory.__setitem__)
    vars(cpu).update(registers, p=START, s=0x7000)
    cpu.run(10_000, stops={START + len(code)})
    return cpu, memory


def test_every_form_has_an_operation_and_the_manuals_count_of_opcodes():
    assert {form.mnemonic for form in FORMS.values()} <= OPERATIONS.keys()
    assert len(FORMS) == 311  # of which one is not in the manual, and two copy X to itself


def test_binary_and_decimal_sums_with_their_flags():
    chance = random.Random(5801)
    for _ in range(300):
        first, second, carry = chance.randrange(100), chance.randrange(100), chance.random() < 0.5
        memory = bytearray(PORTS)
        memory[0] = int(str(second), 16)
        for code, total in (("8C", first + second + carry), ("0C", first - second + carry + 99)):
            cpu, _ = run(code, memory, a=int(str(first), 16), carry=carry)
            assert (f"{cpu.a:02X}", cpu.carry) == (f"{total % 100:02}", total > 99)
        cpu, _ = run(f"B3 {second:02X}", a=first, carry=carry)
        assert (cpu.a, cpu.overflow) == (first + second + carry, first + second + carry > 127)


def test_a_loop_copies_a_block_and_counts_its_cycles():
    memory = bytearray(PORTS)
    memory[0x100:0x104] = b"PC15"
    cpu, _ = run("6A03 F5 8803", memory, x=0x100, y=0x200)
    assert memory[0x200:0x205] == b"PC15\0"
    assert cpu.cycles == 6 + 4 * 7 + 3 * 11 + 8


def test_a_call_returns_and_the_second_space_is_apart():
    cpu, memory = run("BE4005 8E06 B507 FD0E 9A 38", x=0x1234)
    assert (memory[PORTS + 0x1234], memory[0x1234], cpu.s) == (7, 0, 0x7000)


def test_code_that_changes_itself_is_read_again():
    assert run("6A02 B501 EF400301 8808")[0].a == 3


def test_an_unknown_opcode_is_named():
    with pytest.raises(UnknownInstruction, match="&FF at &4001"):
        run("38 FF")


def test_disassembly():
    found = disassemble(bytes.fromhex("4879 FDE9F00F80 9B09 F2 BEE6"), START)
    assert list(map(str, found)) == ["LDI XH,&79", "ANI #(&F00F),&80", "BZS &4000", "VEJ F2", "?"]
