"""What counts as a published value coming out, and what only looks like it."""

import pytest

from pc1500.study import examine

COME_OUT = [
    ("10 PRINT 2/3", ["0.667"], []),
    ("10 PRINT .29", ["0.290"], []),
    ("10 PRINT -.125", ["\N{MINUS SIGN}0.13"], []),
    ("10 PRINT 1.5E-12:PRINT 2E20", ["1.50e-12", "2E+20"], []),
    ("10 PRINT 1.5E-12:PRINT 12345", ["1.5\N{MULTIPLICATION SIGN}10^-12", "1.23E4"], []),
    ("10 PRINT 979849.281:PRINT 1234.5", ["979 849.281", "1,234.5"], []),
    ('10 USING "#######,.##":PRINT 12345.678', ["12345.67"], []),
    ('10 USING "*#####.#":PRINT -5:LPRINT -6', ["-5.0", "-6.0"], []),
    ("10 PRINT 1:LPRINT 2:PAUSE 3:LPRINT 4;-5", ["1", "2", "3", "4", "-5"], []),
    ("10 WAIT 0:PRINT 7:PRINT 7", ["7", "7"], []),
    ('10 LPRINT "THE RESULT IS";123456.789', ["123456.789"], []),  # wrapped at the margin
    ('10 PRINT "THE RESULT OF IT IS";12.34567', ["12.345"], []),  # as far as the display goes
    ('10 CSIZE 1:LPRINT "A";TAB 9;"=";1;TAB 20;STR$ 2', ["A=1", "2"], []),
    ("10 GRAPH:ROTATE 1:LPRINT 12.5", ["12.5"], []),
    ('10 PRINT "RMS"+STR$ .25', ["0.25"], []),
    ("10 FOR I=1TO 3:LPRINT STR$ I;:NEXT I", ["123"], []),
    ('10 PRINT "NO LINE":PRINT "A=";2.04', ["NO LINE", "A = 2.0"], []),
    ('10 FOR X=1TO 2:PRINT "F(";X;")=";X/4:NEXT X', ["1", "0.25", "2", "0.5"], []),
    ("10 INPUT A:PRINT A*2:GOTO 10", ["4", "6"], ["2", "3"]),
    ("10 A=4:STOP:PRINT A+1", ["4", "5"], ["A", "CONT"]),
    ('10 END\n20 "A":AREAD X:PRINT X*X', ["9"], ["3<DEF>A"]),
    ('10 PRINT 1.5;"-";2.25;"I"', ["1.5", "-2.25"], []),
    ('10 PRINT 1.5;"-";2.25;"I"', ["1.5-2.25I"], []),
    ('10 PRINT "MEAN - ";2.25:PRINT 10;"-";20', ["2.25", "10", "20"], []),  # only dashes
    ("10 PRINT 1/8:PRINT 1.25", ["0,125", "1,250"], []),
    ('10 PRINT 3;",";4', ["3,4"], []),
    ("10 PRINT 1E-9", ["0"], []),
    ("10 PRINT 12.4:PRINT .3", ["12", "0"], []),
    ("10 PRINT 9.5:PRINT 2.5:LPRINT 9.5:LPRINT 3.5:LPRINT 2.5", ["2.5", "9.5", "3.5", "2.5"], []),
    ("10 PRINT .04", ["0.0"], []),
    ('10 WAIT 0:PRINT "DAY";217;:CURSOR 12:PRINT "MONDAY"', ["DAY 217 MONDAY"], []),
    ('10 LPRINT "DAY";:TAB 9:LPRINT 217', ["DAY 217"], []),
    ("10 PRINT 1.5:PRINT 2.5:LPRINT 1.5:LPRINT 2.5", ["1.5", "2.5", "1.5", "2.5"], []),
    ("10 PRINT 1.5:PRINT 2.5:LPRINT 2.5:LPRINT 1.5", ["2.5", "1.5"], []),
    ("10 X=1.5\n20 X=X*X:PRINT X:GOTO 20", ["2.25", "5.0625"], []),  # which would overflow at last
    ('10 X=X+.5:PRINT X:GOTO 10\n20 "M"PRINT X*7', ["0.5", "1", "7"], ["", "<DEF>M"]),
    ('10 PRINT 1.5:PRINT 2.5:END\n20 "M"PRINT 3.5', ["1.5", "2.5", "3.5"], ["<DEF>M"]),
]
DO_NOT = [
    ("10 PRINT 10.133", ["0.133"], []),
    ("10 PRINT 133", ["13"], []),
    ("10 PRINT 1.33", ["33"], []),
    ("10 PRINT -.133", ["0.133"], []),
    ("10 PRINT .133", ["-0.133"], []),
    ("10 PRINT .001", ["-0.00"], []),
    ('10 USING "*#####.#":PRINT -5', ["5.0"], []),
    ('10 LPRINT "-";:LPRINT STR$ 5', ["5"], []),
    ("10 PRINT 1.5E-12", ["1.5"], []),
    ("10 PRINT 1.5E20", ["1.5"], []),
    ("10 PRINT 1.5E20", ["20"], []),
    ('10 USING "##.##^":PRINT 1.5', ["1.5", "0"], []),
    ("10 PRINT .294", ["0.290"], []),
    ('10 USING "##.#":PRINT 2.54', ["2.50"], []),
    ('10 USING "###":LPRINT 12.7', ["12.0"], []),
    ('10 PRINT USING "##.#";2.54;USING "##.###";1', ["2.50"], []),
    ("10 PRINT 2/3", ["0.666"], []),
    ("10 PRINT 1:PRINT 2", ["2", "1"], []),
    ("10 LPRINT 1:PRINT 2", ["2", "1"], []),
    ("10 PRINT 1", ["1", "1"], []),
    ("10 WAIT 0:PRINT 1;:PRINT 2", ["1", "1"], []),  # still on the display
    ('10 PRINT "X1=";5', ["1"], []),
    ('10 PRINT "0.133"', ["0.133"], []),
    ('10 A$="TABLE 2":LPRINT A$', ["2"], []),
    ('10 PRINT "X(";2;")=";5', ["2"], []),
    ('10 INPUT "UP TO 9";A', ["9"], ["1"]),
    ('10 WAIT 0:PRINT "A=";:INPUT A:CURSOR 20:PRINT "B"', ["4.5"], ["4.5"]),
    ("10 END", ["4.5"], ["4.5"]),
    ("10 END", ["4.5"], ["A=4.5"]),
    ("10 END", ["4.5"], ["LPRINT 4.5"]),
    ("10 INPUT A:PRINT A*2", ["4"], ["2", "3"]),  # a key too many
    ("10 STOP", ["10"], []),
    ("10 PRINT 1:PRINT 1/0", ["1"], []),
    ('10 PRINT "THE RESULT OF IT ALL IS";12345', ["12"], []),  # cut off by the display's edge
    ('10 LPRINT "THE RESULT IS";123456.789', ["1234"], []),
    ('10 PRINT "THE RESULT OF IT ALL IS NOW";5', ["5"], []),
    ("10 GRAPH:GLCURSOR (190,0):LPRINT 123456", ["6"], []),  # off the paper
    ('10 PRINT "NO LINES"', ["NO LINE"], []),
    ('10 PRINT "B=";2', ["A=2"], []),
    ('10 PRINT "A=":PRINT 2', ["A=2"], []),  # not in one row
    ('10 LPRINT "NO":LPRINT "LINE"', ["NO LINE"], []),
    ('10 PRINT "X=-";5', ["5"], []),
    ('10 LPRINT "-";:LPRINT 5', ["5"], []),
    ('10 PRINT "-$";STR$ 5', ["5"], []),
    ('10 S$="-":PRINT "ROOT ";S$;5', ["5"], []),
    ('10 PRINT "SUM -";5:END:PRINT "SUM +";5', ["5"], []),
    ('10 PRINT "Y=";2;"X -";5', ["2", "5"], []),
    ('10 PRINT 1.5;"+";2.25', ["1.5 - 2.25"], []),
    ("10 PRINT .125:PRINT 1250", ["0,125", "1,250"], []),
    ("10 PRINT 12.45:PRINT .3", ["12.45", "0"], []),
    ('10 PRINT "R=";.3', ["R=0"], []),
    ("10 LPRINT 1.5:LPRINT 2.5:PRINT 1.5:PRINT 2.5", ["2.5", "1.5"], []),
    ("10 PRINT .31:PRINT .54", ["0", "1"], []),
    ("10 PRINT 1.2345:PRINT .004", ["1.2345", "0"], []),
    ("10 PRINT 4:PRINT 2.5:LPRINT 4:LPRINT 2.5:PRINT 9.5:PRINT 4", ["2.5", "4", "9.5"], []),
    ("10 LLIST\n20 A=1.25", ["1.25"], []),
]


