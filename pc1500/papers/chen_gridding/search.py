"""The gridding paper's searches: its own, the three that it claims to beat, and selection by azimuth."""

from functools import cache

import numpy as np

from pc1500.papers import references
from pc1500.papers.checker import Checker
from programs.arrays import Floats, Integers
from programs.chen_gridding.interpolators import inverse_distance
from programs.chen_gridding.preset import PresetSearch
from programs.chen_gridding.search import Neighbours

STATIONS, COUNT = 2500, 7
AXIS = np.linspace(10, 90, 41)  # the nodes either way, clear of the edges
NODES = np.stack(np.meshgrid(AXIS, AXIS, indexing="ij"), axis=-1).reshape(-1, 2)
TRIAL = "2,500 random stations on a square of side 100, the field 20 sin(x/10) cos(y/13), and 1,681 nodes."
RIVALS = {"strip": "strips", "block": "blocks", "radius": "a fixed radius"}
SEARCH, CONCLUSION = "Selection, method 4", "Conclusion 2"


def field(points: Floats) -> Floats:
    return np.asarray(20 * np.sin(points[..., 0] / 10) * np.cos(points[..., 1] / 13))


def rms(errors: Floats) -> float:
    return float(np.sqrt(np.nanmean(errors**2)))


@cache
def trial(layout: str) -> tuple[Floats, Integers]:
    """The stations, and each node's 32 nearest in order, by brute force."""
    points = np.random.default_rng(1).uniform(0, 100, (STATIONS, 2))
    if layout == "uneven":  # half of them in a district that is a sixteenth of the area
        points[::2] = 25 + points[::2] / 4
    elif layout == "streams":  # twelve, winding northward
        points[:, 1] = (np.arange(STATIONS) % 12 + 0.5) * 100 / 12 + 2 * np.sin(points[:, 0] / 4)
    return points, references.nearest(points, NODES, 32)


def check_searches(check: Checker) -> None:
    runs = {layout: _automatic(check, layout) for layout in ("even", "uneven")}
    _own_search(check, runs)
    _rivals(check, {layout: float(work.mean()) for layout, (_, work) in runs.items()})
    _azimuth(check)


def _automatic(check: Checker, layout: str) -> tuple[Integers, Floats]:
    """The stations that it chooses, and how many it measures for a node in each row."""
    points, nearest = trial(layout)
    finder, scanned, found = Neighbours(points), [0], []
    for row in finder.automatic(AXIS, AXIS, COUNT):
        scanned.append(finder.scanned)
        found.append(row)
    work = references.automatic_work(points, AXIS, nearest[:, :COUNT])
    check.witness(f"the automatic search's choice of {layout} stations", np.vstack(found), nearest[:, :COUNT])
    check.witness(f"its work on {layout} stations", np.diff(scanned), work, 2)
    return np.vstack(found), np.diff(scanned) / len(AXIS)


def _radii(layout: str, chosen: Integers) -> Floats:
    return np.asarray(np.hypot(*(trial(layout)[0][chosen[:, COUNT - 1]] - NODES).T))


def _own_search(check: Checker, runs: dict[str, tuple[Integers, Floats]]) -> None:
    same = {
        layout: np.all(found == trial(layout)[1][:, :COUNT], axis=1) for layout, (found, _) in runs.items()
    }
    check.claim(36, SEARCH, "The automatic search finds the seven nearest stations").holds(
        "at every node",
        f"at {same['even'].sum():,} of {len(NODES):,}",
        bool(same["even"].all()),
        note=f"Against brute force. {TRIAL} The scan garbles the rule of step (2) and lacks Figure 7: we"
        " search from y - R to y + R, and in step (3) drop what lies further behind the row than its"
        " largest R.",
    )
    radii = _radii("uneven", runs["uneven"][0])
    check.claim(37, CONCLUSION, "The search needs no parameter, however the stations are spread").holds(
        "the radius adapts",
        f"radii of {radii.min():.1f} to {radii.max():.1f}, right at {same['uneven'].sum():,} of"
        f" {len(NODES):,} nodes",
        bool(same["uneven"].all()),
        note="As no. 36, with half of the stations crowded into a sixteenth of the area.",
    )
    shares = [100 * work / STATIONS for _, work in runs.values()]
    check.claim(38, CONCLUSION, "One sort confines the search to a small part of the stations").tried(
        "a small range",
        f"{shares[0].mean():.1f}% of even stations and {shares[1].mean():.1f}% of uneven ones",
        [share.max() < 50 for share in shares],
        "less than half, in every row",
        "The mean share that is measured for a node, in the trials of nos. 36 and 37.",
    )
    quarters = [work[1:].reshape(4, -1).mean(axis=1) for _, work in runs.values()]
    check.claim(39, SEARCH, "The search speeds up as it goes").tried(
        "gradually faster",
        "; ".join(", ".join(f"{mean:.0f}" for mean in means) for means in quarters),
        [np.all(np.diff(means) < 0) for means in quarters],
        "each quarter below the one before",
        "The stations measured for a node in each quarter of the rows, first of even stations, then of"
        " uneven.",
    )


