"""Each change is left out in turn. What that costs is its evidence, and one without enough is given up."""

import re
from collections import defaultdict
from collections.abc import Iterable
from math import log
from typing import NamedTuple

from pc1500.ocr.proof import Edit
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.scan import tokens_of
from pc1500.study.matching import Value
from pc1500.study.mend.invention import far_fetched, unvouched
from pc1500.study.mend.moves import Move
from pc1500.study.mend.trials import DIGIT, NUMBER, Bench, Draft, Trial, miss, wrong_digits

# Tuned, on the scale of a slip's cost.
_MOST_FOR_ONE_VALUE = 8.0  # since the paper may have misprinted it
_IF_SCAN, _IF_NO_SCAN = 1.5, 4.0  # what a change costs besides, by whether the listing shows other damage
_MOST_TO_PASS_AN_ERROR = 3.5  # while values still differ, for there are many ways round an error
_NEAR_EDITS = 3  # characters


class Change(NamedTuple):
    """Edits that stand or fall together."""

    edits: frozenset[Edit]
    cost: float  # 0 for what the proofreader has chosen by itself
    is_digit: bool
    is_forced: bool  # the line could not be read without it
    without: Trial | None  # None if there was no time to try that
    lost: dict[str, float]  # the published values that depend on it, and what each is worth
    stops: bool  # without it, the machine stops with an error that it has not otherwise

    @property
    def is_needed(self) -> bool:
        return bool(self.lost) or self.stops


class Selection(NamedTuple):
    draft: Draft
    trial: Trial
    changes: list[Change]
    refused: list[Change]  # they would fit, but on too little
    doubted: list[Change]  # likelier than the scan's own reading, which is good BASIC that no run has tried
    invented: Draft  # the readings of rubbish that were given up


def weigh(bench: Bench, reader: Proofreader, draft: Draft, taken: list[Move]) -> Selection:
    refused: list[Change] = []
    doubted: list[Change] = []
    invented: Draft = frozenset()
    while True:
        invented |= (dropped := unvouched(bench, reader, draft))
        draft -= dropped
        trial = bench.trial(draft)
        changes = [_change(bench, reader, draft, edits, taken) for edits in _units(reader, draft, taken)]
        is_scan = reader.is_scan or any(each.is_needed and not each.cost for each in changes)
        is_scan |= any(not proof.literal and proof.shows_ocr for proof in reader.proofs.values())
        is_scan &= not reader.is_picture  # which has been proofread already
        idle = [each for each in changes if not each.is_needed and not _is_likely(each, reader, is_scan)]
        has_carets = any(edit.text == "^" for each in changes if each.is_needed for edit in each.edits)
        guesses = [each for each in changes if each not in idle and _is_guess(each, reader, has_carets)]
        weak = _weakest(
            [each for each in changes if each.cost and each.is_needed], trial, is_scan or reader.is_picture
        )
        before = draft
        for change in idle + guesses:
            fewer = _without(draft, change, taken)
            is_free = bench.trial(fewer, trial).found >= trial.found  # though a spare key may be left over
            if is_free and (change.cost or bench.trial(fewer, trial).fits_as_well_as(trial)):
                draft = fewer
                doubted += [change] if change in guesses else []
        if draft == before and weak:
            refused += [weak] if weak.lost else []
            draft = _without(draft, weak, taken)
        if draft == before and not dropped:
            return Selection(draft, trial, changes, refused, doubted, invented)


def unweighed(bench: Bench, reader: Proofreader, draft: Draft) -> Selection:
    """With no time for runs: those of the proofreader's own changes that can stand without them."""
    invented = frozenset(edit for place in far_fetched(reader, draft) for edit in place)
    units = _units(reader, draft - invented, [])
    changes = [Change(edits, 0, False, _is_forced(reader, edits), None, {}, False) for edits in units]
    changes = [each for each in changes if _is_likely(each, reader, reader.is_scan)]
    changes = [each for each in changes if not _is_guess(each, reader, has_carets=False)]
    draft = frozenset(edit for change in changes for edit in change.edits)
    return Selection(draft, bench.last_known(draft), changes, [], [], invented)


def _without(draft: Draft, change: Change, taken: list[Move]) -> Draft:
    """The draft with the proofreader's own reading in place of this change."""
    return (draft - change.edits).union(*(move.drops for move in taken if move.adds & change.edits))


def _units(reader: Proofreader, draft: Draft, taken: list[Move]) -> list[frozenset[Edit]]:
    """The edits of one move, those that lie side by side, and one name respelled wherever it stands."""
    units: defaultdict[object, set[Edit]] = defaultdict(set)
    last, key = None, object()
    for edit in sorted(draft):
        seen = reader.proofs[edit.line].line.text[edit.start : edit.end].replace(" ", "").upper()
        if move := next((move for move in taken if edit in move.adds), None):
            units[move].add(edit)
        elif edit.start == NUMBER:
            units[edit].add(edit)
        elif all(re.fullmatch(r"[A-Z][A-Z\d$]\$?\(?", name) for name in (seen, edit.text)):
            units[seen, edit.text].add(edit)
        else:
            key = key if last and last.line == edit.line and edit.start - last.end < _NEAR_EDITS else edit
            units[key].add(last := edit)
    return list(map(frozenset, units.values()))


