"""Stand-ins for the CE-150's entries. Unlike its statements, they work in TEXT and GRAPH mode alike."""

from collections.abc import Iterator
from contextlib import contextmanager

from basic.devices.printer import Printer
from basic.errors import BasicError, Halt
from pc1500.machine.calls.table import stand_in
from pc1500.machine.calls.wiring import Cpu
from pc1500.machine.plotter import PEN_ORDER
from pc1500.tape import WIDTH

_PENS = 4
_DOWN = 0xFF  # in PEN_ORDER
_OFF_PAPER = 0x79E7  # a word: how far the pen would be beyond the paper's edge


@contextmanager
def _as_text(cpu: Cpu) -> Iterator[Printer]:
    """The pen moves, and the coordinates of GRAPH mode do not follow it."""
    printer = _on_paper(cpu)
    graph, printer.graph = printer.graph, False
    try:
        yield printer
    finally:
        printer.graph = graph


def _on_paper(cpu: Cpu) -> Printer:
    if cpu.word(_OFF_PAPER):
        raise Halt(f"the stand-in for &{cpu.p:04X} needs the pen to be on the paper")
    return cpu.state.devices.printer


def _take(cpu: Cpu, length: int) -> bytes:
    """The argument at X, which is left at its last byte."""
    data, cpu.x = cpu.fetch(cpu.x, length), cpu.x + length - 1 & 0xFFFF
    return data


@stand_in(0xA781, "print the character at X, and move X on", 300, carry=True)
def character(cpu: Cpu) -> None:
    cpu.state.devices.printer.write(cpu.fetch(cpu.x, 1))
    cpu.x = cpu.x + 1 & 0xFFFF
    cpu.write(PEN_ORDER, 0)


@stand_in(0xA9F1, "start a new line on the paper", 300)
def new_line(cpu: Cpu) -> None:
    with _as_text(cpu) as printer:
        printer.move_carriage(0)
        printer.feed(1)
    cpu.write(PEN_ORDER, 0)


@stand_in(0xAA04, "feed the paper by the number of lines in the word at X", 300)
def feed(cpu: Cpu) -> None:
    with _as_text(cpu) as printer:
        printer.feed(lines := int.from_bytes(_take(cpu, 2), signed=True))
    cpu.carry = lines < 0
    cpu.write(PEN_ORDER, 0)


@stand_in(0xA519, "choose the pen UL", 300)
def colour(cpu: Cpu) -> None:
    if cpu.ul >= _PENS:
        raise BasicError(79, f"there is no pen {cpu.ul}")
    cpu.state.devices.printer.select_pen(cpu.ul)
    cpu.write(PEN_ORDER, 0)


@stand_in(0xA8DD, "move the pen by dx and dy at X: their high bytes, then their low ones", 300, carry=True)
def drive(cpu: Cpu) -> None:
    printer, steps = cpu.state.devices.printer, _take(cpu, 4)
    dx, dy = (int.from_bytes(word, signed=True) for word in (steps[0::2], steps[1::2]))
    if not (printer.graph or 0 <= printer.carriage + dx <= WIDTH):
        raise Halt("the stand-in for &A8DD cannot run the pen into the paper's edge in TEXT mode")
    x, y = printer.position
    if cpu.read(PEN_ORDER) == _DOWN:
        printer.draw([(x, y), (x + dx, y + dy)])
    else:
        printer.move_to((x + dx, y + dy))


@stand_in(0xAAE3, "lower the pen if &79E9 holds &FF, or else lift it", 10_000)
def pen(cpu: Cpu) -> None:
    """The next move draws or not by the same byte, so only the time passes here."""


@stand_in(0xA769, "switch the plotter's motors off", 17_000)
def motors_off(cpu: Cpu) -> None:
    """Only the time passes."""


@stand_in(0xABEF, "make the pen's place the origin, ready for drawing", 300)
@stand_in(0xACBB, "make the pen's place the origin, ready for text", 300)
def reset(cpu: Cpu) -> None:
    printer = _on_paper(cpu)
    printer.graph, printer.position, printer.rotation, printer.line_type = False, (0, 0), 0, 0
