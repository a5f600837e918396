"""The terrain correction of the intermediate zone, for a table of stations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pc1500.files import InputError
from pc1500.formats.tables.dem import NO_HEIGHT, Dem, place, read_dem
from pc1500.formats.tables.table import Path, Table
from pc1500.survey.positions import local, plane
from pc1500.survey.steps import Note, Progress, no_progress, one_of, warn
from programs.arrays import Floats
from programs.chen_gridding.projection import ZONE_PREFIX, ZONES, PointError
from programs.feng2002 import CONVERGED, PAPER, Correction, Template, Triangles, terrain_correction
from programs.feng2002.correction import doubled, reference_error, repeat_error, turned
from programs.feng2002.template import DENSITY, INNER, OUTER, geometric_radii

TEMPLATES = {"converged": CONVERGED, "paper": PAPER}
HEIGHTS = ("station", "dem")  # where a station's height may come from
MAX_DENSITY = 10  # g/cm3
MAX_COLUMNS = 2_000_000_000  # stations x rings x sectors
DISAGREEMENT = 20  # metres between a station and the DEM: two of the paper's contour intervals


class Corrected(NamedTuple):
    table: Table
    missing: int  # stations whose `terrain` is empty, as the DEM does not cover their rings


def add_terrain(
    table: Table,
    dem: Path,
    *,
    template: str = "converged",
    rings: int | Sequence[float] | None = None,
    inner: float | None = None,
    outer: float | None = None,
    sectors: int | None = None,
    rotation: float = 0.0,
    density: float = DENSITY,
    height: str = "station",
    dem_zone: int | None = None,
    max_gap: float | None = None,
    add_to: str | None = None,
    note: Note = warn,
    progress: Progress = no_progress,
) -> Corrected:
    """The table with `terrain`, in mGal, from the elevation model in the file `dem`.

    `rings` is how many, or their radii. Lengths are in metres, `rotation` in degrees and `density` in g/cm3.
    The column `add_to` is written again with the correction added, and `_complete` after its name.
    """
    if not 0 <= density <= MAX_DENSITY:
        raise InputError(f"{density:g} is no rock's density in g/cm3, such as {DENSITY}")
    base = TEMPLATES[one_of(TEMPLATES, template, "template")]
    try:
        radii = _radii(base, rings, inner, outer)
        count = base.sectors if sectors is None else sectors
        chosen = replace(base, radii=radii, sectors=count, rotation=rotation)
    except ValueError as error:
        raise InputError(str(error)) from None
    if len(table) * chosen.rings * chosen.sectors > MAX_COLUMNS:
        raise InputError(f"stations x rings x sectors is more than the limit of {MAX_COLUMNS:,}", table.name)
    anomaly = table.numbers(add_to, blanks=True) if add_to else None
    given = table.numbers("height") if one_of(HEIGHTS, height, "height") == "station" else None
    if given is not None:
        table.refuse(np.abs(given) >= NO_HEIGHT, "height", "is no height on land; see --height dem")
    model, x, y = _stations_on_dem(table, dem, dem_zone, max_gap)
    ground = np.where(model.surface.margin(x, y) >= 0, model.surface.heights(x, y), np.nan)
    heights = ground if given is None else given

    trials = [chosen, turned(chosen), doubled(chosen)]
    if base is PAPER or rings is not None or sectors:
        trials.append(replace(CONVERGED, radii=geometric_radii(radii[0], radii[-1])))
    with progress(len(trials) * len(table), "stations") as advance:
        results = [terrain_correction(model.surface, x, y, heights, t, density, advance) for t in trials]
    terrain = results[0].total
    columns = {"terrain": terrain}
    if anomaly is not None:
        columns[f"{add_to}_complete"] = anomaly + terrain

    for remark in model.remarks:
        note(f"{model.name}: {remark}")
    _report_errors(chosen, [result.total for result in results], note)
    _report_heights(table, np.where(np.isnan(terrain), 0, heights - ground), note)
    if missing := int(np.isnan(terrain).sum()):
        _report_rings(table, chosen, results[0], np.isnan(heights), note)
        _advise(model, x, y, results[0], note)
    return Corrected(table.with_columns(columns, 4), missing)


def _radii(
    base: Template, rings: int | Sequence[float] | None, inner: float | None, outer: float | None
) -> tuple[float, ...]:
    if not (rings is None or isinstance(rings, int)):
        if inner or outer:
            raise InputError("--rings already gives every radius: leave out --inner and --outer")
        return tuple(rings)
    inner, outer = INNER if inner is None else inner, OUTER if outer is None else outer
    if inner >= outer:
        raise InputError(f"the inner radius, {inner:g} m, must be less than the outer, {outer:g} m")
    if inner <= 0:
        raise InputError("the inner radius must be above 0")
    if base is PAPER and rings in (None, PAPER.rings):
        radii = (inner, *(radius for radius in PAPER.radii if inner < radius < outer), outer)
        if rings is None or len(radii) == len(PAPER.radii):
            return radii
    return geometric_radii(inner, outer, rings)


def _stations_on_dem(
    table: Table, path: Path, dem_zone: int | None, gap: float | None
) -> tuple[Dem, Floats, Floats]:
    """A survey on a local grid is taken as it stands, if its DEM has no zone number either."""
    x, y = local(table)
    table.refuse(np.abs(x) >= (ZONES + 1) * ZONE_PREFIX, "x", "is too large for a coordinate")
    if np.all(np.abs(y) < ZONE_PREFIX):
        dem = read_dem(path, local=True, gap=gap)
        if not dem.degrees and sum(dem.easts) / 2 < ZONE_PREFIX:
            return dem, x, y
    x, y, zones = plane(table)
    dem = read_dem(path, gap=gap)
    try:
        return dem, *place(dem, x, y, zones, dem_zone)
    except PointError as error:
        raise InputError(str(error), table.name) from None


def _report_errors(template: Template, totals: list[Floats], note: Note) -> None:
    result, after_turn, after_doubling, *converged = totals
    note(
        f"{np.isfinite(result).sum()} of {len(result)} stations corrected, from {template.radii[0]:g}"
        f" to {template.radii[-1]:g} m in {template.rings} rings x {template.sectors} sectors"
    )
    turn = turned(template).rotation - template.rotation % 360
    estimates = {
        f"error by rotating {turn:.3g} degrees (equation 2)": repeat_error(result, after_turn),
        f"error against {2 * template.sectors} sectors (equation 3)": reference_error(result, after_doubling),
    }
    if converged:  # the paper's two checks keep the rings, and so cannot see what the rings cost
        estimates["error against the converged template"] = reference_error(result, converged[0])
    for label, error in estimates.items():
        if np.isfinite(error):
            note(f"{label}: {error:.4f} mGal rms")


def _names(table: Table) -> list[str]:
    labels = table.texts("station") if table.has("station") else [""] * len(table)
    return [
        f"{table.name}:{line}: {f'station {label[:40]}' if label else 'this station'}"
        for line, label in zip(table.lines, labels, strict=True)
    ]


def _report_heights(table: Table, above: Floats, note: Note) -> None:
    """A station off the ground sees a step all round it, which inflates its correction."""
    rows, names = np.flatnonzero(np.abs(above) > DISAGREEMENT), _names(table)
    for row in rows:
        note(f"{names[row]} is {abs(above[row]):.0f} m {'above' if above[row] > 0 else 'below'} the DEM")
    if len(rows):
        note("warning: check the heights, their unit and the datum, or use the DEM's with --height dem")


def _report_rings(
    table: Table, template: Template, result: Correction, no_height: NDArray[np.bool_], note: Note
) -> None:
    names, radii = _names(table), template.radii
    for row in np.flatnonzero(np.isnan(result.total)):
        outside = result.outside[row]
        unknown = np.isnan(result.rings[row]) & ~outside & ~no_height[row]
        causes = ["the DEM has no height for it"] if no_height[row] else []
        for rings, verb in ((unknown, "NODATA or a gap in"), (outside, "the DEM's edge is crossed by")):
            # Neighbouring rings are named together: edges alternate between a run's start and its end.
            edges = np.flatnonzero(np.diff(rings, prepend=False, append=False))
            for start, end in edges.reshape(-1, 2):
                which = f"ring {end}" if end == start + 1 else f"rings {start + 1} to {end}"
                causes.append(f"{verb} {which} ({radii[start]:.0f} to {radii[end]:.0f} m)")
        note(f"{names[row]} has no correction: {'; '.join(causes)}")


def _advise(dem: Dem, x: Floats, y: Floats, result: Correction, note: Note) -> None:
    if not dem.holds(x, y):
        hint = "; x and y look swapped: x is the northing, and y the easting" if dem.holds(y, x) else ""
        note(f"no station is on {dem.name}, which covers {dem.extent()}{hint}")
    elif isinstance(dem.surface, Triangles) and np.any(np.isnan(result.rings) & ~result.outside):
        note(f"a gap is ground over {dem.surface.gap:.0f} m from every point of {dem.name}; see --max-gap")
