"""Noticing that a program waits for a key which nobody is there to press.

Nothing is guessed. If the machine comes back to exactly the same state, having looked at the keys and not
at the clock, it will go round for ever. A loop that counts never does come back.
"""

from basic.state.routine import IN_ROUTINE
from basic.syntax.keywords import token
from pc1500.machine import Machine

_READS_CASSETTE = (token("INPUT") + b"#", token("CLOAD"), token("CHAIN"))
_PLOTTER_SETTINGS = range(0x79E0, 0x7A00)
_SHORTEST_WATCH = 500  # statements
_REST = 8  # times as long as a watch, which slows the program down


class Lookout:
    """From time to time it notes the state, and watches a statement at a time for that to come back."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self.start_afresh()

    def start_afresh(self) -> None:
        self.is_watching = False
        self._first_step = self._next_change = self._machine.basic.steps
        self._first_look = self._looks = self._machine.keyboard.vain_looks
        self._noted: tuple[object, ...] = ()

    @property
    def has_polled(self) -> bool:
        return self._machine.keyboard.vain_looks > self._first_look

    @property
    def _is_polling(self) -> bool:
        """Whether the program has lately looked for a key and found none."""
        return self._machine.keyboard.vain_looks > self._looks

    def sees_no_end(self) -> bool:
        """To be asked between statements."""
        basic = self._machine.basic
        is_back = self.is_watching and self._is_polling and self._noted[0] == basic.position
        if is_back and self._noted == self._state():
            return True
        if basic.steps >= self._next_change and (self.is_watching or self._is_polling):
            self.is_watching = not self.is_watching and not self._reads_cassette()
            length = max(_SHORTEST_WATCH, (basic.steps - self._first_step) // _REST)
            self._next_change = basic.steps + length * (1 if self.is_watching else _REST)
            self._noted, self._looks = self._state(), self._machine.keyboard.vain_looks
        return False

    def _reads_cassette(self) -> bool:
        machine = self._machine
        return bool(machine.basic.devices.recorder) and any(word in machine.image for word in _READS_CASSETTE)

    def _state(self) -> tuple[object, ...]:
        """All that the program's future depends on."""
        machine, basic = self._machine, self._machine.basic
        memory = basic.memory
        return (
            basic.position,
            machine.state,
            basic.previous_line,
            machine.clock.readings,
            machine.plotter_seconds,  # which grow with every move of the pen
            tuple(map(basic.devices.bus.peek, _PLOTTER_SETTINGS)),
            machine.processor.registers if basic.position.offset == IN_ROUTINE else None,
            (*basic.stacks.loops, *basic.stacks.calls),
            bytes(machine.display.dots),
            memory.read(memory.user_ram.start, len(memory.user_ram)),
            memory.read(memory.system_ram.start, len(memory.system_ram)),
        )
