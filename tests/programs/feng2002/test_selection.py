import numpy as np
import pytest

from programs.feng2002 import PAPER, Grid, Selection, terrain_correction

FLAT = Grid(np.zeros((2, 2)), -3000, -3000, (6000, 6000))
POINTS = np.array([0.0, 0]), np.array([0.0, 12]), np.array([5.0, 7])


def test_the_nearest_point_within_the_tolerance_gives_the_height():
    ground = Selection(FLAT, *POINTS, tolerance=10)
    assert ground.heights(np.zeros(4), np.array([5, 7, 22, 22.1])).tolist() == [5, 7, 7, 0]
    assert (ground.selected, ground.asked) == (3, 4)


@pytest.mark.parametrize(("tolerance", "expected"), [(10, 6.636024), (2, 0)])
def test_a_template_reads_the_points_beside_its_own(tolerance, expected):
    north, east = (offsets.ravel() for offsets in PAPER.offsets())
    ground = Selection(FLAT, north + 3, east, np.full_like(north, 100), tolerance)
    assert terrain_correction(ground, 0, 0, 0, PAPER).total == pytest.approx(expected, abs=1e-6)


def test_the_ground_still_says_where_the_map_ends():
    assert np.isnan(terrain_correction(Selection(FLAT, *POINTS), 5000, 0, 0, PAPER).total)


def test_refusals():
    with pytest.raises(ValueError, match="tolerance"):
        Selection(FLAT, *POINTS, tolerance=0)
    with pytest.raises(ValueError, match="metres"):
        Selection(Grid(np.zeros((2, 2)), 0, 0, (1, 1), degrees=True), *POINTS)
