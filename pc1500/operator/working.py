"""The working of a statement: each part of its expressions in the order in which the machine takes them.

The statement is really carried out, with an onlooker at each part, and the machine is then put back.
So RND gives the number that it is about to give, and `A=1,B=A+1` sees the new A.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from basic.compiler.context import Context
from basic.compiler.expressions import Expression
from basic.compiler.operands import Operand
from basic.compiler.python import Code, function_for, python
from basic.errors import BasicError, Halt
from basic.numbers.arithmetic import as_basic_error, in_twelve_digits
from basic.numbers.values import Value
from basic.state.stops import Stop
from basic.syntax.keywords import token
from basic.syntax.tokens import tokenise
from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.inspection import literal
from pc1500.analysis.reading import Clause, clauses_of
from pc1500.files import InputError
from pc1500.formats.programs.listing import machine_codes
from pc1500.machine import LONGEST_TYPED_LINE, Machine
from pc1500.machine.capitals import capitals_outside_strings
from pc1500.operator.snapshot import Snapshot
from pc1500.tape import readable

KEPT_DIGITS = 10
_CARRIER = token("GOSUB")  # a bare expression is read as the argument of this
_WORKED = ("operation", "signed", "function", "variable", "constant", "number")
_ON_CASSETTE = ("csave", "csave_m", "print_tape")  # a recording in a folder could not be taken back
_BINDS_A_SIGN = ("+", "-", "*", "/", "^", "FUNCTION")


class Figure(NamedTuple):
    """A value as text, with its eleventh and twelfth digits apart."""

    kept: str
    guard: str = ""
    exponent: str = ""

    def __str__(self) -> str:
        return "".join(self)


class Stage(NamedTuple):
    """The statement as it stands, in which `part` now becomes `value`."""

    before: str
    part: str
    after: str
    value: Figure
    is_rounding: bool = False


class Working(NamedTuple):
    stages: list[Stage]
    outcome: str  # the statement with all its values, or as far as it got
    fault: str = ""


def of_next_statement(machine: Machine) -> Working:
    statement = machine.upcoming
    if not statement or statement.line_number is None or statement is machine.basic.routine:
        raise InputError("no statement comes next: press Step first, or type an expression")
    if statement.end == statement.start or not any(clauses_of(0, 0, statement.tokens)):
        return Working([], spelled(statement.tokens[statement.start :]))  # a stray token, or only a label
    clause = Clause(0, statement.line_number, statement.tokens, statement.start)
    after = statement.next.line
    line = machine.basic.program.line_around(after if statement.next.offset else after - 1)
    return _work(machine, clause, line, lambda site: site.code(clause.tree))


def of_text(machine: Machine, text: str) -> Working:
    """An expression or an assignment, with the variables as they are now."""
    if len(text) > LONGEST_TYPED_LINE:
        raise InputError(f"the machine takes at most {LONGEST_TYPED_LINE} characters at a time")
    tokens = tokenise(capitals_outside_strings(machine_codes(text).decode("latin-1")).encode("latin-1"))
    clause, line = Clause(0, 0, tokens, 0), machine.basic.program.start
    if clause.read_to == len(tokens) and not clause.is_broken:
        return _work(machine, clause, line, lambda site: site.code(clause.tree))
    clause = Clause(0, 0, _CARRIER + tokens, 0)
    if clause.is_broken or clause.read_to < len(clause.tokens):
        raise InputError(f"the machine cannot read {spelled(tokens).strip()!r} as one expression")
    return _work(machine, clause, line, lambda site: site.expression(clause.tree.children[0]).value, 1)


def figure(value: Value) -> Figure:
    if isinstance(value, bytes) or len(digits := value.normalize().as_tuple().digits) <= KEPT_DIGITS:
        return Figure(literal(value))
    power = 0 if -4 <= value.adjusted() < KEPT_DIGITS else value.adjusted()
    text, guards = f"{value.normalize().scaleb(-power):f}", len(digits) - KEPT_DIGITS
    return Figure(text[:-guards], text[-guards:], f"E{power: 03d}" if power else "")


def _work(
    machine: Machine, clause: Clause, line: int, code_of: Callable[[Context], Code], first_piece: int = 0
) -> Working:
    basic, sheet, fault = machine.basic, _Sheet(clause, first_piece), ""
    if not any(node.data in _WORKED for node in clause.nodes) or clause.kind in _ON_CASSETTE:
        return Working([], "".join(sheet.texts).strip())
    before = Snapshot(machine)
    try:
        machine.display.on_print = machine.display.on_write = None
        site = _WatchedSite(basic, line, clause.tokens, clause.start, clause.read_to)
        site.sheet = sheet
        in_twelve_digits(function_for(basic, code_of(site)))
    except (BasicError, ArithmeticError) as raised:
        error = raised if isinstance(raised, BasicError) else as_basic_error(raised)
        fault = f"ERROR {error.number}: {readable(error.cause)}"
    except Halt as halt:
        fault = readable(str(halt))
    except Stop:
        pass
    finally:
        before.restore()
    return Working(sheet.stages, "".join(sheet.texts).strip(), fault)


class _Sheet:
    """The statement's text, piece by piece, in which values take the places of their parts."""

    def __init__(self, clause: Clause, first_piece: int) -> None:
        self.stages: list[Stage] = []
        self._clause = clause
        self.texts = [""] * first_piece
        for piece in clause.pieces[first_piece:]:
            text = spelled(clause.tokens[piece.start : piece.end])
            is_between = piece.kind == text.strip() and text.endswith(" ") and any(self.texts)
            self.texts.append(f" {text}" if is_between and not self.texts[-1].endswith(" ") else text)

    def note(self, tree: Any, value: Value, is_rounding: bool = False) -> Value:
        span, texts, shown = self._clause.span(tree), self.texts, figure(value)
        part = "".join(texts[span.start : span.stop])
        if span and part != str(shown) and not _is_spelling_of(part, value):
            before, after = "".join(texts[: span.start]), "".join(texts[span.stop :])
            self.stages.append(Stage(before, part, after, shown, is_rounding))
            text = f"({shown})" if shown.kept.startswith("-") and self._is_bound(span) else str(shown)
            texts[span.start : span.stop] = [text] + [""] * (len(span) - 1)
        return value

    def _is_bound(self, span: range) -> bool:
        """Whether a minus sign here would be misread: -3^2 is not (-3)^2."""
        kinds = [piece.kind for piece in self._clause.pieces]
        return "^" in kinds[span.stop :][:1] or (span.start > 0 and kinds[span.start - 1] in _BINDS_A_SIGN)


def _is_spelling_of(text: str, value: Value) -> bool:
    """`.50` is 0.5 without any working, and so is `(0.5)`."""
    try:
        return Decimal(text.strip("()").replace(" ", "")) == value
    except ArithmeticError:
        return False


class _Watched(Expression):
    def __init__(self, tree: Any, sheet: _Sheet) -> None:
        self._tree, self._sheet = tree, sheet
        self._latest: Value = b""
        super().__init__(tree)

    @property
    def value(self) -> Code:
        return python("{}({})", self._finish, super().value)

    def _compile(self, tree: Any) -> Operand:
        """The operand loses its short cuts, which would pass the onlooker by."""
        operand = super()._compile(tree)
        return Operand(python("{}({})", partial(self._note, tree), operand.code), operand.type)

    def _note(self, tree: Any, value: Value) -> Value:
        self._latest = value
        return self._sheet.note(tree, value)

    def _finish(self, rounded: Value) -> Value:
        return rounded if rounded == self._latest else self._sheet.note(self._tree, rounded, is_rounding=True)


class _WatchedSite(Context):
    sheet: _Sheet

    def expression(self, tree: Any) -> Expression:
        return _Watched(tree, self.sheet)
