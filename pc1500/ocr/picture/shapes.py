"""How likely each character is in each cell, by shapes that are learned from the page itself.

The cells are sorted into groups that look alike. A group's mean is a cleaner picture than any of its cells,
and is named by our font and the network, by its neighbours, and by the rule that unlike shapes are different
characters.
A cost is minus the logarithm of a likelihood. A misfit of 1 is that of a typical character to blank paper.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from pc1500.ocr.picture.context import context_costs
from pc1500.ocr.picture.font import ALPHABET, BLANK, Floats, Ints
from pc1500.ocr.picture.grouping import Groups, first_shapes, means, settled
from pc1500.ocr.picture.matching import font_misfits, hand_of, is_inked, lens_for, misfits, own_misfits
from pc1500.ocr.picture.network import character_costs

# These weights were tuned on one magazine's listing and on pages drawn by the emulated plotter.
# A misfit e times as large costs so much in a cell, and so much or up to twice that in a group's mean.
_CELL_SHARPNESS, _NAME_SHARPNESS = 9, 7
_NOISE_FLOOR, _NAME_FLOOR = (
    0.3,
    0.01,
)  # misfits that count for nothing: as a share of the usual one, and outright
_CELL_CONTEXT, _NAME_CONTEXT, _MOST_HEARD = 0.4, 0.6, 25  # the weight of neighbours, and of how many cells
_COMMONNESS, _VOTE, _BLANKNESS = 0.5, 10, 2  # what speaks for a large group, a known character, and a blank
_TWIN, _DISTINCT = 0.03, 0.09  # the gaps within which a group is surely its neighbour's twin, and surely not
_PARTING, _SHARING = 6, 10  # the cost of twins with two names, and of distinct groups with one
# Characters that may fall into one group, and what each costs in the other's if it has none of its own.
_LOOK_ALIKES, _MERGED = ("1Il", "8B", "DO", "UV", "aco", "es", "il", "uv", "(<", ")>"), 3.5
_ALONE = 0.8  # a cell that stands alone fits itself this much better than our font does
_FAINT = 1.1  # a faint cell is learned if it fits a blank this much worse than a character
# No two hands draw @ alike, so a dark shape that fits our font this much worse than most may be one.
_AT, _ODD = ALPHABET.index("@"), 2
_IS_TALL = np.array([each.isupper() or each.isdigit() for each in ALPHABET])
# The weight of the network's costs: in a group's name, in a cell, and in a cell of a result, which is short.
_NAME_NETWORK, _CELL_NETWORK, _RESULT_NETWORK = 0.3, 0.4, 0.6
_LEARNED, _MOST_FROM_NETWORK = 0.8, 14  # the weight of the shapes' own costs, and a limit on the network's
_ROUNDS, _LIKELIEST = 2, 10


class Shapes:
    """The cells are in reading order. `costs` has a row for each, and a column for each character."""

    def __init__(self, cells: Floats, is_result: bool) -> None:
        self._by_network = character_costs(cells).clip(max=_MOST_FROM_NETWORK)
        self._trust = _RESULT_NETWORK if is_result else _CELL_NETWORK
        _, self._pen, darkness = hand_of(cells)
        by_font = font_misfits(cells / darkness, self._pen)
        self._energy = float(np.median(by_font[is_inked(cells), BLANK]))
        self._by_font = by_font / self._energy
        self._chosen = self._by_network.argmin(1)
        is_faint = (by_font[:, BLANK] > _FAINT * by_font.min(1)) | (self._chosen != BLANK)
        self._inked = np.flatnonzero(is_inked(cells) | is_faint)
        self._cells = cells[self._inked] / (darkness * self._energy**0.5)
        shapes = first_shapes(self._cells, self._chosen[self._inked])
        self._learn(settled(self._cells, shapes), np.full(len(self._cells), -1))

    def relearn(self, known: Ints) -> None:
        """Begin from the cells whose character is known, which parts look-alikes that fell into one group."""
        known, groups = known[self._inked], self._groups
        labels = np.where(known < 0, self._labels[groups.members], known)
        shapes, members, _ = means(groups.moved, groups.members * len(ALPHABET) + labels)
        self._learn(settled(self._cells, shapes, np.where(known < 0, -1, members)), known)

    def _learn(self, groups: Groups, known: Ints) -> None:
        self._groups = groups
        by_font = font_misfits(groups.shapes * self._energy**0.5, self._pen) / self._energy
        self._labels = by_font.argmin(1)
        self._chosen[self._inked] = self._labels[groups.members]
        votes = np.zeros(by_font.shape)
        np.add.at(votes, (groups.members[known >= 0], known[known >= 0]), 1)
        counts = groups.counts[:, None]
        looks = (
            _NAME_SHARPNESS
            * (2 - counts**-0.5)
            * np.log(by_font + _NAME_FLOOR + _NOISE_FLOOR * groups.usual / counts)
        )
        looks += _NAME_NETWORK * (2 - counts**-0.5) * means(self._by_network[self._inked], groups.members)[0]
        looks -= _VOTE * np.log1p(votes) * votes / (counts + 1)
        fits = self._fits(groups)
        is_odd = (by_font.min(1) > _ODD * np.median(by_font.min(1)[groups.members])) & (by_font[:, BLANK] > 1)
        for _ in range(_ROUNDS):
            around = context_costs(self._chosen)[self._inked]
            names = _named(
                groups,
                looks
                + _NAME_CONTEXT * means(around, groups.members)[0] * counts.clip(max=_MOST_HEARD) ** 0.5,
                self._labels,
            )
            self._labels = names.argmin(1)
            _allow_twins(names, self._labels[groups.counts > 1])
            may_be_at = is_odd & _IS_TALL[self._labels]
            names[may_be_at, _AT] = names[may_be_at, _AT].clip(max=_MERGED)
            self._weigh(groups, fits, names, _CELL_CONTEXT * around)
        self.strangeness = np.zeros(len(self.costs))
        self.strangeness[self._inked] = np.where(groups.counts[groups.members] < 3, fits.min(1), 0)

    def _fits(self, groups: Groups) -> Floats:
        """The misfit of each cell to each group."""
        has_others = groups.counts[groups.members] > 1
        size, shapes = groups.counts[groups.members, None], groups.shapes[groups.members]
        others = (shapes * size - groups.moved) / np.maximum(size - 1, 1)
        lens = lens_for(groups.moved - shapes)
        fits = np.minimum(
            misfits(self._cells, groups.shapes, lens=lens), misfits(groups.moved, groups.shapes, (0,), lens)
        )
        own = own_misfits(groups.moved, others, lens)
        scale = float(np.median(groups.own[has_others] / own[has_others])) if has_others.any() else 1
        # A cell that stands alone has only our font to speak for it, which fits worse than a learned shape.
        alone = np.maximum(groups.novel, _ALONE * self._by_font[self._inked].min(1))
        fits *= scale
        fits[np.arange(len(fits)), groups.members] = np.where(has_others, own * scale, alone)
        return fits

    def _weigh(self, groups: Groups, fits: Floats, names: Floats, around: Floats) -> None:
        """A character costs a cell as much as the best way to it: to be in some group, and that so named."""
        floor = _NOISE_FLOOR * groups.usual
        costs = _CELL_SHARPNESS * np.log(self._by_font + floor)
        fits = _CELL_SHARPNESS * np.log(fits + floor) - _COMMONNESS * np.log(groups.counts)
        likeliest = np.argsort(fits, axis=1)[:, :_LIKELIEST].T
        learned = np.min([np.take_along_axis(fits, each[:, None], 1) + names[each] for each in likeliest], 0)
        learned[:, BLANK] = costs[self._inked, BLANK] - _BLANKNESS
        costs[self._inked] = learned + around
        costs = _LEARNED * costs + self._trust * self._by_network
        self.costs = costs - costs.min(1, keepdims=True)
        self._chosen = self.costs.argmin(1)


def _named(groups: Groups, costs: Floats, labels: Ints) -> Floats:
    """A group that is much like a larger one may share its name freely, and pays to have another."""
    distinct = ((groups.gaps - _TWIN) / (_DISTINCT - _TWIN)).clip(0, 1)
    is_other = labels[groups.nearest, None] != np.arange(len(ALPHABET))
    costs = costs + _PARTING * (1 - distinct[:, None]) * is_other
    return _exclusive(costs - costs.min(1, keepdims=True), _SHARING * distinct * (1 - 0.5 / groups.counts))


def _allow_twins(names: Floats, found: Ints) -> None:
    for twins in ([ALPHABET.index(each) for each in group] for group in _LOOK_ALIKES):
        for lacking in set(twins).difference(found):
            names[:, lacking] = np.minimum(names[:, lacking], names[:, twins].min(1) + _MERGED)


def _exclusive(costs: Floats, sharing: Floats) -> Floats:
    """The costs of names, once each group has a name of its own or pays to share one."""
    count, letters = costs.shape
    rows, columns = linear_sum_assignment(np.c_[costs, np.where(np.eye(count), sharing[:, None], np.inf)])
    owners, owned = rows[columns < letters], columns[columns < letters]
    # To take another's name, a group must share it or make up for what the owner loses.
    prices = np.zeros(letters)
    for _ in range(3):
        others = costs[owners] + np.minimum(prices, sharing[owners, None])
        others[np.arange(len(owners)), owned] = sharing[owners] + costs[owners, owned]
        prices[owned] = (others.min(1) - costs[owners, owned]).clip(0)
    charged = costs + np.minimum(prices, sharing[:, None])
    charged[owners, owned] = costs[owners, owned]
    return np.asarray(charged - charged.min(1, keepdims=True))
