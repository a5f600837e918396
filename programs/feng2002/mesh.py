"""The Delaunay triangles of scattered points, made only where they are needed. Needs scipy.

A triangle is Delaunay's if no other point lies in the circle through its corners. So a triangle made from
some of the points is one of the whole set's, if none of those left out lies in its circle. Each is checked
before use, and where the check fails more points are taken in.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from programs.arrays import Floats, Integers

NEXT, LAST = [1, 2, 0], [2, 0, 1]  # for each corner of a triangle, the other two
ROUNDING = 1e-9  # of a triangle's area: a point on a side belongs to the triangles on both
TIE = 1e-6  # metres: a fourth point this near to a circle allows two triangulations
WORTH_WHILE = 0.5  # beyond this share of the points, the checks cost more than they save


def tree_of(points: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points, balanced_tree=False, compact_nodes=False)  # the quickest to build


class Mesh:
    def __init__(self, points: Floats, hull: Integers) -> None:
        self._points, self._tree = points, tree_of(points)
        self._used = np.isin(np.arange(len(points)), hull)  # so that every part has the whole set's outline
        self._delaunay: Any = None
        self._covers = False
        self._spent = 0  # points triangulated so far

    def cover(self, centres: Floats, radius: float) -> None:
        """Take in the points within `radius` of these."""
        if not self._used.all():
            self._covers = True
            self._take(np.isfinite(tree_of(centres).query(self._points, distance_upper_bound=radius)[0]))

    def triangles(self, wanted: Floats, gap: float) -> tuple[Integers, Integers, Floats]:
        """Which of the wanted places have a triangle and a point within `gap`; its corners; their weights."""
        if not self._covers:
            self._take(np.ones_like(self._used))
        distance, nearest = self._tree.query(wanted, distance_upper_bound=gap)
        near = np.flatnonzero(np.isfinite(distance))
        while True:
            self._triangulate()
            found, triangle, weights = self._walk(wanted[near], nearest[near])
            if self._is_sure(triangle):
                return near[found], self._members[self._delaunay.simplices[triangle]], weights

    def _take(self, more: NDArray[np.bool_]) -> None:
        if np.any(more & ~self._used):
            self._used, self._delaunay = self._used | more, None

    def _triangulate(self) -> None:
        from scipy.spatial import Delaunay

        if self._delaunay is None:
            self._spent += int(self._used.sum())
            if self._spent > WORTH_WHILE * len(self._used):
                self._used[:] = True
            self._members = np.flatnonzero(self._used)
            self._delaunay = Delaunay(self._points[self._members])
            self._checked = np.full(self._delaunay.nsimplex, self._used.all())
            self._start = np.zeros(len(self._used), dtype=np.intp)  # a triangle at each point
            self._start[self._members] = self._delaunay.vertex_to_simplex

    def _walk(self, wanted: Floats, nearest: Integers) -> tuple[Integers, Integers, Floats]:
        """Each place walks to its triangle from one at the nearest known point.

        scipy's own search first inverts a matrix for every triangle, which takes longer than all the rest.
        """
        mesh, walking, triangle = self._delaunay, np.arange(len(wanted)), self._start[nearest]
        ends, weights = np.full(len(wanted), -1), np.empty((len(wanted), 3))
        for _ in range(mesh.nsimplex):  # no walk meets a Delaunay triangle twice
            if not walking.size:
                break
            corners = mesh.simplices[triangle]  # anticlockwise
            north, east = (mesh.points[corners, axis] - wanted[walking, axis, None] for axis in (0, 1))
            # Twice the area between the place and the side opposite each corner; negative beyond that side.
            areas = north[:, NEXT] * east[:, LAST] - north[:, LAST] * east[:, NEXT]
            side = areas.argmin(axis=1)
            inside = areas[np.arange(len(side)), side] > -ROUNDING * (areas @ np.ones(3))
            ends[walking[inside]], weights[walking[inside]] = triangle[inside], areas[inside]
            triangle = mesh.neighbors[triangle, side]
            onward = ~inside & (triangle >= 0)
            walking, triangle = walking[onward], triangle[onward]
        found = np.flatnonzero(ends >= 0)
        return found, ends[found], weights[found]

    def _is_sure(self, triangles: Integers) -> bool:
        """Whether these are triangles of the whole set. If not, more points are taken in."""
        new = np.unique(triangles[~self._checked[triangles]])
        if not new.size:
            return True
        corners = self._delaunay.points[self._delaunay.simplices[new]] @ [1, 1j]
        a, b = (corners[:, 1:] - corners[:, :1]).T
        arm = (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * (a.conj() * b).imag)  # to the circle's centre
        centres = np.column_stack([(corners[:, 0] + arm).real, (corners[:, 0] + arm).imag])
        distance, nearest = self._tree.query(centres, 4)
        doubtful = distance[:, 3] <= abs(arm) + TIE
        self._checked[new[~doubtful]] = True
        if not doubtful.any():
            return True
        if self._used[nearest[doubtful]].all(axis=1).any():  # a tie, which only the whole set can settle
            self._take(np.ones_like(self._used))
        else:  # with their neighbours, which would else be the next to intrude
            around = self._tree.query(self._points[np.unique(nearest[doubtful])], min(64, len(self._used)))[1]
            self._take(np.isin(np.arange(len(self._used)), around))
        return False
