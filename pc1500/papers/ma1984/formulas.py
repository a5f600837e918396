"""The text of Ma's paper (1984): its formulas against Table 2, and its constants."""

import math
from dataclasses import replace
from datetime import timedelta

import numpy as np

from pc1500.gravity.table_2 import against_table_2
from pc1500.papers.checker import Checker, Mending
from pc1500.papers.references import AXIS, ECCENTRICITY, FLATTENING, GM, MGAL, SPIN, helmert
from programs.arrays import Floats
from programs.ma1984 import TEXT, Coefficients, Reduction, Survey, reduce_survey, tape_rows, tide
from programs.ma1984.projection import footpoint_latitude

KRASSOVSKY = "From Krassovsky's flattening, 1/298.3."


def score(tape: list[str]) -> int:
    """How many of Table 2's values a tape has."""
    return sum(value.reproduced for value in against_table_2(tape))


def port_score(survey: Survey, coefficients: Coefficients = TEXT) -> int:
    return score(tape_rows(survey, reduce_survey(survey, coefficients)))


def check_text(check: Checker, survey: Survey) -> None:
    _formulas(check, survey)
    _constants(check)


def _one_zenith(survey: Survey, results: Reduction) -> Floats:
    """The tide as the text has it, with the Moon's Z in the Sun's term as well."""
    centuries = tide.julian_centuries(survey.date, survey.time)
    elements = tide.mean_elements(centuries)
    moon, sun = tide.moon_position(elements), tide.sun_position(elements)
    sidereal = tide.sidereal_time(centuries, survey.time, results.lon)
    cosine, _ = tide.zenith_cosines(moon, sun, elements.obliquity, sidereal, results.lat)
    return tide.attraction(moon, sun, (cosine, cosine), results.lat)


def _formulas(check: Checker, survey: Survey) -> None:
    right, results = port_score(survey), reduce_survey(survey)
    check.claim(29, "§2, Table 2", "The text's formulas, mended, give Table 2").holds(
        "20 values",
        f"{right} of 20",
        right == 20,
        note="In the NumPy port, with the mendings of nos. 30, 31 and 83 to 85. The text names the"
        " footpoint's six coefficients but does not give them, so they are the listing's. The amplitudes in"
        " its series are taken as radians, and Table 1's shortened coordinates take their first digits from"
        " its first row.",
    )

    def with_tide(other: Floats) -> int:
        return port_score(replace(survey, reading=survey.reading + (results.tide - other) / survey.scale))

    footpoint = footpoint_latitude(survey.x)
    latitude = footpoint - (footpoint - results.lat) / AXIS  # one more N below the line
    shift = helmert(results.lat) - helmert(latitude)
    squared = results._replace(
        lat=latitude, free_air=results.free_air + shift, bouguer=results.bouguer + shift
    )
    twice = "Both formulas have the plus, so it is not the scan's."
    for number, where, text, published, got, mending in (
        (
            30,
            "§2.5",
            "The tide is added to the reading",
            "g + δg/1000",
            with_tide(-results.tide),
            Mending("g - δg/1000, as in the listing", twice, "misprint"),
        ),
        (
            31,
            "§2.2",
            "Time counts from noon of 1 January 1900",
            "1 January",
            port_score(replace(survey, date=survey.date - timedelta(1))),
            Mending("0 January, that is 31 December 1899, as in the listing"),
        ),
        (
            83,
            "§2.1",
            "The divisor in the formula for latitude",
            "2 M N²",
            score(tape_rows(survey, squared)),
            Mending("2 M N, as in line 620"),
        ),
        (
            84,
            "§2.2",
            "The zenith distance in the Sun's term",
            "Z, the Moon's",
            with_tide(_one_zenith(survey, results)),
            Mending("Zs, as in line 1350"),
        ),
    ):
        computed = f"{got} of Table 2's 20; mended, {right}"
        check.claim(number, where, text).holds(published, computed, got == 20, mending, right == 20)
    check.claim(85, "§2.1, §2.2", "Symbols that make no sense as scanned").holds(
        "ρt g Bt; (F²φ); s·n",
        f"cannot be evaluated; mended, {right} of Table 2's 20",
        False,
        Mending("ρ tg Bf, F²(φ) and sin, and the subscript t as f", "Such damage is the recogniser's."),
        right == 20,
    )


def _constants(check: Checker) -> None:
    a, e = AXIS, ECCENTRICITY
    check.claim(41, "§2.1", "Degrees in a radian").number("57.29577951", math.degrees(1))
    first, second = (e, Mending("0.081813334")), (e / (1 - FLATTENING), Mending("0.082088522"))
    for number, where, text, printed, (value, mending) in (
        (42, "§2.1", "First eccentricity, in the text", "0.081818324", first),
        (43, "Listing, line 550", "First eccentricity, in the listing", "0.081813334", first),
        (44, "§2.1", "Second eccentricity, in the text", "0.082088522", second),
        (45, "Listing, line 560", "Second eccentricity, in the listing", "0.082098522", second),
    ):
        check.claim(number, where, text).number(printed, value, mending=mending, note=KRASSOVSKY)

    moon, sun = 384_399e3, 149_597_870.7e3
    today = (
        "The paper does not give its masses and distances. These are today's, with the Moon at 384,399 km;"
        " nos. 35 to 38 test the tide as a whole."
    )
    for number, text, published, value in (
        (46, "The Moon's tide, second degree", "165.17", 3e8 * GM["moon"] * a / moon**3),
        (47, "The Moon's tide, third degree", "1.37", 1.5e8 * GM["moon"] * a**2 / moon**4),
        (48, "The Sun's tide, second degree", "76.08", 3e8 * GM["sun"] * a / sun**3),
    ):
        check.claim(number, "§2.2", text).number(published, value, unit="µGal", assumed=True, note=today)

    angle = np.linspace(0, np.pi, 64, endpoint=False)
    radius = np.hypot(np.cos(angle), (1 - e**2) * np.sin(angle)) / np.sqrt(1 - (e * np.sin(angle)) ** 2)
    series = f"The Fourier series of the radius over latitude. {KRASSOVSKY}"
    gravity, tilt = float(helmert(45)), math.degrees(e**2 / (2 - e**2))
    spin = SPIN**2 * a / (gravity * MGAL)
    for number, text, published, value, note in (
        (49, "Geographic less geocentric latitude, in degrees", "0.192396", tilt, KRASSOVSKY),
        (50, "F, the Earth's radius as a share of a: its mean", "0.998327", radius.mean(), series),
        (86, "F: its term in cos 2φ", "0.001676", 2 * np.mean(radius * np.cos(2 * angle)), series),
    ):
        check.claim(number, "§2.2", text).number(published, value, note=note)
    for number, text, published, value, unit, note in (
        (51, "The free-air gradient", "0.3086", 2 * gravity / a * (1 + spin), "mGal/m", "2γ(1+m)/a at 45°."),
        (52, "Its second-order term", "0.72e-7", 3 * gravity / a**2, "mGal/m²", "3γ/a² at 45°."),
        (53, "The slab's attraction, for 1 g/cm³", "0.0419", 2 * math.pi * 6.6743e-3, "mGal/m", "2πG."),
    ):
        check.claim(number, "§2.4", text).number(published, value, unit=unit, note=note)
