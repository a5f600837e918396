"""`pc1500 check`: exit 0 if nothing is found, and 1 if anything is."""

import argparse

from pc1500.analysis.check import check
from pc1500.analysis.outline import Outline
from pc1500.cli import options
from pc1500.files import printable
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.program import read_program


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM", help="a listing, image or WAV, or a bundled name")
    options.add_memory(parser)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.program], [])
    outline = Outline(read_program(args.program), args.program)
    findings = check(outline, args.memory)
    for finding in findings:
        print(*finding.rows(), sep="\n")
    errors = sum(finding.error is not None for finding in findings)
    counts = {"line": len(outline.lines), "error": errors, "doubt": len(findings) - errors}
    summary = ", ".join(f"{count} {word}{'s' * (count != 1)}" for word, count in counts.items())
    print(printable(f"{args.program}: {summary}"))
    return 1 if findings else 0
