"""Stepping through an expression."""

import pytest

from pc1500.files import InputError
from pc1500.machine import Machine
from pc1500.operator.debugger import Debugger
from pc1500.operator.working import of_next_statement, of_text


def rows(working):
    return [
        f"{s.before}[{s.part}]{s.after} {'~' if s.is_rounding else '>'} {s.value}" for s in working.stages
    ]


def held_at(*lines):
    machine = Machine()
    machine.enter(lines)
    Debugger(machine).start(hold=True)
    return machine


def test_twelve_digits_become_ten_at_the_end():
    working = of_text(Machine(), "(2/3)*3")
    assert rows(working) == [
        "([2/3])*3 > 0.666666666666",
        "[(0.666666666666)*3] > 1.99999999999",
        "[1.99999999999] ~ 2",
    ]
    assert working.stages[0].value == ("0.6666666666", "66", "") and working.outcome == "2"


def test_a_second_assignment_sees_the_first_and_a_sign_keeps_its_place():
    working = of_next_statement(held_at("10 A=1-4,B=A^2"))
    assert rows(working) == [
        "A=[1-4],B=A^2 > -3",
        "A=-3,B=[A]^2 > -3",
        "A=-3,B=[(-3)^2] > 8.99999999991",
        "A=-3,B=[8.99999999991] ~ 9",
    ]


def test_it_foretells_rnd_and_changes_nothing():
    machine = held_at('10 DIM A$(9):LPRINT RND 1000-RND 1000;INKEY$:PRINT "X"')
    machine.run(1)
    machine.keyboard.queue.append(65)
    before = machine.basic.memory.read(0, 0x8000), machine.seconds
    working = of_next_statement(machine)
    assert (machine.basic.memory.read(0, 0x8000), machine.seconds) == before and not machine.tape.marks
    first, second, difference, key = (str(stage.value) for stage in working.stages)
    machine.run(1)
    assert int(first) - int(second) == int(difference) and key == '"A"'
    assert machine.tape.text().split() == [f"{difference}A"]


def test_what_follows_a_false_condition_is_not_worked_out():
    assert rows(of_next_statement(held_at("10 IF 1>2 LET A=1/0"))) == ["IF [1>2] LET A=1/0 > 0"]


@pytest.mark.parametrize(
    ("text", "fault"), [("1+1/(2-2)", "ERROR 38"), ("Z(1+1)", "ERROR 6"), ("PEEK &C000", "ROM")]
)
def test_it_stops_where_the_machine_would(text, fault):
    assert fault in of_text(Machine(), text).fault


@pytest.mark.parametrize("text", ["1+", "(1", "1:2", "1 2 3,4", "9" * 80])
def test_what_is_no_expression_is_refused(text):
    with pytest.raises(InputError):
        of_text(Machine(), text)
