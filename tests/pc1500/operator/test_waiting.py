"""A program that waits for a key is stopped at once, and one that may yet end never is."""

import pytest

from pc1500 import Halt, InputError, Machine, run
from pc1500.operator.keys import key_codes
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace

MENU = '10 WAIT 0:PRINT " GO  END"\n20 K=ASC INKEY$ :IF K<17OR K>18GOTO 20\n30 LPRINT K'


@pytest.mark.parametrize(
    "program",
    [
        MENU,
        '10 WAIT 0:PRINT "KEY":FOR I=1TO 300:NEXT I:CLS :BEEP 1:IF INKEY$ =""GOTO 10',
        '10 B=1-B:GOSUB 30:IF A$=""GOTO 10\n20 END\n30 A$=INKEY$ :RETURN',
        '10 PRINT "AGAIN":IF INKEY$ =""GOTO 10',
        "10 POKE &7150,&BE,&E4,&2C,&B7,0,&9B,7,&9A:CALL &7150",
    ],
)
def test_a_program_that_only_waits_says_so(program):
    with pytest.raises(Halt, match=r'waits for a key, and none will come\n.*inkey="Y<F1>"') as stopped:
        run(program)
    assert stopped.value.machine.basic.steps < 100_000


@pytest.mark.parametrize(
    "program",
    [
        '10 N=N+1:IF INKEY$ =""AND N<9000GOTO 10',
        '10 FOR I=1TO 5000:IF INKEY$ =""NEXT I',
        '10 IF INKEY$ =""AND TIME <10100.05GOTO 10',
        '10 IF INKEY$ =""AND RND 9000<9000GOTO 10',
        '10 DIM A(0)\n20 A(0)=A(0)+1:IF INKEY$ =""AND A(0)<5000GOTO 20',
        '10 POKE &7150,(PEEK &7150+1)AND 255:FOR I=1TO 30:NEXT I:IF INKEY$ =""AND PEEK &7150>0GOTO 10',
        '10 ON ERROR GOTO 30:GRAPH\n20 RLINE -(0,-1):IF INKEY$ =""GOTO 20\n30 END',
    ],
)
def test_a_loop_that_may_end_is_left_to_run(program):
    assert run(program).basic.steps > 2000


def test_keys_that_are_still_to_come_are_waited_for():
    assert run(MENU, inkey="<NONE>" * 9000 + "X<f2>").tape.text().split() == ["18"]


def test_a_loop_without_keys_meets_the_limit_and_one_that_counts_gets_the_hint_there():
    with pytest.raises(Halt, match=r"statements is reached$"):
        run("10 GOTO 10", max_steps=9000)
    with pytest.raises(Halt, match="in vain; name the keys"):
        run('10 N=N+1:IF INKEY$ =""GOTO 10', max_steps=9000)


def test_a_person_may_yet_press_one():
    machine = Machine(max_steps=4000)
    machine.enter(MENU.split("\n"))
    clock = iter(range(10**9))
    operator = Operator(machine, pace=Pace(machine, now=lambda: next(clock) / 200))
    assert "limit" in str(operator.follow(["RUN"], lambda seconds: None))


def test_keys_have_names():
    assert key_codes("a<F1><enter><<SELECT>>[3C]UP>") == b"a\x11\r<\x09><UP>"
    with pytest.raises(InputError, match="no key <F7>; the names are F1"):
        key_codes("<F7>")
