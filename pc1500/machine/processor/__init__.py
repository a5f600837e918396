"""The LH5801, the machine's eight-bit processor.

`table.py` lists its instructions, `decoding.py` finds one in memory, `operations.py` says what each does to
the registers of `registers.py`, and `processor.py` is the loop.
"""

from pc1500.machine.processor.decoding import Instruction, decode, disassemble
from pc1500.machine.processor.processor import Processor, UnknownInstruction
from pc1500.machine.processor.registers import PORTS

__all__ = ["PORTS", "Instruction", "Processor", "UnknownInstruction", "decode", "disassemble"]
