"""A small neural network that names a cell. It has seen only our own font, bent and badly printed.

A short strip has too few characters to teach their shapes, and a template cannot tell a blot or a bent stroke
from a difference that matters. `training` makes the weights.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
from scipy.special import logsumexp

from pc1500.ocr.picture.font import ALPHABET, Floats, centred

WEIGHTS = Path(__file__).with_name("network.npz")
FOREIGN = len(ALPHABET)  # the last output: type, a frame, or tape that is off the grid or upside down
_GAIN = 3  # brings a cell's spread of darkness to about 1


def activations(cells: Floats, layers: Sequence[Floats]) -> list[Floats]:
    """The input of each layer, and last the scores. A layer's last row is its bias."""
    found = [_GAIN * centred(cells.astype(np.float32))]
    for layer in layers:
        scores = found[-1] @ layer[:-1] + layer[-1]
        found.append(scores if layer is layers[-1] else np.maximum(scores, 0))
    return found


def character_costs(cells: Floats) -> Floats:
    """Minus the logarithm of each character's probability, if the plotter drew the cell."""
    scores = _scores(cells)[..., :FOREIGN]
    return np.asarray(logsumexp(scores, -1, keepdims=True) - scores)


def tape_odds(cells: Floats) -> Floats:
    """The logarithm of the odds that a cell holds a character of the plotter's, and not foreign ink."""
    scores = _scores(cells)
    return np.asarray(scores[..., :FOREIGN].max(-1) - scores[..., FOREIGN])


def _scores(cells: Floats) -> Floats:
    return activations(cells.reshape(-1, cells.shape[-1]), _layers())[-1].reshape(
        *cells.shape[:-1], FOREIGN + 1
    )


@cache
def _layers() -> list[Floats]:
    with np.load(WEIGHTS) as stored:
        return [stored[name].astype(np.float32) for name in stored.files]
