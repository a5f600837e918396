"""Options that several commands share."""

import argparse
import os
import re
from typing import TYPE_CHECKING, Any

from pc1500.files import InputError, read_bytes, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.sound_formats import RATES, SMALL_RATE
from pc1500.machine import MAX_STEPS, Machine
from pc1500.machine.models import MEMORIES, MODELS, ROMS
from pc1500.machine.plotter import MAX_PAPER_MM
from pc1500.operator.loading import Loadable, prepare
from pc1500.tape import Tape

if TYPE_CHECKING:
    from pc1500.study import Study


def positive(text: str) -> int:
    if not text.isdecimal() or len(text) > 18 or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above zero")
    return int(text)


def address(text: str) -> int:
    if not (found := re.fullmatch(r"(?i)(?:&H?|0X|\$)([0-9A-F]{1,4})|([0-9]{1,5})", text.strip())):
        raise argparse.ArgumentTypeError(f"{text!r} is not an address such as '&3C00', 0x3C00 or 15360")
    return int(found[1], 16) if found[1] else int(found[2])


def code(text: str) -> tuple[str, int | None]:
    """FILE@ADDRESS, or a file that names its own address."""
    path, mark, where = text.rpartition("@")
    if not mark or os.path.exists(text):
        return text, None
    if not where:
        raise argparse.ArgumentTypeError(f"no address follows the @; quote it, as in '{path}@&5000'")
    return path, address(where)


def rate(text: str) -> int:
    spellings = {each: hertz for hertz in RATES for each in (str(hertz), f"{hertz / 1000:g}")}
    if not (hertz := spellings.get(text.lower().removesuffix("hz").removesuffix("k").strip())):
        raise argparse.ArgumentTypeError(f"{text!r} is not one of {', '.join(map(str, RATES))}")
    return hertz


def add_rate(parser: argparse.ArgumentParser) -> None:
    explanation = "samples to the second in a cassette's WAV: 10000 (default), 44100 or 48000"
    parser.add_argument("--rate", type=rate, metavar="HZ", help=explanation)


class _Hardware(argparse.Action):
    """Notes what the user has named, and refuses a ROM that the model never had."""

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
        "--memory",
        type=str.upper,
        choices=MEMORIES,
        default="8K",
        action=_Hardware,
        help="the RAM module (default 8K)",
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
    add_rate(parser)
    parser.add_argument(
        "--new", type=address, metavar="ADDRESS", help="type NEW with this address first, such as '&3C00'"
    )
    parser.add_argument("--reserve", metavar="FILE", help="load the function keys from this RESERVE file")
    explanation = "load machine code there, as in 'sort.bin@&5000'; may be given several times"
    parser.add_argument("--code", type=code, action="append", metavar="FILE@ADDRESS", help=explanation)
    explanation = "the keys that INKEY$ finds, one to a call; name others as in '<F1>' or '<ENTER>'"
    parser.add_argument("--inkey", default="", metavar="TEXT", help=explanation)
    explanation = "choose what RANDOM throws (default: 0 for a script, and new dice for a person)"
    parser.add_argument("--seed", type=int, metavar="N", help=explanation)


def make_machine(args: argparse.Namespace, program: Loadable | None = None) -> Machine:
    """With the program, if there is one, in its memory."""
    recorder = None
    if args.cassette:
        from pc1500.formats.programs.recorder import FolderRecorder

        recorder = FolderRecorder(args.cassette, args.rate or SMALL_RATE)
    elif args.rate:
        raise InputError("--rate is for the WAV files of --cassette FOLDER")
    is_named = "memory" in vars(args).get("hardware_named", ())
    machine = Machine(
        program.memory if program and not is_named else args.memory,
        args.rom,
        model=args.model,
        seed=args.seed,
        max_steps=args.max_steps,
        max_paper_mm=args.max_paper,
        recorder=recorder,
    )
    prepare(machine, program, args.new, args.reserve, args.inkey)
    for path, start in args.code or ():
        from pc1500.formats.programs.code import load_code

        guard_outputs([path], [vars(args).get(output) for output in ("svg", "png", "wav")])
        load_code(machine, path, start)
    return machine


def listing_of(study: "Study", given: str | None) -> str | None:
    """The file of a study's listing. For the 1984 study, $PC1500_LISTING is the last resort."""
    if path := given or study.listing:
        return path
    from programs.ma1984.errata import IMAGE_SHA256

    return os.environ.get("PC1500_LISTING") if study.sha256 == IMAGE_SHA256 else None


def tape_rows(path: str) -> list[str]:
    """The rows of a tape that is kept as text."""
    from pc1500.formats.pictures import is_picture
    from pc1500.render import diff

    data = read_bytes(path, diff.LIMIT, "tape")
    if is_picture(data):
        raise InputError("is a picture; `pc1500 read --tape` gives its rows as text", path)
    return diff.rows_in(data, path)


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
