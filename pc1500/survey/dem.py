"""A digital elevation model: a raster, an ESRI ASCII grid or scattered points."""

import os
import re
from contextlib import ExitStack, suppress
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import esri, headings, missing, raster
from pc1500.formats.tables.raster import Cells
from pc1500.formats.tables.table import LIMIT, Path, Table, parse_table, read_input
from pc1500.geodesy import metres
from pc1500.geodesy.account import check_unused
from pc1500.geodesy.crs import System
from pc1500.geodesy.heights import height_column
from pc1500.geodesy.positions import in_degrees, named
from pc1500.notice import Cure, Notice, Notify, caution, remark, warn
from pc1500.survey.raster import Raster
from programs.arrays import Floats
from programs.chen_gridding import projection
from programs.chen_gridding.projection import ZONE_PREFIX, ZONES
from programs.chen_gridding.zones import change_zone, middle_zone
from programs.feng2002.surfaces import Grid, Surface, Triangles, as_grid, merge_repeats

MAX_POINTS = 1_000_000  # scattered ones, which must be triangulated
NO_HEIGHT = 9999  # metres up or down: from here on a height is one of the usual NODATA marks
SAME_HEIGHT = 0.5  # metres
NO_UNIT = ("", "no", "unknown", "unspecified", "msl", "amsl", "asl")
UNITS = {"m": 1.0, "ft": 0.3048}
IN_DEGREES = remark("it is in degrees, which are taken to be on the stations' datum", "datum")


class Dem(NamedTuple):
    """Ground that names no system: it is in degrees, in Gauss-Krueger metres, or on a local plane."""

    name: str
    surface: Surface
    norths: tuple[float, float]  # the first and last x, or latitude
    easts: tuple[float, float]
    degrees: bool
    points: tuple[Floats, Floats, Floats] | None = None  # if they are scattered

    def holds(self, x: Floats, y: Floats) -> bool:
        """Whether any of these points is within its bounds."""
        return bool(np.any((np.clip(x, *self.norths) == x) & (np.clip(y, *self.easts) == y)))

    def extent(self) -> str:
        names = ("latitude", "longitude") if self.degrees else ("x", "y")
        axes = zip(names, (self.norths, self.easts), strict=True)
        return " and ".join(f"{name} {low:.9g} to {high:.9g}" for name, (low, high) in axes)


class DemOptions(NamedTuple):
    """What is known of a DEM before it is read."""

    system: System | None = None  # counts, whatever the file says
    fallback: System | None = None  # the stations' projection, for a file that says nothing
    local: bool = False  # coordinates small enough for degrees are metres all the same
    unit: float | None = None  # of its heights, in metres
    gap: float | None = None
    note: Notify = warn


def read_dem(path: Path, how: DemOptions, stack: ExitStack) -> Dem | Raster:
    """Tell the format by content. A raster is read later, window by window, while the `stack` is open."""
    name, start = os.fspath(path), b""
    if os.path.isfile(name):
        with suppress(OSError), open(name, "rb") as file:  # read_input says why it cannot be read
            start = file.read(1024)
    try:
        if start and (driver := raster.driver_for(name, start, os.path.getsize(name))):
            return _from_cells(raster.open_cells(name, name, driver, stack), name, how)
        data, name = read_input(path, esri.MAX_BYTES, "DEM")
        if driver := raster.driver_for("", data[:1024], 0):  # from a pipe
            return _from_cells(raster.open_cells(data, name, driver, stack), name, how)
        if esri.is_grid(data):
            cells = raster.in_memory(*esri.parse_cells(data, name))  # this also names the line of any fault
            if start and raster.older_prj(name):
                cells = raster.open_cells(name, name, "AAIGrid", stack)
            prj = raster.prj_beside(name) if start else None
            return _from_cells(cells._replace(definition=cells.definition or prj), name, how)
        if len(data) > LIMIT:
            raise InputError(f"larger than the limit of {LIMIT:,} bytes for a table of points", name)
        return _from_points(parse_table(data, name, wanted=["height"], note=how.note), how)
    except ValueError as error:
        raise InputError(str(error), name) from None


