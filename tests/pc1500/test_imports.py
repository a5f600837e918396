"""A student's own `basic` or `programs` beside their script."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TRAP = "raise SystemExit('the wrong module was run')\n"
WORK = "import pc1500, programs.ma1984\nprint(pc1500.run('10 LPRINT 6*7').tape.text().strip())\n"


def python(folder, files, *arguments):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, input="", capture_output=True, text=True
    )


@pytest.mark.parametrize(
    ("files", "arguments"),
    [
        ({"basic/__init__.py": TRAP, "programs/__init__.py": TRAP}, ["-c", WORK]),
        ({"basic.py": WORK, "programs.py": TRAP}, ["basic.py"]),
        ({"basic.py": TRAP, "programs.py": TRAP, "a.bas": "10 LPRINT 42"}, ["-m", "pc1500", "run", "a.bas"]),
    ],
)
def test_theirs_is_never_run(tmp_path, files, arguments):
    done = python(tmp_path, files, *arguments)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, "42", "")


@pytest.mark.parametrize(("name", "file"), [("basic", "basic.py"), ("programs", "programs/__init__.py")])
def test_theirs_is_named_if_they_import_it_first(tmp_path, name, file):
    done = python(tmp_path, {file: ""}, "-c", f"import {name}, pc1500")
    assert f"{tmp_path / Path(file).parts[0]} is in the way" in done.stderr
