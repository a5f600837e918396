"""A student's program, tried on a machine of its own with the keys and data that an exercise chooses."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from basic.errors import BasicError
from basic.syntax.tokens import lines_of
from pc1500.files import InputError
from pc1500.formats.programs.deck import MemoryRecorder
from pc1500.formats.programs.listing import to_listing
from pc1500.machine import Machine, State
from pc1500.operator.operator import KeyAwaited
from pc1500.operator.record import Device, Record, strings_with_digits
from pc1500.study.file import Run
from pc1500.study.reader import Manner, Reader
from pc1500.study.words import number_of
from pc1500.tape import Point, Stroke
from pc1500.web.library import image_of_source

MOST_STEPS = 50_000
MOST_PAPER_MM = 3_000

_NUMBER = re.compile(r"-?(?:(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d*)?|(?<![A-Za-z.])\.\d+)(?:E[- ]\d\d)?")
_DATA = re.compile(r"(?m)^(\d+ )DATA\b.*")  # READ finds it only at the start of a line
_ROWS_QUOTED = 12


class Miss(Exception):
    """Why a program is not yet right. A second argument is what the machine showed."""


def numbers_in(text: str) -> list[str]:
    """Each number as it is printed, without the commas and blanks that a mask puts in."""
    return [re.sub("[ ,]", "", number) for number in _NUMBER.findall(text)]


class Case(NamedTuple):
    """What a program is given in one run. The first three are as in a study."""

    keys: Sequence[str] = ()
    start: str = "RUN"
    inkey: str = ""
    data: str = ""  # stands in for all the program's DATA
    twice: bool = False  # the second run counts
    seed: int = 1
    manner: Sequence[bool] = Manner()  # just when the keys are pressed

    @property
    def run(self) -> Run:
        return Run(tuple(self.keys), start=self.start, inkey=self.inkey)

    def __str__(self) -> str:
        """The start of a sentence, which says what the program was given."""
        actions = {
            "start with": "" if self.start == "RUN" else self.start,
            "press": ", ".join(re.findall(r"<\w+>|.", self.inkey.replace("<NONE>", ""))),
            "type": ", ".join(filter(None, self.keys)),
        }
        done = " and ".join(f"{verb} {what}" for verb, what in actions.items() if what)
        given = f"When I {done}," if done else "In my run,"
        if self.data:
            given = f"{given} with the DATA {self.data}," if done else f"With the DATA {self.data},"
        return f"{given} in a second run," if self.twice else given


class Printed(NamedTuple):
    """One row of output, in one piece even where the paper's edge broke it."""

    device: str
    text: str
    statement: tuple[int | None, int]  # its line and column
    numbers: list[str]  # but for those in a label, such as "TABLE 2"
    is_cut: bool  # by a mask, or by the display's edge

    @property
    def layout(self) -> str:
        """Its words, with a # where each number stands."""
        return "".join(re.findall("[A-Za-z]+|#", _NUMBER.sub("#", self.text.replace("#", ""))))


class Trial(NamedTuple):
    """One run that has come to its end."""

    given: str
    machine: Machine
    rows: list[Printed]
    is_asking: bool  # an INPUT still waits, as in a program that asks for the next case for ever

    @property
    def text(self) -> str:
        return "\n".join(row.text for row in self.rows)

    @property
    def numbers(self) -> list[str]:
        return [number for row in self.rows for number in row.numbers]

    @property
    def paper(self) -> list[str]:
        """The rows of the tape, as the paper's edge breaks them."""
        return self.machine.tape.text().splitlines()

    def drawn(self, pen: int) -> list[Point]:
        """Each step of the pen's paths, in the order in which they were drawn."""
        marks = self.machine.tape.marks
        return [
            (round(x + (to_x - x) * step / steps), round(y + (to_y - y) * step / steps))
            for path in (mark.points for mark in marks if isinstance(mark, Stroke) and mark.colour == pen)
            for (x, y), (to_x, to_y) in pairwise(path)
            for steps in [max(abs(to_x - x), abs(to_y - y), 1)]
            for step in range(steps + 1)
        ]

    def miss(self, wish: str) -> Miss:
        display = list(dict.fromkeys(row.text.strip() for row in self.rows if row.device == Device.DISPLAY))
        parts = ("On the tape:", self.paper), ("On the display:", display)
        rows = [row for title, part in parts if part for row in (title, *part[:_ROWS_QUOTED])]
        return Miss(f"{self.given} {wish}", "\n".join(rows) or "It printed nothing.")

    def require(self, is_met: object, wish: str) -> None:
        if not is_met:
            raise self.miss(wish)


