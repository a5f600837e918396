"""`pc1500 run`: the tape goes to standard output; the display and all messages go to standard error."""

import argparse
import sys

from pc1500.cli import options
from pc1500.cli.keys import FileKeys, TerminalKeys
from pc1500.cli.operator import FAILED, Operator, print_rows, say
from pc1500.files import write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import machine_codes
from pc1500.machine import Machine


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM", help="a listing, a token image or a cassette WAV")
    parser.add_argument(
        "--keys", metavar="FILE", help="lines to type (default: the terminal or standard input)"
    )
    parser.add_argument(
        "--start", default="RUN", metavar="LINE", help="what starts it, such as 'RUN 100' or '<DEF>A'"
    )
    parser.add_argument(
        "--inkey", default="", metavar="TEXT", help="the keys that INKEY$ finds, one to a call"
    )
    parser.add_argument(
        "--expect", metavar="TAPE.txt", help="compare the tape with this one; exit 1 if it differs"
    )
    options.add_machine(parser)
    options.add_pictures(parser)
    parser.add_argument("--wav", metavar="FILE", help="record the beeps")
    parser.add_argument("--time", action="store_true", help="say how long the real machine would have taken")
    parser.add_argument("--trace", action="store_true", help="show each statement with what it changed")


def execute(args: argparse.Namespace) -> int:
    guard_outputs((args.program, args.keys, args.expect), (args.svg, args.png, args.wav))
    machine = options.make_machine(args)
    options.load(machine, args.program, args.memory)
    machine.keyboard.queue.extend(machine_codes(args.inkey))
    keys = TerminalKeys() if not args.keys and sys.stdin and sys.stdin.isatty() else FileKeys(args.keys)
    if args.expect:
        from pc1500.render import diff

        expected = diff.read_tape(args.expect)
    operator = Operator(machine, keys, args.program)
    if args.trace:
        operator.trace()
    try:
        status = operator.work(machine_codes(args.start).decode("latin-1"))
    finally:
        _keep_output(args, machine, operator)
    if args.expect:
        printed = machine.tape.text().splitlines()
        say(diff.report(expected, printed))
        return status or (FAILED if diff.differences(expected, printed) else 0)
    return status


def _keep_output(args: argparse.Namespace, machine: Machine, operator: Operator) -> None:
    try:
        print_rows(operator.rows.rest())
    finally:
        options.write_pictures(args, machine.tape)
        if args.wav:
            from pc1500.formats.sound import to_wav

            write_file(args.wav, to_wav(machine.beeps))
        if args.time:
            say(f"The real machine would have taken about {machine.seconds:,.1f} s.")
