"""The searches that the paper sets beside its own, and its selection by azimuth."""

import numpy as np
import pytest

from programs.chen_gridding import grid
from programs.chen_gridding.preset import KINDS, PresetSearch
from programs.chen_gridding.search import Neighbours
from tests.programs.chen_gridding.test_gridding import LAYOUTS, ORIGIN, RANDOM, gridded

XS, YS = ORIGIN[:, None] + np.arange(-1500, 12_000, 1500.0)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("radius", "width"), [(40, None), (500, None), (500, 1700)])
def test_any_radius_finds_the_trees_neighbours(layout, kind, radius, width):
    points = LAYOUTS[layout] + ORIGIN
    found = list(PresetSearch(points, kind, radius, width).rows(XS, YS, 7))
    assert np.array_equal(found, list(Neighbours(points).tree(XS, YS, 7)))


@pytest.mark.parametrize(("kind", "scanned"), [("radius", 100), ("strip", 30), ("block", 9)])
def test_a_node_looks_in_three_strips_or_nine_blocks(kind, scanned):
    search = PresetSearch(np.mgrid[0.5:10, 0.5:10].reshape(2, -1).T, kind, 1)
    list(search.rows(np.array([4.2]), np.array([5.7]), 1))
    assert (search.scanned, search.short) == (scanned, 0)
    list(search.rows(np.array([4.2]), np.array([5.7]), 7))
    assert search.short == 1


@pytest.mark.parametrize("search", KINDS)
def test_the_grid_is_the_same(search):
    expected = gridded(RANDOM, RANDOM[:, 0], 2000).values
    for radius in (None, 300):
        values = gridded(RANDOM, RANDOM[:, 0], 2000, search=search, radius=radius).values
        assert np.array_equal(values, expected, equal_nan=True)


@pytest.mark.parametrize(
    ("search", "radius"), [("tree", 100), ("block", 0), ("strip", -1), ("radius", np.nan)]
)
def test_a_radius_that_cannot_be_used_is_refused(search, radius):
    with pytest.raises(ValueError, match="radius"):
        gridded(RANDOM, 1, search=search, radius=radius)


def test_azimuth_looks_past_a_crowded_line():
    x, y = np.meshgrid(np.arange(-19.5, 20), [-10, 30])
    node = x, y, y, [0], [0]
    assert grid(*node, neighbours=8, max_distance=50).values == pytest.approx(-10)
    # Weights near 1/100 and 1/900 on the values -10 and 30.
    assert grid(*node, neighbours=8, max_distance=50, search="azimuth").values == pytest.approx(-6, abs=0.1)


def test_azimuth_fills_up_from_the_quadrants_that_have_stations():
    points = np.array([[1.0, 1], [2, 2], [3, 3], [4, 4], [-9, 9]])
    [found] = Neighbours(points).azimuth(np.zeros(1), np.zeros(1), 4)
    assert found.tolist() == [[0, 1, 2, 4]]
