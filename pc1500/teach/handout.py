"""One printable page: the listing with its notes, the port beside it, and the flow chart."""

import ast
from collections.abc import Iterator
from importlib import resources
from itertools import pairwise
from pathlib import Path

from pc1500.analysis.diagnosis import spelled
from pc1500.analysis.outline import Entry
from pc1500.notice import Notify, caution
from pc1500.port import Port, translate
from pc1500.study.file import Part
from pc1500.study.page import gap, picture, text
from pc1500.teach import chart
from pc1500.teach.notes import Annotated, Rows, line_or_lines
from pc1500.teach.outline import overview, summary, title_of
from pc1500.version import __version__

_HOW_TO_READ = (
    "The number beside a Python statement is its BASIC line. The port was written by a program, and works in "
    "binary floats; pc1500 compare says how closely it agrees with the machine."
)
_NO_GRAPHVIZ = "the handout has no flow chart, because Graphviz is not installed"


def handout(program: Annotated, note: Notify) -> str:
    study, name = program.study, Path(program.name).name
    machine = {"rom": study.rom, "memory": study.memory, "model": study.model}
    port = translate(program.outline.image, name, study.parts, study.names, starts=program.starts, **machine)
    title, style = text(study.title or name), resources.files(__package__) / "handout.css"
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<title>{title}</title><link rel="icon" href="data:,"><style>{style.read_text("utf-8")}</style>',
        f'</head><body><h1>{title}</h1><p class="aside">{text(study.citation)}</p>',
        *_facts(overview(program)),
        *_variables(program),
        f'<h2>The listing and its port</h2><p class="aside">{_HOW_TO_READ}</p>',
        *(gap(notice.worded()) for notice in port.notices),
        *_side_by_side(program, port),
        *_charts(program, note),
        f'<p class="aside">Made by pc1500 {__version__} from {text(name)}.</p></body></html>\n',
    ]
    return "\n".join(parts)


def _facts(rows: Rows, style: str = "facts") -> Iterator[str]:
    yield f'<dl class="{style}">'
    yield from (f"<div><dt>{text(heading)}</dt><dd>{text(words)}</dd></div>" for heading, words in rows)
    yield "</dl>"


def _variables(program: Annotated) -> Iterator[str]:
    if meanings := program.names():
        yield "<h2>Variables</h2>"
        yield from _facts(meanings, "names")


def _side_by_side(program: Annotated, port: Port) -> Iterator[str]:
    """The listing in its own order, cut where each function of the port begins."""
    source = port.source.split("\n")
    functions = [node for node in ast.parse(port.source).body if isinstance(node, ast.FunctionDef)]
    rows_from: dict[int, list[int]] = {}  # the port's rows, by the BASIC line at which their function starts
    starts = {name: line for line, name in port.functions.items()}
    line = program.outline.lines[0].number
    for node in functions:
        line = starts.get(node.name, line)
        rows_from.setdefault(line, []).extend(_code_rows(node, source))
    untold = program.parts_in(entry.number for entry in program.outline.lines)
    sections: dict[int, list[Entry]] = {start: [] for start in sorted(rows_from)}
    for entry in program.outline.lines:
        sections[max((start for start in sections if start <= entry.number), default=min(sections))].append(
            entry
        )
    for start, entries in sections.items():
        for routine in (each for each in program.routines if each.line == start):
            yield f"<h3>{text(title_of(program, routine))}</h3>"
            links = ("reached by", "loops", "calls", "goes on to")  # the rest is plain from the listing
            yield from _facts([row for row in summary(program, routine) if row[0] in links])
        for basic, python in _aligned(entries, rows_from[start], port):
            for part in [part for part in untold if any(part.holds(entry.number) for entry in basic)]:
                untold.remove(part)
                yield _note(part, is_titled=all(program.own_part(r) is not part for r in program.routines))
            left = [f"{entry.number} {spelled(entry.tokens).rstrip()}" for entry in basic]
            yield f'<div class="pair">{_code(left)}{_code([source[row - 1] for row in python])}</div>'
    inside = {row for node in functions for row in _all_rows(node)}
    rest = [row for number, row in enumerate(source, 1) if number not in inside and row]
    yield f'<h3>The rest of the port</h3><div class="rest">{_code(rest)}</div>'


def _all_rows(node: ast.stmt) -> range:
    return range(node.lineno, (node.end_lineno or node.lineno) + 1)


def _code_rows(function: ast.FunctionDef, source: list[str]) -> Iterator[int]:
    """Without the docstring and the comments, which only repeat the notes and the remarks beside them."""
    has_both = ast.get_docstring(function) and len(function.body) > 1
    docstring = _all_rows(function.body[0]) if has_both else ()
    for row in _all_rows(function):
        if row not in docstring and source[row - 1].strip()[:1] not in ("", "#"):
            yield row


def _aligned(entries: list[Entry], rows: list[int], port: Port) -> Iterator[tuple[list[Entry], list[int]]]:
    """Both texts in pieces that match. A cut is made only where neither text goes back across it."""
    place_of = {entry.number: place for place, entry in enumerate(entries)}
    mapped = [
        (at, place_of[port.lines[row]]) for at, row in enumerate(rows) if port.lines.get(row) in place_of
    ]
    cuts = [(0, 0)]
    for index in range(1, len(mapped)):
        last, first = max(place for _, place in mapped[:index]), min(place for _, place in mapped[index:])
        if last < first:
            while first - 1 > last and all(clause.kind == "rem" for clause in entries[first - 1].clauses):
                first -= 1  # a remark goes with what follows it
            cuts.append((first, mapped[index - 1][0] + 1))
    for (place, at), (next_place, next_at) in pairwise([*cuts, (len(entries), len(rows))]):
        yield entries[place:next_place], rows[at:next_at]


def _note(part: Part, is_titled: bool) -> str:
    title = f"<h4>{text(part.title)} <small>{line_or_lines(part.span)}</small></h4>" if is_titled else ""
    note = f"<p>{text(part.note)}</p>" if part.note else ""
    formula = f'<p class="formula">{text(part.formula.strip())}</p>' if part.formula else ""
    return f'<div class="note">{title}{note}{formula}</div>' if title or note or formula else ""


def _code(rows: list[str]) -> str:
    """Each row is an element, so that one which wraps can hang."""
    return "<pre>" + "".join(f"<span>{text(row)}\n</span>" for row in rows) + "</pre>"


def _charts(program: Annotated, note: Notify) -> Iterator[str]:
    yield '<h2 class="new-page">The flow chart</h2>'
    if not chart.has_graphviz():
        note(caution(_NO_GRAPHVIZ, "graphviz"))
        yield gap(f"{_NO_GRAPHVIZ.capitalize()}.")
        return
    pictures = chart.drawn([chart.routine_chart(program, routine) for routine in program.routines])
    yield '<div class="charts">'
    for routine, svg in zip(program.routines, pictures, strict=True):
        title = title_of(program, routine)
        yield f"<figure><figcaption>{text(title)}</figcaption>{picture(svg, title)}</figure>"
    yield "</div>"