@pytest.mark.parametrize(("listing", "values", "keys"), COME_OUT)
def test_these_come_out(study, listing, values, keys):
    assert examine(study(listing, values, keys)).is_reproduced


@pytest.mark.parametrize(("listing", "values", "keys"), DO_NOT)
def test_these_do_not(study, listing, values, keys):
    assert not examine(study(listing, values, keys)).is_reproduced


def test_a_paper_that_cuts_must_say_so_and_then_may_not_round(cli, study):
    assert 'rounding = "cut"' in cli("verify", study("10 PRINT 2/3", ["0.666"]))[1]
    assert examine(study("10 PRINT -2/3", ["-0.666"], top='rounding = "cut"')).is_reproduced
    assert not examine(study("10 PRINT 2/3", ["0.667"], top='rounding = "cut"')).is_reproduced


def test_one_wrong_value_costs_only_itself_and_is_shown_beside_its_stand_in(study):
    listing = "10 PRINT 1.5:PRINT 7:PRINT 2.6:PRINT 3.5:PRINT 4.5:PRINT 2.5"
    (outcome,) = examine(study(listing, ["1.5", "2.5", "3.5", "4.5", "5.5", "6.5"])).outcomes
    assert [value.found for value in outcome.values] == [True, False, True, True, False, False]
    assert [value.printed for value in outcome.values][:4] == ["1.5", "2.6", "3.5", "4.5"]


