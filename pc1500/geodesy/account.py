"""Accounting for a table's columns: which were taken for what, and which others could bear on a result.

A column that a command does not use may be a second source for a quantity that is used, and the two are then
compared. It may qualify such a quantity, as minutes or a feedback do, and is then named unless it can change
nothing. It may be known to be harmless. Or it is not understood, and is named if it holds numbers.
"""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import cells, headings, missing
from pc1500.formats.tables.columns import BATCH, GAP, batches, is_plain
from pc1500.formats.tables.table import Table
from pc1500.formats.tables.topics import FEET, MISHAP, topic
from pc1500.geodesy.crs import METRES_PER_DEGREE, System
from pc1500.geodesy.heights import GRADIENT, METER_HEIGHT, SAME_HEIGHT, height_column, height_unit
from pc1500.geodesy.metres import plane_columns
from pc1500.geodesy.positions import NORTHWARD
from pc1500.notice import Cure, Notice, Notify, Place, caution, ignore, listed, remark, warn
from programs.arrays import Floats

EARTHS_GRAVITY = (970_000.0, 990_000.0)  # mGal
TIDE_RATE = 0.06  # mGal an hour: the fastest that the tide changes
# For each quantity: its unit, the difference within which two sources agree, and the mGal to one unit.
QUANTITIES = {
    "height": ("m", SAME_HEIGHT, GRADIENT),
    "lat": ("degrees", 0.0005, NORTHWARD * METRES_PER_DEGREE),
    "lon": ("degrees", 0.0005, None),
    "x": ("m", 50, NORTHWARD),
    "y": ("m", 50, None),
    "time": ("h", 0.17, TIDE_RATE),
    "reading": ("divisions", 0.005, None),
    "gravity": ("mGal", 0.005, 1),
}
POSITION = ("lat", "lon", "x", "y")
# For each kind of qualifier: the quantities that it bears on, and the doubt that it raises.
QUALIFIERS = {
    "part": (
        ("lat", "lon", "time"),
        "if it holds minutes, seconds or a sign, write them in one cell with the rest",
    ),
    "addend": (("reading",), "unless the readings include it, add it to them"),
    "correction": (("reading", "gravity"), "unless it has been made already, make it first"),
    "instrument_height": (("reading",), "unless the readings allow for it, bring them down to the marks"),
    "factor": (("reading",), "if it is the meter's, make it the scale value"),
    "meter": (("reading",), "two meters' readings cannot share one run"),
    "summer_time": (("time",), "see that the clock's offset allows for it"),
    "geoid": (("height",), "if the heights are above the ellipsoid, bring them to sea level"),
    "datum": (("height", *POSITION), "heights must be above sea level, and positions in the system named"),
    "unit": (("height", "x", "y", "gravity", "reading"), "put each unit in its heading, as in height (ft)"),
    "flag": (tuple(QUANTITIES), "put # before any row that is not to count"),
}
_CANCELLING = ("addend", "instrument_height", "meter", "flag")  # one value in every row changes nothing
NEAR = 0.05  # of a value, within which another column's in every row is taken for a second source
_TELLING = {
    "height": rf"ell?ipsoid|\b(in|en) ({FEET})|(?<![^\0])({FEET})(?![^\0])",
    "gravity": r"potsdam",
    "time": r"(?<![^\0])p\.?m\.?(?![^\0])",
    "reading": MISHAP,
}
_USUAL_DATUM = re.compile(
    r"wgs|nad83|etrs|itrf|gda|cgcs|grs80|igsn|navd|ngvd|egm|a?msl|ortho|beijing|bj54|krass?ov|北京|黄海"
)


def taken_for(table: Table, roles: Collection[str], system: System | None = None) -> dict[str, str]:
    """The heading that is read for each of these quantities, as far as the table has them."""
    used = {}
    for role in filter(table.has, roles):
        if role == "height":
            used[role] = height_column(table, ignore)
        elif role in ("x", "y") and system and (pair := plane_columns(table)):
            used[role] = next(heading for heading in pair if heading in table.headings(role))
        else:
            used[role] = table.heading(role)
    return used


