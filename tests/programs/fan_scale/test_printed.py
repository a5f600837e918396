import numpy as np
import pytest

from pc1500.papers.fan_scale import BREAK, LOOPS, RUNS, K, simulate
from programs.fan_scale.printed import printed_loop, printed_run


@pytest.mark.parametrize(("case", "segments"), list(enumerate(RUNS, 1)))
def test_each_printed_run_gives_the_true_gravity(case, segments):
    gravity, *observed = simulate(segments)
    assert printed_run(case, K, BREAK, *observed, gravity) == pytest.approx(gravity[2], abs=1e-9)


@pytest.mark.parametrize(("case", "segments"), list(enumerate(LOOPS, 1)))
def test_each_printed_loop_gives_the_true_tie_once_corrected(case, segments):
    gravity, *observed = simulate(segments)
    assert np.array(printed_loop(case, K, BREAK, *observed)) == pytest.approx(
        np.diff(gravity[:3], axis=0), abs=1e-9
    )


def test_the_misprint_in_the_second_loop():
    loop = 2, (0.1, 0.1001), 2000, [2299.7003, 1800.2, 2300.1998, 1800.75], [0] * 4, [0, 20, 50, 75]
    assert printed_loop(*loop) == pytest.approx((-50, 50))
    assert printed_loop(*loop, corrected=False) == pytest.approx((-50, 50.01))
