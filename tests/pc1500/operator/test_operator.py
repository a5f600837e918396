"""The rules that every face shares."""

import signal

import pytest

from pc1500 import Halt, InputError, Machine, State
from pc1500.operator.events import Kind
from pc1500.operator.keys import Keys
from pc1500.operator.operator import Operator
from pc1500.operator.pace import Pace


def desk(*program, **options):
    machine, events = Machine(), []
    machine.enter(program)
    return Operator(machine, events.append, **options), events


def test_events_come_in_the_order_of_the_transcript():
    operator, events = desk('10 INPUT "N=";N:PRINT N*N:STOP', "20 A=1/0", presses_enter=True)
    assert operator.follow(["run", "3", "cont", "never typed"]).number == 38
    assert [(event.kind.value, event.in_transcript.split("\n")[0]) for event in events] == [
        ("typed", "> run"),
        ("typed", "N=3"),
        ("shown", "9"),
        ("break", "BREAK IN 10 (CONT goes on)"),
        ("typed", "> cont"),
        ("error", "ERROR 38 IN 20"),
    ]


def test_an_error_carries_its_hint_and_a_numbered_line_the_mode():
    operator, events = desk("10 A=1:IF A=1 THEN B=2", mode_key="press it")
    operator.follow(["RUN"])
    assert "LET" in events[-1].text
    operator.follow(['20 PRINT "A"'])
    assert events[-1] == (Kind.NOTE, "A numbered line is stored only in PRO mode: press it.")


@pytest.mark.parametrize(
    ("shifts", "typed", "held"), [(False, "yes", b"yes"), (True, "yes", b"YES"), (True, "Bob", b"Bob")]
)
def test_the_case_of_a_string(shifts, typed, held):
    operator, _ = desk("10 INPUT A$")
    operator.follow(["run"])
    operator.type(typed, shifts=shifts)
    assert operator.machine.evaluate("A$") == held


def test_a_line_that_the_machine_would_cut_is_refused_by_its_number():
    operator, _ = desk("10 INPUT A,B", presses_enter=True)
    with pytest.raises(InputError, match=r"keys:2: .* at most 79"):
        Keys(["1", "1+" * 40 + "1"]).play(operator)


def test_a_program_that_goes_on_printing_is_stopped():
    operator, _ = desk("10 PRINT 1:GOTO 10", presses_enter=True)
    operator.machine.max_steps = 50
    assert isinstance(operator.follow(["RUN"]), Halt) and not operator.is_busy


def test_ctrl_c_is_break_and_only_a_person_goes_on_from_it():
    operator, events = desk("10 GOTO 10")
    with pytest.raises(KeyboardInterrupt):
        operator.follow(["RUN"], lambda _: signal.raise_signal(signal.SIGINT))
    assert events[-1] == (Kind.BREAK, "BREAK IN 10")
    person = Operator(operator.machine, pace=Pace(operator.machine))
    person.follow(["CONT"], lambda _: signal.raise_signal(signal.SIGINT))
    assert operator.machine.state is State.READY and operator.machine.upcoming


def test_a_game_keeps_real_time_even_at_full_speed():
    machine, clock = Machine(), [0.0]
    machine.enter(["10 FOR I=1 TO 100:A$=INKEY$:NEXT I"])
    operator = Operator(machine, pace=Pace(machine, now=lambda: clock[0]))
    operator.follow(["RUN"], lambda seconds: clock.append(clock.pop() + seconds + 1e-6))
    assert clock[0] == pytest.approx(machine.seconds, abs=0.1) and machine.seconds > 2
