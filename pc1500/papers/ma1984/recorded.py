"""A witness to our machine and port: Ma's restored listing on Sharp's firmware, on an emulated processor."""

from dataclasses import replace
from datetime import date

import numpy as np

from pc1500.papers.checker import Checker
from programs.ma1984 import LISTING, Survey, reduce_survey

# For each result, how far ten digits let the firmware lie from the port: degrees, then mGal.
PRECISION = {"lon": 1e-7, "lat": 2e-8, "tide": 3e-6, "gravity": 1e-4, "free_air": 2e-4, "bouguer": 2e-4}
TABLE_1 = (
    (117.950534, 36.64763278, 4.620199249e-02, 979849.2813, 4.9187571, -4.793024732),
    (117.8517707, 36.66595123, 4.380142346e-02, 979847.2472, 4.69408063, -6.24261266),
    (117.6930745, 36.68094753, 4.028850479e-02, 979837.6298, 11.67969673, -5.70442774),
    (117.5257733, 36.7232544, 3.895449796e-02, 979861.6722, 1.1935208, -5.062596357),
)
FAR_FLUNG = (  # the survey of `far_flung`, which reaches both edges of the zone
    (114.0069295, 18.05795194, -1.225954227e-01, 979849.3645, 1350.346037, 1340.634255),
    (119.9983863, 29.78400288, 7.077090914e-02, 979847.1535, 573.0099314, 562.0732381),
    (114.060915, 42.39696015, 4.947304853e-02, 979837.572, -494.9904944, -512.3746189),
    (119.9956259, 54.08829198, 2.944542614e-02, 979861.6513, -1546.450699, -1552.706816),
)
BEEPS = 15  # on Table 1
SCORE_OF_1981 = 9  # values of Table 2, with the year typed in full
CAPACITY = {"8K": 53, "16K": 132}
BYTES_A_POINT = 104


def long_day(survey: Survey) -> Survey:
    """Table 1's route in a leap year's January, when the Moon, too, is far from the ecliptic."""
    return replace(survey, date=date(1984, 1, 23), time=np.linspace(1, 21, len(survey)))


def far_flung(survey: Survey) -> Survey:
    x = np.array([4_057_900, 2_000_000, 3_300_000, 4_700_000, 6_000_000, 4_066_000.0])
    y = np.array([20_585_000, 20_183_000, 20_790_000, 20_258_000, 20_696_000, 20_546_970.0])
    return replace(long_day(survey), x=x, y=y)


def witness_port(check: Checker, survey: Survey) -> None:
    results = [reduce_survey(book, LISTING) for book in (survey, far_flung(survey))]
    for (name, allowed), recorded in zip(PRECISION.items(), np.transpose(TABLE_1 + FAR_FLUNG), strict=True):
        ported = np.concatenate([getattr(result, name)[1:-1] for result in results])
        check.witness(f"the port's {name}, against the firmware's", ported, recorded, allowed)
