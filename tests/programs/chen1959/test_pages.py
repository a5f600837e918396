import re

from programs.chen1959 import appendix_pages, look_up, table_pages


def rows_of(page):
    """A page's rows of numbers, by their labels."""
    rows = (line.split() for line in page.splitlines() if re.match(r" +\d", line))
    return {label: [float(cell) for cell in cells] for label, *cells in rows}


def test_a_reader_of_the_pages_gets_what_look_up_gives():
    first, second = table_pages(23)
    a, b = map(rows_of, first.split("23-B"))
    found = look_up(4_057_930, -180_000)
    assert (found.a, found.b, found.c) == (a["4055"][2], b["900"][3], rows_of(second)["180"][5])
    assert "reconstruction" in second


def test_the_appendices_hold_the_worked_example():
    assert rows_of(appendix_pages(1)[0])["30°00'"][2] == 979363.840
    assert rows_of(appendix_pages(2)[0])["30°00'"][2] == 0.70929
    by_minute = rows_of("".join(appendix_pages(1, minutes=1)))
    assert by_minute["30°20'"][0] == 979363.840
    assert sum(map(len, by_minute.values())) == 40 * 60 + 1
