"""Sorting cells into groups that look alike, with no thought of which characters they are."""

from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward

from pc1500.ocr.picture.font import INSIDE, Floats, Ints
from pc1500.ocr.picture.matching import THOROUGH, aligned, misfits, own_misfits

_PER_GUESS, _MOST_GROUPS, _ROUNDS = 50, 220, 3
_LEAST_NOISE, _SOME_NOISE = 0.01, 0.03
# Misfits, each with what it grows by for a cell's usual one. The nearest characters, 8 and B, are 0.05 apart.
_SAME, _SAME_PER_NOISE = 0.026, 0.4
_NOVEL, _NOVEL_PER_NOISE = 0.02, 2.5


class Groups(NamedTuple):
    shapes: Floats  # the mean of each group
    counts: Floats
    nearest: Ints  # the larger group that is most like it
    gaps: Floats  # and the misfit between the two
    members: Ints  # the group of each cell
    moved: Floats  # the cell, laid on its group's shape
    own: Floats  # its misfit to the mean of the others, so that no cell vouches for itself
    usual: float  # the median of those
    novel: float  # the most that a cell may have and stay in a group


def first_shapes(cells: Floats, guesses: Ints) -> Floats:
    """Too many shapes, from a sample in which a rare guess has as much room as a common one."""
    alike = [np.flatnonzero(guesses == each) for each in np.unique(guesses)]
    sample = cells[np.concatenate([each[:: 1 + len(each) // _PER_GUESS] for each in alike])]
    count = min(_MOST_GROUPS, max(len(sample) // 3, 2 * len(alike)))
    return (
        sample
        if count >= len(sample)
        else means(sample, fcluster(ward(sample[:, INSIDE]), count, "maxclust"))[0]
    )


def settled(cells: Floats, shapes: Floats, pinned: Ints | None = None) -> Groups:
    """Give each cell to its nearest shape and merge the shapes that are the same. An odd cell is left alone.

    With `pinned`, which has the shape that a cell must keep or else -1, nothing is merged.
    """
    for rounds_left in range(_ROUNDS if pinned is None else 1, -1, -1):
        members = misfits(cells, shapes).argmin(1)
        members = members if pinned is None else np.where(pinned < 0, members, pinned)
        moved = aligned(cells, shapes, members)
        shapes, members, counts = means(moved, members)
        size = counts[members, None]
        own = own_misfits(moved, (shapes[members] * size - moved) / np.maximum(size - 1, 1))
        has_others = size[:, 0] > 1
        usual = max(float(np.median(own[has_others])), _LEAST_NOISE) if has_others.any() else _SOME_NOISE
        if pinned is not None:
            pinned = np.where(pinned < 0, -1, members)
        elif rounds_left:
            shapes = shapes[_leaders(_apart(shapes, counts, usual), counts, _SAME + _SAME_PER_NOISE * usual)]
    novel = _NOVEL + _NOVEL_PER_NOISE * usual
    own = np.where(has_others, own, np.inf)
    shapes, members, counts = means(
        moved, np.where(own < novel, members, len(shapes) + np.arange(len(cells)))
    )
    rank = np.argsort(np.argsort(-counts, kind="stable"))
    apart = np.where(rank < rank[:, None], _apart(shapes, counts, usual), np.inf)
    return Groups(shapes, counts, apart.argmin(1), apart.min(1), members, moved, own, usual, novel)


def means(cells: Floats, members: Ints) -> tuple[Floats, Ints, Floats]:
    """The mean of each group that has any cells, the cells' groups numbered so, and the groups' sizes."""
    _, members, counts = np.unique(members, return_inverse=True, return_counts=True)
    sums = np.add.reduceat(cells[np.argsort(members, kind="stable")], np.cumsum(counts) - counts)
    return sums / counts[:, None].astype(np.float32), members, counts.astype(np.float32)


def _apart(shapes: Floats, counts: Floats, usual: float) -> Floats:
    """The misfits between groups, less most of what chance alone would give."""
    found = misfits(shapes, shapes, THOROUGH)
    return np.asarray(np.maximum(found, found.T) - 0.8 * usual * (1 / counts + 1 / counts[:, None]))


def _leaders(apart: Floats, counts: Floats, same: float) -> list[int]:
    """The groups that are not the same as any larger one."""
    leaders: list[int] = []
    for group in np.argsort(-counts, kind="stable"):
        if apart[group, leaders].min(initial=np.inf) >= same:
            leaders.append(group)
    return leaders
