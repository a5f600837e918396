import random

import pytest

from basic.errors import BasicError, Halt
from basic.syntax.tokens import Line, image_of
from pc1500 import Machine
from pc1500.analysis.advice import advice, explain_error
from pc1500.analysis.diagnosis import describe
from tests.pc1500.analysis import generate
from tests.pc1500.analysis.test_check import loaded


def told(text, typed="RUN"):
    machine = loaded(text)
    machine.type(typed)
    return "\n".join(advice(machine.error, machine.image))


def test_the_hint_follows_the_caret():
    machine = loaded("A=1|IF A=1 THEN B=2")
    machine.type("RUN")
    assert explain_error(machine.error, machine.image).splitlines() == [
        *describe(machine.error).splitlines(),
        "  THEN takes a line number, so it reads this as a comparison and jumps to line 0 or 1",
        "  write THEN LET B=2",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("B=2|IF B THEN B=2", "write THEN LET B=2"),
        ("IF 1 THEN B=2:C=3", "write THEN LET B=2"),
        ("IF 1 THEN B=2,C=3", "write THEN LET B=2,C=3"),
        ("IF 1 THEN SCORE=1", "LET, and another name than SCORE"),
        ("T1=1|TOTAL=0", "hides the keyword TO; T2 would do"),
        ("X=1|A=2X", "needs a *"),
        ('A=1|PRINT "A" A', "semicolon is missing"),
        ('PRNT "A"', "PRINT for PRNT"),
        ("' HELLO", "begin it with REM"),
        ("GOTO 20:PRINT 1|END", "a line of its own"),
        ("ON 2 GOTO 21,31|END|END", "perhaps 30"),
        ("A=1:A=2**3:A=7 MOD 2", "no **"),
        # The cause lies in another line.
        ("GOTO 30|DIM Z(2)|Z(1)=1", "its DIM, in line 20"),
        ("DIM Z(2)|CLEAR|A=Z(1)+FIX(2)", "its DIM, in line 10"),
        ("GOSUB 20|A=1|RETURN", "runs on into the routine at line 20"),
        ("FOR I=1 TO 2|NEXT J", "perhaps NEXT I"),
        ("A=1:DATA 1|READ A", "line 10: doubt: READ never sees this DATA"),
        ("DATA 1,2,3,4+|READ A,B,C,D", "line 10: ERROR 1: a value is missing"),
        ("DATA 1,2/0|READ A,B", "this item of DATA:\n    10:DATA 1,2/0\n              ^"),
        ('USING "##"|PRINT 100', 'the mask is "##", in line 10'),
    ],
)
def test_the_cause_is_found(text, words):
    assert words in told(text)


@pytest.mark.parametrize(
    "text",
    [
        "B=1|A=1/0+B MOD 3",
        "A=1/0:TOTAL=0",
        "A=(1/0) MOD 3",
        "DIM Z(2)|IF Z(300) THEN B=2",
        "A=LN 0+COST",
        "GOSUB 30|GOTO 30|RETURN",
        'USING "####"|USING "##"|PRINT 100',
        "DATA 1|READ A,B",
    ],
)
def test_what_is_not_surely_the_cause_is_not_offered(text):
    assert told(text) == ""


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("7 MOD 3", "A-B*INT (A/B)"),
        ("SQRT(4)", "write SQR"),
        ("ROUND(2.5)", "INT (A+.5)"),
        ("TOTAL=0", "hides the keyword TO"),
        ("A=1:B=2", "one at a time"),
        ("?1", "write PRINT"),
        ("Z(1)=2", "DIM Z(10)"),
    ],
)
def test_a_typed_line(typed, words):
    assert words in told("END", typed)


@pytest.mark.parametrize("typed", ["10 PRINT 1", "10 A=1", "CONT", "LIST", "IF 1 THEN B=2", "1/0"])
def test_a_typed_line_that_is_sound_in_its_place_gets_no_hint(typed):
    assert told("END", typed) == ""


def test_the_answer_to_an_input():
    machine = loaded("INPUT A")
    machine.type("RUN")
    machine.type("2**3")
    assert "A^2" in explain_error(machine.error, machine.image)


def test_the_error_is_told_whatever_the_program():
    error = BasicError(1)
    error.line, error.source = 1, b":"
    rubbish = image_of(Line(number, b":" * 200) for number in range(1, 5))
    assert {explain_error(error, image) for image in (b"", b"\0\1\xff", rubbish)} == {describe(error)}


def test_no_error_of_a_broken_program_defeats_the_advice():
    seeded, hinted = random.Random(9), 0
    for _ in range(25):
        machine = Machine(max_steps=50)
        machine.load(generate.program(seeded))
        try:
            machine.type("RUN")
        except Halt:
            continue
        rows = advice(machine.error, machine.image) if machine.error else []
        assert all(row.isprintable() for row in rows)
        hinted += bool(rows)
    assert hinted
