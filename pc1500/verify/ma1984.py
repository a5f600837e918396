"""Ma Hongtao's gravity program (1984): its worked example, its capacity and its errata, on the machine."""

import os
import re
from dataclasses import replace
from datetime import date

import numpy as np

from basic.syntax.tokens import Line, image_of, lines_of, spell, tokenise
from pc1500.files import InputError
from pc1500.gravity import Comparison, Program, capacity, edition, original, run_both, table_1
from pc1500.gravity.keyboard import number_in
from pc1500.gravity.restoration import differing_lines, name_lines, read_copy, restore
from pc1500.tape import Tape
from pc1500.verify import ma1984_formulas
from pc1500.verify.ma1984_formulas import MICROGAL, figures, score
from pc1500.verify.rows import NEEDS_LISTING, Checker, ListingMissing, Row
from programs.ma1984 import Survey
from programs.ma1984.errata import ERRATA, Erratum
from programs.ma1984.published import against_table_2

__all__ = ["figures", "rows", "tapes"]

QUANTITIES = {  # a name, and the unit of the tape's figures
    "gravity": ("gravity", "mGal"),
    "lon": ("longitude", "D.MMSS"),
    "lat": ("latitude", "D.MMSS"),
    "free_air": ("free-air anomaly", "mGal"),
    "bouguer": ("Bouguer anomaly", "mGal"),
}
USER_RAM = 0x7000  # bytes: the addresses above belong to the display, the system and the ROMs
LEAP_JANUARY = date(1984, 1, 23)  # when the Moon, too, is far from the ecliptic
ALL = "20 of 20"
SAME_TIDE = 0.01  # microgal
# Where a restored fragment stands more than once in its line: the places, from 0, that the scan damaged.
DAMAGED_PLACES = {
    (1150, "CMOS"): (2, 3),
    (1160, "CMOS"): (0,),
    (1170, "CMOS"): (1,),
    (1320, "COSR"): (0,),
    (1320, "COSP"): (1,),
}

Listing = str | os.PathLike[str] | None


def rows(listing: Listing = None) -> list[Row]:
    check, program, survey = Checker("ma1984"), restored(listing), table_1()
    _table_2(check, program or edition(), survey)
    _operation(check, program, survey)
    _capacity(check, program, survey)
    ma1984_formulas.check_text(check, survey)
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
    lines = lines_of(image)
    index = [line.number for line in lines].index(erratum.line)
    text = re.sub(rb'("[^"]*"?)| ', rb"\1", spell(lines[index].tokens)).decode()
    first, *rest = text.split(erratum.restored)
    places = DAMAGED_PLACES.get((erratum.line, erratum.scanned), range(len(rest)))
    text = first + "".join(
        (erratum.scanned if n in places else erratum.restored) + part for n, part in enumerate(rest)
    )
    lines[index] = Line(erratum.line, tokenise(text.encode()))
    return image_of(lines)


def _outcome(run: Comparison) -> str:
    """The machine's error message, or the tape's score against Table 2."""
    return str(run.stop) if run.stop else f"{score(run.tape)} of 20"


def _needed(program: Program | None) -> Program:
    if program is None:
        raise ListingMissing
    return program


def _table_2(check: Checker, program: Program, survey: Survey) -> None:
    run = run_both(program, survey)
    ran = "Ma's listing, restored" if program.name == "original" else "our edition of the paper's formulas"
    for value in against_table_2(run.tape):
        name, unit = QUANTITIES[value.quantity]
        printed = f"{value.printed} {unit}" if value.printed else "not printed"
        claim = f"Table 2, point {value.point}: {name}"
        check.holds(claim, f"{value.published} {unit}", printed, value.reproduced, note=f"Printed by {ran}.")
    gaps = [abs(value.machine - value.port) for value in run.values if value.quantity == "gravity"]
    check.at_most(
        "Results are computed to 0.1 µGal",
        0.1,
        max(gaps, default=np.inf) * MICROGAL,
        unit="µGal",
        note="Table 1's gravity before rounding: the machine's ten digits against the port's doubles.",
    )


