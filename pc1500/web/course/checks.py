"""What a model answer cannot show in our own exercises: a layout, a game, or the memory that is used.

Each function has its exercise's name. It looks at what a program does, never at how it is written.
"""

import re
from collections.abc import Callable

from pc1500.tape import CELL_WIDTH, Text
from pc1500.web.course.attempt import Attempt, Case, Miss

Check = Callable[[Attempt], None]
CHECKS: dict[str, Check] = {}

_BLUE = 1


def check(function: Check) -> Check:
    CHECKS[function.__name__] = function
    return function


# Lessons 1 to 3


@check
def fourth_power(attempt: Attempt) -> None:
    """`^` and rounding go wrong at a few scattered numbers, so every one is tried."""
    for x in range(300, -301, -1):
        trial = attempt.run(Case((str(x),)))
        trial.require(x**4 in map(float, trial.numbers), f"the program should print {x**4}.")


@check
def wide_mask(attempt: Attempt) -> None:
    trial = attempt.run(Case(data="979849.28,-12.5,4.9183"))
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


@check
def upright_title(attempt: Attempt) -> None:
    trial = attempt.run(Case())
    trial.require(moon := trial.drawn(_BLUE), "the Moon's blue wave should still be drawn.")
    left, middle = moon[0][0], moon[0][1] - 40  # the plot's origin
    words = [Text._make([*word, (0, 0)]) for word in trial.machine.tape.words()]
    title = next((word for word in words if word.text.upper().startswith("HEIGHT")), None)
    if not title or title.rotation != 3:
        raise Miss("I find no word HEIGHT that runs up the paper. Put ROTATE 3 before its LPRINT.")
    _, top = title.position(len(title.text))
    if not (CELL_WIDTH * title.size <= title.x < left and middle - 70 <= title.y and top <= middle + 70):
        raise Miss("HEIGHT should stand between the frame and the left margin. GLCURSOR moves the pen there.")
    if any(word.rotation for word in words if word.x != title.x):
        raise Miss("The title is right, but other words are turned too. ROTATE 0 turns the writing back.")


# Lesson 7


def _pressed(keys: str) -> str:
    return "".join(f"{key}<NONE>" for key in keys)


def _walk_to(station: int) -> str:
    return "4" * (8 - station) + "6" * (station - 8)


@check
def three_readings(attempt: Attempt) -> None:
    trial = attempt.run(Case(inkey=_pressed("565656565")))
    count = sum("STATION" in row for row in trial.paper)
    trial.require(count == 3, f"the tape should have 3 readings, and it has {count}.")
    trial.require(re.findall(r"(\d+) LEFT", trial.text)[:1] == ["3"], "it should begin with 3 LEFT.")


@check
def close_miss(attempt: Attempt) -> None:
    for seed in (1, 2, 3):
        ore = int(attempt.run(Case(seed=seed)).machine["P"])
        for station in range(max(ore - 2, 1), min(ore + 2, 16) + 1):
            trial = attempt.run(Case(inkey=_pressed(_walk_to(station) + "0"), seed=seed))
            word = ("ORE!", "CLOSE", "ROCK")[abs(station - ore)]
            trial._replace(given=f"When the ore is at {ore} and I dig at {station},").require(
                re.findall("ORE!|CLOSE|ROCK", trial.text.upper()) == [word],
                f"the one message should say {word}",
            )
