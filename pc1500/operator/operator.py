"""The operator types each line, lets the machine run, and reports what happens."""

import os
import re
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol

from basic.errors import BasicError, Halt
from basic.state.routine import IN_ROUTINE
from basic.syntax.keywords import token
from pc1500.analysis.diagnosis import describe_halt
from pc1500.files import InputError, signals
from pc1500.formats.programs import ce158_words
from pc1500.formats.programs.listing import machine_codes
from pc1500.machine import LONGEST_TYPED_LINE, Machine, State
from pc1500.machine.capitals import capitals, capitals_outside_strings
from pc1500.machine.display import GRAPHICS
from pc1500.operator import wording
from pc1500.operator.events import FLAG, Event, Kind
from pc1500.operator.later_rom import Rerun
from pc1500.operator.pace import Pace
from pc1500.operator.waiting import Lookout

FRAME = 0.025  # seconds of work, after which a face has its turn
MOST_ENTERS = 20_000  # pressed in a row for a program that goes on printing

Fault = BasicError | Halt

_STEPS_UNWATCHED, _STEPS_WATCHED = 2000, 100  # between looks at the clock
_STEPS_IN_ROUTINE = 25  # of machine code, which are far shorter than statements
_BREAK = re.compile(r" BREAK IN \d+|\d+:")  # the second is TRON's
_DEF_SPACE = re.compile("(?i)<DEF><SPACE>$")
_NUMBERED = re.compile(r"\s*0*[1-9]")


class KeyAwaited(Halt):
    """The program does nothing but look for a key, and none will come."""


def reads_keys(image: bytes) -> bool:
    """Whether a program can look at the keyboard while it runs."""
    return token("INKEY$") in image or token("CALL") in image


class Driven(Protocol):
    """The machine, or a record, tracer or history that stands in for it."""

    def submit(self, line: str) -> State: ...

    def run(self, steps: int) -> State: ...


