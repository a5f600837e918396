"""`pc1500 gravity`: the 1984 program beside its port."""

import argparse
import json
import os
import re
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pc1500.cli import options
from pc1500.cli.survey import emphasised
from pc1500.cli.survey.options import add_crs, add_reading, between, picture_name, rock_density
from pc1500.fieldbook.book import FieldBook, read_book
from pc1500.files import InputError, printable, write_file
from pc1500.files.outputs import guard_outputs
from pc1500.formats.tables.frame import OWN
from pc1500.formats.tables.table import Table, read_table, write_table
from pc1500.geodesy.account import EARTHS_GRAVITY
from pc1500.gravity import (
    Comparison,
    Program,
    Results,
    edition,
    original,
    read_copy,
    report,
    restore,
    run_both,
)
from pc1500.gravity.checks import in_brief
from pc1500.gravity.example import is_table_1
from pc1500.gravity.firmware_run import FirmwareRun, ask_firmware
from pc1500.gravity.plot import picture
from pc1500.gravity.restoration import differing_lines, name_lines
from pc1500.gravity.table_2 import table_2_score
from pc1500.notice import Notice, counted
from programs.ma1984 import LISTING, TEXT, tape_rows
from programs.ma1984.published import TABLE_1
from programs.ma1984.reduction import DENSITY, TERRAIN_RADIUS

if TYPE_CHECKING:
    from pc1500.firmware import Images

COEFFICIENTS = {"text": TEXT, "listing": LISTING}
HOW_TO_RUN_THE_ORIGINAL = (
    "To run the original, give your copy of the paper: --listing PAPER.txt, or PC1500_LISTING."
)
OF_THE_BOOK = "encoding sheet crs loop date utc_offset start_time scale g_start g_end density terrain_radius"
OF_STATIONS = ("station", "x", "y", "lon", "lat", "height")
FIRMWARE_PACE = 6  # the emulated firmware is about so many times as fast as the real machine


def configure(parser: argparse.ArgumentParser) -> None:
    parser._negative_number_matcher = re.compile(r"-[0-9.]")  # or argparse takes -03:30 for an option
    add = parser.add_argument
    kinds = "CSV, .xlsx, or a CG-5, CG-6 or Burris file (default: the paper's Table 1)"
    add("fieldbook", nargs="?", metavar="FIELDBOOK", help=kinds)
    add("--listing", metavar="FILE", help="the paper's text or a restored listing (default: $PC1500_LISTING)")
    add("--as-scanned", action="store_true", help="run the paper's listing without the errata")
    options.add_memory(parser)
    options.add_rom(parser)
    add("--firmware", metavar="DIR", help="run it on your own ROM images too, as a third check")
    options.add_pictures(parser)
    add("--plot", type=picture_name, metavar="DAY.png", help="draw the readings, drift, tide and stations")
    add("--json", action="store_true", help="print everything as one JSON object")
    add("--csv", metavar="FILE", help="write the station results; - is standard output")
    add("-q", "--quiet", action="store_true", help="leave out the tapes")
    add_crs(parser)
    add_reading(parser)
    add = parser.add_argument_group("settings, which override the book's own").add_argument
    add("--utc-offset", metavar="HOURS", help="of the book's clock: 0 for UTC, -7 for Arizona (default 8)")
    add("--date", help="of the first row; in a file of several days, the one to reduce")
    add("--start-time", metavar="HH:MM", help="if the times count from the start of the run")
    add("--scale", metavar="MGAL", help="mGal per division of the meter")
    add("--g-start", metavar="MGAL", help="known gravity at the first row")
    add("--g-end", metavar="MGAL", help="known gravity at the last row")
    add("--base", type=_base, action="append", metavar="STATION=MGAL", help="known gravity; may be repeated")
    add("--loop", type=options.positive, metavar="N", help="only the Nth stretch from a base to a base")
    add("--stations", metavar="FILE", help="a table of the stations' surveyed positions or heights")
    add("--density", type=rock_density, help=f"of the rock, in g/cm3 or kg/m3 (default {DENSITY})")
    add(
        "--terrain-radius", type=between(1.0, 2e7, float), metavar="M", help=f"(default {TERRAIN_RADIUS:.0f})"
    )
    add = parser.add_argument_group("without the machine").add_argument
    add("--port-only", action="store_true", help="run only the port, which takes a survey of any size")
    add("--coefficients", choices=COEFFICIENTS, help="the paper's (default text; listing with --listing)")


def execute(args: argparse.Namespace) -> int:
    args.listing = args.listing or os.environ.get("PC1500_LISTING")
    _check(args)
    images = None
    if args.firmware:
        from pc1500.firmware import Images

        images = Images(args.firmware)
    inputs = (args.fieldbook, args.listing, args.stations, *(images.paths if images else ()))
    guard_outputs(inputs, (args.csv, args.svg, args.png, args.plot))
    book = _book(args)
    return _port_only(args, book) if args.port_only else _both(args, book, images)


def _book(args: argparse.Namespace) -> FieldBook:
    notes: list[Notice] = []
    column, stations = dict(args.column or ()), None
    if args.stations:
        stations = read_table(args.stations, encoding=args.encoding, note=notes.append)
        stations, column = _with_its_columns(stations, column)
    bases = dict(args.base or ())
    if len(bases) < len(set(args.base or ())):
        raise InputError("--base gives one station two values")
    given = {name: getattr(args, name) for name in OF_THE_BOOK.split()}
    book = read_book(
        TABLE_1 if args.fieldbook is None else args.fieldbook,
        bases=bases,
        stations=stations,
        column=column,
        **given,
    )
    return replace(book, notes=(*notes, *book.notes))


