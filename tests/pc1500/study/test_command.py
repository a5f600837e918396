"""`pc1500 verify STUDY.toml`."""

import hashlib
import json
import re
from pathlib import Path

import pytest

from pc1500.gravity import keys, table_1
from pc1500.study import examine, read_study
from pc1500.study.file import erratum_text
from pc1500.version import __version__
from programs.erratum import Erratum

PAGE = """The program is as follows.

10:INPUT A:READ B,
   C
20:PRINT A*©:LPRIN
   T "T0TAL"
30:PRINT A+8:IF A<
   0GOSUB 60
35:D=1
40:END
50:REM UNUSED
60:PRINT O:RETURN
70:DATA 2
80:DATA 3
90:DATA 4
"""
ERRATA = [(20, "©", "C"), (20, "T0TAL", "TOTAL"), (30, "+8", "+B"), (35, "=1", "=I"), (60, "O:", "0:")]


def errata(*found):
    return "".join(erratum_text(Erratum(*each)) for each in found)


def test_each_erratum_is_left_out_and_untested_lines_are_listed(cli, study):
    status, out, _ = cli("verify", study(PAGE, ["15", "7"], ["5"], end=errata(*ERRATA)), "--json")
    record = json.loads(out)
    assert (status, record["reproduced"], record["unreached"]) == (0, True, [60, 90])
    assert [(each["needed"], each["left_out"]) for each in record["errata"][1:]] == [
        (False, "the output changes, but still 2 of 2 values"),
        (True, "1 of 2 values: 13 for 7"),
        (False, "nothing changes"),
        (False, "nothing changes: no run reaches the line"),
    ]
    assert record["errata"][0]["left_out"].startswith("line 20 cannot be stored")
    assert [(value["device"], value["line"]) for value in record["runs"][0]["values"]] == [
        ("display", 20),
        ("display", 30),
    ]


def test_all_lines_that_cannot_be_stored_are_named(cli, study):
    status, out, _ = cli("verify", study("10 A=©\n20 PRINT 1\n30 B=®", ["1"]))
    assert status == 1 and "line 10 cannot" in out and "line 30 cannot" in out


def test_a_legible_line_number_is_changed_only_by_an_erratum(study):
    listing = "10 A=1\n30 PRINT A\n20 A=2\n"
    assert examine(study(listing, ["2"])).is_reproduced
    findings = examine(study(listing, ["1"], end=errata((20, "20:", "70:"))))
    assert findings.is_reproduced and findings.trials[0].is_needed


def test_every_run_counts(cli, study):
    second = '[[run]]\nkeys = ["3"]\nvalues = ["7"]'
    status, out, _ = cli("verify", study("10 INPUT A:PRINT 2*A", ["4"], ["2"], end=second))
    assert status == 1 and "Not reproduced: 1 of 2" in out


@pytest.mark.parametrize(
    ("values", "end", "cause"),
    [
        ([], "", "s.toml:3: there is nothing to verify"),
        (["1"], errata((10, "7", "1")), "s.toml:8: '7' finds nothing to change in line 10"),
        (["1"], errata((20, "7", "1")), "has no line 20"),
        (["1"], errata((10, "", "END")), "finds nothing to change"),
    ],
)
def test_a_study_that_could_show_nothing_is_refused(cli, study, values, end, cause):
    status, out, error = cli("verify", study("10 PRINT 1", values, end=end))
    assert (status, out) == (2, "") and cause in error


def test_what_a_referee_should_know_is_said(cli, study):
    listing = "10:INPUT A\n2O:PRINT A:PRINT 1+1\n30:PRINT B"
    end = errata((20, "1", "2"), (30, "B", "3.25"))
    status, out, _ = cli("verify", study(listing, ["5", "4", "3.25"], ["5"], end=end))
    assert status == 0
    for said in (
        "also a typed key",
        "in 2 places",
        "'2O' is read as line 20",
        "holds the published value 3.25",
    ):
        assert said in out


def test_a_listing_that_is_not_the_known_one_fails(cli, study):
    status, out, _ = cli("verify", study("10 PRINT 1", ["1"], top=f'sha256 = "{"0" * 64}"'))
    assert status == 1 and "not the one" in out


def test_the_report_can_be_cited_and_keeps_text_as_text(cli, study, tmp_path):
    top = 'title = "<b>\\u001b"\ncitation = "<b>"'
    path = study('10 PRINT "<b>":LPRINT "<b>";1', ["<b>", "2"], top=top, end=errata((10, ";1", ";3", "<b>")))
    status, out, _ = cli("verify", path, "--html", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text()
    assert status == 1 and "<b>" not in page and "\x1b" not in page + out
    checksums = [hashlib.sha256(file.read_bytes()).hexdigest() for file in (path, tmp_path / "p.bas")]
    assert all(text in page for text in (*checksums, __version__, 'id="run-1-2"', 'id="erratum-1"'))
    assert [cli("verify", path, "--html", file)[0] for file in (path, tmp_path / "p.bas")] == [2, 2]


def test_the_1984_study_types_table_1_and_asks_for_the_paper(cli):
    assert ["RUN", *read_study("ma1984/study.toml").runs[0].keys] == list(keys(table_1()))
    status, _, error = cli("verify", "ma1984/study.toml")
    assert status == 2 and "--listing" in error


def test_each_erratum_of_1984_is_missed_as_on_the_firmware(paper):
    findings = examine("ma1984/study.toml", paper)
    assert findings.is_reproduced and findings.unreached == [280, 300]
    for trial in findings.trials:
        assert trial.erratum.without in (trial.effect.partition(";")[0], f"{trial.found} of 20")


def test_the_manuals_example(cli, tmp_path, monkeypatch):
    manual = (Path(__file__).parents[3] / "docs" / "verify-your-own.md").read_text("utf-8")
    listing, study, shown = re.findall(r"(?s)```\w*\n(.*?)```", manual)[:3]
    monkeypatch.chdir(tmp_path)
    Path("slab.bas").write_text(listing)
    Path("slab.toml").write_text(study)
    assert cli("verify", "slab.toml") == (0, shown, "")
