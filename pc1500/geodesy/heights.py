"""How high a table's stations are: which column says so, and in what unit."""

import re

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Table
from pc1500.geodesy.crs import System
from pc1500.notice import Notify, caution, remark, warn
from programs.arrays import Floats

GRADIENT = 0.3086  # mGal a metre: the free-air gradient
METER_HEIGHT = 3  # metres: no tripod is taller
_FEET = re.compile(r"\b(?:feet|ft)\b", re.IGNORECASE)


def height_column(table: Table, note: Notify = warn) -> str:
    """The heading of the height above sea level. A second `Height` is often the meter's own."""
    found = [heading for heading in table.headings("height") if len(headings.parse(heading).word) > 1]
    if len(found) < 2:
        return table.heading("height")
    columns = {h: table.numbers(h, blanks=True, unit=False) * table.factor(h, "height") for h in found}
    ground = [heading for heading in found if np.any(np.abs(columns[heading]) > METER_HEIGHT)] or found
    if any(np.any(np.abs(columns[heading] - columns[ground[0]]) > 0.01) for heading in ground):
        cause = (
            f"{' and '.join(map(repr, ground))} could each be the height above sea level; rename the other"
        )
        raise InputError(cause, table.name, table.header_line)
    for heading in found:
        if heading not in ground:
            size = GRADIENT * np.abs(np.nan_to_num(columns[heading])).max()
            text = (
                f"{ground[0]!r} is the height; {heading!r} is taken for the meter's above the ground, and is "
                f"not used (it is worth up to {size:.3f} mGal)"
            )
            note(remark(text, "two-heights", size=size))
    return ground[0]


def heights(table: Table, system: System | None = None, note: Notify = warn, blanks: bool = False) -> Floats:
    """Metres above sea level. With `blanks`, NaN where there is none."""
    heading = height_column(table, note)
    values = table.numbers(heading, blanks=blanks, unit=False) * table.factor(heading, "height")
    if headings.parse(heading).unit:
        return values
    if system and system.height_unit:
        if system.height_unit != 1:
            note(remark(f"{heading} is in feet, as {system.name} says", "unit"))
        return values * system.height_unit
    signs = [f"line {n} speaks of feet" for n, line in enumerate(table.above, 1) if _FEET.search(line)]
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
