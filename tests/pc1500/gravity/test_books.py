"""Books from anywhere. The readings in faults/ are chosen differences plus the tide from JPL's DE421."""

import csv
import datetime
import json
from pathlib import Path

import numpy as np
import pytest

from pc1500.fieldbook.book import parse_book
from pc1500.fieldbook.checks import keeps_beijing_time
from pc1500.fieldbook.preamble import settings_as_columns
from pc1500.formats.tables.columns import csv_blocks
from pc1500.formats.tables.table import parse_table
from programs.ma1984 import earth_tide, normal_gravity

FAULTS = Path(__file__).with_name("faults")
TRUE = [1.5, -2.25, 3.0]  # mGal above the base


def fault(name):
    return (FAULTS / f"{name}.csv").read_text()


@pytest.fixture
def run(cli, tmp_path):
    def run(text, *options, machine=False):
        (tmp_path / "book.csv").write_text(text)
        port = [] if machine else ["--port-only"]
        status, output, error = cli("gravity", tmp_path / "book.csv", "--json", *port, *options)
        assert status == 0, error or output
        return json.loads(output)

    return run


def column(result, name):
    return [station[name] for station in result["stations"]]


def is_true(result, base):
    return column(result, "gravity") == pytest.approx([base + step for step in TRUE], abs=0.002)


def caution(result, words):
    (found,) = [each for each in result["cautions"] if words in each["text"]]
    assert f"Caution: {found['text']}." in result["messages"]
    return found


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (fault("clock"), ["--utc-offset", "-7"]),
        ("Time zone: UTC-07:00\n" + fault("clock"), []),
        ("utc_offset,3\n" + fault("clock"), ["--utc-offset=-7"]),
        (fault("clock").replace("(local)", "(UTC-7)"), []),
        (fault("clock").replace("time (local)", "GMT-7"), []),
        (
            fault("clock")
            .replace("0,2999", "0-07:00,2999")
            .replace("0,300", "0-07:00,300")
            .replace("0,2997", "0-07:00,2997"),
            [],
        ),
    ],
    ids=["option", "setting", "override", "heading", "bare heading", "cells"],
)
def test_a_stated_clock(run, text, options):
    result = run(text, *options)
    assert is_true(result, 979450) and result["utc_offset"] == -7


def test_local_time_abroad_is_asked_for(cli):
    status, _, error = cli("gravity", FAULTS / "clock.csv")
    assert status == 2 and "near UTC-7; give --utc-offset" in error


def test_an_unstated_clock_abroad_has_its_true_size(run):
    result = run(fault("clock").replace(" (local)", ""))
    error = np.abs(np.subtract(column(result, "gravity"), 979450) - TRUE).max()
    assert error == pytest.approx(0.19, abs=0.01)
    assert "by up to 0.19" in caution(result, "mGal if it is UTC-7")["text"]


def test_an_offset_of_the_wrong_sign(run):
    assert caution(run(fault("clock"), "--utc-offset", "7"), "UTC+7 is far from")


@pytest.mark.parametrize("name", ["lonlat-book", "elapsed", "two-heights"])
def test_the_true_values_without_a_caution(run, name):
    result = run(fault(name), machine=True)
    assert is_true(result, 979810) and result["agree"] and not result["cautions"]
    assert column(result, "free_air") == pytest.approx([13.07, 12.91, 19.58], abs=0.007)


def test_minutes_from_an_unknown_start(cli, tmp_path):
    (tmp_path / "book.csv").write_text(fault("elapsed").partition("\n")[2])
    status, _, error = cli("gravity", tmp_path / "book.csv")
    assert status == 2 and "from midnight or from the start" in error


def test_a_three_degree_zone(run):
    assert "0.270 mGal; if so, give --crs: EPSG:2414" in caution(run(fault("zone3")), "in China, and")["text"]
    pytest.importorskip("pyproj")
    result = run(fault("zone3"), "--crs", "EPSG:2414")
    assert is_true(result, 979350) and column(result, "lon")[0] == pytest.approx(114.31, abs=0.001)


def test_angles_against_metres(cli, tmp_path):
    head, rows = fault("setting").split("reading\n")
    (tmp_path / "book.csv").write_text(head + "reading,lon,lat\n" + rows.replace("\n", ",117.3,37.2\n"))
    status, _, error = cli("gravity", tmp_path / "book.csv")
    assert status == 2 and "the angles and the metres disagree" in error


