import pytest

from pc1500.files import InputError
from pc1500.formats.programs.listing import from_listing
from pc1500.ocr.scan import read_scan, stored


def read(text):
    return [(line.number, line.text) for line in read_scan(text, "page")]


@pytest.mark.parametrize(
    "written", ["l20:", "12O:", "12@:", "|20:", "1 20:", "120;", "‘120:", "720:", "12O0:"]
)
def test_a_damaged_number_is_the_look_alike_that_fits_between_its_neighbours(written):
    assert read(f"110:A=1\n{written}B=2\n130:END\n") == [(110, "A=1"), (120, "B=2"), (130, "END")]


def test_a_row_without_a_number_is_kept():
    lines = read_scan("110:A=1\nPRINT A\n130:B=A*A+A*A*A\n140:END\n", "page")
    assert [(line.number, line.written) for line in lines][1] == (120, "")


def test_wrapped_rows_are_joined_even_where_they_begin_like_a_line():
    page = "1010:N4=(N4-8)/2\n4\n1020:YB=N2:Z1=N\n3:W=INT(N1/\n4)\n1030:GOTO 1010\n"
    assert read(page) == [(1010, "N4=(N4-8)/24"), (1020, "YB=N2:Z1=N3:W=INT(N1/4)"), (1030, "GOTO 1010")]


def test_prose_and_all_outside_fences_are_passed_over():
    assert read("This is the program.\n10:A=1\n20:END\nIt runs in a minute.\n") == [(10, "A=1"), (20, "END")]
    assert read("1: Introduction\n```\n10:END\n```\n2: Results\n") == [(10, "END")]


def test_a_line_is_refused_only_when_it_is_stored():
    lines = read_scan("10:A=©\n300:0N A GOTO 10\n", "page")
    for line, cause in zip(lines, ["no character '©'", "goes on with a digit"], strict=True):
        with pytest.raises(InputError, match=cause):
            stored(line)


@pytest.mark.parametrize("text", ["", "no program here", "10:A=" + "1" * 3000, "\n" * 30_000])
def test_what_is_no_listing_is_refused(text):
    with pytest.raises(InputError):
        read_scan(text, "page")


@pytest.mark.parametrize(
    ("written", "numbers"),
    [
        ("18 2@ 38 48 188 11@", [10, 20, 30, 40, 100, 110]),
        ("168 178 188 198 288 218", [160, 170, 180, 190, 200, 210]),
        ("2 4 6 8 10 12 14 16 18", [2, 4, 6, 8, 10, 12, 14, 16, 18]),
        ("10 18 20 30 40 50", [10, 18, 20, 30, 40, 50]),
    ],
)
def test_an_eight_is_a_zero_only_where_the_page_shows_a_slashed_one(written, numbers):
    assert [number for number, _ in read("".join(f"{each}:A=1\n" for each in written.split()))] == numbers


def test_lines_whose_number_and_colon_are_both_damaged_are_not_glued_to_the_one_above():
    page = "10:A=1:B=1:C=1:\nC=3\n20:B=2\n3@.C=3\n4@.D=4\n5@;E=5\n60:LPRINT A+B+C\n+D+E\n"
    assert read(page)[1:] == [(20, "B=2"), (30, "C=3"), (40, "D=4"), (50, "E=5"), (60, "LPRINT A+B+C+D+E")]


@pytest.mark.parametrize("heading", ["\nExample\n", "Example\n", "\nEXAMPLE:\n", "\n"])
def test_words_after_the_last_line_are_no_part_of_it(heading):
    page, notes = f"10 INPUT R\n20 PRINT R\n{heading}The sphere of radius two is worked below.\n", []
    assert read(page) == [(10, "INPUT R"), (20, "PRINT R")]
    assert from_listing(page, "page", notes.append) == from_listing("10 INPUT R\n20 PRINT R\n", "page")
    assert [note.kind for note in notes] == ["description"]


def test_the_rest_of_the_last_line_is_not_taken_for_such_words():
    assert read('10:PRINT "ABC DEF\nGhi"\n20:PRINT "ABC DEF\nGhi jkl\n')[1][1].endswith("Ghi jkl")