def described(table: Table, used: Mapping[str, str], system: System | None = None) -> dict[str, str]:
    """Each quantity's heading with the unit in which it was read. A position's two are given together."""
    words = {role: _with_unit(table, role, heading, system) for role, heading in used.items()}
    pairs = [[words.pop(role) for role in pair if role in words] for pair in (("x", "y"), ("lon", "lat"))]
    both = [re.sub(r"( \(.*\))( and .*\1)$", r"\2", " and ".join(pair)) for pair in pairs if pair]  # one unit
    return words | ({"position": " against ".join(both)} if both else {})


def tell_columns(words: Mapping[str, str], note: Notify, table: Table | None = None) -> None:
    """The one line that says what was taken for what, and which of the `table`'s headings tell nothing.

    It is no matter for a Python warning.
    """
    text = "took " + ", ".join(f"{role} = {text}" for role, text in words.items())
    if table and (
        passed := [h for h in table.header if h and not topic(h) and h not in table.chosen.values()]
    ):
        text += f"; passed through {listed(list(map(cells.quote, passed)))}"
    if note is not warn:
        note(remark(text, "columns"))


def check_unused(table: Table, used: Mapping[str, str], note: Notify, scale: float | None = None) -> None:
    """Caution for each column beside the `used` ones that could change a result. `scale` is the readings'."""
    spent = {table.header.index(heading) for heading in used.values()}
    spent.update(at for role in ("lon", "lat") if len(table.headings(role)) == 1 for at in table.parts(role))
    first = tuple(next(batches(column)) for column in table.columns)  # enough to tell a column's kind by
    sample = replace(table, columns=first, lines=table.lines[:BATCH])
    unknown = []
    for at, heading in enumerate(table.header):
        if at in spent or heading in table.chosen.values():
            continue
        column, kind, notice = _alone(table, at), topic(heading), None
        if kind == "correction" and table.has("reading"):
            kind = "addend"  # it goes with the readings, from which any gravity was worked out
        if kind in (None, "gravity") and kind not in used and (numbers := _measured(sample, at)) is not None:
            kind = _copied(sample, used, numbers) or kind
            if kind is None and _may_bear(sample, used, numbers):
                unknown.append(heading)
        if kind in used and kind in QUANTITIES and kind not in table.chosen:
            with suppress(InputError):  # it holds no such quantity, or is in a unit of some other
                notice = _compare(table, used[kind], column, heading, kind, scale)
        elif kind in QUALIFIERS and not used.keys().isdisjoint(QUALIFIERS[kind][0]):
            notice = _qualify(column, heading, kind)
        if notice := notice or _by_its_words(table, used, column, heading, kind):
            note(notice)
    if unknown:
        names = listed(list(map(cells.quote, unknown)))
        text = f"the numbers under {names} are not understood, and are not used"
        cure = Cure(
            "if they have no bearing on the results, say so with {}", f"column=own={','.join(unknown)}"
        )
        note(caution(text, "unknown", Place(table.name), cure=cure))
    if "time" in used:
        _check_decimal_times(table, used["time"], note)


def _with_unit(table: Table, role: str, heading: str, system: System | None) -> str:
    if role in ("lon", "lat") and (parts := table.parts(role)):
        return " + ".join([heading, *(table.header[at] for at in parts)])
    if headings.parse(heading).unit or role not in QUANTITIES:
        return heading
    unit = QUANTITIES[role][0]
    if role == "time":
        unit = "h.mm" if re.fullmatch(r"[0-9]{1,2}([.,][0-9]*)?", table.texts("time")[0]) else "h:mm"
    elif role == "height" and system:
        size = height_unit(heading, system)
        unit = ("m" if abs(size) == 1 else system.height_unit_name) + (", downwards" if size < 0 else "")
    elif system and role in (POSITION if system.is_geographic else ("x", "y")) and system.unit != 1:
        unit = system.unit_name
    return f"{heading} ({unit})"


