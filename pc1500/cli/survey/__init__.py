"""`pc1500 survey STEP`: the companion papers, as steps that chain from one table to the next.

Each step is a module here with `configure(parser)` and `execute(args) -> exit status`. The work is done
in `pc1500.survey`.
"""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import TextIO

from pc1500.files import printable
from pc1500.notice import Level, Notice

STEPS = {
    "project": "longitude and latitude to Gauss-Krueger or other metres, back again, or into another zone",
    "normal": "normal gravity from the 1959 tables: look up stations, or print a table",
    "scale": "gravity from the readings of a meter whose scale value changes in segments",
    "anomaly": "free-air and Bouguer anomalies from position, height and gravity",
    "terrain": "terrain corrections from a digital elevation model",
    "grid": "scattered stations to a regular grid, a contour map and a symbol map",
}


def configure(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(dest="step", metavar="STEP", required=True)
    for name, text in STEPS.items():
        import_module(f"{__name__}.{name}").configure(steps.add_parser(name, help=text, description=text))


def execute(args: argparse.Namespace) -> int:
    """Run the step, and then give its notices on standard error, where no table scrolls them away."""
    notices: list[Notice] = []
    args.note = notices.append
    try:
        return int(import_module(f"{__name__}.{args.step}").execute(args))
    finally:  # what was assumed may be why it failed
        for notice in sorted(notices, key=lambda notice: -notice.level):
            print(emphasised(f"pc1500: {printable(notice)}", notice, sys.stderr), file=sys.stderr)


def emphasised(text: str, notice: Notice, stream: TextIO) -> str:
    """The text of anything worse than a remark is bold on a terminal."""
    is_plain = notice.level is Level.REMARK or not stream.isatty() or os.name == "nt" or os.getenv("NO_COLOR")
    return text if is_plain else f"\x1b[1m{text}\x1b[0m"


@contextmanager
def progress(total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield `advance(count)`, which moves a bar: on a terminal only, once the work has taken a second."""
    if not (sys.stderr.isatty() and find_spec("tqdm")):
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=f" {unit}", delay=1, leave=False) as bar:
        yield bar.update
