"""A comparison in words and as data."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from basic.errors import BasicError
from pc1500.analysis.diagnosis import describe
from pc1500.gravity.divergence import Divergence
from pc1500.gravity.expected import Expected
from pc1500.gravity.judgement import Judgement, Value
from pc1500.gravity.keyboard import MOST_ROWS
from pc1500.machine.models import MEMORIES
from pc1500.notice import Cure, Terms, as_option, counted
from pc1500.render import columns
from programs.ma1984.tape import FORMATS, WIDTH, fits

NAMES = {
    "lon": "longitude",
    "lat": "latitude",
    "tide": "tide",
    "gravity": "gravity",
    "free_air": "free-air anomaly",
    "bouguer": "Bouguer anomaly",
}
NO_ROOM, TOO_MANY_ROWS, MASK_OVERFLOW = (10, 13), 19, 36  # the machine's error numbers
MOST_LISTED = 10


def side_by_side(comparison: Judgement) -> Iterator[str]:
    """Both tapes. Between them, `~` marks a boundary case and `!` a failure."""
    marks = {row.number: columns.CLOSE if row.values else columns.DIFFERENT for row in comparison.differences}
    rows = enumerate(zip_longest(comparison.tape, comparison.port_tape, fillvalue=""), 1)
    pairs = (columns.Pair(ours, theirs, marks.get(number, columns.SAME)) for number, (ours, theirs) in rows)
    return columns.side_by_side(pairs, ("PC-1500", "NumPy port"), WIDTH)


def verdict(comparison: Judgement, terms: Terms = as_option) -> Iterator[str]:
    """Whether the tapes agree, and all that stands in the way."""
    if comparison.stop:
        yield why_stopped(comparison, terms)
        return
    stations = comparison.expected.stations
    boundary, failures = comparison.boundary_cases, comparison.failures
    for row in boundary:
        yield from (f"Boundary case in row {row.number}: {_both(stations, value)}" for value in row.values)
    if beyond := comparison.beyond_bound:
        yield f"{counted(len(beyond), 'unrounded value')} beyond what the machine's precision explains:"
        yield from (f"  {_both(stations, value)}" for value in beyond[:MOST_LISTED])
        if len(beyond) > MOST_LISTED:
            yield "  ..."
    if missing := comparison.missing:
        places = {NAMES[name]: comparison.program.arrays[name] for _, name in missing}
        where = ", ".join(f"the {name} in {array}()" for name, array in places.items())
        yield f"{counted(len(missing), 'unrounded value')} could not be compared: the machine lacks {where}."
    if parting := comparison.parting:
        yield _first_to_part(stations, parting)
    elif failures and not beyond and not missing:
        yield "The unrounded results agree, so the fault lies in the lines that print."
    rows = len(comparison.port_tape)
    if failures:
        yield f"The tapes DIFFER in {len(failures)} of {rows} rows, first in row {failures[0].number}."
    elif not comparison.agree:
        yield "The machine and the port DIFFER before rounding, though the tapes are too coarse to show it."
    elif boundary:
        yield f"The tapes agree: {rows} rows, with {counted(len(boundary), 'boundary case')}."
    else:
        yield f"The tapes agree: all {rows} rows, digit for digit."


def why_stopped(comparison: Judgement, terms: Terms = as_option) -> str:
    """The machine's message, and what it means for this survey."""
    stop, rows = comparison.stop, len(comparison.expected.stations)
    if not isinstance(stop, BasicError):
        return f"The machine was stopped: {stop}."
    cause = None
    if stop.number in NO_ROOM or (stop.number == TOO_MANY_ROWS and rows > MOST_ROWS):
        cause = _too_large(comparison, terms)
    elif stop.number == MASK_OVERFLOW:
        cause = next(_overflows(comparison.expected, terms), None)
    return f"The machine stopped with {f'{stop}: {cause}' if cause else describe(stop)}"


def as_data(comparison: Judgement) -> dict[str, Any]:
    """The comparison, ready for JSON."""
    boundary_cases = [(row.number, value) for row in comparison.boundary_cases for value in row.values]
    parting = comparison.parting
    return {
        "program": comparison.program.name,
        "coefficients": comparison.program.coefficients.name,
        "agree": comparison.agree,
        "error": comparison.stop and str(comparison.stop),
        "tape": comparison.tape,
        "port_tape": comparison.port_tape,
        "boundary_cases": [{"row": number, **value._asdict()} for number, value in boundary_cases],
        "failures": [{"row": r.number, "machine": r.machine, "port": r.port} for r in comparison.failures],
        "beyond_bound": [value._asdict() for value in comparison.beyond_bound],
        "missing": [{"point": point, "quantity": quantity} for point, quantity in comparison.missing],
        "first_parting": parting and parting._asdict(),
    }


def _too_large(comparison: Judgement, terms: Terms) -> str | None:
    from pc1500.gravity.sizes import capacity  # late, since it needs NumPy

    rows = len(comparison.expected.stations)
    holds = {memory: capacity(comparison.program, memory, comparison.machine.model) for memory in MEMORIES}
    if not any(holds.values()):
        return None  # the listing is at fault, not the survey
    fitting = next((memory for memory, most in holds.items() if most >= rows), None)
    cures = [Cure("Use {}.", f"memory={fitting}") if fitting else Cure("No module is enough.")]
    cures.append(Cure("{} has no such limit.", "port_only"))
    advice = " ".join(filter(None, (cure.worded(terms) for cure in cures)))
    sizes = ", ".join(f"{most} with {memory}" for memory, most in holds.items())
    subscripts = f"; DIM allows {MOST_ROWS} at most" if rows > MOST_ROWS else ""
    return (
        f"a survey of {rows:,} rows is too large for this memory.\n"
        f"Rows that this program holds: {sizes}{subscripts}.\n{advice}"
    )


def _overflows(expected: Expected, terms: Terms) -> Iterator[str]:
    for point in range(1, len(expected.stations) - 1):
        for quantity, (_, mask) in FORMATS.items():
            if not fits(quantity, value := expected.results[quantity][point]):
                anyway = Cure("; {} prints it anyway", "port_only").worded(terms) or ""
                yield (
                    f"the {NAMES[quantity]} of station {expected.stations[point]}, {value:.7g}, does not fit "
                    f'USING "{mask}".\nCheck its row and the base values{anyway}.'
                )


def _first_to_part(stations: list[str], parting: Divergence) -> str:
    lines = ", ".join(f"{first} to {last}" if last > first else str(first) for first, last in parting.lines)
    held = "has no value" if parting.machine is None else f"is {parting.machine:.10g}"
    return (
        f'The first routine that parts from the port is "{parting.routine}" (lines {lines}): at station '
        f"{stations[parting.point]}, {parting.expression} {held}, and the port has {parting.port:.12g}."
    )


def _both(stations: list[str], value: Value) -> str:
    unit = "degrees" if value.quantity in ("lon", "lat") else "mGal"
    return (
        f"{NAMES[value.quantity]} of station {stations[value.point]}, machine {value.machine:.10g}, "
        f"port {value.port:.12g}; {abs(value.machine - value.port):.2g} {unit} apart, bound {value.bound:.2g}"
    )
