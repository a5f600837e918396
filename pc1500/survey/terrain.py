"""The terrain correction of the intermediate zone, for a table of stations."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Path, Table
from pc1500.geodesy.crs import System
from pc1500.geodesy.heights import height_column, heights
from pc1500.notice import Cure, Notify, caution, ignore, remark, warn
from pc1500.survey import provenance
from pc1500.survey.anomaly import SEA_WATER
from pc1500.survey.dem import NO_HEIGHT, UNITS, DemOptions
from pc1500.survey.ground import Flooded, Ground, stand
from pc1500.survey.steps import Progress, no_progress, one_of, rock_density
from pc1500.survey.terrain_report import advise, report_errors, report_heights, report_rings, report_sea
from programs.arrays import Floats
from programs.feng2002 import CONVERGED, PAPER, Correction, Selection, Template, Triangles, terrain_correction
from programs.feng2002.correction import doubled, turned
from programs.feng2002.template import DENSITY, INNER, OUTER, geometric_radii

TEMPLATES = {"converged": CONVERGED, "paper": PAPER}
HEIGHTS = ("station", "dem")  # where a station's height may come from
MAX_COLUMNS = 2_000_000_000  # stations x rings x sectors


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
    density: float | None = None,
    height: str = "station",
    crs: str | None = None,
    dem_crs: str | None = None,
    dem_zone: int | None = None,
    dem_unit: str | None = None,
    max_gap: float | None = None,
    tolerance: float | None = None,
    add_to: str | None = None,
    note: Notify = warn,
    progress: Progress = no_progress,
) -> Corrected:
    """The table with `terrain`, in mGal, from the elevation model in the file `dem`.

    `rings` is how many, or their radii. Lengths are in metres, `rotation` in degrees and `density` in g/cm3:
    by default, that of the table's Bouguer anomaly, or 2.67. The column `add_to` is written again with
    the correction added, and `_complete` after its name.
    """
    slab, assumed = provenance.bouguer_density(table), density is None
    table, density = rock_density(table, density, note)
    base = TEMPLATES[one_of(TEMPLATES, template, "template")]
    try:
        radii = _radii(base, rings, inner, outer)
        count = base.sectors if sectors is None else sectors
        chosen = replace(base, radii=radii, sectors=count, rotation=rotation)
    except ValueError as error:
        raise InputError(str(error)) from None
    if len(table) * chosen.rings * chosen.sectors > MAX_COLUMNS:
        raise InputError(f"stations x rings x sectors is more than the limit of {MAX_COLUMNS:,}", table.name)
    if add_to:
        table.heading(add_to)  # is refused before the work, if there is none
    trials = [chosen, turned(chosen), doubled(chosen)]
    if base is PAPER or rings is not None or sectors:
        trials.append(replace(CONVERGED, radii=geometric_radii(radii[0], radii[-1])))

    from_table = one_of(HEIGHTS, height, "height") == "station"
    needs = {"height": height_column(table, ignore)} if from_table else {}
    unit = UNITS[one_of(UNITS, dem_unit, "DEM's unit")] if dem_unit else None
    how = DemOptions(System(dem_crs) if dem_crs else None, unit=unit, gap=max_gap)
    with ExitStack() as stack:
        ground = stand(table, needs, crs, dem, how, dem_zone, radii[-1], stack, note)
        stations, given = ground.stations, None
        if from_table:
            given = heights(stations.table, stations.places.system, note)
            stations.table.refuse(
                np.abs(given) >= NO_HEIGHT,
                needs["height"],
                "is no height on land",
                Cure("see {}", "height=dem"),
            )
        level, first, totals, sea = _correct(ground, given, trials, density, tolerance, note, progress)

    terrain, part = totals[0], stations.table
    report_errors(chosen, density, totals, note)
    report_sea(part, terrain, sea, note)
    if given is not None:
        report_heights(part, given, np.where(np.isnan(terrain), given, level), unit is None, note)
    if np.isnan(terrain).any():
        report_rings(part, chosen, first, np.isnan(level) & (given is None), note)
        advise(ground, first, note)
    if slab is not None and slab != density:
        size = np.nan_to_num(terrain).max() * abs(slab / density - 1) if density else 0
        text = (
            f"terrain is for density {density:g}, but the table's bouguer for {slab:g}; with that"
            f" density, terrain would differ by up to {size:.3f} mGal"
        )
        note(caution(text, "mixed", size=size))
    columns = {"terrain": terrain}
    if add_to:
        if slab is None and assumed and density == DENSITY:
            cure = Cure(f"if not {DENSITY}, give {{}}", "density")
            note(remark(f"the table does not say what density {add_to} is for", "density", cure=cure))
        part.complete([add_to], note, f"given no {add_to}_complete", some=False)
        in_mgal = headings.GRAVITY.get(headings.parse(part.heading(add_to)).unit, 1)
        columns[f"{add_to}_complete"] = part.numbers(add_to, blanks=True, unit=False) * in_mgal + terrain
    result = stations.adding(columns, 4, note)
    if density != DENSITY or table.has(provenance.TERRAIN_DENSITY):
        result = result.with_columns({provenance.TERRAIN_DENSITY: float(density)})
    return Corrected(result, int(np.isnan(terrain).sum()))


def _correct(
    ground: Ground,
    given: Floats | None,
    trials: list[Template],
    density: float,
    tolerance: float | None,
    note: Notify,
    progress: Progress,
) -> tuple[Floats, Correction, list[Floats], Floats]:
    """The DEM's height at each station, the rings of the first template, and the totals of them all.

    Last comes what water would take off each total, if it filled the ground that is below sea level.
    """
    count = len(ground.stations.table)
    level, totals = np.empty(count), np.empty((len(trials), count))
    sea = np.zeros(count)
    first = Correction(np.empty((count, trials[0].rings)), np.empty((count, trials[0].rings), dtype=bool))
    if tolerance and ground.points is None:
        raise InputError(
            "this DEM is a grid", ground.name, cure=Cure("{} picks among scattered points", "tolerance")
        )
    with progress(len(trials) * count, "stations") as advance:
        for rows, surface, x, y in ground.patches:
            if isinstance(surface, Triangles):
                surface.prepare(x, y, trials[0].radii[-1])
            level[rows] = np.where(surface.margin(x, y) >= 0, surface.heights(x, y), np.nan)
            height = (level if given is None else given)[rows]
            if tolerance and ground.points:
                surface = Selection(surface, *ground.points, tolerance)
            flooded = Flooded(surface)
            for total, trial in zip(totals, trials, strict=True):
                result = terrain_correction(
                    flooded if trial is trials[0] else surface, x, y, height, trial, density, advance
                )
                total[rows] = result.total
                if trial is trials[0]:
                    first.rings[rows], first.outside[rows] = result
                    if isinstance(surface, Selection):
                        note(
                            remark(
                                f"{surface.selected:,} of {surface.asked:,} heights were selected", "method"
                            )
                        )
            if flooded.lowest < 0 and density:
                flooded.floor = 0
                dry = terrain_correction(flooded, x, y, height, trials[0], density).total
                sea[rows] = np.where(height >= 0, (totals[0, rows] - dry) * SEA_WATER / density, 0)
    return level, first, list(totals), sea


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
