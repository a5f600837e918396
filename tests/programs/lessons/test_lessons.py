"""The pages are the test's data: every program, command and output that they show is checked."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
LESSONS = sorted((ROOT / "docs" / "lessons").glob("[0-9]*.md"))


def blocks(page, kind):
    return re.findall(rf"(?ms)^```{kind}\n(.*?)^```", page.read_text("utf-8"))


def test_there_are_five():
    assert len(LESSONS) == 5


@pytest.mark.parametrize("page", LESSONS, ids=lambda page: page.stem)
def test_the_program_is_shown_as_it_is(page):
    (name,) = set(re.findall(r"programs/lessons/\w+\.bas", page.read_text("utf-8")))
    assert blocks(page, "basic") == [(ROOT / name).read_text("utf-8")]


@pytest.mark.parametrize(
    "page", [*LESSONS, ROOT / "docs" / "explain-and-check.md"], ids=lambda page: page.stem
)
def test_the_output_is_shown_as_it_is(page, cli, tmp_path, monkeypatch):
    """In a scratch folder, where `cat FILE` makes the file that it shows."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    sessions = re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", "".join(blocks(page, "console")))
    assert sessions
    for command, shown in sessions:
        program, *words = shlex.split(command)
        if program == "cat":
            Path(*words).write_text(shown)
        else:
            _, out, error = cli(*(ROOT / word if word.startswith("programs/") else word for word in words))
            assert error + out == shown, command


def test_the_python_is_shown_with_its_output(capsys):
    scope = {}
    for code, shown in zip(blocks(LESSONS[4], "python"), blocks(LESSONS[4], "text"), strict=True):
        exec(code, scope)
        assert capsys.readouterr().out == shown
    assert scope["free_air"].shape == (4,)


def test_the_picture_is_the_program_s(cli, tmp_path):
    cli("run", ROOT / "programs" / "lessons" / "pens.bas", "--svg", tmp_path / "pens.svg")
    assert (tmp_path / "pens.svg").read_text() == (ROOT / "docs" / "lessons" / "pens.svg").read_text()