@pytest.mark.parametrize("line", ["Bouguer density,2.2", "# Density = 2200 kg/m3", "density 2.2 g/cm3"])
def test_a_density_is_used(run, line):
    result = run(fault("setting").replace("Bouguer density,2.2", line))
    assert column(result, "bouguer")[0] == pytest.approx(2.778, abs=0.001) and result["density"] == 2.2


def test_the_tapes_keep_their_density_and_say_so(run):
    result = run(fault("setting"), machine=True)
    assert result["agree"] and result["tape"][-9].endswith("GB=   0.58")
    assert column(result, "bouguer")[0] == pytest.approx(2.778, abs=0.001)
    assert caution(result, "both tapes keep")["size"] == pytest.approx(2.571, abs=0.001)


@pytest.mark.parametrize(
    "line", ["Rock dens.,2.2", "All times are GMT", "Free-air gradient: 0.3", "beta,1.16"]
)
def test_what_looks_like_a_setting_is_named(run, line):
    assert caution(run(line + "\n" + fault("lonlat-book")), "line 1: ")


def test_a_base_given_as_an_option_overrides_the_book(run):
    assert is_true(run(fault("lonlat-book"), "--base", "B=979811"), 979811)


def test_the_formula_is_named_with_its_distance_from_grs80(run):
    assert "with GRS80 they would change by -3.8 mGal" in " ".join(run(fault("lonlat-book"))["messages"])


def test_swapped_bases(run):
    result = run(fault("misclosure"))
    assert (result["misclosure"], result["drift_rate"]) == pytest.approx((40.006, 13.335), abs=0.001)
    assert caution(result, "the bases look swapped")["kind"] == "misclosure"


def test_a_small_radius(run):
    result = run(fault("radius"), "--terrain-radius", "2000")
    slabs = np.subtract(column(result, "free_air_exact"), column(result, "bouguer_exact"))
    assert slabs == pytest.approx([156.001, 157.833, 159.576], abs=0.001)
    assert caution(result, "pulls 159.576")["size"] == pytest.approx(87.98, abs=0.01)


def test_below_sea_level(run):
    result = run(fault("below-sea"), machine=True)
    assert result["agree"] and caution(result, "below sea level")["size"] == pytest.approx(0.133, abs=0.001)


def test_far_south(run):
    result = run(fault("south"), machine=True)
    assert result["agree"] and result["tape"][-9].startswith("GF=  16.27")
    assert column(result, "free_air_exact")[0] == pytest.approx(23.46, abs=0.005)
    assert caution(result, "latitude formula")["size"] == pytest.approx(7.19, abs=0.005)


@pytest.mark.parametrize(
    ("lon", "lat", "start", "offset"),
    [
        (-0.02, 51.5, "2023-12-31 14:00", 0),  # across Greenwich; the new year comes in Beijing
        (179.98, -16.8, "2024-01-01 01:00", 12),  # across the date line; in Beijing it is still the old year
        (-72.02, -0.01, "2024-02-28 21:00", -5),  # across a zone's edge, the equator and midnight
        (-150.0, 61.2, "1999-12-31 09:00", -9),
        (85.3, 27.7, "2024-02-29 20:00", 5.75),
    ],
)
def test_any_place_and_clock(run, lon, lat, start, offset):
    first, steps = datetime.datetime.fromisoformat(start), np.array([0, 1, 2, 3, 0])
    lons, lats = (lon + 0.01 * steps + 180) % 360 - 180, lat + 0.005 * steps
    moments = [first + datetime.timedelta(hours=2 * row) for row in range(5)]
    tides = earth_tide(first.date(), first.hour + 2 * np.arange(5) - offset + 8, lons, lats)
    rows = zip("BPQRB", moments, lons, lats, 3000 + tides + [0, *TRUE, 0], strict=True)
    base = round(float(normal_gravity(lat)))
    text = "station,time,lon,lat,reading,height\n" + "".join(",".join(map(str, row)) + ",9\n" for row in rows)
    result = run(text, f"--utc-offset={offset}", "--scale=1", f"--g-start={base}", machine=True)
    assert result["agree"] and is_true(result, base)
    assert column(result, "lon") == pytest.approx(lons[1:-1])


