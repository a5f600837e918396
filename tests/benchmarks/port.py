"""The speed of ports beside bwbasic in the same run, or how often a dispatch loop is needed.

    python tests/benchmarks/port.py [--runs N]
    python tests/benchmarks/port.py PROGRAM...

Each time is the processor time of a whole process, and the median of N runs taken in turn. Given programs,
it ports them and counts their functions instead.
"""

import argparse
import compileall
import re
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from interpreter import PEERS, PROGRAMS, ROOT, check, for_peer, typical

from pc1500 import read_program
from pc1500.port import translate


def speed(folder, runs):
    compileall.compile_dir(ROOT / "pc1500", quiet=1)  # as installing a wheel does
    port, listing, ratios = folder / "port.py", folder / "peer.bas", []
    print(f"{'':12}{'port':>8}{'bwbasic':>10}{'ratio':>8}")
    for path in sorted(PROGRAMS.glob("*.bas")):
        port.write_text(translate(read_program(path)).source)
        listing.write_text(for_peer("bwbasic", path.read_text()))
        ours, theirs = typical([[sys.executable, port], ["bwbasic", listing]], runs)
        check(path.stem, ours, theirs)
        ratios.append(theirs.seconds / ours.seconds)
        print(f"{path.stem:12}{ours.seconds:6.3f} s{theirs.seconds:8.2f} s{ratios[-1]:8.1f}", flush=True)
    mean, low, high = geometric_mean(ratios), min(ratios), max(ratios)
    print(f"times as fast as bwbasic: geometric mean {mean:.1f}, from {low:.1f} to {high:.1f}")


def relaying(port):
    returns = re.compile(rf"return (labels\[|({'|'.join(port.functions.values())})  #)")
    return sum(bool(returns.search(text)) for text in port.source.split("\ndef ")[1:])


def structure(paths):
    ports = [translate(read_program(path), path.name) for path in paths]
    functions = [text for port in ports for text in port.source.split("\ndef ")[1:]]
    counts = {
        "have a dispatch loop": sum(len(port.dispatching) for port in ports),
        "return the function that comes next": sum(map(relaying, ports)),
        "have a flag": sum("skip_to_" in text for text in functions),
    }
    print(f"{len(ports)} programs, {len(functions)} functions")
    for what, count in counts.items():
        print(f"{count} {what} ({count / len(functions):.1%})")
    print(
        sum(any(notice.kind == "not ported" for notice in port.notices) for port in ports),
        "programs have a line that is not ported",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", nargs="*", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    if args.programs:
        return structure(args.programs)
    if "bwbasic" not in PEERS:
        sys.exit("bwbasic is not installed")
    with tempfile.TemporaryDirectory() as folder:
        return speed(Path(folder), args.runs)


if __name__ == "__main__":
    main()
