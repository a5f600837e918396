"""The paper's step 2: heights are taken from the digitised points that lie within a tolerance."""

import numpy as np

from programs.arrays import Floats
from programs.feng2002.surfaces import Surface

TOLERANCE = 15.0  # metres; the paper advises 10 to 20


class Selection:
    """Ground whose height is that of the nearest digitised point, if one is within `tolerance` metres.

    The paper does not say what it does where there is none: there the height is that of `ground`, which
    also says where the map ends and what is unknown. `selected` of the `asked` heights came from points.
    Positions are in metres. Needs scipy.
    """

    def __init__(
        self, ground: Surface, x: Floats, y: Floats, height: Floats, tolerance: float = TOLERANCE
    ) -> None:
        from scipy.spatial import KDTree

        if not 0 < tolerance < np.inf:
            raise ValueError("the tolerance must be above 0 m")
        if np.any(np.not_equal(ground.unit(x[:1]), 1)):
            raise ValueError("points can be selected only on a map in metres")
        self.ground, self.tolerance = ground, tolerance
        self.selected = self.asked = 0
        self._height = height
        self._tree = KDTree(np.column_stack([x, y]), balanced_tree=False, compact_nodes=False)

    def heights(self, x: Floats, y: Floats) -> Floats:
        reach = np.nextafter(self.tolerance, np.inf)  # scipy's bound leaves itself out
        distance, nearest = self._tree.query(np.stack([x, y], axis=-1), distance_upper_bound=reach)
        found, heights = np.isfinite(distance), np.array(self.ground.heights(x, y))
        heights[found] = self._height[nearest[found]]
        self.selected += int(found.sum())
        self.asked += found.size
        return heights

    def unit(self, x: Floats) -> tuple[Floats, Floats]:
        return self.ground.unit(x)

    def margin(self, x: Floats, y: Floats) -> Floats:
        return self.ground.margin(x, y)

    def voids(self, x: float, y: float, radius: float) -> tuple[Floats, Floats]:
        return self.ground.voids(x, y, radius)
