"""Fan Xiangfa's formulas for segmented scale values.

The paper has no worked example, so each formula is tried on a simulated meter, where the truth is known.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from pc1500.papers.checker import CANNOT_TELL, Checker, Mending
from pc1500.papers.rows import Row
from programs.arrays import Floats
from programs.fan_scale import ScaleTable, loop_ties, single_run
from programs.fan_scale.printed import printed_loop, printed_run

TRIALS = 200
SAME = 1e-8  # mGal: rounding in doubles
BREAK, K = 2000.0, (0.0993, 0.1008)
METHOD = f"The largest error in {TRIALS} random trials of a simulated meter with tides and a steady drift."
BRACKETS = Mending(
    "it with its square brackets and braces restored",
    "They are missing from all ten formulas alike, so the scan lost them.",
)

# The text's formulas, by the segments of their readings. The square brackets and braces are ours.
_W = "- (G2-G1)}*(Ti-T1)/(T2-T1)"
_UP, _DOWN = "*K2 + [B-(S1-R1/K1)]*K1", "*K1 + [B-(S1-R1/K2)]*K2"
RUNS = {  # S1, S2, Si
    (1, 1, 2): "G1 + [(Si-Ri/K2)-B]" + _UP + "- {[(S2-R2/K1)-(S1-R1/K1)]*K1" + _W,
    (2, 2, 1): "G1 + [(Si-Ri/K1)-B]" + _DOWN + "- {[(S2-R2/K2)-(S1-R1/K2)]*K2" + _W,
    (2, 1, 1): "G1 + [(Si-Ri/K1)-B]" + _DOWN + "- {[(S2-R2/K1)-B]" + _DOWN + _W,
    (1, 2, 2): "G1 + [(Si-Ri/K2)-B]" + _UP + "- {[(S2-R2/K2)-B]" + _UP + _W,
    (1, 2, 1): "G1 + [(Si-Ri/K1)-(S1-R1/K1)]*K1 - {[(S2-R2/K2)-B]" + _UP + _W,
    (2, 1, 2): "G1 + [(Si-Ri/K2)-(S1-R1/K2)]*K2 - {[(S2-R2/K1)-B]" + _DOWN + _W,
}
LOOPS = {  # S1 to S4
    (1, 2, 1, 2): (
        "[(S2-R2/K2)-B]" + _UP + "- [(S3-R3/K1)-(S1-R1/K1)]*K1*(T2-T1)/(T3-T1)",
        "[(S3-R3/K1)-B]*K1 + [B-(S2-R2/K2)]*K2 - [(S4-R4/K2)-(S2-R2/K2)]*K2*(T3-T2)/(T4-T2)",
    ),
    (2, 1, 2, 1): (
        "[(S2-R2/K1)-B]" + _DOWN + "- [(S3-R3/K2)-(S1-R1/K2)]*K2*(T2-T1)/(T3-T1)",
        "[(S3-R3/K2)-B]*K2 + [B-(S2-R2/K1)]*K1 - [(S4-R4/K1)-(S2-R2/K1)]*K1*(T2-T1)/(T4-T2)",
    ),
}
_AS_SCANNED, _RESTORED = str.maketrans("", "", "[]{}"), str.maketrans("[]{}", "()()")


class Meter(NamedTuple):
    """A row for each reading and a column for each trial. `gravity` is the truth."""

    gravity: Floats
    readings: Floats
    tides: Floats
    times: Floats

    def evaluate(self, formula: str, brackets: bool) -> Floats:
        """One of our own transcriptions above."""
        names: dict[str, object] = {"B": BREAK, "K1": K[0], "K2": K[1]}
        for letter, values in zip("GSRT", self, strict=True):
            names |= zip((letter + n for n in ("12i" if len(values) == 3 else "1234")), values, strict=True)
        return np.asarray(eval(formula.translate(_RESTORED if brackets else _AS_SCANNED), names))


def rows() -> list[Row]:
    check = Checker("fan_scale")
    for part in (_runs, _loops, _coverage):
        part(check)
    return check.rows


def simulate(segments: tuple[int, ...]) -> Meter:
    """A run's two bases and then its station, or a loop's four readings."""
    random, shape = np.random.default_rng(segments), (len(segments), TRIALS)
    gravity = random.uniform(5, 190, shape) * (2 * np.array(segments)[:, None] - 3)  # from the break's
    tides, times = random.uniform(-0.2, 0.2, shape), random.uniform(5, 60, shape).cumsum(axis=0)
    if len(segments) == 3:
        times = times[[0, 2, 1]]
    else:
        gravity[2:] = gravity[:2]
    felt = gravity + tides + random.uniform(-0.002, 0.002, TRIALS) * times
    return Meter(979_000 + gravity, BREAK + felt / np.where(felt < 0, *K), tides, times)


def _error(values: Floats | float, truth: Floats) -> float:
    return float(np.abs(values - truth).max())


def _runs(check: Checker) -> None:
    for case, (segments, formula) in enumerate(RUNS.items(), 1):
        g, s, r, t = meter = simulate(segments)
        walked = [values[[0, 2, 1]].T for values in meter]
        general = single_run(ScaleTable((BREAK,), K), walked[1], walked[3], 0, 0, walked[2])[:, 1]
        general += g[0] + (g[1] - g[0]) * (t[2] - t[0]) / (t[1] - t[0])  # each trial has its own bases
        ported = printed_run(case, K, BREAK, s, r, t, g)
        check.witness(f"the general run, case {case}", general, g[2], SAME)
        check.witness(f"the port of run {case}", ported, meter.evaluate(formula, brackets=True), SAME)
        stray = " A stray closing bracket at its end is dropped." if case == 4 else ""
        claim = check.claim(case, f"§1, case {case}", f"Single run with S1, S2 and Si in segments {segments}")
        errors = _error(meter.evaluate(formula, brackets=False), g[2]), _error(ported, g[2])
        claim.at_most(
            SAME, errors[0], BRACKETS, errors[1], unit="mGal", published="a formula", note=METHOD + stray
        )


def _loops(check: Checker) -> None:
    slip = Mending(
        "T3 - T2 for T2 - T1, as in case 1, with the brackets restored",
        "Both subscripts are those of the formula above it, so it was copied, not misread.",
        "misprint",
    )
    for case, (segments, formulas) in enumerate(LOOPS.items(), 1):
        g, s, r, t = meter = simulate(segments)
        tie = g[1] - g[0]
        general = loop_ties(ScaleTable((BREAK,), K), s.T, t.T, r.T)
        printed, mended = (printed_loop(case, K, BREAK, s, r, t, corrected) for corrected in (False, True))
        check.witness(f"the general loop, case {case}", general, (tie, -tie, tie), SAME)
        check.witness(f"the port of loop {case}", printed, [meter.evaluate(f, True) for f in formulas], SAME)
        check.witness(f"the mended port of loop {case}", mended, (tie, -tie), SAME)
        for half, truth in enumerate((tie, -tie)):
            claim = check.claim(
                5 + 2 * case + half, f"§2, case {case}", f"Three-pass loop {case}: dG{half + 1}"
            )
            scanned, restored = (
                _error(meter.evaluate(formulas[half], False), truth),
                _error(printed[half], truth),
            )
            error, mending = (scanned, BRACKETS) if restored <= SAME else (restored, slip)
            after = _error(mended[half], truth)
            claim.at_most(SAME, error, mending, after, unit="mGal", published="a formula", note=METHOD)

    outward, back = mended
    check.claim(11, "§2, last formula", "The independent increment is the mean of dG1 and dG2").at_most(
        SAME,
        min(_error(np.abs(mean), np.abs(tie)) for mean in (outward + back / 2, (outward + back) / 2)),
        Mending(
            "dG = (|dG1| + |dG2|) / 2, since the halves have opposite signs",
            f"The bars may have been lost with the brackets. {CANNOT_TELL}",
        ),
        _error((np.abs(outward) + np.abs(back)) / 2, np.abs(tie)),
        unit="mGal",
        published="dG2 = dG1 + dG2 / 2",
        note=f"It fails with a bracket round the sum and without. {METHOD}",
    )


def _coverage(check: Checker) -> None:
    runs = {case for case in product((1, 2), repeat=3) if len(set(case)) > 1}
    loops = {case for case in product((1, 2), repeat=4) if len(set(case)) > 1}
    steady = {case for case in loops if case[:2] == case[2:]}
    check.claim(12, "Abstract", "Eight formulas cover readings in different segments").holds(
        "6 + 2",
        f"{len(runs)} patterns of a run + {len(steady)} of a loop",
        runs == set(RUNS) and steady == set(LOOPS),
        note=f"If no station's repeat reading crosses the break. The {len(loops - steady)} patterns in which"
        " one does are not in the paper; the general function takes them too.",
    )
    check.claim(
        13, "Introduction", "Segments are required once scale values differ by this much"
    ).uncheckable(
        "1/1400",
        "A rule quoted from the standard DZ/T 0082-93, which is not at hand.",
        f"one value would misstate a 100 mGal tie by {100 / 1400:.3f} mGal",
    )
