import pytest

from pc1500.files import InputError
from pc1500.survey import add_normal, make_table
from programs.chen1959 import TABLES, look_up, normal_gravity
from programs.chen_gridding.projection import forward, split_zone
from tests.pc1500.survey.helpers import numbers, texts, write_csv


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
        ("--at nan 18500000", "x has no value"),
        ("", "required"),
    ],
)
def test_refusals(cli, arguments, cause):
    status, out, err = cli("survey", "normal", *arguments.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_from_python():
    stations = make_table({"lat": [45.0]})
    assert add_normal(stations, formula="helmert").texts("normal") == ["980615.911"]
    for wrong in ({"formula": "1931"}, {"method": "Book"}):
        with pytest.raises(InputError, match="is one of"):
            add_normal(stations, **wrong)
