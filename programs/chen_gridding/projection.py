"""Gauss-Krueger coordinates on the Krassovsky ellipsoid, in six-degree zones.

Angles are in degrees and lengths in metres. `x` is the northing, negative south of the equator. `east` is
the distance from a central meridian, and `y` is that plus 500,000 with the zone number in front.

The paper's series (series.py) are metres wrong 15 degrees from the meridian, and its surveys span five zones.
These are Krueger's series in the third flattening instead, which hold to a millimetre as far as `REACH`.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from programs.arrays import Floats, Integers, floats

SEMI_MAJOR_AXIS = 6_378_245.0
FLATTENING = 1 / 298.3
ZONE_WIDTH, ZONES = 6, 60
ZONE_PREFIX = 1_000_000  # what one zone adds to y
FALSE_EASTING = 500_000
REACH = 4_000_000  # from the central meridian

_ECCENTRICITY = (FLATTENING * (2 - FLATTENING)) ** 0.5
_POWERS = (FLATTENING / (2 - FLATTENING)) ** np.arange(1, 5)  # of the third flattening
_RADIUS = float(SEMI_MAJOR_AXIS / (1 + _POWERS[0]) * (1 + _POWERS[1] / 4 + _POWERS[3] / 64))
POLE = _RADIUS * np.pi / 2  # x at the north pole

# Row k holds the multiples of those powers that make the coefficient of sin(2k angle).
_SPHERE_TO_PLANE = _POWERS @ np.transpose(
    [
        [1 / 2, -2 / 3, 5 / 16, 41 / 180],
        [0, 13 / 48, -3 / 5, 557 / 1440],
        [0, 0, 61 / 240, -103 / 140],
        [0, 0, 0, 49561 / 161280],
    ]
)
_PLANE_TO_SPHERE = _POWERS @ np.transpose(
    [
        [-1 / 2, 2 / 3, -37 / 96, 1 / 360],
        [0, -1 / 48, -1 / 15, 437 / 1440],
        [0, 0, -17 / 480, 37 / 840],
        [0, 0, 0, -4397 / 161280],
    ]
)
_CONFORMAL_TO_GEODETIC = _POWERS @ np.transpose(
    [
        [2, -2 / 3, -2, 116 / 45],
        [0, 7 / 3, -8 / 5, -227 / 45],
        [0, 0, 56 / 15, -136 / 35],
        [0, 0, 0, 4279 / 630],
    ]
)


class PointError(ValueError):
    """A point that cannot be used. `index` is its place in the flattened input."""

    def __init__(self, cause: str, index: int) -> None:
        super().__init__(cause)
        self.index = index


def require(good: ArrayLike, cause: str) -> None:
    """Raise PointError for the first point that is not `good`."""
    if not np.all(good):
        raise PointError(cause, int(np.argmin(good)))


def zone_of(longitude: ArrayLike) -> Integers:
    """Equation (9). Zones count east from Greenwich, so western longitudes lie in 31 to 60."""
    return np.asarray(np.floor_divide(longitude, ZONE_WIDTH) % ZONES + 1, dtype=np.int64)


def central_meridian(zone: ArrayLike) -> Floats:
    """Equation (10)."""
    return ZONE_WIDTH * np.asarray(zone, dtype=np.float64) - ZONE_WIDTH / 2


def join_zone(zone: ArrayLike, east: ArrayLike) -> Floats:
    """The y of a point `east` of a zone's meridian."""
    zone, east = floats(zone, east)
    require(np.isin(zone, np.arange(1, ZONES + 1)), f"the zone must be a whole number from 1 to {ZONES}")
    return zone * ZONE_PREFIX + FALSE_EASTING + east


def split_zone(y: ArrayLike, zone: ArrayLike | None = None) -> tuple[Integers, Floats]:
    """The zone and the distance east of its meridian. Beyond 500 km y cannot tell its `zone`: give it."""
    (y,) = floats(y)
    if zone is None:
        named = (y >= ZONE_PREFIX) & (y < (ZONES + 1) * ZONE_PREFIX)
        require(named, f"y must begin with a zone number from 1 to {ZONES}, as 20585000 does in zone 20")
        zone = y // ZONE_PREFIX
    east = y - join_zone(zone, 0)
    return np.broadcast_to(zone, east.shape).astype(np.int64), east


