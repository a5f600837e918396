"""A plane of 10 degrees as a raster in many systems, and grids as GDAL finds them."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pc1500.formats.tables import esri, raster
from programs.feng2002.trials import plane
from tests.pc1500.survey.helpers import numbers, texts, write_csv

pyproj, rasterio = pytest.importorskip("pyproj"), pytest.importorskip("rasterio")
RELIEF, EXACT = plane(10)
HEIGHT = 1000


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ground(lon, lat, crs, x, y):
    """The plane's height at points of a system, by true distance and bearing from the station."""
    lons, lats = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
    bearing, _, far = pyproj.Geod(ellps="WGS84").inv(np.full_like(x, lon), np.full_like(x, lat), lons, lats)
    return HEIGHT + RELIEF(far * np.cos(np.radians(bearing)), far * np.sin(np.radians(bearing)))


def write_dem(name, lon, lat, crs, cell, turn=0, change=lambda heights: heights, unit=None, **profile):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat)
    across, down = np.exp(1j * np.radians(turn)) * cell * np.array([1.25, -1j])
    corner = x + 1j * y - 40 * across - 41 * down
    place = rasterio.Affine(across.real, down.real, corner.real, across.imag, down.imag, corner.imag)
    centres = corner + np.add.outer(down * (np.arange(80) + 0.5), across * (np.arange(80) + 0.5))
    heights = change(ground(lon, lat, crs, centres.real, centres.imag))
    profile = {"width": 80, "height": 80, "count": 1, "dtype": "float32", "crs": crs} | profile
    with rasterio.open(name, "w", transform=place, **profile) as file:
        file.write(heights, 1)
        file.units = [unit] if unit else file.units
    write_csv(Path("in.csv"), lon=lon, lat=lat, height=HEIGHT)


def assert_exact(result):
    assert result[0] == 0, result[2]
    assert numbers(result[1], "terrain") == pytest.approx([EXACT], rel=0.003)


@pytest.mark.parametrize(
    ("name", "lon", "lat", "crs", "cell", "turn"),
    [
        ("d.tif", 117.2, 36.6, "EPSG:4326", 0.001, 0),
        ("d.tif", 179.999, -17, "EPSG:4326", 0.001, 0),
        ("d.asc", 117.2, 36.6, "EPSG:32650", 100, 0),
        ("d.tif", 117.2, 36.6, "EPSG:32650", 100, 30),
        ("d.tif", 10, 60, "EPSG:3857", 200, 0),
        ("d.tif", 100, 50, "ESRI:54008", 200, 0),  # sinusoidal: far from square
        ("d.asc", -1.5, 52.5, "EPSG:27700", 100, 0),
        ("d.tif", 114.3, 30.5, "EPSG:4547", 100, 0),
        ("d.tif", 28.5, -26, "EPSG:2053", 100, 0),
        ("d.tif", 160, -78, "EPSG:3031", 100, 0),
    ],
)
def test_a_dem_in_any_system(cli, name, lon, lat, crs, cell, turn):
    write_dem(name, lon, lat, crs, cell, turn)
    assert_exact(cli("survey", "terrain", "in.csv", name))


def test_feet(cli):
    def in_feet(crs, cell, unit=None):
        write_dem("d.tif", -73.9, 40.7, crs, cell, change=lambda heights: heights / 0.3048, unit=unit)
        return cli("survey", "terrain", "in.csv", "d.tif")

    assert_exact(in_feet("EPSG:32618", 100, "ft"))
    assert_exact(in_feet("EPSG:2263+6360", 300))
    for crs, cell in (("EPSG:32618", 100), ("EPSG:2263", 300)):
        status, _, err = in_feet(crs, cell)
        assert status == 2 and "--dem-unit ft" in err
        assert_exact(cli("survey", "terrain", "in.csv", "d.tif", "--dem-unit", "ft"))


def test_nodata_and_stations_off_the_raster(cli):
    def void(heights):
        heights[40, 60] = 0  # 2560 m east
        return heights

    write_dem("d.tif", 117.2, 36.6, "EPSG:32650", 100, change=void, nodata=0)
    write_csv(Path("in.csv"), lon=[117.2, 117.21, -60], lat=36.6, height=HEIGHT)
    status, out, err = cli("survey", "terrain", "in.csv", "d.tif")
    assert status == 1 and np.isnan(numbers(out, "terrain")).tolist() == [False, True, True]
    assert "in.csv:3: this station has no correction: NODATA" in err and "in.csv:4" in err


def test_an_srtm_tile_is_read_by_window(cli, monkeypatch):
    lat, lon = np.meshgrid(np.linspace(37, 36, 1201), np.linspace(117, 118, 1201), indexing="ij")
    heights, near = np.full(lat.shape, -32768.0), (abs(lat - 36.6) < 0.03) & (abs(lon - 117.2) < 0.03)
    heights[near] = ground(117.2, 36.6, 4326, lon[near], lat[near])
    heights.round().astype(">i2").tofile("N36E117.hgt")
    write_csv(Path("in.csv"), lon=117.2, lat=36.6, height=HEIGHT)
    monkeypatch.setattr(esri, "MAX_CELLS", 5000)
    assert_exact(cli("survey", "terrain", "in.csv", "N36E117.hgt"))
    os.rename("N36E117.hgt", "tile.hgt")
    assert "keep its size and its name" in cli("survey", "terrain", "in.csv", "tile.hgt")[2]


