"""Ma Hongtao's gravity program (1984): its worked example, its capacity and its errata, on the machine."""

import os
import zlib
from dataclasses import replace

import numpy as np

from pc1500.files import InputError
from pc1500.gravity import Comparison, Program, capacity, edition, original, run_both, table_1
from pc1500.gravity.keyboard import number_in
from pc1500.gravity.restoration import differing_lines, name_lines, read_copy, restore
from pc1500.gravity.table_2 import against_table_2
from pc1500.ocr.errata import corrected, scan_of
from pc1500.papers.checker import CANNOT_TELL, Checker, ListingMissing, Mending
from pc1500.papers.ma1984 import accuracy, recorded
from pc1500.papers.ma1984.accuracy import MICROGAL, figures
from pc1500.papers.ma1984.formulas import check_text, score
from pc1500.papers.rows import NEEDS_LISTING, Row
from pc1500.tape import Tape
from programs.ma1984 import Survey
from programs.ma1984.errata import ERRATA, Erratum

__all__ = ["figures", "rows", "tapes"]

QUANTITIES = {  # a name, and the unit of the tape's figures
    "gravity": ("gravity", "mGal"),
    "lon": ("longitude", "D.MMSS"),
    "lat": ("latitude", "D.MMSS"),
    "free_air": ("free-air anomaly", "mGal"),
    "bouguer": ("Bouguer anomaly", "mGal"),
}
TABLE_2_CRC = 0xC7A294C6  # of our transcription's figures
USER_RAM = 0x7000  # bytes: the addresses above belong to the display, the system and the ROMs
ALL = "20 of 20"
SAME_TIDE = 0.01  # microgal: a few times what the machine's ten digits can do
RESTORED = "Ma's listing with its errata (nos. 60 to 82)"
CAPACITY = "§1.1, §2 note 3"
# Where a restored fragment stands more than once in its line: what follows each place that the scan damaged.
DAMAGED_BEFORE = {
    (1150, "CMOS"): ("(2*S", "(3*S"),
    (1160, "CMOS"): ("(2*S-3",),
    (1170, "CMOS"): ("(2*H",),
    (1320, "COSR"): ("*COSL",),
    (1320, "COSP"): ("*SINL",),
}

Listing = str | os.PathLike[str] | None


def rows(listing: Listing = None) -> list[Row]:
    check, program, survey = Checker("ma1984"), restored(listing), table_1()
    recorded.witness_port(check, survey)
    run = _witness_machine(check, edition(), survey)
    if program:
        run = _witness_machine(check, program, survey)
        held = [
            [number_in(run.machine, f"{program.arrays[name]}({n})") for name in recorded.PRECISION]
            for n in range(1, 5)
        ]
        check.witness(
            "the machine's results, against the firmware's", np.array(held, float), recorded.TABLE_1
        )
    _table_2(check, run)
    _operation(check, program, run)
    _capacity(check, program, survey)
    check_text(check, survey)
    accuracy.check_accuracy(check, survey)
    _errata(check, program, survey)
    return check.rows


def tapes(listing: Listing = None) -> list[tuple[str, Tape]]:
    """Table 1's tape from each program at hand, with a caption."""
    survey, program = table_1(), restored(listing)
    runs = {"Our edition, from the text's formulas": run_both(edition(), survey)}
    if program:
        runs = {"Ma's listing, restored": run_both(program, survey), **runs}
        runs["Ma's listing, with the year typed as 1981"] = run_both(program, survey, year=1981)
    return [(f"{name}: {_outcome(run)} values of Table 2.", run.machine.tape) for name, run in runs.items()]


def restored(listing: Listing) -> Program | None:
    """Ma's program from the user's copy. A typist's slip must not count against the paper."""
    if listing is None:
        return None
    restoration = restore(read_copy(listing).image)
    if not restoration.exact:
        lines = name_lines(differing_lines(restoration.image))
        raise InputError(f"is not the known text of the 1984 listing, errata apart ({lines})", listing)
    return original(restoration.image)


