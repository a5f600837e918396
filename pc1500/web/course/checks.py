"""What each exercise expects. A check looks at what a program does, never at how it is written.

Most checks try inputs that the lesson does not show, so that printing the expected result is no solution.
"""

import math
import re
from collections.abc import Callable
from itertools import pairwise

from pc1500.tape import CELL_WIDTH, Stroke, Text
from pc1500.web.course.attempt import Attempt, Miss, Trial, numbers_in

Check = Callable[[Attempt], None]
CHECKS: dict[str, Check] = {}

BLUE, GREEN, RED = 1, 2, 3


def check(function: Check) -> Check:
    CHECKS[function.__name__] = function
    return function


# Lesson 0


@check
def kelvin(attempt: Attempt) -> None:
    for celsius in (20, -40, 36.6):
        trial = attempt.run(celsius)
        printed = numbers_in("\n".join(trial.tape))
        for value, name in (celsius + 273.15, "kelvins"), (celsius * 9 / 5 + 32, "degrees Fahrenheit"):
            trial.require(round(value, 6) in printed, f"LPRINT should put {value:g} on the tape, in {name}.")


@check
def average(attempt: Attempt) -> None:
    for a, b in (10, 20), (7, -2), (0.5, 100):
        attempt.run(a, b).require_last((a + b) / 2, "The machine divides before it adds.")


@check
def squares(attempt: Attempt) -> None:
    for count in (4, 1, 9):
        attempt.run(count).require_column([n * n for n in range(1, count + 1)], "the squares", within=1e-6)


# Lesson 1


@check
def fourth_power(attempt: Attempt) -> None:
    for x in (17, 99, 2, 41, 299, -5):
        attempt.run(x).require_last(x**4, "Every digit counts here.")


@check
def shares(attempt: Attempt) -> None:
    wholes = (3, "1/3"), (6, "1/6"), (7, "1/7"), (4, 0.25), (3, 0.3333331), (3, 0.3333336)
    for case in (*wholes, (3, 0.333), (3, 0.334), (3, 0.3333329), (3, 0.3333338)):
        trial, word = attempt.run(*case), "YES" if case in wholes else "NO"
        trial.require(re.findall(r"\b(YES|NO)\b", trial.text) == [word], f"the only answer should be {word}.")


@check
def small_steps(attempt: Attempt) -> None:
    for start, step in (979849.281, 0.00004), (979849.281, 0.00005), (978031.5, -0.00013), (983217.6, 4e-6):
        trial = attempt.run(start, f"{step:f}")
        trial.require_last(round(start + 100 * step, 4), "Keep the small steps apart from the large number.")


# Lesson 2


@check
def one_decimal(attempt: Attempt) -> None:
    for data, rounded in (
        ("4.918,-6.237,11.999,.004", ["4.9", "-6.2", "12.0", "0.0"]),
        ("2.35,-7.86,-1.25,30.149", ["2.4", "-7.9", "-1.3", "30.1"]),
    ):
        trial = attempt.run(data=data)
        ends = [row.split()[-1] for row in trial.rows[:4]]
        trial.require(ends == rounded, f"the ROUNDED column should read {', '.join(rounded)}.")


@check
def wide_mask(attempt: Attempt) -> None:
    shown = ["979849.280", "-12.500", "4.918"]
    trial = attempt.run(data="979849.28,-12.5,4.9183")
    trial.require([row.split()[-1] for row in trial.rows] == shown, f"I expect {', '.join(shown)}.")
    trial.require(len({row.rindex(".") for row in trial.rows}) == 1, "the points should be in line.")


# Lesson 3


@check
def hundred_stations(attempt: Attempt) -> None:
    for station in (100, 1, 57):
        trial = attempt.run(station)
        wanted = f"S{station} {979799 + station}"
        trial.require(wanted.split() == trial.text.split(), f"the program should print {wanted}.")
    try:
        is_whole = trial.machine["N$(99)"] == "S100" and trial.machine["G(99)"] == 979899
    except LookupError:
        is_whole = False
    trial.require(is_whole, "N$ and G should still hold all hundred stations.")


@check
def fifty_bytes(attempt: Attempt) -> None:
    for readings, times in ((1, 2, 6), 1), ((10.5, -3, 30), 2):
        trial = attempt.run(*readings, times=times)
        trial.require_last(sum(readings) / 3, "RUN does not clear A to Z." * (times > 1), within=1e-8)
    if (used := int(trial.machine.evaluate("STATUS 1+&6000-STATUS 3"))) > 50:  # 8K ends at &6000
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
    trial = attempt.run()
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
    trial = attempt.run()
    left, middle = _origin_of_plot(trial)
    words = [Text._make([*word, (0, 0)]) for word in trial.machine.tape.words()]
    title = next((word for word in words if word.text == "HEIGHT"), None)
    if not title or title.rotation != 3:
        raise Miss("I find no word HEIGHT that runs up the paper. Put ROTATE 3 before its LPRINT.")
    _, top = title.position(len(title.text))
    if not (CELL_WIDTH * title.size <= title.x < left and middle - 70 <= title.y and top <= middle + 70):
        raise Miss("HEIGHT should stand between the frame and the left margin. GLCURSOR moves the pen there.")
    if any(word.rotation for word in words if word is not title):
        raise Miss("The title is right, but other words are turned too. ROTATE 0 turns the writing back.")


