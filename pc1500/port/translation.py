"""A whole listing as a Python module."""

import ast
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from basic.errors import BasicError
from basic.state.variables import LETTERS, short_name
from basic.syntax.tokens import spell
from pc1500.analysis.outline import Outline
from pc1500.files import InputError
from pc1500.machine import Machine
from pc1500.notice import Level, Notice, Place
from pc1500.port import runtime, source_map
from pc1500.port.blocks import Block, Line, walk
from pc1500.port.exactness import Exactness
from pc1500.port.expressions import STRING_LENGTH, Expressions, Unportable
from pc1500.port.functions import Functions
from pc1500.port.layout import INDENT, WIDTH, Layout, filled, wrapped
from pc1500.port.lowering import Lowering
from pc1500.port.names import FROM_MATH, Names
from pc1500.port.quoting import comment, docstring, literal
from pc1500.port.scope import Scope
from pc1500.port.statements import Statements
from pc1500.port.structure import Part, Routine, Structure
from pc1500.port.targets import data_of, label
from pc1500.port.terms import Term
from pc1500.tape import readable

_ROLES = {"run": "RUN", "subroutine": "GOSUB", "handler": "ON ERROR"}
_LONGEST_STRING = 80


@dataclass(frozen=True)
class Port:
    source: str
    lines: dict[int, int]  # the BASIC line of each Python line that has one
    functions: dict[int, str]  # the name of each function, by the BASIC line at which it starts
    dispatching: tuple[str, ...]  # the functions that needed a dispatch loop
    notices: list[Notice]


def translate(
    image: bytes,
    name: str = "program",
    parts: Iterable[Part] = (),
    names: Mapping[str, str] | None = None,
    *,
    starts: Iterable[int | str] = (),
    rom: str = "a03",
    memory: str = "8K",
    model: str = "pc1500",
) -> Port:
    """Write a program, as `read_program` gives it, in Python.

    `parts` and `names` are a study's notes. `starts` are lines or labels for RUN and GOTO, besides those
    that the program shows. `rom`, `memory` and `model` are those of the machine to agree with.
    """
    try:
        module = _Module(
            Outline(image, name), name, tuple(parts), names or {}, starts, Machine(memory, rom, model=model)
        )
        source = module.source()
        compile(source, "port", "exec")
    except InputError as error:
        raise InputError(error.cause, name) from None
    except (RecursionError, MemoryError, SyntaxError) as error:
        if isinstance(error, SyntaxError) and "too many" not in error.msg:
            raise
        raise InputError("its loops and conditions are nested too deeply for Python", name) from None
    functions = {routine.line: function for routine, function in reversed(module.names.functions.items())}
    notices = sorted(dict.fromkeys(module.functions.notices), key=lambda notice: notice.place.line or 0)
    dispatching = tuple(module.names.functions[routine] for routine in module.functions.dispatching)
    return Port(source, source_map.lines(source), dict(sorted(functions.items())), dispatching, notices)


