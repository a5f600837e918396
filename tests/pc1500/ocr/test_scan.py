import pytest

from pc1500.files import InputError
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
