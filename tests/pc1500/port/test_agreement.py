"""A port does what the machine does."""

import random
from pathlib import Path

import pytest

from pc1500 import parse_program, read_program
from pc1500.machine import State
from pc1500.port import translate
from pc1500.port.playing import play
from tests.pc1500.port.both import compared, difference, on_machine
from tests.pc1500.port.generated import listing

PROGRAMS = Path(__file__).parents[3] / "programs"


def image_of(text):
    return parse_program(text.replace(" / ", "\n").encode(), "test")


# A listing, with " / " between its lines, and then what is typed after RUN.
CASES = {
    "FOR runs once": ["10 N=0:FOR I=1TO N:PRINT I:NEXT I:PRINT I"],
    "FOR overshoots": ["10 FOR I=0TO 10STEP 3:NEXT I:PRINT I:N=-7.5:FOR J=.5TO NSTEP -2.9:PRINT J:NEXT J"],
    "a counter that is changed": ["10 FOR I=1TO 9:PRINT I:I=I*2:NEXT I:PRINT I"],
    "a counter set to its limit": ["10 FOR I=1TO 9:IF I=3LET I=9 / 20 NEXT I:PRINT I"],
    "a NEXT in a subroutine": ["10 FOR I=1TO 3:GOSUB 50 / 20 END / 50 PRINT I:NEXT I:RETURN"],
    "a NEXT for two FORs": [
        "10 INPUT A:IF AFOR I=1TO 2:PRINT 1:GOTO 30 / 20 FOR I=5TO 3STEP -1:PRINT 2"
        " / 30 PRINT I:NEXT I:GOTO 10",
        "1",
        "0",
    ],
    "a NEXT without its FOR": [
        "10 INPUT A:IF ATHEN 30 / 20 FOR I=1TO 2 / 30 PRINT I:NEXT I:GOTO 10",
        "0",
        "1",
    ],
    "a subroutine that closes the loop": [
        "10 FOR I=1TO 3:GOSUB 50:NEXT I:END / 50 FOR I=1TO 2:NEXT I:RETURN"
    ],
    "truth": ["10 A=-1:IF APRINT 1 / 20 PRINT (2>A)+(A=-1);6AND 3;4OR 1;NOT 5:IF 256AND 256PRINT 2"],
    "both sides of AND": ["10 IF B=2AND RND 9>0PRINT 1 / 20 DIM A(9):A(RND 9)=RND 99:PRINT RND 99;A(2);A(3)"],
    "ten digits": [
        "10 PRINT INT (4.35*100):X=1 / 20 X=X-.1:N=N+1:IF X>0THEN 20 / 30 PRINT N:A=.1:IF A*3=.3PRINT 1"
        " / 40 A=123456.78:PRINT INT ((A-INT A)*100)"
    ],
    "angles": [
        "10 PRINT SIN 180;COS 60;ATN 1:RADIAN :PRINT SIN PI:GRAD :PRINT ACS 0;DEG 1.3;DMS 1.5:A=TAN 100"
    ],
    "powers": ["10 A=-2:PRINT A^2;-2^2;2^-1:PRINT A^.5"],
    "string lengths": [
        '10 DIM B$(1)*3,C$(0)*30:A$="0123456789":A$=A$+A$:B$(0)=A$:C$(0)=A$+A$:PRINT A$;B$(0):PRINT LEN C$(0)'
        " / 20 INPUT D$,C$(0):PRINT LEN D$;LEN C$(0)",
        "X" * 20,
        "Y" * 20,
    ],
    "strings": [
        '10 A$="AB1.5":N=0:PRINT MID$ (A$,2,2);RIGHT$ (A$,N);LEFT$ (A$,1);VAL RIGHT$ (A$,3);ASC "";CHR$ 65'
    ],
    "numbers as text": ["10 PRINT 1/3;1E10:PRINT -1E-5;.05;STR$ 1E-12:PRINT 2,-3:PRINT 123456789012"],
    "USING": [
        '10 USING "###.##":PRINT 1.999;-.5:PRINT USING "*#,###.#^";1234'
        ':PRINT USING "+#,####";1234;USING "&&";"ABC"'
        ' / 20 USING "##":PRINT 99'
    ],
    "the cursor": ['10 PRINT "A";:PRINT 5:CURSOR 20:PRINT 7:PRINT 8:GCURSOR 3:GPRINT 5;"0A":PRINT POINT 4'],
    "the tape": [
        '10 LPRINT 1:LPRINT "A";2;:LPRINT 3:LPRINT "0123456789012345678901":CSIZE 1:LPRINT "B",4:LF 2'
        ' / 20 LPRINT TAB 9;5;TAB 20;"C":COLOR 2:LCURSOR 4:LPRINT "D"'
    ],
    "drawing": [
        "10 GRAPH :GLCURSOR (9,-9):SORGN :LINE -(50,-20)-(300,5),2,1:RLINE (1,1)-(-150,-9),,3,B"
        ':ROTATE 1:LPRINT "X"'
        " / 20 TEXT :LINE -(1,1)"
    ],
    "arrays": ["10 DIM A(2,3):A(1.9,2)=5:A(3)=6:PRINT A(1,2);A(0,3):I=-1:PRINT A(I,0)"],
    "the letters": ['10 FOR Z=1TO 3:@(Z)=Z*2:@$(Z)="X":NEXT Z:L=7:PRINT B;@(12);C$'],
    "CLEAR": ["10 A=1:AB=2:DIM C(1):GOSUB 50:DIM C(2):PRINT A;AB:DIM C(3) / 50 CLEAR :RETURN"],
    "DATA": [
        '10 A=4:READ B,C$:RESTORE 40+10*B:READ D:RESTORE "L":READ E:PRINT C$;D;E:READ F,G'
        ' / 40 DATA 1,"0123456789ABCDEFGH" / 50 "L"DATA A*2,3'
    ],
    "ENTER alone": ["10 A=1:B=2:INPUT A,B:PRINT 0 / 20 INPUT A / 30 PRINT A;B", "5", "", ""],
    "sums as answers": ["10 INPUT A,B:PRINT A;B", "2*(3+4)^2", "A/2-SQR 4"],
    "ON": ["10 FOR I=0TO 4:ON IGOSUB 50,60,50:NEXT I:ON 2.5GOTO 50,70 / 50 PRINT 5 / 60 RETURN / 70 PRINT 7"],
    "computed jumps": [
        '10 INPUT K:GOTO 100+10*K / 110 PRINT 1:GOTO 10 / 120 INPUT A$:GOSUB A$:END / 200 "P"PRINT 2:RETURN',
        "1",
        "2",
        "P",
    ],
    "a line number in a variable": [
        "10 K=4:GOSUB 50:K=K+0:K=40:GOSUB K:END / 40 PRINT 4 / 50 PRINT 5:RETURN"
    ],
    "a menu by number": [
        f"10 INPUT K:ON KGOTO 100,200:END / 100 {'PRINT K:' * 10}GOTO 10"
        f" / 200 {'K=K+1:' * 10}PRINT K:GOTO 100",
        *["1", "2", "3"],
    ],
    "a range": ["10 FOR I=0TO 4:IF I>=1AND I<3PRINT I / 20 NEXT I"],
    "a menu": [
        '10 INPUT A$:GOTO A$ / 20 "ADD"S=S+1:PRINT S:GOTO 10 / 30 "Z"S=0:GOTO 10',
        *["ADD", "ADD", "Z", "ADD", "NO"],
    ],
    "ON ERROR": [
        "10 ON ERROR GOTO 90 / 20 INPUT A:GOSUB 50:GOTO 20 / 50 B=1/A / 60 PRINT SQR B:RETURN"
        " / 90 PRINT PEEK &789B;STATUS 4:GOTO 20",
        *["0", "-1", "4"],
    ],
    "the previous line": ["10 ON ERROR GOTO 90:A=1/0 / 90 REM / 91 PRINT STATUS 4:PRINT STATUS 4;PEEK &78B5"],
    "a handler that returns": ["10 ON ERROR GOTO 90:GOSUB 50:PRINT A:END / 50 A=1:A=1/0 / 90 A=A+1:RETURN"],
    "a handler in a loop": ["10 ON ERROR GOTO 30:FOR I=-1TO 1 / 20 PRINT 1/I / 30 NEXT I"],
    "a subroutine that is left": ["10 N=N+1:IF N>3END / 20 GOSUB 50:PRINT 0 / 50 PRINT N:GOTO 10"],
    "recursion": ["10 N=4:F=1:GOSUB 50:PRINT F:END / 50 IF N>1LET F=F*N:N=N-1:GOSUB 50 / 60 RETURN"],
    "keys and STOP": [
        '10 X=1:STOP / 20 PRINT INT X:END / 30 "A"AREAD Y:PRINT X+Y:END / 500 PRINT 500',
        *["X=2.5", "CONT", "4<DEF>A", "RUN 500", "X"],
    ],
    "a second RUN": ["10 A=A+1:AB=AB+1:READ C:PRINT A;AB;C / 20 DATA 1,2", "RUN"],
    "the clock": ["10 FOR I=1TO 4:PAUSE I:NEXT I:RANDOM :PRINT RND 999;TIME"],
    "memory": ["10 PRINT MEM;STATUS 1"],
    "room for arrays": ['10 AB=1:PRINT STATUS 3-STATUS 2:DIM A(3,2),B$(1)*5:PRINT STATUS 3:CD$="X"'],
    "housekeeping": [
        "10 PRINT PEEK &A000;PEEK &7864;PEEK &764F:RADIAN :PRINT PEEK &764F:GRAD :PRINT PEEK &764F"
        " / 20 POKE &764E,PEEK &764EOR 8:PRINT PEEK &764E;PEEK &79F0:GRAPH :PRINT PEEK &79F0"
    ],
    "other answers": ["10 INPUT A,B:PRINT A;B", "SGN -3", "&1F+1"],
    "a broken line": ["10 PRINT 1 / 20 A=(1 / 30 PRINT 2"],
    "a missing line": ["10 PRINT 1:GOTO 55"],
}


