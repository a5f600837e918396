"""One CALL, from the registers that BASIC hands over to those that it takes back."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from basic.devices.protocols import Entry, Returned
from basic.errors import Halt
from basic.state.state import State
from pc1500.machine.bus import Bus
from pc1500.machine.calls.table import STAND_INS, VECTORS, StandIn
from pc1500.machine.calls.wiring import STACK, Cpu
from pc1500.machine.processor import decode

CYCLES_PER_STEP = 64  # about eight instructions
CYCLES_PER_STATEMENT = 4  # of one long CALL: so many take us about as long as the simplest statement
_CYCLES_PER_STAND_IN = 128  # in that count, since Python does its work at one go
ROM = range(0x8000, 0x10000)  # Sharp's own, and that of any attached device

_BACK_TO_BASIC, _NEXT_STATEMENT = 0xC897, 0xC455  # the return addresses that the firmware stacks


class Caller:
    def __init__(self, state: State, bus: Bus, max_steps: Callable[[], int] = lambda: sys.maxsize) -> None:
        self.cpu = Cpu(state, bus, VECTORS)
        self._cycles_per_step = CYCLES_PER_STEP
        self._text = 0
        self._max_steps = max_steps
        self.restart_count()

    def restart_count(self) -> None:
        """A routine has the limit of statements afresh: when it is called, and when it looks at the keys."""
        self._cycles_left = self._max_steps() * CYCLES_PER_STATEMENT
        self._key_looks = self.cpu.state.devices.keyboard.looks

    @property
    def registers(self) -> tuple[int, ...]:
        cpu = self.cpu
        return cpu.p, cpu.a, cpu.x, cpu.y, cpu.u, cpu.s, cpu.t

    def start(self, entry: Entry) -> None:
        cpu, self._text = self.cpu, entry.text
        self.restart_count()
        cpu.look_afresh()
        cpu.s = STACK[-1]
        for word in (_NEXT_STATEMENT, entry.text, _BACK_TO_BASIC):
            cpu.push_word(word)
        cpu.p = cpu.u = entry.address
        cpu.x, cpu.y, cpu.a, cpu.t = entry.x, _BACK_TO_BASIC, entry.a, entry.flags

    def run(self) -> Returned | None:
        cpu = self.cpu
        cpu.cycles = 0
        try:
            if cpu.p not in ROM:
                if self._cycles_left < 0:
                    self._reach_limit()
                cpu.run(self._cycles_per_step, ROM)
                self._cycles_left -= cpu.cycles
            elif routine := STAND_INS.get(cpu.p):
                self._stand_in(routine)
            elif cpu.p != _BACK_TO_BASIC:
                raise Halt(
                    f"machine code goes to &{cpu.p:04X}, in Sharp's ROM, "
                    "and this machine has no stand-in for that routine"
                )
        finally:
            cpu.state.cycles += cpu.cycles
        return self._returned() if cpu.p == _BACK_TO_BASIC else None

    def _reach_limit(self) -> None:
        if self._key_looks == self.cpu.state.devices.keyboard.looks:
            raise Halt(f"the limit of {self._max_steps():,} statements is reached, in machine code")
        self.restart_count()

    def _stand_in(self, routine: StandIn) -> None:
        cpu = self.cpu
        cpu.cycles += routine.cycles
        self._cycles_left -= _CYCLES_PER_STAND_IN
        if routine.effect(cpu):
            return
        for name, value in routine.leaves.items():
            setattr(cpu, name, value)
        cpu.p = cpu.pop_word()

    def _returned(self) -> Returned:
        cpu = self.cpu
        if cpu.word(cpu.s + 1) != self._text:
            raise Halt("machine code has changed the place where BASIC goes on, which is not emulated")
        return Returned(cpu.x, cpu.a, cpu.carry)

    # For the trace

    def upcoming(self) -> str:
        if routine := STAND_INS.get(self.cpu.p):
            return f"ROM: {routine.purpose}"
        with suppress(Halt):
            return str(decode(self.cpu.read, self.cpu.p))
        return "ROM"

    def named_registers(self) -> list[str]:
        """In small letters, so that nobody takes them for BASIC's variables."""
        cpu = self.cpu
        words = [f"{name}=&{getattr(cpu, name):04X}" for name in "xyu"]
        flags = [f"{name} {'set' if getattr(cpu, name) else 'clear'}" for name in ("carry", "zero")]
        return [f"a=&{cpu.a:02X}", *words, *flags]

    @contextmanager
    def single_steps(self) -> Iterator[dict[int, int]]:
        """Meanwhile a step is one instruction, and the bytes that it writes are noted."""
        self._cycles_per_step, self.cpu.written = 0, {}
        try:
            yield self.cpu.written
        finally:
            self._cycles_per_step, self.cpu.written = CYCLES_PER_STEP, None
