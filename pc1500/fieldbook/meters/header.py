"""What a meter writes above its readings, and which of it is known."""

import re
from collections.abc import Mapping

from pc1500.formats.tables import cells, headings

SERIAL, CLOCK = "serial number", "GMT DIFF."
_SERIALS = ("Instrument S/N", "Instrument Serial Number", "Meter")
# Fields that a layout reads, or that cannot change a reading. They may differ from one block to the next.
_FREE = re.compile(
    r"survey( name)?|client|operator|date|time|created|zone|long|lat|notes?|station|occupation|line"
    r"|.*(software|firmware) ver.*|seismic filter|raw data|auto rejection|cont\. tilt|gravity filter.*"
    r"|date/time source|terrain corr\.|(tide|tidal|level|ocean load|temperature|drift) correction",
    re.I,
)
# The meter has applied these already, so they are harmless as long as they stay the same.
CALIBRATION = re.compile(
    r"g(ref|cal|off).*|gravity (offset|reference)|tilt.*|[xy] (scale|offset|level).*|(sensor )?temp.*|drift.*"
    rf"|tidal model|{SERIAL}|{CLOCK}",
    re.I,
)
_TITLE = re.compile(r"CG-[56][A-Za-z ]*")


def _hours(text: str) -> str:
    """A clock's offset in one spelling, so that 0 and 0.0 are no change."""
    if not re.fullmatch(r"[-+]?[0-9]{1,2}(\.[0-9]*)?", text):
        raise ValueError(f"{CLOCK} {cells.quote(text)} is not a number of hours")
    return f"{float(text):zg}"


class Header(dict[str, str]):
    """The fields and the column headings that the lines with a slash have given so far."""

    def __init__(self) -> None:
        self.columns: tuple[str, ...] = ()
        self.units: dict[str, str] = {}  # where a heading gives one
        self.state: Mapping[str, str] = {}  # all fields but the free ones, as they stand at this line
        self.assumed: dict[str, int] = {}  # what had to be guessed, with the first line that needed it
        self.note = ""  # a CG-5's, since its last reading
        self.last: tuple[int, float, int] | None = None  # an undated CG-5's day count, time and date
        self._is_listing = False  # a CG-6's log names its columns a line each

    def take(self, text: str) -> None:
        key, colon, value = (part.strip(" \t,") for part in text.partition(":"))
        if text.startswith("--") or re.search(r"ALT\.\WGRAV\.", text):
            self.columns = tuple(word.rstrip(".") for word in re.findall(r"[^-.,;\s][^-,;\s]*", text))
        elif re.match(r"Station\W+Date", text):
            self.columns = tuple(map(self._column, re.split(r"\s*[\t,;]\s*| +(?![(\[])", text)))
        elif key == "Column Headers":
            self.columns, self._is_listing = (), True
        elif text and self._is_listing:
            self.columns += (self._column(text),)
        elif not text or _TITLE.fullmatch(text):
            self._is_listing = False
        else:
            self.set(SERIAL if key in _SERIALS else key, value if colon else "")

    def set(self, key: str, value: str) -> None:
        self[key] = value
        if key == CLOCK:
            value = _hours(value)
        if key == "Note":
            self.note = value
        elif key == "Date":
            self.last = None
        elif not _FREE.fullmatch(key) and self.state.get(key) != value:
            self.state = {**self.state, key: value}

    def row(self, values: list[str]) -> dict[str, str]:
        if len(values) != len(self.columns):
            raise ValueError(
                f"this row has {len(values)} cells, and the heading above it {len(self.columns)}"
            )
        return dict(zip(self.columns, values, strict=True))

    def factor(self, column: str, units: Mapping[str, float], usual: str) -> float:
        """What brings a column to metres or mGal, from the unit in its heading or else the `usual` one."""
        unit = self.units.get(column, usual)
        if (factor := units.get(unit) or units.get(unit.removesuffix("s"))) is None:
            raise ValueError(f"{column} is in {unit!r}, which cannot be converted")
        return factor

    def _column(self, heading: str) -> str:
        if heading.startswith("Corrections") or not (
            found := re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", heading)
        ):
            return heading
        self.units[found[1]] = headings.fold(found[2])
        return found[1]
