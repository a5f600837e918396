"""Breakpoints, stepping and real speed, all by giving the machine one statement at a time."""

import time
from collections.abc import Callable

from basic.errors import Halt
from pc1500.machine import Machine, State

SLICE = 0.025  # seconds of work for one request
MOST_LAG = 0.1  # seconds that real speed may catch up, after a page has been slow to ask
TYPING = 0.25  # seconds that the lesson's operator takes over a line at real speed


class Debugger:
    """A held program is still RUNNING to the machine, so unlike BREAK it leaves the display as it is."""

    def __init__(self, machine: Machine, now: Callable[[], float] = time.monotonic) -> None:
        self.machine = machine
        self.breakpoints: set[int] = set()
        self.halt: Halt | None = None
        self.at_breakpoint = False
        self.operator: Callable[[], str | None] | None = None  # gives a line to type when the program waits
        self._now = now
        self._free_at = 0.0  # when the real machine would have done all that this one has
        self._is_held = False
        self._goal: Callable[[], bool] | None = None  # the program is held as soon as this is true
        self._rested_at: object = None  # a breakpoint does not stop the program twice at one moment

    @property
    def state(self) -> str:
        return "held" if self._is_held and self.machine.state is State.RUNNING else self.machine.state.value

    @property
    def ahead(self) -> float:
        """Seconds until the real machine would be ready for the next statement."""
        return max(0.0, self._free_at - self._now())

    def type(self, line: str) -> None:
        """A typed line. The answer to INPUT or PRINT does not end a step."""
        state = self.machine.state
        if state in (State.READY, State.RUNNING) or (state is State.PAUSED and line):
            self._set_off()
        self._submit(line)

    def start(self, hold: bool = False) -> None:
        """RUN, from any state and either mode."""
        self.press_break()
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

    def hold(self) -> None:
        self._is_held, self._rested_at = True, self._moment

    def press_break(self) -> None:
        self.machine.press_break()
        self._set_off()

    def advance(self, real_speed: bool) -> None:
        """Run for a slice of time, and at real speed no further than the real machine would have got."""
        machine, start = self.machine, self._now()
        self._free_at = max(self._free_at, start - MOST_LAG) if real_speed else start
        while machine.state is State.RUNNING and not self._is_held:
            if (now := self._now()) > start + SLICE or self._free_at > now:
                return
            if self._meets_breakpoint():
                self.hold()
                self.at_breakpoint = True
                return
            before = machine.seconds
            typing = TYPING * self._one_statement()
            if real_speed:
                self._free_at += machine.seconds - before + typing
            if self._goal and self._goal():
                self.hold()
            if self._is_held and machine.state is State.RUNNING and self._is_at_end():
                self._one_statement()  # running off the last line is no step of its own

    def _one_statement(self) -> int:
        """Returns how many lines the operator then typed."""
        try:
            self.machine.run(1)
        except Halt as halt:
            self.halt = halt
        typed = 0
        while self.machine.state is not State.RUNNING and self.operator and not self.halt:
            if (line := self.operator()) is None:
                break
            self._submit(line)
            typed += 1
        return typed

    @property
    def _moment(self) -> object:
        return self.machine.basic.steps, self.machine.upcoming

    def _meets_breakpoint(self) -> bool:
        line, offset = self.machine.basic.position
        is_marked = not offset and self.machine.basic.program.number(line) in self.breakpoints
        return is_marked and self._moment != self._rested_at

    def _is_at_end(self) -> bool:
        return self.machine.basic.program.is_over(self.machine.basic.position.line)

    def _set_off(self, goal: Callable[[], bool] | None = None) -> None:
        self._goal = goal
        self._is_held = self.at_breakpoint = False
        self._free_at = self._now()

    def _command(self, command: str) -> None:
        self._submit("<CL>")
        if self.machine.mode == "PRO":
            self._submit("<MODE>")
        self._submit(command)

    def _submit(self, line: str) -> None:
        self.halt = None
        try:
            self.machine.submit(line)
        except Halt as halt:
            self.halt = halt
