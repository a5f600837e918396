"""Each routine of the two BASIC programs, beside its formula and the function of the port that matches it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pc1500.gravity.expected import Expected
from pc1500.gravity.keyboard import number_in
from pc1500.gravity.program import Program
from pc1500.machine import Machine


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


# A title, the port's function, the names of its results, and the formula in the paper's symbols.
TOPICS: dict[str, tuple[str, str, str]] = {
    "Longitude and latitude": (
        "projection.geographic",
        "longitude, latitude",
        "B = Bf − ρ·t·y²/(2MN) · [1 − y²/(12N²)·(5 + 3t² + η² − 9η²t²) + …]\n"
        "L = L₀ + ρ·y/(N cos Bf) · [1 − y²/(6N²)·(1 + 2t² + η²) + …]\n"
        "Bf = a₁x + … + a₆x⁶,  t = tan Bf,  η = e′ cos Bf",
    ),
    "Time since 1900": (
        "tide.julian_centuries",
        "centuries",
        "T = (days since noon UT of 31 December 1899) / 36525,  UT = Beijing time − 8 h",
    ),
    "Mean elements": (
        "tide.mean_elements",
        "s, h, p, N, ps, ε",
        "s = 270.43659° + 481267.89°T + …   h = 279.69668° + 36000.76892°T + …\n"
        "p = 334.32956° + 4069.03403°T + …   N = 259.18328° − 1934.14201°T + …\n"
        "ps = 281.22083° + 1.71902°T + …   ε = 23.45229° − 0.01301°T + …",
    ),
    "The Moon": (
        "tide.moon_position",
        "c/r, λ, β",
        "c/r = 1 + 0.0545 cos(s − p) + 0.01 cos(s − 2h + p) + …\n"
        "λ = s + 0.1098 sin(s − p) + 0.0222 sin(s − 2h + p) + …\n"
        "β = 0.0895 sin(s − N) + 0.0049 sin(2s − p − N) + …",
    ),
    "The Sun": (
        "tide.sun_position",
        "cs/rs, λs",
        "cs/rs = 1 + 0.0168 cos(h − ps) + …\nλs = h + 0.0335 sin(h − ps) + 0.0004 sin 2(h − ps)",
    ),
    "Sidereal time": ("tide.sidereal_time", "θ", "θ = (t − 8)·15° + h + L − 180°"),
    "Zenith angles": (
        "tide.zenith_cosines",
        "cos Z, cos Zs",
        "cos Z = sin φ′ sin δ + cos φ′ cos δ cos H\n"
        "sin δ = sin ε sin λ cos β + cos ε sin β,  φ′ = φ − 0.192396° sin 2φ",
    ),
    "Earth tide": (
        "tide.attraction",
        "tide",
        "δg = −1.15·[165.17 (c/r)³(cos²Z − ⅓) + 1.37 (c/r)⁴ cos Z (5cos²Z − 3)\n"
        "     + 76.08 (cs/rs)³(cos²Zs − ⅓)] µGal",
    ),
    "Reading in mGal": ("reduction.meter_gravity", "meter", "m = reading · R − δg"),
    "Drift": (
        "reduction.drift_correction",
        "drift, gravity",
        "K = [(mₙ − m₀) − (G₂ − G₁)] / (tₙ − t₀),  m = reading · R − δg\ng = G₁ + (m − m₀) − K·(t − t₀)",
    ),
    "Normal gravity": (
        "reduction.normal_gravity",
        "normal gravity",
        "γ = 978030·(1 + 0.005302 sin²φ − 0.000007 sin²2φ)",
    ),
    "Free-air anomaly": (
        "reduction.free_air_correction",
        "free-air correction, free-air anomaly",
        "δH = [0.3086·(1 + 0.0007 cos 2φ) − 0.72·10⁻⁷H]·H\nGF = g − γ + δH",
    ),
    "Bouguer anomaly": (
        "reduction.slab_attraction",
        "slab, Bouguer anomaly",
        "slab = (0.0419 − 0.02095·H/a)·σ·H,  σ = 2.67 g/cm³,  a = 20 km\nGB = GF − slab",
    ),
}


def _routine(title: str, station: str, expressions: str, *lines: tuple[int, int]) -> Routine:
    function, names, formula = TOPICS[title]
    results = dict(zip(names.split(", "), expressions.split(), strict=True))
    return Routine(title, formula, function, lines, station, results)


ROUTINES = {
    "edition": (
        _routine("Longitude and latitude", "I", "L(I) B(I)", (1000, 1110)),
        _routine("Time since 1900", "I", "T", (2000, 2040)),
        _routine("Mean elements", "I", "S H P O Q E", (2100, 2160)),
        _routine("The Moon", "I", "RM LM BM", (2200, 2290)),
        _routine("The Sun", "I", "RS LS", (2300, 2320)),
        _routine("Sidereal time", "I", "W", (2400, 2410)),
        _routine("Zenith angles", "I", "ZM ZS", (2500, 2530)),
        _routine("Earth tide", "I", "TD(I)", (2600, 2640)),
        _routine("Drift", "I", "-K*W GG(I)", (3000, 3030)),
        _routine("Normal gravity", "I", "GN", (4000, 4010)),
        _routine("Free-air anomaly", "I", "FA GF(I)", (4100, 4120)),
        _routine("Bouguer anomaly", "I", "SL GB(I)", (4200, 4220)),
    ),
    "original": (
        _routine("Longitude and latitude", "I", "LT(I) NT(I)", (450, 700)),
        _routine("Time since 1900", "I", "A1", (1010, 1070)),
        _routine("Mean elements", "I", "S H P N PS E", (1080, 1140)),
        _routine("The Moon", "I", "CM L B", (1150, 1160), (1180, 1210), (1230, 1260)),
        _routine("The Sun", "I", "CS LS", (1170, 1170), (1220, 1220)),
        _routine("Sidereal time", "I", "O", (1285, 1300)),
        _routine("Zenith angles", "I", "C1 C2", (1270, 1280), (1310, 1330)),
        _routine("Earth tide", "I", "GT(I)", (1340, 1370)),
        _routine("Reading in mGal", "I", "GS(I)", (190, 190)),
        _routine("Drift", "J", "GH GU(J)", (710, 740)),
        _routine("Normal gravity", "J", "C4", (750, 750)),
        _routine("Free-air anomaly", "J", "C5 U(J)", (760, 760), (780, 780)),
        _routine("Bouguer anomaly", "J", "C6 Q(J)", (770, 770), (790, 790)),
    ),
}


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
