"""Scattered stations to a regular grid, and its contour map."""

import io
import warnings
from functools import partial
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError, printable
from pc1500.formats.tables.esri import Grid
from pc1500.formats.tables.raster import format_geotiff
from pc1500.formats.tables.table import Table
from pc1500.geodesy.crs import System, gauss_wkt
from pc1500.geodesy.metres import by_line
from pc1500.geodesy.positions import NOT_GAUSS
from pc1500.notice import Cure, Notice, Notify, caution, remark, warn
from pc1500.survey import provenance
from pc1500.survey.formulas import NAMES
from pc1500.survey.stations import Stations, find_stations, local_stations
from pc1500.survey.steps import Progress, no_progress
from programs.arrays import Floats
from programs.chen_gridding import contour_map, grid, lay_out
from programs.chen_gridding.gridding import LARGEST, NEIGHBOURS, Gridded
from programs.chen_gridding.interpolators import METHODS
from programs.chen_gridding.projection import central_meridian
from programs.chen_gridding.zones import middle_zone

LONE = 20  # times the range of the other values, by which a dummy stands apart from them
LAGRANGE = caution(
    "the paper's Lagrange formula does not even reproduce a constant, and its errors can be "
    "millions of times the values. It is here as a demonstration",
    "method",
    cure=Cure("{} honours the stations", "method=spline"),
)


class StationGrid(NamedTuple):
    """One column of a table on a grid, with how it got there."""

    gridded: Gridded
    zone: int | None  # None in a named system, or on a local plane
    system: System | None
    label: str  # the column, and how it was made
    spacing: float
    method: str
    known: int  # rows that had a value

    def raster(self) -> Grid:
        """The nodes as a grid file holds them, in the system's own unit."""
        gridded, unit = self.gridded, self.system.unit if self.system else 1
        return Grid(gridded.values, gridded.ys[0] / unit, gridded.xs[0] / unit, self.spacing / unit)

    def prj(self) -> str | None:
        """The text of the .prj file that places the raster on Earth. A local plane has none."""
        return self.system.wkt() if self.system else gauss_wkt(self.zone) if self.zone else None

    def geotiff(self) -> bytes:
        return format_geotiff(self.raster(), self.system.crs.to_wkt() if self.system else self.prj())

    def picture(self, kind: str = "png") -> bytes:
        """The contour map, as a png, svg or pdf file."""
        caption = f"{len(self.gridded.stations):,} stations, {self.method}, {self.spacing:,.10g} m grid"
        caption += f", zone {self.zone}" if self.zone else f", {self.system.name}" if self.system else ""
        figure = contour_map(self.gridded, printable(self.label), printable(caption), self.zone)
        file = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a Chinese heading, in a font that lacks it
            figure.savefig(file, format=kind, bbox_inches="tight")
        return file.getvalue()

    def summary(self) -> list[Notice]:
        """Its size and place, then a line for each kind of row or node that was left out or changed."""
        gridded, zone = self.gridded, self.zone
        height, width = gridded.values.shape
        meridian = (central_meridian(zone or 0) + 180) % 360 - 180
        place = f" in zone {zone} (meridian {abs(meridian):g} {'W' if meridian < 0 else 'E'})" if zone else ""
        place = f" in {self.system.name}" if self.system else place
        size = f"{len(gridded.stations):,} stations to {width:,} x {height:,} nodes{place}"
        falls_back = METHODS[self.method].falls_back
        far = int(np.isnan(gridded.values).sum()) - (0 if falls_back else gridded.failed)
        reach = round(gridded.max_distance, 0 if gridded.max_distance > 100 else 3)
        counts = {
            "rows averaged with another at the same position": self.known - len(gridded.stations),
            f"nodes blank, with no station within {reach:,.10g} m (--max-distance)": far,
            f"nodes by idw, as their stations are too badly placed for {self.method}"
            if falls_back
            else "nodes blank, as two of their stations share an x or a y": gridded.failed,
        }
        lines = [size, *(f"{what}: {count:,}" for what, count in counts.items() if count)]
        return [remark(line, "grid") for line in lines]


