"""Gravity from a single run or from three-pass loops, with segmented scale values."""

from typing import NamedTuple

import numpy as np

from pc1500.fieldbook import clock, segments, settings
from pc1500.fieldbook.preamble import name_unread
from pc1500.fieldbook.rows import station_names
from pc1500.files import InputError
from pc1500.formats.tables.table import Table
from pc1500.geodesy.account import check_unused, described, taken_for, tell_columns
from pc1500.geodesy.positions import named
from pc1500.notice import Cure, Notify, ignore, remark, warn
from pc1500.survey.misclosure import check_misclosure
from pc1500.survey.stations import EMPTY, carried_on, find_stations, spread
from pc1500.survey.steps import one_of
from programs.arrays import Floats
from programs.fan_scale import ScaleTable, loop_ties, single_run

PASSES = 4  # rows to a loop
LARGEST = 1e9  # of a reading
LARGEST_TIDE = 1  # mGal: three times any on Earth
TIDES = {"subtract": 1, "add": -1, "ignore": 0}  # what to do with the column, and the tide's share of it


class Run(NamedTuple):
    """A table of readings, the meter's scale, and gravity at the first and the last row where it is known."""

    table: Table
    scale: ScaleTable
    start: float | None
    end: float | None


def read_run(
    table: Table, scale: ScaleTable | None = None, start: float | None = None, end: float | None = None
) -> Run:
    """Without a `scale`, the table must be a field book, whose settings stand in for what is not given."""
    if scale is not None:
        return Run(table, scale, start, end)
    block, lines = segments.scale_block(table.above, table.delimiter, table.name)
    preamble = settings.read_preamble(lines, table.delimiter)
    book = settings.Settings(
        [*preamble.settings, *settings.in_columns(table, ignore)], {}, table.name, ignore
    )
    chosen = segments.chosen_scale(block, book)
    if chosen is None:
        cure = Cure("give {}, or {} and {}", ("table=SCALE.csv", "scale", "breaks"))
        raise InputError("needs its scale values", table.name, cure=cure)
    bases, names = settings.bases_in_column(table, ignore) | preamble.bases, station_names(table)
    if start is None:
        start = book.get("g_start", settings.gravity) or bases.get(names[0])
    if end is None:
        end = book.get("g_end", settings.gravity) or (bases.get(names[-1]) if names[-1] != names[0] else None)
    return Run(table, chosen if isinstance(chosen, ScaleTable) else ScaleTable.of(chosen), start, end)


def add_gravity(
    table: Table,
    scale: ScaleTable,
    start: float | None = None,
    end: float | None = None,
    *,
    loops: bool = False,
    tide: str | None = None,
    crs: str | None = None,
    note: Notify = warn,
) -> Table:
    """The table with `segment` and `gravity`, given gravity in mGal at its first and last rows.

    With `loops`, every four rows are a loop and get its tie; there is `gravity` only if `start` is given.
    `tide` is what to do with that column. By default a tide is subtracted, and a tide correction added.
    """
    whole, rows = table, table.complete(["reading"], note, EMPTY)
    needed = np.isin(np.arange(len(table)), [0, len(table) - 1]) | loops
    table.refuse(needed & ~rows, "reading", "is no reading, and a base or a loop cannot do without one")
    table, _ = clock.with_plain_times(table.take(rows))
    name_unread(whole, note)
    if table.has("x") and table.has("y") and table.has("lat"):
        find_stations(table, crs, ignore, fate="not checked", latitude_only=True)  # stops if they disagree
    readings, times = _observations(table, scale)
    used = taken_for(table, ["reading", "time", "tide" if table.has("tide") else "tide_correction"])
    tell_columns(described(table, used), note, table)
    check_unused(table, used, note, max(scale.values, key=abs))
    effect = _tide(table, tide, note)
    if loops:
        columns = _loops(table, scale, readings, times, effect, start, end, note)
    else:
        if times[0] == times[-1]:
            raise table.error(len(table) - 1, "the two bases have the same time, so the drift is unknown")
        start, end = _bases(table, start, end, note)
        columns = {"gravity": single_run(scale, readings, times, start, end, effect)}
        meter = scale.to_mgal(readings) - effect
        note(check_misclosure(meter[-1] - meter[0] - (end - start), times[-1] - times[0], end - start))
    columns = {"segment": (scale.segment(readings) + 1).astype(np.float64), **columns}
    result = whole.adding(spread(columns, rows), dict.fromkeys(columns, 4) | {"segment": 0}, note)
    return carried_on(result, named(whole, crs), note)


def _observations(table: Table, scale: ScaleTable) -> tuple[Floats, Floats]:
    if len(table) < 3:
        raise table.error(len(table) - 1, "three rows at least are needed: a base, a station and a base")
    readings, times = segments.readings_within(scale, table), clock.clock_hours(table)
    table.refuse(np.abs(readings) > LARGEST, "reading", "is too large for a dial")
    table.refuse_backwards(times)
    return readings, times