def _in_metres(heights: Floats, unit: float) -> Floats:
    if -1000 < np.fmin.reduce(heights, axis=None) <= -999:  # another mark, or else the sea's floor
        heights[missing.dummies(heights)] = np.nan
    heights[~((heights > -NO_HEIGHT) & (heights * abs(unit) < NO_HEIGHT))] = np.nan
    return heights if unit == 1 else heights * unit


def _some(heights: Floats) -> Floats:
    if np.isnan(heights).all():
        raise ValueError("has no heights: all are empty or NODATA")
    return heights


def _range(values: Floats) -> tuple[float, float]:
    return float(values.min()), float(values.max())


def _in_degrees(norths: Floats, easts: Floats, advice: str) -> bool:
    if max(np.abs(norths).max(), np.abs(easts).max()) > 360:
        return False
    if np.abs(norths).max() > 90:
        raise ValueError(f"looks to be in degrees, but its latitudes pass 90; {advice}")
    return True


def _height_unit(word: str, system: System | None, name: str, how: DemOptions) -> float:
    """The metres upwards to a unit of its heights, which the file calls `word`."""
    is_count = re.fullmatch(r"[0-9.]+", word) and float(word)  # Arc/Info gives the units to a metre
    stated = 1 / float(word) if is_count else headings.LENGTH.get(headings.fold(word))
    if not stated and headings.fold(word) not in NO_UNIT:
        cause = f"its heights are in {word[:40]!r}, which is no known unit"
        if not how.unit:
            raise InputError(cause, name, cure=Cure("give {} or {}", ("dem_unit=ft", "dem_unit=m")))
        how.note(caution(cause, "unit", cure=Cure("{} is obeyed", "dem_unit")))
    stated = stated or (system.height_unit if system else None)
    if stated and abs(stated / (how.unit or stated) - 1) > 1e-4:
        text = f"it gives the unit of its heights as {stated:g} m"
        how.note(caution(text, "unit", cure=Cure("but {} is obeyed", "dem_unit")))
    elif stated and stated != 1:
        how.note(remark(f"its heights are converted to metres, at {stated:g} m to the unit", "unit"))
    elif not (stated or how.unit) and system and not system.is_geographic and system.unit != 1:
        cause = f"counts its position by the {system.unit_name}, and does not give the unit of its heights"
        raise InputError(cause, name, cure=Cure("give {} or {}", ("dem_unit=ft", "dem_unit=m")))
    if system and system.counts_down:
        how.note(remark(f"its values are taken for depths, as {system.name} counts down", "axes"))
        return -(how.unit or stated or 1)
    return how.unit or stated or 1


def _assumed(system: System) -> Notice:
    text = f"it names no system, and is taken to be in the stations' {system.name}"
    return remark(text, "crs", cure=Cure("see {}", "dem_crs"))


def _from_cells(cells: Cells, name: str, how: DemOptions) -> Dem | Raster:
    if min(cells.shape) < 2:
        raise ValueError("a DEM needs at least 2 x 2 cells")
    system = how.system or (System(cells.definition, name) if cells.definition else None)
    easts, norths = np.transpose([cells.origin, cells.origin + cells.steps @ np.subtract(cells.shape, 1)])
    degrees = not (system or how.local) and _in_degrees(norths, easts, "xllcorner must be the longitude")
    if system is None and how.fallback and not degrees:
        offset, other_zone = how.fallback.zone_offset(easts[:1])
        if not other_zone[0]:
            system, cells = how.fallback, cells._replace(origin=cells.origin + np.append(offset, 0))
            how.note(_assumed(system))
    if cells.bands > 1:
        how.note(caution(f"only the first of its {cells.bands} bands is read", "unused"))
    unit = _height_unit(cells.unit, system, name, how)
    if system:
        return Raster(
            name, *cells[:3], lambda rows, columns: _in_metres(cells.read(rows, columns), unit), system
        )
    (rows, columns), is_turned = cells.shape, cells.steps[0, 0] or cells.steps[1, 1] or cells.steps[0, 1] < 0
    if is_turned or rows * columns > esri.MAX_CELLS:
        cause = f"is {'turned' if is_turned else 'very large'} and names no system"
        raise InputError(cause, name, cure=Cure("give {}", "dem_crs"))
    values = _some(_in_metres(cells.read(slice(0, rows), slice(0, columns)), unit))
    north, east = cells.steps[1, 0], cells.steps[0, 1]
    surface = Grid(values if north > 0 else values[::-1], norths.min(), easts[0], (abs(north), east), degrees)
    return Dem(name, surface, _range(norths), _range(easts), degrees)


