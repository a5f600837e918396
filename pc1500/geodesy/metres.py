"""A table's plane coordinates, read as the papers' Gauss-Krueger or in a system that the user names."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from pc1500.files import InputError
from pc1500.formats.tables import headings
from pc1500.formats.tables.table import Table
from pc1500.geodesy.crs import System
from pc1500.notice import Cure, Notice, Notify, caution, counted, remark
from programs.arrays import Floats, Integers
from programs.chen1959 import normal_gravity
from programs.chen_gridding.projection import ZONE_PREFIX, PointError, split_zone

# Over 500 km from its meridian y begins with the wrong zone number, so this column keeps the right one.
ZONE_COLUMN = "gauss_zone"
CHINA = (13, 23)  # its six-degree zones; its three-degree zones are 24 to 45
MARGIN = 3  # degrees by which a system is commonly used beyond its area

Plane = tuple[Floats, Floats, Integers]  # x, y and each row's zone


@contextmanager
def by_line(table: Table) -> Iterator[None]:
    """Report a point that the port refuses at its line of the table."""
    try:
        yield
    except PointError as error:
        raise table.error(error.index, str(error)) from None


def gauss(table: Table, zone: int | None = None) -> Plane:
    """x, y and the zone of each row. The `zone` of them all may be given."""
    if zone is None and not table.has(ZONE_COLUMN):
        x, y = table.coordinates()
        return x, y, split_zone(y)[0]
    x, y = table.numbers("x"), table.numbers("y")
    if table.has(ZONE_COLUMN):
        zones = table.numbers(ZONE_COLUMN)
        table.refuse(zones != (zone or zones), ZONE_COLUMN, f"is not zone {zone}")
    else:
        zones = np.full(len(table), zone, dtype=np.float64)
        table.refuse((y >= 0) & (y < ZONE_PREFIX), "y", f"has no zone number; write {zone} before it")
    with by_line(table):
        return x, y, split_zone(y, zones)[0]


def check_gauss(plane: Plane, lon: Floats, lat: Floats) -> Notice | None:
    """Outside China, other systems write their metres just as the papers do. Say what those would mean."""
    x, _, zones = plane
    abroad = (zones < CHINA[0]) | (zones > CHINA[1]) | (x < 0) | (lat > 54)
    if not abroad.any():
        return None
    row = int(abroad.argmax())
    zone, turn = zones[row], (lon[row] - 6 * zones[row] + 183) % 360 - 180
    others = [f"In a three-degree zone {zone} the longitude would be {3 * zone + turn:.2f}"]
    change = None
    if x[row] > 0:  # UTM counts southern northings from 10,000 km, and shrinks all by 0.9996
        south = lat[row] / 0.9996 - 90.15
        change = abs(float(normal_gravity(south) - normal_gravity(lat[row])))
        others.append(
            f"in southern UTM the latitude would be about {south:.0f}, a change of {change:.0f} mGal"
        )
    text = (
        f"the metres are taken as six-degree Gauss-Krueger, zone {zone}, which is at longitude "
        f"{lon[row]:.2f}, latitude {lat[row]:.2f}. {'; '.join(others)}"
    )
    cure = Cure("name the right system with {}, or confirm this one with {}", ("crs", "crs=gauss"))
    return caution(text, "zone", size=change, cure=cure)


def plane_columns(table: Table) -> tuple[str, str] | None:
    """The headings to read in a named system: (easting, northing) if there are such, or else (x, y)."""
    first: dict[tuple[str, bool], str] = {}
    for name in ("x", "y"):
        for heading in table.headings(name):
            first.setdefault((name, headings.direction(heading) is not None), heading)
    for pair in ((("y", True), ("x", True)), (("x", False), ("y", False))):
        if all(key in first for key in pair):
            return first[pair[0]], first[pair[1]]
    if table.has("x") and table.has("y"):
        cause = "mixes x or y with easting or northing; head both columns in the same way"
        raise InputError(cause, table.name, table.header_line)
    return None


def in_system(table: Table, system: System, pair: tuple[str, str], note: Notify) -> tuple[Floats, Floats]:
    """(east, north) in the system's own unit."""
    first, second = (in_unit(table, heading, system) for heading in pair)
    if headings.direction(pair[0]):
        east, north, eastings = first, second, pair[0]
        swapped = f"exchange the headings {pair[0]} and {pair[1]}"
    else:
        east, north = system.from_axes(first, second)
        eastings = pair[system.axes[0] in ("north", "south")]
        order = f"in {system.name}, {pair[0]} counts {system.axes[0]} and {pair[1]} {system.axes[1]}"
        swapped = f"{order}; head the columns easting and northing"
        note(remark(order if system.unit == 1 else f"{order}, by the {system.unit_name}", "axes"))

    offset, other_zone = system.zone_offset(east)
    outside = system.outside(*system.to_degrees(east + offset, north))
    if np.any(other_zone | (outside > 1)):
        other = (north, east) if headings.direction(pair[0]) else system.from_axes(second, first)
        if system.outside(*system.to_degrees(other[0] + system.zone_offset(other[0])[0], other[1])).max() < 1:
            table.refuse(other_zone | (outside > 1), pair[0], f"and {pair[1]} look swapped: {swapped}")
        table.refuse(other_zone, eastings, f"does not lie in the zone of {system.name}")
        table.refuse(outside > 5 * MARGIN, pair[0], f"and its {pair[1]} lie far outside {system.name}")
    if offset.any():
        number = np.abs(offset).max() / ZONE_PREFIX
        done = "taken off" if offset.min() < 0 else "put in front of"
        note(remark(f"the zone number {number:.0f} is {done} {eastings}, for {system.name}", "zone"))
    return east + offset, north


def check_area(table: Table, system: System, lon: Floats, lat: Floats, note: Notify) -> None:
    outside = system.outside(lon, lat)
    if count := int(np.sum(outside > MARGIN)):
        row = int(outside.argmax())
        text = (
            f"longitude {lon[row]:.2f}, latitude {lat[row]:.2f} is {outside[row]:.0f} degrees outside "
            f"the area of {system.name} ({counted(count, 'such row')})"
        )
        note(caution(text, "area", table.place(row)))


def check_zones(table: Table, system: System, note: Notify) -> None:
    """A survey that crosses a UTM boundary lists each row's zone. A bare `zone` may mean something else."""
    for heading in table.header if system.utm_zone else ():
        if (word := headings.fold(heading)) in ("zone", "utmzone", "zoneutm"):
            found = (re.fullmatch(r"([0-9]{1,2}) ?[A-Z]?", text) for text in table.texts(heading))
            apart = np.array([abs(int(zone[1]) - system.utm_zone) if zone else 0 for zone in found])
            cause = f"is not the zone of {system.name}; give lon and lat, or a table for each zone"
            table.refuse((apart > 0) & (word != "zone"), heading, cause)
            if apart.max() == 1:
                note(
                    caution(f"if it is UTM's, {heading!r} {cause}", "zone", table.place(int(apart.argmax())))
                )


def in_unit(table: Table, heading: str, system: System) -> Floats:
    """A bare heading is in the system's unit, and `ft` is the system's own kind of foot."""
    values = table.numbers(heading, unit=False)
    if not headings.parse(heading).unit or system.is_geographic:
        factor = 1.0
    else:
        factor = table.factor(heading, "x") / system.unit
    return values * (1 if abs(factor - 1) < 1e-5 else factor) * (headings.direction(heading) or 1)
