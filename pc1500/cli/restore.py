"""`pc1500 restore`: the 1984 listing from the text of the paper."""

import argparse
import sys

from basic.syntax.tokens import lines_of
from pc1500.files import printable, streams, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.programs.listing import to_listing
from pc1500.gravity.restoration import Restoration, differing_lines, name_lines, read_copy, restore


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paper", metavar="PAPER", help="the text of the paper, or a typed copy of its listing"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the listing here, not to standard output"
    )
    parser.add_argument("--as-scanned", action="store_true", help="skip the errata")


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.paper], [args.output])
    copy = read_copy(args.paper)
    restored = restore(copy.image)
    written = Restoration(copy.image, ()) if args.as_scanned else restored
    output = args.output or "-"
    write_file(output, to_listing(written.image))

    report = [f"{e.line:5}  {e.scanned:12} -> {e.restored:14} {e.evidence}" for e in written.applied]
    count = len(restored.applied)
    errata = f"{count} errat{'um' if count == 1 else 'a'} {'skipped' if args.as_scanned else 'applied'}"
    report.append(f"{len(lines_of(written.image))} lines, {len(written.image)} bytes of tokens, {errata}.")
    report.append(f"SHA-256 {written.sha256}: {'' if written.exact else 'not '}the known text.")
    if differing := differing_lines(restored.image):
        report.append(f"Errata apart, it differs from the known text (lines {name_lines(differing)}).")
    is_printed = streams.descriptor(output) == streams.STDOUT
    print(printable("\n".join(report)), file=sys.stderr if is_printed else sys.stdout)
    return 0 if restored.exact else 1
