"""Each paper's PC-1500 program against its port, tape for tape."""

from importlib.resources import files

import numpy as np
import pytest

from pc1500 import Machine
from programs.chen1959.tape import table_a_tape
from programs.fan_scale import ScaleTable, loop_ties, single_run
from programs.fan_scale.tape import loop_tape, run_tape
from programs.feng2002 import Template
from programs.feng2002.tape import sectors_tape


def normal_case(seed):
    first = 3356 if seed == 0 else int(np.random.default_rng(seed).integers(1800, 6180))
    return "chen1959/table_a.bas", [first, first + 20], table_a_tape(first, first + 20)


def scale_case(seed):
    random = np.random.default_rng(seed)
    segments, loop = 1 + seed // 2 % 4, seed % 2
    breaks = np.sort(random.choice(np.arange(500, 3500), segments - 1, replace=False)).tolist()
    values = random.uniform(0.099, 0.101, segments).round(6).tolist()
    count = 4 if loop else 6
    readings, tide = random.uniform(0, 4000, count).round(2), random.uniform(-0.2, 0.2, count).round(3)
    times, bases = np.cumsum(random.integers(5, 60, count)), random.uniform(979_000, 979_200, 2).round(3)
    keys = [segments, *[key for pair in zip(values, breaks, strict=False) for key in pair], values[-1]]
    keys += [2] if loop else [1, count, *bases]
    keys += np.column_stack([readings, times, tide]).ravel().tolist()
    table = ScaleTable(tuple(breaks), tuple(values))
    if loop:
        return "fan_scale/scale.bas", keys, loop_tape(loop_ties(table, readings, times, tide))
    return "fan_scale/scale.bas", keys, run_tape(single_run(table, readings, times, *bases, tide))


def terrain_case(seed):
    random = np.random.default_rng(seed)
    template, density, height = Template((50, 100, 300, 1000, 2000), 2 + seed), 2 + seed / 10, 2706.7
    ground = (height + random.normal(0, 80, (template.rings, template.sectors))).round(1)
    keys = [density, height, template.rings, template.sectors, template.radii[0]]
    keys += np.column_stack([template.radii[1:], ground]).ravel().tolist()
    return "feng2002/sectors.bas", keys, sectors_tape(template, ground - height, density)


def listing(program):
    return files("programs").joinpath(program).read_text()


def machine_tape(text, keys):
    machine = Machine("2K")
    machine.enter(text.splitlines())
    for line in ["RUN", *map(str, keys)]:
        machine.type(line)
        assert machine.error is None
    return machine.tape.rows()


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("case", [normal_case, scale_case, terrain_case])
def test_the_tapes_agree(case, seed):
    program, keys, expected = case(seed)
    assert machine_tape(listing(program), keys) == expected


@pytest.mark.parametrize(
    ("case", "right", "wrong"),
    [(normal_case, ".0052884", ".0052885"), (scale_case, "V-R", "V+R"), (terrain_case, ".00667", ".00668")],
)
def test_a_planted_fault_shows(case, right, wrong):
    program, keys, expected = case(3)
    assert machine_tape(listing(program).replace(right, wrong), keys) != expected
