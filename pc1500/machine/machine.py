"""The whole machine, as its operator meets it: type a line, and see where it stops."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from basic import prompt
from basic.compiler.statements.commands import erase_from
from basic.devices.cassette import Recorder
from basic.devices.protocols import Devices
from basic.errors import BasicError, Halt
from basic.interpreter import Interpreter
from basic.numbers.values import Value
from basic.state.peek import own_character
from basic.state.statement import Statement
from basic.state.stops import Asking, Break, Finished
from basic.state.timing import CYCLES_PER_SECOND
from basic.syntax.tokens import LONGEST_LINE, Line, tokenise
from pc1500.machine.beeper import Beep, Beeper
from pc1500.machine.bus import Bus
from pc1500.machine.clock import Clock
from pc1500.machine.console import Console, State, numbered
from pc1500.machine.display import GRAPHICS, Display, text_of
from pc1500.machine.keyboard import Keyboard
from pc1500.machine.keystrokes import keystrokes
from pc1500.machine.models import MEMORIES, MODELS, ROMS, rom_of, user_ram
from pc1500.machine.plotter import MAX_PAPER_MM, Plotter
from pc1500.machine.ports import Ports
from pc1500.machine.values import to_keystrokes
from pc1500.notice import Notice, Place, caution
from pc1500.tape import Tape, readable

if TYPE_CHECKING:
    from pc1500.machine.calls import Caller

MAX_STEPS = 5_000_000  # statements for each typed line: about a day's work for the real machine
_PRINTS_PICTURED = 8


class Machine:
    """A PC-1500 with a CE-150, just reset, in RUN mode. It never blocks, sleeps or prints.

    `memory` names the RAM module. The `model` "pc1500a" has 4K more with each, and always the `rom` "a04".
    Each `seed` gives RANDOM other dice. With none, or 0, it has only the clock's second, as on the machine.
    Text is in the machine's own codes, where `[` is the root sign and `]` is pi; √ and π are taken too.
    `type` and `run` raise `Halt` at a limit, or at something that is not emulated; the tape is kept.
    """

    def __init__(
        self,
        memory: str = "8K",
        rom: str = "a03",
        *,
        model: str = "pc1500",
        seed: int | None = None,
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
        self.display, self.keyboard = Display(), Keyboard()
        self.clock, self._beeper = Clock(lambda: self.seconds, seed), Beeper(lambda: self.seconds)
        self._plotter = Plotter(max_paper_mm=max_paper_mm)
        ports = Ports(self.keyboard, self._beeper, self.clock, lambda: self.seconds)
        self._bus = Bus(self.display, self._plotter, ports, self.rom)
        parts = self.display, self._beeper, self.keyboard, self.clock, self._bus, self._plotter, recorder
        devices = Devices(*parts, lambda: self.processor)
        self.basic = Interpreter(user_ram(memory, model), devices, self.rom)
        self.basic.memory.system_ram = MODELS[model].system_ram
        self.display.own_character = lambda code: own_character(self.basic, code)
        self._console = Console(self.display, self.keyboard, self.basic)
        self.reserve = self._console.reserve
        self._steps_before = 0

    @cached_property
    def processor(self) -> "Caller":
        from pc1500.machine.calls import Caller  # late: most programs have no CALL

        return Caller(self.basic, self._bus, lambda: self.max_steps)

    # What can be seen

    @property
    def state(self) -> State:
        return self._console.state

    @property
    def error(self) -> BasicError | None:
        """The one on the display."""
        return self._console.error

    @property
    def draft(self) -> str:
        """The line that DEF and the function keys have begun, and that ENTER has yet to end."""
        return self._console.draft.decode("latin-1")

    @property
    def shows_legend(self) -> bool:
        return self._console.readout.shows_legend

    @property
    def shown_key(self) -> int | None:
        """The function key, counted from 0, whose text RESERVE mode shows."""
        return self._console.shown_key

    @property
    def tape(self) -> Tape:
        return self._plotter.tape

    @property
    def is_out_of_paper(self) -> bool:
        """Whether the limit of paper or of ink has been reached."""
        return bool(self._plotter.shortage)

    @property
    def printed(self) -> list[str]:
        """What each PRINT, PAUSE and calculation has shown, without the blanks around it."""
        texts = map(text_of, self.display.history)
        return [GRAPHICS if text is None else readable(text).strip() for text in texts]

    @property
    def notices(self) -> list[Notice]:
        """A caution for each part of system memory that has been used, and is not emulated."""
        return [
            caution(
                f"{use.by} uses &{use.address:04X}, {area.name}, which is not emulated",
                "not-emulated",
                Place(line=use.line),
            )
            for area, use in self.basic.unkept.items()
        ]

    @property
    def beeps(self) -> list[Beep]:
        return self._beeper.beeps

    @property
    def sounds(self) -> list[Beep]:
        """The beeps, and the clicks that programs make by writing to a port."""
        return self._beeper.sounds

    @property
    def seconds(self) -> float:
        """An estimate of how long the real machine would have been busy."""
        return self.basic.cycles / CYCLES_PER_SECOND + self._plotter.seconds + self._beeper.seconds

    @property
    def plotter_seconds(self) -> float:
        return self._plotter.seconds

    @property
    def image(self) -> bytes:
        return self.basic.program.image

    @property
    def mode(self) -> str:
        """RUN, PRO or RESERVE."""
        return self._console.mode

    @property
    def shows_result(self) -> bool:
        """Whether a calculator result, which CL would clear, is on the display."""
        return self._console.shows_result

    @property
    def wants_string(self) -> bool:
        """Whether INPUT waits for a string, or machine code for keys. These are taken as typed."""
        return self.wants_key or bool((question := self._console.question) and "$" in question.place.name)

    @property
    def wants_key(self) -> bool:
        return self._console.wants_key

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
        from pc1500.machine import variables  # late, like all that `pc1500 run` does not need

        return variables.read(self.basic.variables, name)

    def __setitem__(self, name: str, value: object) -> None:
        from pc1500.machine import variables

        variables.write(self.basic.variables, name, value)

    def __repr__(self) -> str:
        return f"<Machine, {self.state.value}, showing {self.display.text!r}>"

    def _repr_svg_(self) -> str:
        """For Jupyter: the last few PRINTs, the display as it is now, and the tape."""
        from pc1500.render import lcd

        displays = list(self.display.history)[-_PRINTS_PICTURED:]
        if text_of(self._console.readout.covered) is None:  # the prompt has replaced what GPRINT drew
            displays.append(self._console.readout.covered)
        if displays[-1:] != [self.display.visible_dots]:
            displays.append(self.display.visible_dots)
        return lcd.to_svg(displays, self.tape)

    # Loading

    def load(self, image: bytes) -> None:
        """Replace the program with a token image. Raises BasicError 13 if it does not fit."""
        self.basic.load(image)
        self._console.settle(Finished())

    def new(self, address: int = 0) -> None:
        """What `NEW address` does in PRO mode. Raises BasicError 25 if a program cannot begin there."""
        erase_from(self.basic, address)
        self._console.settle(Finished())

    def enter(self, lines: Iterable[str]) -> None:
        """Store numbered lines as PRO mode does, but of any length that a stored line can have."""
        self.basic.enter(map(_program_line, lines))
        self._console.settle(Finished())

    def new_roll(self) -> None:
        """Allow `max_paper_mm` again from here. The tape keeps what has been printed."""
        self._plotter.new_roll()

    # Typing and running

    def type(self, line: str) -> State:
        """Type a line and ENTER, or a key as for `submit`, and run until the machine waits again."""
        self.submit(line)
        return self.run()

    def submit(self, line: str) -> State:
        """Type a line and ENTER, but leave a program that it starts to `run`.

        `<MODE>`, `<RESERVE>`, `<CL>`, `<F1>` to `<F6>`, `<SELECT>`, `<RCL>` and `<DEF>A` stand for those
        keys. A line that ends in one gets no ENTER. Text before `<DEF>` is there for AREAD.
        """
        typed = to_keystrokes(line)
        if self.state is State.RUNNING:
            self.press_break()
        self.restart_count()
        try:
            self._console.press(keystrokes(typed, self.wants_string))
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
                if outcome := basic.run(until - basic.steps):
                    self._console.settle(outcome)
                    self._console.take_keys()
            if self.state is State.RUNNING and basic.steps >= last:
                raise Halt(f"the limit of {self.max_steps:,} statements is reached")
        except Halt:
            self._halt()
            raise
        return self.state

    def restart_count(self) -> None:
        """`max_steps` are allowed again from here, as after each typed line."""
        self._steps_before = self.basic.steps
        if "processor" in vars(self):
            self.processor.restart_count()

    def press_break(self) -> None:
        """Stop a program, so that CONT can take it up again."""
        self.keyboard.ahead.clear()
        if self.state is State.RUNNING:
            self._console.settle(self.basic.interrupt())
        elif self.state is not State.READY:
            self._console.settle(Break())

    def _halt(self) -> None:
        self.keyboard.ahead.clear()
        is_typed = self.basic.current.line_number is None and self.state is not State.RUNNING
        self._console.settle(Finished() if is_typed else self.basic.interrupt())


def _program_line(text: str) -> Line:
    line = numbered(tokenise(to_keystrokes(text)))
    if not line or len(line.tokens) > LONGEST_LINE:
        raise BasicError(1, "a program line has a number from 1 up, and at most 254 bytes")
    return line