class _Marker(Reader):
    def press(self, line: str) -> None:
        if self.machine.state is State.READY and number_of(line) is not None:
            raise Miss(f"I want to type {line}, but the program never asks for it.")
        super().press(line)


class Attempt:
    def __init__(self, source: str, machine: dict[str, str]) -> None:
        """`machine` has the memory, and perhaps the model and the ROM."""
        self._kind = machine
        try:
            self.image = image_of_source(source, [])
        except InputError as error:
            raise Miss("The machine cannot store this program.", str(error)) from None
        if not self.image:
            raise Miss("The editor is empty. Press Start to get the starting program.")
        strings = {string for line in lines_of(self.image) for string in strings_with_digits(line.tokens)}
        self._labels = sorted((each for each in strings if re.search("[A-Za-z]", each)), key=len)[::-1]

    def run(self, case: Case) -> Trial:
        memory, model, rom = self._kind["memory"], self._kind["model"], self._kind["rom"]
        machine = Machine(
            memory,
            rom,
            model=model,
            seed=case.seed,
            max_steps=MOST_STEPS,
            max_paper_mm=MOST_PAPER_MM,
            recorder=MemoryRecorder(),
        )
        try:
            machine.load(self._with_data(case.data) if case.data else self.image)
        except BasicError:
            raise Miss(f"The program does not fit into the machine with {memory}.") from None
        for _ in range(2 if case.twice else 1):
            marker = _Marker(machine, case.run, Manner(*case.manner), has_all=lambda: False)
            _work(marker, case)
        return Trial(str(case), machine, self._rows(marker.record), machine.state is State.INPUT)

    def _with_data(self, data: str) -> bytes:
        listing, count = _DATA.subn(r"\1REM", to_listing(self.image))
        if not count:
            raise Miss("Please keep the DATA, so that I can try your program with other numbers.")
        try:
            return image_of_source(f"{listing}65279 DATA {data}\n", [])
        except InputError as error:
            raise Miss("I cannot put my own DATA into this program.", error.cause) from None

    def _rows(self, record: Record) -> list[Printed]:
        rows: list[Printed] = []
        for output in record.outputs:
            bare = output.text
            for label in self._labels:
                bare = bare.replace(label, " ")
            statement = output.line, output.column
            row = Printed(output.device, output.text, statement, numbers_in(bare), bool(output.places))
            if output.continues and row.device == Device.TAPE and rows:
                last = rows.pop()
                text, numbers = f"{last.text} {row.text}", last.numbers + row.numbers
                row = Printed(row.device, text, last.statement, numbers, last.is_cut or row.is_cut)
            rows.append(row)
        return rows


def _work(operator: Reader, case: Case) -> None:
    """Type all the keys. After the last, a menu or a game may be left waiting for a key."""
    machine, keys = operator.machine, operator.keys
    try:
        fault = keys.play(operator, case.start)
    except InputError as error:
        if error.line or machine.state is not State.INPUT:
            raise Miss(f"{case} the machine does not take my keys.", error.cause) from None
        return
    if fault and machine.basic.steps >= MOST_STEPS:
        raise Miss(f"{case} the program has not ended after {MOST_STEPS:,} statements.")
    if isinstance(fault, KeyAwaited) and any(case.keys[keys.line_number :]):
        raise Miss(f"{case} line {machine.basic.previous_line} waits for a key, and I cannot type the rest.")
    if fault and not isinstance(fault, KeyAwaited):
        raise Miss(f"{case} the program stops with an error.", operator.explanation())
