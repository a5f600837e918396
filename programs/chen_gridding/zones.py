"""Moving points from zone to zone, so that a survey over several lies on one plane."""

import numpy as np
from numpy.typing import ArrayLike

from programs.arrays import Floats, floats
from programs.chen_gridding.projection import (
    POLE,
    ZONES,
    central_meridian,
    forward,
    from_plane,
    join_zone,
    split_zone,
    to_plane,
    zone_of,
)
from programs.chen_gridding.series import to_next_zone

OVERLAP = 40_000  # metres either side of a boundary in which the paper's formulas hold to 0.4 mm


def change_zone(
    x: ArrayLike, y: ArrayLike, new_zone: ArrayLike, zone: ArrayLike | None = None
) -> tuple[Floats, Floats]:
    """The same points as (x, y) in `new_zone`, all in metres. Their `zone` is read from y unless it is given.

    Within 40 km of the new zone this is the paper's (11) to (21); further off, inverse and forward.
    """
    x, y, new_zone, zone, east = floats(x, y, new_zone, *split_zone(y, zone))
    longitude, latitude = from_plane(x, east, central_meridian(zone))
    new_x, new_y = forward(longitude, latitude, new_zone)
    steps = (new_zone - zone + 1) % ZONES - 1
    new_x, new_y = np.where(steps == 0, x, new_x), np.where(steps == 0, y, new_y)

    _, boundary = to_plane(central_meridian(1), latitude, 0)
    near = (np.abs(steps) == 1) & (np.abs(steps * east - boundary) <= OVERLAP) & (np.abs(x) < 0.95 * POLE)
    new_x[near], new_east = to_next_zone(x[near], east[near], steps[near])
    new_y[near] = join_zone(new_zone[near], new_east)
    return new_x, new_y


def middle_zone(longitude: ArrayLike) -> int:
    """The zone halfway across a survey, also one that straddles Greenwich or the date line."""
    longitude = np.ravel(longitude)
    turn = (longitude - longitude[0] + 180) % 360 - 180
    return int(zone_of(longitude[0] + (turn.min() + turn.max()) / 2))
