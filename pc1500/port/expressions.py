"""Expressions in Python: plain operators wherever they give the machine's answer, and else a helper."""

from basic.errors import BasicError
from basic.state.variables import STRING_SIZE
from pc1500.port import housekeeping
from pc1500.port.conditions import Binding, Source, Test
from pc1500.port.exactness import Kind, is_fraction
from pc1500.port.program import Program
from pc1500.port.quoting import literal
from pc1500.port.steps import Step
from pc1500.port.terms import COMPARISONS, LONGEST_STRING, Term

_FUNCTIONS = {
    "SQR": "sqrt", "LN": "log", "LOG": "log10", "EXP": "exp", "ABS": "abs", "SGN": "sign", "DEG": "deg",
    "DMS": "dms", "SIN": "sin", "COS": "cos", "TAN": "tan", "ASN": "asin", "ACS": "acos", "ATN": "atan",
    "RND": "rnd", "LEN": "len", "ASC": "asc", "VAL": "val", "CHR$": "char", "STR$": "text", "POINT": "point",
    "LEFT$": "left", "RIGHT$": "right", "MID$": "mid", "INKEY$": "inkey", "TIME": "clock", "INT": "floor",
    "^": "power",
}  # fmt: skip
_ARITHMETIC = {"+": Binding.SUM, "-": Binding.SUM, "*": Binding.PRODUCT, "/": Binding.PRODUCT}
_RELATIONS = {"=": "==", "<>": "!="}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_TOLERANCE = 1e-3  # ABS E is compared with so small a number only to end an iteration


def call(name: str, *arguments: str) -> str:
    return f"{name}({', '.join(arguments)})"


