"""One run on the machine and on the port, and the search for why they differ."""

import re
from collections.abc import Iterator
from functools import cached_property

from pc1500.analysis.outline import Outline
from pc1500.machine import Machine
from pc1500.operator.assignments import Assignment, Assignments
from pc1500.operator.operator import Operator
from pc1500.operator.record import Device
from pc1500.port.compare import trials
from pc1500.port.compare.child import MOST_ASSIGNMENTS
from pc1500.port.compare.divergence import Divergence, first_divergence
from pc1500.port.compare.judging import Judgement, Terms
from pc1500.port.compare.process import Typing
from pc1500.port.compare.rounding import NUDGES
from pc1500.port.compare.transcript import Ending, of_machine
from pc1500.study.file import Run, Study
from pc1500.study.running import perform

MOST_ENTERS = 2048  # in a row, after which a program is taken to show results for ever

_TYPED = Device.COMMAND, Device.ANSWER, Device.ENTER
_DEF_KEY = re.compile(r"(?i)(.*)<DEF>(.+)")


class Compared:
    """One run. Its `judgement` allows for the machine's rounding, where trials show what that costs."""

    def __init__(self, terms: Terms, study: Study, run: Run, outline: Outline, max_steps: int) -> None:
        self.terms, self.run, self._study, self._outline = terms, run, study, outline
        self.outcome = perform(study, run, outline.image, max_steps, enters=MOST_ENTERS)
        self._machine = of_machine(self.outcome)
        attempts: list[tuple[Judgement, Typing]] = []
        for typing in self._typings():
            attempts.append((self._judge(typing), typing))
            if not attempts[-1][0].differs or attempts[-1][0].port.ending is Ending.LIMIT:
                break
        plain, self.typing = max(attempts, key=lambda each: (not each[0].differs, len(each[0].gaps)))
        self._plain = self.judgement = plain
        if plain.differences and all(plain.numbers(*difference) for difference in plain.differences):
            self.judgement = Judgement(terms, self._machine, plain.port, trials.drifts(plain, self._trials))

    @property
    def is_excused(self) -> bool:
        """Whether some number agrees only because the trials showed what rounding costs."""
        return len(self.judgement.differences) < len(self._plain.differences)

    @cached_property
    def is_rounding(self) -> bool:
        """Whether decimal against binary is the cause of the difference."""
        return self.judgement.differs and trials.blame_rounding(self.judgement, self._trials)

    @cached_property
    def divergence(self) -> Divergence | None:
        script = self.terms.script
        if not (script.is_ours and self.judgement.differs) or self.judgement.port.ending is Ending.LIMIT:
            return None
        trail, *others = (script.run(self.typing, nudge, is_traced=True)[1] for nudge in (None, *NUDGES))
        made = self._assignments()
        if max(len(made), len(trail)) >= MOST_ASSIGNMENTS:
            return None
        row = self.judgement.first_row
        last_step = row.step if row else self.outcome.machine.basic.steps
        outline = self._outline
        # A variable that has been renamed has no partner to follow.
        trail = [each for each in trail if "".join(each[1].partition("(")[:2]) in outline.uses]
        return first_divergence(made, trail, others, outline.counters, self.is_rounding, last_step)

    @cached_property
    def _trials(self) -> list[Judgement]:
        if self._plain.port.ending is Ending.LIMIT:
            return []
        return [self._judge(self.typing, nudge) for nudge in NUDGES]

    def _judge(self, typing: Typing, nudge: int | None = None) -> Judgement:
        return Judgement(self.terms, self._machine, self.terms.script.run(typing, nudge)[0])

    def _typings(self) -> Iterator[Typing]:
        """Our ports get just what the machine took. A script may or may not ask for menu keys and ENTERs."""
        entries = self.outcome.record.entries
        if self.terms.script.is_ours:
            lines = [entry.text for entry in entries if entry.device in _TYPED]
            yield Typing(lines, bytes(self.outcome.record.looks), self.outcome.record.times)
            return
        keys: list[tuple[int, str]] = []  # each with the first attempt that gives it
        for entry in entries:
            if entry.device is Device.COMMAND and (pressed := _DEF_KEY.fullmatch(entry.text)):
                keys += [(1, pressed[2]), *([(0, pressed[1])] if pressed[1] else [])]
            elif entry.device in (Device.ANSWER, Device.INKEY, Device.ENTER):
                keys.append(
                    ((Device.ANSWER, Device.INKEY, Device.ENTER).index(entry.device), entry.text.strip("\r"))
                )
        for attempt in sorted({0, *(first for first, _ in keys)}):
            yield Typing([key for first, key in keys if first <= attempt])

    def _assignments(self) -> list[Assignment]:
        """From a second run of the machine, on the same keys."""
        study, steps = self._study, self.outcome.machine.basic.steps
        machine = Machine(study.memory, study.rom, model=study.model, max_steps=steps + 1)
        operator = Operator(machine)
        operator.driven = assignments = Assignments(machine)
        operator.load(self._outline.image)
        machine.keyboard.queue.extend(self.typing.inkey)
        operator.follow(self.typing.lines)
        return assignments.made