def grid_stations(
    table: Table,
    value: str,
    spacing: float,
    *,
    method: str = "idw",
    neighbours: int = NEIGHBOURS,
    search: str = "tree",
    radius: float | None = None,
    max_distance: float | None = None,
    crs: str | None = None,
    zone: int | None = None,
    local: bool = False,
    note: Notify = warn,
    progress: Progress = no_progress,
) -> StationGrid:
    """The column `value` at nodes `spacing` metres apart. Rows with no value or no position are left out.

    The grid is in `zone`, or in a projected `crs`, or else in the survey's middle zone. With `local`, x and y
    are taken as they stand.
    """
    if local and crs:
        raise InputError("--local is for a plane that has no --crs; give one or the other")
    label = _label(table, value)
    if local:
        stations = local_stations(table, note, {"value": table.heading(value)}, "left out")
        x, y, zone, system = stations.table.numbers("x"), stations.table.numbers("y"), None, None
    else:
        try:
            stations = find_stations(
                table, crs, note, {"value": table.heading(value)}, "left out", is_target=True
            )
        except InputError as error:
            if error.notice.kind != NOT_GAUSS:
                raise
            cure = Cure(
                "for UTM or another system, give {}; or give {} for a plane of your own", ("crs", "local")
            )
            raise InputError(error.notice.text, error.file, error.line, cure=cure) from None
        x, y, zone, system = _on_one_plane(stations, zone, note)
    table = stations.table
    values = table.numbers(value)
    table.refuse(np.abs(values) >= LARGEST, value, f"is beyond the limit of {LARGEST:g}")
    if not (near := np.maximum(np.abs(x), np.abs(y)) < LARGEST).all():
        raise table.error(int(near.argmin()), f"this position is beyond the limit of {LARGEST:g} m")
    _check_extremes(table, value, values, note)
    if method == "lagrange":
        note(LAGRANGE)
    try:
        if len(values) < 3:
            raise ValueError(f"gridding needs at least 3 stations with a value, and there are {len(values)}")
        xs, ys = lay_out(x, y, spacing)
        with progress(len(xs) * len(ys), "nodes") as advance:
            how = partial(grid, method=method, neighbours=neighbours, search=search, radius=radius)
            gridded = how(x, y, values, xs, ys, max_distance=max_distance, advance=advance)
        _refuse_blank(gridded, table.name)
    except ValueError as error:
        raise InputError(str(error), table.name) from None
    return StationGrid(gridded, zone, system, label, spacing, method, len(values))


def _on_one_plane(
    stations: Stations, zone: int | None, note: Notify
) -> tuple[Floats, Floats, int | None, System | None]:
    """North and east in metres, and the zone or the system that they are in."""
    places, system = stations.places, stations.places.system
    if system and not (zone or system.is_geographic):
        if not system.is_reversed:
            east, north = places.projected or system.from_degrees(places.lon, places.lat)
            return north * system.unit, east * system.unit, None, system
        note(
            remark(
                f"{system.name} counts west or south, so the grid is in Gauss-Krueger metres instead", "axes"
            )
        )
    if zone is None:
        zones = places.plane[2] if places.plane else None
        zone = int(zones[0]) if zones is not None and not np.ptp(zones) else middle_zone(places.lon)
    with by_line(stations.table):
        return *places.gauss(zone)[:2], zone, None


def _label(table: Table, value: str) -> str:
    """The column's name with its record, which refuses rows that were made in different ways."""
    name, parts = value.lower(), []
    if name.startswith(("free_air", "bouguer")) and (formula := provenance.recorded_formula(table)):
        parts.append(NAMES.get(formula, formula))
    column = provenance.DENSITY if name.startswith("bouguer") else provenance.TERRAIN_DENSITY
    if name.startswith(("bouguer", "terrain")) and (density := provenance.recorded_density(table, column)):
        parts.append(f"density {density:g}")
    return f"{value} (mGal; {', '.join(parts)})" if parts else value


def _check_extremes(table: Table, value: str, values: Floats, note: Notify) -> None:
    """A dummy of an unusual kind, or a slip of the decimal point, would spread to every node near it."""
    distinct = np.unique(values)
    for lone, others in ((distinct[0], distinct[1:]), (distinct[-1], distinct[:-1])):
        if len(others) > 2 and np.abs(others - lone).min() > LONE * np.ptp(others):
            text = (
                f"{value} {lone:.10g} is gridded, though the rest are {others[0]:.10g} to {others[-1]:.10g}"
            )
            place = table.place(int(np.argmax(values == lone)))
            note(caution(text, "dummy", place, cure=Cure("if it is a dummy, empty its cell")))


def _refuse_blank(gridded: Gridded, name: str) -> None:
    if np.isnan(gridded.values).all():
        if gridded.failed:
            raise ValueError("Lagrange's formula divides by zero at every node: stations share an x or a y")
        cause = f"no node is within {gridded.max_distance:g} m of a station"
        raise InputError(cause, name, cure=Cure("raise {}", "max_distance"))
