"""A table in memory: its columns by name, in standard units, and copies of it with more."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count, takewhile

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pc1500.files import InputError
from pc1500.formats.tables import cells, columns, headings, missing
from pc1500.formats.tables.columns import GAP
from pc1500.notice import Cure, Notice, Notify, Place, counted, remark, warn
from programs.arrays import Floats

POLE = 10_002_138  # metres of x from the equator
# The dates that spreadsheets and programs put before a time that has none.
NO_DAY = [cells.date(day).toordinal() for day in ["18991230", "18991231", "19000101", "19040101", "19700101"]]
OWN = "own"  # chosen as this, columns are only passed through

Decimals = int | Mapping[str, int] | None


@dataclass(frozen=True, eq=False)
class Table:
    """A header and rows of text. Columns are asked for by name and come back in standard units."""

    name: str
    header: tuple[str, ...]
    columns: tuple[str, ...]  # see columns.py
    lines: Sequence[int]  # the line of the file on which each row began
    header_line: int | None = None
    doubtful: frozenset[int] = frozenset()  # the columns in which 1.234 may mean 1234
    above: tuple[str, ...] = ()  # the lines before the header, where a field book has its settings
    delimiter: str = ","
    chosen: Mapping[str, str] = field(default_factory=dict)  # the heading that the user gave for a name
    comments: Mapping[int, str] = field(default_factory=dict)  # among the rows, by line

    def __len__(self) -> int:
        return len(self.lines)

    def has(self, name: str) -> bool:
        """Whether there is a column of this name, in any of its spellings."""
        return bool(self._matches(name))

    def texts(self, name: str) -> list[str]:
        """The cells of a column."""
        return self.columns[self._index(name)].split(GAP)

    def heading(self, name: str) -> str:
        """How the column of this name is headed in the file."""
        return self.header[self._index(name)]

    def headings(self, name: str) -> list[str]:
        """The heading of every column that could be the known column `name`."""
        return [heading for heading in self.header if self._meaning(heading) == name]

    def parts(self, name: str) -> list[int]:
        """The columns of minutes and of seconds that follow whole degrees under `lon` or `lat`."""
        at = self._index(name)
        if re.search(r"[^-+0-9\0.NSEW ]|\.0*[1-9]", self.columns[at]):
            return []
        following = takewhile(
            lambda pair: headings.is_part(*pair), zip(self.header[at + 1 :], (0, 1), strict=False)
        )
        return [at + 1 + place for _, place in following]

    def constant(self, name: str) -> str | None:
        """The one text that fills a column of settings, if there is such a column."""
        texts = [text.removeprefix("'") for text in self.texts(name)] if self.has(name) else []
        first = next(filter(None, texts), None)
        differs = np.array([text not in ("", first) for text in texts])
        self.refuse(differs, name, f"differs from the {cells.quote(first or '')} above; do not mix the two")
        return first

    def factor(self, heading: str, name: str) -> float:
        """What brings the values under `heading` to the unit in which the known column `name` is kept."""
        try:
            return headings.factor(heading, name)
        except ValueError as error:
            raise InputError(f"column {heading!r} {error}", self.name, self.header_line) from None

    def numbers(self, name: str, *, blanks: bool = False, unit: bool = True) -> Floats:
        """A column in metres, degrees, mGal or hours; one of the user's own, or without `unit`, as it stands.

        An empty cell is refused. With `blanks` it is NaN, as are NA, NaN and dummies such as -9999.
        """
        index = self._index(name)
        heading = self.header[index]
        factor = self.factor(heading, name) if unit and name in headings.COLUMNS else 1
        written = headings.parse(heading).unit
        mark = None if index in self.doubtful else "."
        if name == "time" and written not in headings.DURATION:
            return self._times(written)
        if name in ("lon", "lat"):
            return self._angles(name, written, factor, blanks)
        quick = columns.plain_numbers if mark else None
        values = self._each(name, lambda cell: cells.number(cell, mark), quick, blanks)
        if name in ("x", "y") and unit:
            factor *= headings.direction(heading) or 1
        with np.errstate(over="ignore"):
            values = values * factor
        self.refuse(np.isinf(values), name, "is not a finite number")
        return values

    def coordinates(self) -> tuple[Floats, Floats]:
        """Gauss-Krueger x (northing) and y (easting, with its zone and 500,000), in metres."""
        x, y = self.numbers("x"), self.numbers("y")
        swapped = "x and y look swapped: x is the northing, and y the easting with its zone"
        zoned = (x >= 1e6) & (x < 61e6)
        self.refuse(
            zoned & (np.abs(y) <= POLE) & ((x > POLE) | (y < -5e5)), "x", f"is no northing; {swapped}"
        )
        example = "write the zone first, as in 20585000 for 585000 in zone 20"
        self.refuse(y < 1e6, "y", f"has no zone number; {example}")
        self.refuse(y >= 61e6, "y", "is beyond zone 60")
        self.refuse(np.abs(x) > POLE, "x", "is beyond the pole")
        return x, y

    def complete(
        self, names: Iterable[str], note: Notify = warn, fate: str = "left out", some: bool = True
    ) -> NDArray[np.bool_]:
        """Which rows have a number in each of these columns. The others are counted in a note.

        If there are none, the table is refused, unless `some` is false.
        """
        kept = np.ones(len(self), dtype=bool)
        for name in names if len(self) else ():
            lacking = np.isnan(self.numbers(name, blanks=True, unit=False))
            if some and lacking.all():
                raise self.error(0, f"{name} has no value in any row")
            if (lacking := lacking & kept).any():
                note(self.lack(name, lacking, fate))
            kept &= ~lacking
        if some and not kept.any():
            raise self.error(0, "no row is complete")
        return kept

    def lack(self, name: str, lacking: NDArray[np.bool_], fate: str) -> Notice:
        """A remark that these rows have no value in this column."""
        texts, rows = self.texts(name), np.flatnonzero(lacking)
        kinds = list(dict.fromkeys(cells.quote(texts[row]) if texts[row] else "empty" for row in rows))
        text = (
            f"{counted(len(rows), 'row')} {fate} for want of {self.heading(name)} "
            f"({', '.join(kinds[:5])}), first on line {self.lines[rows[0]]}"
        )
        return remark(text, "no-value", Place(self.name))

    def take(self, rows: ArrayLike) -> "Table":
        """A table of some of the rows, given by number or by a mask. They keep their line numbers."""
        chosen = np.arange(len(self))[np.asarray(rows)]
        if np.array_equal(chosen, np.arange(len(self))):
            return self
        taken = (GAP.join(np.array(column.split(GAP), dtype=object)[chosen]) for column in self.columns)
        return replace(self, columns=tuple(taken), lines=np.asarray(self.lines)[chosen].tolist())

    def choosing(self, column: Mapping[str, str]) -> "Table":
        """The table with these headings for known columns. One may be given with a unit that it lacks.

        `own` takes any number of headings, with commas between them.
        """
        header, chosen, column = list(self.header), dict(self.chosen), dict(column)
        if unknown := column.keys() - {*headings.COLUMNS, OWN}:
            names = ", ".join([*headings.COLUMNS, OWN])
            raise InputError(f"{min(unknown)!r} is no column's name; there are {names}")
        column |= {f"{OWN} {wanted}": wanted for wanted in column.pop(OWN, "").split(",") if wanted}
        for name, wanted in column.items():
            own = self._named(wanted)
            found = own or self._named(headings.parse(wanted).word)
            if len(found) != 1:
                names = ", ".join(map(cells.quote, self.header[:20]))
                cause = f"has {len(found) or 'no'} columns {cells.quote(wanted)} among {names}"
                raise InputError(cause, self.name, self.header_line)
            header[found[0]] = chosen[name] = header[found[0]] if own else wanted
        if len(set(chosen.values())) < len(chosen):
            raise InputError("one column is chosen for two things", self.name)
        return replace(self, header=tuple(header), chosen=chosen)

    def without(self, names: Collection[str]) -> "Table":
        """A table that lacks these known columns, in all their spellings."""
        return replace(self, header=tuple("" if self._meaning(h) in names else h for h in self.header))

    def adding(self, new: Mapping[str, ArrayLike], decimals: Decimals = None, note: Notify = warn) -> "Table":
        """Like `with_columns`, but it replaces only a column of the very same name, and says so."""
        table = self
        for name, values in new.items():
            words = [(headings.parse(heading).word, headings.fold(heading)) for heading in table.header]
            at = next((i for i, pair in enumerate(words) if headings.fold(name) in pair), len(words))
            before, table = table, table._put(at, name, values, decimals)
            if at < len(words) and before.columns[at] != table.columns[at]:
                change = columns.largest_change(before.columns[at], table.columns[at])
                size = f"; its numbers change by up to {change:.10g}" if change else ""
                note(remark(f"the column {before.header[at]} is replaced{size}", "replaced", size=change))
        return table

    def with_columns(self, new: Mapping[str, ArrayLike], decimals: Decimals = None) -> "Table":
        """A copy with columns added, or put in the place of those of the same name.

        `decimals` is for all the numbers or, as a mapping, for each column. NaN is left empty.
        """
        table = self
        for name, values in new.items():
            # A lone letter is too weak a name for its column to be overwritten.
            same = [i for i in table._matches(name) if len(name) == 1 or len(table.header[i]) > 1]
            table = table._put(same[0] if same else len(table.header), name, values, decimals)
        return table

    def _put(self, at: int, name: str, values: ArrayLike, decimals: Decimals) -> "Table":
        places = decimals.get(name) if isinstance(decimals, Mapping) else decimals
        column = columns.spell(np.broadcast_to(values, len(self)), places)
        return replace(
            self,
            header=(*self.header[:at], name, *self.header[at + 1 :]),
            columns=(*self.columns[:at], column, *self.columns[at + 1 :]),
            doubtful=self.doubtful - {at},
        )

    def place(self, row: int) -> Place:
        return Place(self.name, self.lines[row])

    def error(self, row: int, cause: str, cure: Cure | None = None) -> InputError:
        """An error that names the file and the line of this row."""
        return InputError(cause, *self.place(row), cure=cure)

    def refuse(self, wrong: NDArray[np.bool_], name: str, cause: str, cure: Cure | None = None) -> None:
        """Raise at the first row that is `wrong`, quoting its cell in the column `name`."""
        if wrong.any():
            row = int(wrong.argmax())
            raise self.error(row, f"{name} {cells.quote(self.texts(name)[row])} {cause}", cure)

    def refuse_backwards(self, times: Floats) -> None:
        """Raise at the first of these times that is earlier than the one above."""
        hint = "use the 24-hour clock, and past midnight add a date column"
        self.refuse(
            np.append(False, np.diff(times) < 0), "time", f"goes backwards from the row above; {hint}"
        )

    def _each(
        self,
        name: str,
        parse: Callable[[str], float],
        quick: Callable[[str], Floats | None] | None = None,
        blanks: bool = False,
    ) -> Floats:
        """A column read by a function that raises ValueError with a cause; `quick` may take a whole batch."""
        values, parse = np.empty(len(self)), lru_cache(2**17)(parse)  # times and dates repeat
        for start, batch in zip(count(0, columns.BATCH), columns.batches(self.columns[self._index(name)])):
            if quick and (plain := quick(batch)) is not None:
                values[start : start + len(plain)] = plain
                continue
            for row, cell in enumerate(batch.split(GAP), start):
                try:
                    values[row] = np.nan if blanks and missing.is_blank(cell) else parse(cell)
                except ValueError as error:
                    raise self.error(
                        row, f"{name} {cells.quote(cell) + ' ' if cell else ''}{error}"
                    ) from None
        return np.where(missing.dummies(values), np.nan, values) if blanks else values

    def _angles(self, name: str, unit: str, factor: float, blanks: bool) -> Floats:
        packed, hemispheres = unit in headings.PACKED, "EW" if name == "lon" else "NS"
        plain = factor != 1  # radians, or degrees west: the heading has said what a letter or a ° would
        values = self._each(
            name,
            lambda cell: cells.number(cell) if plain else cells.degrees(cell, hemispheres, packed),
            None if packed else columns.plain_numbers,
            blanks,
        )
        for place, at in enumerate(self.parts(name), 1):
            column = replace(
                self, header=(self.header[at],), columns=(self.columns[at],), doubtful=frozenset()
            )
            part = column._each(self.header[at], cells.number, columns.plain_numbers, blanks)
            column.refuse((part < 0) | (part >= 60), self.header[at], "is not from 0 to under 60")
            values = values + np.copysign(part / 60**place, values)
        limit, hint = (360, "") if name == "lon" else (90, "; are lon and lat swapped?")
        self.refuse(np.abs(values) > limit / abs(factor), name, f"is beyond {limit} degrees{hint}")
        return values * factor

    def _times(self, unit: str) -> Floats:
        """Hours from the midnight before the first row."""
        if unit in headings.HOURS and columns.is_plain(column := self.columns[self._index("time")]):
            if re.search(r"\.(?:[6-9]|[0-9]{3})", column):  # these cannot be minutes
                return self._each("time", cells.number)
            cause = "could be hours.minutes or not; head it time (hh.mm) or time (decimal hours)"
            self.refuse(self._each("time", cells.number) % 1 != 0, "time", cause)
        hours = self._each("time", lambda cell: cells.hours(cells.split_moment(cell)[1]), columns.plain_times)
        days = self.days()
        return hours if days is None else hours + 24 * (days - days[0])

    def days(self) -> Floats | None:
        """Each row's date as an ordinal, if a date column or the times give it. Empty means as above."""
        name, days = "time", np.full(len(self), np.nan)
        if self.has("time") and re.search(r"[^\0]{12}", self.columns[self._index("time")]):  # else too short
            days = self._each("time", lambda cell: _ordinal(cells.split_moment(cell)[0]))
        if self.has("date"):
            name, own, days = "date", days, self._each("date", _ordinal)
            cause = f"is not on the day that {self.heading(name)!r} gives; rename that column, or mend it"
            self.refuse((np.abs(own - days) > 0) & ~np.isin(own, NO_DAY), "time", cause)
        given = ~np.isnan(days)
        if not given.any():
            return None
        self.refuse(~given[:1], name, "lacks the date that later rows have")
        filled: Floats = days[given][np.cumsum(given) - 1]
        return filled

    def _meaning(self, heading: str) -> str | None:
        """The known column that a heading stands for. The user's choice comes before any spelling."""
        if given := [name for name, own in self.chosen.items() if own == heading]:
            return given[0]
        if not (name := headings.meaning(heading)) and (name := headings.second_choice(heading)):
            rivals = {name, "x"} if name in ("lon", "lat") else {name}
            if not rivals.isdisjoint(map(headings.meaning, self.header)):
                return None
        return None if name in self.chosen else name

    def _matches(self, name: str) -> list[int]:
        """The columns that answer to a name. Its own spelling comes before others, and lone letters last."""
        if name not in headings.COLUMNS:
            return self._named(name)
        words = [headings.parse(heading).word for heading in self.header]
        known = [i for i, heading in enumerate(self.header) if self._meaning(heading) == name]
        found = [i for i in known if words[i] == name] or [i for i in known if len(words[i]) > 1] or known
        return [i for i in found if not headings.yields(self.header[i])] or found

    def _named(self, name: str) -> list[int]:
        """The columns with this heading: exactly, or else but for its case, or else but for its unit."""
        folded, header = headings.fold(name), list(enumerate(self.header))
        return (
            [i for i, heading in header if heading == name]
            or [i for i, heading in header if headings.fold(heading) == folded]
            or [i for i, heading in header if headings.parse(heading).word == folded]
        )

    def _index(self, name: str) -> int:
        found = self._matches(name)
        if len(found) == 1 or (found and name in ("station", "note")):
            return found[0]
        names = ", ".join(cells.quote(self.header[i]) for i in (found or range(len(self.header)))[:20])
        cause = f"{names} could each be {name}; keep one" if found else f"no column {name} among {names}"
        is_bare = not found and self.header_line is None and self.header == ("x", "y", "height")
        cure = Cure("a file with no header needs {}", "columns") if is_bare else None
        if name in headings.COLUMNS and name not in ("from", "to", "scale") and not is_bare:
            cure = Cure("or name one with {}" if found else "name it with {}", f"column={name}=NAME")
        raise InputError(cause, self.name, self.header_line, cure=cure)


def _ordinal(date: str) -> float:
    return cells.date(date).toordinal() if date else np.nan
