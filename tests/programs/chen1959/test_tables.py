import numpy as np
import pytest

from programs.chen1959 import FORMULAS, look_up, normal_gravity, table


def test_table_16_has_the_books_entries():
    book = table(16)
    assert book.a[[0, 58, 59, 100]].tolist() == [979323.58, 979364.46, 979365.17, 979394.33]
    assert (book.start, book.k2, book.b[35]) == (3300, 0.7075, 0.25)
    assert look_up(3_358_350, 0).gravity == 979364.71


@pytest.mark.parametrize("formula", FORMULAS.values())
def test_the_book_is_near_the_formula_across_a_zone(formula):
    pyproj = pytest.importorskip("pyproj")
    random = np.random.default_rng(0)
    longitude, latitude = random.uniform(-3.4, 3.4, 50_000), random.uniform(16.3, 55.8, 50_000)
    east, x = pyproj.Proj(proj="tmerc", ellps="krass")(longitude, latitude)
    assert np.abs(look_up(x, east, formula).gravity - normal_gravity(latitude, formula)).max() < 0.04


def test_x_rounds_to_ten_metres_and_carries():
    found = look_up([3_399_994.9, 3_399_995, 1_800_000, 6_200_000], 0)
    assert found.table.tolist() == [16, 17, 1, 44]
    assert found.b.tolist() == [0.70, 0, 0, 0]


@pytest.mark.parametrize(("x", "east"), [(1_799_990, 0), (6_200_010, 0), (6e6, 300_000), (np.nan, 0)])
def test_a_point_off_the_tables_is_refused(x, east):
    with pytest.raises(ValueError, match="only"):
        look_up(x, east)
