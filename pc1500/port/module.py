"""The text of a port, from its docstring to its last line."""

import ast
from collections.abc import Iterator, Mapping, Sequence

from basic.errors import BasicError
from basic.state.variables import short_name
from pc1500.port import remarks, runtime
from pc1500.port.blocks import Block, Line, walk
from pc1500.port.expressions import Expressions
from pc1500.port.functions import body_of
from pc1500.port.layout import INDENT, WIDTH, Layout, filled, wrapped
from pc1500.port.names import FROM_MATH
from pc1500.port.program import Program
from pc1500.port.quoting import comment, docstring, literal
from pc1500.port.structure import Part, Routine
from pc1500.port.targets import labels_of
from pc1500.port.terms import Term

_IMPORT_WIDTH = 88  # what tools that sort imports expect, unless they are told otherwise


class Module:
    def __init__(self, program: Program, parts: Sequence[Part], meanings: Mapping[str, str]) -> None:
        self._program, self._names = program, program.names
        self._meanings = {short_name(key.upper().removesuffix(")")): text for key, text in meanings.items()}
        self._bodies = {routine: body_of(routine, program) for routine in program.routines}
        self.dispatching = [routine for routine, body in self._bodies.items() if body.dispatches]
        written = {item.step.index for body in self._bodies.values() for item in walk(body.block)}
        own = program.scope.names - program.globals
        by_python_name = {self._names.variable(n): text for n, text in self._meanings.items() if n in own}
        self._layout = Layout(remarks.placed(program, parts, written), by_python_name)

    def source(self, name: str) -> str:
        functions = _joined([*map(self._function, self._bodies), self._labels(), self._main()], 2)
        data = list(self._data())
        top = _joined([self._variables(), iter(data)], 1)
        rest = f"{top}\n\n\n{functions}" if top else f"\n{functions}"
        used = {node.id for node in ast.walk(ast.parse(rest)) if isinstance(node, ast.Name)}
        introduction = docstring(remarks.introduction(self._program, name, used), WIDTH)
        return "\n".join([*introduction, "", *_imports(used), "", rest, ""])

    def _function(self, routine: Routine) -> Iterator[str]:
        program, variable = self._program, self._names.variable
        body, parameters = self._bodies[routine], list(map(variable, program.scope.parameters(routine)))
        head = f"def {self._names.functions[routine]}({', '.join(parameters)}):"
        yield from wrapped(head, "", f"# {routine.line}")
        description = remarks.description(program, routine, body.dispatches)
        yield from (row and INDENT + row for row in docstring(description, WIDTH - len(INDENT)))
        if shared := sorted(_assigned(body.block).intersection(map(variable, program.globals))):
            yield from (row.rstrip(",") for row in filled(", ".join(shared), INDENT + "global "))
        yield from self._layout.function(body.block, parameters)

    def _variables(self) -> Iterator[str]:
        """The globals and arrays, and then the meanings that found no room beside a statement."""
        program, variable, meanings = self._program, self._names.variable, self._meanings
        for name, figure in program.figures.items():
            yield f"{name} = {figure}  # as on the machine that this port was made for"
        values = {name: '""' if "$" in name else "0" for name in sorted(program.globals)}
        for blank in "0", '""':
            plain = [variable(name) for name in values if values[name] == blank and name not in meanings]
            for row in filled(", ".join(plain), " " * (WIDTH // 3)) if plain else ():
                yield " = ".join([*row.strip(" ,").split(", "), blank])
        values = {name: value for name, value in values.items() if name in meanings}
        for name in program.arrays:
            blank = '""' if "$" in name else ""
            values[name] = (
                f"Array({blank})" if name[0] != "@" else f"Letters(globals(){blank and ', '}{blank})"
            )
        for name, value in values.items():
            row = f"{variable(name)} = {value}"
            rows = comment(meanings.get(name, ""), WIDTH - len(row) - 2)
            yield from [*rows, row] if len(rows) != 1 else [f"{row}  {rows[0]}"]
        for name, text in self._layout.meanings.items():
            yield from comment(f"{name}: {text}", WIDTH)

    def _data(self) -> Iterator[str]:
        steps = [step for step in self._program.steps if step.word in ("read", "restore")]
        if not steps:
            return
        yield "data = Data({"
        for number, items in self._program.data.items():
            listed = ", ".join(self._item(item, number) for item in items)
            if len(row := f"{INDENT}{number}: [{listed}],") <= WIDTH:
                yield row
            else:
                yield from [f"{INDENT}{number}: [", *filled(listed, INDENT * 2), f"{INDENT}],"]
        if any(value.is_string for step in steps for value in step.values):
            labels = labels_of(self._program.outline).items()
            yield "}, labels={"
            yield from filled(", ".join(f"{literal(text)}: {line.number}" for text, line in labels), INDENT)
        yield "})"

    def _item(self, item: Term | BasicError, line: int) -> str:
        if isinstance(item, BasicError):
            return f"BasicError({item.number}, {literal(item.cause)})"
        is_fixed = all(term.op in ("number", "string", "negative", "PI") for term in item.walk())
        return ("" if is_fixed else "lambda: ") + Expressions(self._program, line).text(item)

    def _labels(self) -> Iterator[str]:
        if steps := [step for step in self._program.steps if step.word == "labels"]:
            pairs = (pair for step in steps for pair in zip(step.cases, step.calls, strict=True))
            table = self._table({text: start.routine for text, start in pairs})
            yield from wrapped(f"labels = Labels({table})", "")

    def _main(self) -> Iterator[str]:
        starts = {start: routine for routine in self._program.routines for start in routine.starts}
        yield 'if __name__ == "__main__":'
        yield from wrapped(f"run(main, {self._table(starts)})" if starts else "run(main)", INDENT)

    def _table(self, routines: dict[str | int, Routine]) -> str:
        keys = {literal(key) if isinstance(key, str) else key: routine for key, routine in routines.items()}
        return "{" + ", ".join(f"{key}: {self._names.functions[each]}" for key, each in keys.items()) + "}"


def _joined(sections: list[Iterator[str]], blank_rows: int) -> str:
    return ("\n" * (1 + blank_rows)).join(filter(None, map("\n".join, sections)))


def _assigned(block: Block) -> set[str]:
    targets = (item.target if isinstance(item, Line) else item.counter for item in walk(block))
    return {name for target in targets if "[" not in target for name in target.split(", ")}


def _imports(used: set[str]) -> Iterator[str]:
    if from_math := sorted(used.intersection(FROM_MATH)):
        yield from (f"from math import {', '.join(from_math)}", "")
    ours = sorted(used.intersection(runtime.__all__), key=lambda name: (name.islower(), name.lower()))
    if len(row := f"from pc1500.port.runtime import {', '.join(ours)}") <= _IMPORT_WIDTH:
        yield row
    else:  # the closing comma keeps a formatter from joining them
        yield from ["from pc1500.port.runtime import (", *(f"{INDENT}{name}," for name in ours), ")"]
