"""Seeded surveys that are plausible, and that between them reach every corner of the program."""

import datetime
import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from pc1500.gravity import table_1
from programs.ma1984 import Survey, geographic, normal_gravity, reduce_survey

# The original's runs on emulated firmware, in the form of the conformance cases.
RECORDED = [json.loads(line) for line in Path(__file__).with_name("tapes.jsonl").read_text().splitlines()]


def survey_typed_as(keys):
    year, month, day, rows = map(int, keys[1:5])
    y, x, height, clock, reading = np.array(keys[8:-1], dtype=float).reshape(rows, 5).T
    time = clock // 1 + np.round(clock % 1 * 100) / 60
    date = datetime.date(1900 + year, month, day)
    return Survey(date, *map(float, keys[5:8]), list(map(str, range(rows))), y, x, height, time, reading)


def random_survey(seed, rows=3):
    rng = np.random.default_rng(seed)
    year = int(rng.integers(1901, 2100))
    date = datetime.date(year, 1, 1) + datetime.timedelta(int(rng.integers(365)))
    if seed % 4 == 0:  # January or February of a leap year
        date = datetime.date(max(year // 4 * 4, 1904), 1, 1) + datetime.timedelta(int(rng.integers(60)))
    zone = 1 + seed % 60
    y = np.round(zone * 1e6 + rng.uniform(230e3, 770e3) + rng.uniform(-20e3, 20e3, rows), seed % 3)
    x = np.round(rng.uniform(2.02e6, 5.98e6) + rng.uniform(-20e3, 20e3, rows), seed % 3)
    height = np.round(rng.choice([-150, 0, 300, 1500, 3200, 5200]) + rng.uniform(0, 100, rows), 1)
    minutes = rng.integers(0, 600) + np.cumsum(rng.integers(1, 2 + 700 // rows, rows))
    time = minutes / 60 + (seed % 5 == 0) * rng.integers(0, 60, rows) / 3600
    gravity = normal_gravity(geographic(x, y)[1]) - 0.25 * height + rng.uniform(-120, 60)
    gravity += rng.normal(0, 5, rows)
    scale = round(rng.uniform(0.08, 0.12), 5)
    reading = 2000 + (gravity - gravity[0] + rng.normal(0, 0.02) * time) / scale
    bases = (round(float(value), 3) for value in gravity[[0, -1]])
    return Survey(
        date, scale, *bases, [f"P{row}" for row in range(rows)], y, x, height, time, reading.round(2)
    )


def on_a_step(offset):
    """Table 1, with the first free-air anomaly `offset` mGal from where 4.91 turns to 4.92."""
    survey = table_1()
    reading = survey.reading.copy()
    reading[1] += (4.915 + offset - reduce_survey(survey).free_air[1]) / survey.scale
    return replace(survey, reading=reading)


def fieldbook(survey):
    settings = [f"{name},{getattr(survey, name)}" for name in ("date", "scale", "g_start", "g_end")]
    times = [datetime.timedelta(seconds=round(hours * 3600)) for hours in survey.time]
    rows = zip(survey.station, survey.y, survey.x, survey.height, times, survey.reading, strict=True)
    return "\n".join(
        [*settings, "station,y,x,height,time,reading", *(",".join(map(str, row)) for row in rows)]
    )
