import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pc1500.formats.tables import cells


@pytest.mark.parametrize(
    "text",
    [
        "1981-11-03",
        "1981/11/3",
        "1981.11.3",
        "19811103",
        "1981年11月3日",
        "１９８１－１１－０３",
        "3 Nov 1981",
        "November 3, 1981",
        "03-Nov-81",
        "3rd of November 1981",
        "Tue, 3 Nov 1981",
        "3.11.1981",
        "81-11-03",
        "1981-11-03 00:00:00",
        "1981-11-03T13:01",
        "03NOV1981",
    ],
)
def test_dates(text):
    assert cells.date(text) == datetime.date(1981, 11, 3)


@pytest.mark.parametrize("text", ["25/11/1981", "11/25/1981", "11/25/81"])
def test_a_day_over_twelve_settles_the_order(text):
    assert cells.date(text) == datetime.date(1981, 11, 25)


def test_an_ambiguous_date_is_refused_with_both_readings():
    with pytest.raises(ValueError, match="could be 1981-03-11 or 1981-11-03"):
        cells.date("11/03/1981")


@pytest.mark.parametrize("text", ["1981-02-29", "29893", "03-Nov-24", "1981-11", "soon", ""])
def test_not_dates(text):
    with pytest.raises(ValueError, match=r"is not a date|is empty"):
        cells.date(text)


@pytest.mark.parametrize(
    "text",
    [
        "13:10",
        "13.1",
        "13.10",
        "13,1",
        "13:10:00",
        "1:10 PM",
        "1:10:00 p.m.",
        "13h10",
        "13时10分",
        "１３：１０",
        "1310",
        "下午1:10",
        "13.100000000000001",
    ],
)
def test_ten_past_one(text):
    assert cells.hours(text) == pytest.approx(13 + 10 / 60, abs=1e-12)


def test_seconds_and_midnight():
    assert cells.hours("13:30:36") == cells.hours("13.3036") == pytest.approx(13.51)
    assert (cells.hours("12:30 AM"), cells.hours("12:30 PM")) == (0.5, 12.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("13:60", "60 minutes"),
        ("13.6", "60 minutes"),
        ("13:01:75", "75 seconds"),
        ("24:00", "hour is too large"),
        ("13:00 PM", "hour is too large"),
        ("0.542361", "part of a day"),
        ("13:1", "not a time"),
        ("-1.30", "not a time"),
    ],
)
def test_not_times(text, cause):
    with pytest.raises(ValueError, match=cause):
        cells.hours(text)


@pytest.mark.parametrize(
    "text",
    ["-1234.5", "-1234,5", "−1 234,5", "-1,234.5", "-1.234,5", "-1'234.5", "-1.2345E3", "－１２３４．５"],
)
def test_numbers(text):
    assert cells.number(text, None) == -1234.5


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_000", "0x10", "1,2,3", "12 5", "1.2.3", "5²", ""])
def test_not_numbers(text):
    with pytest.raises(ValueError, match=r"number|empty"):
        cells.number(text)


@pytest.mark.parametrize(
    "text", ["-36.6475", "36°38'51\"S", "S 36 38 51", "-36°38′51″", "-36:38:51", "36°38.85'S"]
)
def test_angles(text):
    assert cells.degrees(text, "NS") == pytest.approx(-36.6475)


@pytest.mark.parametrize("text", ["36°61'", "-36S", "36E", "36.5°30'", "N36S"])
def test_not_angles(text):
    with pytest.raises(ValueError):
        cells.degrees(text, "NS")


@given(st.integers(0, 23), st.integers(0, 59))
def test_a_spreadsheet_may_drop_the_closing_zero(hour, minute):
    assert (
        cells.hours(str(float(f"{hour}.{minute:02}")))
        == cells.hours(f"{hour}:{minute:02}")
        == hour + minute / 60
    )


@given(
    st.dates(datetime.date(1901, 1, 1)), st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%d %B %Y", "%b %d, %Y"])
)
def test_dates_round_trip(date, form):
    assert cells.date(date.strftime(form)) == date
