"""`pc1500 verify`: recompute the numbers and claims of the five papers."""

import argparse
import json
import os
import shutil
import sys

from pc1500.files import write_file
from pc1500.files.outputs import guard_outputs
from pc1500.verify import PAPERS, Row, verify
from pc1500.verify.rows import NEEDS_LISTING
from pc1500.verify.terminal import tally, to_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paper", metavar="PAPER", nargs="?", type=_paper, help=f"only one of {', '.join(PAPERS)}"
    )
    parser.add_argument(
        "--listing",
        metavar="FILE",
        default=os.environ.get("PC1500_LISTING"),
        help="the 1984 paper's text, or its listing (default: $PC1500_LISTING)",
    )
    parser.add_argument("--json", action="store_true", help="print the rows as a JSON list")
    parser.add_argument(
        "--html", metavar="FILE", help="also write a self-contained report, with tapes and plots"
    )


def _paper(name: str) -> str:
    """A paper by its name, or by any part of it that no other has: ma, 1959, gridding."""
    found = [key for key in PAPERS if name.lower().replace("-", "").replace("_", "") in key.replace("_", "")]
    if len(found) != 1:
        hint = ". The 1984 paper's text is given with --listing" if os.path.isfile(name) else ""
        raise argparse.ArgumentTypeError(
            f"{name!r} is not one paper; choose from {', '.join(found or PAPERS)}{hint}"
        )
    return found[0]


def execute(args: argparse.Namespace) -> int:
    args.listing = args.listing or None
    guard_outputs([args.listing], [args.html])
    rows: list[Row] = []
    for paper in [args.paper] if args.paper else PAPERS:
        rows += (found := verify(paper, args.listing))
        if not args.json:
            print(to_text(found, min(max(shutil.get_terminal_size((120, 0)).columns, 72), 150)), flush=True)
    if args.json:
        print(json.dumps([row._asdict() for row in rows], indent=2))
    else:
        print(f"{tally(rows)}.")
        if waiting := sum(row.reason == NEEDS_LISTING for row in rows):
            print(f"{waiting} need the 1984 listing: give the paper's text with --listing FILE.")
    if args.html:
        from pc1500.verify.report import to_html

        write_file(args.html, to_html(rows, args.listing))
        print("Wrote the report.", file=sys.stderr)
    return 0  # a refuted claim is a finding about a paper, not a failure of the command
