"""A meter's repeated readings, averaged into the rows of a field book."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pc1500.fieldbook.meters import marks
from pc1500.fieldbook.meters.day import ENDS, Visit, days_visits, named_lines
from pc1500.fieldbook.meters.file import MeterFile
from pc1500.fieldbook.meters.header import CLOCK
from pc1500.formats.tables import cells
from pc1500.formats.tables.table import Table, make_table
from pc1500.geodesy.heights import GRADIENT, METER_HEIGHT
from pc1500.notice import Level, Notice, Notify, caution, counted, remark

STRAY = 0.02  # mGal from the median: a nearer reading is never rejected
SIGMAS = 4 * 1.4826  # four standard deviations, in median absolute deviations
UNSTEADY = 0.05  # mGal of standard deviation
DECIMALS = {"lon": 7, "lat": 7, "height": 3, "instrument_height": 3, "reading": 5, "meter_tide": 5, "sd": 4}


class Sample(NamedTuple):
    """One reading, beside the mean of its occupation."""

    hours: float  # later
    mgal: float  # higher, without the tide
    is_kept: bool


class Day(NamedTuple):
    table: Table  # a row for each time that the meter was set up
    utc_offset: float  # as the meter has it; UTC unless it says otherwise
    taken: dict[str, str]  # what was taken for each quantity
    samples: dict[int, list[Sample]]  # by the row's line


def occupations(
    file: MeterFile,
    name: str,
    date: datetime.date | None,
    column: Mapping[str, str],
    known: Collection[str],
    surveyed: Collection[str],
    note: Notify,
) -> Day:
    """One day's table. `known` are the user's names of stations, and `surveyed` what another table gives."""
    visits = days_visits(file, name, date, note)
    kept = _without_strays(visits, note)
    rows, (places, sources) = list(map(_mean, kept)), marks.positions(visits, column, surveyed, name, note)
    means = {key: np.array([row[key] for row in rows]) for key in rows[0]}
    _reduce_to_the_marks(means, visits, note)
    gravity = means["reading"] - means["meter_tide"]
    stations, source = marks.names(visits, places, gravity, known, file.meter, name, note)
    columns = {"station": np.array(stations), "date": means.pop("date"), "time": means.pop("time")}
    columns |= dict(zip(("lon", "lat", "height"), places.T, strict=True)) | means
    for visit, station, sd in zip(visits, stations, columns["sd"], strict=True):
        if sd > UNSTEADY:
            text = f"the readings of {station} from line {visit[0].line} scatter by {sd:.3f} mGal"
            note(caution(f"{text}, as if the meter had been moved without a new name", "scatter", size=sd))
    if len(dials := dict.fromkeys(visit[0].dial for visit in visits)) > 1:
        text = f"the dial was moved ({', '.join(dials)}); any error of its screw is in the results"
        note(caution(text, "dial"))
    table = replace(make_table(columns, DECIMALS), name=name, lines=[visit[0].line for visit in visits])
    means_of = f"{counted(len(visits), 'mean')} of {sum(map(len, kept)):,} by a {file.meter}, less its tide"
    taken = {"reading": means_of, **({} if source == marks.OWN else {"station": source}), **sources}
    # GMT DIFF. is what the meter adds to its clock, so it is positive in the west.
    offset = 0.0 - cells.number(visits[0][0].state.get(CLOCK, "0"))
    samples = dict(zip(table.lines, map(_samples, visits, kept), strict=True))
    return Day(table, offset, taken, samples)


def _without_strays(visits: list[Visit], note: Notify) -> list[Visit]:
    kept, strays = [], dict[int, float]()
    for visit in visits:
        values = np.array([reading.value - reading.tide for reading in visit])
        apart = np.abs(values - np.median(values))
        limit = max(STRAY, SIGMAS * np.median(apart))
        kept.append([reading for reading, far in zip(visit, apart, strict=True) if far <= limit])
        strays |= {reading.line: far for reading, far in zip(visit, apart, strict=True) if far > limit}
    if strays:
        worst = max(strays.values())
        text = (
            f"rejected {counted(len(strays), 'reading')} up to {worst:.3f} mGal from the others of the "
            f"occupation, on {named_lines(list(strays))}"
        )
        note(Notice(text, Level.CAUTION if worst > marks.ELSEWHERE else Level.REMARK, "rejected", size=worst))
    return kept


def _mean(visit: Visit) -> dict[str, Any]:
    moments, values, tides = np.array([(r.moment, r.value, r.tide) for r in visit]).T
    middle = moments[0] + np.mean(moments - moments[0])
    moment = datetime.datetime.min + datetime.timedelta(seconds=round((middle - 24) * 3600))
    # The tide is curved, so over a long occupation its mean is not its value at the mean time.
    tide = np.interp(middle, moments, tides) if np.ptp(moments) > ENDS else tides.mean()
    heights = [r.instrument_height for r in visit if not np.isnan(r.instrument_height)]
    return {
        "date": moment.date().isoformat(),
        "time": moment.time().isoformat(),
        "reading": np.mean(values - tides) + tide,
        "meter_tide": tide,
        "instrument_height": heights[0] if heights else np.nan,
        "repeats": len(visit),
        "sd": np.std(values - tides, ddof=1) if len(visit) > 1 else np.nan,
    }


def _samples(visit: Visit, kept: Visit) -> list[Sample]:
    moment, gravity = np.mean([(r.moment, r.value - r.tide) for r in kept], axis=0).tolist()
    lines = {reading.line for reading in kept}
    return [Sample(r.moment - moment, r.value - r.tide - gravity, r.line in lines) for r in visit]


def _reduce_to_the_marks(columns: dict[str, Any], visits: list[Visit], note: Notify) -> None:
    raised = columns["instrument_height"]
    if (lacks := np.isnan(raised)).any():
        raised = np.where(lacks, 0 if lacks.all() else np.median(raised[~lacks]), raised)
        if not lacks.all():
            lines = [visits[row][0].line for row in np.flatnonzero(lacks)]
            text = f"no instrument height is given on {named_lines(lines)}, so the usual is taken"
            note(caution(text, "no-value"))
    if not (spread := float(np.ptp(raised))):
        return  # it cancels
    if np.abs(raised).max() > METER_HEIGHT:
        text = f"the instrument heights differ by {spread:g}, but cannot be metres and are not used"
        note(caution(text, "instrument-height"))
        return
    columns["reading"] = columns["reading"] + GRADIENT * raised
    text = (
        f"the instrument heights differ by {spread:.3f} m, so each reading is brought down to its mark at "
        f"{GRADIENT} mGal/m, which changes gravity by up to {GRADIENT * spread:.3f} mGal"
    )
    note(remark(text, "instrument-height", size=GRADIENT * spread))
