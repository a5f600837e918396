"""A field book's settings: the lines above its header, columns that repeat them, and options."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from pc1500.files import InputError
from pc1500.formats.tables import cells, headings, missing
from pc1500.formats.tables.delimited import BLANKS, split_line
from pc1500.formats.tables.table import Table
from pc1500.formats.tables.topics import WEIGHTY
from pc1500.geodesy.account import EARTHS_GRAVITY
from pc1500.notice import Cure, Level, Notice, Notify, Place, as_option, caution, remark
from programs.arrays import Floats

# The size of a density tells which unit it is in.
DENSITY_UNITS = dict.fromkeys(
    ["g/cm3", "g/cc", "gcm3", "t/m3", "kg/m3", "克/厘米3", "克/立方厘米", "г/см3"], 1.0
)
# The listing's prompts and the paper's words serve as names too.
SETTINGS: headings.Vocabulary = {
    "date": ("surveydate 日期 观测日期", {}),
    "year": ("年", {}),
    "month": ("mon 月", {}),
    "day": ("日", {}),
    "scale": ("r k scalevalue scalefactor 格值", headings.SCALE),
    "g_start": ("g1 startgravity 早基 早基点 早基点重力值 早基点绝对重力值", headings.GRAVITY),
    "g_end": ("g2 endgravity 晚基 晚基点 晚基点重力值 晚基点绝对重力值", headings.GRAVITY),
    "density": ("bouguerdensity reductiondensity slabdensity rho ρ σ 密度 中间层密度", DENSITY_UNITS),
    "terrain_radius": ("", headings.LENGTH),
    "utc_offset": ("timezone tz 时区", {}),
    "start_time": ("", {}),
    "crs": ("epsg", {}),
}
OPTIONAL = ("density", "terrain_radius", "utc_offset", "start_time", "crs")
_NEVER_FREE = ("density", "密度", "timezone", "时区")
EXAMPLES = {"date": "1981-11-03", "scale": "0.09711", "g_start": "979844.157", "g_end": "979858.595"}

BASE = re.compile(r"base[\s,;:=|]+(.+?)[\s,;:=|]+(9[78][0-9]{4}(?:[.,][0-9]+)?)[\s,;|]*", re.IGNORECASE)
SENTENCE = 10  # words: a longer line is prose
KNOWN = "known_gravity"  # a column that stands for `base` lines

Value = TypeVar("Value")


class Setting(NamedTuple):
    name: str
    heading: str
    text: str
    line: int | None  # None for an option


class Preamble(NamedTuple):
    """What the lines above a header hold."""

    settings: list[Setting]
    bases: dict[str, float]  # known gravity, by station
    unused: dict[int, str]  # by line


def read_preamble(lines: Sequence[str], delimiter: str) -> Preamble:
    """`name,value`, `name: value` and `name = value` lines, or a row of names over a row of values."""
    rows = [[cell for cell in split_line(line.lstrip("# "), delimiter) if cell] for line in lines] + [[]]
    preamble, used = Preamble([], {}, {}), set()
    for number, (row, below) in enumerate(pairwise(rows), 1):
        names = [headings.meaning(cell, SETTINGS) for cell in row[:30]]
        text = (" " if delimiter == BLANKS else ", ").join(row)
        if number in used or not row:
            continue
        if base := BASE.fullmatch(text[: 2 * cells.LONGEST]):
            preamble.bases[base[1]] = float(base[2].replace(",", "."))
            continue
        if len(row) > 1 and all(names) and len(below) == len(row):
            pairs, number = list(zip(row, below, strict=True)), number + 1
        elif len(row) > 1 and names[0]:
            pairs = [(row[0], (" " if delimiter == BLANKS else ", ").join(row[1:]).lstrip(":=： "))]
        else:
            pairs = re.findall(r"^([^:=：]+)[:=：] *(.+)", text)
            pairs = pairs or re.findall(r"^(\D{2,40}) ([-+]?[0-9][0-9.:-]*(?: \S+)?)$", text)
        for heading, value in pairs:
            if name := headings.meaning(heading, SETTINGS):
                preamble.settings.append(Setting(name, heading, value, number))
                used.add(number)
        if number not in used and (pairs or (len(row) > 1 and delimiter != BLANKS) or WEIGHTY.search(text)):
            preamble.unused[number] = text
    return preamble


def name_unused(unused: Mapping[int, str], file: str | None, note: Notify) -> None:
    for line, text in unused.items():
        has_value = re.fullmatch(r"\D{1,40}[,:=： ] ?[-+]?[0-9]+[.,][0-9]+\D{0,12}", text)
        if not re.fullmatch(r"N\W+[0-9]+", text):  # the listing's prompt for the number of rows
            is_weighty = bool(has_value or (WEIGHTY.search(text) and len(text.split()) <= SENTENCE))
            level = Level.CAUTION if is_weighty else Level.REMARK
            note(Notice(f"{cells.quote(text)} is not used", level, "unused", Place(file, line)))


def name_comments(comments: Mapping[int, str], file: str, note: Notify) -> None:
    """A comment among the rows may say that something has changed from there on."""
    for line, text in comments.items():
        if WEIGHTY.search(text):
            note(caution(f"the comment {cells.quote(text)} is not used", "unused", Place(file, line)))


def in_columns(table: Table, note: Notify) -> Iterable[Setting]:
    """A flat export repeats the settings in every row, or fills them in once."""
    for heading in table.header:
        name = headings.meaning(heading, SETTINGS)
        if name and name != "date" and len(heading) > 1:
            texts = [text.removeprefix("'") for text in table.texts(heading)]
            firsts = dict(zip(reversed(texts), reversed(table.lines), strict=True))
            filled = (first for first in reversed(firsts.items()) if not missing.is_blank(first[0]))
            found = [Setting(name, heading, text, line) for text, line in filled]
            if len(found) > 1 and (name == "density" or _was_free(found[0])):
                text = f"the column {cells.quote(heading)} varies, so it is no setting and is not used"
                note(
                    Notice(
                        text, Level.REMARK if name in ("density", "start_time") else Level.CAUTION, "unused"
                    )
                )
            else:
                yield from found


def numbers_if_any(table: Table, name: str, note: Notify, blanks: bool = False) -> Floats | None:
    """A column that a book can do without. None if it is not there, or holds something else."""
    try:
        return table.numbers(name, blanks=blanks) if table.has(name) else None
    except InputError as error:
        note(caution(f"{error.cause}; so that column is not used", "unused", error.notice.place))
        return None


def bases_in_column(table: Table, note: Notify) -> dict[str, float]:
    """The stations that have a value of the Earth's gravity under `known_gravity`."""
    is_there = KNOWN in table.header and table.has("station")
    if not is_there or (values := numbers_if_any(table, KNOWN, note, blanks=True)) is None:
        return {}
    pairs = zip(table.texts("station"), values.tolist(), strict=True)
    return {name: value for name, value in pairs if EARTHS_GRAVITY[0] < value < EARTHS_GRAVITY[1]}


