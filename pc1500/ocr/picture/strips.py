"""Cutting each strip into cells, and refusing those that are prose or type."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from pc1500.ocr.picture.font import CELL, HEIGHT, WIDTH, Floats, Ints, Pen, Points
from pc1500.ocr.picture.font import grid as lattice
from pc1500.ocr.picture.grids import FEWEST, WIDE, Grid, gathered
from pc1500.ocr.picture.matching import Hand, capital_likeness, hand_of, is_inked, likenesses, upright_as
from pc1500.ocr.picture.spotting import Spots, View, sampled

MARGIN = 2  # cells that are read on each side of the outermost character spotted
# The least likeness of a strip to our font; how much more one character would need; how much less a row.
_TAPE, _SMALL_STRIP, _WORSE_ROW = 0.75, 0.15, 0.14
_CROWDED, _PROSE = 0.66, 0.85  # tape was measured at 0.2 to 0.7, and prose at about 1
_SURELY_TAPE = 0.86  # the likeness that a crowded strip needs
_BETTER = 0.012  # the gain in likeness that is worth a stretch or a shift
_STRETCHES, _SHIFTS, _SAMPLE = (1, 0.93, 0.86, 0.8, 1.06), (0, 0.25, -0.25, 0.5, -0.5, 0.8, -0.8), 250
_SIDES = lattice(np.array([-3.0, 3]), np.arange(-3.0, 4))
TILE = lattice(np.arange(-3, 3, 0.5) + 0.25, np.arange(-4.5, 5.5, 0.5))


class Strip(NamedTuple):
    """Each array has a row for each row of tape, and in it an entry for each cell."""

    step: complex  # one step of the pen to the right, in the page's pixels
    places: Points  # the middles of the cells, in the page's pixels
    cells: Floats  # their ink, where 1 is as dark as the strokes nearby
    tiles: NDArray[np.uint8]  # the cells as they are on the page, to show to a person


def strips(view: View) -> Iterator[Strip]:
    """The strips of tape. Their characters are all taken to have the proportions of the first's."""
    spots = _outside_prose(view)
    groups = gathered(spots.places)
    points, is_among_type = None, False
    for members, grid in groups:
        places, darkness = cell_places(spots.where(members), grid)
        step = grid.across / WIDTH
        cells = sampled(view.ink, places, CELL.ravel() * step) / darkness[..., None]
        if is_inked(cells).sum() < FEWEST:
            continue
        inked = is_inked(cells)
        if not (hand := _plotter_s_hand(cells[inked], crowding_of(view.ink, places[inked]))):
            continue
        upright = upright_as(cells[inked], hand.pen)
        is_type = upright < -1 or places.shape[1] > WIDE + 4 * MARGIN
        is_among_type |= is_type
        if is_type or (is_among_type and upright < 1):
            continue
        points = proportioned(view.ink, places[inked], step, hand.pen) if points is None else points
        cells = sampled(view.ink, places, points * step) / darkness[..., None]
        for others, _ in groups:
            if others is not members and len(others) > len(members) / 20:
                cells.reshape(-1, CELL.size)[_taken(places, spots.places[others])] = 0
        if kept := _rows_of_tape(cells, hand):
            tiles = sampled(view.grey, places[kept], TILE * step)
            yield Strip(view.step * step, view.corner + places[kept] * view.step, cells[kept], tiles)


def _plotter_s_hand(cells: Floats, crowding: Floats) -> Hand | None:
    """How these characters are drawn, if they are like enough to ours."""
    if not len(cells):
        return None
    hand, least = hand_of(cells), _SURELY_TAPE if crowding.mean() > _CROWDED else _TAPE
    return hand if hand.likeness >= least + _SMALL_STRIP / len(cells) ** 0.5 else None


def _likeness_of_each(cells: Floats, pen: Pen) -> Floats:
    """With 0 for a cell that is blank."""
    inked = is_inked(cells)
    likeness = np.zeros(inked.shape)
    likeness[inked] = likenesses(cells[inked], pen)[0]
    return likeness