class Expressions:
    """For the expressions of one step, or of a line of DATA."""

    def __init__(self, program: Program, line: int, step: Step | None = None) -> None:
        self._program, self._line, self._step = program, line, step

    def text(self, term: Term) -> str:
        return self.source(term).text

    def number(self, term: Term) -> str:
        if term.is_string:
            raise BasicError(17)
        return self.text(term)

    def kind(self, term: Term) -> Kind:
        return self._program.exactness.kind(term, self._step)

    def not_ported(self, what: str, *terms: Term) -> str:
        """A call that stops the port, in place of what only the machine can do."""
        text = f"{what} is not ported, so the port stops if it comes here"
        self._program.note(text, "not ported", self._line)
        return call("not_ported", literal(what), *map(self.text, terms))

    def source(self, term: Term) -> Source:
        op, args = term.op, term.args
        if term.is_test:
            return self.test(term).source
        if op == "number":
            return Source(term.text)
        if op == "string":
            return Source(literal(term.text))
        if op == "variable":
            subscripts = f"[{', '.join(map(self.text, args))}]" if args else ""
            return Source(self._program.names.variable(term.text) + subscripts)
        if term.is_string:
            return self._string(term)
        if op == "negative":
            return Source("-" + self.source(args[0]).within(Binding.POWER), Binding.SIGN)
        if is_fraction(term):
            return Source(f"fraction({self.text(args[0])})")
        if op in _ARITHMETIC:
            return self._infix(args, op, _ARITHMETIC[op])
        return self._special(term) or self._call(term)

    def _infix(self, args: tuple[Term, ...], op: str, binding: Binding) -> Source:
        left, right = map(self.source, args)
        return Source(f"{left.within(binding)} {op} {right.within(binding + 1)}", binding)

    def _call(self, term: Term) -> Source:
        if term.op not in _FUNCTIONS:
            return Source(self.not_ported(term.op, *term.args))
        if term.op == "TIME":
            self._program.note(
                "TIME is the computer's clock, so it will differ from the machine's", "clock", self._line
            )
        return Source(call(_FUNCTIONS[term.op], *map(self.text, term.args)))

    def _special(self, term: Term) -> Source | None:
        op, args = term.op, term.args
        is_whole = all(self.kind(arg) <= Kind.WHOLE for arg in args)
        if op == "PI":
            return Source("pi")
        if op == "^" and ((args[0].number or 0) > 0 or self.kind(args[1]) <= Kind.WHOLE):
            base, exponent = (
                self.source(args[0]).within(Binding.ATOM),
                self.source(args[1]).within(Binding.SIGN),
            )
            blank = "" if all(arg.op == "number" or arg.is_scalar for arg in args) else " "
            return Source(f"{base}{blank}**{blank}{exponent}", Binding.POWER)
        if op in ("INT", "WHOLE") and is_whole:
            return self.source(args[0])
        if op == "INT" and args[0].op == "/" and all(self.kind(arg) <= Kind.WHOLE for arg in args[0].args):
            return self._infix(args[0].args, "//", Binding.PRODUCT)
        if op == "WHOLE":
            return Source(f"{'whole' if self.kind(args[0]) is Kind.INEXACT else 'int'}({self.text(args[0])})")
        if op in ("AND", "OR"):
            whole = tuple(Term("WHOLE", (arg,)) for arg in args)
            return self._infix(whole, *(("&", Binding.BIT_AND) if op == "AND" else ("|", Binding.BIT_OR)))
        if op == "NOT":
            return Source(f"~whole({self.text(args[0])})", Binding.SIGN)
        return housekeeping.source(self._program, self._step, term)

    # Strings

    def _string(self, term: Term) -> Source:
        if term.op == "+":
            return self._filled_in(term) or self._infix(term.args, "+", Binding.SUM)
        numbers = [arg.number for arg in term.args[1:]]
        counts = [int(each) for each in numbers if each is not None and 1 <= each <= LONGEST_STRING]
        if not counts or len(counts) < len(numbers):
            return self._call(term)
        first, count = (counts[0] - 1 if counts[1:] else 0), counts[-1]
        part = f"-{count}:" if term.op == "RIGHT$" else f"{first or ''}:{first + count}"
        return Source(f"{self.source(term.args[0]).within(Binding.ATOM)}[{part}]")

    def _filled_in(self, term: Term) -> Source | None:
        """Literals and simple values as an f-string."""
        pieces = _pieces(term)
        holes = [piece for piece in pieces if piece.op != "string"]
        if not 0 < len(holes) < len(pieces) or any(t.op == "string" for hole in holes for t in hole.walk()):
            return None
        text = ""
        for piece in pieces:
            if piece.op == "string":
                text += literal(piece.text)[1:-1].replace("{", "{{").replace("}", "}}")
            else:
                is_count = piece.op == "STR$" and self.kind(piece.args[0]) is Kind.COUNT
                hole = self.text(piece.args[0] if is_count else piece)
                if " " in hole or '"' in hole:
                    return None
                text += f"{{{hole}}}"
        return Source(f'f"{text}"')

    def longest(self, term: Term) -> int:
        """The most characters that a string can have."""
        if term.op == "+":
            return sum(map(self.longest, term.args))
        if term.op in ("LEFT$", "RIGHT$", "MID$"):
            return int(min(self.longest(term.args[0]), term.args[-1].number or LONGEST_STRING))
        if term.op == "STR$":
            return len("-32768") if self.kind(term.args[0]) is Kind.COUNT else STRING_SIZE
        if term.op == "variable":
            return self._program.lengths.get(term.text, STRING_SIZE)
        return len(term.text) if term.op == "string" else 1

    # Conditions

    def test(self, term: Term) -> Test:
        if term.op in COMPARISONS:
            return self._comparison(term.op, *term.args)
        if term.is_test and not term.args[1].is_steady:  # `and` and `or` might not work out the second
            sides = (self.source(arg).within(Binding.ATOM) for arg in term.args)
            return Test("", ((" & " if term.op == "AND" else " | ").join(sides),), is_bitwise=True)
        if term.is_test:
            return self.test(term.args[0]).joined(term.op.lower(), self.test(term.args[1]))
        if term.is_string:
            return self._comparison("<>", term, Term("string"))
        if self._program.rom == "a03" and term.op in ("AND", "OR", "NOT"):
            return Test("", (f"is_true({self.text(term)})",))
        return self._comparison(">" if self._program.rom == "a03" else "<>", term, Term("number", text="0"))

    def _comparison(self, op: str, left: Term, right: Term) -> Test:
        if _is_fixed(left) and not _is_fixed(right):
            op, left, right = _MIRRORED.get(op, op), right, left
        if op in _RELATIONS and left.is_steady:
            for one, other in (left, right), (right, left):
                if other == Term("INT", (one,)):
                    return Test(_RELATIONS[op], (f"fraction({self.text(one)})", "0"))
        if right.number == 0 and left.op == "-" and self.kind(left) is Kind.INEXACT:
            left, right = left.args
        is_loose = right.number == 0 or (left.op == "ABS" and 0 < (right.number or 0) <= _TOLERANCE)
        operands = tuple(
            f"rounded({self.text(side)})"
            if self.kind(side) is Kind.INEXACT and not is_loose
            else self.source(side).within(Binding.BIT_OR)
            for side in (left, right)
        )
        return Test(_RELATIONS.get(op, op), operands, is_listable=left.is_steady and right.is_steady)


def _is_fixed(term: Term) -> bool:
    return term.op == "string" or term.number is not None


def _pieces(term: Term) -> list[Term]:
    return [piece for arg in term.args for piece in _pieces(arg)] if term.op == "+" else [term]
