"""What owners' programs need of each face."""

import subprocess
import sys

import pytest

import pc1500


def command(folder, *words, keys=""):
    return subprocess.run(
        [sys.executable, "-m", "pc1500", *words], cwd=folder, input=keys, capture_output=True, text=True
    )


def test_machine_code_is_loaded_and_never_overwritten(tmp_path):
    (tmp_path / "two.bin").write_bytes(bytes.fromhex("4444fb9a"))
    (tmp_path / "two.bas").write_text("10 N=40:CALL &5000,N:LPRINT N:A=PEEK &78AC+PEEK &78AD\n")
    done = command(tmp_path, "run", "two.bas", "--code", "two.bin@&5000")
    assert (done.returncode, done.stdout.split(), done.stderr.count("not emulated")) == (0, ["42"], 1)
    assert command(tmp_path, "run", "two.bas", "--code", "two.bin@&5000", "--svg", "two.bin").returncode == 2


def test_a_habit_at_the_prompt_gets_its_hint(tmp_path):
    done = command(tmp_path, keys="B=7\nB MOD 3\n/mode\n10 A=B MOD 3\n")
    assert done.stderr.count("INT (") == 1


def test_python_is_warned_of_what_is_not_emulated():
    with pytest.warns(UserWarning, match="line 10: PEEK uses &78AC"):
        pc1500.run("10 A=PEEK &78AC")
