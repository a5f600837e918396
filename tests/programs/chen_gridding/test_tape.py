"""gridding.bas on the machine, against the port's own tape."""

import json
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

from pc1500 import Machine
from programs.chen_gridding.tape import tape

PROGRAM = files("programs.chen_gridding").joinpath("gridding.bas").read_text()


def tapes(x, y, values, program=PROGRAM):
    first_x, first_y, spacing, rows, columns = min(x), min(y) - 2000, 2000, 3, 4
    machine = Machine()
    machine.enter(program.splitlines())
    stations = [number for station in zip(x, y, values, strict=True) for number in station]
    for key in ["RUN", len(x), *stations, first_x, first_y, spacing, rows, columns]:
        machine.type(str(key))
    assert machine.error is None
    xs, ys = first_x + spacing * np.arange(rows), first_y + spacing * np.arange(columns)
    return machine.tape.rows(), tape(x, y, values, xs, ys)


def survey(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(7, 40)
    x, y = rng.integers(0, 6000, (2, count)) + np.array([[4_057_000 * (-1) ** seed], [20_585_000]])
    return x, y, rng.normal(0, [0.02, 1, 50][seed % 3], count).round(2)


@pytest.mark.parametrize("seed", range(12))
def test_the_tapes_agree(seed):
    machine, port = tapes(*survey(seed))
    assert machine == port and len(port) == 13


def test_the_tapes_agree_on_ties_and_on_nodes_at_stations():
    x, y = np.mgrid[0:4001:1000, 0:4001:1000].reshape(2, -1)[:, ::-1]
    machine, port = tapes(x, y, np.random.default_rng(0).normal(0, 30, 25).round(2))
    assert machine == port


@pytest.mark.parametrize(("right", "wrong"), [("W=1/(D(J)", "W=1/(SQR D(J)"), ("R=R+S+1", "R=R/2")])
def test_a_planted_fault_shows(right, wrong):
    machine, port = tapes(*survey(2), PROGRAM.replace(right, wrong))
    assert machine != port


def test_the_port_prints_what_the_emulated_firmware_recorded():
    case = json.loads((Path(__file__).parents[2] / "conformance" / "gridding.jsonl").read_text())
    *stations, first_x, first_y, spacing, rows, columns = map(float, case["keys"][2:])
    xs, ys = first_x + spacing * np.arange(rows), first_y + spacing * np.arange(columns)
    port = tape(*np.reshape(stations, (-1, 3)).T, xs, ys)
    assert case["program"] == PROGRAM.splitlines()
    assert " ".join(port).split() == [word[-1] for word in case["expect"]["words"]]
