"""A student's program, tried on a machine of its own with the keys and data that a check chooses."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from basic.errors import BasicError
from pc1500.files import InputError
from pc1500.formats.programs.listing import to_listing
from pc1500.machine import Machine, State
from pc1500.notice import Notice
from pc1500.operator.keys import key_codes
from pc1500.operator.operator import KeyAwaited, Operator
from pc1500.operator.record import Record
from pc1500.web.library import image_of_source

MOST_STEPS = 10_000
MOST_PAPER_MM = 1_000

_NUMBER = re.compile(r"-?(?:(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d*)?|(?<![A-Za-z.])\.\d+)(?:E[- ]\d\d)?")
_DATA = re.compile(r"(?m)^(\d+ )DATA\b.*")  # READ finds it only at the start of a line
_ROWS_QUOTED = 12


class Miss(Exception):
    """Why a program is not yet right. A second argument is what the machine showed."""


def numbers_in(text: str) -> list[str]:
    """Each number as it is printed, without the commas and blanks that a mask puts in."""
    return [re.sub("[ ,]", "", number) for number in _NUMBER.findall(text)]


class Case(NamedTuple):
    """What a program is given in one run."""

    keys: tuple[str, ...] = ()  # an answer for each INPUT
    data: str = ""  # stands in for all the program's DATA
    press: str = ""  # keys for INKEY$
    seed: int = 1
    runs: int = 1  # the last one counts

    def __str__(self) -> str:
        """The start of a sentence, which says what the program was given."""
        parts = {"When I type": self.keys, "When I press": self.press}
        parts["With the DATA"] = self.data.split(",") if self.data else ()
        given = next((f"{how} {', '.join(what)}," for how, what in parts.items() if what), "In my run,")
        return f"{given} in a second run," if self.runs > 1 else given


class Printed(NamedTuple):
    """One row of output, in one piece even where the paper's edge broke it."""

    device: str  # "display" or "tape"
    text: str
    line: int | None


class Trial(NamedTuple):
    """One run that has come to its end."""

    given: str
    machine: Machine
    rows: list[Printed]

    @property
    def text(self) -> str:
        return "\n".join(row.text for row in self.rows)

    @property
    def paper(self) -> list[str]:
        """The rows of the tape, as the paper's edge breaks them."""
        return self.machine.tape.text().splitlines()

    def miss(self, wish: str) -> Miss:
        display = [row.text.strip() for row in self.rows if row.device == "display"]
        parts = ("On the tape:", self.paper), ("On the display:", display)
        rows = [row for title, part in parts if part for row in (title, *part[:_ROWS_QUOTED])]
        return Miss(f"{self.given} {wish}", "\n".join(rows) or "It printed nothing.")

    def require(self, is_met: object, wish: str) -> None:
        if not is_met:
            raise self.miss(wish)


class Attempt:
    def __init__(self, source: str, memory: str) -> None:
        self._memory, notes = memory, list[Notice]()
        try:
            self.image = image_of_source(source, notes)
        except InputError as error:
            raise Miss("The machine cannot store this program.", str(error)) from None
        if not self.image:
            raise Miss("The editor is empty. Press Start to get the starting program.")

    def run(self, case: Case) -> Trial:
        machine = Machine(self._memory, seed=case.seed, max_steps=MOST_STEPS, max_paper_mm=MOST_PAPER_MM)
        operator = Operator(machine, presses_enter=True)
        try:
            operator.load(self._with_data(case.data) if case.data else self.image)
        except BasicError:
            raise Miss(f"The program does not fit into the machine with {self._memory}.") from None
        machine.keyboard.queue.extend(key_codes("".join(f"{key}<NONE>" for key in case.press)))
        for _ in range(case.runs):
            operator.driven = record = Record(machine)
            _work(operator, case.keys, str(case))
        return Trial(str(case), machine, [Printed(*row[:3]) for row in record.rows])

    def _with_data(self, data: str) -> bytes:
        listing, count = _DATA.subn(r"\1REM", to_listing(self.image))
        if not count:
            raise Miss("Please keep the DATA, so that I can try your program with other numbers.")
        return image_of_source(f"{listing}65279 DATA {data}\n", [])


def _work(operator: Operator, typed: Sequence[str], given: str) -> None:
    """A game may be left waiting for a key. Any other program must take all the answers, and end."""
    machine = operator.machine
    fault = operator.follow(["RUN"])
    for answer in typed:
        if fault:
            break
        if machine.state is not State.INPUT:
            raise Miss(f"I want to type {', '.join(typed)}, but the program never asks for {answer}.")
        fault = operator.follow([answer])
    if fault and machine.basic.steps >= MOST_STEPS:
        raise Miss(f"{given} the program has not ended after {MOST_STEPS:,} statements.")
    if fault and not isinstance(fault, KeyAwaited):
        raise Miss(f"{given} the program stops with an error.", operator.explanation())
    if machine.state is State.INPUT:
        raise Miss(f"{given} line {machine.basic.previous_line} asks for more than the exercise gives it.")