def _operation(check: Checker, program: Program | None, survey: Survey) -> None:
    with check.needs(claim := "The listing, with its errata, prints Table 2", published := "20 values"):
        run = run_both(_needed(program), survey)
        note = f"Its tape {'is the same as' if run.agree else 'differs from'} the port's."
        check.holds(claim, published, _outcome(run), _outcome(run) == ALL, note=note)
    with check.needs(claim := "The example's year, typed as it is given", published := "1981"):
        full, short = (_outcome(run_both(_needed(program), survey, year=year)) for year in (1981, 81))
        check.holds(
            claim,
            published,
            f"{full}; typed as 81, {short}",
            full == ALL,
            holds_corrected=short == ALL,
            otherwise="The program counts years from 1900, which the paper does not say. It shows no error.",
        )
    with check.needs(claim := "Two beeps follow each point, and three the end", published := "2 and 3"):
        beeps = len(run_both(_needed(program), survey).machine.beeps)
        computed = f"{beeps} beeps for {len(survey)} points"
        check.holds(claim, published, computed, beeps == 2 * len(survey) + 3, note="Counted on Table 1.")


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

    claimed = {"8K": run(50, "8K"), "16K": run(250, "16K")}
    for memory, trial in claimed.items():
        claim = f"{(published := f'{len(trial.survey)} points')} fit on {memory}"
        if program is None:
            check.uncheckable(claim, published, NEEDS_LISTING, f"in our edition, {outcome(trial)}")
            continue
        most = capacity(program, memory)
        note = "; ".join(map(outcome, (trial, run(most, memory), run(most + 1, memory)))) + "."
        check.holds(claim, published, f"{most} points at most", not trial.stop, note=note)
    minutes = claimed["8K"].machine.seconds / 60
    with check.needs(claim := "250 points fit on 32K", published := "250 points"):
        size = len(_needed(program).image)
        few, more = (number_in(run(points, "16K").machine, "STATUS 3") or np.nan for points in (3, 4))
        need = size + 250 * (few - more)
        note = f"The program's {size} bytes and {few - more:g} a point, against every address for user RAM."
        tolerance = f"at most {USER_RAM} bytes"
        check.holds(claim, published, f"{need:.0f} bytes", need <= USER_RAM, tolerance=tolerance, note=note)
    check.uncheckable(
        "The work goes ten times as fast as with a pocket calculator",
        "10 times",
        "The paper gives no time for either way.",
        f"about {minutes:.0f} minutes of machine time for 50 points" + ("" if program else " in our edition"),
    )


def _trial(image: bytes, survey: Survey) -> tuple[str, bool]:
    """What a copy of the listing does, and whether that is right. Table 2 alone misses some faults."""
    long_day = replace(survey, date=LEAP_JANUARY, time=np.linspace(1, 21, len(survey)))
    for book, when in ((survey, "on Table 1"), (long_day, "on 23 January 1984")):
        run = run_both(original(image), book)
        if run.stop or (book is survey and _outcome(run) != ALL):
            return _outcome(run), False
        error = max(abs(value.machine - value.port) for value in run.values if value.quantity == "tide")
        if error * MICROGAL > SAME_TIDE:
            return f"{ALL}, but the tide is off by {error * MICROGAL:.2f} µGal {when}", False
    return ALL, True


def _errata(check: Checker, program: Program | None, survey: Survey) -> None:
    mended = program is not None and _trial(program.image, survey)[1]
    for erratum in ERRATA:
        claim = f"Erratum, line {erratum.line}: {erratum.scanned} for {erratum.restored}"
        with check.needs(claim, erratum.scanned):
            outcome, sound = _trial(without(_needed(program).image, erratum), survey)
            check.holds(
                claim,
                erratum.scanned,
                f"left in: {outcome}",
                sound,
                tolerance=f"Table 2 exact; tide {SAME_TIDE} µGal",
                holds_corrected=mended,
                otherwise=f"Read {erratum.restored}: {erratum.evidence}.",
            )
