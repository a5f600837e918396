"""The text of Ma's paper (1984): its constants, its accuracy, and where it and the listing differ."""

import math
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from pc1500.verify.references import GM, de421_tide, proj_geographic
from pc1500.verify.rows import Checker
from programs.arrays import Floats
from programs.ma1984 import (
    LISTING,
    TEXT,
    Coefficients,
    Survey,
    earth_tide,
    geographic,
    normal_gravity,
    reduce_survey,
    tape_rows,
)
from programs.ma1984.projection import SEMI_MAJOR_AXIS, footpoint_latitude
from programs.ma1984.published import against_table_2
from programs.ma1984.reduction import drift_correction

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MICROGAL = 1000  # in a milligal
SECONDS = 3600  # in a degree
FLATTENING = 1 / 298.3
SITE = (117.9506, 36.6475)  # Table 1's first point
NEW_YEAR, HOURS = date(1981, 1, 1), np.arange(365 * 24.0)
YEAR = "Hourly through 1981 at Table 1's first point"
DOUBTFUL = (  # the line, the coefficients that it touches, the listing's reading and the text's
    (1090, ("moon_mean_longitude",), "481267.8906, -.00198", "481267.8905, +0.00198"),
    (1170, ("sun_second_harmonic",), ".0007", "0.0003"),
    (1180, ("moon_small_terms",), "a minus outside the bracket", "two terms of the other sign"),
    (1290, ("sidereal_angle",), "a series of its own for sidereal time", "the Sun's mean longitude"),
    (1340, ("moon_third_degree", "flattened"), "1.3607, without F", "1.37, with F"),
    (1350, ("sun_second_degree",), "76.085", "76.08"),
)


def score(tape: list[str]) -> int:
    """How many of Table 2's values a tape has."""
    return sum(value.reproduced for value in against_table_2(tape))


def check_text(check: Checker, survey: Survey) -> None:
    _table_2(check, survey)
    _coordinates(check)
    _tide(check, survey)
    _constants(check)
    _doubtful_readings(check, survey)


def _port_score(survey: Survey, coefficients: Coefficients = TEXT) -> int:
    return score(tape_rows(survey, reduce_survey(survey, coefficients)))


def _table_2(check: Checker, survey: Survey) -> None:
    right = _port_score(survey)
    note = "In the NumPy port, with the two corrections below."
    check.holds("The text's formulas give Table 2", "20 values", f"{right} of 20", right == 20, note=note)
    added = replace(survey, reading=survey.reading + 2 * reduce_survey(survey).tide / survey.scale)
    day_late = replace(survey, date=survey.date - timedelta(1))
    for claim, published, as_printed, reading in (
        ("The tide is added to the reading", "g + δg/1000", added, "Subtract it, as the listing does."),
        (
            "Time counts from noon of 1 January 1900",
            "1 January",
            day_late,
            "Read 31 December 1899, as in the listing.",
        ),
    ):
        got = _port_score(as_printed)
        computed = f"{got} of Table 2's 20; corrected, {right}"
        check.holds(claim, published, computed, got == 20, holds_corrected=right == 20, otherwise=reading)


def _coordinates(check: Checker) -> None:
    x, share = np.meshgrid(np.linspace(2e6, 6e6, 201), np.linspace(-1, 1, 41))
    y = 20.5e6 + share * SEMI_MAJOR_AXIS * np.radians(3) * np.cos(np.radians(footpoint_latitude(x)))
    method = "Against PROJ, across a zone, for x from 2000 to 6000 km, with the listing's coefficients."
    with check.needs(claim := "Coordinates are accurate to 0.02″", "0.02″"):
        worst = np.abs(np.subtract(geographic(x, y, LISTING), proj_geographic(x, y, 20))).max()
        check.at_most(claim, 0.02, worst * SECONDS, unit="arcsec", note=method)
    with check.needs(claim := "The footpoint latitude is accurate to 0.01″", "0.01″"):
        worst = np.abs(footpoint_latitude(x) - proj_geographic(x, np.full_like(x, 20.5e6), 20)[1]).max()
        check.at_most(claim, 0.01, worst * SECONDS, unit="arcsec", note=method)
    with check.needs(claim := "The coordinates' error changes a result by 0.1 µGal at most", "0.1 µGal"):
        ours, true = geographic(x, y, LISTING)[1], proj_geographic(x, y, 20)[1]
        worst = np.abs(normal_gravity(ours) - normal_gravity(true)).max()
        check.at_most(claim, 0.1, worst * MICROGAL, unit="µGal", note=f"In normal gravity. {method}")


