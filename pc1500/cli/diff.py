"""`pc1500 diff`: compare two tapes."""

import argparse
import sys

from pc1500.cli.options import tape_rows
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
    tapes = tape_rows(args.expected), tape_rows(args.got)
    spacing = not args.ignore_spacing
    print(diff.report(*tapes, spacing))
    if is_alike := diff.agree(*tapes, spacing):
        print("Not compared: any drawing, and the display. A text file holds neither.", file=sys.stderr)
    return 0 if is_alike else 1
