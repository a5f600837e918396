import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pc1500.files import InputError
from pc1500.formats.tables import cells, columns, delimited
from pc1500.formats.tables.table import LIMIT, make_table, parse_table, read_table, write_table


def table(text):
    return parse_table(text.encode(), "t.csv")


def written(source, tmp_path):
    write_table(source, tmp_path / "out.csv")
    return (tmp_path / "out.csv").read_bytes().decode()


@pytest.mark.parametrize(
    "text",
    [
        "x,y,height\n4057900,20585000,1087.5\n",
        "HEIGHT;Y;X\n1087,5;20585000;4057900\n",
        "Northing (m)\tEasting [m]\tElevation/m\n40 57900\t205 85000\t1087.5\n",
        "x_km,y in km,h (cm)\n4057.9,20585,108750\n",
        "X坐标 (m)，Y坐标（米），高程\n4057900，20585000，1087.5\n",
        "Survey of 1981, sheet 5\n\n,,\nx,y,height\n\n4057900,20585000,1087.5\n,,\n",
        '5" tape, "unclosed\n1981,11,3\nx,y,height\n4057900,20585000,1087.5\n',
        "sep=;\nx;y;z\n4.057.900;20.585.000;1.087,5\n",
        'x, y, height,\n"4,057,900", "20,585,000", "1,087.5",\n',
        "x,y,height\nkm,km,m\n4057.9,20585,1087.5\n",
        "# y x z\n20585000 4057900 1087.5\n# the end\n",
        "x (km)  y (km)  height\n4057.9  20585  1087.5\n",
        "| x | y | height |\n|---|---|---|\n| 4057900 | 20585000 | 1087.5 |\n",
        "x,y,height,note\n4057900,20585000,1087.5\n",
        "4057900 20585000 1087.5",
        "# from the 1:50,000 sheet\n  4057900\t20585000   1087,5\n",
        "Contours\n4057900,20585000,1087.5\n",
    ],
)
def test_an_ordinary_file_reads_as_a_clean_one(text):
    found = table(text)
    assert np.ravel([*found.coordinates(), found.numbers("height")]) == pytest.approx(
        [4057900, 20585000, 1087.5]
    )


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("height (ft)\n100", "height", [30.48]),
        ("tide (µGal)\n48", "tide", [0.048]),
        ("time (min)\n0\n75", "time", [0, 1.25]),
        ("time (h)\n13.25\n13.75", "time", [13.25, 13.75]),
        ("time (decimal hours)\n13.25", "time", [13.25]),
        ("time (hh.mm)\n13.30", "time", [13.5]),
        ("id,time\nA,1981-11-03 23:30\nB,1981-11-04 00:30", "time", [23.5, 24.5]),
        ("date,time\n1981-11-03,23:00\n,23:30\n1981-11-04,0:30", "time", [23, 23.5, 24.5]),
        ("经度 (L),纬度 (B)\n117° 57'00\",1", "lon", [117.95]),
        ("lon (dms),lat\n117.57,1", "lon", [117.95]),
        ("lon,lat (°S)\n20,30", "lat", [-30]),
        ("lon;lat\n118,395;24,719", "lon", [118.395]),
        ("x,y,Bouguer (mGal)\n1,2,-4.5", "bouguer", [-4.5]),
        ("x,y,height,z\n1,2,3,4", "height", [3]),
        ("x;height\n1,5;1,234", "height", [1.234]),
        ("x;height\n4.057.900,5;1.234", "height", [1234]),
        ("x,height\n1,1.234", "height", [1.234]),
        ("station,height\n#1,5\nstation,height\n#2,6", "height", [5, 6]),
    ],
)
def test_columns_come_in_standard_units(text, name, expected):
    assert table(text).numbers(name) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("", "x", "t.csv: is empty"),
        ("x,y\n", "x", "t.csv:1: has a header but no rows"),
        ("1,2\n3,4", "x", "has no header"),
        ("a,b,c\n1,2,3", "x", "t.csv:1: no column x among 'a', 'b', 'c'"),
        ("x,y,X\n1,2,3", "x", "'x', 'X' could each be x"),
        ("x,height (fathoms)\n1,2", "height", "t.csv:1: column 'height .fathoms.' is in a unit"),
        ("x,time (weeks)\n1,2", "time", "hours and minutes"),
        ("x,time (h)\n1,13.25", "time", "t.csv:2: time '13.25' could be hours.minutes"),
        ("x,y\n1,2\n\nNaN,4", "x", "t.csv:4: x 'NaN' is not a number"),
        ("x,y\n1,2\n#N/A,#N/A", "x", "t.csv:3: x '#N/A' is not a number"),
        ("x (km),y\n1e308,2", "x", "not a finite number"),
        ('x,y,note\n1,2,"a\nb"\n,4,c', "x", "t.csv:4: x is empty"),
        ("x;height\n1;1,234", "height", "t.csv:2: height '1,234' could be 1.234 or 1234"),
        ("x;height\n1,5;1.234", "height", "could be 1.234 or 1234"),
        ("x;height\n1;5,5\n2;1.234", "height", "t.csv:3: height '1.234' could be"),
        ('x,height\n1.5,"1,234"', "height", "could be 1.234 or 1234"),
        ("x,y,height\n1,2,3,5", "x", "t.csv:2: this row has 4 cells, not 3; with decimal commas"),
        ("x,height,note\n1,3,5,", "x", "with decimal commas"),
        ("x,y,height,depth\n1,2,3,4\n1,3,4", "x", "t.csv:3: this row has 3 cells, not 4"),
        ('x,y,note\n1,2,"open\n3,4,b', "x", "t.csv:2: a quoted cell"),
        ("1 2 ?\n1 2 3", "height", "t.csv:1: height '.' is not a number"),
        ("station,x\nA,1\nTotal,1", "x", "t.csv:3: this row sums up"),
        ("lon,lat\n36.6,117.9", "lat", "are lon and lat swapped"),
    ],
)
def test_refusals_name_the_line_and_the_cause(text, name, message):
    with pytest.raises(InputError, match=message):
        table(text).numbers(name)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("20585000,4057900", "swapped"),
        ("4500000,-3000000", "swapped"),
        ("4057900,585000", "no zone"),
        ("4057900,-85000", "no zone"),
        ("4057900,205850000", "beyond zone 60"),
        ("40579000,20585000", "beyond the pole"),
    ],
)
def test_impossible_coordinates(row, message):
    with pytest.raises(InputError, match=f"t.csv:3: .*{message}"):
        table(f"x,y\n-3000000,4500000\n{row}").coordinates()


