"""The 44 tables, and a station looked up in them: normal gravity = A + B + C.

A and B follow the book's recipe. C is a reconstruction: the surviving text defines the correction,
but breaks off before it says how the table was laid out.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats, floats
from programs.chen1959.formulas import (
    INTERNATIONAL,
    KILOMETRE,
    Formula,
    interpolated_gravity,
    latitude_at,
    meridian_correction,
)
from programs.chen_gridding.projection import require, to_plane

TABLES = range(1, 45)
SPAN = 100  # kilometres of x to a table
FIRST, LAST = 1800, 6200  # the book's example fixes them: table 16 begins at 3300
B_STEP = 10  # metres
C_STEP = 10  # kilometres, both of x and of y
C_REACH = 3.5  # degrees from the meridian: the zone, and the half degree that it shares with the next


class Table(NamedTuple):
    """One table, in mGal rounded to 0.01 as printed."""

    number: int
    start: int  # its first x, in km
    a: Floats  # at each whole kilometre, both ends included
    k2: float  # mGal/km over the whole table
    b: Floats  # for 0, 10 ... 990 m more
    c: Floats  # a row for each 10 km from the meridian, a column for each 10 km of x


def table(number: int, formula: Formula = INTERNATIONAL) -> Table:
    """One of Chen's tables 1 to 44, by his equations (1) to (3). Each covers 100 km of x, from 1,800 km."""
    if number not in TABLES:
        raise ValueError(f"the book has tables {TABLES[0]} to {TABLES[-1]}, not {number}")
    start = FIRST + SPAN * (number - 1)
    a = _printed(interpolated_gravity(start + np.arange(SPAN + 1), formula))
    k2 = round(float(a[-1] - a[0]) / SPAN, 4)
    b = _printed(k2 * np.arange(0, KILOMETRE, B_STEP) / KILOMETRE)  # equation (3)
    reach = float(to_plane(C_REACH, latitude_at(start), 0)[1]) / KILOMETRE
    east = np.arange(0, reach + C_STEP, C_STEP)
    middles = start + np.arange(C_STEP / 2, SPAN, C_STEP)
    return Table(number, start, a, k2, b, _printed(meridian_correction(middles, east[:, None], formula)))


class Lookup(NamedTuple):
    """What a reader takes from the pages for each station, in mGal."""

    table: Floats  # its number
    a: Floats
    b: Floats
    c: Floats

    @property
    def gravity(self) -> Floats:
        return _printed(self.a + self.b + self.c)


def look_up(x: ArrayLike, east: ArrayLike, formula: Formula = INTERNATIONAL) -> Lookup:
    """Normal gravity by the book's method, at `x` and `east` of the central meridian, both in metres.

    x is rounded to 10 m, and C interpolated between its rows. The tables cover x from 1,800 to 6,200 km, to
    3.5 degrees from the meridian; a point off them raises ValueError.
    """
    x, east = floats(x, east)
    steps = np.floor(x / B_STEP + 0.5)
    covered = (steps >= FIRST * KILOMETRE / B_STEP) & (steps <= LAST * KILOMETRE / B_STEP)
    require(covered, f"the tables cover only x = {FIRST} to {LAST} km")
    kilometres, remainders = np.divmod(steps.astype(int), KILOMETRE // B_STEP)
    numbers = np.minimum((kilometres - FIRST) // SPAN + 1, TABLES[-1])
    rows = np.abs(east) / (C_STEP * KILOMETRE)
    books = [table(int(number), formula) for number in np.unique(numbers)]
    last_rows = np.array([len(book.c) - 1 for book in books])[np.searchsorted(np.unique(numbers), numbers)]
    require(rows <= last_rows, f"table C reaches only {C_REACH} degrees from the central meridian")
    a, b, c = (np.empty(x.shape) for _ in range(3))
    for book in books:
        here = numbers == book.number
        entry = kilometres[here] - book.start
        a[here], b[here] = book.a[entry], book.b[remainders[here]]
        column = np.minimum(entry, SPAN - 1) // C_STEP
        row = np.minimum(rows[here].astype(int), len(book.c) - 2)
        near, far = book.c[row, column], book.c[row + 1, column]
        c[here] = _printed(near + (far - near) * (rows[here] - row))
    return Lookup(np.asarray(numbers, dtype=float), a, b, c)


def _printed(gravity: Floats) -> Floats:
    """To 0.01 mGal with halves going up, as by hand. The inner rounding clears binary noise from a half."""
    return np.asarray(np.floor(np.round(gravity * 100, 6) + 0.5) / 100)