def test_a_point_without_a_value_is_left_out(run):
    result = run(fault("lonlat-book").replace("2997.7961", "-9999").replace("131", "NA"))
    assert column(result, "station") == ["P1"] and len(result["cautions"]) == 2


def test_a_workbook_with_date_and_time_cells(cli, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in csv.reader(fault("lonlat-book").splitlines()):
        kinds = {":": datetime.time.fromisoformat, "-": datetime.date.fromisoformat, ".": float}
        book.active.append([next((kinds[s](cell) for s in kinds if s in cell), cell) for cell in row])
    book.save(tmp_path / "book.xlsx")
    assert is_true(json.loads(cli("gravity", tmp_path / "book.xlsx", "--json", "--port-only")[1]), 979810)


def test_the_users_columns_pass_through(cli, tmp_path):
    head, rows = fault("lonlat-book").split("reading\n")
    (tmp_path / "book.csv").write_text(head + "reading,Rock,Tide (uGal)\n" + rows.replace("\n", ",shale,7\n"))
    _, output, error = cli("gravity", tmp_path / "book.csv", "--port-only", "--density", "2.3", "--csv", "-")
    row = next(csv.DictReader(output.splitlines()))
    assert [row[name] for name in ("Rock", "book_Tide (uGal)", "time")] == ["shale", "7", "10:00"]
    assert (float(row["lon"]), row["anomaly_formula"], row["bouguer_density"]) == (117.31, "helmert", "2.3")
    assert "Tide (uGal) as book_Tide (uGal)" in error


def test_one_day_of_a_book_of_two(run):
    head, rows = fault("lonlat-book").split("reading\n")
    days = [rows.replace("\n", f",2024-03-0{day}\n") for day in (4, 5)]
    text = head.replace("03-05", "03-04") + "reading,date\n" + "".join(days)
    assert caution(run(text), "across a break of 15 h")
    assert is_true(run(text, "--date", "2024-03-05"), 979810)


def test_decimal_hours_begin_afresh_with_each_date(run):
    head = (
        fault("lonlat-book").partition("station")[0]
        + "station,lat,lon,height,time (decimal hours),reading,date\n"
    )
    rows = ["B,36.2,117.3,9,8,3000,2024-03-05", "P,36.2,117.3,9,9,3001,", "B,36.2,117.3,9,10,3000,2024-03-06"]
    result = run(head + "\n".join(rows))
    assert result["misclosure"] / result["drift_rate"] == pytest.approx(26)


def test_a_tide_column_may_mean_corrected_readings(run):
    head, rows = fault("lonlat-book").split("reading\n")
    assert caution(run(head + "reading,TideCorr\n" + rows.replace("\n", ",0.05\n")), "up to 0.038 mGal")


def test_settings_survive_as_columns():
    segments = "from,to,scale\n0,2999,1\n2999,4000,1.01"
    text = "Time zone: -07:00\nstart time,08:00\n" + fault("elapsed").partition("\n")[2].replace(
        "scale,1", segments
    )
    text = text.replace("g_start,", "base,B,").replace("g_end,", "base,P3,")
    table = settings_as_columns(parse_table(text.encode(), "book"))
    flat = "".join(csv_blocks(table.header, table.columns, len(table)))
    before, after = (parse_book(each.encode(), "book").survey for each in (text, flat))
    assert flat.startswith("station,") and repr(before) == repr(after)


def test_where_beijing_time_is_the_natural_guess():
    # Kashgar, Urumqi, Lhasa, Kunming, Sanya, Shanghai, Dalian, Harbin, Hailar and Hohhot.
    lons = [76.0, 87.6, 91.1, 102.7, 109.5, 121.5, 121.6, 126.6, 119.7, 111.7]
    lats = [39.5, 43.8, 29.7, 25.0, 18.3, 31.2, 38.9, 45.8, 49.2, 40.8]
    assert all(map(keeps_beijing_time, lons, lats))
    # Almaty, Bishkek, Delhi, Kathmandu, Mandalay, Hanoi, Seoul, Pyongyang, Vladivostok and Ulaanbaatar.
    lons = [76.9, 74.6, 77.2, 85.3, 96.1, 105.8, 127.0, 125.8, 131.9, 106.9]
    lats = [43.2, 42.9, 28.6, 27.7, 22.0, 21.0, 37.6, 39.0, 43.1, 47.9]
    assert not any(map(keeps_beijing_time, lons, lats))
