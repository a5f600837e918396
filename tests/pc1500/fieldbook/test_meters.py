"""Meters' files, made up here in each maker's layout: a run in Arizona with known gravity and no drift."""

import datetime
import random

import numpy as np
import pytest

from pc1500.fieldbook.book import parse_book
from pc1500.files import InputError
from pc1500.formats.tables.table import parse_table
from programs.ma1984 import earth_tide, reduce_survey

LON, LAT, BASE = -110.9, 32.2, 979200.0
TRUE = {"1": 0.0, "2": 1.5, "3": -2.25, "4": 3.0}
START = datetime.datetime(2024, 6, 21, 21)  # UTC, so that midnight falls within the run


def readings(route="1231", start=START, repeats=3, clock=0):
    """Station, moment, gravity as the meter shows it, and the correction that it has added."""
    for visit, station in enumerate(route):
        for repeat in range(repeats):
            moment = start + datetime.timedelta(minutes=80 * visit + 2 * repeat)
            hours = moment.hour + moment.minute / 60 + 8
            tide = float(earth_tide(moment.date(), hours, LON, LAT))
            yield station, moment + datetime.timedelta(hours=clock), 3000 + TRUE[station], -tide


def burris(*arguments, **keywords):
    return "".join(
        f"{station} abc B1 {moment:%Y/%m/%d %H:%M:%S} {value:.4f} 3000 0 {tide:.4f} 0 0 0 0 700 {LAT} {LON}\n"
        for station, moment, value, tide in readings(*arguments, **keywords)
    )


def cg5(applied=True, west=0):
    head = f"/\tCG-5 SURVEY\n/\tLONG:\t{-LON} W\n/\tLAT:\t{LAT} N\n/\tGMT DIFF.:\t{west}.0\n"
    head += f"/\tTide Correction:    {'YES' if applied else 'NO'}\nLine\t   0.000S\n"
    head += (
        "/------LINE-----STATION-----ALT.------GRAV.---SD.--TIDE---TIME----DEC.TIME+DATE--TERRAIN---DATE\n"
    )
    return head + "".join(
        f" 0.00 {station}.0000 700.0 {value - tide * (not applied):.4f} 0.01 {tide:.4f} {moment:%H:%M:%S} "
        f"45000.5 0.0 {moment:%Y/%m/%d}\n"
        for station, moment, value, tide in readings(clock=-west)
    )


def cg6(applied=True, raised=0.0, gps="--\t--\t--"):
    names = "Station Date Time CorrGrav TideCorr InstrHeight LatUser LonUser ElevUser LatGPS LonGPS ElevGPS"
    text = "/\t\tCG-6 Survey\n/\n/" + names.replace(" ", "\t") + "\tCorrections[drift-temp-na-tide-tilt]\n"
    for station, moment, value, tide in readings():
        up = raised * (station == "2")
        shown = value - tide * (not applied) - 0.3086 * up
        text += f"{station}\t{moment:%Y-%m-%d\t%H:%M:%S}\t{shown:.4f}\t{tide:.4f}\t{up}\t{LAT}\t{LON}\t700\t"
        text += f"{gps}\t110{applied:d}1\n"
    return text


def read(text, **settings):
    return parse_book(text.encode(), "meter.txt", **({"g_start": BASE} | settings))


def is_true(book):
    wanted = [BASE + TRUE[name] for name in book.survey.station]
    return reduce_survey(book.survey).gravity == pytest.approx(wanted, abs=3e-4)


def says(book, words):
    return any(words in note for note in book.notes)


@pytest.mark.parametrize(
    "text",
    [
        burris(),
        burris().replace(" abc", ""),
        "Station ID,Observer ID,Serial Number,Date,Time,ObsG,Dial\n"
        + burris().replace(" ", ",").replace("\n", ",9,ok\n"),
        cg5(),
        cg5(applied=False),
        cg5(west=7),
        cg6(),
        cg6(applied=False),
        cg6(raised=0.25),
        cg6().replace("\t", ","),
    ],
    ids=range(10),
)
def test_each_layout_gives_the_true_gravity(text):
    book = read(text)
    assert list(book.survey.station) == list("1231") and is_true(book)
    assert book.table.texts("repeats") == ["3"] * 4
    assert book.meter_tide == pytest.approx(reduce_survey(book.survey).tide, abs=1e-4)


