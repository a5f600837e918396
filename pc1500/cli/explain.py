"""`pc1500 explain`: one line of a program, or all of them."""

import argparse
import shutil

from pc1500.analysis.explain import explain
from pc1500.analysis.outline import Entry, Outline
from pc1500.files import InputError
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import machine_codes
from pc1500.formats.programs.program import read_program


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM", help="a listing, image or WAV, or a bundled name")
    parser.add_argument("line", metavar="LINE", nargs="?", help="a line number or a label (default: all)")


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.program], [])
    outline = Outline(read_program(args.program), args.program)
    lines = outline.lines if args.line is None else _chosen(outline, args.line, args.program)
    print("\n".join(explain(outline, lines, shutil.get_terminal_size((100, 24)).columns)).rstrip())
    return 0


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
