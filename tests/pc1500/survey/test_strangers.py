"""Tables as other people keep them: each is read rightly, or the doubt is said."""

import json

import pytest

from programs.ma1984.published import TABLE_1
from tests.pc1500.survey.helpers import numbers

BOOK = """scale,1
g_start,979670

station,lon,lat,height,time,reading
B,151.00,-33.80,20,2023-03-13T22:10Z,3000.00
P,151.01,-33.81,30,2023-03-14T00:10Z,3001.50
B,151.00,-33.80,20,2023-03-14T02:10Z,3000.02
"""
PLAIN = BOOK.replace("Z,", ",")
STATION = "lat,height,gravity\n-26,1000,978700\n"
SLAB = 41.9359  # mGal under that station, for each g/cm3


@pytest.fixture
def run(cli, tmp_path):
    def run(command, text, *options):
        (tmp_path / "in.csv").write_text(text, "utf-8")
        return cli(*command.split(), tmp_path / "in.csv", *options)

    return run


@pytest.fixture
def reduced(run):
    def reduced(text, *options):
        status, output, error = run("gravity", text, "--port-only", "--json", *options)
        assert status == 0, error
        return json.loads(output)

    return reduced


def with_column(text, heading, *cells):
    lines = text.splitlines()
    start = len(lines) - len(cells) - 1
    added = (f"{line},{cell}" for line, cell in zip(lines[start:], (heading, *cells), strict=True))
    return "\n".join([*lines[:start], *added]) + "\n"


def cautions(result, words):
    return [each for each in result["cautions"] if words in each["text"]]


UNDATED = PLAIN.replace("2023-03-13T", "").replace("2023-03-14T", "")
DAYS = ("2023-03-13", "2023-03-14", "2023-03-14")


@pytest.mark.parametrize(
    "text",
    [
        BOOK.replace(",time,", ",timestamp,"),
        PLAIN.replace(",time,", ",Date/Time UTC,"),
        PLAIN.replace(",time,", ",date (UTC),"),
        with_column(UNDATED, "date (UTC)", *DAYS),
        with_column(BOOK, "date", *DAYS),
        with_column(
            BOOK.replace("2023-03-13", "1899-12-30").replace("2023-03-14", "1899-12-30"), "date", *DAYS
        ),
        "utc_offset,00:00:00\n" + PLAIN,
    ],
)
def test_the_same_moments_however_they_are_headed(reduced, text):
    result = reduced(text)
    assert result["utc_offset"] == 0
    assert result["stations"][0]["tide"] == reduced(BOOK)["stations"][0]["tide"]


def test_a_local_date_does_not_move_a_time_that_has_its_own(run):
    status, _, error = run("gravity", with_column(BOOK, "date", *["2023-03-14"] * 3), "--port-only")
    assert status == 2 and "in.csv:5: time '2023-03-13T22:10' is not on the day that 'date' gives" in error


def test_an_offset_west_of_greenwich_with_minutes_is_no_option(reduced):
    assert reduced(PLAIN, "--utc-offset", "-03:30")["utc_offset"] == -3.5


def test_a_dated_midnight_is_no_elapsed_time(reduced):
    assert not cautions(reduced(BOOK.replace("13T22:10", "14T00:00")), "from midnight")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN, "states no clock"),
        ("utc_offset,-7\n" + PLAIN, "far from this place"),
        (with_column(BOOK, "tide", 0, 0, 0), "'tide' is not used"),
        (with_column(BOOK, "instrument height", 0.2, 0.5, 0.2), "varies"),
        ("Elevations in feet\n" + BOOK, "taken as metres"),
    ],
)
def test_the_readers_cautions_have_their_size(reduced, text, words):
    (found,) = cautions(reduced(text), words)
    assert found["size"] > 0
    assert any(f"{found['size']:.{places}f} mGal" in found["text"] for places in (1, 3))


def test_a_slip_in_one_longitude_is_doubted(reduced):
    assert cautions(reduced(BOOK.replace("151.01", "115.01")), "km from")
    assert not cautions(reduced(BOOK.replace("151.01", "152.01")), "km from")


def test_a_list_of_stations_is_read_as_carefully_as_the_book(run, reduced, tmp_path):
    levels = tmp_path / "levels.csv"
    levels.write_text("Heights in feet\nstation,height\nB,100\nP,1000\n")
    result = reduced(BOOK, "--stations", levels)
    assert cautions(result, "levels.csv:1:")
    assert cautions(result, "taken as metres")[0]["size"] == pytest.approx(0.3086 * (1000 - 304.8))
    levels.write_text("station,height\nB,20\nP,-999\nQ,-999\n")
    status, _, error = run("gravity", BOOK, "--port-only", "--stations", levels)
    assert status == 2 and "levels.csv:3: height '-999' is no value" in error


