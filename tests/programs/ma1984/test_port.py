"""The port against independent authorities: the paper, recorded tapes, PROJ and JPL's DE421."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pc1500.fieldbook.book import read_fieldbook
from programs import fan_scale, ma1984
from programs.ma1984 import LISTING, TEXT, Survey, reduce_survey, reduction, tape, tape_rows
from programs.ma1984.published import TABLE_1
from tests.pc1500.gravity.surveys import RECORDED, random_survey, survey_typed_as

HERE = Path(__file__).parents[2] / "pc1500" / "gravity"
both_sets = pytest.mark.parametrize("coefficients", [TEXT, LISTING], ids=lambda c: c.name)


@both_sets
def test_prints_the_recorded_tape(coefficients):
    survey = read_fieldbook(TABLE_1)
    rows = tape_rows(survey, reduce_survey(survey, coefficients))
    assert rows == (HERE / "table1.tape.txt").read_text().splitlines()


def test_tides_of_table_1_are_the_firmwares():
    recorded = [48.78947354, 46.20199249, 43.80142346, 40.28850479, 38.95449796, 38.89139024]
    assert reduce_survey(read_fieldbook(TABLE_1), LISTING).tide * 1000 == pytest.approx(recorded, abs=5e-4)


@pytest.mark.parametrize("case", RECORDED, ids=lambda case: case["id"])
def test_prints_the_words_of_each_recorded_tape(case):
    survey = survey_typed_as(case["keys"])
    words = " ".join(tape_rows(survey, reduce_survey(survey, LISTING))).split()
    flipped = [
        (ours, word[5]) for ours, word in zip(words, case["expect"]["words"], strict=True) if ours != word[5]
    ]
    # The one boundary case among these; test_original.py shows that it is one.
    assert flipped == ([("-13.97", "-13.98")] if case["id"] == "survey-50-points" else [])


@both_sets
@pytest.mark.parametrize("zone", [1, 13, 20, 23, 30])
def test_projection_is_within_the_papers_two_hundredths_of_a_second(coefficients, zone):
    pyproj = pytest.importorskip("pyproj")
    proj = pyproj.Proj(proj="tmerc", ellps="krass", lon_0=6 * zone - 3, x_0=zone * 1e6 + 5e5)
    lon, lat = np.meshgrid(6 * zone - 3 + np.linspace(-3, 3, 25), np.linspace(0, 54, 60))
    y, x = proj(lon, lat)
    seconds = np.abs(np.subtract(ma1984.geographic(x, y, coefficients), (lon, lat))).max() * 3600
    assert seconds < 0.005


@pytest.fixture(scope="module")
def de421_tide():
    """Every fifth hour of 1981 at Table 1's site: Newton's law, with the bodies where DE421 has them."""
    api = pytest.importorskip("skyfield.api")
    data = pytest.importorskip("skyfield_data")
    planets = api.load_file(str(Path(data.__file__).with_name("data") / "de421.bsp"))
    hours = np.arange(0, 8760, 5.0)
    when = api.load.timescale().utc(1981, 1, 1, hours - 8)
    site = api.wgs84.latlon(36.65, 117.95).at(when).position.m
    pull = 0
    for name, gm in (("moon", 4.9028e12), ("sun", 1.32712440018e20)):
        body = (planets[name] - planets["earth"]).at(when).position.m
        pull += gm * (
            (body - site) / np.linalg.norm(body - site, axis=0) ** 3
            - body / np.linalg.norm(body, axis=0) ** 3
        )
    planets.close()
    plumb_line = (api.wgs84.latlon(36.65, 117.95, 1000).at(when).position.m - site) / 1000
    upward = (pull * plumb_line).sum(axis=0)
    return hours, -1.15 * upward * 1e8  # microgal


@pytest.mark.parametrize(("coefficients", "worst"), [(TEXT, 1.0), (LISTING, 1.4)], ids=["text", "listing"])
def test_tide_follows_de421(de421_tide, coefficients, worst):
    hours, truth = de421_tide
    error = ma1984.earth_tide(datetime.date(1981, 1, 1), hours, 117.95, 36.65, coefficients) * 1000 - truth
    assert np.sqrt(np.mean(error**2)) < 0.35
    assert np.abs(error).max() < worst


def test_the_run_closes_on_both_bases():
    survey = random_survey(7, rows=9)
    assert reduce_survey(survey).gravity[[0, -1]] == pytest.approx([survey.g_start, survey.g_end], abs=1e-9)


def test_density_and_radius_change_only_the_slab():
    survey = replace(random_survey(1), height=[1000, 1000, 1000])
    usual, other = reduce_survey(survey), reduce_survey(survey, density=2.0, terrain_radius=10_000)
    assert other.free_air.tolist() == usual.free_air.tolist()
    assert other.free_air - other.bouguer == pytest.approx(83.8 - 4.19)


def test_blocks_do_not_show_in_the_results(monkeypatch):
    survey = random_survey(3, rows=50)
    whole = reduce_survey(survey)
    monkeypatch.setattr(reduction, "BLOCK", 7)
    np.testing.assert_allclose(reduce_survey(survey), whole, rtol=0, atol=1e-9)


def test_a_scale_table_gives_fans_single_run():
    survey = replace(read_fieldbook(TABLE_1), scale=((0.0, 0.09711), (800.0, 0.0975)))
    results = reduce_survey(survey)
    table = fan_scale.ScaleTable((800,), (0.09711, 0.0975))
    run = fan_scale.single_run(table, survey.reading, survey.time, survey.g_start, survey.g_end, results.tide)
    assert results.gravity == pytest.approx(run, abs=1e-9)
    assert abs(results.gravity - reduce_survey(read_fieldbook(TABLE_1)).gravity).max() > 0.01


@pytest.mark.parametrize(
    ("quantity", "value", "text"),
    [
        ("gravity", 979849.2819, "Gg= 979849.281"),
        ("gravity", 979849.28196, "Gg= 979849.282"),  # ten digits come first
        ("lat", 36 + 38 / 60 + 59.7 / 3600, "B=  36.3860"),
        ("lon", 117.0, "L= 117.0000"),
        ("free_air", -0.001, "GF=  -0.00"),
        ("bouguer", -124.546, "GB=-124.55"),
        ("bouguer", 1000.0, "GB= 1000.00"),
    ],
)
def test_cells(quantity, value, text):
    assert tape.cell(quantity, value) == text
    assert tape.fits(quantity, value) == (value != 1000)


def test_a_survey_checks_its_shape():
    day = (datetime.date(1981, 1, 1), 0.1, 979000, 979000)
    with pytest.raises(ValueError, match="one value for each"):
        Survey(*day, "abc", [1, 2], *[[1, 2, 3]] * 4)
    with pytest.raises(ValueError, match="a point between"):
        Survey(*day, "ab", *[[1, 2]] * 5)
    with pytest.raises(ValueError, match="same time"):
        Survey(*day, "abc", *[[1, 2, 1]] * 5)
