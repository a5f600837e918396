"""What a character's neighbours say of it: digits stand with digits, and small letters with small letters."""

import re

import numpy as np

from pc1500.ocr.picture.font import ALPHABET, Floats, Ints

_KINDS = (" ", "[0-9]", "[A-Z]", "[a-z]", "[,.]", ".")
# The cost of a column's kind after a row's, in the order above.
_FOLLOWING = np.array(
    [
        [0.7, 2.0, 1.7, 3.3, 3.8, 2.4],
        [2.0, 0.9, 2.8, 6.0, 1.8, 1.6],
        [1.7, 3.4, 0.7, 3.5, 3.5, 1.4],
        [1.7, 5.0, 5.0, 0.4, 3.5, 2.4],
        [2.3, 0.6, 2.0, 4.5, 3.0, 1.8],
        [2.0, 1.4, 1.0, 4.5, 3.8, 1.7],
    ]
)
# The cost of a character among those of its kind.
_WITHIN = {
    " ": 0, ",.": 0.7, "0123456789": 2.3, "AEINORSTaeinorst": 2.7, "BCDFGHLMPUcdhlmpu": 3.3,
    "JKQVWXYZbfgvwy": 4.2, "jkqxz": 5.5, ':="()': 2.1, "$*+-;/": 3, "<>#^?": 4.2, "!%&@√π": 5.5, "¥~": 8,
}  # fmt: skip

_KIND = np.array([[bool(re.match(kind, each)) for kind in _KINDS].index(True) for each in ALPHABET])
_RARITY = np.array([next(cost for group, cost in _WITHIN.items() if each in group) for each in ALPHABET])


def context_costs(chosen: Ints) -> Floats:
    """The cost of each character in each cell, between the characters that were chosen on either side."""
    kinds = np.pad(_KIND[chosen], 1)
    costs = (_FOLLOWING[kinds[:-2]] + _FOLLOWING.T[kinds[2:]])[:, _KIND] + _RARITY
    return np.asarray(costs - costs.min(1, keepdims=True), np.float32)
