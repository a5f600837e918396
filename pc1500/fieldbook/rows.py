"""From a file to one day's rows and the settings above them, and which of those rows are bases."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from pc1500.fieldbook import clock, segments, settings
from pc1500.fieldbook.meters.file import MeterFile
from pc1500.fieldbook.meters.occupations import Day, occupations
from pc1500.fieldbook.places import HEIGHTS, one_form, place_columns, surveyed_in
from pc1500.fieldbook.runs import choose_day
from pc1500.fieldbook.settings import Preamble, Settings
from pc1500.formats.tables import cells, missing
from pc1500.formats.tables.delimited import BLANKS, find_layout, first_lines, split_line
from pc1500.formats.tables.table import Table, table_of
from pc1500.notice import Cure, Level, Notify, caution, ignore, listed, remark, warn
from programs.fan_scale.table import ScaleTable


def hand_book(text: str, name: str, column: Mapping[str, str]) -> tuple[Table, Preamble, ScaleTable | None]:
    layout = find_layout(text, name, column.values())
    lines = first_lines(text, name)[: layout.line]
    has_units_row = bool(lines) and split_line(lines[-1].lstrip("#"), layout.delimiter) != layout.header
    block, lines = segments.scale_block(lines[: -2 if has_units_row else -1], layout.delimiter, name)
    preamble = settings.read_preamble(lines, layout.delimiter)
    numbers = (cells.as_numbers(s.text) for s in preamble.settings if s.name in ("scale", "g_start", "g_end"))
    marks = {mark for marks in numbers if len(marks) == 1 for mark in marks}
    return table_of(text, name, layout, marks).choosing(column), preamble, block


def meter_day(
    meter: MeterFile,
    name: str,
    options: dict[str, object],
    column: Mapping[str, str],
    bases: Mapping[str, float],
    stations: Table | None,
    note: Notify,
) -> tuple[Day, Preamble]:
    preamble = settings.read_preamble(meter.preamble, "," if "," in "".join(meter.preamble) else BLANKS)
    date = Settings(preamble.settings, options, name, ignore).get("date", lambda s: cells.date(s.text))
    _forget(preamble, "date")
    options.pop("date", None)
    known = {*bases, *preamble.bases, *(stations.texts("station") if stations else ())}
    return occupations(meter, name, date, column, known, surveyed_in(stations), note), preamble


def chosen_day(table: Table, preamble: Preamble, options: dict[str, object]) -> Table:
    """In a book whose rows have dates, the option `date` chooses among them."""
    if "date" not in options or (days := table.days()) is None:
        return table
    wanted = Settings([], {"date": options.pop("date")}, table.name, warn).get(
        "date", lambda s: cells.date(s.text)
    )
    names = station_names(table)
    rows = range(len(table))[choose_day(24 * days[0] + clock.clock_hours(table), names, wanted, table.name)]
    whole = Settings(preamble.settings, {}, table.name, warn)
    for key, row in (("g_start", 0), ("g_end", len(table) - 1)):  # these belong to the whole book's ends
        if row not in rows and (value := whole.get(key, settings.gravity)):
            preamble.bases.setdefault(names[row], value)
            _forget(preamble, key)
    _forget(preamble, "date", "day")
    return table.take(rows)


def _forget(preamble: Preamble, *names: str) -> None:
    preamble.settings[:] = [setting for setting in preamble.settings if setting.name not in names]


def station_names(table: Table) -> list[str]:
    given = table.texts("station") if table.has("station") else [""] * len(table)
    return [one_form(station) or str(row) for row, station in enumerate(given)]


def near_names(names: list[str]) -> list[str]:
    """Spellings that differ only in their case or their blanks, such as `'BASE' and 'Base'`."""
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings["".join(name.casefold().split())].append(name)
    return [" and ".join(map(cells.quote, own)) for own in spellings.values() if len(own) > 1]


def complete_rows(table: Table, has_places: bool, note: Notify) -> NDArray[np.bool_]:
    """A point that lacks a value is left out. A reading or a height that only may be a dummy is kept."""
    wanted = ["reading", *(place_columns(table) if has_places else ())]
    kept = np.ones(len(table), dtype=bool)
    for name in wanted:
        gaps, texts = np.isnan(table.numbers(name, blanks=True, unit=False)), table.texts(name)
        for row in np.flatnonzero(gaps).tolist():
            if _could_be_real(name, texts[row]):
                gaps[row], text = False, f"{name} {texts[row]} is used, though it looks like a dummy"
                note(caution(text, "dummy", table.place(row), cure=Cure("if it is one, empty its cell")))
        table.refuse(
            gaps & np.isin(np.arange(len(table)), [0, len(table) - 1]),
            name,
            "is no value, and a base needs one",
        )
        if (gaps := gaps & kept).any():
            note(table.lack(name, gaps, "left out").changed(level=Level.CAUTION))
        kept &= ~gaps
    return kept


def _could_be_real(name: str, cell: str) -> bool:
    value = float(cells.as_numbers(cell).get(".", "nan"))
    is_height = name not in ("x", "y", "lon", "lat") and HEIGHTS[0] <= value <= HEIGHTS[1]
    return missing.could_be_real(value) and (name == "reading" or is_height)


def known_rows(
    names: list[str], chosen: Settings, own: Mapping[str, float], given: Mapping[str, float], note: Notify
) -> tuple[dict[int, float], dict[str, float]]:
    """Gravity at each row that is a base, and the named bases: the book's `own`, and options `given`.

    `g_start` and `g_end` hold wherever their stations recur.
    """
    own, given = ({one_form(name): value for name, value in part.items()} for part in (own, given))
    bases, ends = {**own, **given}, {}
    for key, row in (("g_end", len(names) - 1), ("g_start", 0)):
        if not (value := chosen.get(key, settings.gravity)):
            continue
        name, setting = names[row], chosen.given[key]
        if bases.get(name, value) != value:
            if (setting.line is None) == (name in given):  # neither is an option, or both are
                raise chosen.error(setting, f"is not the {bases[name]} of the base {name}")
            value = bases[name] = given.get(name, value)
            note(remark(f"the option's {value} overrides the book's own gravity for {name}", "override"))
        ends[row] = value
    if absent := [name for name in bases if name not in names]:
        note(caution(f"no row is at the base {listed(absent)}, which is therefore not used", "bases"))
    by_name = {**bases, **{names[row]: value for row, value in ends.items()}}
    return {row: by_name[name] for row, name in enumerate(names) if name in by_name} | ends, bases