def test_blanks_on_request():
    assert np.isnan(table("x,v\n1,\n2,3").numbers("v", blanks=True)).tolist() == [True, False]


def test_other_columns_pass_through_in_clean_form(tmp_path):
    source = table("Name;Northing (km);L;v;Who\n007;4057,9;a;-1,50;Ma, H.\n")
    result = source.with_columns({"x": [1.25], "lon": [-1e-9], "terrain": [np.nan]}, {"x": 2, "lon": 3})
    assert written(result, tmp_path) == 'Name,x,L,v,Who,lon,terrain\n007,1.25,a,-1.50,"Ma, H.",0.000,\n'


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    cells = ["=1+1", "@A1", "+cmd", "-2+3", "-4.79", "-1e-3", "+5", "-"]
    lines = written(make_table({"=name": cells}), tmp_path).split()
    assert lines == ["'=name", "'=1+1", "'@A1", "'+cmd", "'-2+3", "-4.79", "-1e-3", "+5", "-"]


def test_standard_input_and_output(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"x;note\n1,5;\x1b[2J\n")))
    write_table(read_table("-"), None)
    assert capsys.readouterr().out == "x,note\n1.5,\\x1b[2J\n"


def test_a_pipe_gets_utf8_in_any_locale(monkeypatch):
    monkeypatch.setattr("sys.stdout", pipe := io.TextIOWrapper(io.BytesIO(), "ascii"))
    write_table(table("x,note\n1,早基"), None)
    pipe.flush()
    assert "早基".encode() in pipe.buffer.getvalue()


