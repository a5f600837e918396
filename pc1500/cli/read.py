"""`pc1500 read`: exit 0 if no line is doubtful, and 1 if any is. The text is written either way."""

import argparse
import os
import re

from pc1500.cli.progress import progress_bar
from pc1500.files import write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import tell
from pc1500.notice import Notice, ignore
from pc1500.ocr.picture import read_pictures


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "pictures", nargs="+", metavar="PICTURE", help="PNG, JPEG, GIF, TIFF or PDF, in order"
    )
    parser.add_argument("-o", "--output", metavar="OUT.bas", default="-", help="write the text here")
    parser.add_argument("--html", metavar="FILE", help="write a page with each doubtful line beside its crop")
    parser.add_argument("--tape", action="store_true", help="read a printed result's rows, not a listing")
    parser.add_argument("--pages", type=_pages, metavar="N-M", help="read only these pages of each file")


def _pages(text: str) -> range:
    found = re.fullmatch(r"([1-9][0-9]{,5})(?:-([0-9]{1,6}))?", text)
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise argparse.ArgumentTypeError(f"{text!r} is not a page such as 3, or a range such as 3-5")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def execute(args: argparse.Namespace) -> int:
    guard_outputs(args.pictures, [args.output, args.html])
    with progress_bar() as report:
        printed = read_pictures(*args.pictures, tape=args.tape, pages=args.pages, note=ignore, report=report)
    write_file(args.output, printed.text)
    if args.html:
        from pc1500.ocr.picture.review import to_html

        unnamed = "tape.txt" if args.tape else "listing.bas"
        write_file(
            args.html, to_html(printed, unnamed if args.output == "-" else os.path.basename(args.output))
        )
    for notice in printed.notices():
        tell(notice)
    advice = "; --html FILE shows each beside its crop" if printed.is_doubtful and not args.html else ""
    tell(Notice(printed.summary + advice, kind="summary"))
    return 1 if printed.is_doubtful else 0
