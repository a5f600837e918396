"""A day's survey as a picture, in which a bad reading stands out. It needs matplotlib."""

import io
import warnings
from collections import defaultdict
from typing import Any

import numpy as np

from pc1500.fieldbook import clock
from pc1500.fieldbook.book import FieldBook
from pc1500.files import printable
from pc1500.gravity.checks import MICROGAL, closure
from pc1500.gravity.results import Results
from programs.arrays import Floats
from programs.ma1984 import Reduction, earth_tide
from programs.ma1984.reduction import meter_gravity
from programs.ma1984.tide import BEIJING

MOST_LABELS = 40
MOST_REPEATED = 10  # stations with a colour of their own
GREY, RED = "0.55", "#c00000"


def picture(results: Results, kind: str = "png") -> bytes:
    """The readings, the drift and the tide against time, beside a map; as a png, svg or pdf file."""
    import matplotlib
    from matplotlib.figure import Figure

    book, reduction, file = results.book, results.reduction, io.BytesIO()
    offset = BEIJING if book.utc_offset is None else book.utc_offset
    date, hours = clock.shifted(book.survey.date, book.survey.time, offset - BEIJING)
    with matplotlib.rc_context({"text.parse_math": False, "font.size": 9}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a Chinese name, in a font that lacks it
        figure = Figure(figsize=(13, 8), dpi=110, layout="constrained")
        panels = figure.subplot_mosaic("rm;dm;tm", width_ratios=(3, 2), height_ratios=(3, 4, 2))
        _readings(panels["r"], book, reduction, hours)
        _drift(panels["d"], book, reduction, hours)
        _tide(panels["t"], book, reduction, hours)
        _map(panels["m"], results)
        for key in "rdt":
            panels[key].set_xlim(panels["d"].get_xlim())
            panels[key].xaxis.set_major_formatter(_time_of_day)
            panels[key].grid(alpha=0.25)
        panels["t"].set_xlabel(f"time, {clock.named(offset)}")
        figure.suptitle(f"{date}: {len(hours):,} occupations", fontsize=12)
        figure.savefig(file, format=kind)
    return file.getvalue()


def _readings(axes: Any, book: FieldBook, reduction: Reduction, hours: Floats) -> None:
    meter = meter_gravity(book.survey.reading, book.survey.scale, reduction.tide)
    axes.plot(
        hours,
        meter - meter[0],
        ".-",
        color=GREY,
        markerfacecolor="black",
        markeredgecolor="black",
        linewidth=0.6,
    )
    if len(hours) <= MOST_LABELS:
        _label(axes, book.survey.station, hours, meter - meter[0], rotation=90)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.4 * (high - low))  # room for the names
    axes.set(title="Readings less the tide, from the first", ylabel="mGal")


def _drift(axes: Any, book: FieldBook, reduction: Reduction, hours: Floats) -> None:
    """Each visit is set off from the drift line by what it differs from its station's gravity."""
    names, line = book.survey.station, -reduction.drift * MICROGAL
    visits = defaultdict(list)
    for row, name in enumerate(names):
        visits[name].append(row)
    known = {**book.bases, names[-1]: book.survey.g_end, names[0]: book.survey.g_start}
    level = {name: known.get(name, np.median(reduction.gravity[rows])) for name, rows in visits.items()}
    shown = line + (reduction.gravity - [level[name] for name in names]) * MICROGAL
    rate = closure(book, reduction)[1] * MICROGAL
    axes.plot(hours[[0, -1]], line[[0, -1]], color="black", linewidth=1, label=f"drift, {rate:+z.1f} µGal/h")
    _samples(axes, book, hours, shown)
    repeated = sorted(
        (n for n in visits if len(visits[n]) > 1), key=lambda n: -np.ptp((shown - line)[visits[n]])
    )
    for name in repeated[:MOST_REPEATED]:
        axes.plot(
            hours[visits[name]], shown[visits[name]], "o-", markersize=5, linewidth=0.8, label=_name(name)
        )
    if rest := [row for name in repeated[MOST_REPEATED:] for row in visits[name]]:
        axes.plot(hours[rest], shown[rest], "o", color="black", markersize=4, label="other repeats")
    if once := [rows[0] for rows in visits.values() if len(rows) == 1]:
        axes.plot(hours[once], shown[once], "o", color=GREY, markerfacecolor="white", label="visited once")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=6, fontsize=8, frameon=False)
    axes.set(title="Drift and repeats: each visit, less its station's gravity", ylabel="µGal")


