"""The changes as errata, each with its evidence and its rivals, and what the data leave open."""

import re
from collections.abc import Iterable, Iterator

from pc1500.ocr.errata import erratum_for
from pc1500.ocr.proof import Edit, edited
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.scan import tokens_of
from pc1500.study.mend.evidence import Change, Selection
from pc1500.study.mend.moves import NEAR, Move, Moves, Step, applied, overlap
from pc1500.study.mend.search import Search
from pc1500.study.mend.trials import NUMBER, Bench, Draft
from programs.erratum import Erratum

_MOST_RIVALS, _MOST_TRIED = 3, 10
_AS_LIKELY, _TOSS_UP = 3.0, 1.5  # the extra cost within which a rival is named: of a change, and of the scan


def errata(bench: Bench, selection: Selection, rivals: dict[frozenset[Edit], list[str]]) -> Iterator[Erratum]:
    """The errata in the order of the lines. Each fits its line as those before it have left it."""
    parts = [
        (sorted(edit for edit in change.edits if edit.line == line), change)
        for change in selection.changes
        for line in {edit.line for edit in change.edits}
    ]
    done: list[Edit] = []
    for edits, change in sorted(parts, key=lambda part: part[0]):
        number = edits[0].line
        line, evidence = bench.lines[number], _evidence(change, selection, rivals.get(change.edits, []))
        if edits[0].start == NUMBER:
            known_as = number if line.written else line.number
            yield Erratum(known_as, f"{line.written or line.number}:", f"{number}:", evidence)
            continue
        done = [edit for edit in done if edit.line == number]
        before, after = edited(line.text, done), edited(line.text, done + edits)
        done += edits
        yield erratum_for(number, before, after, evidence)


def _evidence(change: Change, selection: Selection, rivals: list[str]) -> str:
    if change.without and change.is_needed:
        words = f"without it: {change.without.summary}"
        if change.without.found < selection.trial.found:
            words += f", not {selection.trial.found}"
    elif min(change.edits).start == NUMBER:
        words = "this look-alike fits among the numbers of the other lines; no run confirms it"
    elif change.is_forced:
        words = "the line cannot be read as scanned, and this is its nearest look-alike; no run confirms it"
    else:
        words = "it is the likelier reading, by the rest of the listing; no run confirms it"
    if any(re.fullmatch(r'"#+\.?#*"', edit.text) for edit in change.edits):
        words += "; the mask's width is conjecture"
    return f"{words}; these fit as well: {', '.join(rivals)}" if rivals else words


def rivals(
    bench: Bench, moves: Moves, search: Search, selection: Selection
) -> Iterator[tuple[frozenset[Edit], list[str]]]:
    """Other readings of the same place, and other places that did as well in the search."""
    for change in selection.changes:
        first = min(change.edits)
        if first.start == NUMBER or not change.is_needed or len({edit.line for edit in change.edits}) > 1:
            continue
        own = [move for move in search.taken if move.adds & change.edits]
        ground = (
            (selection.draft - change.edits).union(*(move.drops for move in own)) if own else selection.draft
        )
        others: list[Step] = [
            (move,)
            for move in moves.of_line(first.line, NEAR)
            if move.kind != "mask" and move.cost <= change.cost + _AS_LIKELY and _touches(move, change.edits)
        ]
        others += [
            other for step, other in search.runners_up if set(step) & set(own) and other[-1].kind != "mask"
        ]
        fitting: dict[str, None] = {}
        for step in others[:_MOST_TRIED]:
            draft = applied(ground, step)
            if _is_other(bench, draft, selection.draft) and _fits(bench, draft, selection):
                edits = applied(frozenset(), step) or step[0].drops
                fitting[" and ".join(described(bench, edits, draft))] = None
        yield change.edits, list(fitting)[:_MOST_RIVALS]


def toss_ups(bench: Bench, reader: Proofreader, moves: Moves, selection: Selection) -> Iterator[str]:
    """Places that were left as scanned, though another reading is nearly as likely and fits as well."""
    for number in reader.proofs:
        bench.tick()
        for move in moves.of_line(number, _TOSS_UP):
            if move.kind == "reading" and not move.drops and not _touches(move, selection.draft):
                draft = selection.draft | move.adds
                if _fits(bench, draft, selection):
                    yield from described(bench, move.adds, draft)


def described(bench: Bench, edits: Iterable[Edit], draft: Draft) -> Iterator[str]:
    """The edits in words, such as `X(I) for X(1) in line 50`."""
    edits = list(edits)
    for number in sorted({edit.line for edit in edits}):
        seen, here = bench.lines[number].text, [edit for edit in edits if edit.line == number]
        if min(here).start == NUMBER:
            yield f"the number {number} for {bench.lines[number].written}"
        elif made := [edit for edit in here if edit in draft]:
            erratum = erratum_for(number, seen, edited(seen, made))
            yield f"{erratum.restored.strip()} for {erratum.scanned.strip()} in line {number}"
        else:
            yield f"line {number} as scanned"


def _fits(bench: Bench, draft: Draft, selection: Selection) -> bool:
    return bench.trial(draft, selection.trial).fits_as_well_as(selection.trial)


def _touches(move: Move, edits: Iterable[Edit]) -> bool:
    return any(overlap(a, b) for a in edits for b in move.adds | move.drops)


def _is_other(bench: Bench, draft: Draft, usual: Draft) -> bool:
    lines = ([tokens_of(*line) for line in bench.listing(each)] for each in (draft, usual))
    return next(lines) != next(lines)