def _year_of_tides(coefficients: Coefficients) -> Floats:
    return earth_tide(NEW_YEAR, HOURS, *SITE, coefficients) * MICROGAL


@cache
def _true_tides() -> Floats:
    return de421_tide(NEW_YEAR, HOURS, *SITE) * MICROGAL


def _tide(check: Checker, survey: Survey) -> None:
    method = f"{YEAR}, against JPL's DE421 times 1.15."
    for coefficients in (LISTING, TEXT):
        for kind in ("rms", "at worst"):
            with check.needs(
                claim := f"The {coefficients.name}'s tide is accurate to 1 µGal, {kind}", "1 µGal"
            ):
                error = np.abs(_year_of_tides(coefficients) - _true_tides())
                size = np.sqrt(np.mean(error**2)) if kind == "rms" else error.max()
                check.at_most(
                    claim,
                    1,
                    size,
                    unit="µGal",
                    note=method,
                    otherwise=f"It holds for {np.mean(error <= 1):.1%} of the hours.",
                )
    with check.needs(claim := "The whole computation is accurate to 2 µGal", "2 µGal"):
        time = (survey.time + 24 * np.arange(365)[:, None]).ravel()
        lon, lat = (np.tile(angle, 365) for angle in proj_geographic(survey.x, survey.y, 20))
        ours = [np.tile(angle, 365) for angle in geographic(survey.x, survey.y, LISTING)]
        tides = earth_tide(NEW_YEAR, time, ours[0], ours[1], LISTING) - de421_tide(NEW_YEAR, time, lon, lat)
        runs = [day - day[0] + drift_correction(day, survey.time, 0, 0) for day in tides.reshape(365, -1)]
        worst = np.abs(np.ravel(runs) + normal_gravity(ours[1]) - normal_gravity(lat)).max() * MICROGAL
        note = "The worst anomaly if Table 1's run is made on each day of 1981, against DE421 and PROJ."
        check.at_most(claim, 2, worst, unit="µGal", note=note)

    random = np.random.default_rng(1984)
    time, bearing = random.uniform(0, HOURS[-1], 20_000), random.uniform(0, 2 * np.pi, 20_000)
    arc = np.degrees(200e3 / SEMI_MAJOR_AXIS) * np.sqrt(random.uniform(size=20_000))
    lon, lat = SITE[0] + arc * np.sin(bearing) / np.cos(np.radians(SITE[1])), SITE[1] + arc * np.cos(bearing)
    gap = np.abs(
        earth_tide(NEW_YEAR, time, lon, lat) * MICROGAL - np.interp(time, HOURS, _year_of_tides(TEXT))
    )
    check.at_most(
        "Hourly tides from a fixed point within 200 km generally differ by ±5 µGal",
        5,
        np.sqrt(np.mean(gap**2)),
        unit="µGal",
        note=f"Read as an rms, over 20,000 random places and moments of 1981. {np.mean(gap <= 5):.0%} are"
        f" within 5 µGal; the largest is {gap.max():.1f}.",
    )


