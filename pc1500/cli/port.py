"""`pc1500 port`: a listing as Python."""

import argparse
import os
import sys

from pc1500.cli.options import add_memory, add_rom, listing_of
from pc1500.files import InputError, printable, streams, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.program import read_program
from pc1500.notice import Level
from pc1500.port import Port, port_study, translate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program", metavar="LISTING|STUDY.toml", help="a listing, image or WAV, a bundled name, or a study"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write the port here, not to standard output")
    parser.add_argument("--listing", metavar="FILE", help="your copy of the study's listing")
    parser.add_argument(
        "--start",
        metavar="LINE",
        action="append",
        default=[],
        help="a further line or label at which you mean to start the program, as with RUN 500",
    )
    add_memory(parser)
    add_rom(parser)


def execute(args: argparse.Namespace) -> int:
    port, output = _port(args), args.output or "-"
    write_file(output, port.source)
    for notice in port.notices:
        level = "warning" if notice.level is Level.CAUTION else "note"
        print(printable(f"pc1500: {level}: {notice.worded()}"), file=sys.stderr)
    if streams.descriptor(output) != streams.STDOUT:
        count, loops = len(port.functions), len(port.dispatching) or "none"
        print(
            printable(
                f"Wrote {output}: {count} function{'s' if count > 1 else ''}, {loops} with a dispatch loop."
            )
        )
    return 0


def _port(args: argparse.Namespace) -> Port:
    starts = [int(each) if each.isdecimal() and len(each) < 10 else each.strip('"') for each in args.start]
    if args.program.lower().endswith(".toml"):
        from pc1500.study import read_study

        if named := vars(args).get("hardware_named"):
            raise InputError(f"--{next(iter(named))} is for a listing; a study names its own machine")
        study = read_study(args.program)
        listing = listing_of(study, args.listing)
        guard_outputs([study.name, study.listing, listing], [args.output])
        return port_study(study, listing, starts)
    if args.listing:
        raise InputError("--listing is for a study, whose name ends in .toml")
    guard_outputs([args.program], [args.output])
    name, image = os.path.basename(args.program), read_program(args.program)
    return translate(image, name, starts=starts, rom=args.rom, memory=args.memory, model=args.model)
