"""One station on a plane of 10 degrees, whose DEM comes in every form that a user might have."""

import numpy as np
import pytest

from pc1500.files import InputError
from pc1500.formats.tables import esri
from pc1500.survey import add_terrain, make_table
from programs.chen_gridding.projection import forward, inverse
from programs.feng2002.trials import plane
from tests.pc1500.survey.helpers import numbers, texts, write_csv

X, Y, HEIGHT = 4_057_900, 20_766_000, 1000  # near the eastern edge of zone 20
RELIEF, EXACT = plane(10)
AXIS = np.arange(-2500.0, 2501, 100)
NORTH, EAST = np.meshgrid(AXIS, AXIS, indexing="ij")


def ground(x, y):
    return HEIGHT + RELIEF(x - X, y - Y)


def write_grid(path, values, south, west, spacing=100):
    path.write_text(esri.format_grid(esri.Grid(values, west, south, spacing)))
    return path


@pytest.fixture
def dem(tmp_path):
    return write_grid(tmp_path / "dem.asc", ground(X + NORTH, Y + EAST), X - 2500, Y - 2500)


@pytest.fixture
def terrain(cli, tmp_path):
    def run(dem, *options, **columns):
        stations = write_csv(tmp_path / "in.csv", **{"x": X, "y": Y, "height": HEIGHT, **columns})
        return cli("survey", "terrain", stations, dem, *options)

    return run


def assert_exact(result, remark="", scale=1):
    status, out, err = result
    assert status == 0, err
    assert numbers(out, "terrain") == pytest.approx([scale * EXACT], rel=0.003)
    assert remark in err


def test_a_grid_with_both_estimates(terrain, dem):
    result = _, out, err = terrain(dem, "--add-to", "bouguer", bouguer="-1.50")
    assert_exact(result, "equation 2")
    assert "equation 3" in err
    assert out.splitlines()[0] == "x,y,height,bouguer,terrain,bouguer_complete"
    assert numbers(out, "bouguer_complete") == pytest.approx(numbers(out, "terrain") - 1.5)


def test_the_papers_template_is_told_its_true_error(terrain, dem):
    _, out, err = terrain(dem, "--template", "paper")
    assert texts(out, "terrain") == ["1.7569"]
    assert "7 rings x 16 sectors" in err
    assert "converged template: 0.0899" in err


@pytest.mark.parametrize(
    ("options", "remark", "scale"),
    [
        ("--density 2000", "48 rings x 80", 2 / 2.67),
        ("--density 2 --rotation -7", "", 2 / 2.67),
        ("--inner 100 --outer 1075 --sectors 36", "rotating 5 degrees", 1 / 2),
        ("--rings 50,70,100,140,200,245", "5 rings", 1 / 10),
        ("--rings 20", "20 rings", 1),
    ],
)
def test_options(terrain, dem, options, remark, scale):
    assert_exact(terrain(dem, *options.split()), remark, scale)


def test_a_local_grid(terrain, tmp_path):
    assert_exact(terrain(write_grid(tmp_path / "d", RELIEF(NORTH, EAST), -2500, -2500), x=0, y=0, height=0))


def test_eastings_without_their_zone(terrain, tmp_path):
    dem = write_grid(tmp_path / "d", ground(X + NORTH, Y + EAST), X - 2500, Y - 20_002_500)
    assert_exact(terrain(dem), "taken as zone 20")
    assert "give --dem-zone" in terrain(dem, y=[Y, 21_230_000])[2]


@pytest.mark.parametrize(("prefix", "options"), [(0, []), (21_000_000, ["--dem-zone", 21])])
def test_a_dem_in_the_next_zone(terrain, tmp_path, prefix, options):
    x, y = forward(*inverse(X, Y), 21)
    heights = ground(*forward(*inverse(x + NORTH, y + EAST), 20))
    dem = write_grid(tmp_path / "d", heights, x - 2500, y - 2500 - prefix)
    assert_exact(terrain(dem, *options), "zone 21")


@pytest.mark.parametrize("form", ["grid", "lattice", "scattered"])
def test_a_dem_in_degrees(terrain, tmp_path, form):
    lon, lat = inverse(X, Y)
    lon, lat = lon + EAST / 1e5, lat + NORTH / 1e5
    if form == "scattered":
        pytest.importorskip("scipy")
        lon = lon + np.random.default_rng(0).uniform(0, 3e-4, lon.shape)
    heights = ground(*forward(lon, lat, 20))
    if form == "grid":
        dem = write_grid(tmp_path / "d", heights, lat[0, 0], lon[0, 0], 0.001)
    else:
        dem = write_csv(tmp_path / "d", lon=lon.ravel(), lat=lat.ravel(), z=heights.ravel())
    assert_exact(terrain(dem), "in degrees")


def test_scattered_points_from_sheets_of_two_zones(terrain, tmp_path):
    pytest.importorskip("scipy")
    x, y = np.random.default_rng(0).uniform(-2300, 2300, (2, 1000)) + np.array([[X], [Y]])
    heights, (x, y) = ground(x, y), forward(*inverse(x, y), np.where(y > Y - 300, 21, 20))
    assert_exact(terrain(write_csv(tmp_path / "d", x=x, y=y, height=heights)), "zone 21")


