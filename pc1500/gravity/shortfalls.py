"""Where the 1984 formulas are off, and by how much. Both tapes keep the 1984 values all the same."""

from collections.abc import Iterator

import numpy as np

from pc1500.geodesy.crs import offsets
from pc1500.notice import (
    Notice,
    caution,
    remark,
)
from programs.arrays import Floats
from programs.chen_gridding.projection import inverse
from programs.ma1984 import Reduction, Survey, free_air_correction, normal_gravity, slab_attraction

VISIBLE = 0.005  # mGal: half of the last digit that is printed for an anomaly
LARGE = 0.05  # mGal
HALF_A_SECOND = 15  # metres: half of the last digit of a position
PLATE = 0.0419  # mGal for each metre of an endless plate of 1 g/cm3, as the paper has it
POINTS = slice(1, -1)  # the rows between the bases


class Shortfalls:
    """The same reduction with the exact latitude, and with the exact pull of the disc of rock."""

    def __init__(self, survey: Survey, reduction: Reduction, density: float, radius: float) -> None:
        self._names, self._height = survey.station[POINTS], survey.height[POINTS]
        self._old = old = Reduction(*(column[POINTS] for column in reduction))
        self._radius = radius
        lon, lat = inverse(survey.x[POINTS], survey.y[POINTS])
        self._astray = np.hypot(*offsets(old.lon, old.lat, lon, lat))  # metres
        self.free_air = old.gravity - normal_gravity(lat) + free_air_correction(lat, self._height)
        self._series = slab_attraction(self._height, density, radius)
        self._disc = exact_disc(self._height, density, radius)
        self.bouguer = self.free_air - self._disc

    @property
    def are_large(self) -> bool:
        """Whether an anomaly is off by enough to matter."""
        return bool(np.abs([self.free_air - self._old.free_air, self._disc - self._series]).max() > LARGE)

    def remarks(self) -> Iterator[Notice]:
        old, error = self._old, self._old.free_air - self.free_air
        row = int(np.abs(error).argmax())
        if abs(error[row]) > VISIBLE or self._astray.max() > HALF_A_SECOND:
            text = (
                f"the 1984 latitude formula is fitted to China, and is up to {self._astray.max():,.0f} m out "
                f"here. The anomalies are off by up to {abs(error[row]):.3f} mGal: the free-air anomaly of "
                f"station {self._names[row]} is {self.free_air[row]:.2f}, not {old.free_air[row]:.2f}"
            )
            yield caution(text, "latitude", size=abs(error[row]))
        error = self._disc - self._series
        row = int(np.abs(error).argmax())
        if abs(error[row]) > VISIBLE:
            height = self._height[row]
            where = (
                "below sea level" if height < 0 else f"at {height:g} m with a radius of {self._radius:g} m"
            )
            text = (
                f"the 1984 series for the slab is off {where}. The Bouguer anomaly is off by up to "
                f"{abs(error[row]):.3f} mGal: at station {self._names[row]} the exact disc pulls "
                f"{self._disc[row]:.3f} mGal, not {self._series[row]:.3f}"
            )
            size = abs(error[row])
            brief = f"the 1984 series for the slab is up to {size:.3f} mGal off"
            yield caution(text, "slab", size=size) if size > LARGE else remark(brief, "slab", size=size)


def exact_disc(height: Floats, density: float, radius: float) -> Floats:
    """The closed form of which the paper takes two terms. Below sea level it changes sign as a whole."""
    depth = np.abs(height)
    return np.asarray(np.sign(height) * PLATE * density * (depth + radius - np.hypot(depth, radius)))
