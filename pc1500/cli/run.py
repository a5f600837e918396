"""`pc1500 run`: a program from start to end. Exit 1 after an error, or for an unexpected tape."""

import argparse
import sys

from pc1500.analysis.suspicion import silent_habits
from pc1500.cli import options
from pc1500.files import InputError, read_standard_input, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import tell
from pc1500.machine import Machine
from pc1500.notice import Place, counted
from pc1500.operator.edge import cut_numbers
from pc1500.operator.keys import MAX_BYTES, Keys, lines_in, read_lines
from pc1500.operator.loading import read_loadable
from pc1500.terminal.running import Run
from pc1500.terminal.streams import say


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", metavar="PROGRAM", help="a listing, image or WAV, or a bundled name")
    parser.add_argument(
        "--keys", metavar="FILE", help="lines to type (default: the terminal or standard input)"
    )
    parser.add_argument(
        "--start", default="RUN", metavar="LINE", help="what starts it, such as 'RUN 100' or '<DEF>A'"
    )
    parser.add_argument(
        "--expect", metavar="TAPE.txt", help="compare the tape with this one; exit 1 if it differs"
    )
    explanation = "with --expect: ignore blanks, as for a tape typed from a paper"
    parser.add_argument("-w", "--ignore-spacing", action="store_true", help=explanation)
    options.add_machine(parser)
    options.add_pictures(parser)
    parser.add_argument("--wav", metavar="FILE", help="record the beeps")
    parser.add_argument("--time", action="store_true", help="say how long the real machine would have taken")
    parser.add_argument("--trace", action="store_true", help="show each statement with what it changed")
    parser.add_argument("--transcript", action="store_true", help="show each typed line, after its prompt")


def execute(args: argparse.Namespace) -> int:
    guard_outputs((args.program, args.keys, args.expect, args.reserve), (args.svg, args.png, args.wav))
    if args.ignore_spacing and not args.expect:
        raise InputError("-w says how to compare, so it needs --expect TAPE.txt")
    if args.expect and args.seed is None:
        args.seed = 0  # a tape can be expected only of a run that repeats
    machine = options.make_machine(args, read_loadable(args.program))
    for doubt in silent_habits(machine.image):
        tell(doubt.changed(text=doubt.worded(), place=Place(args.program), cure=None))
    run = Run(machine, args.program, _keys(args.keys), args.transcript)
    expected = options.tape_rows(args.expect) if args.expect else []
    if args.trace:
        from pc1500.operator.trace import trace

        trace(run.operator)
    cuts = cut_numbers(machine)
    try:
        has_failed = not run.work(args.start)
    finally:
        for notice in cuts.values():
            tell(notice)
        _keep_output(args, machine)
    if args.expect:
        from pc1500.render import diff

        printed, spacing = machine.tape.text().splitlines(), not args.ignore_spacing
        say(diff.report(expected, printed, spacing))
        has_failed |= not diff.agree(expected, printed, spacing)
        if left_out := _not_on_the_rows(machine):
            say(f"Not compared: {left_out}.")
    return int(has_failed)


def _not_on_the_rows(machine: Machine) -> str:
    left_out = ["the drawing"] if machine.tape.strokes() else []
    if shown := len(machine.display.history):
        left_out.append(f"{counted(shown, 'result')} on the display")
    return ", and ".join(left_out)


def _keys(path: str | None) -> Keys | None:
    """None if a person is there to type."""
    if path:
        return Keys(read_lines(path), path)
    if sys.stdin and sys.stdin.isatty():
        return None
    name = "standard input"
    return Keys(lambda: lines_in(read_standard_input(MAX_BYTES, "file of keys"), name), name)


def _keep_output(args: argparse.Namespace, machine: Machine) -> None:
    if args.time:
        say(f"The real machine would have taken about {machine.seconds:,.1f} s.")
    try:
        options.write_pictures(args, machine.tape)
    finally:
        if args.wav:
            from pc1500.formats.sound import to_wav

            write_file(args.wav, to_wav(machine.sounds))
