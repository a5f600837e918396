"""Feng Zhihan's terrain correction (2002): its formula, its template and its estimates of error."""

from dataclasses import replace
from importlib.resources import files
from typing import TYPE_CHECKING

import numpy as np

from pc1500.verify.rows import Checker, Row
from programs.arrays import Floats
from programs.chen1959 import HELMERT, normal_gravity
from programs.chen_gridding.projection import inverse
from programs.feng2002 import CONVERGED, PAPER, Template, geometric_radii, terrain_correction
from programs.feng2002.correction import doubled, reference_error, repeat_error, turned
from programs.feng2002.template import DENSITY, GRAVITATION
from programs.feng2002.trials import SLAB, cone, jacksboro, plane, stations_on, template_error

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REFERENCE = Template(geometric_radii(rings=200), 256)
FREE_AIR = 0.3086  # mGal/m
SHEET = (96, 97, 39 + 1 / 3, 40)  # J-47-[1] at 1:200,000 begins at the north-west corner of J-47
STAND_IN = (
    "The paper's DEM is not published: this is 53 random stations on the Jacksboro DEM, with assumed radii."
)
NO_DATA = "Neither the map's heights nor the 53 results are published."


def rows() -> list[Row]:
    check = Checker("feng2002")
    for part in (_formula, _figure_1, _estimates):
        part(check)
    with check.needs("The 7 x 16 template is accurate to 0.05 mGal", "0.05 mGal"):
        _accuracy(check)
    return check.rows


