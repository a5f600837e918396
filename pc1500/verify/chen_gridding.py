"""The gridding paper of Chen Yaokun and others: its search, its interpolators and its trial."""

from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from pc1500.verify.chen_projection import check_projection
from pc1500.verify.rows import Checker, Row
from programs.arrays import Floats, Integers
from programs.chen_gridding import forward, grid, lay_out
from programs.chen_gridding.interpolators import METHODS, inverse_distance, lagrange, quadratic
from programs.chen_gridding.search import Neighbours

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STATIONS = 2500
AXIS = np.linspace(10, 90, 41)  # the nodes either way, clear of the edges
NODES = np.stack(np.meshgrid(AXIS, AXIS, indexing="ij"), axis=-1).reshape(-1, 2)
TRIAL = "2,500 random stations on a square of side 100, the field 20 sin(x/10) cos(y/13), and 1,681 nodes."
NO_MACHINE = "Neither the Hubei stations, the GPDPS system nor an ACOS-400 is at hand."


def rows() -> list[Row]:
    check = Checker("chen_gridding")
    for part in (check_projection, _search, _interpolators, _lagrange, _hubei):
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
        errors = np.abs(values - _field(NODES).reshape(values.shape))
        field = above.imshow(values, "RdYlBu_r", vmin=-20, vmax=20, origin="lower")
        error = below.imshow(errors, "magma_r", LogNorm(1e-3, 1e2, clip=True), origin="lower")
        above.set_title(name)
        below.set_xlabel(f"median error {np.nanmedian(errors):.2g}")
    figure.colorbar(field, ax=panels[0], label="value", extend="both")
    figure.colorbar(error, ax=panels[1], label="error", extend="both")
    return [(f"Each interpolator on ten neighbours; the spline is not in the paper. {TRIAL}", figure)]


def _field(points: Floats) -> Floats:
    return np.asarray(20 * np.sin(points[..., 0] / 10) * np.cos(points[..., 1] / 13))


@cache
def _trial() -> tuple[Floats, Integers]:
    """The stations, and each node's 32 nearest in order."""
    points = np.random.default_rng(1).uniform(0, 100, (STATIONS, 2))
    return points, np.vstack(list(Neighbours(points).automatic(AXIS, AXIS, 32)))


def _nearest(count: int) -> tuple[Floats, Floats]:
    """An interpolator's arguments for the trial."""
    points, found = _trial()
    return points[found[:, :count]] - NODES[:, None], _field(points[found[:, :count]])


def _rms(errors: Floats) -> float:
    return float(np.sqrt(np.nanmean(errors**2)))


def _search(check: Checker) -> None:
    even = _trial()[0]
    finder, scanned, found = Neighbours(even), [0], []
    for row in finder.automatic(AXIS, AXIS, 7):
        scanned.append(finder.scanned)
        found.append(row)
    claim = "The automatic search finds the seven nearest stations"
    with check.needs(claim, "at every node"):
        from scipy.spatial import KDTree

        same = int(np.all(np.vstack(found) == KDTree(even).query(NODES, 7)[1], axis=1).sum())
        note = f"Against scipy's k-d tree. {TRIAL}"
        check.holds(claim, "at every node", f"at {same:,} of {len(NODES):,}", same == len(NODES), note=note)

    uneven = 100 * (even / 100) ** 4
    chosen = uneven[np.vstack(list(Neighbours(uneven).automatic(AXIS, AXIS, 7)))]
    radii = np.hypot(*(chosen[:, -1] - NODES).T)
    inside = np.array([np.sum(np.hypot(*(uneven - at).T) <= r) for at, r in zip(NODES, radii, strict=True)])
    check.holds(
        "The search needs no parameter, however the stations are spread",
        "the radius adapts",
        f"radii of {radii.min():.1f} to {radii.max():.1f} hold {inside.min()} to {inside.max()} stations",
        bool(np.all(inside == 7)),
        note="The same stations, crowded into one corner; each circle is counted by brute force.",
    )
    each = np.diff(scanned) / len(AXIS)
    check.at_most(
        "One sort confines the search to a small part of the stations",
        10,
        100 * each.mean() / STATIONS,
        unit="%",
        published="a small range",
        note=f"It measures {each.mean():.0f} of {STATIONS:,} stations to a node, on average.",
    )
    first, last = each[1:11].mean(), each[-10:].mean()
    check.holds(
        "The search speeds up as it goes",
        "gradually faster",
        f"{first:.0f} stations to a node in rows 2 to 11, {last:.0f} in the last ten",
        bool(last < first / 2),
        tolerance="at least twice as fast",
        note="Step (3) drops the stations that the rows have left behind.",
    )


