"""The verdict: the machine's tape and unrounded results against the port's."""

from functools import cached_property
from itertools import product, zip_longest
from typing import NamedTuple

from pc1500.gravity.divergence import Divergence, first_divergence
from pc1500.gravity.expected import Expected
from pc1500.gravity.keyboard import Stop, number_in
from pc1500.gravity.program import Program
from pc1500.machine import Machine
from programs.ma1984.tape import RESULT_ROWS, SECOND_COLUMN, cell


class Value(NamedTuple):
    """One result before it is rounded for the tape, from both sides."""

    point: int  # the row of the survey
    quantity: str  # a field of `Reduction`
    machine: float
    port: float
    bound: float

    @property
    def within_bound(self) -> bool:
        return abs(self.machine - self.port) <= self.bound


class Difference(NamedTuple):
    """A row in which the tapes differ. It is a boundary case if `values` explain it, and else a failure."""

    number: int  # from 1
    machine: str | None
    port: str | None
    values: tuple[Value, ...]


class Judgement:
    """The port's values, and a machine that has finished their survey or has been stopped by `stop`."""

    def __init__(
        self, machine: Machine, program: Program, expected: Expected, stop: Stop | None = None
    ) -> None:
        self.machine, self.program, self.expected = machine, program, expected
        self.stop = stop or machine.error
        self.tape = machine.tape.rows()
        self.values = [] if self.stop else self._unrounded_values()

    @property
    def port_tape(self) -> list[str]:
        return self.expected.tape

    @cached_property
    def differences(self) -> list[Difference]:
        printed = _printed_in_rows(self.values, len(self.expected.stations), len(self.port_tape))
        return [
            Difference(number, ours, theirs, _explanation(ours or "", theirs or "", printed.get(number, [])))
            for number, (ours, theirs) in enumerate(zip_longest(self.tape, self.port_tape), 1)
            if ours != theirs
        ]

    @property
    def boundary_cases(self) -> list[Difference]:
        return [row for row in self.differences if row.values]

    @property
    def failures(self) -> list[Difference]:
        return [row for row in self.differences if not row.values]

    @property
    def agree(self) -> bool:
        """Whether the tapes are the same, boundary cases apart, and so is every unrounded result."""
        return self.stop is None and not (self.failures or self.beyond_bound or self.missing)

    @property
    def beyond_bound(self) -> list[Value]:
        """Unrounded values that differ by more than precision explains, whether or not a tape shows it."""
        return [value for value in self.values if not value.within_bound]

    @property
    def missing(self) -> list[tuple[int, str]]:
        """Each point and quantity that the finished machine does not hold, and so cannot be compared."""
        held = {(value.point, value.quantity) for value in self.values}
        wanted = product(range(1, len(self.expected.stations) - 1), self.program.arrays)
        return [] if self.stop else [place for place in wanted if place not in held]

    @cached_property
    def parting(self) -> Divergence | None:
        """The first routine whose results are not the port's, if the unrounded results differ."""
        wrong: list[tuple[int, str, float | None]] = [value[:3] for value in self.beyond_bound]
        wrong += [(*place, None) for place in self.missing]
        return first_divergence(self.program, self.expected, *wrong[0]) if wrong else None

    def _unrounded_values(self) -> list[Value]:
        bounds, port = self.expected.bounds, self.expected.results
        return [
            Value(point, quantity, held, port[quantity][point], bounds[quantity][point])
            for point in range(1, len(self.expected.stations) - 1)
            for quantity, array in self.program.arrays.items()
            if (held := number_in(self.machine, f"{array}({point})")) is not None
        ]


def _printed_in_rows(values: list[Value], count: int, last_row: int) -> dict[int, list[Value | None]]:
    """The values that each row of the tape shows. The results end the tape: a number, then `RESULT_ROWS`."""
    by_name = {(value.point, value.quantity): value for value in values}
    rows = {}
    for point in {value.point for value in values}:
        first_row = last_row - (count - 1 - point) * (len(RESULT_ROWS) + 1) + 2
        for number, quantities in enumerate(RESULT_ROWS, first_row):
            rows[number] = [by_name.get((point, quantity)) for quantity in quantities]
    return rows


def _explanation(machine_row: str, port_row: str, values: list[Value | None]) -> tuple[Value, ...]:
    """The values that lie across a rounding step, if they account for all of the difference."""
    flipped = []
    cells = (slice(SECOND_COLUMN), slice(SECOND_COLUMN, None))
    for place, value in zip(cells, [*values, None, None], strict=False):
        ours, theirs = machine_row[place].rstrip(), port_row[place].rstrip()
        if ours == theirs:
            continue
        if value is None or not value.within_bound:
            return ()
        if {ours, theirs} != {cell(value.quantity, value.port + side * value.bound) for side in (-1, 1)}:
            return ()
        flipped.append(value)
    return tuple(flipped)
