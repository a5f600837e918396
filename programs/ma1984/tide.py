"""The Earth tide, after Doodson (Ma 1984, section 2.2). Angles are in degrees, amplitudes in radians."""

import datetime
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from programs.arrays import Floats
from programs.ma1984.coefficients import DEGREES_PER_HOUR, SUN_MEAN_LONGITUDE, TEXT, Coefficients

# The text says noon of 1 January 1900, but its polynomials, and the listing, count from the noon before.
EPOCH = datetime.date(1899, 12, 31)
DAYS_PER_CENTURY = 36525
BEIJING = 8  # hours ahead of Greenwich
ELASTIC_FACTOR = 1.15  # the Earth yields, which makes the tide larger than on a rigid globe
MICROGAL_PER_MGAL = 1000


class Elements(NamedTuple):
    """Mean longitudes, which the paper calls s, h, p, N and ps, and the obliquity of the ecliptic."""

    moon: Floats
    sun: Floats
    moon_perigee: Floats
    moon_node: Floats
    sun_perigee: Floats
    obliquity: Floats


class Body(NamedTuple):
    """Where the Moon or the Sun is."""

    nearness: Floats  # mean distance over present distance
    longitude: Floats  # ecliptic
    latitude: Floats


def julian_centuries(date: datetime.date, time: ArrayLike) -> Floats:
    """Time since the epoch. `time` is in hours after midnight of `date`, Beijing time, and may exceed 24."""
    since_noon = np.asarray(time, dtype=float) - BEIJING - 12
    return np.asarray(((date - EPOCH).days + since_noon / 24) / DAYS_PER_CENTURY)


def mean_elements(centuries: Floats, coefficients: Coefficients = TEXT) -> Elements:
    """The steadily moving angles from which both orbits are worked out."""
    polynomials = (
        coefficients.moon_mean_longitude,
        SUN_MEAN_LONGITUDE,
        (334.32956, 4069.03403, -0.01032, -0.00001),
        (259.18328, -1934.14201, 0.00208, 0.000002),
        (281.22083, 1.71902, 0.00045, 0.000003),
        (23.45229, -0.01301, -0.000002, 0.0000005),
    )
    return Elements(*(np.asarray(polyval(centuries, polynomial), float) for polynomial in polynomials))


def moon_position(elements: Elements, coefficients: Coefficients = TEXT) -> Body:
    """The Moon's distance, longitude and latitude, term by term as the paper gives them."""
    s, h, p, n, ps = np.radians(elements[:5])
    nearness = (
        1
        + 0.0545 * np.cos(s - p)
        + 0.0030 * np.cos(2 * (s - p))
        + 0.0100 * np.cos(s - 2 * h + p)
        + 0.0082 * np.cos(2 * (s - h))
        + 0.0006 * np.cos(2 * s - 3 * h + ps)
        + 0.0009 * np.cos(3 * s - 2 * h - p)
    )
    longitude = (
        s
        - 0.0032 * np.sin(h - ps)
        + coefficients.moon_small_terms * (np.sin(s - 3 * h + p + ps) - np.sin(2 * (h - p)))
        + 0.0222 * np.sin(s - 2 * h + p)
        + 0.0007 * np.sin(s - h - p + ps)
        - 0.0006 * np.sin(s - h)
        + 0.1098 * np.sin(s - p)
        - 0.0005 * np.sin(s + h - p - ps)
        + 0.0008 * np.sin(2 * s - 3 * h + ps)
        + 0.0115 * np.sin(2 * (s - h))
        + 0.0037 * np.sin(2 * (s - p))
        - 0.0020 * np.sin(2 * (s - n))
        + 0.0009 * np.sin(3 * s - 2 * h - p)
    )
    latitude = (
        -0.0048 * np.sin(p - n)
        - 0.0008 * np.sin(2 * h - p - n)
        + 0.0030 * np.sin(s - 2 * h + n)
        + 0.0895 * np.sin(s - n)
        + 0.0010 * np.sin(2 * s - 2 * h + p - n)
        + 0.0049 * np.sin(2 * s - p - n)
        + 0.0006 * np.sin(3 * s - 2 * h - n)
    )
    return Body(nearness, np.degrees(longitude), np.degrees(latitude))