def _interpolators(check: Checker) -> None:
    truth = _field(NODES)
    errors = {count: _rms(inverse_distance(*_nearest(count)) - truth) for count in range(1, 33)}
    best = min(errors, key=errors.__getitem__)
    check.at_most(
        "Seven to ten neighbours suit the interpolation",
        15,
        100 * (max(errors[count] for count in range(7, 11)) / errors[best] - 1),
        unit="%",
        published="7 to 10",
        note=f"The excess rms error of inverse distance over its best from 1 to 32 neighbours, at {best}.",
    )
    check.uncheckable(
        "Inverse distance squared is accurate enough for regional fields",
        "accurate enough",
        f"The paper names no accuracy. {TRIAL}",
        f"rms error {errors[10]:.2f}; the quadratic fit's is {_rms(quadratic(*_nearest(10)) - truth):.3f}",
    )
    offsets, _ = _nearest(10)
    x, y = offsets.transpose(2, 0, 1)
    check.at_most(
        "Equations (24) to (26) recover a quadratic surface",
        1e-6,
        np.abs(quadratic(offsets, 5 + x - 2 * y + 3 * x * y - x**2 + y**2 / 2) - 5).max(),
        published="exactly",
        note="With the origin at the node.",
    )
    noise = np.random.default_rng(2).normal(size=x.shape)
    check.at_most(
        "At a station the quadratic fit removes part of the random noise",
        0.9,
        _rms(quadratic(offsets - offsets[:, :1], noise)),
        published="a trend, not the reading",
        note="The rms that is left of noise of standard deviation 1, with ten neighbours.",
    )


def _lagrange(check: Checker) -> None:
    offsets, values = _nearest(7)
    check.at_most(
        "Lagrange's formula (27) gives each station its own value",
        1e-9,
        np.abs(lagrange(offsets - offsets[:, :1], values) - values[:, 0]).max(),
        published="exactly",
    )
    midway = lagrange(np.array([[[-1.0, -1], [1, 1]]]), np.ones((1, 2)))[0]
    check.at_most(
        "Formula (27) interpolates a field between the stations",
        0.01,
        float(np.median(np.abs(lagrange(offsets, np.ones_like(values)) - 1))),
        published="a usable method",
        otherwise=f"Its weights do not sum to 1: midway between two stations of value 1 it gives {midway}.",
        note="The median error on a constant field of 1, with seven neighbours.",
    )
    square = lagrange(np.array([[[-1.0, -1], [-1, 1], [1, -1], [1, 1]]]), np.ones((1, 4)))[0]
    check.holds(
        "Formula (27) accepts regularly spaced stations",
        "regular or irregular",
        f"{square:g}" if np.isfinite(square) else "no value",
        bool(np.isfinite(square)),
        otherwise="It divides by zero when two stations share an x or a y, as the corners of a square do.",
    )


def _hubei(check: Checker) -> None:
    check.number("The Hubei grid of 192 x 96 nodes", "18432", 192 * 96)
    check.uncheckable(
        "The Hubei grid covers about 500,000 square km at 1:500,000",
        "500,000 km2",
        "The spacing is not given; a centimetre on the map would be 5 km.",
        f"{192 * 96 * 5**2:,} km2 at 5 km",
    )
    check.uncheckable("Projection, change of zone and sorting on the ACOS-400", "50 min", NO_MACHINE)
    check.uncheckable("Gridding on the ACOS-400, at 75 yuan an hour", "12.5 min", NO_MACHINE)
    check.uncheckable("The symbol map is very like the one drawn by hand", "very like", "Neither is printed.")
    claim, published = "One run can take 500,000 stations over five zones", "500,000 stations, 5 zones"
    with check.needs(claim, published):
        lon, lat = np.random.default_rng(3).uniform((96, 28), (126, 34), (500_000, 2)).T
        x, y = forward(lon, lat, 19)
        gridded = grid(x, y, lat, *lay_out(x, y, 12_000))
        computed = f"the port grids them to {np.isfinite(gridded.values).sum():,} nodes"
        check.uncheckable(claim, published, f"The limit is that of the GPDPS system. {NO_MACHINE}", computed)
