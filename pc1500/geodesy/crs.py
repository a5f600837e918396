"""A coordinate system that the user names, by pyproj.

Whatever its own axes are called, `east` and `north` here grow to the east and the north, in its own unit.
Longitude and latitude are on WGS 84, or with `shift=False` on the system's own datum.
"""

import math
import re
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.tables.cells import quote
from pc1500.notice import Notice, remark
from programs.arrays import Floats
from programs.chen_gridding.projection import FALSE_EASTING, ZONE_PREFIX, central_meridian

LONGEST = 100_000  # bytes of a definition
METRES_PER_DEGREE = 111_200
TRANSVERSE_MERCATOR, MERIDIAN, SCALE, EASTING = "9807", "8802", "8805", "8806"  # EPSG's codes
UTM_SCALE = 0.9996


class System:
    """Anything that pyproj takes, or the name of a .prj file. Of a compound system, the horizontal part."""

    def __init__(self, definition: str, file: str | None = None) -> None:
        import pyproj

        if definition.lower().endswith((".prj", ".wkt")):
            file, definition = definition, decode(read_bytes(definition, LONGEST, ".prj file"), definition)
        try:
            whole = cast(Any, pyproj.CRS).from_user_input(definition.strip())
            self.crs: Any = whole.to_2d()
            if not (self.crs.is_projected or self.crs.is_geographic):
                raise InputError(f"{quote(whole.name)} is neither a map projection nor in degrees", file)
            self._unbound: Any = self.crs.source_crs if self.crs.is_bound else self.crs
            own = pyproj.crs.GeographicCRS(datum=self._unbound.geodetic_crs.datum)
            self._from = {
                shift: pyproj.Transformer.from_crs(source, target)
                for shift, source, target in ((True, "OGC:CRS84", self.crs), (False, own, self._unbound))
            }
        except pyproj.exceptions.ProjError:
            cause = "is no coordinate system on Earth that pyproj knows; name one as in EPSG:32650"
            raise InputError(f"{quote(definition)} {cause}", file) from None
        meridian = self._unbound.prime_meridian  # of Paris or Ferro, in a few old systems
        self._meridian = math.degrees(meridian.longitude * meridian.unit_conversion_factor)
        code = None if whole.is_bound else whole.to_authority()
        code = code if code and whole.equals(":".join(code)) else None  # with the same axes, too
        self.label: str = ":".join(code) if code else " ".join(definition.split())  # names it again
        title = self._unbound.name
        self.name: str = (
            f"{self.label} ({title})" if code else quote(self.label) if title == "unknown" else title
        )
        self.is_geographic: bool = self.crs.is_geographic
        operation = self._unbound.coordinate_operation
        is_mercator = operation and operation.method_code == TRANSVERSE_MERCATOR
        # Of a transverse Mercator projection, by EPSG's codes: in metres, radians or no unit.
        self._parameters = (
            {p.code: p.value * p.unit_conversion_factor for p in operation.params} if is_mercator else {}
        )
        self._central = round(math.degrees(self._parameters.get(MERIDIAN, 0)), 9) % 360
        is_utm = self._parameters.get(SCALE) == UTM_SCALE and self._central % 6 == 3
        self.utm_zone = int((self._central + 180) % 360 // 6 + 1) if is_utm else 0  # 0 if it is not UTM
        axes = self._unbound.axis_info
        self.axes: list[str] = [_direction(axis) for axis in axes]
        self.is_reversed = set(self.axes) != {"east", "north"}
        self.semi_major_axis: float = self._unbound.ellipsoid.semi_major_metre
        self.unit_name: str = axes[0].unit_name
        self.unit: float = axes[0].unit_conversion_factor  # in metres, or if geographic in degrees
        if self.is_geographic:
            self.unit = round(math.degrees(self.unit), 12)
        upright = next((axis for axis in whole.axis_info if axis.direction in ("up", "down")), None)
        self.height_unit: float | None = upright and upright.unit_conversion_factor  # in metres
        self.height_unit_name: str = upright.unit_name if upright else "metre"
        self.counts_down = bool(upright and upright.direction == "down")
        # Only a compound system has a vertical datum. A third axis of any other starts from its ellipsoid.
        self.is_ellipsoidal = bool(
            upright and not (whole.source_crs if whole.is_bound else whole).is_compound
        )

    def from_axes(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """(east, north) from coordinates in the system's own order and directions."""
        along = dict(zip(self.axes, (first, second), strict=True))
        east = along["east"] if "east" in along else -along["west"]
        return east, along["north"] if "north" in along else -along["south"]

    def _along_axes(self, east: Floats, north: Floats) -> tuple[Floats, Floats]:
        along = {"east": east, "west": -east, "north": north, "south": -north}
        return along[self.axes[0]], along[self.axes[1]]

    def in_gis_order(self, east: Floats, north: Floats) -> tuple[Floats, Floats]:
        """As a raster has them: east first, but a system that counts west or south keeps its own axes."""
        return self._along_axes(east, north) if self.is_reversed else (east, north)

    def to_degrees(self, east: Floats, north: Floats, shift: bool = True) -> tuple[Floats, Floats]:
        """(longitude, latitude); infinite where there is no such place."""
        lon, lat = _apply(self._from[shift], *self._along_axes(east, north), "INVERSE")
        return lon if shift else lon + self._meridian, lat

    def from_degrees(self, lon: Floats, lat: Floats, shift: bool = True) -> tuple[Floats, Floats]:
        """(east, north); infinite where the projection does not reach."""
        return self.from_axes(
            *_apply(self._from[shift], lon if shift else lon - self._meridian, lat, "FORWARD")
        )

    def outside(self, lon: Floats, lat: Floats) -> Floats:
        """How many degrees each point lies beyond the area that the system is meant for."""
        area = self._unbound.area_of_use
        west, south, east, north = area.bounds if area else (-180, -90, 180, 90)
        half = ((east - west) % 360 or 360) / 2
        with np.errstate(invalid="ignore"):
            across = (np.abs((lon - west - half + 180) % 360 - 180) - half) * np.cos(np.radians(lat))
        beyond = np.maximum(across, np.maximum(south - lat, lat - north))
        return np.where(np.isfinite(beyond), np.maximum(beyond, 0), np.inf)

    def zone_offset(self, east: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """What to add to eastings that have a zone number in front and should not, or the reverse.

        Also, which of them begin with the number of some other zone.
        """
        own, rest = divmod(round(self._parameters.get(EASTING, 0), 3), ZONE_PREFIX)
        if rest != FALSE_EASTING or self.unit != 1:
            return np.zeros_like(east), np.zeros(east.shape, dtype=bool)
        gauss = [(self._central + 3) / 6, self._central / 3]  # as a six-degree and a three-degree zone
        numbers = [own] if own else [self.utm_zone] if self.utm_zone else gauss
        written = east // ZONE_PREFIX
        movable = np.isin(written, [0, *numbers])
        # A country that is mapped in one zone may run on past a million metres.
        return np.where(movable, (own - written) * ZONE_PREFIX, 0), ~movable & (
            np.abs(written - own) > (0 if own else 2)
        )

    def datum_remark(self, lon: Floats, lat: Floats) -> Notice | None:
        """How these angles on WGS 84 differ from the system's own, if by more than a few metres."""
        import pyproj

        middle = slice(len(lon) // 2, len(lon) // 2 + 1)
        own = self.to_degrees(*self.from_degrees(lon[middle], lat[middle]), shift=False)
        shift = float(np.hypot(*offsets(lon[middle], lat[middle], *own))[0])
        try:
            operation = self._from[True].get_last_used_operation()
        except pyproj.exceptions.ProjError:
            operation = self._from[True]
        datum = self._unbound.geodetic_crs.datum.name
        if shift > 3:
            good = f", good to {operation.accuracy:g} m" if operation.accuracy > 0 else ""
            return remark(f"the datum {datum} is shifted to WGS 84, by {shift:.0f} m here{good}", "datum")
        if "allpark" in operation.description and abs(self.semi_major_axis - 6378137) > 1:
            size = "each 100 m of it would be up to 0.08 mGal of normal gravity"
            text = f"no shift from the datum {datum} to WGS 84 is known here, and none is made; {size}"
            return remark(text, "datum")
        return None

    def wkt(self) -> str:
        """The text of a .prj file. ESRI's dialect has no room for a datum shift of the user's own."""
        import pyproj

        for dialect in ["WKT1_GDAL"] if self.crs.is_bound else ["WKT1_ESRI", "WKT1_GDAL"]:
            try:
                return str(self.crs.to_wkt(dialect))
            except pyproj.exceptions.CRSError:
                continue
        return str(self.crs.to_wkt())


def gauss_wkt(zone: int) -> str:
    """The .prj of one of the papers' zones. They name an ellipsoid but no datum, so a GIS shifts nothing."""
    parameters = {
        "False_Easting": zone * ZONE_PREFIX + FALSE_EASTING,
        "False_Northing": 0,
        "Central_Meridian": (float(central_meridian(zone)) + 180) % 360 - 180,
        "Scale_Factor": 1,
        "Latitude_Of_Origin": 0,
    }
    return (
        f'PROJCS["Gauss_Krueger_zone_{zone}",GEOGCS["GCS_Krasovsky_1940",DATUM["D_Krasovsky_1940",'
        'SPHEROID["Krasovsky_1940",6378245.0,298.3]],PRIMEM["Greenwich",0.0],'
        'UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
        + "".join(f'PARAMETER["{name}",{value:.1f}],' for name, value in parameters.items())
        + 'UNIT["Meter",1.0]]'
    )


def offsets(lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> tuple[Floats, Floats]:
    """Roughly how many metres east and north it is from one point to another."""
    with np.errstate(invalid="ignore"):
        east = ((to_lon - lon + 180) % 360 - 180) * np.cos(np.radians((lat + to_lat) / 2))
    return east * METRES_PER_DEGREE, (to_lat - lat) * METRES_PER_DEGREE


def _direction(axis: Any) -> str:
    """Round a pole both axes point north, or both south, and only their names tell them apart."""
    named = re.match(r"(east|west|north|south)ing", axis.name.lower())
    return named[1] if named else str(axis.direction)


def _apply(transformer: Any, first: Floats, second: Floats, direction: str) -> tuple[Floats, Floats]:
    if first.size == 1:  # pyproj would take an array of one for a number, which NumPy deprecates
        results = transformer.transform(first.item(), second.item(), direction=direction)
    else:
        results = transformer.transform(first, second, direction=direction)
    return np.reshape(results[0], first.shape), np.reshape(results[1], first.shape)
