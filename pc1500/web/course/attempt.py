"""A student's program, tried on a machine of its own with the keys and data that a check chooses."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from basic.errors import BasicError
from pc1500.files import InputError
from pc1500.formats.programs.listing import to_listing
from pc1500.machine import Machine, State
from pc1500.operator.keys import key_codes
from pc1500.operator.operator import KeyAwaited, Operator
from pc1500.study.recording import Witness
from pc1500.web.library import image_of_source

MOST_STEPS = 10_000
MOST_PAPER_MM = 1_000

_NUMBER = re.compile(r"-?\d+\.?\d*(?:E[- ]\d\d)?")
_DATA = re.compile(r"(?m)^(\d+ )DATA\b.*")  # READ finds it only at the start of a line
_ROWS_QUOTED = 12


class Miss(Exception):
    """Why a program is not yet right. A second argument is what the machine showed."""


def numbers_in(text: str) -> list[float]:
    return [float(number.replace(" ", "")) for number in _NUMBER.findall(text)]


def _words(row: str) -> list[str]:
    return re.findall("[A-Za-z]{2,}", row)


class Trial(NamedTuple):
    """One run that has come to its end."""

    given: str  # the start of a sentence, which says what the program was given
    machine: Machine
    display: list[str]  # what each PRINT showed
    tape: list[str]  # what each LPRINT printed, in one piece even where the paper's edge broke it

    @property
    def text(self) -> str:
        return "\n".join([*self.tape, *self.display])

    @property
    def rows(self) -> list[str]:
        """The rows of the tape that hold a number."""
        return [row for row in self.machine.tape.text().splitlines() if numbers_in(row)]

    def require(self, is_met: object, wish: str) -> None:
        if not is_met:
            parts = ("On the tape:", self.machine.tape.text().splitlines()), ("On the display:", self.display)
            rows = [row for title, part in parts if part for row in (title, *part[:_ROWS_QUOTED])]
            raise Miss(f"{self.given} {wish}", "\n".join(rows) or "It printed nothing.")

    def require_last(self, value: float, hint: str = "", within: float = 0) -> None:
        """The last number on the tape, or on the display if the tape has none."""
        last = (numbers_in("\n".join(self.tape)) or numbers_in(self.text))[-1:]
        self.require(
            last and abs(last[0] - value) <= within, f"the last number printed should be {value:.10g}. {hint}"
        )

    def require_column(self, values: Sequence[float], what: str, within: float = 0) -> None:
        """The last number in each row of the tape. Headings above them may hold numbers too."""
        rows = self.rows
        while len(rows) > len(values) and _words(rows[0]) not in ([], _words(rows[-1])):
            del rows[0]
        column = [numbers_in(row)[-1] for row in rows]
        self.require(
            len(column) == len(values)
            and all(abs(got - value) <= within for got, value in zip(column, values, strict=True)),
            f"the tape should have one row for each of {what}, "
            f"ending in {', '.join(f'{value:.10g}' for value in values)}.",
        )


class Attempt:
    def __init__(self, source: str, memory: str) -> None:
        self._memory, notes = memory, list[InputError]()
        try:
            self.image = image_of_source(source, notes)
        except InputError as error:
            raise Miss("The machine cannot store this program.", str(error)) from None
        if not self.image:
            raise Miss("The editor is empty. Press Start to get the starting program.")

    def run(self, *answers: object, data: str = "", inkey: str = "", seed: int = 1, times: int = 1) -> Trial:
        """Answer each INPUT in turn. `data` stands in for all the program's DATA. The last run counts."""
        typed = [str(answer) for answer in answers]
        setting = {"When I type": typed, "When I press": inkey, "With the DATA": data.split(",") * bool(data)}
        given = next((f"{how} {', '.join(what)}," for how, what in setting.items() if what), "In my run,")
        machine = Machine(self._memory, seed=seed, max_steps=MOST_STEPS, max_paper_mm=MOST_PAPER_MM)
        operator = Operator(machine, presses_enter=True)
        try:
            operator.load(self._with_data(data) if data else self.image)
        except BasicError:
            raise Miss(f"The program does not fit into the machine with {self._memory}.") from None
        machine.keyboard.queue.extend(key_codes("".join(f"{key}<NONE>" for key in inkey)))
        for _ in range(times):
            operator.driven = witness = Witness(machine)
            _work(operator, typed, given)
        display, tape = (
            [output.text.strip() for output in witness.outputs if output.device == device]
            for device in ("display", "tape")
        )
        return Trial(given + " in a second run," * (times > 1), machine, display, tape)

    def _with_data(self, data: str) -> bytes:
        listing, count = _DATA.subn(r"\1REM", to_listing(self.image))
        if not count:
            raise Miss("Please keep the DATA, so that I can try your program with other numbers.")
        return image_of_source(f"{listing}65279 DATA {data}\n", [])


def _work(operator: Operator, typed: list[str], given: str) -> None:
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
