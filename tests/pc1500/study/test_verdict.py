"""When a match is too weak for a verdict, and what is said beside one."""

import json
import re
import shlex
from html import unescape
from pathlib import Path

import pytest

from pc1500.study import examine, omissions, running
from pc1500.study.file import erratum_text
from programs.erratum import Erratum

COUNTS = '10 FOR I=1TO 7:PRINT "TERM";I:S=S+I*I:NEXT I:PRINT "SUM";S'
TABLE = "10 FOR I=1TO 40:LPRINT 17+I/100:NEXT I:LPRINT 123.456"
MEAN = '10 INPUT A,B,C:PRINT "A=";A:PRINT "MEAN=";(A+B+C)/3'
TITLED = '10 PRINT "TAX TABLE";1982:INPUT A:PRINT "DUE=";A*.3'
LARGER = "10 INPUT A,B:M=A:IF B>ALET M=B\n20 PRINT M"
LISTED = "10 INPUT N:FOR I=1TO N:INPUT X:LPRINT X:S=S+X:NEXT I:LPRINT S"
ENDLESS = "10 I=I+1:PRINT I:GOTO 10"


@pytest.mark.parametrize(
    ("listing", "values", "keys", "kind"),
    [
        (COUNTS, ["4"], [], "counter"),
        (COUNTS, ["TERM 4"], [], "counter"),
        (COUNTS, ["4", "140"], [], "counter"),
        (ENDLESS, ["14"], [], "counter"),
        (TABLE, ["17.25"], [], "crowd"),
        (TABLE, ["17.25", "123.456"], [], "crowd"),
        ("10 PRINT 3:PRINT 8:PRINT 5:PRINT 1", ["8"], [], "crowd"),
        ('10 WAIT 0:PRINT "OLD";A;:INPUT " NEW?";A:PRINT A/8', ["0"], ["3"], "prompt"),
        (MEAN, ["12.375"], ["12.375", "4", "5"], "echo"),
        ('10 INPUT A:PRINT USING "###.#";A', ["2.3"], ["2.38"], "echo"),
        ("10 INPUT A$:PRINT A$", ["8/17/1982"], ["8/17/1982"], "echo"),
        ("10 INPUT A,B:PRINT A:PRINT B", ["35"], ["35", "34.6"], "echo"),
        (MEAN, ["A=5"], ["5", "4", "9"], "echo"),
        ("10 INPUT A$:PRINT A$", ["FISH"], ["FISH"], "echo"),
        ("10 INPUT A,B:PRINT ABS A:PRINT A*B", ["12.5"], ["12.5", "-3"], "echo"),
        (LISTED, ["4.5", "8"], ["2", "4.5", "8"], "echo"),
        ("10 FOR I=5TO 95STEP 5:PRINT I:NEXT I", ["35"], [], "counter"),
        ('10 INPUT Y:WAIT 0:PRINT "YEAR";Y+1;:INPUT " OK?";A:PRINT A/8', ["12"], ["11", "3"], "prompt"),
        (TITLED, ["1982"], ["70"], "title"),
        (TITLED, ["TAX TABLE"], ["70"], "title"),
        (TITLED, ["DUE"], ["70"], "title"),
    ],
)
def test_these_are_inconclusive(study, listing, values, keys, kind):
    findings = examine(study(listing, values, keys))
    assert (findings.verdict, findings.is_reproduced, findings.doubts[0].kind) == (
        "inconclusive",
        False,
        kind,
    )


@pytest.mark.parametrize(
    ("listing", "values", "keys"),
    [
        ("10 PRINT 2+2", ["4"], []),
        ("10 PRINT 3:PRINT 8:PRINT 5:PRINT 1", ["1"], []),
        (COUNTS, ["140"], []),
        (COUNTS, ["7", "140"], []),
        (COUNTS, [*"1234567"], []),
        (COUNTS + "/35", ["4"], []),
        ("10 FOR I=1TO 9:LPRINT I;SQR I:NEXT I", ["5", "2.236"], []),
        ("10 FOR I=1TO 5:PRINT I:PRINT I+1:NEXT I", [*"23456"], []),
        (TABLE, ["17.25", "17.26", "17.27"], []),
        (MEAN, ["2"], ["1", "2", "3"]),  # which equals a key by accident
        (MEAN, ["MEAN=2"], ["1", "2", "3"]),
        (MEAN, ["1", "4"], ["1", "2", "9"]),
        ("10 INPUT A,B:PRINT A*B", ["7.5"], ["1", "7.5"]),
        ('10 INPUT N:IF N>5PRINT "MAX";N/2:END\n20 PRINT "MIN";N/2', ["MAX"], ["7"]),
        (LARGER, ["36.5"], ["36.5", "12"]),
        (TITLED, ["TAX TABLE", "DUE", "21"], ["70"]),
        ('10 PRINT SQR 2:INPUT A$:PRINT "BYE"', ["1.414"], ["N"]),
        ('10 D$="MONDAY"\n20 INPUT A:PRINT D$;A+9', ["MONDAY"], ["3"]),
    ],
)
def test_these_are_enough(study, listing, values, keys):
    assert examine(study(listing, values, keys)).verdict == "reproduced"


