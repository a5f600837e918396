"""A comparison in words and as data."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from basic.numbers.formatting import plain
from pc1500.notice import Cure, Terms, as_option, counted, listed, printable
from pc1500.port.compare.comparison import Comparison
from pc1500.port.compare.divergence import Held
from pc1500.port.compare.judging import Gap, Judgement
from pc1500.port.compare.pairing import pairs_of
from pc1500.port.compare.running import MOST_ENTERS, Compared
from pc1500.port.compare.transcript import Ending
from pc1500.render.columns import DIFFERENT, side_by_side

WIDTH = 36  # of the tape's narrowest print
MOST_ROWS = 200  # of a run, on the terminal
SHARED_PARSER = (
    "This port was generated from the listing by the machine's own parser. Its agreement is therefore weaker "
    "evidence than that of a port which was written by hand."
)
ROUNDING = (
    "The cause is decimal against binary. The machine keeps ten decimal digits, and Python about sixteen in "
    "binary, where even 0.1 is not exact. When the port is made to round as the machine does, this changes."
)


def account(run: Compared, terms: Terms = as_option) -> Iterator[str]:
    """What is to be said of one run, a sentence or two at a time."""
    judgement = run.judgement
    machine, port = judgement.machine, judgement.port
    if judgement.differences and judgement.differs:
        yield _first_difference(judgement)
    if judgement.drawing_fault:
        yield f"The drawings differ at {judgement.drawing_fault}."
    elif judgement.has_drawing:
        yield "The drawings agree." if port.tape else "The machine also drew, and that was not compared."
    if (
        not judgement.end_alike
        or machine.ending in (Ending.FAILED, Ending.LIMIT, Ending.PRINT)
        or (machine.ending, port.ending) == (Ending.ENDED, Ending.INPUT)
        or not judgement.has_results
    ):
        yield f"The machine: {machine.how}. The port: {port.how}."
    if machine.ending is Ending.PRINT:
        yield f"Only what it shows for the first {MOST_ENTERS:,} ENTERs was compared."
    if found := run.divergence:
        sides = f"the machine {_sets(found.machine)}, and the port {_sets(found.port)}"
        yield f"They first part in line {found.line}, at {found.variable}: {sides}."
    elif judgement.differs and run.terms.script.is_ours and port.ending is not Ending.LIMIT:
        yield "No variable was found to differ before that."
    if run.is_rounding:
        yield ROUNDING
    if (
        not run.terms.script.is_ours
        and judgement.differences
        and judgement.gaps
        and _only_words_differ(judgement)
    ):
        advice = Cure("if they are only labels, give {}", "numbers_only").worded(terms)
        yield f"Only words differ; {advice}." if advice else "Only words differ."
    if judgement.differs and not run.terms.script.is_ours:
        yield f"The script was given: {listed([repr(line) for line in run.typing.lines]) or 'no lines'}."
    if run.is_excused:
        yield "Some numbers differ beyond the last digit, but no more than rounding to ten digits costs."


def _first_difference(judgement: Judgement) -> str:
    i, j = judgement.differences[0]
    ours, theirs = (
        None if at is None else side[at] for side, at in ((judgement.left, i), (judgement.right, j))
    )
    rows = (
        judgement.machine.rows[ours.row] if ours else None,
        judgement.port.rows[theirs.row] if theirs else None,
    )
    line = next((row.line for row in rows if row and row.line), None)
    left, right = (f"has {token.text.strip()!r}" if token else "has nothing" for token in (ours, theirs))
    if rows[0] and rows[1] and rows[1].device not in ("", rows[0].device):
        left, right = f"{left} on the {rows[0].device}", f"{right} on the {rows[1].device}"
    place = f", in line {line}" if line else ""
    return f"At the first difference{place}, the machine {left}, and the port {right}."


def _only_words_differ(judgement: Judgement) -> bool:
    sides = (judgement.left, 0), (judgement.right, 1)
    paired = [{pair[side] for pair in judgement.pairs} for _, side in sides]
    return all(
        at in paired[side] or token.is_optional or not token.number
        for tokens, side in sides
        for at, token in enumerate(tokens)
    )


def _sets(value: Held | None) -> str:
    return "does not set it" if value is None else f"has {_written(value)}"


def _written(value: Held | None) -> str | None:
    if isinstance(value, Decimal):
        return plain(value).decode() if value.is_finite() else str(value)
    return value if value is None else f'"{value}"'


def largest_gap(comparison: Comparison) -> Gap | None:
    return max(
        (gap for _, run in titled_runs(comparison) for gap in run.judgement.gaps),
        key=lambda gap: gap.share,
        default=None,
    )


def summary(comparison: Comparison, terms: Terms = as_option) -> Iterator[str]:
    """What was compared and by what rule. The verdict is the last."""
    script, cases = comparison.terms.script, comparison.cases
    yield str(comparison.terms.rule)
    if comparison.terms.numbers_only:
        yield "Words were not compared."
    elif not script.is_ours:
        yield "A script may reword or omit titles, menus, questions and labels. Those rows are marked ~."
    if script.is_ours:
        yield SHARED_PARSER
    if lines := comparison.unreached:
        yield f"Lines that were never reached, and so not compared: {', '.join(map(str, lines))}."
    if cases:
        count = cases.agreeing + cases.differing + cases.unjudged
        unjudged = f", and {cases.unjudged:,} gave nothing to judge" if cases.unjudged else ""
        tally = f"{cases.agreeing:,} agree and {cases.differing:,} differ{unjudged}"
        yield f"Of {counted(count, 'further case')} with seed {cases.seed}, {tally}."
    if (gap := largest_gap(comparison)) and gap.share:
        whose = " of the machine's number" if gap.machine.number and gap.machine.number.held else ""
        yield f"The largest difference is {gap.share:.1e}{whose}: {gap.machine.text} against {gap.port.text}."
    elif gap:
        yield "The largest difference between two numbers is 0, to the digits that the machine printed."
    yield verdict(comparison, terms)


def verdict(comparison: Comparison, terms: Terms = as_option) -> str:
    judgements = [run.judgement for run in comparison.runs]
    if differing := sum(judgement.differs for judgement in judgements):
        runs = f" in {differing} of {len(judgements)} runs" if len(judgements) > 1 else ""
        return f"The machine and the port DIFFER{runs}."
    if comparison.cases and comparison.cases.differing:
        return "The machine and the port DIFFER on other keys, though they agree on those that were given."
    if any(judgement.machine.ending is Ending.LIMIT for judgement in judgements):
        return "NOT JUDGED: the machine could not finish."
    if not comparison.agrees:
        waits = any(judgement.machine.ending in (Ending.INPUT, Ending.INKEY) for judgement in judgements)
        advice = Cure("give the keys that it waits for with {} and {}", ("keys", "inkey")).worded(terms)
        cure = f"; {advice}" if waits and advice else ""
        return f"NOT JUDGED: the machine printed no result to compare{cure}."
    count = sum(judgement.results for judgement in judgements)
    results = counted(count, "number") if count else "all their output"
    return f"The machine and the port agree: {results} in {counted(len(judgements), 'run')}."


def titled_runs(comparison: Comparison) -> Iterator[tuple[str, Compared]]:
    for number, run in enumerate(comparison.runs, 1):
        yield run.run.title or f"Run {number}", run
    if comparison.cases and (case := comparison.cases.smallest):
        keys = ", ".join(key or "(Enter)" for key in (case.run.start, *case.run.keys))
        yield f"The smallest case that differs: {keys}", case


def to_text(comparison: Comparison) -> str:
    rows: list[str] = []
    for title, run in titled_runs(comparison):
        pairs = pairs_of(run.judgement)
        first = next((at for at, pair in enumerate(pairs) if pair.mark == DIFFERENT), 0)
        start = max(0, min(first - MOST_ROWS // 10, len(pairs) - MOST_ROWS))
        rows += [
            title,
            *side_by_side(pairs[start : start + MOST_ROWS], ("PC-1500", comparison.terms.script.name), WIDTH),
        ]
        if len(pairs) > MOST_ROWS:
            rows.append(
                f"These are rows {start + 1:,} to {start + MOST_ROWS:,} of {len(pairs):,}; all were compared."
            )
        rows += [*account(run), ""]
    return printable("\n".join([*rows, *summary(comparison)]))


def to_record(comparison: Comparison, terms: Terms = as_option) -> dict[str, Any]:
    """The comparison, ready for JSON."""
    cases, gap = comparison.cases, largest_gap(comparison)
    return {
        "listing": comparison.name,
        "port": comparison.terms.script.name,
        "generated": comparison.terms.script.is_ours,
        "agree": comparison.agrees,
        "verdict": verdict(comparison, terms),
        "rule": str(comparison.terms.rule),
        "largest_difference": gap
        and {"relative": min(gap.share, 1e308), "machine": gap.machine.text, "port": gap.port.text},
        "runs": [_run_record(run, terms) for run in comparison.runs],
        "cases": cases
        and cases._asdict()
        | {
            "smallest": cases.smallest and _run_record(cases.smallest, terms),
            "reached": sorted(cases.reached),
        },
        "unreached": comparison.unreached,
    }


def _run_record(run: Compared, terms: Terms) -> dict[str, Any]:
    found, judgement = run.divergence, run.judgement
    return {
        "title": run.run.title,
        "start": run.run.start,
        "keys": list(run.run.keys),
        "inkey": run.run.inkey,
        "agree": judgement.agrees,
        "numbers": judgement.results,
        "rows": [pair._asdict() for pair in pairs_of(judgement)],
        "endings": {"machine": judgement.machine.how, "port": judgement.port.how},
        "divergence": found
        and found._asdict() | {"machine": _written(found.machine), "port": _written(found.port)},
        "decimal_against_binary": run.is_rounding,
        "account": list(account(run, terms)),
    }
