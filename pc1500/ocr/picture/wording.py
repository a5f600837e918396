"""What a result is likely to say: numbers, and words in one case, often the usual ones of a report."""

import re
from functools import cache
from pathlib import Path

import numpy as np

from pc1500.ocr.picture.font import ALPHABET, Floats

_RUN = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9!@]|[.,](?=[0-9]))*")
# The cost of each kind of run beside a number's. A known word's is for each of its letters.
_KNOWN, _WORD, _SMALL_WORD, _ANYTHING = -0.9, 3.5, 4.5, 7
_SHORTEST = 3  # letters in a known word
_OUT_OF_PLACE = 7


def _costs_of(groups: dict[str, float]) -> Floats:
    """The cost of each character, by the first pattern that it matches."""
    return np.array(
        [next((cost for each, cost in groups.items() if re.match(each, c)), _OUT_OF_PLACE) for c in ALPHABET]
    )


_IN_NUMBER = _costs_of({"[0-9.]": 0, ",": 1, "E": 3})
_ENDING_NUMBER = _costs_of({"[0-9%]": 0})
_IN_CAPITALS = _costs_of({"[JQXZ]": 1, "[A-Z]": 0})
_IN_SMALL = _costs_of({"[jqxz]": 1.5, "[a-z]": 0})
_ANYWHERE = _costs_of({"[@¥~√π]": 4, '[;!"&?<>^]': 2, "[*]": 1, ".": 0})


def worded(costs: Floats) -> Floats:
    """A row's costs, once each run of letters and digits is taken as a whole."""
    costs = costs + _ANYWHERE
    for run in _RUN.finditer("".join(ALPHABET[each] for each in costs.argmin(1))):
        own = costs[slice(*run.span())]
        priors, kinds = _kinds(len(own))
        tried = own + kinds
        least = tried.min(2, keepdims=True)
        own[:] = (tried - least + (priors + least.sum((1, 2)))[:, None, None]).min(0)
    return np.asarray(costs - costs.min(1, keepdims=True))


@cache
def _kinds(length: int) -> tuple[Floats, Floats]:
    """The cost of each kind of run, and in it the cost of each character at each place."""
    weight = min(length - 1, 2) / 2  # one character alone may as well be a letter
    kinds = [
        (1 - weight, [*[_IN_NUMBER] * (length - 1), _ENDING_NUMBER]),
        (_WORD * weight, [_IN_CAPITALS] * length),
        (_WORD, [_IN_CAPITALS, *[_IN_SMALL] * (length - 1)]),
        (_SMALL_WORD, [_IN_SMALL] * length),
        (_ANYTHING, [np.zeros(len(ALPHABET))] * length),
    ]
    letters = _OUT_OF_PLACE * (1 - np.eye(len(ALPHABET)))
    for word in Path(__file__).with_name("words.txt").read_text().split():
        if len(word) == length >= _SHORTEST:
            for form in (word, word.capitalize(), word.upper()):
                kinds.append((_KNOWN * length, [letters[ALPHABET.index(each)] for each in form]))
    return np.array([prior for prior, _ in kinds]), np.array([each for _, each in kinds], np.float32)
