"""The whole machine, as its operator meets it: type a line, and see where it stops."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import Any

from basic import prompt
from basic.devices.cassette import Recorder
from basic.devices.protocols import Devices
from basic.errors import BasicError, Halt
from basic.interpreter import Interpreter, Outcome
from basic.numbers.values import Value
from basic.state import addresses
from basic.state.statement import Statement
from basic.state.stops import Asking, Break, Finished, Listed, Shown
from basic.state.timing import CYCLES_PER_SECOND
from basic.syntax.keywords import token
from basic.syntax.tokens import LAST_LINE_NUMBER, LONGEST_LINE, Line, tokenise
from pc1500.machine import variables
from pc1500.machine.beeper import Beep, Beeper
from pc1500.machine.bus import Bus
from pc1500.machine.clock import Clock
from pc1500.machine.display import Display, text_of
from pc1500.machine.keyboard import Keyboard
from pc1500.machine.models import MEMORIES, MODELS, ROMS, rom_of, user_ram
from pc1500.machine.plotter import MAX_PAPER_MM, Plotter
from pc1500.machine.readout import Readout
from pc1500.machine.values import to_keystrokes
from pc1500.render import lcd
from pc1500.tape import Tape, readable

MAX_STEPS = 5_000_000  # statements for each typed line: about a day's work for the real machine
LONGEST_TYPED_LINE = 79
_PRINTS_PICTURED = 8
_OVERFLOWING_NUMBER = 65540  # between the last line number and this, a typed number is only a number

_DEF_KEYWORDS = dict(
    zip(
        "QWERTYUIOP",
        ("INPUT", "PRINT", "USING", "GOTO", "GOSUB", "RETURN", "CSAVE", "CLOAD", "MERGE", "LIST"),
        strict=True,
    )
)


class State(Enum):
    READY = "ready"  # for a command
    INPUT = "input"  # INPUT waits for its line
    PAUSED = "paused"  # PRINT waits for ENTER
    RUNNING = "running"


class Machine:
    """A PC-1500 with a CE-150, just reset, in RUN mode. It never blocks, sleeps or prints.

    `memory` names the RAM module. The `model` "pc1500a" has 4K more with each, and always the `rom` "a04".
    Text is in the machine's own codes, where `[` is the root sign and `]` is pi; √ and π are taken too.
    `type` and `run` raise `Halt` at a limit, or at something that is not emulated; the tape is kept.
    """

    def __init__(
        self,
        memory: str = "8K",
        rom: str = "a03",
        *,
        model: str = "pc1500",
        max_steps: int = MAX_STEPS,
        max_paper_mm: int = MAX_PAPER_MM,
        recorder: Recorder | None = None,
    ) -> None:
        if memory not in MEMORIES or rom not in ROMS:
            raise ValueError(f"memory is one of {', '.join(MEMORIES)}, and rom one of {', '.join(ROMS)}")
        if model not in MODELS:
            raise ValueError(f"model is one of {', '.join(MODELS)}")
        self.memory, self.model, self.rom = memory, model, rom_of(model, rom)
        self.max_steps = max_steps
        self.state = State.READY
        self.error: BasicError | None = None  # the one on the display
        self.display, self.keyboard = Display(), Keyboard()
        self.clock, self._beeper = Clock(lambda: self.seconds), Beeper(lambda: self.seconds)
        self._plotter = Plotter(max_paper_mm=max_paper_mm)
        bus = Bus(self.display, self._plotter, self.rom)
        devices = Devices(self.display, self._beeper, self.keyboard, self.clock, bus, self._plotter, recorder)
        self.basic = Interpreter(user_ram(memory, model), devices, self.rom)
        vars(self.basic.memory)["system_ram"] = MODELS[model].system_ram
        self._outcome: Outcome = Finished()
        self._draft = b""  # typed so far, by DEF keys
        self._is_broken = False  # the stopped program now wants CONT, not ENTER
        self._readout = Readout(self.display, self.basic)
        self._steps_before = 0
        self._settle(Finished())

    # What can be seen

    @property
    def tape(self) -> Tape:
        return self._plotter.tape

    @property
    def printed(self) -> list[str]:
        """What each PRINT, PAUSE and calculation has shown, without the blanks around it."""
        texts = map(text_of, self.display.history)
        return ["(graphics)" if text is None else readable(text).strip() for text in texts]

    @property
    def beeps(self) -> list[Beep]:
        return self._beeper.beeps

    @property
    def seconds(self) -> float:
        """An estimate of how long the real machine would have been busy."""
        return self.basic.cycles / CYCLES_PER_SECOND + self._plotter.seconds + self._beeper.seconds

    @property
    def image(self) -> bytes:
        return self.basic.program.image

    @property
    def mode(self) -> str:
        return "RUN" if self.basic.memory.ram[addresses.MODE] & addresses.RUN_MODE else "PRO"

    @property
    def shows_result(self) -> bool:
        """Whether a calculator result, which CL would clear, is on the display."""
        return isinstance(self._outcome, Shown) and self.basic.current.line_number is None

    @property
    def wants_string(self) -> bool:
        """Whether INPUT waits for a string, which is taken as typed."""
        return self._question is not None and "$" in self._question.place.name

    @property
    def upcoming(self) -> Statement | None:
        """The statement that a running or stopped program takes next."""
        if self.state is State.RUNNING:
            return self.basic.statement_at(self.basic.position)
        if not (stopped := self.basic.suspended):
            return None
        return (
            stopped.statement
            if isinstance(stopped.stop, Asking)
            else self.basic.statement_at(stopped.position)
        )

    def evaluate(self, expression: str) -> Value:
        """The value of an expression, without touching the display. Raises BasicError."""
        return prompt.evaluate(self.basic, tokenise(to_keystrokes(expression)))

    def __getitem__(self, name: str) -> Any:
        """A variable `A` or `A$`, an element `A(3)`, or a copy of the whole array `A()`."""
        return variables.read(self.basic.variables, name)

    def __setitem__(self, name: str, value: object) -> None:
        variables.write(self.basic.variables, name, value)

    def __repr__(self) -> str:
        return f"<Machine, {self.state.value}, showing {self.display.text!r}>"

    def _repr_svg_(self) -> str:
        """For Jupyter: the last few PRINTs, the display as it is now, and the tape."""
        displays = list(self.display.history)[-_PRINTS_PICTURED:]
        if text_of(self._readout.covered) is None:  # the prompt has replaced what GPRINT drew
            displays.append(self._readout.covered)
        if displays[-1:] != [self.display.visible_dots]:
            displays.append(self.display.visible_dots)
        return lcd.to_svg(displays, self.tape)

    # Loading

    def load(self, image: bytes) -> None:
        """Replace the program with a token image. Raises BasicError 13 if it does not fit."""
        self.basic.load(image)
        self._settle(Finished())

    def enter(self, lines: Iterable[str]) -> None:
        """Store numbered lines as PRO mode does, but of any length that a stored line can have."""
        for text in lines:
            line = _numbered(tokenise(to_keystrokes(text)))
            if not line or len(line.tokens) > LONGEST_LINE:
                raise BasicError(1, "a program line has a number from 1 up, and at most 254 bytes")
            self.basic.enter(line)
        self._settle(Finished())

    # Typing and running

    def type(self, line: str) -> State:
        """Type a line and ENTER, or a key as for `submit`, and run until the machine waits again."""
        self.submit(line)
        return self.run()

    def submit(self, line: str) -> State:
        """Type a line and ENTER, but leave a program that it starts to `run`.

        `<MODE>`, `<CL>` and `<DEF>A` stand for those keys. Text before `<DEF>` is there for AREAD.
        """
        typed = to_keystrokes(line)
        if self.state is State.RUNNING:
            self.press_break()
        if isinstance(self._outcome, Break):
            self._readout.uncover()
        if self.error or line == "<CL>":
            self._clear()
        self._steps_before = self.basic.steps
        try:
            if line == "<MODE>":
                self._switch_mode()
            elif key := re.fullmatch(rb"(?s)(.*)<DEF>([A-Z =])", typed):
                self._press_def(key[1], key[2].decode())
            elif line != "<CL>":
                self._settle(self._press_enter(typed))
        except Halt:
            self._halt()
            raise
        return self.state

    def run(self, steps: int | None = None) -> State:
        """Let a running program go on until it waits, or for at most so many statements."""
        basic = self.basic
        last = self._steps_before + self.max_steps
        until = last if steps is None else min(last, basic.steps + steps)
        try:
            while self.state is State.RUNNING and basic.steps < until:
                self._settle(basic.run(until - basic.steps))
            if self.state is State.RUNNING and basic.steps >= last:
                raise Halt(f"the limit of {self.max_steps:,} statements is reached")
        except Halt:
            self._halt()
            raise
        return self.state

    def press_break(self) -> None:
        """Stop a program, so that CONT can take it up again."""
        if self.state is State.RUNNING:
            self._settle(self.basic.interrupt())
        elif self.state is not State.READY:
            self._settle(Break())

    def _halt(self) -> None:
        is_typed = self.basic.current.line_number is None and self.state is not State.RUNNING
        self._settle(Finished() if is_typed else self.basic.interrupt())

    @property
    def _question(self) -> Asking | None:
        stop = self.basic.suspended.stop if self.basic.suspended and not self._is_broken else None
        return stop if isinstance(stop, Asking) else None

    def _press_enter(self, typed: bytes) -> Outcome:
        text, self._draft = self._draft + typed, b""
        if question := self._question:
            text = text[: LONGEST_TYPED_LINE - question.stays * len(question.prompt)]
            if text:
                self._readout.answer(question, text)
            return prompt.answer(self.basic, question, text)
        if not text:
            if not self.basic.suspended or self._is_broken or self.mode == "PRO":
                return Finished()
            self.basic.resume()
            return None
        self._readout.typed(text := text[:LONGEST_TYPED_LINE])
        if not (tokens := tokenise(text)):
            return Finished()
        try:
            if self.mode == "PRO" and (line := _numbered(tokens)):
                self.basic.enter(line)
                return Listed(line) if line.tokens else Finished()
        except BasicError as error:
            return error
        return prompt.command(self.basic, tokens)

    def _press_def(self, typed: bytes, key: str) -> None:
        text, shown, self._draft = self._draft + typed, self._outcome, b""
        if key in _DEF_KEYWORDS or self.mode == "PRO":
            self._draft = text + (token(_DEF_KEYWORDS[key]) if key in _DEF_KEYWORDS else key.encode())
            self._outcome = Finished()
            return self._readout.typed(self._draft)
        if text:
            self._readout.typed(text)
        result = shown.value if isinstance(shown, Shown) and not text else None
        return self._settle(prompt.start_at_label(self.basic, key.encode(), text, result))

    def _switch_mode(self) -> None:
        ram = self.basic.memory.ram
        if ram[addresses.UNLOCKED]:
            ram[addresses.MODE] = ram[addresses.MODE] & 0x0F | (
                addresses.PRO_MODE if self.mode == "RUN" else addresses.RUN_MODE
            )
            self._is_broken |= bool(self._question)
            self._draft = b""
            self._settle(Finished())

    def _clear(self) -> None:
        self._draft = b""
        if not (question := self._question):
            return self._settle(Finished())
        if self.error:
            self.display.clear()
        self.error = None
        return self._readout.ask_again(question)

    def _settle(self, outcome: Outcome) -> None:
        """Show why the interpreter has stopped, and note what the next line will mean."""
        self._outcome, self.error = outcome, outcome if isinstance(outcome, BasicError) else None
        self._readout.show(outcome)
        is_paused = isinstance(outcome, Shown) and not self.shows_result
        if outcome is None or is_paused or isinstance(outcome, Asking | Break):
            self._is_broken = isinstance(outcome, Break)
        if outcome is None:
            self.state = State.RUNNING
        else:
            self.state = State.INPUT if self._question else State.PAUSED if is_paused else State.READY


def _numbered(tokens: bytes) -> Line | None:
    digits = re.match(rb"0*([1-9]\d*)", tokens)
    if not digits:
        return None
    if (number := int(digits[1][:6])) >= _OVERFLOWING_NUMBER:
        raise BasicError(30)
    return Line(number, tokens[digits.end() :]) if number <= LAST_LINE_NUMBER else None
