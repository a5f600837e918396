"""`explain` with notes, and its outline, flow chart and handout."""

import html
import re
import shlex
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from pc1500.gravity.routines import ROUTINES
from pc1500.web.course import read_lesson

MENU = """\
10 ON ERROR GOTO 900:INPUT "WHICH? ";W$:GOTO W$
100 "A":INPUT "HOW MANY? ";N:S=0
110 FOR I=1 TO N:GOSUB "ADD":NEXT I
120 IF S>9 THEN 140
130 PRINT "ONLY";S:GOTO 10
140 LPRINT "SUM";S:GOTO 10
200 "ADD":IF I>1 LET K=2
210 T=I*K:S=S+T:RETURN
900 BEEP 1:GOSUB 77
"""
HOSTILE = '<script>&amp;\\N"];\x1b[2J'
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="no Graphviz on PATH")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    Path("menu.bas").write_text(MENU)


@pytest.fixture
def hostile():
    words = HOSTILE.replace("\\", "\\\\").replace('"', '\\"').replace("\x1b", "\\u001b")
    Path("p.bas").write_text('10 A=1:PRINT "<script>&amp;"\n20 IF A GOSUB 40\n30 END\n40 RETURN\n')
    fields = "".join(f'{key} = "{words}"\n' for key in ("title", "note", "formula"))
    Path("p.toml").write_text(
        f'title = "{words}"\nlisting = "p.bas"\n[[part]]\nlines = "10"\n{fields}[names]\nA = "{words}"\n'
    )
    return "p.toml"


def sections(out):
    """Each section's rows by their headings, under its title."""
    parts = (part.strip("\n").split("\n") for part in out.split("\n\n"))
    return {
        title.strip(): dict(
            re.split(r"\s\s+", row.strip(), maxsplit=1) for row in rows if re.search(r"\S\s\s+\S", row)
        )
        for title, *rows in parts
    }


def test_the_outline_says_where_a_program_starts_and_what_each_routine_does(cli):
    status, out, _ = cli("explain", "menu.bas", "--outline")
    said = sections(out)
    assert status == 0 and said["menu.bas"]["starts with"] == "RUN (line 10); DEF A (line 100)"
    main, add = said['Lines 100-140, "A"'], said['Lines 200-210, "ADD"']
    assert main["asks for"] == 'N ("HOW MANY? ")' and main["loops"] == "line 110, counting I"
    assert (main["shows"], main["prints"], main["calls"]) == ('"ONLY";S', '"SUM";S', '200 "ADD"')
    assert main["reads"] == "S"  # ENTER alone skips the rest of line 100
    assert add["reached by"].startswith("GOSUB in 110")
    assert (add["reads"], add["sets"]) == ("I, K, S", "K, S, T")  # K is set on only one way, and T on all
    assert "ON ERROR in 10" in said["Line 900"]["reached by"]
    assert said["Line 900"]["can fail"] == "ERROR 11 in line 900"
    assert list(sections(cli("explain", "menu.bas", "ADD", "--outline")[1])) == ['Lines 200-210, "ADD"']


def test_the_1984_routines_are_notes_of_its_study(cli, paper):
    for name, words in (
        ("edition", ["ma1984/edition.toml"]),
        ("original", ["ma1984/study.toml", "--listing", paper]),
    ):
        out = cli("explain", *words, "--outline")[1]
        assert all(
            f": {routine.title}\n" in out and routine.formula[:20] in out for routine in ROUTINES[name]
        )
    assert sections(out)["Lines 450-700: Longitude and latitude"]["reads"] == "I, X, Y"
    formulas = [{routine.title: routine.formula for routine in table} for table in ROUTINES.values()]
    assert formulas[0].items() <= formulas[1].items()


def test_a_line_is_explained_with_its_parts_and_names(cli):
    out = cli("explain", "ma1984/edition.toml", "4010")[1]
    assert out.index("Anomalies (lines 4000-4220)") < out.index("γ = 978030") < out.index("4010:")
    assert "normal gravity; set in 4010" in out and "The Moon" not in out


