import pytest

from pc1500 import Machine, State
from pc1500.gravity import edition, keys, table_1
from pc1500.gravity.port import Port
from pc1500.gravity.routines import ROUTINES, results_now, routine_at


def test_each_routine_ends_with_the_ports_values(program):
    survey, machine, seen = table_1(), Machine(), []
    machine.load(program.image)
    *typed, cont = keys(survey)
    for line in typed:
        machine.type(line)
    machine.submit(cont)
    while machine.state is State.RUNNING:
        line = machine.upcoming.line_number
        machine.run(1)
        routine = routine_at(program, line)
        if routine and line == routine.lines[-1][1] and machine.upcoming.line_number != line:
            row, results = results_now(machine, Port(survey, program.coefficients), routine)
            seen.append((routine.title, row))
            for result in results:
                slack = 2e-4 if "anomaly" in result.name or abs(result.port) > 1000 else 1e-5
                assert result.machine == pytest.approx(result.port, abs=slack), (routine.title, result)
    assert {(routine.title, 4) for routine in ROUTINES[program.name]} <= set(seen)
    assert ("Earth tide", 0) in seen and ("Drift", 0) not in seen


def test_before_the_arrays_exist_the_machine_has_no_value():
    machine, port = Machine(), Port(table_1(), edition().coefficients)
    machine.load(edition().image)
    row, (longitude, _) = results_now(machine, port, routine_at(edition(), 1000))
    assert (row, longitude.machine, longitude.port) == (0, None, pytest.approx(117.95053))
    machine.type("I=6")
    assert results_now(machine, port, routine_at(edition(), 1000))[0] is None


def test_other_lines_have_no_routine():
    assert routine_at(edition(), 160) is None
