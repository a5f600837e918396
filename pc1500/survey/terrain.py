"""`pc1500 survey terrain`: add the terrain correction of the intermediate zone to a table of stations."""

import argparse
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pc1500.cli.survey import note, progress
from pc1500.cli.survey.options import add_output, between, rock_density, zone_number
from pc1500.files import InputError
from pc1500.files.outputs import guard_outputs
from pc1500.formats.tables.dem import NO_HEIGHT, Dem, place, read_dem
from pc1500.formats.tables.table import Table, read_table, write_table
from pc1500.survey.project import plane
from programs.arrays import Floats
from programs.chen_gridding.projection import ZONE_PREFIX, ZONES, PointError
from programs.feng2002 import CONVERGED, PAPER, Correction, Template, Triangles, terrain_correction
from programs.feng2002.correction import doubled, reference_error, repeat_error, turned
from programs.feng2002.template import DENSITY, INNER, MAX_RADIUS, OUTER, geometric_radii

TEMPLATES = {"converged": CONVERGED, "paper": PAPER}
MAX_RINGS, MAX_SECTORS = 500, 720
MAX_COLUMNS = 2_000_000_000  # stations x rings x sectors
DISAGREEMENT = 20  # metres between a station and the DEM: two of the paper's contour intervals

_radius = between(0.1, float(MAX_RADIUS), float)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("stations", metavar="STATIONS.csv", help="x, y and height; - is standard input")
    add("dem", metavar="DEM", help="an ESRI ASCII grid, or a table of points: x, y (or lon, lat) and height")
    add_output(parser)
    add("--template", choices=TEMPLATES, default="converged", help="paper is 7 x 16, five points a sector")
    add("--rings", type=_rings, metavar="N|R0,R1,...", help="how many rings, or their radii in metres")
    add("--inner", type=_radius, metavar="M", help=f"the first radius (default {INNER:g})")
    add("--outer", type=_radius, metavar="M", help=f"the last radius (default {OUTER:g})")
    add("--sectors", type=between(1, MAX_SECTORS, int), metavar="N", help="sectors to a ring")
    add("--rotation", type=between(-360.0, 360.0, float), default=0.0, metavar="DEG", help="clockwise")
    add("--density", type=rock_density, default=DENSITY, help=f"g/cm3 or kg/m3 (default {DENSITY})")
    add("--height", choices=("station", "dem"), default="station", help="where the station's comes from")
    add("--dem-zone", type=zone_number, metavar="N", help="if the DEM's eastings do not say")
    add("--max-gap", type=_radius, metavar="M", help="how far from a scattered point the ground is known")
    add("--add-to", metavar="COLUMN", help="also write COLUMN_complete, the column plus the correction")


def _rings(text: str) -> int | tuple[float, ...]:
    if "," not in text:
        return between(1, MAX_RINGS, int)(text)
    if text.count(",") > MAX_RINGS:
        raise argparse.ArgumentTypeError(f"more than {MAX_RINGS} rings")
    return tuple(map(_radius, text.split(",")))


def _template(args: argparse.Namespace) -> Template:
    template, inner, outer = TEMPLATES[args.template], args.inner or INNER, args.outer or OUTER
    if isinstance(args.rings, tuple):
        if args.inner or args.outer:
            raise InputError("--rings already gives every radius: leave out --inner and --outer")
        radii = args.rings
    elif inner >= outer:
        raise InputError(f"the inner radius, {inner:g} m, must be less than the outer, {outer:g} m")
    elif template is PAPER and args.rings in (None, PAPER.rings):
        radii = (inner, *(radius for radius in PAPER.radii if inner < radius < outer), outer)
        if args.rings and len(radii) != len(PAPER.radii):
            radii = geometric_radii(inner, outer, args.rings)
    else:
        radii = geometric_radii(inner, outer, args.rings)
    try:
        return replace(
            template, radii=radii, sectors=args.sectors or template.sectors, rotation=args.rotation
        )
    except ValueError as error:
        raise InputError(str(error)) from None


