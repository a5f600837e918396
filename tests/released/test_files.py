"""What users stored with a release opens whole. Never write these files again with a later version.

The field books are typed. 6f9d2fc wrote keys.rsv, results.xlsx and grid.tif, and a4b36af wrote the rest.
"""

import csv
import datetime
import shutil
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest
from pc1500.formats.tables.fieldbook import parse_book, read_fieldbook

from pc1500 import FolderRecorder, Machine, read_program
from pc1500.formats.programs.program import read_files
from pc1500.formats.tables.esri import read_grid
from pc1500.formats.tables.raster import open_cells
from pc1500.formats.tables.table import read_table

FILES = Path(__file__).with_name("files")
IMAGE = bytes.fromhex(
    "000a0d 2241223af1ab206b657074200d"  # a remark that ends in a blank
    "00140f f0b9225d5b275b07223b5d3b5b320d"  # pi, root, an apostrophe and a control code
    "001e1f f1a5493d31f1b1323af0b9f0852223232e23223b492f343af19a493af18e0d"
    "00280e 414e443d313af097226f70656e0d"  # the letters of AND, and a string left open
    "003203 e77f0d"  # an unknown token
    "ff 000a0e 224222f0b9225345434f4e44220d"  # a merged program
)


@pytest.mark.parametrize("name", ["program.bas", "program.img", "program.ce158", "program.wav"])
def test_a_program(name):
    notes = []
    assert (read_program(FILES / name, notes.append), notes) == (IMAGE, [])


@pytest.mark.parametrize("name", ["program.ce158", "program.wav"])
def test_the_name_in_a_header(name):
    assert [file.name for file in read_files(FILES / name)] == [b"KEPT"]


def test_recorded_variables(tmp_path):
    shutil.copy(FILES / "data.wav", tmp_path)
    machine = Machine(recorder=FolderRecorder(tmp_path))
    machine.type("DIM C(1),D$(0)*20")
    machine.type('INPUT#"DAY1";A,B$,C(*),D$(*)')
    machine.type("CSIZE 1")
    for variable in ("A", "B$", "C(0)", "C(1)", "D$(0)"):
        machine.type(f"LPRINT {variable}")
    printed = [row.strip() for row in machine.tape.text().splitlines()]
    assert printed == ["-1.234567891E-20", "KEPT", "7", "0.5", "TWENTY CHARACTERS..."]


def test_a_field_book():
    book = read_fieldbook(FILES / "book.csv")
    assert (book.date, book.g_start, book.g_end) == (datetime.date(1983, 5, 17), 979801.25, 979806.125)
    assert book.scale == ((0, 0.09711), (800, 0.0972))
    assert list(book.station) == ["基点", "Hill, north", "P2", "P3", "基点2"]
    assert book.y.tolist() == [20581000, 20582500, 20584150, 20583950, 20581400]
    assert book.x.tolist() == [4051000, 4054200, 4052850, 4050400, 4053000]
    assert book.height.tolist() == [12, 187.5, 98, 56, 9]
    assert book.time * 60 == pytest.approx([485, 527, 571, 609, 676])
    assert book.reading.tolist() == [770.1, 716.81, 795.83, 826.74, 819.6]


def test_a_table_of_results():
    header, *rows = csv.reader((FILES / "results.csv").read_text("utf-8").splitlines())
    table = read_table(FILES / "results.csv")
    assert (list(table.header), table.texts("station")) == (header, ["Hill, north", "P2", "P3"])
    for index, name in enumerate(header[1:], 1):
        assert table.numbers(name).tolist() == [float(row[index]) for row in rows]


def test_a_grid():
    grid, cells = read_grid(FILES / "grid.asc"), np.loadtxt(FILES / "grid.asc", skiprows=6)
    assert (grid.west, grid.south, grid.spacing) == (20582000, 4050000, 1000)
    np.testing.assert_array_equal(grid.values, np.where(cells == -9999, np.nan, cells)[::-1])


def test_reserve_keys(cli):
    status, typed, _ = cli("convert", FILES / "keys.rsv", "-")
    assert (status, typed.splitlines()[2:4]) == (0, ['"KEPT"', "<F1>LPRINT 6*7@"])


def test_a_workbook():
    pytest.importorskip("openpyxl")
    book, table = read_table(FILES / "results.xlsx"), read_table(FILES / "results.csv")
    assert (list(book.header), book.texts("station")) == ([*table.header, "normal"], table.texts("station"))
    for name in table.header[1:]:
        assert book.numbers(name).tolist() == table.numbers(name).tolist()


def test_a_geotiff():
    pytest.importorskip("rasterio")
    with ExitStack() as stack:
        cells = open_cells(str(FILES / "grid.tif"), "grid.tif", "GTiff", stack)
        heights = cells.read(slice(0, 6), slice(0, 4))
    assert (cells.shape, cells.origin.tolist()) == ((6, 4), [20582000, 4055000])
    assert heights[[0, 2, 5], [0, 2, 3]] == pytest.approx([175.7461473, 98.79695873, 66.8266995])


@pytest.mark.parametrize(
    "column", ["tz", "known_gravity", "terrain_radius", "meter_tide", "rho", "crs", "epsg", "utc_offset"]
)
@pytest.mark.parametrize("cells", ["a1 b2 c3 d4 e5", "0.13 0.26 - 0.39 x", "local local local local local"])
def test_a_column_of_ones_own_whose_name_has_since_gained_a_meaning(column, cells):
    *above, header, one, two, three, four, five = (FILES / "book.csv").read_text("utf-8").splitlines()
    rows = map(",".join, zip([header, one, two, three, four, five], [column, *cells.split()], strict=True))
    book = parse_book("\n".join([*above, *rows]).encode(), "book.csv")
    assert book.survey.reading.tolist() == read_fieldbook(FILES / "book.csv").reading.tolist()
    assert [note for note in book.notes if column in note and "not used" in note]


@pytest.mark.parametrize(("name", "fourth", "kind"), [("tz", 696.74, "unused"), ("9999", 9999, "dummy")])
def test_a_book_that_a4b36af_opened_whole(name, fourth, kind):
    book = parse_book((FILES / f"stored-{name}.csv").read_bytes(), name)
    assert book.survey.reading.tolist() == [764.08, 816.81, 795.83, fourth, 944.29, 912.6]
    assert [note.kind for note in book.notes if note.is_caution] == [kind]


@pytest.mark.parametrize("column", ["crs WGS84", "epsg 4326", "epsg 32650", "crs Xian80", "utc_offset 480"])
def test_a_setting_that_does_not_fit_its_book(column):
    heading, cell = column.split()
    text = (FILES / "stored-tz.csv").read_text().replace("tz", heading).replace("CST", cell)
    book, plain = parse_book(text.encode(), "book"), read_fieldbook(FILES / "stored-9999.csv", note=len)
    assert (book.survey.y.tolist(), book.survey.time.tolist()) == (plain.y.tolist(), plain.time.tolist())
    assert [note.kind for note in book.notes if note.is_caution] == ["unused"]


def test_a_book_with_a_second_height():
    *above, header, one, two, three, four, five = (FILES / "book.csv").read_text("utf-8").splitlines()
    rows = [f"{header},elevation", *(f"{row},12.5" for row in (one, two, three, four, five))]
    book, plain = parse_book("\n".join([*above, *rows]).encode(), "book"), read_fieldbook(FILES / "book.csv")
    assert book.survey.height.tolist() == plain.height.tolist()
    sizes = [note.size for note in book.notes if note.is_caution]
    assert sizes == [pytest.approx(0.3086 * abs(plain.height - 12.5).max())]
