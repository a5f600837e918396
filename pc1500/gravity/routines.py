"""The routines of the two BASIC programs, each beside the function of the NumPy port that matches it.

Their titles, lines and formulas are the `[[part]]` notes of the two studies.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from pc1500.gravity.expected import Expected
from pc1500.gravity.keyboard import number_in
from pc1500.gravity.program import EDITION, Program
from pc1500.machine import Machine
from pc1500.study.file import Study, read_study


class Routine(NamedTuple):
    title: str
    formula: str
    function: str  # its module in programs.ma1984, a dot and its name
    lines: tuple[tuple[int, int], ...]  # first and last line of each stretch: the original interleaves some
    station: str  # the BASIC expression for the row of the survey that is being worked on
    results: Mapping[str, str]  # the BASIC expression for each result, once the last line has run


class Result(NamedTuple):
    """One result of a routine. Until the routine has set it, the machine's value is whatever was there."""

    name: str
    expression: str
    machine: float | None
    port: float | None


# By a part's title: the port's function, and the names of its results.
TOPICS = {
    "Longitude and latitude": ("projection.geographic", "longitude, latitude"),
    "Time since 1900": ("tide.julian_centuries", "centuries"),
    "Mean elements": ("tide.mean_elements", "s, h, p, N, ps, ε"),
    "The Moon": ("tide.moon_position", "c/r, λ, β"),
    "The Sun": ("tide.sun_position", "cs/rs, λs"),
    "Sidereal time": ("tide.sidereal_time", "θ"),
    "Zenith angles": ("tide.zenith_cosines", "cos Z, cos Zs"),
    "Earth tide": ("tide.attraction", "tide"),
    "Reading in mGal": ("reduction.meter_gravity", "meter"),
    "Drift": ("reduction.drift_correction", "drift, gravity"),
    "Normal gravity": ("reduction.normal_gravity", "normal gravity"),
    "Free-air anomaly": ("reduction.free_air_correction", "free-air correction, free-air anomaly"),
    "Bouguer anomaly": ("reduction.slab_attraction", "slab, Bouguer anomaly"),
}
# Where each program keeps them: the variable that counts the stations, and then each result.
_KEPT_IN = {
    "edition": {
        "Longitude and latitude": "I L(I) B(I)",
        "Time since 1900": "I T",
        "Mean elements": "I S H P O Q E",
        "The Moon": "I RM LM BM",
        "The Sun": "I RS LS",
        "Sidereal time": "I W",
        "Zenith angles": "I ZM ZS",
        "Earth tide": "I TD(I)",
        "Drift": "I -K*W GG(I)",
        "Normal gravity": "I GN",
        "Free-air anomaly": "I FA GF(I)",
        "Bouguer anomaly": "I SL GB(I)",
    },
    "original": {
        "Longitude and latitude": "I LT(I) NT(I)",
        "Time since 1900": "I A1",
        "Mean elements": "I S H P N PS E",
        "The Moon": "I CM L B",
        "The Sun": "I CS LS",
        "Sidereal time": "I O",
        "Zenith angles": "I C1 C2",
        "Earth tide": "I GT(I)",
        "Reading in mGal": "I GS(I)",
        "Drift": "J GH GU(J)",
        "Normal gravity": "J C4",
        "Free-air anomaly": "J C5 U(J)",
        "Bouguer anomaly": "J C6 Q(J)",
    },
}


@cache
def study_of(program: str) -> Study:
    """The study of "edition" or "original"."""
    return read_study(EDITION.with_name("edition.toml" if program == "edition" else "study.toml"))


def _routine(program: str, title: str) -> Routine:
    (part,) = (part for part in study_of(program).parts if part.title == title)
    (function, names), (station, *expressions) = TOPICS[title], _KEPT_IN[program][title].split()
    lines = tuple((stretch[0], stretch[-1]) for stretch in part.lines)
    results = dict(zip(names.split(", "), expressions, strict=True))
    return Routine(title, part.formula, function, lines, station, results)


ROUTINES = {name: tuple(_routine(name, title) for title in titles) for name, titles in _KEPT_IN.items()}


def routine_at(program: Program, line: int) -> Routine | None:
    """The routine that a line belongs to; None in the parts that only ask, loop or print."""
    routines = ROUTINES[program.name]
    return next((r for r in routines if any(first <= line <= last for first, last in r.lines)), None)


def next_line_number(machine: Machine) -> int:
    upcoming = machine.upcoming
    return (upcoming and upcoming.line_number) or 0


def finished_routine(machine: Machine, program: Program) -> Routine | None:
    """The routine whose last statement has just run, so that all its results stand in the variables."""
    line = machine.basic.previous_line
    routine = routine_at(program, line)
    if routine is None or line < routine.lines[-1][0]:
        return None
    return None if routine is routine_at(program, next_line_number(machine)) else routine


def results_now(
    machine: Machine, expected: Expected, routine: Routine, rows: Sequence[int] = ()
) -> tuple[int | None, list[Result]]:
    """The row that a paused machine is working on, and the routine's results for it from both sides.

    `rows` are those of the survey that were typed, if not all were.
    """
    index, rows = number_in(machine, routine.station), rows or range(len(expected.stations))
    row = rows[int(index)] if index is not None and 0 <= index < len(rows) else None
    port = expected.routine_results
    return row, [
        Result(name, expression, number_in(machine, expression), None if row is None else port[name][row])
        for name, expression in routine.results.items()
    ]
