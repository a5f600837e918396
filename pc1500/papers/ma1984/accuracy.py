"""The accuracy that Ma's paper claims, against PROJ and DE421, and where its text and listing differ."""

from datetime import date
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from pc1500.papers.checker import CANNOT_TELL, Checker, Mending
from pc1500.papers.ma1984.formulas import port_score
from pc1500.papers.references import AXIS, de421_tide, gauss_plane, helmert, proj_geographic
from programs.arrays import Floats
from programs.ma1984 import LISTING, TEXT, Coefficients, Survey, drift_correction, earth_tide, geographic
from programs.ma1984.projection import footpoint_latitude

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MICROGAL = 1000  # in a milligal
SECONDS = 3600  # in a degree
SITE = (117.9506, 36.6475)  # Table 1's first point
REACH = np.degrees(200e3 / AXIS)  # of a fixed point's table of tides
NEW_YEAR, HOURS = date(1981, 1, 1), np.arange(365 * 24.0)
DE421_AS_READ = (-36.464, 68.247, 20.589, 37.288, 62.951)  # every 2000th hour: shows a damaged installation
WHERE = "§1.2"
OWN_CHOICE = "The listing uses another formula, which no scan could cause."
DOUBTFUL = (  # the line, the coefficients that it touches, the listing's reading and the text's, and why
    (1090, ("moon_mean_longitude",), "481267.8906, -.00198", "481267.8905, +0.00198", CANNOT_TELL),
    (1170, ("sun_second_harmonic",), ".0007", "0.0003", CANNOT_TELL),
    (1180, ("moon_small_terms",), "a minus outside the bracket", "two terms of the other sign", CANNOT_TELL),
    (
        1290,
        ("sidereal_angle",),
        "a series of its own for sidereal time",
        "the Sun's mean longitude",
        OWN_CHOICE,
    ),
    (1340, ("moon_third_degree", "flattened"), "1.3607, without F", "1.37, with F", OWN_CHOICE),
    (1350, ("sun_second_degree",), "76.085", "76.08", CANNOT_TELL),
)


def check_accuracy(check: Checker, survey: Survey) -> None:
    _coordinates(check)
    _tide(check, survey)
    _fixed_point(check)
    _doubtful_readings(check, survey)


def _coordinates(check: Checker) -> None:
    x, share = np.meshgrid(np.linspace(2e6, 6e6, 201), np.linspace(-1, 1, 41))
    y = 20.5e6 + share * AXIS * np.radians(3) * np.cos(x / AXIS)
    method = "Against PROJ, across a zone, for x from 2000 to 6000 km, with the listing's coefficients."
    with (claim := check.claim(32, WHERE, "Coordinates are accurate to 0.02″")).needs("0.02″"):
        lon, lat = proj_geographic(x, y, 20)
        check.witness("our reading of PROJ, in m", gauss_plane(lon - 117, lat), (x, y - 20.5e6), 1e-4)
        worst = np.abs(np.subtract(geographic(x, y, LISTING), (lon, lat))).max()
        claim.at_most(0.02, worst * SECONDS, unit="arcsec", note=method)
    with (claim := check.claim(33, "§2.1", "The footpoint latitude is accurate to 0.01″")).needs("0.01″"):
        worst = np.abs(footpoint_latitude(x) - proj_geographic(x, np.full_like(x, 20.5e6), 20)[1]).max()
        claim.at_most(0.01, worst * SECONDS, unit="arcsec", note=method)
    claim = check.claim(34, WHERE, "The coordinates' error changes a result by 0.1 µGal at most")
    with claim.needs("0.1 µGal"):
        worst = np.abs(helmert(geographic(x, y, LISTING)[1]) - helmert(proj_geographic(x, y, 20)[1])).max()
        claim.at_most(0.1, worst * MICROGAL, unit="µGal", note=f"In normal gravity. {method}")


def _year_of_tides(coefficients: Coefficients) -> Floats:
    return earth_tide(NEW_YEAR, HOURS, *SITE, coefficients) * MICROGAL


@cache
def _true_tides() -> Floats:
    return de421_tide(NEW_YEAR, HOURS, *SITE) * MICROGAL


def _size(coefficients: Coefficients, kind: str) -> float:
    error = np.abs(_year_of_tides(coefficients) - _true_tides())
    return float(np.sqrt(np.mean(error**2)) if kind == "rms" else error.max())


