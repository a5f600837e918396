"""A field book: the day's settings, then a table of stations from base to base. A meter's file serves too."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

from pc1500.fieldbook import checks, clock, rows, segments, settings
from pc1500.fieldbook.meters.file import read_meter
from pc1500.fieldbook.meters.occupations import Day, Sample
from pc1500.fieldbook.places import Sites, check_meter_places, read_sites, surveyed_in
from pc1500.fieldbook.runs import choose_run
from pc1500.fieldbook.settings import EXAMPLES, Settings
from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import LIMIT, Path, Table, read_input, text_of
from pc1500.geodesy.account import check_unused, described, taken_for, tell_columns
from pc1500.geodesy.heights import preferring_height
from pc1500.geodesy.positions import CRS_COLUMN, is_gauss
from pc1500.notice import (
    Cure,
    Notice,
    Notify,
    caution,
    listed,
    warn,
)
from programs.arrays import Floats
from programs.fan_scale.table import ScaleTable, Segments
from programs.ma1984 import Survey
from programs.ma1984.tide import BEIJING

__all__ = ["FieldBook", "parse_book", "parse_fieldbook", "read_book", "read_fieldbook"]


@dataclass(frozen=True)
class FieldBook:
    """A survey as the 1984 program wants it, and all else that its book says."""

    survey: Survey
    table: Table | None = None  # the book's own rows, one for each of the survey's
    sites: Sites | None = None
    utc_offset: float | None = None  # of the book's clock, if it is known
    density: float | None = None
    terrain_radius: float | None = None
    bases: Mapping[str, float] = field(default_factory=dict)  # known gravity, by station
    meter_tide: Floats | None = None
    notes: tuple[Notice, ...] = ()  # what was converted, assumed or found doubtful
    samples: Sequence[Sequence[Sample]] = ()  # a meter's single readings, for each row


def read_fieldbook(path: Path, **how: Any) -> Survey:
    """The survey in a file; `-` is standard input. The keywords are those of `parse_fieldbook`."""
    return parse_fieldbook(*read_input(path, LIMIT, "field book"), **how)


def parse_fieldbook(data: bytes, name: str, *, note: Notify = warn, **how: Any) -> Survey:
    """The survey alone of `parse_book`. Its cautions go to `note`."""
    book = parse_book(data, name, **how)
    for notice in book.notes:
        if notice.is_caution:
            note(notice)
    return book.survey


def read_book(path: Path, **how: Any) -> FieldBook:
    """The field book in a file; `-` is standard input. The keywords are those of `parse_book`."""
    return parse_book(*read_input(path, LIMIT, "field book"), **how)


def parse_book(
    data: bytes,
    name: str,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    bases: Mapping[str, float] | None = None,
    loop: int | None = None,
    stations: Table | None = None,
    column: Mapping[str, str] | None = None,
    **given: object,
) -> FieldBook:
    """The field book in `data`, which messages call `name`. Further keywords are settings, as `utc_offset=0`.

    `bases` are stations of known gravity, and `stations` lists their positions or heights.
    `column` gives the heading to take for a quantity, as in {"height": "Elev"}.
    """
    notes: list[Notice] = []
    note, options = notes.append, {key: value for key, value in given.items() if value is not None}
    text = text_of(data, name, encoding, sheet, note)
    meter, block = None, None
    if file := read_meter(text, name):
        meter, preamble = rows.meter_day(file, name, options, column or {}, bases or {}, stations, note)
        table = meter.table
    else:
        table, preamble, block = rows.hand_book(text, name, column or {})
        table = preferring_height(table, note)
    settings.name_unused(preamble.unused, None, note)
    settings.name_comments(table.comments, name, note)
    table, written = clock.with_plain_times(table)
    if not meter:
        table = rows.chosen_day(table, preamble, options)
    chosen = Settings([*preamble.settings, *settings.in_columns(table, note)], options, name, note)
    names = rows.station_names(table)
    if not meter:
        kept = rows.complete_rows(table, stations is None, note)
        table, names = table.take(kept), list(compress(names, kept))
    if len(table) < 3:
        cause = "fewer than three rows; a run needs a base, a station and a base"
        if meter and len(set(names)) == 1:
            cause = (
                f"neither the station's name, {names[0]}, nor its position ever changes, so there are {cause}"
            )
        raise table.error(len(table) - 1, cause)
    if near := rows.near_names(names):
        note(caution(f"{listed(near)} are taken for different stations", "names"))

    own_bases = settings.bases_in_column(table, note) | preamble.bases
    known, bases = rows.known_rows(names, chosen, own_bases, bases or {}, note)
    scale = _scale(table, segments.chosen_scale(block, chosen)) or (1.0 if meter else None)
    date = clock.read_date(table, chosen)
    if not (date and scale and len(known) > 1):
        raise _lacking(table, names, known, date, scale, chosen, meter is not None)
    time = clock.read_times(table, chosen, note)
    run = choose_run(known, names, loop, name, note)
    table, names, time = table.take(range(len(table))[run]), names[run], time[run]
    if len(table) < 3 or time[0] == time[-1]:
        raise table.error(
            len(table) - 1, "this base follows the first at once, so there is no run between them"
        )

    sites = _sites(table, names, stations, chosen, note)
    offset = clock.stated_offset(chosen, written, note)
    own_tide = settings.numbers_if_any(table, "meter_tide", note)
    tide = own_tide if own_tide is not None and own_tide.any() else None
    is_guess = bool(meter) and offset is None and tide is None
    if meter:
        offset = (
            checks.meter_offset(meter.utc_offset, date, time, sites, tide, name) if offset is None else offset
        )
        check_meter_places(table, sites, surveyed_in(stations), note)
    elif offset is None:
        checks.refuse_unknown_local_time(table, sites)
    date, time = clock.shifted(date, time, 0 if offset is None else BEIJING - offset)
    g_start, g_end, reading = known[run.start], known[run.stop - 1], table.numbers("reading")
    survey = Survey(date, scale, g_start, g_end, names, sites.y, sites.x, sites.height, time, reading)
    if not sites.are_angles_known and offset in (None, 0, BEIJING):
        checks.check_zone(survey, sites.lon, sites.lat, note)
    checks.check_journeys(survey, sites, note)
    checks.check_tide(survey, table, sites, note)
    checks.check_marks(survey, sites, note)
    checks.check_clock(survey, sites.lon, sites.lat, offset, is_guess, note)
    density = chosen.optional("density", settings.density, note)
    radius = chosen.optional("terrain_radius", settings.radius, note)
    _account(table, sites, stations, meter, scale, offset, note)
    samples = [meter.samples[line] for line in table.lines] if meter else []
    return FieldBook(
        survey, table, sites, offset, density, radius, bases, tide, tuple(dict.fromkeys(notes)), samples
    )


def _account(
    table: Table,
    sites: Sites,
    stations: Table | None,
    meter: Day | None,
    scale: float | Segments,
    offset: float | None,
    note: Notify,
) -> None:
    """Say what was taken for what, and check a hand-kept book's other columns against it."""
    zone = "Beijing time (assumed)" if offset is None else clock.named(offset)
    if meter:
        surveyed = {what: sites.taken[what] for what in surveyed_in(stations)}
        tell_columns(meter.taken | surveyed | {"time": zone}, note)
        return
    used = taken_for(table, ["reading", "time"])
    words = described(table, used)
    tell_columns({**words, "time": f"{words['time']} in {zone}", **sites.taken}, note, table)
    check_unused(table, used, note, max(ScaleTable.of(scale).values, key=abs))


