"""Bundled programs open by name from any folder."""

import os
from pathlib import Path

import pytest

from pc1500 import read_program
from pc1500.files import bundled
from pc1500.version import __version__


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", bundled.names())
def test_every_spelling_of_every_name(name):
    image = read_program(Path(bundled.FOLDER, name))
    for spelling in (Path(name).stem, Path(name).name, name, f"programs/{name}", name.replace("/", "\\")):
        assert read_program(spelling) == image


@pytest.mark.parametrize("line", ["run {} --keys " + os.devnull, "explain {}", "check {}", "convert {} -"])
def test_a_command_says_that_it_took_a_bundled_program(cli, line):
    status, out, error = cli(*line.format("four_pens").split())
    assert (status, bool(out)) == (0, True)
    assert "four_pens: taking the bundled programs" in error


@pytest.mark.parametrize("file", ["four_pens", "four_pens.bas"])
def test_the_users_own_file_wins(cli, file):
    Path(file).write_text("10 END\n")
    assert cli("convert", "four_pens", "-")[:2] == (0, "10 END\n")


@pytest.mark.parametrize("name", ["five_pens", "r_pens", "./four_pens.bas", "lessons/four_pens.bas"])
def test_an_unknown_name_lists_the_bundled_ones(cli, name):
    status, out, error = cli("check", name)
    assert (status, out) == (2, "")
    assert "cannot be read" in error
    assert "examples/four_pens, " in error


def test_the_version(cli):
    assert cli("--version") == (0, f"pc1500 {__version__}\n", "")