def _tide(check: Checker, survey: Survey) -> None:
    method = "Hourly through 1981 at Table 1's first point, against JPL's DE421 times 1.15."
    mended = {"listing": "The listing has its errata.", "text": "The text is mended as in no. 29."}
    bracket = Mending("the minus of line 1180 inside its bracket, as in the text (no. 56)")
    trials = ((LISTING, "rms"), (LISTING, "at worst"), (TEXT, "rms"), (TEXT, "at worst"))
    for number, (coefficients, kind) in enumerate(trials, 35):
        claim = check.claim(number, WHERE, f"The {coefficients.name}'s tide is accurate to 1 µGal, {kind}")
        with claim.needs("1 µGal"):
            if number == 35:
                check.witness("our reading of DE421, in µGal", _true_tides()[::2000], DE421_AS_READ, 0.01)
            other = _size(coefficients._replace(moon_small_terms=TEXT.moon_small_terms), kind)
            note = f"{method} {mended[coefficients.name]}"
            claim.at_most(1, _size(coefficients, kind), bracket, other, unit="µGal", note=note)
    with (claim := check.claim(39, WHERE, "The whole computation is accurate to 2 µGal")).needs("2 µGal"):
        time = (survey.time + 24 * np.arange(365)[:, None]).ravel()
        lon, lat = (np.tile(angle, 365) for angle in proj_geographic(survey.x, survey.y, 20))
        ours = [np.tile(angle, 365) for angle in geographic(survey.x, survey.y, LISTING)]
        tides = earth_tide(NEW_YEAR, time, ours[0], ours[1], LISTING) - de421_tide(NEW_YEAR, time, lon, lat)
        runs = [day - day[0] + drift_correction(day, survey.time, 0, 0) for day in tides.reshape(365, -1)]
        worst = np.abs(np.ravel(runs) + helmert(ours[1]) - helmert(lat)).max() * MICROGAL
        note = "The worst anomaly if Table 1's run is made on each day of 1981, against DE421 and PROJ."
        claim.at_most(2, worst, unit="µGal", note=f"{note} {mended['listing']}")


def _fixed_point(check: Checker) -> None:
    random = np.random.default_rng(1984)
    time, bearing = random.uniform(0, HOURS[-1], 20_000), random.uniform(0, 2 * np.pi, 20_000)
    arc = REACH * np.sqrt(random.uniform(size=20_000))
    lon, lat = SITE[0] + arc * np.sin(bearing) / np.cos(np.radians(SITE[1])), SITE[1] + arc * np.cos(bearing)
    gap = np.abs(
        earth_tide(NEW_YEAR, time, lon, lat) * MICROGAL - np.interp(time, HOURS, _year_of_tides(TEXT))
    )
    claim = "Hourly tides from a fixed point within 200 km generally differ by ±5 µGal"
    check.claim(40, "§1.2, Figure 1", claim).at_most(
        5,
        np.sqrt(np.mean(gap**2)),
        unit="µGal",
        note=f"Read as an rms, over 20,000 random places and moments of 1981. {np.mean(gap <= 5):.0%} are"
        f" within 5 µGal; the largest is {gap.max():.1f}. The text is mended as in no. 29.",
    )


def _doubtful_readings(check: Checker, survey: Survey) -> None:
    tides, score = _year_of_tides(LISTING), port_score(survey, LISTING)
    for number, (line, fields, listing, text, cause) in enumerate(DOUBTFUL, 54):
        other = LISTING._replace(**{field: getattr(TEXT, field) for field in fields})
        change = np.abs(tides - _year_of_tides(other)).max()
        claim = f"Line {line} and the text differ: which did Ma mean?"
        check.claim(number, f"Listing, line {line}; §2.2", claim).uncheckable(
            f"listing: {listing}; text: {text}",
            f"This is our observation, and no claim of Ma's. The figure is the largest hourly change in 1981."
            f" Table 2 scores {score} and {port_score(survey, other)} of 20. {cause}",
            f"{change:.3g} µGal",
        )


def figures() -> list[tuple[str, "Figure"]]:
    return [_figure_1(), _against_de421()]


def _figure_1() -> tuple[str, "Figure"]:
    from matplotlib.figure import Figure

    day, minutes, hours = date(1981, 11, 3), np.linspace(0, 24, 1441), np.arange(25)
    east = SITE[0] + REACH / np.cos(np.radians(SITE[1]))
    own, table = earth_tide(day, minutes, *SITE) * MICROGAL, earth_tide(day, hours, east, SITE[1]) * MICROGAL
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    above.plot(minutes, own, label="continuous, at the station")
    above.plot(hours, table, "o--", ms=4, linewidth=1, label="hourly, at a fixed point 200 km east")
    above.set(ylabel="tide, µGal")
    above.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, borderaxespad=0)
    below.axhspan(-5, 5, color="0.9", zorder=0)
    below.plot(minutes, np.interp(minutes, hours, table) - own, color="0.2", linewidth=1.2)
    below.set(xlabel="hours of 3 November 1981, Beijing time", ylabel="difference, µGal")
    below.set(xlim=(0, 24), xticks=hours[::3])
    caption = (
        "Ma's Figure 1, redrawn: the tide at the station, against straight lines between a fixed point's"
        " hourly values. The band is his ±5 µGal. The scanned text has the figure's title but not its"
        " picture, so the day and the station (Table 1's) and the fixed point are our choice."
    )
    return caption, figure


def _against_de421() -> tuple[str, "Figure"]:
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
    return (
        "The tide at Table 1's first point against DE421: the week of the survey, and a year's errors.",
        figure,
    )
