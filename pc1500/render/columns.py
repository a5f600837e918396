"""The machine's output beside a port's."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from pc1500.notice import printable

SAME, CLOSE, DIFFERENT = "|", "~", "!"


class Pair(NamedTuple):
    machine: str
    port: str
    mark: str = SAME  # CLOSE where the texts differ, but only in a way that is allowed


def side_by_side(pairs: Iterable[Pair], heads: tuple[str, str], width: int) -> Iterator[str]:
    """Two columns with each row's mark between them. A row that is wider than the left one is folded."""
    yield f"{heads[0]:{width}} {SAME} {printable(heads[1])}"
    yield f"{'-' * width}-+-{'-' * width}"
    for machine, port, mark in pairs:
        text = printable(machine)
        folds = [text[at : at + width] for at in range(0, len(text), width)]
        for left, right in zip_longest(folds, [printable(port)], fillvalue=""):
            yield f"{left:{width}} {mark} {right}".rstrip()
