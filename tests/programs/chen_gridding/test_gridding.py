import numpy as np
import pytest
from scipy.spatial import KDTree

from programs.chen_gridding import grid, lay_out, symbol_map
from programs.chen_gridding.gridding import merge_repeats
from programs.chen_gridding.search import Neighbours

ORIGIN = np.array([4_057_000, 20_585_000])
RANDOM = np.random.default_rng(0).uniform(0, 10_000, (600, 2))
LAYOUTS = {
    "even": RANDOM,
    "crowded": RANDOM**4 / 1e12,
    "two clusters": RANDOM / 20 + 9000 * (np.arange(600) % 2)[:, None],
    "lines": np.column_stack([RANDOM[:, 0], RANDOM[:, 1].round(-3)]),
    "lattice": np.mgrid[0:10_001:500, 0:10_001:500].reshape(2, -1).T.astype(float),
}


def gridded(points, values, spacing=500, **options):
    x, y = (points + ORIGIN).T
    return grid(x, y, values, *lay_out(x, y, spacing), **options)


def nodes_of(result):
    return np.stack(np.meshgrid(result.xs, result.ys, indexing="ij"), axis=-1) - ORIGIN


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("count", [1, 7, 10])
def test_the_automatic_search_picks_the_trees_neighbours(layout, count):
    points = LAYOUTS[layout] + ORIGIN
    xs, ys = ORIGIN[:, None] + np.arange(-1500, 12_000, 750.0)
    nodes = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1).reshape(-1, 2)
    automatic = np.vstack(list(Neighbours(points).automatic(xs, ys, count)))
    distances, found = KDTree(points).query(nodes, range(1, count + 1))
    assert np.linalg.norm(points[automatic] - nodes[:, None], axis=2) == pytest.approx(distances)
    assert layout == "lattice" or np.array_equal(automatic, found)  # scipy breaks ties as it likes
    assert np.array_equal(automatic, np.vstack(list(Neighbours(points).tree(xs, ys, count))))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("method", ["idw", "quadratic", "spline"])
def test_a_constant_stays_constant(layout, method):
    values = gridded(LAYOUTS[layout], 979_844.157, method=method).values
    assert values[~np.isnan(values)] == pytest.approx(979_844.157, abs=1e-8)


def test_lagrange_loses_a_constant_and_fails_on_a_lattice():
    assert np.nanmedian(abs(gridded(RANDOM, 1, method="lagrange").values - 1)) > 1
    assert np.isnan(gridded(LAYOUTS["lattice"], 1, method="lagrange").values).all()


@pytest.mark.parametrize(("method", "curvature"), [("spline", 0), ("quadratic", 1e-6)])
def test_a_polynomial_is_exact_to_the_edges_in_full_gauss_coordinates(method, curvature):
    def field(points):
        x, y = np.moveaxis(points, -1, 0)
        return 979_000 + x / 100 - y / 300 + curvature * (x * y - x * x)

    result = gridded(RANDOM, field(RANDOM), method=method)
    assert result.failed == 0
    assert result.values == pytest.approx(field(nodes_of(result)), abs=1e-5)


@pytest.mark.parametrize("method", ["idw", "spline"])
def test_a_node_on_a_station_takes_its_value(method):
    values = np.random.default_rng(2).normal(size=len(LAYOUTS["lattice"]))
    assert gridded(LAYOUTS["lattice"], values, method=method).values.ravel() == pytest.approx(values)


@pytest.mark.parametrize("method", ["quadratic", "spline"])
def test_badly_placed_stations_fall_back_instead_of_overshooting(method):
    twins = np.vstack([RANDOM, RANDOM + 0.05])
    for points in (twins, LAYOUTS["lines"], RANDOM[:, [0, 0]] * (1, 0.7)):
        result = gridded(points, np.random.default_rng(3).uniform(-1, 1, len(points)), method=method)
        assert result.failed > 0
        assert np.nanmax(abs(result.values)) < 2


def test_repeats_are_averaged_in_place():
    points = np.array([[5, 5], [1, 2], [5, 5.0001], [2, 1], [5, 5], [1, 2]]) + ORIGIN
    merged, values = merge_repeats(points, np.array([1, 10, 2, 7, 6, 20.0]))
    assert (merged - ORIGIN).tolist() == [[5, 5], [1, 2], [2, 1]]
    assert values.tolist() == [3, 15, 7]


@pytest.mark.parametrize("layout", ["even", "lines", "lattice"])
def test_a_covered_area_has_no_holes(layout):
    assert not np.isnan(gridded(LAYOUTS[layout], 1, 250).values).any()


@pytest.mark.parametrize("count", [40, 600])
def test_the_gap_between_two_surveys_is_blank(count):
    points = LAYOUTS["two clusters"][:count]
    result = gridded(points, 1, 100)
    nearest = KDTree(points).query(nodes_of(result))[0]
    assert result.max_distance < 1000
    assert np.array_equal(np.isnan(result.values), nearest > result.max_distance)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"spacing": 0.1}, "limit"),
        ({"spacing": 1e-300}, "at least"),
        ({"spacing": float("nan")}, "at least"),
        ({"spacing": 1e6}, "larger than"),
        ({"method": "kriging"}, "one of"),
        ({"method": "quadratic", "neighbours": 6}, "from 7 to 32"),
        ({"values": np.inf}, "must be a number"),
        ({"points": RANDOM[[0, 1, 0, 1]]}, "3 different places"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(ValueError, match=cause):
        gridded(**{"points": RANDOM, "values": 1, **options})


def test_the_symbol_map_has_north_at_the_top_blanks_and_a_key():
    result = gridded(RANDOM, 0, 2500)
    values = np.add.outer(np.arange(5.0), np.zeros(5))
    values[0, 4] = np.nan
    lines = symbol_map(result._replace(xs=result.xs[:5], values=values), 12).splitlines()
    assert lines[:8] == [
        "+----------+",
        "|@@@@@@@@@@|",
        "|##########|",
        "|**********|",
        "|==========|",
        "|........  |",
        "+----------+",
        "x 4055000 to 4065000 upwards, y 20585000 to 20595000 across",
    ]
    assert (lines[8], lines[-1]) == (".  0 to 0.5", "@  3.5 to 4")
    assert symbol_map(result._replace(xs=result.xs[:5], values=values - 1 / 7)).endswith(" to 3.857\n")
