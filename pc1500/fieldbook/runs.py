"""Which rows make the run: the 1984 method takes one stretch of time, from a base to a base."""

import datetime
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables.notes import Note, counted
from programs.arrays import Floats

NIGHT = 8  # hours without a reading that end a day's work; in UTC, midnight may fall within it
MOST_NAMED = 12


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
    choices = some([f"{day} ({stations[rows][0]} to {stations[rows][-1]})" for day, rows in days.items()])
    trouble = f"has no day's work that begins on {date}" if date else f"holds {len(days)} days of work"
    raise InputError(f"{trouble}; choose with --date from {choices}", name)


def choose_run(
    known: Mapping[int, float], stations: Sequence[str], loop: int | None, name: str, note: Note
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
        note(f"loop {loop} of {len(loops)} is reduced, from {stations[first]} to {stations[last]}")
        return slice(first, last + 1)
    for rows, where in (
        (stations[: bases[0]], "before the first"),
        (stations[bases[-1] + 1 :], "after the last"),
    ):
        if rows:
            note(
                f"warning: left out {counted(len(rows), 'row')} {where} base, where the drift is "
                f"unknown: {some(rows)}. To keep them, give the gravity of more stations with --base"
            )
    if len(loops) > 1:
        note(f"one steady drift is taken through all {len(loops)} loops; --loop N reduces one by itself")
    return slice(bases[0], bases[-1] + 1)


def some(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + f" and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
