"""From a file to one day's rows and the settings above them, and which of those rows are bases."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from pc1500.fieldbook import clock, scales, settings
from pc1500.fieldbook.meters import MeterFile
from pc1500.fieldbook.occupations import occupations
from pc1500.fieldbook.places import place_columns
from pc1500.fieldbook.runs import choose_day, some
from pc1500.fieldbook.settings import Above, Settings
from pc1500.formats.tables import cells
from pc1500.formats.tables.delimited import BLANKS, find_layout, first_lines, split_line
from pc1500.formats.tables.notes import Note, unheard, warn
from pc1500.formats.tables.table import Table, table_of
from programs.fan_scale.table import ScaleTable


def hand_book(text: str, name: str) -> tuple[Table, Above, ScaleTable | None]:
    layout = find_layout(text, name)
    lines = first_lines(text, name)[: layout.line]
    has_units_row = bool(lines) and split_line(lines[-1].lstrip("#"), layout.delimiter) != layout.header
    block, lines = scales.scale_block(lines[: -1 - has_units_row], layout.delimiter, name)
    above = settings.read_above(lines, layout.delimiter)
    numbers = (cells.readings(s.text) for s in above.settings if s.name in ("scale", "g_start", "g_end"))
    marks = {mark for marks in numbers if len(marks) == 1 for mark in marks}
    return table_of(text, name, layout, marks), above, block


def meter_day(
    meter: MeterFile, name: str, options: dict[str, object], note: Note
) -> tuple[Table, Above, None]:
    above = settings.read_above(meter.above, "," if "," in "".join(meter.above) else BLANKS)
    date = Settings(above.settings, options, name, unheard).get("date", lambda s: cells.date(s.text))
    _forget(above, "date")
    options.pop("date", None)
    return occupations(meter, name, date, note), above, None


def chosen_day(table: Table, above: Above, options: dict[str, object]) -> Table:
    """In a book whose rows have dates, the option `date` chooses among them."""
    if "date" not in options or (days := table.days()) is None:
        return table
    wanted = Settings([], {"date": options.pop("date")}, table.name, warn).get(
        "date", lambda s: cells.date(s.text)
    )
    names = station_names(table)
    rows = range(len(table))[choose_day(24 * days[0] + clock.clock_hours(table), names, wanted, table.name)]
    whole = Settings(above.settings, {}, table.name, warn)
    for key, row in (("g_start", 0), ("g_end", len(table) - 1)):  # these belong to the whole book's ends
        if row not in rows and (value := whole.get(key, settings.gravity)):
            above.bases.setdefault(names[row], value)
            _forget(above, key)
    _forget(above, "date", "day")
    return table.take(rows)


def _forget(above: Above, *names: str) -> None:
    above.settings[:] = [setting for setting in above.settings if setting.name not in names]


def station_names(table: Table) -> list[str]:
    given = table.texts("station") if table.has("station") else [""] * len(table)
    return [station or str(row) for row, station in enumerate(given)]


def complete_rows(table: Table, has_places: bool, note: Note) -> NDArray[np.bool_]:
    """A point that lacks a value is left out."""
    wanted = ["reading", *(place_columns(table) if has_places else ())]
    for name in wanted:
        gaps = np.isnan(table.numbers(name, blanks=True, unit=False))
        gaps[1:-1] = False
        table.refuse(gaps, name, "is no value, and a base needs one")
    return table.complete(wanted, lambda remark: note(f"warning: {remark}"))


def known_rows(
    names: list[str], chosen: Settings, own: Mapping[str, float], given: Mapping[str, float], note: Note
) -> tuple[dict[int, float], dict[str, float]]:
    """Gravity at each row that is a base, and the named bases: the book's `own`, and options `given`.

    `g_start` and `g_end` hold wherever their stations recur.
    """
    bases, ends = {**own, **given}, {}
    for key, row in (("g_end", len(names) - 1), ("g_start", 0)):
        if not (value := chosen.get(key, settings.gravity)):
            continue
        name, setting = names[row], chosen.given[key]
        if bases.get(name, value) != value:
            if (setting.line is None) == (name in given):  # neither is an option, or both are
                raise chosen.error(setting, f"is not the {bases[name]} of the base {name}")
            value = bases[name] = given.get(name, value)
            note(f"the option's {value} overrides the book's own gravity for {name}")
        ends[row] = value
    if absent := [name for name in bases if name not in names]:
        note(f"warning: no row is at the base {some(absent)}, which is therefore not used")
    by_name = {**bases, **{names[row]: value for row, value in ends.items()}}
    return {row: by_name[name] for row, name in enumerate(names) if name in by_name} | ends, bases