def _scale(table: Table, scale: ScaleTable | float | None) -> float | Segments | None:
    if not isinstance(scale, ScaleTable):
        return scale
    segments.readings_within(scale, table)
    return tuple(zip((scale.limits[0], *scale.breaks), scale.values, strict=True))


def _sites(table: Table, names: list[str], stations: Table | None, chosen: Settings, note: Notify) -> Sites:
    """A book in the papers' own metres opens without a `crs` of its own that does not fit them."""
    table = replace(table, header=tuple("" if headings.fold(h) == CRS_COLUMN else h for h in table.header))
    notices: list[Notice] = []
    try:
        sites = read_sites(table, names, stations, chosen.get("crs", _crs), notices.append)
    except (InputError, ModuleNotFoundError) as error:
        if not (chosen.may_be_ones_own("crs") and is_gauss(table)):
            raise
        notices.clear()
        cause = error.notice.text if isinstance(error, InputError) else "it needs the survey extra"
        chosen.set_aside("crs", cause, note)
        sites = read_sites(table, names, stations, None, note)
    for notice in notices:
        note(notice)
    return sites


def _crs(setting: settings.Setting) -> str:
    return f"EPSG:{setting.text}" if setting.text.isdecimal() else setting.text


def _lacking(
    table: Table,
    names: list[str],
    known: Mapping[int, float],
    date: object,
    scale: object,
    chosen: Settings,
    is_meter: bool,
) -> InputError:
    if len(known) == 1 and (near := rows.near_names([names[0], names[-1]])):
        cause = f"the base is spelled both {near[0]}; spell it one way, or give the last row's gravity"
        return table.error(len(table) - 1, cause, Cure("{} does that", "g_end"))
    if is_meter:
        trouble = (
            "only one occupation is at a base" if known else "a meter's file does not know its bases' gravity"
        )
        ends = f"the day begins at {names[0]} and ends at {names[-1]}"
        base = f"base={names[-1] if 0 in known else names[0]}=MGAL"
        cure = Cure("give {} for each known station, or {} and {}", (base, "g_start", "g_end"))
        return InputError(f"{trouble}; {ends}", table.name, cure=cure, kind="lacking")
    has = {"date": date, "scale": scale, "g_start": 0 in known, "g_end": len(names) - 1 in known}
    missing = [key for key in EXAMPLES if not (has[key] or (key.startswith("g_") and len(known) > 1))]
    lines = " / ".join(f"{key}{table.delimiter.replace(chr(9), ' ')}{EXAMPLES[key]}" for key in missing)
    cause = f"lacks {', '.join(missing)}; above the header, add lines such as {lines}"
    cure = Cure("or give " + " and ".join("{}" for _ in missing), missing)
    return InputError(cause, table.name, table.header_line, cure=cure, kind="lacking")