class Settings:
    """The settings in force. An option overrides the book, and the book may not contradict itself."""

    def __init__(
        self, found: Iterable[Setting], options: Mapping[str, object], file: str, note: Notify
    ) -> None:
        self.file = file
        self.given: dict[str, Setting] = {}
        for setting in found:
            first = self.given.setdefault(setting.name, setting)
            if first.text != setting.text:
                error = self.error(setting, f"differs from the {first.name} on line {first.line}")
                if setting.heading == first.heading or not _was_free(setting):
                    raise error
                note(caution(f"{error.cause}, and is not used", "unused", error.notice.place))
        for name, value in options.items():
            if name not in SETTINGS:
                raise InputError(f"{name!r} is no setting; there are {', '.join(SETTINGS)}")
            if (own := self.given.get(name)) and own.text != str(value):
                text = f"the given {name} {value} overrides the {cells.quote(own.text)} on line {own.line}"
                note(remark(text, "override"))
            self.given[name] = Setting(name, name, str(value), None)

    def set_aside(self, name: str, cause: str, note: Notify) -> None:
        """Go on without a setting of the book's own, which may only share the name."""
        setting = self.given.pop(name)
        text = f"{setting.heading} {cells.quote(setting.text)} is not used: {cause}"
        note(caution(text, "unused", Place(self.file, setting.line), cure=Cure("{} sets it", name)))

    def optional(self, name: str, parse: Callable[[Setting], Value], note: Notify) -> Value | None:
        """Like `get`, but a book opens without a setting that makes no sense."""
        try:
            return self.get(name, parse)
        except InputError:
            if not self.may_be_ones_own(name):
                raise
        self.set_aside(name, f"it is no {name}", note)
        return None

    def may_be_ones_own(self, name: str) -> bool:
        """Whether the book gives this under a heading that the first release left to its user."""
        setting = self.given.get(name)
        return bool(setting and setting.line and _was_free(setting))

    def get(self, name: str, parse: Callable[[Setting], Value]) -> Value | None:
        try:
            return parse(self.given[name]) if name in self.given else None
        except ValueError as error:
            raise self.error(self.given[name], str(error)) from None

    def error(self, setting: Setting, cause: str) -> InputError:
        if setting.line is None:
            return InputError(f"{as_option(setting.name)} {cells.quote(setting.text)} {cause}")
        return InputError(f"{setting.name} {cells.quote(setting.text)} {cause}", self.file, setting.line)


def _was_free(setting: Setting) -> bool:
    return setting.name in OPTIONAL and headings.parse(setting.heading).word not in _NEVER_FREE


def _quantity(setting: Setting) -> float:
    """A number in the setting's standard unit. Its own unit may follow it or its name."""
    text, unit = re.split(r"[,\s(]*(?=[^\W\deE_])|$", setting.text, maxsplit=1)
    heading = f"{setting.name} ({unit.rstrip(')')})" if unit else setting.heading
    # Neither a scale value nor gravity can be 1,234 with a thousands sign, but a radius can.
    mark = None if setting.name == "terrain_radius" and "," in text else "." if "." in text else ","
    return cells.number(text or unit, mark) * headings.factor(heading, setting.name, SETTINGS)


def scale(setting: Setting) -> float:
    if not 0 < abs(value := _quantity(setting)) < 1000:
        raise ValueError("cannot be a scale value in mGal per division")
    return value


def gravity(setting: Setting) -> float:
    if not EARTHS_GRAVITY[0] < (value := _quantity(setting)) < EARTHS_GRAVITY[1]:
        raise ValueError("is not the Earth's gravity in mGal; write it in full, as in 979844.157")
    return round(value, 9)  # converting a unit leaves binary noise


def density(setting: Setting) -> float:
    return in_grams(_quantity(setting))


def in_grams(value: float) -> float:
    """A density in g/cm3, from either that or kg/m3."""
    if not (0 <= value <= 10 or 100 <= value <= 10_000):
        raise ValueError("is no rock's density in g/cm3 (2.67) or in kg/m3 (2670)")
    return value / 1000 if value > 10 else value


def radius(setting: Setting) -> float:
    if not 1 <= (value := _quantity(setting)) <= 2e7:
        raise ValueError("is not a radius from 1 m to 20,000 km")
    return value
