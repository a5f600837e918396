"""Each exercise takes its own answer and other right ones, and refuses its starter and near misses."""

import pytest

from pc1500.files import InputError
from pc1500.web import course
from pc1500.web.course.checks import CHECKS
from pc1500.web.course.pages import exercises, typed_over
from pc1500.web.message import Message

EXERCISES = exercises()
CARELESS = "40 N=978030*(1+.005302*SIN (B*B)-7E-6*SIN (2*B)^2)"

# Lines that are typed over the starter, with | between them.
RIGHT = [
    ("kelvin", '15 csize 2|60 k=c+273.15:lprint "IN KELVINS IT IS";k'),
    ("average", '30 PRINT "MEAN OF 2=";A/2+B/2'),
    ("squares", '15 CSIZE 1:LPRINT "SQUARES TO";N|20 K=0|30 K=K+1:LPRINT K;K^2:IF K<N GOTO 30'),
    ("fourth_power", "20 Y=X*X:LPRINT Y*Y"),
    ("shares", '30 IF N*S>.999999 AND N*S<1.000001 PRINT "YES":END'),
    ("small_steps", "30 G=G+100*D"),
    ("one_decimal", '50 R=SGN X*INT (ABS X*10+.5)/10:LPRINT TAB 24;USING "####.#";R'),
    ("wide_mask", '20 USING "##########.###"|40|5 DATA 4.918,-6.237|50 DATA 979849.281'),
    ("hundred_stations", "10 DIM N$(100)*6,G(100)"),
    ("fifty_bytes", "10 INPUT A,B,C:PRINT (A+B+C)/3|20|30|40|50|60|70"),
    ("neap_tide", "100 Y=M*COS (360*H/12.42)-S*COS (30*H)"),
    ("upright_title", '145 GLCURSOR (-2,-60):ROTATE 3:LPRINT "HEIGHT"'),
    ("blue_square", "30 COLOR 1:LINE (10,0)-(10,S)-(S+10,S)-(S+10,0)-(10,0)"),
    ("careless_port", f"{CARELESS}|60 LPRINT F"),
    ("bouguer", '60 USING "#####.##":LPRINT I;F;F-.111873*H'),
    ("runs_again", '60 T=.05*S|70 G=39.478*L/T/T|90 LPRINT "G";G'),
    ("published_values", "70 G=L*39.478/T/T"),
    ("unreached_line", '40 IF U$<>"M" LET L=L*12*.0254'),
    ("three_readings", "35 N=3"),
    ("close_miss", '145 IF X=P+1 OR X=P-1 PRINT "CLOSE":END'),
]
WRONG = [
    ("kelvin", "45 LPRINT 293.15", "When I type -40, LPRINT should put 233.15"),
    ("kelvin", "45 PRINT C+273.15", "on the tape"),
    ("kelvin", "45 LPRINT C+273", "293.15"),
    ("kelvin", "40 LPRINT C+273.15", "Fahrenheit"),
    ("kelvin", '45 INPUT "K";K', "line 45 asks for more"),
    ("kelvin", "20 C=20", "never asks for 20"),
    ("kelvin", "45 GOTO 45", "has not ended after 10,000 statements"),
    ("kelvin", "45 LPRINT (C", "ERROR 1 IN 45"),
    ("kelvin", "45 LPRINT C:GOTO 45", "1,000 mm"),
    ("kelvin", '45 IF INKEY$="" GOTO 45', "293.15"),
    ("average", "30 LPRINT 15", "should be 2.5"),
    ("average", "30 LPRINT INT ((A+B)/2)", "should be 2.5"),
    ("squares", '20 FOR I=0 TO N:LPRINT "SQUARE";I*I:NEXT I', "1, 4, 9, 16"),
    ("squares", "20 FOR I=0 TO N:LPRINT I*I:NEXT I", "1, 4, 9, 16"),
    ("squares", "20 FOR I=1 TO 4:LPRINT I*I:NEXT I", "When I type 1,"),
    ("fourth_power", "20 LPRINT INT (X^4)", "83521"),
    ("shares", '30 IF 1-N*S<.000001 LPRINT "YES":END', "0.334, the only answer should be NO"),
    ("shares", '30 IF ABS (N*S-1)<.00001 LPRINT "YES":END', "should be NO"),
    ("shares", '30 IF ABS (N*S-1)<.000001 LPRINT "YES"', "only answer should be YES"),
    ("small_steps", "40 LPRINT G+.004", "979849.286"),
    ("one_decimal", '50 LPRINT TAB 24;USING "####.#";X+.05', "-6.2"),
    ("one_decimal", '50 LPRINT TAB 24;USING "####.#";X+SGN X*.005', "2.4"),
    ("wide_mask", "20 USING", "979849.280"),
    ("wide_mask", '20 USING "#######.##"', "979849.280"),
    ("wide_mask", "30 LPRINT 1|40", "keep the DATA"),
    ("hundred_stations", "10 DIM N$(99)*3,G(99)", "S100"),
    ("hundred_stations", '10|20|40 LPRINT "S";STR$ I;979799+I', "all hundred"),
    ("fifty_bytes", "10 FOR I=1 TO 3:INPUT R:S=S+R:NEXT I:LPRINT S/3|20|30|40|50|60|70", "does not clear"),
    ("fifty_bytes", "10 INPUT AA,BB,C:PRINT (AA+BB+C)/3|20|30|40|50|60|70", "still take 58 bytes"),
    ("neap_tide", "100 Y=M*COS (360*H/12.42)+S*COS (360*(H-5)/12)", "green"),
    ("neap_tide", "100 Y=M*COS (360*(H-6)/12.42)+S*COS (360*(H-6)/12)", "blue"),
    ("upright_title", '75 GLCURSOR (-4,-18):ROTATE 1:LPRINT "HEIGHT":ROTATE 0', "ROTATE 3"),
    ("upright_title", '75 GLCURSOR (9,-18):ROTATE 3:LPRINT "HEIGHT":ROTATE 0', "left margin"),
    ("upright_title", '75 GLCURSOR (-4,-18):ROTATE 3:LPRINT "HEIGHT"', "ROTATE 0"),
    ("blue_square", "30 LINE (0,0)-(S,S),0,2,B", "no blue line"),
    ("blue_square", "30 LINE (0,0)-(50,50),0,1,B", "83 steps"),
    ("blue_square", "30 COLOR 1:LINE (0,0)-(0,S)-(S,S)-(S,0)", "closed square"),
    ("careless_port", CARELESS, "ERROR 36 IN 60"),
    ("careless_port", '60 USING "######.####":LPRINT F', "careless anomalies"),
    ("bouguer", "55 F=F+.0419*2.67*H", "Bouguer"),
    ("bouguer", "55 F=F-.0419*2.76*H", "Bouguer"),
    ("runs_again", "60 T=S/20", "IN 90"),
    ("runs_again", '60 T=S/2|90 LPRINT "G";G', "period should be 2.0065"),
    ("published_values", "70 G=39.479*L/(T*T)", "9.8056"),
    ("published_values", "70 G=39.473*L/(T*T)+.0012", "printed should be"),
    ("unreached_line", '40 IF U$="FT" LET L=L*.305', "0.3048"),
    ("unreached_line", "40 L=L*.3048", "When I type 1, M"),
    ("three_readings", "35 N=4", "it has 4"),
    ("three_readings", '110 IF K$="5" AND N>2 GOSUB 200', "3 LEFT"),
    ("close_miss", '145 IF X=P+1 PRINT "CLOSE":END', "should say CLOSE"),
    ("close_miss", '145 IF ABS (X-P)=1 PRINT "CLOSE"', "should say CLOSE"),
    ("close_miss", '145 IF ABS (X-P)<3 PRINT "CLOSE":END', "should say ROCK"),
]


