"""Making the network's weights from our own font: `python -m pc1500.ocr.picture.training`."""

import string
from itertools import pairwise

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from scipy.special import softmax

from pc1500.ocr.picture.font import (
    ALPHABET,
    BLANK,
    CELL,
    HEIGHT,
    WIDTH,
    Floats,
    Ints,
    Points,
    grid,
    second_forms,
    strokes,
)
from pc1500.ocr.picture.network import FOREIGN, WEIGHTS, activations
from pc1500.ocr.picture.spotting import FINE, ink_of, matches, sampled, softened

_SHEETS, _EPOCHS, _BATCH, _RATE, _DECAY, _HIDDEN = 3600, 7, 512, 0.003, 0.05, (384, 192)
_ZOOM, _COLUMNS, _ROWS = 4, 20, 12  # a sheet's pixels to a step, and its cells
_SIZE = (_COLUMNS + 2) * WIDTH * _ZOOM, (_ROWS + 1) * HEIGHT * _ZOOM
_PLACES = grid(WIDTH * (np.arange(_COLUMNS) + 1.5), HEIGHT * (np.arange(_ROWS) + 1.0)).ravel()
_FORMS = [*((each, strokes(each)) for each in ALPHABET), *second_forms()]
_NAMES = np.array([ALPHABET.index(name) for name, _ in _FORMS])
_SHARES = np.array([14 if each == " " else 2.5 if each in "0123456789.,-" else 1 for each in ALPHABET])
_ODDS = (_SHARES / np.bincount(_NAMES))[_NAMES]
_IS_TALL = np.array([each.isupper() or each.isdigit() for each in ALPHABET])
_IS_LOPSIDED = np.array([each in "347ABCDEFGJKPRTUVYekrt" for each in ALPHABET])
_SPREAD = 0.34  # of a capital's darkness, as the reader scales it


def _scatter(random: Generator, spread: float, *shape: int) -> Points:
    return random.normal(0, spread, shape) + 1j * random.normal(0, spread, shape)


def _bent(random: Generator, forms: Ints) -> tuple[Points, Ints]:
    """These forms' strokes as an unsteady hand might draw them, and which form each belongs to."""
    ends = np.hstack([_FORMS[each][1] for each in forms])
    owner = np.repeat(np.arange(len(forms)), [_FORMS[each][1].shape[1] for each in forms])
    column, row, count = np.round(ends.real).astype(int), np.round(ends.imag).astype(int), len(forms)
    play = random.uniform(0.05, 0.27)
    is_small = np.array([_FORMS[each][0].islower() for each in forms])
    width = (
        random.uniform(0.85, 1.05) + random.normal(0, 0.04, count) - is_small * random.uniform(0, 0.2, count)
    )
    height = random.uniform(0.86, 1.05) + random.normal(0, 0.03, count)
    moved = ends.real * width[owner] + ends.imag * (1j * height + random.normal(0, 0.03, count))[owner]
    is_sign = np.array([not _FORMS[each][0].isalnum() and _FORMS[each][0] not in ".,:;" for each in forms])
    taller = 1 + is_sign * random.random(count) ** 2  # hands differ most in the height of signs
    moved += 1j * ((ends.imag * taller[owner]).clip(-3, 3) - ends.imag.clip(-3, 3))
    moved += _scatter(random, play, count, 7, 11)[owner, column, row] + _scatter(random, 0.23, count)[owner]
    moved += (
        random.normal(0, play / 2, (count, 7))[owner, column]
        + 1j * random.normal(0, play, (count, 11))[owner, row]
    )
    return moved, owner


def _tape(random: Generator, forms: Ints) -> Image.Image:
    """Strokes of uneven weight, with a few specks."""
    ends, owner = _bent(random, forms)
    dragged = np.flatnonzero(random.random(len(owner)) < 0.035)  # as the pen lands or lifts
    starts = ends[random.integers(2, size=len(dragged)), dragged]
    ends = np.c_[ends, [starts, starts + _scatter(random, 0.7, len(dragged))]]
    owner = np.r_[owner, owner[dragged]]
    points = (_PLACES[owner] + ends[0] + (ends[1] - ends[0]) * np.linspace(0, 1, 26)[:, None]) * _ZOOM
    weights = 255 * (1 - random.uniform(0, 0.7) * random.random(len(owner)) ** 3)
    lines = np.zeros(_SIZE[::-1], np.uint8)
    lines[points.imag.astype(int), points.real.astype(int)] = weights
    lines.ravel()[random.integers(lines.size, size=random.integers(30))] = 110
    for turn in range(random.integers(1, 7)):  # each widens the pen by a pixel
        shift = 1 if turn % 2 else -1
        lines = np.maximum(lines, np.roll(lines, shift, 0))
        lines = np.maximum(lines, np.roll(lines, shift, 1))
    return Image.fromarray(lines)