def test_scattered_points_that_repeat_or_leave_a_gap(terrain, tmp_path):
    pytest.importorskip("scipy")
    x, y = np.random.default_rng(0).uniform(-2300, 2300, (2, 2000)) + np.array([[X], [Y]])
    x[:2], y[:2] = x[2], y[2]
    heights = ground(x, y) + np.pad([-5, 5], (0, 1998))
    assert_exact(terrain(write_csv(tmp_path / "d", x=x, y=y, height=heights)), "by up to 10 m")
    kept = np.hypot(x - X - 1000, y - Y) > 600
    status, out, err = terrain(write_csv(tmp_path / "d", x=x[kept], y=y[kept], height=heights[kept]))
    assert (status, texts(out, "terrain")) == (1, [""])
    assert "--max-gap" in err


@pytest.mark.parametrize("mark", [np.nan, -32768, -999])
def test_bad_rings_are_named_and_the_other_stations_kept(terrain, tmp_path, mark):
    heights = ground(X + NORTH, Y + EAST)
    heights[25, 48] = mark  # 2300 m east
    dem = write_grid(tmp_path / "d", heights, X - 2500, Y - 2500)
    stations = {"station": ["good", "void", "edge"], "x": [X, X, X + 900], "y": [Y, Y + 400, Y]}
    status, _, err = terrain(dem, "--template", "paper", "-o", tmp_path / "out.csv", **stations)
    assert (status, texts((tmp_path / "out.csv").read_text(), "terrain")) == (1, ["1.7569", "", ""])
    assert "in.csv:3: station void has no correction: NODATA or a gap in ring 7 (1000 to 2000 m)" in err
    assert "in.csv:4: station edge has no correction: the DEM's edge is crossed by ring 7" in err


def test_a_height_that_disagrees_with_the_dem(terrain, dem):
    status, out, err = terrain(dem, height=HEIGHT + 87)
    assert status == 0
    assert numbers(out, "terrain")[0] > 2 * EXACT
    assert "87 m above the DEM" in err
    assert_exact(terrain(dem, "--height", "dem", height=HEIGHT + 87))


def test_a_dem_with_x_and_y_swapped(terrain, tmp_path):
    status, _, err = terrain(write_csv(tmp_path / "d", x=Y + EAST.ravel(), y=X + NORTH.ravel(), z=0))
    assert status == 2
    assert "swapped" in err


def test_a_dem_of_another_place_gives_its_extent(terrain, dem):
    status, _, err = terrain(dem, x=X + 50_000)
    assert status == 1
    assert "covers x 4055400 to 4060400" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--sectors 1000000000", "from 1 to 720"),
        ("--rings 0", "from 1 to 500"),
        ("--rings 100,50", "rising"),
        ("--rings 50,100 --outer 200", "leave out"),
        ("--inner 3000", "less than the outer"),
        ("--outer 1e9", "to 50,000"),
        ("--density 26.7", "no rock's density"),
        ("--rotation nan", "is not a number"),
        ("--dem-zone 19", "say zone 20"),
        ("--add-to bouguer", "no column bouguer"),
    ],
)
def test_absurd_options(terrain, dem, options, cause):
    status, out, err = terrain(dem, *options.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_the_dem_is_never_overwritten(terrain, dem):
    before = dem.read_text()
    assert (terrain(dem, "-o", dem)[0], dem.read_text()) == (2, before)


def test_stations_in_degrees_and_the_files_exchanged(cli, dem, tmp_path):
    lon, lat = inverse(X, Y)
    stations = write_csv(tmp_path / "in.csv", lon=lon, lat=lat, height=HEIGHT)
    assert_exact(cli("survey", "terrain", stations, dem))
    assert "dem.asc: is an ESRI ASCII grid" in cli("survey", "terrain", dem, stations)[2]


def test_stations_without_a_zone_on_a_dem_with_one(terrain, dem):
    assert "in.csv:2: y '766000' has no zone number" in terrain(dem, y=766_000)[2]


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ("0,0,1\n1,1,1\n", "at least three"),
        ("0,0,1\n1,1,1\n2,2,1\n", "one line"),
        ("0,0,-9999\n0,1,\n", "no heights"),
    ],
)
def test_points_that_make_no_surface(terrain, tmp_path, points, cause):
    pytest.importorskip("scipy")
    (tmp_path / "d").write_text("x,y,height\n" + points)
    status, _, err = terrain(tmp_path / "d", x=0, y=0)
    assert status == 2
    assert cause in err


def test_from_python(dem, capsys):
    stations, notes = make_table({"x": [X, X + 900], "y": Y, "height": HEIGHT}), []
    table, missing = add_terrain(stations, dem, rings=list(np.geomspace(50, 2000, 30)), note=notes.append)
    assert table.numbers("terrain", blanks=True) == pytest.approx([EXACT, np.nan], rel=0.003, nan_ok=True)
    assert missing == 1 and "1 of 2 stations" in notes[1] and capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    "wrong",
    [{"density": 2670}, {"height": "DEM"}, {"template": "Paper"}, {"inner": 0}, {"rings": 0}, {"sectors": 0}],
)
def test_python_is_refused_what_the_command_would_be(dem, wrong):
    with pytest.raises(InputError):
        add_terrain(make_table({"x": [X], "y": Y, "height": HEIGHT}), dem, **wrong)
