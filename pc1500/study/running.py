"""One run of a study: all that the program shows and prints, in order of time, and the values among it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from basic.errors import BasicError, Halt
from basic.syntax.tokens import lines_of
from pc1500.analysis.diagnosis import describe_halt
from pc1500.files import InputError
from pc1500.machine import MAX_STEPS, Machine, State
from pc1500.operator.events import ARGUMENT
from pc1500.operator.keys import Keys, key_codes
from pc1500.operator.operator import Fault, KeyAwaited, Operator
from pc1500.operator.record import Entry, Record, strings_with_digits
from pc1500.study.file import Run, Study
from pc1500.study.matching import Value, Word, look_for, number_of, words_in


class Outcome(NamedTuple):
    outputs: list[Entry]
    words: list[Word]  # of all the outputs, which each word's `row` counts
    values: list[Value]  # one for each that was published
    fault: Fault | None
    reached: dict[int, int]  # each line that ran, or whose DATA was read, and the step at which it first did
    operator: Operator
    record: Record

    @property
    def machine(self) -> Machine:
        return self.operator.machine

    @property
    def found(self) -> int:
        return sum(value.found for value in self.values)

    @property
    def ending(self) -> str:
        """How the run ended, in a few words."""
        machine = self.machine
        if self.fault:
            return (
                str(self.fault) if isinstance(self.fault, BasicError) else describe_halt(self.fault, machine)
            )
        if isinstance(self.operator.fault, KeyAwaited):
            return f"waits in line {machine.basic.previous_line} for a key, which `inkey` could give"
        if machine.state is State.INPUT:
            return f"waits for more input in line {machine.basic.previous_line}"
        return f"stops in line {machine.basic.previous_line}" if machine.upcoming else "ends"


class _Reader(Operator):
    """Refuses a number that nothing has asked for. The machine would take it as a calculation."""

    def press(self, line: str) -> None:
        if self.machine.state is State.READY and self.machine.mode == "RUN" and number_of(line) is not None:
            self.fault = Halt(f"the key {line!r} is never asked for")
        else:
            super().press(line)


def perform(
    study: Study, run: Run, image: bytes, max_steps: int = MAX_STEPS, tick: Callable[[], object] | None = None
) -> Outcome:
    """Do a run on a fresh machine. `max_steps` limits the statements of the whole run."""
    machine = Machine(study.memory, study.rom, model=study.model, max_steps=max_steps)
    operator, keys = _Reader(machine, presses_enter=True, option=ARGUMENT), Keys(run.keys)
    operator.driven = record = Record(machine, tick)
    fault: Fault | None = None
    try:
        operator.load(image)
        machine.keyboard.queue.extend(key_codes(run.inkey))
        fault = keys.play(operator, run.start)
    except BasicError as error:
        fault = operator.fault = error
    except InputError as error:
        if error.line or machine.state is not State.INPUT:  # but many programs ask for the next case for ever
            fault = operator.fault = Halt(error.cause)
    if isinstance(fault, KeyAwaited) and keys.line_number == len(run.keys):
        fault = None
    labels, outputs = _labels_of(image), record.outputs
    words = [
        word
        for row, output in enumerate(outputs)
        for word in words_in(output.text, row, output.places, output.labels + labels)
    ]
    values = look_for(run.values, words, study.rounding, run.keys)
    return Outcome(outputs, words, values, fault, record.reached, operator, record)


def _labels_of(image: bytes) -> tuple[str, ...]:
    """Strings such as "TABLE 2", which are labels whichever statement prints them."""
    strings = (string for line in lines_of(image) for string in strings_with_digits(line.tokens))
    return tuple(string for string in strings if re.search("[A-Za-z]", string))
