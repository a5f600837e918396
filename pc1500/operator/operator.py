"""The operator types each line, lets the machine run, and reports what happens."""

import re
import signal
import time
from collections.abc import Callable, Iterable
from typing import Protocol

from basic.errors import BasicError, Halt
from basic.state.stops import Asking
from basic.syntax.keywords import token
from basic.syntax.tokens import tokenise
from pc1500.analysis.diagnosis import describe_halt
from pc1500.files import InputError, signals
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.listing import line_text, machine_codes
from pc1500.machine import LONGEST_TYPED_LINE, Machine, State
from pc1500.machine.capitals import capitals, capitals_outside_strings
from pc1500.operator.events import GRAPHICS, Event, Kind
from pc1500.operator.pace import Pace
from pc1500.tape import readable

FRAME = 0.025  # seconds of work, after which a face has its turn
MOST_ENTERS = 20_000  # pressed in a row for a program that goes on printing

Fault = BasicError | Halt

_STEPS_UNWATCHED, _STEPS_WATCHED = 2000, 100  # between looks at the clock
_BREAK = re.compile(r" BREAK IN \d+|\d+:")  # the second is TRON's
_NUMBERED = re.compile(r"\s*0*[1-9]")
_LOOKS_LIKE_A_LINE = re.compile(rb'\d+(?:[A-DF-Z"]|E\D|[\xe0-\xff][\x80-\xff])')


class Driven(Protocol):
    """The machine, or a tracer that stands in for it."""

    def submit(self, line: str) -> State: ...

    def run(self, steps: int) -> State: ...