def verdict(name, source):
    return course.check(Message({"exercise": name, "source": source}))


def changed(name, lines):
    return verdict(name, typed_over(EXERCISES[name].starter, lines.replace("|", "\n")))


def test_every_exercise_has_a_check_that_is_tried_both_ways():
    assert set(EXERCISES) == set(CHECKS) == {case[0] for case in RIGHT} == {case[0] for case in WRONG}


@pytest.mark.parametrize("name", EXERCISES)
def test_the_answer_is_right(name):
    assert verdict(name, EXERCISES[name].answer) == {
        "is_right": True,
        "words": "That is right.",
        "detail": "",
    }


@pytest.mark.parametrize("name", EXERCISES)
def test_the_starter_is_wrong_even_with_a_remark_added(name):
    assert "still the starting program" in verdict(name, EXERCISES[name].starter)["words"]
    assert not changed(name, "1 REM")["is_right"]


@pytest.mark.parametrize(("name", "lines"), RIGHT)
def test_another_solution_is_right(name, lines):
    assert changed(name, lines)["words"] == "That is right."


@pytest.mark.parametrize(("name", "lines", "words"), WRONG)
def test_a_near_miss_is_told_what_is_wrong(name, lines, words):
    said = changed(name, lines)
    assert not said["is_right"]
    assert words in said["words"] + said["detail"]


@pytest.mark.parametrize("source", ["", "HELLO", "10 END", "10 INPUT A:GOTO 10", "10 DATA 1:NEW"])
@pytest.mark.parametrize("name", EXERCISES)
def test_any_other_text_gets_a_plain_no(name, source):
    assert not verdict(name, source)["is_right"]


def test_an_unknown_exercise_is_refused():
    with pytest.raises(InputError, match="exercise must be one of"):
        verdict("nothing", "10 END")
