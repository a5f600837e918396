"""Which lines to look at first: where the machine stops, and what feeds a wrong value but no right one."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from pc1500.analysis.reading import Role, clauses_of
from pc1500.formats.programs.image import basic_lines
from pc1500.study.mend.trials import Trial

_STEERING = {"goto", "gosub", "jump", "on", "for_", "next_", "return_", "end", "stop", "restore", "data"}
_STEERING |= {"setting", "clear", "input_", "dim", "poke", "call"}
# Tuned: the distance of a line, by what it has to do with the trouble.
_STOPS, _FEEDS_A_STOP, _NO_TROUBLE, _STEERS, _FEEDS_STEERING, _ELSEWHERE = -2.0, 1.5, 2.0, 2.5, 4.0, 7.0
_FEEDS_RIGHT_VALUES, _FEEDS_FEW_WRONG, _WHILE_STOPPED = 3, 1.5, 2


def distances(image: bytes, trial: Trial) -> dict[int, float]:
    """For each line that ran, what to add to the cost of its moves when they are put in order."""
    reads: defaultdict[int, set[str]] = defaultdict(set)
    setters: defaultdict[str, set[int]] = defaultdict(set)
    steering = set()
    for number, tokens in basic_lines(image):
        for clause in clauses_of(0, number, tokens) if number in trial.reached else ():
            has_mask = any(node.data == "mask" for node in clause.nodes)
            if clause.kind in _STEERING or clause.is_conditional or has_mask:
                steering.add(number)
            for use in clause.uses:
                if use.role is Role.READ:
                    reads[number].add(use.name)
                else:
                    setters[use.name].add(number)

    def feeding(lines: Iterable[int]) -> set[int]:
        found, waiting = set(), list(lines)
        while waiting:
            if (line := waiting.pop()) not in found:
                found.add(line)
                waiting += (setter for name in reads[line] for setter in setters[name])
        return found

    counts = {is_found: Counter[int]() for is_found in (False, True)}
    printed = Counter(zip(trial.printed_in, (value.found for value in trial.values), strict=True))
    for (line, is_found), count in printed.items():
        counts[is_found].update(dict.fromkeys(feeding([line] if line else []), count))
    wrong, right = counts[False], counts[True]
    distance = dict.fromkeys(trial.reached, _ELSEWHERE if wrong or trial.stops else _NO_TROUBLE)
    distance |= dict.fromkeys(feeding(steering), _FEEDS_STEERING) | dict.fromkeys(steering, _STEERS)
    for line in wrong:
        near = _FEEDS_RIGHT_VALUES * right[line] / (right[line] + wrong[line])
        near += _FEEDS_FEW_WRONG * (1 - wrong[line] / max(wrong.values()))
        distance[line] = min(distance.get(line, _ELSEWHERE), near + (_WHILE_STOPPED if trial.stops else 0))
    for line, value in zip(trial.printed_in, trial.values, strict=True):
        if line and not value.found and not trial.stops:
            distance[line] = 0
    for stop in trial.stops:
        distance |= dict.fromkeys(feeding([stop.line]), _FEEDS_A_STOP) | {stop.line: _STOPS}
    return distance
