import pytest

from pc1500.verify.fan_scale import loop_differences, run_difference
from programs.fan_scale.printed import LOOP_CASES, RUN_CASES, printed_loop


@pytest.mark.parametrize("case", RUN_CASES)
def test_the_general_run_equals_each_printed_formula(case):
    assert run_difference(case) < 1e-9


@pytest.mark.parametrize("case", LOOP_CASES)
def test_the_general_loop_equals_each_printed_formula_as_corrected(case):
    assert max(loop_differences(case, corrected=True)) < 1e-9


def test_the_misprint_in_the_second_loop():
    loop = 2, (0.1, 0.1001), 2000, [2299.7003, 1800.2, 2300.1998, 1800.75], [0] * 4, [0, 20, 50, 75]
    assert printed_loop(*loop) == pytest.approx((-50, 50))
    assert printed_loop(*loop, corrected=False) == pytest.approx((-50, 50.01))
