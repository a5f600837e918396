import numpy as np
import pytest

from programs.chen1959 import by_constant_k, normal_gravity
from programs.chen1959.formulas import latitude_at, northing


@pytest.mark.parametrize("base", [30, -30])
def test_gravity_rises_toward_the_pole_by_k_a_kilometre(base):
    latitudes = latitude_at(northing(base) + np.sign(base) * np.array([-10, 0, 10]))
    assert by_constant_k(latitudes, base) - normal_gravity(base) == pytest.approx(
        [-7.0339, 0, 7.0339], abs=1e-4
    )


@pytest.mark.parametrize(("km", "error"), [(100, 0.66), (200, 2.57)])
def test_the_error_grows_as_the_square_of_the_distance(km, error):
    latitude = latitude_at(northing(30) + km)
    assert normal_gravity(latitude) - by_constant_k(latitude, 30) == pytest.approx(error, rel=0.02)
