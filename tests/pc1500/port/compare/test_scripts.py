"""Ports that were written by hand."""

import pytest

from pc1500.port.compare import compare

DECAY = """10 FOR I=1 TO 3:X=EXP (-I*1.7):LPRINT "I=";I;" DECAY=";X:NEXT I
20 USING "####.###":FOR I=1 TO 3:LPRINT 2/3*I;SQR (I*5):NEXT I"""
DECAY_PORT = """import math
for i in range(1, 4):
    print(f"I= {i} DECAY= {math.exp(-i * 1.7):.10g}")
for i in range(1, 4):
    print(f"{2 / 3 * i:8.3f}{math.sqrt(i * 5):8.3f}")
"""
PRIME = """10 INPUT "NUMBER?";N:FOR F=2 TO N-1:IF N/F=INT (N/F)PRINT N;" IS NOT PRIME":END
20 NEXT F:PRINT N;" IS PRIME" """
MENU = """10 WAIT 0:PRINT "CIRCLES, 1983"
20 PRINT "A: AREA   X: EXIT":K$=INKEY$ :IF K$=""GOTO 20
30 IF K$="X"END
40 INPUT "RADIUS?";R:WAIT :PRINT "AREA=";π*R*R:WAIT 0:GOTO 20"""
PROFIT = '10 INPUT P:IF P<0 PRINT "LOSS";-P:END\n20 PRINT "PROFIT";P'
STARS = '10 INPUT N:LPRINT N:FOR I=1 TO N:LPRINT "*";:NEXT I'
DAY = '10 INPUT N:PRINT "DAY: ";MID$ ("MONTUEWED",3*N-2,3)'
TEST = '10 INPUT T:PRINT "T=";T:IF T>2PRINT "SIGNIFICANT"'
ROOTS = '10 INPUT N:LPRINT "ROOTS"\n20 FOR I=1 TO N:LPRINT SQR (I+1):NEXT I'
ASKING = '10 WAIT 0:PRINT "X(";I+1;")";:INPUT X\n20 WAIT 0:PRINT "BUSY":WAIT :PRINT X*2'
HELPED = "from pc1500.port.runtime import ask, lprint; lprint(ask() * 2, end='')"


@pytest.mark.parametrize(
    ("listing", "keys", "right", "wrong"),
    [
        (DECAY, [], DECAY_PORT, DECAY_PORT.replace("8.3f", "8.2f")),
        (DECAY, [], DECAY_PORT.replace(":8.3f}", "} "), DECAY_PORT.replace("range(1, 4)", "range(1, 5)")),
        ("10 PRINT 2/3", [], "print(2 / 3)", ""),
        ("10 INPUT A:LPRINT 200*A", [100], "print(200 * float(input('A? ')))", "print(20020)"),
        ('10 USING "###":INPUT N:LPRINT N', [5], "print(input())", "print(int(input()) + 1)"),
        ("10 PRINT 1:LPRINT 2", [], "print(1, 2)", "print(2, 1)"),
        ('10 X=1,Y=2:PRINT "X=";X;" Y=";Y', [], "print('across 1, up 2')", "print('Y=', 1, 'X=', 2)"),
        ('10 PRINT "-";:PRINT 3', [], "print(-3)", "print(3)"),
        ('10 A=1306818.44:PRINT "THE SUM OF PAYMENTS:";A', [], "print(1306818.44)", "print(13068)"),
        ('10 A=2/3*10:PRINT "THE MEAN OF THEM ALL";A', [], "print(20 / 3)", "print(6.7)"),
        (PRIME, [7], "print(input(), 'is prime')", "print(input(), 'is not prime')"),
        (PRIME, [9], "print(input(), 'is not prime.')", "print(input())"),
        (PROFIT, [-4], "print('Loss:', -int(input()))", "print('Deficit:', -int(input()))"),
        (STARS, [3], "print(3); print('***')", "print(3); print('****')"),
        (DAY, [2], "print('Weekday: Tue')", "print('DAY: WED')"),
        ("10 PRINT 7\n20 PRINT 8:GOTO 20", [], "print(7, 8)", "print(7, 8, 9)"),
        ("10 A=A+1:PRINT A:GOTO 10", [], "print(*range(1, 3000))", "print(*range(1, 100))"),
        ("10 PRINT 1:PRINT 1/0", [], "print(1); print(1 / 0)", "print(1)"),
        ("10 PRINT 1", [], "print(1)", "print(1); print(1 / 0)"),
        (TEST, [3], "print(3, 'is significant here')", "print(3, 'is not significant here')"),
        (TEST, [1], "print(1); print('Done')", "print(1); print('That is significant')"),
        (TEST, [1], "print('odd' if 1 else 'even', 1)", "print(1)\nif 1: print('Reject it')"),
        (ROOTS, [2], "print(1, 2**.5); print(2, 3**.5)", "print(1, 2**.5); print(3, 3**.5)"),
        (ASKING, [4], HELPED, HELPED + "; print(float('nan'))"),
        ("10 PRINT COS 90", [], "from math import *; print(cos(radians(90)))", "print(1e-9)"),
    ],
)
def test_a_right_script_agrees_and_a_wrong_one_does_not(files, listing, keys, right, wrong):
    assert [compare(*files(listing, script), keys).agrees for script in (right, wrong)] == [True, False]


