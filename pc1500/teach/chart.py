"""A program's flow chart, in Graphviz's DOT language, and as SVG where Graphviz is installed.

Each routine is a chart of its own. A call or a jump to another only names it, so that few arrows cross.
"""

import re
import shutil
import subprocess
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from pc1500.files import InputError, printable
from pc1500.port.steps import Step
from pc1500.port.structure import Routine
from pc1500.teach.notes import Annotated, called, statement, written
from pc1500.teach.outline import title_of

PATIENCE = 60  # seconds for Graphviz

_BOX_WIDTH, _BOX_ROWS = 40, 6  # in characters: a chart is for the shape, and the listing for the detail
_QUESTION_WIDTH, _TITLE_WIDTH = 20, 36
_STYLE = """graph [fontname="Helvetica,Arial,sans-serif", fontsize=13, ranksep=0.25, nodesep=0.3];
node [fontname="Courier,monospace", fontsize=11, shape=box, style=filled, fillcolor=white, height=0.3];
edge [fontname="Helvetica,Arial,sans-serif", fontsize=10, arrowsize=0.7];"""
_OVAL = 'style="filled,rounded", fillcolor="#e9e7e1"'
_LOOKS = {
    "if": 'shape=diamond, margin=0.03, height=0.5, fillcolor="#fcebc4"',
    "switch": 'shape=diamond, margin=0.03, height=0.5, fillcolor="#fcebc4"',
    "next": 'shape=hexagon, margin=0.03, fillcolor="#fcebc4"',
    "gosub": 'peripheries=2, fillcolor="#e2ebf6"',
    "return": _OVAL,
    "end": _OVAL,
    "fault": 'style="filled,rounded", fillcolor="#f9dcd8"',
}
_STRAIGHT = ("do", "for", "input")
_COLUMNS = 4  # of routines, in the chart of a whole program


def whole_chart(program: Annotated, routines: Sequence[Routine]) -> str:
    rows = ["digraph program {", _STYLE]
    charts: list[_Chart] = []
    for index, routine in enumerate(routines):
        title = _quoted(textwrap.wrap(title_of(program, routine), _TITLE_WIDTH))
        rows += [f"subgraph cluster_{index} {{", f'label={title}; color="#b8b4aa";']
        charts.append(_Chart(program, routine, f"r{index}_"))
        rows += [*charts[-1].rows(), "}"]
    # Graphviz's own packing loses the arrows' labels, so unseen arrows stack the routines in columns.
    for above, below in zip(charts, charts[_COLUMNS:], strict=False):
        rows.append(f"{above.last} -> {below.start} [style=invis, minlen=3];")
    return "\n".join([*rows, "}\n"])


def routine_chart(program: Annotated, routine: Routine) -> str:
    return "\n".join(["digraph routine {", _STYLE, *_Chart(program, routine, "n").rows(), "}\n"])


def has_graphviz() -> bool:
    return shutil.which("dot") is not None


def drawn(charts: Sequence[str]) -> list[str]:
    """Each chart as SVG."""
    command = [shutil.which("dot") or "dot", "-Tsvg"]
    try:
        done = subprocess.run(
            command, input="".join(charts).encode(), capture_output=True, timeout=PATIENCE, check=True
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"Graphviz has not drawn the chart within the limit of {PATIENCE} s") from None
    except (OSError, subprocess.CalledProcessError) as error:
        said = (getattr(error, "stderr", b"") or b"").decode(errors="replace").strip() or str(error)
        raise InputError(f"Graphviz could not draw the chart: {printable(said[:200])}") from None
    return re.findall(r"(?s)<svg\b.*?</svg>\s*", done.stdout.decode(errors="replace"))


