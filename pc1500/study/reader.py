"""Working the machine as the reader of a manual would."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from basic.errors import Halt
from basic.state.program import Position
from pc1500.machine import Machine, State
from pc1500.operator.events import ARGUMENT
from pc1500.operator.keys import Keys, key_codes
from pc1500.operator.operator import Operator
from pc1500.operator.record import Record
from pc1500.study.file import Run
from pc1500.study.words import number_of

_FIRST_LOOK = 64  # ENTERs in a row, after which the reader looks whether all the values have come
_HOLD_SECONDS = 0.25  # for which a finger stays on a key


class Manner(NamedTuple):
    """A list of keys does not say just when each is pressed."""

    def_at_print: bool = False  # a DEF key is pressed where a PRINT waits, rather than once the program stops
    by_finger: bool = False  # a key for INKEY$ waits for the program, rather than going to its next look


def manners(run: Run) -> Iterator[Manner]:
    """Those that make a difference to a run."""
    at_print = (True, False) if any("<DEF>" in key.upper() for key in run.keys) else (False,)
    return (Manner(*choice) for choice in product(at_print, (False, True) if run.inkey else (False,)))


class Reader(Operator):
    """Stops pressing ENTER once `has_all` the values, and refuses a number that nothing has asked for."""

    def __init__(
        self,
        machine: Machine,
        run: Run,
        manner: Manner,
        has_all: Callable[[], bool],
        tick: Callable[[], object] | None = None,
    ) -> None:
        super().__init__(machine, presses_enter=True, option=ARGUMENT)
        self.driven = self.record = Record(machine, tick)
        self.keys = Keys(run.keys)
        self._manner, self._has_all = manner, has_all
        self._next_look, self._is_content = _FIRST_LOOK, False
        if manner.by_finger:
            machine.keyboard.on_look.append(_Finger(machine, self.record, key_codes(run.inkey)).look)
        else:
            machine.keyboard.queue.extend(key_codes(run.inkey))

    def press(self, line: str) -> None:
        if self.machine.state is State.READY and self.machine.mode == "RUN" and number_of(line) is not None:
            self.fault = Halt(f"the key {line!r} is never asked for")
        else:
            super().press(line)

    def presses_enter(self) -> bool:
        enters, key = self.keys.upcoming
        if key:
            is_for_print = self._manner.def_at_print and "<DEF>" in key.upper()
            return not is_for_print or self.enters_pressed < enters
        if self.enters_pressed >= self._next_look and not self._is_content:
            self._next_look, self._is_content = 2 * self._next_look, self._has_all()
        return not self._is_content


class _Finger:
    """Presses the next key when a statement looks a second time and finds none, and holds it for a moment."""

    def __init__(self, machine: Machine, record: Record, codes: bytes) -> None:
        self._machine, self._record, self._codes = machine, record, deque(filter(None, codes))
        self._looks: dict[Position, int] = {}  # the step of each statement's first, since the finger moved
        self._pressed = 0.0, 0  # when, and after how many typed lines

    def look(self) -> None:
        machine, keyboard, basic = self._machine, self._machine.keyboard, self._machine.basic
        is_waiting = self._looks.setdefault(basic.position, basic.steps) < basic.steps
        if keyboard.held:
            seconds, typed = self._pressed
            if not is_waiting and machine.seconds < seconds + _HOLD_SECONDS and self._record.typed == typed:
                return
            keyboard.held = 0
        elif not self._codes:
            keyboard.on_look = []  # so that machine code knows that no key will come
        elif is_waiting:
            keyboard.held, self._pressed = self._codes.popleft(), (machine.seconds, self._record.typed)
        else:
            return
        self._looks = {basic.position: basic.steps}
