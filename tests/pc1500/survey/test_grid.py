import lzma
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from pc1500.formats.tables.esri import parse_grid, read_grid
from pc1500.survey import grid_stations, make_table
from programs.chen_gridding import forward, inverse

SOUTH_AFRICA = Path(__file__).parents[4] / "shared" / "data" / "south-africa-gravity.ast.xz"
GRID = ("survey", "grid", "in.csv", "--value", "v", "--spacing")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(**columns):
    table = np.column_stack(np.broadcast_arrays(*columns.values()))
    np.savetxt("in.csv", table, "%.15g", ",", header=",".join(columns), comments="")


def scatter(west=108, east=126, south=28, north=33):
    return np.random.default_rng(0).uniform((west, south), (east, north), (400, 2)).T


def test_without_the_extra_project_works_and_grid_names_it():
    write(lon=[117, 118, 117.5], lat=[30, 30, 31], v=1)
    script = f"""import sys
sys.modules.update(scipy=None, matplotlib=None, tqdm=None, pyproj=None, rasterio=None, openpyxl=None)
from pc1500.cli import main
print(main(["survey", "project", "in.csv"]), main({[*GRID, "9km"]}))
print(main(["survey", "normal", "in.csv", "--crs", "EPSG:32650"]))"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.endswith("0 2\n2\n") and done.stderr.count('pip install ".[survey]"') == 2


@pytest.mark.parametrize(
    ("area", "zone"),
    [((108, 126, 28, 33), 20), ((-72, -54, -36, -31), 50), ((-5, 9, 50, 55), 1), ((175, 189, -20, -15), 31)],
)
def test_several_zones_make_one_seamless_grid_from_either_coordinates(cli, area, zone):
    lon, lat = scatter(*area)
    north, east = forward(lon, lat, zone)
    for place in (
        {"lon": (lon + 180) % 360 - 180, "lat": lat},
        dict(zip("xy", forward(lon, lat), strict=True)),
    ):
        write(**place, v=(north + 2 * east) / 1e5)
        status, out, err = cli(*GRID, "40km", "--method", "spline")
        grid = parse_grid(out.encode(), "out")
        assert status == 0 and f"zone {zone} " in err
        assert np.nanmax(abs(grid.values - (grid.northings[:, None] + 2 * grid.eastings) / 1e5)) < 1e-6
        assert np.isfinite(grid.values).mean() > 0.9


def test_both_searches_write_the_same_grid(cli):
    lon, lat = scatter()
    write(lon=lon, lat=lat, v=np.sin(lon) * lat)
    assert cli(*GRID, "50km", "--search", "automatic") == cli(*GRID, "50km")


def test_files_maps_and_the_report(cli):
    Path("in.csv").write_text("x,y,布格 $_\n0,0,1\n0,0,3\n100,0,5\n0,100,7\n50,50,\n1000,1000,9\n", "utf-8")
    options = "--spacing 100 --local --max-distance 150 -o out.asc --map out.png"
    status, out, err = cli("survey", "grid", "in.csv", "--value", "布格 $_", *options.split())
    values = read_grid("out.asc").values
    assert status == 0 and values[:2, 0].tolist() == [2, 5] and np.isnan(values[5, 5])
    assert Path("out.png").read_bytes().startswith(b"\x89PNG") and out.startswith("+---")
    assert "1 row left out" in err and "same position: 1" in err and "within 150 m" in err


def test_a_constant_along_one_line_can_still_be_drawn(cli):
    write(x=4_057_900, y=20_585_000 + 100 * np.arange(9), v=5)
    status, out, _ = cli(*GRID, 100, "-o", "out.asc", "--map", "out.svg")
    assert status == 0 and out.endswith(".  5 to 5\n") and "<svg" in Path("out.svg").read_text()


def test_lagrange_warns(cli):
    lon, lat = scatter()
    write(lon=lon, lat=lat, v=1)
    status, _, err = cli(*GRID, "50km", "--method", "lagrange")
    assert status == 0 and "warning" in err and "constant" in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("0.1", "The spacing is in metres"),
        ("0", "not a length"),
        ("nan", "not a length"),
        ("9000km", "larger than a survey"),
        ("50km --value w", "no column w"),
        ("50km --max-distance 1", "raise --max-distance"),
        ("50km --neighbours 0", "from 1 to 32"),
        ("50km --zone 50", "in.csv:2: the point is too far"),
        ("50km --map out.bmp", "must end in"),
        ("50km -o in.csv", "write to another name"),
    ],
)
def test_grid_refuses_and_keeps_the_old_file(cli, options, message):
    lon, lat = scatter()
    write(lon=lon, lat=lat, v=1)
    Path("out.asc").write_text("old")
    status, out, err = cli(*GRID[:-1], "-o", "out.asc", "--spacing", *options.split())
    assert (status, out, Path("out.asc").read_text()) == (2, "", "old") and message in err


def test_coordinates_without_a_zone_point_to_local(cli):
    write(x=[0, 10, 0], y=[0, 0, 10], v=1)
    status, _, err = cli(*GRID, 5)
    assert status == 2 and "in.csv:2" in err and "--local" in err


@pytest.mark.skipif(not SOUTH_AFRICA.exists(), reason="the South African stations are not at hand")
def test_south_africa(cli):
    lat, lon, height, _ = np.loadtxt(lzma.decompress(SOUTH_AFRICA.read_bytes()).splitlines()).T
    write(lon=lon, lat=lat, v=height)
    status, _, err = cli(*GRID, "20km", "--method", "quadratic", "-o", "out.asc")
    grid = read_grid("out.asc")
    lons, lats = inverse(grid.northings[:, None], grid.eastings, 4)

    def near(east, north):
        return grid.values.flat[np.hypot(lons - east, lats - north).argmin()]

    assert status == 0 and "zone 4 " in err and "same position: 34" in err
    assert near(26.2, -29.1) == pytest.approx(1400, abs=100)  # Bloemfontein
    assert np.isnan(near(24, -22))  # Botswana is not covered


def test_from_python(capsys):
    stations = make_table({"x": [0, 100, 0, 50], "y": [0, 0, 100, 50], "v": [1, 5, 7, np.nan]})
    notes = []
    result = grid_stations(stations, "v", 100, local=True, note=notes.append)
    assert result.raster().values.ravel()[:3] == pytest.approx([1, 7, 5])
    assert result.summary() == ["3 stations to 2 x 2 nodes"] and "1 row left out" in notes[1]
    assert capsys.readouterr() == ("", "")
