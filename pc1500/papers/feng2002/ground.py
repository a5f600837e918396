"""Feng's estimates of error, tried on real ground that stands in for his map."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pc1500.papers import references
from pc1500.papers.checker import Checker, Claim
from pc1500.papers.rows import how_to_get
from programs.arrays import Floats
from programs.feng2002 import CONVERGED, PAPER, Grid, Selection, Template, geometric_radii, terrain_correction
from programs.feng2002.correction import doubled, reference_error, repeat_error, turned
from programs.feng2002.surfaces import Surface
from programs.feng2002.trials import cone, jacksboro, plane, stations_on, template_error

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REFERENCE = Template(geometric_radii(rings=120), 160)
ACCURACY = 0.05  # mGal, as claimed
# The paper gives only that seven rings run from 50 to 2000 m, and that the first ends at 100 m.
RADII = {
    "50, 100, 200, 300, 500, 700, 1000, 2000 m": (50, 100, 200, 300, 500, 700, 1000, 2000),
    "50, 100, 200, 400, 700, 1000, 1500, 2000 m": (50, 100, 200, 400, 700, 1000, 1500, 2000),
    "a constant ratio beyond 100 m": (50, *np.geomspace(100, 2000, 7).tolist()),
}
STRETCHES = (1, 2, 3)  # of the stand-in DEM's cells, which gives gentler ground
POINTS_A_KM2 = 109_200 / 396  # on the paper's sheet of 15' by 10'
STAND_IN = "The paper's DEM is not published: this is 53 random stations on the Jacksboro DEM."
ASSUMED = f"{STAND_IN} The radii are taken as {next(iter(RADII))}."
ON_GROUND = {
    12: ("§4, item 2", "Turning the template 10°, by equation (2)", "0.052 mGal"),
    13: ("§4, item 3", "32 sectors against 16, by equation (3)", "0.051 mGal"),
    14: (
        "§4, §5",
        "The 7 x 16 template is accurate to 0.05 mGal, for corrections up to about 3 mGal",
        "0.05 mGal",
    ),
    15: ("§4", "16 and 32 sectors are about equally accurate there", "about the same"),
    16: ("§4", "An allowance of 0.20 to 0.30 mGal covers the template's error", "0.20 to 0.30 mGal"),
    18: ("§3, step 2", "Points may be selected within 10 to 20 m, at the accuracy claimed", "10 to 20 m"),
}


class Ground(NamedTuple):
    """A stand-in for the paper's map, with its stations and their true corrections."""

    grid: Grid
    stations: tuple[Floats, Floats, Floats]
    truth: Floats

    @classmethod
    def stretched(cls, times: int) -> "Ground":
        real = jacksboro()
        grid = replace(real, step=(times * real.step[0], times * real.step[1]))
        stations = stations_on(grid)
        return cls(grid, stations, terrain_correction(grid, *stations, REFERENCE).total)

    def by(self, template: Template, surface: Surface | None = None) -> Floats:
        return terrain_correction(surface or self.grid, *self.stations, template).total


def check_on_ground(check: Checker) -> None:
    claims = {number: check.claim(number, where, text) for number, (where, text, _) in ON_GROUND.items()}
    try:
        grounds = [Ground.stretched(times) for times in STRETCHES]
    except ModuleNotFoundError as error:
        for number, claim in claims.items():
            claim.uncheckable(ON_GROUND[number][2], how_to_get(error))
    else:
        _accuracy(claims, grounds)
        with claims[18].needs(ON_GROUND[18][2]):
            _selection(claims[18], grounds[0])


