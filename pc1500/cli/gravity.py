"""`pc1500 gravity`: the 1984 program beside its port."""

import argparse
import json
import os
import sys
from typing import Any

from pc1500.cli import options
from pc1500.cli.survey.options import between, rock_density
from pc1500.files import InputError, printable
from pc1500.files.outputs import guard_outputs
from pc1500.formats.tables.fieldbook import read_fieldbook
from pc1500.formats.tables.table import make_table, write_table
from pc1500.gravity import Program, edition, original, read_copy, report, restore, run_both
from pc1500.gravity.example import is_table_1, table_1, table_2_score
from pc1500.gravity.restoration import differing_lines, name_lines
from programs.ma1984 import LISTING, TEXT, Reduction, Survey, reduce_survey, tape_rows
from programs.ma1984.reduction import DENSITY, TERRAIN_RADIUS

COEFFICIENTS = {"text": TEXT, "listing": LISTING}
HOW_TO_RUN_THE_ORIGINAL = (
    "To run the original, give your copy of the paper: --listing PAPER.txt, or PC1500_LISTING."
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("fieldbook", nargs="?", metavar="FIELDBOOK", help="a survey as CSV (default: the paper's Table 1)")
    add("--listing", metavar="FILE", help="the paper's text or a restored listing (default: $PC1500_LISTING)")
    add("--as-scanned", action="store_true", help="run the paper's listing without the errata")
    options.add_memory(parser)
    options.add_rom(parser)
    options.add_pictures(parser)
    add("--json", action="store_true", help="print everything as one JSON object")
    add("--csv", metavar="FILE", help="write the station results; - is standard output")
    add("-q", "--quiet", action="store_true", help="leave out the tapes")
    add = parser.add_argument_group("without the machine").add_argument
    add("--port-only", action="store_true", help="run only the port, which takes a survey of any size")
    add("--coefficients", choices=COEFFICIENTS, help="the paper's (default text; listing with --listing)")
    add("--density", type=rock_density, help=f"of the rock, in g/cm3 or kg/m3 (default {DENSITY})")
    add(
        "--terrain-radius", type=between(1.0, 2e7, float), metavar="M", help=f"(default {TERRAIN_RADIUS:.0f})"
    )


def execute(args: argparse.Namespace) -> int:
    args.listing = args.listing or os.environ.get("PC1500_LISTING")
    _check(args)
    survey = table_1() if args.fieldbook is None else read_fieldbook(args.fieldbook)
    return _port_only(args, survey) if args.port_only else _both(args, survey)


def _both(args: argparse.Namespace, survey: Survey) -> int:
    program, words = _program(args)
    comparison = run_both(program, survey, args.memory, args.rom, model=args.model)
    words += report.verdict(comparison)
    if not comparison.stop:
        seconds = comparison.machine.seconds
        words.append(f"A real PC-1500 would be busy for about {seconds / 60:.0f} minutes.")
    record = report.as_data(comparison) if args.json else {}
    if is_table_1(survey) and not comparison.stop:
        record["table_2"] = table_2_score(comparison.tape)
        port = table_2_score(comparison.port_tape)
        words.append(f"Published Table 2: {record['table_2']} values from the machine, {port} from the port.")
    tapes = [] if _is_quiet(args) else comparison.tape if comparison.stop else report.side_by_side(comparison)
    _deliver(args, comparison.survey, comparison.reduction, record, list(tapes), words)
    options.write_pictures(args, comparison.machine.tape)
    return 0 if comparison.agree else 1


def _port_only(args: argparse.Namespace, survey: Survey) -> int:
    coefficients = COEFFICIENTS[args.coefficients or ("listing" if args.listing else "text")]
    density = DENSITY if args.density is None else args.density
    radius = args.terrain_radius or TERRAIN_RADIUS
    reduction = reduce_survey(survey, coefficients, density, radius)
    words = [
        f"Ran the port alone on {len(survey):,} rows, with the coefficients of the {coefficients.name}, "
        f"density {density:g} and radius {radius:g} m.",
        "Nothing was compared with the machine.",
    ]
    tape = tape_rows(survey, reduction) if args.json or not _is_quiet(args) else []
    record: dict[str, Any] = {"program": None, "coefficients": coefficients.name, "agree": None}
    record |= {"tape": [], "port_tape": tape}
    if is_table_1(survey):
        record["table_2"] = table_2_score(tape_rows(survey, reduction))
        words.append(f"Published Table 2: {record['table_2']} values.")
    _deliver(args, survey, reduction, record, tape, words)
    return 0


def _program(args: argparse.Namespace) -> tuple[Program, list[str]]:
    """The program to run, and what to say about it."""
    if not args.listing:
        return edition(), ["Ran our own edition, written from the paper's formulas.", HOW_TO_RUN_THE_ORIGINAL]
    copy = read_copy(args.listing)
    restored = restore(copy.image)
    mend = copy.from_paper and not args.as_scanned
    how = f"with {len(restored.applied)} errata" if mend else "as it stands"
    words = [f"Ran the original 1984 listing from {copy.name}, {how}."]
    image = restored.image if mend else copy.image
    if differing := differing_lines(image):
        words.append(f"It differs from the known text (lines {name_lines(differing)}).")
    if restored.applied and not copy.from_paper:
        words.append(f"`pc1500 restore` would make {len(restored.applied)} of its changes to this file.")
    return original(image), words


def _deliver(
    args: argparse.Namespace,
    survey: Survey,
    reduction: Reduction,
    record: dict[str, Any],
    tapes: list[str],
    words: list[str],
) -> None:
    columns = report.station_columns(survey, reduction)
    words += report.cautions(survey)
    if args.json:
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        stations = [dict(zip(columns, row, strict=True)) for row in rows]
        print(json.dumps({**record, "stations": stations, "messages": words}))
    else:
        text = "\n".join([*tapes, ""] * bool(tapes) + words)
        print(printable(text), file=sys.stderr if args.csv == "-" else sys.stdout)
    if args.csv:
        write_table(make_table(columns, report.DECIMALS), args.csv)


def _is_quiet(args: argparse.Namespace) -> bool:
    return bool(args.quiet or args.json or args.csv == "-")


def _check(args: argparse.Namespace) -> None:
    for name in ("coefficients", "density", "terrain_radius"):
        if getattr(args, name) is not None and not args.port_only:
            raise InputError(f"--{name.replace('_', '-')} needs --port-only: the BASIC program has its own")
    if args.port_only and (args.svg or args.png):
        raise InputError("--svg and --png draw the machine's tape, so they cannot go with --port-only")
    if args.as_scanned and not args.listing:
        raise InputError("--as-scanned needs the paper: --listing PAPER.txt")
    if args.json and args.csv == "-":
        raise InputError("--json and --csv - cannot share standard output")
    guard_outputs((args.fieldbook, args.listing), (args.csv, args.svg, args.png))
