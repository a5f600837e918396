"""Every step looks at its outputs before it reads anything, so these inputs need not be tables."""

from pathlib import Path

import pytest

GRID = "grid a.png --value v --spacing 1"
STEPS = ["project a.png", "normal a.png", "anomaly a.png", "scale a.png --table b", "terrain a.png b", GRID]


@pytest.mark.parametrize(
    "command",
    [
        *(f"{step} -o nowhere/out" for step in STEPS),
        f"{GRID} -o a.png",
        "scale b --table a.png -o a.png",
        "terrain b a.png -o a.png",
        f"{GRID} --map a.png",
        f"{GRID} --map nowhere/map.png",
        f"{GRID} -o twice.png --map twice.png",
    ],
)
def test_a_bad_output_is_refused_first(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    for name in ("a.png", "b"):
        Path(name).write_text("\0")
    status, out, err = cli("survey", *command.split())
    assert (status, out) == (2, "") and err.startswith(f"pc1500: {command.split()[-1]}: ")
    assert "control code" not in err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.png": "\0", "b": "\0"}


@pytest.mark.parametrize("step", ["project", "normal", "anomaly"])
def test_a_plain_table_may_gain_columns_in_its_own_file(cli, tmp_path, step):
    path, rows = (
        tmp_path / "s.csv",
        ["station,lon,lat,height,gravity", '"A, 1",117.50,36,5,979800', "B,NA,,,"],
    )
    path.write_text("\n".join(rows) + "\n\n")
    for _ in range(2):
        assert cli("survey", step, path, "-o", path)[0] == 0
        lines = path.read_text().splitlines()
        assert all(new.startswith(old + ",") for old, new in zip(rows, lines, strict=True))


@pytest.mark.parametrize(
    ("text", "options", "loss"),
    [
        ("date,2024-03-05\nlon,lat,reading\n117,36,1\n", [], "the lines above its header"),
        ("lon,lat\n117,36\n# moved in May\n117,37\n", [], "line 3"),
        ("x,y\n4057900,20585000\n", ["--zone", 21], "its column x"),
    ],
)
def test_but_never_loses_anything_there(cli, tmp_path, text, options, loss):
    (path := tmp_path / "s.csv").write_text(text)
    status, _, err = cli("survey", "project", path, "-o", path, *options)
    assert (status, path.read_text()) == (2, text) and f"{loss} would be lost" in err


def test_a_workbook_is_not_written_over(cli, tmp_path):
    pytest.importorskip("openpyxl")
    (tmp_path / "s.csv").write_text("lon,lat\n117,36\n")
    book = tmp_path / "s.xlsx"
    assert cli("survey", "project", tmp_path / "s.csv", "-o", book)[0] == 0
    before = book.read_bytes()
    assert (cli("survey", "normal", book, "-o", book)[0], book.read_bytes()) == (2, before)
