"""The pages are the test's data: every program, command and output that they show is checked."""

import re
import shlex
from pathlib import Path

import pytest

import pc1500

ROOT = Path(__file__).parents[3]
LESSONS = sorted((ROOT / "docs" / "lessons").glob("[0-9]*.md"))
PROGRAMS = sorted((ROOT / "programs" / "lessons").glob("*.bas"))


def blocks(page, kind):
    return re.findall(rf"(?ms)^```{kind}\n(.*?)^```", page.read_text("utf-8"))


def test_the_released_pages_and_programs_keep_their_names():
    assert [page.stem for page in LESSONS[1:6]] == [
        "1-ten-digits",
        "2-using",
        "3-memory",
        "4-pens",
        "5-numpy",
    ]
    assert {"digits", "using", "memory", "pens", "anomaly"} <= {program.stem for program in PROGRAMS}


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.stem)
def test_the_program_is_shown_as_it_is(program):
    (page,) = (page for page in LESSONS if f"programs/lessons/{program.name}" in page.read_text("utf-8"))
    assert blocks(page, "basic")[0] == program.read_text("utf-8")


@pytest.mark.parametrize(
    "page", [*LESSONS[:7], LESSONS[8], ROOT / "docs" / "explain-and-check.md"], ids=lambda page: page.stem
)
def test_the_output_is_shown_as_it_is(page, cli, tmp_path, monkeypatch):
    """In a scratch folder, where `cat FILE` makes the file that it shows. A row of ... is any rows."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    for study in blocks(page, "toml"):
        Path("pendulum.toml").write_text(study)
        Path("pendulum.bas").write_text(blocks(page, "basic")[0])
    sessions = re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", "".join(blocks(page, "console")))
    assert sessions
    for command, shown in sessions:
        program, *words = shlex.split(command)
        if program == "echo":
            Path("keys").write_text(words[0])
            words = [*words[3:], "--keys", "keys"]
        if program == "cat":
            Path(*words).write_text(shown)
        else:
            _, out, error = cli(*(ROOT / word if word.startswith("programs/") else word for word in words))
            pattern = re.escape(shown).replace(re.escape("\n...\n"), "(?s:.*)")
            assert re.fullmatch(pattern, error + out) or re.fullmatch(pattern, out + error), error + out


def test_the_game_can_be_won_and_lost():
    def play(keys, seed):
        presses = "".join(f"{key}<NONE>" for key in keys)
        return pc1500.run(ROOT / "programs" / "lessons" / "ore.bas", inkey=presses, seed=seed)

    places = set()
    for seed in range(1, 7):
        ore = int(play("0", seed)["P"])
        places.add(ore)
        won = play("4" * 20 + "6" * (ore - 1) + "50", seed)
        assert won.printed[-1] == "ORE! SCORE 5"
        assert float(won.tape.text().split()[-2]) == pytest.approx(4 / won["D"] ** 2, abs=0.001)
        lost = play(("6" if ore < 16 else "4") * 20 + "5555550", seed)
        assert lost.printed[-1].endswith(f"ORE AT {ore}")
        assert lost.tape.text().count("STATION") == 5
    assert len(places) > 3


@pytest.mark.parametrize("page", [LESSONS[5], LESSONS[8]], ids=lambda page: page.stem)
def test_the_python_is_shown_with_its_output(page, capsys):
    scope = {}
    for code, shown in zip(blocks(page, "python"), blocks(page, "text"), strict=True):
        exec(code, scope)
        assert capsys.readouterr().out == shown
    assert blocks(page, "python")


def test_the_picture_is_the_program_s(cli, tmp_path):
    cli("run", ROOT / "programs" / "lessons" / "pens.bas", "--svg", tmp_path / "pens.svg")
    assert (tmp_path / "pens.svg").read_text() == (ROOT / "docs" / "lessons" / "pens.svg").read_text()


def test_the_port_is_as_the_lesson_on_porting_says(cli):
    source = cli("port", ROOT / "programs" / "lessons" / "change.bas")[1]
    assert re.search(r"`(rounded\(.*?)`", LESSONS[8].read_text("utf-8"))[1] in source and "while " in source
