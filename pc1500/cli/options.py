"""Options that several commands share."""

import argparse
from typing import Any

from pc1500.files import write_file
from pc1500.machine import MAX_STEPS, Machine
from pc1500.machine.models import MEMORIES, MODELS, ROMS
from pc1500.machine.plotter import MAX_PAPER_MM
from pc1500.tape import Tape


def positive(text: str) -> int:
    if not text.isdecimal() or len(text) > 18 or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above zero")
    return int(text)


class _Hardware(argparse.Action):
    """Refuses a ROM that the model never had, in whichever order the two are named."""

    def __call__(
        self, parser: argparse.ArgumentParser, args: argparse.Namespace, value: Any, _: str | None = None
    ) -> None:
        setattr(args, self.dest, value)
        named = vars(args).setdefault("hardware_named", {})
        named[self.dest] = value
        only = MODELS[named.get("model", "pc1500")].only_rom
        if only and named.get("rom", only) != only:
            parser.error(f"--model {args.model} always has --rom {only}")


def add_memory(parser: argparse.ArgumentParser) -> None:
    """`--memory` and `--model`, which together say how much RAM there is."""
    parser.add_argument(
        "--memory", type=str.upper, choices=MEMORIES, default="8K", help="the RAM module (default 8K)"
    )
    parser.add_argument(
        "--model",
        type=lambda text: text.lower().replace("-", ""),
        choices=MODELS,
        default="pc1500",
        action=_Hardware,
        help="a pc1500a has 4K more, RAM at &7C00, and ROM a04 (default pc1500)",
    )


def add_rom(parser: argparse.ArgumentParser) -> None:
    explanation = "a03 (default), or the later a04, which differs in IF, NEXT and NOT"
    parser.add_argument(
        "--rom", type=str.lower, choices=ROMS, default="a03", action=_Hardware, help=explanation
    )


def add_max_steps(parser: argparse.ArgumentParser) -> None:
    explanation = f"stop after N statements without a typed line (default {MAX_STEPS:,})"
    parser.add_argument("--max-steps", type=positive, default=MAX_STEPS, metavar="N", help=explanation)


def add_machine(parser: argparse.ArgumentParser) -> None:
    """All that `make_machine` reads."""
    add_memory(parser)
    add_rom(parser)
    add_max_steps(parser)
    explanation = f"stop after MM millimetres of tape (default {MAX_PAPER_MM:,})"
    parser.add_argument("--max-paper", type=positive, default=MAX_PAPER_MM, metavar="MM", help=explanation)
    parser.add_argument(
        "--cassette", metavar="FOLDER", help="where CSAVE, CLOAD and the like keep their WAV files"
    )


def make_machine(args: argparse.Namespace) -> Machine:
    recorder = None
    if args.cassette:
        from pc1500.formats.programs.recorder import FolderRecorder

        recorder = FolderRecorder(args.cassette)
    return Machine(
        args.memory,
        args.rom,
        model=args.model,
        max_steps=args.max_steps,
        max_paper_mm=args.max_paper,
        recorder=recorder,
    )


def add_pictures(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--svg", metavar="FILE", help="draw the tape at true scale")
    parser.add_argument("--png", metavar="FILE", help="the same, as a bitmap")


def write_pictures(args: argparse.Namespace, tape: Tape) -> None:
    """One that cannot be written does not cost the other."""
    try:
        if args.svg:
            from pc1500.render.svg import to_svg

            write_file(args.svg, to_svg(tape))
    finally:
        if args.png:
            from pc1500.render.png import to_png

            write_file(args.png, to_png(tape))
