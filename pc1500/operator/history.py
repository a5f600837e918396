"""Stepping backwards. The machine repeats exactly, so it is put back to a snapshot and run forward again.

A snapshot is taken whenever something has come from outside: a typed line, or a key that went down or up.
From one snapshot to the next there is only running, which needs nothing but the machine.
"""

from collections import deque

from basic.state.routine import IN_ROUTINE
from pc1500.machine import Machine, State
from pc1500.operator.snapshot import Snapshot

MOST_SNAPSHOTS = 100
INTERVAL = 1000  # statements between snapshots, while nothing comes from outside


class History:
    """It stands between an operator and the machine. `companions` go back in time with the machine."""

    def __init__(self, machine: Machine, *companions: object) -> None:
        self.companions = list(companions)
        self._machine = machine
        self._snapshots: deque[tuple[int, Snapshot]] = deque(maxlen=MOST_SNAPSHOTS)  # each with its steps
        self._held: int | None = None  # the key at the last snapshot; None after a change from outside

    @property
    def can_go_back(self) -> bool:
        return bool(self._snapshots) and self._snapshots[0][0] < self._machine.basic.steps

    def forget(self) -> None:
        self._snapshots.clear()

    def note_change(self) -> None:
        """Something has come from outside, so the next statement needs a snapshot of its own."""
        self._held = None

    def submit(self, line: str) -> State:
        self.note_change()
        return self._machine.submit(line)

    def run(self, steps: int) -> State:
        machine, done = self._machine, self._machine.basic.steps
        is_stale = not self._snapshots or done >= self._snapshots[-1][0] + INTERVAL
        if is_stale or machine.keyboard.held != self._held:
            self._held = machine.keyboard.held
            self._snapshots.append((done, Snapshot(machine, *self.companions)))
        return machine.run(steps)

    def go_back(self) -> bool:
        """To the moment before the latest statement. If that is out of reach, nothing changes."""
        machine, now = self._machine, Snapshot(self._machine, *self.companions)
        until = machine.basic.steps
        for index, (steps, snapshot) in reversed(list(enumerate(self._snapshots))):
            snapshot.restore()
            if (wanted := self._last_statement_before(until)) is not None:
                snapshot.restore()
                machine.run(wanted - steps)
                while len(self._snapshots) > index + 1:
                    self._snapshots.pop()
                self._held = machine.keyboard.held
                return True
            until = steps
        now.restore()
        return False

    def _last_statement_before(self, until: int) -> int | None:
        """Neither the inside of a CALL nor running off the last line is a statement of its own."""
        basic, found = self._machine.basic, None
        while basic.steps < until and self._machine.state is State.RUNNING:
            if basic.position.offset != IN_ROUTINE and not basic.program.is_over(basic.position.line):
                found = basic.steps
            if basic.steps == until - 1:
                break  # this step may be the one that halted the machine
            self._machine.run(1)
        return found
