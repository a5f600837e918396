"""Whether a number repeats a typed key or only happens to equal one, as the median of a list does.

The run is repeated with one key changed at a time. An echo stays equal to its key whatever is changed.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache
from itertools import islice

from pc1500.operator.record import Device
from pc1500.study.file import Run, Study
from pc1500.study.running import Outcome, perform
from pc1500.study.words import Word, agrees, number_of

_FEWEST_TRIALS, _MOST_TRIALS = 3, 30  # for one number
_TRIAL_STEPS = 300_000  # that they may take between them, beyond the fewest


def repeats(word: Word, key: Decimal) -> bool:
    """Whether a printed number is the key, as far as USING lets it show."""
    return agrees(word, Word("", key), "cut") if word.is_cut else word.value == key


class Echoes:
    def __init__(self, study: Study, run: Run, image: bytes, outcome: Outcome) -> None:
        self._study, self._run, self._image, self._outcome = study, run, image, outcome
        self._keys = {n: number for n, key in enumerate(run.keys) if (number := number_of(key)) is not None}
        self._printed_with = cache(self._try)

    def is_worked_out(self, at: int) -> bool:
        """Whether the word in this place parts company with each key that it equals."""
        word, steps = self._outcome.words[at], self._outcome.machine.basic.steps
        if not (suspects := {n for n, key in self._keys.items() if repeats(word, key)}):
            return False
        trials = min(max(_TRIAL_STEPS // (steps + 1), _FEWEST_TRIALS), _MOST_TRIALS)
        for n, key, is_far in islice(self._changes(sorted(suspects)), trials):
            if then := self._printed_with(n, key).get(at):
                alike = {each for each, number in (self._keys | {n: key}).items() if repeats(then, number)}
                if alike or not is_far:  # a far key may only have been kept within bounds
                    suspects &= alike
            if not suspects:
                return True
        return False

    def _changes(self, suspects: Iterable[int]) -> Iterator[tuple[int, Decimal, bool]]:
        """Each key moves by one. A suspect also passes all the others, in case the program chooses one."""
        keys = self._keys
        for n in dict.fromkeys([*suspects, *keys]):
            yield n, keys[n] - 1 if keys[n] > 1 else keys[n] + 1, False
            if n in suspects:
                yield n, Decimal(int(max(keys.values())) + 1), True
                yield n, Decimal(int(min(keys.values())) - 1), True

    def _try(self, n: int, key: Decimal) -> dict[int, Word]:
        """What stands in each number's place with one key changed. Nothing does, if other INPUTs are met."""
        outcome, keys = self._outcome, (*self._run.keys[:n], str(key), *self._run.keys[n + 1 :])
        limit = min(outcome.machine.max_steps, 2 * outcome.machine.basic.steps + 1000)
        run, enters = self._run._replace(keys=keys, values=()), outcome.operator.enters_pressed or 1
        trial = perform(self._study, run, self._image, limit, manner=outcome.manner, enters=enters)
        if _inputs(trial) != _inputs(outcome):
            return {}
        then = trial.by_origin()
        return {
            at: trial.words[other]
            for origin, places in outcome.by_origin().items()
            for at, other in zip(places, then[origin], strict=False)
        }


def _inputs(outcome: Outcome) -> list[tuple[int | None, int]]:
    return [(entry.line, entry.column) for entry in outcome.record.entries if entry.device is Device.ANSWER]
