"""Gathering the characters that were spotted into strips of tape, and cutting each strip into cells."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from pc1500.ocr.picture.font import CELL, HEIGHT, WIDTH, Floats, Ints, Points
from pc1500.ocr.picture.font import grid as lattice
from pc1500.ocr.picture.matching import Hand, hand_of, is_inked, likenesses
from pc1500.ocr.picture.spotting import FINE, Spots, View, neighbours

NARROW, WIDE = 18, 36  # characters in a row at CSIZE 2 and at CSIZE 1
MARGIN = 2  # cells that are read on each side of the outermost character spotted
_FEWEST, _WIDEST_GAP = 4, 4.5  # characters that make a strip, and rows between two parts of one
_ON_GRID = 0.17  # of a cell
_TAPE, _WORSE_ROW = 0.75, 0.14  # the least likeness of a strip to our font, and how much less a row may have
_MOST_COMPARED = 12
_TILE = lattice(np.arange(-3, 3, 0.5) + 0.25, np.arange(-4.5, 5.5, 0.5))
_DOWN = HEIGHT * 1j


class Strip(NamedTuple):
    """Each array has a row for each row of tape, and in it an entry for each cell."""

    step: complex  # one step of the pen to the right, in the page's pixels
    places: Points  # the middles of the cells, in the page's pixels
    cells: Floats  # their ink, where 1 is as dark as the strokes nearby
    tiles: NDArray[np.uint8]  # the cells as they are on the page, to show to a person


class _Grid(NamedTuple):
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


def strips(view: View, width: int) -> Iterator[Strip]:
    """`width` is the most characters in a row, unless the page shows that its rows have more."""
    groups = list(_groups(view.spots.places, width))
    if width < WIDE and _are_wide(view.spots.places, groups):
        groups = list(_groups(view.spots.places, WIDE))
    for members, grid in groups:
        places, darkness = _rows(Spots._make(each[members] for each in view.spots), grid)
        step = grid.across / WIDTH
        cells = _sampled(view.ink, places, CELL.ravel() * step) / darkness[..., None]
        if not is_inked(cells).any() or (hand := hand_of(cells.reshape(-1, CELL.size))).likeness < _TAPE:
            continue
        for others, _ in groups:
            if others is not members and len(others) > len(members) / 20:
                cells.reshape(-1, CELL.size)[_taken(places, view.spots.places[others])] = 0
        if kept := _rows_of_tape(cells, hand):
            tiles = _sampled(view.grey, places[kept], _TILE * step)
            yield Strip(view.step * step, view.corner + places[kept] * view.step, cells[kept], tiles)


def _sampled(picture: NDArray[Any], places: Points, offsets: Points) -> NDArray[Any]:
    points = np.add.outer(places, offsets) * FINE
    return np.asarray(ndimage.map_coordinates(picture, [points.imag, points.real], order=1, mode="nearest"))


def _rows_of_tape(cells: Floats, hand: Hand) -> slice | None:
    """Without the headings and the prose above and below. A blank row stays, for it may hold a faint mark."""
    inked = is_inked(cells)
    likeness = np.zeros(inked.shape)
    likeness[inked] = likenesses(cells[inked], hand.pen)[0]
    typical = np.array([np.median(row[row > 0]) if row.any() else 0 for row in likeness[:, 1:-1]])
    rows = np.flatnonzero(typical > min(_TAPE, hand.likeness - _WORSE_ROW))
    if not len(rows):
        return None
    is_blank = np.r_[typical == 0, False]
    return slice(rows[0] - int(is_blank[rows[0] - 1]), rows[-1] + 1 + int(is_blank[rows[-1] + 1]))


def _are_wide(places: Points, groups: list[tuple[Ints, _Grid]]) -> bool:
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


def _taken(places: Points, others: Points) -> Ints:
    """The cells of the margins that reach a character of the next strip."""
    flat = np.arange(places.size).reshape(places.shape)
    margins = np.r_[flat[:, :MARGIN].ravel(), flat[:, -MARGIN:].ravel()]
    away = places.ravel()[margins, None] - others
    return np.asarray(margins[((abs(away.real) < WIDTH - 1) & (abs(away.imag) < 2 * HEIGHT)).any(1)])


def _groups(places: Points, width: int) -> Iterator[tuple[Ints, _Grid]]:
    """Characters that touch on the grid make a patch. The largest patch takes in those that fit its strip."""
    pairs = np.hstack([neighbours(places, way, 1) for way in (WIDTH, _DOWN, _DOWN + WIDTH, _DOWN - WIDTH)])
    _, patch = connected_components(coo_array((np.ones(pairs.shape[1]), pairs), (len(places),) * 2))
    sizes = np.bincount(patch)
    is_free = np.ones(len(sizes), bool)
    for seed in np.argsort(-sizes, kind="stable")[: (sizes >= _FEWEST).sum()]:
        taken = np.flatnonzero(is_free & (np.arange(len(sizes)) == seed))
        members = taken[:0]
        while len(taken):
            is_free[taken] = False
            members = np.r_[members, np.flatnonzero(np.isin(patch, taken))]
            grid = _fitted(places[members])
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
    is_pasted = (sizes >= _FEWEST) & (nearest < 0.5)  # a piece stuck on by hand has a grid of its own
    fits = is_free & (gap < _WIDEST_GAP) & ((span + furthest < width - 0.5) | (furthest < 1.2))
    fits &= is_pasted | (is_in_column & is_in_row)
    return np.flatnonzero(fits & (furthest <= furthest[fits].min(initial=np.inf) + 0.5))


def _fitted(places: Points) -> _Grid:
    """The grid through these characters, begun from neighbours' offsets and fitted ever further out."""
    across, down = (_mean_offset(places, way) for way in (WIDTH, _DOWN))
    middle = places[abs(places - places.mean()).argmin()]
    terms = np.array([middle, across, down])
    for reach in (4, 10, 25, np.inf):
        index = _Grid(*terms).locate(places)
        whole = np.round(index)
        is_used = (abs(index - whole) < (0.3 if reach > 4 else 1)) & (abs(whole) <= reach)
        design = np.c_[np.ones(len(places)), whole.real, whole.imag][is_used]
        errors = places[is_used] - design @ terms
        terms += np.linalg.solve(design.T @ design + np.diag([0.01, 1, 1]), design.T @ errors)
    return _Grid(*map(complex, terms))


