"""`pc1500 explain`: a program's lines as the machine reads them, or its outline, flow chart and handout."""

import argparse
import shutil
from pathlib import Path

from pc1500.analysis.explain import explain
from pc1500.analysis.outline import Entry, Outline
from pc1500.cli.options import listing_of
from pc1500.files import InputError, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import machine_codes, tell
from pc1500.formats.programs.program import read_program
from pc1500.study.file import Study, read_study
from pc1500.study.findings import restored_image
from pc1500.teach import chart
from pc1500.teach.notes import Annotated
from pc1500.teach.outline import outline_text

_CHART_ENDINGS = (".svg", ".dot", ".gv", "")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "program",
        metavar="PROGRAM",
        help="a listing, image or WAV, a bundled name, or a STUDY.toml with notes",
    )
    add("line", metavar="LINE", nargs="?", help="a line number or a label (default: all)")
    add("--outline", action="store_true", help="say where the program starts and what each routine does")
    add("--chart", metavar="FILE", help="write the flow chart: FILE.dot, or FILE.svg with Graphviz")
    add("--html", metavar="FILE", help="write a handout: the listing with its notes, its port and the chart")
    add("--listing", metavar="FILE", help="for a study: your copy of its listing")


def execute(args: argparse.Namespace) -> int:
    is_study = args.program.lower().endswith(".toml")
    study = read_study(args.program) if is_study else Study("", None, ())
    _check_options(args, is_study)
    listing = listing_of(study, args.listing)
    guard_outputs([study.name or args.program, listing], [args.chart, args.html])
    image = restored_image(study, listing) if is_study else read_program(args.program)
    name = listing or args.program
    program = Annotated(Outline(image, name), name, study)
    lines = program.outline.lines if args.line is None else _chosen(program.outline, args.line, name)
    numbers, width = [line.number for line in lines], shutil.get_terminal_size((100, 24)).columns
    if not (args.outline or args.chart or args.html):
        notes = program.notes_before(numbers, width)
        print("\n".join(explain(program.outline, lines, width, notes, program.meanings)).rstrip())
        return 0
    if not (
        routines := [each for each in program.routines if set(numbers).intersection(program.lines(each))]
    ):
        raise InputError(f"line {args.line} is in no routine: it does nothing, or nothing reaches it", name)
    if args.outline:
        print("\n".join(outline_text(program, routines, width)).rstrip())
    if args.chart:
        dot = chart.whole_chart(program, routines)
        write_file(args.chart, chart.drawn([dot])[0] if _ending(args.chart) == ".svg" else dot)
    if args.html:
        from pc1500.teach.handout import handout  # late: it brings the translator

        write_file(args.html, handout(program, tell))
    return 0


def _check_options(args: argparse.Namespace, is_study: bool) -> None:
    if args.listing and not is_study:
        raise InputError("--listing goes with a study, whose name ends in .toml", args.program)
    if args.html and args.line:
        raise InputError("a handout shows the whole program; leave out LINE")
    if args.chart and _ending(args.chart) not in _CHART_ENDINGS:
        raise InputError(
            "a chart's name ends in .svg or .dot; Graphviz turns the second into others", args.chart
        )
    if args.chart and _ending(args.chart) == ".svg" and not chart.has_graphviz():
        raise InputError("SVG needs Graphviz's program dot; install that, or write a .dot file", args.chart)


def _ending(name: str) -> str:
    return Path(name).suffix.lower()


def _chosen(outline: Outline, wanted: str, name: str) -> list[Entry]:
    """Merged programs may each have a line of this number."""
    if not (wanted.isascii() and wanted.isdecimal() and len(wanted) < 10):
        label = machine_codes(wanted).strip(b'"')
        if line := outline.find(label, 0) or outline.find(label.upper(), 0):
            return [line]
        raise InputError(f"no line has the number or label {wanted!r}", name)
    if lines := [line for line in outline.lines if line.number == int(wanted)]:
        return lines
    nearest = sorted((line.number for line in outline.lines), key=lambda number: abs(number - int(wanted)))
    hint = f"; the nearest is {nearest[0]}" if nearest else ""
    raise InputError(f"there is no line {wanted}{hint}", name)
