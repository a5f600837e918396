"""Each exercise takes its own answer and other right ones, and refuses its starter and near misses."""

import pytest

from pc1500.files import InputError
from pc1500.web.course import Course
from pc1500.web.course.checks import CHECKS
from pc1500.web.course.pages import our_lessons, typed_over
from pc1500.web.message import Message

EXERCISES = {exercise["name"]: exercise for lesson in our_lessons() for exercise in lesson["exercises"]}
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
    ("kelvin", '35 LPRINT "KELVIN":LPRINT USING "+####.##";273.15+C:USING'),
    ("kelvin", '40 LPRINT "THAT IS";F;" FAHRENHEIT OR";C+273.15;" KELVINS"'),
    ("average", '30 LPRINT (A+B)/2;" IS THE MEAN OF";A;" AND";B'),
    ("average", "30 LPRINT .5*(A+B):LPRINT A:LPRINT B"),
    ("average", '30 LPRINT "SUM";A+B:LPRINT "MEAN";USING "####.###";(A+B)/2;" MGAL"'),
    ("squares", '20 FOR I=1 TO N:LPRINT I*I;" IS THE SQUARE OF";I:NEXT I'),
    ("squares", "20 FOR I=1 TO N:LPRINT I;:LPRINT I*I:NEXT I"),
    ("squares", '20 S=0:FOR I=1 TO N:S=S+2*I-1:LPRINT USING "###";S:NEXT I:LPRINT "DONE"'),
    ("fourth_power", '20 Y=INT (X^2+.5):LPRINT Y*Y;" IS THE 4TH POWER OF";X'),
    ("fourth_power", '20 PRINT USING "##############,";X*X*X*X'),
    ("shares", '30 IF ABS (1-S*N)>1E-6 LPRINT "NO, IT IS";N*S:END|40 LPRINT "YES!"'),
    ("shares", '30 A$="No":IF ABS (N*S-1)<1E-6 LET A$="Yes"|40 LPRINT A$:PRINT A$'),
    ("small_steps", '30 T=100*D|40 LPRINT "NEW G";G+T;" MGAL":LPRINT "CHANGE";T'),
    ("small_steps", "30 H=G-INT G:FOR I=1 TO 100:H=H+D:NEXT I|40 LPRINT INT G+H:LPRINT G"),
    ("one_decimal", '50 LPRINT TAB 24;USING "+###.#";X+SGN X*.05'),
    ("one_decimal", '50 LPRINT TAB 24;USING "####.#";X+SGN X/20;" MGAL"'),
    ("one_decimal", '50 LPRINT TAB 24;USING "##########.#";X+SGN X/20;" MGAL"'),
    ("wide_mask", '20 USING "#######.###"|30 FOR I=1 TO 3:READ G:LPRINT G;" MGAL":NEXT I'),
    ("wide_mask", '20 USING "+#######.###":LPRINT "3 VALUES, TO 0.001 MGAL"'),
    ("wide_mask", '10|20 USING "#########,.###"'),
    ("hundred_stations", '10 DIM G(99),N$(99)*5|40 LPRINT "STATION ";N$(I-1);" HAS";G(I-1);" MGAL"'),
    ("hundred_stations", "10 DIM N$(99)*4:DIM G(99)|40 PRINT G(I-1):PRINT N$(I-1)"),
    (
        "hundred_stations",
        '10 DIM N$(100)*4,G(100)|20 FOR I=1 TO 100:N$(I)="S"+STR$ I:G(I)=979799+I:NEXT I'
        "|40 LPRINT N$(I);G(I)",
    ),
    ("fifty_bytes", '10 INPUT A,B,C:LPRINT "MEAN";(A+B+C)/3;A;B;C|20|30|40|50|60|70'),
    ("fifty_bytes", "10 CLEAR:FOR I=1 TO 3:INPUT R:S=S+R/3:NEXT I:PRINT S|20|30|40|50|60|70"),
    ("neap_tide", "100 Y=M*COS (360*H/12.42)+S*COS (30*(H-18))"),
    ("neap_tide", "100 Y=S*SIN (30*H-90)+M*COS (H/12.42*360)"),
    ("upright_title", '45 GLCURSOR (-3,0):ROTATE 3:COLOR 3:LPRINT "HEIGHT":ROTATE 0:COLOR 0'),
    ("upright_title", '75 ROTATE 3:GLCURSOR (-2,-30):LPRINT "Height (cm)":ROTATE 0'),
    ("blue_square", "30 RLINE (0,0)-(S,S),0,1,B"),
    ("blue_square", '30 COLOR 1:LINE (0,0)-(S,-S),,,B:GLCURSOR (0,5):LPRINT "SIDE";S'),
    ("careless_port", f'{CARELESS}|60 USING "#######.##":LPRINT I;N;F;" MGAL"'),
    ("careless_port", f'{CARELESS}|20 DEGREE|60 USING "#######.####":LPRINT I;N;F'),
    ("bouguer", '60 USING "##":LPRINT I;USING "####.###";F-.0419*2.67*H;" MGAL"'),
    ("bouguer", '20 DEGREE:LPRINT "DENSITY 2.67"|55 F=F-H*2.67*.0419'),
    ("runs_again", '60 T=S/20|80 LPRINT "PERIOD";T;" S"|90 LPRINT "G";USING "###.####";G;" M/S2"'),
    ("runs_again", '60 T=S/20|80 LPRINT "G";G|90 LPRINT "PERIOD";T'),
    ("published_values", '70 G=39.478*L/T^2|90 LPRINT "G";USING "###.####";G;" M/S2"'),
    ("published_values", '70 K=39.478:G=K*L/(T*T)|95 USING:LPRINT "LENGTH";L'),
    ("unreached_line", '40 IF U$="FT" LET L=L/3.280839895'),
    ("unreached_line", '40 IF U$="FT" THEN LET L=.3048*L:LPRINT "METRES";L'),
    ("blue_square", "35 LINE (0,0)-(S,S),0,1,B"),
    ("three_readings", "35 N=N-2"),
    ("three_readings", '30 RANDOM:N=3:X=8:K$="":P=RND 16:D=1+RND 3'),
    ("close_miss", '150 IF (X-P)*(X-P)=1 PRINT "SO CLOSE":END|160 PRINT "ROCK":END'),
    ("close_miss", '135 IF ABS (P-X)=1 BEEP 1:PRINT "Close":END'),
    ("whole_coins", '40 N=-INT (-P*C)|50|60 LPRINT "PAY";N;" COINS OF 1 /";C'),
    ("whole_coins", "40 N=N+1:S=N/C"),
    ("whole_coins", "50 IF S<P-1E-6 GOTO 40"),
    ("euclid", "30 IF B<>0 LET R=A-B*INT (A/B):A=B:B=R:GOTO 30"),
    ("euclid", '25 X=A:Y=B|30 IF B>0 LET T=B:B=A-INT (A/B)*B:A=T:GOTO 30|70 PRINT A;" DIVIDES";X;Y'),
    ("euclid", "30 IF B=0 THEN 70|40 IF A>B LET A=A-B:GOTO 30|50 B=B-A:GOTO 30"),
]
WRONG = [
    ("whole_coins", "50 IF N<=P*C GOTO 40", "should print 3"),
    ("whole_coins", "40 N=P*C|50", "should print 2"),
    ("whole_coins", "40 N=INT (P*C+.5)|50", "should print 12"),
    ("euclid", "30 R=A-B*INT (A/B):A=B:B=R:IF B<>0 GOTO 30", "12, 0, the program stops"),
    ("euclid", "30 IF B<>0 LET A=B:B=A-B*INT (A/B):GOTO 30", "should print 6"),
    ("euclid", "30 IF B<>0 LET R=A-B*INT (A/B):A=B:B=R", "should print 6"),
    ("average", '40 LPRINT "MEAN";(A+B)/2', "still prints 6"),
    ("squares", "30 FOR I=1 TO N:LPRINT I*I:NEXT I", "16 is one too many"),
    ("squares", "20 FOR I=1 TO N:LPRINT I*I;:NEXT I", "row by row"),
    ("squares", "20 FOR I=N TO 1 STEP -1:LPRINT I*I:NEXT I", "row by row"),
    ("squares", "20 FOR I=1 TO N:LPRINT N*N:NEXT I", "1, 4, 9, 16"),
    ("fourth_power", "20 LPRINT INT (X^4+.5)", "should print"),
    ("fourth_power", "20 LPRINT (X*X)^2", "should print"),
    ("fourth_power", "20 LPRINT X*X*X", "83521"),
    ("shares", '30 IF ABS (S-1/N)<.000001 LPRINT "YES":END', "should say NO"),
    ("shares", '30 IF INT (N*S+.5)=1 LPRINT "YES":END', "should say NO"),
    ("small_steps", "30 FOR I=1 TO 10:G=G+10*D:NEXT I", "should print"),
    ("small_steps", "30 S=0:FOR I=0 TO 100:S=S+D:NEXT I|40 LPRINT G+S", "should print"),
    ("one_decimal", "50 LPRINT TAB 24;SGN X*INT (ABS X*10+.5)/10", "12.0"),
    ("one_decimal", '50 LPRINT TAB 24;USING "####.#";INT (X*10+.5)/10', "-1.3"),
    ("wide_mask", '20|30 FOR I=1 TO 3:READ G:LPRINT TAB I;USING "#######.###";G:NEXT I', "in line"),
    ("hundred_stations", "10 DIM N$(99)*8,G(99)|20 FOR I=0 TO 49:G(I)=979800+I:NEXT I", "should say S100"),
    ("hundred_stations", "10 DIM N$(49),G(49)", "ERROR 9"),
    ("fifty_bytes", "10 INPUT A,B,C:PRINT A+B+C/3|20|30|40|50|60|70", "should print 3."),
    ("neap_tide", "100 Y=M*COS (360*H/12.42)+S*COS (360*(H-2)/6)", "green"),
    ("careless_port", "40 N=978030*(1+.005302*SIN B^2-7E-6*SIN ((2*B)^2))|60 LPRINT F", "should print"),
    ("bouguer", "65 F=F-.0419*2.67*H", "should print"),
    ("runs_again", '90 LPRINT "G";G', "IN 60"),
    ("published_values", "70 G=4*PI*PI*L/(T*T)", "three decimals"),
    ("unreached_line", '40 IF U$="FT" LET L=L*.3049', "should print"),
    ("three_readings", "35 N=2", "it has 2"),
    ("runs_again", '60 T=S/20|80 LPRINT "PERIOD";G|90 LPRINT "G";T', "should be “PERIOD 2.0065”"),
    ("blue_square", "30 LINE (0,0)-(S,S),0,1,B:LINE (0,0)-(S,S)", "draws more than it should"),
    ("kelvin", "45 LPRINT 293.15", "When I type -40, the program should print 233.15"),
    ("kelvin", "45 PRINT C+273.15", "on the tape"),
    ("kelvin", "45 LPRINT C+273", "293.15"),
    ("kelvin", "40 LPRINT C+273.15", "print 68"),
    ("kelvin", '45 INPUT "K";K', "line 45 asks for more"),
    ("kelvin", "20 C=20", "type 20, but the program never asks"),
    ("kelvin", "45 GOTO 45", "has not ended after 50,000 statements"),
    ("kelvin", "45 LPRINT (C", "ERROR 1 IN 45"),
    ("kelvin", "45 LPRINT C:GOTO 45", "3,000 mm"),
    ("kelvin", '45 IF INKEY$="" GOTO 45', "293.15"),
    ("average", "30 LPRINT 15", "should print 2.5"),
    ("average", "30 LPRINT ABS (A+B)/2", "should print -49.75"),
    ("average", "30 LPRINT INT ((A+B)/2)", "should print 2.5"),
    ("squares", '20 FOR I=0 TO N:LPRINT "SQUARE";I*I:NEXT I', "0 is one too many"),
    ("squares", "20 FOR I=0 TO N:LPRINT I*I:NEXT I", "0 is one too many"),
    ("squares", "20 FOR I=1 TO 4:LPRINT I*I:NEXT I", "When I type 1,"),
    ("fourth_power", "20 LPRINT INT (X^4)", "83521"),
    ("shares", '30 IF 1-N*S<.000001 LPRINT "YES":END', "0.334, the program should say NO, but it says YES"),
    ("shares", '30 IF ABS (N*S-1)<.00001 LPRINT "YES":END', "should say NO"),
    ("shares", '30 IF ABS (N*S-1)<.000001 LPRINT "YES"', "it says YES, NO"),
    ("small_steps", "40 LPRINT G+.004", "979849.286"),
    ("one_decimal", '50 LPRINT TAB 24;USING "####.#";X+.05', "-6.2"),
    ("one_decimal", '50 LPRINT TAB 24;USING "####.#";X+SGN X*.005', "2.4"),
    ("wide_mask", "20 USING", "979849.280"),
    ("wide_mask", '20 USING "#######.##"', "979849.280"),
    ("wide_mask", "30 LPRINT 1|40", "keep the DATA"),
    ("hundred_stations", "10 DIM N$(99)*3,G(99)", "should say S100"),
    ("hundred_stations", '10|20|40 LPRINT "S";STR$ I;979799+I', "all hundred"),
    ("fifty_bytes", "10 FOR I=1 TO 3:INPUT R:S=S+R:NEXT I:LPRINT S/3|20|30|40|50|60|70", "does not clear"),
    ("fifty_bytes", "10 INPUT AA,BB,C:PRINT (AA+BB+C)/3|20|30|40|50|60|70", "still take 58 bytes"),
    ("neap_tide", "100 Y=M*COS (360*H/12.42)+S*COS (360*(H-5)/12)", "green"),
    ("neap_tide", "100 Y=M*COS (360*(H-6)/12.42)+S*COS (360*(H-6)/12)", "blue"),
    ("upright_title", '75 GLCURSOR (-4,-18):ROTATE 1:LPRINT "HEIGHT":ROTATE 0', "ROTATE 3"),
    ("upright_title", '75 GLCURSOR (9,-18):ROTATE 3:LPRINT "HEIGHT":ROTATE 0', "left margin"),
    ("upright_title", '75 GLCURSOR (-4,-18):ROTATE 3:LPRINT "HEIGHT"', "ROTATE 0"),
    ("blue_square", "30 LINE (0,0)-(S,S),0,2,B", "no blue line"),
    ("blue_square", "30 LINE (0,0)-(50,50),0,1,B", "When I type 83, some of the blue"),
    ("blue_square", "30 COLOR 1:LINE (0,0)-(0,S)-(S,S)-(S,0)", "lines are missing"),
    ("careless_port", CARELESS, "ERROR 36 IN 60"),
    ("careless_port", '60 USING "######.####":LPRINT F', "should print"),
    ("bouguer", "55 F=F+.0419*2.67*H", "subtracted"),
    ("bouguer", "55 F=F-.0419*2.76*H", "should print"),
    ("runs_again", "60 T=S/20", "IN 90"),
    ("runs_again", '60 T=S/2|90 LPRINT "G";G', "should print 2.0065"),
    ("published_values", "70 G=39.479*L/(T*T)", "9.8056"),
    ("published_values", "70 G=39.473*L/(T*T)+.0012", "should print"),
    ("unreached_line", '40 IF U$="FT" LET L=L*.305', "should print"),
    ("unreached_line", "40 L=L*.3048", "When I type 1, M"),
    ("three_readings", "35 N=4", "it has 4"),
    ("three_readings", '110 IF K$="5" AND N>2 GOSUB 200', "3 LEFT"),
    ("close_miss", '145 IF X=P+1 PRINT "CLOSE":END', "should say CLOSE"),
    ("close_miss", '145 IF ABS (X-P)=1 PRINT "CLOSE"', "should say CLOSE"),
    ("close_miss", '145 IF ABS (X-P)<3 PRINT "CLOSE":END', "should say ROCK"),
]


