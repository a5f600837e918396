"""Finding the plotter's capitals and digits on a page, and from them how large and how tilted they are."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

from pc1500.ocr.picture.font import (
    CELL,
    HEIGHT,
    WIDTH,
    Floats,
    Ints,
    Points,
    distances,
    grid,
    inked,
    strokes,
    unit,
)
from pc1500.ocr.picture.network import tape_odds

SMALLEST_CELL = 4.5  # pixels across
MOST_CELLS = 60_000  # that would cover the page; A4 holds 26,000 of the smallest
FINE = 2  # pixels to a step, once the size is known

_WIDE = "023456789ABCDEFGHKMNOPQRSUVWXYZ#$*"  # any stroke of something larger would pass for a thin one
_TALL = _WIDE + "1IJLT()"
_SPOTTED = _TALL + '+-=/?%&:"abcdeghkmnopqrsuvwxyz'
_WINDOW = grid(np.arange(-3.0, 4), np.arange(-5.0, 6))
_LADDER = 1.2  # the ratio of one size tried to the next
_ALIKE, _FAINTEST = 0.7, 0.012  # the least correlation with our font, and the least spread of darkness
_SOFTENING = 0.3  # steps of blur, lest a thin stroke fall between a cell's points
_ROUGHLY = 0.62
_PEN = 0.2, 0.7
_FEWEST_PAIRS, _SHARED = 3, 0.4
LIKELY = 1  # the odds from which a spot is taken for tape
_SURE, _SURE_ODDS, _CLOSE_ENOUGH = 0.75, 3, 0.03


class Spots(NamedTuple):
    """Where characters stand, how well each correlates with our font, and how dark its strokes are."""

    places: Points
    likeness: Floats
    darkness: Floats
    is_tall: NDArray[np.bool_]  # only then is its place sure, whatever the font
    odds: Floats  # that it is tape, as the network sees it

    def where(self, chosen: Ints | NDArray[np.bool_]) -> "Spots":
        return Spots._make(each[chosen] for each in self)


class Size(NamedTuple):
    """One step of the pen to the right, in the page's pixels, and the places that speak for it."""

    weight: float
    step: complex
    places: Points


class View(NamedTuple):
    """A page set upright, with FINE pixels to a step. A point p lay at `corner + p * step`."""

    grey: NDArray[np.uint8]
    ink: Floats
    spots: Spots
    step: complex
    corner: complex


def sizes(page: Image.Image, is_result: bool) -> list[Size]:
    """The sizes at which characters like the plotter's stand side by side, the likeliest first."""
    size = max(SMALLEST_CELL / WIDTH, (page.width * page.height / (MOST_CELLS * WIDTH * HEIGHT)) ** 0.5)
    found = []
    while page.width > 5 * WIDTH * size and page.height > 1.2 * HEIGHT * size:
        ink = ink_of(_resized(page, 1 / size), 1)
        spots = _spot(ink, ink, 1, _WIDE)
        spots = (
            spots.where(spots.odds > LIKELY) if is_result else spots
        )  # or prose would outvote so little tape
        first, second = neighbours(spots.places, WIDTH, 1.3)
        if len(first) >= _FEWEST_PAIRS:
            step = size * _typical(spots.places[second] - spots.places[first]) / WIDTH
            weight = (
                (spots.odds if is_result else spots.likeness - _ROUGHLY)[first].sum()
                * len(first)
                / len(spots.places)
            )
            found.append(Size(float(weight), step, spots.places[first] * size))
        size *= _LADDER
    return sorted(found, key=lambda each: -each.weight)


def neighbours(places: Points, offset: complex, within: float) -> tuple[Ints, Ints]:
    """The pairs in which the second place lies at about this offset from the first."""
    if not len(places):
        return np.zeros(0, int), np.zeros(0, int)
    tree, wanted = KDTree(np.c_[places.real, places.imag]), places + offset
    far, nearest = tree.query(np.c_[wanted.real, wanted.imag], distance_upper_bound=within)
    first = np.flatnonzero(np.isfinite(far))
    return first, nearest[first]


def _typical(offsets: Points) -> complex:
    """Their mean, without the strays."""
    middle = complex(np.median(offsets.real), np.median(offsets.imag))
    away = np.abs(offsets - middle)
    return complex(offsets[away <= max(1.1, away.min())].mean())


def _resized(page: Image.Image, factor: float) -> Image.Image:
    width, height = int(page.width * factor), int(page.height * factor)
    box = 0, 0, min(width / factor, page.width), min(height / factor, page.height)
    return page.resize((width, height), Image.Resampling.LANCZOS, box, reducing_gap=3)


def view(page: Image.Image, step: complex, is_result: bool) -> View:
    """The page at about this size and tilt, which a closer look may correct."""
    first = _view(page, step)
    is_sure = first.spots.odds > _SURE_ODDS if is_result else first.spots.likeness > _SURE
    places = first.spots.places[first.spots.is_tall & is_sure]
    left, right = neighbours(places, WIDTH, 1.3)
    error = _typical(places[right] - places[left]) / WIDTH if len(left) >= 2 * _FEWEST_PAIRS else 1
    return first if abs(error - 1) < _CLOSE_ENOUGH else _view(page, step * error)


