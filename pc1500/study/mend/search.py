"""The search: try the likeliest moves, take the one that gains most for its cost, and begin again."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, islice
from math import log1p
from typing import Any, NamedTuple

from pc1500.ocr.proofreading import Proofreader
from pc1500.study.mend.invention import skips
from pc1500.study.mend.moves import FAR, NEAR, Move, Moves, Step, applied, cheapest_together, twins
from pc1500.study.mend.suspects import distances
from pc1500.study.mend.trials import MASK_ERROR, Bench, Draft, Trial, miss

# All tuned, as in pc1500.ocr.
_PATIENCE = 40  # further steps that are tried once one has helped; ten times as many if it may be luck
_CLEAR_PROFIT = 8.0
_CHEAP, _PROBE, _TWINS = 4.0, 3.5, 4.5  # a cheap move, and the ranks of a number's first try and of twins
# What is added to a move's rank: by what it did last time, by what is forecast, and for a mask.
_HELPED, _DID_LITTLE, _HARMED, _PROMISING, _UNPROMISING, _OVERFLOWED, _CUT_DIGITS = -4, 3, 8, -15, 8, -10, -3
_LINE_HELPED, _LINE_IDLE, _LINE_TRIED, _FADING = -0.3, 0.25, 0.08, 0.7  # and to its line's, for each trial
_PAIRED = 14, 45  # the most promising steps, and the cheapest that each is tried with
_BRIEF, _THOROUGH = 40_000, 600_000  # statements that may be run in one search for a combination
_SETTING_UP = 100  # a trial takes as long as so many statements besides


class Tried(NamedTuple):
    profit: float  # the gain less the cost
    step: Step
    trial: Trial


class Search:
    """A greedy search that can be stopped at any moment: `taken` and `trial` hold the best so far."""

    def __init__(
        self, bench: Bench, reader: Proofreader, moves: Moves, base: Draft, banned: Move | None = None
    ) -> None:
        self._banned, self._doubted = banned, set[Move]()
        self._bench, self._reader, self._moves, self._base = bench, reader, moves, base
        self.taken: list[Move] = []
        self.runners_up: list[tuple[Step, Step]] = []  # a step that was taken, and one that did as well
        self.trial = bench.last_known(base)
        self._visited = {base}
        self._delays: dict[Step, float] = {}
        self._effects: dict[tuple[int, int], tuple[float, list[float]]] = {}  # of one shift of a number
        self._line_delays: defaultdict[int, float] = defaultdict(float)
        self._round: list[Tried] = []  # all that has been tried since the last step was taken
        self._singles: list[Tried] = []  # of those, the likely moves that were tried alone

    @property
    def draft(self) -> Draft:
        return applied(self._base, self.taken)

    def run(self) -> None:
        self.trial = self._bench.trial(self.draft)
        while not self.trial.is_reproduced:
            best, singles = self._likely(), self._singles
            best = (
                best
                or self._best(self._second_thoughts(), patience=0)
                or self._best(self._pairs(singles))
                or self._best(self._steps(FAR))
                or self._best(self._combinations(singles, _THOROUGH))
            )
            if not best:
                return
            self._take(best)
        while best := self._best(self._tidying()):
            self._take(best)

    def _likely(self) -> Tried | None:
        self._round = []
        best = self._best(self._steps(NEAR))
        self._singles = list(self._round)
        if best and self._is_clear(best):
            return best
        return self._best(self._combinations(self._singles, _BRIEF), best)  # a small gain may be luck

    def _second_thoughts(self) -> Iterator[Step]:
        """Search again from before each dear move and without it, since it may have led astray."""
        for move in sorted(self.taken, key=lambda move: -move.cost):
            if move.cost > _CHEAP and move not in self._doubted:
                self._doubted.add(move)
                other = Search(self._bench, self._reader, self._moves, self._base, banned=move)
                other.taken = self.taken[: self.taken.index(move)]
                other.trial = self._bench.trial(other.draft)
                while not other.trial.is_reproduced and (best := other._likely()) and other._is_clear(best):
                    other._take(best)
                yield tuple(sorted(set(self.taken) ^ set(other.taken), key=lambda each: sorted(each.adds)))

    def _take(self, best: Tried) -> None:
        self.runners_up += [
            (best.step, each.step)
            for each in self._round
            if each.step != best.step and each.trial.fits_as_well_as(best.trial) and each.profit > 0
        ]
        taken = self._with(best.step)
        trial = self._bench.trial(applied(self._base, taken))
        self.taken, self.trial = taken, trial
        self._visited.add(self.draft)
        self._line_delays = defaultdict(
            float, {line: each * _FADING for line, each in self._line_delays.items()}
        )

    def _with(self, step: Step) -> list[Move]:
        """The moves after this step. It replaces those that it clashes with, and undoes those it repeats."""
        kept = [move for move in self.taken if not any(map(move.clashes_with, step))]
        return kept + [move for move in step if move not in self.taken]

    def _is_clear(self, tried: Tried) -> bool:
        """Whether the gain is too large to be luck. A dear way round an error needs more."""
        cost = sum(move.cost for move in tried.step if move not in self.taken)
        return (
            tried.trial.is_reproduced or not cost or tried.profit > _CLEAR_PROFIT + 2 * max(0, cost - _CHEAP)
        )

    def _best(
        self, steps: Iterable[Step], best: Tried | None = None, patience: int = _PATIENCE
    ) -> Tried | None:
        since, cost = 0, sum(move.cost for move in self.taken)
        for step in self._with_wider_masks(steps):
            moves = self._with(step)
            if (draft := applied(self._base, moves)) in self._visited or self._banned in step:
                continue
            trial = self._bench.trial(draft, self.trial)
            gain, extra = trial.gain_over(self.trial), sum(move.cost for move in moves) - cost
            if skips(self._reader, draft ^ self.draft, extra, self.trial, trial):
                continue
            tried = Tried(gain - extra, step, trial)
            self._round.append(tried)
            self._remember(step, trial, gain)
            # While a run stops, a move that seems idle may be needed beyond the fault.
            is_fit = gain > 0 if self.trial.stops else trial.is_reproduced or not self.trial.is_reproduced
            if is_fit and tried.profit > (best.profit if best else 0):
                best = tried
            is_undoing = best is tried and gain >= 0 and set(step) <= set(self.taken)
            since += best is not None
            if is_undoing or since > patience * (1 if best and self._is_clear(best) else 10):
                break
        return best

    def _with_wider_masks(self, steps: Iterable[Step]) -> Iterator[Step]:
        """The steps, and with a wider mask each cheap one that overflows, since it may still be right."""
        for step in steps:
            yield step
            last, (move, *others) = self._round[-1:], step
            if others or move.kind == "mask" or move.cost > _CHEAP or not last or last[0].step != step:
                continue
            for stop in last[0].trial.stops[:1]:
                is_new = stop[:3] not in [each[:3] for each in self.trial.stops]
                if stop.error == MASK_ERROR and stop.line == move.first.line and is_new:
                    yield from ((move, mask) for mask in self._moves.wider_masks(stop.line))

    def _remember(self, step: Step, trial: Trial, gain: float) -> None:
        """Note what a step did, so that next time the helpful come first and the harmful last."""
        is_telling = not self.trial.stops or trial.steps < self.trial.steps
        self._delays[step] = (
            _HELPED if gain > 1 else (_HARMED if gain < -3 else _DID_LITTLE) if is_telling else 0
        )
        if not self.trial.stops:  # and a line in which nothing helps, or nothing even shows, must wait
            is_idle = trial[:3] == self.trial[:3]
            self._line_delays[step[0].first.line] += (
                _LINE_HELPED if gain > 0.5 else _LINE_IDLE if is_idle else _LINE_TRIED
            )
        if len(step) == 1 and step[0].shift and not (self.trial.stops or trial.stops):
            effects = [new - old for new, old in zip(_misses(trial), _misses(self.trial), strict=True)]
            self._effects.setdefault(step[0].first[:2], (step[0].shift, effects))

    def _steps(self, most: float) -> Iterator[Step]:
        """The steps by cost and by distance from the trouble. A line's moves are made in its turn."""
        distance = distances(self._bench.image(self.draft), self.trial)
        order = count()
        queue: list[tuple[float, int, Any]] = [(distance[n], next(order), n) for n in sorted(distance)]
        queue += [(0, next(order), (move,)) for move in self.taken] + [(_TWINS, next(order), None)]
        heapq.heapify(queue)
        made: list[Move] = []
        digits: dict[tuple[int, int], list[Move]] = {}  # each number's moves; one is tried early
        put_off: dict[Step, float] = {}
        while queue:
            rank, _, item = heapq.heappop(queue)
            steps: list[Step] = []
            if item is None:
                steps = list(map(tuple, twins(made, self._reader)))
            elif isinstance(item, int):
                moves = self._moves.of_line(item, FAR if distance[item] < 0 else most)
                made += moves
                steps = [(move,) for move in moves]
                for move in sorted((move for move in moves if move.shift), key=lambda move: abs(move.shift)):
                    digits.setdefault(move.first[:2], []).append(move)
                for place, group in digits.items() if not self.trial.stops else ():
                    if place[0] == item and place not in self._effects:
                        heapq.heappush(queue, (rank + _PROBE, next(order), (group[len(group) // 2],)))
            elif (delay := self._delay(item[0])) > put_off.get(item, 0) + 0.2:
                heapq.heappush(queue, (rank + delay - put_off.get(item, 0), next(order), item))
                put_off[item] = delay
            else:
                yield item
                steps = [(move,) for move in digits.pop(item[0].first[:2], ()) if self._promises(move)]
            for step in steps:
                rank = min(distance.get(move.first.line, 0) + self._rank(move) for move in step)
                heapq.heappush(queue, (rank + self._delays.get(step, 0), next(order), step))

    def _rank(self, move: Move) -> float:
        if move.kind != "mask":
            return move.cost + (_PROMISING if self._promises(move) else 0)
        is_cut = any(not each.found and each.word and each.word.is_cut for each in self.trial.values)
        overflows = any(stop.error == MASK_ERROR for stop in self.trial.stops)
        return move.cost + (
            _OVERFLOWED if overflows else _CUT_DIGITS if is_cut and (move,) not in self._delays else 0
        )

    def _delay(self, move: Move) -> float:
        if move in self.taken or self._promises(move):
            return 0
        return self._line_delays[move.first.line] + (0 if self._forecast(move) is None else _UNPROMISING)

    def _forecast(self, move: Move) -> list[float] | None:
        """What a change to a number will leave wrong, in proportion to one that has been tried."""
        if not move.shift or move.first[:2] not in self._effects:
            return None
        shift, effects = self._effects[move.first[:2]]
        if abs(move.shift / shift) > 3 and max(map(abs, effects), default=0) < 3:
            return None  # too little showed to judge a larger one by
        return [
            off + each * move.shift / shift for off, each in zip(_misses(self.trial), effects, strict=True)
        ]

    def _promises(self, move: Move) -> bool:
        forecast = self._forecast(move)
        return forecast is not None and _spread(forecast) < 0.7 * _spread(_misses(self.trial))

    def _combinations(self, singles: list[Tried], statements: int) -> Iterator[Step]:
        """Unions of cheap moves that show and spoil nothing, since slips may hide one another."""
        now, costs = self.trial, dict[Step, float]()
        for _, step, trial in singles:
            is_harmless = trial.stops or now.stops or trial.found >= now.found
            if trial[:3] != now[:3] and is_harmless and step[0].kind in ("reading", "text"):
                costs[step] = 0.5 + sum(move.cost for move in step if move not in self.taken)
        yield from islice(cheapest_together(costs), statements // (now.steps + _SETTING_UP))

    def _pairs(self, singles: list[Tried]) -> Iterator[Step]:
        """Pairs of promising and cheap steps, since a dear move that seems to help may need one more."""
        telling = [each for each in singles if each.trial[:3] != self.trial[:3]]
        promising = sorted(telling, key=lambda each: -each.profit)[: _PAIRED[0]]
        cheap = sorted(singles, key=lambda each: sum(move.cost for move in each.step))[: _PAIRED[1]]
        pairs = [(a.step, b.step) for a in promising + cheap[: _PAIRED[0]] for b in cheap + promising]
        for first, second in sorted(pairs, key=lambda pair: sum(move.cost for move in pair[0] + pair[1])):
            if not any(a.clashes_with(b) for a in first for b in second):
                yield first + second

    def _tidying(self) -> Iterator[Step]:
        """With all values found: moves that were not needed, and the decimals of blotted masks."""
        self._round = []
        yield from ((move,) for move in self.taken)
        for number, edits in self._moves.base.items():
            if number in self.trial.reached and any("#" in edit.text for edit in edits):
                yield from ((move,) for move in self._moves.of_line(number, 1.5) if move.kind == "mask")


def _misses(trial: Trial) -> list[float]:
    return [miss(value) or 0 for value in trial.values]


def _spread(misses: list[float]) -> float:
    return sum(log1p(abs(each)) for each in misses)
