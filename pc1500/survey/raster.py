"""A DEM's cells in a known coordinate system."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pc1500.files import InputError
from pc1500.formats.tables import esri
from pc1500.geodesy.crs import System
from pc1500.notice import Cure
from programs.arrays import Floats, Integers


class Raster(NamedTuple):
    name: str
    shape: tuple[int, int]
    origin: Floats
    steps: Floats
    read: Callable[[slice, slice], Floats]  # in metres
    system: System

    def cells(self, lon: Floats, lat: Floats, shift: bool = True) -> Floats:
        """The (row, column) of each point, with fractions."""
        first, second = self.system.in_gis_order(*self.system.from_degrees(lon, lat, shift))
        with np.errstate(invalid="ignore"):
            if self.system.is_geographic:
                middle, turn = (self.origin + self.steps @ self.shape / 2)[0], 360 / self.system.unit
                first = (first - middle + turn / 2) % turn + middle - turn / 2
            return np.asarray(
                (np.stack([first, second], axis=-1) - self.origin) @ np.linalg.inv(self.steps).T
            )

    def holds(self, cells: Floats) -> NDArray[np.bool_]:
        return np.asarray(np.all((cells >= -0.5) & (cells <= np.subtract(self.shape, 0.5)), axis=1))

    def extent(self) -> str:
        ends = np.sort([self.origin, self.origin + self.steps @ np.subtract(self.shape, 1)], axis=0).T
        return (
            " east and ".join(f"{low:.9g} to {high:.9g}" for low, high in ends)
            + f" north in {self.system.name}"
        )

    def window(self, first: Integers, last: Integers) -> Floats:
        """The heights from one (row, column) up to another."""
        if np.prod(last - first, dtype=float) > esri.MAX_CELLS:
            cause = f"the rings of one station take more than the limit of {esri.MAX_CELLS:,} cells"
            raise InputError(
                cause, self.name, cure=Cure("lower {}, or make a coarser DEM with gdalwarp -tr", "outer")
            )
        return self.read(slice(first[0], last[0]), slice(first[1], last[1]))
