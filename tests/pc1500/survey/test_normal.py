import re

import numpy as np
import pytest

from programs.chen1959 import FORMULAS, TABLES, appendix_pages, look_up, normal_gravity, table, table_pages
from programs.chen_gridding.projection import forward, split_zone
from tests.pc1500.survey.helpers import numbers, texts, write_csv


def rows_of(page):
    """A page's rows of numbers, by their labels."""
    rows = (line.split() for line in page.splitlines() if re.match(r" +\d", line))
    return {label: [float(cell) for cell in cells] for label, *cells in rows}


def test_table_16_has_the_books_entries():
    book = table(16)
    assert book.a[[0, 58, 59, 100]].tolist() == [979323.58, 979364.46, 979365.17, 979394.33]
    assert (book.start, book.k2, book.b[35]) == (3300, 0.7075, 0.25)
    assert look_up(3_358_350, 0).gravity == 979364.71


@pytest.mark.parametrize(("name", "at_45"), [("1930", 980629.387), ("helmert", 980615.911)])
def test_the_formulas(name, at_45):
    assert normal_gravity([45, -45], FORMULAS[name]) == pytest.approx([at_45] * 2, abs=0.0005)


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


def test_a_reader_of_the_pages_gets_what_look_up_gives():
    first, second = table_pages(23)
    a, b = map(rows_of, first.split("23-B"))
    found = look_up(4_057_930, -180_000)
    assert (found.a, found.b, found.c) == (a["4055"][2], b["900"][3], rows_of(second)["180"][5])
    assert "reconstruction" in second


def test_the_appendices_hold_the_worked_example():
    assert rows_of(appendix_pages(1)[0])["30°00'"][2] == 979363.840
    assert rows_of(appendix_pages(2)[0])["30°00'"][2] == 0.70929
    by_minute = rows_of("".join(appendix_pages(1, minutes=1)))
    assert by_minute["30°20'"][0] == 979363.840
    assert sum(map(len, by_minute.values())) == 40 * 60 + 1


def test_the_whole_book_fits_its_pages(cli):
    status, out, _ = cli("survey", "normal", "--all")
    pages = out.split("\f\n")
    assert (status, len(pages)) == (0, 2 * len(TABLES) + 2)
    assert max(len(page.splitlines()) for page in pages) <= 60
    assert max(map(len, out.splitlines())) <= 80


def test_stations_keep_their_columns_and_both_methods_agree(cli, tmp_path):
    latitude = [29.5667, 34.8]
    x, y = forward([106.58, 114.35], latitude)
    path = write_csv(tmp_path / "in.csv", station=["a", "b"], x=x, y=y, bouguer=["1.50", "-2"])
    exact, book = (cli("survey", "normal", path, "--method", method) for method in ("exact", "book"))
    assert texts(exact[1], "bouguer") == ["1.50", "-2"]
    assert numbers(exact[1], "normal") == pytest.approx(normal_gravity(latitude), abs=0.0005)
    assert numbers(book[1], "normal") == pytest.approx(normal_gravity(latitude), abs=0.03)
    assert numbers(book[1], "table_c").tolist() == look_up(x, split_zone(y)[1]).c.tolist()
    assert "reconstruction" in book[2]


def test_latitude_alone_will_do(cli, tmp_path):
    path = write_csv(tmp_path / "in.csv", lat=[-45.0])
    assert texts(cli("survey", "normal", path, "--formula", "Helmert")[1], "normal") == ["980615.911"]


def test_replacing_a_column_is_said(cli, tmp_path):
    _, out, err = cli("survey", "normal", write_csv(tmp_path / "in.csv", lat=0, normal=978030))
    assert out == "lat,normal\n0,978049.000\n"
    assert "replaced" in err


def test_one_station(cli):
    _, out, _ = cli("survey", "normal", "--at", 3358350, 18500000, "--method", "book")
    assert out.splitlines()[1] == "3358350,18500000,16,979364.46,0.25,0.00,979364.71"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--table 45", "from 1 to 44"),
        ("--at 1000000 18500000 --method book", "use --method exact"),
        ("--at 3358350 500000", "no zone number"),
        ("--at nan 18500000", "x 'nan'"),
        ("", "required"),
    ],
)
def test_refusals(cli, arguments, cause):
    status, out, err = cli("survey", "normal", *arguments.split())
    assert (status, out) == (2, "")
    assert cause in err
