from dataclasses import replace

import numpy as np
import pytest

from programs.feng2002 import CONVERGED, PAPER, Grid, Template, Triangles, geometric_radii, terrain_correction
from programs.feng2002.correction import reference_error, repeat_error, turned
from programs.feng2002.trials import SLAB, cone, jacksboro, plane, stations_on, template_error


def gridded(relief, step=20):
    axis = np.arange(-2100, 2101, step, dtype=float)
    return Grid(relief(*np.meshgrid(axis, axis, indexing="ij")), -2100, -2100, (step, step))


@pytest.mark.parametrize(
    ("shape", "slope", "exact", "paper_error"),
    [
        (cone, 5, 0.830311, 8.92),
        (cone, 30, 29.233043, 5.15),
        (plane, 5, 0.415749, 5.64),
        (plane, 30, 15.404179, 3.25),
    ],
)
def test_cones_and_planes(shape, slope, exact, paper_error):
    assert shape(slope)[1] == pytest.approx(exact, abs=1e-6)
    assert template_error(PAPER, *shape(slope)) == pytest.approx(paper_error, abs=0.005)
    assert abs(template_error(CONVERGED, *shape(slope))) < 0.05
    assert terrain_correction(gridded(shape(slope)[0]), 0, 0, 0).total == pytest.approx([exact], rel=0.005)


@pytest.mark.parametrize("template", [PAPER, CONVERGED])
def test_a_step_up_or_down_is_exact(template):
    found = terrain_correction(gridded(lambda x, y: 0 * x, 700), 0, 0, [100, -100, 0], template).total
    step = SLAB * (1950 + np.hypot(50, 100) - np.hypot(2000, 100))
    assert found == pytest.approx([step, step, 0])


def test_the_default_has_converged_on_real_ground():
    pytest.importorskip("matplotlib")
    ground = jacksboro()
    stations = stations_on(ground)
    truth = terrain_correction(ground, *stations, Template(geometric_radii(rings=300), 384)).total
    assert reference_error(terrain_correction(ground, *stations).total, truth) < 0.001


def test_a_hill_against_a_sum_of_thin_rods():
    def hill(x, y):
        return 400 * np.exp(-((x - 700) ** 2 + (y + 300) ** 2) / 250**2)

    x, y = np.mgrid[100:1400:5.0, -1000:400:5.0]
    rods = 1 / np.hypot(x, y) - 1 / np.sqrt(x**2 + y**2 + hill(x, y) ** 2)
    pull = 6.67e-11 * 2670 * 5**2 * rods.sum() / 1e-5
    assert terrain_correction(gridded(hill, 10), 0, 0, 0).total == pytest.approx([pull], rel=0.005)


@pytest.mark.parametrize("layout", ["random", "lattice"])
def test_the_walk_finds_the_triangle_of_every_point(layout):
    pytest.importorskip("scipy")
    from scipy.interpolate import LinearNDInterpolator

    random = np.random.default_rng(1)
    x, y = random.uniform(0, 1000, (2, 60))
    wanted, heights = random.uniform(-100, 1100, (2, 3000)), random.uniform(0, 100, 60)
    if layout == "lattice":  # points on sides and corners, and squares that may be cut either way
        x, y, wanted = x.round(-2), y.round(-2), wanted.round(-1)
        heights = 2 * x - y
    expected = LinearNDInterpolator((x, y), heights)(*wanted)
    assert Triangles(x, y, heights, gap=1e4).heights(*wanted) == pytest.approx(
        expected, nan_ok=True, abs=1e-6
    )


def test_rotation_is_clockwise_from_north():
    north, east = Template((100, 400), 4, rotation=45).offsets()
    assert (north[0, 0], east[0, 0]) == pytest.approx((0, 200))
    assert turned(PAPER).rotation == 10
    assert turned(replace(PAPER, sectors=36)).rotation == 5


def test_the_two_estimates_skip_stations_without_a_result():
    first, second = np.array([1, 2, np.nan]), np.array([4.0, 6, 0])
    assert reference_error(first, second) == pytest.approx(np.sqrt(25 / 2))
    assert repeat_error(first, second) == pytest.approx(np.sqrt(25 / 4))


def test_a_void_between_the_templates_points_is_found():
    ground = gridded(plane(10)[0])
    ground.values[105 + 60, 105 + 7] = np.nan  # 1200 m north, 140 m east
    assert np.isfinite(ground.heights(*PAPER.offsets())).all()
    result = terrain_correction(ground, 0, 0, 0, PAPER)
    assert np.isnan(result.rings[0]).tolist() == [False] * 6 + [True]
    assert not result.outside.any()


def test_a_void_beside_the_rings_does_no_harm():
    ground = gridded(plane(10)[0])
    ground.values[105, 105] = ground.values[20, 20] = np.nan  # under the station, and in a corner
    assert terrain_correction(ground, 0, 0, 0).total == pytest.approx([plane(10)[1]], rel=0.001)


def test_a_ring_may_touch_the_edge_but_not_cross_it():
    result = terrain_correction(gridded(plane(10)[0]), [110, 111, 1e7], 0, 0)
    assert result.outside.sum(axis=1).tolist() == [0, 1, CONVERGED.rings]
    assert np.isnan(result.total).tolist() == [False, True, True]


def test_contours_with_repeats_and_with_a_gap():
    pytest.importorskip("scipy")
    relief, exact = cone(10)
    # Each contour closes on its first point, as a digitiser's does.
    circles = np.outer(np.arange(10, 2200, 40), np.exp(1j * np.radians(np.arange(0, 361, 4) % 360))).ravel()
    x, y = circles.real, circles.imag
    whole = terrain_correction(Triangles(x, y, relief(x, y)), [0, 500], 0, 0)
    assert whole.total[0] == pytest.approx(exact, rel=0.005)
    assert whole.outside.any(axis=1).tolist() == [False, True]
    x, y = x[np.abs(circles - 1200) > 500], y[np.abs(circles - 1200) > 500]
    assert np.isnan(terrain_correction(Triangles(x, y, relief(x, y)), 0, 0, 0).total)
    assert np.isfinite(terrain_correction(Triangles(x, y, relief(x, y), gap=600), 0, 0, 0).total)