@pytest.mark.parametrize("name", CASES)
def test_a_port_agrees_with_the_machine(name):
    text, *keys = CASES[name]
    assert compared(image_of(text), ["RUN", *keys]) is None


@pytest.mark.parametrize("name", ["FOR overshoots", "a counter set to its limit", "FOR runs once", "truth"])
def test_a_port_can_follow_the_later_rom(name):
    assert compared(image_of(CASES[name][0]), rom="a04") is None


def test_inkey_finds_each_key_once():
    assert (
        compared(image_of('10 A$=INKEY$ :IF A$=""THEN 10 / 20 PRINT A$:IF A$<>"X"THEN 10'), inkey=b"A\0BX")
        is None
    )


def test_a_wrong_port_is_found_out():
    image, keys = image_of("10 PRINT 2/3"), iter(["RUN"])
    ran, source = on_machine(image, lambda _: next(keys, None)), translate(image).source
    assert difference(ran, source) is None
    assert difference(ran, source.replace("2 / 3", "0.67"))
    assert difference(ran, source.replace("show(2 / 3)", "pass"))


@pytest.mark.parametrize("name", ["examples/four_pens.bas", "lessons/pens.bas", "lessons/using.bas"])
def test_our_own_programs(name):
    assert compared(read_program(PROGRAMS / name)) is None