def _prose(random: Generator) -> Image.Image:
    """Type of any size, with some rules and frames."""
    sheet, size = Image.new("L", _SIZE), int(random.integers(26, 50))
    draw, font = ImageDraw.Draw(sheet), ImageFont.load_default(size)
    letters = (
        string.ascii_lowercase * 3 + " " * 9
        if random.random() < 0.7
        else string.ascii_uppercase + string.digits
    )
    bold = int(random.integers(2))
    for top in range(0, _SIZE[1], int(1.2 * size)):
        text = "".join(random.choice(list(letters), 2 * _SIZE[0] // size))
        draw.text((0, top), text, 255, font, stroke_width=bold)
    for left, top in random.integers(0, _SIZE, (4, 2)).tolist():
        draw.rounded_rectangle((left, top, left + 3 * size, top + size), size // 4, None, 255, 3)
    return sheet


def _scanned(random: Generator, sheet: Image.Image) -> Floats:
    """The ink as the reader sees it, after a coarse scan in grey or in black and white."""
    is_bilevel = random.random() < 0.5
    scale = np.exp(random.uniform(np.log(6.5 if is_bilevel else 5), np.log(17))) / (WIDTH * _ZOOM)
    sheet = sheet.filter(ImageFilter.GaussianBlur(random.uniform(0.4, 1.8)))
    dark = np.asarray(
        sheet.resize((int(_SIZE[0] * scale), int(_SIZE[1] * scale)), Image.Resampling.BOX), float
    )
    dark /= np.quantile(dark, 0.98)
    dark += random.normal(0, random.uniform(0.01, 0.12), dark.shape) * (0.4 + dark)
    dark = dark > random.uniform(0.3, 0.68) if is_bilevel else (dark * random.uniform(0.6, 1.3)).clip(-0.1, 1)
    scan = Image.fromarray((230 - 220 * dark).astype(np.uint8))
    size = _SIZE[0] * FINE // _ZOOM, _SIZE[1] * FINE // _ZOOM
    return softened(ink_of(scan.resize(size, Image.Resampling.LANCZOS), FINE))


def _examples(random: Generator) -> tuple[Floats, Ints]:
    """The cells of one sheet, and their characters."""
    forms = random.choice(len(_FORMS), len(_PLACES), p=_ODDS / _ODDS.sum())
    names, is_prose = _NAMES[forms], random.random() < 0.15
    ink = _scanned(random, _prose(random) if is_prose else _tape(random, forms))
    if is_prose:  # with the places where it looks most like tape
        spots = matches(ink, FINE)[0]
        cells = sampled(ink, np.r_[spots, _PLACES[::2]], CELL.ravel())
        cells *= _SPREAD / np.quantile(cells.std(1), 0.7) * random.lognormal(0, 0.18, (len(cells), 1))
        return cells, np.where(cells.std(1) < _SPREAD / 6, BLANK, FOREIGN)
    places, chance = _PLACES - (0.25 + 0.25j), random.random(len(names))
    is_turned, is_off = _IS_LOPSIDED[names] & (chance < 0.06), _IS_TALL[names] & (chance > 0.95)
    places += is_off * random.choice([3, -3, 2.2, -2.2, 4j, -4j, 3 + 3j, -3 - 3j], len(names))
    cells = sampled(ink, places, CELL.ravel())
    cells[is_turned] = sampled(ink, places[is_turned], -CELL.ravel())
    cells *= _SPREAD / np.median(cells[_IS_TALL[names]].std(1)) * random.lognormal(0, 0.18, (len(names), 1))
    return cells, np.where(is_turned | is_off, FOREIGN, names)


def trained(sheets: int = _SHEETS, epochs: int = _EPOCHS) -> list[Floats]:
    """The layers, fitted by AdamW to the cross-entropy."""
    random = np.random.default_rng(1500)
    cells, names = map(np.concatenate, zip(*(_examples(random) for _ in range(sheets)), strict=True))
    sizes = pairwise((CELL.size, *_HIDDEN, FOREIGN + 1))
    layers: list[Floats] = [random.normal(0, m**-0.5, (m + 1, n)).astype(np.float32) for m, n in sizes]
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    steps = epochs * len(cells) // _BATCH
    for step in range(steps):
        batch = random.integers(len(cells), size=_BATCH)
        *inputs, scores = activations(cells[batch], layers)
        errors = softmax(scores, 1) + np.float32(1e-9)  # lest it underflow, which is slow
        errors[np.arange(_BATCH), names[batch]] -= 1
        rate = _RATE * min(step / 200, 1 - step / steps)
        for layer, seen, mean, square in zip(
            *(each[::-1] for each in (layers, inputs, means, squares)), strict=True
        ):
            slope = np.vstack([seen.T @ errors, errors.sum(0)]) + np.float32(1e-9)
            errors = errors @ layer[:-1].T * (seen > 0)
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            layer -= rate * (mean / (np.sqrt(square) + 1e-6) + _DECAY * layer)
    return layers


if __name__ == "__main__":
    np.savez_compressed(WEIGHTS, *(layer.astype(np.float16) for layer in trained()))
