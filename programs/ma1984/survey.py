"""One day's run of a gravimeter, from a base station through the survey points to a base station."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from programs.arrays import Floats
from programs.fan_scale.table import Segments

COLUMNS = ("y", "x", "height", "time", "reading")


@dataclass(frozen=True, eq=False)
class Survey:
    """A field book. It has three rows or more, and the first and last are the base stations."""

    date: datetime.date
    scale: float | Segments  # mGal per division of the meter
    g_start: float  # known gravity at the first row, mGal
    g_end: float  # known gravity at the last row, mGal
    station: Sequence[str]  # names, which take no part in the sums
    y: Floats  # easting in metres, with the zone number in front and 500,000 added
    x: Floats  # northing in metres
    height: Floats  # metres above sea level
    time: Floats  # hours after midnight, Beijing time (UTC+8): 13:30 is 13.5
    reading: Floats  # divisions of the meter

    def __post_init__(self) -> None:
        for name in COLUMNS:
            column = np.asarray(getattr(self, name), dtype=np.float64)
            if column.shape != (len(self.station),):
                raise ValueError(f"{name} needs one value for each of the {len(self.station)} stations")
            object.__setattr__(self, name, column)
        if len(self.station) < 3:
            raise ValueError("a survey needs two base stations and a point between them")
        if self.time[0] == self.time[-1]:
            raise ValueError("the two base stations have the same time, so the drift is unknown")

    def __len__(self) -> int:
        return len(self.station)

    def take(self, rows: Sequence[int]) -> "Survey":
        """The survey of these rows alone, with the same settings."""
        columns = {name: getattr(self, name)[list(rows)] for name in COLUMNS}
        return replace(self, station=[self.station[row] for row in rows], **columns)