def _with_its_columns(stations: Table, column: dict[str, str]) -> tuple[Table, dict[str, str]]:
    """The list of stations with the choices that name its headings, and those that are left for the book."""
    own = {
        what: name
        for what, name in column.items()
        if (what in OF_STATIONS and name in stations.header)
        or (what == OWN and set(name.split(",")) <= set(stations.header))
    }
    return stations.choosing(own), {what: name for what, name in column.items() if what not in own}


def _both(args: argparse.Namespace, book: FieldBook, images: "Images | None") -> int:
    program, words = _program(args)
    comparison = run_both(program, book.survey, args.memory, args.rom, model=args.model)
    words += report.verdict(comparison)
    record = report.as_data(comparison)
    if images:
        third = _on_firmware(args, images, comparison)
        words.append(str(third))
        record |= {"firmware": third._asdict(), "agree": comparison.agree and third.agree}
    if not comparison.stop:
        seconds = comparison.machine.seconds
        words.append(f"A real PC-1500 would be busy for about {counted(round(seconds / 60), 'minute')}.")
    if is_table_1(book.survey) and not comparison.stop:
        record["table_2"] = table_2_score(comparison.tape)
        port = table_2_score(comparison.port_tape)
        words.append(f"Published Table 2: {record['table_2']} values from the machine, {port} from the port.")
    tapes = [] if _is_quiet(args) else comparison.tape if comparison.stop else report.side_by_side(comparison)
    results = Results(replace(book, survey=comparison.survey), program.coefficients, has_machine=True)
    _deliver(args, results, record, list(tapes), words)
    options.write_pictures(args, comparison.machine.tape)
    return 0 if record["agree"] else 1


def _on_firmware(args: argparse.Namespace, images: "Images", comparison: Comparison) -> FirmwareRun:
    from pc1500.firmware import Firmware

    seconds = comparison.machine.seconds
    firmware = Firmware(images, args.memory, args.rom, args.model, max_seconds=3600 + 2 * round(seconds))
    print(f"Running the firmware, which takes about {seconds / FIRMWARE_PACE:.0f} s.", file=sys.stderr)
    return ask_firmware(firmware, comparison)


def _port_only(args: argparse.Namespace, book: FieldBook) -> int:
    coefficients = COEFFICIENTS[args.coefficients or ("listing" if args.listing else "text")]
    survey, results = book.survey, Results(book, coefficients)
    how = f"with the coefficients of the {coefficients.name}"
    words = [f"Ran the port alone on {len(survey):,} rows, {how}; nothing was compared with the machine."]
    tape = tape_rows(survey, results.reduction) if args.json or not _is_quiet(args) else []
    record: dict[str, Any] = {"program": None, "coefficients": coefficients.name, "agree": None}
    record |= {"tape": [], "port_tape": tape}
    if is_table_1(survey):
        record["table_2"] = table_2_score(tape_rows(survey, results.reduction))
        words.append(f"Published Table 2: {record['table_2']} values.")
    _deliver(args, results, record, tape, words)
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
    args: argparse.Namespace, results: Results, record: dict[str, Any], tapes: list[str], words: list[str]
) -> None:
    table, renamed = results.table() if args.csv else (None, [])
    plot = (
        picture(results, args.plot[-3:].lower()) if args.plot else None
    )  # first, as matplotlib may be lacking
    cautions = [notice for notice in results.remarks if notice.is_caution]
    remarks = [notice for notice in [*results.remarks, *renamed] if not notice.is_caution]
    if args.json:
        messages = [*map(Notice.in_prose, cautions), *words, *map(Notice.in_prose, remarks)]
        print(json.dumps({**record, **results.as_data(), "messages": messages}))
    else:
        stream = sys.stderr if args.csv == "-" else sys.stdout
        words += map(Notice.in_prose, in_brief(remarks))
        if cautions and tapes:  # which may have scrolled them away
            words.append(f"Read the {counted(len(cautions), 'caution')} above the tape.")
        first = "\n".join(emphasised(printable(notice.in_prose()), notice, stream) for notice in cautions)
        blocks = [first, printable("\n".join(tapes)), printable("\n".join(words))]
        print("\n\n".join(filter(None, blocks)), file=stream)
    if plot:
        write_file(args.plot, plot)
    if table:
        write_table(table, args.csv)


def _base(text: str) -> tuple[str, float]:
    station, _, value = text.rpartition("=")
    if not station:
        raise argparse.ArgumentTypeError(
            f"{text[:40]!r} is not a station and its gravity, as in B1=979844.157"
        )
    return station.strip(), between(*EARTHS_GRAVITY, float)(value)


def _is_quiet(args: argparse.Namespace) -> bool:
    return bool(args.quiet or args.json or args.csv == "-")


def _check(args: argparse.Namespace) -> None:
    if args.coefficients and not args.port_only:
        raise InputError("--coefficients needs --port-only: the BASIC program has its own")
    if args.port_only and args.firmware:
        raise InputError("--firmware is compared with the machine, so it cannot go with --port-only")
    if args.port_only and (args.svg or args.png):
        raise InputError("--svg and --png draw the machine's tape, so they cannot go with --port-only")
    if args.as_scanned and not args.listing:
        raise InputError("--as-scanned needs the paper: --listing PAPER.txt")
    if args.json and args.csv == "-":
        raise InputError("--json and --csv - cannot share standard output")