@pytest.mark.parametrize(
    ("listing", "right", "wrong"),
    [
        ('10 PRINT 1.5;" - J";2.25', ["1.5", "-2.25"], ["1.5", "2.25"]),
        ('10 PRINT 1.5;"-I*";2.25', ["1.5-I*2.25"], ["2.25"]),
        ('10 PRINT "DUE";42.75;"-"', ["-42.75"], ["42.75"]),
        ('10 PRINT "DUE -$";42.75', ["42.75-"], ["42.75"]),
        ('10 LPRINT "--";42.75;"--"', ["42.75"], ["-42.75"]),
        ("10 PRINT 1234.56", ["1.234,56"], ["1.234,65"]),
        ('10 PRINT "IS NOT A PRIME"', ["NOT A PRIME"], ["PRIME"]),
        ("10 PRINT 9.9:PRINT 6.9:GOTO 10", ["9.9", "6.9", "9.9"], ["6.9", "9.9"]),
        ("10 LPRINT 9.9;6.9:FOR I=1TO 2:PRINT 9.9:PRINT 6.9:NEXT I", ["9.9", "6.9"], ["6.9", "9.9"]),
    ],
)
def test_signs_denials_and_order_count(study, listing, right, wrong):
    assert examine(study(listing, right)).verdict == "reproduced"
    assert examine(study(listing, wrong)).verdict == "not reproduced"


def test_an_inconclusive_study_says_what_would_settle_it(cli, study):
    status, out, _ = cli("verify", path := study(COUNTS, ["4"]))
    assert status == 1 and re.search("(?m)^Inconclusive: .* to settle it, list", out)
    data = json.loads(cli("verify", path, "--json")[1])
    assert (data["verdict"], data["reproduced"], data["chance"]) == ("inconclusive", False, 1)


@pytest.mark.parametrize(
    ("listing", "keys", "start", "status", "said"),
    [
        ('10 END\n20 " "INPUT A:PRINT A*3', ["4.5"], "<DEF><SPACE>", 0, "Reproduced"),
        ("10 INPUT P:PRINT P*V", ["RUN", "4.5"], "V=3", 0, "Reproduced"),
        (
            '10 PRINT "LOAN"\n20 INPUT R\n30 INPUT S:PRINT S*3',
            ["", "4.5"],
            "RUN",
            1,
            "10 and not the",
        ),
        ("10 INPUT A,B,C,D:PRINT AD-BC", [*"7235"], "RUN", 1, "PC-1211"),
        ("10 GRAPH :LINE (0,0)-(9,0):PRINT 13.5:PRINT 2", [], "RUN", 0, "1 other number, its drawing"),
    ],
)
def test_the_machine_is_worked_as_a_reader_would(cli, study, listing, keys, start, status, said):
    result, out, _ = cli("verify", study(listing, ["13.5"], keys, end=f'start = "{start}"'))
    assert result == status and said in out


@pytest.mark.parametrize(
    ("line", "scanned", "restored", "repeated"),
    [("A=1", "1", "2", 0), ('"B"END', "B", "C", 1), ("DATA 1", "1", "2", 1)],
)
def test_a_run_is_not_repeated_for_a_line_that_cannot_touch_it(
    study, monkeypatch, line, scanned, restored, repeated
):
    runs = []
    monkeypatch.setattr(omissions, "perform", lambda *a, **k: runs.append(a) or running.perform(*a, **k))
    told = []
    path = study(f"10 PRINT 2.5:END\n20 {line}", ["2.5"], end=erratum_text(Erratum(20, scanned, restored)))
    findings = examine(path, progress=lambda share, doing: told.append(share))
    assert (len(runs), findings.trials[0].is_needed, max(told)) == (repeated, False, repeated / 2)


def test_the_report_shows_names_units_notes_and_a_figure(cli, tmp_path):
    cli("run", "programs/examples/four_pens.bas", "--png", tmp_path / "f.png")
    (tmp_path / "p.bas").write_text("10 GRAPH :LINE (0,0)-(9,0):PRINT 2.5")
    run = 'listing = "p.bas"\n[[run]]\nnote = "<i>why"\nfigure = "f.png"\n'
    (path := tmp_path / "s.toml").write_text(run + 'values = [{value = "2.5", name = "<i>side", unit = "m"}]')
    assert cli("verify", path, "--html", tmp_path / "r.html")[0] == 0
    page = (tmp_path / "r.html").read_text("utf-8")
    for shown in ("&lt;i&gt;why", "&lt;i&gt;side", "2.5 m", "image/png", "image/svg", ">not judged<"):
        assert shown in page
    assert cli("verify", path, "--html", tmp_path / "f.png")[0] == 2
    path.write_text(run)
    assert examine(path).verdict == "inconclusive"


def test_the_1984_report_has_both_tapes_and_a_command_that_runs(cli, paper, tmp_path, monkeypatch):
    what = "ma1984/study.toml"
    monkeypatch.chdir(tmp_path)
    assert cli("verify", what, "--listing", paper, "--html", "first.html")[0] == 0
    page = Path("first.html").read_text("utf-8")
    assert re.search(r"<tr>\s*<td>(.*979849.281)</td><td></td><td>\1</td>", page)
    command = shlex.split(unescape(re.search("<dt>Command</dt><dd>(.*?)<", page)[1]))
    assert command == ["pc1500", "verify", what, "--listing", str(paper), "--html", "report.html"]


@pytest.mark.parametrize(
    ("listing", "tape", "status", "said"),
    [
        ("10 PRINT 1.5", "", 1, "Nothing was compared"),
        ('10 PRINT 1.5:LPRINT "A"', "A", 0, "Not compared: 1 result on the display"),
        ('10 GRAPH :LINE (0,0)-(5,0):TEXT :LPRINT "A"', "A", 0, "Not compared: the drawing"),
        ('10 PRINT "THE TOTAL TO BE PAID";1306818.44:LPRINT "A"', "A", 0, "13068 of 1306818.44"),
    ],
)
def test_run_and_diff_say_what_they_leave_out(cli, tmp_path, listing, tape, status, said):
    (tmp_path / "p.bas").write_text(listing)
    (expected := tmp_path / "t.txt").write_text(tape)
    result, _, error = cli("run", tmp_path / "p.bas", "--expect", expected)
    assert result == status and said in error
    assert cli("diff", expected, expected)[0] == status
