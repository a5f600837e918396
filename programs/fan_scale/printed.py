"""The paper's eight formulas, case by case, to check the general ones against.

The scanned text has lost its brackets; they are restored here. Lists are indexed from 0, so the paper's
S1, S2, Si are s[0], s[1], s[2] in a run, and its S1 to S4 are s[0] to s[3] in a loop.
"""

from collections.abc import Sequence

from programs.arrays import Floats

Numbers = Sequence[float] | Floats  # an array may have a column for each of many trials


def printed_run(case: int, k: Numbers, b: float, s: Numbers, r: Numbers, t: Numbers, g: Numbers) -> float:
    """G at the station, from scale values, their break, readings, tides, times and the bases' gravity."""
    k1, k2 = k
    # Each reading less its tide, in the divisions of segment 1 (u) or of segment 2 (v).
    u1, u2, ui = (reading - tide / k1 for reading, tide in zip(s, r, strict=True))
    v1, v2, vi = (reading - tide / k2 for reading, tide in zip(s, r, strict=True))
    station, closure = {
        1: ((vi - b) * k2 + (b - u1) * k1, (u2 - u1) * k1),
        2: ((ui - b) * k1 + (b - v1) * k2, (v2 - v1) * k2),
        3: ((ui - b) * k1 + (b - v1) * k2, (u2 - b) * k1 + (b - v1) * k2),
        4: ((vi - b) * k2 + (b - u1) * k1, (v2 - b) * k2 + (b - u1) * k1),
        5: ((ui - u1) * k1, (v2 - b) * k2 + (b - u1) * k1),
        6: ((vi - v1) * k2, (u2 - b) * k1 + (b - v1) * k2),
    }[case]
    return g[0] + station - (closure - (g[1] - g[0])) * (t[2] - t[0]) / (t[1] - t[0])


def printed_loop(
    case: int, k: Numbers, b: float, s: Numbers, r: Numbers, t: Numbers, corrected: bool = True
) -> tuple[float, float]:
    """dG1 and dG2. Unless `corrected`, case 2 keeps the text's T2 - T1 where T3 - T2 belongs."""
    k1, k2 = k
    u1, u2, u3, u4 = (reading - tide / k1 for reading, tide in zip(s, r, strict=True))
    v1, v2, v3, v4 = (reading - tide / k2 for reading, tide in zip(s, r, strict=True))
    t1, t2, t3, t4 = t
    if case == 1:
        return (
            (v2 - b) * k2 + (b - u1) * k1 - (u3 - u1) * k1 * (t2 - t1) / (t3 - t1),
            (u3 - b) * k1 + (b - v2) * k2 - (v4 - v2) * k2 * (t3 - t2) / (t4 - t2),
        )
    return (
        (u2 - b) * k1 + (b - v1) * k2 - (v3 - v1) * k2 * (t2 - t1) / (t3 - t1),
        (v3 - b) * k2 + (b - u2) * k1 - (u4 - u2) * k1 * (t3 - t2 if corrected else t2 - t1) / (t4 - t2),
    )
