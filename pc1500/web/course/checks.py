"""What each exercise expects. A check looks at what a program does, never at how it is written.

Most exercises are marked by their model answer, on inputs that the lesson does not show. A function checks
what printed results cannot show: a drawing, a game, or the memory that is used.
"""

import math
import re
from collections.abc import Callable
from itertools import pairwise

from pc1500.tape import CELL_WIDTH, Stroke, Text
from pc1500.web.course.attempt import Attempt, Case, Miss, Trial, numbers_in
from pc1500.web.course.marking import Marking

Check = Callable[[Attempt], None]
CHECKS: dict[str, Check] = {}

BLUE, GREEN, RED = 1, 2, 3


def _keys(*cases: str) -> list[Case]:
    return [Case(tuple(case.split())) for case in cases]


_STATIONS = [Case(data="12.3,40,978270,30.15,410,979260,45,1200,980290,52.45,5,981340")]
_LAST_DIGIT = 0.99e-4  # a number without the model's mask has not been cut to four decimals

MARKINGS = {
    "kelvin": Marking(_keys("20", "-40", "36.6"), on_tape=True),
    "average": Marking(_keys("7 -2", "10 20", "0.5 100")),
    "squares": Marking(_keys("4", "1", "9"), within=1e-6),
    "fourth_power": Marking(_keys("17", "99", "2", "0", "-5")),
    "shares": Marking(
        _keys("3 1/3", "6 1/6", "7 1/7", "4 0.25", "3 0.3333331", "3 0.3333336", "1000 0.0010000005")
        + _keys("3 0.333", "3 0.334", "3 0.3333329", "3 0.3333338", "1000 0.0010005", "4 0.5"),
        words=("YES", "NO"),
    ),
    "small_steps": Marking(
        _keys("979849.281 0.00005", "979849.281 0.00004", "978031.5 -0.00013", "983217.6 0.000004")
        + _keys("979849.281 0.0000123", "978031.5 2.5")
    ),
    "one_decimal": Marking(
        [Case(data="4.918,-6.237,11.999,.004"), Case(data="2.35,-7.86,-1.25,30.149")],
        same_digits=True,
        last_only=True,
    ),
    "wide_mask": Marking([Case(data="979849.28,-12.5,4.9183")], same_digits=True),
    "hundred_stations": Marking(_keys("100", "1", "57"), words=("S100", "S1", "S57")),
    "fifty_bytes": Marking([Case(("1", "2", "6")), Case(("10.5", "-3", "30"), runs=2)], within=1e-8),
    "careless_port": Marking(_STATIONS, within=0.016, last_only=True),
    "bouguer": Marking(_STATIONS, within=0.016, last_only=True),
    "runs_again": Marking(_keys("1 M 40.13", "0.6 M 31.1"), within=0.002),
    "published_values": Marking(_keys("1 M 40.13", "2.5 M 63.46", "0.6 M 31.1", "4 M 80.2"), _LAST_DIGIT),
    "unreached_line": Marking(_keys("3 FT 38.37", "10 FT 70", "1 M 40.13"), _LAST_DIGIT),
}
# Lines that are typed over the starting program, and the hint for whoever gets their results.
MISTAKES = {
    "average": {"": "The machine divides before it adds."},
    "fourth_power": {
        "": "A power is worked out by logarithms, which are not exact.",
        "20 LPRINT INT (X^4)": "INT cuts, and does not round.",
    },
    "small_steps": {"": "Keep the small steps apart from the large number."},
    "one_decimal": {'50 LPRINT TAB 24;USING "####.#";X+.05': "A negative number needs its half taken off."},
    "fifty_bytes": {"20 REM\n50 S=S+RD\n70 LPRINT S/3": "RUN does not clear A to Z."},
    "bouguer": {"55 F=F+.0419*2.67*H": "The rock's pull is to be subtracted."},
    "published_values": {"70 G=4*PI*PI*L/(T*T)": "The listing had 4π² to only three decimals."},
    "unreached_line": {"": "A foot is exactly 0.3048 m."},
}


def check(function: Check) -> Check:
    CHECKS[function.__name__] = function
    return function


# Lessons 1 to 3


@check
def fourth_power(attempt: Attempt) -> None:
    """`^` and rounding go wrong at a few scattered numbers, so every one is tried."""
    for x in range(300, -301, -1):
        trial = attempt.run(Case((str(x),)))
        trial.require(x**4 in map(float, numbers_in(trial.text)), f"the program should print {x**4}.")


@check
def wide_mask(attempt: Attempt) -> None:
    trial = attempt.run(MARKINGS["wide_mask"].cases[0])
    points = [re.search(r"\.(280|500|918)", row) for row in trial.paper]
    columns = [point.start() for point in points if point]
    trial.require(len(columns) == 3 and len(set(columns)) == 1, "the points should be in line on the tape.")


