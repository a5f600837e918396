"""Each row of the machine's beside the row of the port's that answers it."""

from collections import Counter

from pc1500.operator.record import Device
from pc1500.port.compare.judging import Judgement
from pc1500.port.compare.tokens import Token
from pc1500.port.compare.transcript import Ending, Row
from pc1500.render.columns import CLOSE, DIFFERENT, SAME, Pair

_WORST_FIRST = DIFFERENT, CLOSE, SAME
_MOST_REPEATS = 2  # of a menu or a result that is shown over and over


def pairs_of(judgement: Judgement) -> list[Pair]:
    left, right = judgement.left, judgement.right
    machine, port = judgement.machine.rows, judgement.port.rows
    left_marks = _marks(left, {i for i, _ in judgement.pairs})
    right_marks = _marks(right, {j for _, j in judgement.pairs})
    for a, b in judgement.pairs:
        if left[a].text != right[b].text:
            left_marks.setdefault(left[a].row, CLOSE)
    beside = [*judgement.pairs, *judgement.differences]
    links = sorted({(left[a].row, right[b].row) for a, b in beside if a is not None and b is not None})
    pairs: list[Pair] = []
    i = j = 0  # the rows that come next
    for a, b in [*links, (len(machine), len(port))]:
        for at in range(i, a):
            pairs.append(
                Pair(_text(machine[at]), "", SAME if machine[at].is_asking else left_marks.get(at, SAME))
            )
        pairs += (Pair("", _text(port[at]), right_marks.get(at, SAME)) for at in range(j, b))
        if a < len(machine) and (a >= i or b >= j):
            mark = min(left_marks.get(a, SAME), right_marks.get(b, SAME), key=_WORST_FIRST.index)
            pairs.append(Pair(_text(machine[a]) if a >= i else "", _text(port[b]) if b >= j else "", mark))
        i, j = max(i, a + 1), max(j, b + 1)
    if judgement.machine.ending in (Ending.INKEY, Ending.PRINT):
        counts = Counter(pair.machine or pair.port for pair in pairs)
        while (
            pairs
            and pairs[-1].mark != DIFFERENT
            and counts[text := pairs[-1].machine or pairs[-1].port] > _MOST_REPEATS
        ):
            counts[text] -= 1
            pairs.pop()
    return pairs


def _marks(tokens: list[Token], paired: set[int]) -> dict[int, str]:
    """For each row that has a token without a partner."""
    said = {tokens[at] for at in paired if tokens[at].is_optional}  # a label stands in several places
    marks: dict[int, str] = {}
    for at, token in enumerate(tokens):
        if at not in paired and token not in said and marks.get(token.row) != DIFFERENT:
            marks[token.row] = CLOSE if token.is_optional else DIFFERENT
    return marks


def _text(row: Row) -> str:
    return f"> {row.text}" if row.device == Device.ANSWER else (row.text + row.hidden).rstrip()
