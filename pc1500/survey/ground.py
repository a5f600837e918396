"""Stations set on their DEM: which piece of ground each stands on, and where."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np

from pc1500.fieldbook.preamble import settings_as_columns
from pc1500.files import InputError
from pc1500.formats.tables.table import Path, Table
from pc1500.geodesy.crs import System
from pc1500.geodesy.metres import ZONE_COLUMN, by_line, in_unit
from pc1500.geodesy.positions import Places, named
from pc1500.notice import Cure, Notice, Notify, Place, remark
from pc1500.survey.dem import IN_DEGREES, Dem, DemOptions, read_dem
from pc1500.survey.raster import Raster
from pc1500.survey.stations import Stations, find_stations, local_stations
from programs.arrays import Floats, Integers
from programs.chen_gridding.projection import SEMI_MAJOR_AXIS, ZONE_PREFIX, ZONES
from programs.chen_gridding.zones import change_zone
from programs.feng2002.surfaces import Grid, Slanted, Surface, metres_per_degree

TILE = 4000  # metres: within this, a map's scale changes by under 0.1% in all but polar latitudes
TILE_CELLS = 500
STEP = 50  # metres, over which the scale is measured


class Patch(NamedTuple):
    rows: Integers  # which stations
    surface: Surface
    x: Floats  # their positions on it
    y: Floats


class Ground(NamedTuple):
    name: str
    stations: Stations
    patches: Iterable[Patch]
    elsewhere: str | None  # what the DEM covers, if no station is on it
    points: tuple[Floats, Floats, Floats] | None = None  # if they are scattered
    gap: float | None = None


class Flooded:
    """A surface that notes the lowest ground read from it, and gives none under its `floor`."""

    def __init__(self, surface: Surface) -> None:
        self._surface, self.floor, self.lowest = surface, -np.inf, np.inf
        self.unit, self.margin, self.voids = surface.unit, surface.margin, surface.voids

    def heights(self, x: Floats, y: Floats) -> Floats:
        heights = self._surface.heights(x, y)
        self.lowest = np.fmin(self.lowest, np.fmin.reduce(heights, axis=None))
        return np.maximum(heights, self.floor)


def stand(
    table: Table,
    needs: dict[str, str],
    crs: str | None,
    path: Path,
    how: DemOptions,
    dem_zone: int | None,
    reach: float,
    stack: ExitStack,
    note: Notify,
) -> Ground:
    """Read the DEM, and find the stations on it. Each will need the ground within `reach` metres.

    Stations on a plane with no zone number and no name are taken to share that plane with the DEM.
    """

    def of_dem(notice: Notice) -> None:
        note(notice if notice.place.file else notice.changed(place=Place(os.fspath(path))))

    given = named(settings_as_columns(table), crs)
    system = given if isinstance(given, System) else None
    has_angles = table.has("lon") and table.has("lat")
    nameless = not (given or table.has(ZONE_COLUMN)) and table.has("x") and table.has("y")
    nameless = nameless and not np.any(np.abs(table.numbers("y", blanks=True)) >= ZONE_PREFIX)
    fallback = system if system and not (system.is_geographic or dem_zone) else None
    dem = read_dem(
        path, how._replace(fallback=fallback, local=nameless and not has_angles, note=of_dem), stack
    )

    if isinstance(dem, Raster):
        if nameless and not (has_angles or dem.system.is_geographic):
            text = f"the stations name no system, and are taken to be in the DEM's {dem.system.name}"
            note(remark(text, "crs", cure=Cure("see {}", "crs")))
            stations = local_stations(table, note, needs)
            north, east = (in_unit(stations.table, table.heading(name), dem.system) for name in ("x", "y"))
            places = Places(*dem.system.to_degrees(east, north), dem.system)
        else:
            stations = find_stations(table, given, note, needs)
            places = stations.places
        cells = dem.cells(places.lon, places.lat, _shifts_datum(dem, places, of_dem))
        patches = _on_raster(dem, places, cells, reach)
        return Ground(dem.name, stations, patches, None if dem.holds(cells).any() else dem.extent())

    if nameless and not dem.degrees and sum(dem.easts) / 2 < ZONE_PREFIX:
        stations = local_stations(table, note, needs)
        x, y = stations.table.numbers("x"), stations.table.numbers("y")
        stations.table.refuse(np.abs(x) >= (ZONES + 1) * ZONE_PREFIX, "x", "is too large for a coordinate")
    else:
        stations = find_stations(table, given, note, needs)
        with by_line(stations.table):
            x, y = _on_surface(dem, stations.places, dem_zone, of_dem)
    hint = "; x and y look swapped: x is the northing, and y the easting" if dem.holds(y, x) else ""
    elsewhere = None if dem.holds(x, y) else dem.extent() + hint
    patch = Patch(np.arange(len(x)), dem.surface, x, y)
    return Ground(dem.name, stations, [patch], elsewhere, dem.points, getattr(dem.surface, "gap", None))


def _on_surface(dem: Dem, places: Places, dem_zone: int | None, note: Notify) -> tuple[Floats, Floats]:
    """Stations in the coordinates of a DEM that is in degrees or in Gauss-Krueger metres."""
    middle = sum(dem.easts) / 2
    if dem.degrees:
        note(IN_DEGREES)
        return places.lat, (places.lon - middle + 180) % 360 + middle - 180
    x, y, zones = places.gauss()
    prefix = int(middle // ZONE_PREFIX) if middle >= ZONE_PREFIX else 0
    if prefix and dem_zone not in (None, prefix):
        raise InputError(
            f"its eastings say zone {prefix}", dem.name, cure=Cure(f"{{}} says {dem_zone}", "dem_zone")
        )
    zone = prefix or dem_zone
    if zone is None:
        if np.ptp(zones):
            cause = "its eastings have no zone number and the stations lie in several zones"
            raise InputError(cause, dem.name, cure=Cure("give {}", "dem_zone"))
        zone = int(zones[0])
        text = f"it names no system and its eastings have no zone number: taken as zone {zone}"
        advice = f"see {{}}. If it is UTM, that is {0.00042 * abs(x[0]):.0f} m out: give {{}}"
        note(remark(text, "zone", cure=Cure(advice, ("dem_zone", "dem_crs"))))
    # Stations more than two zones away cannot be on it, and may be beyond the projection's reach.
    moved = (zones != zone) & ((zones - zone + 2) % ZONES <= 4) & (zone <= ZONES)
    x, y = x.copy(), y.copy()
    if moved.any():
        note(remark(f"it is in zone {zone}, into which {moved.sum()} station(s) were carried", "zone"))
        x[moved], y[moved] = change_zone(x[moved], y[moved], zone, zones[moved])
    return x, y - (zone - prefix) * ZONE_PREFIX


def _on_raster(raster: Raster, places: Places, cells: Floats, reach: float) -> Iterator[Patch]:
    """A window of the raster for each tile that has stations, with distances in metres on the ground."""
    scales = _cells_per_metre(raster, places.lon, places.lat)
    on = raster.holds(cells) & np.isfinite(scales).all(axis=(1, 2))
    if not on.all():
        nowhere = Grid(np.full((2, 2), np.nan), 0, 0, (1, 1))
        yield Patch(off := np.flatnonzero(~on), nowhere, np.full(len(off), -1e6), np.zeros(len(off)))
    if not on.any():
        return
    side = np.clip(TILE * np.linalg.norm(scales[on], axis=2).min(axis=0), 1, TILE_CELLS)
    tiles = np.unique(cells[on] // side, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(tiles, kind="stable")
    for rows in np.split(np.flatnonzero(on)[order], np.flatnonzero(np.diff(tiles[order])) + 1):
        scale = scales[rows].mean(axis=0)
        margin = reach * np.linalg.norm(scale, axis=1) + 2
        first = np.maximum(cells[rows].min(axis=0) - margin, 0).astype(int)
        last = np.minimum(cells[rows].max(axis=0) + margin + 2, raster.shape).astype(int)
        north, east = np.linalg.solve(scale, (cells[rows] - first).T)
        yield Patch(rows, Slanted(raster.window(first, last), scale), north, east)


def _shifts_datum(raster: Raster, places: Places, note: Notify) -> bool:
    """The papers' x and y name no datum. A DEM on their own ellipsoid is taken to share it."""
    system = raster.system
    if places.plane and not places.system:
        if system.semi_major_axis == SEMI_MAJOR_AXIS:
            return False
        text = "the stations are taken to be on WGS 84; older datums are 100 m or so from it"
        note(remark(text, "datum", cure=Cure("see {}", "crs")))
    if not (places.system and places.system.crs == system.crs) and (
        notice := system.datum_remark(*places[:2])
    ):
        note(notice)
    return True


def _cells_per_metre(raster: Raster, lon: Floats, lat: Floats) -> Floats:
    """For each station, the matrix from metres (north, east) to (rows, columns)."""
    lat = np.clip(lat, -89.99, 89.99)
    up, across = STEP / np.array(metres_per_degree(lat))
    with np.errstate(invalid="ignore"):
        north = raster.cells(lon, lat + up, False) - raster.cells(lon, lat - up, False)
        east = raster.cells(lon + across, lat, False) - raster.cells(lon - across, lat, False)
    if raster.system.is_geographic:  # a step may cross the seam of a map of the whole world
        east = np.outer(2 * across / raster.system.unit, np.linalg.inv(raster.steps)[:, 0])
    return np.stack([north, east], axis=-1) / (2 * STEP)
