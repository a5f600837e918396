"""`pc1500 mend`: exit 0 if `verify` would call the study Reproduced with the errata added, and else 1."""

import argparse

from pc1500.cli.options import positive
from pc1500.cli.progress import progress_bar
from pc1500.files import write_file
from pc1500.files.outputs import guard_outputs
from pc1500.study.file import read_study
from pc1500.study.mend import mend, to_text
from pc1500.study.mend.mending import MAX_STEPS, SECONDS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY.toml", help="the listing, the keys and the published values")
    parser.add_argument("-o", "--output", metavar="OUT.bas", help="write the mended listing here")
    parser.add_argument("--listing", metavar="FILE", help="your copy of the study's listing")
    parser.add_argument(
        "--afresh", action="store_true", help="begin from the scan, without the study's errata"
    )
    parser.add_argument(
        "--seconds", type=positive, default=SECONDS, metavar="N", help="the time limit (default %(default)s)"
    )
    parser.add_argument(
        "--max-steps",
        type=positive,
        default=MAX_STEPS,
        metavar="N",
        help="the most statements in one run (default %(default)s)",
    )


def execute(args: argparse.Namespace) -> int:
    study = read_study(args.study)
    guard_outputs([study.name, study.listing, args.listing], [args.output])
    study = study._replace(errata=()) if args.afresh else study
    with progress_bar() as draw:
        mended = mend(
            study,
            args.listing,
            seconds=args.seconds,
            max_steps=args.max_steps,
            report=lambda each: draw(*each),
        )
    if args.output:
        write_file(args.output, mended.listing)
    print(to_text(mended))
    return 0 if mended.is_reproduced else 1