class _Module:
    def __init__(
        self,
        outline: Outline,
        name: str,
        parts: tuple[Part, ...],
        meanings: Mapping[str, str],
        starts: Iterable[int | str],
        machine: Machine,
    ) -> None:
        self._outline, self._name, self._parts, self._machine = outline, name, parts, machine
        rom = machine.basic.rom
        self._meanings = {short_name(key.upper().removesuffix(")")): text for key, text in meanings.items()}
        structure = Structure(outline, parts, starts, rom)
        self._routines = structure.routines
        self._spans = {routine: _span(routine.lines, outline) for routine in self._routines}
        self.names = Names(outline, self._routines)
        self._data = {line.number: own for line in outline.lines if (own := data_of(line))}
        if len({clause.part for clause in outline.clauses if clause.kind in ("data", "read", "restore")}) > 1:
            raise InputError(
                "MERGE has joined programs that each have their own DATA; port them one at a time"
            )
        items = [item for items in self._data.values() for item in items if isinstance(item, Term)]
        pinned = {name for item in items for name in item.names() if "(" not in name}
        for alias, suffix in ("@(", ""), ("@$(", "$"):
            pinned.update(letter + suffix for letter in LETTERS if alias in outline.uses)

        program = Lowering(self._routines, rom)
        self._steps = [step for routine in self._routines for step in routine.steps]
        self._scope = Scope(program, pinned)
        self._globals = self._scope.globals & {
            *self._scope.names,
            *(n for item in items for n in item.names()),
        }
        terms = [*items, *(term for step in self._steps for term in step.values + step.targets)]
        self._arrays = sorted({name for term in terms for name in term.names() if name.endswith("(")})
        exactness = Exactness(self._routines, self._scope, items)
        self._python = Expressions(self.names, exactness, rom, self._figure, self._lengths())
        statements = Statements(program, self._scope, self.names, exactness, self._python, rom)
        statements.longest_item = max(
            (self._python.longest(item) for item in items if item.is_string), default=0
        )
        statements.has_state = bool(self._globals or self._arrays)
        self.functions = Functions(self._routines, statements, self._python)
        if structure.left_out:
            text = f"nothing reaches {_span(structure.left_out, outline)}, which the port leaves out"
            self.functions.notices.append(Notice(text, Level.REMARK, "unreached", Place(None, None)))

    def _figure(self, which: int) -> int:
        machine = self._machine
        try:
            machine.load(self._outline.image)
        except BasicError:
            raise Unportable("MEM or STATUS of a program that does not fit in memory") from None
        return int(machine.evaluate(f"STATUS {which}"))

    def _lengths(self) -> dict[str, int]:
        """Of the strings in each array."""
        lengths: defaultdict[str, int] = defaultdict(int)
        for step in (step for step in self._steps if step.word == "dim"):
            length = int(step.values[0].number or _LONGEST_STRING) if step.values else STRING_LENGTH
            lengths[step.targets[0].text] = max(lengths[step.targets[0].text], length)
        return lengths

    def source(self) -> str:
        meanings = {self.names.variable(name): text for name, text in self._meanings.items()}
        layout = Layout(self._remarks(), meanings)
        functions = [list(self._function(routine, layout)) for routine in self._routines]
        body = "\n\n\n".join(
            "\n".join(rows) for rows in [*functions, list(self._labels()), self._main()] if rows
        )
        top = [list(self._variables()), list(self._data_lists(body))]
        rest = "\n\n".join("\n".join(rows) for rows in top if rows) + "\n\n\n" + body
        notes = [
            f"{self._name}, ported from the BASIC of the Sharp PC-1500.",
            "The number beside a statement is its line in the listing.",
        ]
        head = "\n".join([*docstring(notes, WIDTH), "", *_imports(rest)])
        return _excused(
            f"{head}\n{'' if rest.startswith(chr(10)) else chr(10) * 2}{rest}".replace("\n\n\n\n", "\n\n\n")
            + "\n"
        )

    def _remarks(self) -> dict[int, list[str]]:
        """Each remark goes above the statement that it follows in its line, or else above the next."""
        written = {item.step.index for block in self.functions.bodies.values() for item in walk(block)}
        indexes, clauses = sorted(written), self._outline.clauses
        titled = {id(routine.part) for routine in self._routines}
        notes = []
        for part in (part for part in self._parts if id(part) not in titled):
            index = next(
                (at for at, clause in enumerate(clauses) if clause.number >= part.lines[0].start), None
            )
            notes += [
                (index, text) for text in (part.title, part.note, part.formula) if text and index is not None
            ]
        for index, clause in enumerate(clauses):
            if clause.kind == "rem":
                text = readable(spell(clause.tokens[clause.pieces[-1].end :]).decode("latin-1"))
                own = [at for at in indexes if at < index and clauses[at].number == clause.number]
                notes.append((own[0] if own else index, text))
        remarks: defaultdict[int, list[str]] = defaultdict(list)
        for index, text in notes if indexes else ():
            remarks[indexes[min(bisect_left(indexes, index), len(indexes) - 1)]].append(text)
        return remarks

    def _function(self, routine: Routine, layout: Layout) -> Iterator[str]:
        body = self.functions.bodies[routine]
        parameters = ", ".join(map(self.names.variable, self._scope.parameters(routine)))
        yield from wrapped(f"def {self.names.functions[routine]}({parameters}):", "", f"# {routine.line}")
        yield from (
            row and INDENT + row for row in docstring(self._description(routine), WIDTH - len(INDENT))
        )
        assigned = _assigned(body) & set(map(self.names.variable, self._globals))
        for row in filled(", ".join(sorted(assigned)), INDENT + "global ") if assigned else ():
            yield row.rstrip(",")
        yield from layout.rows(body, INDENT)

    def _description(self, routine: Routine) -> list[str]:
        ways = [word for role, word in _ROLES.items() if role in routine.roles]
        ways += [
            f"DEF {key.replace(' ', 'SPACE')}"
            for key in routine.starts
            if "key" in routine.roles and isinstance(key, str)
        ]
        facts = self._spans[routine]
        if routine.label and routine.label.strip() and "key" not in routine.roles:
            facts += f', labelled "{readable(routine.label)}"'
        facts += f", reached by {' or '.join(ways)}." if ways else "."
        facts = facts[0].upper() + facts[1:]
        if routine in self.functions.dispatching:
            facts += " Its jumps do not nest, so a dispatch loop chooses the next line."
        part = routine.part
        return [part.title.rstrip(".") + ".", part.note, part.formula, facts] if part else [facts]

    def _variables(self) -> Iterator[str]:
        """The globals and arrays, and then what a study says of the other variables."""
        variable, meanings = self.names.variable, dict(self._meanings)
        values = {name: '""' if "$" in name else "0" for name in sorted(self._globals)}
        for blank in "0", '""':
            plain = [variable(name) for name in values if values[name] == blank and name not in meanings]
            for row in filled(", ".join(plain), " " * (WIDTH // 4)) if plain else ():
                yield " = ".join([*row.strip(" ,").split(", "), blank])
        values = {name: value for name, value in values.items() if name in meanings}
        for name in self._arrays:
            arguments = [*(["globals()"] if name[0] == "@" else []), *(['""'] if "$" in name else [])]
            values[name] = f"{'Letters' if name[0] == '@' else 'Array'}({', '.join(arguments)})"
        for name, value in values.items():
            row = f"{variable(name)} = {value}"
            rows = comment(meanings.pop(name, ""), WIDTH - len(row) - 2)
            yield from [*rows, row] if len(rows) != 1 else [f"{row}  {rows[0]}"]
        for name, text in meanings.items():
            if name in self._scope.names:
                yield from comment(f"{variable(name)}: {text}", WIDTH)

    def _data_lists(self, body: str) -> Iterator[str]:
        if not any(step.word in ("read", "restore") for step in self._steps):
            return
        yield "data = Data({"
        self._python.step = None
        for number, items in self._data.items():
            texts = []
            for item in items:
                try:
                    if isinstance(item, BasicError):
                        raise item
                    is_fixed = all(t.op in ("number", "string", "negative", "PI") for t in item.walk())
                    texts.append(("" if is_fixed else "lambda: ") + self._python.text(item))
                except BasicError as error:
                    texts.append(f"BasicError({error.number}, {literal(error.cause)})")
                except Unportable as error:
                    texts.append(f"NotPorted({literal(str(error))})")
                    self.functions.note_unportable(str(error), number)
            row = f"{INDENT}{number}: [{', '.join(texts)}],"
            yield from (
                [row]
                if len(row) <= WIDTH
                else [f"{INDENT}{number}: [", *filled(", ".join(texts), INDENT * 2), f"{INDENT}],"]
            )
        if any(step.word == "restore" and step.values and step.values[0].is_string for step in self._steps):
            lines = {
                text: line.number
                for line in reversed(self._outline.lines)
                if (text := label(line)) is not None
            }
            yield "}, labels={"
            yield from filled(
                ", ".join(f"{literal(text)}: {number}" for text, number in reversed(lines.items())), INDENT
            )
        yield "})"

    def _labels(self) -> Iterator[str]:
        steps = [step for step in self._steps if step.word == "labels"]
        table = {
            text: start.routine for step in steps for text, start in zip(step.cases, step.calls, strict=True)
        }
        if steps:
            yield from wrapped(f"labels = Labels({self._table(table)})", "")

    def _table(self, routines: Mapping[str, Routine] | Mapping[str | int, Routine]) -> str:
        keys = {literal(key) if isinstance(key, str) else key: routine for key, routine in routines.items()}
        return (
            "{" + ", ".join(f"{key}: {self.names.functions[routine]}" for key, routine in keys.items()) + "}"
        )

    def _main(self) -> list[str]:
        starts = {start: routine for routine in self._routines for start in routine.starts}
        call = f"run(main, {self._table(starts)})" if starts else "run(main)"
        return ['if __name__ == "__main__":', *wrapped(call, INDENT)]


def _span(numbers: list[int], outline: Outline) -> str:
    """Such as "lines 10-50, 90". Lines of remarks, DATA or a lone GOTO do not break a run."""
    idle = ("rem", "data", "goto")
    others = [line.number for line in outline.lines if any(c.tree.data not in idle for c in line.clauses)]
    others = sorted(set(others) - set(numbers))
    runs: list[list[int]] = []
    for number in numbers:
        if runs and bisect_left(others, runs[-1][-1]) == bisect_left(others, number):
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ("lines " if numbers[1:] else "line ") + ", ".join("-".join(map(str, run)) for run in runs)


def _assigned(block: Block) -> set[str]:
    targets = (
        item.target if isinstance(item, Line) else item.header[4:].partition(" ")[0] for item in walk(block)
    )
    return {name for target in targets if "[" not in target for name in target.split(", ")}


def _imports(source: str) -> Iterator[str]:
    used = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
    if from_math := sorted(used.intersection(FROM_MATH)):
        yield from (f"from math import {', '.join(from_math)}", "")
    ours = sorted(used.intersection(runtime.__all__), key=lambda name: (name.islower(), name.lower()))
    row = f"from pc1500.port.runtime import {', '.join(ours)}"
    yield from (
        [row]
        if len(row) <= WIDTH
        else ["from pc1500.port.runtime import (", *(f"{INDENT}{name}," for name in ours), ")"]
    )


def _excused(source: str) -> str:
    """Tell a linter of each counter that is for what comes after its loop, or what the loop calls."""
    rows = source.split("\n")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.For) and isinstance(node.target, ast.Name) and node.target.id != "_":
            names = {each.id for part in node.body for each in ast.walk(part) if isinstance(each, ast.Name)}
            rows[node.lineno - 1] += "" if node.target.id in names else "  # noqa: B007"
    return "\n".join(rows)
