"""A listing beside a port: every run that was given, and any further cases."""

import os
from collections.abc import Callable, Iterable
from typing import NamedTuple

from pc1500.analysis.outline import Outline
from pc1500.files import InputError
from pc1500.machine import MAX_STEPS
from pc1500.machine.models import rom_of
from pc1500.notice import Cure
from pc1500.operator.loading import read_loadable
from pc1500.port.compare.cases import MOST_CASES, Cases, numeric_keys, vary
from pc1500.port.compare.judging import Terms
from pc1500.port.compare.labels import strings_of
from pc1500.port.compare.numbers import DIGITS, Rule
from pc1500.port.compare.process import SECONDS, Script
from pc1500.port.compare.running import Compared
from pc1500.study.file import Run, Study, read_study
from pc1500.study.findings import restored_image

_STEPS_OF_A_CASE = 20, 20_000  # so many times those of the longest given run, and so many more

Path = str | os.PathLike[str]


class Comparison(NamedTuple):
    name: str  # of the listing or the study
    outline: Outline
    terms: Terms
    runs: list[Compared]
    cases: Cases | None = None

    @property
    def agrees(self) -> bool:
        return all(run.judgement.agrees for run in self.runs) and not (self.cases and self.cases.differing)

    @property
    def unreached(self) -> list[int]:
        """The lines that do something, and that no run or case has reached."""
        reached = {line for run in self.runs for line in run.outcome.reached}
        reached |= self.cases.reached if self.cases else set()
        working = {clause.number for clause in self.outline.clauses if clause.kind != "rem"}
        return sorted(working - reached)

    def __bool__(self) -> bool:
        return self.agrees

    def __str__(self) -> str:
        from pc1500.port.compare.views import to_text

        return to_text(self)


def compare(
    program: Path | Study,
    port: Path,
    keys: Iterable[str] = (),
    *,
    start: str = "RUN",
    inkey: str = "",
    listing: Path | None = None,
    memory: str | None = None,
    rom: str | None = None,
    model: str | None = None,
    cases: int = 0,
    seed: int = 0,
    digits: int = DIGITS,
    numbers_only: bool = False,
    seconds: float = SECONDS,
    max_steps: int = MAX_STEPS,
    tick: Callable[[int], object] = int,
) -> Comparison:
    """Run a listing or a study on the machine, and the Python file `port` on the same keys.

    A study brings its own keys, and `listing` may name a copy of its listing. `tick` is told of each case.
    """
    if cases > MOST_CASES:
        raise InputError(f"{cases:,} cases are more than the limit of {MOST_CASES:,}")
    if isinstance(program, Study) or os.fspath(program).lower().endswith(".toml"):
        study = program if isinstance(program, Study) else read_study(program)
        if keys or inkey or start != "RUN":
            raise InputError("a study has its own keys, in each [[run]]", study.name)
        image = restored_image(study, listing)
    elif listing:
        raise InputError(
            "is no study, whose name ends in .toml", program, cure=Cure("leave out {}", "listing")
        )
    else:
        loaded, run = read_loadable(program), Run(tuple(map(str, keys)), start=start, inkey=inkey)
        study, image = Study(loaded.name, loaded.name, (run,), memory=loaded.memory), loaded.image
    model = model or study.model
    study = study._replace(memory=memory or study.memory, rom=rom_of(model, rom or study.rom), model=model)
    if not study.runs:
        raise InputError("has no [[run]], so there are no keys to compare the two on", study.name)
    script = Script.read(port, seconds)
    comparison = compare_runs(study, image, script, digits, numbers_only, max_steps)
    return (
        comparison._replace(cases=_cases(comparison, study, cases, seed, max_steps, tick))
        if cases
        else comparison
    )


def compare_runs(
    study: Study,
    image: bytes,
    script: Script,
    digits: int = DIGITS,
    numbers_only: bool = False,
    max_steps: int = MAX_STEPS,
) -> Comparison:
    """The same for a program and a port that are already at hand."""
    outline = Outline(image, study.name)
    terms = Terms(script, strings_of(outline), Rule(digits, may_round=not script.is_ours), numbers_only)
    return Comparison(
        study.name, outline, terms, [Compared(terms, study, run, outline, max_steps) for run in study.runs]
    )


def _cases(
    comparison: Comparison, study: Study, count: int, seed: int, max_steps: int, tick: Callable[[int], object]
) -> Cases:
    if not (runs := [run for run in study.runs if numeric_keys(run)]):
        cure = Cure("leave out {}", "cases")
        raise InputError("none of the keys is a number, so there is nothing to vary", study.name, cure=cure)
    times, more = _STEPS_OF_A_CASE
    steps = min(max_steps, times * max(run.outcome.machine.basic.steps for run in comparison.runs) + more)
    return vary(
        runs,
        count,
        seed,
        lambda run: Compared(comparison.terms, study, run, comparison.outline, steps),
        tick,
    )
