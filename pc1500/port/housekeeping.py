"""MEM, STATUS and PEEK, where a program only asks about the machine or about its last error."""

from basic.state import addresses
from pc1500.machine.bus import ROM_START, is_known
from pc1500.port.conditions import Binding, Source
from pc1500.port.effects import EVERYTHING, set_by
from pc1500.port.program import Program
from pc1500.port.runtime.memory import READABLE
from pc1500.port.steps import Step
from pc1500.port.terms import Term

_LAYOUT = range(addresses.RAM_FIRST_PAGE, addresses.PROGRAM_END + 2)  # where RAM and the program lie
_NUMBER_BYTES, _STRING_BYTES = 15, 23  # of a variable with a longer name


def source(program: Program, step: Step | None, term: Term) -> Source | None:
    """None if the term is something else, or only the machine can answer it."""
    which = term.args[0].number if term.args else 0
    if which is None or term.op not in ("PEEK", "MEM", "STATUS"):
        return None
    if term.op == "PEEK":
        return _peek(program, int(which))
    if which >= 4:
        return _previous_line(program, step) if step else None
    name = program.figure(f"STATUS_{which:.0f}" if which else "MEM", f"STATUS {which}")
    if name and which >= 3:
        return _variables_start(program, step, name) if step else None
    return Source(name) if name else None


def _peek(program: Program, address: int) -> Source | None:
    if address == addresses.ERROR_NUMBER:
        return Source("error_number()")
    if address - addresses.ERROR_LINE in (0, 1):
        return Source(f"error_line() {'//' if address == addresses.ERROR_LINE else '%'} 256", Binding.PRODUCT)
    if address in READABLE:
        return Source(f"peek(0x{address:X})")
    is_constant = address in _LAYOUT or (address >= ROM_START and is_known(address))
    name = is_constant and program.figure(f"PEEK_{address:X}", f"PEEK {address}")
    return Source(name) if name else None


def _variables_start(program: Program, step: Step, top: str) -> Source:
    """STATUS 3. A simple variable takes room from its first assignment, which a port does not watch."""
    setters = [(each, name) for each in program.steps for name in set_by(each) - {EVERYTHING}]
    roomy = [(each, name) for each, name in setters if len(name.rstrip("$")) > 1 and "." not in name]
    if roomy:
        text = (
            "STATUS 3 counts the simple variables that earlier lines set, so it may differ from the machine's"
        )
        program.note(text, "memory", step.line)
    earlier = {name for each, name in roomy if each.index < step.index}
    size = sum(_STRING_BYTES if "$" in name else _NUMBER_BYTES for name in earlier)
    return Source(f"{top} - array_bytes()" + (f" - {size}" if size else ""), Binding.SUM)


def _previous_line(program: Program, step: Step) -> Source | None:
    """STATUS 4: the line of the statement that ran last, which at a handler's start is the error's."""
    before = program.outline.clauses[step.index - 1]
    if step.index not in program.jumped_to:
        return None if before.kind in ("gosub", "on", "for_") else Source(str(before.number))
    is_first = step is step.routine.steps[0] and "handler" in step.routine.roles
    return Source("error_line()") if is_first else None