@pytest.mark.parametrize("form", ["grid", "lattice", "scattered"])
def test_a_dem_that_names_no_system_takes_the_stations(cli, form):
    east, north = np.meshgrid(
        np.arange(-2500.0, 2501, 100) + 517_900, np.arange(-2500.0, 2501, 100) + 4_050_500
    )
    east += np.random.default_rng(0).uniform(-30, 30, east.shape) * (form == "scattered")
    heights = HEIGHT + RELIEF(north - 4_050_500, east - 517_900)
    if form == "grid":
        Path("d").write_text(esri.format_grid(esri.Grid(heights, east.min(), north.min(), 100)))
    else:
        write_csv(Path("d"), x=east.ravel(), y=north.ravel(), z=heights.ravel())
    write_csv(Path("in.csv"), easting=517_900, northing=4_050_500, height=HEIGHT)
    assert_exact(result := cli("survey", "terrain", "in.csv", "d", "--crs", "EPSG:32650"))
    assert "taken to be in the stations'" in result[2]


def test_a_prj_is_not_ignored(cli):
    heights = np.repeat([100.0] * 10 + [400.0] * 5, 10).reshape(15, 10)
    Path("d.asc").write_text(esri.format_grid(esri.Grid(heights, 515_650, 4_048_250, 500)))
    write_csv(Path("in.csv"), lon=117.2, lat=36.6, x=4052211.8, y=20517895.5, height=100)
    assert "give --dem-crs" in cli("survey", "terrain", "in.csv", "d.asc")[2]
    for prj in (
        pyproj.CRS(32650).to_wkt("WKT1_ESRI"),
        "Projection UTM\nZone 50\nDatum WGS84\nUnits METERS\n",
    ):
        Path("d.prj").write_text(prj)
        assert texts(cli("survey", "terrain", "in.csv", "d.asc")[1], "terrain") == ["0.0000"]
    Path("d.prj").write_text("PROJCS[")
    assert cli("survey", "terrain", "in.csv", "d.asc")[0] == 2


def test_cells_that_are_not_square(cli):
    north, east = np.meshgrid(np.arange(2000, -2001, -1000), [-2500, 0, 2500], indexing="ij")
    header = "ncols 3\nnrows 5\nxllcorner 20498750\nyllcorner 4000000\ndx 2500\ndy 1000"
    write_csv(Path("in.csv"), x=4002500, y=20502500, height=15)
    np.savetxt("d.asc", 15 + RELIEF(north, east), header=header, comments="")
    assert_exact(cli("survey", "terrain", "in.csv", "d.asc"))
    np.savetxt("d.asc", np.full((5, 3), 15), header=header, comments="")
    assert texts(cli("survey", "terrain", "in.csv", "d.asc")[1], "terrain") == ["0.0000"]


def test_a_large_ascii_grid_is_read_by_window(cli, monkeypatch):
    write_dem("d.asc", 117.2, 36.6, "EPSG:32650", 100)
    monkeypatch.setattr(esri, "MAX_CELLS", 3000)
    assert_exact(cli("survey", "terrain", "in.csv", "d.asc"))


def test_a_damaged_raster(cli):
    write_dem("d.tif", 117.2, 36.6, "EPSG:32650", 100)
    whole = Path("d.tif").read_bytes()
    for size in (20, len(whole) // 2):
        Path("d.tif").write_bytes(whole[:size])
        status, _, err = cli("survey", "terrain", "in.csv", "d.tif")
        assert status == 2 and "d.tif: cannot be read" in err


@pytest.mark.parametrize("name", ["g.asc", "g.tif"])
@pytest.mark.parametrize(
    ("lon", "lat", "crs"),
    [
        (117, 36, ""),
        (-58, -34, ""),
        (-1.5, 52.5, "EPSG:27700"),
        (-74, 40.7, "EPSG:2263"),
        (114, 30, "EPSG:4547"),
    ],
)
def test_a_grid_opens_in_the_right_place(cli, name, lon, lat, crs):
    east, north = np.random.default_rng(0).uniform(0, 0.02, (2, 60))
    write_csv(Path("in.csv"), lon=lon + east, lat=lat + north, v=1e5 * (east + 2 * north))
    options = f"--value v --spacing 200 --method spline -o {name}" + f" --crs {crs}" * bool(crs)
    assert cli("survey", "grid", "in.csv", *options.split())[0] == 0
    with rasterio.open(name) as file:
        to_degrees = pyproj.Transformer.from_crs(file.crs.to_wkt(), 4326, always_xy=True)
        (node_lon, node_lat), value = to_degrees.transform(*file.xy(6, 4)), file.read(1)[6, 4]
    assert value == pytest.approx(1e5 * (node_lon - lon + 2 * (node_lat - lat)), abs=1)  # about a metre
    assert (raster.prj_beside(name) is None) == name.endswith(".tif")


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout")
def test_a_grid_on_standard_output_is_only_the_grid():
    write_csv(Path("in.csv"), lon=[117, 117.1, 117], lat=[36, 36, 36.1], v=1)
    command = "-m pc1500 survey grid in.csv --value v --spacing 5km -o /dev/stdout"
    out = subprocess.run([sys.executable, *command.split()], capture_output=True, check=True).stdout
    assert np.nanmax(esri.parse_grid(out, "out").values) == 1 and os.listdir() == ["in.csv"]
