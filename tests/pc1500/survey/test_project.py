import csv
import io
from pathlib import Path

import pytest

from pc1500.survey import add_degrees, add_metres, make_table
from programs.chen_gridding import forward


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def project(cli, text, *options):
    Path("in.csv").write_text(text)
    status, out, err = cli("survey", "project", "in.csv", *options)
    assert status == 0, err
    return out, next(csv.DictReader(io.StringIO(out))), err


def test_the_papers_example_there_and_back(cli):
    out, _, _ = project(cli, "station,lon,lat,note\n007,118.396478333333,24.719940277778,by the well\n")
    assert out.splitlines() == [
        "station,lon,lat,note,x,y",
        "007,118.396478333333,24.719940277778,by the well,2735800.6553,20641304.0272",
    ]
    _, row, _ = project(cli, "x,y\n2735800.6553,20641304.0272\n", "--inverse")
    assert (float(row["lon"]), float(row["lat"])) == pytest.approx((118.396478333, 24.719940278), abs=2e-9)


def test_change_of_zone(cli):
    _, row, err = project(cli, "x,y\n3378819.4180,20764050.9980\n", "--zone", 21)
    assert [float(value) for value in row.values()] == pytest.approx([3380097.0572, 21187916.5232], abs=3e-4)
    assert "the column x is replaced" in err


@pytest.mark.parametrize(("lon", "lat", "zone"), [(108.5, 30, 21), (-14, -30, 1), (-58.4, -34.6, 49)])
def test_a_point_whose_y_overflows_its_zone_still_comes_back(cli, lon, lat, zone):
    _, row, err = project(cli, f"lon,lat\n{lon},{lat}\n", "--zone", zone)
    assert row["gauss_zone"] == str(zone) and "over 500 km" in err
    kept, bare = "x,y,gauss_zone\n{x},{y},{gauss_zone}\n".format(**row), "x,y\n{x},{y}\n".format(**row)
    for _, back, _ in (project(cli, kept, "--inverse"), project(cli, bare, "--inverse", "--zone", zone)):
        assert (float(back["lon"]), float(back["lat"])) == pytest.approx((lon, lat), abs=1e-8)
    _, moved, _ = project(cli, kept, "--zone", zone + 1)
    assert moved["gauss_zone"] == str(zone + 1)
    assert float(moved["y"]) == pytest.approx(forward(lon, lat, zone + 1)[1], abs=1e-3)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("lon,lat\n117,30\n30,117\n", [], "in.csv:3: lat '117'"),
        ("lon,lat\n117,30\n\n20,30\n", ["--zone", 20], "in.csv:4: the point is too far"),
        ("lon,lat\n117,30\n", ["--zone", 61], "not a zone from 1 to 60"),
        ("x,y\n4057900,20585000\n", [], "give --inverse"),
        ("x,y\n4057900,585000\n", ["--inverse"], "no zone number"),
        ("x,y\n4057900,585000\n", ["--inverse", "--zone", 20], "no zone number"),
        ("x,y\n20585000,4057900\n", ["--zone", 21], "swapped"),
        ("x,y,gauss_zone\n4057900,20585000,20.5\n", ["--inverse"], "in.csv:2: the zone must be"),
        ("x,y,gauss_zone\n4057900,20585000,20\n", ["--inverse", "--zone", 21], "is not zone 21"),
    ],
)
def test_project_refuses(cli, text, options, message):
    Path("in.csv").write_text(text)
    status, out, err = cli("survey", "project", "in.csv", *options)
    assert (status, out) == (2, "") and message in err


def test_from_python_a_remark_is_a_warning_unless_it_is_asked_for(capsys):
    table, notes = make_table({"lon": [108.5], "lat": [30.0]}), []
    with pytest.warns(UserWarning, match="over 500 km"):
        add_metres(table, zone=21)
    far = add_metres(table, zone=21, note=notes.append)
    assert add_degrees(far.without(["lon", "lat"])).numbers("lon") == pytest.approx([108.5], abs=1e-8)
    assert [note.kind for note in notes] == ["columns", "zone"] and capsys.readouterr() == ("", "")
