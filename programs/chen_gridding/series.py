"""The paper's own series: the projection (1)-(8) and the change to the next zone (11)-(21).

The text that survives is damaged. A `Variant` holds the places in question, so that each can be tried.
"""

from math import factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats, floats
from programs.chen_gridding.projection import ZONE_WIDTH

ARC_PER_DEGREE = 111134.8610838095  # (4), whose text marks B as seconds
POLAR_RADIUS = 6399698.9017827110663  # of curvature: (6) and (17)
HALF_ZONE = np.radians(ZONE_WIDTH / 2)
ARC_SINES = (-16036.4802694138, 16.8280668849, -0.0219753092, 0.0000311311, -4.60e-8)

Powers = tuple[Floats | float, ...]


def _powers(turn: Floats | float) -> Powers:
    """l, l^2 / 2, l^3 / 6 ... l^6 / 720, for a difference of longitude l in radians."""
    return tuple(turn**k / factorial(k) for k in range(1, 7))


class Variant(NamedTuple):
    """The corrected formulas, with the constants of (18) to (21) in full where the paper shortens them."""

    arc_sines: tuple[float, ...] = ARC_SINES
    second_eccentricity: float = 0.00673852541468349126  # squared, in (5)
    eta_in_2: float = 14  # times eta squared, in the last bracket of (2)
    eta_in_20: float = 14  # the same place in (20)
    eta_power_in_20: int = 1  # of eta squared, in the last term of (20)
    divisor_in_a: float = 3  # of the last term of A
    power_in_m3: int = 1  # of y0
    sigma_y_sign: int = 1  # in (12)
    bracket_multiplies: bool = True  # in (11) and (12), delta y multiplies what stands before it
    degrees_per_metre: float = 1 / ARC_PER_DEGREE  # in (18) and (19)
    sines_in_18: tuple[float, ...] = ARC_SINES
    half_zone_powers: Powers = _powers(HALF_ZONE)  # in (18) and (20)
    seconds_in_21: tuple[float, ...] = (10800, 10800 * HALF_ZONE**2 / 3, 10800 * HALF_ZONE**4 / 15)


CORRECTED = Variant()


def meridian_arc(latitude: Floats, variant: Variant = CORRECTED) -> Floats:
    """Equation (4): metres from the equator to a latitude in radians."""
    return ARC_PER_DEGREE * np.degrees(latitude) + _sines(latitude, variant.arc_sines)


def to_plane(
    longitude: ArrayLike, latitude: ArrayLike, meridian: ArrayLike, variant: Variant = CORRECTED
) -> tuple[Floats, Floats]:
    """Equations (1) to (3): (x, east) from degrees. Good to 0.1 mm within the zone, and no further."""
    longitude, latitude, meridian = floats(longitude, latitude, meridian)
    powers, latitude = _powers(np.radians(longitude - meridian)), np.radians(latitude)
    x = meridian_arc(latitude, variant) + _rise(powers, latitude, variant)
    return x, _easting(powers, latitude, variant, variant.eta_in_2)


def auxiliary_latitude(x: Floats, variant: Variant = CORRECTED, passes: int = 5) -> Floats:
    """Equations (19) and (18): the latitude, in radians, of the zone's boundary at `x`."""
    latitude = np.radians(variant.degrees_per_metre * x)
    for _ in range(passes):  # each gains two digits
        rest = _sines(latitude, variant.sines_in_18) + _rise(variant.half_zone_powers, latitude, variant)
        latitude = np.radians(variant.degrees_per_metre * (x - rest))
    return np.asarray(latitude)


def to_next_zone(
    x: ArrayLike, east: ArrayLike, direction: ArrayLike, variant: Variant = CORRECTED
) -> tuple[Floats, Floats]:
    """Equations (11) to (21): (x, east) in the next zone to the east (`direction` 1) or west (-1).

    They are a Taylor series about an auxiliary point on the boundary, so they fail with distance from it.
    """
    x, east, direction = floats(x, east, direction)
    latitude, powers = auxiliary_latitude(x, variant), variant.half_zone_powers
    y0 = _easting(powers, latitude, variant, variant.eta_in_20, variant.eta_power_in_20)  # (20)
    t, eta2, _ = _shape(latitude, variant)
    (first, third, fifth), cos2 = variant.seconds_in_21, np.cos(latitude) ** 2
    seconds = first + third * cos2 * (1 + 3 * eta2 + 2 * eta2**2) + fifth * cos2**2 * (2 - t**2)
    gamma = np.radians(seconds / 3600) * np.sin(latitude)  # (21): the convergence of the meridians
    radius = POLAR_RADIUS / (1 + eta2)  # (17)

    flat = eta2 * t * y0 / radius**3
    a = y0 / radius**2 - 2 * flat * y0 * np.tan(gamma) - y0**3 / (variant.divisor_in_a * radius**4)
    a *= np.cos(gamma)
    c = np.sin(2 * gamma) / (6 * radius**2) + 4 / 3 * flat * np.cos(2 * gamma)
    d = (y0 * np.cos(gamma) / radius**2) ** 2
    m, n = -np.sin(2 * gamma), -np.cos(2 * gamma)
    m1, n1 = a * np.sin(3 * gamma), a * np.cos(3 * gamma)
    m2 = -c * np.cos(4 * gamma) - d * np.sin(4 * gamma)
    n2 = c * np.sin(4 * gamma) - d * np.cos(4 * gamma)
    m3 = 5 * y0**variant.power_in_m3 * np.sin(2 * gamma) / (8 * radius**4)
    n3 = variant.sigma_y_sign * y0 / (12 * radius**4)

    delta = direction * east - y0  # (13), (14)
    north, across = m + (m1 + m2 * delta) * delta, n + (n1 + n2 * delta) * delta
    if variant.bracket_multiplies:
        north, across = north * delta, across * delta
    else:
        north, across = north + delta, across - delta
    return x + north + m3 * delta**4, -direction * (y0 + across + n3 * delta**4)  # (11), (12)


def _shape(latitude: Floats, variant: Variant) -> tuple[Floats, Floats, Floats]:
    """Equations (5) to (7): t, eta squared and N."""
    eta2 = variant.second_eccentricity * np.cos(latitude) ** 2
    return np.tan(latitude), eta2, POLAR_RADIUS / np.sqrt(1 + eta2)


def _sines(latitude: Floats, sizes: tuple[float, ...]) -> Floats:
    return np.asarray(sum(size * np.sin(2 * k * latitude) for k, size in enumerate(sizes, 1)))


def _rise(powers: Powers, latitude: Floats, variant: Variant) -> Floats:
    """What (1) adds to the meridian arc."""
    t, eta2, normal = _shape(latitude, variant)
    (l2, l4, l6), cos = powers[1::2], np.cos(latitude)
    fourth, sixth = 5 - t**2 + 9 * eta2 + 4 * eta2**2, 61 - 58 * t**2 + t**4
    return np.asarray(normal * t * (l2 * cos**2 + l4 * cos**4 * fourth + l6 * cos**6 * sixth))


def _easting(powers: Powers, latitude: Floats, variant: Variant, factor: float, power: int = 1) -> Floats:
    t, eta2, normal = _shape(latitude, variant)
    (l1, l3, l5), cos = powers[::2], np.cos(latitude)
    third, fifth = 1 - t**2 + eta2, 5 - 18 * t**2 + t**4 + factor * eta2 - 58 * eta2**power * t**2
    return np.asarray(normal * (l1 * cos + l3 * cos**3 * third + l5 * cos**5 * fifth))