def test_a_cg5s_terrain_correction_is_taken_off_again_if_it_was_applied():
    hilly = "".join(
        row.replace("3001.5000", "3001.7500").replace("45000.5 0.0", "45000.5 0.25")
        if " 2.0000" in row
        else row
        for row in cg5().splitlines(keepends=True)
    )
    assert is_true(read(hilly.replace("Line\t", "/\tTerrain Corr.:\tYES\nLine\t")))
    assert not is_true(read(hilly.replace("Line\t", "/\tTerrain Corr.:\tNO\nLine\t")))


def test_settings_may_stand_above_a_meters_file():
    assert is_true(read(f"base,1,{BASE}\n" + cg6(), g_start=None))


def test_a_long_occupation_follows_the_curve_of_the_tide():
    assert is_true(read(burris("121", repeats=40)))


def test_a_day_is_chosen():
    text = burris() + burris("1341", START + datetime.timedelta(1))
    with pytest.raises(InputError, match=r"2 days of work; choose with --date from 2024-06-21 \(1 to 1\)"):
        read(text)
    book = read(text, date="2024-06-22")
    assert list(book.survey.station) == list("1341") and is_true(book)


def test_a_night_of_logging_parts_two_days():
    night = burris("1", START + datetime.timedelta(minutes=246), repeats=590)
    book = read(burris() + night + burris("141", START + datetime.timedelta(1)), date="2024-06-21")
    assert list(book.survey.station) == list("1231") and is_true(book)


def test_a_loop_is_chosen():
    assert list(read(burris("121341"), loop=2).survey.station) == list("1341")


def test_a_day_that_does_not_end_on_its_base():
    text = burris("12134")
    assert says(read(text), "warning: left out 2 rows after the last base")
    assert len(book := read(text, bases={"4": BASE + 3}).survey) == 5 and book.g_end == BASE + 3
    with pytest.raises(InputError, match=r"only one occupation is at a base.*--base 4=MGAL"):
        read(burris("1234"))


def test_stray_and_struck_out_readings():
    lines = burris(repeats=5).splitlines(keepends=True)
    lines[6], lines[12] = lines[6].replace("3001.5", "3001.8"), "#" + lines[12].replace("2997.75", "2990.00")
    book = read("".join(lines))
    assert is_true(book) and says(book, "rejected 1 reading up to 0.300 mGal") and says(book, "#, on line 13")


def test_a_meter_on_local_time_is_found_out_by_its_tide():
    with pytest.raises(InputError, match="fits a clock on UTC-7"):
        read(burris(clock=-7))
    assert is_true(read(burris(clock=-7), utc_offset=-7))


def test_surveyed_heights_and_gps():
    levels = parse_table(b"station,height (ft)\n3,2000\n2,1000\n1,0\n", "levels.csv")
    assert read(cg6(), stations=levels).survey.height == pytest.approx([0, 304.8, 609.6, 0])
    with pytest.raises(InputError, match="lacks the station 4"):
        read(burris("141"), stations=levels)
    assert read(cg6(gps="32.21\t-110.9\t712")).sites.lat.tolist() == [32.21] * 4


def test_cg5_stations_that_are_numbered_by_line():
    assert list(read(cg5().replace(" 0.00 3.0", " 5.00 2.0")).survey.station) == ["0/1", "0/2", "5/2", "0/1"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (burris().replace("3001.5000", "abc"), ":4: gravity 'abc' is not a number"),
        (burris().replace("3001.5000 3000", "3001.5000"), ":4: is not a Burris row"),
        (burris().replace("2 abc B1", "2 abc B2"), ":4: .*another meter"),
        (
            burris() + burris("4342", START + datetime.timedelta(minutes=1)),
            ":13: .*earlier than the one above",
        ),
        (cg6().replace("\t700\t", "\t", 1), ":4: this row has"),
        (cg5().replace("YES", "AUTO"), ":8: .*neither on nor off"),
        ("/\tCG-5 SURVEY\n", "no readings"),
    ],
    ids=range(7),
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_damage_raises_only_our_error():
    source, texts, outcomes = random.Random(6), [burris(), cg5(), cg6()], set()
    for _ in range(150):
        text = source.choice(texts)
        at = source.randrange(len(text))
        scrap = source.choice(["", "\n", "/", "#", "-", " ", "9" * 12, "nan", "1e999", ",", "\t", ":"])
        try:
            outcomes.add(
                np.isfinite(read(text[:at] + scrap + text[at + source.choice([0, 1, 9]) :]).survey.x).all()
            )
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_cg6_file_that_a_spreadsheet_saved_with_commas():
    book = read(cg6().replace("/\n", "/\t\tGref [mGal]:\t0.0000\n").replace("\t", ","))
    assert is_true(book) and not says(book, "is not used")