def _tide(table: Table, action: str | None, note: Notify) -> Floats:
    """The tide's effect, which is taken off the readings. Meters list its opposite, the correction."""
    name = next(filter(table.has, ("tide", "tide_correction")), None)
    if name is None:
        if action not in (None, "ignore"):
            table.heading("tide")
        note(remark("there is no tide column, so the Earth tide stays in the results", "tide"))
        return np.zeros(len(table))
    sign = TIDES[one_of(TIDES, action or ("subtract" if name == "tide" else "add"), "use of the tide")]
    if not sign:
        return np.zeros(len(table))
    values = table.numbers(name)
    table.refuse(np.abs(values) > LARGEST_TIDE, name, "is too large for mGal; head the column tide (uGal)")
    if action is None and np.ptp(values):
        done = "subtracted, as the tide's effect" if sign > 0 else "added, as a correction"
        other = "a correction to add, as a Scintrex meter's is" if sign > 0 else "the effect"
        size = 2 * _after_drift(table, values)
        advice = (
            f"if it is {other}, give {{}}: gravity changes by up to {size:.3f} mGal. "
            "If the readings have it already, give {}"
        )
        cure = Cure(advice, ("tide=add" if sign > 0 else "tide=subtract", "tide=ignore"))
        note(remark(f"the column {table.heading(name)} is {done}", "tide", size=size, cure=cure))
    return sign * values


def _after_drift(table: Table, tide: Floats) -> float:
    """The most that is left of the tide once a steady drift has been taken out."""
    times = clock.clock_hours(table)
    return float(np.abs(tide - np.interp(times, times[[0, -1]], tide[[0, -1]])).max())


def _bases(table: Table, start: float | None, end: float | None, note: Notify) -> tuple[float, float]:
    """A run that ends where it began needs no known gravity. Any other needs both, to find the drift."""
    if start is not None and end is not None:
        return start, end
    stations = table.texts("station") if table.has("station") else [""]
    if end is not None or not stations[0] or stations[0] != stations[-1]:
        cure = Cure("give the gravity of both bases, as {} and {}", ("start", "end"))
        raise InputError("the drift is unknown", table.name, cure=cure)
    if start is None:
        cure = Cure("{} gives its own", "start")
        note(remark(f"gravity is relative to station {stations[0][:40]}", "bases", cure=cure))
    return start or 0.0, start or 0.0


def _loops(
    table: Table,
    scale: ScaleTable,
    readings: Floats,
    times: Floats,
    tide: Floats,
    start: float | None,
    end: float | None,
    note: Notify,
) -> dict[str, Floats]:
    """Each loop's results stand in its last row."""
    if spare := len(table) % PASSES:
        raise table.error(len(table) - spare, f"this loop has {spare} of its four rows: stations 1, 2, 1, 2")
    stations = np.reshape(np.array(table.texts("station"), dtype=object), (-1, PASSES))
    readings, times, tide = (np.reshape(column, stations.shape) for column in (readings, times, tide))
    astray = np.hstack(
        [stations[:, :1] == "", stations[:, 1:2] == stations[:, :1], stations[:, 2:] != stations[:, :2]]
    )
    table.refuse(astray.ravel(), "station", "breaks the order of a loop: stations 1, 2, 1, 2")
    at_once = np.pad(times[:, 2:] == times[:, :2], ((0, 0), (2, 0)))
    table.refuse(at_once.ravel(), "time", "is also the time two rows above, so the drift is unknown")
    ties = loop_ties(scale, readings, times, tide)
    columns = {
        name: np.pad(values[:, None], ((0, 0), (PASSES - 1, 0)), constant_values=np.nan).ravel()
        for name, values in ties._asdict().items()
    }
    if start is not None:
        columns["gravity"] = _carry(table, ties.tie, start, note)
        if end is not None:
            misfit = columns["gravity"][-1] - end
            text = f"the ties miss the last base by {misfit:z.4f} mGal, which is not shared out"
            note(remark(text, "misclosure", size=abs(misfit)))
    elif end is not None:
        raise InputError("--end goes with --start")
    return columns


def _carry(table: Table, ties: Floats, start: float, note: Notify) -> Floats:
    """Gravity at every row, handed from tie to tie. A station keeps the first value to reach it."""
    stations = table.texts("station")
    known = {stations[0]: start}
    for row, tie in zip(range(0, len(table), PASSES), ties, strict=True):
        first, second = stations[row : row + 2]
        if first in known and second in known:
            misfit = known[first] + tie - known[second]
            note(
                remark(
                    f"this loop closes a circuit, to {misfit:z.4f} mGal",
                    "misclosure",
                    table.place(row),
                    abs(misfit),
                )
            )
        elif first in known:
            known[second] = known[first] + tie
        elif second in known:
            known[first] = known[second] - tie
        else:
            raise table.error(row, "neither station of this loop is tied to the first by the loops above")
    return np.array([known[station] for station in stations])