@check
def hundred_stations(attempt: Attempt) -> None:
    trial = attempt.run(Case(("57",)))
    try:
        # The first station may be in element 0 or in element 1.
        is_whole = (trial.machine["N$(99)"], trial.machine["G(99)"]) in (("S100", 979899), ("S99", 979898))
    except LookupError:
        is_whole = False
    trial.require(is_whole, "N$ and G should still hold all hundred stations.")


@check
def fifty_bytes(attempt: Attempt) -> None:
    machine = attempt.run(Case(("1", "2", "6"))).machine
    if (used := int(machine.evaluate("STATUS 1+&6000-STATUS 3"))) > 50:  # 8K ends at &6000
        raise Miss(f"The mean is right, but the program and its variables still take {used} bytes.")


# Lesson 4


def _points(trial: Trial, pen: int) -> list[tuple[int, int]]:
    """Each step of the pen's paths, in the order in which they were drawn."""
    marks = trial.machine.tape.marks
    return [
        (round(x + (to_x - x) * step / steps), round(y + (to_y - y) * step / steps))
        for path in (mark.points for mark in marks if isinstance(mark, Stroke) and mark.colour == pen)
        for (x, y), (to_x, to_y) in pairwise(path)
        for steps in [max(abs(to_x - x), abs(to_y - y), 1)]
        for step in range(steps + 1)
    ]


def _origin_of_plot(trial: Trial) -> tuple[int, int]:
    moon = _points(trial, BLUE)
    trial.require(moon, "the Moon's blue wave should still be drawn.")
    return moon[0][0], moon[0][1] - 40


@check
def neap_tide(attempt: Attempt) -> None:
    trial = attempt.run(Case())
    left, middle = _origin_of_plot(trial)
    waves = ("the Moon's blue", BLUE, 40, 0), ("the Sun's green", GREEN, 0, 18), ("the red", RED, 40, 18)
    for name, pen, moon, sun in waves:
        heights = {(x - left) / 8: y - middle for x, y in _points(trial, pen)}
        errors = [
            abs(y - moon * math.cos(math.tau * hour / 12.42) - sun * math.cos(math.tau * (hour - 6) / 12))
            for hour, y in heights.items()
        ]
        if len(errors) < 190 or max(errors) > 3:
            raise Miss(
                f"Look at {name} wave. The Sun should peak at hours 6 and 18, with all else as it was."
            )


@check
def upright_title(attempt: Attempt) -> None:
    trial = attempt.run(Case())
    left, middle = _origin_of_plot(trial)
    words = [Text._make([*word, (0, 0)]) for word in trial.machine.tape.words()]
    title = next((word for word in words if word.text.upper().startswith("HEIGHT")), None)
    if not title or title.rotation != 3:
        raise Miss("I find no word HEIGHT that runs up the paper. Put ROTATE 3 before its LPRINT.")
    _, top = title.position(len(title.text))
    if not (CELL_WIDTH * title.size <= title.x < left and middle - 70 <= title.y and top <= middle + 70):
        raise Miss("HEIGHT should stand between the frame and the left margin. GLCURSOR moves the pen there.")
    if any(word.rotation for word in words if word.x != title.x):
        raise Miss("The title is right, but other words are turned too. ROTATE 0 turns the writing back.")


@check
def blue_square(attempt: Attempt) -> None:
    for side in (50, 83):
        trial = attempt.run(Case((str(side),)))
        if not (points := set(_points(trial, BLUE))):
            raise Miss(f"{trial.given} no blue line is drawn. The blue pen is number {BLUE}.")
        left, bottom = min(points)
        square = {
            (left + x, bottom + y) for n in range(side + 1) for e in (0, side) for x, y in ((n, e), (e, n))
        }
        if points != square:
            raise Miss(f"{trial.given} the blue lines should make a closed square, {side} steps each way.")


# Lesson 7


def _walk_to(station: int) -> str:
    return "4" * (8 - station) + "6" * (station - 8)


@check
def three_readings(attempt: Attempt) -> None:
    trial = attempt.run(Case(press="565656565"))
    count = sum("STATION" in row for row in trial.paper)
    trial.require(count == 3, f"the tape should have 3 readings, and it has {count}.")
    trial.require(re.findall(r"(\d+) LEFT", trial.text)[:1] == ["3"], "it should begin with 3 LEFT.")


@check
def close_miss(attempt: Attempt) -> None:
    for seed in (1, 2, 3):
        ore = int(attempt.run(Case(seed=seed)).machine["P"])
        for station in range(max(ore - 2, 1), min(ore + 2, 16) + 1):
            trial = attempt.run(Case(press=_walk_to(station) + "0", seed=seed))
            word = ("ORE!", "CLOSE", "ROCK")[abs(station - ore)]
            trial._replace(given=f"When the ore is at {ore} and I dig at {station},").require(
                re.findall("ORE!|CLOSE|ROCK", trial.text.upper()) == [word],
                f"the one message should say {word}",
            )