def _preset(check: Checker, layout: str, kind: str, radius: float) -> float:
    """How many stations it measures for a node. Nodes do not help each other here, so a ninth will do."""
    (points, nearest), axis = trial(layout), AXIS[::3]
    search = PresetSearch(points, kind, radius)
    found = list(search.rows(axis, axis, COUNT))
    north, east = (np.abs(column[:, None] // radius - axis // radius) <= 1 for column in points.T)
    work = {
        "strip": east.sum() * len(axis),
        "block": north.sum(1) @ east.sum(1),
        "radius": east.size * len(axis),
    }
    expected = nearest.reshape(len(AXIS), len(AXIS), -1)[::3, ::3, :COUNT]
    check.witness(f"the {kind} search's choice of {layout} stations", found, expected)
    check.witness(f"its work on {layout} stations", search.scanned, work[kind])
    return search.scanned / len(axis) ** 2


def _rivals(check: Checker, automatic: dict[str, float]) -> None:
    needed = {layout: _radii(layout, trial(layout)[1]) for layout in automatic}
    settings = [(layout, times * 1.001 * needed[layout].max()) for layout in automatic for times in (1, 2)]
    ours = [automatic[layout] for layout, _ in settings]
    work = {kind: [_preset(check, layout, kind, radius) for layout, radius in settings] for kind in RIVALS}
    method = (
        "The stations measured for a node in four trials: even stations, with the least R that serves every"
        " node and with twice that, then uneven stations likewise. The least R is known only afterwards."
        " Strips and blocks are R wide, and a node looks in three strips or nine blocks."
    )
    for number, (kind, name) in enumerate(RIVALS.items(), 54):
        claim = check.claim(
            number, f"Selection, method {number - 53}", f"The automatic search does less work than {name}"
        )
        computed = "{:.0f} and {:.0f} against {even:.0f}; {:.0f} and {:.0f} against {uneven:.0f}"
        computed = computed.format(*work[kind], **automatic)
        claim.tried("more efficient", computed, np.less(ours, work[kind]), "fewer distances", method)
    wins = {kind: np.less(ours, work[kind]) for kind in RIVALS}
    check.claim(
        53, CONCLUSION, "The central claim: the automatic search beats strips, blocks and a fixed radius"
    ).tried(
        "more efficient",
        "; ".join(
            f"it beats {RIVALS[kind]} in {won.sum()} of {won.size} trials" for kind, won in wins.items()
        ),
        [won.all() for won in wins.values()],
        "fewer distances",
        "Nos. 54 to 56 give the counts. The paper times no rival and gives no R; its argument is that a"
        " good R is hard to choose (no. 57). Sorting and storage are not counted.",
    )
    radius, shortfalls = np.sqrt(2 * COUNT / STATIONS / np.pi) * 100, []
    for layout, radii in needed.items():
        search = PresetSearch(trial(layout)[0], "block", radius)
        list(search.rows(AXIS[::3], AXIS[::3], COUNT))
        expected = radii.reshape(len(AXIS), -1)[::3, ::3] > radius
        check.witness(f"the count of nodes that are short of {layout} stations", search.short, expected.sum())
        shortfalls.append(search.short / expected.size)
    check.claim(57, CONCLUSION, "A radius that is set beforehand can leave nodes short of stations").holds(
        "too few stations",
        "{:.1%} of nodes among even stations, and {:.1%} among uneven".format(*shortfalls),
        max(shortfalls) > 0,
        tolerance="at any node",
        note="With a radius that holds 14 stations on average, twice as many as are needed. The automatic"
        " search is never short (no. 37).",
    )


def _azimuth(check: Checker) -> None:
    claim = check.claim(58, "Conclusion 3", "For uneven sampling, as of streams, azimuth should count too")
    with claim.needs("select by azimuth"):
        points, nearest = trial("streams")
        found = np.vstack(list(Neighbours(points).azimuth(AXIS, AXIS, 8)))
        for node in (0, 500, 1000):
            order = references.nearest(points, NODES[node : node + 1], STATIONS)[0]
            quadrant = np.angle((points[order] - NODES[node]) @ (1, 1j)) // (np.pi / 2)
            two_each = np.concatenate([order[quadrant == side][:2] for side in range(-2, 2)])
            check.witness("the selection by azimuth", np.sort(found[node]), np.sort(two_each))
        plain, spread = (
            rms(inverse_distance(points[chosen] - NODES[:, None], field(points[chosen])) - field(NODES))
            for chosen in (nearest[:, :8], found)
        )
        claim.tried(
            "select by azimuth",
            f"rms error {spread:.2f}, against {plain:.2f} with the nearest",
            [spread < plain],
            "a smaller error",
            "Inverse distance on eight stations, along twelve winding streams. The paper gives no rule: ours"
            " takes the two nearest in each quadrant.",
        )
