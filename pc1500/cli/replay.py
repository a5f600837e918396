"""`pc1500 replay`: one JSON record for each case in a file."""

import argparse
import json
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from pc1500.cli import options
from pc1500.files import InputError, read_bytes
from pc1500.files.outputs import guard_outputs
from pc1500.files.text import decode
from pc1500.machine.models import MEMORIES, MODELS, ROMS
from pc1500.operator.replay import machine_of, replay

MAX_BYTES = 64 * 2**20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "cases", metavar="CASES.jsonl", help="a JSON object to a line, with id, keys and program"
    )
    options.add_rom(parser)
    options.add_max_steps(parser)
    parser.add_argument("--firmware", metavar="DIR", help="ask your own ROM images, which are in this folder")
    explanation = "with --firmware, give a case up after so much of the machine's time for one key"
    parser.add_argument("--max-seconds", type=options.positive, metavar="N", help=explanation)


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.cases], [])
    if args.max_seconds and not args.firmware:
        raise InputError("--max-seconds goes with --firmware; without it, the limit is --max-steps")
    text = decode(read_bytes(args.cases, MAX_BYTES, "file of cases"), args.cases)
    answer = _firmware(args) if args.firmware else partial(replay, rom=args.rom, max_steps=args.max_steps)
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            print(json.dumps(answer(_case(line, args.cases, number))), flush=True)
    return 0


def _firmware(args: argparse.Namespace) -> Callable[[dict[str, Any]], dict[str, Any]]:
    from pc1500.firmware import MAX_SECONDS, Firmware, Images

    booted = cache(partial(Firmware, Images(args.firmware), max_seconds=args.max_seconds or MAX_SECONDS))
    return lambda case: booted(*machine_of(case, args.rom)).answer(case)


def _case(line: str, file: str, number: int) -> dict[str, Any]:
    try:
        case = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not JSON: {error}", file, number) from None
    if not isinstance(case, dict) or "id" not in case or "keys" not in case:
        raise InputError("a case is an object with `id` and `keys`", file, number)
    for name, allowed in {"memory": MEMORIES, "rom": ROMS, "model": MODELS}.items():
        if name in case and case[name] not in list(allowed):
            raise InputError(f"`{name}` is one of {', '.join(allowed)}", file, number)
    fields = {"keys": case["keys"], "program": case.get("program", []), "inkey": [case.get("inkey", "")]}
    for name, lines in fields.items():
        if not isinstance(lines, list) or not all(
            isinstance(text, str) and max(text, default="") <= "\xff" for text in lines
        ):
            raise InputError(f"`{name}` must hold text in the machine's own one-byte codes", file, number)
    return case