def sun_position(elements: Elements, coefficients: Coefficients = TEXT) -> Body:
    """The Sun's distance and longitude. It stays on the ecliptic."""
    sine, cosine = _sine_and_cosine(elements.sun - elements.sun_perigee)
    nearness = 1 + 0.0168 * cosine + coefficients.sun_second_harmonic * (cosine**2 - sine**2)
    longitude = elements.sun + np.degrees(0.0335 * sine + 0.0004 * 2 * sine * cosine)
    return Body(nearness, longitude, np.zeros(()))


def sidereal_time(
    centuries: Floats, time: ArrayLike, longitude: ArrayLike, coefficients: Coefficients = TEXT
) -> Floats:
    """The angle through which the station's meridian has turned from the equinox."""
    turned = (np.asarray(time, dtype=float) - BEIJING) * DEGREES_PER_HOUR - 180
    return np.asarray(turned + polyval(centuries, coefficients.sidereal_angle) + longitude)


def zenith_cosines(
    moon: Body, sun: Body, obliquity: Floats, sidereal: Floats, latitude: ArrayLike
) -> tuple[Floats, Floats]:
    """cos Z of the Moon and the Sun: each one's direction times the vertical, on the ecliptic's axes."""
    geocentric = latitude - 0.192396 * np.sin(2 * np.radians(latitude))
    sin_station, cos_station = _sine_and_cosine(geocentric)
    sin_turn, cos_turn = _sine_and_cosine(sidereal)
    sin_tilt, cos_tilt = _sine_and_cosine(obliquity)
    to_equinox = cos_station * cos_turn
    to_solstice = cos_station * sin_turn * cos_tilt + sin_station * sin_tilt
    to_pole = sin_station * cos_tilt - cos_station * sin_turn * sin_tilt

    def cosine(body: Body) -> Floats:
        sin_along, cos_along = _sine_and_cosine(body.longitude)
        sin_above, cos_above = _sine_and_cosine(body.latitude)
        return cos_above * (to_equinox * cos_along + to_solstice * sin_along) + to_pole * sin_above

    return cosine(moon), cosine(sun)


def attraction(
    moon: Body,
    sun: Body,
    cosines: tuple[Floats, Floats],
    latitude: ArrayLike,
    coefficients: Coefficients = TEXT,
) -> Floats:
    """What the two bodies add to gravity, in mGal: negative when one is overhead."""
    cos_moon, cos_sun = cosines
    radius = 0.998327 + 0.001676 * np.cos(2 * np.radians(latitude)) if coefficients.flattened else 1.0
    moon_cubed = moon.nearness**2 * moon.nearness
    second_degree = 165.17 * moon_cubed * (cos_moon**2 - 1 / 3)
    second_degree += coefficients.sun_second_degree * sun.nearness**2 * sun.nearness * (cos_sun**2 - 1 / 3)
    third_degree = (
        coefficients.moon_third_degree * moon_cubed * moon.nearness * cos_moon * (5 * cos_moon**2 - 3)
    )
    return -ELASTIC_FACTOR * radius * (second_degree + radius * third_degree) / MICROGAL_PER_MGAL


def earth_tide(
    date: datetime.date,
    time: ArrayLike,
    longitude: ArrayLike,
    latitude: ArrayLike,
    coefficients: Coefficients = TEXT,
) -> Floats:
    """The tide's share of a reading, in mGal, `time` hours after midnight of `date` in Beijing.

    The position is in degrees east and north. The result lies within 0.25 mGal of zero, and is to be
    subtracted from the reading. Ma 1984, section 2.2.
    """
    centuries = julian_centuries(date, time)
    elements = mean_elements(centuries, coefficients)
    moon, sun = moon_position(elements, coefficients), sun_position(elements, coefficients)
    sidereal = sidereal_time(centuries, time, longitude, coefficients)
    cosines = zenith_cosines(moon, sun, elements.obliquity, sidereal, latitude)
    return attraction(moon, sun, cosines, latitude, coefficients)


def _sine_and_cosine(degrees: Floats) -> tuple[Floats, Floats]:
    """Both from the tangent of the half angle: one slow function instead of two."""
    tangent = np.tan(degrees * (np.pi / 360))
    share = 2 / (1 + tangent**2)
    return tangent * share, share - 1
