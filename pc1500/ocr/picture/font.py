"""Our own stroke font as small pictures, from which the reader starts.

Lengths are in the pen's steps, and a cell is 6 wide and 10 high. A point is a complex number, measured from
the middle of a capital, with y downwards as in a picture.
"""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pc1500.formats.programs.characters import to_text
from pc1500.tape.stroke_font import glyph

Floats = NDArray[np.floating]
Ints = NDArray[np.intp]
Points = NDArray[np.complexfloating]
Pen = tuple[float, float]  # its width and its blur

WIDTH, HEIGHT = 6, 10
_CODES = bytes(code for code in range(32, 127) if chr(code) not in "'_`{|}")  # the plotter leaves these blank
ALPHABET = to_text(_CODES)
BLANK = 0  # its place in the alphabet


def grid(across: Floats, down: Floats) -> Points:
    return across + 1j * down[:, None]


# The points at which a cell is kept. Its rim belongs partly to its neighbours, and serves only to move it.
CELL = grid(np.arange(-5, 6) / 1.5, np.arange(-7, 9) / 1.5)
INSIDE = np.flatnonzero(np.pad(np.ones(np.subtract(CELL.shape, 2)), 1))


@cache
def strokes(character: str) -> Points:
    """The starts of the character's straight strokes, and their ends."""
    code = _CODES[ALPHABET.index(character)] if character in ALPHABET else ord(character)
    pairs = [pair for path in glyph(code) for pair in pairwise(complex(*point) for point in path)]
    return np.asarray(np.conj(np.array(pairs, complex).reshape(-1, 2).T - (2 + 3j)))


def second_forms() -> list[tuple[str, Points]]:
    """The characters that are commonly written in another way, made by turning and joining our own."""
    a, o = strokes("A"), strokes("o")
    bowls = [each[:, (each.imag >= top).all(0)] for each, top in ((strokes("6"), 0), (strokes("5"), -1))]
    sixes = [
        np.hstack([strokes("C"), bowl[:, (bowl.real > -2).any(0) & (bowl.imag < 3).any(0)]]) for bowl in bowls
    ]
    return [
        *(("6", six) for six in sixes),
        *(("9", -six) for six in sixes),
        *((each.lower(), 0.8 * strokes(each).real + 1j * (strokes(each).imag * 2 / 3 + 1)) for each in "CS"),
        ("a", strokes("d").real + 1j * strokes("d").imag.clip(-1)),
        ("@", np.hstack([strokes("O"), 0.6 * (o - 1j) + 0.4])),
        ("V", -a[:, a.imag[0] != a.imag[1]]),
        ("c", o[:, (o.real < 2).any(0)]),
        ("i", -strokes("!")),
        ("l", strokes("|")),
    ]


def typeset_a() -> Points:
    """The A of nearly all type, which is a triangle. The plotter's has upright sides."""
    return np.array([[-2.2 + 3j, -3j, -1.4 + 1.2j], [-3j, 2.2 + 3j, 1.4 + 1.2j]])


def distances(lines: Points, points: Points) -> Floats:
    """How far each point lies from the nearest of these strokes."""
    offsets, ways = points[..., None] - lines[0], lines[1] - lines[0]
    return np.asarray(np.abs(offsets - (offsets / ways).real.clip(0, 1) * ways).min(-1, initial=np.inf))


def inked(distance: Floats, pen: Pen) -> Floats:
    """The darkness at such a distance from the middle of a stroke."""
    width, blur = pen
    return np.asarray(np.exp(-0.5 * (np.maximum(distance - width / 2, 0) / blur) ** 2), np.float32)


def centred(pictures: Floats) -> Floats:
    return np.asarray(pictures - pictures.mean(-1, keepdims=True))


def unit(pictures: Floats) -> Floats:
    """Flat pictures with mean 0 and length 1, so that the product of two is their correlation."""
    pictures = centred(pictures)
    return np.asarray(pictures / (np.linalg.norm(pictures, axis=-1, keepdims=True) + 1e-6))