class _Chart:
    """One routine. Statements that simply follow each other share a box."""

    def __init__(self, program: Annotated, routine: Routine, prefix: str) -> None:
        self._program, self._routine, self._prefix = program, routine, prefix
        self._numbers = {step: number for number, step in enumerate(routine.steps)}
        self._ways = {step: _ways_on(step) for step in routine.steps}
        self._arrivals = Counter(other for ways in self._ways.values() for other, _ in ways)
        self._arrivals[routine.steps[0]] += 1
        self.start = self.last = f"{prefix}start"  # the names of its first node, and of the last one so far
        self._part = program.own_part(routine)  # the last that a label has named

    def rows(self) -> Iterator[str]:
        start, joined = self.start, set[Step]()
        yield f"{start} [label={_quoted([called(self._routine)])}, {_OVAL}];"
        yield f"{start} -> {self._name(self._routine.steps[0])};"
        for step in self._routine.steps:
            if step not in joined:
                box = self._box(step)
                joined.update(box)
                look = _LOOKS.get(step.kind, "shape=box")
                self.last = self._name(step)
                yield f"{self._name(step)} [label={self._label(box)}, {look}];"
                yield from self._arrows(self._name(step), box[-1])

    def _name(self, step: Step) -> str:
        return f"{self._prefix}{self._numbers[step]}"

    def _box(self, first: Step) -> list[Step]:
        box, part_at = [first], self._program.study.part_at
        while box[-1].kind in _STRAIGHT and len(self._ways[box[-1]]) == 1:
            step = box[-1].next[0]
            is_only_way = step.routine is self._routine and self._arrivals[step] == 1
            if not is_only_way or step.kind not in _STRAIGHT or part_at(step.line) != part_at(first.line):
                break
            box.append(step)
        return box

    def _label(self, box: list[Step]) -> str:
        step = box[0]
        if step.kind in _STRAIGHT:
            return _quoted(self._statements(box), r"\l")
        if step.kind == "gosub" and len(step.calls) == 1:
            routine = step.calls[0].routine
            part = self._program.own_part(routine)
            title = textwrap.wrap(part.title, _TITLE_WIDTH) if part else []
            return _quoted([f"{step.line} GOSUB {called(routine)}", *title])
        if step.kind in ("return", "end"):
            return _quoted([step.kind.upper()])
        if step.error:
            return _quoted([f"{step.line} ERROR {step.error.number}"])
        text = statement(step.clause)
        if step.kind == "if":
            text = f"IF {written(step.clause, step.clause.span(step.node))}"
        return _quoted(textwrap.wrap(f"{step.line} {text}", _QUESTION_WIDTH, max_lines=4, placeholder=" …"))

    def _statements(self, box: list[Step]) -> list[str]:
        """A row for each line, under the title of any part of the study that begins there."""
        clauses = dict.fromkeys(step.clause for step in box)
        rows = [
            f"{number} {':'.join(map(statement, same))}"
            for number, same in groupby(clauses, lambda clause: clause.number)
        ]
        if len(rows) > _BOX_ROWS:
            rows[_BOX_ROWS - 2 : -1] = ["…"]
        part = self._program.study.part_at(box[0].line)
        if part and part not in (self._part, self._program.own_part(self._routine)):
            rows.insert(0, f"[{part.title}]")
        self._part = part
        return [row if len(row) <= _BOX_WIDTH else row[: _BOX_WIDTH - 1] + "…" for row in rows]

    def _arrows(self, source: str, step: Step) -> Iterator[str]:
        labels: dict[Step, list[str]] = {}
        for other, label in self._ways[step]:
            labels.setdefault(other, []).append(label)
        for index, (other, words) in enumerate(labels.items()):
            if other.routine is self._routine:
                target = self._name(other)
            else:
                target = self.last = f"{source}_{index}"
                yield f"{target} [label={_quoted([f'to {called(other.routine)}'])}, {_OVAL}];"
            text = textwrap.shorten(", ".join(filter(None, words)), _QUESTION_WIDTH, placeholder=" …")
            yield (
                f"{source} -> {target} [label={_quoted([f' {text}'])}];" if text else f"{source} -> {target};"
            )


def _ways_on(step: Step) -> list[tuple[Step, str]]:
    """Each step that can follow, and when it does."""
    if step.kind == "input" and len(step.next) > 1 and not _runs_into(*step.next):
        labels = ["answered", "ENTER alone"]
    elif step.kind == "if":
        labels = ["yes", "no"]
    elif step.kind == "next":
        labels = [*("again" for _ in step.next[1:]), "done"]
    elif step.kind == "switch":
        labels = [*(f'"{case}"' if isinstance(case, str) else str(case) for case in step.cases), "other"]
    else:
        labels = [""]
    return list(zip(step.next, labels, strict=False))


def _runs_into(step: Step, other: Step) -> bool:
    """Whether only plain statements of its own line lead from one step to the other."""
    line, seen = step.line, set()
    while step is not other and step.kind == "do" and step.line == line and step not in seen:
        seen.add(step)
        step = step.next[0]
    return step is other


def _quoted(rows: Sequence[str], ending: str = r"\n") -> str:
    """A label in which nothing is special to DOT, which also reads &amp; and its like."""
    safe = (printable(row).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for row in rows)
    return '"' + "".join(row.replace("\n", " ") + ending for row in safe) + '"'
