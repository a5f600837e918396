"""`pc1500 check`: exit 0 if nothing is found, and 1 if anything is."""

import argparse
from collections import Counter

from pc1500.cli import options
from pc1500.files import printable
from pc1500.files.outputs import guard_outputs
from pc1500.notice import counted
from pc1500.ocr.checking import UNREADABLE, check_file, notice_of, rows_of


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program", metavar="PROGRAM", help="a listing, a page of OCR text, an image or WAV, or a bundled name"
    )
    options.add_memory(parser)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.program], [])
    memory = args.memory if "memory" in vars(args).get("hardware_named", ()) else None
    lines, findings = check_file(args.program, memory, args.model)
    for finding in findings:
        print(*rows_of(finding), sep="\n")
    counts = Counter({"line": lines, "error": 0, "doubt": 0})
    for notice in map(notice_of, findings):
        counts[
            "unreadable row" if notice.kind == UNREADABLE else "doubt" if notice.is_caution else "error"
        ] += 1
    summary = ", ".join(counted(count, word) for word, count in counts.items())
    print(printable(f"{args.program}: {summary}"))
    return 1 if findings else 0
