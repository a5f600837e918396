"""Every column is used, passed through or named. A book in another dress gives the same, or says why."""

import random
import subprocess
import sys
from functools import cache

import numpy as np
import pytest

from pc1500.fieldbook.book import parse_book
from pc1500.fieldbook.segments import scale_table
from pc1500.files import InputError
from pc1500.formats.tables.table import parse_table
from pc1500.survey import add_anomalies
from programs.ma1984 import reduce_survey

SETTINGS = "date,2024-06-21\nutc_offset,-7\nscale,1\ng_start,979280\n"
TRUE = {
    "station": np.array(["B", "P", "Q", "B"]),
    "lon": np.array([-110.9, -110.89, -110.88, -110.9]),
    "lat": np.array([32.2, 32.205, 32.21, 32.2]),
    "height": np.array([700, 712.5, 731, 700]),
    "time": np.array([8, 9.5, 11.25, 14.5]),
    "reading": np.array([3000, 2997.7, 2994.1, 2999.95]),
}
STEP = np.array([0, 1.25, -0.5, 0])


def clock(hours):
    return [f"{int(hour)}:{round(hour % 1 * 60):02}" for hour in hours]


def whole(angles):
    return np.trunc(angles).astype(int), np.abs(angles) % 1 * 60


def angle(name, values):
    """Ways to write one: each is the columns that it takes, which stay together."""
    (degrees, minutes), long = whole(values), {"lon": "Longitude", "lat": "LATITUDE"}[name]
    return [
        [(name, values)],
        [(f"{long} (deg)", values)],
        [(f"{name} [rad]", np.radians(values))],
        [(f"{name} (gon)", values / 0.9)],
        [(name, degrees), ("min", minutes)],
        [(f"{name}_deg", degrees), (f"{name}_min", minutes // 1), (f"{name}_sec", minutes % 1 * 60)],
        [(long, degrees), (f"{long} minutes", minutes)],
        [(long, degrees), ("Minuten", minutes)],
        [(name, values + 0.1), (f"GPS {name}", values)] if name == "lat" else [(long, values)],
    ]


HEIGHT, TIME, READING = TRUE["height"], TRUE["time"], TRUE["reading"]
WAYS = [
    [[(heading, TRUE["station"])] for heading in ("station", "Stn", "点号")],
    angle("lon", TRUE["lon"]),
    angle("lat", TRUE["lat"]),
    [
        *([(heading, HEIGHT)] for heading in ("height", "Elev (m)", "Elev_MSL", "H", "altitude (MSL)")),
        [("elevation_ft", HEIGHT / 0.3048)],
        [("z (km)", HEIGHT / 1000)],
        [("Height", [0.21] * 4), ("Elev_MSL", HEIGHT)],
        [("height", [0.21] * 4), ("GPS_Elev", HEIGHT)],
        [("H", HEIGHT + 31), ("levelled height", HEIGHT)],
        [("height", HEIGHT / 0.3048), ("height_unit", ["ft"] * 4)],
        [("height", HEIGHT - 29), ("geoid", [-29] * 4)],
        [("height", HEIGHT - 29), ("N", [-29] * 4)],
        [("height", HEIGHT / 0.3048), ("elev_units", ["F"] * 4)],
        [("Altura (pies)", HEIGHT / 0.3048)],
        [("height", HEIGHT), ("cota", HEIGHT)],
        [("h", HEIGHT), ("Elev_MSL", ["", 712.5, "", ""])],
        [("height", HEIGHT - 29), ("NAVD88", HEIGHT)],
        [("height", HEIGHT - 29), ("Kind", ["ellipsoidal"] * 4)],
        [("height", HEIGHT / 0.3048), ("Remarks", ["heights in feet", "", "", ""])],
        [("height", HEIGHT - 29), ("Vertical datum", ["ellipsoid"] * 4)],
    ],
    [
        *([(heading, clock(TIME))] for heading in ("time", "Time (UTC-7)", "时间")),
        [("time (decimal hours)", TIME)],
        [("t (h.mm)", [8.0, 9.3, 11.15, 14.3])],
        [("time", TIME)],
        [("time", TIME.astype(int)), ("minutes", TIME % 1 * 60)],
        [("time", clock(TIME + 1)), ("DST", ["yes"] * 4)],
    ],
    [
        *([(heading, READING)] for heading in ("reading", "Dial", "rdg (mGal)", "读数")),
        *(
            [("dial", READING - STEP), (heading, STEP)]
            for heading in ("feedback", "FB_mV", "tare", "zzz (mGal)", "col7", "range", "Rückkopplung")
        ),
        [("reading", READING - STEP), ("Reading 2", READING + STEP)],
        [("reading", READING - STEP), ("R2", READING + STEP)],
        [("reading", READING - STEP), ("temp_corr", STEP)],
        [("reading", READING + STEP), ("S/N", [1, 2, 2, 1])],
        [("reading", READING + STEP), ("Comment", ["", "tare", "", ""])],
        [("reading", READING / 1.01), ("cal. factor", [1.01] * 4)],
        [("reading", READING + STEP), ("Meter", ["G-1", "G-2", "G-3", "G-1"])],
        [("reading", READING - 0.03086 * STEP), ("HI (cm)", 20 + 10 * STEP)],
        [("reading", READING + STEP), ("QC", ["ok", "bad", "bad", "ok"])],
    ],
]
OWN = [
    ("Rock", ["shale", "tuff", "tuff", "shale"]),
    ("Temp (C)", [21, 25, 30, 28]),
    ("elev_error", [0.1, 0.3, 0.2, 0.1]),
    ("SD (mGal)", [0.01, 0.02, 0.01, 0.03]),
    ("Meter", ["G-1"] * 4),
    ("Unit", ["Kgr", "Qal", "Qal", "Kgr"]),
    ("datum", ["WGS84"] * 4),
    ("Line", [1, 1, 2, 1]),
    ("Lfd", [7, 8, 9, 10]),
    ("Battery", [12.4, 12.3, 12.1, 12]),
    ("GPS_alt (ft)", HEIGHT / 0.3048),
    ("UTC", clock(TIME + 7)),
]


def book(columns, delimiter=",", **how):
    rows = zip(*([heading, *cells] for heading, cells in columns), strict=True)
    text = SETTINGS.replace(",", delimiter) + "".join(delimiter.join(map(str, row)) + "\n" for row in rows)
    return parse_book(text.encode(), "book.csv", **how)


PLAIN = [column for ways in WAYS for column in ways[0]]


@cache
def true_results():
    return reduce_survey(book(PLAIN).survey)


def is_right(found):
    ours, right = reduce_survey(found.survey), true_results()
    return np.allclose([ours.gravity, ours.bouguer], [right.gravity, right.bouguer], rtol=0, atol=0.001)


def cautions(found):
    return [note for note in found.notes if note.is_caution]


def test_a_book_in_any_dress_gives_the_same_or_names_the_cause():
    source, outcomes = random.Random(24), []
    for _ in range(250):
        groups = [source.choice(ways) if source.random() < 0.4 else ways[0] for ways in WAYS]
        groups += ([column] for column in source.sample(OWN, source.randrange(3)))
        source.shuffle(groups)
        columns = [column for group in groups for column in group]
        odd = [heading for heading, _ in columns if heading not in dict(PLAIN) | dict(OWN)] + [
            "Meter",
            "hours",
        ]
        found = book(columns, source.choice(",;\t"))
        outcomes.append(is_right(found))
        assert outcomes[-1] or any(word in note for note in cautions(found) for word in odd), columns
    assert 60 < sum(outcomes) < 200


@pytest.mark.parametrize("way", [way for ways in WAYS for way in ways], ids=lambda way: "+".join(dict(way)))
def test_each_way_alone_is_cautioned_only_if_it_is_wrong(way):
    found = book([column for ways in WAYS for column in (way if any(w is way for w in ways) else ways[0])])
    assert is_right(found) != bool(cautions(found))


def test_the_users_own_columns_raise_no_caution():
    found = book(PLAIN + OWN)
    assert not cautions(found) and any(note.endswith("passed through 'Rock', 'Lfd'") for note in found.notes)


def test_two_sources_have_their_size_and_a_choice_settles_them():
    columns = [*PLAIN[:3], ("height", HEIGHT + 10), ("GPS_Elev", HEIGHT), *PLAIN[4:]]
    (notice,) = cautions(book(columns))
    assert notice.size == pytest.approx(3.086) and notice.endswith("--column height=GPS_Elev")
    for heading in ("GPS_Elev", "gps elev"):
        chosen = book(columns, column={"height": heading})
        assert is_right(chosen) and not cautions(chosen)


def test_a_book_with_no_heading_that_is_known():
    names = dict(zip(TRUE, ["Pkt", "Ost", "Nord", "NN", "Uhr", "Wert"], strict=True))
    assert is_right(book([(names[name], cells) for name, cells in PLAIN], column=names))
    with pytest.raises(InputError, match="has no columns 'Pegel' among"):
        book(PLAIN, column={"height": "Pegel"})


def test_headings_in_another_language():
    names = dict(zip(TRUE, ["Estación", "Longitud", "Latitud", "Cota", "Hora", "Lectura"], strict=True))
    found = book([(names[name], cells) for name, cells in PLAIN])
    assert is_right(found) and not cautions(found) and list(found.survey.station) == list("BPQB")


def test_unknown_numbers_get_one_caution_until_they_are_called_ones_own():
    columns = [*PLAIN, ("col7", STEP), ("K40", [3, 1, 4, 1])]
    (notice,) = cautions(book(columns))
    assert notice.endswith("--column own=col7,K40")
    assert not cautions(book(columns, column={"own": "col7,K40"}))


@pytest.mark.parametrize(
    ("heading", "cells"), [("Elev_MSL", HEIGHT + 2), ("высота", HEIGHT + 2), ("tz", ["MST"] * 4)]
)
def test_a_column_that_a_release_left_to_its_user_is_cautioned_and_not_refused(heading, cells):
    found = book([*PLAIN, (heading, cells)])
    assert is_right(found) and len(cautions(found)) == 1


def test_one_name_at_two_places():
    (notice,) = cautions(book([("station", list("BPPB")), *PLAIN[1:3], ("h", [7] * 4), *PLAIN[4:]]))
    assert "station P has positions 1,092" in notice


def anomalies(text, **how):
    notes = []
    table = add_anomalies(parse_table(text.encode(), "t.csv"), note=notes.append, **how)
    return table.numbers("free_air")[0], [note for note in notes if note.is_caution]


def test_minutes_beside_minus_zero_degrees():
    assert anomalies("lat,min,h,gravity\n-0,30,9,978040") == anomalies("lat,h,gravity\n-0.5,9,978040")


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("g_IGSN71", "978686", "by up to 14 mGal"),
        ("water depth", "40", "differs"),
        ("flag", "", None),
        ("ice_thickness", "420", "not understood"),
        ("grav_corr", "-13.8", "is not used"),
        ("TC", "2.1", None),
    ],
)
def test_a_step_accounts_for_its_columns_too(heading, cell, words):
    _, said = anomalies(f"lat,height,gravity,{heading}\n-26,1000,978700,{cell}")
    assert [words in note for note in said] == ([True] if words else [])