def cautions(book):
    return [note for note in book.notes if note.is_caution and note.kind != "meter-places"]


def midway(text, line):
    rows = text.splitlines(keepends=True)
    return "".join([*rows[:-6], line + "\n", *rows[-6:]])


def with_column(text, heading, cells):
    *above, head = text.splitlines()[:-12]
    rows = (f"{row}\t{cell}" for row, cell in zip(text.splitlines()[-12:], cells, strict=True))
    return "\n".join([*above, f"{head}\t{heading}", *rows]) + "\n"


HALVES = burris().splitlines(keepends=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (burris()[:-40], "cut short"),
        (burris()[:-3], "cut short"),
        (cg6()[:-2], "cut short"),
        (cg5().replace("/\tTide Correction:    YES\n", ""), "taken to have applied its tide"),
        (midway(cg5().replace("Line\t", "/\tGcal1:\t8900\nLine\t"), "/\tGcal1:\t8910"), "Gcal1 changes"),
        (midway(cg6(), "/\t\tScale Factor:\t1.02"), "'Scale Factor: 1.02' is not known"),
        (midway(cg5(), "/\tNote:\tknocked over"), "notes are not used: 'knocked over'"),
        (midway(burris(), "# tare here"), "the comment 'tare here'"),
        (with_column(cg6(), "PressCorr", "0" * 6 + "1" * 6), "PressCorr changes"),
        (cg6().replace("3001.5000", "--", 1), "1 reading with no value, on line 7"),
        ("".join(HALVES[6:] + HALVES[:6]), "taken in order of time"),
    ],
    ids=range(11),
)
def test_what_is_passed_over_or_assumed_is_said(text, words):
    book = read(text)
    assert is_true(book) and [words in note for note in cautions(book)] == [True]


def test_a_file_that_was_dumped_twice():
    book = read(burris() * 2)
    assert is_true(book) and says(book, "left out 12 readings that the file has twice") and not cautions(book)


def test_another_days_meter_and_clock_do_not_matter():
    other = burris("1341", START + datetime.timedelta(1)).replace("B1", "B2")
    assert is_true(read(other + burris(), date="2024-06-21"))


def test_a_unit_in_a_meters_heading():
    assert read(cg6().replace("ElevUser", "ElevUser(ft)")).survey.height == pytest.approx([213.36] * 4)
    heading = (
        "Station ID,Observer ID,Serial Number,Date,Time,ObsG,Dial,Feedback,Earthtide,Level,Temp,Beam,Height,"
    )
    rows = burris().replace(" ", ",")
    assert read(f"{heading}Elevation (ft)\n{rows}").survey.height == pytest.approx([213.36] * 4)
    with pytest.raises(InputError, match="'Latitude' where a Burris file has its elevation"):
        read(f"{heading}Latitude\n{rows}")


def test_the_user_chooses_between_typed_and_gps():
    text = cg6(gps="32.21\t-110.9\t712")
    book = read(text, column={"position": "typed", "height": "ElevGPS"})
    assert (book.sites.lat[0], book.survey.height[0]) == (LAT, 712) and not cautions(book)
    with pytest.raises(InputError, match="has no position"):
        read(cg6(), column={"position": "GPS"})


def test_an_old_dump_past_midnight():
    rows = [row.rpartition(" ")[0] if row[0] == " " else row for row in cg5().splitlines()]
    text = "\n".join(rows).replace("---DATE", "").replace("/\tLONG", "/\tDate:\t2024/ 6/21\n/\tLONG")
    assert is_true(read(text + "\n"))


def test_a_cg6s_line_may_only_count_the_loops():
    assert list(read(with_column(cg6(), "Line", "111111222333")).survey.station) == list("1231")
