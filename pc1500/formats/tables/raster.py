"""GeoTIFF and SRTM files, by rasterio."""

import io
import math
import os
import pathlib
import re
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np

from pc1500.files import InputError, read_bytes
from pc1500.formats.tables import esri, headings
from programs.arrays import Floats

LONGEST_PRJ = 100_000  # bytes
GEOTIFF = (".tif", ".tiff")
_UNIT_TAG = re.compile(r"(?i)(z|vertical|elevation|height)?[_ ]?units?")
_TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


class Cells(NamedTuple):
    """A file's cells, which are read only when asked for. Positions are in the order that GIS files use."""

    shape: tuple[int, int]
    origin: Floats  # the centre of cell (0, 0)
    steps: Floats  # the matrix from (rows, columns) to position
    read: Callable[[slice, slice], Floats]  # NaN is NODATA
    definition: str | None = None  # of its coordinate system
    unit: str = ""  # of its heights, as the file names it
    bands: int = 1


def in_memory(values: Floats, west: float, south: float, step: tuple[float, float]) -> Cells:
    """Cells from the south-west one, `step` (north, east) apart."""
    steps = np.array([[0, step[1]], [step[0], 0]])
    return Cells(
        values.shape, np.array([west, south]), steps, lambda rows, columns: values[rows, columns].copy()
    )


def driver_for(name: str, start: bytes, size: int) -> str | None:
    """GDAL's name for the format of a file that rasterio is to read. No other is ever tried."""
    if start.startswith(_TIFF_MARKS):
        return "GTiff"
    if name.lower().endswith((".hgt", ".hgt.zip")):
        return "SRTMHGT"
    cells = math.prod(map(int, re.findall(rb"(?im)^n(?:cols|rows)[ \t]+([0-9]{1,9})\b", start)))
    return (
        "AAIGrid"
        if size and esri.is_grid(start) and (size > esri.MAX_BYTES or cells > esri.MAX_CELLS)
        else None
    )


def open_cells(source: str | bytes, name: str, driver: str, stack: ExitStack) -> Cells:
    """The first band of a file, which stays open as long as the `stack` does."""
    import rasterio

    def damaged(error: Exception) -> InputError:
        hint = (
            "; an SRTM tile must keep its size and its name, as in N36E117.hgt" if driver == "SRTMHGT" else ""
        )
        return InputError(f"cannot be read as {driver} ({str(error.__cause__ or error)[:200]}){hint}", name)

    try:
        stack.enter_context(rasterio.Env(GTIFF_REPORT_COMPD_CS=True, GDAL_CACHEMAX=128 << 20))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            path = io.BytesIO(source) if isinstance(source, bytes) else pathlib.Path(source).absolute()
            file = stack.enter_context(rasterio.open(path, driver=driver))
    except (rasterio.errors.RasterioError, UnicodeError) as error:
        raise damaged(error) from None
    place = file.transform
    if place.is_identity or place.is_degenerate:
        raise InputError("does not say where its cells lie; export it as a GeoTIFF", name)
    if {colour.name for colour in file.colorinterp} & {"red", "palette"}:
        raise InputError("is a picture in colours, not a grid of heights", name)
    tagged = [text for key, text in (file.tags() | file.tags(1)).items() if _UNIT_TAG.fullmatch(key)]
    said = [*tagged, headings.parse(file.descriptions[0] or "").unit]
    unit = file.units[0] or next((text for text in said if headings.fold(text) in headings.LENGTH), "")

    def read(rows: slice, columns: slice) -> Floats:
        try:
            window = (rows.start, rows.stop), (columns.start, columns.stop)
            values = file.read(1, window=window, masked=True, out_dtype="float64").filled(np.nan)
        except rasterio.errors.RasterioError as error:
            raise damaged(error) from None
        return np.asarray(values * file.scales[0] + file.offsets[0])

    steps = np.array([[place.b, place.a], [place.e, place.d]])
    origin = np.array([place.c, place.f]) + steps.sum(axis=1) / 2
    definition = file.crs.to_wkt(version="WKT2_2019") if file.crs else None
    return Cells(
        file.shape,
        origin,
        steps,
        read,
        definition,
        _stated_in_prj(name) if driver == "AAIGrid" else unit,
        file.count,
    )


def older_prj(path: str) -> dict[str, str]:
    """The entries of a grid's .prj, if that is of Arc/Info's older kind, which only GDAL knows."""
    prj = prj_beside(path)
    text = read_bytes(prj, LONGEST_PRJ, ".prj file").decode("latin-1").lower() if prj else ""
    return dict(re.findall(r"(?m)^([a-z]+)[ \t]+(\S+)", text)) if text.startswith("projection") else {}


def _stated_in_prj(path: str) -> str:
    """The unit of height in an older .prj. GDAL passes over it, and over any shift."""
    entries = older_prj(path)
    for key in ("xshift", "yshift"):
        if entries.get(key, "").strip("-+0."):
            raise InputError(f"its .prj has a {key}, which is not applied; export it as a GeoTIFF", path)
    return entries.get("zunits", "")


def prj_beside(path: str) -> str | None:
    """The name of the .prj file that goes with a grid, if there is one."""
    names = (os.path.splitext(path)[0] + ".prj", os.path.splitext(path)[0] + ".PRJ", path + ".prj")
    return next(filter(os.path.isfile, names), None)


def format_geotiff(grid: esri.Grid, wkt: str | None) -> bytes:
    """The file's bytes, in double precision. NaN is NODATA."""
    import rasterio

    rows, columns = grid.values.shape
    left, top = grid.west - grid.spacing / 2, grid.south + grid.spacing * (rows - 0.5)
    place = rasterio.Affine(grid.spacing, 0, left, 0, -grid.spacing, top)
    with rasterio.MemoryFile() as memory, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        layout = {"width": columns, "height": rows, "count": 1, "dtype": "float64", "compress": "deflate"}
        with memory.open(driver="GTiff", crs=wkt, transform=place, nodata=np.nan, **layout) as file:
            file.write(grid.values[::-1], 1)
        return bytes(memory.read())
