"""The tables and appendices as pages of text, each within 80 columns and 60 lines."""

from collections.abc import Iterable

import numpy as np

from programs.chen1959.formulas import (
    INTERNATIONAL,
    MINUTES,
    STEP,
    Formula,
    gradient,
    latitude_at,
    normal_gravity,
)
from programs.chen1959.tables import B_STEP, C_STEP, SPAN, table

SOUTH, NORTH = 16, 56  # the latitudes of the title
PAGE_ROWS = 50


def table_pages(number: int, formula: Formula = INTERNATIONAL) -> list[str]:
    """One of the tables 1 to 44, in mGal, as two pages: A with B, then C."""
    book = table(number, formula)
    end = book.start + SPAN
    south, north = (degrees_and_minutes(float(latitude_at(x))) for x in (book.start, end))
    title = f"NORMAL GRAVITY, TABLE {number}: x = {book.start} to {end} km ({south} to {north} N)"
    heading = [title, _credit(formula), ""]
    first = [
        f"{number}-A  On the central meridian at whole kilometres of x, mGal",
        _row("x km", [f"+{unit}" for unit in range(5)], "", 12),
        *(_row(book.start + at, book.a[at : at + 5], ".2f", 12) for at in range(0, SPAN + 1, 5)),
        "",
        f"{number}-B  To add for the remaining metres of x, mGal (K2 = {book.k2:.4f} mGal/km)",
        _row("m", [f"+{B_STEP * unit}" for unit in range(10)], "", 7),
        *(_row(B_STEP * at, book.b[at : at + 10], ".2f", 7) for at in range(0, len(book.b), 10)),
    ]
    second = [
        f"{number}-C  To add for the distance y east or west of the central meridian, mGal",
        "A reconstruction: the book defines this correction, but its own layout is lost.",
        f"Each column serves the {C_STEP} km of x that begin at its heading. Interpolate in y.",
        "",
        _row("y km", range(book.start, end, C_STEP), "", 7),
        *(_row(C_STEP * at, row, "z.2f", 7) for at, row in enumerate(book.c)),
    ]
    return [_page(heading + first), _page(heading + second)]


def appendix_pages(number: int, formula: Formula = INTERNATIONAL, minutes: int = STEP) -> list[str]:
    """Appendix 1, gravity in mGal, or 2, K in mGal/km: from 16 to 56 degrees, every 10 `minutes` or 1."""
    if number not in (1, 2) or minutes not in (1, STEP):
        raise ValueError(f"the appendices are 1 and 2, at steps of 1 or {STEP} minutes")
    parallels = np.arange(SOUTH * MINUTES, NORTH * MINUTES + 1, minutes) / MINUTES
    if number == 1:
        title, values, style = "NORMAL GRAVITY BY LATITUDE, mGal", normal_gravity(parallels, formula), ".3f"
    else:
        title = f"K FROM EACH PARALLEL TO THE NEXT, {minutes}' NORTH OF IT, mGal/km"
        values, style = gradient(parallels[:-1], formula, minutes), ".5f"
    across = 6 if minutes == STEP else 5
    columns = _row("latitude", [f"+{minutes * unit}'" for unit in range(across)], "", 12)
    rows = [
        _row(degrees_and_minutes(parallels[at]), values[at : at + across], style, 12)
        for at in range(0, len(values), across)
    ]
    heading = [f"APPENDIX {number}: {title}", _credit(formula), "", columns]
    return [_page(heading + rows[at : at + PAGE_ROWS]) for at in range(0, len(rows), PAGE_ROWS)]


def degrees_and_minutes(latitude: float) -> str:
    degrees, minutes = divmod(round(latitude * MINUTES), MINUTES)
    return f"{degrees}°{minutes:02}'"


def _credit(formula: Formula) -> str:
    return f"After Chen Douhui (1959). {formula.name} formula, Krassovsky ellipsoid."


def _row(label: object, cells: Iterable[object], style: str, width: int) -> str:
    return f"{label:>8}" + "".join(format(cell, style).rjust(width) for cell in cells)


def _page(lines: list[str]) -> str:
    return "\n".join(lines) + "\n"