def without(image: bytes, erratum: Erratum) -> bytes:
    """The restored program with one of the scan's faults put back."""
    line, scanned, restored = erratum[:3]
    faults = (
        Erratum(line, restored + end, scanned + end) for end in DAMAGED_BEFORE.get((line, scanned), [""])
    )
    return corrected(scan_of(image), faults)[0].image()


def _outcome(run: Comparison) -> str:
    """The machine's error message, or the tape's score against Table 2."""
    return str(run.stop) if run.stop else f"{score(run.tape)} of 20"


def _needed(program: Program | None) -> Program:
    if program is None:
        raise ListingMissing
    return program


def _witness_machine(check: Checker, program: Program, survey: Survey) -> Comparison:
    """The machine and the port share no code: if they differ, one is wrong. Returns Table 1's run."""
    runs = [run_both(program, book) for book in (survey, recorded.long_day(survey))]
    sound = all(run.agree and not run.beyond_bound for run in runs)
    check.witness(f"the machine's run of the {program.name}, against the port's", sound, True)
    return runs[0]


def _table_2(check: Checker, run: Comparison) -> None:
    ran = (
        RESTORED
        if run.program.name == "original"
        else "our edition of the text's formulas, read as in no. 29"
    )
    values = against_table_2(run.tape)
    transcribed = zlib.crc32(" ".join(value.published for value in values).encode())
    check.witness("the transcription of Table 2", transcribed, TABLE_2_CRC)
    for number, value in enumerate(values, 1):
        name, unit = QUANTITIES[value.quantity]
        printed = f"{value.printed} {unit}" if value.printed else "not printed"
        claim = check.claim(number, "Table 2", f"Table 2, point {value.point}: {name}")
        claim.holds(f"{value.published} {unit}", printed, value.reproduced, note=f"Printed by {ran}.")
    gaps = [abs(value.machine - value.port) for value in run.values if value.quantity == "gravity"]
    check.claim(21, "§1.2", "Results are computed to 0.1 µGal").at_most(
        0.1,
        max(gaps, default=np.inf) * MICROGAL,
        unit="µGal",
        note="Table 1's gravity before rounding: the machine's ten digits against the port's doubles.",
    )


def _operation(check: Checker, program: Program | None, run: Comparison) -> None:
    with (claim := check.claim(22, "Listing, Table 2", "The listing, with its errata, prints Table 2")).needs(
        "20 values"
    ):
        _needed(program)
        note = "The errata are nos. 60 to 82, and the year is typed as 81 (no. 23)."
        claim.holds("20 values", _outcome(run), _outcome(run) == ALL, note=note)
    with (claim := check.claim(23, "§3 step 3, §4", "The example's year gives Table 2")).needs("1981"):
        full = run_both(_needed(program), run.survey, year=1981)
        check.witness("the machine's run with the year 1981", score(full.tape), recorded.SCORE_OF_1981)
        claim.holds(
            "1981",
            f"typed as 81, {_outcome(run)}; as 1981, {_outcome(full)}",
            ALL in (_outcome(run), _outcome(full)),
            note="The paper does not say how to type the year, so either is a fair reading. The program"
            " counts years from 1900, and with 1981 it prints wrong values and shows no error.",
        )
    with (claim := check.claim(24, "§3 step 5", "Two beeps follow each point, and three the end")).needs(
        "2 and 3"
    ):
        _needed(program)
        beeps, points = len(run.machine.beeps), len(run.survey)
        check.witness("the machine's beeps", beeps, recorded.BEEPS)
        claim.holds(
            "2 and 3",
            f"{beeps} beeps for {points} points",
            beeps == 2 * points + 3,
            note="Counted on Table 1.",
        )


def _stretched(survey: Survey, points: int) -> Survey:
    """Table 1's route, walked with more stops."""
    places = np.linspace(0, len(survey) - 1, points)
    y, x, height, time, reading = (
        np.interp(places, range(len(survey)), getattr(survey, name)).round(2)
        for name in ("y", "x", "height", "time", "reading")
    )
    return replace(survey, station=[""] * points, y=y, x=x, height=height, time=time, reading=reading)


