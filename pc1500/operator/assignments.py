"""Each value that a program gives to a variable, in order of time."""

from collections.abc import Iterator
from typing import NamedTuple

from basic.numbers.values import Value
from basic.state.statement import Statement
from basic.state.variables import Place
from pc1500.analysis.inspection import element_count, subscripts
from pc1500.analysis.reading import Clause, Role
from pc1500.machine import Machine, State


class Assignment(NamedTuple):
    line: int
    name: str  # such as A$ or X(2,3)
    value: Value
    step: int  # how many statements had run


class Assignments:
    """Stands between an operator and its machine, as a `Record` does, and runs a statement at a time."""

    def __init__(self, machine: Machine) -> None:
        self.made: list[Assignment] = []
        self._machine = machine
        self._clauses: dict[tuple[int, int], Clause] = {}
        self._arrays: dict[str, bytes] = {}

    def submit(self, line: str) -> State:
        machine = self._machine
        asking = machine.basic.suspended if machine.state is State.INPUT else None
        machine.submit(line)
        if asking:
            self._note(asking.statement)
        return machine.state

    def run(self, steps: int) -> State:
        machine = self._machine
        for _ in range(steps):
            if machine.run(1) is not State.RUNNING:
                break
            self._note(machine.basic.current)
        return machine.state

    def _note(self, statement: Statement) -> None:
        """A variable that the statement may have left alone is noted too, with its old value."""
        if (line := statement.line_number) is None:
            return
        if (place := (line, statement.start)) not in self._clauses:
            self._clauses[place] = Clause(0, line, statement.tokens, statement.start)
        clause, basic = self._clauses[place], self._machine.basic
        names = [use.name for use in clause.uses if use.role is Role.SET and use.name[0] != "@"]
        for name in dict.fromkeys([clause.counter] if clause.counter else names):
            self.made += (Assignment(line, *each, basic.steps) for each in self._values(name))

    def _values(self, name: str) -> Iterator[tuple[str, Value]]:
        """A variable's value, or those elements of an array that have changed."""
        variables, memory = self._machine.basic.variables, self._machine.basic.memory
        if not name.endswith("("):
            yield name, variables.load(variables.place(name))
        elif array := variables.entries.get(name):
            size, now = array.size, bytes(memory.read(array.address, array.size * element_count(array)))
            before, self._arrays[name] = self._arrays.get(name, b""), now
            for at in range(0, len(now), size or 1):
                if now[at : at + size] != before[at : at + size]:
                    value = variables.load(Place(name, array.address + at, size))
                    yield f"{name}{subscripts(array, at // size)})", value