@check
def blue_square(attempt: Attempt) -> None:
    for side in (50, 83):
        trial = attempt.run(side)
        if not (points := set(_points(trial, BLUE))):
            raise Miss(f"{trial.given} no blue line is drawn. The blue pen is number {BLUE}.")
        left, bottom = min(points)
        square = {
            (left + x, bottom + y) for n in range(side + 1) for e in (0, side) for x, y in ((n, e), (e, n))
        }
        if points != square:
            raise Miss(f"{trial.given} the blue lines should make a closed square, {side} steps each way.")


# Lesson 5

_STATIONS = (12.3, 40, 978270), (30.15, 410, 979260), (45, 1200, 980290), (52.45, 5, 981340)


def _survey(attempt: Attempt, first_term: Callable[[float], float], density: float, what: str) -> None:
    anomalies = []
    for written, height, gravity in _STATIONS:
        degrees = int(written) + written % 1 * 100 / 60
        twice = math.radians(2 * degrees)
        normal = 978030 * (1 + 0.005302 * first_term(degrees) - 7e-6 * math.sin(twice) ** 2)
        gradient = 0.3086 * (1 + 0.0007 * math.cos(twice)) - 7.2e-8 * height - 0.0419 * density
        anomalies.append(round(gravity - normal + gradient * height, 2))
    trial = attempt.run(data=",".join(str(value) for station in _STATIONS for value in station))
    trial.require_column(anomalies, what, within=0.016)


@check
def careless_port(attempt: Attempt) -> None:
    _survey(attempt, lambda degrees: math.sin(math.radians(degrees**2)), 0, "the careless anomalies")


@check
def bouguer(attempt: Attempt) -> None:
    _survey(attempt, lambda degrees: math.sin(math.radians(degrees)) ** 2, 2.67, "the Bouguer anomalies")


# Lesson 6


def _pendulum(
    attempt: Attempt, length: float, unit: str, seconds: float, hint: str, within: float = 0.99e-4
) -> None:
    trial, period = attempt.run(length, unit, seconds), seconds / 20
    trial.require(round(period, 6) in numbers_in(trial.text), f"the period should be {period:g}.")
    gravity = 39.478 * length * {"M": 1, "FT": 0.3048}[unit] / period**2
    trial.require_last(math.floor(gravity * 1e4) / 1e4, hint, within)


@check
def runs_again(attempt: Attempt) -> None:
    for length, seconds in (1, 40.13), (0.6, 31.1):
        _pendulum(attempt, length, "M", seconds, "For now it need only be close.", within=0.002)


@check
def published_values(attempt: Attempt) -> None:
    for length, seconds in (1, 40.13), (2.5, 63.46), (0.6, 31.1), (4, 80.2):
        _pendulum(attempt, length, "M", seconds, "The constant stands for 4π², to three decimals.")


@check
def unreached_line(attempt: Attempt) -> None:
    for length, unit, seconds in (3, "FT", 38.37), (10, "FT", 70), (1, "M", 40.13):
        _pendulum(attempt, length, unit, seconds, "A foot is exactly 0.3048 m.")


# Lesson 7


def _walk_to(station: int) -> str:
    return "4" * (8 - station) + "6" * (station - 8)


@check
def three_readings(attempt: Attempt) -> None:
    trial = attempt.run(inkey="565656565")
    count = sum("STATION" in row for row in trial.rows)
    trial.require(count == 3, f"the tape should have 3 readings, and it has {count}.")
    trial.require(
        re.findall(r"(\d+) LEFT", "\n".join(trial.display))[:1] == ["3"], "it should begin with 3 LEFT."
    )


@check
def close_miss(attempt: Attempt) -> None:
    for seed in (1, 2, 3):
        ore = int(attempt.run(seed=seed).machine["P"])
        for station in range(max(ore - 2, 1), min(ore + 2, 16) + 1):
            trial = attempt.run(inkey=_walk_to(station) + "0", seed=seed)
            word = ("ORE!", "CLOSE", "ROCK")[abs(station - ore)]
            trial._replace(given=f"When the ore is at {ore} and I dig at {station},").require(
                re.findall("ORE!|CLOSE|ROCK", trial.text) == [word], f"the one message should say {word}"
            )
