import numpy as np
import pytest

from programs.fan_scale import ScaleTable

TABLE = ScaleTable((1000, 2000), (0.1, 0.2, 0.4), (0, 3000))


def test_readings_add_up_segment_by_segment():
    assert TABLE.to_mgal([0, 1000, 1500, 2000, 3000]) == pytest.approx([0, 100, 200, 300, 700])
    assert TABLE.segment([1000, 1000.01]).tolist() == [0, 1]
    with pytest.raises(ValueError, match="3001 is outside"):
        TABLE.to_mgal([5, 3001])


@pytest.mark.parametrize(
    ("breaks", "values"),
    [((1,), (1,)), ((2, 1), (1, 1, 1)), ((), (0,)), ((1,), (1, -1)), ((np.nan,), (1, 1))],
)
def test_senseless_tables(breaks, values):
    with pytest.raises(ValueError):
        ScaleTable(breaks, values)