def test_heights_above_the_ellipsoid_are_cautioned():
    pytest.importorskip("pyproj")
    text = "lon,lat,height,gravity\n28,-26,1000,978700"
    assert "above the ellipsoid" in anomalies(text, crs="EPSG:4979")[1][0]
    assert not anomalies(text, crs="EPSG:4326+5773")[1]


def test_each_command_says_what_it_took_and_cautions_come_first(cli, tmp_path):
    file = tmp_path / "in.csv"
    file.write_text("lat,Pegel,gravity\n-26,-3000,979700\n")
    lines = cli("survey", "anomaly", file, "--column", "height=Pegel (ft)")[2].splitlines()
    assert lines[0].startswith("pc1500: warning: dry land")
    assert lines[1] == "pc1500: took height = Pegel (ft), gravity = gravity (mGal), position = lat (degrees)"
    lines = cli("gravity", "--port-only", "--g-end", "979800")[1].splitlines()
    assert lines[0].startswith("Caution: the misclosure") and lines[1] == ""
    assert lines[-1] == "Read the 1 caution above the tape."
    assert sum("height = height (m), position = x and y (m)" in line for line in lines) == 1


def workbook(tmp_path, change):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["station", "lat", "height", "gravity"], [1.1, -26, 1000, 978700], [7, -26, 1000, 978700]):
        book.active.append(row)
    change(book.active)
    book.save(tmp_path / "in.xlsx")
    return tmp_path / "in.xlsx"


