"""`pc1500 diff`: compare two tapes."""

import argparse

from pc1500.files.outputs import guard_outputs
from pc1500.render import diff


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expected", metavar="A", help="the expected tape, as text")
    parser.add_argument("got", metavar="B", help="the tape to check")
    parser.add_argument(
        "-w", "--ignore-spacing", action="store_true", help="ignore blanks, as for a tape typed from a paper"
    )


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.expected, args.got], [])
    tapes = diff.read_tape(args.expected), diff.read_tape(args.got)
    spacing = not args.ignore_spacing
    print(diff.report(*tapes, spacing))
    return 1 if diff.differences(*tapes, spacing) else 0
