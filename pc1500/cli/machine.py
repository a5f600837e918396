"""`pc1500` with no command: the machine itself."""

import argparse
import os
import sys

from pc1500.cli import options
from pc1500.files.outputs import guard_outputs
from pc1500.machine import Machine
from pc1500.operator.loading import read_loadable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--load", metavar="PROGRAM", help="start with this program in memory")
    parser.add_argument(
        "--speed", choices=("real", "full"), default="real", help="on the full screen (default real)"
    )
    options.add_machine(parser)
    options.add_pictures(parser)
    parser.set_defaults(print_help=parser.print_help)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.load, args.reserve], [args.svg, args.png])
    machine = options.make_machine(args, read_loadable(args.load) if args.load else None)
    is_person = bool(sys.stdin) and sys.stdin.isatty()
    try:
        if is_person and _can_draw():
            return _full_screen(machine, args)
        return _line_by_line(machine, args, is_person)
    finally:
        if machine.tape.marks:
            options.write_pictures(args, machine.tape)


def _can_draw() -> bool:
    is_unicode = sys.stdout.isatty() and sys.stdout.encoding.lower() == "utf-8"
    return is_unicode and os.name == "posix" and os.environ.get("TERM") != "dumb"


def _full_screen(machine: Machine, args: argparse.Namespace) -> int:
    from pc1500.terminal.session import Session, work

    session = Session(machine)
    session.pace.is_real = args.speed == "real"
    try:
        work(session)
    finally:
        if sys.stdout.isatty():  # unless it has hung up
            print(machine.tape.text(), end="")  # the screen is gone, so the tape is left in the scrollback
    return 0


def _line_by_line(machine: Machine, args: argparse.Namespace, is_person: bool) -> int:
    from pc1500.terminal.lines import Teletype, piped_lines

    lines = [] if is_person else piped_lines()
    if is_person:
        print("Sharp PC-1500, line by line. /help gives help, /mode is the MODE key.", file=sys.stderr)
    elif not lines:
        args.print_help()
    teletype = Teletype(machine, is_person)
    teletype.work(lines)
    return int(teletype.has_failed)
