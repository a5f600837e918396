"""`pc1500 verify`: check a study of anyone's listing, or the numbers and claims of the five papers."""

import argparse
import json
import os
import shlex
import shutil
import sys
from collections.abc import Iterable

from pc1500.cli.options import listing_of, positive
from pc1500.cli.progress import progress_bar
from pc1500.files import write_file
from pc1500.files.outputs import guard_outputs
from pc1500.machine import MAX_STEPS
from pc1500.papers import PAPERS, Row, verify
from pc1500.papers.rows import NEEDS_LISTING, our_faults
from pc1500.papers.terminal import tally, to_text
from programs.ma1984.errata import IMAGE_SHA256


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paper",
        metavar="STUDY.toml|PAPER",
        nargs="?",
        type=_paper,
        help=f"a study of a listing; or only one of the five papers: {', '.join(PAPERS)}",
    )
    parser.add_argument(
        "--listing",
        metavar="FILE",
        help="your copy of the study's listing, or of the 1984 paper's text (default there: $PC1500_LISTING)",
    )
    parser.add_argument("--json", action="store_true", help="print the findings as JSON")
    parser.add_argument(
        "--max-steps",
        type=positive,
        default=MAX_STEPS,
        metavar="N",
        help="the most statements in a study's run",
    )
    parser.add_argument(
        "--html", metavar="FILE", help="also write a self-contained report, with tapes and plots"
    )


def _paper(name: str) -> str:
    """A paper by its name, or by any part of it that no other has: ma, 1959, gridding."""
    if name.lower().endswith(".toml"):
        return name
    found = [key for key in PAPERS if name.lower().replace("-", "").replace("_", "") in key.replace("_", "")]
    if len(found) != 1:
        hint = (
            ". A study's name ends in .toml, and a listing is given with --listing"
            if os.path.isfile(name)
            else ""
        )
        raise argparse.ArgumentTypeError(
            f"{name!r} is not one paper; choose from {', '.join(found or PAPERS)}{hint}"
        )
    return found[0]


def execute(args: argparse.Namespace) -> int:
    return _papers(args) if args.paper in (None, *PAPERS) else _study(args)


def _study(args: argparse.Namespace) -> int:
    from pc1500.study import examine, page, read_study, report, views

    study = read_study(args.paper)
    listing = listing_of(study, args.listing)
    figures = [run.figure for run in study.runs if run.figure]
    guard_outputs([study.name, study.listing, listing, *figures], [args.html])
    for path in figures if args.html else ():
        page.figure(path)  # a bad one is refused before the work is done
    with progress_bar() as progress:
        findings = examine(study, listing, args.max_steps, progress=progress)
    print(json.dumps(views.to_json(findings), indent=2) if args.json else views.to_text(findings), flush=True)
    if args.html:
        command = ["pc1500", "verify", args.paper]
        command += ["--listing", listing] if listing and listing != study.listing else []
        command += ["--max-steps", str(args.max_steps)] if args.max_steps != MAX_STEPS else []
        more = _two_tapes(findings.image) if findings.image and findings.sha256 == IMAGE_SHA256 else ()
        write_file(args.html, report.to_html(findings, shlex.join([*command, "--html", "report.html"]), more))
        print("Wrote the report.", file=sys.stderr)
    return 0 if findings.is_reproduced else 1


def _two_tapes(image: bytes) -> Iterable[str]:
    """Only the 1984 program has a port of its own to stand beside it."""
    from pc1500.gravity import original
    from pc1500.papers.report import two_tapes

    return two_tapes(original(image))


def _papers(args: argparse.Namespace) -> int:
    args.listing = (os.environ.get("PC1500_LISTING") if args.listing is None else args.listing) or None
    guard_outputs([args.listing], [args.html])
    rows: list[Row] = []
    for paper in [args.paper] if args.paper else PAPERS:
        rows += (found := verify(paper, args.listing))
        if not args.json:
            print(to_text(found, min(max(shutil.get_terminal_size((120, 0)).columns, 72), 150)), flush=True)
    if args.json:
        print(json.dumps([row.record() for row in rows], indent=2))
    else:
        print(f"{tally(rows)}.")
        if waiting := sum(row.reason == NEEDS_LISTING for row in rows):
            print(f"{waiting} need the 1984 listing: give the paper's text with --listing FILE.")
    if args.html:
        from pc1500.papers.report import to_html

        write_file(args.html, to_html(rows, args.listing))
        print("Wrote the report.", file=sys.stderr)
    for fault in (faults := our_faults(rows)):
        print(f"pc1500: {fault}", file=sys.stderr)
    return 1 if faults else 0  # a refuted claim is a finding about a paper, not a failure of the command
