"""The CE-150 as the machine has it: the mechanism, and its work area for PEEK and POKE."""

from basic.errors import BasicError, Halt
from pc1500.tape import Tape
from pc1500.tape.plotter import MAX_PAPER_MM as MAX_PAPER_MM
from pc1500.tape.plotter import Mechanism

PEN_ORDER = 0x79E9  # machine code sets it to draw
_SETTINGS = {
    PEN_ORDER: "pen_order",
    0x79EA: "line_type",
    0x79F2: "rotation",
    0x79F3: "colour",
    0x79F4: "size",
}
_POSITION, _CARRIAGE, _MODE = 0x79E0, 0x79E6, 0x79F0


class PicturedTape(Tape):
    """A tape that Jupyter shows as a picture."""

    def _repr_svg_(self) -> str:
        from pc1500.render.svg import to_svg

        return to_svg(self)


class Plotter(Mechanism):
    """The `Printer` of the language."""

    error, halt = BasicError, Halt

    def __init__(self, max_paper_mm: float = MAX_PAPER_MM) -> None:
        super().__init__(max_paper_mm)
        self.tape = PicturedTape()
        self.pen_order = 0

    def rest(self) -> None:
        super().rest()
        self.pen_order = 0

    def peek(self, address: int) -> int | None:
        """A byte of the CE-150's work area, or None for one that is not emulated."""
        if address in _SETTINGS:
            return int(getattr(self, _SETTINGS[address]))
        if _POSITION <= address <= _CARRIAGE + 2:
            return self._counters()[address - _POSITION]
        return 255 * self.graph if address == _MODE else None

    def poke(self, address: int, value: int) -> None:
        if address in _SETTINGS:
            name = _SETTINGS[address]
            if name == "colour":
                self._pen_offset += self.colour - value
            setattr(self, name, min(value, 3) if name == "rotation" else value)
        elif address == _MODE:
            self.graph = bool(value)
        elif _POSITION <= address < _POSITION + 4:
            counters = self._counters()
            counters[address - _POSITION] = value
            x, y = (int.from_bytes(counters[at : at + 2], signed=True) for at in (0, 2))
            self.position = x, y

    def _counters(self) -> bytearray:
        """The coordinates, the paper wound back (from 1), the carriage, and its distance off the paper."""
        words = *self.position, self._y - self.tape.end + 1
        counters = bytearray(b"".join((word & 0xFFFF).to_bytes(2, "big") for word in words))
        return (
            counters + bytes([self.carriage]) + (abs(self._x - self.carriage) & 0xFFFF).to_bytes(2, "little")
        )
