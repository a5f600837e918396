import datetime
import io
import zipfile

import pytest

from pc1500.files import InputError
from pc1500.formats.tables.table import make_table, parse_table, read_table, write_table

openpyxl = pytest.importorskip("openpyxl")
STATIONS = [["lon", "lat"], [117, 36.5]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, old, new):
    """The same workbook as another program might have written it."""
    source = zipfile.ZipFile(io.BytesIO(data))
    assert any(old in source.read(name) for name in source.namelist())
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def test_real_dates_and_times_and_the_sheets_own_row_numbers():
    rows = [
        ["Survey, sheet 5"],
        [],
        ["date", "time", "reading", "note"],
        [datetime.date(2024, 3, 5), datetime.time(23, 29, 59, 999000), 0.1 + 0.2, "two\nlines"],
        [datetime.datetime(2024, 3, 6), datetime.timedelta(minutes=15), 1234.567],
    ]
    table = parse_table(workbook(day=rows), "b.xlsx")
    assert table.numbers("time").tolist() == [23.5, 24.25] and list(table.lines) == [4, 5]
    assert table.texts("reading") == ["0.3", "1234.567"] and table.texts("note") == ["two lines", ""]


def test_a_moment_at_midnight_keeps_its_time():
    rows = [["time", "reading"], [datetime.datetime(2024, 3, 5, 23), 1], [datetime.datetime(2024, 3, 6), 2]]
    assert parse_table(workbook(day=rows), "b.xlsx").numbers("time").tolist() == [23, 24]


def test_a_formula_gives_its_stored_value_or_is_refused():
    data = workbook(day=[["lon", "lat"], [117, 1], [117, "=30+6"]])
    with pytest.raises(InputError, match=r"b.xlsx:3: lat '=30\+6' is a formula with no stored value"):
        parse_table(data, "b.xlsx").numbers("lat", blanks=True)
    empty = (
        b"<v />"
        if b"<v />" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet2.xml")
        else b"<v></v>"
    )
    assert parse_table(edited(data, empty, b"<v>36</v>"), "b.xlsx").numbers("lat").tolist() == [1, 36]


def test_a_wrong_record_of_the_size_loses_no_row():
    data = edited(workbook(day=[*STATIONS, [118, 37]]), b'ref="A1:B3"', b'ref="A1:B2"')
    assert len(parse_table(data, "b.xlsx")) == 2


def test_which_sheet():
    notes = []
    assert len(parse_table(workbook(about=[["Read me"]], day=STATIONS), "b", note=notes.append)) == 1
    assert "'day' is read, and not 'about'" in notes[0]
    two = workbook(one=STATIONS, two=[*STATIONS, [118, 37]])
    assert len(parse_table(two, "b", sheet="Two")) == 2
    for sheet, cause in ((None, "'one', 'two'; name one with --sheet"), ("three", "no sheet 'three'")):
        with pytest.raises(InputError, match=cause):
            parse_table(two, "b", sheet=sheet)


def test_a_damaged_workbook():
    with pytest.raises(InputError, match="damaged workbook"):
        parse_table(edited(workbook(day=STATIONS), b"</sheetData>", b"<"), "b")


def test_a_written_workbook_has_numbers_and_no_formulas(tmp_path):
    write_table(make_table({"station": ["007", "=1+1"], "lat": [36.5, float("nan")]}), tmp_path / "t.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert (sheet["B2"].value, sheet["A3"].data_type) == (36.5, "s")
    assert read_table(tmp_path / "t.xlsx").texts("station") == ["007", "=1+1"]