def test_what_a_workbook_shows_is_heeded(cli, tmp_path):
    def change(sheet):
        sheet["A2"].number_format, sheet["A3"].number_format = "0.00", "000"
        sheet.row_dimensions[3].hidden = True
        sheet["A2"].font = pytest.importorskip("openpyxl.styles").Font(strike=True)

    _, output, error = cli("survey", "anomaly", workbook(tmp_path, change))
    assert [row.partition(",")[0] for row in output.splitlines()] == ["station", "1.10", "007"]
    assert "hidden or struck through are read: 2, 3" in error


def test_a_format_against_its_heading_is_refused(cli, tmp_path):
    def change(sheet):
        sheet["C1"], sheet["C3"].number_format = "height (m)", '0" ft"'

    status, _, error = cli("survey", "anomaly", workbook(tmp_path, change))
    assert status == 2 and "'1000 ft'" in error


def test_an_unknown_format_and_a_cells_comment_are_named(cli, tmp_path):
    def change(sheet):
        sheet["C2"].number_format = '0" varas"'
        sheet["D1"].comment = pytest.importorskip("openpyxl.comments").Comment("Potsdam datum", "")

    status, _, error = cli("survey", "anomaly", workbook(tmp_path, change))
    assert status == 0 and "'varas' in the format of 'height', the comment 'Potsdam datum'" in error


