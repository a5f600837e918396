import random
from pathlib import Path

import pytest

import programs
from basic.syntax.tokens import Line, image_of, tokenise
from pc1500 import InputError, Machine
from pc1500.analysis.check import check
from pc1500.analysis.explain import explain
from pc1500.analysis.outline import Outline
from pc1500.gravity.restoration import read_copy, restore
from programs.ma1984.errata import ERRATA
from tests.pc1500.analysis import generate


def loaded(text, memory="8K"):
    machine = Machine(memory)
    machine.enter(f"{10 * index} {line}" for index, line in enumerate(text.split("|"), 1))
    return machine


def findings(text, memory="8K"):
    return check(Outline(loaded(text, "16K").image), memory)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A=(1+2", "left open"),
        ("A=1+2)", "closes nothing"),
        ('DIM A(2):A("1")=1', "a subscript is a number"),
        ('GRAPH:GLCURSOR (1,"2")', "a coordinate is a number"),
        ("A=1+", "a value is missing"),
        ("A=1:", "each colon"),
        ("TOTAL=1", "TOTAL is meant as a name, it hides the keyword TO"),
        ("SCORE=1", "SCORE is meant as a name, it hides the keyword OR"),
        ("LENGTH=1", "hides the keyword LEN"),
        ("LF=1", "LF is a keyword"),
        ("A=1 PRINT A", "colon is missing here"),
        ("A=1;B=2", "':' for ';'"),
        ("IF 1 B=2", "needs LET"),
        ("IF 1 THEN B=2", "write THEN LET B=2"),
        ("GOTO 20:REM|END", "nothing may follow GOTO"),
        ("END:REM", "nothing may follow END"),
        ("GOSUB 20|RETURN:END", "nothing may follow RETURN"),
        ("ON 1 GOTO 20:END|END", "nothing may follow ON"),
        ("LIST", "LIST is a command"),
        ("IF 1 RUN", "RUN is a command"),
        ("CLOAD", "CLOAD is a command"),
        ("GOSUB 3|END|RETURN", "perhaps 30, which nothing leads to"),
        ('GOTO "B0X"|"BOX"END', "BOX for B0X"),
        ("GOTO 1O", "10 for 1O"),
        ("G0T0 10", "GOTO10 for G0T010"),
        ("FOR I=1 TO 2:NEXT 1:NEXT I", "I for 1"),
        ("S=1:5=2", "S for 5"),
        ("DIM GU(1):GU(1)=1:A=6U(1)", "GU for 6U"),
        ("A=C0S(1)", "COS for C0S"),
        ("A=SINE(1)", "SINE() is meant as a name"),
        ("Z(1)=1", "Z() is never dimensioned"),
        ("DIM Z(2):Z(3)=1", "outside Z()"),
        ("DIM Z(2):Z(1,1)=1", "outside Z()"),
        ("DIM Z(1,1,1)", "two subscripts"),
        ('USING "#A"', "not a USING mask"),
        ('PRINT USING "##",1', "semicolon must follow"),
        ("PRINT 1,2,3", "exactly two items"),
        ("LPRINT TAB 3", "TAB stands"),
        ("GRAPH:LINE (1,1)", "needs a point"),
        ("A$=1", "cannot hold a number"),
        ('A=1+"X"', "cannot join"),
        ('A$=LEFT$ ("X")', "takes 2 arguments"),
        ("A=LEN 1", "takes a string"),
        ("FOR I=1 TO 2 STEP .5:NEXT I", "STEP is cut"),
        ("NEXT I", "no FOR"),
        ("RETURN", "no GOSUB"),
        ("READ A", "no DATA"),
        ("DIM Z(255,4)", "fits with --memory 16K"),
    ],
)
def test_an_error_is_the_one_that_the_machine_stops_with(text, words):
    (finding,) = [each for each in findings(text) if each.error is not None]
    machine = loaded(text)
    machine.type("RUN")
    assert (finding.error, finding.clause.number) == (machine.error.number, machine.error.line)
    assert words in "\n".join(finding.rows())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("WAIT O", "0 for O"),
        ("A=COST", "COST is meant as a name"),
        ("REMAIN=4", "hides the keyword REM"),
        ("SUM=1:SUB=2", "one variable, SU"),
        ("A=1:DATA 1|READ A", "never sees this DATA"),
        ("AREAD A", "follows a label"),
        ("FOR I=1 TO 2", "no NEXT"),
        ('USING "#.##"', "no number fits"),
        ("DIM Z(3):FOR I=0 TO 3:Z(1)=I:NEXT I|FOR I=0 TO 3:PRINT Z(I):NEXT I", "I for 1"),
        ("GOSUB 40|GOSUB 50|END|PRINT B:RETURN|B=1:RETURN", "B is read before"),
    ],
)
def test_doubts(text, words):
    (finding,) = findings(text)
    assert finding.error is None and words in "\n".join(finding.rows())