def _accuracy(claims: dict[int, Claim], grounds: list[Ground]) -> None:
    real = grounds[0]
    result, finer = real.by(PAPER), real.by(doubled(PAPER))
    for number, error in (
        (12, repeat_error(result, real.by(turned(PAPER)))),
        (13, reference_error(result, finer)),
    ):
        claims[number].uncheckable(ON_GROUND[number][2], ASSUMED, f"{error:.3f} mGal on other ground")
    both = "errors of {:.3f} and {:.3f} mGal on other ground"
    claims[15].uncheckable(
        ON_GROUND[15][2],
        ASSUMED,
        both.format(*(reference_error(found, real.truth) for found in (result, finer))),
    )
    trials = [
        (ground.by(replace(PAPER, radii=radii)), ground.truth)
        for ground in grounds
        for radii in RADII.values()
    ]
    method = (
        f"The rms difference from {REFERENCE.rings} x {REFERENCE.sectors} in {len(trials)} trials."
        f" {STAND_IN} It is taken as it is, and with slopes a half and a third as steep (mean corrections"
        f" {', '.join(f'{ground.truth.mean():.2f}' for ground in grounds)} mGal; Figure 1's is 0.64). The"
        f" paper gives only its first ring, so the radii are {'; '.join(RADII)}."
    )
    gentle = np.array([reference_error(found[truth <= 3], truth[truth <= 3]) for found, truth in trials])
    claims[14].tried(
        ON_GROUND[14][2],
        f"{gentle.min():.3f} to {gentle.max():.3f} mGal; {np.sum(gentle <= ACCURACY)} trials pass",
        gentle <= ACCURACY,
        f"at most {ACCURACY} mGal",
        f"{method} The paper's own two checks keep the same rings, so they cannot see an error that those"
        " cause.",
    )
    errors = np.array([reference_error(*trial) for trial in trials])
    claims[16].tried(
        ON_GROUND[16][2],
        f"{errors.min():.3f} to {errors.max():.3f} mGal",
        errors <= 0.30,
        "at most 0.30 mGal",
        "The trials of no. 14, at all stations. The map's own errors are not counted.",
    )


def _selection(claim: Claim, ground: Ground) -> None:
    random = np.random.default_rng(2002)
    x, y, _ = (values[:, None] for values in ground.stations)
    north, east = (offsets.ravel() for offsets in PAPER.offsets())
    changes = []
    for tolerance in (10, 20):
        shift = tolerance * np.sqrt(random.uniform(size=(len(x), north.size)))
        shift = shift * np.exp(2j * np.pi * random.uniform(size=shift.shape))
        points = (x + north + shift.real).ravel(), (y + east + shift.imag).ravel()
        heights = ground.grid.heights(*points)
        selection = Selection(ground.grid, *points, heights, tolerance)
        asked = np.column_stack([x[0] + north[:50], y[0] + east[:50]])
        nearest = references.nearest(np.column_stack(points), asked, 1)[:, 0]
        claim.check.witness("the selection of points", selection.heights(*asked.T), heights[nearest])
        changes.append(reference_error(ground.by(PAPER, selection), ground.by(PAPER)))
    shares = 1 - np.exp(-POINTS_A_KM2 * np.pi * np.array([0.01, 0.02]) ** 2)
    claim.tried(
        ON_GROUND[18][2],
        "{:.3f} mGal at 10 m, and {:.3f} at 20 m".format(*changes),
        np.less_equal(changes, ACCURACY),
        f"at most {ACCURACY} mGal",
        "The rms change when every height comes from a random point within the tolerance of its place, on"
        " the steepest ground of no. 14. Were the paper's 109,200 points spread at random, only"
        f" {shares[0]:.0%} and {shares[1]:.0%} of the places would have one; it does not say what is done"
        " then.",
    )


def figures() -> list[tuple[str, "Figure"]]:
    """The template's error on cones and planes, and on real ground."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    analytic, real = figure.subplots(1, 2)
    ground, slopes = Ground.stretched(1), range(2, 46)
    for colour, template in (("C3", PAPER), ("C1", doubled(PAPER)), ("C0", CONVERGED)):
        for shape, line in ((cone, "-"), (plane, "--")):
            analytic.plot(slopes, [template_error(template, *shape(a)) for a in slopes], line, color=colour)
        label = f"{template.rings} × {template.sectors}"
        real.plot(ground.truth, ground.by(template) - ground.truth, "o", ms=3.5, color=colour, label=label)
    analytic.set(title="Cones (solid) and planes (dashed)", xlabel="slope, degrees", ylabel="error, %")
    real.axhspan(-ACCURACY, ACCURACY, color="0.9", zorder=0, label="claimed")
    real.set(title="Real ground", xlabel="terrain correction, mGal", ylabel="error, mGal")
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    caption = (
        "The error of the paper's two templates and of the converged one. On a cone the number of sectors"
        f" makes no difference. Real ground is set against {REFERENCE.rings} x {REFERENCE.sectors}."
        " This is the steepest ground of no. 14."
    )
    return [(f"{caption} {ASSUMED}", figure)]
