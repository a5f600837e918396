"""Which rows make the run: the 1984 method takes one stretch of time, from a base to a base."""

import datetime
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from pc1500.files import InputError
from pc1500.notice import Cure, Notify, caution, counted, listed, remark
from programs.arrays import Floats

NIGHT = 8  # hours without a reading that end a day's work; in UTC, midnight may fall within it


def choose_day(moments: Floats, stations: Sequence[str], date: datetime.date | None, name: str) -> slice:
    """The rows of the day's work that begins on `date`. `moments` are hours since the calendar's day 0."""
    starts: dict[datetime.date, int] = {}
    for row in [0, *(np.flatnonzero(np.diff(moments) > NIGHT) + 1).tolist()]:
        starts.setdefault(datetime.date.fromordinal(int(moments[row] // 24)), row)
    days = {
        day: slice(*ends)
        for day, ends in zip(starts, pairwise([*starts.values(), len(moments)]), strict=True)
    }
    if date in days or (date is None and len(days) == 1):
        return days[date or next(iter(days))]
    choices = listed([f"{day} ({stations[rows][0]} to {stations[rows][-1]})" for day, rows in days.items()])
    trouble = f"has no day's work that begins on {date}" if date else f"holds {len(days)} days of work"
    raise InputError(trouble, name, cure=Cure("choose with {} from " + choices, "date"), kind="days")


def choose_run(
    known: Mapping[int, float], stations: Sequence[str], loop: int | None, name: str, note: Notify
) -> slice:
    """From the first of the rows whose gravity is `known` to the last, or one `loop` between two of them."""
    bases = sorted(known)
    loops = [(first, last) for first, last in pairwise(bases) if last > first + 1]
    if loop is not None:
        if not 1 <= loop <= len(loops):
            raise InputError(
                f"has {counted(len(loops), 'loop')} from a base to a base, so no loop {loop}", name
            )
        first, last = loops[loop - 1]
        text = f"loop {loop} of {len(loops)} is reduced, from {stations[first]} to {stations[last]}"
        note(remark(text, "loops"))
        return slice(first, last + 1)
    for rows, where in (
        (stations[: bases[0]], "before the first"),
        (stations[bases[-1] + 1 :], "after the last"),
    ):
        if rows:
            text = f"left out {counted(len(rows), 'row')} {where} base, where the drift is unknown"
            cure = Cure("to keep them, give the gravity of more stations with {}", "base")
            note(caution(f"{text}: {listed(rows)}", "left-out", cure=cure))
    if len(loops) > 1:
        cure = Cure("{} reduces one by itself", "loop=N")
        note(remark(f"one steady drift is taken through all {len(loops)} loops", "loops", cure=cure))
    return slice(bases[0], bases[-1] + 1)
