"""What `mend` must not do to get past damage: make code out of rubbish, or go round it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from pc1500.ocr.look_alikes import SELDOM
from pc1500.ocr.proof import Edit, edited
from pc1500.ocr.proofreading import Proofreader
from pc1500.ocr.usage import JUMP
from pc1500.study.mend.trials import NUMBER, Bench, Draft, Trial

# Counted: no true reading in the tuning scans needs dearer slips side by side.
_MOST_IN_ONE_PLACE = 14.5
_MOST_TO_SKIP = 3.5  # tuned: the cost of a change after which fewer lines run
_ENDINGS = ("END", "STOP", "RETURN", "GOTO")
_STATEMENT = re.compile(r'(?:"[^"]*"?|[^:"])+')
_CODE = re.compile(r": ?[A-Z][\w$() ]*=|:(L?PRINT|GOTO|GOSUB|INPUT|NEXT|FOR|IF)")
_NO_STATEMENT, _MARK = "UNLOCK", "\0"


def ends_early(reader: Proofreader, edits: Iterable[Edit]) -> Draft:
    """The edits that make an END or the like, by more than one slip, before a line that nothing leads to."""
    found = set[Edit]()
    for place in _places(reader, edits):
        if _cost(reader, place) > SELDOM and any(edit.text in _ENDINGS for edit in place):
            following = next((n for n in reader.proofs if n > place[0].line), None)
            if following and not _is_entry(reader, following):
                found.update(place)
    return frozenset(found)


def far_fetched(reader: Proofreader, draft: Draft) -> Iterator[list[Edit]]:
    """The places where a reading needs too many rare slips, or a rare one that gives no sense."""
    for place in _places(reader, draft):
        cost = _cost(reader, place)
        if cost > _MOST_IN_ONE_PLACE or (
            cost and (_has_nonsense(reader, draft, place) or _quotes_code(reader, place))
        ):
            yield place


def unvouched(bench: Bench, reader: Proofreader, draft: Draft) -> Draft:
    """The far-fetched edits whose statement no published value needs. They only get past an error."""
    trial, found = bench.trial(draft), set[Edit]()
    for place in far_fetched(reader, draft):
        number, seen = place[0].line, reader.proofs[place[0].line].line.text
        text = _STATEMENT.sub(
            lambda each: _NO_STATEMENT if _MARK in each[0] else each[0], _marked(seen, draft, place)
        )
        others = frozenset(edit for edit in draft if edit.line != number or edit.start == NUMBER)
        if bench.trial(others | {Edit(number, 0, len(seen), text)}, trial).found >= trial.found:
            found.update(place)
    return frozenset(found)


def skips(reader: Proofreader, edits: Draft, cost: float, old: Trial, new: Trial) -> bool:
    """Whether a change helps by going round code, rather than by mending it."""
    changed, skipped = {edit.line for edit in edits}, old.reached - new.reached
    gone = {stop.line for stop in old.stops if stop.error} - {stop.line for stop in new.stops} - changed
    if any(line in reader.proofs and not reader.proofs[line].pieces for line in gone):
        return True  # the line is still no BASIC
    if any(line in reader.proofs and reader.finds_fault(line) for line in gone & skipped):
        return True
    is_lost_jump = any(e.text in reader.usage.entries and not reader.usage.pairs[JUMP, e.text] for e in edits)
    goes_round = bool(gone & skipped or (skipped and new.reached <= old.reached))
    return goes_round and cost > _MOST_TO_SKIP and not is_lost_jump


def _places(reader: Proofreader, edits: Iterable[Edit]) -> Iterator[list[Edit]]:
    """The edits in runs that only blanks part."""
    runs: defaultdict[Edit, list[Edit]] = defaultdict(list)
    first = last = None
    for edit in sorted(each for each in edits if each.start != NUMBER):
        seen = reader.proofs[edit.line].line.text
        if not (first and last and last.line == edit.line and not seen[last.end : edit.start].strip(" ")):
            first = edit
        runs[first].append(last := edit)
    yield from runs.values()


def _cost(reader: Proofreader, place: list[Edit]) -> float:
    return sum(reader.rare_slips.get(edit, 0) for edit in place)


def _is_entry(reader: Proofreader, number: int) -> bool:
    """Whether the line may follow an END: a jump names it, or it has a label, or it does nothing."""
    first = [piece.kind for piece in reader.proofs[number].pieces[:1]]
    return bool(reader.usage.pairs[JUMP, str(number)]) or first in (["STRING"], ["REM"], ["DATA"])


def _marked(seen: str, draft: Draft, place: list[Edit]) -> str:
    """The line as the draft has it, with a mark in each statement that this place has a part in."""
    edits = (edit for edit in draft if edit.line == place[0].line and edit.start != NUMBER)
    return edited(seen, (e._replace(text=f"{_MARK}{e.text}{_MARK}") if e in place else e for e in edits))


def _has_nonsense(reader: Proofreader, draft: Draft, place: list[Edit]) -> bool:
    """Whether the statement holds a name that no other line has: a long one, or any after a made-up =."""
    is_made_up = any(
        edit in reader.rare_slips and (edit.text == "=" or (edit.start == edit.end and edit.text.isalpha()))
        for edit in place
    )
    number, usage = place[0].line, reader.usage
    own = usage.names_of[number]
    strange = [name for name in own if usage.names[name] <= own.count(name)]
    strange = [name for name in strange if is_made_up or len(name.rstrip("$(")) > 2]
    statements = _STATEMENT.findall(_marked(reader.proofs[number].line.text, draft, place))
    code = ":".join(each for each in statements if _MARK in each).replace(_MARK, "").replace(" ", "").upper()
    return any(name in code for name in strange)


def _quotes_code(reader: Proofreader, place: list[Edit]) -> bool:
    """Whether quotation marks are supplied or dropped, so that statements become part of a string."""
    seen = reader.proofs[place[0].line].line.text
    return any(
        text.startswith('"')
        and text.count('"') != seen[start:end].count('"')
        and _CODE.search(text if start else ":" + text[1:])
        for _, start, end, text in place
    )
