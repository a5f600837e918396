"""Whether two transcripts agree: in what they show and print, in what they draw, and in how they end."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from pc1500.port.compare import tokens
from pc1500.port.compare.alignment import Aligner
from pc1500.port.compare.labels import Strings
from pc1500.port.compare.numbers import Number, Rule
from pc1500.port.compare.process import Script
from pc1500.port.compare.scripts import of_script
from pc1500.port.compare.tokens import Token
from pc1500.port.compare.transcript import Ending, Row, Transcript
from pc1500.tape import Stroke, Tape, Text

PEN_SLACK = 1  # motor steps, since a coordinate is cut to a whole step


class Terms(NamedTuple):
    """What holds for every run of one listing beside one port."""

    script: Script
    strings: Strings
    rule: Rule
    numbers_only: bool = False


class Gap(NamedTuple):
    share: float  # of the machine's number, or the gap itself where that is 0
    machine: Token
    port: Token


class Judgement:
    """`drifts` says how far rounding moves the port's tokens, by their indexes."""

    def __init__(
        self, terms: Terms, machine: Transcript, port: Transcript, drifts: Mapping[int, Decimal] = {}
    ) -> None:
        self.terms, self.machine, self.port, self._drifts = terms, machine, port, drifts
        self.left = tokens.of_listing(machine.rows, terms.strings, machine.has_looked)
        self.results = sum(not token.is_optional for token in self.left if token.number)
        has_words = not terms.numbers_only and any(not token.is_optional for token in self.left)
        self.has_results = bool(self.results) or has_words
        if terms.script.is_ours:
            self.left, self.right = tokens.exactly(machine.rows), tokens.exactly(port.rows)
            self.has_results |= self.has_drawing
        else:
            titles = {row.text.strip() for row in machine.rows if row.is_early}
            strings = terms.strings._replace(results=terms.strings.results - titles)
            self.right = of_script(port.rows, terms.script.source, strings)
        if terms.numbers_only:
            self.left, self.right = (
                [token for token in side if token.number] for side in (self.left, self.right)
            )
        self._excuse_menu()
        if machine.ending is Ending.PRINT and not terms.script.is_ours:
            self._excuse_endless_output()
        self.pairs, self.differences = Aligner(self.left, self.right, self._same).align()

    @property
    def agrees(self) -> bool:
        return self.has_results and not self.differs and self.machine.ending is not Ending.LIMIT

    @property
    def differs(self) -> bool:
        """A machine that we stopped has not had its say, so the port may go on beyond it."""
        if self.machine.ending is Ending.LIMIT:
            return any(None not in difference for difference in self.differences)
        return bool(self.differences or self.drawing_fault) or not self.end_alike

    @property
    def end_alike(self) -> bool:
        machine, port = self.machine, self.port
        if self.terms.script.is_ours:
            return (machine.ending, machine.error) == (port.ending, port.error)
        if machine.ending is Ending.PRINT:
            return port.ending is not Ending.FAILED
        return port.ending is not Ending.LIMIT and (machine.ending is Ending.FAILED) == (
            port.ending is Ending.FAILED
        )

    @property
    def first_row(self) -> Row | None:
        """The machine's row in the first difference, if it has one there."""
        at = self.differences[0][0] if self.differences else None
        return None if at is None else self.machine.rows[self.left[at].row]

    @property
    def has_drawing(self) -> bool:
        return bool(_strokes(self.machine.tape))

    @cached_property
    def drawing_fault(self) -> str:
        """The first mark that is not where the machine put it. A script has none to compare."""
        if not (self.machine.tape and self.port.tape):
            return ""
        for number, (ours, theirs) in enumerate(
            zip_longest(_strokes(self.machine.tape), _strokes(self.port.tape)), 1
        ):
            if not (ours and theirs and ours.colour == theirs.colour and _are_near(ours, theirs)):
                return f"stroke {number}: the machine draws {_path(ours)}, and the port {_path(theirs)}"
        words = [[Text(*word) for word in side.words()] for side in (self.machine.tape, self.port.tape)]  # type: ignore[arg-type]
        for word, other in zip(*words, strict=False):
            if len(word.text) != len(other.text):
                break  # what follows a longer number lies elsewhere
            if word[2:5] != other[2:5] or max(abs(word.x - other.x), abs(word.y - other.y)) > PEN_SLACK:
                return (
                    f"{word.text!r}: the machine writes it {_setting(word)}, and the port {_setting(other)}"
                )
        return ""

    @cached_property
    def gaps(self) -> list[Gap]:
        """One for each two numbers that stand side by side, whether they agree or not."""
        gaps = []
        for i, j in [*self.pairs, *self.differences]:
            if i is not None and j is not None and (numbers := self.numbers(i, j)):
                gap, held = self.terms.rule.gap(*numbers), abs(numbers[0].held)
                gaps.append(Gap(float(gap / held if held else gap), self.left[i], self.right[j]))
        return gaps

    def numbers(self, i: int | None, j: int | None) -> tuple[Number, Decimal] | None:
        """The numbers of these two tokens, if both are numbers."""
        ours, theirs = (
            None if at is None else side[at].number for side, at in ((self.left, i), (self.right, j))
        )
        return (ours, theirs.held) if ours and theirs else None

    def _same(self, i: int, j: int) -> bool:
        device = self.port.rows[self.right[j].row].device
        if device and device != self.machine.rows[self.left[i].row].device:
            return False
        numbers = self.numbers(i, j)
        return not numbers or self.terms.rule.agrees(*numbers, self._drifts.get(j, Decimal(0)))

    def _excuse_menu(self) -> None:
        """While both wait for a key, the port may show the same rows more often than the machine did."""
        if self.machine.ending is self.port.ending is Ending.INKEY:
            known, rows = {row.text.strip() for row in self.machine.rows}, self.port.rows
            last_new = max((at for at, row in enumerate(rows) if row.text.strip() not in known), default=-1)
            first = max(last_new + 1, sum(not row.is_asking for row in self.machine.rows))
            self.right = [token for token in self.right if token.row < first]

    def _excuse_endless_output(self) -> None:
        """A script may stop where the machine only repeats itself, or go on where we stopped the machine."""
        rows = self.machine.rows
        first_seen = {row.text: at for at, row in reversed(list(enumerate(rows)))}
        last_new = max(first_seen.values(), default=0)
        self.left = [
            token._replace(is_optional=token.is_optional or token.row > last_new) for token in self.left
        ]
        count = sum(bool(token.number) for token in self.left if not rows[token.row].is_asking)
        numbers = [at for at, token in enumerate(self.right) if token.number and not token.is_optional]
        self.right = self.right[: numbers[count]] if len(numbers) > count else self.right


def _strokes(tape: Tape | None) -> list[Stroke]:
    return [mark for mark in tape.marks if isinstance(mark, Stroke)] if tape else []


def _are_near(ours: Stroke, theirs: Stroke) -> bool:
    if len(ours.points) != len(theirs.points):
        return False
    pairs = zip(ours.points, theirs.points, strict=True)
    return all(max(abs(x - u), abs(y - v)) <= PEN_SLACK for (x, y), (u, v) in pairs)


def _path(stroke: Stroke | None) -> str:
    if not stroke:
        return "nothing"
    return (
        f"{len(stroke.points)} points from {stroke.points[0]} to {stroke.points[-1]} with pen {stroke.colour}"
    )


def _setting(word: Text) -> str:
    return f"at ({word.x}, {word.y}) with CSIZE {word.size}, COLOR {word.colour} and ROTATE {word.rotation}"
