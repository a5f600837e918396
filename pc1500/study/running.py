"""One run of a study: all that the program shows and prints, in order of time, and the values among it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from basic.compiler.statements.cassette import NoCassette
from basic.errors import BasicError, Halt
from pc1500.analysis.diagnosis import describe_halt
from pc1500.files import InputError
from pc1500.machine import MAX_STEPS, Machine, State
from pc1500.notice import Cure, Notice
from pc1500.operator.operator import Fault, KeyAwaited
from pc1500.operator.record import MOST_OUTPUTS, Device, Entry, Record
from pc1500.study.file import Run, Study
from pc1500.study.matching import Value, look_for
from pc1500.study.reader import Manner, Reader, manners
from pc1500.study.words import Word, words_of

Origin = tuple[int | None, int, int]  # a statement's line and column, and which of its numbers


class Outcome(NamedTuple):
    outputs: list[Entry]
    words: list[Word]  # of all the outputs, which each word's `row` counts
    values: list[Value]  # one for each that was published
    fault: Fault | None
    reached: dict[int, int]  # each line that ran, or whose DATA was read, and the step at which it first did
    operator: Reader
    record: Record
    manner: Manner

    @property
    def machine(self) -> Machine:
        return self.operator.machine

    @property
    def found(self) -> int:
        return sum(value.found for value in self.values)

    @property
    def is_complete(self) -> bool:
        return self.found == len(self.values)

    def by_origin(self) -> defaultdict[Origin, list[int]]:
        """The places of the numbers among the words, by the item of the statement that printed them."""
        places: defaultdict[Origin, list[int]] = defaultdict(list)
        seen: Counter[int] = Counter()
        for at, word in enumerate(self.words):
            if word.value is not None and not word.is_fixed:
                output = self.outputs[word.row]
                places[output.line, output.column, seen[word.row]].append(at)
                seen[word.row] += 1
        return places

    @property
    def is_reproduced(self) -> bool:
        """Whether every value came, and no fault. The study's verdict also weighs how easily they could."""
        return self.is_complete and not self.fault

    @property
    def ending(self) -> str:
        """How the run ended, in a few words."""
        machine, line = self.machine, self.machine.basic.previous_line
        if isinstance(self.fault, NoCassette):
            return "uses the cassette, and this run has none"
        if self.fault:
            return (
                str(self.fault) if isinstance(self.fault, BasicError) else describe_halt(self.fault, machine)
            )
        if isinstance(later := self.operator.fault, BasicError):
            return f"waits for ENTER after the last value; going on would end in {later}"
        if isinstance(later, KeyAwaited):
            return f"waits in line {line} for a key, which `inkey` could give"
        if machine.state is State.INPUT:
            return f"waits for more input in line {line}"
        if machine.state is State.PAUSED:
            return f"goes on showing results in line {line}, one for each ENTER"
        return f"stops in line {line}" if machine.upcoming else "ends"


def perform(
    study: Study,
    run: Run,
    image: bytes,
    max_steps: int = MAX_STEPS,
    tick: Callable[[], object] | None = None,
    manner: Manner | None = None,
    enters: int | None = None,
) -> Outcome:
    """Do a run on a fresh machine. `max_steps` limits the statements of the whole run.

    Unless a `manner` is given, each way of timing the keys is tried until one gives the values.
    A program that goes on showing results gets ENTERs until the values have come, or else about `enters`.
    """
    outcomes: list[Outcome] = []
    for each in [manner] if manner else manners(run):
        if each.by_finger and outcomes and _runs_away(outcomes[-1]):
            continue
        outcomes.append(outcome := _perform(study, run, image, max_steps, tick, each, enters))
        if outcome.is_reproduced and (run.values or not each.def_at_print):
            return outcome
    return max(outcomes, key=lambda each: (each.found, not each.fault, not each.manner.def_at_print))


def _perform(
    study: Study,
    run: Run,
    image: bytes,
    max_steps: int,
    tick: Callable[[], object] | None,
    manner: Manner,
    enters: int | None,
) -> Outcome:
    def so_far(fault: Fault | None = None) -> Outcome:
        words = words_of(outputs := reader.record.outputs, image)
        values = look_for(run.values, words, study.rounding, run.keys)
        return Outcome(outputs, words, values, fault, reader.record.reached, reader, reader.record, manner)

    def has_all() -> bool:
        return reader.enters_pressed >= enters if enters else bool(run.values) and so_far().is_complete

    machine = Machine(study.memory, study.rom, model=study.model, max_steps=max_steps)
    reader = Reader(machine, run, manner, has_all, tick)
    try:
        reader.load(image)
        reader.keys.play(reader, run.start)
    except BasicError as error:
        reader.fault = error
    except InputError as error:
        if error.line or machine.state is not State.INPUT:  # but many programs ask for the next case for ever
            reader.fault = Halt(error.cause)
    outcome = so_far(reader.fault)
    is_harmless = isinstance(reader.fault, KeyAwaited) or _is_past_the_example(outcome)
    return outcome._replace(fault=None) if is_harmless and not reader.keys.upcoming[1] else outcome


def _runs_away(outcome: Outcome) -> bool:
    """Whether a run printed without end though it never lacked a key. A finger would not help it."""
    return len(outcome.outputs) >= MOST_OUTPUTS and not outcome.machine.keyboard.vain_looks


def _is_past_the_example(outcome: Outcome) -> bool:
    """Whether an error came only from going round a loop more often than the paper did, ENTER by ENTER."""
    last = outcome.values[-1].word if outcome.values and outcome.is_complete else None
    if not last or not isinstance(outcome.fault, BasicError):
        return False
    shown, entries = outcome.outputs[last.row], outcome.record.entries
    enters = [entry for entry in entries if entry.device is Device.ENTER]
    steps = [entry.step for entry in enters if (entry.line, entry.column) == (shown.line, shown.column)]
    is_answered = any(entry.device is Device.ANSWER and entry.step > shown.step for entry in entries)
    return len(steps) > 1 and shown.step in steps and not is_answered


def lost_keys(outcome: Outcome) -> Iterator[Notice]:
    """An empty key may be meant for a PRINT or for an INPUT. If the keys run short, say which it went to."""
    if outcome.is_complete or outcome.machine.state is not State.INPUT:
        return
    entries = outcome.record.entries
    for number, step in list(outcome.operator.keys.passed_over.items())[:1]:
        printing, asking = (
            [entry.line for entry in entries if entry.device is device and entry.step <= step][-1:]
            for device in (Device.ENTER, Device.PROMPT)
        )
        if printing and asking:
            text = f"key {number}, which is empty, answered the PRINT in line {printing[0]}"
            text += f" and not the INPUT in line {asking[0]}"
            yield Notice(text, kind="empty-key", cure=Cure('if the INPUT is to get none, give one "" more'))
