"""What was printed in the place of a value that is not found. It explains a failure, and decides nothing."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from pc1500.study.words import Word, agrees, joined, last_place

_MOST_PAIRS = 200_000  # of a missing value and a printed word, that are weighed
_UNLIKE = 0.99  # a number that is less like a missing value than this does not stand in for it


def stand_ins(
    missing: Sequence[Sequence[Word]], gap: Sequence[Word], typed: set[Decimal | None]
) -> list[Word | None]:
    """For each value, its stand-in among the words of the `gap` that the values which were found leave."""
    gap = gap[: _MOST_PAIRS // len(missing)]
    wanted = [phrase[0].value if len(phrase) == 1 else None for phrase in missing]
    pairs = zip(missing, wanted, _for_numbers(wanted, gap, typed), strict=True)
    return [_for_phrase(phrase, gap) if number is None else word for phrase, number, word in pairs]


def _for_phrase(phrase: Sequence[Word], gap: Sequence[Word]) -> Word | None:
    """The stretch of a row that has numbers where the phrase has them, and most else in common with it."""
    best, most = None, 0.0
    for at in range(len(gap) - len(phrase) + 1):
        there = gap[at : at + len(phrase)]
        pairs = list(zip(phrase, there, strict=True))
        is_same_shape = all((a.value is None) == (b.value is None) for a, b in pairs)
        alike = sum(agrees(a, b) if a.value is None else 1 - _unlikeness(a.value, b) / 2 for a, b in pairs)
        is_best = alike > most and 2 * alike >= len(phrase)
        if is_best and is_same_shape and there[0].first_row == there[-1].first_row:
            best, most = joined(there), alike
    is_one_row = gap and gap[0].first_row == gap[-1].first_row
    return best or (joined(gap) if is_one_row else None)


def _for_numbers(
    wanted: Sequence[Decimal | None], gap: Sequence[Word], typed: set[Decimal | None]
) -> list[Word | None]:
    numbers = [word for word in gap if word.is_result]
    results = [word for word in numbers if word.value not in typed]
    for candidates in numbers, results:
        if len(candidates) == len(wanted) and None not in wanted:
            return list(candidates)
    # costs[i][j] is the least for placing the first i values among the first j results.
    costs = [[0.0] * (len(results) + 1)]
    for number in wanted:
        above, row = costs[-1], [costs[-1][0] + _UNLIKE]
        for at, word in enumerate(results):
            row.append(min(row[-1], above[at + 1] + _UNLIKE, above[at] + _unlikeness(number, word)))
        costs.append(row)
    chosen: list[Word | None] = []
    at = len(results)
    for above, row in reversed(list(pairwise(costs))):
        while at and row[at] == row[at - 1]:
            at -= 1
        is_placed = row[at] != above[at] + _UNLIKE
        at -= is_placed
        chosen.append(results[at] if is_placed else None)
    return chosen[::-1]


def _unlikeness(published: Decimal | None, word: Word) -> float:
    """From 0 for the same size to 1. A whole number, such as a count, is no stand-in for a fraction."""
    if published is None or word.value is None or last_place(word.value) == 0 > last_place(published):
        return 2.0
    a, b = abs(float(published)), abs(float(word.value))
    return abs(a - b) / (a + b or 1)
