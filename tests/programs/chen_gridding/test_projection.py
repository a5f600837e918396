import numpy as np
import pytest
from pyproj import Proj

from programs.chen_gridding import PointError, change_zone, forward, inverse, series
from programs.chen_gridding.projection import from_plane, to_plane, zone_of
from programs.chen_gridding.zones import middle_zone

LATITUDES = np.linspace(-89.5, 89.5, 180)[:, None]


def by_pyproj(lon, lat, zone):
    y, x = Proj(proj="tmerc", ellps="krass", lon_0=6 * zone - 3, x_0=zone * 1e6 + 5e5)(
        *np.broadcast_arrays(lon, lat)
    )
    return x, y


def apart(one, other):
    return np.hypot(*np.subtract(one, other)).max()


@pytest.mark.parametrize("zone", [1, 4, 20, 30, 31, 43, 60])
def test_a_whole_zone_from_pole_to_pole(zone):
    lon = (6 * zone - 3 + np.linspace(-2.999, 2.999, 13) + 180) % 360 - 180
    expected = by_pyproj(lon, LATITUDES, zone)
    assert apart(forward(lon, LATITUDES), expected) < 1e-5
    assert apart(inverse(*expected), np.broadcast_arrays(lon, LATITUDES)) < 1e-9


def test_far_from_the_meridian_a_point_is_right_or_refused():
    refused = 0
    for lon, lat in np.random.default_rng(0).uniform((-180, -90), (180, 90), (600, 2)):
        try:
            x, y = forward(lon, lat, 20)
        except PointError:
            refused += 1
            assert abs(lon - 117) > 33
        else:
            assert apart((x, y), by_pyproj(lon, lat, 20)) < 1e-4
            assert apart(forward(*inverse(x, y, 20), 20), (x, y)) < 1e-4
    assert 0 < refused < 500


@pytest.mark.parametrize(("zone", "new_zone"), [(20, 21), (21, 20), (60, 1), (1, 60), (20, 20), (18, 22)])
def test_change_of_zone_near_the_boundary_and_far_from_it(zone, new_zone):
    lon = 6 * zone - 3 + np.linspace(-3.5, 3.5, 71)
    moved = change_zone(*by_pyproj(lon, LATITUDES, zone), new_zone)
    assert apart(moved, by_pyproj(lon, LATITUDES, new_zone)) < 0.0004


def test_near_the_boundary_the_papers_formulas_are_used():
    x, y = change_zone(3378819.4180, 20764050.9980, 21)
    assert (x, y - 21_500_000) == pytest.approx(series.to_next_zone(3378819.4180, 264050.9980, 1), abs=1e-8)
    assert (x, y) == pytest.approx((3380097.0572, 21_500_000 - 312083.4768), abs=0.0003)


def test_the_papers_series_hold_within_the_zone_only():
    def error(lon):
        return apart(series.to_plane(lon, LATITUDES, 0), to_plane(lon, LATITUDES, 0))

    assert error(np.linspace(-3, 3, 13)) < 0.0001
    assert error(15) > 1


def test_the_poles_go_there_and_back():
    x, east = to_plane(10, [90, -90], 9)
    assert from_plane(x, east, 9)[1] == pytest.approx([90, -90])


def test_zones():
    assert list(zone_of([0, 5.99, 6, 118.4, 180, -180, -0.01, 360])) == [1, 1, 2, 20, 31, 31, 60, 1]
    assert [middle_zone(lon) for lon in ([100, 101, 126], [-5, 7], [-170, 178], [359, 355])] == [
        19,
        1,
        31,
        60,
    ]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: forward([117, 30], [30, 117]), "latitude"),
        (lambda: forward([117, np.nan], 30), "longitude"),
        (lambda: forward(117, 30, [20, 61]), "zone"),
        (lambda: inverse(4e6, [20_585_000, 585_000]), "zone number"),
        (lambda: inverse([4e6, 20_585_000], 4_057_900), "swapped"),
    ],
)
def test_a_bad_point_is_named(call, cause):
    with pytest.raises(PointError, match=cause) as caught:
        call()
    assert caught.value.index == 1
