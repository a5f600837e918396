"""What the terrain step says of its errors, and of the stations that it doubts or cannot correct."""

import numpy as np
from numpy.typing import NDArray

from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.notice import Cure, Level, Notice, Notify, caution, remark
from pc1500.survey.dem import UNITS
from pc1500.survey.ground import Ground
from programs.arrays import Floats
from programs.feng2002 import Correction, Template
from programs.feng2002.correction import reference_error, repeat_error, turned

VISIBLE = 0.005  # mGal
DISAGREEMENT = 20  # metres between a station and the DEM: two of the paper's contour intervals


def report_errors(template: Template, density: float, totals: list[Floats], note: Notify) -> None:
    result, after_turn, after_doubling, *converged = totals
    text = (
        f"{np.isfinite(result).sum()} of {len(result)} stations corrected, from {template.radii[0]:g}"
        f" to {template.radii[-1]:g} m in {template.rings} rings x {template.sectors} sectors"
        f", for density {density:g}"
    )
    note(remark(text, "method"))
    turn = turned(template).rotation - template.rotation % 360
    estimates = {
        f"error by rotating {turn:.3g} degrees (equation 2)": repeat_error(result, after_turn),
        f"error against {2 * template.sectors} sectors (equation 3)": reference_error(result, after_doubling),
    }
    if converged:  # the paper's two checks keep the rings, and so cannot see what the rings cost
        estimates["error against the converged template"] = reference_error(result, converged[0])
    for label, error in estimates.items():
        if np.isfinite(error):
            note(remark(f"{label}: {error:.4f} mGal rms", "accuracy", size=error))


def report_sea(table: Table, terrain: Floats, sea: Floats, note: Notify) -> None:
    row = int(np.nan_to_num(sea).argmax())
    if sea[row] > VISIBLE:
        text = (
            "ground below sea level is taken to lie under air. If it is under the sea, terrain is up to "
            f"{sea[row]:.3f} mGal too large: here it would be {terrain[row] - sea[row]:.3f}"
        )
        note(caution(text, "sea", table.place(row), sea[row]))


def _names(table: Table) -> list[str]:
    labels = table.texts("station") if table.has("station") else [""] * len(table)
    return [f"station {label[:40]}" if label else "this station" for label in labels]


def report_heights(table: Table, given: Floats, level: Floats, unit_is_open: bool, note: Notify) -> None:
    """A station off the ground sees a step all round it, which inflates its correction."""
    rise = given - level
    if unit_is_open and np.median(np.abs(rise)) > DISAGREEMENT:
        cures = {
            ("the DEM's heights look like feet; give {}", "dem_unit=ft"): (given, level),
            ("the stations' heights look like feet; head them height (ft)", ""): (level, given),
        }
        for (advice, setting), (metres, feet) in cures.items():
            if np.median(np.abs(metres - UNITS["ft"] * feet)) < np.median(np.abs(rise)) / 50:
                cause = f"the stations and the DEM are {np.median(np.abs(rise)):.0f} m apart in height"
                cure = Cure(advice + " (or, if both are in metres, give {})", (setting, "dem_unit=m"))
                raise InputError(cause, table.name, cure=cure)
    rows, names = np.flatnonzero(np.abs(rise) > DISAGREEMENT), _names(table)
    for row in rows.tolist():
        text = f"{names[row]} is {abs(rise[row]):.0f} m {'above' if rise[row] > 0 else 'below'} the DEM"
        note(remark(text, "off-ground", table.place(row)))
    if len(rows):
        cure = Cure("or use the DEM's with {}", "height=dem")
        note(caution("check the heights, their unit and the datum", "off-ground", cure=cure))


def report_rings(
    table: Table, template: Template, result: Correction, no_height: NDArray[np.bool_], note: Notify
) -> None:
    names, radii = _names(table), template.radii
    for row in np.flatnonzero(np.isnan(result.total)).tolist():
        outside = result.outside[row]
        unknown = np.isnan(result.rings[row]) & ~outside & ~no_height[row]
        causes = ["the DEM has no height for it"] if no_height[row] else []
        for rings, verb in ((unknown, "NODATA or a gap in"), (outside, "the DEM's edge is crossed by")):
            # Neighbouring rings are named together: edges alternate between a run's start and its end.
            edges = np.flatnonzero(np.diff(rings, prepend=False, append=False))
            for start, end in edges.reshape(-1, 2):
                which = f"ring {end}" if end == start + 1 else f"rings {start + 1} to {end}"
                causes.append(f"{verb} {which} ({radii[start]:.0f} to {radii[end]:.0f} m)")
        text = f"{names[row]} has no correction: {'; '.join(causes)}"
        note(Notice(text, Level.ERROR, "no-ground", table.place(row)))


def advise(ground: Ground, result: Correction, note: Notify) -> None:
    if ground.elsewhere:
        note(remark(f"no station is on {ground.name}, which covers {ground.elsewhere}", "no-ground"))
    elif ground.gap and np.any(np.isnan(result.rings) & ~result.outside):
        text = f"a gap is ground over {ground.gap:.0f} m from every point of {ground.name}"
        note(remark(text, "no-ground", cure=Cure("see {}", "max_gap")))