def _samples(axes: Any, book: FieldBook, hours: Floats, shown: Floats) -> None:
    """A meter's single readings, about the mean of each occupation."""
    for is_kept, marker, colour, label in (
        (True, ".", GREY, "single readings"),
        (False, "x", RED, "rejected"),
    ):
        points = [
            (hours[row] + sample.hours, shown[row] + sample.mgal * MICROGAL)
            for row, samples in enumerate(book.samples)
            for sample in samples
            if sample.is_kept == is_kept
        ]
        if points:
            axes.plot(
                *np.transpose(points), marker, color=colour, markersize=3 if is_kept else 6, label=label
            )


def _tide(axes: Any, book: FieldBook, reduction: Reduction, hours: Floats) -> None:
    survey, between = book.survey, np.linspace(hours[0], hours[-1], 200)
    lon, lat = (np.interp(between, hours, a) for a in (np.unwrap(reduction.lon, period=360), reduction.lat))
    curve = earth_tide(survey.date, between + survey.time[0] - hours[0], lon, lat)
    axes.plot(between, curve * MICROGAL, linewidth=1, label="by the 1984 formulas")
    if book.meter_tide is not None:
        axes.plot(hours, book.meter_tide * MICROGAL, "+", color=RED, label="the meter's own")
    axes.legend(fontsize=8)
    axes.set(title="Tide", ylabel="µGal")


def _map(axes: Any, results: Results) -> None:
    """The bases' heights may be dummies, as in the paper, so they get no colour."""
    names, sites, reduction = results.book.survey.station, results.book.sites, results.reduction
    lon, lat = (sites.lon, sites.lat) if sites else (reduction.lon, reduction.lat)
    lon = np.unwrap((lon + 180) % 360 - 180, period=360)
    axes.plot(lon, lat, color=GREY, linewidth=0.4, zorder=1)
    axes.plot(
        lon[[0, -1]], lat[[0, -1]], "^", color="black", markerfacecolor="none", markersize=15, label="base"
    )
    dots = axes.scatter(
        lon[1:-1], lat[1:-1], c=reduction.bouguer[1:-1], s=60, edgecolors="black", linewidths=0.4
    )
    bar = axes.figure.colorbar(dots, ax=axes, location="bottom", label="Bouguer anomaly, mGal", pad=0.02)
    bar.ax.ticklabel_format(useOffset=False)
    bar.ax.locator_params(nbins=5)
    here: dict[tuple[float, float], list[str]] = defaultdict(list)
    for name, row in {name: row for row, name in enumerate(names)}.items():
        here[round(lon[row], 5), round(lat[row], 5)].append(name)
    if len(here) <= MOST_LABELS:
        labels = [own[0] if len(own) == 1 else f"{own[0]} and {len(own) - 1} more" for own in here.values()]
        _label(axes, labels, *np.transpose(list(here)))
    if len(here) == 1:
        axes.set(xlim=(lon[0] - 0.01, lon[0] + 0.01), ylim=(lat[0] - 0.01, lat[0] + 0.01))
    axes.set_aspect(
        1 / max(np.cos(np.radians(lat.mean())), 0.01), adjustable="box" if len(here) == 1 else "datalim"
    )
    axes.margins(0.12)
    axes.ticklabel_format(useOffset=False)
    axes.locator_params(nbins=5)
    axes.legend(fontsize=8, markerscale=0.6)
    axes.set(title="Stations", xlabel="longitude", ylabel="latitude")


def _label(axes: Any, names: Any, across: Floats, up: Floats, rotation: float = 0) -> None:
    for name, *point in zip(names, across, up, strict=True):
        shift = (-3, 3) if rotation else (4, 4)
        axes.annotate(_name(name), point, shift, textcoords="offset points", fontsize=7, rotation=rotation)


def _name(station: str) -> str:
    """A legend leaves out a label that begins with an underscore."""
    return " " + printable(station[:24])


def _time_of_day(hours: float, _: object) -> str:
    hour, minute = divmod(round(hours * 60), 60)
    return f"{hour % 24:02}:{minute:02}"