def execute(args: argparse.Namespace) -> int:
    guard_outputs([args.dem], [args.output])
    template, table = _template(args), read_table(args.stations)
    if len(table) * template.rings * template.sectors > MAX_COLUMNS:
        raise InputError(f"stations x rings x sectors is more than the limit of {MAX_COLUMNS:,}", table.name)
    anomaly = table.numbers(args.add_to, blanks=True) if args.add_to else None
    given = table.numbers("height") if args.height == "station" else None
    if given is not None:
        table.refuse(np.abs(given) >= NO_HEIGHT, "height", "is no height on land; see --height dem")
    dem, x, y = _stations_on_dem(table, args)
    ground = np.where(dem.surface.margin(x, y) >= 0, dem.surface.heights(x, y), np.nan)
    height = ground if given is None else given

    trials = [template, turned(template), doubled(template)]
    if args.template == "paper" or args.rings or args.sectors:
        trials.append(replace(CONVERGED, radii=geometric_radii(template.radii[0], template.radii[-1])))
    with progress(len(trials) * len(table), "stations") as advance:
        results = [terrain_correction(dem.surface, x, y, height, t, args.density, advance) for t in trials]
    terrain = results[0].total
    columns = {"terrain": terrain}
    if anomaly is not None:
        columns[f"{args.add_to}_complete"] = anomaly + terrain
    write_table(table.with_columns(columns, 4), args.output)

    for remark in dem.remarks:
        note(f"{dem.name}: {remark}")
    _report_errors(template, [result.total for result in results])
    _report_heights(table, np.where(np.isnan(terrain), 0, height - ground))
    if not np.isnan(terrain).any():
        return 0
    _report_rings(table, template, results[0], np.isnan(height))
    _advise(dem, x, y, results[0])
    return 1


def _stations_on_dem(table: Table, args: argparse.Namespace) -> tuple[Dem, Floats, Floats]:
    """A survey on a local grid is taken as it stands, if its DEM has no zone number either."""
    x, y = table.numbers("x"), table.numbers("y")
    table.refuse(np.abs(x) >= (ZONES + 1) * ZONE_PREFIX, "x", "is too large for a coordinate")
    if np.all(np.abs(y) < ZONE_PREFIX):
        dem = read_dem(args.dem, local=True, gap=args.max_gap)
        if not dem.degrees and sum(dem.easts) / 2 < ZONE_PREFIX:
            return dem, x, y
    x, y, zones = plane(table)
    dem = read_dem(args.dem, gap=args.max_gap)
    try:
        return dem, *place(dem, x, y, zones, args.dem_zone)
    except PointError as error:
        raise InputError(str(error), table.name) from None


def _report_errors(template: Template, totals: list[Floats]) -> None:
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


def _report_heights(table: Table, above: Floats) -> None:
    """A station off the ground sees a step all round it, which inflates its correction."""
    rows, names = np.flatnonzero(np.abs(above) > DISAGREEMENT), _names(table)
    for row in rows:
        note(f"{names[row]} is {abs(above[row]):.0f} m {'above' if above[row] > 0 else 'below'} the DEM")
    if len(rows):
        note("warning: check the heights, their unit and the datum, or use the DEM's with --height dem")


def _report_rings(table: Table, template: Template, result: Correction, no_height: NDArray[np.bool_]) -> None:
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


def _advise(dem: Dem, x: Floats, y: Floats, result: Correction) -> None:
    if not dem.holds(x, y):
        hint = "; x and y look swapped: x is the northing, and y the easting" if dem.holds(y, x) else ""
        note(f"no station is on {dem.name}, which covers {dem.extent()}{hint}")
    elif isinstance(dem.surface, Triangles) and np.any(np.isnan(result.rings) & ~result.outside):
        note(f"a gap is ground over {dem.surface.gap:.0f} m from every point of {dem.name}; see --max-gap")