@pytest.mark.parametrize(
    "text",
    [
        '"A"|"B":AREAD X:PRINT X|"C" DATA 1|READ A',
        "FOR I=1 TO 3:S=S+I:IF I>1 PRINT L|L=I:NEXT I",
        "GOSUB 30:PRINT A|END|A=1:RETURN",
        "@(1)=5:PRINT A",
        "GRAPH:LINE (0,0)-(9,9),,,B",
        "ON ERROR GOTO 0:RESTORE 0:A=20:GOTO A",
        'PRINT "GOTO 5:|REM GOTO 5:(',
        'DIM Z(1):INPUT #"F";Z(*),A:PRINT Z(A)',
        "LPRINT 1;TAB 5;2,3",
    ],
)
def test_odd_but_sound_programs_pass(text):
    assert findings(text) == []


def test_memory_is_counted_to_the_byte():
    outcomes = set()
    for length in range(69, 75):
        text = f"DIM Z(216):ZZ=1:REM {'X' * length}"
        machine = loaded(text, "2K")
        machine.type("RUN")
        assert [each.error for each in findings(text, "2K")] == ([10] if machine.error else [])
        outcomes.add(bool(machine.error))
    assert outcomes == {False, True}


def test_a_program_too_long_for_the_module():
    (finding,) = findings("|".join(["REM " + "X" * 200] * 10), "2K")
    assert (finding.error, finding.hint) == (13, "it fits with --memory 4K")


def test_merged_programs_share_labels_but_not_numbers():
    first, second = ([Line(n, tokenise(text))] for n, text in ((10, b'GOSUB"L":GOTO20'), (20, b'"L"RETURN')))
    assert [each.message for each in check(Outline(image_of(first) + b"\xff" + image_of(second)))] == [
        "there is no line 20"
    ]


@pytest.mark.parametrize("path", sorted(Path(programs.__file__).parent.rglob("*.bas")), ids=lambda p: p.name)
def test_our_own_programs_pass(cli, path):
    status, out, _ = cli("check", path)
    assert (status, out.endswith("0 errors, 0 doubts\n")) == (0, True), out


def test_the_scan_of_1984(paper):
    scanned = read_copy(paper).image
    named = {finding.clause.number for finding in check(Outline(scanned))}
    assert len(named) >= 13 and named <= {erratum.line for erratum in ERRATA}
    assert check(Outline(restore(scanned).image)) == []


def test_the_command(cli, tmp_path):
    (path := tmp_path / "p.bas").write_text("10 GOTO 1O\n")
    status, out, _ = cli("check", path)
    assert status == 1
    assert out.splitlines()[:3] == ["line 10: ERROR 1: O cannot stand here", "    10:GOTO 1O", " " * 13 + "^"]
    assert cli("check", tmp_path / "none")[0] == 2


def test_a_file_of_rubbish_is_refused():
    with pytest.raises(InputError, match="limit of 300 syntax errors"):
        Outline(image_of(Line(number, b":" * 200) for number in range(1, 200)))


def test_no_program_raises_anything():
    seeded = random.Random(1500)
    deep = [b"A=" + b"(" * 120 + b"1" + b")" * 120, tokenise(b"GOTO" + b"-" * 240 + b"1"), b'"\x1b[2J']
    for image in [
        *(generate.program(seeded) for _ in range(50)),
        *(image_of([Line(1, x)]) for x in deep),
        b"",
    ]:
        outline = Outline(image)
        rows = [*explain(outline, outline.lines), *(row for each in check(outline) for row in each.rows())]
        assert all(row.isprintable() for row in rows)
