"""The gridding paper of Chen Yaokun and others: its interpolators and its trial in Hubei."""

from typing import TYPE_CHECKING

import numpy as np

from pc1500.papers import references
from pc1500.papers.checker import Checker, Mending
from pc1500.papers.chen_gridding.projection import check_projection
from pc1500.papers.chen_gridding.search import AXIS, NODES, TRIAL, check_searches, field, rms, trial
from pc1500.papers.rows import Row
from programs.arrays import Floats
from programs.chen_gridding import forward, grid, lay_out
from programs.chen_gridding.interpolators import METHODS, inverse_distance, lagrange, quadratic

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NO_MACHINE = "Neither the Hubei stations, the GPDPS system nor an ACOS-400 is at hand."
EXACT = 1e-9  # rounding in doubles
RESULTS = "Practical results"


def rows() -> list[Row]:
    check = Checker("chen_gridding")
    for part in (check_projection, check_searches, _ourselves, _interpolators, _lagrange, _hubei):
        part(check)
    return check.rows


def figures() -> list[tuple[str, "Figure"]]:
    """The trial's field by each interpolator, above its errors."""
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 4.4), layout="constrained")
    panels = figure.subplots(2, len(METHODS), subplot_kw={"xticks": [], "yticks": []})
    for (above, below), (name, method) in zip(panels.T, METHODS.items(), strict=True):
        values = method.interpolate(*_nearest(10)).reshape(len(AXIS), -1)
        errors = np.abs(values - field(NODES).reshape(values.shape))
        shown = above.imshow(values, "RdYlBu_r", vmin=-20, vmax=20, origin="lower")
        error = below.imshow(errors, "magma_r", LogNorm(1e-3, 1e2, clip=True), origin="lower")
        above.set_title(name)
        below.set_xlabel(f"median error {np.nanmedian(errors):.2g}")
    figure.colorbar(shown, ax=panels[0], label="value", extend="both")
    figure.colorbar(error, ax=panels[1], label="error", extend="both")
    return [(f"Each interpolator on ten neighbours; the spline is not in the paper. {TRIAL}", figure)]


def _nearest(count: int) -> tuple[Floats, Floats]:
    """An interpolator's arguments for the trial."""
    points, found = trial("even")
    return points[found[:, :count]] - NODES[:, None], field(points[found[:, :count]])


def _ourselves(check: Checker) -> None:
    offsets, values = (array[::100] for array in _nearest(10))
    plain = np.transpose([references.interpolated(*node) for node in zip(offsets, values, strict=True)])
    for method, expected in zip((inverse_distance, quadratic, lagrange), plain, strict=True):
        check.witness(
            f"the {method.__name__} interpolator", method(offsets, values) / expected, expected**0, 1e-8
        )


def _interpolators(check: Checker) -> None:
    truth = field(NODES)
    errors = {count: rms(inverse_distance(*_nearest(count)) - truth) for count in range(1, 33)}
    best = min(errors, key=errors.__getitem__)
    check.claim(40, "Selection, opening", "Seven to ten neighbours suit the interpolation").uncheckable(
        "7 to 10",
        f"The authors' experience, on fields that are not published, with no measure of what suits. {TRIAL}",
        f"inverse distance errs by {errors[7]:.2f} with 7 and {errors[10]:.2f} with 10; least, by"
        f" {errors[best]:.2f}, with {best}",
    )
    claim = "Inverse distance squared is accurate enough for regional fields"
    check.claim(41, "Interpolation, method 1", claim).uncheckable(
        "accurate enough",
        f"The paper names no accuracy. {TRIAL}",
        f"rms error {errors[10]:.2f}; the quadratic fit's is {rms(quadratic(*_nearest(10)) - truth):.3f}",
    )
    offsets, _ = _nearest(10)
    x, y = offsets.transpose(2, 0, 1)
    fitted = quadratic(offsets, 5 + x - 2 * y + 3 * x * y - x**2 + y**2 / 2)
    check.witness("the quadratic fit at every node", fitted, np.full(len(NODES), 5), EXACT)
    check.claim(42, "Eq. (24) to (26)", "The least-squares fit recovers a quadratic surface").at_most(
        EXACT,
        np.abs(fitted - 5).max(),
        published="exactly",
        note="We put the origin at the node. That is the same surface, but in full Gauss coordinates the"
        " fourth powers of (25) would use up every digit.",
    )
    noise = np.random.default_rng(2).normal(size=x.shape)
    smoothed = quadratic(offsets - offsets[:, :1], noise)
    left = rms(smoothed) / rms(noise[np.isfinite(smoothed), 0])
    check.claim(
        43, "After eq. (26)", "At a station the quadratic fit removes part of the random noise"
    ).tried(
        "a trend, not the reading",
        f"{left:.0%} of the noise is left",
        [left < 1 - EXACT],
        "less than all",
        "The rms of pure noise after the fit, with ten neighbours.",
    )


