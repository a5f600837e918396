"""Scattered stations to a regular grid, and its contour map."""

import io
import warnings
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError, printable
from pc1500.formats.tables.esri import Grid
from pc1500.formats.tables.table import Table
from pc1500.survey import positions
from pc1500.survey.steps import Note, Progress, no_progress, warn
from programs.chen_gridding import contour_map, grid, lay_out
from programs.chen_gridding.gridding import LARGEST, NEIGHBOURS, Gridded
from programs.chen_gridding.interpolators import METHODS
from programs.chen_gridding.projection import central_meridian

LAGRANGE = (
    "warning: the paper's Lagrange formula does not even reproduce a constant, and its errors can be "
    "millions of times the values. It is here as a demonstration; --method spline honours the stations"
)


class StationGrid(NamedTuple):
    """One column of a table on a grid, with how it got there."""

    gridded: Gridded
    zone: int | None  # None on a local plane
    value: str  # the column
    spacing: float
    method: str
    rows: int  # of the table
    known: int  # rows that had a value

    def raster(self) -> Grid:
        """The nodes as a grid file holds them."""
        return Grid(self.gridded.values, self.gridded.ys[0], self.gridded.xs[0], self.spacing)

    def picture(self, kind: str = "png") -> bytes:
        """The contour map, as a png, svg or pdf file."""
        caption = f"{len(self.gridded.stations):,} stations, {self.method}, {self.spacing:,.10g} m grid"
        caption += f", zone {self.zone}" if self.zone else ""
        figure = contour_map(self.gridded, printable(self.value), caption, self.zone)
        file = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a Chinese heading, in a font that lacks it
            figure.savefig(file, format=kind, bbox_inches="tight")
        return file.getvalue()

    def summary(self) -> list[str]:
        """Its size and place, then a line for each kind of row or node that was left out or changed."""
        gridded, zone = self.gridded, self.zone
        height, width = gridded.values.shape
        meridian = (central_meridian(zone or 0) + 180) % 360 - 180
        place = f" in zone {zone} (meridian {abs(meridian):g} {'W' if meridian < 0 else 'E'})" if zone else ""
        size = f"{len(gridded.stations):,} stations to {width:,} x {height:,} nodes{place}"
        falls_back = METHODS[self.method].falls_back
        far = int(np.isnan(gridded.values).sum()) - (0 if falls_back else gridded.failed)
        reach = round(gridded.max_distance, 0 if gridded.max_distance > 100 else 3)
        counts = {
            "rows left out for an empty value": self.rows - self.known,
            "rows averaged with another at the same position": self.known - len(gridded.stations),
            f"nodes blank, with no station within {reach:,.10g} m (--max-distance)": far,
            f"nodes by idw, as their stations are too badly placed for {self.method}"
            if falls_back
            else "nodes blank, as two of their stations share an x or a y": gridded.failed,
        }
        return [size, *(f"{what}: {count:,}" for what, count in counts.items() if count)]


def grid_stations(
    table: Table,
    value: str,
    spacing: float,
    *,
    method: str = "idw",
    neighbours: int = NEIGHBOURS,
    search: str = "tree",
    max_distance: float | None = None,
    zone: int | None = None,
    local: bool = False,
    note: Note = warn,
    progress: Progress = no_progress,
) -> StationGrid:
    """The column `value` at nodes `spacing` metres apart. Rows in which it is empty are left out.

    The grid is in `zone`, by default the survey's middle one. With `local`, x and y are taken as they stand.
    """
    values = table.numbers(value, blanks=True)
    x, y, zone = (*positions.local(table), None) if local else positions.in_one_zone(table, zone)
    for name, column in ((value, values), ("x", x), ("y", y)):
        table.refuse(np.abs(column) >= LARGEST, name, f"is beyond the limit of {LARGEST:g}")
    known = ~np.isnan(values)
    x, y, values = x[known], y[known], values[known]
    if method == "lagrange":
        note(LAGRANGE)
    try:
        if len(values) < 3:
            raise ValueError(f"gridding needs at least 3 stations with a value, and there are {len(values)}")
        xs, ys = lay_out(x, y, spacing)
        with progress(len(xs) * len(ys), "nodes") as advance:
            gridded = grid(
                x,
                y,
                values,
                xs,
                ys,
                method=method,
                neighbours=neighbours,
                search=search,
                max_distance=max_distance,
                advance=advance,
            )
        _refuse_blank(gridded)
    except ValueError as error:
        raise InputError(str(error), table.name) from None
    return StationGrid(gridded, zone, value, spacing, method, len(table), len(values))


def _refuse_blank(gridded: Gridded) -> None:
    if np.isnan(gridded.values).all():
        if gridded.failed:
            raise ValueError("Lagrange's formula divides by zero at every node: stations share an x or a y")
        raise ValueError(f"no node is within {gridded.max_distance:g} m of a station; raise --max-distance")
