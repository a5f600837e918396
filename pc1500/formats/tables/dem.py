"""A digital elevation model: an ESRI ASCII grid or scattered points, and where stations stand on it."""

from typing import NamedTuple

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import esri
from pc1500.formats.tables.table import LIMIT, Path, Table, parse_table, read_input
from programs.arrays import Floats, Integers
from programs.chen_gridding import projection
from programs.chen_gridding.projection import ZONE_PREFIX, ZONES
from programs.chen_gridding.zones import change_zone
from programs.feng2002.surfaces import Grid, Surface, Triangles, as_grid, merge_repeats

MAX_POINTS = 1_000_000  # scattered ones, which must be triangulated
NO_HEIGHT = 9999  # metres up or down: from here on a height is one of the usual NODATA marks
SAME_HEIGHT = 0.5  # metres
IN_DEGREES = "it is in degrees, which are taken to be on the stations' datum"


class Dem(NamedTuple):
    """The ground, with what had to be assumed in reading it."""

    name: str
    surface: Surface
    norths: tuple[float, float]  # the first and last x, or latitude
    easts: tuple[float, float]
    degrees: bool
    remarks: list[str]

    def holds(self, x: Floats, y: Floats) -> bool:
        """Whether any of these points is within its bounds."""
        return bool(np.any((np.clip(x, *self.norths) == x) & (np.clip(y, *self.easts) == y)))

    def extent(self) -> str:
        names = ("latitude", "longitude") if self.degrees else ("x", "y")
        axes = zip(names, (self.norths, self.easts), strict=True)
        return " and ".join(f"{name} {low:.9g} to {high:.9g}" for name, (low, high) in axes)


def read_dem(path: Path, local: bool = False, gap: float | None = None) -> Dem:
    """Tell the format by content. Coordinates small enough for degrees are degrees, unless `local`."""
    data, name = read_input(path, esri.MAX_BYTES, "DEM")
    try:
        if esri.is_grid(data):
            return _from_grid(esri.parse_grid(data, name), name, local)
        if len(data) > LIMIT:
            raise InputError(f"larger than the limit of {LIMIT:,} bytes for a table of points", name)
        return _from_points(parse_table(data, name), local, gap)
    except ValueError as error:
        raise InputError(str(error), name) from None


def _known(heights: Floats) -> Floats:
    heights[np.abs(heights) >= NO_HEIGHT] = np.nan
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


def _from_grid(grid: esri.Grid, name: str, local: bool) -> Dem:
    degrees = not local and _in_degrees(grid.northings, grid.eastings, "xllcorner must be the longitude")
    surface = Grid(_known(grid.values), grid.south, grid.west, (grid.spacing, grid.spacing), degrees)
    return Dem(name, surface, _range(grid.northings), _range(grid.eastings), degrees, [])


def _from_points(table: Table, local: bool, gap: float | None) -> Dem:
    if table.has("lon") and table.has("lat") and not (table.has("x") and table.has("y")):
        x, y, degrees = table.numbers("lat"), table.numbers("lon"), True
    else:
        x, y = table.numbers("x"), table.numbers("y")
        for name, values in (("x", x), ("y", y)):
            table.refuse(np.abs(values) >= (ZONES + 1) * ZONE_PREFIX, name, "is too large for a coordinate")
        swapped = "is no northing; x and y look swapped: head the columns easting, northing and height"
        table.refuse(np.abs(x) > projection.POLE, "x", swapped)
        degrees = not local and _in_degrees(x, y, "head its columns lon, lat and height")
    x, y, height, spread = merge_repeats(x, y, _known(table.numbers("height", blanks=True)))
    remarks = []
    if clashes := np.count_nonzero(spread > SAME_HEIGHT):
        worst = np.nanargmax(spread)
        remarks.append(
            f"{clashes} repeated position(s) differ in height, by up to {spread[worst]:g} m"
            f" (at {x[worst]:.10g}, {y[worst]:.10g}); their mean is used"
        )
    if grid := as_grid(x, y, height, degrees):
        return Dem(table.name, grid, _range(x), _range(y), degrees, remarks)
    if len(x) > MAX_POINTS:
        raise ValueError(f"{len(x):,} scattered points are more than the limit of {MAX_POINTS:,}")
    if degrees:
        remarks.append(IN_DEGREES)
        x, y = projection.forward(y, x, projection.zone_of(np.median(y)))
    elif not local and len(np.unique(y // ZONE_PREFIX)) > 1 and y.min() >= ZONE_PREFIX:
        x, y = change_zone(x, y, np.sort(y // ZONE_PREFIX)[len(y) // 2])  # sheets of two zones
    return Dem(table.name, Triangles(x, y, height, gap), _range(x), _range(y), False, remarks)


def place(dem: Dem, x: Floats, y: Floats, zones: Integers, dem_zone: int | None) -> tuple[Floats, Floats]:
    """Stations in Gauss-Krueger `zones`, in the DEM's own coordinates. Assumptions join its remarks."""
    middle = sum(dem.easts) / 2
    if dem.degrees:
        dem.remarks.append(IN_DEGREES)
        longitude, latitude = projection.inverse(x, y, zones)
        return latitude, (longitude - middle + 180) % 360 + middle - 180
    prefix = int(middle // ZONE_PREFIX) if middle >= ZONE_PREFIX else 0
    if prefix and dem_zone not in (None, prefix):
        raise InputError(f"its eastings say zone {prefix}, and --dem-zone says {dem_zone}", dem.name)
    zone = prefix or dem_zone
    if zone is None:
        if np.ptp(zones):
            cause = "its eastings have no zone number and the stations lie in several zones; give --dem-zone"
            raise InputError(cause, dem.name)
        zone = int(zones[0])
        dem.remarks.append(f"its eastings have no zone number: taken as zone {zone} (see --dem-zone)")
    # Stations more than two zones away cannot be on it, and may be beyond the projection's reach.
    moved = (zones != zone) & ((zones - zone + 2) % ZONES <= 4) & (zone <= ZONES)
    x, y = x.copy(), y.copy()
    if moved.any():
        dem.remarks.append(f"it is in zone {zone}, into which {moved.sum()} station(s) were carried")
        x[moved], y[moved] = change_zone(x[moved], y[moved], zone, zones[moved])
    return x, y - (zone - prefix) * ZONE_PREFIX
