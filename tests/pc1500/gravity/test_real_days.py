"""Real days from the USGS, which the project does not hold: these tests skip where they are absent."""

import json
from pathlib import Path

import numpy as np
import pytest

DATA = Path(__file__).parents[4] / "shared" / "data"
ABSOLUTE = {"rg26": 979197.576, "rg36": 979197.727}  # mGal, by an A10 meter four days before


@pytest.fixture(params=["edition", "original"])
def run(cli, request):
    listing = ["--listing", request.getfixturevalue("paper")] if request.param == "original" else []

    def run(name, *options):
        if not (DATA / name).exists():
            pytest.skip(f"needs {name}")
        status, output, _ = cli("gravity", DATA / name, "--json", *listing, *options)
        assert status == 0
        return json.loads(output)

    return run


def test_a_cg6_day(run):
    result = run("cg6-colorado.dat", "--g-start", "979600")
    assert result["agree"] and result["meter_tide_rms"] < 0.00065


def test_absolute_stations_come_out_within_12_microgal(run):
    stations = run("burris-day.csv")["stations"]
    for name, known in ABSOLUTE.items():
        assert np.mean([s["gravity"] for s in stations if s["station"] == name]) == pytest.approx(
            known, abs=0.012
        )