@pytest.mark.parametrize(
    ("script", "agrees"),
    [
        ("import math; print('The area is', math.pi * float(input()) ** 2)", True),
        ("import math\nwhile input('a or x? ') == 'A': print(math.pi * float(input()) ** 2)", True),
        ("print('CIRCLES, 1983'); print('A: AREA   X: EXIT')", False),
    ],
)
def test_a_script_need_not_have_the_title_or_the_menu(files, script, agrees):
    assert compare(*files(MENU, script), [2], inkey="A").agrees is agrees


def test_what_rounding_costs_is_allowed_and_no_more(files):
    listing = "10 R=1/1200:PRINT 1000*R/(1-(1+R)^-12):S=0:FOR I=1 TO 900:S=S+1/3:NEXT I:PRINT S"
    script = "r = 1 / 1200\nprint(1000 * r / (1 - (1 + r) ** -12))"
    script += "\ns = 0\nfor _ in range(900): s += 1 / 3\nprint(s)"
    right = compare(*files(listing, script))
    assert right.agrees
    assert "no more than rounding to ten digits costs" in str(right)
    assert not compare(*files(listing, script.replace("1000", "1000.0005"))).agrees


def test_decimal_against_binary_is_named_only_where_it_is_the_cause(files):
    listing, script = "10 INPUT A:PRINT INT (100*A)", "print(int(100 * float(input())))"
    assert "decimal against binary" in str(compare(*files(listing, script), ["0.29"]))
    assert "decimal against binary" not in str(
        compare(*files(listing, script.replace("100", "96")), ["0.29"])
    )


def test_words_can_be_left_out_of_it(files):
    paths = files(PROFIT, "print('Deficit:', -int(input()))")
    assert "give --numbers-only" in str(compare(*paths, [-4]))
    assert compare(*paths, [-4], numbers_only=True).agrees


@pytest.mark.parametrize(
    "listing",
    ["10 A=1", '10 PRINT "SUMS":INPUT A:PRINT A', "10 GRAPH :LINE (0,0)-(9,9)", "10 PRINT 1\n20 GOTO 20"],
)
def test_nothing_agrees_where_there_is_no_whole_result(files, listing):
    script = "print('SUMS')" if "SUMS" in listing else "print(1)" if "GOTO" in listing else ""
    comparison = compare(*files(listing, script), max_steps=1000)
    assert not comparison.agrees
    assert "NOT JUDGED" in str(comparison)


def test_a_drawing_that_was_not_compared_is_named(files):
    comparison = compare(*files("10 PRINT 1:GRAPH :LINE (0,0)-(9,9)", "print(1)"))
    assert comparison.agrees
    assert "drew, and that was not compared" in str(comparison)


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("print(1)\nwhile True: pass", "limit of 0.3 s"),
        ("import os; print(1); os._exit(3)", "ended with status 3"),
        ("print(1); print('x' * 5_000_000)", "bytes of output"),
    ],
)
def test_a_script_that_does_not_end_well_differs(files, script, cause):
    comparison = compare(*files("10 PRINT 1", script), seconds=0.3 if "while" in script else 20)
    assert not comparison.agrees
    assert cause in str(comparison)


def test_further_cases_find_the_smallest_that_differs(files):
    listing = '10 INPUT A,B:IF A>12 LET B=B+1\n20 PRINT A+B\n30 END\n40 PRINT "NEVER"'
    comparison = compare(*files(listing, "print(int(input()) + int(input()))"), [10, 500], cases=6)
    assert comparison.runs[0].judgement.agrees
    assert not comparison.agrees
    assert comparison.cases.smallest.run.keys == ("13", "0")
    assert comparison.unreached == [40]