def test_utm_eastings_past_1000_km_are_not_taken_for_zone_1():
    text = "lon,lat,easting,northing,height,gravity\n26.5,-25.4,1053773,7176320,1088,978636"
    assert anomalies(text) == anomalies("lat,height,gravity\n-25.4,1088,978636")


@pytest.mark.parametrize(
    "table",
    [
        "Counter Reading\tValue in Milligals\tFactor for Interval\n2400\t2520\t1.0501\n2500\t2625.01\t1.0502",
        "counter,mgal\n2400,2520\n2500,2625.01\n2600,2730.03",
    ],
)
def test_other_forms_of_a_makers_scale_table(table):
    scale = scale_table(parse_table(table.encode(), "t.txt"))
    assert np.diff(scale.to_mgal(np.array([2450, 2550]))) == pytest.approx(105.015)


def test_two_columns_that_are_no_scale_table_are_refused():
    with pytest.raises(InputError, match="out of step"):
        scale_table(parse_table(b"counter,mgal\n2400,2520\n2500,2625\n2600,2830", "t.txt"))


def test_a_failed_write_of_a_workbook_names_the_file(tmp_path):
    resource, _ = pytest.importorskip("resource"), pytest.importorskip("openpyxl")
    (tmp_path / "in.csv").write_text("lat\n" + "26.5\n" * 2000)
    done = subprocess.run(
        [
            sys.executable,
            "-B",
            "-m",
            "pc1500",
            "survey",
            "normal",
            tmp_path / "in.csv",
            "-o",
            tmp_path / "out.xlsx",
        ],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2 and "out.xlsx: cannot be written" in done.stderr
    assert "Traceback" not in done.stderr and [file.name for file in tmp_path.iterdir()] == ["in.csv"]
