import numpy as np
import pytest

from programs.fan_scale import ScaleTable, loop_ties, single_run

TABLE = ScaleTable((1000, 2000), (0.1, 0.2, 0.4), (0, 3000))


def test_true_gravity_comes_back_through_any_segments_drift_and_tide():
    random = np.random.default_rng(0)
    gravity, tide = random.uniform(50, 650, (100, 4)), random.uniform(-0.2, 0.2, (100, 4))
    times = np.cumsum(random.uniform(0.1, 1, (100, 4)), axis=1)

    def dial(mgal):
        return np.interp(mgal + tide + 0.3 * times, [0, 100, 300, 700], [0, 1000, 2000, 3000])

    found = single_run(TABLE, dial(gravity), times, gravity[:, :1], gravity[:, -1:], tide)
    assert found == pytest.approx(gravity)
    ties = loop_ties(TABLE, dial(gravity[:, [0, 1, 0, 1]]), times, tide)
    assert ties.tie == pytest.approx(gravity[:, 1] - gravity[:, 0])
