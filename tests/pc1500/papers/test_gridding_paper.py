"""The change of zone is judged with the constants as printed, whose errors can be worked out by hand."""

from math import radians, sin

import pytest

from pc1500.papers.checker import Checker
from pc1500.papers.chen_gridding.projection import check_projection

# The worst place is the zone's edge at 56° N, some 6,209 km from the equator and 187 km from the meridian.
NORTH_MM, EAST_MM = 6.209e9, 1.87e8


def test_the_errors_are_those_that_the_short_constants_must_cause():
    along = NORTH_MM * (8.998077e-6 * 111134.8610838095 - 1)  # degrees to a metre, against eq. (4)
    turned = along * radians(3) * sin(radians(56))  # by the convergence of the meridians
    across = 2 * (turned + EAST_MM * (1 - 0.052359877 / radians(3)))  # once in each zone
    check_projection(check := Checker("chen_gridding"))
    computed = [float(check.found[number].computed.removesuffix(" mm")) for number in (34, 35)]
    assert computed == pytest.approx([across, along], rel=0.02)
    assert check.faults == []
