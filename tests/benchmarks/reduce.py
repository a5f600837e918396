"""Reducing a million stations, beside pyproj's inverse projection of the same points."""

import datetime
import time
import timeit

import numpy as np
from pyproj import Proj

from programs.ma1984 import Survey, reduce_survey

ZONE_20 = Proj(proj="tmerc", ellps="krass", lon_0=117, x_0=20_500_000)


def survey_of(count):
    rng = np.random.default_rng(1984)
    y, x, height, hours, reading = rng.uniform(
        (20.2e6, 2e6, 0, 6, 0), (20.8e6, 6e6, 3000, 18, 3000), (count, 5)
    ).T
    columns = (np.ascontiguousarray(column) for column in (y, x, height, np.sort(hours), reading))
    return Survey(datetime.date(1981, 11, 3), 0.09711, 979844.157, 979858.595, [""] * count, *columns)


def best(work):
    return min(timeit.repeat(work, timer=time.process_time, number=1, repeat=5))


def measure(count):
    survey = survey_of(count)
    ours, peer = best(lambda: reduce_survey(survey)), best(lambda: ZONE_20(survey.y, survey.x, inverse=True))
    print(f"{count:9,} stations: port {ours:.3f} s, pyproj's inverse {peer:.3f} s, ratio {ours / peer:.1f}")
    return ours


if __name__ == "__main__":
    small, large = measure(100_000), measure(1_000_000)
    print(f"ten times the stations cost {large / small:.1f} times the time (aims: ratio 5, and 10 times)")