def test_scale_reads_the_books_that_gravity_reads(run):
    status, output, _ = run("survey scale", BOOK.replace("g_start,", "base,B,"))
    assert status == 0 and numbers(output, "gravity") == pytest.approx([979670, 979671.49, 979670], abs=1e-4)
    assert "2023-03-13T22:10Z" in output


def test_scale_and_gravity_judge_a_misclosure_alike(run, reduced):
    text = BOOK.replace("3000.02", "3000.65")
    assert cautions(reduced(text), "too much for a meter")
    assert "too much for a meter" in run("survey scale", text)[2]


@pytest.mark.parametrize(
    "text",
    [
        "density,2.2\n" + STATION,
        "# rho = 2200\n" + STATION,
        "density,2.2\n" + with_column(STATION, "reading", 1),
        with_column(with_column(STATION, "reading", 1), "density", 2.2),
    ],
)
def test_a_density_setting_is_the_slabs(run, text):
    _, output, error = run("survey anomaly", text)
    assert numbers(output, "free_air") - numbers(output, "bouguer") == pytest.approx(2.2 * SLAB, abs=0.001)
    assert "the density is 2.2" in error and "not used" not in error


def test_a_density_setting_is_the_terrains(run, tmp_path):
    (tmp_path / "dem.csv").write_text("lon,lat,height\n150,-33,0\n152,-33,0\n150,-35,0\n152,-35,0\n")
    usual, light = (
        numbers(run("survey terrain", text, tmp_path / "dem.csv")[1], "terrain")
        for text in (BOOK, "density,2\n" + BOOK)
    )
    assert light == pytest.approx(usual * 2 / 2.67, abs=1e-4)


def test_a_column_of_rock_samples_is_no_setting(run):
    _, output, error = run("survey anomaly", with_column(STATION, "density", 2.2))
    assert numbers(output, "bouguer_density") == 2.67 and "the column density is not used" in error


def test_exact_anomalies_are_not_left_stale_in_silence(run):
    results = run("gravity", BOOK, "--port-only", "--csv", "-")[1]
    assert "bouguer_exact still have the old" in run("survey anomaly", results)[2]
    assert "bouguer_exact" not in run("survey anomaly", results, "--formula", "helmert")[2]


def test_a_hemisphere_in_its_own_column_is_not_ignored(run):
    status, _, error = run("survey project", "lon,lat,N/S\n151,33.8,S\n")
    assert status == 2 and "lat '33.8' has S under 'N/S'" in error
    assert run("survey project", "lon,lat,N/S\n151,-33.8,S\n")[0] == 0


def test_a_rows_own_utm_zone_is_not_ignored(run):
    pytest.importorskip("pyproj")
    text = "easting,northing,utm_zone\n230000,6300000,19H\n770000,6300000,18H\n"
    status, _, error = run("survey project", text, "--crs", "EPSG:32719")
    assert status == 2 and "in.csv:3: utm_zone '18H' is not the zone" in error
    status, _, error = run("survey project", text.replace("utm_", ""), "--crs", "EPSG:32719")
    assert status == 0 and "in.csv:3: if it is UTM's" in error


@pytest.mark.parametrize("cell", ["#VALUE!", "#DIV/0!", "n.d.", "no data"])
def test_more_ways_to_have_no_value(run, cell):
    status, _, error = run(
        "survey anomaly", f"lat,Elev (ft amsl),obs_grav\n-26,3000,978700\n-26,3000,{cell}\n"
    )
    assert status == 0 and "1 row left empty" in error


@pytest.mark.parametrize("line", ["crs: Beijing 1954", "# CRS: Gauss-Krüger", "密度,2.67克/厘米3"])
def test_a_stored_book_that_describes_the_papers_own_ways_still_opens(run, reduced, line):
    table_1 = TABLE_1.read_text()
    assert reduced(f"{line}\n{table_1}")["stations"] == reduced(table_1)["stations"]
    plain, described = (run("survey normal", text)[1] for text in (table_1, f"{line}\n{table_1}"))
    assert numbers(described, "normal").tolist() == numbers(plain, "normal").tolist()


def test_a_datums_name_does_not_confirm_six_degree_zones(run):
    assert "three-degree" in run("survey normal", "x,y,crs\n3400000,38530000,Beijing 1954\n")[2]


def test_a_density_that_is_a_remark_is_named(run):
    status, _, error = run("survey anomaly", "density: unknown\n" + STATION)
    assert status == 0 and "density 'unknown' is not a number, and is not used" in error