class Operator:
    """Without `report` nothing is put into words. With a `pace`, a person is watching.

    `presses_enter` goes on wherever PRINT waits, and `mode_key` says how this face's user presses MODE.
    `option` is how that user asks for another ROM or for keys.
    """

    def __init__(
        self,
        machine: Machine,
        report: Callable[[Event], None] | None = None,
        *,
        pace: Pace | None = None,
        presses_enter: bool = False,
        mode_key: str = "type <MODE>",
        option: str = FLAG,
    ) -> None:
        self.machine, self.pace = machine, pace
        self.driven: Driven = machine
        self.fault: Fault | None = None  # what has stopped the last line
        self.enters_pressed = 0  # since the last line
        self.echoes = bool(report)  # each typed line, after its prompt
        self._report, self._presses_enter, self._mode_key = report, presses_enter, mode_key
        self._now = pace.now if pace else time.monotonic
        self._steps_before = 0
        self._option = option
        self._notices_told = len(machine.notices)
        self._lookout = None if pace else Lookout(machine)
        self._rerun: Rerun | None = None
        if pace and machine.clock.seed is None:
            machine.clock.seed = int.from_bytes(os.urandom(8)) + 1
        if report:
            machine.display.on_print = lambda: self.say(Kind.SHOWN, wording.display(machine, GRAPHICS))

    # Typing

    def type(self, text: str, *, shifts: bool = False) -> None:
        """Type a line as people write it, or a key such as `<MODE>`. `advance` or `work` then runs it.

        Small letters are capitals, except in strings, remarks and the answer to a string's INPUT.
        With `shifts`, such an answer is in capitals too if it has none, as the machine's own keys give it.
        """
        machine, line = self.machine, self._codes(text, shifts)
        self._echo(text)
        if len(line) <= LONGEST_TYPED_LINE or machine.wants_string:
            self.press(line)
        elif machine.mode == "PRO" and _NUMBERED.match(line):  # owners entered such lines in several passes
            self._attempt(lambda: machine.enter([line]))
        else:
            raise InputError(f"the machine takes at most {LONGEST_TYPED_LINE} characters at a time")

    def _codes(self, text: str, shifts: bool) -> str:
        if not text.strip("0123456789.+-"):  # as most lines of a long file are
            return text
        line = machine_codes(_DEF_SPACE.sub("<DEF> ", text)).decode("latin-1")
        if not self.machine.wants_string:
            return ce158_words.typed(capitals_outside_strings(line))
        return capitals(line) if shifts and line.islower() else line

    def press(self, line: str) -> None:
        """Type exactly these codes."""
        machine = self.machine
        was_asked, mode = machine.state is State.INPUT, machine.mode
        self.enters_pressed, self._steps_before = 0, machine.basic.steps
        if self.pace:
            self.pace.start_afresh()
        if self._lookout:
            self._lookout.start_afresh()
        self._submit(line)
        if self._report:
            for event in wording.comments(machine, line, was_asked, mode, self._mode_key):
                self._report(event)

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
        return state is State.RUNNING or (state is State.PAUSED and self.presses_enter())

    def presses_enter(self) -> bool:
        """Whether to go on from the PRINT that is waiting."""
        return self._presses_enter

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
        if self.is_busy:
            with self._breakable() as signalled:
                self._work(idle, signalled)

    def follow(self, lines: Iterable[str], idle: Callable[[float], object] | None = None) -> Fault | None:
        """Type each line when the machine waits, as far as the first fault. They must all be at hand."""
        with self._breakable() as signalled:
            for line in lines:
                self.type(line)
                self._work(idle, signalled)
                if self.fault or signalled:
                    break
        return self.fault

    @contextmanager
    def _breakable(self) -> Iterator[list[int]]:
        with signals.deferred() as received:
            yield received
        if received:
            self.press_break()
        for number in received:
            if not (self.pace and number == signal.SIGINT):
                signal.raise_signal(number)

    def _work(self, idle: Callable[[float], object] | None, signalled: list[int]) -> None:
        while self.is_busy and not signalled:
            seconds = min(self.advance(), FRAME)
            if idle or seconds:
                (idle or time.sleep)(seconds)

    def _step(self) -> None:
        if self.machine.state is State.RUNNING:
            self._attempt(lambda: self.driven.run(self._steps_at_a_time()))
        else:
            self._attempt(self._press_enter)
        if self._lookout and self.is_busy and self._lookout.sees_no_end():
            self._attempt(self._give_up_waiting)

    def _steps_at_a_time(self) -> int:
        if not self.pace:
            return 1 if self._lookout and self._lookout.is_watching else _STEPS_UNWATCHED
        if self.machine.basic.position.offset == IN_ROUTINE:
            return _STEPS_IN_ROUTINE
        return 1 if self.pace.is_slow or reads_keys(self.machine.image) else _STEPS_WATCHED

    def _give_up_waiting(self) -> None:
        self.machine.press_break()
        raise KeyAwaited("the program waits for a key, and none will come")

    def _press_enter(self) -> None:
        machine = self.machine
        if self.enters_pressed >= MOST_ENTERS or machine.basic.steps - self._steps_before > machine.max_steps:
            machine.press_break()
            raise Halt("the limit is reached for a program that goes on printing to the display")
        self.enters_pressed += 1
        self.driven.submit("")

    def _submit(self, line: str) -> None:
        machine = self.machine
        if machine.state is State.READY and not (machine.basic.suspended or machine.draft):
            self._rerun = Rerun(machine, Operator)
        if self._rerun and (line or machine.state is not State.PAUSED):
            self._rerun.note(line)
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
        if len(machine.basic.unkept) != self._notices_told:
            for notice in machine.notices[self._notices_told :]:
                self.say(Kind.NOTE, notice)
            self._notices_told = len(machine.notices)
        if self.fault:
            self.say(Kind.HALT if isinstance(self.fault, Halt) else Kind.ERROR, self.explanation())
        elif machine.state is State.READY and machine.upcoming and _BREAK.fullmatch(wording.display(machine)):
            self.say(Kind.BREAK, wording.display(machine).strip())

    # Reporting

    def say(self, kind: Kind, text: str) -> None:
        if self._report:
            self._report(Event(kind, text))

    def explanation(self) -> str:
        """The fault in full: the message, the cause, the line with a caret, and any hint."""
        if not (fault := self.fault):
            return ""
        if isinstance(fault, BasicError):
            from pc1500.analysis.advice import explain_error  # late: most runs have no error

            rows = [explain_error(fault, self.machine.image)]
        else:
            rows = [describe_halt(fault, self.machine)]
        is_at_limit = self.machine.basic.steps - self._steps_before >= self.machine.max_steps
        if isinstance(fault, KeyAwaited):
            rows.append(f"  {wording.how_to_press(self._option)}")
        elif is_at_limit and self._lookout and self._lookout.has_polled:
            rows.append(f"  it has looked for a key in vain; {wording.how_to_press(self._option)}")
        if self._rerun and self._rerun.gets_further(fault):
            rows.append(f"  it gets further with the later ROM: try {self._option.format('rom', 'a04')}")
        return "\n".join(rows)

    @property
    def prompt(self) -> str:
        """What stands before the next line: INPUT's question, or what DEF and function keys have typed."""
        return wording.prompt(self.machine)

    @property
    def unanswered(self) -> str:
        """For a face that has no more lines, while the machine waits for one."""
        return wording.unanswered(self.machine, self._option)

    def show_listing(self) -> None:
        for event in wording.listing(self.machine):
            self.say(*event)

    def _echo(self, text: str) -> None:
        if self.echoes and text not in ("", "<MODE>", "<RESERVE>", "<CL>"):
            self.say(Kind.TYPED, self.prompt + text)
