"""Finding out whether a program that has stopped under ROM A03 would get further under A04.

The run is repeated on a second machine, which has the same memory and keys but no cassette.
"""

from typing import TYPE_CHECKING

from basic.errors import BasicError, Halt
from basic.syntax.keywords import token
from pc1500.machine import Machine, State

if TYPE_CHECKING:
    from pc1500.operator.operator import Operator

MOST_STEPS, MOST_LINES = 200_000, 2000  # of a run that is repeated

_DIFFERING = [token(name) for name in ("IF", "FOR", "NOT", "AND", "OR")]


class Rerun:
    """How a run began, and the lines that have been typed since."""

    def __init__(self, machine: Machine, operator: type["Operator"]) -> None:
        self._operator = operator
        memory = machine.basic.memory
        self._lines: list[str] = []
        self._machine, self._first_step = machine, machine.basic.steps
        self._ram = {
            part.start: memory.read(part.start, len(part)) for part in (memory.user_ram, memory.system_ram)
        }
        self._dots, self._time = bytes(machine.display.dots), machine.clock.digits
        self._draws = machine.clock.draws
        machine.keyboard.found.clear()

    def note(self, line: str) -> None:
        if len(self._lines) <= MOST_LINES:
            self._lines.append(line)

    def gets_further(self, fault: BasicError | Halt) -> bool:
        machine, steps = self._machine, self._machine.basic.steps - self._first_step
        is_typed = isinstance(fault, BasicError) and fault.line is None
        if machine.rom != "a03" or is_typed or not steps or len(self._lines) > MOST_LINES:
            return False
        if not any(word in machine.image for word in _DIFFERING):
            return False
        allowed = min(MOST_STEPS, machine.max_steps, 2 * steps + 1000)
        ending, later_steps = self._repeat("a04", allowed)
        if isinstance(fault, Halt) or isinstance(ending, Halt):
            is_further = ending is None
        elif isinstance(ending, BasicError):
            is_further = ending.line != fault.line and (
                later_steps > steps or (ending.line or 0) > (fault.line or 0)
            )
        else:
            is_further = ending is None or later_steps > steps
        if not is_further:
            return False
        # The copy lacks the paper and the cassette, so it must be seen to go wrong in the same way under A03.
        ending, _ = self._repeat("a03", allowed)
        return str(ending) == str(fault) or (ending is State.RUNNING and steps >= allowed)

    def _repeat(self, rom: str, allowed: int) -> tuple[BasicError | Halt | State | None, int]:
        """How the run ends, and after how many steps: with a fault, still RUNNING, or well (None)."""
        copy = self._copy(rom, allowed)
        operator = self._operator(copy, presses_enter=True)
        for count, line in enumerate(self._lines, 1):
            if count > 1 and not (copy.upcoming or copy.draft):
                return Halt("it takes another path, on which this line is not asked for"), copy.basic.steps
            operator.press(line)
            operator.work()
            if copy.basic.steps >= allowed:
                return State.RUNNING, allowed
            fault = operator.fault
            if fault and (isinstance(fault, Halt) or fault.line is not None or count == len(self._lines)):
                return fault, copy.basic.steps
        return None, copy.basic.steps

    def _copy(self, rom: str, allowed: int) -> Machine:
        machine = self._machine
        copy = Machine(machine.memory, rom, seed=machine.clock.seed, max_steps=allowed)
        for start, data in self._ram.items():
            copy.basic.memory.write(start, data)
        copy.basic.variables.reread()
        copy.display.dots[:] = self._dots
        copy.clock.set(self._time)
        copy.clock.draws = self._draws
        copy.keyboard.queue.extend([*machine.keyboard.found, *machine.keyboard.queue])
        return copy