def _lagrange_errors(offsets: Floats, values: Floats) -> list[float]:
    """The rms error of (27): as printed, with each x or y counted once, and that over its weights' sum."""
    weights = np.ones_like(values)
    for along in offsets.transpose(2, 0, 1):
        gaps = along[:, None] - along[:, :, None]  # by node, station and other station
        counts = (gaps != 0) & ~np.tril(gaps == 0, -1).any(axis=2)[:, None]
        weights *= np.divide(along[:, None], gaps, out=np.ones_like(gaps), where=counts).prod(axis=2)
    once = (weights * values).sum(axis=1)
    results = lagrange(offsets, values), once, once / weights.sum(axis=1)
    return [float(np.sqrt(np.mean((result - field(NODES)) ** 2))) for result in results]


def _lagrange(check: Checker) -> None:
    offsets, values = _nearest(7)
    at_stations = lagrange(offsets - offsets[:, :1], values)
    check.witness("formula (27) at the stations", at_stations, values[:, 0], EXACT)
    check.claim(44, "After eq. (27)", "Lagrange's formula gives each station its own value").at_most(
        EXACT, np.abs(at_stations - values[:, 0]).max(), published="exactly"
    )
    textbook = Mending(
        "each product over the different x or y, not over all the stations, as in the textbook's formula",
        "Both products run to K, which the text defines as the number of stations, so this is not the"
        " scan's.",
        "misprint",
    )
    lattice = np.mgrid[0.37:100:2.3, 0.81:100:2.3].reshape(2, -1).T
    midway = lagrange(np.array([[[-1.0, -1], [1, 1]]]), np.ones((1, 2)))[0]
    for number, text, published, points, found, why in (
        (
            45,
            "Lagrange's formula interpolates a field between scattered stations",
            "a usable method",
            *trial("even"),
            f"Its weights do not sum to 1: midway between two stations of value 1 it gives {midway}.",
        ),
        (
            46,
            "Lagrange's formula accepts regularly spaced stations",
            "regular or irregular",
            lattice,
            references.nearest(lattice, NODES, 10),
            "As printed it divides by zero when two stations share an x or a y. Mended, it is sound only"
            " where the chosen stations fill a rectangle, as nine can.",
        ),
    ):
        chosen = [points[found[:, :count]] for count in range(7, 11)]
        errors = np.min([_lagrange_errors(at - NODES[:, None], field(at)) for at in chosen], axis=0)
        crude = rms(field(chosen[0][:, 0]) - field(NODES))
        shown = [f"{error:.3g}" if np.isfinite(error) else "no value" for error in errors]
        check.claim(number, "Eq. (27)", text).holds(
            published,
            "as printed, {}; each x and y once, {}; that over the weights' sum, {}".format(*shown),
            bool(errors[0] <= crude),
            textbook,
            bool(np.any(errors <= crude)),
            tolerance=f"at most {crude:.2f}",
            otherwise=why,
            note="The rms error under three readings, each with its best count from 7 to 10. The tolerance is"
            " the error of simply copying the nearest station.",
        )


def _hubei(check: Checker) -> None:
    check.claim(47, RESULTS, "The Hubei grid of 192 x 96 nodes").number("18432", 192 * 96)
    check.claim(48, RESULTS, "The Hubei grid covers about 500,000 square km at 1:500,000").uncheckable(
        "500,000 km2",
        "The spacing is not given; a centimetre on the map would be 5 km.",
        f"{192 * 96 * 5**2:,} km2 at 5 km",
    )
    for number, text, published, reason in (
        (49, "Projection, change of zone and sorting on the ACOS-400", "50 min", NO_MACHINE),
        (50, "Gridding on the ACOS-400, at 75 yuan an hour", "12.5 min", NO_MACHINE),
        (51, "The symbol map is very like the one drawn by hand", "very like", "Neither is printed."),
    ):
        check.claim(number, RESULTS, text).uncheckable(published, reason)
    claim = check.claim(52, "Conclusion 1", "One run can take 500,000 stations over five zones")
    with claim.needs(published := "500,000 stations, 5 zones"):
        lon, lat = np.random.default_rng(3).uniform((96, 28), (126, 34), (500_000, 2)).T
        x, y = forward(lon, lat, 19)
        gridded = grid(x, y, lat, *lay_out(x, y, 12_000))
        computed = f"the port grids them to {np.isfinite(gridded.values).sum():,} nodes"
        claim.uncheckable(published, f"The limit is that of the GPDPS system. {NO_MACHINE}", computed)
