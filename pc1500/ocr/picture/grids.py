"""Gathering the characters that were spotted into groups, each on the grid of one strip of tape."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from pc1500.ocr.picture.font import HEIGHT, WIDTH, Floats, Ints, Points
from pc1500.ocr.picture.spotting import neighbours

NARROW, WIDE = 18, 36  # characters in a row at CSIZE 2 and at CSIZE 1
FEWEST = 4  # characters that make a strip
_WIDEST_GAP = 4.5  # rows between two parts of one
_ON_GRID = 0.17  # of a cell
_MOST_COMPARED = 12
_DOWN = HEIGHT * 1j
_TOUCHING = (WIDTH, _DOWN, _DOWN + WIDTH, _DOWN - WIDTH)


class Grid(NamedTuple):
    """Column i of row j is at `origin + i * across + j * down`."""

    origin: complex
    across: complex
    down: complex

    def locate(self, places: Points) -> Points:
        """Column and row, as the two parts of a complex number."""
        offsets, area = places - self.origin, (self.across.conjugate() * self.down).imag
        columns, rows = (offsets.conj() * self.down).imag, (self.across.conjugate() * offsets).imag
        return np.asarray((columns + 1j * rows) / area)

    def place(self, index: Points) -> Points:
        return np.asarray(self.origin + index.real * self.across + index.imag * self.down)


def seeds(places: Points) -> tuple[list[tuple[Ints, Grid]], int]:
    """The groups from which a result's strips may grow, and the most characters in a row of theirs."""
    groups = list(_groups(places, NARROW, (*_TOUCHING, 2 * WIDTH, 2 * _DOWN)))
    return groups, NARROW if _are_narrow(places, groups) and not _are_wide(places, groups) else WIDE


def gathered(places: Points) -> list[tuple[Ints, Grid]]:
    """The characters and the grid of each strip of a listing."""
    groups = list(_groups(places, NARROW))
    is_wide = _are_wide(places, groups)
    groups = list(_groups(places, WIDE)) if is_wide else groups
    # A row that stands alone may be broken up by its commas and points, which are not spotted.
    rest = np.setdiff1d(np.arange(len(places)), [each for members, _ in groups for each in members])
    lone = (
        _groups(places[rest], WIDE if is_wide else NARROW, (WIDTH, 2 * WIDTH)) if groups and len(rest) else ()
    )
    return groups + [(rest[members], grid) for members, grid in lone]


def _are_wide(places: Points, groups: list[tuple[Ints, Grid]]) -> bool:
    """Whether a strip is too wide for CSIZE 2, or its rows run straight on into a lesser group."""
    for at, (members, grid) in enumerate(groups[:_MOST_COMPARED]):
        own = grid.locate(places[members])
        if np.ptp(own.real) > NARROW + 2 and len(members) > WIDE:
            return True
        for others, _ in groups[at + 1 : _MOST_COMPARED]:
            index = grid.locate(places[others])
            runs_on = any((abs(index[:, None] - own - gap) < 0.12).any() for gap in (1, 2))
            if np.ptp(index.real) < NARROW - 3 and NARROW < np.ptp(np.r_[own, index].real) < WIDE and runs_on:
                return True
    return False


def _are_narrow(places: Points, groups: list[tuple[Ints, Grid]]) -> bool:
    """Whether two strips with the full width of CSIZE 2 lie side by side, each on a grid of its own."""
    full = [
        each for each in groups[:_MOST_COMPARED] if np.ptp(each[1].locate(places[each[0]]).real) > NARROW - 4
    ]
    for (members, grid), (others, _) in combinations(full, 2):
        own, index = grid.locate(places[members]), grid.locate(places[others])
        is_beside = index.imag.min() < own.imag.max() and own.imag.min() < index.imag.max()
        if is_beside and (
            np.median(abs(index - np.round(index))) > _ON_GRID or np.ptp(np.r_[own, index].real) > WIDE
        ):
            return True
    return False


def _groups(places: Points, width: int, ways: tuple[complex, ...] = _TOUCHING) -> Iterator[tuple[Ints, Grid]]:
    """Characters that touch on the grid make a patch. The largest patch takes in those that fit its strip."""
    pairs = np.hstack([neighbours(places, way, 1) for way in ways])
    _, patch = connected_components(coo_array((np.ones(pairs.shape[1]), pairs), (len(places),) * 2))
    sizes = np.bincount(patch)
    is_free = np.ones(len(sizes), bool)
    for seed in np.argsort(-sizes, kind="stable")[: (sizes >= FEWEST).sum()]:
        taken = np.flatnonzero(is_free & (np.arange(len(sizes)) == seed))
        members = taken[:0]
        while len(taken):
            is_free[taken] = False
            members = np.r_[members, np.flatnonzero(np.isin(patch, taken))]
            grid = fitted(places[members])
            taken = _fitting(grid.locate(places), members, patch, is_free, width)
        if len(members):
            index = grid.locate(places)
            is_within = (
                is_free[patch] & (_outside(index.real, members) < 1) & (_outside(index.imag, members) < 0.5)
            )
            is_free[patch[is_within]] = False
            yield np.r_[members, np.flatnonzero(is_within)], grid


def _outside(values: Floats, members: Ints) -> Floats:
    return np.asarray(np.maximum(values[members].min() - values, values - values[members].max()).clip(0))


def _fitting(index: Points, members: Ints, patch: Ints, is_free: NDArray[np.bool_], width: int) -> Ints:
    """The free patches that belong to a strip: those within its edges, or else the nearest beside it."""
    span, beside, beyond = (
        np.ptp(index.real[members]),
        _outside(index.real, members),
        _outside(index.imag, members),
    )
    off_grid = index - np.round(index)
    sizes = np.bincount(patch)
    is_in_column = np.bincount(patch, abs(off_grid.real) < _ON_GRID) > sizes / 2
    is_in_row = np.bincount(patch, abs(off_grid.imag) < _ON_GRID) > sizes / 2
    nearest, furthest, gap = np.full((3, len(sizes)), [[np.inf], [0], [np.inf]])
    np.minimum.at(nearest, patch, beside)
    np.maximum.at(furthest, patch, beside)
    np.minimum.at(gap, patch, beyond)
    is_pasted = (sizes >= FEWEST) & (nearest < 0.5)  # a piece stuck on by hand has a grid of its own
    fits = is_free & (gap < _WIDEST_GAP) & ((span + furthest < width - 0.5) | (furthest < 1.2))
    fits &= is_pasted | (is_in_column & is_in_row)
    return np.flatnonzero(fits & (furthest <= furthest[fits].min(initial=np.inf) + 0.5))


def fitted(places: Points) -> Grid:
    """The grid through these characters, begun from neighbours' offsets and fitted ever further out."""
    across, down = (_mean_offset(places, way) for way in (WIDTH, _DOWN))
    middle = places[abs(places - places.mean()).argmin()]
    terms = np.array([middle, across, down])
    for reach in (4, 10, 25, np.inf):
        index = Grid(*terms).locate(places)
        whole = np.round(index)
        is_used = (abs(index - whole) < (0.3 if reach > 4 else 1)) & (abs(whole) <= reach)
        design = np.c_[np.ones(len(places)), whole.real, whole.imag][is_used]
        errors = places[is_used] - design @ terms
        terms += np.linalg.solve(design.T @ design + np.diag([0.01, 1, 1]), design.T @ errors)
    return Grid(*map(complex, terms))


def _mean_offset(places: Points, way: complex) -> complex:
    first, second = neighbours(places, way, 1)
    return complex(((places[second] - places[first]).sum() + way) / (len(first) + 1))