def _alone(table: Table, at: int) -> Table:
    """One column under the heading `it`, which no other column can then answer to."""
    return replace(table, header=("it",), columns=(table.columns[at],), doubtful=frozenset(), chosen={})


def _values(column: Table, heading: str, role: str) -> Floats:
    """A lone column as the quantity `role`, in that quantity's usual unit."""
    unit = headings.parse(heading).unit
    named = replace(column, header=(f"{role} ({unit})" if unit in headings.COLUMNS[role][1] else role,))
    return named.numbers(role, blanks=True)


def _measured(table: Table, at: int) -> Floats | None:
    """A column's numbers. None if it is mostly words or empty, holds only zeros, or counts the rows."""
    texts = table.columns[at].split(GAP)
    numbers = np.array([float(next(iter(cells.as_numbers(text).values()), "nan")) for text in texts])
    is_words = 2 * np.isfinite(numbers).sum() < sum(not missing.is_blank(text) for text in texts)
    is_count = len(numbers) > 2 and np.all(np.diff(numbers) == 1)
    return None if is_words or is_count or not np.nan_to_num(numbers).any() else numbers


def _copied(table: Table, used: Mapping[str, str], theirs: Floats) -> str | None:
    """The quantity of which these numbers are a near copy."""
    for role in filter(used.__contains__, ("height", "reading", "gravity")):
        ours = table.numbers(used[role], blanks=True, unit=False)
        if np.all((np.abs(theirs - ours) < NEAR * np.abs(ours))[~np.isnan(theirs)]):
            return role
    return None


def _may_bear(table: Table, used: Mapping[str, str], numbers: Floats) -> bool:
    """Any number may be a term of a height, a reading or gravity. Beside whole degrees, it may be minutes."""
    angles = (table.columns[table.header.index(used[role])] for role in ("lon", "lat") if role in used)
    is_whole = any(not re.search(r"[^-0-9\0]", column) for column in angles)
    return bool(used.keys() & {"height", "reading", "gravity"} or (is_whole and np.nanmax(numbers) < 60))


def _by_its_words(
    table: Table, used: Mapping[str, str], column: Table, heading: str, kind: str | None
) -> Notice | None:
    """A cell may say what no heading does, as a remark of `tare` or `height in feet`."""
    if kind in QUALIFIERS or kind == "harmless" or is_plain(column.columns[0]):
        return None
    for role in filter(_TELLING.__contains__, used):
        is_said = role == "height" and headings.LENGTH.get(headings.parse(used[role]).unit, 1) != 1
        if not is_said and (found := re.search(_TELLING[role], column.columns[0], re.IGNORECASE)):
            row = column.columns[0].count(GAP, 0, found.end())
            text = (
                f"{cells.quote(column.texts('it')[row])} under {cells.quote(heading)} may bear on the {role}"
            )
            return caution(f"{text}, and is not used", "unused", table.place(row))
    return None


def _compare(
    table: Table, first: str, column: Table, heading: str, role: str, scale: float | None
) -> Notice | None:
    unit, tolerance, mgal = QUANTITIES[role]
    own = _alone(table, table.header.index(first))
    theirs = _values(column, heading, role)
    if role == "gravity" and not np.any((theirs > EARTHS_GRAVITY[0]) & (theirs < EARTHS_GRAVITY[1])):
        return None  # a reading or an anomaly
    is_named = role == "height" and heading in table.headings(role) and len(headings.parse(heading).word) > 1
    if is_named and not np.any(np.abs(theirs) > METER_HEIGHT):
        return None  # height_column has said that it is the meter's
    apart = theirs - _values(own, first, role)
    if np.isnan(apart).all():
        return None
    if role in ("time", "reading"):  # another clock or another zero changes nothing
        apart = apart - apart[np.isfinite(apart)][0]
    if role in ("time", "lon"):
        turn = 24 if role == "time" else 360
        apart = (apart + turn / 2) % turn - turn / 2
    row = int(np.nanargmax(np.abs(apart)))
    if (most := abs(float(apart[row]))) <= tolerance:
        return None
    mgal = scale if role == "reading" else mgal
    size = abs(most * mgal) if mgal else None
    text = f"{first!r} is taken for the {role}, but {heading!r} differs from it by up to {most:.6g} {unit}"
    if size is not None and role != "gravity":
        text += f", or {size:.3f} mGal"
    cure = Cure("say which is right, as with {}", f"column={role}={heading}")
    return caution(text, "two-sources", table.place(row), size, cure)


