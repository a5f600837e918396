"""The NumPy port's side of a comparison."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from pc1500.gravity.bounds import error_bounds, routine_bounds
from pc1500.gravity.expected import Columns
from pc1500.gravity.keyboard import MOST_ROWS, keys
from pc1500.gravity.routines import TOPICS
from programs.arrays import Floats
from programs.ma1984 import Coefficients, Survey, reduction, tape_rows, tide
from programs.ma1984.tape import ten_digits


class Port:
    """What is `Expected` of a machine that is given this survey. Each part is worked out when asked for."""

    def __init__(self, survey: Survey, coefficients: Coefficients) -> None:
        self.survey, self._coefficients = as_typed(survey), coefficients
        self.reduction = reduction.reduce_survey(self.survey, coefficients)
        self.stations = list(survey.station)

    @cached_property
    def keys(self) -> list[str]:
        return list(keys(self.survey))

    @cached_property
    def tape(self) -> list[str]:
        return tape_rows(self.survey, self.reduction)

    @cached_property
    def results(self) -> Columns:
        return _plain(self.reduction._asdict())

    @cached_property
    def bounds(self) -> Columns:
        return _plain(error_bounds(self.survey, self.reduction))

    @cached_property
    def routine_results(self) -> Columns:
        return _plain(_routine_results(self.survey, self.reduction, self._coefficients))

    @cached_property
    def routine_bounds(self) -> Columns:
        return _plain(routine_bounds(self.survey, self.reduction))


def as_typed(survey: Survey) -> Survey:
    """What the machine is really given: ten digits of each number, and times to the millisecond."""
    if len(survey) > MOST_ROWS or isinstance(survey.scale, tuple):
        return survey  # it is never typed
    scale, g_start, g_end = (
        float(ten_digits(value)) for value in (survey.scale, survey.g_start, survey.g_end)
    )
    y, x, height, reading = (
        np.array([float(ten_digits(value)) for value in column])
        for column in (survey.y, survey.x, survey.height, survey.reading)
    )
    time = np.round(survey.time * 3600, 3) / 3600
    return Survey(survey.date, scale, g_start, g_end, survey.station, y, x, height, time, reading)


def _routine_results(
    survey: Survey, final: reduction.Reduction, coefficients: Coefficients
) -> dict[str, Floats]:
    """Every routine's results at every row, by name."""
    centuries = tide.julian_centuries(survey.date, survey.time)
    elements = tide.mean_elements(centuries, coefficients)
    moon, sun = tide.moon_position(elements, coefficients), tide.sun_position(elements, coefficients)
    sidereal = tide.sidereal_time(centuries, survey.time, final.lon, coefficients)
    by_topic = (
        (final.lon, final.lat),
        (centuries,),
        elements,
        moon,
        sun[:2],
        (sidereal,),
        tide.zenith_cosines(moon, sun, elements.obliquity, sidereal, final.lat),
        (final.tide,),
        (reduction.meter_gravity(survey.reading, survey.scale, final.tide),),
        (final.drift, final.gravity),
        (final.normal,),
        (reduction.free_air_correction(final.lat, survey.height), final.free_air),
        (reduction.slab_attraction(survey.height), final.bouguer),
    )
    return {
        name: values
        for (_, names), results in zip(TOPICS.values(), by_topic, strict=True)
        for name, values in zip(names.split(", "), results, strict=True)
    }


def _plain(columns: Mapping[str, Floats]) -> Columns:
    return {name: column.tolist() for name, column in columns.items()}
