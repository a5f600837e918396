"""Fan Xiangfa's formulas for segmented scale values, against one general function.

The paper has no worked example, so each formula is tried on seeded random observations.
"""

from itertools import product

import numpy as np

from pc1500.verify.rows import Checker, Row
from programs.fan_scale import ScaleTable, loop_ties, single_run
from programs.fan_scale.printed import LOOP_CASES, RUN_CASES, printed_loop, printed_run

TRIALS = 200
SAME = 1e-8  # mGal: rounding in doubles
BREAK = 2000.0
METHOD = f"The largest difference from the general function in {TRIALS} random trials, brackets restored."


def rows() -> list[Row]:
    check = Checker("fan_scale")
    for case in RUN_CASES:
        stray = " The text ends in a stray bracket, which is ignored." if case == 4 else ""
        claim = f"Single run, case {case}: S1, S2 and Si in segments {RUN_CASES[case]}"
        check.at_most(
            claim, SAME, run_difference(case), unit="mGal", published="a formula", note=METHOD + stray
        )
    for case, half in product(LOOP_CASES, (0, 1)):
        printed, corrected = (loop_differences(case, mended)[half] for mended in (False, True))
        check.at_most(
            f"Three-pass loop, case {case}: dG{half + 1}",
            SAME,
            printed,
            corrected=corrected if printed > SAME else None,
            unit="mGal",
            published="a formula",
            note=METHOD,
            otherwise="Read T3 - T2 for T2 - T1, as in case 1. They are equal only at equal intervals.",
        )
    _mean_of_halves(check)
    _coverage(check)
    check.uncheckable(
        "Segments are required once scale values differ by this much",
        "1/1400",
        "A rule quoted from the standard DZ/T 0082-93, which is not at hand.",
        f"one value would misstate a 100 mGal tie by {100 / 1400:.3f} mGal",
    )
    return check.rows


def _trial(random: np.random.Generator, segments: tuple[int, ...]) -> tuple[list[float], ...]:
    """Two scale values, then a reading in each of these segments, with tides and rising times."""
    count = len(segments)
    readings = BREAK + random.uniform(0, BREAK, count) * np.where(np.equal(segments, 1), -1, 1)
    tides, times = random.uniform(-0.2, 0.2, count), np.cumsum(random.uniform(5, 60, count))
    return tuple(values.tolist() for values in (random.uniform(0.099, 0.101, 2), readings, tides, times))


def run_difference(case: int) -> float:
    random, worst = np.random.default_rng(case), 0.0
    for _ in range(TRIALS):
        k, s, r, (t1, ti, t2) = _trial(random, RUN_CASES[case])
        g1, g2 = random.uniform(979_000, 979_200, 2)
        walked = [0, 2, 1]  # the paper lists both bases before the station
        table = ScaleTable((BREAK,), tuple(k))
        general = single_run(table, np.take(s, walked), [t1, ti, t2], g1, g2, np.take(r, walked))[1]
        worst = max(worst, abs(printed_run(case, k, BREAK, s, r, [t1, t2, ti], [g1, g2]) - general))
    return worst


def loop_differences(case: int, corrected: bool) -> list[float]:
    random, differences = np.random.default_rng(case), []
    for _ in range(TRIALS):
        k, s, r, t = _trial(random, LOOP_CASES[case])
        general = loop_ties(ScaleTable((BREAK,), tuple(k)), s, t, r)[:2]
        differences.append(np.subtract(printed_loop(case, k, BREAK, s, r, t, corrected), general))
    return list(np.abs(differences).max(axis=0))


def _mean_of_halves(check: Checker) -> None:
    # A meter that drifts 0.001 mGal a minute, between stations 50 mGal apart on either side of the break.
    tie, times, k = 50, np.array([0, 20, 50, 75]), (0.1, 0.1001)
    above_break = np.array([-20, tie - 20] * 2) + 0.001 * times
    readings = BREAK + above_break / np.tile(k, 2)
    outward, back = printed_loop(1, k, BREAK, readings.tolist(), [0] * 4, times.tolist())
    check.at_most(
        "The independent increment is the mean of dG1 and dG2",
        SAME,
        abs((outward + back) / 2 - tie),
        corrected=abs((outward - back) / 2 - tie),
        unit="mGal",
        published="dG2 = dG1 + dG2 / 2",
        note=f"The error on a tie of {tie} mGal.",
        otherwise="The halves have opposite signs: read dG = (dG1 - dG2) / 2, or the mean of their sizes.",
    )


def _coverage(check: Checker) -> None:
    runs = {case for case in product((1, 2), repeat=3) if len(set(case)) > 1}
    loops = {case for case in product((1, 2), repeat=4) if len(set(case)) > 1}
    steady = {case for case in loops if case[:2] == case[2:]}
    check.holds(
        "Eight formulas cover readings in different segments",
        "6 + 2",
        f"{len(runs)} patterns of a run + {len(steady)} of a loop",
        runs == set(RUN_CASES.values()) and steady == set(LOOP_CASES.values()),
        note=f"If no station's repeat reading crosses the break. The {len(loops - steady)} patterns in which"
        " one does are not in the paper; the general function takes them too.",
    )
