"""The gravity lesson, without a browser."""

import copy
import json

import pytest

from pc1500.gravity.routines import ROUTINES
from programs.ma1984.published import TABLE_1
from tests.pc1500.fieldbook.test_meters import cg6
from tests.pc1500.gravity.test_books import fault
from tests.pc1500.web.client import Tab, upload


@pytest.fixture
def book(catalogue):
    return copy.deepcopy(catalogue["book"])


@pytest.fixture(params=["edition", "original"])
def program(request, client, catalogue):
    if request.param == "edition":
        return "edition", catalogue["edition"]
    original = upload(client, "program", request.getfixturevalue("paper").read_bytes()).json["original"]
    restored = client.post("/api/restore", json={"copy": original["copy"], "errata": original["needed"]})
    return "original", restored.json["source"]


def test_each_routine_ends_with_the_ports_values_and_the_tapes_agree(client, program, book):
    name, source = program
    tab, titles = Tab(client, source), set()
    while "comparison" not in tab.do("routine", book=book):
        card = tab.report["routines"][0]
        titles.add(card["title"])
        assert card["finished"] and card["python"].startswith(f"def {card['function'].rpartition('.')[2]}(")
        for quantity, _, machine, port in card["results"]:
            assert float(machine) == pytest.approx(float(port), abs=1e-3), quantity
    assert titles == {routine.title for routine in ROUTINES[name]}
    comparison = tab.report["comparison"]
    assert comparison["program"] == name and comparison["agree"] and "20 of 20" in comparison["words"][1]


def test_a_fault_edited_into_the_program_shows_in_its_rows(client, catalogue, book):
    comparison = Tab(client, catalogue["edition"].replace("=2.67*", "=2.76*")).do("run", book=book)[
        "comparison"
    ]
    differing = [machine for machine, _, mark in comparison["rows"] if mark == "!"]
    assert not comparison["agree"] and len(differing) == 4 and all("GB=" in row for row in differing)


def test_the_operator_carries_on_after_break_and_a_calculation(client, catalogue, book):
    tab = Tab(client, catalogue["edition"])
    tab.breakpoints = [370]
    tab.do("run", book=book), tab.do("break")
    assert tab.type("Y(0)")["text"].strip() == "20585000"
    tab.breakpoints = []
    assert tab.type("CONT")["comparison"]["agree"]


def test_run_typed_by_hand_leaves_the_typing_to_the_user(client, catalogue, book):
    tab = Tab(client, catalogue["edition"])
    tab.do("routine", book=book)
    assert tab.type("RUN")["text"] == "YEAR=_" and not tab.report["in_lesson"]


def test_too_many_rows_end_in_error_10(client, catalogue, book):
    book["rows"][1:1] = [book["rows"][1]] * 80
    report = Tab(client, catalogue["edition"]).do("run", book=book)
    assert "ERROR 10" in report["comparison"]["words"][0] and report["memory"]["refused"]


def test_a_bad_cell_is_named_by_its_row(client, catalogue, book):
    book["rows"][2][4] = "14:61"
    refusal = Tab(client, catalogue["edition"]).post("run", book=book).json
    assert (refusal["file"], refusal["row"]) == ("field book", 3) and "14:61" in refusal["cause"]


def test_a_field_book_opens_as_cells(client, book):
    spreadsheet = TABLE_1.read_text().replace(",", ";").replace(".", ",").encode("utf-16")
    opened = upload(client, "fieldbook", spreadsheet).json
    assert len(opened.pop("notes")) == 1 and opened == book  # what was taken for what
    assert book["rows"][0] == ["0", "20585000", "4057900", "0", "13:01", "764.08"]


@pytest.mark.parametrize(
    "text",
    [
        fault("setting"),
        fault("south"),
        fault("two-heights"),
        "utc_offset,-7\nObserver: Li\n" + fault("clock"),
        "base,1,979200\nbase,2,979201.51\n" + cg6(),
    ],
    ids=["density", "south", "heights", "clock", "meter"],
)
def test_the_page_says_all_that_the_command_does(client, catalogue, cli, tmp_path, text):
    (tmp_path / "book").write_text(text)
    command = json.loads(cli("gravity", tmp_path / "book", "--json")[1])
    book = upload(client, "fieldbook", text.encode()).json
    page = Tab(client, catalogue["edition"]).do("run", book=book)["comparison"]
    assert page["agree"] and [row[0] for row in page["rows"]] == command["tape"]
    shown = page["words"] + page["cautions"]
    said = [line for line in command["messages"] if not line.startswith(("Ran our", "To run"))]
    assert "--" not in " ".join(shown)
    without_cures = [
        {line.partition("; ")[0] for line in lines if "real PC" not in line} for lines in (shown, said)
    ]
    assert without_cures[0] == without_cures[1]
    assert len(page["cautions"]) == len(command["cautions"])


@pytest.mark.parametrize("cell", ["", " ", "NA", "-9999"])
@pytest.mark.parametrize("column", [1, 3, 4, 5])
def test_a_cell_without_a_value_is_refused_at_its_row(client, catalogue, book, column, cell):
    book["rows"][2][column] = cell
    refusal = Tab(client, catalogue["edition"]).post("run", book=book).json
    assert (refusal["file"], refusal["row"]) == ("field book", 3)


@pytest.mark.parametrize("value", ["", "858.595"])
def test_a_refusal_names_the_pages_field(client, catalogue, book, value):
    book["settings"][3] = value
    cause = Tab(client, catalogue["edition"]).post("run", book=book).json["cause"]
    assert cause.startswith("the last base") and "g_end" not in cause and "--" not in cause


def test_a_cure_is_in_the_pages_terms_or_points_to_the_command(client, catalogue, book):
    book["rows"][-1][:4] = book["rows"][0][:4]
    cautions = Tab(client, catalogue["edition"]).do("run", book=book)["comparison"]["cautions"]
    assert any(words.endswith("check the first base and the last base.") for words in cautions)
    refusal = upload(client, "fieldbook", cg6().encode()).json["refusal"]
    assert "`pc1500 gravity` has an option" in refusal and "--" not in refusal