def figures() -> list[tuple[str, "Figure"]]:
    """The template's error on cones and planes, and on real ground."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    analytic, real = figure.subplots(1, 2)
    ground, slopes = jacksboro(), range(2, 46)
    stations = stations_on(ground)
    truth = terrain_correction(ground, *stations, REFERENCE).total
    for colour, template in (("C3", PAPER), ("C1", doubled(PAPER)), ("C0", CONVERGED)):
        for shape, line in ((cone, "-"), (plane, "--")):
            analytic.plot(slopes, [template_error(template, *shape(a)) for a in slopes], line, color=colour)
        errors = terrain_correction(ground, *stations, template).total - truth
        real.plot(
            truth, errors, "o", markersize=3.5, color=colour, label=f"{template.rings} × {template.sectors}"
        )
    analytic.set(title="Cones (solid) and planes (dashed)", xlabel="slope, degrees", ylabel="error, %")
    real.axhspan(-0.05, 0.05, color="0.9", zorder=0, label="claimed")
    real.set(title="Real ground", xlabel="terrain correction, mGal", ylabel="error, mGal")
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    caption = (
        "The error of the paper's two templates and of the converged one. On a cone the number of sectors"
        f" makes no difference. Real ground is set against {REFERENCE.rings} x {REFERENCE.sectors}."
    )
    return [(f"{caption} {STAND_IN}", figure)]


def _formula(check: Checker) -> None:
    check.number("The constant of gravitation", "6.67e-8", 6.6743e-8, unit="cm3/(g s2)", note="CODATA 2018.")
    # Newton's law summed over a ring 50 to 100 m out and 80 m high, by Gauss-Legendre quadrature.
    nodes, weights = np.polynomial.legendre.leggauss(32)
    radius, height = 75 + 25 * nodes[:, None], 40 + 40 * nodes
    pull = 2 * np.pi * radius * height / np.hypot(radius, height) ** 3
    newton = GRAVITATION * DENSITY * 25 * 40 * weights @ pull @ weights
    formula = Template((50, 100), 16).ring_corrections(np.full((1, 16), 80.0))[0]
    check.at_most(
        "Equation (1) is the attraction of a sector's column",
        1e-9,
        abs(formula - newton),
        unit="mGal",
        published="a formula",
        note=f"Against Newton's law integrated over a ring 80 m high, which gives {newton:.6f} mGal.",
    )
    for name, shape in (("cone", cone), ("plane", plane)):
        fine, coarse = (template_error(template, *shape(20)) for template in (CONVERGED, PAPER))
        check.at_most(
            f"Rings can be made fine enough to follow the ground: a {name} of 20°",
            0.5,
            abs(fine),
            unit="%",
            published="fine enough",
            note=f"The error of {CONVERGED.rings} x {CONVERGED.sectors} against the closed form."
            f" That of 7 x 16, with assumed radii, is {coarse:+.1f}%.",
        )


def _figure_1(check: Checker) -> None:
    text = files("programs.feng2002").joinpath("figure1.csv").read_text()
    x, y, height, gravity, published = np.loadtxt(text.splitlines(), delimiter=",", skiprows=1).T
    longitude, latitude = inverse(x, y)
    west, east, south, north = SHEET
    check.holds(
        "Figure 1's 16 stations are of the Changma survey, sheet J-47-[1]",
        "1:200,000 sheet J-47-[1]",
        f"{longitude.min():.2f} to {longitude.max():.2f}° E, {latitude.min():.2f} to {latitude.max():.2f}° N",
        bool(np.all((west <= longitude) & (longitude <= east) & (south <= latitude) & (latitude <= north))),
        tolerance="96° to 97° E, 39°20' to 40° N",
        note="They span more than the 15' of one 1:50,000 sheet, so they are not all among the trial's 53.",
    )
    anomaly = gravity - normal_gravity(latitude, HELMERT) + (FREE_AIR - SLAB) * height
    others = np.delete(anomaly, 7)
    check.at_most(
        "Gravity in Figure 1's eighth row fits the other stations' Bouguer anomalies",
        round(float(np.ptp(others))),
        abs(anomaly[7] - gravity[7] + 919_267.87 - np.median(others)),
        corrected=abs(anomaly[7] - np.median(others)),
        unit="mGal",
        published="919267.87 mGal",
        note=f"The distance from their median; all run from {anomaly.min():.0f} to {anomaly.max():.0f} mGal.",
        otherwise="Read 979267.87; the fault may be the scan's.",
    )
    span = f"{published.min():.2f} to {published.max():.2f} mGal"
    check.uncheckable("Figure 1's terrain corrections", span, "The map's heights are not published.")


def _estimates(check: Checker) -> None:
    check.uncheckable("The program against hand counting, equation (2)", "0.178 mGal", NO_DATA)
    relief, exact = plane(20)
    turn = replace(PAPER, rotation=22.5)
    change = abs(template_error(turn, relief, exact) - template_error(PAPER, relief, exact)) * exact / 100
    check.uncheckable(
        "Hand counting, checked by turning its template 22.5°",
        "0.131 mGal",
        f"{NO_DATA} That turn lays 16 sectors on themselves, so it tests only the reading of the map,"
        " unless the hand template had another number.",
        f"the turn changes 7 x 16 by {change:.4f} mGal",
    )
    check.uncheckable("53 stations on 109,200 points", "7 minutes", "The computer is not named.")
    check.uncheckable("A technician's output by hand", "15 stations a day", "No records are given.")


def _accuracy(check: Checker) -> None:
    ground = jacksboro()
    stations = stations_on(ground)

    def corrections(template: Template) -> Floats:
        return terrain_correction(ground, *stations, template).total

    result, truth = corrections(PAPER), corrections(REFERENCE)
    estimates = {
        ("Turning the template 10°, equation (2)", "0.052"): repeat_error(result, corrections(turned(PAPER))),
        ("32 sectors against 16, equation (3)", "0.051"): reference_error(
            result, corrections(doubled(PAPER))
        ),
    }
    for (claim, published), error in estimates.items():
        check.uncheckable(claim, f"{published} mGal", STAND_IN, f"{error:.3f} mGal on other ground")
    error, finer = reference_error(result, truth), reference_error(corrections(doubled(PAPER)), truth)
    against = f"The rms difference from {REFERENCE.rings} x {REFERENCE.sectors}. {STAND_IN}"
    gentle, geometric = truth <= 3, corrections(replace(PAPER, radii=geometric_radii(rings=7)))
    check.at_most(
        "The 7 x 16 template is accurate to 0.05 mGal, for corrections up to about 3 mGal",
        0.05,
        reference_error(result[gentle], truth[gentle]),
        unit="mGal",
        note=f"{against} {gentle.sum()} of them are within 3 mGal. With geometric radii the error is"
        f" {reference_error(geometric[gentle], truth[gentle]):.3f} mGal.",
        otherwise="The paper's two checks keep the same rings, so they measure repeatability and miss a"
        f" shared bias of {np.mean((result - truth)[gentle]):+.3f} mGal.",
    )
    both = f"errors of {error:.3f} and {finer:.3f} mGal on other ground"
    check.uncheckable("16 and 32 sectors are about equally accurate there", "about the same", against, both)
    check.at_most(
        "An allowance of 0.20 to 0.30 mGal covers the template's error",
        0.20,
        error,
        unit="mGal",
        published="0.20 to 0.30 mGal",
        note=f"The map's own errors are not counted. {against}",
    )
