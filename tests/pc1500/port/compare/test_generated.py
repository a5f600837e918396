"""Ports that `port` wrote, as they are and after an edit."""

import pytest

from pc1500 import parse_program
from pc1500.port import translate
from pc1500.port.compare import compare
from pc1500.port.compare.comparison import compare_runs
from pc1500.port.compare.process import Script
from pc1500.study import Run, Study

SUMS = """10 "A"INPUT "HOW MANY?";N:DIM X(N):S=0
20 FOR I=1 TO N:X(I)=I/7:S=S+X(I):NEXT I
30 M=S/N*1.5
40 USING "###.##":PRINT "MEAN";M
50 USING :LPRINT "THE SUM OF THEM IS";S
60 GRAPH :LINE (0,0)-(20*N,-30),0,2:TEXT"""


def in_process(listing, edit=("", ""), **run):
    image = parse_program(listing.encode(), "p.bas")
    source = translate(image).source
    assert edit[0] in source
    return compare_runs(
        Study("p.bas", None, (Run(**run),)), image, Script(source.replace(*edit), seconds=None)
    )


def test_a_port_agrees_and_is_called_weaker_evidence(files):
    comparison = compare(*files(SUMS), [4], cases=2)
    assert comparison.agrees
    assert "The drawings agree" in str(comparison)
    assert "weaker evidence" in str(comparison)


@pytest.mark.parametrize(
    ("edit", "line", "variable"), [(("1.5", "1.6"), 30, "M"), (("/ 7", "/ 7.001"), 20, "X(1)")]
)
def test_the_line_and_the_variable_of_an_edit_are_named(edit, line, variable):
    (run,) = in_process(SUMS, edit, keys=("4",), start="<DEF>A").runs
    assert run.judgement.differs
    assert run.divergence[:2] == (line, variable)
    assert not run.is_rounding


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("MEAN", "MODE"), "the machine has 'MEAN', and the port has 'MODE'"),
        (("-30", "-33"), "The drawings differ at stroke 1"),
    ],
)
def test_its_words_and_its_drawing_count(edit, words):
    comparison = in_process(SUMS, edit, keys=("4",))
    assert not comparison.agrees
    assert words in str(comparison)


def test_decimal_against_binary_is_traced_to_its_line():
    listing = "10 X=0.2\n20 FOR I=1 TO 60:X=3.9*X*(1-X):NEXT I\n30 PRINT X"
    (run,) = in_process(listing).runs
    assert run.is_rounding
    assert run.divergence[:2] == (20, "X")


def test_harmless_rounding_is_not_blamed_for_an_edit():
    listing = "10 A=1/3:E=A*3-1\n20 B=A*8\n30 PRINT B"
    (run,) = in_process(listing, ("* 8", "* 9")).runs
    assert not run.is_rounding
    assert run.divergence[:2] == (20, "B")


def test_both_may_wait_at_a_menu():
    listing = '10 WAIT 0:PRINT "KEY?":K$=INKEY$ :IF K$=""GOTO 10\n20 PRINT ASC K$:GOTO 10'
    assert in_process(listing, inkey="AB").agrees


def test_the_port_has_the_machines_clock():
    assert in_process("10 RANDOM :FOR I=1 TO 300:NEXT I:PRINT TIME ;RND 1000").agrees


@pytest.mark.parametrize(
    ("edit", "agrees"),
    [
        ("print('A=', a)", True),
        ("print('A=', -a)", False),
        ("print('A=', a, file=__import__('sys').stderr)", False),
    ],
)
def test_print_may_stand_for_show(files, tmp_path, edit, agrees):
    paths = files('10 A=2:PRINT "A=";A\n20 INPUT B:PRINT A*B')
    port = tmp_path / "port.py"
    assert 'show("A=", a)' in port.read_text()
    port.write_text(port.read_text().replace('show("A=", a)', edit))
    assert compare(*paths, [3]).agrees is agrees


def test_clear_is_not_taken_for_the_first_difference(files, tmp_path):
    paths = files("10 CLEAR :INPUT N:PRINT 1\n20 M=N*2:PRINT M")
    port = tmp_path / "port.py"
    port.write_text(port.read_text().replace("n * 2", "n * 3"))
    assert "first part in line 20, at M" in str(compare(*paths, [5]))


def test_sums_that_are_left_over_are_worked_out_as_on_the_machine(files):
    assert compare(*files("10 INPUT A:PRINT A"), ["1", "2*3", "SQR 2"]).agrees
