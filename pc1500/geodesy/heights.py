"""How high a table's stations are: which column says so, and in what unit."""

import re
from dataclasses import replace

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Table
from pc1500.formats.tables.topics import FEET
from pc1500.geodesy.crs import System
from pc1500.notice import Cure, Notify, caution, ignore, remark, warn
from programs.arrays import Floats

GRADIENT = 0.3086  # mGal a metre: the free-air gradient
METER_HEIGHT = 3  # metres: no tripod is taller
SAME_HEIGHT = 0.05  # metres between two that agree, as after rounding in feet


def height_column(table: Table, note: Notify = warn) -> str:
    """The heading of the height above sea level. A second `Height` is often the meter's own."""
    table = _without_patchy(table)
    found = [heading for heading in table.headings("height") if len(headings.parse(heading).word) > 1]
    if len(found) < 2:
        return table.heading("height")
    columns = {h: _metres(table, h) for h in found}
    ground = [heading for heading in found if _is_ground(table, heading)] or found
    plain = [heading for heading in ground if not headings.yields(heading)]
    taken = (plain or ground)[0]
    if any(np.any(np.abs(columns[heading] - columns[taken]) > SAME_HEIGHT) for heading in plain):
        cause = f"{' and '.join(map(repr, plain))} could each be the height above sea level; rename the other"
        cure = Cure("or give {}", f"column=height={taken}")
        raise InputError(cause, table.name, table.header_line, cure=cure, kind="two-heights")
    for heading in found:
        if heading not in ground:
            size = GRADIENT * np.abs(np.nan_to_num(columns[heading])).max()
            text = (
                f"{taken!r} is the height; {heading!r} is taken for the meter's above the ground, and is "
                f"not used (it is worth up to {size:.3f} mGal)"
            )
            note(remark(text, "two-heights", size=size))
    return taken


def preferring_height(table: Table, note: Notify) -> Table:
    """Of two heights that differ, choose the one that is headed just `height`, as stored books expect."""
    try:
        height_column(table, ignore)
        return table
    except InputError as error:
        if error.notice.kind != "two-heights" or "height" not in table.header:
            return table  # it is refused when its heights are needed
    gaps = {h: np.nan_to_num(_metres(table, h) - _metres(table, "height")) for h in table.headings("height")}
    gap, other = max((float(np.abs(gap).max()), heading) for heading, gap in gaps.items())
    text = f"'height' is used, but {other!r} differs from it by up to {gap:g} m, or {GRADIENT * gap:.3f} mGal"
    cure = Cure("to use that, give {}", f"column=height={other}")
    note(caution(text, "two-heights", size=GRADIENT * gap, cure=cure))
    return table.choosing({"height": "height"})


def _metres(table: Table, heading: str) -> Floats:
    return table.numbers(heading, blanks=True, unit=False) * table.factor(heading, "height")


def _without_patchy(table: Table) -> Table:
    """A column such as Elev_MSL, filled in for only a few stations, does not displace a full one."""
    found = table.headings("height")
    patchy = {h for h in found if headings.yields(h) and len(found) > 1 and _share(table, h) < 0.5}
    if not any(_is_ground(table, heading) for heading in found if patchy and heading not in patchy):
        return table
    return replace(table, header=tuple("" if heading in patchy else heading for heading in table.header))


def _share(table: Table, heading: str) -> float:
    """Of the cells under a heading, those that hold a number."""
    return sum(text[-1:].isdigit() for text in table.texts(heading)) / len(table)


def _is_ground(table: Table, heading: str) -> bool:
    return bool(np.any(np.abs(_metres(table, heading)) > METER_HEIGHT))


def height_unit(heading: str, system: System) -> float:
    """The metres upwards that the system makes of a unit under this heading. Its own words come first."""
    word, unit = headings.parse(heading)
    size = 1 if unit in headings.LENGTH else system.height_unit or 1
    says_up = headings.meaning(heading) == "height" and word != "z"
    return -size if system.counts_down and not says_up else size


def heights(table: Table, system: System | None = None, note: Notify = warn, blanks: bool = False) -> Floats:
    """Metres above sea level. With `blanks`, NaN where there is none."""
    heading = height_column(table, note)
    values = table.numbers(heading, blanks=blanks, unit=False) * table.factor(heading, "height")
    if system and system.is_ellipsoidal:
        text = f"{system.name} has heights above the ellipsoid, and they are taken as above sea level"
        note(caution(f"{text}; each metre between the two is {GRADIENT:.2f} mGal", "datum"))
    if system and system.counts_down and height_unit(heading, system) > 0:
        size = 2 * GRADIENT * np.abs(np.nan_to_num(values)).max()
        text = f"{heading} is taken upwards, though {system.name} counts down, which is up to {size:.1f} mGal"
        note(caution(text, "axes", size=size, cure=Cure("if it holds depths, head it z")))
    if headings.parse(heading).unit in headings.LENGTH or (system and system.height_unit):
        if system and abs(height_unit(heading, system)) != 1:
            note(
                remark(
                    f"{heading} is counted by the {system.height_unit_name}, as {system.name} says", "unit"
                )
            )
        return values * height_unit(heading, system) if system else values
    signs = [
        f"line {n} speaks of feet" for n, line in enumerate(table.above, 1) if re.search(FEET, line.lower())
    ]
    if system and not (system.is_geographic or system.unit == 1):
        signs.append(f"{system.name} counts by the {system.unit_name}")
    if signs:
        size = GRADIENT * (1 - headings.LENGTH["ft"]) * np.abs(np.nan_to_num(values)).max()
        fix = f"head it `{heading} (ft)`; the free-air term changes by up to {size:.1f} mGal"
        note(
            caution(
                f"{heading} is taken as metres, though {signs[-1]}. If it is in feet, {fix}",
                "unit",
                size=size,
            )
        )
    return values
