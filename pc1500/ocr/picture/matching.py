"""Comparing cells with shapes. A misfit is their squared difference, at the best place and darkness."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from pc1500.ocr.picture.font import (
    ALPHABET,
    CELL,
    INSIDE,
    Floats,
    Ints,
    Pen,
    centred,
    distances,
    inked,
    second_forms,
    strokes,
    typeset_a,
    unit,
)

_PENS = ((0, 0.36), (0, 0.42), (0, 0.5), (0, 0.58), (0.3, 0.56), (0.4, 0.68), (0.8, 0.55), (1.2, 0.5))
# How far to move a shape each way, in the cell's points, since the grid is always a little out.
_COARSE, _FINE = (0, -0.55, 0.55), (0, -0.18, 0.18)
THOROUGH = (0, -0.25, 0.25, -0.5, 0.5, -0.8, 0.8)
# Another hand may draw a character elsewhere, narrower, shorter or taller.
_STYLES = tuple(
    (complex(right, down), *size)
    for right, down in product((0, -0.4, 0.4), (0, -0.4, 0.4, -1, 1))
    for size in ((1, 1), (0.78, 1), (1, 0.75), (1, 1.4))
)
_PER_STEP, _RESIZED = 0.3, 0.2  # how much those add to a misfit, as a share
_FADING = 0.15  # how much a shape resists being taken fainter or darker
_SAMPLE = 400
_PLAIN = np.eye(len(INSIDE), dtype=np.float32)
_TRUST = np.where(abs(CELL.real.ravel()[INSIDE]) > 2.5, 0.5, 1).astype(
    np.float32
)  # neighbours reach the sides
_INKED = 0.16  # the spread of darkness in a cell; a capital has about twice as much


class Hand(NamedTuple):
    """How a strip is drawn: the likeness of its typical character to ours, with which pen, and how dark."""

    likeness: float
    pen: Pen
    darkness: float


def is_inked(cells: Floats) -> NDArray[np.bool_]:
    """Which cells plainly hold something, when darkness is 1 for the strokes nearby."""
    return np.asarray(_inside(cells).std(-1) > _INKED)


def likenesses(cells: Floats, pen: Pen) -> tuple[Floats, Floats]:
    """Each cell's best correlation with a character of our font, and how much darker it is than that."""
    shapes = inked(_distances()[0], pen)
    scores = correlations(cells, shapes)
    return scores.max(1), _inside(cells).std(1) / (_inside(shapes).std(1)[scores.argmax(1)] + 1e-6)


def correlations(cells: Floats, shapes: Floats) -> Floats:
    """Between each cell and each shape, where that lies best."""
    return np.asarray((unit(_inside(cells)) @ unit(_inside(shapes @ _nudges())).transpose(0, 2, 1)).max(0))


