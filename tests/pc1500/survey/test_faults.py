"""Files that once gave a wrong number in silence, or were refused. Each is right, or its cause is said."""

import csv
import io
import re
from pathlib import Path

import pytest

from tests.pc1500.survey.helpers import numbers, texts

FAULTS = Path(__file__).with_name("faults")
G = "gravity --port-only -q --csv -"
T = "survey terrain hill.csv --crs EPSG:32633"
START, BASE, ONE = "--g-start 980660", "--base B=980660", "--base 1=980660"
CG6, CG5 = [980665, 980662.5], [980665, 980659.4]


@pytest.fixture
def run(cli, monkeypatch):
    def run(command):
        for package, sign in (("pyproj", "--crs"), ("rasterio", "terrain"), ("openpyxl", ".xlsx")):
            if sign in command:
                pytest.importorskip(package)
        return cli(*command.split())

    monkeypatch.chdir(FAULTS)
    return run


def cautions(error):
    """But for the 1984 latitude formula's, which any survey far from China gets."""
    return [
        line
        for line in error.splitlines()
        if re.match("Caution|pc1500: warning", line) and "1984" not in line
    ]


@pytest.mark.parametrize(
    ("command", "column", "right", "said"),
    [
        (f"{G} cg6-right.dat {START}", "gravity", CG6, None),
        (f"{G} stale-position-right.dat {BASE}", "bouguer", [-37.810, None, -37.810], None),
        (f"{G} stale-position.dat {BASE}", "bouguer", [-37.810, None, -37.810], "the GPS one is taken"),
        (f"{G} two-heights.csv", "bouguer", [-78.036], None),
        (f"{G} one-position.txt {ONE} --stations levels-right.csv", "bouguer", [-37.810, None], None),
        (f"{G} cg6-lines.dat {BASE}", "gravity", [980660.2, 980660.28], "the same height"),
        (f"{G} cg5-notes.txt {START}", "gravity", [980665, 980665.08], None),
        ("survey anomaly degrees-minutes.csv", "free_air", [14.948], None),
        (
            f"{G} cg6-drift-flag.dat {START}",
            "gravity",
            CG6,
            "drift correction, of up to 2.400 mGal, is switched",
        ),
        ("survey anomaly feet-format.xlsx", "free_air", [17.418], None),
        ("survey anomaly angle-as-time.xlsx", "free_air", [-44.212], None),
        ("survey anomaly grads.csv --crs EPSG:4807", "free_air", [8.102], None),
        ("survey anomaly depth.csv --crs EPSG:32633+5715", "free_air", [-8.969], "below sea level"),
        (f"{T} zunits.asc --height dem", "terrain", [1.131], None),
        (f"{G} cg5-no-heading.txt {START}", "gravity", CG5, "has no heading"),
        (f"{G} cg5-old-dump.txt {ONE}", "gravity", CG5, "the rows have no date"),
        (f"{G} days-out-of-order.dat --date 2024-05-14 {BASE}", "gravity", [980665], None),
        (f"{G} cg6-heading-no-slash.dat {BASE}", "gravity", [980665], None),
        (f"{G} cg6-dashes.dat {START}", "gravity", CG6, "no position is typed on line 6"),
        (f"{G} cg6-no-header.dat {START}", "gravity", CG6, "has no heading"),
        (f"{G} cg6-cut-short.dat {START}", "gravity", CG6, "the last row is cut short"),
        (f"{G} cg6-one-name.dat {START}", "gravity", CG6, "the name S stays the same at 3 places"),
        (f"{G} base-nfd.csv", "station", ["Mill", "Ford"], None),
        (f"{T} seconds.asc", "terrain", [1.123], None),
        (f"{T} unit-name.tif --dem-unit ft", "terrain", [1.131], None),
        (f"{T} unit-name.tif", "terrain", [1.131], None),
        (
            "survey scale run.csv --table lr-table.csv --start 979000",
            "gravity",
            [None, 979105.015, None],
            None,
        ),
    ],
    ids=lambda value: value.removeprefix(G) if isinstance(value, str) else "",
)
def test_the_right_value(run, command, column, right, said):
    status, output, error = run(command)
    assert status == 0, error
    found = texts(output, column) if column == "station" else numbers(output, column).tolist()
    pairs = [(value, wanted) for value, wanted in zip(found, right, strict=True) if wanted is not None]
    assert [value for value, _ in pairs] == pytest.approx([wanted for _, wanted in pairs], abs=0.001)
    assert any(said in line for line in cautions(error)) if said else not cautions(error)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        (f"{G} one-position.txt {ONE} --stations levels.csv", "every station the same position"),
        (
            f"{G} feedback.csv",
            "'feedback (mGal)' varies and is not used, though it is worth up to 2.430 mGal",
        ),
        (f"{G} decimal-hours.csv", "so 14.5 is 14:50"),
        ("survey terrain coast.csv coast.asc --crs EPSG:32633", "up to 0.680 mGal too large"),
    ],
)
def test_the_cause_is_said(run, command, said):
    status, _, error = run(command)
    assert status == 0 and any(said in line for line in cautions(error))