def _qualify(column: Table, heading: str, kind: str) -> Notice | None:
    texts = dict.fromkeys(column.texts("it"))
    filled = [text for text in texts if not missing.is_blank(text) or (kind == "part" and text == "-")]
    numbers = np.array([float(cells.as_numbers(text).get(".", "nan")) for text in filled])
    if not filled or _is_inert(kind, filled, numbers, len(texts) == 1):
        return None
    size, unit = None, headings.parse(heading).unit
    if np.isfinite(numbers).all():
        spread = float(np.ptp(numbers if len(filled) == len(texts) else np.append(numbers, 0)))
        if kind in _CANCELLING and not spread:
            return None
        if kind in ("addend", "correction") and unit in headings.GRAVITY:
            size = (spread if kind == "addend" else np.abs(numbers).max()) * headings.GRAVITY[unit]
        elif kind in ("instrument_height", "geoid"):
            metres = np.abs(numbers).max() if kind == "geoid" else spread
            size = GRADIENT * metres * headings.LENGTH.get(unit, 1)
    holds = "varies" if len(texts) > 1 else f"holds {cells.quote(filled[0])}"
    worth = "" if size is None else f", though it is worth up to {size:.3f} mGal"
    text = f"the column {cells.quote(heading)} {holds} and is not used{worth}"
    return caution(text, "unused", Place(column.name), size, Cure(QUALIFIERS[kind][1]))


def _is_inert(kind: str, filled: list[str], numbers: Floats, is_constant: bool) -> bool:
    """Whether a qualifier's cells say only what is assumed anyway."""
    words = [headings.fold(text) for text in filled]
    if kind == "unit":  # words that vary and are no units may be units of rock
        units = headings.LATITUDE | headings.DIVISIONS | headings.LENGTH | headings.GRAVITY
        return all(units.get(word, 0 if is_constant else 1) == 1 for word in words)
    if kind == "datum":
        return all(map(_USUAL_DATUM.match, words))
    if kind == "summer_time":
        return set(words) <= {"0", "n", "no", "false"}
    if kind in _CANCELLING:
        return is_constant
    return "-" not in filled and bool(
        np.isnan(numbers).all() or np.all(numbers == (1 if kind == "factor" else 0))
    )


def _check_decimal_times(table: Table, heading: str, note: Notify) -> None:
    """The machine's 13.01 has two decimals. Times such as 9.5 and 11.25 look more like decimal hours."""
    texts, form = table.texts("time"), re.compile(r"[0-9]{1,2}(?:\.[0-9]{0,2})?")
    is_stated = headings.parse(heading).unit in (*headings.DURATION, "hhmm", "hmm", "hhmmss", "hmmss")
    if is_stated or not all(map(form.fullmatch, texts)):
        return
    fractions = {text.partition(".")[2]: row for row, text in enumerate(texts) if float(text) % 1}
    if fractions and all(len(fraction) == 1 or fraction in ("25", "50") for fraction in fractions):
        fraction, row = max(fractions.items())
        cell = texts[row]
        text = f"times are read as hours.minutes, so {cell} is {cell.partition('.')[0]}:{fraction:0<2}"
        cure = Cure("head the column time (decimal hours) if they are not, or time (h.mm) if they are")
        note(caution(text, "clock", table.place(row), cure=cure))