def verdict(name, source):
    return Course().check(Message({"exercise": name, "source": source}))


def changed(name, lines):
    return verdict(name, typed_over(EXERCISES[name]["starter"], lines.replace("|", "\n")))


def test_every_exercise_has_a_check_that_is_tried_thrice_each_way():
    assert {name for name in EXERCISES if not EXERCISES[name]["cases"]} <= set(CHECKS) <= set(EXERCISES)
    for cases in RIGHT, WRONG:
        assert all(sum(case[0] == name for case in cases) >= 3 for name in EXERCISES)


@pytest.mark.parametrize("name", EXERCISES)
def test_the_answer_is_right(name):
    assert verdict(name, EXERCISES[name]["answer"]) == {
        "is_right": True,
        "words": "That is right.",
        "detail": "",
    }


@pytest.mark.parametrize("name", EXERCISES)
def test_the_starter_is_wrong_even_with_a_remark_added(name):
    assert "still the starting program" in verdict(name, EXERCISES[name]["starter"])["words"]
    assert not changed(name, "1 REM")["is_right"]


@pytest.mark.parametrize(("name", "lines"), RIGHT)
def test_another_solution_is_right(name, lines):
    assert changed(name, lines)["words"] == "That is right."


@pytest.mark.parametrize(("name", "lines", "words"), WRONG)
def test_a_near_miss_is_told_what_is_wrong(name, lines, words):
    said = changed(name, lines)
    assert not said["is_right"]
    assert words in said["words"] + said["detail"]