def hand_of(cells: Floats) -> Hand:
    """The pen with which our font is most like these cells, of which some must be inked."""
    sample = cells[is_inked(cells)]
    tried = {pen: np.median(likenesses(sample[:: 1 + len(sample) // _SAMPLE], pen), axis=1) for pen in _PENS}
    return max(Hand(float(likeness), pen, float(darkness)) for pen, (likeness, darkness) in tried.items())


def upright_as(cells: Floats, pen: Pen) -> int:
    """How many more of the cells hold the plotter's A than a typeset one."""
    shapes = inked(np.vstack([_distances()[0], distances(typeset_a(), CELL.ravel())]), pen)
    best = correlations(cells[is_inked(cells)], shapes).argmax(1)
    return int((best == ALPHABET.index("A")).sum() - (best == len(shapes) - 1).sum())


def capital_likeness(cells: Floats, pen: Pen) -> float:
    """How well the better half of the cells correlate with our capitals and digits, just as they lie."""
    tall = [at for at, each in enumerate(ALPHABET) if each.isascii() and (each.isupper() or each.isdigit())]
    scores = (unit(_inside(cells)) @ unit(_inside(inked(_distances()[0, tall], pen))).T).max(1)
    return float(np.sort(scores)[len(scores) // 2 :].mean())


def font_misfits(cells: Floats, pen: Pen) -> Floats:
    """Between each cell and each character of our font, in the style and form that suit it best."""
    cells = _inside(cells)
    least = np.full((len(cells), _distances().shape[1]), np.inf, np.float32)
    for shapes, (shift, *size) in zip(_inside(inked(_distances(), pen)), _STYLES, strict=True):
        oddness = 1 + _PER_STEP * abs(shift) + (0 if size == [1, 1] else _RESIZED)
        np.minimum(least, oddness * _misfits(cells, cells @ shapes.T, (shapes**2).sum(1)), out=least)
    for second, (character, _) in enumerate(second_forms(), len(ALPHABET)):
        first = ALPHABET.index(character)
        least[:, first] = least[:, [first, second]].min(1)
    return least[:, : len(ALPHABET)]


def misfits(
    cells: Floats, shapes: Floats, ways: tuple[float, ...] = _COARSE, lens: Floats = _PLAIN
) -> Floats:
    """Between each cell and each shape."""
    cells = _inside(cells) @ lens
    least = np.full((len(cells), len(shapes)), np.inf, np.float32)
    for nudge in _nudges(ways):
        moved = _inside(shapes @ nudge) @ lens
        np.minimum(least, _misfits(cells, cells @ moved.T, (moved**2).sum(1)), out=least)
    return least


def aligned(cells: Floats, shapes: Floats, groups: Ints) -> Floats:
    """The cells, each moved to where it lies best on the shape of its group."""
    cells = cells.copy()
    for ways in (_COARSE, _FINE):
        seen, moved = _inside(cells), unit(_inside(shapes @ _nudges(ways)))
        best = np.argmax([np.einsum("ij,ij->i", seen, each[groups]) for each in moved], axis=0)
        for at in range(len(moved)):
            cells[best == at] = cells[best == at] @ _nudges(tuple(-way for way in ways))[at]
    return cells


def own_misfits(cells: Floats, shapes: Floats, lens: Floats = _PLAIN) -> Floats:
    """Between each cell and a shape of its own, as they lie."""
    cells, shapes = _inside(cells) @ lens, _inside(shapes) @ lens
    return _misfits(cells, (cells * shapes).sum(1)[:, None], (shapes**2).sum(1)[:, None])[:, 0]


def lens_for(errors: Floats) -> Floats:
    """A matrix that plays down the ways in which cells of one shape differ, such as a stroke that fades."""
    spreads, ways = np.linalg.eigh(_inside(errors).T @ _inside(errors))
    return np.asarray(ways / np.sqrt(1 + spreads / (spreads.mean() + 1e-9)), np.float32)


def _inside(pictures: Floats) -> Floats:
    return centred(pictures[..., INSIDE]) * _TRUST


def _misfits(cells: Floats, products: Floats, sizes: Floats) -> Floats:
    """From the products of cells and shapes, and the shapes' squared lengths."""
    explained = (products + _FADING * sizes).clip(0) ** 2 / ((1 + _FADING) * sizes + 1e-9) - _FADING * sizes
    return np.asarray((np.einsum("ij,ij->i", cells, cells)[:, None] - explained).clip(0))


@cache
def _distances() -> Floats:
    """For each style and each form, how far each point of a cell lies from a stroke."""
    forms = [*map(strokes, ALPHABET), *(form for _, form in second_forms())]
    styled = [
        [distances(shift + width * form.real + 1j * height * form.imag, CELL.ravel()) for form in forms]
        for shift, width, height in _STYLES
    ]
    return np.array(styled, np.float32)


@cache
def _nudges(ways: tuple[float, ...] = _COARSE) -> Floats:
    """The matrices that move a flat picture by each nudge."""
    points = np.eye(CELL.size, dtype=np.float32).reshape(-1, *CELL.shape)
    moved = [ndimage.shift(points, (0, *nudge), mode="nearest") for nudge in product(ways, ways)]
    return np.array(moved).reshape(-1, CELL.size, CELL.size)