def _change(
    bench: Bench, reader: Proofreader, draft: Draft, edits: frozenset[Edit], taken: list[Move]
) -> Change:
    trial = bench.trial(draft)
    without = bench.trial(draft - edits, trial)
    lost = {
        other.published: _surprise(other)
        for value, other in zip(trial.values, without.values, strict=True)
        if value.found and not other.found
    }
    known = [stop[:3] for stop in trial.stops]
    stops = any(
        (stop.error or stop.step >= without.steps > 2 * trial.steps) and stop[:3] not in known
        for stop in without.stops
    )
    moves = [move for move in taken if move.adds & edits]
    is_forced = _is_forced(reader, edits)
    cost = sum(move.cost for move in moves)
    if any(move.drops for move in moves) and (is_forced or stops):
        cost = 0  # the place is damaged in any case, and the runs have only chosen among its readings
    return Change(edits, cost, any(move.kind == "digit" for move in moves), is_forced, without, lost, stops)


def _is_forced(reader: Proofreader, edits: frozenset[Edit]) -> bool:
    proofs = [reader.proofs[edit.line] for edit in edits]
    if any(not each.literal or not tokens_of(each.line.number, each.line.text) for each in proofs):
        return True
    return any(edit.start == NUMBER and not _may_keep_number(reader, edit.line) for edit in edits)


def _may_keep_number(reader: Proofreader, number: int) -> bool:
    """Whether the line's number as scanned is one, and no other line's."""
    written = reader.proofs[number].line.written
    return written.isdigit() and sum(proof.line.written == written for proof in reader.proofs.values()) == 1


def _surprise(wrong: Value) -> float:
    """What it is worth to put this value right. One unit in the last place often comes right by luck."""
    off = abs(miss(wrong) or 1e9)
    return min(1 + DIGIT * wrong_digits(wrong), 1 + 1.6 * log(max(off, 1)), _MOST_FOR_ONE_VALUE)


def _is_likely(change: Change, reader: Proofreader, is_scan: bool) -> bool:
    """Whether a change may stand although no run needs it."""
    proofs = [reader.proofs[edit.line] for edit in change.edits]
    is_faulty = change.is_forced or all(reader.finds_fault(edit.line) for edit in change.edits)
    is_plain = is_faulty and all(proof.shows_ocr or not tokens_of(1, proof.line.text) for proof in proofs)
    is_plain |= any(edit.start == NUMBER and not _may_keep_number(reader, edit.line) for edit in change.edits)
    return not change.cost and (is_scan or is_plain)


def _is_guess(change: Change, reader: Proofreader, has_carets: bool) -> bool:
    """Whether it changes what is good BASIC as scanned, though no published value asks for that."""
    if change.is_needed:
        return False
    lines = {edit.line for edit in change.edits}
    slips = {(reader.proofs[line].line.text[start:end], text) for line, start, end, text in change.edits}
    if slips == {("*", "^")}:  # whatever else is wrong with the line
        return not has_carets
    is_code = all(edit.start != NUMBER and not re.match('"|REM', edit.text) for edit in change.edits)
    is_damaged = any(reader.finds_fault(line) or reader.proofs[line].shows_ocr for line in lines)
    return is_code and not (is_damaged or change.is_forced or slips == {("O", "0")})


def _weakest(changes: list[Change], trial: Trial, is_scan: bool) -> Change | None:
    """The dearest change that brings no more right digits than chance or a misprint would, if any."""
    besides = _IF_SCAN if is_scan else _IF_NO_SCAN
    fewest = 2 if trial.is_reproduced else 3  # while other damage remains, a digit may only make up for it
    for change in sorted(changes, key=lambda each: -each.cost):
        is_mask = all("#" in edit.text for edit in change.edits)
        if is_scan and is_mask and trial.is_reproduced:  # the paper's decimals are evidence enough
            continue
        is_slight = is_scan and not change.is_digit and (is_mask or change.cost <= _MOST_TO_PASS_AN_ERROR)
        if change.stops and (trial.is_reproduced or is_slight):
            continue
        if (change.is_digit and len(change.lost) < fewest) or _worth([change]) <= change.cost + besides:
            return change
        partners = [each for each in changes if each.lost.keys() & change.lost.keys() and not each.stops]
        if partners and _worth(partners) <= sum(each.cost for each in partners) + besides:
            return change
    return None


def _worth(changes: Iterable[Change]) -> float:
    values: dict[str, float] = {}
    for published, worth in (item for change in changes for item in change.lost.items()):
        values[published] = max(values.get(published, 0), worth)
    return sum(values.values())