@pytest.mark.parametrize("rows", [499, 500, 501, 6000])
def test_long_tables_lose_no_row(rows, tmp_path):
    values = np.arange(rows) / 4
    found = table(written(make_table({"x": values, "y": -values}), tmp_path))
    assert (found.numbers("y") == -values).all()
    assert list(found.lines) == list(range(2, rows + 2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\n" + "1" * delimited.LONGEST_LINE + ",2\n", "t.csv:2: .*characters a line"),
        ("x,y" + ",a" * delimited.MOST_COLUMNS + "\n1,2", "500 columns"),
        ("x,y\n" + "\n" * delimited.MOST_LINES, "4,000,000 lines"),
    ],
    ids=["line", "columns", "lines"],
)
def test_limits(text, message):
    with pytest.raises(InputError, match=message):
        table(text)


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "large.csv", "wb") as file:
        file.truncate(LIMIT + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        read_table(tmp_path / "large.csv")


notes = st.text('ab ,;"\n\t早é', max_size=8).map(lambda text: f"n{text}n")


@given(st.lists(st.tuples(st.floats(allow_nan=False, allow_infinity=False), notes), min_size=1, max_size=6))
def test_written_tables_read_back(tmp_path_factory, rows):
    values, texts = map(list, zip(*rows, strict=True))
    text = written(make_table({"height": values, "note": texts}), tmp_path_factory.getbasetemp())
    assert [row[1] for row in csv.reader(io.StringIO(text))][1:] == texts
    assert (table(text).numbers("height").tolist(), table(text).texts("note")) == (values, texts)


@pytest.mark.parametrize(
    "mark",
    ["", "NaN", "NA", "#N/A", "null", "*", "-9999", "-99999.0", "-999.25", "9999", "1.70141e38", "-1e32"],
)
def test_words_and_dummies_for_no_value_are_counted(mark):
    notes, found = [], table(f"station,lat,v\nA,36,-5\nB,{mark},{mark}\nC,37,-7")
    assert found.complete(["v", "lat"], notes.append).tolist() == [True, False, True]
    assert np.isnan(found.numbers("lat", blanks=True)[1]) and list(found.take([0, 2]).lines) == [2, 4]
    assert len(notes) == 1 and "1 row left out" in notes[0] and "line 3" in notes[0]


@pytest.mark.parametrize(
    "values", ["-1200 -999 -400", "-10500 -9999 -9000", "100 999", "9990 9991 9999", "9999"]
)
def test_nines_among_their_like_are_values(values):
    found = table("x,v\n" + "".join(f"1,{value}\n" for value in values.split()))
    assert np.isfinite(found.numbers("v", blanks=True)).all()


def test_adding_keeps_other_spellings_and_announces_a_replacement():
    notes = []
    result = table("Easting,Normal (mGal)\n1,2").adding({"y": [5.0], "normal": [2.5]}, 1, notes.append)
    assert result.header == ("Easting", "normal", "y") and result.numbers("y") == [5]
    assert notes == ["the column Normal (mGal) is replaced; its numbers change by up to 0.5"]


def test_columns_named_by_the_user():
    found = parse_table(b"-34.4  17.7  -589\n-34.5  17.8  12\n", "t", header=["lat", "lon", "height"])
    assert found.numbers("lat").tolist() == [-34.4, -34.5]


@pytest.mark.parametrize("times", [["0:00", "09:07", "23:59"], ["0:00:01", "13:01:37", "23:59:59"]])
def test_plain_times_are_read_the_quick_way_to_the_last_bit(times):
    assert columns.plain_times(columns.GAP.join(times)).tolist() == list(map(cells.hours, times))
    assert all(columns.plain_times(columns.GAP.join([*times, bad])) is None for bad in ("24:00", "1:60", ""))