@pytest.mark.parametrize(
    ("command", "said"),
    [
        (f"{G} cg6-two-meters.dat {START}", "from another meter"),
        ("survey anomaly formula-zero.xlsx", "'=C2+D2' is a formula with no stored value"),
        (f"{G} base-case.csv", "'BASE' and 'Base'"),
    ],
)
def test_a_refusal_names_the_cause(run, command, said):
    status, _, error = run(command)
    assert status == 2 and said in error


def test_names_from_notes_and_lines(run):
    assert texts(run(f"{G} cg5-notes.txt {START}")[1], "station") == ["PILLAR", "DOORSTEP"]
    assert texts(run(f"{G} cg6-lines.dat {BASE}")[1], "station") == ["1/5", "2/5"]


def test_decimal_hours_once_they_are_named(cli):
    _, output, error = cli(*G.split(), FAULTS / "decimal-hours.csv", "--column", "time=time (decimal hours)")
    assert numbers(output, "gravity")[0] == pytest.approx(979277.771, abs=0.001) and not cautions(error)


@pytest.mark.parametrize("code", [5650, 4647])
def test_a_system_with_its_zone_in_front(run, tmp_path, code):
    easting = 33390000 if code == 5650 else 32390000
    (tmp_path / "in.csv").write_text(
        (FAULTS / "prefixed-utm.csv").read_text().replace("33390000", str(easting))
    )
    assert run(f"survey normal {tmp_path / 'in.csv'} --crs EPSG:{code}")[0] == 0
    output = run(f"survey project {tmp_path / 'in.csv'} --crs EPSG:{code}")[1]
    transformer = pytest.importorskip("pyproj").Transformer.from_crs(code, 4326)
    place = [numbers(output, name)[0] for name in ("lat", "lon")]
    assert place == pytest.approx(transformer.transform(easting, 5820000), abs=1e-8)


def test_labels_pass_into_a_workbook_as_written(run, tmp_path):
    assert run(f"survey anomaly ids.csv -o {tmp_path / 'ids.xlsx'}")[0] == 0
    rows = list(pytest.importorskip("openpyxl").load_workbook(tmp_path / "ids.xlsx").active.values)
    given = list(csv.reader(io.StringIO((FAULTS / "ids.csv").read_text())))
    assert [[row[0], *row[4:7]] for row in rows] == [[row[0], *row[4:7]] for row in given]
    assert rows[1][1:4] == (-26, 1500, 978600)


@pytest.mark.parametrize(
    ("entry", "status"), [("Zunits 3.28084", 0), ("Zunits CUBITS", 2), ("Xshift 500", 2)]
)
def test_each_entry_of_an_older_prj(run, tmp_path, entry, status):
    (tmp_path / "dem.asc").write_bytes((FAULTS / "zunits.asc").read_bytes())
    (tmp_path / "dem.prj").write_text(re.sub("Zunits.*", entry, (FAULTS / "zunits.prj").read_text()))
    found, output, error = run(f"{T} {tmp_path / 'dem.asc'} --height dem")
    assert found == status and (",1.1306," in output or re.search("cubits|xshift", error))


def test_our_own_columns_raise_no_caution_further_down_a_pipe(run, tmp_path):
    table = tmp_path / "day.csv"
    assert run(f"gravity --port-only --csv {table}")[0] == 0
    for step in ("normal --method book", "project --inverse", "anomaly", "anomaly"):
        status, _, error = run(f"survey {step} {table} -o {tmp_path / 'next.csv'}")
        assert status == 0 and not cautions(error)
        (tmp_path / "next.csv").replace(table)
