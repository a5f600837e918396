"""The gravity lesson: an operator who types the field book, and the port's view of each routine."""

import ast
from collections import deque
from functools import cache
from itertools import zip_longest

from basic.errors import BasicError, Halt
from pc1500.formats.programs.image import basic_lines
from pc1500.formats.programs.listing import to_listing
from pc1500.gravity import Program, differing_lines, edition, original, report, restore
from pc1500.gravity.judgement import Judgement
from pc1500.gravity.program import EDITION
from pc1500.gravity.routines import Routine, finished_routine, next_line_number, results_now, routine_at
from pc1500.gravity.table_2 import table_2_score
from pc1500.machine import Machine, State
from pc1500.tape import readable
from pc1500.web.fieldbook import Book
from pc1500.web.message import Json
from pc1500.web.terms import as_control
from programs.ma1984.errata import LINE_CHECKSUMS

_MOST_NAMED = 4
# Why an erratum may make no difference, by its line and what the scan has there.
_UNSEEN = {
    (1030, "N3-J"): "that statement runs only for a date in January or February of a leap year",
    (1320, "COSR"): "the scale R and the Moon's latitude B are both small angles, whose cosines are nearly 1",
}


def recognise(image: bytes) -> Program | None:
    """Which of the two gravity programs this is. One that keeps half of its lines still counts."""
    lines = set(basic_lines(image))
    ours = set(basic_lines(edition().image))
    if 2 * len(lines & ours) > len(ours):
        return edition()._replace(image=image)
    known = LINE_CHECKSUMS.keys() - differing_lines(image).keys()
    return original(image) if 2 * len(known) > len(LINE_CHECKSUMS) else None


class Lesson:
    """One run of a gravity program on one survey."""

    def __init__(self, machine: Machine, program: Program, book: Book) -> None:
        self.machine, self.program = machine, program
        self._cells = book.cells
        self._expected, self._remarks, self._cautions, self._is_table_1 = book.worked[program.coefficients]
        self.is_over = False
        self._stop: BasicError | Halt | None = None
        self._keys = deque(self._expected.keys)
        self._keys.popleft()  # RUN is the debugger's to type

    def next_line(self) -> str | None:
        """What to type now that the program has stopped; None if it is over, or waits for something else."""
        machine, waiting = self.machine, self._keys[0] if self._keys else None
        is_asking, has_stopped = machine.state is State.INPUT, machine.basic.suspended is not None
        if machine.error or not has_stopped:
            early = Halt(f"the program ended before {waiting} could be typed") if waiting else None
            self.is_over, self._stop = True, machine.error or early
        elif waiting and machine.state is not State.PAUSED and is_asking != (waiting == "CONT"):
            return self._keys.popleft()
        return None

    def has_finished(self, title: str) -> bool:
        """Whether the routine of this title has just finished; with no title, whether any has."""
        routine = finished_routine(self.machine, self.program)
        return routine is not None and title in ("", routine.title)

    def routines(self) -> list[Json]:
        """The routine that has just finished, if any, and the one that the next statement belongs to."""
        upcoming = routine_at(self.program, next_line_number(self.machine))
        both = ((finished_routine(self.machine, self.program), True), (upcoming, False))
        return [self._card(routine, is_finished) for routine, is_finished in both if routine]

    def comparison(self) -> Json:
        """Both tapes row by row, with `!` for a failure and `~` for a boundary case, and the verdict."""
        result = Judgement(self.machine, self.program, self._expected, self._stop)
        marks = {row.number: "~" if row.values else "!" for row in result.differences}
        pairs = zip_longest(map(readable, result.tape), result.port_tape)
        if isinstance(stop := self._stop, BasicError):
            words = [f"The machine stopped with {stop}: {readable(stop.cause)}."]
        elif stop:
            words = [f"The tapes cannot be compared: {stop}."]
        else:
            *details, last = report.verdict(result, as_control)
            words = [last, *details]
            if self._is_table_1:
                words.insert(
                    1, f"Table 2 of the paper: {table_2_score(result.tape)} values from the machine."
                )
        return {
            "program": self.program.name,
            "is_edited": self._is_edited(),
            "book": self._cells,
            "agree": result.agree,
            "words": [*words, *self._remarks],
            "cautions": [*self._unseen_errata(result), *self._cautions],
            "numbering": _numbering(self._expected.stations),
            "rows": [(ours, theirs, marks.get(number)) for number, (ours, theirs) in enumerate(pairs, 1)],
        }

    def _is_edited(self) -> bool:
        image = self.program.image
        return bool(differing_lines(image)) if self.program.name == "original" else image != edition().image

    def _unseen_errata(self, result: Judgement) -> list[str]:
        """Why the tapes agree although the listing still has some of the scan's faults."""
        if not result.agree or self.program.name != "original":
            return []
        return [
            f"Caution: line {line} still has {scanned} for {restored}, but this field book cannot show it: "
            f"{_UNSEEN.get((line, scanned), 'no result changes by more than the machine rounds away')}."
            for line, scanned, restored, *_ in restore(self.program.image).applied
        ]

    def _card(self, routine: Routine, is_finished: bool) -> Json:
        row, results = results_now(self.machine, self._expected, routine)
        return {
            "title": routine.title,
            "finished": is_finished,
            "lines": routine.lines,
            "basic": "".join(
                row
                for row in to_listing(self.program.image).splitlines(keepends=True)
                if any(first <= int(row.split()[0]) <= last for first, last in routine.lines)
            ),
            "book": self._cells,
            "formula": routine.formula,
            "function": f"programs.ma1984.{routine.function}",
            "python": _source(routine.function),
            "station": None if row is None else self._expected.stations[row],
            "results": [
                (name, expression, _digits(machine, 10), _digits(port, 13))
                for name, expression, machine, port in results
            ],
        }


def _numbering(stations: list[str]) -> str | None:
    """The programs number the points from 1 and know no names, which misleads if a name is another number."""
    points = list(enumerate(stations[1:-1], 1))
    others = [(number, name) for number, name in points if name != str(number)]
    if not others:
        return None
    named = ", ".join(f"{number} is station {name}" for number, name in others[:_MOST_NAMED])
    rest = ", and so on" if len(others) > _MOST_NAMED else ""
    return f"The tape numbers the points in the order of the rows, so {named}{rest}."


@cache
def _source(function: str) -> str:
    """The text of one of the port's functions. It is read, not imported, since that would need NumPy."""
    module, name = function.split(".")
    text = EDITION.with_name(f"{module}.py").read_text("utf-8")
    (node,) = (n for n in ast.parse(text).body if isinstance(n, ast.FunctionDef) and n.name == name)
    return f"{ast.get_source_segment(text, node)}\n"


def _digits(value: float | None, count: int) -> str | None:
    return None if value is None else f"{value:.{count}g}"