def test_the_chart_has_each_way_out_of_a_decision(cli):
    dot = cli("explain", "menu.bas", "--chart", "-")[1]
    labels = dict(re.findall(r'(?m)^(\w+) \[label="(.*?)\\[nl]",', dot))
    arrows = {
        (labels[source], words, labels[target])
        for source, target, words in re.findall(r'(?m)^(\w+) -> (\w+) \[label=" (\w+)', dot)
    }
    assert {
        ("120 IF S>9", "yes", '140 LPRINT \\"SUM\\";S'),
        ("120 IF S>9", "no", '130 PRINT \\"ONLY\\";S'),
        ("110 NEXT I", "again", '110 GOSUB 200 \\"ADD\\"'),
        ("110 NEXT I", "done", "120 IF S>9"),
    } <= arrows


@needs_graphviz
def test_the_svg_keeps_its_arrows_labels_and_text_stays_text(cli, hostile):
    assert cli("explain", hostile, "--chart", "p.svg")[0] == 0
    texts = [node.text.strip() for node in ElementTree.parse("p.svg").iter() if node.tag.endswith("}text")]
    assert {"yes", "no", '10 A=1:PRINT "<script>&amp;"'} <= set(texts)
    assert any('<script>&amp;\\N"];' in text for text in texts)


def test_notes_stay_text_in_the_terminal_and_the_handout(cli, hostile):
    for options in [], ["--outline"]:
        out = cli("explain", hostile, *options)[1]
        assert out.count("<script>") >= 4 and "\x1b" not in out
    assert cli("explain", hostile, "--html", "p.html")[0] == 0
    page = Path("p.html").read_text("utf-8")
    assert "<script" not in page and "\x1b" not in page and "&lt;script&gt;" in page


@needs_graphviz
def test_the_handout_has_the_whole_listing_beside_its_port(cli):
    assert cli("explain", "ma1984/edition.toml", "--html", "h.html") == (0, "", "")
    page, port = Path("h.html").read_text("utf-8"), cli("port", "ma1984/edition.toml")[1]
    pairs = re.findall(r'(?s)<div class="pair"><pre>(.*?)</pre><pre>(.*?)</pre>', page)
    basic, python = (html.unescape(re.sub("<.*?>", "", "".join(side))) for side in zip(*pairs, strict=True))
    listing = (Path(__file__).parents[3] / "programs/ma1984/edition.bas").read_text()
    assert re.findall(r"(?m)^\d+", basic) == re.findall(r"(?m)^\d+", listing)
    assert re.findall(r"(?m)^.*\S  # \d+", python) == re.findall(r"(?m)^.*\S  # \d+", port)
    assert any("4210 SL=" in left and "# 4210" in right and "4010" not in left for left, right in pairs)
    assert "γ = 978030" in page and page.count("<img") == port.count("\ndef ")


def test_without_graphviz_only_the_pictures_are_lacking(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, _, error = cli("explain", "menu.bas", "--chart", "m.svg")
    assert status == 2 and "write a .dot file" in error and not Path("m.svg").exists()
    status, _, error = cli("explain", "menu.bas", "--chart", "m.dot", "--html", "m.html")
    assert status == 0 and "no flow chart" in error and Path("m.dot").read_text().startswith("digraph")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--html menu.bas", "this command reads"),
        ("--chart m.png", "ends in .svg or .dot"),
        ("10 --html m.html", "leave out LINE"),
        ("--listing other.bas", "goes with a study"),
    ],
)
def test_a_wrong_option_is_refused(cli, words, cause):
    status, _, error = cli("explain", "menu.bas", *words.split())
    assert status == 2 and cause in error and Path("menu.bas").read_text() == MENU


def test_the_manuals_example_works_as_it_is_shown(cli):
    page = (Path(__file__).parents[3] / "docs/teach.md").read_text("utf-8")
    for command, shown in re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |^```)", page):
        program, *words = shlex.split(command)
        if program == "cat":
            Path(*words).write_text(shown, "utf-8")
        else:
            assert re.fullmatch("(?s:.*)".join(map(re.escape, shown.split("...\n"))), cli(*words)[1])
    Path("pendulum.md").write_text(re.search(r"(?ms)^````markdown\n(.*?)^````", page)[1], "utf-8")
    assert len(read_lesson("pendulum.md")["exercises"]) == 2
