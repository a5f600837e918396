"""`pc1500 compare`: a listing's output beside a port's. Exit 0 if they agree, and 1 if not."""

import argparse
import json
import shlex
import sys

from pc1500.cli import options
from pc1500.cli.progress import progress_bar
from pc1500.files import write_file
from pc1500.files.outputs import guard_outputs
from pc1500.machine import MAX_STEPS
from pc1500.notice import as_option
from pc1500.operator.keys import read_lines
from pc1500.port.compare import compare, views
from pc1500.port.compare.numbers import DIGITS
from pc1500.port.compare.process import SECONDS
from pc1500.study import read_study

_USUAL = {"start": "RUN", "inkey": "", "cases": 0, "seed": 0, "digits": DIGITS, "numbers_only": False}
_USUAL |= {"seconds": SECONDS, "max_steps": MAX_STEPS}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("program", metavar="LISTING|STUDY.toml", help="the BASIC, or a study with the keys of its runs")
    add("port", metavar="PORT.py", help="from `pc1500 port`, or any script that uses input() and print()")
    add("--keys", metavar="FILE", help="the lines to type into a listing")
    add("--start", default="RUN", metavar="LINE", help="what starts it, such as 'RUN 100' or '<DEF>A'")
    add("--inkey", default="", metavar="TEXT", help="the keys that INKEY$ finds")
    add("--listing", metavar="FILE", help="your copy of the study's listing")
    add("--cases", type=options.positive, default=0, metavar="N", help="also try N other numbers for keys")
    add("--seed", type=int, default=0, metavar="N", help="choose those cases (default 0)")
    digits = range(2, DIGITS + 1)
    add("--digits", type=int, choices=digits, default=DIGITS, metavar="N", help="judge only N digits")
    add("--numbers-only", action="store_true", help="compare no words")
    add("--seconds", type=options.positive, default=SECONDS, metavar="N", help="the port's time for a run")
    add("--json", action="store_true", help="print the comparison as JSON")
    add("--html", metavar="FILE", help="also write a self-contained report, with both tapes")
    options.add_memory(parser)
    options.add_rom(parser)
    options.add_max_steps(parser)


def execute(args: argparse.Namespace) -> int:
    study = read_study(args.program) if args.program.lower().endswith(".toml") else None
    listing = options.listing_of(study, args.listing) if study else args.listing
    guard_outputs([args.program, study and study.listing, listing, args.port, args.keys], [args.html])
    keys = read_lines(args.keys) if args.keys else []
    settings = {name: getattr(args, name) for name, usual in _USUAL.items() if getattr(args, name) != usual}
    settings |= vars(args).get("hardware_named", {})
    with progress_bar() as draw:

        def tick(done: int) -> None:
            draw(done / args.cases, f"case {done} of {args.cases}")

        comparison = compare(study or args.program, args.port, keys, listing=listing, tick=tick, **settings)
    print(json.dumps(views.to_record(comparison), indent=2) if args.json else comparison, flush=True)
    if args.html:
        from pc1500.port.compare.report import to_html

        files = {"keys": args.keys, "listing": None if study and listing == study.listing else listing}
        write_file(args.html, to_html(comparison, _command(args, files, settings)))
        print("Wrote the report.", file=sys.stderr)
    return 0 if comparison.agrees else 1


def _command(args: argparse.Namespace, files: dict[str, str | None], settings: dict[str, object]) -> str:
    """What repeats the comparison, with the paths as they were typed."""
    words = ["pc1500", "compare", args.program, args.port]
    given = {name: path for name, path in files.items() if path} | settings
    words += (
        as_option(name) if value is True else f"{as_option(name)}={value}" for name, value in given.items()
    )
    return shlex.join([*words, "--html", "report.html"])