def _view(page: Image.Image, step: complex) -> View:
    angle, scaled = float(np.angle(step)), _resized(page, FINE / abs(step))
    paper = int(np.median(np.asarray(scaled)[::8, ::8]))
    upright = scaled.rotate(np.degrees(angle), Image.Resampling.BICUBIC, expand=True, fillcolor=paper)
    corner = complex(*page.size) / 2 - complex(*upright.size) / 2 / FINE * step
    ink = _without_rules(ink_of(upright, FINE))
    soft = softened(ink)
    return View(np.asarray(upright), soft, _spot(ink, soft, FINE, _SPOTTED), step, corner)


def softened(ink: Floats) -> Floats:
    return np.asarray(ndimage.gaussian_filter(ink, _SOFTENING * FINE, truncate=2.5))


def sampled(picture: NDArray[Any], places: Points, offsets: Points, zoom: int = FINE) -> NDArray[Any]:
    """A view's picture at these offsets from each place."""
    points = np.add.outer(places, offsets) * zoom
    return np.asarray(ndimage.map_coordinates(picture, [points.imag, points.real], order=1, mode="nearest"))


def ink_of(page: Image.Image, zoom: int) -> Floats:
    """The share of light that is taken from the paper, whatever its tint just there."""
    grey = np.asarray(page)
    smooth = ndimage.uniform_filter(grey, 3) if zoom > 1 else grey
    paper = ndimage.grey_closing(smooth, WIDTH * zoom + 1).astype(np.float32)
    return np.asarray((paper - grey) / np.maximum(paper, 60))


def _without_rules(ink: Floats) -> Floats:
    """Frames and the edges of pasted strips run on for longer than any character."""
    for length in ((2 * HEIGHT * FINE + 1, 1), (1, 4 * WIDTH * FINE + 1)):
        ink -= ndimage.grey_opening(ink, length).clip(0)
    return ink


@cache
def _templates(characters: str) -> Floats:
    return np.array([inked(distances(strokes(each), _WINDOW), _PEN).ravel() for each in characters])


def _details(windows: Floats) -> Floats:
    """Without most of what all characters share, for any smudge of the right size has that too."""
    outline, centred = _outline(), unit(windows)
    return unit(centred - _SHARED * (centred @ outline)[:, None] * outline)


@cache
def _outline() -> Floats:
    return unit(ndimage.gaussian_filter(_templates(_WIDE).mean(0).reshape(_WINDOW.shape), 0.7).ravel())


def _spot(ink: Floats, soft: Floats, zoom: int, characters: str) -> Spots:
    places, likeness, darkness, which = matches(ink, zoom, characters)
    odds = tape_odds(sampled(soft, places, CELL.ravel(), zoom) / darkness[:, None])
    return Spots(places, likeness, darkness, which < len(_TALL), odds)


def matches(ink: Floats, zoom: int, characters: str = _SPOTTED) -> tuple[Points, Floats, Floats, Floats]:
    """The best local matches to our font. Only places with ink inside and paper around are tried."""
    ink = ndimage.gaussian_filter(ink, 0.4 * zoom, truncate=2)
    inside = ndimage.uniform_filter(ink, (6 * zoom + 1, 4 * zoom + 1))
    inside -= ndimage.uniform_filter(ink, (HEIGHT * zoom + 1, WIDTH * zoom + 1))
    is_tried = inside > np.maximum(0.65 * ndimage.maximum_filter(inside, (7 * zoom, 3 * zoom)), _FAINTEST)
    ys, xs = np.nonzero(is_tried[5 * zoom : -5 * zoom, 3 * zoom : -3 * zoom])
    if not len(ys):
        return np.zeros(0, complex), np.zeros(0), np.zeros(0), np.zeros(0)
    windows = np.lib.stride_tricks.sliding_window_view(ink, (HEIGHT * zoom + 1, WIDTH * zoom + 1))
    likeness, darkness, which = np.zeros((3, len(ys)), np.float32)
    templates, spreads = _details(_templates(characters)), _templates(characters).std(1)
    for start in range(0, len(ys), 8192):
        part = slice(start, start + 8192)
        seen = windows[:, :, ::zoom, ::zoom][ys[part], xs[part]].reshape(-1, _WINDOW.size)
        scores = _details(seen) @ templates.T
        which[part] = scores.argmax(1)
        likeness[part], darkness[part] = scores.max(1), seen.std(1) / spreads[scores.argmax(1)]
    good = np.flatnonzero(likeness > (_ALIKE if zoom > 1 else _ROUGHLY))
    places = (xs[good] + 1j * ys[good]) / zoom + (3 + 5j)
    rivals = KDTree(np.c_[places.real / 4, places.imag / 7]).query_pairs(1, p=np.inf, output_type="ndarray")
    is_best = np.ones(len(good), bool)
    is_best[np.where(likeness[good[rivals[:, 0]]] < likeness[good[rivals[:, 1]]], *rivals.T)] = False
    good = good[is_best]
    return places[is_best], likeness[good], darkness[good], which[good]
