import hashlib
import json
import re
import subprocess
import sys

import pytest

from pc1500.extras import EXTRAS
from pc1500.papers import PAPERS, Row
from pc1500.papers.report import to_html
from pc1500.papers.rows import VERDICTS
from pc1500.papers.terminal import to_text
from programs.ma1984.published import TABLE_1

BARE = f"""
import sys
sys.modules.update(dict.fromkeys({[*EXTRAS["survey"], *EXTRAS["dev"]]}))
from pc1500.cli import main
sys.exit(main())
"""


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """All five papers, with none of the optional packages."""
    report = tmp_path_factory.mktemp("verify") / "report.html"
    command = [sys.executable, "-c", BARE, "verify", "--json", "--listing", "", "--html", report]
    done = subprocess.run(command, capture_output=True, check=True)
    return json.loads(done.stdout), report.read_text("utf-8")


def test_every_row_is_complete(bare):
    rows, _ = bare
    assert {row["paper"] for row in rows} == set(PAPERS)
    assert {row["verdict"] for row in rows} == set(VERDICTS)
    assert sum(row["verdict"] != "uncheckable" for row in rows) >= 45
    assert all(list(row) == [*Row._fields, "id", "where"] and all(row.values()) for row in rows)
    assert len({(row["paper"], row["claim"]) for row in rows}) == len(rows)
    for paper in PAPERS:  # a missing package must not shift the numbers
        ids = [row["id"] for row in rows if row["paper"] == paper]
        assert ids == [f"{paper}-{number}" for number in range(1, len(ids) + 1)]


def test_a_bare_install_says_what_is_missing(bare):
    rows, page = bare
    assert {"pyproj", "skyfield", "scipy"} <= set(re.findall(r"Needs (\w+)\.", json.dumps(rows)))
    assert "A plot is left out. Needs matplotlib" in page


def test_the_report_needs_no_other_file(bare):
    rows, page = bare
    assert len(re.findall(r'<tbody id="(.*?)"><tr><td><a href="#\1">', page)) == len(rows)
    assert all(f'<tbody id="{row["id"]}">' in page and f"<td>{row['where']}</td>" in page for row in rows)
    assert hashlib.sha256(TABLE_1.read_bytes()).hexdigest() in page
    assert "1984 is not on the scan" in page and "1000-8918(2002)06-0467-03" in page
    assert "Gg= 979849.281" in page
    assert {link[:5] for link in re.findall(r'(?:src|href)="([^#"][^"]*)"', page)} == {"data:"}
    assert "<script" not in page and "url(" not in page


def test_one_paper_as_a_table(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    status, out, _ = cli("verify", "Fan")
    assert status == 0
    assert "fan_scale" in out and "ma1984" not in out
    assert re.search(r"^\d+ claims: \d+ reproduced, 10 scan, 1 misprint", out, re.MULTILINE)
    assert re.search(r"^fan_scale-10 .*\[§2, case 2\].*\nmisprint", out, re.MULTILINE)


def test_the_environment_names_the_listing(cli, monkeypatch):
    monkeypatch.setenv("PC1500_LISTING", "lost.txt")
    status, _, error = cli("verify")
    assert status == 2
    assert "lost.txt: cannot be read" in error


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["chen"], "choose from chen_gridding, chen1959"),
        (["newton"], "choose from ma1984"),
        ([__file__], "given with --listing"),
        (["--html", "no/such/folder/report.html"], "no such folder"),
        (["--html", "paper.txt", "--listing", "paper.txt"], "is a file that this command reads"),
    ],
)
def test_refusals(cli, arguments, message):
    status, out, error = cli("verify", *arguments)
    assert (status, out) == (2, "")
    assert message in error


def test_text_stays_text_and_fits():
    row = Row("fan_scale", *["<b>" + "word " * 30] * 4, "refuted", "<i>" + "why " * 60)
    assert not re.search("<[bi]>", to_html([row]))
    assert max(map(len, to_text([row], 80).splitlines())) == 80