class Operator:
    """Without `report` nothing is put into words. With a `pace`, a person is watching.

    `presses_enter` goes on wherever PRINT waits, and `mode_key` says how this face's user presses MODE.
    """

    def __init__(
        self,
        machine: Machine,
        report: Callable[[Event], None] | None = None,
        *,
        pace: Pace | None = None,
        presses_enter: bool = False,
        mode_key: str = "type <MODE>",
    ) -> None:
        self.machine, self.pace = machine, pace
        self.driven: Driven = machine
        self.fault: Fault | None = None  # what has stopped the last line
        self.enters_pressed = 0  # since the last line
        self._report, self._presses_enter, self._mode_key = report, presses_enter, mode_key
        self._now = pace.now if pace else time.monotonic
        self._steps_before = 0
        self._has_draft = False  # DEF keys have typed keywords, and the line is not finished
        if report:
            machine.display.on_print = lambda: self.say(Kind.SHOWN, self._display(GRAPHICS))

    # Typing

    def type(self, text: str, *, shifts: bool = False) -> None:
        """Type a line as people write it, or a key such as `<MODE>`. `advance` or `work` then runs it.

        Small letters are capitals, except in strings, remarks and the answer to a string's INPUT.
        With `shifts`, such an answer is in capitals too if it has none, as the machine's own keys give it.
        """
        machine, line = self.machine, machine_codes(text).decode("latin-1")
        if not machine.wants_string:
            line = capitals_outside_strings(line)
        elif shifts and line.islower():
            line = capitals(line)
        self._echo(text)
        if len(line) <= LONGEST_TYPED_LINE or machine.wants_string:
            self.press(line)
        elif machine.mode == "PRO" and _NUMBERED.match(line):  # owners entered such lines in several passes
            self._attempt(lambda: machine.enter([line]))
        else:
            raise InputError(f"the machine takes at most {LONGEST_TYPED_LINE} characters at a time")

    def press(self, line: str) -> None:
        """Type exactly these codes."""
        machine = self.machine
        was_asked, mode = machine.state is State.INPUT, machine.mode
        self.enters_pressed, self._steps_before = 0, machine.basic.steps
        if self.pace:
            self.pace.start_afresh()
        self._submit(line)
        if self._report:
            self._comment(line, b"" if was_asked else tokenise(line.encode("latin-1")), mode)

    def press_break(self) -> None:
        if self.machine.state is not State.READY:
            self._attempt(self.machine.press_break)

    def load(self, image: bytes) -> None:
        """Put a program in memory. Raises BasicError if it does not fit."""
        self.machine.load(image)
        self.fault = None

    # Running

    @property
    def is_busy(self) -> bool:
        """Whether there is more to do before the next line."""
        state = self.machine.state
        return state is State.RUNNING or (state is State.PAUSED and self._presses_enter)

    def advance(self) -> float:
        """Run for a frame at most. Returns the real seconds until there is more to do."""
        deadline = self._now() + FRAME
        while self.is_busy and self._now() < deadline:
            if self.pace and (seconds := self.pace.ahead()):
                return seconds
            self._step()
        return 0

    def work(self, idle: Callable[[float], object] | None = None) -> None:
        """Run until a line is wanted. Between frames `idle` has its turn, and the seconds that it may take.

        Ctrl-C is BREAK, so the statement in hand is finished first. Unless a person is there to go on
        from the break, the signal then takes its usual course.
        """
        if not self.is_busy:
            return
        with signals.deferred() as received:
            while self.is_busy and not received:
                seconds = min(self.advance(), FRAME)
                if idle or seconds:
                    (idle or time.sleep)(seconds)
        if received:
            self.press_break()
        for number in received:
            if not (self.pace and number == signal.SIGINT):
                signal.raise_signal(number)

    def follow(self, lines: Iterable[str], idle: Callable[[float], object] | None = None) -> Fault | None:
        """Type each line when the machine waits, as far as the first fault."""
        for line in lines:
            self.type(line)
            self.work(idle)
            if self.fault:
                break
        return self.fault

    def _step(self) -> None:
        if self.machine.state is State.RUNNING:
            self._attempt(lambda: self.driven.run(self._steps_at_a_time()))
        else:
            self._attempt(self._press_enter)

    def _steps_at_a_time(self) -> int:
        if not self.pace:
            return _STEPS_UNWATCHED
        may_turn_slow = token("INKEY$") in self.machine.image
        return 1 if self.pace.is_slow or may_turn_slow else _STEPS_WATCHED

    def _press_enter(self) -> None:
        machine = self.machine
        if self.enters_pressed >= MOST_ENTERS or machine.basic.steps - self._steps_before > machine.max_steps:
            machine.press_break()
            raise Halt("the limit is reached for a program that goes on printing to the display")
        self.enters_pressed += 1
        self.driven.submit("")

    def _submit(self, line: str) -> None:
        self._attempt(lambda: self.driven.submit(line))

    def _attempt(self, action: Callable[[], object]) -> None:
        """Do something to the machine, and report it if that leaves the machine stopped."""
        machine = self.machine
        try:
            action()
            self.fault = machine.error
        except (BasicError, Halt) as fault:
            self.fault = fault
        if not self._report:
            return
        if self.fault:
            self.say(Kind.HALT if isinstance(self.fault, Halt) else Kind.ERROR, self.explanation())
        elif machine.state is State.READY and machine.upcoming and _BREAK.fullmatch(self._display()):
            self.say(Kind.BREAK, self._display().strip())

    # Reporting

    def say(self, kind: Kind, text: str) -> None:
        if self._report:
            self._report(Event(kind, text))

    def explanation(self) -> str:
        """The fault in full: the message, the cause, the line with a caret, and any hint."""
        if isinstance(self.fault, BasicError):
            from pc1500.analysis.advice import explain_error  # late: most runs have no error

            return explain_error(self.fault, self.machine.image)
        return describe_halt(self.fault, self.machine) if self.fault else ""

    @property
    def prompt(self) -> str:
        """What stands before the next line: INPUT's question, or the keywords that DEF keys have typed."""
        machine, stopped = self.machine, self.machine.basic.suspended
        if machine.state is State.PAUSED:
            return "(Enter) "
        if machine.state is not State.INPUT or not (stopped and isinstance(question := stopped.stop, Asking)):
            return "> " + (self._display()[:-1] if self._has_draft else "")
        text = "" if machine.error else self._display()
        text = text or readable(question.prompt.decode("latin-1")) + "_" * question.stays
        return text[:-1] if text.endswith("_") else text + " "

    def show_listing(self, number: int | None = None) -> None:
        for line in basic_lines(self.machine.image):
            if number in (None, line.number):
                self.say(Kind.LISTED, f"{line.number} {line_text(line.tokens)}")

    def _echo(self, text: str) -> None:
        if self._report and text not in ("", "<MODE>", "<CL>"):
            self.say(Kind.TYPED, self.prompt + text)

    def _comment(self, line: str, tokens: bytes, mode_before: str) -> None:
        """Add what the display's 26 characters cannot tell about a typed line."""
        machine = self.machine
        self._has_draft = "<DEF>" in line and machine.state is State.READY and self._display().endswith("_")
        if line == "<MODE>" and machine.mode == mode_before:
            self.say(Kind.NOTE, "LOCK has disabled the MODE key; UNLOCK frees it.")
        elif machine.error and mode_before == "RUN" and _LOOKS_LIKE_A_LINE.match(tokens):
            self.say(Kind.NOTE, f"A numbered line is stored only in PRO mode: {self._mode_key}.")
        elif tokens.startswith(token("LIST")) and not machine.error:
            number = re.match(r"\d+", self._display())
            self.show_listing(int(number[0]) if number and tokens[2:] else None)

    def _display(self, graphics: str = "") -> str:
        text = self.machine.display.text
        return graphics if text is None else readable(text)
