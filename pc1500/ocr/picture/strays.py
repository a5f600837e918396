"""Rows that look like tape and are in no strip, so that a person can be told of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from pc1500.ocr.picture.font import ALPHABET, CELL, HEIGHT, WIDTH, Points
from pc1500.ocr.picture.grids import FEWEST, NARROW
from pc1500.ocr.picture.matching import is_inked
from pc1500.ocr.picture.network import character_costs, tape_odds
from pc1500.ocr.picture.spotting import View, sampled
from pc1500.ocr.picture.strips import TILE, Strip, crowding_of

_GAP, _LEVEL = 3.5 * WIDTH, 3  # the steps across and down within which two spots are in one row
_DOUBTED, _MOST = 2, 7  # what a character's odds must exceed to speak for its row, and the most that count
_CROWDED, _SAME_SIZE = 0.7, 0.1
_ALONE, _IN_LINE = 14, 1.5  # the sum that a row needs: anywhere, and in line with a strip of its size
_DAMAGED = -3.5  # or the mean, if it has several characters of a strip's size
_FURTHEST = 12  # rows above or below that strip


class Stray(NamedTuple):
    text: str  # a first guess
    crop: Image.Image
    places: Points  # in the page's pixels
    step: complex
    odds: float


def rows_like_tape(view: View) -> Iterator[Stray]:
    """Every row of spots that could be tape, whether or not a strip holds it."""
    spots = view.spots
    tree = KDTree(np.c_[spots.places.real / _GAP, spots.places.imag / _LEVEL])
    pairs = tree.query_pairs(1, p=np.inf, output_type="ndarray").T
    _, rows = connected_components(coo_array((np.ones(pairs.shape[1]), pairs), (tree.n, tree.n)))
    sums = np.bincount(rows, spots.odds - _DOUBTED)
    for row in np.flatnonzero(sums > _DAMAGED * np.bincount(rows)):
        own = spots.where(rows == row)
        first, last = own.places[[own.places.real.argmin(), own.places.real.argmax()]]
        places = np.linspace(first, last, round(abs(last - first) / WIDTH) + 1)
        cells = sampled(view.ink, places, CELL.ravel()) / own.darkness.mean()
        text, inked = "".join(ALPHABET[each] for each in character_costs(cells).argmin(1)), is_inked(cells)
        odds = float((tape_odds(cells[inked]).clip(-_MOST, _MOST) - _DOUBTED).sum())
        is_clear = inked.any() and crowding_of(view.ink, places[inked]).mean() < _CROWDED
        if is_clear and any(each.isalnum() and each not in "Iil" for each in text):  # those may be frames
            crop = Image.fromarray(np.hstack(list(sampled(view.grey, places, TILE))))
            yield Stray(text, crop, view.corner + places * view.step, view.step, odds)


def unread(rows: Sequence[Stray], found: Sequence[Strip]) -> Iterator[Stray]:
    """The rows that no strip holds, each once, though it may have been seen at several sizes."""
    taken = [(strip.places.ravel(), strip.step) for strip in found]
    for row in sorted(rows, key=lambda row: -row.odds):
        alike = [strip for strip in found if abs(row.step / strip.step - 1) < _SAME_SIZE]
        count = len(row.text.replace(" ", ""))
        is_told = (
            row.odds > _ALONE
            or (row.odds > _IN_LINE and any(_is_in_line(row, strip) for strip in alike))
            or (alike and count >= FEWEST and row.odds > _DAMAGED * count)
        )
        if is_told and not any(_is_on(row, *each) for each in taken):
            taken.append((row.places, row.step))
            yield row


def _is_on(row: Stray, places: Points, step: complex) -> bool:
    return bool((abs(row.places[:, None] - places).min(1) < WIDTH * abs(step)).mean() > 0.5)


def _is_in_line(row: Stray, strip: Strip) -> bool:
    own, place = strip.places / strip.step, row.places.mean() / strip.step
    spare = max(NARROW - strip.places.shape[1], 0) * WIDTH
    return bool(
        own.real.min() - spare < place.real < own.real.max() + spare
        and abs(own.imag - place.imag).min() < _FURTHEST * HEIGHT
    )
