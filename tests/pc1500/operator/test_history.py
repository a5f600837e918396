"""Stepping backwards must give exactly the machine that stepping forwards gave."""

import pytest

from pc1500.formats.programs.deck import MemoryRecorder
from pc1500.machine import Machine, State
from pc1500.operator import history as history_module
from pc1500.operator.debugger import Debugger
from pc1500.operator.history import History

PROGRAM = [
    '10 RANDOM:DIM Z(3):ON ERROR GOTO 90:WAIT 0:INPUT "N=";N,N$',
    "20 FOR I=1 TO N:GOSUB 70:NEXT I",
    "30 POKE &7050,&4A,99,&FD,&40,&88,4,&FB,&9A:X=7:CALL &7050,X",
    '40 PRINT#"D";N,Z(*):N=0:INPUT#"D";N,Z(*):A=1/0',
    "70 Z(I)=RND 1000:READ AB:K$=K$+INKEY$:B=LEN K$:COLOR I:LPRINT Z(I);TIME:BEEP 1:PRINT I:RETURN",
    "80 DATA 4,5,6",
    "90 WAIT:PRINT N$:RANDOM:STOP:R=RND 1E9",
]


def debugged(lines):
    machine = Machine(recorder=MemoryRecorder())
    machine.enter(lines)
    debugger = Debugger(machine)
    debugger.pace.ahead = lambda: 0
    debugger.driven = history = History(machine)
    return machine, debugger, history


def everything(machine):
    basic = machine.basic
    inside = basic.memory.read(0, 0x8000), basic.position, list(basic.stacks.loops), list(basic.stacks.calls)
    paper = list(machine.tape.marks), machine.tape.y, list(basic.devices.recorder.files)
    return inside, paper, bytes(machine.display.dots), machine.seconds, list(machine.beeps)


def step_to_the_end(machine, debugger):
    seen, answers = [], ["3", "YES"]
    while machine.upcoming:
        if machine.state is State.INPUT:
            debugger.type(answers.pop(0))
        elif machine.state is State.RUNNING:
            seen.append(everything(machine))
            machine.keyboard.held = 65 + len(seen) // 7
            debugger.step()
        else:
            debugger.go()
            debugger.hold()
        debugger.work()
    return seen


@pytest.mark.parametrize("interval", [3, 1000])
def test_each_step_back_meets_what_was_there_and_the_run_then_repeats(interval, monkeypatch):
    monkeypatch.setattr(history_module, "INTERVAL", interval)
    machine, debugger, history = debugged(PROGRAM)
    debugger.start(hold=True)
    seen, end = step_to_the_end(machine, debugger), everything(machine)
    assert len(seen) > 45 and machine["K$"] and machine["R"] and machine["X"] != 7
    for expected in reversed(seen):
        assert debugger.step_back(history) and everything(machine) == expected
    assert not history.can_go_back and not debugger.step_back(history)
    assert step_to_the_end(machine, debugger) == seen and everything(machine) == end


def test_back_from_an_error_after_a_long_run():
    machine, debugger, history = debugged(["10 FOR I=2500 TO 0 STEP -1:A=1/I:NEXT I"])
    debugger.start(), debugger.work()
    assert machine.error.number == 38
    debugger.step_back(history), debugger.step_back(history)
    assert (machine.error, debugger.state, machine["I"], machine["A"]) == (None, "held", 1, 1)


def test_past_its_limit_nothing_changes(monkeypatch):
    monkeypatch.setattr(history_module, "MOST_SNAPSHOTS", 2)
    machine, debugger, history = debugged(["10 INPUT A:GOTO 10"])
    debugger.start(), debugger.work()
    for answer in "1234":
        debugger.type(answer), debugger.work()
    assert [debugger.step_back(history) for _ in range(5)] == [True] * 4 + [False]
    assert machine["A"] == 3