@pytest.mark.parametrize("seed", range(400, 440))
def test_generated_programs(seed):
    chance, image = random.Random(seed), image_of(listing(seed))
    answers = iter(["RUN", *(chance.choice(["0", "1", "2", ""]) for _ in range(30))])

    def line_for(machine):
        return next(answers, None) if machine.state is State.INPUT or not machine.basic.steps else None

    ran = on_machine(image, line_for, most_steps=500)
    if ran.error and ran.error.number in (2, 14, 15):  # a port does not keep the machine's stack
        ran = ran._replace(is_whole=False)
    assert difference(ran, translate(image).source) is None


def test_what_is_not_ported_is_named_and_stops_the_port():
    port = translate(image_of("10 PRINT 1 / 20 CALL 5 / 30 PRINT PEEK 7"))
    assert [(notice.kind, notice.place.line) for notice in port.notices] == [
        ("not ported", 20),
        ("not ported", 30),
    ]
    played = play(port.source)
    assert [output.line for output in played.outputs] == [10]
    assert played.error == (None, 20, "CALL is not ported")


def test_play_says_how_a_run_ends():
    endings = {
        "10 INPUT A": "input",
        '10 IF INKEY$ =""THEN 10': "inkey",
        "10 GOTO 10": "limit",
        "10 END": "ended",
    }
    for text, ending in endings.items():
        assert play(translate(image_of(text)).source, most_steps=30_000).ending == ending
    assert play(translate(image_of("10 END")).source, ["LLIST"]).ending == "failed"


def test_play_traces_each_assignment():
    seen = []
    source = translate(image_of('10 FOR I=1TO 2:SUM=SUM+I:NEXT I / 20 L$="X"')).source
    played = play(source, trace=lambda line, values: seen.extend((line, *each) for each in values.items()))
    assert [each for each in seen if each[1] != "I"] == [(10, "SU", 1), (10, "SU", 3), (20, "L$", "X")]
    assert played.reached == {10, 20}
