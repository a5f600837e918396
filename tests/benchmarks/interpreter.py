"""The interpreter's speed, whole process, as ratios beside a peer in the same run.

    python tests/benchmarks/interpreter.py [--oracle "COMMAND" --listing FILE]

Each figure is the best of several runs, taken in turn. bwbasic is used if it is installed. COMMAND is a
firmware emulator that answers a file of cases as `pc1500 replay` does; FILE is the 1984 listing, restored.
"""

import argparse
import compileall
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
PC1500 = str(Path(sys.executable).with_name("pc1500"))
LOOP = "10 FOR J=1 TO {}\n20 FOR I=1 TO 20000\n30 A=A+I*2/3\n40 NEXT I\n50 NEXT J\n"
TAPE = '10 CSIZE 1:FOR I=1 TO {}:LPRINT "ROW";I;I/7:NEXT I\n'


def measure(command):
    """Seconds, and the peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{shlex.join(map(str, command))} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def compare(title, target, first, second, runs):
    times = [(measure(first)[0], measure(second)[0]) for _ in range(runs)]
    above, below = map(min, zip(*times, strict=True))
    print(f"{title:44}{above:7.3f} s /{below:7.3f} s = {above / below:5.1f}   (target: {target})")


def survey_case(listing):
    recorded = (ROOT / "tests" / "pc1500" / "gravity" / "tapes.jsonl").read_text().splitlines()
    case = next(case for case in map(json.loads, recorded) if case["id"] == "survey-50-points")
    return json.dumps({"id": case["id"], "keys": case["keys"], "program": listing.read_text().splitlines()})


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--oracle")
    parser.add_argument("--listing", type=Path)
    args = parser.parse_args()
    for package in ("basic", "pc1500"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as installing a wheel does
    with tempfile.TemporaryDirectory() as folder:

        def file(name, text):
            Path(folder, name).write_text(text)
            return Path(folder, name)

        def run(name, text):
            return [PC1500, "run", file(name, text), "--max-paper", "50000"]

        line, loop = run("line.bas", "10 LPRINT 1\n"), run("loop.bas", LOOP.format(10))
        compare("one line / python -c pass", "at most 10", line, [sys.executable, "-c", "pass"], 20)
        print(f"{'one line, peak memory':44}{measure(line)[1]:7.1f} MB   (target: under 60)")
        if shutil.which("bwbasic"):
            compare("bwbasic / pc1500, 200,000 passes", "at least 2", ["bwbasic", loop[2]], loop, 5)
        if args.oracle and args.listing:
            case = file("survey.jsonl", survey_case(args.listing))
            oracle = [*shlex.split(args.oracle), case]
            compare(
                "firmware emulator / pc1500, 50 points", "at least 10", oracle, [PC1500, "replay", case], 5
            )
        compare("ten times the steps", "about 10 or less", run("long.bas", LOOP.format(100)), loop, 2)
        tapes = run("rows.bas", TAPE.format(20_000)), run("few.bas", TAPE.format(2_000))
        compare("ten times the tape", "about 10 or less", *tapes, 3)


if __name__ == "__main__":
    main()
