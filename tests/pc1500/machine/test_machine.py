from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basic.syntax.keywords import CODES
from basic.syntax.tokens import Line, image_of
from pc1500 import BasicError, Halt, Machine, State
from pc1500.operator.replay import replay
from tests.hunt.generate import cases


def machine_with(*lines, **options):
    machine = Machine(**options)
    machine.enter(lines)
    return machine


def shown(machine, *keys):
    seen = []
    machine.display.on_print = lambda: seen.append(machine.display.text.strip())
    for line in keys:
        machine.type(line)
    return seen


def test_states_follow_the_program():
    machine = machine_with("10 INPUT A:PRINT A:STOP :A=A+1")
    states = [machine.type(line) for line in ("RUN", "4", "", "CONT")]
    assert states == [State.INPUT, State.PAUSED, State.READY, State.READY]
    assert machine.evaluate("A") == 5


def test_a_step_budget_returns_and_the_run_goes_on():
    machine = machine_with("10 FOR I=1TO 100:S=S+I:NEXT I")
    machine.submit("RUN")
    assert machine.run(3) is State.RUNNING
    assert machine.evaluate("S") == 1
    assert machine.upcoming.tokens[machine.upcoming.start : machine.upcoming.end] == b"S=S+I"
    assert machine.run() is State.READY
    assert machine.evaluate("S") == 5050


def test_break_and_cont():
    machine = machine_with("10 FOR I=1TO 100:S=S+I:NEXT I")
    machine.submit("RUN")
    machine.run(50)
    machine.press_break()
    assert machine.display.text == " BREAK IN 10"
    machine.type("CONT")
    assert machine.evaluate("S") == 5050


def test_break_at_input_frees_the_keyboard_until_cont():
    machine = machine_with("10 INPUT A:B=A*C")
    machine.type("RUN")
    machine.press_break()
    assert machine.type("C=3") is State.READY
    assert machine.type("CONT") is State.INPUT
    machine.type("2")
    assert machine.evaluate("B") == 6


@pytest.mark.parametrize("lines", [["10 GOTO 10"], ["10 ON ERROR GOTO 20", "20 A=1/0"]])
def test_a_runaway_program_stops_at_the_step_limit(lines):
    machine = machine_with('5 LPRINT "KEPT"', *lines, max_steps=1000)
    with pytest.raises(Halt, match="1,000 statements"):
        machine.type("RUN")
    assert (machine.basic.steps, machine.state, machine.tape.rows()) == (1000, State.READY, ["KEPT"])


@pytest.mark.parametrize(
    ("line", "reason"),
    [("CALL &E000", "E000"), ("A=PEEK &E000", "ROM"), ("BEEP .5:GOTO 20", "beeps")],
)
def test_on_error_does_not_hide_what_is_not_emulated(line, reason):
    with pytest.raises(Halt, match=reason):
        machine_with("10 ON ERROR GOTO 30", f"20 {line}", "30 END").type("RUN")


def test_the_published_differences_of_rom_a04():
    lines = [
        "10 WAIT 0:FOR I=1TO 3:NEXT I:PRINT I",
        "20 FOR J=0TO 10STEP 3:N=N+1:NEXT J:PRINT N",
        "30 FOR H=5TO 1STEP -2:NEXT H:PRINT H",
        "40 PRINT NOT NOT 0",
        '50 IF -1PRINT "TRUE"',
    ]
    assert shown(machine_with(*lines, rom="a03"), "RUN") == ["3", "5", "1", "-31233"]
    assert shown(machine_with(*lines, rom="a04"), "RUN") == ["4", "4", "-1", "0", "TRUE"]


def test_time_is_virtual_and_carries_into_the_new_year():
    machine = machine_with("10 TIME =123123.5958:WAIT 640:PRINT 1")
    machine.type("RUN")
    assert machine.evaluate("TIME") == Decimal("10100.0008")
    assert machine.seconds == pytest.approx(10, abs=0.2)


def test_aread_takes_what_was_typed_or_shown():
    machine = machine_with('10 "A"AREAD X:WAIT 0:PRINT X*2')
    assert shown(machine, "3+4<DEF>A") == ["14"]
    assert shown(machine, "5", "<DEF>A") == ["5", "10"]


def test_a_program_that_does_not_fit_leaves_the_old_one():
    machine = machine_with("10 END", memory="2K")
    before = machine.image
    with pytest.raises(BasicError, match="ERROR 13"):
        machine.load(image_of(Line(number, b"A=1" * 20) for number in range(1, 40)))
    assert machine.image == before


def test_two_machines_share_nothing():
    first, second = machine_with("10 A=A+1"), machine_with("10 A=A+1")
    for machine in (first, first, second):
        machine.type("RUN")
    assert (first.evaluate("A"), second.evaluate("A")) == (2, 1)


def test_generated_cases_repeat_exactly():
    for case in cases(seed=1, count=80):
        assert replay(case, max_steps=300) == replay(case, max_steps=300)


PIECES = st.sampled_from([*CODES, *'AB$(),;:"=+-*/^<>@&#.10E[] ', "A(", "A$", "10"])
TEXTS = st.lists(PIECES, max_size=12).map("".join)


def survives(machine, *keys):
    try:
        return all(machine.type(line) is not State.RUNNING for line in keys)
    except Halt:
        return machine.state is not State.RUNNING


@given(TEXTS, TEXTS)
def test_no_text_raises_anything_but_our_own_errors(stored, typed):
    assert survives(machine_with(f"10 DIM A(1):{stored}", max_steps=200), "RUN", typed, typed)


@given(st.binary(max_size=40))
def test_no_image_raises_anything_but_our_own_errors(image):
    machine = Machine(max_steps=200)
    machine.load(image)
    assert survives(machine, "RUN", "GOTO 10", "<DEF>A", "LLIST", "<MODE>", "LIST", "5 END")


@given(st.lists(st.tuples(st.integers(0x7860, 0x78BF), st.integers(0, 255)), max_size=4))
def test_no_poke_into_the_system_pointers_raises_anything_but_our_own_errors(pokes):
    machine = machine_with(
        "10 DIM A(3):AB=1:READ B:PRINT A(1);AB:LPRINT B:INPUT C$", "20 DATA 1", max_steps=200
    )
    lines = [f"POKE {address},{value}" for address, value in pokes]
    assert survives(machine, *lines, "GOTO 10", "", "1", "RUN", "<MODE>", "30 END", "NEW")


@pytest.mark.parametrize(
    "line", ["A=" + "(" * 250, "A=" + "-" * 250 + "1", "A=1" + "+1" * 125, "IF1" * 80 + "END"]
)
def test_the_longest_lines_do_not_exhaust_python(line):
    machine = machine_with(f"10 {line}")
    assert machine.type("RUN") is State.READY
