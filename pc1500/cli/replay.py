"""`pc1500 replay`: one JSON record for each case in a file."""

import argparse
import json
from typing import Any

from pc1500.cli import options
from pc1500.files import InputError, read_bytes
from pc1500.files.outputs import guard_outputs
from pc1500.files.text import decode
from pc1500.machine.board import MEMORIES
from pc1500.operator.replay import replay

MAX_BYTES = 64 * 2**20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "cases", metavar="CASES.jsonl", help="a JSON object to a line, with id, keys and program"
    )
    options.add_rom(parser)
    options.add_max_steps(parser)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.cases], [])
    text = decode(read_bytes(args.cases, MAX_BYTES, "file of cases"), args.cases)
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            print(json.dumps(replay(_case(line, args.cases, number), args.rom, args.max_steps)), flush=True)
    return 0


def _case(line: str, file: str, number: int) -> dict[str, Any]:
    try:
        case = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not JSON: {error}", file, number) from None
    if not isinstance(case, dict) or "id" not in case or "keys" not in case:
        raise InputError("a case is an object with `id` and `keys`", file, number)
    if case.get("memory", "8K") not in list(MEMORIES):
        raise InputError(f"`memory` is one of {', '.join(MEMORIES)}", file, number)
    fields = {"keys": case["keys"], "program": case.get("program", []), "inkey": [case.get("inkey", "")]}
    for name, lines in fields.items():
        if not isinstance(lines, list) or not all(
            isinstance(text, str) and max(text, default="") <= "\xff" for text in lines
        ):
            raise InputError(f"`{name}` must hold text in the machine's own one-byte codes", file, number)
    return case
