"""The keys that the debugger has noted must give the same run on another machine."""

import pytest

from pc1500.formats.programs.listing import from_listing
from pc1500.machine import Machine
from pc1500.operator.debugger import Debugger
from pc1500.operator.history import History
from pc1500.operator.typed import MOST_LOOKS

PROGRAM = """
10 "A" INPUT A,B$:PRINT A+K:INPUT "MORE";A:LPRINT A;B$:STOP
20 END
30 "B" AREAD X:LPRINT X*A:END
40 "C" X=1/0
50 "D" C$=INKEY$:IF C$="" GOTO 50
60 GOTO 50
"""


@pytest.fixture
def debugger():
    debugger = Debugger(Machine())
    debugger.load(from_listing(PROGRAM, "program"))
    debugger.driven = History(debugger.machine, debugger.typed)
    return debugger


def press(debugger, *lines):
    for line in lines:
        if line == "BREAK":
            debugger.press_break()
        else:
            debugger.type(line)
            debugger.work()
    return debugger.typed.lines


def test_answers_enters_and_keys_are_kept_and_calculations_are_not(debugger):
    run = ["K=2", "RUN", "1", "aπ", "", "5", "CONT", "3<DEF>B"]
    assert press(debugger, "SIN 30", *run[:6], "A", *run[6:], "K=3") == run


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        (["RUN", "1", "X", "RUN", "2"], ["RUN", "2"]),
        (["RUN", "1", "BREAK", "3<DEF>B"], ["3<DEF>B"]),
        (["<DEF>C", "<CL>", "3<DEF>B"], ["3<DEF>B"]),
        (["K=2", "CLEAR", "3<DEF>B"], ["K=2", "CLEAR", "3<DEF>B"]),
        (["RUN", "1", "BREAK", "CONT", "X"], ["RUN", "1", "X"]),
        (["RUN", "1", "X", "A*2", "CONT", ""], ["RUN", "1", "X", "", ""]),
        (["RUN", "1", "X", "BREAK", "CONT", ""], ["RUN", "1", "X", "", ""]),
        (["<RESERVE>", "<F1>R.10@", "<F2>12", "<MODE>", "<F1>", "<F2>", "3"], ["RUN 10", "123"]),
        (["RUN", "<CL>", "1/0", "<CL>", "4", "A=5"], ["RUN", "4", "A=5"]),
    ],
)
def test_what_cannot_be_repeated_is_left_out(debugger, typed, kept):
    assert press(debugger, *typed) == kept


def test_a_step_back_takes_an_answer_back(debugger):
    press(debugger, "RUN", "1", "X", "", "7")
    while "7" in debugger.typed.lines:
        assert debugger.step_back(debugger.driven)
    assert debugger.typed.lines == ["RUN", "1", "X", ""]


def test_each_look_at_the_keyboard_is_kept_up_to_a_limit(debugger):
    debugger.type("<DEF>D")
    for key in (0, 17, ord("<"), 0):
        debugger.machine.keyboard.held = key
        debugger.machine.keyboard.held_key()
    assert debugger.typed.inkey == "<NONE><F1><" and not debugger.typed.is_too_long
    for _ in range(MOST_LOOKS):
        debugger.machine.keyboard.held_key()
    assert debugger.typed.is_too_long
