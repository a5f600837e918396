"""`pc1500 mend`: exit 0 if the mended listing gives all the published values, and 1 if it does not."""

import argparse
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pc1500.cli.options import positive
from pc1500.files import printable, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.study.file import read_study
from pc1500.study.mend import Progress, mend, to_text
from pc1500.study.mend.mending import MAX_STEPS, SECONDS

_BAR, _REDRAW_SECONDS = 24, 0.2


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
    with _progress_bar() as report:
        mended = mend(study, args.listing, seconds=args.seconds, max_steps=args.max_steps, report=report)
    if args.output:
        write_file(args.output, mended.listing)
    print(to_text(mended))
    return 0 if mended.is_reproduced else 1


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None]]:
    """The bar shows the time used. The search often ends long before it is full."""
    drawn = 0.0

    def draw(progress: Progress) -> None:
        nonlocal drawn
        if sys.stderr.isatty() and time.monotonic() - drawn > _REDRAW_SECONDS:
            drawn = time.monotonic()
            row = f"[{'#' * round(_BAR * progress.share):{_BAR}}] {printable(progress.doing)}"
            print(
                f"\r{row[: shutil.get_terminal_size().columns - 1]}\x1b[K",
                end="",
                file=sys.stderr,
                flush=True,
            )

    try:
        yield draw
    finally:
        if drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