def to_plane(longitude: ArrayLike, latitude: ArrayLike, meridian: ArrayLike) -> tuple[Floats, Floats]:
    """(x, east) about any central meridian."""
    longitude, latitude, meridian = floats(longitude, latitude, meridian)
    require(np.abs(latitude) <= 90, "the latitude must be from -90 to 90 degrees")
    require(np.abs(longitude) <= 360, "the longitude must be from -360 to 360 degrees")
    turn, latitude = np.radians(longitude - meridian), np.radians(latitude)
    # The ellipsoid is mapped conformally to a sphere, whose projection has a closed form.
    stretch = _ECCENTRICITY * np.arctanh(_ECCENTRICITY * np.sin(latitude))
    tangent = np.sinh(np.arcsinh(np.tan(latitude)) - stretch)
    north = np.arctan2(tangent, np.cos(turn))
    east = np.arcsinh(np.sin(turn) / np.hypot(tangent, np.cos(turn)))
    # Far out the series diverge, and might land anywhere.
    _require_reach(np.where(np.abs(east) < 1, 0, np.inf), np.cos(turn) >= 0)
    point = _RADIUS * _add_sines(north + 1j * east, _SPHERE_TO_PLANE)
    _require_reach(point.imag)
    return point.real, point.imag


def from_plane(x: ArrayLike, east: ArrayLike, meridian: ArrayLike) -> tuple[Floats, Floats]:
    """(longitude, latitude) about any central meridian. Longitudes run from -180 to 180."""
    x, east, meridian = floats(x, east, meridian)
    require(np.abs(x) <= POLE + 0.001, f"x lies beyond the pole, at {POLE:,.0f} m: are x and y swapped?")
    _require_reach(east)
    point = _add_sines((np.clip(x, -POLE, POLE) + 1j * east) / _RADIUS, _PLANE_TO_SPHERE)
    across, along = np.sinh(point.imag), np.cos(point.real)
    latitude = _add_sines(np.arctan2(np.sin(point.real), np.hypot(across, along)), _CONFORMAL_TO_GEODETIC)
    longitude = meridian + np.degrees(np.arctan2(across, along))
    return (longitude + 180) % 360 - 180, np.degrees(latitude.real)


def forward(
    longitude: ArrayLike, latitude: ArrayLike, zone: ArrayLike | None = None
) -> tuple[Floats, Floats]:
    """(x, y) in metres, from degrees east and north: in each point's own zone, or in `zone` (1 to 60).

    Krueger's series (1912), in place of the paper's (1) to (8). Beyond `REACH` it raises PointError.
    """
    longitude, latitude = floats(longitude, latitude)
    zone = zone_of(np.nan_to_num(longitude)) if zone is None else zone
    origin = join_zone(zone, 0)
    x, east = to_plane(longitude, latitude, central_meridian(zone))
    return x, origin + east


def inverse(x: ArrayLike, y: ArrayLike, zone: ArrayLike | None = None) -> tuple[Floats, Floats]:
    """(longitude, latitude) in degrees, from metres: the inverse of `forward`, with the same reach.

    The zone is read from y unless it is given.
    """
    zone, east = split_zone(y, zone)
    return from_plane(x, east, central_meridian(zone))


def _require_reach(east: Floats, near_side: ArrayLike = True) -> None:
    cause = f"the point is too far from the central meridian (the limit is {REACH // 1000:,} km)"
    require(np.logical_and(np.abs(east) <= REACH, near_side), cause)


def _add_sines(angle: NDArray[np.inexact], coefficients: Floats) -> NDArray[np.complex128]:
    """angle + c1 sin(2 angle) + c2 sin(4 angle) + ..., from one sine and cosine by Clenshaw's recurrence."""
    twice_cosine = 2 * np.cos(2 * angle)
    total = previous = np.zeros_like(angle)
    for coefficient in coefficients[::-1]:
        total, previous = coefficient + twice_cosine * total - previous, total
    return np.asarray(angle + total * np.sin(2 * angle))
