import lzma
from pathlib import Path

import numpy as np
import pytest

from pc1500.files import InputError
from pc1500.survey import add_anomalies, make_table
from tests.pc1500.survey.helpers import numbers, texts, write_csv

SOUTH_AFRICA = Path(__file__).parents[4] / "shared" / "data" / "south-africa-gravity.ast.xz"
RELEASED = Path(__file__).parents[2] / "released" / "files" / "results.csv"


def reduced(**options):
    random = np.random.default_rng(0)
    lat, height = random.uniform(-90, 90, 500), random.uniform(-400, 5000, 500)
    table = make_table({"lat": lat, "height": height, "gravity": 980_000.0})
    return lat, height, add_anomalies(table, note=lambda remark: None, **options)


def test_grs80_against_boules_closed_form():
    boule = pytest.importorskip("boule")
    lat, height, table = reduced()
    up = height >= 0  # the closed form holds only outside the ellipsoid
    at_sea_level, at_height = (boule.GRS80.normal_gravity((0 * lat[up], lat[up], h)) for h in (0, height[up]))
    assert table.numbers("normal")[up] == pytest.approx(at_sea_level, abs=1e-4)
    assert table.numbers("free_air")[up] == pytest.approx(980_000 - at_height, abs=1e-4)


def test_the_slab_on_land_and_at_sea_against_harmonica():
    harmonica = pytest.importorskip("harmonica")
    _, height, table = reduced(density=2.2, marine=True)
    slab = harmonica.bouguer_correction(height, density_crust=2200, density_water=1030)
    assert table.numbers("free_air") - table.numbers("bouguer") == pytest.approx(slab, abs=2e-4)
    at_sea = height < 0
    assert (table.numbers("free_air") + table.numbers("normal"))[at_sea] == pytest.approx(980_000, abs=2e-4)


def test_one_station_by_each_formula(cli, tmp_path):
    path = write_csv(tmp_path / "in.csv", station="Q1", lat=-26.0, height=1500, gravity=978600.00)
    _, out, err = cli("survey", "anomaly", path)
    assert numbers(out, "normal") == pytest.approx([979025.703], abs=5e-4) and "GRS80" in err
    assert (texts(out, "anomaly_formula"), texts(out, "bouguer_density")) == (["grs80"], ["2.67"])
    _, out, err = cli("survey", "anomaly", path, "--formula", "helmert")
    assert [*numbers(out, "free_air"), *numbers(out, "bouguer")] == pytest.approx([40.69, -120.82], abs=0.005)
    assert "Potsdam" in err and "6.44 mGal" in err
    _, out, _ = cli("survey", "anomaly", path, "--formula", "1930")
    assert numbers(out, "normal") == pytest.approx([979039.376], abs=0.002)


def test_helmert_repeats_the_1984_results_and_any_other_formula_says_what_changes(cli):
    _, out, _ = cli("survey", "anomaly", RELEASED, "--formula", "helmert")
    assert numbers(out, "bouguer") == pytest.approx(numbers(RELEASED.read_text(), "bouguer"), abs=2e-4)
    _, _, err = cli("survey", "anomaly", RELEASED, "--density", 2.2)
    for remark in ("were by Helmert", "for density 2.67, and is now for 2.2", "column bouguer is replaced"):
        assert remark in err


def test_normal_says_why_it_differs_from_helmert(cli):
    _, out, err = cli("survey", "normal", RELEASED)
    difference = numbers(out, "normal") - numbers(out, "helmert")
    assert f"{difference.mean():.1f} mGal higher than by Helmert" in err and "--formula helmert" in err
    assert cli("survey", "normal", RELEASED, "--formula", "helmert")[2].splitlines() == [
        "pc1500: took position = x and y (m) against lon and lat (degrees)"
    ]


def test_rows_with_no_value_stay_and_are_counted(cli, tmp_path):
    columns = {"lat": [30, "NaN", 30, 30], "height": [5, 5, -9999, 5], "gravity": [979300] * 3 + ["NA"]}
    status, out, err = cli("survey", "anomaly", write_csv(tmp_path / "in.csv", **columns))
    assert status == 0 and np.isnan(numbers(out, "bouguer")).tolist() == [False, True, True, True]
    assert err.count("1 row left empty") == 3 and texts(out, "height")[2] == "-9999"


@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        ({"gravity": 12.5}, {}, "not the Earth's gravity"),
        ({"height": 29_000.0}, {}, "no height on Earth"),
        ({"elevation": 40.0}, {}, "could each be the height"),
        ({}, {"density": 2670}, "no rock's density"),
        ({}, {"formula": "1967"}, "is one of"),
    ],
)
def test_refusals(columns, options, cause):
    with pytest.raises(InputError, match=cause):
        add_anomalies(make_table({"lat": [30.0], "height": 5.0, "gravity": 979_300.0} | columns), **options)


@pytest.mark.skipif(not SOUTH_AFRICA.exists(), reason="the South African stations are not at hand")
def test_south_africa(cli, tmp_path):
    (path := tmp_path / "stations.ast").write_bytes(lzma.decompress(SOUTH_AFRICA.read_bytes()))
    status, out, err = cli("survey", "anomaly", path, "--columns", "lat,lon,height,gravity")
    bouguer, height = numbers(out, "bouguer"), numbers(out, "height")
    assert status == 0 and np.isfinite(bouguer).sum() == 14_559 and "--marine" in err
    assert -160 < np.median(bouguer[height > 1500]) < -120  # the root under the plateau
