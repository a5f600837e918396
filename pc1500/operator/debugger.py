"""An operator who can hold a program: at a breakpoint, after a step, or when a goal is reached."""

import re
from collections.abc import Callable

from basic.errors import Halt
from basic.state import addresses
from basic.state.routine import IN_ROUTINE
from basic.syntax.keywords import token
from pc1500.machine import Machine, State
from pc1500.operator.events import FLAG, Event
from pc1500.operator.history import History
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace
from pc1500.operator.typed import Typed

TYPING = 0.25  # seconds that the typist takes over a line at real speed

_PAUSE, _BEEP, _WAIT, _PRINT, _GPRINT = map(token, ("PAUSE", "BEEP", "WAIT", "PRINT", "GPRINT"))
# Only such a program needs to go one statement at a time, which is slower. WAIT and WAIT 0 set no time.
_PAUSING = re.compile(rb"%b|%b|%b(?!0?[:\r])" % tuple(map(re.escape, (_PAUSE, _BEEP, _WAIT))))


class Debugger(Operator):
    """A held program is still RUNNING to the machine, so unlike BREAK it leaves the display as it is."""

    pace: Pace

    def __init__(
        self,
        machine: Machine,
        report: Callable[[Event], None] | None = None,
        pace: Pace | None = None,
        option: str = FLAG,
    ) -> None:
        super().__init__(machine, report, pace=pace or Pace(machine), mode_key="press MODE", option=option)
        self.keeps_pauses = False  # at full speed too, what is meant to be seen or heard takes its time
        self.breakpoints: set[int] = set()
        self.at_breakpoint = False
        self.typist: Callable[[], str | None] | None = None  # gives a line to type when the program waits
        self.typed = Typed(machine)
        self._is_held = False
        self._goal: Callable[[], bool] | None = None  # the program is held as soon as this is true
        self._rested_at: object = None  # a breakpoint does not stop the program twice at one moment

    @property
    def state(self) -> str:
        return "held" if self._is_held and self.machine.state is State.RUNNING else self.machine.state.value

    @property
    def is_busy(self) -> bool:
        return not self._is_held and super().is_busy

    def press(self, line: str) -> None:
        """The answer to INPUT or PRINT does not end a step."""
        state = self.machine.state
        if state in (State.READY, State.RUNNING) or (state is State.PAUSED and line):
            self._set_off()
        super().press(line)

    def start(self, hold: bool = False) -> None:
        """RUN, from any state and either mode."""
        self.machine.press_break()
        self._set_off()
        self._command("RUN")
        self._rested_at = None
        if hold:
            self.hold()

    def go(self, goal: Callable[[], bool] | None = None) -> None:
        """Carry on from wherever the program has stopped, until `goal` holds after some statement."""
        if self.machine.state is State.PAUSED and self.machine.mode == "RUN":
            self._submit("")
        elif self.machine.state in (State.READY, State.PAUSED):
            self._command("CONT")
        self._set_off(goal)

    def step(self, over: bool = False) -> None:
        """One statement or, with `over`, one and any subroutine that it calls."""
        calls = self.machine.basic.stacks.calls
        depth = len(calls)
        self.go(lambda: not over or len(calls) <= depth)
        self._rested_at = self._moment

    def step_back(self, history: History) -> bool:
        """Undo one statement, if the history, which must be this debugger's `driven`, reaches so far."""
        if has_gone := history.go_back():
            self.fault = self._run = None
            self._set_off()
            self.hold()
        return has_gone

    def hold(self) -> None:
        self._is_held, self._rested_at = True, self._moment

    def press_break(self) -> None:
        self.typed.cut_short()
        super().press_break()
        if self.machine.draft:
            self._submit("<CL>")
        self._set_off()

    def load(self, image: bytes) -> None:
        self.typed.cut_short()
        super().load(image)

    def _submit(self, line: str) -> None:
        if self.fault:
            self.typed.cut_short()
        before, in_full = self.machine.state, self.typed.in_full(line)
        super()._submit(line)
        self.typed.note(in_full, before)

    def _step(self) -> None:
        if self._meets_breakpoint():
            self.hold()
            self.at_breakpoint = True
            return
        began = self.machine.seconds
        self._run_and_answer()
        if self.keeps_pauses and self._has_paused():
            self.pace.linger(self.machine.seconds - began)
        if self._goal and not self._is_in_routine and self._goal():
            self.hold()
        if self._is_held and self.machine.state is State.RUNNING and self._is_at_end():
            self._run_and_answer()  # running off the last line is no step of its own

    def _steps_at_a_time(self) -> int:
        if self.breakpoints or self._goal:
            return 1
        may_pause = self.keeps_pauses and not self._is_in_routine and _PAUSING.search(self.machine.image)
        return 1 if may_pause else super()._steps_at_a_time()

    def _has_paused(self) -> bool:
        """Whether the last statement was PAUSE, BEEP, or a PRINT that WAIT has given a time."""
        basic = self.machine.basic
        tokens = basic.current.tokens[basic.current.start : basic.current.end]
        is_timed = basic.memory.ram[addresses.WAIT_KIND] == addresses.WAIT_TIMED
        pausing = (_PAUSE, _BEEP, _PRINT, _GPRINT) if is_timed else (_PAUSE, _BEEP)
        return any(word in tokens for word in pausing)

    def _run_and_answer(self) -> None:
        super()._step()
        while self.typist and self.machine.state is not State.RUNNING and not isinstance(self.fault, Halt):
            if (line := self.typist()) is None:
                break
            self._echo(line)
            self._submit(line)
            self.pace.delay(TYPING)

    @property
    def _moment(self) -> object:
        return self.machine.basic.steps, self.machine.upcoming

    @property
    def _is_in_routine(self) -> bool:
        """A CALL is one step, however long its machine code runs."""
        return self.machine.state is State.RUNNING and self.machine.basic.position.offset == IN_ROUTINE

    def _meets_breakpoint(self) -> bool:
        line, offset = self.machine.basic.position
        is_marked = not offset and self.machine.basic.program.number(line) in self.breakpoints
        return is_marked and self._moment != self._rested_at

    def _is_at_end(self) -> bool:
        return not self._is_in_routine and self.machine.basic.program.is_over(
            self.machine.basic.position.line
        )

    def _set_off(self, goal: Callable[[], bool] | None = None) -> None:
        self._goal = goal
        self._is_held = self.at_breakpoint = False
        self.pace.start_afresh()

    def _command(self, command: str) -> None:
        self._submit("<CL>")
        if self.machine.mode != "RUN":
            self._submit("<MODE>")
        self._echo(command)
        self._submit(command)
