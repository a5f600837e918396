import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator

from programs.chen_gridding.interpolators import inverse_distance, lagrange, quadratic, spline


def test_each_interpolator_against_an_independent_one():
    rng = np.random.default_rng(1)
    offsets = rng.uniform(-900, 900, (20, 10, 2))
    values = np.sin(offsets[..., 0] / 700) + np.cos(offsets[..., 1] / 900)
    for node, (points, known) in enumerate(zip(offsets, values, strict=True)):
        x, y = points.T
        terms = np.column_stack([x**0, x, y, x * y, x * x, y * y])
        products = [
            np.prod(np.delete(points, i, 0) / (np.delete(points, i, 0) - points[i])) for i in range(10)
        ]
        expected = {
            inverse_distance: np.average(known, weights=1 / (x * x + y * y)),
            quadratic: np.linalg.lstsq(terms, known, rcond=None)[0][0],
            spline: RBFInterpolator(points, known, kernel="thin_plate_spline")([[0, 0]])[0],
            lagrange: np.dot(products, known),
        }
        for method, value in expected.items():
            assert method(offsets, values)[node] == pytest.approx(value)


@pytest.mark.parametrize(("share", "kept"), [(0.009, True), (0.011, False)])
def test_a_value_far_beyond_its_stations_needs_an_error_under_a_hundredth_of_their_spread(share, kept):
    rng = np.random.default_rng(4)
    x, y = rng.uniform((1000, -500), (2000, 500), (12, 2)).T / 1000  # all to one side of the node
    terms = np.column_stack([x**0, x, y, x * y, x * x, y * y])
    fit = np.linalg.pinv(terms)
    noise = rng.normal(size=12)
    noise -= terms @ fit @ noise  # no quadratic fits any of it, so the value at the node stays 5
    error = np.sqrt(noise @ noise / (12 - 6) * (fit[0] @ fit[0]))
    values = 5 + x + noise * share * x.std(ddof=1) / error
    assert values.min() - 5 > values.std(ddof=1)
    found = quadratic(1000 * np.column_stack([x, y])[None], values[None])
    assert found == pytest.approx([5 if kept else np.nan], nan_ok=True)
