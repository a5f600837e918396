"""`pc1500 gravity`, with our edition."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from programs.ma1984 import tide
from programs.ma1984.published import TABLE_1
from tests.pc1500.fieldbook.test_meters import burris
from tests.pc1500.gravity.surveys import fieldbook, on_a_step, random_survey

TAPE = Path(__file__).with_name("table1.tape.txt").read_text().splitlines()
SEGMENTS = "from,to,scale\n0,800,0.09711\n800,2000,0.0975"


@pytest.fixture
def book(tmp_path):
    def write(text):
        (tmp_path / "book.csv").write_text(text)
        return tmp_path / "book.csv"

    return write


def test_with_nothing_at_hand(cli):
    status, output, error = cli("gravity")
    rows = output.splitlines()[2:44]
    assert (status, error) == (0, "")
    assert [row[:36].rstrip() for row in rows] == [row[39:] for row in rows] == TAPE
    for words in ("our own edition", "--listing", "The tapes agree", "20 of 20 values from the machine"):
        assert words in output


def test_json_csv_and_pictures(cli, tmp_path):
    files = {kind: tmp_path / f"out.{kind}" for kind in ("csv", "svg", "png")}
    status, output, _ = cli(
        "gravity", TABLE_1, "--json", "--rom=a04", *(f"--{k}={v}" for k, v in files.items())
    )
    result = json.loads(output)
    assert (status, result["program"], result["agree"], result["table_2"]) == (0, "edition", True, "20 of 20")
    assert result["tape"] == result["port_tape"] == TAPE
    assert [round(station["bouguer"], 2) for station in result["stations"]] == [-4.79, -6.24, -5.70, -5.06]
    for row, station in zip(
        csv.DictReader(files["csv"].read_text().splitlines()), result["stations"], strict=True
    ):
        assert row.pop("station") == station.pop("station")
        assert station.pop("book") == {name: row.pop(name) for name in ("time", "reading")}
        assert (row.pop("anomaly_formula"), row.pop("bouguer_density")) == ("helmert", "2.67")
        assert {name: float(text) for name, text in row.items()} == pytest.approx(station, abs=1e-6)
    assert "<svg" in files["svg"].read_text() and files["png"].read_bytes().startswith(b"\x89PNG")


def test_the_csv_chains_into_survey(cli, book):
    results = book(cli("gravity", "--csv", "-")[1])
    status, output, _ = cli("survey", "project", results)
    first = next(csv.DictReader(output.splitlines()))
    assert status == 0 and (float(first["x"]), float(first["y"])) == pytest.approx(
        (4057900, 20585000), abs=0.1
    )


def test_a_boundary_case_is_shown_and_passes(cli, book):
    runs = [cli("gravity", book(fieldbook(on_a_step(offset)))) for offset in (-1e-6, 1e-6)]
    (output,) = [output for status, output, _ in runs if status == 0 and " ~ " in output]
    assert "Boundary case in row 30: free-air anomaly of station 1, machine 4.91" in output
    assert "with 1 boundary case" in output and "Table 2" not in output


def test_a_disagreement_fails(cli, monkeypatch):
    monkeypatch.setattr(tide, "ELASTIC_FACTOR", -1.15)
    status, output, _ = cli("gravity")
    assert status == 1 and " ! " in output and "The tapes DIFFER" in output
    assert "20 of 20 values from the machine, 14 of 20 from the port" in output
    assert json.loads(cli("gravity", "--json")[1])["agree"] is False


@pytest.mark.parametrize(
    ("rows", "memory", "words"),
    [
        (3, "2K", ["ERROR 13", "Use --memory 4K"]),
        (100, "8K", ["ERROR 10", "Use --memory 16K"]),
        (200, "16K", ["ERROR 10", "No module is enough"]),
        (300, "16K", ["ERROR 19", "DIM allows 256"]),
    ],
)
def test_too_large(cli, book, rows, memory, words):
    path = book(fieldbook(random_survey(1, rows)))
    status, output, _ = cli("gravity", path, "--memory", memory)
    assert status == 1 and all(word in output for word in [*words, "too large", "--port-only"])
    status, output, _ = cli("gravity", path, "--memory", memory, "--port-only", "--json")
    assert status == 0 and len(json.loads(output)["stations"]) == rows - 2


def test_an_overflowing_mask_names_its_station_and_keeps_the_tape(cli, book):
    status, output, _ = cli("gravity", book(TABLE_1.read_text().replace(",156,", ",5000,")))
    assert status == 1 and "Gg= 979837.629" in output
    assert "ERROR 36" in output and "free-air anomaly of station 3" in output


def test_a_scale_table_is_for_the_port_only(cli, book):
    path = book(TABLE_1.read_text().replace("scale,0.09711\n", "").replace("\n\n", f"\n\n{SEGMENTS}\n\n"))
    status, _, error = cli("gravity", path)
    assert status == 2 and "--port-only" in error
    status, output, _ = cli("gravity", path, "--port-only")
    assert status == 0 and "TABLE" in output and "Gg= 979849.281" not in output


def test_the_ports_parameters(cli):
    stations = json.loads(cli("gravity", "--port-only", "--density", "0", "--json")[1])["stations"]
    assert [station["bouguer"] for station in stations] == [station["free_air"] for station in stations]
    assert "20 of 20" in cli("gravity", "--port-only", "--density", "2670")[1]
    assert "20 of 20" in cli("gravity", "--port-only", "--coefficients", "listing")[1]
    assert "20 of 20" not in cli("gravity", "--port-only", "--terrain-radius", "500")[1]


def test_far_from_china_there_is_a_caution(cli, book):
    assert "Caution" not in cli("gravity", "--port-only")[1]
    assert (
        "Caution: the 1984 latitude"
        in cli("gravity", book(TABLE_1.read_text().replace(",40", ",85")), "--port-only")[1]
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "--coefficients text",
        "--port-only --firmware roms",
        "--utc-offset 5.30",
        "--base 979800",
        "--base A=979800 --base A=979801",
        "--g-start 844.157",
        "--loop 2",
        "--port-only --density nan",
        "--port-only --svg t.svg",
        "--as-scanned",
        "--json --csv -",
        "absent.csv",
        "--listing absent",
    ],
)
def test_bad_arguments(cli, arguments):
    status, output, error = cli("gravity", *arguments.split())
    assert (status, output) == (2, "") and error


def test_the_field_book_is_never_overwritten(cli, book):
    path = book(TABLE_1.read_text())
    assert cli("gravity", path, "--csv", path)[0] == 2
    assert path.read_text() == TABLE_1.read_text()


def test_the_day_is_drawn(cli, tmp_path):
    pytest.importorskip("matplotlib")
    rows = burris("12131", repeats=5).replace("2 abc", "$x^$<b> abc").splitlines(keepends=True)
    rows[6] = rows[6].replace("3001.5", "3001.8")
    (tmp_path / "day.txt").write_text("".join(rows))
    day = ["gravity", tmp_path / "day.txt", "--port-only", "--g-start", "979200", "--plot"]
    assert cli(*day, tmp_path / "day.svg")[0] == 0
    words = " ".join(ElementTree.canonicalize(from_file=tmp_path / "day.svg", with_comments=True).split())
    assert all(word in words for word in ("rejected", "drift, +0.0", "the meter's own", "Bouguer", "$x^$"))
    assert cli("gravity", tmp_path / "day.svg", "--plot", tmp_path / "day.svg")[0] == 2
