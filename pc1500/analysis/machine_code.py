"""The machine code in a listing: its instructions for `explain`, and its calls to the ROM for `check`."""

from collections.abc import Iterator
from typing import NamedTuple

from pc1500.analysis.findings import Finding
from pc1500.analysis.outline import Outline
from pc1500.analysis.poked import Block, Poked
from pc1500.analysis.reading import Clause
from pc1500.machine.calls import ROM, STAND_INS, VECTORS
from pc1500.machine.processor import Instruction, decode

_LAST = ("RTN", "RTI", "JMP", "BCH")  # after these the next byte need not be an instruction
_RETURN = 0x9A
_SHORTEST_ROUTINE = 3
_BYTES_IN_A_ROW = 5


class Decoded(NamedTuple):
    instruction: Instruction
    length: int  # with the arguments that a ROM routine takes from after it
    remark: str
    is_doubtful: bool = False


class Disassembly:
    """The instructions that can be reached from the program's CALLs, so that tables are not read as code."""

    def __init__(self, outline: Outline) -> None:
        poked = Poked(outline)
        self.blocks, self.calls = poked.blocks, poked.calls
        self.rows: dict[Block, dict[int, Decoded]] = {block: {} for block in self.blocks}
        order = {clause: index for index, clause in enumerate(outline.clauses)}
        for clause, address in self.calls.items():
            holders = [block for block in self.blocks if address in block.span]
            earlier = [block for block in holders if order[block.sources[0]] < order[clause]]
            for block in earlier[-1:] or holders[:1]:
                self._follow(block, address)
        for block in self.blocks:  # code whose CALL is typed by hand, or is worked out as the program runs
            if not self.rows[block] and len(block.code) >= _SHORTEST_ROUTINE and self._may_be_code(block):
                self._follow(block, block.start or 0)

    def _may_be_code(self, block: Block) -> bool:
        return _RETURN in block.code if block.start is None else block.code[-1] == _RETURN

    def _follow(self, first: Block, entry: int) -> None:
        waiting = [(first, entry)]
        while waiting:
            near, address = waiting.pop()
            holders = (each for each in [near, *self.blocks] if address in each.span)
            block = near if near.start is None and address < len(near.code) else next(holders, None)
            if block and address not in self.rows[block]:
                self.rows[block][address], onward = _read(block, address)
                waiting += [(block, each) for each in onward]


def _read(block: Block, address: int) -> tuple[Decoded, list[int]]:
    """An instruction, and the addresses at which the processor may go on."""
    code = block.code[address - (block.start or 0) :][:_BYTES_IN_A_ROW]
    found = decode(lambda at: (code[at - address & 0xFFFF :] or [0])[0] or 0, address)
    length, name = len(found.code), found.mnemonic
    onward = [] if name in _LAST else [address + length]
    if code[0] is None or length > len(code):
        return Decoded(found._replace(mnemonic="", operands=()), min(length, len(code)), "not known"), []
    if None in code[:length]:
        return Decoded(found._replace(operands=()), length, "with bytes that are not known"), onward
    if not name:
        return Decoded(found, length, "this is no LH5801 instruction", True), []
    last = found.operands[-1] if found.operands else None
    if last and name.startswith("V"):
        vector = int(last.form, 16) if name == "VEJ" else last.number
        target, said = VECTORS.get(vector, ROM[-1]), f"the routine of vector &{vector:02X}"
    elif last and (name in ("SJP", "JMP") or last.form in ("+i", "-i")):
        target, said = last.number, f"&{last.number:04X}"
    else:
        return Decoded(found, length, ""), onward
    if target not in ROM or (block.start is None and last.form in ("+i", "-i")):
        return Decoded(found, length, ""), [*onward, target]
    if not (routine := STAND_INS.get(target)):
        return Decoded(found, length, _lacking(said), True), onward if name == "SJP" else []
    is_sure = name in ("SJP", "VEJ", "VMJ")
    onward = [each + routine.inline for each in onward if routine.returns or not is_sure]
    return Decoded(found, length + routine.inline, f"ROM &{target:04X}: {routine.purpose}"), onward


def _lacking(routine: str) -> str:
    return f"{routine} is in Sharp's ROM, and this machine has no stand-in for it"


def doubts(outline: Outline) -> Iterator[Finding]:
    """The places where a run would stop for want of the ROM. The real machine would go on."""
    code = Disassembly(outline)
    for clause, address in code.calls.items():
        if address in ROM and address not in STAND_INS:
            yield _doubt(clause, _lacking(f"&{address:04X}"))
    for block, rows in code.rows.items() if "call" in outline.kinds else ():
        for address, row in sorted(rows.items()):
            if row.is_doubtful:
                what = (
                    row.instruction if row.instruction.mnemonic else f"&{row.instruction.code.hex().upper()}"
                )
                source = block.sources[address - (block.start or 0)]
                yield _doubt(source, f"the machine code has {what} at {_place(block, address)}: {row.remark}")


def _doubt(clause: Clause, message: str) -> Finding:
    return Finding(clause, clause.start, None, message, "the run stops if it gets there")


def _place(block: Block, address: int) -> str:
    return f"{'+' if block.start is None else '&'}{address:04X}"


def described(outline: Outline, clauses: set[Clause]) -> Iterator[str]:
    """Rows of text about the code that these statements POKE or CALL."""
    code = Disassembly(outline)
    called = {address for clause, address in code.calls.items() if clause in clauses}
    if in_rom := sorted(called & STAND_INS.keys()):
        yield "ROM routines"
        yield from (f"  &{address:04X}  {STAND_INS[address].purpose}" for address in in_rom)
        yield ""
    for block, rows in code.rows.items():
        if rows and (clauses.intersection(block.sources) or called & rows.keys()):
            numbers = dict.fromkeys(str(clause.number) for clause in block.sources)
            where = "an address that is not known" if block.start is None else f"&{block.start:04X}"
            yield f"Machine code at {where}: {len(block.code)} bytes, POKEd in {', '.join(numbers)}"
            yield from _listed(block, rows, code.calls)
            yield ""


def _listed(block: Block, rows: dict[int, Decoded], calls: dict[Clause, int]) -> Iterator[str]:
    address = start = block.start or 0
    while address < start + len(block.code):
        if row := rows.get(address):
            length, text = row.length, str(row.instruction)
            callers = dict.fromkeys(str(clause.number) for clause, to in calls.items() if to == address)
            remark = "; ".join(filter(None, [f"CALL in {', '.join(callers)}" if callers else "", row.remark]))
        else:
            text = remark = ""
            length = next((n for n in range(1, _BYTES_IN_A_ROW) if address + n in rows), _BYTES_IN_A_ROW)
        code = " ".join(
            "??" if byte is None else f"{byte:02X}" for byte in block.code[address - start :][:length]
        )
        yield f"  {_place(block, address)}  {code:16}{text or '(data)':18}{remark}".rstrip()
        address += length
