"""Tables from elsewhere, and each step's output as the next one's input."""

from pathlib import Path

import numpy as np
import pytest

from pc1500.fieldbook.book import read_fieldbook
from pc1500.formats.tables.esri import parse_grid
from tests.pc1500.survey.helpers import numbers, texts

GIS = "station,lat,lon,X,Y\nG1,40.7,-111.9,423966,4505845\n"
BOOK = """date,2024-03-05
scale,1
g_start,979810
g_end,979810

station,lat,lon,height,time,reading,who
B,36.2,117.3,100,08:00,3000.0563,Li
P1,36.205,117.31,112,10:00,3001.5508,Li
P2,36.21,117.3,125,12:30,2997.7961,Wu
B,36.2,117.3,100,17:00,2999.9596,Wu
"""
PLAIN = "lon,lat,height\n117,36,100\n117,37,100\n118,36,100\n118,37,100\n"


@pytest.fixture
def survey(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dem.csv").write_text(PLAIN)

    def run(text, command, status=0):
        step, *options = command.split()
        Path("in.csv").write_text(text)
        result = cli("survey", step, "in.csv", *options)
        assert result[0] == status, result[2]
        return result[1:]

    return run


@pytest.mark.parametrize(
    "step",
    ["project", "normal", "anomaly", "scale --scale 1", "terrain dem.csv", "grid --value height --spacing 9"],
)
def test_every_step_stops_where_angles_and_metres_disagree(survey, step):
    text = "lat,lon,X,Y,height,gravity,time,reading\n" + "40.7,-111.9,423966,4505845,9,980000,8:00,1\n" * 3
    assert "in.csv:2: the angles and the metres disagree" in survey(text, step, 2)[1]


def test_utm_once_it_is_named(survey):
    pytest.importorskip("pyproj")
    assert numbers(survey(GIS, "normal --crs EPSG:32612")[0], "normal") == pytest.approx(
        [980242.794], abs=0.003
    )
    zoned = "station,easting,northing\nU1,56314858,6258221\n"
    assert texts(survey(zoned, "normal --crs EPSG:32756")[0], "normal") == ["979644.717"]
    assert "with --crs" in survey(zoned, "normal")[1]
    confirmed, err = survey(zoned, "normal --crs gauss")
    assert "warning" not in err + survey(confirmed, "project --inverse")[1]


def test_a_system_is_named_once_for_the_whole_pipe(survey):
    pytest.importorskip("pyproj")
    out, _ = survey("lon,lat\n-111.9,40.7\n", "project --crs EPSG:32612")
    assert numbers(out, "easting") == pytest.approx([423966], abs=3) and texts(out, "crs") == ["EPSG:32612"]
    metres = "\n".join(line.split(",", 2)[2] for line in out.splitlines())
    assert texts(survey(metres, "normal")[0], "normal") == ["980242.794"]
    assert texts(survey(metres, "project")[0], "lat") == ["40.700000000"]
    gauss, _ = survey("x,y\n423966,4505845\n", "project --crs EPSG:32612 --zone 42")
    assert numbers(survey(gauss, "normal")[0], "normal") == pytest.approx([980242.794], abs=0.003)


def test_the_users_own_eastings_are_kept(survey):
    out, _ = survey("station,lat,lon,Easting,Northing\nO1,40.7,-111.9,423964,4505848\n", "project")
    assert (texts(out, "Easting"), texts(out, "Northing")) == (["423964"], ["4505848"])
    assert texts(survey(out, "normal")[0], "normal") == ["980242.794"]


def test_southern_degrees_minutes_and_seconds_come_through(survey):
    out, _ = survey(survey("station,lat,lon\nD1,-25 45 00,28 15 00\n", "normal")[0], "project")
    assert [*numbers(out, "x"), *numbers(out, "y")] == pytest.approx([-2849783.21, 5625419.19], abs=0.005)


def test_either_pair_will_do_for_a_row(survey):
    text = "lon,lat,x,y\n117.2,36.6,4052211.8,20517895.5\n117.2,36.6,,\n,,4052211.8,20517895.5\n,,,\n"
    out, err = survey(text.replace(",,,\n", "NA,,,\n"), "normal --formula 1930")
    assert texts(out, "normal")[1:] == [*texts(out, "normal")[:1] * 2, ""] and "1 row left empty" in err


@pytest.mark.parametrize(("options", "gravity"), [("", 979001.676), ("--tide add", 979002.0)])
def test_the_tides_sign_is_said_or_given(survey, options, gravity):
    text = (
        "station,time,reading,TIDE\nB,8:00,2999.948,0.052\nP1,12:00,3001.832,0.168\nB,17:00,3000.052,-0.052\n"
    )
    out, err = survey(text, f"scale --scale 1 --start 979000 {options}")
    assert numbers(out, "gravity")[1] == pytest.approx(gravity, abs=0.0005)
    assert ("is subtracted" in err and "0.324 mGal" in err) == (not options)
    out, err = survey(text.replace("TIDE", "TideCorr"), "scale --scale 1 --start 979000")
    assert numbers(out, "gravity")[1] == pytest.approx(979002) and "is added" in err


@pytest.mark.parametrize("mark", ["-9999", "NaN"])
def test_a_dummy_is_not_gridded(survey, mark):
    text = f"lon,lat,v\n117,36,-5\n117.01,36,-6\n117,36.01,{mark}\n117.01,36.01,-7\n117.005,36.02,-8\n"
    out, err = survey(text, "grid --value v --spacing 1km")
    values = parse_grid(out.encode(), "out").values
    assert (
        -8 <= np.nanmin(values) < np.nanmax(values) <= -5
        and f"1 row left out for want of v ('{mark}')" in err
    )
    assert "if it is a dummy" in survey(text.replace(mark, "-8888"), "grid --value v --spacing 1km")[1]


def test_a_field_book_stays_one_and_goes_on_to_a_grid(survey):
    out = BOOK
    for step in ("project", "normal", "scale", "anomaly --density 2.2", "terrain dem.csv --add-to bouguer"):
        out, err = survey(out, step)
        assert texts(out, "who") == ["Li", "Li", "Wu", "Wu"]
        Path("out.csv").write_text(out)
        assert read_fieldbook("out.csv").g_start == 979810
    assert "the density is 2.2" in err and texts(out, "terrain_density")[0] == "2.2"
    survey(out, "grid --value bouguer_complete --spacing 200")
    assert "terrain is for density 2.2, not 2.5" in survey(out, "anomaly --density 2.5")[1]
    assert "but the table's bouguer for 2.2" in survey(out, "terrain dem.csv --density 2.67")[1]
    mixed = out.replace("grs80,2.2", "grs80,2.67", 1)
    assert "do not mix" in survey(mixed, "grid --value bouguer --spacing 200", 2)[1]


def test_an_older_table_shows_its_density_by_its_slab(survey):
    text = "lon,lat,height,free_air,bouguer\n117.5,36.5,100,10,0.805\n117.6,36.5,110,10,-0.112\n"
    assert "the density is 2.2" in survey(text, "terrain dem.csv")[1]


def test_the_papers_other_methods(survey):
    out, err = survey("lat\n30\n30.9\n", "normal --constant-k 30")
    assert texts(out, "normal")[0] == "979337.751" and "constant K is up to 0.653" in err
    points = np.random.default_rng(0).uniform(-300, 300, (400, 2))
    np.savetxt("points.csv", np.column_stack([points, points[:, 0] / 9]), delimiter=",")
    _, err = survey("x,y,height\n0,0,0\n", "terrain points.csv --outer 200 --tolerance 15")
    assert "heights were selected" in err
    grid = "grid --local --value height --spacing 100"
    text = Path("points.csv").read_text()
    assert survey(text, f"{grid} --search strip --radius 50") == survey(text, grid)


def test_from_one_named_system_into_another(survey):
    pytest.importorskip("pyproj")
    utm = "easting,northing,crs\n517895,4050500,EPSG:32650\n"
    out, _ = survey(utm, "project --crs EPSG:4548")  # the same meridian, without UTM's 0.9996
    assert numbers(out, "northing") == pytest.approx([4050500 / 0.9996], abs=0.01)
    assert texts(out, "crs") == ["EPSG:4548"]
    assert "and another is given" in survey(utm, "normal --crs EPSG:32651", 2)[1]


def test_a_setting_above_a_table_that_is_no_field_book_is_named(survey):
    _, err = survey("Density,2.2\nlat,height,gravity\n30,5,979300\n", "normal")
    assert "warning: " in err and "in.csv:1: 'Density, 2.2' is not used" in err


def test_scale_needs_no_clock_but_doubts_a_misclosure_and_an_unknown_last_row(survey):
    abroad = BOOK.replace("117.3", "-110.9").replace("time", "time (local)")
    assert "warning" not in survey(abroad, "scale")[1]
    assert "warning: the misclosure is -20.097" in survey(abroad, "scale --end 979830")[1]
    open_ended = BOOK.replace("g_end,979810\n", "") + "P3,36.3,117.3,90,18:00,3001,Wu\n"
    assert "give the gravity of both bases" in survey(open_ended, "scale", 2)[1]
