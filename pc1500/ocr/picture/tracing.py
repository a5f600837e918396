"""Finding a printed result, whose rows may be few, short and far apart.

A few characters give a grid, which is laid over the page around them. The strip is the block of that
grid in which the network finds the most tape and the least foreign ink.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pc1500.ocr.picture.font import ALPHABET, CELL, HEIGHT, WIDTH, Floats, Points
from pc1500.ocr.picture.grids import FEWEST, Grid, fitted, seeds
from pc1500.ocr.picture.matching import hand_of, is_inked, upright_as
from pc1500.ocr.picture.network import character_costs, tape_odds
from pc1500.ocr.picture.spotting import FINE, LIKELY, Spots, View, sampled
from pc1500.ocr.picture.strips import MARGIN, TILE, Strip, cell_places, proportioned

_REACHES = (3, 9, 16, 16)  # rows beyond the known ones that are tried in each round
_MOST_ODDS, _FAIR_ODDS = 4.0, -1.0  # the most that one cell may say either way, and what says nothing
_PER_COLUMN, _PER_ROW = 0.1, 0.25  # what it costs to take them in
_LEAST_SUM, _LEAST_MEAN = 15, 1.5  # of a strip's odds
_MAY_STAND_ALONE = np.array([each in "$*%-=?" or (each.isalnum() and each not in "Iil") for each in ALPHABET])
_TYPESET = -4  # lower than a listing's limit, since a worn plotter's small A is a triangle too
_SPECK = -1  # the score of any other mark with no neighbour, which may be a piece of a frame


def results(view: View) -> Iterator[Strip]:
    """The strips of tape, the largest first."""
    spots = view.spots.where(view.spots.odds > LIKELY)
    is_free = np.ones(len(spots.places), bool)
    groups, width = seeds(spots.places)
    ink = view.ink.copy()
    for members, grid in groups:
        if is_free[members].mean() < 0.5:
            continue
        places, darkness = _block(ink, spots.where(is_free), spots.where(members), grid, width)
        step = (places[:, -1] - places[:, 0]).mean() / (places.shape[1] - 1) / WIDTH
        cells = sampled(ink, places, CELL.ravel() * step) / darkness[..., None]
        inked = is_inked(cells) & np.pad(np.ones(places.shape[1] - 2 * MARGIN, bool), MARGIN)
        odds = _odds(cells[inked])
        turned = _odds(sampled(ink, places[inked], -CELL.ravel() * step) / darkness[inked, None])
        if odds.sum() < max(_LEAST_SUM + _LEAST_MEAN * len(odds), turned.sum()):
            continue
        pen = hand_of(cells[inked]).pen
        if upright_as(cells[inked], pen) < _TYPESET:
            continue
        points = proportioned(ink, places[inked], step, pen)
        cells = sampled(ink, places, points * step)
        cells[:, :MARGIN] = cells[:, -MARGIN:] = 0
        tiles = sampled(view.grey, places, TILE * step)
        yield Strip(view.step * step, view.corner + places * view.step, cells / darkness[..., None], tiles)
        is_free &= ~_is_among(spots.places, places[:, MARGIN:-MARGIN])
        for place in places[:, MARGIN:-MARGIN].ravel() * FINE:  # lest another strip read them again
            left, top = round(place.real) - 3 * FINE, round(place.imag) - 5 * FINE
            ink[max(top, 0) : max(top + HEIGHT * FINE, 0), max(left, 0) : max(left + WIDTH * FINE, 0)] = 0


def _odds(cells: Floats) -> Floats:
    return (tape_odds(cells) - _FAIR_ODDS).clip(-_MOST_ODDS, _MOST_ODDS)


def _is_among(points: Points, places: Points) -> NDArray[np.bool_]:
    away = points[:, None] - places.ravel()
    return np.asarray(((abs(away.real) < 0.6 * WIDTH) & (abs(away.imag) < 0.6 * HEIGHT)).any(1))


def _block(ink: Floats, spots: Spots, own: Spots, grid: Grid, width: int) -> tuple[Points, Floats]:
    """The places of a strip's cells, with margins, and the darkness there. It grows from `own`."""
    for reach in _REACHES:
        index = np.round(grid.locate(own.places))
        spare = max(width - 1 - int(np.ptp(index.real)), 0) + MARGIN
        places, darkness = cell_places(own, grid, spare, reach)
        cells = sampled(ink, places, CELL.ravel() * grid.across / WIDTH) / darkness[..., None]
        scores, inked = np.zeros(places.shape), is_inked(cells)
        scores[inked] = _odds(cells[inked])
        is_alone = inked & ~np.roll(inked, 1, 1) & ~np.roll(inked, -1, 1)
        is_sign = _MAY_STAND_ALONE[character_costs(cells[is_alone]).argmin(1)]
        scores[is_alone] = np.where(is_sign, scores[is_alone], _SPECK)
        middle = own.places[abs(own.places - own.places.mean()).argmin()]
        row, column = map(int, np.unravel_index(abs(places - middle).argmin(), places.shape))
        rows = slice(reach, -reach)
        for _ in range(2):
            columns = _best_run(scores[rows, MARGIN:-MARGIN].sum(0) - _PER_COLUMN, column - MARGIN, width)
            within = slice(columns.start + MARGIN, columns.stop + MARGIN)
            rows = _best_run(scores[:, within].sum(1) - _PER_ROW, row, len(scores))
        grown = spots.where(_is_among(spots.places, places[rows, within]))
        if grown.is_tall.sum() >= FEWEST:
            own, grid = grown, fitted(grown.places[grown.is_tall])
    within = _widened(inked[rows], within, width)
    columns = slice(within.start - MARGIN, within.stop + MARGIN)
    return places[rows, columns], darkness[rows, columns]


def _widened(inked: NDArray[np.bool_], columns: slice, width: int) -> slice:
    """These columns, with the rest of any word that they cut, and a clear one each side for faint marks."""
    first, last, end = columns.start, columns.stop, inked.shape[1] - MARGIN
    while last - first < width and last < end and (inked[:, last - 1] & inked[:, last]).any():
        last += 1
    while last - first < width and first > MARGIN and (inked[:, first - 1] & inked[:, first]).any():
        first -= 1
    if first > MARGIN and not inked[:, first - 1].any():
        first -= 1
    if last < end and not inked[:, last].any():
        last += 1
    return slice(first, last)


def _best_run(scores: Floats, through: int, longest: int) -> slice:
    """The run with the greatest sum, of those that hold this place."""
    sums = np.r_[0, scores.cumsum()]
    start, stop = np.ogrid[: through + 1, through + 1 : len(sums)]
    gains = np.where(stop - start <= longest, sums[stop] - sums[start], -np.inf)
    first, more = np.unravel_index(gains.argmax(), gains.shape)
    return slice(int(first), through + 1 + int(more))
