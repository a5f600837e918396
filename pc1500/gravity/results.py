"""A field book's results, from the port: as a table or as data, with all that must be said of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from pc1500.fieldbook.book import FieldBook
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Table, make_table
from pc1500.geodesy.metres import ZONE_COLUMN
from pc1500.geodesy.positions import CRS_COLUMN
from pc1500.gravity.checks import checks, closure, tide_misfit
from pc1500.gravity.shortfalls import POINTS, Shortfalls
from pc1500.notice import Cure, Notice, as_notice, caution, remark
from pc1500.survey import provenance
from pc1500.survey.formulas import normal_gravity
from programs.ma1984 import TEXT, Coefficients, reduce_survey, slab_attraction
from programs.ma1984.reduction import DENSITY, TERRAIN_RADIUS

FORMULA = "helmert"
EXACT = ("free_air_exact", "bouguer_exact")
# For CSV, well past what the formulas are good for: 0.01 mm, and 0.001 microgal.
DECIMALS = {"lon": 10, "lat": 10} | dict.fromkeys(
    ("tide", "drift", "gravity", FORMULA, "free_air", "bouguer", *EXACT), 6
)
KEPT = "book_"  # before a heading of the book's that would clash with one of ours


class Results:
    """The port's reduction, with the book's own density and radius. With `has_machine`, a tape has 1984's."""

    def __init__(self, book: FieldBook, coefficients: Coefficients = TEXT, has_machine: bool = False) -> None:
        self.book, self._has_machine = book, has_machine
        self.density = DENSITY if book.density is None else book.density
        self.radius = book.terrain_radius or TERRAIN_RADIUS
        self.reduction = reduce_survey(book.survey, coefficients, self.density, self.radius)
        self._exact = Shortfalls(book.survey, self.reduction, self.density, self.radius)

    @cached_property
    def remarks(self) -> list[Notice]:
        """The cautions; then what was taken for what, and how the run closes."""
        notes = map(as_notice, self.book.notes)
        found = [*notes, *self._slab(), *checks(self.book, self.reduction), *self._exact.remarks()]
        return sorted(found, key=lambda notice: (-notice.level, notice.kind != "columns"))

    @cached_property
    def columns(self) -> dict[str, Any]:
        """The results for the points between the bases."""
        survey, sites, exact = self.book.survey, self.book.sites, self._exact
        every = {"station": np.array(survey.station, dtype=object), "x": survey.x, "y": survey.y}
        every |= {"height": survey.height, **self.reduction._asdict()}
        if sites and sites.are_angles_known:
            every |= {"lon": sites.lon, "lat": sites.lat}
        # `survey normal` adds a column of that name, by the formula of 1930 unless told otherwise.
        columns = {FORMULA if name == "normal" else name: column[POINTS] for name, column in every.items()}
        if exact.are_large:
            columns |= zip(EXACT, (exact.free_air, exact.bouguer), strict=True)
        return columns

    def table(self) -> tuple[Table, list[Notice]]:
        """The results, then the book's other columns; and a remark if any of those had to be renamed."""
        ours, own, sites = dict(self.columns), self._own_columns, self.book.sites
        if sites and sites.crs:  # the book's own metres stay, and a second pair would be ambiguous
            del ours["x"], ours["y"]
        table = make_table(ours, DECIMALS)
        taken = {*ours, provenance.FORMULA, provenance.DENSITY, CRS_COLUMN, ZONE_COLUMN}
        clashes = [heading for heading in own.header if _clashes(heading, taken)]
        header = (KEPT + heading if heading in clashes else heading for heading in own.header)
        table = replace(table, header=(*table.header, *header), columns=table.columns + own.columns)
        if sites and sites.crs:
            table = table.with_columns({CRS_COLUMN: sites.crs})
        renamed = ", ".join(f"{heading} as {KEPT}{heading}" for heading in clashes)
        remarks = [remark(f"the table keeps the book's {renamed}", "renamed")] if clashes else []
        return provenance.record(table, FORMULA, self.density), remarks

    def as_data(self) -> dict[str, Any]:
        """All of it, ready for JSON."""
        rows = zip(*(column.tolist() for column in self.columns.values()), strict=True)
        stations = [dict(zip(self.columns, row, strict=True)) for row in rows]
        own = self._own_columns
        for station, *cells in zip(stations, *(column.split("\0") for column in own.columns), strict=True):
            station["book"] = dict(zip(own.header, cells, strict=True))
        misclosure, rate = closure(self.book, self.reduction)
        return {
            "stations": stations,
            "utc_offset": self.book.utc_offset,
            "formula": FORMULA,
            "density": self.density,
            "terrain_radius": self.radius,
            "misclosure": misclosure,
            "drift_rate": rate,
            "meter_tide_rms": tide_misfit(self.book, self.reduction),
            "cautions": [
                {"kind": r.kind, "text": r.worded(), "size": r.size} for r in self.remarks if r.is_caution
            ],
        }

    @cached_property
    def _own_columns(self) -> Table:
        """The book's columns for the points, but for those that the results already give."""
        table, sites = self.book.table, self.book.sites
        if table is None or sites is None:
            return Table("", (), (), ())
        given = [*sites.used, *([table.heading("station")] if table.has("station") else [])]
        table = table.take(range(1, len(table) - 1))
        if sites.crs:
            given.append(CRS_COLUMN)  # it is written anew
        kept = [i for i, heading in enumerate(table.header) if heading not in given]
        header, columns = (tuple(part[i] for i in kept) for part in (table.header, table.columns))
        return replace(table, header=header, columns=columns)

    def _slab(self) -> Iterator[Notice]:
        used = f"a density of {self.density:g} g/cm3 out to {self.radius:g} m"
        shift = self.reduction.normal[0] - normal_gravity(self.reduction.lat[:1], "grs80")[0]
        formula = f"Helmert's normal gravity of 1901 (with GRS80 they would change by {shift:+.1f} mGal)"
        if not self._has_machine or (self.density, self.radius) == (DENSITY, TERRAIN_RADIUS):
            yield remark(f"the anomalies take {formula}, and {used}", "method")
        else:
            yield remark(f"the anomalies take {formula}", "method")
            survey = self.book.survey
            change = (
                slab_attraction(survey.height) - slab_attraction(survey.height, self.density, self.radius)
            )[POINTS]
            row = int(np.abs(change).argmax())
            text = (
                f"the BASIC program has {DENSITY} and {TERRAIN_RADIUS:g} m built in, so both tapes keep "
                f"those. With {used}, GB changes by up to {change[row]:+.3f} mGal, to "
                f"{self.columns['bouguer'][row]:.3f} at station {survey.station[row + 1]}"
            )
            cure = Cure("{}, {} and {} give these values", ("csv", "json", "port_only"))
            yield caution(text, "density", size=abs(change[row]), cure=cure)


def _clashes(heading: str, taken: set[str]) -> bool:
    """Whether a later step could take this column for one of ours. A lone letter yields to a full name."""
    word, meaning = headings.parse(heading).word, headings.meaning(heading)
    if meaning in taken and meaning != "station" and (len(word) > 1 or word == meaning):
        return True
    return any(headings.fold(name) in (word, headings.fold(heading)) for name in taken)