def _capacity(check: Checker, program: Program | None, survey: Survey) -> None:
    def run(points: int, memory: str) -> Comparison:
        return run_both(program or edition(), _stretched(survey, points), memory)

    def outcome(run: Comparison) -> str:
        return f"{len(run.survey)} points {f'stop with {_outcome(run)}' if run.stop else 'run'}"

    small, large = run(50, "8K"), run(250, "16K")
    check.claim(28, "§1.1", "The work goes ten times as fast as with a pocket calculator").uncheckable(
        "10 times",
        "The paper gives no time for either way.",
        f"about {small.machine.seconds / 60:.0f} minutes of machine time for 50 points"
        + ("" if program else " in our edition"),
    )
    on_8k, on_16k, on_32k = (
        check.claim(number, CAPACITY, text)
        for number, text in enumerate(
            ("50 points fit on 8K", "250 points fit on 16K", "250 points fit on 32K"), 25
        )
    )
    if program is None:
        on_8k.uncheckable("50 points", NEEDS_LISTING, f"in our edition, {outcome(small)}")
        on_16k.uncheckable("250 points", NEEDS_LISTING, f"in our edition, {outcome(large)}")
        on_32k.uncheckable("250 points", NEEDS_LISTING)
        return
    most = {memory: capacity(program, memory) for memory in recorded.CAPACITY}
    few, more = (number_in(run(points, "16K").machine, "STATUS 3") or np.nan for points in (3, 4))
    ours = [*most.values(), few - more, small.stop is None]
    check.witness("the machine's memory", ours, [*recorded.CAPACITY.values(), recorded.BYTES_A_POINT, True])
    need, method = len(program.image) + 250 * (few - more), f"In {RESTORED}, bases included:"
    on_8k.holds(
        "50 points", f"{most['8K']} points at most", not small.stop, note=f"{method} {outcome(small)}."
    )
    on_16k.holds(
        "250 points",
        f"{most['16K']} points at most",
        not large.stop or need <= USER_RAM,
        note=f"{method} {outcome(large)}. If the paper means 250 only with the larger module, see no. 27.",
    )
    on_32k.holds(
        "250 points",
        f"{need:.0f} bytes",
        need <= USER_RAM,
        tolerance=f"at most {USER_RAM} bytes",
        note=f"The program's {len(program.image)} bytes and {few - more:g} a point, against every address"
        " that can be user RAM. The errata change its size by a few bytes only.",
    )


def _trial(image: bytes, survey: Survey) -> tuple[str, bool]:
    """What a copy of the listing does, and whether that is right. Table 2 alone misses some faults."""
    for book, when in ((survey, "on Table 1"), (recorded.long_day(survey), "on 23 January 1984")):
        run = run_both(original(image), book)
        if run.stop or (book is survey and _outcome(run) != ALL):
            return _outcome(run), False
        error = max(abs(value.machine - value.port) for value in run.values if value.quantity == "tide")
        if error * MICROGAL > SAME_TIDE:
            return f"{ALL}, but the tide is off by {error * MICROGAL:.2f} µGal {when}", False
    return ALL, True


def _errata(check: Checker, program: Program | None, survey: Survey) -> None:
    mended = program is not None and _trial(program.image, survey)[1]
    for number, erratum in enumerate(ERRATA, 60):
        text = f"Erratum, line {erratum.line}: {erratum.scanned} for {erratum.restored}"
        with (claim := check.claim(number, f"Listing, line {erratum.line}", text)).needs(erratum.scanned):
            outcome, sound = _trial(without(_needed(program).image, erratum), survey)
            as_recorded = outcome.startswith(erratum.without)
            check.witness(f"the machine's run with line {erratum.line} as scanned", as_recorded, True)
            evidence = (
                f"Table 2 comes out either way. {CANNOT_TELL}"
                if outcome.startswith(ALL)
                else "The program that printed Table 2 cannot have had this, so it is taken for the scan's."
            )
            claim.holds(
                erratum.scanned,
                f"left in: {outcome}",
                sound,
                Mending(f"{erratum.restored}: {erratum.evidence}", evidence),
                mended,
                tolerance=f"Table 2 exact; tide {SAME_TIDE} µGal",
            )