def crowding_of(ink: Floats, places: Points) -> Floats:
    """The ink on the two sides of each cell, beside the ink within. The plotter leaves the sides clear."""
    within = sampled(ink, places, CELL.ravel()).mean(1).clip(1e-3)
    return np.asarray((sampled(ink, places, _SIDES.ravel()).mean(1) / within).clip(0, 2))


def _outside_prose(view: View) -> Spots:
    places, crowding = view.spots.places, crowding_of(view.ink, view.spots.places)
    tree = KDTree(np.c_[places.real, places.imag])
    around = tree.query_ball_point(tree.data, 3 * WIDTH)
    is_clear = np.array([crowding[each].mean() < _PROSE for each in around], bool)
    return view.spots.where(is_clear)


def proportioned(ink: Floats, places: Points, step: complex, pen: Pen) -> Points:
    """The points of a cell, drawn in to fit the page's characters, which play in the gears makes smaller."""
    places = places[:: 1 + len(places) // _SAMPLE]

    def likeness(points: Points) -> float:
        return capital_likeness(sampled(ink, places, points * step), pen)

    across, down = CELL.real.ravel(), CELL.imag.ravel()
    down = max((across + 1j * (down * by + to) for by in _STRETCHES for to in _SHIFTS), key=likeness).imag
    best = max((across * by + to + 1j * down for by in _STRETCHES for to in _SHIFTS[:3]), key=likeness)
    return best if likeness(best) > likeness(CELL.ravel()) + _BETTER else CELL.ravel()


def _rows_of_tape(cells: Floats, hand: Hand) -> slice | None:
    """Without the headings and the prose above and below. A blank row stays, for it may hold a faint mark."""
    likeness = _likeness_of_each(cells, hand.pen)
    typical = np.array([np.median(row[row > 0]) if row.any() else 0 for row in likeness[:, 1:-1]])
    rows = np.flatnonzero(typical > min(_TAPE, hand.likeness - _WORSE_ROW))
    if not len(rows):
        return None
    is_blank = np.r_[typical == 0, False]
    return slice(rows[0] - int(is_blank[rows[0] - 1]), rows[-1] + 1 + int(is_blank[rows[-1] + 1]))


def _taken(places: Points, others: Points) -> Ints:
    """The cells of the margins that reach a character of the next strip."""
    flat = np.arange(places.size).reshape(places.shape)
    margins = np.r_[flat[:, :MARGIN].ravel(), flat[:, -MARGIN:].ravel()]
    away = places.ravel()[margins, None] - others
    return np.asarray(margins[((abs(away.real) < WIDTH - 1) & (abs(away.imag) < 2 * HEIGHT)).any(1)])


def cell_places(spots: Spots, grid: Grid, beside: int = MARGIN, beyond: int = 1) -> tuple[Points, Floats]:
    """The place of every cell, and the darkness of the ink there. Each row may lie a little off the grid."""
    index = grid.locate(spots.places)
    heights = _heights(index.imag, spots.is_tall, beyond)
    columns = np.arange(round(index.real.min()) - beside, round(index.real.max()) + beside + 1)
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


def _heights(heights: Floats, is_tall: NDArray[np.bool_], beyond: int) -> list[float]:
    """Where the rows lie: where enough capitals agree, and evenly between and beyond those."""
    tall = np.sort(heights[is_tall])
    sure: list[float] = []
    for row in sorted(np.split(tall, np.flatnonzero(np.diff(tall) > 0.15) + 1), key=len, reverse=True):
        if len(row) >= FEWEST and all(abs(np.median(row) - other) > 0.7 for other in sure):
            sure.append(float(np.median(row)))
    sure = sorted(sure) or [0.0]
    rows = [sure[0] - each for each in range(round(sure[0] - heights.min()) + beyond, 0, -1)]
    for above, below in pairwise(sure):
        rows += np.linspace(above, below, round(below - above), endpoint=False).tolist()
    return rows + [sure[-1] + each for each in range(round(heights.max() - sure[-1]) + beyond + 1)]