def test_a_program_may_end_by_waiting_for_a_key(study):
    listing = '10 PRINT 1\n20 IF INKEY$ =""GOTO 20\n30 PRINT 2'
    assert examine(study(listing, ["1"])).is_reproduced
    assert not examine(study(listing, ["1", "2"])).is_reproduced
    assert examine(study(listing, ["1", "2"], end='inkey = "<F1>"')).is_reproduced


def test_an_endless_run_fails_at_its_limit(study):
    findings = examine(study("10 PRINT 1\n20 GOTO 20", ["1"]), max_steps=500)
    assert findings.found == 1 and not findings.is_reproduced and "500 statements" in findings.summary


@pytest.mark.parametrize(
    ("listing", "value", "printed"),
    [
        ('10 PRINT "SIDE=";2:PRINT "AREA=";12.5', "AREA= 12.75", "AREA = 12.5"),
        ('10 PRINT "SIDE=";2:PRINT "DAY";217;" MONDAY"', "DAY 217 SUNDAY", "DAY 217 MONDAY"),
        ('10 PRINT "ACUTE"', "OBTUSE", "ACUTE"),
    ],
)
def test_words_that_differ_are_shown_as_printed(study, listing, value, printed):
    assert examine(study(listing, [value])).outcomes[0].values[0].printed == printed


@pytest.mark.parametrize(
    "waiting",
    [
        '10 IF INKEY$ <>""GOTO 10\n20 K$=INKEY$ :IF K$=""GOTO 20\n',
        '10 IF INKEY$ =""GOTO 10\n20 K$=INKEY$ \n',
    ],
)
def test_a_finger_waits_for_the_program_and_holds_its_key(study, waiting):
    listing = waiting + '30 IF K$="S"PRINT 2.5:GOTO 10\n40 IF K$="T"PRINT 3.5'
    assert examine(study(listing, ["2.5", "3.5"], end='inkey = "ST"')).is_reproduced
    assert not examine(study(listing, ["2.5", "3.5"], end='inkey = "TS"')).is_reproduced
