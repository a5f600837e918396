"""What the machine itself writes on the display: the prompt, messages, and the line being typed."""

from basic.devices.protocols import CELL, CELLS, COLUMNS
from basic.errors import BasicError
from basic.interpreter import Interpreter, Outcome
from basic.state import addresses
from basic.state.stops import Asking, Break, Finished, Listed
from basic.syntax.tokens import spell
from pc1500.machine.display import Display

_CURSOR = b"_"


class Readout:
    def __init__(self, display: Display, basic: Interpreter) -> None:
        self._display, self._basic = display, basic
        self.covered = bytes(COLUMNS)  # what was on the display when the machine last stopped
        self._under_break = bytes(COLUMNS)
        self._under_legend: bytes | None = None
        self._answer_width = 0

    def show(self, outcome: Outcome) -> None:
        self._under_legend = None
        self.covered = self._display.visible_dots
        match outcome:
            case Finished():
                self._display.show(b">")
            case BasicError():
                self._display.show(f" {outcome}".encode())
            case Break():
                self._under_break = bytes(self._display.dots)
                self._display.show(
                    (b"%d:" if outcome.traced else b" BREAK IN %d") % self._basic.previous_line
                )
            case Listed():
                self._display.show(b"%d:%s" % (outcome.line.number, spell(outcome.line.tokens)))
            case Asking():
                self._answer_width = 0
                self._at_cursor(outcome.prompt, is_typing=outcome.stays)

    def uncover(self) -> None:
        """The next key takes BREAK's message away again."""
        self._display.dots[:] = self._under_break

    @property
    def shows_legend(self) -> bool:
        return self._under_legend is not None

    def show_legend(self, legend: bytes) -> None:
        self._under_legend = self._under_legend or bytes(self._display.dots)
        self._display.show(legend)

    def remove_legend(self) -> bool:
        """Returns whether it was there."""
        under, self._under_legend = self._under_legend, None
        if under:
            self._display.dots[:] = under
        return bool(under)

    def typed(self, text: bytes) -> None:
        self._display.show((spell(text) + _CURSOR)[-CELLS:])

    def answer(self, question: Asking, text: bytes) -> None:
        self._at_cursor(question.prompt * question.stays + spell(text), is_typing=True)

    def ask_again(self, question: Asking) -> None:
        prompt = question.prompt * question.stays
        self._at_cursor(prompt or b"?", is_typing=bool(prompt))

    def _at_cursor(self, text: bytes, is_typing: bool) -> None:
        """INPUT writes from the cursor, scrolls as it is typed, and blanks only what it has written."""
        column = self._basic.memory.ram[addresses.CURSOR]
        if is_typing or len(text) < CELLS:  # the length of a prompt that fills the display is not noted
            self._answer_width = max(self._answer_width, len(text) + 1)
        if is_typing:
            text = (text + _CURSOR)[-((COLUMNS - column) // CELL) :]
        self._display.write(column, text.ljust(self._answer_width))
