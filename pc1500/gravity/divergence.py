"""Where a faulty program first diverges from the port: it is run again, and held after each routine."""

from typing import NamedTuple

from pc1500.gravity.expected import Expected
from pc1500.gravity.keyboard import MAX_STEPS, keys_of_rows
from pc1500.gravity.program import Program
from pc1500.gravity.routines import ROUTINES, finished_routine, results_now
from pc1500.machine import Machine
from pc1500.operator.debugger import Debugger


class Divergence(NamedTuple):
    """A routine's result that precision does not explain."""

    routine: str
    lines: tuple[tuple[int, int], ...]  # the first and last line of each stretch
    point: int  # the row of the survey
    expression: str  # in BASIC
    machine: float | None
    port: float


def first_divergence(
    program: Program, expected: Expected, point: int, quantity: str, held: float | None
) -> Divergence:
    """The first such result on the way to a wrong `quantity`, or else that quantity itself."""
    if earlier := _run_again(program, expected, point):
        return earlier
    array = f"{program.arrays[quantity]}("
    keepers = (
        r for r in ROUTINES[program.name] if any(name.startswith(array) for name in r.results.values())
    )
    routine, port = next(keepers), expected.results[quantity][point]
    return Divergence(routine.title, routine.lines, point, f"{array}{point})", held, port)


def _run_again(program: Program, expected: Expected, point: int) -> Divergence | None:
    """Only the point and the two bases are typed."""
    points = [0, point, len(expected.stations) - 1]
    machine, bounds = Machine("16K", max_steps=MAX_STEPS), expected.routine_bounds
    found: list[Divergence] = []

    def has_diverged() -> bool:
        if routine := finished_routine(machine, program):
            row, results = results_now(machine, expected, routine, points)
            found.extend(
                Divergence(routine.title, routine.lines, row, expression, held, port)
                for name, expression, held, port in results
                if row is not None and port is not None
                if held is None or abs(held - port) > bounds[name][row]
            )
        return bool(found)

    debugger = Debugger(machine)
    debugger.load(program.image)
    if not debugger.follow(keys_of_rows(expected.keys, points)[:-1]):
        debugger.go(has_diverged)  # it types the last line, CONT
        debugger.work()
    return found[0] if found else None
