"""A meter's file, line by line: its own lines are told from the user's, and each row becomes a reading."""

import re
from typing import NamedTuple

from pc1500.fieldbook.meters import layouts
from pc1500.fieldbook.meters.header import Header
from pc1500.fieldbook.meters.layouts import Reading
from pc1500.files import InputError
from pc1500.formats.tables import cells, headings
from pc1500.formats.tables.delimited import HEADER_WITHIN

MOST_LINES = 500_000
_TIME = r"[0-9]{1,2}:[0-9]{2}:[0-9]{2}"
# The first line of each meter's file: a title, a heading or, if it has lost both, a row.
_CG5_ROW = rf"\s*([-0-9.]+\s+){{11}}{_TIME}\s+[0-9.]+\s+[-0-9.]+(\s+[0-9/]+)?\s*$"
_CG5_SHEET = r"(\w+[,;\t]){2,3}ALT\.[,;\t]GRAV\.[,;\t].*TERRAIN[,;\t]DATE\s*$"  # its heading in a spreadsheet
_CG6_ROW = rf"[^\t,]{{1,40}}[\t,][0-9-]{{10}}[\t,]{_TIME}([\t,][-0-9.]+){{20}}[\t,][01]{{1,5}}\s*$"
_BURRIS_ROW = rf".{{1,80}}[ ,\t][0-9]{{4}}/[0-9]{{1,2}}/[0-9]{{1,2}}[ ,\t]+{_TIME}([ ,\t]+[-0-9.]+){{11}}"
_OPENINGS = {
    "CG-5": rf"/[\s,]*CG-5\b|/?-+(LINE|LAT)-|{_CG5_SHEET}|{_CG5_ROW}",
    "CG-6": rf"/[\s,;]*CG-6\b|(/|(?=.*Corrections\[))Station\W+Date\W+Time\W+CorrGrav|{_CG6_ROW}",
    "Burris": rf"Station( ID)?,.*,ObsG,|{_BURRIS_ROW}",
}
_BURRIS_WORDS = "date time obsg dial feedback tide level temp beam height elev lat lon"


class MeterFile(NamedTuple):
    meter: str
    readings: list[Reading]
    preamble: list[str]  # the lines that a user has put before the meter's own
    comments: dict[int, str]  # the lines that begin with #, among them readings that are struck out
    assumed: dict[str, int]  # what had to be guessed, by the first line that needed it
    cut: int | None  # the last line, if the file ends in the middle of it


def read_meter(text: str, name: str) -> MeterFile | None:
    """The readings in a meter's file; None if the text is no such file."""
    if not (found := _recognise(text[:100_000].split("\n")[:HEADER_WITHIN])):
        return None
    meter, start = found
    if text.count("\n") > MOST_LINES:
        raise InputError(f"has more than the limit of {MOST_LINES:,} lines for a meter's file", name)
    lines, header = [line.strip() for line in text.rstrip().split("\n")], Header()
    readings, comments, cut = list[Reading](), {}, None
    for number, line in enumerate(lines[start:], start + 1):
        try:
            if re.match(rf"/|-+(LINE|LAT)-|{_CG5_SHEET}|Station\W+Date\W+Time\W+CorrGrav", line):
                header.take(line.removeprefix("/").strip(" \t,;"))
            elif line.startswith("#"):
                comments[number] = line.lstrip("# ")
            elif re.match(r"Station( ID)?[,\s]+(Obs|Op|Ser|Met)", line):
                _take_burris_heading(line, header)
            elif line.strip(",;") and not re.match(r"Line\s+[-0-9.]+ ?[NSEW]?$", line):
                if number == len(lines) and readings and _is_cut(line, lines[readings[-1].line - 1], text):
                    cut = number
                    continue
                if not header.columns and meter != "Burris":
                    _assume_heading(meter, lines[number - 1 :], header, number)
                readings.append(layouts.PARSERS[meter](number, line, header))
        except KeyError as error:
            raise InputError(f"no heading above this row gives its {error}", name, number) from None
        except (ValueError, OverflowError) as error:
            raise InputError(str(error), name, number) from None
    if not readings:
        raise InputError(f"is a {meter} file with no readings", name)
    return MeterFile(meter, readings, text.split("\n", start)[:start], comments, header.assumed, cut)


def _recognise(lines: list[str]) -> tuple[str, int] | None:
    """The meter, and the first of its own lines."""
    for start, line in enumerate(lines):
        for meter, opening in _OPENINGS.items():
            if re.match(opening, line):
                while start and lines[start - 1].startswith("/"):
                    start -= 1
                return meter, start
        if {"time", "reading"} <= {headings.meaning(cell) for cell in re.split(r"[,;|\s]", line)[:40]}:
            break  # the header of an ordinary book
    return None


def _is_cut(line: str, before: str, text: str) -> bool:
    """Whether the last row has fewer cells than the row before, or ends within its last cell."""
    own, whole = layouts.split(line), layouts.split(before)
    if len(own) != len(whole):
        return len(own) < len(whole)
    return not text[-1].isspace() and own[-1] != whole[-1] and whole[-1].startswith(own[-1])


def _assume_heading(meter: str, lines: list[str], header: Header, number: int) -> None:
    """A CG-5's first two columns are a line and a station if they are whole, or can be no position."""
    if meter == "CG-6":
        header.columns, said = tuple(layouts.CG6.split()), "its usual columns"
    else:
        rows = [line.split() for line in lines if re.match(r"[-0-9.]+\s+[-0-9.]+\s", line)]
        pairs = [(float(row[0]), float(row[1])) for row in rows]
        are_angles = all(abs(lat) <= 90 and abs(lon) <= 360 for lat, lon in pairs) and any(
            lat % 1 and lon % 1 for lat, lon in pairs
        )
        first = ("LAT", "LONG") if are_angles else ("LINE", "STATION")
        is_dated = "/" in lines[0]
        header.columns = (*first, *layouts.CG5.split()[: None if is_dated else -1])
        said = f"its usual columns, from {' and '.join(first)} on,"
    header.assumed[f"the file has no heading, so {said} are taken"] = number


def _take_burris_heading(line: str, header: Header) -> None:
    """Its columns are read by their order, so a heading must not gainsay that. It may give their units."""
    own = line.split(",")
    start = next((at for at, heading in enumerate(own) if "date" in heading.lower()), len(own))
    for heading, word, name in zip(own[start:], _BURRIS_WORDS.split(), layouts.BURRIS.split(), strict=False):
        if word not in (folded := headings.fold(heading)) and any(
            map(folded.startswith, _BURRIS_WORDS.split())
        ):
            raise ValueError(f"has {cells.quote(heading)} where a Burris file has its {name}")
        if unit := headings.parse(heading).unit:
            header.units[name] = unit