def _from_points(table: Table, how: DemOptions) -> Dem | Raster:
    x, y, degrees, system = _point_positions(table, how)
    heading = height_column(table, how.note)
    check_unused(table, {"height": heading}, lambda notice: how.note(notice.changed(cure=None)))
    unit = _height_unit(headings.parse(heading).unit, system, table.name, how)
    heights = _some(_in_metres(table.numbers(heading, blanks=True, unit=False), unit))
    x, y, height, spread = merge_repeats(x, y, heights)
    if clashes := np.count_nonzero(spread > SAME_HEIGHT):
        worst = np.nanargmax(spread)
        text = (
            f"{clashes} repeated position(s) differ in height, by up to {spread[worst]:g} m"
            f" (at {x[worst]:.10g}, {y[worst]:.10g}); their mean is used"
        )
        how.note(remark(text, "repeats"))
    if system:
        first, second = system.in_gis_order(y, x)
        if grid := as_grid(second, first, height):
            return Raster(
                table.name, *raster.in_memory(grid.values, grid.west, grid.south, grid.step)[:4], system
            )
        y, x = system.to_degrees(y, x)
    elif grid := as_grid(x, y, height, degrees):
        return Dem(table.name, grid, _range(x), _range(y), degrees)
    elif degrees:
        how.note(IN_DEGREES)
    if len(x) > MAX_POINTS:
        raise ValueError(f"{len(x):,} scattered points are more than the limit of {MAX_POINTS:,}")
    if degrees or system:
        x, y = projection.forward(y, x, middle_zone(y))
    elif not how.local and len(np.unique(y // ZONE_PREFIX)) > 1 and y.min() >= ZONE_PREFIX:
        x, y = change_zone(x, y, np.sort(y // ZONE_PREFIX)[len(y) // 2])  # sheets of two zones
    return Dem(table.name, Triangles(x, y, height, how.gap), _range(x), _range(y), False, (x, y, height))


def _point_positions(table: Table, how: DemOptions) -> tuple[Floats, Floats, bool, System | None]:
    """North and east, whether they are plain degrees, and the system that they are in."""
    crs = named(table, how.system)
    system = crs if isinstance(crs, System) else None
    if table.has("lon") and table.has("lat") and not (table.has("x") and table.has("y")):
        system = system if system and system.is_geographic else None
        unit = system.unit if system else 1
        return (
            in_degrees(table, "lat", system) / unit,
            in_degrees(table, "lon", system) / unit,
            not system,
            system,
        )
    x, y = table.numbers("x"), table.numbers("y")
    degrees = not (system or how.local) and _in_degrees(x, y, "head its columns lon, lat and height")
    if not (system or degrees) and (system := how.fallback):
        how.note(_assumed(system))
    if system:
        east, north = metres.in_system(table, system, metres.plane_columns(table) or ("x", "y"), how.note)
        return north, east, False, system
    for name, values in (("x", x), ("y", y)):
        table.refuse(np.abs(values) >= (ZONES + 1) * ZONE_PREFIX, name, "is too large for a coordinate")
    swapped = "is no northing; x and y look swapped: head the columns easting, northing and height"
    table.refuse(np.abs(x) > projection.POLE, "x", swapped)
    return x, y, degrees, None
