"""The template: rings cut into sectors, each taken as a flat-topped column of rock.

Lengths are in metres, angles in degrees clockwise from north, density in g/cm3 and gravity in mGal.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from programs.arrays import Floats

GRAVITATION = 6.67e-3  # the paper's G, in mGal per metre for a density of 1 g/cm3
DENSITY = 2.67
INNER, OUTER = 50.0, 2000.0  # the intermediate zone
MAX_RADIUS = 50_000  # the formula is for a flat Earth, whose surface is 200 m out by there
RING_RATIO = 1.08  # of the converged template's radii: its sectors are about as long as they are wide


@dataclass(frozen=True)
class Template:
    """Rings between `radii` in metres, cut into `sectors` whose first edge is `rotation` degrees from north.

    A `five_point` sector is as high as the mean of its corners and its centre, as in the paper. Otherwise
    it has the one height at the geometric mean of its radii, which is exact for a gentle cone.
    """

    radii: tuple[float, ...]
    sectors: int
    rotation: float = 0.0
    five_point: bool = False

    def __post_init__(self) -> None:
        if len(self.radii) < 2 or not all(0 < a < b <= MAX_RADIUS for a, b in pairwise(self.radii)):
            raise ValueError(f"a template needs two or more radii, rising from above 0 to {MAX_RADIUS:,} m")
        if self.sectors < 1 or not math.isfinite(self.rotation):
            raise ValueError("a template needs at least one sector, and a finite rotation")

    @property
    def rings(self) -> int:
        return len(self.radii) - 1

    def offsets(self) -> tuple[Floats, Floats]:
        """(north, east) of the points at which heights are read: circles by sectors."""
        radii = np.array(self.radii)
        edges = np.radians(self.rotation % 360 + 360 * np.arange(self.sectors) / self.sectors)
        middles = np.exp(1j * (edges + np.pi / self.sectors))
        if self.five_point:
            centres = np.outer((radii[:-1] + radii[1:]) / 2, middles)
            points = np.vstack([centres, np.outer(radii, np.exp(1j * edges))])
        else:
            points = np.outer(np.sqrt(radii[:-1] * radii[1:]), middles)
        return points.real.copy(), points.imag.copy()

    def sector_heights(self, heights: Floats) -> Floats:
        """From the heights at `offsets` to one for each sector. The last two axes are rings and sectors."""
        if not self.five_point:
            return heights
        centres, corners = heights[..., : self.rings, :], heights[..., self.rings :, :]
        edges = corners[..., :-1, :] + corners[..., 1:, :]
        return (centres + edges + np.roll(edges, -1, axis=-1)) / 5

    def ring_corrections(self, relief: Floats, density: float = DENSITY) -> Floats:
        """Equation (1) summed round each ring, `relief` being a sector's height less the station's.

        dg = (2 pi G rho / n) (R2 - R1 + sqrt(R1^2 + dh^2) - sqrt(R2^2 + dh^2))
        """
        radii, square = np.array(self.radii)[:, None], relief**2
        inner, outer = radii[:-1], radii[1:]
        columns = outer - inner + np.sqrt(inner**2 + square) - np.sqrt(outer**2 + square)
        return np.asarray(2 * np.pi * GRAVITATION * density * columns.mean(axis=-1))


def geometric_radii(
    inner: float = INNER, outer: float = OUTER, rings: int | None = None
) -> tuple[float, ...]:
    """Radii in metres, in a constant ratio; by default, as many as the converged template needs."""
    if rings is None:
        rings = max(8, math.ceil(math.log(outer / inner, RING_RATIO)))
    return tuple(np.geomspace(inner, outer, rings + 1).tolist())


# The paper gives seven rings from 50 to 2000 m, and the first as 50 to 100. The radii between are assumed.
PAPER = Template((INNER, 100, 200, 300, 500, 700, 1000, OUTER), 16, five_point=True)
CONVERGED = Template(geometric_radii(), 80)