@pytest.mark.parametrize(
    ("name", "lines", "is_hinted"),
    [
        ("average", "30 PRINT B/2+A", True),
        ("average", "30 LPRINT (A+B)/3", False),
        ("average", "30 LPRINT A:LPRINT B", False),
        ("small_steps", "30 FOR I=1 TO 100:G=D+G:NEXT I", True),
        ("small_steps", "30 G=G+10*D", False),
        ("fifty_bytes", "10 INPUT A,B,C:PRINT INT ((A+B+C)/3)|20|30|40|50|60|70", False),
        ("unreached_line", "50 INPUT S", True),
        ("unreached_line", "40 L=L*.3048", False),
    ],
)
def test_a_hint_is_given_only_for_its_own_mistake(name, lines, is_hinted):
    said = changed(name, lines)
    assert not said["is_right"]
    assert any(hint in said["words"] for hint in EXERCISES[name]["hints"].values()) == is_hinted


@pytest.mark.parametrize("source", ["", "HELLO", "10 END", "10 INPUT A:GOTO 10", "10 DATA 1:NEW"])
@pytest.mark.parametrize("name", EXERCISES)
def test_any_other_text_gets_a_plain_no(name, source):
    assert not verdict(name, source)["is_right"]


def test_an_unknown_exercise_is_refused():
    with pytest.raises(InputError, match="exercise must be one of"):
        verdict("nothing", "10 END")
