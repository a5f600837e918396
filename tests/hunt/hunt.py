"""Run generated cases, or real listings, through `pc1500 replay` and through the firmware.

    python -m tests.hunt.hunt --firmware DIR [--seed N] [--count N] [LISTING ...]

DIR holds your own ROM images. Or give `--oracle "COMMAND"`, another emulator: it is given a file of cases,
and must print a record for each as `pc1500 replay` does.
"""

import argparse
import collections
import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from basic.syntax.tokens import lines_of, spell
from pc1500 import InputError, read_program
from tests.conformance.compare import differing_fields
from tests.hunt.generate import cases

REPLAY = [sys.executable, "-m", "pc1500", "replay"]
ANSWERS = ["5", "", "2", "1", "", "Y", "3", "", "10", "N", "", "4"]


def listing_cases(paths):
    """Each listing from RUN and from each DEF key that it has, with a fixed round of answers."""
    for path in paths:
        try:
            lines = lines_of(read_program(path, lambda note: None))
        except InputError as error:
            print(f"not read: {error}")
            continue
        if any(code < 32 for line in lines for code in line.tokens):
            print(f"not tried: {path} holds codes that cannot be typed")
            continue
        program = [
            f"{number} {spell(tokens).decode('latin-1')}".replace("REM ", "REM", 1)
            for number, tokens in lines
        ]
        labels = [
            key
            for key in "ASDFGHJKLZXCVBNM"
            if any(line.tokens.startswith(f'"{key}"'.encode()) for line in lines)
        ]
        for start in ["RUN", *(f"<DEF>{key}" for key in labels)]:
            name = f"listing-{Path(path).name}-{start}"
            yield {
                "id": name,
                "memory": "16K",
                "program": program,
                "keys": [start, *ANSWERS],
                "inkey": "1Y 2A\r" * 50,
            }


def records(command, asked):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "cases.jsonl")
        file.write_text("".join(json.dumps(case) + "\n" for case in asked))
        done = subprocess.run([*command, file], stdout=subprocess.PIPE, text=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def verdict(case, theirs, ours):
    if "not emulated" in ours.get("stuck", "") or "ROM" in ours.get("stuck", ""):
        return "refused as not emulated", {}
    if not (case["id"].startswith("graphics") and theirs["lcd"] == [None]):
        del theirs["dots"]  # of characters, they depend on the font
    wrong = differing_fields(theirs, ours)
    return "differ" if wrong else "agree", wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    witness = parser.add_mutually_exclusive_group(required=True)
    witness.add_argument("--firmware", metavar="DIR")
    witness.add_argument("--oracle", metavar="COMMAND")
    parser.add_argument("--rom")
    parser.add_argument("--model")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument(
        "--keep", type=Path, help="write the cases that differ here, with the firmware's answers"
    )
    parser.add_argument("listings", nargs="*")
    args = parser.parse_args()
    asked = list(listing_cases(args.listings) if args.listings else cases(args.seed, args.count))
    asked = [
        case | {name: vars(args)[name] for name in ("rom", "model") if vars(args)[name]} for case in asked
    ]
    own_roms = [*REPLAY, "--firmware", args.firmware, "--max-seconds", "120"]
    theirs = {each["id"]: each for each in records(shlex.split(args.oracle or "") or own_roms, asked)}
    finished = [case for case in asked if "stuck" not in theirs[case["id"]]]
    ours = records([*REPLAY, "--max-steps", "100000"], finished)
    tally, kept = collections.Counter({"unfinished on the firmware": len(asked) - len(finished)}), []
    for case, our_record in zip(finished, ours, strict=True):
        outcome, wrong = verdict(case, their_record := theirs[case["id"]], our_record)
        tally[outcome] += 1
        if wrong:
            print(f"{case['id']}: {', '.join(wrong)}")
            kept.append(json.dumps({**case, "expect": their_record}) + "\n")
    if args.keep:
        args.keep.write_text("".join(kept))
    print(f"{len(asked)} cases:", ", ".join(f"{count} {outcome}" for outcome, count in tally.most_common()))
    return 1 if kept else 0


if __name__ == "__main__":
    sys.exit(main())
