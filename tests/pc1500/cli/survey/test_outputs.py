"""Every step looks at its outputs before it reads anything, so these inputs need not be tables."""

from pathlib import Path

import pytest

GRID = "grid a.png --value v --spacing 1"
STEPS = ["project a.png", "normal a.png", "scale a.png --table b", "terrain a.png b", GRID]


@pytest.mark.parametrize(
    "command",
    [
        *(f"{step} -o {output}" for step in STEPS for output in ("a.png", "nowhere/out")),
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