def _constants(check: Checker) -> None:
    a, f, moon, sun = SEMI_MAJOR_AXIS, FLATTENING, 384_400e3, 149_597_870.7e3
    e = math.sqrt(f * (2 - f))
    krassovsky = "From Krassovsky's flattening, 1/298.3."
    check.number("Degrees in a radian", "57.29577951", math.degrees(1))
    for name, value, text, listing in (
        ("First eccentricity", e, TEXT.eccentricity, LISTING.eccentricity),
        ("Second eccentricity", e / (1 - f), TEXT.second_eccentricity, LISTING.second_eccentricity),
    ):
        for where, printed, other in (("the text", text, listing), ("the listing", listing, text)):
            check.number(f"{name}, in {where}", str(printed), value, corrected=str(other), note=krassovsky)
    gravity = float(normal_gravity(45))
    spin = (2 * math.pi / 86164.1) ** 2 * a / (gravity * 1e-5)
    today = "From today's masses and distances; the tolerance is 0.5%, about half a microgal of the tide."
    for claim, published, value, tolerance, unit, note in (
        ("The Moon's tide, second degree", "165.17", 3e8 * GM["moon"] * a / moon**3, 0.83, "µGal", today),
        ("The Moon's tide, third degree", "1.37", 1.5e8 * GM["moon"] * a**2 / moon**4, 0.007, "µGal", today),
        ("The Sun's tide, second degree", "76.08", 3e8 * GM["sun"] * a / sun**3, 0.38, "µGal", today),
        (
            "Geographic less geocentric latitude",
            "0.192396",
            math.degrees(e**2 / (2 - e**2)),
            None,
            "°",
            krassovsky,
        ),
        (
            "The Earth's radius at 45°, as a share of a",
            "0.998327",
            1 - f / 2 + 5 * f**2 / 8,
            1e-5,
            "",
            krassovsky,
        ),
        (
            "The free-air gradient",
            "0.3086",
            2 * gravity / a * (1 + spin),
            1e-4,
            "mGal/m",
            "2γ(1 + m)/a at 45°.",
        ),
        ("Its second-order term", "0.72e-7", 3 * gravity / a**2, None, "mGal/m²", "3γ/a² at 45°."),
        ("The slab's attraction, for 1 g/cm³", "0.0419", 2 * math.pi * 6.6743e-3, None, "mGal/m", "2πG."),
    ):
        check.number(claim, published, value, tolerance, unit=unit, note=note)


def _doubtful_readings(check: Checker, survey: Survey) -> None:
    for line, fields, listing, text in DOUBTFUL:
        other = LISTING._replace(**{field: getattr(TEXT, field) for field in fields})
        scores = _port_score(survey, LISTING), _port_score(survey, other)
        check.at_most(
            f"Doubtful reading in line {line}: either way, the tide keeps to 1 µGal",
            1,
            np.abs(_year_of_tides(LISTING) - _year_of_tides(other)).max(),
            unit="µGal",
            published=f"listing: {listing}; text: {text}",
            note=f"The largest hourly change in 1981. Table 2 scores {scores[0]} and {scores[1]} of 20.",
        )


def figures() -> list[tuple[str, "Figure"]]:
    from matplotlib.figure import Figure

    true = _true_tides()
    figure = Figure(figsize=(9, 5), layout="constrained")
    above, below = figure.subplots(2)
    start = (date(1981, 11, 1) - NEW_YEAR).days * 24
    week = slice(start, start + 7 * 24)
    above.plot(1 + (HOURS[week] - start) / 24, true[week], color="0.55", label="DE421 × 1.15")
    above.plot(
        1 + (HOURS[week] - start) / 24, _year_of_tides(LISTING)[week], ".", ms=3.5, label="the listing"
    )
    above.set(xlabel="November 1981, Beijing time", ylabel="tide, µGal")
    for coefficients in (LISTING, TEXT):
        daily = np.abs(_year_of_tides(coefficients) - true).reshape(-1, 24).max(axis=1)
        below.plot(np.arange(1, 366), daily, linewidth=1.2, label=f"the {coefficients.name}")
    below.axhline(1, color="0.2", linestyle="--", linewidth=1, label="claimed")
    below.set(xlabel="day of 1981", ylabel="day's worst error, µGal", ylim=(0, None), xlim=(1, 365))
    for axes in (above, below):
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, borderaxespad=0)
    return [
        (
            "The tide at Table 1's first point against DE421: the week of the survey, and a year's errors.",
            figure,
        )
    ]