def _mean_offset(places: Points, way: complex) -> complex:
    first, second = neighbours(places, way, 1)
    return complex(((places[second] - places[first]).sum() + way) / (len(first) + 1))


def _rows(spots: Spots, grid: _Grid) -> tuple[Points, Floats]:
    """The place of every cell, and the darkness of the ink there. Each row may lie a little off the grid."""
    index = grid.locate(spots.places)
    heights = _heights(index.imag, spots.is_tall)
    columns = np.arange(round(index.real.min()) - MARGIN, round(index.real.max()) + MARGIN + 1)
    places, darkness = [], []
    for height in heights:
        apart = index.imag - height
        is_own = (abs(apart) < 0.3) & spots.is_tall
        phase = np.angle(np.exp(2j * np.pi * index.real[is_own]).sum() + 1.5) / (2 * np.pi)
        errors = (index.real - phase + 0.5) % 1 - 0.5 + 1j * apart
        near = np.exp(-0.5 * ((columns[:, None] - index.real[is_own]) / 5) ** 2) * (abs(errors[is_own]) < 0.2)
        places.append(columns + phase + 1j * height + near @ errors[is_own] / (near.sum(1) + 1))
        around = np.exp(-abs(apart) - abs(columns[:, None] - index.real) / 6) + 1e-9
        darkness.append(around @ spots.darkness / around.sum(1))
    return grid.place(np.array(places)), np.array(darkness, np.float32)


def _heights(heights: Floats, is_tall: NDArray[np.bool_]) -> list[float]:
    """Where the rows lie: where enough capitals agree, and evenly between and beyond those."""
    tall = np.sort(heights[is_tall])
    sure: list[float] = []
    for row in sorted(np.split(tall, np.flatnonzero(np.diff(tall) > 0.15) + 1), key=len, reverse=True):
        if len(row) >= _FEWEST and all(abs(np.median(row) - other) > 0.7 for other in sure):
            sure.append(float(np.median(row)))
    sure = sorted(sure) or [0.0]
    rows = [sure[0] - each for each in range(round(sure[0] - heights.min()) + 1, 0, -1)]
    for above, below in pairwise(sure):
        rows += np.linspace(above, below, round(below - above), endpoint=False).tolist()
    return rows + [sure[-1] + each for each in range(round(heights.max() - sure[-1]) + 2)]
