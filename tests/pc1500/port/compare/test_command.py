import json
import shlex
from html import unescape
from pathlib import Path

import pytest

DOUBLE = '10 INPUT A:PRINT "<b>TWICE</b>";2*A'
STUDY = 'listing = "p.bas"\n[[run]]\nkeys = ["2"]\n[[run]]\nkeys = ["3"]\n'


def test_a_study_brings_each_runs_keys(files, cli):
    files(DOUBLE, "print(2 + int(input()))")
    Path("s.toml").write_text(STUDY)
    status, out, _ = cli("compare", "s.toml", "port.py", "--json")
    found = json.loads(out)
    assert (status, found["agree"], [run["agree"] for run in found["runs"]]) == (1, False, [True, False])
    assert found["largest_difference"] == {"relative": pytest.approx(1 / 6), "machine": "6", "port": "5"}


def test_the_report_keeps_text_as_text_and_its_command_runs(files, cli):
    files(DOUBLE, "print('\\a<script>', 2 * int(input()))")
    Path("keys.txt").write_text("21\n")
    status, out, _ = cli(
        "compare", "p.bas", "port.py", "--keys", "keys.txt", "--digits", 8, "--html", "r.html"
    )
    page = Path("r.html").read_text("utf-8")
    assert status == 0
    assert "\a" not in out + page
    assert "<script>" not in page and "<b>" not in page
    command = unescape(page.partition("<dt>Command</dt><dd>")[2].partition("</dd>")[0])
    assert cli(*shlex.split(command)[1:])[:2] == (0, out)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("p.bas none.py", "none.py: cannot be read"),
        ("p.bas broken.py", "broken.py:2: is not Python"),
        ("s.toml port.py --inkey A", "a study has its own keys"),
        ("p.bas port.py --listing p.bas", "leave out --listing"),
        ("p.bas port.py --cases 3", "nothing to vary"),
        ("s.toml port.py --cases 5000", "limit of 1,000"),
        ("p.bas port.py --html port.py", "port.py"),
    ],
)
def test_bad_input(files, cli, arguments, message):
    files(DOUBLE, "print(4)")
    Path("s.toml").write_text(STUDY)
    Path("broken.py").write_text("a = 1\nprint(a\n")
    status, out, err = cli("compare", *arguments.split())
    assert (status, out) == (2, "")
    assert message in err
    assert Path("port.py").read_text() == "print(4)"
