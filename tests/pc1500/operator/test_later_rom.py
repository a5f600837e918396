"""The hint that a program gets further under ROM A04, and dice for a person."""

import pytest

from pc1500 import BasicError, FolderRecorder, Halt, Machine, run
from pc1500.operator.debugger import Debugger
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace

OVERSHOOTS = "WAIT 0:FOR X=9TO 0STEP -2:GCURSOR X:GPRINT 8:NEXT X"


def explanation(program, *keys, **options):
    with pytest.raises((BasicError, Halt)) as stopped:
        run(program, keys, **options)
    return str(stopped.value)


@pytest.mark.parametrize(
    ("program", "keys", "options"),
    [
        (f"10 {OVERSHOOTS}", [], {}),
        (f"10 {OVERSHOOTS}\n20 A=1/0", [], {}),
        ('10 INPUT N:PRINT "GO":DIM A(N):FOR I=0TO NSTEP 2:A(I)=1:NEXT I:INPUT B', [5], {}),
        (f'10 IF INKEY$ <>"Y"GOTO 10\n20 {OVERSHOOTS}', [], {"inkey": "NNY"}),
        (f"10 STOP\n20 IF Q=1{OVERSHOOTS}", ["Q=1", "CONT"], {}),
        ("10 FOR I=1TO 3:NEXT I:IF I<4GOTO 10", [], {"max_steps": 3000}),
    ],
)
def test_the_hint_is_given(program, keys, options):
    assert explanation(program, *keys, **options).endswith('later ROM: try rom="a04"')


@pytest.mark.parametrize(
    ("program", "options"),
    [
        ("10 FOR I=1TO 3:NEXT I:A=1/0", {}),
        ("10 FOR I=1TO 3:NEXT I:IF I=4LET A=1/0\n20 B=LN 0", {}),
        ("10 IF 1GOTO 10", {"max_steps": 3000}),
        ("10 FOR I=1TO 40:LPRINT I:NEXT I", {"max_paper_mm": 50}),
        ("10 FOR I=1TO 3:NEXT I:IF I=4LET A=1/0", {"rom": "a04"}),
    ],
)
def test_the_hint_is_not_given(program, options):
    assert "a04" not in explanation(program, **options)


def test_nothing_is_recorded_or_printed_twice(tmp_path):
    with pytest.raises(BasicError) as stopped:
        run(f'10 LPRINT "ONCE":{OVERSHOOTS}\n20 PRINT #"D";X', recorder=FolderRecorder(tmp_path))
    assert (stopped.value.machine.tape.text().split(), list(tmp_path.iterdir())) == (["ONCE"], [])


def test_the_page_gets_the_hint_too():
    machine, events = Machine(), []
    machine.enter([f"10 {OVERSHOOTS}"])
    debugger = Debugger(machine, events.append)
    debugger.start()
    debugger.work()
    assert events[-1].text.endswith("try --rom a04")


def dice(is_person, seed=None, program="10 RANDOM :A=RND 1E9"):
    machine = Machine(seed=seed)
    machine.enter([program])
    Operator(machine, pace=Pace(machine) if is_person else None).follow(["RUN"])
    return machine["A"]


def test_random_differs_for_a_person_and_repeats_for_a_script_or_a_seed():
    assert len({dice(True) for _ in range(5)}) == 5
    assert dice(False) == dice(False) == dice(True, 0)
    assert dice(True, 7) == dice(False, 7) != dice(False, 8)
    assert dice(True, program="10 A=RND 1E9") == dice(False, program="10 A=RND 1E9")
