"""How often `verify` is right about real worked examples, and about wrong variants of each.

    python -m tests.benchmarks.verdicts PROGRAMS [STUDY.toml ...]

PROGRAMS is the folder that holds Tandy's pc2-math1 and pc2-businessfinance. A further study names its program
in its first line, as `# listing: pc2-math1/VECTOR.TXT`. Variants are made of the studies that are reproduced.
"""

import random
import re
import sys
import tomllib
from collections import Counter
from pathlib import Path

from pc1500.study import Run, Study, examine, read_study

ALONE = "one right value alone"


def studies(programs, others):
    for example in tomllib.loads(Path(__file__).with_name("manual_examples.toml").read_text())["example"]:
        program, page = example.pop("program"), example.pop("page")
        run = Run(
            **{key: tuple(value) if isinstance(value, list) else value for key, value in example.items()}
        )
        yield Study(f"{program}, p. {page}", str(programs / program), (run,))
    for path in others:
        program = Path(path).read_text("utf-8").split("\n")[0].removeprefix("# listing: ")
        yield read_study(path)._replace(listing=str(programs / program))


def with_a_digit_changed(text, dice):
    at = dice.choice([found.start() for found in re.finditer(r"\d", text)])
    return text[:at] + dice.choice([digit for digit in "0123456789" if digit != text[at]]) + text[at + 1 :]


def variants(run, dice):
    def put(items, at, *new):
        return (*items[:at], *new, *items[at + len(new) :])

    for at, value in enumerate(run.values):
        if re.search(r"\d", value):
            yield (
                "a digit changed",
                run._replace(values=put(run.values, at, with_a_digit_changed(value, dice))),
            )
        if re.fullmatch(r"-?[\d.]+(E-\d+)?", value) and float(value):
            other = value[1:] if value[0] == "-" else f"-{value}"
            yield "a sign dropped or added", run._replace(values=put(run.values, at, other))
            yield "a value made 0", run._replace(values=put(run.values, at, "0"))
        if len(run.values) > 1:
            yield ALONE, run._replace(values=(value,))
        if run.values[at + 1 : at + 2] not in ((), (value,)):
            yield "two values swapped", run._replace(values=put(run.values, at, run.values[at + 1], value))
    numbers = [at for at, key in enumerate(run.keys) if re.fullmatch(r"-?[\d.]+", key)]
    for at in dice.sample(numbers, min(2, len(numbers))):
        yield "a wrong key", run._replace(keys=put(run.keys, at, f"{float(run.keys[at]) + 2:g}"))
    if numbers:
        yield "only a key as the value", run._replace(values=(run.keys[dice.choice(numbers)],))


def main(programs, *others):
    dice, verdicts = random.Random(1982), Counter()
    for study in studies(Path(programs), others):
        findings = examine(study)
        verdicts["as published", findings.verdict] += 1
        if not findings.is_reproduced:
            print(f"{study.name}: {findings.summary}")
            continue
        for kind, run in variants(study.runs[0], dice):
            variant = examine(study._replace(runs=(run,)), max_steps=200_000)
            verdicts[kind, variant.verdict] += 1
            if variant.is_reproduced != (kind == ALONE):
                print(f"{study.name}: {variant.verdict} with {kind}: {run.values} from {run.keys}")
    for (kind, verdict), count in sorted(verdicts.items()):
        print(f"{kind:25} {verdict:15} {count:4}")


if __name__ == "__main__":
    main(*sys.argv[1:])
