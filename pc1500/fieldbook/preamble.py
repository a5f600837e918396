"""The lines above a table's header, for a step that does not read it as a whole field book."""

from dataclasses import replace
from typing import Any

import numpy as np

from pc1500.fieldbook import segments, settings
from pc1500.fieldbook.settings import SETTINGS, Settings
from pc1500.files import InputError
from pc1500.formats.tables import cells, headings
from pc1500.formats.tables.table import Table
from pc1500.notice import Cure, Notify, caution, ignore


def settings_as_columns(table: Table) -> Table:
    """The table with the settings above its header as columns, so that it stays a field book in a pipe."""
    try:
        block, lines = segments.scale_block(table.above, table.delimiter, table.name)
    except InputError:
        return table
    new: dict[str, Any] = {"scale": segments.to_cell(block)} if block else {}
    present = {headings.meaning(heading, SETTINGS) for heading in table.header if len(heading) > 1}
    is_dated = table.has("time") and bool(cells.split_moment(table.texts("time")[0][:40] or "0")[0])
    preamble = settings.read_preamble(lines, table.delimiter)
    if preamble.bases and table.has("station") and not table.has(settings.KNOWN):
        new[settings.KNOWN] = [preamble.bases.get(station, np.nan) for station in table.texts("station")]
    for name, heading, text, _ in preamble.settings:
        unit = headings.parse(heading).unit
        if name not in present and not (name == "date" and is_dated):
            new[f"{name} ({unit})" if unit else name] = text
    return table.with_columns(new) if table.has("reading") else table


def name_unread(table: Table, note: Notify) -> None:
    """Name the lines above the header that look like settings, and that no column will carry on."""
    lines = segments.scale_block(table.above, table.delimiter, table.name)[1]
    preamble = settings.read_preamble(lines, table.delimiter)
    unread = dict(preamble.unused)
    if not table.has("reading"):  # only a field book has settings
        unread |= {s.line: f"{s.heading}, {s.text}" for s in preamble.settings if s.line}

    settings.name_unused(unread, table.name, note)
    settings.name_comments(table.comments, table.name, note)


def stated_density(table: Table, note: Notify) -> tuple[Table, float | None]:
    """The density that a line gives, or a book's column; and the table with that line marked as read."""
    found = settings.read_preamble(table.above, table.delimiter).settings
    if is_book := table.has("reading"):
        found += settings.in_columns(table, ignore)
    found = [setting for setting in found if setting.name == "density"]
    if not found and table.has("density"):
        cure = Cure("give {} to set the rock's", "density")
        note(caution("the column density is not used", "unused", cure=cure))
    try:
        density = Settings(found, {}, table.name, note).get("density", settings.density)
    except InputError as error:  # a remark, such as a rock's name
        note(caution(f"{error.cause}, and is not used", "unused", error.notice.place))
        density = None
    read = () if is_book else [setting.line for setting in found]  # a book's settings are carried on
    above = tuple("#" if number in read else line for number, line in enumerate(table.above, 1))
    return replace(table, above=above), density
